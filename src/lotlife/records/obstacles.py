"""What a table may hold that none of its readings can count."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import quoted
from lotlife.records import vocabulary as words
from lotlife.records.columns import ABSENT, Columns
from lotlife.records.layout import Layout
from lotlife.records.units import Mask, Rows
from lotlife.wording import listed

_ERROR_VALUE = re.compile(r"#(ref|value|div/0|num|null|name)[!?]|#n/a")
_MOST_WITH_SUBTOTALS = 300  # rows


@dataclass(frozen=True)
class Obstacles:
    data: Columns
    layout: Layout
    rows: Rows
    left_out: list[int]

    def hidden_failures(self, time_was_named: bool) -> Iterator[str]:
        """Each of these stops an acceptance."""
        yield from self._unfilled()
        for column in self.left_out:
            if cause := self._hiding(column, time_was_named) or self._unfinished(column):
                yield f"{cause}, give --ignore-column {column + 1}."

    def not_one_sample(self) -> Iterator[str]:
        """Each of these stops any verdict, since failures may be counted wrongly too."""
        for column in self.left_out:
            if cause := self._totals(column) or self._several_tests(column) or self._twice(column):
                yield f"{cause}, give --ignore-column {column + 1}."

    def _row(self, index: int | np.integer) -> str:
        return f"row {self.data.sheet.numbers[index]}"

    def _unfilled(self) -> Iterator[str]:
        """A blank count of failures means none only beside counts of which none is a written 0."""
        data, layout, column = self.data, self.layout, self.layout.failures
        if column is None or layout.survivors is not None or layout.status is not None:
            return
        may_be_blank = not data.is_empty(column) and "0" not in data.keys(column)
        unknown = ABSENT - {"", "-", "–"} if may_be_blank else ABSENT
        if blanks := [row for row, cell in enumerate(data.cells(column)) if cell in unknown]:
            yield (
                f"{data.title(column)} has no count in {self._row(blanks[0])}. If no unit failed "
                "there, write 0."
            )

    def _hiding(self, column: int, time_was_named: bool) -> str | None:
        data, time = self.data, self.layout.time
        name, role, title = data.name(column), data.role(column), data.title(column)
        if time is not None and name and name == data.name(time):
            return (
                f"Column {column + 1} is also headed {title}, and was left out. If it holds more "
                "units, put them under the others; if not"
            )
        errors = sorted(filter(_ERROR_VALUE.fullmatch, data.keys(column)))
        if errors and role in (None, "time", "status", "mode"):
            return f"{title} holds the error {quoted(errors[0].upper())}. Mend it; or"
        is_of_failure = words.outcome_named(name) and not time_was_named
        if role == "time" and (time is None or is_of_failure):
            return f"{title} was left out, but may hold times of failure. If not"
        return None

    def _unfinished(self, column: int) -> str | None:
        """A time that only a few survivors have, or a remark on a whole lot."""
        data, rows, title = self.data, self.rows, self.data.title(column)
        if self.layout.lists or data.role(column) not in (None, "time", "status"):
            return None
        numbers = data.numbers_if_any(column)
        if numbers is not None and np.isnan(numbers).mean() >= 0.5:
            early = (numbers > 0.02 * rows.times) & (numbers < rows.times) & ~rows.failed
            if early.any():
                return (
                    f"{title} may show that the test ended early in {self._row(early.argmax())}. "
                    "If so, write that time in place of the other; if not"
                )
        remarks = filter(words.tells_of_an_unfinished_test, data.keys(column))
        if self.layout.kind == "lots" and (remark := min(remarks, default=None)):
            return (
                f"{title} says {quoted(remark)}. Give units that did not finish a row of their "
                "own, with the time that they ran; or, if all finished"
            )
        return None

    def _totals(self, column: int) -> str | None:
        """A row that is labelled unlike its neighbour, and adds up the rows beside it."""
        rows, labels = self.rows, self.data.cells(column)
        if column != self.left_out[0] or self.layout.status is not None or self.layout.lists:
            return None
        if len(labels) < 3:
            return None
        amounts = rows.counts if rows.survivors is None else rows.survivors
        amounts = amounts if amounts.max() > 1 else rows.times
        if rows.failures is None or len(labels) > _MOST_WITH_SUBTOTALS:
            found = [len(labels) - 1] if np.isclose(amounts[-1], amounts[:-1].sum()) else []
        else:
            found = np.flatnonzero(_are_sums(amounts) & _are_sums(rows.failures)).tolist()
        for row in found:
            label, neighbour = str(labels[row]), str(labels[row - 1 if row else 1])
            if 3 * labels.count(labels[row]) <= len(labels) and not _are_alike(label, neighbour):
                return (
                    f"The numbers in {self._row(row)} are the sums of the rows beside it. If it is "
                    "a total, remove the row; if not"
                )
        return None

    def _several_tests(self, column: int) -> str | None:
        data = self.data
        is_of_tests = words.names_a_test(data.name(column))
        if data.is_numeric(column) or data.is_dated(column):
            return None
        if data.role(column) and not is_of_tests:
            return None
        tests = {x for key in data.keys(column) if (x := words.stress_test_named(key))}
        if len(tests) < 2 and self.layout.kind == "lots" and is_of_tests:
            tests = {re.sub(r"\d+", "", key).strip() for key in data.keys(column)}
            tests = {x for x in tests if len(x) > 1}
        if len(tests) < 2:
            return None
        return (
            f"{data.title(column)} names different tests, such as "
            f"{listed(map(quoted, sorted(tests)[:2]))}. Judge one of them with --where; or, if "
            "they are one sample"
        )

    def _twice(self, column: int) -> str | None:
        """One lot, listed again with the same time and size, may be the same units again."""
        data, rows = self.data, self.rows
        if self.layout.kind != "lots" or not words.names_lot(data.name(column)):
            return None
        labels = [k for k in range(data.width) if data.role(k) in ("label", "stage", "tester")]
        apart = [data.factor(k).codes for k in {column, *labels} if not data.is_dated(k)]
        keys = np.column_stack([rows.times, rows.counts, *apart])
        first = np.unique(keys, axis=0, return_index=True)[1]
        if first.size == len(keys):
            return None
        again = int(np.setdiff1d(np.arange(len(keys)), first)[0])
        return (
            f"The lot in {self._row(again)} was listed before, with the same time and size. If "
            "these are the same units, keep one row; if not"
        )


def _are_sums(values: Floats) -> Mask:
    """Of two or more values just before; or, for the first, of all that follow."""
    before = np.cumsum(values) - values
    runs = np.isclose(before[:, None] - before, values[:, None])
    return np.append(np.isclose(values[0], values[1:].sum()), np.tril(runs, -2)[1:].any(axis=1))


def _are_alike(label: str, other: str) -> bool:
    """As A is like B, and L10 like L9. Words may be anything."""
    first, second = (re.sub("[A-Za-z]", "a", re.sub(r"\d+", "0", x)) for x in (label, other))
    return first == second and (first == "a" or "0" in first)
