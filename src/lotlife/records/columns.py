"""The data rows of a sheet, by column, and what can be told from a column's values."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, quoted, unknown
from lotlife.records import vocabulary
from lotlife.records.dates import is_date
from lotlife.records.numerals import Cell, NumeralError, is_numeral, read_numerals
from lotlife.records.record import Factor
from lotlife.records.sheet import Sheet

# How programs write that a value is not there, or has no end.
ABSENT = frozenset(
    spelling
    for word in (
        "",
        "*",
        ".",
        "•",
        "-",
        "–",
        "NA",
        "N/A",
        "NaN",
        "null",
        "None",
        "Inf",
        "Infinity",
        "∞",
    )
    for spelling in (word, word.lower(), word.upper())
)

_GLANCE, _LOOK = 200, 20_000  # cells


@dataclass(frozen=True)
class Columns:
    sheet: Sheet
    names: list[Cell]  # none, if the file has no headings
    notes: list[str]
    decimal: str | None = None
    legends: tuple[str, ...] = ()  # the titles and comments, which may explain a status's codes
    whole: "Columns | None" = None  # if these rows were selected from more
    _cells: dict[int, list[Cell]] = field(default_factory=dict, init=False, repr=False)
    _numbers: dict[int, Floats] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def width(self) -> int:
        return max(len(self.names), max(map(len, self.sheet.rows)))

    def name(self, column: int) -> Cell:
        return self.names[column] if column < len(self.names) else ""

    def heading(self, column: int) -> str:
        return str(self.name(column)) or f"column {column + 1}"

    def title(self, column: int) -> str:
        return quoted(self.name(column)) if self.name(column) else f"column {column + 1}"

    def role(self, column: int) -> str | None:
        return vocabulary.role_of(self.name(column)) if self.name(column) else None

    def find(self, given: object, keyword: str) -> int:
        """The column that an option names: by heading, or by number."""
        text = str(given).strip()
        named = [k for k, name in enumerate(self.names) if str(name).casefold() == text.casefold()]
        if len(named) > 1:
            cause = f"{len(named)} columns are headed {quoted(text)}; name one by its number"
            raise self.sheet.error(None, InputError(cause, keyword))
        numbers = [str(k + 1) for k in range(self.width)]
        if not named and text not in numbers:
            choices = [*map(str, filter(None, self.names))] or numbers
            raise self.sheet.error(None, unknown("column", given, choices, keyword))
        return named[0] if named else int(text) - 1

    def selected(self, rows: list[int]) -> "Columns":
        sheet = self.sheet
        kept = replace(
            sheet, rows=[sheet.rows[k] for k in rows], numbers=[sheet.numbers[k] for k in rows]
        )
        chosen = replace(self, sheet=kept, whole=self)
        for column in filter(self.labels_blocks, range(self.width)):
            factor = self.factor(column)
            chosen._cells[column] = [factor.labels[code] for code in factor.codes[rows]]
        return chosen

    def cells(self, column: int) -> list[Cell]:
        if column not in self._cells:
            self._cells[column] = [
                row[column] if column < len(row) else "" for row in self.sheet.rows
            ]
        return self._cells[column]

    def _present(self, column: int) -> list[Cell]:
        present = (cell for cell in self.cells(column) if cell not in ABSENT)
        return [cell for cell, _ in zip(present, range(_GLANCE), strict=False)]

    def is_empty(self, column: int) -> bool:
        return not self._present(column)

    def is_numeric(self, column: int) -> bool:
        return any(map(is_numeral, self._present(column)))

    def is_dated(self, column: int) -> bool:
        return any(map(is_date, self._present(column))) and not self.is_numeric(column)

    def keys(self, column: int) -> set[str]:
        """The column's values, as a status would be read. Selecting rows does not change them."""
        distinct = dict.fromkeys((self.whole or self).cells(column))
        return {vocabulary.status_key(x) for x, _ in zip(distinct, range(_LOOK), strict=False)} - {
            ""
        }

    def numbers(self, column: int, what: str) -> Floats:
        """NaN where a value is absent."""
        if column not in self._numbers:
            cells = self.cells(column)
            try:
                present = (cell for cell in cells if cell not in ABSENT)
                values = read_numerals(present, self.decimal, self.sheet.delimiter)
            except NumeralError as error:
                raise self.sheet.error(
                    cells.index(error.cell), f"the {what} {error.marked}"
                ) from None
            self._numbers[column] = np.array([values.get(cell, np.nan) for cell in cells])
        return self._numbers[column]

    def numbers_if_any(self, column: int) -> Floats | None:
        """For looking at a column that may hold anything."""
        try:
            return self.numbers(column, "value") if self.is_numeric(column) else None
        except InputError:
            return None

    def labels_blocks(self, column: int) -> bool:
        """Whether each label is written once, in the first row of its block."""
        role, cells = self.role(column), self.cells(column)
        is_label = role in ("label", "stage", "tester") or (role is None and column == 0)
        if not is_label or cells[0] == "" or "" not in cells:
            return False
        starts = [row for row, cell in enumerate(cells) if cell != ""]
        sizes = np.diff([*starts, len(cells)])
        return len({cells[row] for row in starts}) == len(starts) and (sizes > 1).mean() > 0.5

    def factor(self, column: int) -> Factor:
        """Cells that differ only in case, or in how a number is written, are one class."""
        cells, numbers = self.cells(column), self.numbers_if_any(column)
        if self.labels_blocks(column):
            written = np.where([cell != "" for cell in cells], np.arange(len(cells)), 0)
            cells = [cells[row] for row in np.maximum.accumulate(written)]
        if numbers is not None and not np.isnan(numbers).any():
            values, first, codes = np.unique(numbers, return_index=True, return_inverse=True)
            order = np.argsort(first)
            labels = [*map(number_text, values[order].tolist())]
            return Factor(self.heading(column), labels, np.argsort(order)[codes], values[order])
        classes: dict[str, tuple[int, str]] = {}
        code_of = {}
        for cell in dict.fromkeys(cells):
            label = number_text(cell) if isinstance(cell, float) else cell
            code_of[cell] = classes.setdefault(label.casefold(), (len(classes), label))[0]
        labels = [label for _, label in classes.values()]
        return Factor(self.heading(column), labels, np.array([code_of[cell] for cell in cells]))
