"""Sampling plans as small frozen values, for evaluating a plan that you already have."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.errors import InputError
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans import chances
from lotlife.plans.counts import Counts, FastCounts

MAX_LOT = 10**9
MAX_HISTORY = 1000


class _Plan:
    def accept_probability(self, p: ArrayLike, model: str = "binomial") -> Any:
        """The chance that a lot is accepted when each unit fails with chance p."""
        return self._at(p, model, lambda counts: np.minimum(self._verdicts(counts)[0], 1))

    def average_sample_number(self, p: ArrayLike, model: str = "binomial") -> Any:
        """The number of units put on test for a lot, on average."""
        return self._at(p, model, self._average)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        raise NotImplementedError

    def _average(self, counts: Counts) -> Any:
        return vars(self)["n"]

    def _at(self, p: ArrayLike, model: str, measure: Callable[[Counts], Any]) -> Any:
        chance = FailureProbability.typed(arguments.probability("p", p, ends=True))
        with np.errstate(all="ignore"):
            found = measure(FastCounts(chance, arguments.is_poisson(model)))
        if not np.isfinite(found).all():
            raise InputError(f"{self} practically never reaches a verdict at that p")
        return arguments.returned(found + np.zeros(chance.p.shape))

    def _whole(self, name: str, low: int, high: int) -> None:
        value = arguments.single(name, getattr(self, name))
        object.__setattr__(self, name, int(arguments.whole(name, value, low, high)))


@dataclass(frozen=True)
class SinglePlan(_Plan):
    """Test n units and accept on at most c failures.

    With a `lot_size` the count is hypergeometric: the lot holds p times that many failing units,
    to the nearest whole unit, a half rounding up.
    """

    n: int
    c: int
    lot_size: int | None = None

    def __post_init__(self) -> None:
        self._whole("n", 1, MAX_N)
        self._whole("c", 0, MAX_C)
        if self.lot_size is not None:
            self._whole("lot_size", self.n, MAX_LOT)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        if self.lot_size is None:
            return chances.single(counts, self.n, self.c)
        return chances.finite_lot(counts, self.n, self.c, self.lot_size)


@dataclass(frozen=True)
class GroupPlan(_Plan):
    """Fill `groups` testers with `size` units each. Accept on at most c failures in each, or,
    with `total`, on at most c in all.
    """

    groups: int
    size: int
    c: int
    total: bool = False

    def __post_init__(self) -> None:
        self._whole("size", 1, MAX_N)
        self._whole("groups", 1, MAX_N // self.size)
        self._whole("c", 0, MAX_C)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        rule = chances.group_total if self.total else chances.group
        return rule(counts, self.groups, self.size, self.c)

    def _average(self, counts: Counts) -> Any:
        return self.groups * self.size


@dataclass(frozen=True)
class DoublePlan(_Plan):
    """Test n1 units: accept on at most c1 failures, reject on r1 (by default c2 + 1) or more.
    Otherwise test n2 more, and accept on at most c2 in all.
    """

    n1: int
    n2: int
    c1: int
    c2: int
    r1: int | None = None

    def __post_init__(self) -> None:
        self._whole("n1", 1, MAX_N)
        self._whole("n2", 1, MAX_N)
        self._whole("c1", 0, MAX_C)
        self._whole("c2", self.c1, MAX_C)
        if self.r1 is None:
            object.__setattr__(self, "r1", self.c2 + 1)
        self._whole("r1", self.c1 + 1, self.c2 + 1)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        return chances.double(counts, self.n1, self.n2, self.c1, self.c2, self.r1)

    def _average(self, counts: Counts) -> Any:
        return chances.double_average(counts, self.n1, self.n2, self.c1, self.c2, self.r1)


@dataclass(frozen=True)
class RepetitivePlan(_Plan):
    """Test n units: accept on at most c1 failures, reject on more than c2, else start afresh."""

    n: int
    c1: int
    c2: int

    def __post_init__(self) -> None:
        self._whole("c1", 0, MAX_C)
        self._whole("c2", self.c1, MAX_C)
        self._whole("n", self.c2 + 1, MAX_N)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        return chances.repetitive(counts, self.n, self.c1, self.c2)

    def _average(self, counts: Counts) -> Any:
        return chances.repetitive_average(counts, self.n, self.c1, self.c2)


@dataclass(frozen=True)
class ChainPlan(_Plan):
    """ChSP-1. Test n units: accept on no failure, or on one if the last i lots had none."""

    n: int
    i: int

    def __post_init__(self) -> None:
        self._whole("n", 1, MAX_N)
        self._whole("i", 1, MAX_HISTORY)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        return chances.chain(counts, self.n, self.i)


@dataclass(frozen=True)
class DependentStatePlan(_Plan):
    """MDS. Test n units: accept on at most c1 failures, or on at most c2 if each of the last i
    lots had at most c1.
    """

    n: int
    c1: int
    c2: int
    i: int

    def __post_init__(self) -> None:
        self._whole("n", 1, MAX_N)
        self._whole("c1", 0, MAX_C)
        self._whole("c2", self.c1, MAX_C)
        self._whole("i", 1, MAX_HISTORY)

    def _verdicts(self, counts: Counts) -> chances.Verdicts:
        return chances.dependent_state(counts, self.n, self.c1, self.c2, self.i)
