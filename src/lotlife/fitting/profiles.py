"""The ends of a shape's likelihood interval, found by walking along its profile.

A walk is a generator that asks for one climb at a time, so that all the walks of a fit can climb
side by side.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.fitting.likelihood import Likelihood, Peak, highest

# A point that is this much higher than the peak shows that the peak was not the highest.
HIGHER = 1e-3
_TOLERANCE = 1e-7  # in the log of a shape


class ProfileEnd(NamedTuple):
    shape: float | None  # None if the likelihood never falls that far
    reached: Peak
    inside: Peak  # the last stride that stayed within the interval


class _Walk:
    """One variable, outwards from the peak, until the likelihood has fallen by `drop`."""

    def __init__(self, peak: Peak, variable: int, edge: float, drop: float) -> None:
        self.peak, self.variable, self.edge, self.drop = peak, variable, edge, drop
        self.visited = {float(peak.point[variable]): peak}

    def starts(self, at: float) -> Floats:
        """The nearest point that was reached, and the line through the nearest two."""
        reached = [x for x, each in self.visited.items() if each.value > -math.inf and x != at]
        near, far = (sorted(reached, key=lambda key: abs(key - at)) * 2)[:2]
        first, second = self.visited[near].point, self.visited[far].point
        found = np.array([first, first + (second - first) * (at - near) / (far - near or 1)])
        found[:, self.variable] = at
        return found

    def _fall(self, at: float) -> float:
        return self.peak.value - self.visited[at].value

    def _overshoot(self, at: float) -> float:
        """The root of the fall is nearly a straight line, which suits the secant method."""
        return math.sqrt(max(self._fall(at), 0)) - math.sqrt(self.drop)

    def steps(self, has_edge: bool) -> Generator[float, None, tuple[Peak | None, Peak]]:
        """Yields where to climb next. Returns the end, if there is one, and the last stride."""
        here, stride, doubts = float(self.peak.point[self.variable]), 0.1, 5
        last = self.peak
        while here != self.edge and last.value <= self.peak.value + HIGHER:
            left = self.edge - here
            yield (ahead := here + math.copysign(stride, left) if stride < abs(left) else self.edge)
            if self._overshoot(ahead) <= 0:
                here, stride, last = ahead, min(2 * stride, 1.5), self.visited[ahead]
                continue
            end = yield from self._crossing(here, ahead)
            is_smooth = abs(self._fall(end) - self.drop) < 0.01
            if doubts and (has_edge or not is_smooth):  # the climbs may have kept to a lower peak
                fall = self._fall(end)
                yield end
                if self._fall(end) < min(fall - HIGHER, self.drop):
                    self.visited = {x: y for x, y in self.visited.items() if (x - end) * left <= 0}
                    here, doubts = end, doubts - 1
                    last = max(last, self.visited[end], key=lambda each: each.value)
                    continue
            if is_smooth:
                return self.visited[end], last
            break  # the family ends here, not the interval
        return None, last

    def _crossing(self, inside: float, outside: float) -> Generator[float, None, float]:
        """By secant steps, and by bisection whenever those do not close in."""
        last, here, moves = inside, outside, [math.inf, math.inf]
        while abs(outside - inside) > _TOLERANCE:
            miss, change = self._overshoot(here), self._overshoot(here) - self._overshoot(last)
            move = -miss * (here - last) / change if 0 < abs(change) < math.inf else math.inf
            if abs(move) < _TOLERANCE / 2 and abs(miss) < 100 * _TOLERANCE:
                return here
            if not (min(inside, outside) < here + move < max(inside, outside)) or (
                abs(move) > abs(moves[-2]) / 2
            ):
                move = (inside + outside) / 2 - here
            last, here, moves = here, here + move, [moves[-1], move]
            yield here
            inside, outside = (inside, here) if self._overshoot(here) > 0 else (here, outside)
        return outside


def profile_ends(likelihood: Likelihood, peak: Peak, drop: float) -> dict[int, list[ProfileEnd]]:
    """Below and above the peak, for each free shape by its number. A walk stops at once at any
    point that is higher than the peak.
    """
    count = likelihood.count
    walks = [
        _Walk(peak, variable, float(edges[variable]), drop)
        for variable in range(count, peak.point.size)
        if likelihood.free[variable]
        for edges in (likelihood.low, likelihood.high)
    ]
    going, ended = {walk: walk.steps(likelihood.has_edge) for walk in walks}, {}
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
        (end, inside), shape = ended[walk], walk.variable - count
        value = float(likelihood.shapes(end.point)[shape]) if end else None
        ends.setdefault(shape, []).append(ProfileEnd(value, end or inside, inside))
    return ends


def _climb(likelihood: Likelihood, asked: dict[_Walk, float]) -> None:
    """Each walk, with its own variable held where it asked, from the best of its starts. A walk
    that asks for a point again also starts from shapes far away.
    """
    nearby = np.stack([walk.starts(at) for walk, at in asked.items()], axis=1)
    anchored = likelihood.anchored(nearby[0, :, likelihood.count :])
    starts = np.concatenate([nearby, anchored[None]]).clip(likelihood.low, likelihood.high)
    values = likelihood(starts.reshape(-1, starts.shape[2])).reshape(starts.shape[:2])
    held = np.array([walk.variable for walk in asked])
    free = likelihood.free & (np.arange(starts.shape[2]) != held[:, None])
    walks = np.arange(held.size)
    best = starts[values.argmax(axis=0), walks]
    again = np.flatnonzero([at in walk.visited for walk, at in asked.items()])
    for log_shape in (0.7, 1.6) if again.size else ():
        afar = np.where(free[again], log_shape, best[again])[:, likelihood.count :]
        best, walks = np.concatenate([best, likelihood.anchored(afar)]), np.append(walks, again)
    peaks = likelihood.climbs(best, free[walks], last_gain=1e-4)  # only their heights matter
    for (walk, at), peak in zip(asked.items(), highest(peaks, walks), strict=True):
        if at not in walk.visited or peak.value > walk.visited[at].value:
            walk.visited[at] = peak
