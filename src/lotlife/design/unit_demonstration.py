"""What a plan that counts units gives under its terms, and what it really gives."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Self

import numpy as np

from lotlife.decimals import Floats, complement, precision
from lotlife.design.acceleration import Acceleration
from lotlife.design.curves import at_one_law, curve
from lotlife.design.demonstration import Chance, Evidence, Sensitivity
from lotlife.design.designing import critical_odds, design, good_failure
from lotlife.design.life_test import LifeTest
from lotlife.design.requirement import LifeRequirement
from lotlife.design.specification import Case, Terms
from lotlife.errors import InputError
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts, bits_for, failing_units
from lotlife.plans.plan import Plan
from lotlife.plans.schemes.single import SinglePlan
from lotlife.wording import figures

Unknown = Literal["n", "test_time", "reliability", "confidence"]

_NO_MODEL = "No distribution: the reliability is that at the test's own length."


@dataclass(frozen=True)
class UnitDemonstration:
    plan: Plan
    test: LifeTest
    terms: Terms
    solved_for: Unknown | None = None  # None if the plan was given, or looked up
    given: Mapping[str, int] = field(default_factory=dict)  # the numbers that its design was given
    least_average: float | None = None  # below which no plan's average units can go
    warnings: tuple[str, ...] = ()

    @property
    def acceleration(self) -> Acceleration | None:
        return self.test.acceleration

    @property
    def count_law(self) -> str:
        if not self.plan.has_count_law:
            return "hypergeometric"
        return "poisson" if self.terms.poisson else "binomial"

    @property
    def units(self) -> int:
        return self.plan.most_units or self.plan.first_sample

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
        if self.acceleration:
            lines.append(self.acceleration.assumption)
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

    def settled_terms(self) -> dict[str, object]:
        terms, model, prior = self.terms, self.terms.specification.model, self.terms.prior
        risks = {"confidence": terms.confidence, "producer_risk": terms.producer_risk}
        return {
            "test_time": self.test.time,
            **(model.keywords() if model else {}),
            **terms.requirement.keywords(),
            "prior": prior and [prior.a, prior.b],
            "prior_range": None,
            "model": "poisson" if terms.poisson else "binomial",
            **(risks if self.plan.meets_risks else {}),
        }

    @property
    def bad_lot(self) -> Case:
        """Just at the requirement, under the worst law that the model allows."""
        return self.terms.specification.case(self.test)

    @property
    def failing_units(self) -> int:
        """In such a lot, for a plan that knows its size."""
        return int(failing_units(self.bad_lot.p, self.plan.values()["lot_size"]))

    def _chance(self, failure: FailureProbability) -> Chance:
        plan, poisson = self.plan, self.terms.poisson
        found = *plan.chances(failure, poisson), *plan.for_process().chances(failure)
        return Chance(*(float(x[0]) for x in (*found, plan.average(failure, poisson))))

    def _consumer_risk(self, plan: Plan, poisson: bool) -> float:
        """So near its limit that rounding could put it on the wrong side, it is found exactly."""
        failure = self.bad_lot.failure
        accept = float(plan.chances(failure, poisson).accept[0])
        if not 1 < accept / complement(self.terms.confidence) < 1 + 1e-9:
            return accept
        with precision(bits_for(accept)):
            return float(plan.verdicts(ExactCounts(failure, 0, poisson)).accept)

    @cached_property
    def consumer(self) -> Chance | None:
        if not self.terms.requirement.value:
            return None
        return self._chance(self.bad_lot.failure)._replace(
            accept=self._consumer_risk(self.plan, self.terms.poisson),
            real_accept=self._consumer_risk(self.plan.for_process(), False),
        )

    @cached_property
    def producer(self) -> Chance | None:
        good = self.terms.good_lot
        return self._chance(good.case(self.test, greatest=True).failure) if good else None

    @property
    def risk_after_clean_lots(self) -> float | None:
        lenient = self.plan.after_clean_lots()
        return self._consumer_risk(lenient, False) if lenient and self.consumer else None

    @cached_property
    def _odds_to_pass(self) -> float:
        return float(self.plan.odds_at_rejection(self.terms.producer_risk, self.terms.poisson))

    @cached_property
    def needed_to_pass(self) -> float:
        return self.terms.specification.quality(self._odds_to_pass, self.test, best=True)

    @property
    def life_ratio_to_pass(self) -> float | None:
        return self.terms.specification.life_ratio(self._odds_to_pass, self.test, best=True)

    @cached_property
    def greatest_average_units(self) -> float:
        """Over lots of every quality; inf past the doubles."""
        if self.plan.most_samples == 1:
            return float(self.plan.first_sample)
        # The average is greatest where the verdict is in most doubt.
        centre = math.log(np.clip(self.plan.odds_at_rejection(0.5), 1e-200, 1e200))
        steps = np.sinh(np.linspace(-5, 5, 41)) / 8
        for _ in range(4):
            averages = self.plan.average(FailureProbability.from_odds(np.exp(centre + steps)))
            peak = int(averages.argmax())
            steps = np.linspace(steps[max(peak - 1, 0)], steps[min(peak + 1, steps.size - 1)], 17)
        return float(averages.max())

    def calendar_times(self) -> list[float | None]:
        """On average, for the bad lot and the good one, when stages run one after another."""
        lots, time = (self.bad_lot.failure, good_failure(self.terms, self.test)), self.test.time
        stages = [self.plan.average_stages(lot, self.terms.poisson) for lot in lots if lot]
        return [None if x is None or not time else float(x[0]) * time for x in stages]

    def redesigned(self, terms: Terms, test: LifeTest) -> Self | None:
        """The same design, under other terms or for another test."""
        try:
            plan, least = design(type(self.plan), terms, test, self.given)
        except InputError:
            return None
        return replace(self, plan=plan, test=test, terms=terms, least_average=least)

    def without_prior(self) -> Self | None:
        with_c = replace(self, given={"c": self.plan.values()["c"]})
        return with_c.redesigned(replace(self.terms, prior=None), self.test)

    @cached_property
    def sensitivities(self) -> list[Sensitivity]:
        """With no distribution, only the time can change."""
        test, terms, found = self.test, self.terms, []
        for variant in test.acceleration.variants() if test.acceleration and test.time else ():
            other, again, risk = replace(test, acceleration=variant.acceleration), None, None
            if terms.specification.model and terms.requirement.value:
                try:
                    risk = replace(self, test=other)._consumer_risk(self.plan.for_process(), False)
                except InputError:
                    continue
                again = self.redesigned(terms, other) if self.solved_for == "n" else None
            time = other.lasting(test.time_in_use).time
            found.append(Sensitivity(variant, again.units if again else None, time, risk))
        return found

    def evidence(self, units: int, failures: int) -> Evidence:
        """Of a sample of fixed size, by inverting the tail that defines a plan."""
        terms, required = self.terms, self.terms.requirement.value
        if prior := terms.prior:
            credible = prior.credibility(units, failures, required) if required else None
            least = prior.least_reliability(units, failures, terms.confidence)
            return Evidence(credible, credible, least)
        if failures >= units:
            return Evidence(0.0, 0.0) if required else Evidence()
        seen = SinglePlan.batch({"n": units, "c": failures})  # it just accepts this sample
        reached, real = (
            float(seen.chances(self.bad_lot.failure, poisson).reject[0]) if required else None
            for poisson in (terms.poisson, False)
        )
        if not 0 < (odds := critical_odds(seen, terms)) < math.inf:
            return Evidence(reached, real)
        return Evidence(reached, real, terms.specification.quality(odds, self.test, best=False))

    def for_curves(self) -> Self:
        terms = replace(at_one_law(self.terms, self.test), poisson=False)
        return replace(self, plan=self.plan.for_process(), terms=terms)

    def spread(self) -> Floats:
        found = curve(self.plan, self.test, self.terms)
        return found.life if self.terms.specification.model else 1 - found.p

    def acceptance(self, qualities: Floats) -> Floats:
        if self.terms.specification.model:
            return curve(self.plan, self.test, self.terms, lives=qualities).p_accept
        return curve(self.plan, self.test, self.terms, shares=1 - qualities).p_accept

    def acceptance_range(self, lives: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest, over all that its model allows."""
        model, plan = self.terms.specification.model, self.plan.for_process()
        assert model
        shares = model.spanned(self.terms.requirement.life, self.test.time_in_use, lives)
        most, least = (plan.chances(FailureProbability.typed(p)).accept for p in shares)
        return least, most
