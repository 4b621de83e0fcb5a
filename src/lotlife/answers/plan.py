"""What every designed plan says, saves and draws, whether it counts units or total time."""

import math
from collections.abc import Mapping
from os import PathLike
from typing import TYPE_CHECKING

from lotlife import saved
from lotlife.answers.about_plan import AboutPlan, Signable
from lotlife.documents import contents
from lotlife.documents.blocks import Block, Grid, headline, paragraph, point, warned
from lotlife.documents.procedure import boundary_table
from lotlife.documents.signable import Picture, SignableDocument
from lotlife.records.record import Record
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

    def saved_form(self) -> saved.Content:
        words = [*self._rule(), *self.assumptions]
        return saved.content_of(self.plan, self._saved_terms, words, self.warnings)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the plan with its requirement and assumptions, for `oc` and `decide` to read."""
        saved.save(path, self.saved_form(), self._inputs)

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

    def paper(self) -> SignableDocument:
        return contents.plan_document(
            self.report(),
            self._requirement(),
            self._running(),
            self.assumptions,
            self._curve(),
            self._sheet(),
            self._command,
            self._unit,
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
        return f"To show {self._goal()}."

    def _running(self) -> str | None:
        return None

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
            "if the": [each.variant.parameter for each in varied],
            "were": [figures(each.variant.value) for each in varied],
            "factor": [figures(each.variant.acceleration.factor, digits=4) for each in varied],
        }
        if has_units := any(each.n for each in varied):
            columns["units needed"] = [str(each.n or "-") for each in varied]
        time = "total time needed" if self.get("mtbf") else "time needed"
        time = "or time" if has_units else time
        columns[time] = [self._timed(figures(each.time, UP, 4)) for each in varied]
        if risks := [percent(x, UP) for each in varied if (x := each.consumer_risk) is not None]:
            columns["this plan's risk"] = risks
        return [Grid.of(columns, left=(0,))]

    def _worst_case(self) -> list[Block]:
        return []

    def _worst_words(self) -> str:
        return ""

    # What each kind of plan says in its own way.

    def _sheet(self) -> list[Block]:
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
