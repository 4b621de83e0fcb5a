"""Locks that a crash cannot leave behind."""

from collections.abc import Callable
from pathlib import Path
from typing import IO

from lotlife.errors import InputError


def lock(path: Path, waiting: Callable[[], None] = lambda: None) -> IO[bytes]:
    """Take a lock, held until the returned file is closed. The system frees it if we are killed."""
    try:
        import fcntl
    except ImportError:
        raise InputError(
            "building needs Linux, macOS or WSL, as Snakemake's jobs do; "
            "`lotlife.compile_study` solves a study anywhere"
        ) from None
    path.parent.mkdir(parents=True, exist_ok=True)
    file = path.open("ab")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        waiting()
        fcntl.flock(file, fcntl.LOCK_EX)
    return file
