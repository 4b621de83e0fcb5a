"""What Windows lacks, taken away."""

import subprocess
import sys
from types import SimpleNamespace

import pytest
import typer.core

from lotlife import shell

SCRIPT = """
import os, sys
import numba, pandas, pyarrow.parquet, scipy.stats, matplotlib.figure  # they know their platform
for name in ("fcntl", "pwd", "grp", "resource", "termios"):
    sys.modules[name] = None
for name in ("getuid", "geteuid", "sched_getaffinity", "fork", "killpg"):
    vars(os).pop(name, None)

import lotlife
from lotlife.cli.main import main

kept = sys.argv[1]
for words in (
    "plan -d weibull --shape beta=2 --specified 10 -t 5 --confidence 0.9 -c 0 --save p.json",
    "plan -d exponential --specified 10 -t 5 --confidence 0.9 --good-life 40 --scheme double",
    "oc --plan p.json --plot oc.png",
    "fit lot.csv -d weibull",
    "decide lot.csv --plan p.json --report lot.pdf",
    "audit table.csv --study study.yaml",
):
    sys.argv = ["lotlife", *words.split()]
    try:
        main()
    except SystemExit as end:
        assert not end.code, words
print("rows", len(lotlife.read("plans", kept)))
"""


def test_the_commands_for_one_test_and_read_need_no_posix(tmp_path, checkout):
    (tmp_path / "lot.csv").write_text("hours\n" + "\n".join(map(str, range(6, 26))))
    (tmp_path / "table.csv").write_text("confidence,c,time_ratio,n\n0.9,0,1,3\n")
    (tmp_path / "study.yaml").write_text(
        "distributions: exponential\nconfidence: 0.9\nc: 0\ntime_ratio: 1"
    )
    command = [sys.executable, "-c", SCRIPT, checkout / "tests/store/format-1"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stderr
    assert int(done.stdout.split()[-1]) > 0


def test_a_name_with_brackets_is_no_pattern(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "lot[1].csv").write_text("hours,status\n3,failed\n")
    (tmp_path / "lot1.csv").write_text("hours,status\n5,survived\n")
    monkeypatch.setattr(typer.core, "os", SimpleNamespace(**vars(typer.core.os) | {"name": "nt"}))
    assert run("decide lot[1].csv --n 1 -c 0 -t 5").status == 1


@pytest.mark.parametrize(
    ("word", "printed"),
    [
        (r"C:\lots\a.csv", r"C:\lots\a.csv"),
        ("my lot.csv", '"my lot.csv"'),
        ("R&D", '"R&D"'),
        ("1,2", '"1,2"'),
        ('3" pipe', '"3"" pipe"'),
        ("C:\\my lots\\", '"C:\\my lots\\\\"'),
        ("", '""'),
    ],
)
def test_printed_commands_have_the_quotes_of_windows(word, printed, monkeypatch):
    monkeypatch.setattr(shell, "sys", SimpleNamespace(platform="win32"))
    assert shell.shell_line(["lotlife", word]) == f"lotlife {printed}"
