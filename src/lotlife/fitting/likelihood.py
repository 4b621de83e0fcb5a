"""The likelihood of right-censored data under one family, its maximum, and its profiles."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.optimize import brentq

from lotlife.decimals import Floats
from lotlife.fitting.newton import maximise
from lotlife.lifetimes.family import Family

# Where a shape is looked for, unless the user gives a range.
_BUILT_IN_RANGE, _CUSTOM_RANGE = (1e-3, 1e4), (1e-2, 1e2)


@dataclass(frozen=True)
class Times:
    """Distinct times in order, with the number of units at each."""

    values: Floats
    weights: Floats

    def condensed(self, bins: int) -> "Times":
        """Two points a bin, keeping its first three moments of ln t: a fourth-order error."""
        if self.values.size <= 2 * bins:
            return self
        logs = np.log(self.values)
        even = np.searchsorted(logs, np.linspace(logs[0], logs[-1], bins // 2)[:-1])
        starts = np.union1d(even, np.linspace(0, logs.size, bins // 2, endpoint=False).astype(int))
        weight = np.add.reduceat(self.weights, starts)
        mean = np.add.reduceat(self.weights * logs, starts) / weight
        offsets = logs - np.repeat(mean, np.diff(starts, append=logs.size))
        variance, third = (
            np.add.reduceat(self.weights * offsets**k, starts) / weight for k in (2, 3)
        )
        half_skew = third / np.maximum(2 * variance, 1e-300)
        reach = np.sqrt(variance + half_skew**2)
        upper = (1 - half_skew / np.maximum(reach, 1e-300)) / 2
        points = np.append(mean + half_skew - reach, mean + half_skew + reach)
        return Times(np.exp(points), np.append(weight * (1 - upper), weight * upper))


class Likelihood:
    """Its variables are the log of one quantile, which unlike the scale hardly moves with the
    shapes, and then the shapes, as logarithms where they are positive.
    """

    def __init__(
        self,
        family: Family,
        ranges: Mapping[str, tuple[float, float]],
        failures: Times,
        survivors: Times,
        anchor: tuple[float, float],  # a time amid the failures, and the odds of failing by then
    ) -> None:
        self.family, self.failures, self.survivors, self.anchor = (
            family,
            failures,
            survivors,
            anchor,
        )
        least, most = _BUILT_IN_RANGE if family.built_in else _CUSTOM_RANGE
        usual = [(0 if each.low == 0 else least, most) for each in family.parameters]
        bounds = [
            ranges.get(name, default)
            for name, default in zip(family.shape_names, usual, strict=True)
        ]
        self.bounds = np.array(bounds, float).reshape(-1, 2)
        self._offset = np.where(self.bounds[:, 0] > 0, 0, 1 - self.bounds[:, 0])
        logs = np.log(self.bounds + self._offset[:, None])
        self.low, self.high = np.append(-700, logs[:, 0]), np.append(700, logs[:, 1])
        self.free = self.low < self.high

    def shapes(self, points: Floats) -> Floats:
        return np.exp(points[..., 1:]) - self._offset

    def _quantiles(self, points: Floats) -> Floats:
        return self.family.quantile(
            np.full(len(points), self.anchor[1]), list(self.shapes(points).T)
        )

    def scales(self, points: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.exp(points[:, 0]) / (
                self._quantiles(points) if self.family.quantile_at else 1
            )

    def __call__(self, points: Floats) -> Floats:
        scale, shapes = self.scales(points)[:, None], list(self.shapes(points).T[:, :, None])
        with np.errstate(all="ignore"):
            density = self.family.log_density(self.failures.values / scale, shapes) - np.log(scale)
            total = (density * self.failures.weights).sum(axis=1)
            if self.survivors.values.size:
                p, q = self.family.tails(self.survivors.values / scale, shapes)
                total += (np.where(p < 0.5, np.log1p(-p), np.log(q)) * self.survivors.weights).sum(
                    axis=1
                )
        return np.where(np.isfinite(total), total, -np.inf)

    def _anchored(self, points: Floats) -> Floats:
        """These shapes, scaled so that the right share has failed by the anchor's time."""
        points = points.copy()
        with np.errstate(all="ignore"):
            points[:, 0] = np.log(
                self.anchor[0] / (1 if self.family.quantile_at else self._quantiles(points))
            )
        return np.nan_to_num(points).clip(self.low, self.high)

    def climb(self, start: Floats) -> tuple[Floats, float]:
        return maximise(self, start, self.low, self.high, self.free)

    def maximum(self) -> tuple[Floats, float]:
        """Climbs from the best few of a grid of shapes."""
        count = (9, 9, 7, 5, 4)[len(self.bounds)]
        axes = [
            np.unique(
                np.linspace(
                    *((low, high) if high - low < 7 else (max(low, -3.0), min(high, 4.0))), count
                ).clip(low, high)
            )
            for low, high in zip(self.low[1:], self.high[1:], strict=True)
        ]
        grid = self._anchored(np.array([(0.0, *row) for row in product(*axes)]))
        best = np.argsort(-self(grid))[: 1 + len(axes)]
        return max((self.climb(grid[k]) for k in best), key=lambda found: found[1])

    def profile_end(
        self, peak: Floats, top: float, index: int, side: int, drop: float
    ) -> tuple[float | None, Floats, float]:
        """Walk one shape outwards until the likelihood has fallen by `drop`.

        Gives that shape (None if it never does) and the last point reached, with its value; or at
        once any point that is higher than `top`.
        """
        free = self.free & (np.arange(peak.size) != index)
        edge = (self.high if side > 0 else self.low)[index]
        visited = {peak[index]: (peak, top)}

        def profile(at: float) -> float:
            if at not in visited:
                reached = [key for key, (_, value) in visited.items() if value > -math.inf]
                near = visited[min(reached, key=lambda key: abs(key - at))][0].copy()
                near[index] = at
                starts = np.vstack([near, self._anchored(near[None])])
                visited[at] = maximise(
                    self, starts[self(starts).argmax()], self.low, self.high, free
                )
            return max(visited[at][1] - top + drop, -1e3)

        here, stride = peak[index], 0.1
        while here != edge:
            ahead = min(here + stride, edge) if side > 0 else max(here - stride, edge)
            if profile(ahead) < 0:
                end = brentq(profile, here, ahead, xtol=1e-7)
                if abs(profile(end)) < 0.01:  # otherwise the family ends here, not the interval
                    return float(self.shapes(visited[end][0])[index - 1]), *visited[end]
                break
            here, stride = ahead, min(2 * stride, 1.5)
            if visited[here][1] > top + 1e-3:
                break
        return None, *visited[here]
