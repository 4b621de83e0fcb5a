"""A plan counted in total time, and what all answers about one share."""

import math
from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Self

from lotlife.answers import documents, saving
from lotlife.answers.base import Answer, Signable
from lotlife.answers.cautions import about_acceleration
from lotlife.answers.paper import Paper, Picture
from lotlife.answers.record_sheet import total_time_sheet
from lotlife.answers.report import Block, Grid, aside, headline, paragraph, point, warned
from lotlife.design.total_time import FIT, RateTerms, TimeDemonstration, time_sensitivities
from lotlife.plans.timed.plan import TimePlan
from lotlife.wording import DOWN, NEAREST, UP, counted, figures, percent, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def quality(terms: RateTerms, mtbf: float, rounding: str = NEAREST, digits: int = 5) -> str:
    """An MTBF, or its failure rate if the requirement was one. `rounding` is that of the MTBF."""
    if not terms.as_rate:
        return figures(mtbf, rounding, digits)
    return f"{figures(1 / mtbf / FIT, {UP: DOWN, DOWN: UP}.get(rounding, rounding), digits)} FIT"


def claim(terms: RateTerms) -> str:
    return "the failure rate is at most" if terms.as_rate else "the MTBF is at least"


def time_table(plan: TimePlan) -> list[Block]:
    if "total_time" in plan.values():
        return []
    accepts, rejects = plan.boundary()
    rows = [
        [str(count), typed(fatal), typed(passed)]
        for count, (passed, fatal) in enumerate(zip(accepts, rejects, strict=True))
    ]
    rows[-1][1] = "any time"
    return [Grid(["failures", "reject if the last came by", "accept on reaching"], rows)]


class AboutTimePlan(Answer):
    scheme: str
    total_time: float | None
    c: int | None
    accept_times: list[float | None] | None
    reject_times: list[float | None] | None
    measure: str
    mtbf: float | None
    failure_rate: float | None
    confidence: float
    acceleration: float | None
    equivalent_time: float | None  # in use
    assumptions: list[str]

    _terms: RateTerms

    def _add_context(self, terms: RateTerms, total_time: float, warnings: Sequence[str]) -> None:
        self._terms = terms
        self.update(
            measure="failure rate" if terms.as_rate else "MTBF",
            mtbf=terms.mtbf,
            failure_rate=1 / terms.mtbf if terms.mtbf else None,
            confidence=terms.confidence,
            assumptions=terms.assumptions,
            warnings=[*warnings, *about_acceleration(terms.factor)],
        )
        if terms.acceleration:
            self.update(acceleration=terms.factor, equivalent_time=total_time * terms.factor)

    def _accelerated(self) -> list[Block]:
        if not self.acceleration or not self.equivalent_time:
            return []
        return [
            point(
                f"The acceleration factor is {figures(self.acceleration)}: a total time of "
                f"{figures(self.equivalent_time / self.acceleration, UP, 6)} in the chamber stands "
                f"for {figures(self.equivalent_time)} in use."
            )
        ]


class TimePlanAnswer(AboutTimePlan, Signable):
    """What `plan` gives for an MTBF or a failure rate.

    Attributes
    ----------
    plan : a `TotalTimePlan` or a `SequentialTimePlan`; its numbers are keys too.
    n, test_time : the total time split over units, if one of the two was given.
    needed_to_pass : the MTBF that is rejected with just the producer's risk.
    expected_time, good_expected_time : the total time until the verdict, on average.
    """

    n: int | None
    test_time: float | None
    most_time: float
    consumer_risk: float
    real_consumer_risk: float
    producer_risk: float
    needed_to_pass: float
    min_life_ratio: float
    expected_time: float
    good: float | None
    p_accept: float | None
    real_producer_risk: float | None
    good_expected_time: float | None
    least_possible_time: float | None
    sensitivity: list[dict[str, str | float]] | None

    _demonstration: TimeDemonstration

    @classmethod
    def of(
        cls,
        designed: TimeDemonstration,
        n: int | None,
        test_time: float | None,
        warnings: Sequence[str],
    ) -> Self:
        plan, terms = designed.plan, designed.terms
        assert terms.mtbf
        longest, (needed,) = plan.longest_time, designed.mtbf_at_rejection(terms.producer_risk)
        found = designed.chances(terms.mtbf, terms.good_mtbf or terms.mtbf)
        answer = cls({"scheme": plan.scheme, **plan.values()})
        answer._demonstration = designed
        answer.update(
            n=math.ceil(longest / test_time) if test_time else n,
            test_time=longest / n if n else test_time,
            most_time=longest,
            consumer_risk=float(found.accept[0]),
            real_consumer_risk=float(found.accept[0]),
            producer_risk=terms.producer_risk,
            needed_to_pass=needed,
            min_life_ratio=needed / terms.mtbf,
            expected_time=float(found.time[0]),
        )
        if terms.good_mtbf:
            answer.update(
                good=terms.good_mtbf,
                p_accept=float(found.accept[1]),
                real_producer_risk=float(found.reject[1]),
                good_expected_time=float(found.time[1]),
                least_possible_time=designed.least_time,
            )
        answer._add_context(terms, longest, warnings)
        if terms.acceleration:
            answer["sensitivity"] = [
                {
                    "parameter": variant.parameter,
                    "value": variant.value,
                    "acceleration": variant.acceleration.factor,
                    "total_time": time,
                    "consumer_risk": risk,
                }
                for variant, time, risk in time_sensitivities(designed)
            ]
        return answer

    @property
    def plan(self) -> TimePlan:
        return self._demonstration.plan

    def saved_form(self) -> saving.SavedPlan:
        words = [self.plan.rule(), *filter(None, [self._split()]), *self.assumptions]
        plan = {"scheme": self.plan.scheme, **self.plan.values()}
        terms = saving.rate_keywords(self._terms) | ({"n": self.n} if self.n else {})
        return saving.sealed(plan, terms, words, self.warnings)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the plan with its requirement and assumptions, for `oc` and `decide` to read."""
        saving.save(path, self.saved_form())

    def plot(self) -> "Figure":
        """As a Matplotlib figure: the chance of acceptance, or a sequential plan's boundary."""
        from lotlife.answers import time_plots

        if self.accept_times:
            return time_plots.boundary(self.plan, None)
        return self._curve()

    def _curve(self) -> "Figure":
        from lotlife.answers import time_plots

        return time_plots.operating_characteristic([self._demonstration])

    def pictures(self) -> list[Picture]:
        curve = documents.picture(self._curve(), documents.CURVE)
        return (
            [curve, documents.picture(self.plot(), documents.BOUNDARY)]
            if self.accept_times
            else [curve]
        )

    def paper(self) -> Paper:
        return documents.plan_paper(
            self.report(),
            f"To show {self._goal()}.",
            None,
            self.assumptions,
            self._curve(),
            total_time_sheet(),
            self._command,
        )

    def _goal(self) -> str:
        required = quality(self._terms, self["mtbf"], digits=10)
        return f"with {percent(self.confidence)} confidence that {claim(self._terms)} {required}"

    def _split(self) -> str | None:
        if not self.n:
            return None
        at_most = " at most" if self.accept_times else ""
        return (
            f"That is {counted(self.n, 'unit')} for {figures(self.test_time, UP, 6)} each{at_most}."
        )

    def report(self) -> list[Block]:
        terms, measure = self._terms, self.measure
        points = [point(f"The real consumer's risk is {percent(self.consumer_risk, UP)}.")]
        if self.good:
            risk = percent(self["real_producer_risk"], UP)
            points.append(
                point(
                    f"The real producer's risk, at {measure} "
                    f"{quality(terms, self.good, digits=10)}, is {risk}."
                )
            )
        needed = quality(terms, self.needed_to_pass, UP)
        points.append(
            point(
                f"To pass {percent(1 - self.producer_risk)} of the time, its {measure} must be "
                f"{needed}."
            )
        )
        if self.least_possible_time and self.good_expected_time:
            gap = 1 - 2 * self.least_possible_time / (self.expected_time + self.good_expected_time)
            points.append(
                point(
                    f"On average the test takes {figures(self.expected_time)} just at the "
                    f"requirement, and {figures(self.good_expected_time)} for the good product. No "
                    f"plan within the limit can beat their mean by more than {percent(gap, UP)}."
                )
            )
        return [
            headline(self.plan.in_brief()),
            *warned(self.warnings),
            paragraph(self.plan.rule(), self._split(), f"Passing shows {self._goal()}."),
            *time_table(self.plan),
            *points,
            *self._accelerated(),
            *self._sensitivity(),
            aside("Assumed:", *self.assumptions),
        ]

    def _sensitivity(self) -> list[Block]:
        rows = [
            [
                variant.parameter,
                figures(variant.value),
                figures(variant.acceleration.factor, digits=4),
                figures(time, UP),
                percent(risk, UP),
            ]
            for variant, time, risk in time_sensitivities(self._demonstration)
        ]
        return (
            [
                Grid(
                    ["if the", "were", "factor", "total time needed", "this plan's risk"],
                    rows,
                    (0,),
                )
            ]
            if rows
            else []
        )
