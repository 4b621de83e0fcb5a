"""Whether plans meet a risk: in doubles where that is sure, and otherwise exactly."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, complement, precision
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts, bits_for, reaches, stays_within
from lotlife.plans.numbers import Numbers
from lotlife.plans.plan import Plan

# A bound on the relative error of a scheme's chances, beyond what an error in p accounts for.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Risk:
    """One risk for each of a row of cells. The chance of rejection must reach `limit` on the
    consumer's side, where that is the confidence, and stay within it on the producer's.
    """

    scheme: type[Plan]
    failure: FailureProbability
    limit: Floats
    is_consumers: bool
    poisson: bool

    def __getitem__(self, cells: Any) -> "Risk":
        return replace(self, failure=self.failure[cells], limit=self.limit[cells])

    def margin(self, plans: Numbers, shift: float = 0) -> Floats:
        """By what share the plans meet the risk, with p moved `shift` error bounds their way."""
        failure, sign = self.failure, 1 if self.is_consumers else -1
        if shift:
            move = sign * shift * failure.p * failure.error
            p, q = (failure.p + move).clip(0, 1), (failure.q - move).clip(0, 1)
            failure = replace(failure, p=p, q=q)
        accept, reject = self.scheme.batch(plans).chances(failure, self.poisson)
        return sign * np.where(
            self.limit < 0.5, reject / self.limit - 1, 1 - accept / complement(self.limit)
        )

    def surely_met(self, plans: Numbers) -> NDArray[np.bool_]:
        return self.margin(plans, -1) > _ROUNDING

    def surely_missed(self, plans: Numbers) -> NDArray[np.bool_]:
        return self.margin(plans, 1) < -_ROUNDING

    def met(self, plans: Numbers) -> NDArray[np.bool_]:
        found = self.surely_met(plans)
        for cell in np.flatnonzero(~found & ~self.surely_missed(plans)).tolist():
            found[cell] = self.exactly_met(cell, {name: x[cell] for name, x in plans.items()})
        return found

    def exactly_met(self, cell: int, numbers: Mapping[str, Any]) -> bool:
        plan = self.scheme.batch({name: int(value) for name, value in numbers.items()})
        with precision(bits_for(self.limit[cell])):
            reject = plan.verdicts(ExactCounts(self.failure, cell, self.poisson)).reject
            return (reaches if self.is_consumers else stays_within)(reject, self.limit[cell])
