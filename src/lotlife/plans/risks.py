"""What a scheme's plans really give: whether they meet a risk, exactly, and at what p."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, complement, precision
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts, FastCounts, bits_for, reaches, stays_within
from lotlife.plans.schemes import Numbers, Scheme

# A bound on the relative error of a scheme's chances, beyond what an error in p accounts for.
_MARGIN = 1e-12


def verdicts(
    scheme: Scheme, plans: Numbers, chance: FailureProbability, poisson: bool
) -> tuple[Floats, Floats]:
    with np.errstate(all="ignore"):
        accept, reject = scheme.verdicts(FastCounts(chance, poisson), *scheme.ordered(plans))
    return np.minimum(accept, 1), np.minimum(reject, 1)


def average_sample_number(
    scheme: Scheme, plans: Numbers, chance: FailureProbability, poisson: bool
) -> Floats:
    if scheme.average is None:
        return scheme.units(*scheme.ordered(plans)) + np.zeros(chance.p.shape)
    with np.errstate(all="ignore"):
        return scheme.average(FastCounts(chance, poisson), *scheme.ordered(plans))


def critical_odds(scheme: Scheme, plans: Numbers, reject: Any, poisson: bool) -> Floats:
    """The largest odds of failure at which the plans reject with at most this chance."""
    shape = np.broadcast_shapes(np.shape(reject), *map(np.shape, plans.values()))
    low, high = np.full(shape, 1e-300), np.full(shape, 1e300)
    for _ in range(62):
        middle = np.sqrt(low) * np.sqrt(high)
        kept = verdicts(scheme, plans, FailureProbability.from_odds(middle), poisson)[1] <= reject
        low, high = np.where(kept, middle, low), np.where(kept, high, middle)
    return np.where(high == 1e300, np.inf, low)


@dataclass(frozen=True)
class Risk:
    """One risk for each of a row of cells: the chance of rejection must reach `level` (the
    consumer's confidence), or else stay within it (the producer's risk).
    """

    scheme: Scheme
    chance: FailureProbability
    level: Floats
    reach: bool
    poisson: bool

    def __getitem__(self, cells: Any) -> "Risk":
        return replace(self, chance=self.chance[cells], level=self.level[cells])

    def spare(self, plans: Numbers, shift: float = 0) -> Floats:
        """By what share the plans meet the risk, with p moved `shift` error bounds their way."""
        chance, sign = self.chance, 1 if self.reach else -1
        if shift:
            move = sign * shift * chance.p * chance.error
            chance = replace(chance, p=(chance.p + move).clip(0, 1), q=(chance.q - move).clip(0, 1))
        accept, reject = verdicts(self.scheme, plans, chance, self.poisson)
        return sign * np.where(
            self.level < 0.5, reject / self.level - 1, 1 - accept / complement(self.level)
        )

    def surely_met(self, plans: Numbers) -> NDArray[np.bool_]:
        return self.spare(plans, -1) > _MARGIN

    def surely_missed(self, plans: Numbers) -> NDArray[np.bool_]:
        return self.spare(plans, 1) < -_MARGIN

    def met(self, plans: Numbers) -> NDArray[np.bool_]:
        found = self.surely_met(plans)
        for cell in np.flatnonzero(~found & ~self.surely_missed(plans)).tolist():
            found[cell] = self.exactly_met(cell, {name: x[cell] for name, x in plans.items()})
        return found

    def exactly_met(self, cell: int, plan: Numbers) -> bool:
        with precision(bits_for(self.level[cell])):
            counts = ExactCounts(self.chance, cell, self.poisson)
            reject = self.scheme.verdicts(counts, *map(int, self.scheme.ordered(plan)))[1]
            return (reaches if self.reach else stays_within)(reject, self.level[cell])
