"""Several plans for one requirement: a trade-off within a scheme, or a comparison of schemes."""

from os import PathLike
from typing import TYPE_CHECKING, NoReturn

from lotlife.answers.about_plan import TypedDetails
from lotlife.answers.base import Answers
from lotlife.answers.plan import DesignedPlan
from lotlife.documents import contents
from lotlife.documents.blocks import Block, Grid, paragraph, warned
from lotlife.documents.signable import Picture
from lotlife.errors import InputError, option
from lotlife.wording import listed

if TYPE_CHECKING:
    from matplotlib.figure import Figure
    from typing_extensions import TypeVar

    from lotlife.answers.unit_plan import PlanAnswer

    Listed = TypeVar("Listed", bound=DesignedPlan, default=PlanAnswer)
else:  # a default needs Python 3.13
    from typing import TypeVar

    Listed = TypeVar("Listed", bound=DesignedPlan)


class PlanList(Answers[Listed]):
    """Plans to choose from. Each is a `PlanAnswer`, or for an MTBF a `TimePlanAnswer`."""

    _compares_schemes = False

    @property
    def _designed(self) -> list[Listed]:
        return [each for each in self if "no_plan" not in each]

    def _name(self, each: Listed) -> str:
        if self._compares_schemes:
            return each.scheme
        return ", ".join(f"{name} = {value}" for name, value in each._choice(False).items())

    def choices(self) -> dict[str, dict[str, object]]:
        """For each plan, by a short name, the keywords that would give it alone."""
        return {self._name(each): each._choice(self._compares_schemes) for each in self._designed}

    def plot(self) -> "Figure":
        """Their operating characteristics, as a Matplotlib figure."""
        from lotlife.answers import plots

        return plots.operating_characteristic([each._demonstration for each in self._designed])

    def pictures(self) -> list[Picture]:
        return [contents.picture(self.plot(), contents.CURVE)]

    def _refuse(self, keyword: str) -> NoReturn:
        choosing = " and ".join(map(option, next(iter(self.choices().values()))))
        raise InputError(
            f"{option(keyword)} takes one plan, and these are {len(self)}; choose one with "
            f"{choosing}"
        )

    def save(self, path: str | PathLike[str], details: TypedDetails = None) -> NoReturn:
        self._refuse("save")

    def save_report(self, path: str | PathLike[str], details: TypedDetails = None) -> NoReturn:
        self._refuse("report")

    def save_record_sheet(
        self, path: str | PathLike[str], details: TypedDetails = None
    ) -> NoReturn:
        self._refuse("record_sheet")

    def report(self) -> list[Block]:
        compared, first = self._compares_schemes, self._designed[0]
        above, below = first._introduction(compared, bool(self.warnings))
        headings = list(first._row(compared))
        rows = [
            [each.scheme, "no plan", *"-" * (len(headings) - 2)]
            if "no_plan" in each
            else list(each._row(compared).values())
            for each in self
        ]
        if self._worst_differs and not compared:
            headings.append("worst case")
            rows = [[*row, each._worst_words()] for row, each in zip(rows, self, strict=True)]
        assumptions = dict.fromkeys(line for each in self._designed for line in each.assumptions)
        return [
            paragraph(above),
            *self._warned(),
            Grid(headings, rows, left=(0, 1) if "plan" in headings else ()),
            *([paragraph(below)] if below else []),
            *first._accelerated(),
            *self._about(first),
            *first._closing(list(assumptions)),
        ]

    def _warned(self) -> list[Block]:
        """A warning that is not about all the plans says which it is about."""
        plans = self._designed
        lines = []
        for line in self.warnings:
            names = [self._name(each) for each in plans if line in each.warnings]
            lines.append(line if len(names) in (0, len(plans)) else f"{listed(names)}: {line}")
        return warned(lines)

    @property
    def _worst_differs(self) -> bool:
        return len({each._worst_words() for each in self._designed}) > 1

    def _about(self, first: Listed) -> list[Block]:
        brief, worst = first._plan_in_brief(), first._worst_case()
        if first._old_data:
            worst = [paragraph(f"For the first, {brief}:"), *worst]
        elif self._worst_differs:
            worst = [paragraph("Each holds over the whole range; its worst case is in its row.")]
        varied = first._sensitivity()
        return [paragraph(f"For {brief}:"), *varied, *worst] if varied else worst
