"""Saying how far a long piece of work has come. Only the command turns this on."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 10.0

_last_said: float | None = None
_steps: list[str] = []  # that are under way, the outermost first


@contextmanager
def showing_progress() -> Iterator[None]:
    global _last_said
    _last_said = time.monotonic()
    try:
        yield
    finally:
        _last_said = None


def stepping(items: Sequence[Item], doing: str) -> Iterator[Item]:
    """Each item, with a line on standard error whenever the work has been quiet for long."""
    global _last_said
    if _last_said is None or len(items) < 2:
        yield from items
        return
    depth = len(_steps)
    try:
        for number, item in enumerate(items, 1):
            _steps[depth:] = [f"{doing}: step {number} of {len(items)}"]
            if time.monotonic() - _last_said >= QUIET_SECONDS:
                print(f"lotlife: {'; '.join(_steps)}", file=sys.stderr, flush=True)
                _last_said = time.monotonic()
            yield item
    finally:
        del _steps[depth:]
