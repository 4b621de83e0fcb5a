"""How far old data support a plan.

A new lot is taken to be the old product, scaled so that its life is just the specified one. So the
plan depends on the old data between two ages: their own life, and the test time scaled alike.
"""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.fitting.own_curve import OwnCurve
from lotlife.fitting.plausible import Plausible
from lotlife.fitting.sample import FEW_FAILURES, Sample
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.life import Life

# These are calibrated by `python -m benchmarks calibration`.
_MISFIT = 0.8  # beyond which no model fits as a whole
_BY_CHANCE, _IN_DOUBT = 0.5, 1.5  # standard errors
_FAR = 2.5  # times the end of the observations


@dataclass(frozen=True)
class Support:
    curve: OwnCurve
    life: float  # the old product's
    age: float  # at which the test would have ended for it
    share: float | None  # failed by that life, if it is a percentile
    p: float  # the share failing on test, as the plan has it
    own_p: float  # and by the data's own curve
    misfit: float  # of the best model

    @classmethod
    def of(
        cls, curve: OwnCurve, best: Distribution, life: Life, time_ratio: float, p: float
    ) -> "Support":
        """`best` is at the old product's scale."""
        share = life.failing
        own = curve.mean() if life.name == "mean" else curve.quantile(share) if share else None
        own = own or float(life.at_scale_one(best.family, np.array([best.values]))[0]) * best.scale
        own_p = float(curve.cdf(own * time_ratio))
        own_p = max(own_p, share) if share and time_ratio >= 1 else own_p
        return cls(curve, own, own * time_ratio, share, p, own_p, curve.misfit(best))

    @property
    def _standard_error(self) -> float:
        """Of `own_p`. For a percentile life, the share failed by that life is known."""
        p, share = self.p, self.share
        if not share:
            variance = p * (1 - p)
        elif p <= share:
            variance = p * (1 - p / share)
        else:
            variance = (p - share) * (1 - p) / (1 - share) + ((p - share) * (1 - p)) ** 2 / share
        return math.sqrt(variance / self.curve.units)

    @property
    def least_p(self) -> float:
        """That the data's own curve leaves open."""
        certain = self.share if self.share and self.age >= self.life else 0.0
        if self.starts_too_early:
            return certain
        return max(self.own_p - _IN_DOUBT * self._standard_error, certain)

    @property
    def disagrees(self) -> bool:
        """If no model fits as a whole, the curve must confirm the plan; else only not deny it."""
        if self.misfit > _MISFIT:
            return self.least_p < self.p
        is_seen = self.age <= self.curve.end
        return is_seen and self.own_p < self.p - _BY_CHANCE * self._standard_error

    @property
    def starts_too_early(self) -> bool:
        return min(self.life, self.age) < self.curve.first_failure

    @property
    def last_age(self) -> float:
        """That matters most. A mean depends on all ages, and a test longer than it on few."""
        return max(self.life, self.age) if self.share else self.life

    @property
    def runs_past_the_end(self) -> bool:
        is_cut_short = self.curve.share_failed < 0.95
        return is_cut_short and (not self.share or self.last_age > self.curve.end)

    @property
    def doubt(self) -> Literal["too early", "disagrees", "far past the end"] | None:
        """What the plan must warn of."""
        if self.starts_too_early:
            return "too early"
        if self.disagrees:
            return "disagrees"
        is_far = self.runs_past_the_end and self.last_age > _FAR * self.curve.end
        return "far past the end" if is_far else None


def support_of(designed: UnitDemonstration, sample: Sample, models: Plausible) -> Support | None:
    """None if the plan needs no model, or the data have no curve to hold it against."""
    requirement, best = designed.terms.requirement, models.best_fit
    if not best or not requirement.value or not sample.record.has_lives:
        return None
    ratio = designed.test.time_in_use / requirement.age
    if requirement.life.failing and 1 <= ratio < 1.001:
        return None
    if not (curve := _pooled_curve(sample, best.scales)):
        return None
    support = Support.of(curve, best.law, requirement.life, ratio, designed.bad_lot.p)
    return support if 0 < support.age < math.inf else None


def _pooled_curve(sample: Sample, scales: Floats) -> OwnCurve | None:
    """Groups are brought to the first one's scale. Small ones would then hide the scatter."""
    record, groups = sample.record, sample.fitted_groups
    if len(sample.groups) == 1 or not record.group:
        return OwnCurve.of(groups[0])
    if record.failures < FEW_FAILURES * len(groups):
        return None
    by_label = {each.label: scales[0] / x for each, x in zip(groups, scales, strict=True)}
    factors = np.array([by_label.get(x, 0) for x in record.group.labels])[record.group.codes]
    rows = np.flatnonzero(factors)
    pooled = replace(record.thinned(rows).scaled(factors[rows]), group=None)
    return OwnCurve.of(Sample.of(pooled).groups[0])
