"""The verdict on a test that counts units."""

from typing import Self

from lotlife.answers.about_plan import AboutUnits
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.decision import NO_BOUND, LotDecision
from lotlife.answers.standard import standard_keys
from lotlife.design.demonstration import Evidence
from lotlife.design.requirement import in_fit
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.documents.blocks import Block, paragraph, point
from lotlife.plans.outcome import Outcome
from lotlife.plans.schemes.mil_std_105 import InspectedPlan
from lotlife.plans.switching import Switching
from lotlife.verdict.guard import Ruling
from lotlife.wording import DOWN, UP, counted, percent


class Decision(AboutUnits, LotDecision):
    """The keys of `lotlife decide --json`.

    Attributes
    ----------
    verdict : "accept", "reject" or "undecided".
    next : what would settle an undecided lot; otherwise None.
    failures, survivors, withdrawn : the record's units. Withdrawn ones have no known outcome.
    missing : units of the samples begun that the record lacks.
    confidence_reached : that the requirement is met.
    lower_bound, upper_bound : on the life or reliability; or on the hazard rate.
    readings : if the record's plausible readings disagree: each one's verdict, and its options.
    no_bound : why there is no bound, if the procedure allows none.
    running_on : after a rejection, what going on with the test would really show.
    mtbf_lower_bound, fit_upper_bound : with no plan and no distribution, at a constant rate.
    inspection, switching, next_inspection : for MIL-STD-105: what applied, why, and what is next.
    """

    n: int
    units: int
    survivors: int
    withdrawn: int
    missing: int
    columns_used: list[str]
    columns_left_out: list[str]
    inspection: str | None
    switching: str | None
    next_inspection: str | None
    mtbf_lower_bound: float | None
    fit_upper_bound: float | None

    @classmethod
    def of(cls, ruling: Ruling, warnings: list[str]) -> Self:
        given, judgement, record = ruling.demonstration, ruling.judgement, ruling.record
        assert isinstance(given, UnitDemonstration) and isinstance(ruling.outcome, Outcome)
        plan, total, shown = given.plan, ruling.outcome.total, ruling.evidence or Evidence()
        answer = cls({"verdict": judgement.verdict, "n": plan.first_sample, **plan.values()})
        answer._ruling = ruling
        answer.update(
            test_time=given.test.time,
            units=total.units,
            failures=total.failures,
            survivors=total.survivors,
            withdrawn=total.unknown,
            missing=judgement.missing,
            notes=list(record.notes) if record else [],
            warnings=[*judgement.warnings, *about_acceleration(given), *warnings],
            confidence_reached=shown.confidence_reached,
            confidence=given.terms.confidence,
        )
        answer["upper_bound" if given.terms.requirement.lower_is_better else "lower_bound"] = (
            shown.bound
        )
        answer._add_context(given)
        varying = "how many units this plan tests depends on how they fail"
        answer.update(
            scheme=plan.scheme,
            next=judgement.next,
            no_bound=None if ruling.evidence else NO_BOUND.format(varying),
            columns_used=list(record.columns_used) if record else [],
            columns_left_out=list(record.columns_left_out) if record else [],
        )
        if not ruling.had_a_plan and (shown.by_times or not given.consumer):
            answer["c"] = None
        if mtbf := shown.least_mtbf:
            answer.update(mtbf_lower_bound=mtbf, fit_upper_bound=in_fit(mtbf, answer._known_unit))
        if given.consumer and answer._has_plan:
            answer["real_consumer_risk"] = given.consumer.real_accept
            if given.terms.prior and judgement.verdict == "accept":
                answer.warnings.extend(hidden_risks(given))
        if isinstance(plan, InspectedPlan):
            answer.update(standard_keys(plan, ruling.switching))
            answer["next_inspection"] = (after := answer._after_this_lot) and after.inspection
        answer._add_readings()
        answer._weigh()
        return answer

    @property
    def _after_this_lot(self) -> Switching | None:
        """Units with no known outcome count as failed."""
        before, unknown = self._ruling.switching, self.withdrawn + self.missing
        if not before or self.verdict == "undecided":
            return None
        return before.then(self.failures + unknown)

    def _series(self) -> list[Block]:
        blocks: list[Block] = []
        if (before := self._ruling.switching) and not before.is_discontinued:
            blocks.append(point("For this lot:", before.because))
        if after := self._after_this_lot:
            blocks.append(point("For the next lot:", after.why))
        elif (
            self.inspection == "reduced"
            and self.verdict != "undecided"
            and self.failures > self["c"]
        ):
            blocks.append(point("The next lot goes back to normal inspection."))
        return blocks

    def _shortfall(self, reached: float | None, risk: float) -> str:
        if reached is None:
            return (
                "The lot passes the plan, but one just at the requirement would "
                f"{percent(risk, UP)} of the time, so that gives {percent(1 - risk, DOWN)} "
                "confidence"
            )
        return (
            f"The lot passes the plan, but the test shows that {self._claim} with only "
            f"{percent(reached, DOWN)} {self._belief}"
        )

    def _during(self) -> str:
        return f" by time {self._test_time()}" if self.test_time else ""

    def _units(self) -> list[Block]:
        if self._is_by_times and not self._has_plan:
            return [paragraph(f"The record has {counted(self.units, 'unit')}.")]
        counts = [f"{counted(self.survivors, 'unit')} survived the test."]
        if self.withdrawn:
            counts.append(f"The outcome of {counted(self.withdrawn, 'unit')} is not known.")
        if self.missing:
            counts.append(f"The record lacks {self.missing} of the plan's units.")
        if self.withdrawn + self.missing and self.verdict == "accept":
            counts.append("The lot would pass even if all of those had failed.")
        return [paragraph(*counts), *self._series()]

    def _bounds(self) -> list[str]:
        if self._is_by_times:
            return self._bound_on_the_measure(", by each unit's own time")
        how = " by the Poisson count" if self.model == "poisson" else ""
        lines = self._bound_on_the_measure(how)
        if self.mtbf_lower_bound:
            lines.append(f"If the failure rate is constant, {self._mtbf(self.mtbf_lower_bound)}")
        return lines

    @property
    def _is_by_times(self) -> bool:
        return bool(self._ruling.evidence and self._ruling.evidence.by_times)

    def _length(self, length: float) -> str:
        return f"{counted(int(length), 'unit')} in all"

    def _assumptions(self) -> list[str]:
        unknown = (
            ["Units with no known outcome were counted as failures."]
            if self.withdrawn + self.missing
            else []
        )
        if self._is_by_times:
            unknown = [
                "The confidence and the bound count each unit in the record for the time that it "
                f"ran{'; the verdict does not' if self._has_plan else ''}."
            ]
        return [*self.assumptions, *unknown]
