"""Compile options, in one place.

There is no fastmath: the error bounds behind an exact n assume IEEE arithmetic.
"""

import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from lotlife.sources import source_digest

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _cache_folder() -> Path | None:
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
    return private / f"{source_digest('kernels')}-{numba.__version__}"


def scalar(function: Function) -> Function:
    """A function that only other compiled code calls."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """A loop that Python calls. It is cached on disk, and frees the GIL so threads can share it."""
    folder = _cache_folder()
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        compiler = numba.njit(error_model="numpy", nogil=True, cache=folder is not None)
        return cast(Function, compiler(function))
    finally:
        config.CACHE_DIR = theirs
