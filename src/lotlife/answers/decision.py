"""The verdict on a lot."""

from typing import TYPE_CHECKING, Self, TypedDict

from lotlife.answers.about_plan import AboutPlan, AboutTotalTime, AboutUnits, Signable
from lotlife.answers.brief import conditions
from lotlife.answers.cautions import about_acceleration, hidden_risks
from lotlife.answers.standard import standard_keys
from lotlife.design.demonstration import Evidence
from lotlife.design.life_test import as_printed
from lotlife.design.requirement import in_fit
from lotlife.design.running_on import running_on
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.details import NO_DETAILS, Details
from lotlife.documents import contents
from lotlife.documents.blocks import Block, headline, paragraph, point, warned
from lotlife.documents.procedure import boundary_table
from lotlife.documents.signable import Picture, SignableDocument
from lotlife.errors import InputError
from lotlife.plans.outcome import Outcome, Verdict
from lotlife.plans.schemes.mil_std_105 import InspectedPlan
from lotlife.plans.switching import Switching
from lotlife.plans.timed.plan import TimeOutcome
from lotlife.saved import SavedPlan, as_bytes
from lotlife.time_units import TimeUnit
from lotlife.verdict.guard import Ruling
from lotlife.wording import (
    DOWN,
    UP,
    capital,
    counted,
    figures,
    percent,
    separated,
    short_of_certain,
    typed,
)

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_IN_LARGE = {
    "accept": "Accept the lot",
    "reject": "Reject the lot",
    "undecided": "There is no verdict yet",
}
_NO_BOUND = "No confidence bound is given: {}, so the usual bound does not hold."


class ReadingItem(TypedDict):
    """One way to read a record whose readings disagree, and the keywords that choose it."""

    meaning: str
    verdict: Verdict
    options: dict[str, str | list[str]]


class LotDecision(AboutPlan, Signable):
    verdict: Verdict
    next: str | None
    failures: int
    confidence: float
    confidence_reached: float | None
    lower_bound: float | None
    upper_bound: float | None
    no_bound: str | None
    running_on: str | None
    real_consumer_risk: float | None
    notes: list[str]
    readings: list[ReadingItem] | None

    _ruling: Ruling
    _saved: SavedPlan | None = None
    _entered = Details()  # on the record sheet

    @property
    def identifier(self) -> str | None:
        """That of the plan, if a saved one or an answer of `plan` was given."""
        return self._saved.identifier if self._saved else None

    @property
    def _claim(self) -> str:
        required = self._required_measure
        return f"{required.claim} {required.stated}"

    def _add_readings(self) -> None:
        if found := self._ruling.alternatives:
            self["readings"] = [
                ReadingItem(meaning=x.meaning, verdict=verdict, options=x.keywords())
                for x, verdict in found
            ]

    def _add_running_on(self) -> None:
        given, is_implied = self._demonstration, not self._ruling.had_a_plan
        is_rejected, reached = self.verdict == "reject", self.confidence_reached or 0
        if is_rejected and reached >= self.confidence and not is_implied:
            self.warnings.append(
                "The record as a whole would give the confidence, but the plan's own rule rejects "
                "the lot. Taking the better of the two would raise the consumer's risk."
            )
        elif self._may_run_on and (found := running_on(given, self.failures)):
            self["running_on"] = (
                f"Running on to {self._length(found.length)} with no further failure would seem "
                f"to give {percent(self.confidence)} confidence. It would really give "
                f"{percent(1 - found.consumer_risk)}, since a lot just at the requirement "
                f"passes that procedure {percent(found.consumer_risk)} of the time. To keep "
                f"the confidence, design the test beforehand with --extensions {found.extensions}."
            )
        just_passes = is_implied and self.verdict == "accept" and self.failures == self.c
        if just_passes and (found := running_on(given, self.failures, from_none=True)):
            self.warnings.append(
                "This holds only if the length of the test was fixed beforehand. If it was run on "
                f"after each failure, the consumer's risk is {percent(found.consumer_risk)}, not "
                f"{percent(1 - self.confidence)}; --extensions designs such a test."
            )

    @property
    def _may_run_on(self) -> bool:
        """What that would show is clear only if every unit's outcome is known."""
        is_known = not (self.get("withdrawn") or self.get("missing"))
        return self.verdict == "reject" and self._has_plan and is_known

    def _length(self, length: float) -> str:
        raise NotImplementedError

    @property
    def _has_plan(self) -> bool:
        return self._ruling.had_a_plan or self.c is not None

    def _weigh(self) -> None:
        """An acceptance must not suggest more confidence than the test gave."""
        self._add_running_on()
        evidence, risk = self._ruling.evidence, self.real_consumer_risk
        if self.verdict != "accept" or risk is None:
            return
        reached = evidence and evidence.real_confidence
        if (1 - risk if reached is None else reached) < self.confidence * (1 - 1e-12):
            self.warnings.append(
                f"{self._shortfall(reached, risk)}, not {percent(self.confidence)}."
            )

    @property
    def _has_boundary(self) -> bool:
        return self._is_sequential or "total_time" in self

    def plot(self) -> "Figure":
        """As a Matplotlib figure: the plan's boundary, with the test's path on it; or, if it has
        none, its operating characteristic.
        """
        from lotlife.answers import plots

        if not self._has_plan:
            raise InputError("there is no plan to plot", "plot")
        if self._has_boundary:
            return plots.boundary(self.plan, self._ruling.outcome, self._clock)
        return self._curve()

    def pictures(self, titled: bool = True) -> list[Picture]:
        if self.readings:
            return []
        caption = contents.BOUNDARY if self._has_boundary else contents.CURVE
        try:
            return [contents.picture(self.plot(), caption, titled)]
        except InputError:  # a curve needs a plan, and one in lives a test time
            return []

    def _test_time(self) -> str:
        return self._timed(typed(as_printed(self["test_time"])))

    def paper(self, details: Details = NO_DETAILS) -> SignableDocument:
        return self._paper_with(self._details.updated(details))

    def _paper_with(self, details: Details) -> SignableDocument:
        time = self.get("test_time") and f"The test time is {self._test_time()}."
        rule = (
            self._plan_rule() if self._has_plan else "There is no plan, so there are only bounds."
        )
        plan = [
            paragraph(rule, time, conditions(self._demonstration)),
            *boundary_table(self.plan, self._clock),
        ]
        if self.real_consumer_risk is not None:
            plan += [
                point(f"The requirement is that {self._claim}."),
                point(f"The real consumer's risk is {percent(self.real_consumer_risk, UP)}."),
            ]
        planned = self._saved.details if self._saved else Details()
        heading = contents.Heading(
            self._in_large,
            details,
            self._known_unit,
            self._lacks_a_unit and not self._known_unit,
            self._command,
            self.identifier,
            as_bytes(self._saved.content).decode() if self._saved else None,
        )
        record, pictures = self._ruling.record, self.pictures(titled=False)
        return contents.report_document(
            heading, planned, self.report(), plan, record, self._assumptions(), pictures
        )

    @property
    def _details(self) -> Details:
        """Those that the plan and the record sheet bring."""
        planned = self._saved.details if self._saved else Details()
        return planned.for_the_report().updated(self._entered)

    @property
    def _in_large(self) -> str:
        if self._has_plan or self._required_measure.value or self.readings:
            return _IN_LARGE[self.verdict]
        fit, bound = self.get("fit_upper_bound"), self.lower_bound or self.upper_bound
        sure = f"with {percent(self.confidence)} confidence"
        if fit and self.acceleration:
            return f"The failure rate is at most {separated(figures(fit, UP, 3))} FIT, {sure}"
        if not bound:
            return "The test gives no confidence bound"
        number, space, unit = self._required_measure.shown(bound, False).partition(" ")
        return f"{capital(self._required_measure.claim)} {separated(number)}{space}{unit}, {sure}"

    def report(self) -> list[Block]:
        if alternatives := self._ruling.alternatives:
            return [
                headline("UNDECIDED: the record can be read in ways that give different verdicts."),
                *warned(self.warnings),
                *(point(each.sentence) for each in alternatives),
            ]
        seen = f"{counted(self.failures, 'failure')}{self._during()}"
        return [
            headline(f"{self.verdict.upper()}: {seen}; {self._ruling.judgement.basis}."),
            *warned(self.warnings),
            *([paragraph("Next:", self.next)] if self.next else []),
            *self._units(),
            *map(point, [*self._confidence(), *self._bounds(), *filter(None, [self.no_bound])]),
            *([point(self.running_on)] if self.running_on else []),
            *self._accelerated(),
            *self._closing(self._assumptions()),
        ]

    def _confidence(self) -> list[str]:
        evidence, required = self._ruling.evidence, self._required_measure
        if evidence and (reached := evidence.real_confidence) is not None:
            return [
                f"The {self._belief} reached that {self._claim} is {short_of_certain(reached)}."
            ]
        if self.real_consumer_risk is None:
            return []
        return [
            f"A lot whose {required.label} is just {required.stated} passes this plan "
            f"{percent(self.real_consumer_risk, UP)} of the time."
        ]

    @property
    def _known_unit(self) -> TimeUnit | None:
        """A plan that names none is in the record's."""
        return self._unit or (self._ruling.record.unit if self._ruling.record else None)

    def _mtbf(self, least: float) -> str:
        words = f"the MTBF is at least {self._timed(figures(least, DOWN))}"
        if fit := self["fit_upper_bound"]:
            proviso = "" if self._known_unit else "if times are in hours, "
            words += f"; {proviso}that is at most {figures(fit, UP)} FIT"
        return f"{words}."

    def _bound_on_the_measure(self, how: str = "") -> list[str]:
        if not (bound := self.lower_bound or self.upper_bound):
            return []
        required = self._required_measure
        return [
            f"With {percent(self.confidence)} {self._belief}{how}, {required.claim} "
            f"{required.shown(bound, toward_better=False)}."
        ]

    def _units(self) -> list[Block]:
        return []

    def _shortfall(self, reached: float | None, risk: float) -> str:
        raise NotImplementedError

    def _during(self) -> str:
        raise NotImplementedError

    def _bounds(self) -> list[str]:
        raise NotImplementedError

    def _assumptions(self) -> list[str]:
        raise NotImplementedError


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
            no_bound=None if ruling.evidence else _NO_BOUND.format(varying),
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
            no_bound=None if ruling.evidence else _NO_BOUND.format(varying),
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
