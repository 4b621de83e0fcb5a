"""What a scheme's designer is asked, for many cells at once, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.kernels.status import N_TOO_LARGE, NO_PLAN, OK
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.numbers import Numbers

Codes = NDArray[np.uint8]


@dataclass(frozen=True)
class Problem:
    """All of its parts broadcast. Without `good`, only the consumer's risk has to be met."""

    given: Mapping[str, Floats | float]
    bad: FailureProbability
    confidence: Floats | float
    poisson: bool = False
    good: FailureProbability | None = None
    producer_risk: Floats | float = 1.0

    @property
    def shape(self) -> tuple[int, ...]:
        parts = self.bad.p, (self.good or self.bad).p, self.confidence, self.producer_risk
        return np.broadcast_shapes(*map(np.shape, (*parts, *self.given.values())))

    def flat(self, values: Floats | float) -> Floats:
        """One value for each cell, in a row."""
        return np.broadcast_to(values, self.shape).astype(float).ravel()


class Designs(NamedTuple):
    """A cell without a plan holds a harmless one, so that whole arrays can be evaluated."""

    numbers: Numbers
    status: Codes


def status_before_search(bad: FailureProbability, good: FailureProbability | None) -> Codes:
    """OK for the cells that are worth searching; for the rest, why they have no plan."""
    status = bad.status.copy()
    if good:
        status = np.maximum(status, good.status)
        better = (good.p < bad.p) | (good.q > bad.q)
        status[(status == OK) & ~better] = NO_PLAN
    status[(bad.status == OK) & (bad.p == 0)] = N_TOO_LARGE
    return status
