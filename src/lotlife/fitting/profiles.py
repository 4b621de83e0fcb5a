"""The ends of a shape's likelihood interval, found by walking along its profile.

A walk is a generator that asks for one climb at a time, so that all the walks of a fit can climb
side by side.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.fitting.likelihood import Likelihood, Peak

# A point that is this much higher than the peak shows that the peak was not the highest.
HIGHER = 1e-3


class ProfileEnd(NamedTuple):
    shape: float | None  # None if the likelihood never falls that far
    reached: Peak


class _Walk:
    """One variable, outwards from the peak, until the likelihood has fallen by `drop`."""

    def __init__(self, peak: Peak, variable: int, edge: float, drop: float) -> None:
        self.peak, self.variable, self.edge, self.drop = peak, variable, edge, drop
        self.visited = {float(peak.point[variable]): peak}

    def starts(self, at: float) -> Floats:
        """The nearest point that was reached, and the line through the nearest two."""
        reached = [key for key, each in self.visited.items() if each.value > -math.inf]
        near, far = (sorted(reached, key=lambda key: abs(key - at)) * 2)[:2]
        first, second = self.visited[near].point, self.visited[far].point
        found = np.array([first, first + (second - first) * (at - near) / (far - near or 1)])
        found[:, self.variable] = at
        return found

    def _overshoot(self, at: float) -> float:
        """The root of the fall is nearly a straight line, which suits the secant method."""
        return math.sqrt(max(self.peak.value - self.visited[at].value, 0)) - math.sqrt(self.drop)

    def steps(self, tolerance: float) -> Generator[float, None, tuple[bool, Peak]]:
        """Yields where to climb next. Returns whether it found the end, and its last point."""
        here, stride = float(self.peak.point[self.variable]), 0.1
        while here != self.edge and self.visited[here].value <= self.peak.value + HIGHER:
            left = self.edge - here
            yield (ahead := here + math.copysign(stride, left) if stride < abs(left) else self.edge)
            if self._overshoot(ahead) > 0:
                end = self.visited[(yield from self._crossing(here, ahead, tolerance))]
                if abs(self.peak.value - end.value - self.drop) < max(0.01, 100 * tolerance):
                    return True, end
                break  # the family ends here, not the interval
            here, stride = ahead, min(2 * stride, 1.5)
        return False, self.visited[here]

    def _crossing(
        self, inside: float, outside: float, tolerance: float
    ) -> Generator[float, None, float]:
        """By secant steps, and by bisection whenever those do not close in."""
        last, here, moves = inside, outside, [math.inf, math.inf]
        while abs(outside - inside) > tolerance:
            miss, change = self._overshoot(here), self._overshoot(here) - self._overshoot(last)
            move = -miss * (here - last) / change if 0 < abs(change) < math.inf else math.inf
            if abs(move) < tolerance / 2 and abs(miss) < 100 * tolerance:
                return here
            if not (min(inside, outside) < here + move < max(inside, outside)) or (
                abs(move) > abs(moves[-2]) / 2
            ):
                move = (inside + outside) / 2 - here
            last, here, moves = here, here + move, [moves[-1], move]
            yield here
            inside, outside = (inside, here) if self._overshoot(here) > 0 else (here, outside)
        return min(inside, outside, key=lambda at: abs(self._overshoot(at)))


def profile_ends(
    likelihood: Likelihood, peak: Peak, drop: float, tolerance: float = 1e-7
) -> dict[int, list[ProfileEnd]]:
    """Below and above the peak, for each free shape by its number. A walk stops at once at any
    point that is higher than the peak. The tolerance is in the log of a shape.
    """
    count = likelihood.count
    walks = [
        _Walk(peak, variable, float(edges[variable]), drop)
        for variable in range(count, peak.point.size)
        if likelihood.free[variable]
        for edges in (likelihood.low, likelihood.high)
    ]
    going, ended = {walk: walk.steps(tolerance) for walk in walks}, {}
    while going:
        asked = {}
        for walk, steps in list(going.items()):
            try:
                asked[walk] = next(steps)
            except StopIteration as stop:
                ended[walk] = stop.value
                del going[walk]
        if asked:
            _climb(likelihood, asked)
    ends: dict[int, list[ProfileEnd]] = {}
    for walk in walks:
        (is_end, reached), shape = ended[walk], walk.variable - count
        value = float(likelihood.shapes(reached.point)[shape]) if is_end else None
        ends.setdefault(shape, []).append(ProfileEnd(value, reached))
    return ends


def _climb(likelihood: Likelihood, asked: dict[_Walk, float]) -> None:
    """Each walk, with its own variable held where it asked, from the best of its starts."""
    nearby = np.stack([walk.starts(at) for walk, at in asked.items()], axis=1)
    anchored = likelihood.anchored(nearby[0, :, likelihood.count :])
    starts = np.concatenate([nearby, anchored[None]]).clip(likelihood.low, likelihood.high)
    values = likelihood(starts.reshape(-1, starts.shape[2])).reshape(starts.shape[:2])
    held = np.array([walk.variable for walk in asked])
    free = likelihood.free & (np.arange(starts.shape[2]) != held[:, None])
    best = starts[values.argmax(axis=0), np.arange(held.size)]
    peaks = likelihood.climbs(best, free, last_gain=1e-4)  # only their heights matter
    for (walk, at), peak in zip(asked.items(), peaks, strict=True):
        walk.visited[at] = peak
