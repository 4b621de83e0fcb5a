"""The exact search that finishes what double precision leaves too close to call."""

from collections.abc import Callable


def smallest_near(meets: Callable[[int], bool], guess: int, low: int, high: int) -> int | None:
    """The smallest of low..high that `meets`, galloping out from a guess and then bisecting."""
    misses, found = low - 1, high + 1
    probe, stride = min(max(guess, low), high), 1
    while found - misses > 1:
        if meets(probe):
            found, probe = probe, probe - stride
        else:
            misses, probe = probe, probe + stride
        stride *= 2
        if not misses < probe < found:
            probe = (misses + found) // 2
    return found if found <= high else None
