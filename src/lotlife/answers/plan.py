"""What every designed plan says, saves and draws, whether it counts units or total time."""

import math
from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING

from lotlife import saved
from lotlife.answers.about_plan import AboutPlan, Signable, TypedDetails
from lotlife.answers.brief import conditions, in_one_line
from lotlife.details import NO_DETAILS, Details
from lotlife.documents import contents
from lotlife.documents.blocks import Block, Grid, aside, headline, paragraph, point, warned
from lotlife.documents.procedure import boundary_table
from lotlife.documents.record_form import RecordForm
from lotlife.documents.record_workbook import RecordWorkbook, require_no_entries
from lotlife.documents.signable import Picture, SignableDocument
from lotlife.plans.switching import counts_earlier_lots
from lotlife.records.details_file import read_details
from lotlife.records.record import Record
from lotlife.store.outputs import require_ending, write_output
from lotlife.wording import UP, figures, percent

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class DesignedPlan(AboutPlan, Signable):
    confidence: float
    consumer_risk: float
    real_consumer_risk: float
    producer_risk: float
    needed_to_pass: float
    good: float | None
    p_accept: float | None
    real_producer_risk: float | None

    _saved_terms: Mapping[str, object]
    _old_data: Record | None = None

    def _add_good_lot(self) -> None:
        good, chance = self._demonstration.terms.good, self._demonstration.producer
        if good and chance:
            self.update(
                good=good.value, p_accept=chance.accept, real_producer_risk=chance.real_reject
            )

    @property
    def identifier(self) -> str:
        """Made from the plan's numbers and terms. It stands on every page of its documents."""
        return saved.identifier_of(self.saved_form())

    def saved_form(self, details: Details = NO_DETAILS) -> saved.Content:
        words = [*self._rule(), *self.assumptions]
        return saved.content_of(self.plan, self._saved_terms, words, self.warnings, details)

    def save(self, path: str | PathLike[str], details: TypedDetails = None) -> None:
        """Write the plan with its requirement and assumptions, for `oc` and `decide` to read."""
        saved.save(path, self.saved_form(read_details(details)), self._spared(details))

    def save_record_sheet(self, path: str | PathLike[str], details: TypedDetails = None) -> None:
        """Write an .xlsx workbook to fill in during the test. `decide` needs nothing else."""
        require_ending(path, "record_sheet", (".xlsx",))
        require_no_entries(path)
        workbook = self.record_workbook(read_details(details)).rendered()
        write_output(path, "record_sheet", workbook, self._spared(details))

    def record_workbook(self, details: Details) -> RecordWorkbook:
        blank = self._blank_record()
        words = {
            "Plan": in_one_line(self._demonstration),
            "Requirement": self._requirement(),
            "Procedure": " ".join(filter(None, [self._running(), *self._rule()])),
            "How to fill it in": blank.how,
        }
        limits = [x for x in boundary_table(self.plan, self._clock) if isinstance(x, Grid)]
        if limits:
            words["Procedure"] += " The table is on the sheet “When to stop”."
        if takes_history := counts_earlier_lots(self.plan):
            words["How to fill it in"] += (
                " Enter the failures in earlier lots oldest first, with spaces between them, as in "
                "0 0 1."
            )
        return RecordWorkbook(
            self.identifier,
            saved.as_bytes(self.saved_form(details)),
            words,
            details.for_the_report(),
            blank,
            limits,
            takes_history,
        )

    def plot(self) -> "Figure":
        """As a Matplotlib figure: the chance of acceptance against a lot's true quality; or a
        sequential plan's boundary.
        """
        from lotlife.answers import plots

        return (
            plots.boundary(self.plan, None, self._clock) if self._is_sequential else self._curve()
        )

    def pictures(self) -> list[Picture]:
        boundary = [contents.picture(self.plot(), contents.BOUNDARY)] if self._is_sequential else []
        return [contents.picture(self._curve(), contents.CURVE), *boundary]

    def paper(self, details: Details = NO_DETAILS) -> SignableDocument:
        return contents.plan_document(
            contents.Heading(
                in_one_line(self._demonstration),
                details,
                self._unit,
                self._lacks_a_unit,
                self._command,
                self.identifier,
                saved.as_bytes(self.saved_form(details)).decode(),
            ),
            self.report(),
            self._requirement(),
            self._running(),
            self.assumptions,
            self._curve(),
            self.plot() if self._is_sequential else None,
            self._blank_record().on_paper(),
            self._old_data,
        )

    def report(self) -> list[Block]:
        if "no_plan" in self:
            return [paragraph(self["no_plan"])]
        return [
            headline(self._in_brief()),
            *warned(self.warnings),
            paragraph(*self._rule(), self._meaning()),
            *boundary_table(self.plan, self._clock),
            *self._risks(),
            *self._costs(),
            *self._accelerated(),
            *self._sensitivity(),
            *self._worst_case(),
            *self._closing(self.assumptions),
            aside(f"The plan's identifier is {self.identifier}."),
        ]

    def _in_brief(self) -> str:
        return self._plan_in_brief()

    def _rule(self) -> list[str]:
        return [self._plan_rule()]

    def _goal(self) -> str:
        required = self._required_measure
        return f"with {percent(self.confidence)} confidence that {required.claim} {required.stated}"

    def _meaning(self) -> str:
        return f"Passing shows {self._goal()}."

    def _requirement(self) -> str:
        return f"The test is to show {self._goal()}."

    def _running(self) -> str:
        drawing = "Draw the units at random from the lot."
        return " ".join(filter(None, [drawing, conditions(self._demonstration)]))

    def _needed(self) -> str:
        return self._required_measure.shown(self.needed_to_pass, toward_better=True)

    def _consumer_points(self) -> list[Block]:
        return [point(f"The real consumer's risk is {percent(self.real_consumer_risk, UP)}.")]

    def _risks(self) -> list[Block]:
        points = self._consumer_points()
        if good := self._demonstration.terms.good:
            risk = percent(self["real_producer_risk"], UP)
            points.append(
                point(f"The real producer's risk, at {good.label} {good.stated}, is {risk}.")
            )
        if 0 < self.needed_to_pass < math.inf:
            points.append(
                point(f"To pass {percent(1 - self.producer_risk)} of the time{self._need()}.")
            )
        return points

    def _sensitivity(self) -> list[Block]:
        if not (varied := self._demonstration.sensitivities):
            return []
        columns = {
            "assumed value": [each.variant.parameter for each in varied],
            "if it were": [figures(each.variant.value) for each in varied],
            "acceleration": [
                figures(each.variant.acceleration.factor, digits=4) for each in varied
            ],
        }
        if has_units := any(each.n for each in varied):
            columns["units needed"] = [str(each.n or "-") for each in varied]
        time = "total time needed" if self.get("mtbf") else "time needed"
        time = "or time" if has_units else time
        columns[time] = [self._timed(figures(each.time, UP, 4)) for each in varied]
        if risks := [percent(x, UP) for each in varied if (x := each.consumer_risk) is not None]:
            columns["consumer's risk"] = risks
        words = (
            "The table shows what is needed, and this plan's risk, if an assumed value is wrong."
        )
        return [point(words), Grid.of(columns, left=(0,))]

    def _worst_case(self) -> list[Block]:
        return []

    def _worst_words(self) -> str:
        return ""

    # What each kind of plan says in its own way.

    def _blank_record(self) -> RecordForm:
        raise NotImplementedError

    def _need(self) -> str:
        raise NotImplementedError

    def _costs(self) -> list[Block]:
        raise NotImplementedError

    def _choice(self, compared: bool) -> dict[str, object]:
        """In a list: the keywords that give this plan alone."""
        raise NotImplementedError

    def _row(self, compared: bool) -> dict[str, str]:
        """In a list: its cells, by heading."""
        raise NotImplementedError

    def _introduction(self, compared: bool, warned: bool) -> tuple[str, str]:
        """As the first of a list: what stands above the table, and below it."""
        raise NotImplementedError
