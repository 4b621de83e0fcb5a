"""What units' own times show, when they did not all run for one test time.

On the clock of the cumulative hazard, summed over all units, failures come at the rate 1. So the χ²
bound of a test in total time serves for any family: for a Weibull it is the Weibayes bound.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from lotlife.decimals import Floats
from lotlife.design.demonstration import Evidence
from lotlife.design.specification import Terms
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.family import Family

_MOST_TIMES = 200


class UnitTimes(NamedTuple):
    times: Floats
    weights: Floats  # how many units ran to each; less those that entered then
    failures: int

    @classmethod
    def of(cls, times: Floats, counts: Floats, failures: int) -> "UnitTimes":
        """Very many different times are rounded down to a few."""
        levels = np.unique(times)
        levels = levels[np.unique(np.linspace(0, levels.size - 1, _MOST_TIMES).astype(int))]
        which = np.searchsorted(levels, times, side="right") - 1
        return cls(levels, np.bincount(which, counts).astype(float), failures)

    @np.errstate(all="ignore")
    def hazard(self, family: Family, shapes: Sequence[Floats], scales: Floats) -> Floats:
        """The sum over all units, at each scale and its shapes."""
        ran = self.times > 0
        x = (self.times[ran] / scales[:, None]).clip(1e-300, 1e300)
        p, q = family.tails(x, [each[:, None] for each in shapes])
        found = -np.where(p < 0.5, np.log1p(-p), np.log(q)) @ self.weights[ran]
        return np.where(np.isfinite(found), found, np.inf)

    def least_scales(self, family: Family, shapes: Floats, confidence: float) -> Floats:
        """At each row of shapes: where the hazard is χ²(confidence; 2r + 2) / 2; or NaN."""
        allowed = scipy.special.gammaincinv(self.failures + 1, confidence)

        def are_too_short(log_scales: Floats) -> Floats:
            columns = list(np.repeat(shapes, log_scales.shape[1], axis=0).T)
            found = self.hazard(family, columns, np.exp(log_scales.ravel()))
            return (found > allowed).reshape(log_scales.shape)

        # From long lives downwards, since under delayed entry the sum need not rise for ever.
        steps = np.clip(np.log(self.times.max()) + np.sinh(np.linspace(7, -7, 57)), -700, 700)
        crossing = are_too_short(np.tile(steps, (len(shapes), 1))).argmax(axis=1)
        low, high = steps[crossing, None], steps[crossing - 1, None]
        for _ in range(48):
            middle = (low + high) / 2
            is_short = are_too_short(middle)
            low, high = np.where(is_short, middle, low), np.where(is_short, high, middle)
        return np.where(crossing > 0, np.exp(low.ravel()), np.nan)

    def evidence(self, terms: Terms) -> Evidence:
        """Under the worst law that the model allows. The times must be those in use."""
        model, required = terms.specification.model, terms.requirement
        if not model or not self.times.any():
            return Evidence()
        sign = -1 if required.lower_is_better else 1

        def hazards(lives: Lifetimes) -> Floats:
            return self.hazard(lives.family, list(lives.shapes.T), required.age / lives.ages[:, 0])

        def bounds(lives: Lifetimes) -> Floats:
            scales = self.least_scales(lives.family, lives.shapes, terms.confidence)
            ratios = np.nan_to_num(scales * lives.ages[:, 0] / required.age)
            return required.measured(lives, ratios, best=False)

        reached = None
        if required.value:
            least = hazards(model.least(required.life, hazards))[0]
            reached = float(scipy.special.gammainc(self.failures + 1, least))
        bound = float(bounds(model.least(required.life, lambda each: sign * bounds(each)))[0])
        return Evidence(reached, reached, bound if 0 < bound < np.inf else None, by_times=True)
