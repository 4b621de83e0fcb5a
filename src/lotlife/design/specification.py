"""What a test of units is to show. A requirement under a model turns time into p, and back."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.life_test import LifeTest
from lotlife.design.model import LifetimeModel
from lotlife.design.requirement import ReliabilityRequirement, Requirement
from lotlife.errors import InputError
from lotlife.kernels.status import REASONS, STATUSES
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.plans.prior import Prior


class Case(NamedTuple):
    """A lot just at a requirement: its chance of failing on test, and under which law."""

    failure: FailureProbability
    law: Distribution | None

    @property
    def p(self) -> float:
        return float(self.failure.p[0])


@dataclass(frozen=True)
class Specification:
    model: LifetimeModel | None  # None: the requirement is a reliability at the test's length
    requirement: Requirement

    def requiring(self, requirement: Requirement) -> "Specification":
        return replace(self, requirement=requirement)

    @property
    def is_uncertain(self) -> bool:
        return self.model is not None and self.model.is_uncertain

    def case(self, test: LifeTest, greatest: bool = False) -> Case:
        """The least p that the model allows, which is the hardest to reject; or the greatest."""
        if self.model is None:
            assert isinstance(self.requirement, ReliabilityRequirement)
            return Case(FailureProbability.typed([self.requirement.failing]), None)
        return _extreme_case(self.model, self.requirement, test.time_in_use, greatest)

    def life_ratio(self, odds: float, test: LifeTest, best: bool) -> float | None:
        """Of lots that fail on test with these odds, the best (or worst) life over the required."""
        if self.model is None:
            return None
        sign = -1 if best else 1

        def ratios(lifetimes: Lifetimes) -> Floats:
            return self._ratios(lifetimes, odds, test)

        return float(ratios(self.model.least(self.requirement.life, lambda x: sign * ratios(x)))[0])

    def quality(self, odds: float, test: LifeTest, best: bool) -> float:
        """The same, as a value of the requirement's measure."""
        if self.model is None:
            return 1 / (1 + odds)
        requirement = self.requirement
        sign = -1 if best != requirement.lower_is_better else 1

        def values(lifetimes: Lifetimes) -> Floats:
            return requirement.measured(lifetimes, self._ratios(lifetimes, odds, test), best)

        return float(values(self.model.least(requirement.life, lambda x: sign * values(x)))[0])

    def shortest_test(self, odds: float) -> float:
        """The time by which a lot at the requirement has these odds of failing, at every shape."""
        ratio = self.life_ratio(odds, LifeTest(1.0), best=False)
        return 1 / ratio if ratio else np.inf

    def _ratios(self, lifetimes: Lifetimes, odds: float, test: LifeTest) -> Floats:
        each = np.full((len(lifetimes.shapes), 1), odds)
        return lifetimes.lives_at(each, test.time_in_use / self.requirement.age).ravel()


@dataclass(frozen=True)
class Terms:
    """What is to be shown, and at what risks."""

    specification: Specification
    confidence: float
    producer_risk: float = 0.05
    good: Requirement | None = None  # a quality that should pass
    poisson: bool = False
    prior: Prior | None = None  # `confidence` is then a credibility
    # If no plan can keep the producer's risk under every model: the one that it is kept under.
    good_model: LifetimeModel | None = None

    @property
    def requirement(self) -> Requirement:
        return self.specification.requirement

    @property
    def good_lot(self) -> Specification | None:
        return self.specification.requiring(self.good) if self.good else None

    def under(self, model: LifetimeModel) -> "Terms":
        return replace(self, specification=replace(self.specification, model=model))


@lru_cache(maxsize=64)
def _extreme_case(
    model: LifetimeModel, requirement: Requirement, time: float, greatest: bool
) -> Case:
    def failure_of(lifetimes: Lifetimes) -> FailureProbability:
        failure = lifetimes.failure_probability(time, requirement.age)
        if failure.status.any():
            reason = REASONS[STATUSES[failure.status.max()]]
            raise InputError(f"for a test of {time:g}: {reason}", "test_time")
        return failure

    def log_odds(lifetimes: Lifetimes) -> Floats:
        failure = failure_of(lifetimes)
        with np.errstate(divide="ignore"):
            return (np.log(failure.p) - np.log(failure.q)).ravel() * (-1 if greatest else 1)

    worst = model.least(requirement.life, log_odds)
    scale = requirement.age / worst.ages.item()
    law = Distribution(worst.family, tuple(worst.shapes[0].tolist()), scale)
    return Case(failure_of(worst).reshaped(1), law)
