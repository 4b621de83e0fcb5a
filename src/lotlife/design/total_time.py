"""Tests of an MTBF or a failure rate, counted in total time: their terms, design and evidence."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from lotlife.decimals import complement
from lotlife.design.acceleration import Acceleration, Variant
from lotlife.design.designing import NoPlanError
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_C
from lotlife.plans.timed import sequential
from lotlife.plans.timed.fixed import TotalTimePlan, both_risks, times_over_mtbf
from lotlife.plans.timed.plan import Chances, TimeOutcome, TimePlan
from lotlife.wording import DOWN, UP, figures

FIT = 1e-9  # failures an hour


@dataclass(frozen=True)
class RateTerms:
    """MTBFs are those in use; a plan's times are the chamber's."""

    mtbf: float | None
    confidence: float
    producer_risk: float = 0.05
    good_mtbf: float | None = None
    acceleration: Acceleration | None = None
    as_rate: bool = False  # whether it was asked for as a failure rate

    @property
    def factor(self) -> float:
        return self.acceleration.factor if self.acceleration else 1.0

    @property
    def assumptions(self) -> list[str]:
        lines = ["The failure rate is constant, so an hour on any unit counts as much as another."]
        if self.as_rate:
            lines.append("Times are in hours, and a FIT is one failure in 1e9 of them.")
        return [*lines, self.acceleration.assumption] if self.acceleration else lines


@dataclass(frozen=True)
class TimeDemonstration:
    plan: TimePlan
    terms: RateTerms
    least_time: float | None = None  # below which no plan's mean expected time can go

    def chances(self, *mtbf: float) -> Chances:
        return self.plan.chances(np.array(mtbf) / self.terms.factor)

    def mtbf_at_rejection(self, *reject: float) -> list[float]:
        return (self.plan.mtbf_at_rejection(reject) * self.terms.factor).tolist()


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


def sequential_plan(terms: RateTerms, most_time: float | None) -> TimeDemonstration:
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
    return TimeDemonstration(plan, terms, least)


class TimeSensitivity(NamedTuple):
    variant: Variant
    total_time: float  # that would then be needed
    consumer_risk: float  # that the plan as it stands would then run


def time_sensitivities(designed: TimeDemonstration) -> Iterator[TimeSensitivity]:
    terms = designed.terms
    for variant in terms.acceleration.variants() if terms.acceleration and terms.mtbf else ():
        other = replace(designed, terms=replace(terms, acceleration=variant.acceleration))
        needed = designed.plan.longest_time * terms.factor / other.terms.factor
        yield TimeSensitivity(variant, needed, float(other.chances(terms.mtbf or 0).accept[0]))


class RateEvidence(NamedTuple):
    """Each bound is one-sided, and on the MTBF in use."""

    lower_bound: float
    estimate: float | None
    upper_bound: float | None
    confidence_reached: float | None


def rate_evidence(outcome: TimeOutcome, terms: RateTerms, ended_by_failure: bool) -> RateEvidence:
    """A test that ends at a set time might have seen its next failure just after."""
    time, failures = outcome.total_time * terms.factor, outcome.failures
    count = failures if ended_by_failure else failures + 1
    risk = float(complement(terms.confidence))
    return RateEvidence(
        time / float(scipy.special.gammainccinv(count, risk)),
        time / failures if failures else None,
        time / float(scipy.special.gammaincinv(failures, risk)) if failures else None,
        float(scipy.special.gammainc(count, time / terms.mtbf)) if terms.mtbf else None,
    )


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
