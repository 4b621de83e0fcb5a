"""A plan together with all that it rests on."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lotlife.design.life_test import LifeTest
from lotlife.design.model import LifetimeModel
from lotlife.design.requirement import LifeRequirement, Requirement
from lotlife.design.specification import Specification
from lotlife.plans.plan import Plan
from lotlife.plans.prior import Prior
from lotlife.wording import figures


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


@dataclass(frozen=True)
class Demonstration:
    plan: Plan
    test: LifeTest
    terms: Terms
    given: Mapping[str, int] = field(default_factory=dict)  # the numbers that its design was given
    least_average: float | None = None  # below which no plan's average units can go

    @property
    def count(self) -> str:
        """The law of the number of failures."""
        if not self.plan.has_count_law:
            return "hypergeometric"
        return "poisson" if self.terms.poisson else "binomial"

    @property
    def assumptions(self) -> list[str]:
        model, requirement = self.terms.specification.model, self.terms.requirement
        lines = [model.assumption if model else _NO_MODEL]
        if isinstance(requirement, LifeRequirement):
            lines.append(f"Life means {requirement.life.meaning}.")
        if self.plan.has_count_law:
            count = "Poisson" if self.terms.poisson else "binomial"
            lines.append(f"Units are drawn at random and fail independently ({count} count).")
        else:
            lines.append("Units are drawn at random from the lot (hypergeometric count).")
        if self.test.acceleration:
            lines.append(self.test.acceleration.assumption)
        if prior := self.terms.prior:
            mean = figures(prior.a / (prior.a + prior.b))
            lines.append(
                f"Before the test, reliability follows beta({figures(prior.a)}, "
                f"{figures(prior.b)}), whose mean is {mean}."
            )
        if self.plan.assumes:
            subject = f"A {self.plan.label}" if self.plan.meets_risks else "MIL-STD-105"
            lines.append(f"{subject} assumes {self.plan.assumes}.")
        return lines


_NO_MODEL = "No distribution: the reliability is that at the test's own length."
