"""What defines a table."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from lotlife.lifetimes.definition import MAX_SHAPES
from lotlife.plans.plan import Plan
from lotlife.tables.block import Block, Cells

Row = dict[str, Any]  # as Arrow gives it

# Tables hold ratios; a plan in words needs times.
SPECIFIED = 1000

SHAPE_COLUMNS = tuple(f"shape_{number + 1}" for number in range(MAX_SHAPES))


@dataclass(frozen=True)
class Quantity:
    column: str
    decimals: int = 0
    multiplier: int = 1
    round_up: bool = False
    round_down: bool = False
    keep_digits: bool = False


@dataclass(frozen=True)
class View:
    """A layout: what goes down the side, across the top, and in the cells. There is one printed
    table for each combination of the inputs that it does not lay out.
    """

    name: str
    title: str
    caption: str  # may name those inputs in braces
    quantities: tuple[Quantity, ...]
    stub: tuple[str, ...]
    across: str | None
    ignores: tuple[str, ...] = ()  # inputs on which the quantities do not depend
    scheme: type[Plan] | None = None  # of the plans in its cells, whose real risks are checked
    # For a plan that takes several lines: the stub's last column, and what gives those lines.
    unfold: Callable[[Row], list[Row]] | None = None
    table: str = ""  # these two are filled in by its table
    inputs: tuple[str, ...] = ()

    @property
    def splitting_inputs(self) -> list[str]:
        return [
            name for name in self.inputs if name not in (*self.stub, self.across, *self.ignores)
        ]


@dataclass(frozen=True)
class TableSpec:
    name: str
    axes: tuple[str, ...]  # after distribution and shape, in row order: the last varies fastest
    results: tuple[str, ...]
    solve: Callable[[Block], Cells]
    layouts: tuple[View, ...]
    cost: float = 1  # of one cell, solved and written, in cells of `plans`
    needs_distribution: bool = True
    # Of the plans that its rows stand for; "given" if it only quotes an n and a c; None if no
    # plans.
    scheme: str | None = "single"
    keeps_risks: bool = True  # whether its plans are the smallest that keep P*
    # In total time: the result that is a test's length, and the failures that a product just at the
    # requirement is expected to have in it, from a row and a length.
    length: tuple[str, Callable[[Any, Any], Any]] | None = None
    families: tuple[str, ...] = ()  # the only built-in ones that it is for; () for any at all

    @property
    def inputs(self) -> tuple[str, ...]:
        """The axes, in column order."""
        return tuple(sorted(self.axes, key=lambda axis: axis in ("producer_risk", "reliability")))

    @property
    def good_axis(self) -> str | None:
        """That which describes the good lot, if its plans are for both risks."""
        names = ("good_life_ratio", "good_reliability", "life_ratio")
        has_both = "producer_risk" in self.axes
        return next((name for name in names if has_both and name in self.axes), None)

    @property
    def columns(self) -> tuple[str, ...]:
        return (
            "study",
            "distribution",
            "shape",
            *SHAPE_COLUMNS,
            *self.inputs,
            *self.results,
            "status",
        )

    @cached_property
    def views(self) -> list[View]:
        inputs = ("distribution", "shape", *self.axes) if self.needs_distribution else self.axes
        return [replace(view, table=self.name, inputs=inputs) for view in self.layouts]
