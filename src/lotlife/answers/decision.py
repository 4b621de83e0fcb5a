"""What every verdict on a lot says, draws and writes up."""

from typing import TYPE_CHECKING, TypedDict

from lotlife.answers.about_plan import AboutPlan, Signable
from lotlife.answers.brief import conditions
from lotlife.design.life_test import as_printed
from lotlife.design.running_on import running_on
from lotlife.details import NO_DETAILS, Details
from lotlife.documents import contents
from lotlife.documents.blocks import Block, headline, paragraph, point, warned
from lotlife.documents.procedure import boundary_table
from lotlife.documents.signable import Picture, SignableDocument
from lotlife.errors import InputError
from lotlife.plans.outcome import Verdict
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
NO_BOUND = "No confidence bound is given: {}, so the usual bound does not hold."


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
            heading, self._planned, self.report(), plan, record, self._assumptions(), pictures
        )

    @property
    def _planned(self) -> Details:
        return self._saved.details if self._saved else Details()

    @property
    def _details(self) -> Details:
        """Those that the plan and the record sheet bring."""
        return self._planned.for_the_report().updated(self._entered)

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
        required = self._required_measure
        return f"{capital(required.claim)} {separated(required.shown(bound, False))}, {sure}"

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
