"""Summing over the ways through a plan of many stages, in doubles or exactly."""

from collections.abc import Sequence
from copy import copy
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.errors import InputError, option
from lotlife.kernels.stages import NEGLIGIBLE, follow_stages, follow_stages_loop
from lotlife.plans.counts import Counts, FastCounts
from lotlife.plans.judging import Stage
from lotlife.progress import stepping

# Chances of a count within a stage that are held at once, and so the most that one lot may need.
MOST_TABULATED = 2_000_000
_MOST_AT_ONCE = 10**10  # terms, so that progress can be shown
_MOST_INTERPRETED = 2000  # terms, which take less time than loading the compiler


class Paths(NamedTuple):
    accept: Any
    reject: Any
    units: Any  # these two are averages
    stages: Any


class Stages:
    def __init__(self, stages: Sequence[Stage]) -> None:
        self._numbers = np.array(stages, np.int64)
        _, accept, reject = self._numbers.T
        # The most failures within one stage that can leave the verdict open.
        widths = reject - np.maximum.accumulate(np.append(-1, accept[:-1]))
        self._widest = max(int(widths.max()), 1)
        self._sizes, self._kinds = np.unique(self._numbers[:, 0], return_inverse=True)

    def paths(self, counts: Counts) -> Paths:
        most = np.full(self._sizes.size, self._widest)
        most = most if counts.poisson else np.minimum(most, self._sizes)
        ends = np.append(0, np.cumsum(most + 2))
        if ends[-1] > MOST_TABULATED:
            raise InputError(
                f"{option('sizes')} has {self._sizes.size:,} different sizes, and up to "
                f"{self._widest:,} failures lie between the limits; their product may be at most "
                f"{MOST_TABULATED:,}"
            )
        stages = np.column_stack([self._numbers, ends[self._kinds], ends[self._kinds + 1]])

        def table(counts: Counts) -> NDArray[Any]:
            parts = []
            for size, top in zip(self._sizes.tolist(), most.tolist(), strict=True):
                rows = np.array(counts.table(size, top))
                none = rows[2, :1] * 0
                parts += [np.array([none, none + 1, none]), rows]
            return np.concatenate(parts, axis=1)

        def interpreted(table: NDArray[Any], negligible: float = NEGLIGIBLE) -> tuple[Any, ...]:
            scratch = np.empty((2, stages[:, 2].max()), table.dtype)
            return follow_stages(stages, table, scratch, negligible)

        if not isinstance(counts, FastCounts):
            return Paths(*interpreted(table(counts), 0))
        p, q = np.ravel(counts.p), np.ravel(counts.q)
        terms = len(stages) * self._widest * int(most.max())  # for one lot, at most
        step = min(MOST_TABULATED // ends[-1], 1 + _MOST_AT_ONCE // terms)
        found, some = np.empty((p.size, 4)), copy(counts)
        for first in stepping(range(0, p.size, step), "summing over the stages"):
            part = slice(first, first + step)
            some.p, some.q = p[part], q[part]
            tables = np.ascontiguousarray(table(some).transpose(2, 0, 1))
            if p.size * terms <= _MOST_INTERPRETED:
                found[part] = [*map(interpreted, tables)]
            else:
                follow_stages_loop(stages, tables, found[part])
        return Paths(*found.T.reshape(4, *np.shape(counts.p)))
