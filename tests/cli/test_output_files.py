"""What lotlife must never write over."""

import json
import os
import subprocess
import sys

import pytest

import lotlife

RECORD = "# for the lotlife plan\nhours,status\n" + "".join(
    f"{90 * k},failed\n" for k in range(1, 9)
)
PLAN = "plan -d exponential --specified 1000 -t 500 --confidence 0.9 -c 0"
FROM = "plan -d weibull --specified 400 -t 300 --confidence 0.9 -c 0 --from"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}


@pytest.mark.parametrize(
    "text",
    [RECORD, '"lotlife plan"', '["lotlife plan"]', '{"note": "lotlife plan"}', " ", "[" * 10**5],
    ids=range(6),
)
def test_a_plan_does_not_replace_a_file_that_is_no_plan(text, run, here):
    (here / "mine.json").write_text(text)
    assert run(PLAN, "--save mine.json --plot oc.svg").refuses("mine.json", "not a saved plan")
    assert contents(here) == {"mine.json": text.encode()}


def test_a_plan_replaces_an_empty_file_or_a_plan_and_keeps_its_permissions(run, here):
    (here / "plan.json").touch(0o640)
    for c in (1, 2):
        assert run(PLAN, f"-c {c} --save plan.json").status == 0
        assert json.loads((here / "plan.json").read_text())["plan"]["c"] == c
    assert (here / "plan.json").stat().st_mode & 0o777 == 0o640


def test_a_link_stays_a_link(run, here):
    (here / "latest.json").symlink_to("plan.json")
    assert run(PLAN, "--save latest.json").status == 0
    assert (here / "latest.json").is_symlink()
    assert json.loads((here / "plan.json").read_text())["format"] == "lotlife plan"
    (here / "loop.json").symlink_to("loop.json")
    assert run(PLAN, "--save loop.json").refuses("loop.json: cannot be written")


@pytest.mark.parametrize("output", ["--save x.json", "--report x.html", "--plot x.svg"])
def test_pipes_and_read_only_files_are_left_alone(output, run, here):
    file = here / output.split()[1]
    os.mkfifo(file)
    assert run(PLAN, output).refuses(output, "a pipe or a device")
    assert file.is_fifo()
    file.unlink()
    file.touch(0o444)
    assert run(PLAN, output).refuses(output, "read-only")
    assert contents(here) == {file.name: b""}


@pytest.mark.parametrize("link", [None, os.link, os.symlink])
@pytest.mark.parametrize(
    ("command", "ending"),
    [
        (f"{FROM} INPUT --report", "html"),
        (f"{FROM} INPUT --save", "csv"),
        ("fit INPUT --plot", "svg"),
        ("fit INPUT --report", "tex"),
        ("decide INPUT --n 8 -c 0 -t 50 --report", "pdf"),
        ("oc --plan INPUT --plot", "svg"),
        ("audit INPUT --study rao --html", "html"),
    ],
)
def test_an_input_is_never_replaced(command, ending, link, run, here):
    source, output = f"in.{ending}", f"{'out' if link else 'in'}.{ending}"
    (here / source).write_text(RECORD)
    if link:
        link(source, output)
    assert run(command.replace("INPUT", source), here / output).refuses("an input of this run")
    assert set(contents(here).values()) == {RECORD.encode()}


@pytest.mark.parametrize("other", ["x.pdf", "sub/../x.pdf", "link.pdf"])
def test_two_outputs_cannot_share_a_file(other, run, here):
    (here / "sub").mkdir()
    (here / "link.pdf").symlink_to("x.pdf")
    assert run(PLAN, "--report x.pdf --plot", other).refuses("--plot", "--report writes that file")
    assert run(PLAN, "--save x.pdf --report", other).refuses("--report writes that file")
    assert not contents(here)


@pytest.mark.parametrize(("stream", "mode"), [("stdin", "r"), ("stdout", "a")])
def test_redirected_streams_count_as_files(stream, mode, here):
    (here / "x.svg").write_text(RECORD)
    command = [sys.executable, "-m", "lotlife", "fit", "-", "--plot", "x.svg"]
    with (here / "x.svg").open(mode) as file:
        streams = {"stdin": subprocess.DEVNULL, "stderr": subprocess.PIPE, stream: file}
        done = subprocess.run(command, **streams)
    assert (done.returncode, b"choose another name" in done.stderr) == (2, True)
    assert contents(here) == {"x.svg": RECORD.encode()}


def test_the_library_spares_its_inputs_too(here, monkeypatch):
    for name in ("old.html", "old.tex"):
        (here / name).write_text(RECORD)
    terms = {"specified": 400, "test_time": 300, "confidence": 0.9}
    with (here / "old.html").open() as file:
        decision = lotlife.decide(file, n=8, c=0, test_time=50)
    answers = [
        (decision, "old.html"),
        (lotlife.plan("weibull", from_="old.html", c=0, **terms), "old.html"),
        (lotlife.plan("weibull", from_="old.html", **terms)[1], "old.html"),
        (lotlife.plan(lotlife.fit("old.html", "weibull"), c=0, **terms), "old.html"),
        (lotlife.fit("old.tex", "weibull"), "old.tex"),
    ]
    monkeypatch.chdir(here.parent)
    for answer, name in answers:
        with pytest.raises(lotlife.InputError, match="an input of this run"):
            answer.save_report(here / name)
    assert set(contents(here).values()) == {RECORD.encode()}


def test_a_build_and_a_baseline_spare_read_only_files(run, study, here):
    assert run("build", study(formats=["markdown"], time_ratio=1)).status == 0
    assert run("drift results --against base --update").status == 0
    changed = study(formats=["markdown"], time_ratio=2)
    stored = "manifest.json", "data/plans/small/part-00000.parquet"
    for name in (
        *stored,
        "built/small.json",
        "report/index.html",
        "report/studies/small/tables.md",
    ):
        (here / "results" / name).chmod(0o444)
        assert run("build", changed).refuses(name, "read-only")
        (here / "results" / name).chmod(0o644)
    assert set(lotlife.read("plans").time_ratio) == {1}
    assert run("build", changed).status == 0
    for name in stored:
        (here / "base" / name).chmod(0o444)
        assert run("drift results --against base --update").refuses(name, "read-only")
        (here / "base" / name).chmod(0o644)
    assert set(lotlife.read("plans", "base").time_ratio) == {1}


def test_a_results_folder_needs_a_name_in_utf_8(run, study):
    assert run("build", study(), "--out", [os.fsdecode(b"pr\xfcf")]).refuses("not UTF-8")
