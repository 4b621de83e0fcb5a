"""The likelihood of censored data under one family, and its maximum."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats, Ints
from lotlife.fitting.newton import Flags, covariance, maximise
from lotlife.fitting.observations import Observations, Times
from lotlife.fitting.sample import Group, joined
from lotlife.lifetimes.family import Family

# Where a shape is looked for, unless the user gives a range.
_BUILT_IN_RANGE, _CUSTOM_RANGE = (1e-3, 1e4), (1e-2, 1e2)
_FAR = 700.0  # the most that a logarithm may be
_MOST_TERMS = 2**16  # that are worked out at once, over all points and times

Ranges = Mapping[str, tuple[float, float]]


class Peak(NamedTuple):
    point: Floats
    value: float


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

    Groups that are taken `apart` are each a data set with shapes of its own. Then `sets` says which
    of them each point is for. Otherwise there is one set, number 0.
    """

    def __init__(
        self, family: Family, ranges: Ranges, groups: list[Group], bins: int, apart: bool = False
    ) -> None:
        self.family, self.bounds, self.apart = family, search_range(family, ranges), apart
        self.count = 1 if apart else len(groups)
        whole = joined([each.seen.condensed(bins) if apart else each.seen for each in groups])
        self.seen = whole if apart else whole.condensed(bins)
        self.is_exact = all(
            x is y for x, y in zip(vars(whole).values(), vars(self.seen).values(), strict=True)
        )
        # For each set and group: a time amid its failures, the odds of failing by then, and the
        # first and last times at which some unit had to be able to fail.
        landmarks = np.array([(*_anchor(each), *_extremes(each)) for each in groups])
        by_set = landmarks.T.reshape(4, -1, self.count)
        self._anchor_times, self._anchor_odds, self._earliest, self._latest = by_set
        self._points_at_once = 1 + _MOST_TERMS * len(self._latest) // self.seen.size
        self._offset = np.where(self.bounds[:, 0] > 0, 0, 1 - self.bounds[:, 0])
        logs = np.log(self.bounds + self._offset[:, None])
        self.low = np.append(np.full(self.count, -_FAR), logs[:, 0])
        self.high = np.append(np.full(self.count, _FAR), logs[:, 1])
        self.free = self.low < self.high
        self._given = ranges

    def shapes(self, points: Floats) -> Floats:
        return np.exp(points[..., self.count :]) - self._offset

    def is_cramped(self, point: Floats) -> bool:
        """Whether a limit of the search, or of doubles, keeps this point from a much higher
        likelihood. A range that the user gave does not count, nor a shape's true least value.
        """
        here = self(point[None])[0]
        for index, each in enumerate(self.family.parameters, self.count):
            is_lowest = point[index] <= self.low[index] and each.low and not each.least_fitted
            if each.name not in self._given and (is_lowest or point[index] >= self.high[index]):
                beyond = point.copy()
                beyond[index] += -1e-4 if is_lowest else 1e-4
                if self(beyond[None])[0] - here > 1e-4:
                    return True
        with np.errstate(divide="ignore"):
            return bool((abs(np.log(self.scales(point[None]))) > _FAR - 10).any())

    def _quantiles(self, points: Floats, odds: Floats) -> Floats:
        rows = odds * np.ones((len(points), 1))
        return self.family.quantile(rows, list(self.shapes(points).T[:, :, None]))

    @cached_property
    def has_edge(self) -> bool:
        """Whether lives begin above 0 or end somewhere, as a Pareto's and a power law's do."""
        if self.family.built_in:
            return self.family.has_threshold
        middle = np.clip(0.5, self.low, self.high)[None]
        near, far = (
            self._quantiles(middle, np.array([1 / odds, odds]))[0] for odds in (1e100, 1e200)
        )
        with np.errstate(all="ignore"):
            return bool((abs(near / far - 1) < 1e-9).any())

    def scales(self, points: Floats, sets: Ints | int = 0) -> Floats:
        """For each point and group. A variable at its very end puts a failure on that edge."""
        variables = points[:, : self.count]
        with np.errstate(all="ignore"):
            found = np.exp(variables)
            if self.family.quantile_at:
                found /= self._quantiles(points, self._anchor_odds[sets])
            if self.has_edge and (abs(variables) == _FAR).any():
                first, last = self._quantiles(points, np.array([1e-200, 1e200])).T[:, :, None]
                earliest, latest = self._earliest[sets], self._latest[sets]
                found = np.where(variables == _FAR, earliest / first * (1 - 1e-13), found)
                found = np.where(variables == -_FAR, latest / last * (1 + 1e-13), found)
        return found

    def terms(self, points: Floats, sets: Ints | int = 0) -> Floats:
        """The log-likelihood of each group, at each point."""
        if len(points) <= self._points_at_once:
            return self._terms(points, sets)
        sets, most = np.broadcast_to(sets, len(points)), self._points_at_once
        parts = [slice(first, first + most) for first in range(0, len(points), most)]
        return np.concatenate([self._terms(points[part], sets[part]) for part in parts])

    def _terms(self, points: Floats, sets: Ints | int) -> Floats:
        if not self.apart:
            return _log_likelihoods(
                self.family, self.seen, self.scales(points), self.shapes(points)
            )
        # The points become the groups of one row, each with the times of its set.
        seen, scales = self.seen.of_groups(np.asarray(sets)), self.scales(points, sets)
        return _log_likelihoods(self.family, seen, scales.T, self.shapes(points)[None]).T

    def __call__(self, points: Floats, sets: Ints | int = 0) -> Floats:
        return self.terms(points, sets).sum(axis=1)

    def anchored(self, log_shapes: Floats, sets: Ints | int = 0) -> Floats:
        """Points at these shapes, scaled so that the right share has failed by each anchor."""
        points = np.hstack([np.zeros((len(log_shapes), self.count)), log_shapes])
        with np.errstate(all="ignore"):
            times = self._anchor_times[sets]
            if not self.family.quantile_at:
                times = times / self._quantiles(points, self._anchor_odds[sets])
            points[:, : self.count] = np.nan_to_num(np.log(times)).clip(1 - _FAR, _FAR - 1)
            if self.family.has_threshold:  # which must stay below the first failure
                thresholds = self.scales(points, sets) * self._quantiles(points, np.zeros(1))
                points[:, : self.count] -= np.log(thresholds / (0.9 * self._earliest[sets])).clip(0)
        return points.clip(self.low, self.high)

    def climb(self, start: Floats) -> Peak:
        return self.climbs(start[None], self.free[None])[0]

    def climbs(
        self, starts: Floats, free: Flags, sets: Ints | int = 0, last_gain: float = 0
    ) -> list[Peak]:
        """From each row of `starts`, in that row's `free` variables."""
        rows, sets = np.arange(len(starts)), np.broadcast_to(sets, len(starts))
        if self.has_edge:
            rows, starts, free = self._with_edges(starts, free, sets)

        def terms(points: Floats, lanes: Ints) -> Floats:
            return self.terms(points, sets[rows[lanes]])

        points, values = maximise(terms, starts, self.low, self.high, free, last_gain)
        return highest([*map(Peak, points, values.tolist())], rows)

    def _with_edges(self, starts: Floats, free: Flags, sets: Ints) -> tuple[Ints, Floats, Flags]:
        """Newton's steps cannot follow a cliff, so a peak on an edge is looked for separately.
        This adds such starts, and says from which row each start comes.
        """
        count, has_threshold, tries = self.count, self.family.has_threshold, []
        for end in (_FAR,) if has_threshold else (-_FAR, _FAR):
            on_edge, shapes_only = starts.copy(), free.copy()
            on_edge[:, :count], shapes_only[:, :count] = end, False
            if has_threshold:  # the density there is 0 unless β is at its lowest
                on_edge[:, count], shapes_only[:, count] = self.low[count], False
            is_allowed = (free | (on_edge == starts))[:, count:].all(axis=1)
            rows = np.flatnonzero(is_allowed & (self(on_edge, sets) > -math.inf))
            tries.append((rows, on_edge[rows], shapes_only[rows]))
        inside = np.where(abs(starts[:, :1]) < _FAR, starts, self.anchored(starts[:, count:], sets))
        tries.append((np.arange(len(starts)), inside, free))
        rows, starts, free = map(np.concatenate, zip(*tries, strict=True))
        return rows, starts, free

    def maximum(self) -> Peak:
        return self.maxima()[0]

    def maxima(self) -> list[Peak]:
        """For each set, by climbing from the best few of a grid of shapes."""
        count, axes = (9, 9, 7, 5, 4)[len(self.bounds)], []
        for low, high in zip(self.low[self.count :], self.high[self.count :], strict=True):
            ends = (low, high) if high - low < 7 else (max(low, -3.0), min(high, 4.0))
            axes.append(np.unique(np.linspace(*ends, count).clip(low, high)))
        shapes, total = np.array([*product(*axes)], float), len(self._latest)
        sets = np.arange(total).repeat(len(shapes))
        grid = self.anchored(np.tile(shapes, (total, 1)), sets)
        values = self(grid, sets)
        if self.has_edge:
            for end in (-_FAR, _FAR):
                on_edge = np.hstack([np.full((len(grid), self.count), end), grid[:, self.count :]])
                values = np.maximum(values, self(on_edge, sets))
        ranked = np.argsort(-values.reshape(total, -1))[:, : 1 + len(axes)]
        best = (ranked + len(shapes) * np.arange(total)[:, None]).ravel()
        peaks = self.climbs(grid[best], np.tile(self.free, (best.size, 1)), sets[best])
        return highest(peaks, sets[best])

    def standard_errors(self, point: Floats) -> Floats | None:
        """Of each group's scale and then each shape."""
        return self.errors_of(lambda x: np.hstack([self.scales(x), self.shapes(x)]), point)

    def errors_of(self, quantities: Callable[[Floats], Floats], point: Floats) -> Floats | None:
        """The standard errors of what `quantities` gives for a row of points, from the observed
        information at the peak.
        """
        is_inside = ((self.low < point) & (point < self.high))[self.free].all()
        if not is_inside or (found := covariance(self.terms, point, self.free)) is None:
            return None
        steps = 1e-6 * np.eye(point.size)[self.free]
        with np.errstate(invalid="ignore"):  # a mean may be infinite
            slopes = (quantities(point + steps) - quantities(point - steps)) / 2e-6
            return np.sqrt((slopes * (found @ slopes)).sum(axis=0))


class RestrictedLikelihood(Likelihood):
    """Each group's own scale soaks up some of the scatter, so small groups make life look more
    regular than it is. This gives that back, as n − 1 does for a variance (Cox and Reid).
    """

    def terms(self, points: Floats, sets: Ints | int = 0) -> Floats:
        with np.errstate(all="ignore"):
            low, high = self._quantiles(points, np.array([1 / 3, 3])).T
            allowance = np.log(np.log(high / low)) * (1 - 1 / self.count)
            total = super().terms(points, sets) + allowance[:, None]
        return np.where(np.isfinite(total), total, -np.inf)


def _log_likelihoods(family: Family, seen: Observations, scales: Floats, shapes: Floats) -> Floats:
    """At scales[row, group], with shapes[row] or shapes[row, group]."""
    count = scales.shape[1]

    def at(times: Times) -> tuple[Floats, list[Floats]]:
        own = shapes[:, None] if shapes.ndim == 2 else shapes[:, times.groups]
        return scales[:, times.groups], list(own.transpose(2, 0, 1))

    def log_surviving(times: Times) -> Floats:
        scale, shape = at(times)
        p, q = family.tails(times.values / scale, shape)
        return times.totals(np.where(p < 0.5, np.log1p(-p), np.log(q)), count)

    total = np.zeros(scales.shape)
    with np.errstate(all="ignore"):
        if seen.failures.weights.size:
            scale, shape = at(seen.failures)
            density = family.log_density(seen.failures.values / scale, shape) - np.log(scale)
            total += seen.failures.totals(density, count)
        if seen.intervals.weights.size:
            scale, shape = at(seen.intervals)
            start, end = (family.tails(x / scale, shape) for x in seen.intervals.values)
            between = np.where(
                start.failed < 0.5, end.failed - start.failed, start.surviving - end.surviving
            )
            total += seen.intervals.totals(np.log(between), count)
        if seen.survivors.weights.size:
            total += log_surviving(seen.survivors)
        if seen.entries.weights.size:
            total -= log_surviving(seen.entries)
    return np.where(np.isfinite(total), total, -np.inf)


def highest(peaks: list[Peak], owners: Ints) -> list[Peak]:
    """For each owner, in their order; of equal peaks, the first."""
    best: dict[int, Peak] = {}
    for owner, peak in zip(owners.tolist(), peaks, strict=True):
        if owner not in best or peak.value > best[owner].value:
            best[owner] = peak
    return [best[owner] for owner in sorted(best)]


def _anchor(group: Group) -> tuple[float, float]:
    steps = group.steps
    middle = np.searchsorted(steps.after, steps.after[-1] / 2)
    share = min(steps.plotted[middle], (steps.before[middle] + 3 * steps.after[middle]) / 4)
    return steps.ends[middle], share / (1 - share)


def _extremes(group: Group) -> tuple[float, float]:
    times, (starts, ends) = group.seen.failures.values, group.seen.intervals.values
    return np.append(times, ends).min(), np.append(times, starts).max()
