"""The likelihood of censored data under one family, its maximum, and its profiles."""

import math
from collections.abc import Mapping
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np
import scipy
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.fitting.newton import covariance, maximise
from lotlife.fitting.observations import Times
from lotlife.fitting.sample import Group, joined
from lotlife.lifetimes.family import Family

# Where a shape is looked for, unless the user gives a range.
_BUILT_IN_RANGE, _CUSTOM_RANGE = (1e-3, 1e4), (1e-2, 1e2)
_FAR = 700.0  # the most that a logarithm may be

Ranges = Mapping[str, tuple[float, float]]


class Peak(NamedTuple):
    point: Floats
    value: float


class ProfileEnd(NamedTuple):
    shape: float | None  # None if the likelihood never falls that far
    reached: Peak


def search_range(family: Family, ranges: Ranges) -> Floats:
    least, most = _BUILT_IN_RANGE if family.built_in else _CUSTOM_RANGE
    bounds = [
        ranges.get(each.name, (0 if each.low == 0 else each.least_fitted or least, most))
        for each in family.parameters
    ]
    return np.array(bounds, float).reshape(-1, 2)


class Likelihood:
    """Its variables are, for each group, the log of one quantile, which unlike the scale hardly
    moves with the shapes; and then the shapes, as logarithms where they are positive.
    """

    def __init__(self, family: Family, ranges: Ranges, groups: list[Group], bins: int) -> None:
        self.family, self.count, self.bounds = family, len(groups), search_range(family, ranges)
        whole = joined(groups)
        self.seen = whole.condensed(bins)
        self.is_exact = all(
            x is y for x, y in zip(vars(whole).values(), vars(self.seen).values(), strict=True)
        )
        # For each group, a time amid its failures and the odds of failing by then.
        self._anchor_times, self._anchor_odds = np.transpose([*map(_anchor, groups)])
        self._earliest, self._latest = np.transpose([*map(_extremes, groups)])
        self._offset = np.where(self.bounds[:, 0] > 0, 0, 1 - self.bounds[:, 0])
        logs = np.log(self.bounds + self._offset[:, None])
        self.low = np.append(np.full(self.count, -_FAR), logs[:, 0])
        self.high = np.append(np.full(self.count, _FAR), logs[:, 1])
        self.free = self.low < self.high

    def shapes(self, points: Floats) -> Floats:
        return np.exp(points[..., self.count :]) - self._offset

    def _quantiles(self, points: Floats, odds: Floats) -> Floats:
        return self.family.quantile(
            np.tile(odds, (len(points), 1)), list(self.shapes(points).T[:, :, None])
        )

    @cached_property
    def _has_edge(self) -> bool:
        """Whether lives begin above 0 or end somewhere, as a Pareto's and a power law's do."""
        if self.family.built_in:
            return self.family.has_threshold
        middle = np.clip(0.5, self.low, self.high)[None]
        near, far = (
            self._quantiles(middle, np.array([1 / odds, odds]))[0] for odds in (1e100, 1e200)
        )
        with np.errstate(all="ignore"):
            return bool((abs(near / far - 1) < 1e-9).any())

    def scales(self, points: Floats) -> Floats:
        """For each point and group. A variable at its very end puts a failure on that edge."""
        variables = points[:, : self.count]
        with np.errstate(all="ignore"):
            found = np.exp(variables) / (
                self._quantiles(points, self._anchor_odds) if self.family.quantile_at else 1
            )
            if (abs(variables) == _FAR).any() and self._has_edge:
                first, last = self._quantiles(points, np.array([1e-200, 1e200])).T[:, :, None]
                found = np.where(variables == _FAR, self._earliest / first * (1 - 1e-13), found)
                found = np.where(variables == -_FAR, self._latest / last * (1 + 1e-13), found)
        return found

    def terms(self, points: Floats) -> Floats:
        """The log-likelihood of each group, at each point."""
        scales, shapes = self.scales(points), list(self.shapes(points).T[:, :, None])
        family, seen, count = self.family, self.seen, self.count

        def log_surviving(times: Times) -> Floats:
            p, q = family.tails(times.values / scales[:, times.groups], shapes)
            return times.totals(np.where(p < 0.5, np.log1p(-p), np.log(q)), count)

        total = np.zeros(scales.shape)
        with np.errstate(all="ignore"):
            if seen.failures.weights.size:
                scale = scales[:, seen.failures.groups]
                density = family.log_density(seen.failures.values / scale, shapes) - np.log(scale)
                total += seen.failures.totals(density, count)
            if seen.intervals.weights.size:
                scale = scales[:, seen.intervals.groups]
                start, end = (family.tails(x / scale, shapes) for x in seen.intervals.values)
                between = np.where(
                    start.failed < 0.5, end.failed - start.failed, start.surviving - end.surviving
                )
                total += seen.intervals.totals(np.log(between), count)
            if seen.survivors.weights.size:
                total += log_surviving(seen.survivors)
            if seen.entries.weights.size:
                total -= log_surviving(seen.entries)
        return np.where(np.isfinite(total), total, -np.inf)

    def __call__(self, points: Floats) -> Floats:
        return self.terms(points).sum(axis=1)

    def anchored(self, log_shapes: Floats) -> Floats:
        """Points at these shapes, scaled so that the right share has failed by each anchor."""
        points = np.hstack([np.zeros((len(log_shapes), self.count)), log_shapes])
        with np.errstate(all="ignore"):
            quantiles = 1 if self.family.quantile_at else self._quantiles(points, self._anchor_odds)
            points[:, : self.count] = np.nan_to_num(np.log(self._anchor_times / quantiles)).clip(
                1 - _FAR, _FAR - 1
            )
            if self.family.has_threshold:  # which must stay below the first failure
                thresholds = self.scales(points) * self._quantiles(points, np.zeros(1))
                points[:, : self.count] -= np.log(thresholds / (0.9 * self._earliest)).clip(0)
        return points.clip(self.low, self.high)

    def climb(self, start: Floats, free: NDArray[np.bool_] | None = None) -> Peak:
        """Newton's steps cannot follow a cliff, so a peak on an edge is looked for separately."""
        free = self.free if free is None else free
        if not self._has_edge:
            return Peak(*maximise(self.terms, start, self.low, self.high, free))
        shapes_only, peaks = free & (np.arange(free.size) >= self.count), []
        for end in (-_FAR, _FAR):
            on_edge = np.append(np.full(self.count, end), start[self.count :])
            if self.family.has_threshold:  # the density there is 0 unless β is at its lowest
                on_edge[self.count] = self.low[self.count]
                shapes_only[self.count] = False
                if end < 0 or not (free[self.count] or start[self.count] == on_edge[self.count]):
                    continue
            if self(on_edge[None])[0] > -math.inf:
                peaks.append(Peak(*maximise(self.terms, on_edge, self.low, self.high, shapes_only)))
        inside = start if abs(start[0]) < _FAR else self.anchored(start[None, self.count :])[0]
        peaks.append(Peak(*maximise(self.terms, inside, self.low, self.high, free)))
        return max(peaks, key=lambda peak: peak.value)

    def maximum(self) -> Peak:
        """Climbs from the best few of a grid of shapes."""
        count = (9, 9, 7, 5, 4)[len(self.bounds)]
        axes = []
        for low, high in zip(self.low[self.count :], self.high[self.count :], strict=True):
            ends = (low, high) if high - low < 7 else (max(low, -3.0), min(high, 4.0))
            axes.append(np.unique(np.linspace(*ends, count).clip(low, high)))
        grid = self.anchored(np.array([*product(*axes)], float))
        values = self(grid)
        if self._has_edge:
            for end in (-_FAR, _FAR):
                on_edge = np.hstack([np.full((len(grid), self.count), end), grid[:, self.count :]])
                values = np.maximum(values, self(on_edge))
        best = np.argsort(-values)[: 1 + len(axes)]
        return max((self.climb(grid[k]) for k in best), key=lambda peak: peak.value)

    def standard_errors(self, point: Floats) -> Floats | None:
        """Of each group's scale and then each shape, from the observed information."""
        is_inside = ((self.low < point) & (point < self.high))[self.free].all()
        if not is_inside or (found := covariance(self.terms, point, self.free)) is None:
            return None
        steps = 1e-6 * np.eye(point.size)[self.free]
        ahead, behind = (
            np.hstack([self.scales(x), self.shapes(x)]) for x in (point + steps, point - steps)
        )
        slopes = (ahead - behind) / 2e-6
        return np.sqrt((slopes * (found @ slopes)).sum(axis=0))

    def profile_end(
        self, peak: Peak, shape: int, side: int, drop: float, tolerance: float = 1e-7
    ) -> ProfileEnd:
        """Walk one shape outwards until the likelihood has fallen by `drop`, or stop at once at
        any point that is higher than the peak.
        """
        index = self.count + shape
        free = self.free & (np.arange(peak.point.size) != index)
        edge = (self.high if side > 0 else self.low)[index]
        visited = {peak.point[index]: peak}

        def profile(at: float) -> float:
            if at not in visited:
                reached = [key for key, each in visited.items() if each.value > -math.inf]
                near = visited[min(reached, key=lambda key: abs(key - at))].point.copy()
                near[index] = at
                starts = np.vstack([near, self.anchored(near[None, self.count :])])
                visited[at] = self.climb(starts[self(starts).argmax()], free)
            return max(visited[at].value - peak.value + drop, -1e3)

        here, stride = peak.point[index], 0.1
        while here != edge:
            ahead = min(here + stride, edge) if side > 0 else max(here - stride, edge)
            if profile(ahead) < 0:
                end = scipy.optimize.brentq(profile, here, ahead, xtol=tolerance)
                if abs(profile(end)) < max(
                    0.01, 100 * tolerance
                ):  # else the family ends here, not the interval
                    return ProfileEnd(float(self.shapes(visited[end].point)[shape]), visited[end])
                break
            here, stride = ahead, min(2 * stride, 1.5)
            if visited[here].value > peak.value + 1e-3:
                break
        return ProfileEnd(None, visited[here])


class RestrictedLikelihood(Likelihood):
    """Each group's own scale soaks up some of the scatter, so small groups make life look more
    regular than it is. This gives that back, as n − 1 does for a variance (Cox and Reid).
    """

    def terms(self, points: Floats) -> Floats:
        with np.errstate(all="ignore"):
            low, high = self._quantiles(points, np.array([1 / 3, 3])).T
            allowance = np.log(np.log(high / low)) * (1 - 1 / self.count)
            total = super().terms(points) + allowance[:, None]
        return np.where(np.isfinite(total), total, -np.inf)


def _anchor(group: Group) -> tuple[float, float]:
    steps = group.steps
    middle = np.searchsorted(steps.after, steps.after[-1] / 2)
    share = min(steps.plotted[middle], (steps.before[middle] + 3 * steps.after[middle]) / 4)
    return steps.ends[middle], share / (1 - share)


def _extremes(group: Group) -> tuple[float, float]:
    """The first and last times at which some unit had to be able to fail."""
    times, (starts, ends) = group.seen.failures.values, group.seen.intervals.values
    return np.append(times, ends).min(), np.append(times, starts).max()
