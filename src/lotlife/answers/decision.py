"""The verdict on a lot."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Self

from lotlife.answers import documents
from lotlife.answers.base import Signable
from lotlife.answers.boundary import boundary_table
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.context import AboutPlan
from lotlife.answers.paper import Paper, Picture
from lotlife.answers.report import Block, aside, headline, paragraph, point, warned
from lotlife.decimals import complement
from lotlife.design.assessing import assess
from lotlife.design.demonstration import Demonstration
from lotlife.design.evidence import evidence
from lotlife.design.life_test import as_printed
from lotlife.errors import InputError
from lotlife.plans.judging import dealt
from lotlife.plans.outcome import Judgement, Outcome, Verdict
from lotlife.records.record import Record
from lotlife.wording import DOWN, UP, counted, percent, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_NO_BOUND = (
    "No confidence bound is given: how many units this plan tests depends on how they fail, so the "
    "usual bound does not hold."
)


class Decision(AboutPlan, Signable):
    """The keys of `lotlife decide --json`.

    Attributes
    ----------
    verdict : "accept", "reject" or "undecided".
    next : what would settle an undecided lot; otherwise None.
    failures, survivors, withdrawn : the record's units. Withdrawn ones have no known outcome.
    missing : units of the samples begun that the record lacks.
    confidence_reached : that the requirement is met.
    lower_bound, upper_bound : on the life or reliability; or on the hazard rate.
    no_bound : why there is no bound, if the procedure allows none.
    """

    verdict: Verdict
    n: int
    units: int
    failures: int
    survivors: int
    withdrawn: int
    missing: int
    next: str | None
    notes: list[str]
    columns_used: list[str]
    columns_left_out: list[str]
    confidence_reached: float | None
    confidence: float
    lower_bound: float | None
    upper_bound: float | None
    no_bound: str | None
    real_consumer_risk: float | None

    _judgement: Judgement
    _outcome: Outcome
    _record: Record | None
    _real_confidence: float | None

    @classmethod
    def of(
        cls,
        demonstration: Demonstration,
        outcome: Outcome,
        judgement: Judgement,
        record: Record | None,
        warnings: Sequence[str],
    ) -> Self:
        plan, terms, total = demonstration.plan, demonstration.terms, outcome.total
        answer = cls({"verdict": judgement.verdict, "n": plan.first_sample, **plan.values()})
        answer._judgement, answer._outcome = judgement, outcome
        units = total.units + judgement.missing
        is_fixed = plan.most_samples == 1
        shown = evidence(demonstration, units, units - total.survivors) if is_fixed else None
        answer.update(
            test_time=demonstration.test.time,
            units=total.units,
            failures=total.failures,
            survivors=total.survivors,
            withdrawn=total.unknown,
            missing=judgement.missing,
            notes=list(record.notes) if record else [],
            warnings=[
                *judgement.warnings,
                *about_acceleration(demonstration.test.factor),
                *warnings,
            ],
            confidence_reached=shown.confidence_reached if shown else None,
            confidence=terms.confidence,
        )
        side = "upper_bound" if terms.requirement.lower_is_better else "lower_bound"
        answer[side] = shown.bound if shown else None
        answer._add_context(demonstration)
        answer.update(
            scheme=plan.scheme, next=judgement.next, no_bound=None if shown else _NO_BOUND
        )
        answer.update(
            columns_used=list(record.columns_used) if record else [],
            columns_left_out=list(record.columns_left_out) if record else [],
        )
        answer._record = record
        answer._real_confidence = shown.real_confidence if shown else None
        if terms.requirement.value:
            answer._weigh(demonstration)
        return answer

    def _weigh(self, demonstration: Demonstration) -> None:
        """An acceptance must not suggest more confidence than the test gave."""
        found, wanted = assess(demonstration), percent(self.confidence)
        assert found.consumer
        self["real_consumer_risk"] = risk = found.consumer.real
        reached = self._real_confidence
        if self.verdict != "accept":
            return
        if demonstration.terms.prior:
            self.warnings.extend(hidden_risks(found))
        if reached is not None and reached < self.confidence * (1 - 1e-12):
            self.warnings.append(
                f"The lot passes the plan, but the test shows that {self._claim()} "
                f"{typed(self.required)} with only {percent(reached, DOWN)} {self._belief}, not "
                f"{wanted}."
            )
        elif reached is None and risk > complement(self.confidence) * (1 + 1e-12):
            self.warnings.append(
                "The lot passes the plan, but one just at the requirement would "
                f"{percent(risk, UP)} of the time, so that gives {percent(1 - risk, DOWN)} "
                f"confidence, not {wanted}."
            )

    def _claim(self) -> str:
        return f"the {self.measure} is {self._demonstration.terms.requirement.side}"

    def plot(self) -> "Figure":
        """As a Matplotlib figure: the plan's operating characteristic; or a sequential plan's
        boundary, with the record's path on it.
        """
        from lotlife.answers import plots

        if stages := self.plan.stages():
            outcome = self._outcome
            return plots.unit_boundary(
                stages, outcome.tallies if outcome.divided else dealt(stages, outcome.tallies)
            )
        return plots.operating_characteristic([self._demonstration])

    def pictures(self, titled: bool = True) -> list[Picture]:
        caption = documents.BOUNDARY if self.plan.stages() else documents.CURVE
        try:
            return [documents.picture(self.plot(), caption, titled)]
        except InputError:  # a curve in lives needs a test time, which a pass/fail record does not
            return []

    def paper(self) -> Paper:
        time = f"The test time is {typed(as_printed(self.test_time))}." if self.test_time else None
        plan: list[Block] = [paragraph(self.plan.rule(), time), *boundary_table(self.plan)]
        if self.required and self.real_consumer_risk is not None:
            plan += [
                point(f"The requirement is that {self._claim()} {typed(self.required)}."),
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
        unknown = ["Units with no known outcome failed."] if self.withdrawn + self.missing else []
        return [*self.assumptions, *unknown]

    def report(self) -> list[Block]:
        by_time = f" by time {typed(as_printed(self.test_time))}" if self.test_time else ""
        unknown = self.withdrawn + self.missing
        counts = [f"{counted(self.survivors, 'unit')} survived the test."]
        if self.withdrawn:
            counts.append(f"{self.withdrawn} left it early, or had no known outcome.")
        if self.missing:
            counts.append(f"The record lacks {self.missing} of the plan's units.")
        if unknown and self.verdict == "accept":
            counts.append("The lot passes even had those all failed.")
        return [
            headline(
                f"{self.verdict.upper()}: {counted(self.failures, 'failure')}{by_time}; "
                f"{self._judgement.basis}."
            ),
            *warned(self.warnings),
            *([paragraph("Next:", self.next)] if self.next else []),
            paragraph(*counts),
            *self._evidence(),
            *self._accelerated(),
            aside("Assumed:", *self._assumptions()),
            *([aside("Read:", *self.notes)] if self.notes else []),
        ]

    def _evidence(self) -> list[Block]:
        points: list[Block] = []
        if self._real_confidence is not None:
            reached = percent(self._real_confidence, DOWN)
            points.append(
                point(
                    f"The {self._belief} reached that {self._claim()} {typed(self.required)} is "
                    f"{reached}."
                )
            )
        elif self.real_consumer_risk is not None:
            points.append(
                point(
                    f"A lot with a {self.measure} of just {typed(self.required)} passes this plan "
                    f"{percent(self.real_consumer_risk, UP)} of the time."
                )
            )
        bound = self.lower_bound or self.upper_bound
        if bound:
            shown = self._demonstration.terms.requirement.shown(bound, toward_better=False)
            by_count = " by the Poisson count" if self.model == "poisson" else ""
            points.append(
                point(
                    f"With {percent(self.confidence)} {self._belief}{by_count}, {self._claim()} "
                    f"{shown}."
                )
            )
        return [*points, point(self.no_bound)] if self.no_bound else points
