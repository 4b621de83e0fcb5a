"""The data rows of a sheet, by column, and what can be told from a column's values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, quoted, unknown
from lotlife.records import status_words, vocabulary
from lotlife.records.dates import is_date
from lotlife.records.numerals import (
    LONGEST_NUMBER,
    Cell,
    NumeralError,
    is_numeral,
    read_numerals,
    unit_after,
)
from lotlife.records.record import Factor
from lotlife.records.sheet import Sheet
from lotlife.time_units import TimeUnit, unit_named

# How programs write that a value is not there, or has no end.
_NOTHING = ["", *"*.•-–∞", "NA", "N/A", "NaN", "null", "None", "Inf", "Infinity"]
ABSENT = frozenset(each for word in _NOTHING for each in (word, word.lower(), word.upper()))

_GLANCE, _LOOK = 200, 20_000  # cells


Found = TypeVar("Found")


def label_key(label: str) -> str:
    """The same for `Bus 1`, `bus-1` and `BUS1`."""
    return re.sub(r"(?<=[^\W\d])[ -](?=\d)", "", label.casefold())


def _once(method: Callable[["Columns", int], Found]) -> Callable[["Columns", int], Found]:
    """Every reading asks the same of each column."""

    @wraps(method)
    def remembered(self: "Columns", column: int) -> Found:
        if (key := (method.__name__, column)) not in self._known:
            self._known[key] = method(self, column)
        return self._known[key]

    return remembered


@dataclass(frozen=True)
class Columns:
    sheet: Sheet
    names: list[Cell]  # none, if the file has no headings
    notes: list[str]
    decimal: str | None = None
    legends: tuple[str, ...] = ()  # the titles and comments, which may explain a status's codes
    whole: "Columns | None" = None  # if these rows were selected from more
    _known: dict[tuple[str, int], Any] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def width(self) -> int:
        return max(len(self.names), max(map(len, self.sheet.rows)))

    def name(self, column: int) -> Cell:
        return self.names[column] if column < len(self.names) else ""

    def heading(self, column: int) -> str:
        return str(self.name(column)) or f"column {column + 1}"

    def title(self, column: int) -> str:
        return quoted(self.name(column)) if self.name(column) else f"column {column + 1}"

    def reference(self, column: int) -> str:
        """What names it in an option."""
        name = str(self.name(column))
        return name if name and self.names.count(name) == 1 and name != "none" else str(column + 1)

    @_once
    def unit(self, column: int) -> TimeUnit | None:
        """Of a column of times: by its cells, or else by its heading, or a column of units."""
        named = self.sheet.units.get(column) or vocabulary.unit_in(self.name(column))
        after = set(map(unit_after, set(self.cells(column)) - ABSENT))
        if None in after or not after:
            after = (after - {None}) | {named}
        for other in range(self.width):
            if not self.is_numeric(other) and self.keys(other) != {"s"}:
                words = set(map(unit_named, self.keys(other)))
                after |= words if None not in words else set()
        if len(units := after - {None}) > 1:
            raise self.sheet.error(None, "the times are in different units; convert them to one")
        return next(iter(units), None)

    def has_unknown_unit(self, column: int) -> bool:
        return vocabulary.may_give_a_unit(self.name(column)) and self.unit(column) is None

    def role(self, column: int) -> str | None:
        name = self.name(column)
        role = vocabulary.role_of(name) if name else None
        is_of_one = role == "status" and vocabulary.names_one_failure(name)
        return "label" if is_of_one and self._counts_the_rows(column) else role

    @_once
    def _counts_the_rows(self, column: int) -> bool:
        """As `Failure No.` does."""
        numbers = self.numbers_if_any(column)
        if numbers is None or numbers.size < 3:
            return False
        return bool((numbers == np.arange(numbers.size) + 1).all())

    def find(self, given: object, keyword: str) -> int:
        """The column that an option names: by heading, or by number."""
        text = str(given).strip()
        named = [k for k, name in enumerate(self.names) if str(name).casefold() == text.casefold()]
        if len(named) > 1:
            cause = f"{len(named)} columns are headed {quoted(text)}; name one by its number"
            raise self.sheet.error(None, InputError(cause, keyword))
        text = text if named else text.removeprefix("column ")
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
            chosen._known["cells", column] = [factor.labels[code] for code in factor.codes[rows]]
        return chosen

    @_once
    def cells(self, column: int) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self.sheet.rows]

    def _present(self, column: int) -> list[Cell]:
        present = (cell for cell in self.cells(column) if cell not in ABSENT)
        return [cell for cell, _ in zip(present, range(_GLANCE), strict=False)]

    @_once
    def is_empty(self, column: int) -> bool:
        return not self._present(column)

    @_once
    def is_numeric(self, column: int) -> bool:
        return any(map(is_numeral, self._present(column)))

    @_once
    def is_dated(self, column: int) -> bool:
        return any(map(is_date, self._present(column))) and not self.is_numeric(column)

    @_once
    def keys(self, column: int) -> set[str]:
        """The column's values, as a status would be read. Selecting rows does not change them."""
        distinct = dict.fromkeys((self.whole or self).cells(column))
        return {vocabulary.status_key(x) for x, _ in zip(distinct, range(_LOOK), strict=False)} - {
            ""
        }

    def holds_status_words(self, column: int) -> bool:
        """Under a label's heading, F and NG are initials."""
        keys = self.keys(column)
        are_initials = self.role(column) == "label" and all(len(key) < 3 for key in keys)
        return bool(keys) and status_words.holds_status_words(keys) and not are_initials

    def numbers(self, column: int, what: str) -> Floats:
        """NaN where a value is absent."""
        if ("numbers", column) not in self._known:
            cells = self.cells(column)
            try:
                present = (cell for cell in cells if cell not in ABSENT)
                values = read_numerals(present, self.decimal, self.sheet.delimiter)
            except NumeralError as error:
                raise self.sheet.error(
                    cells.index(error.cell), f"the {what} {error.marked}"
                ) from None
            self._known["numbers", column] = np.array([values.get(cell, np.nan) for cell in cells])
        return self._known["numbers", column]

    @_once
    def numbers_if_any(self, column: int) -> Floats | None:
        """For looking at a column that may hold anything."""
        try:
            return self.numbers(column, "value") if self.is_numeric(column) else None
        except InputError:
            return None

    @_once
    def labels_blocks(self, column: int) -> bool:
        """Whether each label is written once, in the first row of its block."""
        role, cells = self.role(column), self.cells(column)
        is_label = role in ("label", "measure", "stage", "tester") or (role is None and column == 0)
        if not is_label or cells[0] == "" or "" not in cells:
            return False
        starts = [row for row, cell in enumerate(cells) if cell != ""]
        sizes = np.diff([*starts, len(cells)])
        return len({cells[row] for row in starts}) == len(starts) and (sizes > 1).mean() > 0.5

    @_once
    def factor(self, column: int) -> Factor:
        """Cells that differ only in case, or in how a number is written or set off, are a class."""
        cells, numbers = self.cells(column), self.numbers_if_any(column)
        if self.labels_blocks(column):
            written = np.where([cell != "" for cell in cells], np.arange(len(cells)), 0)
            cells = [cells[row] for row in np.maximum.accumulate(written)]
        # Lot 1.10 is not lot 1.1, and a double cannot tell long labels apart.
        is_label = self.role(column) == "label" and any(isinstance(x, str) for x in cells)
        if numbers is not None and not is_label and (abs(numbers) < LONGEST_NUMBER).all():
            values, first, codes = np.unique(numbers, return_index=True, return_inverse=True)
            order = np.argsort(first)
            labels = [*map(number_text, values[order].tolist())]
            return Factor(self.heading(column), labels, np.argsort(order)[codes], values[order])
        classes: dict[str, tuple[int, str]] = {}
        code_of = {}
        for cell in dict.fromkeys(cells):
            label = number_text(cell) if isinstance(cell, float) else cell
            code_of[cell] = classes.setdefault(label_key(label), (len(classes), label))[0]
        labels = [label for _, label in classes.values()]
        return Factor(self.heading(column), labels, np.array([code_of[cell] for cell in cells]))
