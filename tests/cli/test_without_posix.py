"""What Windows lacks, taken away."""

import subprocess
import sys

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
