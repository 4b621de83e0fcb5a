"""The one model of a printed table, from which every format is written."""

import math
from dataclasses import dataclass, field, replace

DASH = "–"

# How many characters fit across a page, counting two for each gap between columns.
_PAGE_CHARACTERS = 100
_LONGEST_HEADING = 16


@dataclass(frozen=True)
class Difference:
    """What a paper printed in a cell, where that is not the right value."""

    printed: str
    verdict: str
    note: str  # the letter of its cause
    real_confidence: str | None = None  # set only for an unsafe n


@dataclass(frozen=True)
class Cell:
    text: str
    is_number: bool = True
    note: str = ""  # the letter of a footnote
    difference: Difference | None = None
    unchecked: bool = False
    link: str = ""  # on the served site, to the cell's plan

    @property
    def lines(self) -> list[str]:
        """As a heading on a page: a distribution's name, and under it its shapes."""
        name, comma, shapes = self.text.partition(", ")
        is_long = len(self.text) > _LONGEST_HEADING and comma and "=" not in name and "=" in shapes
        return [f"{name},", shapes] if is_long else [self.text]


@dataclass(frozen=True)
class Table:
    number: str
    title: str
    caption: str
    stub: list[str]  # the headings of the columns down the side
    spanner: str  # what varies across the top; empty if nothing does
    across: list[Cell]
    quantities: list[str]  # the headings under each value across; one is not shown
    rows: list[list[Cell]]
    notes: dict[str, str] = field(default_factory=dict)

    @property
    def heading(self) -> str:
        return f"Table {self.number}. {self.title}"

    @property
    def slug(self) -> str:
        return f"table-{self.number.lower()}"

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def header(self) -> list[list[tuple[Cell, int]]]:
        """The rows of headings beside the stub, as (heading, columns spanned)."""
        quantities = [(Cell(text, False), 1) for text in self.quantities]
        if not self.spanner:
            return [quantities]
        rows = [
            [(Cell(self.spanner, False), self.width - len(self.stub))],
            [(cell, len(quantities)) for cell in self.across],
        ]
        return [*rows, quantities * len(self.across)] if len(quantities) > 1 else rows

    def starts_block(self, row: int) -> bool:
        """Whether the first stub column changes here, after a run of equal values."""
        first = [cells[0].text for cells in self.rows[max(row - 2, 0) : row + 1]]
        return row > 1 and first[0] == first[1] != first[2]

    def panels(self) -> list["Table"]:
        """The table cut into even side-by-side pieces, each narrow enough for a page."""
        side, each = len(self.stub), len(self.quantities)
        widths = [max(len(row[k].text) for row in self.rows) + 2 for k in range(self.width)]
        stub = sum(
            max(width, len(name) + 2) for width, name in zip(widths, self.stub, strict=False)
        )
        for k in range(side, self.width) if each > 1 else ():
            widths[k] = max(widths[k], len(self.quantities[(k - side) % each]) + 2)
        group = max(
            max(sum(widths[side + k * each : side + (k + 1) * each]), max(map(len, cell.lines)) + 2)
            for k, cell in enumerate(self.across)
        )
        count = math.ceil(len(self.across) / max(1, (_PAGE_CHARACTERS - stub) // group))
        size = math.ceil(len(self.across) / count)
        return [
            replace(
                self,
                across=self.across[k : k + size],
                rows=[
                    row[:side] + row[side + k * each : side + (k + size) * each]
                    for row in self.rows
                ],
            )
            for k in range(0, len(self.across), size)
        ]


@dataclass(frozen=True)
class Figure:
    number: str
    caption: str
    svg: bytes
    pdf: bytes

    @property
    def slug(self) -> str:
        return f"figure-{self.number}"


@dataclass(frozen=True)
class Booklet:
    title: str
    preface: str
    tables: list[Table]
    figures: list[Figure]
