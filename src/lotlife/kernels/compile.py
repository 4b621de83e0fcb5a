"""Compile options, in one place.

There is no fastmath: the error bounds behind an exact n assume IEEE arithmetic.
"""

import os
import tempfile
import threading
from collections.abc import Callable
from functools import cache, wraps
from pathlib import Path
from typing import Any, TypeVar, cast

from lotlife.sources import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])

_LOCK = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


@cache
def _cache_folder(numba_version: str) -> Path | None:
    """A private, node-local folder keyed on the source, or None if there is no safe one.

    Numba's own cache misses edits to a callee in another file, and needs a writable install.
    """
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or tempfile.gettempdir())
    private = root / f"lotlife-{os.getuid()}"
    try:
        private.mkdir(mode=0o700, parents=True, exist_ok=True)
        found = private.lstat()
    except OSError:
        return None
    # The cache holds machine code, so nobody else may be able to write there.
    if found.st_uid != os.getuid() or found.st_mode & 0o022 or not os.access(private, os.W_OK):
        return None
    return private / f"{source_digest('kernels')}-{numba_version}"


def scalar(function: Function) -> Function:
    """A function that only other compiled code calls."""
    _unregistered.append(function)
    return function


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is cached on disk, and frees the GIL so threads can share it."""

    @wraps(function)
    def run(*arguments: Any) -> None:
        with _LOCK:
            compiled = _compiled(function)
        compiled(*arguments)

    return cast(Function, run)


heavy_kernel = kernel


@cache
def _compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    # Numba takes half a second to import, which work that runs no kernel need not pay.
    import numba
    from numba.extending import register_jitable

    while _unregistered:
        register_jitable(error_model="numpy")(_unregistered.pop())
    folder = _cache_folder(numba.__version__)
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return numba.njit(error_model="numpy", nogil=True, cache=folder is not None)(function)
    finally:
        config.CACHE_DIR = theirs
