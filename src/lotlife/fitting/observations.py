"""A record's times, sorted by what they say of a life and by group, ready for a likelihood."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotlife.decimals import Floats, Ints


@dataclass(frozen=True)
class Times:
    """Distinct times, in order within each group, with the number of units at each."""

    values: Floats  # for intervals, two rows: their starts and their ends
    weights: Floats
    groups: Ints

    @classmethod
    def gathered(cls, values: Floats, weights: Floats, groups: Ints) -> "Times":
        keys = np.vstack([np.atleast_2d(values)[::-1], groups])
        order = np.lexsort(keys)
        starts = np.flatnonzero(np.diff(keys[:, order], prepend=-1).any(axis=0))
        sums = np.add.reduceat(weights[order], starts) if starts.size else weights
        return cls(values[..., order[starts]], sums, groups[order[starts]])

    @cached_property
    def _firsts(self) -> Ints:
        """Where each group's times begin."""
        return np.flatnonzero(np.diff(self.groups, prepend=-1))

    def totals(self, terms: Floats, count: int) -> Floats:
        """Of terms[point, time], weighted, for each point and each of `count` groups."""
        if count == 1:
            return (terms * self.weights).sum(axis=1, keepdims=True)
        found, firsts = np.zeros((len(terms), count)), self._firsts
        found[:, self.groups[firsts]] = np.add.reduceat(terms * self.weights, firsts, axis=1)
        return found

    def of_groups(self, chosen: Ints) -> "Times":
        """Numbered by their places in `chosen`, which may name a group many times."""
        if not self.weights.size:
            return self
        first, stop = (np.searchsorted(self.groups, chosen, side) for side in ("left", "right"))
        groups = np.arange(chosen.size).repeat(stop - first)
        rows = np.arange(groups.size) + (stop - np.cumsum(stop - first))[groups]
        return Times(self.values[..., rows], self.weights[rows], groups)

    def condensed(self, bins: int) -> "Times":
        """Fewer points with nearly the same likelihood, for the search."""
        if self.weights.size <= 2 * bins:
            return self
        if self.values.ndim == 2:
            return self._merged_intervals(bins)
        groups = np.unique(self.groups)
        parts = [self.of_groups(group)._two_points_a_bin(bins) for group in groups[:, None]]
        return Times(
            np.concatenate([part.values for part in parts]),
            np.concatenate([part.weights for part in parts]),
            np.repeat(groups, [part.weights.size for part in parts]),
        )

    def _two_points_a_bin(self, bins: int) -> "Times":
        """They keep the bin's first three moments of ln t: a fourth-order error."""
        if self.weights.size <= 2 * bins:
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
        weights = np.append(weight * (1 - upper), weight * upper)
        return Times(np.exp(points), weights, np.zeros(points.size, np.int64))

    def _merged_intervals(self, bins: int) -> "Times":
        """Those with nearly the same end and width become their mean."""
        if self.weights.size <= 20 * bins:
            return self
        end, share = np.log(self.values[1]), self.values[0] / self.values[1]
        spread = np.diff(np.quantile(end, [0.1, 0.9]))[0] + 1e-9
        cells = np.vstack(
            [np.round(end / spread * bins / 2), np.ceil(share * bins / 4), self.groups]
        )
        _, first, cell = np.unique(cells, axis=1, return_index=True, return_inverse=True)
        weight = np.bincount(cell.ravel(), self.weights).astype(float)
        end, share = (np.bincount(cell.ravel(), self.weights * x) / weight for x in (end, share))
        return Times.gathered(np.exp(end) * [share, share * 0 + 1], weight, self.groups[first])


@dataclass(frozen=True)
class Observations:
    failures: Times
    intervals: Times
    survivors: Times
    entries: Times  # ages that units had to reach to be in the record at all

    def condensed(self, bins: int) -> "Observations":
        return Observations(*(times.condensed(bins) for times in vars(self).values()))

    def of_groups(self, chosen: Ints) -> "Observations":
        return Observations(*(times.of_groups(chosen) for times in vars(self).values()))

    @property
    def size(self) -> int:
        return sum(times.weights.size for times in vars(self).values())

    @property
    def telling_times(self) -> int:
        """How many times say something of the distribution: at most that many parameters fit."""
        ends = np.append(self.failures.values, self.intervals.values)
        groups = np.concatenate(
            [self.failures.groups, self.intervals.groups, self.intervals.groups]
        )
        return (
            np.unique(np.vstack([ends, groups])[:, ends > 0], axis=1).shape[1]
            if ends.size < 1000
            else np.unique(ends).size
        )
