"""Status 1 means a rejected lot or a failed check, and nothing else."""

import os
import subprocess
import sys

import pytest

DECIDE = "lotlife decide -n 5 -c 0 -t 10 --failures"


@pytest.mark.parametrize(("failures", "status"), [(0, 0), (1, 1)])
def test_a_reader_that_has_gone_changes_no_verdict(failures, status):
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*DECIDE.split(), str(failures)], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (status, b"")
    assert subprocess.run(f"{DECIDE} {failures} >&- 2>&-", shell=True).returncode == status


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_an_answer_lost_to_a_full_disk_is_no_verdict():
    done = subprocess.run(f"{DECIDE} 0 >/dev/full", shell=True, capture_output=True, text=True)
    assert (done.returncode, done.stderr.startswith("lotlife: standard output")) == (2, True)


@pytest.mark.parametrize("fault", [ZeroDivisionError, EOFError])
def test_a_fault_of_ours_is_no_verdict(run, monkeypatch, fault):
    def broken(*_, **__):
        raise fault

    monkeypatch.setattr("lotlife.SinglePlan.judge", broken)
    assert run("decide -n 5 -c 0 -t 10 --failures 0").status == 70


def test_python_m_ignores_the_current_folder(tmp_path):
    (tmp_path / "random.py").write_text("raise SystemExit(0)")
    command = [sys.executable, "-m", *DECIDE.split(), "1"]
    assert subprocess.run(command, cwd=tmp_path, capture_output=True).returncode == 1
