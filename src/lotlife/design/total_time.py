"""Tests that count total time: their design and evidence."""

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
from lotlife.design.life_test import in_round_figures
from lotlife.design.rate_terms import RateTerms, WeibullTerms
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.numbers import C
from lotlife.plans.schemes.extended import MOST_C
from lotlife.plans.timed import sequential
from lotlife.plans.timed.clock import Clock, WeibullClock
from lotlife.plans.timed.extended import with_extensions
from lotlife.plans.timed.fixed import TotalTimePlan, both_risks, times_over_mtbf
from lotlife.plans.timed.plan import Chances, TimeOutcome, TimePlan
from lotlife.wording import DOWN, UP, figures


@dataclass(frozen=True)
class TimeDemonstration:
    plan: TimePlan | None  # None: the test is to give bounds, or is judged by them
    terms: RateTerms
    units: int | None = None  # these two split the total time
    time_each: float | None = None
    least_average: float | None = None  # below which no plan's mean expected time can go
    extensions: int | None = None  # that its design was given

    @property
    def acceleration(self) -> Acceleration | None:
        return self.terms.acceleration

    @property
    def clock(self) -> Clock:
        return self.terms.clock(self.units)

    @property
    def round_time_each(self) -> float | None:
        """For each unit if none fails, as the first line of the plan's documents gives it."""
        assert self.plan
        if isinstance(self.terms, WeibullTerms):
            return in_round_figures(self.clock.reading(self.plan.longest_time))
        if not self.units:
            return None
        return in_round_figures(self.time_each or self.plan.longest_time / self.units)

    @property
    def assumptions(self) -> list[str]:
        lines = self.terms.assumptions
        return [*lines, self.acceleration.assumption] if self.acceleration else lines

    def settled_terms(self) -> dict[str, object]:
        risks = {"confidence": self.terms.confidence, "producer_risk": self.terms.producer_risk}
        unsaved = dict.fromkeys(("test_time", "model"))
        return unsaved | self.terms.keywords() | risks | {"n": self.units}

    def chances(self, qualities: Floats) -> Chances:
        assert self.plan
        return self.plan.chances(np.clip(self.terms.mean_at(qualities), 1e-300, 1e300))

    def _chance(self, quality: float | None) -> Chance | None:
        if not (self.plan and quality):
            return None
        accept, reject, time = (float(x[0]) for x in self.chances(np.array([quality])))
        return Chance(accept, reject, accept, reject, time)

    @cached_property
    def consumer(self) -> Chance | None:
        return self._chance(self.terms.requirement.value)

    @cached_property
    def producer(self) -> Chance | None:
        return self._chance(self.terms.good.value) if self.terms.good else None

    @cached_property
    def _mean_to_pass(self) -> float:
        assert self.plan
        return float(self.plan.mtbf_at_rejection(self.terms.producer_risk))

    @property
    def needed_to_pass(self) -> float:
        return float(self.terms.quality_at(self._mean_to_pass))

    @property
    def life_ratio_to_pass(self) -> float:
        assert self.terms.required_mean
        return (self._mean_to_pass / self.terms.required_mean) ** (1 / self.terms.beta)

    @property
    def time_with_no_failure(self) -> float | None:
        """On the rig, for a plan on the Weibull clock."""
        assert self.plan
        total = self.plan.boundary()[0][0]
        return self.clock.reading(total) if total and self.units else None

    @property
    def longest_time_on_the_rig(self) -> float | None:
        """If the failures come at once, and are not replaced. None if that may leave no unit."""
        assert self.plan
        totals = [(r, x) for r, x in enumerate(self.plan.boundary()[0]) if x]
        if not self.units or self.units <= totals[-1][0]:
            return None
        return max(self.terms.clock(self.units - r).reading(total) for r, total in totals)

    @cached_property
    def sensitivities(self) -> list[Sensitivity]:
        found = []
        for variant in self.acceleration.variants() if self.acceleration else ():
            other = replace(self, terms=replace(self.terms, acceleration=variant.acceleration))
            assert self.plan and other.consumer
            longest = self.clock.reading(self.plan.longest_time)
            needed = longest * self.terms.factor / other.terms.factor
            found.append(Sensitivity(variant, None, needed, other.consumer.accept))
        return found

    def evidence(self, outcome: TimeOutcome) -> Evidence:
        """A test that ends at a set time might have seen its next failure just after."""
        terms, failures, required = self.terms, outcome.failures, self.terms.required_mean
        time, risk = outcome.total_time, float(complement(terms.confidence))
        count = failures if outcome.ended_by_failure else failures + 1
        reached = float(scipy.special.gammainc(count, time / required)) if required else None

        def at(expected_failures: float) -> float:
            return float(terms.quality_at(time / expected_failures))

        return Evidence(
            reached,
            reached,
            at(scipy.special.gammainccinv(count, risk)),
            at(failures) if failures else None,
            at(scipy.special.gammaincinv(failures, risk)) if failures else None,
        )

    def for_curves(self) -> Self:
        return replace(self, terms=self.terms.for_curves())

    def spread(self) -> Floats:
        assert self.plan
        terms, means = self.terms, self.plan.mtbf_at_rejection(REJECTED)
        found = rounded_spread(terms.quality_at(means), terms.requirement.value)
        return np.union1d(found, [(terms.good and terms.good.value) or found[0]])

    def acceptance(self, qualities: Floats) -> Floats:
        return self.chances(qualities).accept


@dataclass(frozen=True)
class TotalTimeTest:
    """A request for a plan. Without c or a good product, several values of c are traded off."""

    terms: RateTerms
    c: int | None
    is_sequential: bool
    compares_schemes: bool
    most_time: float | None  # as the clock reads
    units: int | None  # at most one of these two is given, to split the total time
    time_each: float | None
    extensions: int | None = None

    def design(self) -> TimeDemonstration | Choice:
        if self.extensions:
            plan = extended_plan(self.terms, self.c, self.extensions)
            return self._split(TimeDemonstration(plan, self.terms, extensions=self.extensions))
        if self.compares_schemes:
            in_stages = self._sequential()  # first, since it says what both need
            return Choice([self._fixed(None), in_stages], compares_schemes=True)
        if self.is_sequential:
            return self._sequential()
        if self.c is None and not self.terms.good:
            return Choice([*map(self._fixed, C.tried)])
        return self._fixed(self.c)

    def _fixed(self, c: int | None) -> TimeDemonstration:
        return self._split(TimeDemonstration(fixed_plan(self.terms, c), self.terms))

    def _sequential(self) -> TimeDemonstration:
        plan, least = sequential_plan(self.terms, self.most_time, self.units)
        return self._split(TimeDemonstration(plan, self.terms, least_average=least))

    def _split(self, found: TimeDemonstration) -> TimeDemonstration:
        assert found.plan
        longest, units = found.plan.longest_time, self.units
        if self.time_each:
            each = WeibullClock(beta=self.terms.beta).total_of(self.time_each)
            if isinstance(self.terms, WeibullTerms) and longest > MAX_N * each:
                raise NoPlanError(
                    f"that takes more than {MAX_N:.0e} units; test for longer", "test_time"
                )
            units = max(math.ceil(longest / each), 1)
        found = replace(found, units=units)
        if isinstance(self.terms, WeibullTerms):
            return replace(found, time_each=found.time_with_no_failure)
        return replace(found, time_each=longest / self.units if self.units else self.time_each)


def fixed_plan(terms: RateTerms, c: int | None) -> TotalTimePlan:
    """With no c, the shortest test that also meets the producer's risk."""
    mean, good = terms.required_mean or 0, terms.good_mean
    multiple = float(times_over_mtbf(c or 0, complement(terms.confidence), terms.confidence))
    if not 1e-290 < multiple * mean < 1e286:
        keyword = "shape" if isinstance(terms, WeibullTerms) else "mtbf"
        raise InputError("the total time is beyond the range of double precision", keyword)
    if good:
        numbers, status = both_risks(good / mean, terms.producer_risk, terms.confidence)
        if status:
            raise NoPlanError(
                f"no plan with c ≤ {MAX_C:,} tells those two apart; allow more risk, or a better "
                f"{option(terms.good_keyword)}"
            )
        if c is not None and c < numbers["c"]:
            raise NoPlanError(
                f"no plan with c = {c} meets both risks; {option('c', int(numbers['c']))} or more "
                "would do"
            )
        if c is None:
            c, multiple = int(numbers["c"]), float(numbers["time_ratio"])
    assert c is not None
    # Up in the thirteenth figure, so that rounding never leaves it short.
    return TotalTimePlan(float(figures(multiple * mean * (1 + 1e-13), UP, 13)), c)


def sequential_plan(
    terms: RateTerms, most_time: float | None, units: int | None = None
) -> tuple[TimePlan, float]:
    """And the mean expected time below which no plan can go."""
    if not terms.good:
        raise InputError(f"a sequential plan is for both risks; give {option(terms.good_keyword)}")
    fixed, clock = fixed_plan(terms, None), terms.clock(units)
    if fixed.c > sequential.MOST_C:
        raise NoPlanError(
            f"no sequential plan within the search's limits: the fixed plan allows {fixed.c} "
            f"failures, and the limit is {sequential.MOST_C}; use that plan, or a better "
            f"{option(terms.good_keyword)}"
        )
    most = float(figures(1.5 * fixed.total_time, DOWN, 4))
    if most_time:
        most = clock.total_of(most_time) if isinstance(clock, WeibullClock) else most_time
    most = np.clip(most, 1e-290, sequential.MOST_TIME * fixed.total_time).item()
    assert terms.required_mean and terms.good_mean
    lots = terms.required_mean, terms.good_mean
    plan, least = sequential.least_time(fixed, *lots, terms.producer_risk, terms.confidence, most)
    if not plan:
        enough = figures(clock.reading(fixed.total_time), UP)
        raise NoPlanError(
            f"no sequential plan within {clock.amount(clock.words(most))} meets both risks; "
            f"{option('most_time', enough)} or more would do"
        )
    return plan, least


def extended_plan(terms: RateTerms, c: int | None, extensions: int) -> TimePlan:
    """With no c: 0, or the least that also meets the producer's risk."""
    good = terms.good_mean
    fixed = fixed_plan(terms, None if good else 0)
    assert terms.required_mean
    tried = [c] if c is not None else range(max(fixed.c - 2 * extensions - 2, 0), MOST_C + 1)
    for each in (x for x in tried if x <= MOST_C):
        plan = with_extensions(terms.required_mean, each, extensions, terms.confidence)
        if not good or plan.chances(np.array([good])).reject[0] <= terms.producer_risk:
            return plan
    if c is not None and c <= MOST_C:
        raise NoPlanError(f"no plan with c = {c} meets both risks; leave {option('c')} out")
    raise NoPlanError(
        f"a plan with {option('extensions')} allows at most {MOST_C} failures at first; use the "
        "fixed plan"
    )


def implied_plan(terms: RateTerms, total_time: float) -> TotalTimePlan:
    """The most lenient plan that a test of this length supports; or, if it is too short for any,
    that with no failure.
    """
    assert terms.required_mean
    reached = scipy.special.gammainc(np.arange(1, MAX_C + 2), total_time / terms.required_mean)
    allowed = int((reached >= terms.confidence * (1 - 1e-13)).sum()) - 1
    if allowed < 0:
        return fixed_plan(replace(terms, good=None), 0)
    return TotalTimePlan(total_time, allowed)
