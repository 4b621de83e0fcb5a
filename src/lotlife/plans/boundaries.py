"""Searching for the boundary that keeps both risks at the least average cost.

For any prices on the two errors, backward induction gives the best boundary. The prices are
searched until both risks are just kept. Each solution also proves a lower bound: its dual.
"""

import math
import random
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats, Ints
from lotlife.kernels.sequential import best_boundary, follow_boundary
from lotlife.kernels.tails import tails_loop
from lotlife.kernels.threads import elementwise

_MARGIN = 1 - 1e-9  # so that rounding never lets a risk through
_DEAREST = 1000  # times the units, over the risk
_CUTS = 70
_NEAR_ENOUGH = 1.002  # times the lower bound
_NUDGES = 1500
_GRID = np.array([*product(np.linspace(-0.6, 1, 5), repeat=2)])


class Lot(NamedTuple):
    """For a Poisson count, p is the failures expected of one unit."""

    p: float
    q: float
    risk: float  # of the wrong verdict


class Boundary(NamedTuple):
    accept: Ints
    reject: Ints
    cost: float  # the mean of the two lots' average units


@dataclass
class Search:
    sizes: Floats  # all equal, but perhaps the last
    good: Lot
    bad: Lot
    poisson: bool
    best: Boundary | None = None
    lower_bound: float = 0.0

    def __post_init__(self) -> None:
        good, bad = self.good, self.bad
        self._risks = np.array([good.risk, bad.risk])
        self._drift = good.p - bad.p if self.poisson else _log_q(bad) - _log_q(good)
        self._step = math.log(bad.p / max(good.p, 1e-300)) - (0 if self.poisson else self._drift)
        size = self.sizes[0]
        most = math.ceil(size * bad.p + 12 * math.sqrt(size * bad.p) + 15)
        failures = np.arange(1 + (most if self.poisson else min(most, size)))
        p, q = (np.reshape(pair, (2, 1)) for pair in ((good.p, bad.p), (good.q, bad.q)))
        inputs = self.sizes[[0, -1], None, None], failures, p, q
        at_most, more_than, exactly = elementwise(tails_loop, inputs, [float] * 3, self.poisson)
        self._counts = np.stack([exactly, at_most, more_than], axis=2)

    def offer(self, accept: Ints, reject: Ints) -> tuple[Floats, float]:
        """Its two risks and its cost. It is kept if it is the best so far that meets both."""
        found = np.empty((2, 2))
        follow_boundary(self.sizes, self._counts, accept, reject, found)
        risks, cost = found[:, 0], (found[0, 1] + found[1, 1]) / 2
        is_better = not self.best or cost < self.best.cost * (1 - 1e-12)
        if is_better and (risks <= self._risks * _MARGIN).all():
            self.best = Boundary(accept, reject, cost)
        return risks, cost

    def _best_last_count(self, prices: Floats) -> int:
        even = math.log(prices[0] / prices[1]) - self._drift * self.sizes.sum()
        return max(math.floor(even / self._step), 0)

    def _try(self, prices: Floats, most: int | None) -> Floats:
        """By how much the best boundary at these prices, and with this last count, misses each
        risk.
        """
        accept, reject = np.empty((2, self.sizes.size), np.int64)
        last = self._best_last_count(prices) if most is None else most
        best_boundary(
            self.sizes, self._counts, self._drift, self._step, prices, last, accept, reject
        )
        risks, cost = self.offer(accept, reject)
        if most is None:
            self.lower_bound = max(
                self.lower_bound, cost + float((prices * (risks - self._risks)).sum())
            )
        return risks - self._risks

    @property
    def _is_near_enough(self) -> bool:
        return self.best is not None and self.best.cost < _NEAR_ENOUGH * self.lower_bound

    def _fair_prices(self, most: int | None) -> Floats:
        """Those at which the dual is greatest. It is concave, and its slope is the misses, so each
        trial rules out all prices on one side of a line.
        """
        corner = _DEAREST * self.sizes.sum() / self._risks
        region = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)]
        for _ in range(_CUTS):
            centre = _centroid(region)
            slope = self._try(corner * centre, most) * corner
            region = _cut(region, centre, (slope[0], slope[1]))
            if len(region) < 3 or (np.ptp(region, axis=0) < 1e-4 * np.array(centre)).all():
                break
        return corner * centre

    def run(self) -> None:
        prices = self._fair_prices(None)
        last = self._best_last_count(prices)
        self._look_around(prices, None)
        # The risks jump when the last count changes, so it is also held at each value nearby.
        for most in (last, last + 1, last - 1):
            if most >= 0 and not self._is_near_enough:
                self._look_around(self._fair_prices(most), most)
        self._polish()

    def _look_around(self, prices: Floats, most: int | None) -> None:
        """Risks move in jumps, so the prices that just keep both are found by trial."""
        for width in (0.002, 0.006, 0.02, 0.06, 0.2, 0.6):
            for offset in () if self._is_near_enough else _GRID:
                self._try(prices * np.exp(width * offset), most)

    def _polish(self) -> None:
        """With few failures allowed, the best boundary need not be the best at any prices. So the
        stages at which its limits step are moved about, a few at a time.
        """
        chance = random.Random(0).random  # the one stream that Python promises to keep
        for _ in range(_NUDGES):
            if not self.best or self._is_near_enough:
                return
            accept, reject = self.best.accept.copy(), self.best.reject.copy()
            for _ in range(1 + int(3 * chance())):
                limits = accept if chance() < 0.5 else reject
                below = np.append(limits[0] - 1, limits[:-1])
                steps = np.flatnonzero(limits != below)
                at, stride = (
                    steps[int(chance() * steps.size)],
                    int((1 + limits.size / 4) ** (chance() ** 2)),
                )
                if chance() < 0.5:
                    limits[at : min(at + stride, limits.size - 1)] = below[at]
                else:
                    limits[max(at - stride, 0) : at] = limits[at]
            if accept.min() >= -1 and reject.min() >= 1 and (accept < reject).all():
                self.offer(accept, reject)


def _log_q(lot: Lot) -> float:
    return math.log1p(-lot.p) if lot.p < 0.5 else math.log(max(lot.q, 1e-300))


Point = tuple[float, float]


def _centroid(region: list[Point]) -> Point:
    (x0, y0), area, across, up = region[0], 0.0, 0.0, 0.0
    for (x1, y1), (x2, y2) in pairwise(region[1:]):
        part = abs((x1 - x0) * (y2 - y0) - (x2 - x0) * (y1 - y0)) + 1e-300
        area, across, up = area + part, across + part * (x0 + x1 + x2), up + part * (y0 + y1 + y2)
    return across / area / 3, up / area / 3


def _cut(region: list[Point], through: Point, slope: Point) -> list[Point]:
    """The part of a convex polygon that lies uphill of a point."""
    heights = [(x - through[0]) * slope[0] + (y - through[1]) * slope[1] for x, y in region]
    corners, kept = list(zip(region, heights, strict=True)), []
    for ((x1, y1), first), ((x2, y2), second) in pairwise([*corners, corners[0]]):
        if first >= 0:
            kept.append((x1, y1))
        if (first >= 0) != (second >= 0):
            share = first / (first - second)
            kept.append((x1 + share * (x2 - x1), y1 + share * (y2 - y1)))
    return kept
