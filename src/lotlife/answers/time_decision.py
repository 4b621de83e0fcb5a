"""The verdict, and the bounds, after a test counted in total time."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from lotlife.answers import documents
from lotlife.answers.base import Signable
from lotlife.answers.paper import Paper, Picture
from lotlife.answers.report import Block, aside, headline, paragraph, point, warned
from lotlife.answers.total_time import AboutTimePlan, claim, quality, time_table
from lotlife.decimals import complement
from lotlife.design.total_time import FIT, RateTerms, TimeDemonstration, rate_evidence
from lotlife.errors import InputError
from lotlife.plans.outcome import Judgement, Verdict
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.records.record import Record
from lotlife.wording import DOWN, UP, counted, figures, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_BOUND = (
    "No confidence bound is given: how long this plan runs depends on the failures, so the usual "
    "bound does not hold."
)


class TimeDecision(AboutTimePlan, Signable):
    """What `decide` gives for a test in total time. Each bound is one-sided, and for use.

    Attributes
    ----------
    time_on_test, failures : what the test came to.
    lower_bound, mtbf_estimate, mtbf_upper_bound : of the MTBF.
    upper_bound, fit_upper_bound : of the failure rate, for a unit of time and in FIT.
    """

    verdict: Verdict
    next: str | None
    time_on_test: float
    failures: int
    ended_by: str
    confidence_reached: float | None
    lower_bound: float | None
    mtbf_estimate: float | None
    mtbf_upper_bound: float | None
    upper_bound: float | None
    fit_upper_bound: float | None
    no_bound: str | None
    real_consumer_risk: float | None
    notes: list[str]

    plan: TimePlan | None
    _judgement: Judgement
    _outcome: TimeOutcome
    _record: Record | None

    @classmethod
    def of(
        cls,
        plan: TimePlan | None,
        terms: RateTerms,
        outcome: TimeOutcome,
        judgement: Judgement,
        ended_by: str,
        record: Record | None,
        warnings: Sequence[str],
    ) -> Self:
        answer = cls(verdict=judgement.verdict, scheme=plan.scheme if plan else "total_time")
        answer.plan, answer._judgement, answer._outcome, answer._record = (
            plan,
            judgement,
            outcome,
            record,
        )
        answer.update(plan.values() if plan else {})
        found = (
            None if answer.accept_times else rate_evidence(outcome, terms, ended_by == "failure")
        )
        rate = 1 / found.lower_bound if found and found.lower_bound else None
        risk = (
            float(TimeDemonstration(plan, terms).chances(terms.mtbf).accept[0])
            if plan and terms.mtbf
            else None
        )
        answer.update(
            time_on_test=outcome.total_time,
            failures=outcome.failures,
            ended_by=ended_by,
            next=judgement.next,
            confidence_reached=found and found.confidence_reached,
            lower_bound=found and found.lower_bound,
            mtbf_estimate=found and found.estimate,
            mtbf_upper_bound=found and found.upper_bound,
            upper_bound=rate,
            fit_upper_bound=rate and rate / FIT,
            no_bound=None if found else _NO_BOUND,
            real_consumer_risk=risk,
            notes=list(record.notes) if record else [],
        )
        answer._add_context(terms, outcome.total_time, [*judgement.warnings, *warnings])
        reached = answer.confidence_reached if found else None if risk is None else 1 - risk
        if (
            judgement.verdict == "accept"
            and reached is not None
            and 1 - reached > complement(terms.confidence) * (1 + 1e-9)
        ):
            answer.warnings.append(
                f"The product passes the plan, but that gives only {percent(reached, DOWN)} "
                f"confidence, not {percent(terms.confidence)}."
            )
        return answer

    def plot(self) -> "Figure":
        """The plan's boundary with the test's path on it, as a Matplotlib figure."""
        from lotlife.answers import time_plots

        if not self.plan:
            raise InputError("there is no plan to plot", "plot")
        return time_plots.boundary(self.plan, self._outcome)

    def pictures(self, titled: bool = True) -> list[Picture]:
        return [documents.picture(self.plot(), documents.BOUNDARY, titled)] if self.plan else []

    def paper(self) -> Paper:
        plan: list[Block] = [paragraph("There is no plan: the test gives only bounds.")]
        if self.plan:
            plan = [paragraph(self.plan.rule()), *time_table(self.plan)]
        if self.mtbf and self.real_consumer_risk is not None:
            required = quality(self._terms, self.mtbf, digits=10)
            plan += [
                point(f"The requirement is that {claim(self._terms)} {required}."),
                point(f"The real consumer's risk is {percent(self.real_consumer_risk, UP)}."),
            ]
        return documents.report_paper(
            self.report(),
            plan,
            self._record,
            self._assumptions(),
            self.pictures(titled=False),
            self._command,
        )

    def _assumptions(self) -> list[str]:
        ending = [] if self.no_bound else [f"The test ended by {self.ended_by}."]
        return [*self.assumptions, *ending]

    def report(self) -> list[Block]:
        seen = (
            f"{counted(self.failures, 'failure')} in a total time of "
            f"{figures(self.time_on_test, digits=8)}"
        )
        return [
            headline(f"{self.verdict.upper()}: {seen}; {self._judgement.basis}."),
            *warned(self.warnings),
            *([paragraph("Next:", self.next)] if self.next else []),
            *self._evidence(),
            *self._accelerated(),
            aside("Assumed:", *self._assumptions()),
            *([aside("Read:", *self.notes)] if self.notes else []),
        ]

    def _evidence(self) -> list[Block]:
        terms, points = self._terms, list[Block]()
        required = quality(terms, self.mtbf, digits=10) if self.mtbf else ""
        if self.confidence_reached is not None:
            points.append(
                point(
                    f"The confidence reached that {claim(terms)} {required} is "
                    f"{percent(self.confidence_reached, DOWN)}."
                )
            )
        elif self.real_consumer_risk is not None:
            points.append(
                point(
                    f"A product just at {required} passes this plan "
                    f"{percent(self.real_consumer_risk, UP)} of the time."
                )
            )
        if self.lower_bound:
            points.append(
                point(
                    f"With {percent(self.confidence)} confidence, the MTBF is at least "
                    f"{figures(self.lower_bound, DOWN)}; if times are in hours, that is at most "
                    f"{figures(self.fit_upper_bound, UP)} FIT."
                )
            )
        if self.mtbf_upper_bound:
            points.append(
                point(
                    f"The MTBF's estimate is {figures(self.mtbf_estimate)}, and with the same "
                    f"confidence it is at most {figures(self.mtbf_upper_bound, UP)}."
                )
            )
        return [*points, point(self.no_bound)] if self.no_bound else points
