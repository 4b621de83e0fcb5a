"""What a test in total time is to show, and what that comes to on its clock."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from lotlife.decimals import complement
from lotlife.design.acceleration import Acceleration
from lotlife.design.model import LifetimeModel
from lotlife.design.requirement import (
    FailureRate,
    HazardRequirement,
    LifeRequirement,
    Measure,
    Mtbf,
    ReliabilityRequirement,
    Requirement,
    in_fit,
)
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.life import Life
from lotlife.plans.timed.clock import Clock, WeibullClock
from lotlife.time_units import HOURS, TimeUnit


@dataclass(frozen=True)
class RateTerms:
    """For a constant failure rate. Qualities are those in use; a plan's times are the chamber's."""

    requirement: Measure
    confidence: float
    producer_risk: float = 0.05
    good: Measure | None = None
    acceleration: Acceleration | None = None

    @property
    def factor(self) -> float:
        return self.acceleration.factor if self.acceleration else 1.0

    @property
    def unit(self) -> TimeUnit | None:
        return self.requirement.unit

    @property
    def beta(self) -> float:
        return 1.0

    @property
    def good_keyword(self) -> str:
        return "good_mtbf"

    def clock(self, units: int | None) -> Clock:
        return Clock(self.unit)

    def mean_at(self, quality: Any) -> Any:
        """The mean time between failures on the plan's clock, for numbers or arrays."""
        return quality / self.factor

    def quality_at(self, mean: Any) -> Any:
        return mean * self.factor

    @property
    def required_mean(self) -> float | None:
        return self.requirement.value and float(self.mean_at(self.requirement.value))

    @property
    def good_mean(self) -> float | None:
        return float(self.mean_at(self.good.value)) if self.good else None

    def for_curves(self) -> "RateTerms":
        """With a measure that can be an axis."""
        return replace(self, requirement=Mtbf(self.requirement.value, unit=self.unit))

    def keywords(self) -> dict[str, object]:
        """Those of its model, as a saved plan holds them."""
        return {"distribution": None}

    @property
    def assumptions(self) -> list[str]:
        lines = ["The failure rate is constant, so an hour on any unit counts as much as another."]
        if isinstance(self.requirement, FailureRate):
            if self.unit in (None, HOURS):
                lines.append("Times are in hours, and a FIT is one failure in 1e9 of them.")
            elif in_fit(1, self.unit):
                lines.append("A FIT is one failure in 1e9 hours.")
        return lines


@dataclass(frozen=True, kw_only=True)
class WeibullTerms(RateTerms):
    """On the clock Σ t^β, the mean time between failures is scale^β."""

    requirement: Requirement
    law: Distribution  # a Weibull, or the exponential

    @property
    def beta(self) -> float:
        return self.law.values[0] if self.law.values else 1.0

    @property
    def good_keyword(self) -> str:
        return self.requirement.good_keyword

    def clock(self, units: int | None) -> WeibullClock:
        return WeibullClock(self.unit, self.beta, units)

    def _life_at_scale_one(self) -> float:
        shapes = np.array([self.law.values])
        return float(self.requirement.life.at_scale_one(self.law.family, shapes)[0])

    @np.errstate(all="ignore")
    def mean_at(self, quality: Any) -> Any:
        required, quality = self.requirement, np.asarray(quality, float)
        if isinstance(required, LifeRequirement):
            return (quality / self._life_at_scale_one() / self.factor) ** self.beta
        at_age = np.float64(required.age / self.factor) ** self.beta
        if isinstance(required, HazardRequirement):
            return at_age * self.beta / (quality * required.age)
        return at_age / -np.log1p(-complement(quality))

    @np.errstate(all="ignore")
    def quality_at(self, mean: Any) -> Any:
        required, mean = self.requirement, np.asarray(mean, float)
        if isinstance(required, LifeRequirement):
            return mean ** (1 / self.beta) * self.factor * self._life_at_scale_one()
        hazard = np.float64(required.age / self.factor) ** self.beta / mean  # cumulative
        if isinstance(required, ReliabilityRequirement):
            return np.exp(-hazard)
        return hazard * self.beta / required.age

    def for_curves(self) -> "WeibullTerms":
        """With the life that the requirement comes to."""
        if isinstance(self.requirement, LifeRequirement):
            return self
        is_hazard = isinstance(self.requirement, HazardRequirement)
        life = Life.parse("median") if is_hazard else self.requirement.life
        found = replace(self, requirement=LifeRequirement(None, life, unit=self.unit))

        def at(mean: float | None) -> Requirement:
            value = mean and float(f"{found.quality_at(mean):.13g}")
            return replace(found.requirement, value=value)

        good = at(self.good_mean) if self.good else None
        return replace(found, requirement=at(self.required_mean), good=good)

    def keywords(self) -> dict[str, object]:
        return LifetimeModel.of(self.law).keywords() | self.requirement.keywords()

    @property
    def assumptions(self) -> list[str]:
        lines = [LifetimeModel.of(self.law).assumption]
        if isinstance(self.requirement, LifeRequirement):
            lines.append(f"Life means {self.requirement.life.meaning}.")
        return [*lines, "Units are drawn at random and fail independently."]
