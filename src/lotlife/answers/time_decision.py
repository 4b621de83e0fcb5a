"""The verdict on a test that counts total time."""

from typing import Self

from lotlife.answers.about_plan import AboutTotalTime
from lotlife.answers.decision import NO_BOUND, LotDecision
from lotlife.design.demonstration import Evidence
from lotlife.design.requirement import in_fit
from lotlife.design.total_time import TimeDemonstration
from lotlife.plans.timed.plan import TimeOutcome
from lotlife.verdict.guard import Ruling
from lotlife.wording import DOWN, UP, figures, percent


class TimeDecision(AboutTotalTime, LotDecision):
    """What `decide` gives for a test in total time. Each bound is one-sided, and for use.

    Attributes
    ----------
    time_on_test, failures : what the test came to.
    lower_bound, mtbf_estimate, mtbf_upper_bound : of the MTBF.
    upper_bound, fit_upper_bound : of the failure rate, for a unit of time and in FIT.

    For a Weibull life, `time_on_test` is the sum of t^beta, and the one bound is on what is
    required: `lower_bound`, or `upper_bound` for a hazard rate.
    """

    time_on_test: float
    ended_by: str
    mtbf_estimate: float | None
    mtbf_upper_bound: float | None
    fit_upper_bound: float | None

    @classmethod
    def of(cls, ruling: Ruling, warnings: list[str]) -> Self:
        given, judgement, outcome = ruling.demonstration, ruling.judgement, ruling.outcome
        assert isinstance(given, TimeDemonstration) and isinstance(outcome, TimeOutcome)
        plan, shown = given.plan, ruling.evidence or Evidence()
        answer = cls(verdict=judgement.verdict, scheme=plan.scheme if plan else "total_time")
        answer._ruling, answer._demonstration = ruling, given
        of_mtbf = Evidence() if answer._is_weibull else shown
        lower, upper = shown.bound, of_mtbf.bound and 1 / of_mtbf.bound
        if given.terms.requirement.lower_is_better:
            lower, upper = None, shown.bound
        varying = "how long this plan runs depends on the failures"
        answer.update(
            plan.values() if plan else {},
            time_on_test=outcome.total_time,
            failures=outcome.failures,
            ended_by="failure" if outcome.ended_by_failure else "time",
            next=judgement.next,
            confidence_reached=shown.confidence_reached,
            lower_bound=lower,
            mtbf_estimate=of_mtbf.estimate,
            mtbf_upper_bound=of_mtbf.opposite_bound,
            upper_bound=upper,
            fit_upper_bound=in_fit(of_mtbf.bound, answer._known_unit),
            no_bound=None if ruling.evidence else NO_BOUND.format(varying),
            real_consumer_risk=given.consumer.real_accept if given.consumer else None,
            notes=list(ruling.record.notes) if ruling.record else [],
        )
        answer._add_context(given, outcome.total_time, [*judgement.warnings, *warnings])
        answer._add_readings()
        answer._weigh()
        return answer

    def _shortfall(self, reached: float | None, risk: float) -> str:
        given = percent(1 - risk if reached is None else reached, DOWN)
        return f"The product passes the plan, but that gives only {given} confidence"

    def _during(self) -> str:
        return f" in {self._clock.amount(self._clock.words(self.time_on_test, digits=8))}"

    def _bounds(self) -> list[str]:
        if self._is_weibull:
            return self._bound_on_the_measure()
        if not self.lower_bound:
            return []
        estimate = self._timed(figures(self.mtbf_estimate))
        most = self._timed(figures(self.mtbf_upper_bound, UP))
        lower = f"With {percent(self.confidence)} confidence, {self._mtbf(self.lower_bound)}"
        upper = (
            f"The MTBF's estimate is {estimate}, and with the same confidence it is at most {most}."
        )
        return [lower, upper] if self.mtbf_upper_bound else [lower]

    def _length(self, length: float) -> str:
        return self._clock.amount(self._clock.needed(length))

    def _assumptions(self) -> list[str]:
        ending = [] if self.no_bound else [f"The test ended by {self.ended_by}."]
        return [*self.assumptions, *ending]
