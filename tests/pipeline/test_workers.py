"""Jobs that share a process."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from lotlife.pipeline import workers
from lotlife.pipeline.preparing import prepare

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="finds processes in /proc")


def working_in(seats):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if f"--worker\0{seats}\0".encode() in (process / "cmdline").read_bytes():
                found.append(int(process.name))
        except OSError:
            continue
    return found


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.01)
    raise AssertionError("it never happened")


@pytest.fixture
def owner():
    owner = workers.open_seats()
    yield owner
    workers.close_seats(owner)


@pytest.fixture
def seats(owner):
    return Path(owner.name).parent


@pytest.fixture
def start(study, tmp_path, checkout, seats):
    """Starts one job of a prepared build, as a rule would."""
    slow = study(
        "slow",
        tables="sequential_two_point",
        life_ratio=1.6,
        time_ratio={"from": 0.2, "to": 0.3, "step": 0.0005},
    )
    build = prepare([study("a"), study("b"), slow], tmp_path / "out", checkout / "config")
    build.lock.close()

    def start(job, output, folder=seats):
        return subprocess.Popen(
            [sys.executable, *workers.JOB_SCRIPT, "out", job, output],
            cwd=tmp_path,
            env=os.environ | {workers.SEATS: str(folder)},
            stderr=subprocess.PIPE,
            text=True,
        )

    return start


def outcome(process):
    said = process.communicate()[1]
    return process.returncode, said


def test_jobs_share_one_worker_which_ends_with_the_build(start, seats, owner, tmp_path):
    assert outcome(start("solve", "a/shard-0.json")) == (0, "")
    (first,) = working_in(seats)
    assert outcome(start("publish", "a.json")) == (0, "")
    assert working_in(seats) == [first]
    assert (tmp_path / "out/built/a.json").exists()
    owner.close()  # as when the build is killed
    wait_until(lambda: not working_in(seats))
    assert not seats.exists()


def test_a_failure_goes_to_its_own_log_and_spoils_no_other_job(start, tmp_path):
    status, said = outcome(start("publish", "a.json"))
    assert (status, said) == (1, "a shard of a is from another build; build again\n")
    assert outcome(start("solve", "b/shard-0.json")) == (0, "")


def test_a_job_is_done_even_if_its_worker_dies_or_there_can_be_none(start, seats, tmp_path):
    job = start("solve", "a/shard-0.json")
    wait_until(lambda: working_in(seats))
    os.kill(working_in(seats)[0], signal.SIGKILL)
    assert outcome(job) == (0, "")
    assert outcome(start("publish", "a.json", folder=tmp_path / "missing")) == (0, "")
    assert (tmp_path / "out/built/a.json").exists()


def test_a_busy_worker_delays_no_job_and_stops_when_its_job_is_stopped(start, seats, tmp_path):
    slow = start("solve", "slow/shard-0.json")
    wait_until(lambda: working_in(seats))
    (busy,) = working_in(seats)
    assert outcome(start("solve", "a/shard-0.json")) == (0, "")
    assert slow.poll() is None
    slow.terminate()
    wait_until(lambda: busy not in working_in(seats))
    slow.communicate()
    assert not (tmp_path / "out/.lotlife/studies/slow/shard-0.json").exists()
