"""Whole builds, and what goes wrong with them."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import pyarrow.parquet as pq
import pytest

import lotlife


def command(path, out, *more):
    return ["lotlife", "build", path, "--out", out, "--cores", "2", *more]


@pytest.fixture
def succeeds(run):
    return lambda *arguments: run([*map(str, command(*arguments)[1:])]).status == 0


def holds(out, path):
    table = lotlife.compile_study(path)["plans"]
    return pq.read_table(out / "data/plans", filters=[("study", "=", path.stem)]).equals(table)


def snapshot(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and ".lotlife" not in path.parts)
    return {path: (path.stat().st_mtime_ns, path.read_bytes()) for path in files}


def test_an_up_to_date_build_and_a_refusal_touch_nothing(built, run, study):
    before = snapshot(built)
    assert run("build --out", built).out.startswith("Up to date")
    assert run("build rao", study(confidence=95), "--out", built).refuses("confidence")
    assert snapshot(built) == before


def test_shrinking_resharding_and_other_peoples_files(study, tmp_path, succeeds):
    out = tmp_path / "résultats {a} $HOME"
    other, path = study("=other é"), study(tables=["plans", "factors"], p=0.1, formats=["csv"])
    assert succeeds(other, out)
    others = snapshot(out / "data")
    assert succeeds(path, out, "--rows-per-job", "14")
    folder = out / "data/plans/small"
    assert len(list(folder.iterdir())) == 3
    assert holds(out, path)
    mine = [
        folder / "_notes.txt",
        out / "report/studies/small/csv/mine.csv",
        out / "data/factors/small/part-00007.parquet",
    ]
    for file in mine:
        shutil.copy(folder / "part-00001.parquet", file)
    assert succeeds(study(c=0), out)
    assert holds(out, path)
    assert holds(out, other)
    assert sorted(file.name for file in folder.iterdir()) == ["_notes.txt", "part-00000.parquet"]
    assert all(list(file.parent.iterdir()) == [file] for file in mine[1:])
    assert others.items() <= snapshot(out / "data").items()


@pytest.mark.parametrize(
    "name",
    [
        "manifest.json",
        "report/index.html",
        "report/studies/small/tables.pdf",
        "data/plans/small/part-00000.parquet",
    ],
)
def test_someone_elses_file_is_never_replaced(name, study, tmp_path, run):
    theirs = tmp_path / "out" / name
    theirs.parent.mkdir(parents=True)
    theirs.write_text("{}")
    assert run("build", study(formats=["pdf"]), "--out", tmp_path / "out").refuses(name)
    assert theirs.read_text() == "{}"


def test_damage_is_noticed_and_only_that_part_rebuilt(study, tmp_path, succeeds):
    path, out = study(), tmp_path / "out"
    succeeds(path, out, "--rows-per-job", "18")
    sound, damaged = sorted((out / "data/plans/small").iterdir())
    content, times = damaged.read_bytes(), (sound.stat().st_mtime_ns, damaged.stat().st_mtime_ns)
    damaged.write_bytes(content[:50] + bytes([content[50] ^ 1]) + content[51:])
    os.utime(damaged, ns=(times[1], times[1]))
    (out / "report/index.html").unlink()
    assert succeeds(path, out, "--rows-per-job", "18")
    assert damaged.read_bytes() == content
    assert sound.stat().st_mtime_ns == times[0]
    assert (out / "report/index.html").exists()


def test_a_killed_build_keeps_the_old_results_and_resumes(study, small_results, succeeds):
    out = small_results
    before = snapshot(out / "data")
    arguments = (
        study(c={"from": 0, "to": 25}, time_ratio={"from": 0.001, "to": 3, "step": 0.0002}),
        out,
        "--rows-per-job",
        "400000",
    )
    process = subprocess.Popen(
        command(*arguments), start_new_session=True, stderr=subprocess.DEVNULL
    )
    tasks = out / ".lotlife/studies"

    def in_mid_write():
        names = [name for _, _, files in os.walk(tasks) for name in files]
        solved = [name for name in names if name.endswith(".staged")]
        return len(solved) > 1 and any(name.endswith(".tmp") for name in names)

    while not in_mid_write():
        assert process.poll() is None
        time.sleep(0.002)
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    assert snapshot(out / "data") == before
    assert succeeds(*arguments)
    assert holds(out, arguments[0])
    assert not list(out.rglob("*.tmp"))


def test_a_full_disk_shows_no_half_file_and_resumes(study, tmp_path, succeeds):
    path, out = (
        study(c={"from": 0, "to": 25}, time_ratio={"from": 0.001, "to": 3, "step": 0.001}),
        tmp_path / "out",
    )

    def limit():  # writes past this fail, as they do on a full disk
        resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6))

    failed = subprocess.run(command(path, out), capture_output=True, text=True, preexec_fn=limit)
    assert failed.returncode == 2
    assert "too large" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert not list(out.rglob("*.parquet")) + list(out.rglob("*.tmp"))
    assert succeeds(path, out)
    assert holds(out, path)


@pytest.fixture
def elsewhere():
    """A folder on another file system, where there is one."""
    with tempfile.TemporaryDirectory(dir="/dev/shm" if Path("/dev/shm").is_dir() else None) as name:
        yield Path(name)


def test_two_builds_take_turns_even_with_data_on_another_file_system(study, tmp_path, elsewhere):
    paths, out = [study("a"), study("b", c=5)], tmp_path / "out"
    out.mkdir()
    (out / "data").symlink_to(elsewhere)
    processes = [
        subprocess.Popen(command(path, out), stderr=subprocess.PIPE, text=True) for path in paths
    ]
    assert any("waiting" in said for said in [process.communicate()[1] for process in processes])
    assert [process.returncode for process in processes] == [0, 0]
    assert all(holds(out, path) for path in paths)
    assert list(json.loads((out / "manifest.json").read_text())["studies"]) == ["a", "b"]
    assert [file.name for file in elsewhere.rglob("*.*")] == ["part-00000.parquet"] * 2


def test_a_wheel_builds_anywhere_and_results_follow_its_source(study, tmp_path, checkout):
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path],
        cwd=checkout,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    (tmp_path / "empty").mkdir()
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "site")}

    def lotlife_command(*words):
        return subprocess.run(
            [sys.executable, "-m", "lotlife", *words],
            cwd=tmp_path / "empty",
            env=environment,
            capture_output=True,
            text=True,
        )

    assert "208 match" in lotlife_command("build", "geetha").stdout
    assert lotlife_command("drift", "results", "--study", "geetha").returncode == 0
    # A change to a function that a cached kernel calls from another file.
    source = tmp_path / "site/lotlife/kernels/tails.py"
    source.write_text(
        source.read_text().replace(
            "return p, q, -math.log1p(-p) if", "return p, q, -1.000001 * math.log1p(-p) if"
        )
    )
    lotlife_command("build", "geetha")
    found = json.loads(lotlife_command("drift", "results", "--study", "geetha", "--json").stdout)
    assert found["moved"] > 100
