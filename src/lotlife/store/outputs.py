"""The files that a user names for a plan, a report or a plot, and what they may never replace."""

import os
import shutil
import stat
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from os import PathLike
from pathlib import Path

from lotlife.errors import InputError, option
from lotlife.store.files import is_read_only, replacing

Name = str | PathLike[str]


def _refusal(path: Name, parameter: str, cause: str) -> InputError:
    return InputError(f"{option(parameter)} {path}: {cause}", parameter)


def require_ending(path: Name, parameter: str, endings: tuple[str, ...]) -> None:
    if endings and Path(path).suffix.lower() not in endings:
        raise _refusal(path, parameter, f"the name must end in {' or '.join(endings)}")


def _is_same(first: Name, second: Name | int) -> bool:
    """By any name or link. A number is an open file."""
    try:
        return os.path.samestat(os.stat(first), os.stat(second))  # noqa: PTH116
    except (OSError, ValueError):
        return False


def require_replaceable(path: Name, parameter: str, inputs: Iterable[Name | int] = ()) -> None:
    try:
        mode = Path(path).stat().st_mode
    except FileNotFoundError:
        return
    except (OSError, ValueError) as error:
        raise _unwritable(path, parameter, error) from None
    if stat.S_ISDIR(mode):
        raise _refusal(path, parameter, "that is a folder")
    if not stat.S_ISREG(mode):
        raise _refusal(path, parameter, "that is a pipe or a device; name an ordinary file")
    if any(_is_same(path, each) for each in inputs):
        raise _refusal(path, parameter, "that file is an input of this run; choose another name")
    if is_read_only(Path(path)):
        raise _refusal(path, parameter, "that file is read-only; choose another name")


def require_outputs(outputs: Mapping[str, Path], inputs: Iterable[Name]) -> None:
    """For a command, before it does any work. `outputs` go by their options' names."""
    spared = [0 if name == "-" else name for name in inputs]
    taken: dict[str, tuple[str, Path]] = {}
    for parameter, path in outputs.items():
        require_replaceable(path, parameter, spared)
        target = Path(os.path.realpath(path))
        if not target.parent.is_dir():
            raise _refusal(path, parameter, "there is no such folder")
        if not os.access(target.parent, os.W_OK):
            raise _refusal(path, parameter, "its folder cannot be written to")
        if _is_same(path, 1) or _is_same(path, 2):
            raise _refusal(path, parameter, "the printed answer goes there; choose another name")
        # Windows and macOS take two names that differ only in case for one.
        key = str(target) if sys.platform == "linux" else str(target).casefold()
        for known, (other, theirs) in taken.items():
            if known == key or _is_same(path, theirs):
                cause = f"{option(other)} writes that file too; give each a name of its own"
                raise _refusal(path, parameter, cause)
        taken[key] = parameter, path


def write_output(path: Name, parameter: str, content: bytes, inputs: Iterable[Name] = ()) -> None:
    """Whole or not at all. A link stays a link, and a file keeps its permissions."""
    require_replaceable(path, parameter, inputs)
    target = Path(os.path.realpath(path))
    try:
        with replacing(target) as temporary, temporary.open("wb") as file:
            with suppress(OSError):
                shutil.copymode(target, temporary)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        raise _unwritable(path, parameter, error) from None


def _unwritable(path: Name, parameter: str, error: Exception) -> InputError:
    cause = getattr(error, "strerror", None) or error
    return InputError(f"{path}: cannot be written: {cause}", parameter)
