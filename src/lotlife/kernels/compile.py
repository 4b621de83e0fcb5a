"""How a kernel runs: compile options in one place, and when not to compile at all.

There is no fastmath: the error bounds behind an exact n assume IEEE arithmetic. So a kernel gives
the same bits compiled or interpreted, and a few cells need not wait for the compiler.
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from lotlife.kernels.cache import cache_folder, discard, taking_turns

Function = TypeVar("Function", bound=Callable[..., Any])

_MOST_INTERPRETED_CELLS = 400
# About what loading Numba and a cached kernel takes. Once that is spent, kernels are compiled.
_interpreting_seconds = 0.5

_LOCK = threading.Lock()
_unregistered: dict[Callable[..., Any], bool] = {}  # and whether each is inlined
_compiled: dict[Callable[..., Any], Callable[..., Any]] = {}


def scalar(function: Function) -> Function:
    """A function that only kernels call."""
    _unregistered[function] = False
    return function


def inlined(function: Function) -> Function:
    """A scalar function in a loop that is to be vectorised, which a call would prevent."""
    _unregistered[function] = True
    return function


def kernel(function: Function) -> Function:
    """A loop that Python calls, whose last argument is an array with a place for each cell."""

    @wraps(function)
    def run(*arguments: Any) -> None:
        few = arguments[-1].size <= _MOST_INTERPRETED_CELLS and _interpreting_seconds > 0
        if function in _compiled or not few or not _interpreted(function, arguments):
            _run_compiled(function, arguments)

    return cast(Function, run)


def heavy_kernel(function: Function) -> Function:
    """A kernel for which even one cell is too much work for the interpreter."""

    @wraps(function)
    def run(*arguments: Any) -> None:
        _run_compiled(function, arguments)

    return cast(Function, run)


def _interpreted(function: Callable[..., Any], arguments: tuple[Any, ...]) -> bool:
    """False if it came to an infinity or a NaN that Python refuses and compiled code carries."""
    global _interpreting_seconds
    start = time.perf_counter()
    try:
        with np.errstate(all="ignore"):
            function(*arguments)
    except (ArithmeticError, ValueError):
        return False
    finally:
        _interpreting_seconds -= time.perf_counter() - start
    return True


def _run_compiled(function: Callable[..., Any], arguments: tuple[Any, ...]) -> None:
    """A kernel raises nothing of its own, so an error is the cache's: damaged, or on a full disk.
    Then the cache is made afresh, and failing that, done without.
    """
    for _ in range(2):
        with suppress(Exception):
            with _LOCK:
                if function not in _compiled:
                    _compiled[function] = _from_cache(function, arguments)
                compiled = _compiled[function]
            compiled(*arguments)
            return
        with _LOCK:
            _compiled.pop(function, None)
            discard(function.__name__)
    with _LOCK:
        _compiled[function] = compiled = _dispatcher(function, cached=False)
    compiled(*arguments)


def _from_cache(function: Callable[..., Any], arguments: tuple[Any, ...]) -> Callable[..., Any]:
    """If another process is compiling the kernel, this waits, and loads what it made."""
    import numba

    dispatcher = _dispatcher(function, cached=True)
    with taking_turns(function.__name__):
        dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


def _dispatcher(function: Callable[..., Any], cached: bool) -> Any:
    """It frees the GIL, so that threads can share it."""
    import numba  # half a second, which work that compiles nothing need not pay
    from numba.extending import register_jitable

    while _unregistered:
        callee, is_inlined = _unregistered.popitem()
        register_jitable(error_model="numpy", forceinline=is_inlined)(callee)
    folder = cache_folder() if cached else None
    config: Any = numba.config
    theirs, config.CACHE_DIR = config.CACHE_DIR, str(folder or "")
    try:
        return numba.njit(error_model="numpy", nogil=True, cache=folder is not None)(function)
    finally:
        config.CACHE_DIR = theirs
