"""Sharing processes between the jobs that run on the build's own machine.

Importing takes a small job ten times as long as its work. So a job takes the first free seat in a
private folder, and hands itself to the worker of that seat, which stays for the next job. Workers
are only a saving: a job that cannot reach one, or whose worker dies, does the work itself.
"""

import fcntl
import json
import os
import socket
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import IO, NoReturn

from lotlife.sources import PACKAGE, SHIPPED

# Names the folder of seats. Jobs on a cluster, or in a conda environment, do not get it.
SEATS = "LOTLIFE_SEATS"

JOB_SCRIPT = [str(SHIPPED / "workflow" / "scripts" / "job.py"), str(PACKAGE)]

# With these, glibc reuses one block's memory for the next, rather than fault it in afresh.
REUSE_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**27)}

_THREADS = "NUMBA_NUM_THREADS"
_DONE, _FAILED = b"0", b"1"


def open_seats() -> IO[bytes] | None:
    """Make the folder of seats. Its workers end when the returned file is closed, or we die."""
    import tempfile

    try:
        owner = Path(tempfile.mkdtemp(prefix="lotlife-seats-"), "owner").open("wb")  # noqa: SIM115
        fcntl.flock(owner, fcntl.LOCK_EX)
    except OSError:
        return None
    return owner


def close_seats(owner: IO[bytes]) -> None:
    import shutil

    shutil.rmtree(Path(owner.name).parent, ignore_errors=True)
    owner.close()


def start_worker(seats: Path, seat: int, environment: dict[str, str], *modules: str) -> None:
    """It imports `modules` while it waits. Its socket takes a job at once."""
    import subprocess

    address = seats / f"{seat}.socket"
    address.unlink(missing_ok=True)
    with socket.socket(socket.AF_UNIX) as door:
        door.bind(str(address))
        door.listen()
        subprocess.Popen(
            [sys.executable, "-P", *JOB_SCRIPT, "--worker", str(seats), *modules],
            env=REUSE_MEMORY | {"OPENBLAS_NUM_THREADS": "1"} | environment,
            stdin=door.fileno(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        ).returncode = 0  # nobody waits for it, and Python need not warn of that


def hand_over(job: Sequence[str]) -> int | None:
    """The job's exit status; None if no worker saw it through."""
    if not os.environ.get(SEATS):
        return None
    seats = Path(os.environ[SEATS])
    order = json.dumps([str(Path.cwd()), os.environ.get(_THREADS, "1"), *job]).encode()
    with suppress(OSError), socket.socket(socket.AF_UNIX) as line:
        seat, held = _free_seat(seats)
        with held:
            if line.connect_ex(address := str(seats / f"{seat}.socket")):
                start_worker(seats, seat, dict(os.environ))
                line.connect(address)
            # The worker writes to our log. It holds the seat too, in case we are stopped first.
            socket.send_fds(line, [order + b"\n"], [sys.stderr.fileno(), held.fileno()])
            if said := line.recv(1):
                return int(said)
    return None


def _free_seat(seats: Path) -> tuple[int, IO[bytes]]:
    for seat in count():
        held = (seats / f"{seat}.lock").open("ab")
        try:
            fcntl.flock(held, fcntl.LOCK_EX | fcntl.LOCK_NB)
            return seat, held
        except BlockingIOError:
            held.close()
    raise AssertionError


def serve(seats: Path, run: Callable[..., int], modules: Sequence[str]) -> NoReturn:
    """Run the jobs that come to the socket on standard input, one at a time."""
    threading.Thread(target=_end_with_owner, args=[seats], daemon=True).start()
    door = socket.socket(fileno=sys.stdin.fileno())
    for module in modules:
        import_module(module)
    while True:
        line, _ = door.accept()
        order, (log, seat), _, _ = socket.recv_fds(line, 2**16, 2)
        while not order.endswith(b"\n"):
            order += line.recv(2**16) or os._exit(1)
        folder, os.environ[_THREADS], *job = json.loads(order)
        os.chdir(folder)
        os.dup2(log, sys.stderr.fileno())
        finished = threading.Event()
        threading.Thread(target=_end_if_dropped, args=[line, finished], daemon=True).start()
        status = run(*job)
        sys.stderr.flush()
        finished.set()
        os.dup2(sys.stdout.fileno(), sys.stderr.fileno())  # nowhere, until the next job
        os.close(log)
        os.close(seat)
        if status:  # the next job gets a new worker, since this one may be left in any state
            door.close()
            line.sendall(_FAILED)
            os._exit(status)
        line.sendall(_DONE)


def _end_if_dropped(line: socket.socket, finished: threading.Event) -> None:
    """Snakemake stops a job by ending the process that it started."""
    with suppress(OSError):
        line.recv(1)
    if not finished.is_set():
        os._exit(1)


def _end_with_owner(seats: Path) -> None:
    with suppress(OSError):
        owner = (seats / "owner").open("rb")
        fcntl.flock(owner, fcntl.LOCK_SH)
        close_seats(owner)
    os._exit(0)
