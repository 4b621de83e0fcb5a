"""Names and lists that a page cannot simply show."""

import os
import sys
import warnings

import pytest
from pypdf import PdfReader

import lotlife

RECORD = "hours,status\n100,failed\n200,failed\n300,failed\n500,survived\n"
UNKNOWN = "\U0010fffd"  # for private use, so that no font should have it


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
@pytest.mark.parametrize(
    "command",
    [
        "decide NAME --n 4 -c 3 -t 500 --report a.pdf --plot a.svg",
        "decide NAME --n 4 -c 3 -t 500 --report a.html --plot a.png",
        "plan --from NAME -d weibull --specified 99 -t 99 --confidence 0.9 -c 0 --report a.pdf",
        "fit NAME -d weibull --report a.tex --plot a.pdf",
    ],
)
def test_a_name_that_is_not_utf_8(command, run, here):
    name = os.fsdecode(b"l\xf6t.csv")
    (here / name).write_text(RECORD)
    outcome = run(command.replace("NAME", name))
    assert (outcome.status, outcome.err) == (0, "")
    if "--report a.pdf" in command:
        assert "l?t.csv" in text_of("a.pdf")


def test_a_long_command_stays_on_the_page(run):
    times = ",".join(str(1000.5 + 150 * k) for k in range(40))
    command = "decide --mtbf 100 --total-time 9000 -c 60 --confidence 0.9 --report a.pdf"
    assert run(command, "--failure-times", times).status == 0
    lines = PdfReader("a.pdf").pages[-1].extract_text().splitlines()
    listing = [line for line in lines if ".5," in line]
    # The page is 170 mm wide, and a letter of this type 1.59 mm.
    assert max(len(line.replace(" ", "")) for line in listing) <= 107
    assert times in "".join(lines).replace(" ", "")


def test_letters_that_no_font_has_get_a_warning(run, here):
    (here / f"{UNKNOWN}.csv").write_text(RECORD)
    outcome = run(f"decide {UNKNOWN}.csv --n 4 -c 3 -t 500 --report a.pdf")
    assert outcome.status == 0
    assert outcome.err.startswith("Warning: The PDF shows boxes for U+10FFFD,")
    assert "shows boxes for U+10FFFD" in text_of("a.pdf")
    with pytest.warns(UserWarning, match="10FFFD"):
        lotlife.decide(f"{UNKNOWN}.csv", n=4, c=3, test_time=500).save_report("a.pdf")


def test_letters_that_are_built_in_get_none(here):
    (here / "Партия β é.csv").write_text(RECORD)
    with warnings.catch_warnings(action="error"):
        lotlife.decide("Партия β é.csv", n=4, c=3, test_time=500).save_report("a.pdf")


def test_a_figure_warns_of_boxes_too(run, here):
    rows = "".join(f"{lot},{hours}\n" for lot in ("甲", "b") for hours in (3, 5, 8, 9))
    (here / "lots.csv").write_text(f"lot,hours\n{rows}")
    outcome = run("fit lots.csv -d weibull --by lot --plot a.png")
    assert (
        outcome.err == "Warning: A figure shows boxes for U+7532, which its font does not have.\n"
    )


def test_a_build_passes_the_warning_on(run, study):
    outcome = run("build", study(title=f"Lot {UNKNOWN}", formats=["pdf"], time_ratio=1))
    assert (outcome.status, "Warning: The PDF shows boxes for U+10FFFD" in outcome.text) == (
        0,
        True,
    )
