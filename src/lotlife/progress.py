"""Saying how far a long piece of work has come. Only the command turns this on."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

Item = TypeVar("Item")

QUIET_SECONDS = 10.0

_last_said: float | None = None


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
    for number, item in enumerate(items, 1):
        if _last_said is not None and time.monotonic() - _last_said >= QUIET_SECONDS:
            print(f"lotlife: {doing}: step {number} of {len(items)}", file=sys.stderr, flush=True)
            _last_said = time.monotonic()
        yield item
