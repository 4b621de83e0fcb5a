"""The chance p that a unit fails on test: all that a plan needs to know of a distribution."""

import copy
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from flint import arb
from numpy.typing import ArrayLike, NDArray

from lotlife.decimals import Floats, ball, complement
from lotlife.kernels.status import NO_MEAN, OK, OUT_OF_RANGE
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life, exact_life

_ROUNDING = 2e-15


@dataclass(frozen=True)
class FailureProbability:
    """Arrays of one shape. Where `status` is not OK, p is 0."""

    p: Floats
    q: Floats  # 1 − p, to its own full precision
    error: Floats  # a bound on the relative error of p
    status: NDArray[np.uint8]
    exact: Callable[[int], arb]  # p at a flat index, as a ball; call it inside `precision`

    @classmethod
    def typed(cls, p: ArrayLike) -> "FailureProbability":
        """Probabilities given as numbers, which mean their shortest decimals."""
        values = np.asarray(p, np.float64)
        error, status = np.full(values.shape, _ROUNDING), np.zeros(values.shape, np.uint8)
        return cls(values, complement(values), error, status, lambda i: ball(values.flat[i]))

    @classmethod
    def from_odds(cls, odds: Floats) -> "FailureProbability":
        p, q = odds / (1 + odds), 1 / (1 + odds)
        error, status = np.full(p.shape, _ROUNDING), np.zeros(p.shape, np.uint8)
        return cls(p, q, error, status, lambda i: 1 / (1 + 1 / arb(float(odds.flat[i]))))

    def __getitem__(self, index: Any) -> "FailureProbability":
        return self._rearranged(lambda array: np.asarray(array[index]))

    def reshaped(self, *shape: int) -> "FailureProbability":
        return self._rearranged(lambda array: array.reshape(shape))

    def flattened(self, shape: Sequence[int]) -> "FailureProbability":
        """Broadcast to `shape`, in one dimension."""
        return self._rearranged(lambda array: np.broadcast_to(array, shape).flatten())

    def _rearranged(self, move: Callable[[NDArray[Any]], NDArray[Any]]) -> "FailureProbability":
        @lru_cache(maxsize=1)
        def sources() -> NDArray[Any]:
            return move(np.arange(self.p.size).reshape(self.p.shape))

        arrays = move(self.p), move(self.q), move(self.error), move(self.status)
        return FailureProbability(*arrays, lambda i: self.exact(int(sources().flat[i])))


class Lifetimes:
    """One family at several shapes, with several meanings of life: the grid's first two axes."""

    def __init__(self, family: Family, shapes: Floats, lives: Sequence[Life]) -> None:
        self.family, self.shapes, self.lives = family, shapes, lives
        # ages[shape, life] is that life at scale 1.
        self.ages = np.stack([life.at_scale_one(family, shapes) for life in lives], axis=1)

    def only(self, rows: Sequence[int]) -> "Lifetimes":
        """At these of its shapes."""
        fewer = copy.copy(self)
        fewer.shapes, fewer.ages = self.shapes[rows], self.ages[rows]
        return fewer

    def failure_probability(self, time: ArrayLike, life: ArrayLike = 1.0) -> FailureProbability:
        """p[shape, life, ...] for a test of length `time` on lots of true life `life`.

        Only their ratio matters, but each means its own typed decimal.
        """
        times, lives = np.broadcast_arrays(np.asarray(time, float), np.asarray(life, float))
        pad = (None,) * times.ndim
        ages = self.ages[(..., *pad)]
        columns = [column[(..., None, *pad)] for column in self.shapes.T]
        with np.errstate(all="ignore"):
            x = times / lives * ages
            usable = (x > 1e-305) & (x < math.inf)
            x = np.where(usable, x, 1.0)
            p, q = self.family.tails(x, columns)
            # An error in x, or in the life behind it, reaches p through this condition number.
            p_on, q_on = self.family.tails(x * (1 + 1e-10), columns)
            small = np.minimum(p, q)
            condition = abs(np.where(p < q, p_on - p, q_on - q)) * 1e10
            spread = small * (1 - np.log(small + 1e-300)) + condition * (1 + abs(np.log(ages)))
            error = _ROUNDING + self.family.accuracy * spread / np.maximum(p, 1e-300)
        for column, meaning in enumerate(self.lives):
            if meaning.failing:  # a test as long as a quantile fails just that share
                p[:, column, times == lives] = meaning.failing
                q[:, column, times == lives] = complement(meaning.failing)
        usable &= np.isfinite(p + q)
        status = np.where(usable, OK, np.where(np.isinf(ages), NO_MEAN, OUT_OF_RANGE))
        p, q = np.where(usable, np.clip(p, 0, 1), 0), np.where(usable, np.clip(q, 0, 1), 1)

        @lru_cache(maxsize=4096)
        def exact(index: int) -> arb:
            row, column, *rest = np.unravel_index(index, p.shape)
            test = float(times[tuple(rest)]), float(lives[tuple(rest)])
            return self._exact(int(row), int(column), *test, p.flat[index], q.flat[index])

        return FailureProbability(p, q, np.where(usable, error, 0), status.astype(np.uint8), exact)

    def _exact(self, row: int, column: int, time: float, life: float, p: float, q: float) -> arb:
        meaning, shape = self.lives[column], tuple(self.shapes[row].tolist())
        if meaning.failing and time == life:
            return ball(meaning.failing)
        value, digits = (arb(float(p)) if p < q else 1 - arb(float(q))), 14
        if formula := self.family.formula:
            age, trusted = exact_life(self.family, shape, meaning, float(self.ages[row, column]))
            found = formula.exact_tails(ball(time) / ball(life) * age, shape, 200, 1e-320)[0]
            if found.rel_accuracy_bits() > 100:
                value, digits = found, trusted
        # The radius is how near counts as a tie.
        return value + arb(0, 10.0**-digits) * min(float(p), float(q))

    def lives_at(self, odds: Floats, time: ArrayLike) -> Floats:
        """The true lives at which a test of length `time` has these odds[shape, life, ...]."""
        x = self.family.quantiles_by_row(odds.reshape(len(self.shapes), -1), self.shapes)
        with np.errstate(all="ignore"):
            scaled = np.asarray(time) * self.ages[(..., *(None,) * (odds.ndim - 2))]
            return scaled / x.reshape(odds.shape)
