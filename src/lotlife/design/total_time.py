"""Tests of an MTBF or a failure rate, counted in total time: their terms, design and evidence."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import scipy

from lotlife.decimals import Floats, complement
from lotlife.design.acceleration import Acceleration
from lotlife.design.curves import REJECTED, rounded_spread
from lotlife.design.demonstration import Chance, Choice, Evidence, Sensitivity
from lotlife.design.designing import NoPlanError
from lotlife.design.requirement import FailureRate, Measure, Mtbf, in_fit
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_C
from lotlife.plans.numbers import C
from lotlife.plans.timed import sequential
from lotlife.plans.timed.fixed import TotalTimePlan, both_risks, times_over_mtbf
from lotlife.plans.timed.plan import Chances, TimeOutcome, TimePlan
from lotlife.time_units import HOURS, TimeUnit
from lotlife.wording import DOWN, UP, figures


@dataclass(frozen=True)
class RateTerms:
    """MTBFs are those in use; a plan's times are the chamber's."""

    mtbf: float | None
    confidence: float
    producer_risk: float = 0.05
    good_mtbf: float | None = None
    acceleration: Acceleration | None = None
    as_rate: bool = False  # whether it was asked for as a failure rate
    unit: TimeUnit | None = None

    @property
    def factor(self) -> float:
        return self.acceleration.factor if self.acceleration else 1.0

    @property
    def requirement(self) -> Measure:
        return (FailureRate if self.as_rate else Mtbf)(self.mtbf, unit=self.unit)

    @property
    def good(self) -> Measure | None:
        return replace(self.requirement, value=self.good_mtbf) if self.good_mtbf else None


@dataclass(frozen=True)
class TimeDemonstration:
    plan: TimePlan | None  # None: the test is to give bounds, or is judged by them
    terms: RateTerms
    units: int | None = None  # these two split the total time
    time_each: float | None = None
    least_average: float | None = None  # below which no plan's mean expected time can go

    @property
    def acceleration(self) -> Acceleration | None:
        return self.terms.acceleration

    @property
    def assumptions(self) -> list[str]:
        lines = ["The failure rate is constant, so an hour on any unit counts as much as another."]
        if self.terms.as_rate and self.terms.unit in (None, HOURS):
            lines.append("Times are in hours, and a FIT is one failure in 1e9 of them.")
        elif self.terms.as_rate and in_fit(1, self.terms.unit):
            lines.append("A FIT is one failure in 1e9 hours.")
        return [*lines, self.acceleration.assumption] if self.acceleration else lines

    def settled_terms(self) -> dict[str, object]:
        risks = {"confidence": self.terms.confidence, "producer_risk": self.terms.producer_risk}
        return dict.fromkeys(("test_time", "distribution", "model")) | risks | {"n": self.units}

    def chances(self, mtbf: Floats) -> Chances:
        assert self.plan
        return self.plan.chances(mtbf / self.terms.factor)

    def _mtbf_at_rejection(self, reject: Floats | float) -> Floats:
        assert self.plan
        return self.plan.mtbf_at_rejection(reject) * self.terms.factor

    def _chance(self, mtbf: float | None) -> Chance | None:
        if not (self.plan and mtbf):
            return None
        accept, reject, time = (float(x[0]) for x in self.chances(np.array([mtbf])))
        return Chance(accept, reject, accept, reject, time)

    @cached_property
    def consumer(self) -> Chance | None:
        return self._chance(self.terms.mtbf)

    @cached_property
    def producer(self) -> Chance | None:
        return self._chance(self.terms.good_mtbf)

    @cached_property
    def needed_to_pass(self) -> float:
        return float(self._mtbf_at_rejection(self.terms.producer_risk))

    @cached_property
    def sensitivities(self) -> list[Sensitivity]:
        found = []
        for variant in self.acceleration.variants() if self.acceleration else ():
            other = replace(self, terms=replace(self.terms, acceleration=variant.acceleration))
            assert self.plan and other.consumer
            needed = self.plan.longest_time * self.terms.factor / other.terms.factor
            found.append(Sensitivity(variant, None, needed, other.consumer.accept))
        return found

    def evidence(self, outcome: TimeOutcome) -> Evidence:
        """A test that ends at a set time might have seen its next failure just after."""
        terms, failures = self.terms, outcome.failures
        time, risk = outcome.total_time * terms.factor, float(complement(terms.confidence))
        count = failures if outcome.ended_by_failure else failures + 1
        reached = float(scipy.special.gammainc(count, time / terms.mtbf)) if terms.mtbf else None
        return Evidence(
            reached,
            reached,
            time / float(scipy.special.gammainccinv(count, risk)),
            time / failures if failures else None,
            time / float(scipy.special.gammaincinv(failures, risk)) if failures else None,
        )

    def for_curves(self) -> Self:
        return replace(self, terms=replace(self.terms, as_rate=False))

    def spread(self) -> Floats:
        found = rounded_spread(self._mtbf_at_rejection(REJECTED), self.terms.mtbf)
        return np.union1d(found, [self.terms.good_mtbf or found[0]])

    def acceptance(self, qualities: Floats) -> Floats:
        return self.chances(qualities).accept


@dataclass(frozen=True)
class TotalTimeTest:
    """A request for a plan. Without c or a good product, several values of c are traded off."""

    terms: RateTerms
    c: int | None
    is_sequential: bool
    compares_schemes: bool
    most_time: float | None
    units: int | None  # at most one of these two is given, to split the total time
    time_each: float | None

    def design(self) -> TimeDemonstration | Choice:
        if self.compares_schemes:
            in_stages = self._sequential()  # first, since it says what both need
            return Choice([self._fixed(None), in_stages], compares_schemes=True)
        if self.is_sequential:
            return self._sequential()
        if self.c is None and not self.terms.good_mtbf:
            return Choice([*map(self._fixed, C.tried)])
        return self._fixed(self.c)

    def _fixed(self, c: int | None) -> TimeDemonstration:
        return self._split(TimeDemonstration(fixed_plan(self.terms, c), self.terms))

    def _sequential(self) -> TimeDemonstration:
        plan, least = sequential_plan(self.terms, self.most_time)
        return self._split(TimeDemonstration(plan, self.terms, least_average=least))

    def _split(self, found: TimeDemonstration) -> TimeDemonstration:
        assert found.plan
        longest = found.plan.longest_time
        return replace(
            found,
            units=math.ceil(longest / self.time_each) if self.time_each else self.units,
            time_each=longest / self.units if self.units else self.time_each,
        )


def fixed_plan(terms: RateTerms, c: int | None) -> TotalTimePlan:
    """With no c, the shortest test that also meets the producer's risk."""
    assert terms.mtbf
    if terms.good_mtbf:
        numbers, status = both_risks(
            terms.good_mtbf / terms.mtbf, terms.producer_risk, terms.confidence
        )
        if status:
            raise NoPlanError(
                f"no plan with c ≤ {MAX_C:,} tells those two apart; allow more risk, or a better "
                f"{option('good_mtbf')}"
            )
        if c is not None and c < numbers["c"]:
            raise NoPlanError(
                f"no plan with c = {c} meets both risks; {option('c', int(numbers['c']))} or more "
                "would do"
            )
        c = int(numbers["c"]) if c is None else c
    assert c is not None
    time = (
        float(times_over_mtbf(c, complement(terms.confidence), terms.confidence))
        * terms.mtbf
        / terms.factor
    )
    if not 1e-290 < time < 1e290:
        raise InputError("the total time is beyond the range of double precision", "mtbf")
    # Up in the thirteenth figure, so that rounding never leaves it short.
    return TotalTimePlan(float(figures(time * (1 + 1e-13), UP, 13)), c)


def sequential_plan(terms: RateTerms, most_time: float | None) -> tuple[TimePlan, float]:
    """And the mean expected time below which no plan can go."""
    if not terms.mtbf or not terms.good_mtbf:
        raise InputError(f"a sequential plan is for both risks; give {option('good_mtbf')}")
    fixed = fixed_plan(terms, None)
    if fixed.c > sequential.MOST_C:
        raise NoPlanError(
            f"no sequential plan within the search's limits: the fixed plan allows {fixed.c} "
            f"failures, and the limit is {sequential.MOST_C}; use that plan, or a better "
            f"{option('good_mtbf')}"
        )
    most = most_time or float(figures(1.5 * fixed.total_time, DOWN, 4))
    most = min(most, sequential.MOST_TIME * fixed.total_time)
    lots = terms.mtbf / terms.factor, terms.good_mtbf / terms.factor
    plan, least = sequential.least_time(fixed, *lots, terms.producer_risk, terms.confidence, most)
    if not plan:
        raise NoPlanError(
            f"no sequential plan within a total time of {figures(most)} meets both risks; "
            f"{option('most_time', figures(fixed.total_time, UP))} or more would do"
        )
    return plan, least


def implied_plan(terms: RateTerms, total_time: float) -> TotalTimePlan:
    """The most lenient plan that a test of this length supports; or, if it is too short for any,
    that with no failure.
    """
    assert terms.mtbf
    reached = scipy.special.gammainc(
        np.arange(1, MAX_C + 2), total_time * terms.factor / terms.mtbf
    )
    allowed = int((reached >= terms.confidence * (1 - 1e-13)).sum()) - 1
    return (
        TotalTimePlan(total_time, allowed)
        if allowed >= 0
        else fixed_plan(replace(terms, good_mtbf=None), 0)
    )
