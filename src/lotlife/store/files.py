"""Writing files so that nobody ever sees half of one, taking turns, and checking them later."""

import hashlib
import json
import os
import uuid
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from lotlife.errors import InputError


def temporary_beside(path: Path) -> Path:
    return path.with_name(f".lotlife-{uuid.uuid4().hex}.tmp")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A hidden temporary name to write to, which becomes `path` only if all goes well."""
    path.parent.mkdir(parents=True, exist_ok=True)
    temporary = temporary_beside(path)
    try:
        yield temporary
        temporary.replace(path)
    finally:
        temporary.unlink(missing_ok=True)


def remove_leftovers(folder: Path) -> None:
    """Remove the temporary files that a killed writer left in this folder."""
    for leftover in folder.glob(".lotlife-" + "[0-9a-f]" * 32 + ".tmp"):
        leftover.unlink(missing_ok=True)


def not_ours(path: Path) -> InputError:
    return InputError(
        f"{path}: lotlife did not write this file, and would have to replace it; "
        "move it away, or choose another folder"
    )


def is_read_only(path: Path) -> bool:
    """Asking the system alone would let root through."""
    return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def require_unprotected(files: Iterable[Path]) -> None:
    for file in filter(is_read_only, files):
        raise InputError(
            f"{file}: is read-only, and lotlife would have to replace it; make it writable, or "
            "choose another folder"
        )


def write_json(path: Path, data: Any, indent: int | None = 1) -> None:
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8") as file:
        file.write(json.dumps(data, indent=indent, ensure_ascii=False) + "\n")
        file.flush()
        os.fsync(file.fileno())


def read_json(path: Path) -> Any:
    """The file's content, or None if it is missing or damaged."""
    try:
        return json.loads(path.read_bytes())
    except (OSError, ValueError):
        return None


def checksum(path: Path) -> str | None:
    """The file's SHA-256, or None if it is missing."""
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (FileNotFoundError, IsADirectoryError):
        return None


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:12]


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
