"""Where compiled kernels are kept between runs."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from lotlife.sources import source_digest


@cache
def cache_folder() -> Path | None:
    """A private, node-local folder keyed on the source, or None if there is no safe one.

    Numba's own cache misses edits to a callee in another file, and needs a writable install.
    """
    import numba

    user = os.getuid() if hasattr(os, "getuid") else None  # on Windows, TEMP is the user's own
    try:
        root = Path(os.environ.get("NUMBA_CACHE_DIR") or tempfile.gettempdir())
        private = root / ("lotlife" if user is None else f"lotlife-{user}")
        private.mkdir(mode=0o700, parents=True, exist_ok=True)
        found = private.lstat()
    except OSError:
        return None
    # The cache holds machine code, so nobody else may be able to write there.
    if user is not None and (found.st_uid != user or found.st_mode & 0o022):
        return None
    if not os.access(private, os.W_OK):
        return None
    return private / f"{source_digest('kernels')}-{numba.__version__}"


def discard(kernel_name: str) -> None:
    if folder := cache_folder():
        with suppress(OSError):
            for file in folder.rglob(f"*.{kernel_name}-*"):
                file.unlink()


@contextmanager
def taking_turns(kernel_name: str) -> Iterator[None]:
    """One process at a time, where files can be locked. It only saves work."""
    with ExitStack() as held:
        with suppress(ImportError, OSError):
            import fcntl

            if folder := cache_folder():
                folder.mkdir(exist_ok=True)
                turn = held.enter_context((folder / f"{kernel_name}.lock").open("ab"))
                fcntl.flock(turn, fcntl.LOCK_EX)
        yield
