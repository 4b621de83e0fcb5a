"""Running kernels in parallel.

Kernels free the GIL and run on plain threads. Unlike `prange`, that also spreads the NumPy and
Arrow work around them, compiles several times faster, and survives a fork.
"""

import os
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

Item = TypeVar("Item")
Result = TypeVar("Result")

_worker = threading.local()


def thread_count() -> int:
    """Numba's setting (NUMBA_NUM_THREADS, `set_num_threads`); 1 inside one of our own threads."""
    if getattr(_worker, "busy", False):
        return 1
    if numba := sys.modules.get("numba"):
        # Asking before its threads exist would start them, and then the user could not fork.
        with suppress(ValueError, AttributeError):  # or another thread is still importing it
            numba.threading_layer()
            return int(numba.get_num_threads())
    asked = os.environ.get("NUMBA_NUM_THREADS", "")
    return int(asked) if asked.isdecimal() and int(asked) else usable_cores()


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ordered_map(function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """`map` on all threads, working only a little ahead of the reader so that memory is bounded."""
    threads = thread_count()
    if threads == 1:
        yield from map(function, items)
        return
    with ThreadPoolExecutor(threads, initializer=setattr, initargs=(_worker, "busy", True)) as pool:
        ahead: deque[Future[Result]] = deque()
        for item in items:
            ahead.append(pool.submit(function, item))
            if len(ahead) > 2 * threads:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()


def elementwise(
    loop: Callable[..., None],
    inputs: Sequence[Any],
    outputs: Sequence[DTypeLike],
    *options: Any,
    chunk: int = 16384,
) -> list[NDArray[Any]]:
    """Broadcast `inputs` as doubles and run `loop(*inputs, *options, *outputs)` over them."""
    shape = np.broadcast_shapes(*map(np.shape, inputs))
    flat = [_flattened(array, shape) for array in inputs]
    size = flat[0].size
    results = [np.empty(size, dtype) for dtype in outputs]

    def run(start: int) -> None:
        part = slice(start, start + chunk)
        loop(*(array[part] for array in flat), *options, *(array[part] for array in results))

    if size <= chunk:
        run(0)
    else:
        deque(ordered_map(run, range(0, size, chunk)), maxlen=0)
    return [array.reshape(shape) for array in results]


def _flattened(array: Any, shape: tuple[int, ...]) -> NDArray[np.float64]:
    # Always one array type, so that each kernel compiles once.
    whole = array if np.shape(array) == shape else np.broadcast_to(array, shape)
    return np.require(whole, np.float64, ["C", "W", "E", "A"]).reshape(-1)
