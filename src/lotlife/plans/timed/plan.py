"""What the plans in total time share: a boundary in time and failures, evaluated exactly."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, ClassVar, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.errors import option
from lotlife.plans.outcome import Judgement
from lotlife.plans.timed.clock import TOTAL_TIME, Clock, OnTest

Times = Sequence[float | None]


class Chances(NamedTuple):
    accept: Floats
    reject: Floats
    time: Floats  # expected


@dataclass(frozen=True)
class TimeOutcome:
    """The total time at each failure lies between `earliest` and `latest`; equal if it is known."""

    total_time: float
    earliest: tuple[float, ...]
    latest: tuple[float, ...]
    ended_by_failure: bool = False
    on_test: OnTest = field(default_factory=OnTest)

    @property
    def failures(self) -> int:
        return len(self.earliest)


class TimePlan(ABC):
    scheme: ClassVar[str]
    label: ClassVar[str]

    @abstractmethod
    def boundary(self) -> tuple[Times, Times]:
        """By count of failures: the total times to accept, and to reject."""

    @abstractmethod
    def chances(self, mtbf: Floats) -> Chances: ...

    @abstractmethod
    def rule(self, clock: Clock = TOTAL_TIME) -> str: ...

    @abstractmethod
    def judge(self, outcome: TimeOutcome, clock: Clock = TOTAL_TIME) -> Judgement: ...

    @abstractmethod
    def in_brief(self, clock: Clock = TOTAL_TIME) -> str: ...

    @abstractmethod
    def values(self) -> dict[str, Any]:
        """Its numbers by name."""

    @property
    def longest_time(self) -> float:
        return max(time for time in self.boundary()[0] if time is not None)

    def accept_probability(self, mtbf: ArrayLike) -> Any:
        """The chance that a product of this true MTBF is accepted."""
        return arguments.returned(self.chances(arguments.positive(option("mtbf"), mtbf)).accept)

    def expected_time(self, mtbf: ArrayLike) -> Any:
        """The total time on test until the verdict, on average."""
        return arguments.returned(self.chances(arguments.positive(option("mtbf"), mtbf)).time)

    def mtbf_at_rejection(self, reject: ArrayLike) -> Floats:
        """The least MTBF that is rejected with at most this chance."""
        wanted = np.asarray(reject)[..., None]
        low = np.full(wanted.shape, math.log(self.longest_time) - 30)
        high = low + 90
        for _ in range(10):
            grid = low + (high - low) * np.linspace(0, 1, 49)
            last = (
                (self.chances(np.exp(grid)).reject > wanted).sum(axis=-1, keepdims=True) - 1
            ).clip(0, 47)
            low, high = (np.take_along_axis(grid, last + k, -1) for k in (0, 1))
        return np.exp(high)[..., 0]


def boundary_chances(accept_times: Times, reject_times: Times, mtbf: Floats) -> Chances:
    """Between two of the boundary's times nothing changes, so the count moves by Poisson steps
    until it meets one that ends the test.
    """
    accepts = np.array([math.inf if time is None else time for time in accept_times])
    rejects = np.array([*(0.0 if time is None else time for time in reject_times[:-1]), math.inf])
    edges = np.unique([0.0, *accepts, *rejects])
    going = np.zeros((accepts.size, mtbf.size))
    going[0] = 1
    means, (accept, reject, time) = mtbf.ravel(), np.zeros((3, mtbf.size))
    for start, end in pairwise(edges):
        is_fatal = rejects >= end
        is_fatal[0] = False
        is_passed = (accepts <= start) & ~is_fatal
        accept += going[accepts <= start].sum(axis=0)
        going[accepts <= start] = 0
        live = np.flatnonzero(going.any(axis=1))
        if not live.size:
            break
        stops = np.flatnonzero(is_fatal | is_passed)
        ends = stops[np.searchsorted(stops, live, side="right")]
        steps = np.arange((ends - live).max() + 1)[:, None]
        expected = np.minimum((end - start) / means, 1e300)
        exactly = np.exp(
            scipy.special.xlogy(steps, expected) - expected - scipy.special.gammaln(steps + 1)
        )
        at_least = scipy.special.gammainc(steps[1:], expected)
        waited = np.cumsum(at_least, axis=0) * means
        following = np.zeros_like(going)
        for count, stop in zip(live.tolist(), ends.tolist(), strict=True):
            following[count:stop] += going[count] * exactly[: stop - count]
            time += going[count] * waited[stop - count - 1]
            stopped = reject if is_fatal[stop] else accept
            stopped += going[count] * at_least[stop - count - 1]
        going = following
    return Chances(
        *(np.reshape(each, mtbf.shape) for each in (accept.clip(0, 1), reject.clip(0, 1), time))
    )
