"""Life data: each unit's time, and whether it failed then or was still running."""

import re
from dataclasses import dataclass, field, replace
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.errors import InputError, quoted, unknown
from lotlife.lifedata import columns
from lotlife.lifedata.numerals import Cell, NumeralError, is_numeral, read_numerals
from lotlife.lifedata.sheet import FileOptions, Sheet, read_sheet

_HEADER_WITHIN = 100
_MAX_COUNT = 10**9


class DataOptions(FileOptions, total=False):
    time_column: str | None
    status_column: str | None
    count_column: str | None
    failed_value: str | None


@dataclass(frozen=True)
class LifeData:
    name: str
    times: Floats
    failed: NDArray[np.bool_]
    counts: Floats
    rows: NDArray[np.int64]  # in the file
    notes: list[str] = field(default_factory=list)  # how the file was read


def life_data(data: Any, failed: ArrayLike | None, options: DataOptions) -> LifeData:
    """From a file, or from times with, perhaps, whether each one failed."""
    if isinstance(data, str | PathLike):
        return _Reader(read_sheet(data, options), options).read()
    times = np.ravel(arguments.positive("each time", data, or_zero=True))
    flags = np.ravel(
        arguments.whole("failed", np.ones(times.size) if failed is None else failed, 0, 1)
    )
    if flags.size != times.size:
        raise InputError(f"there are {times.size} times but {flags.size} values of failed")
    return LifeData("the data", times, flags == 1, np.ones(times.size), np.arange(times.size) + 1)


def _is_comment(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and re.match(r"#+(\s+\S|[a-z])|#+$|//", row[0]) is not None


class _Reader:
    def __init__(self, sheet: Sheet, options: DataOptions) -> None:
        self.options, self.notes = options, list[str]()
        self.sheet = sheet
        header = self._find_header()
        start = header + 1
        if header > 0:
            self.notes.append(f"Rows above row {sheet.numbers[header]} were read as titles.")
        self.names = sheet.rows[header] if header >= 0 else []
        kept = [k for k in range(start, len(sheet.rows)) if not self._is_aside(k, start)]
        if not kept:
            raise sheet.error(None, "holds no times")
        if len(kept) < len(sheet.rows) - start:
            self.notes.append(
                f"{len(sheet.rows) - start - len(kept)} rows of comments, units or repeated "
                "headings were passed over."
            )
        self.sheet = replace(
            sheet, rows=[sheet.rows[k] for k in kept], numbers=[sheet.numbers[k] for k in kept]
        )
        self.width = max(len(self.names), *map(len, self.sheet.rows[:1000]))
        self._spread_list()

    def _is_aside(self, index: int, start: int) -> bool:
        row = self.sheet.rows[index]
        if index == start and self.names:
            unit = r"[(\[].*[)\]]|h|hrs?|hours|days|cycles|[-=: ]*"
            if all(
                re.fullmatch(unit, str(cell), re.IGNORECASE)
                and not re.search(r"^\(\d[\d.]*\)", str(cell))
                for cell in row
            ):
                return True
        return row == self.names or (_is_comment(row) and not any(map(is_numeral, row[1:])))

    def _find_header(self) -> int:
        """Its index; −1 if the data start at once."""
        rows, wanted = (
            self.sheet.rows[:_HEADER_WITHIN],
            str(self.options.get("time_column")).casefold(),
        )
        best, best_score, last_text = -1, (0, 0), -1
        for index, row in enumerate(rows):
            if not any(map(is_numeral, row)):
                roles = [*map(columns.role_of, row)]
                named = "time" in roles or wanted in (str(cell).casefold() for cell in row)
                score = named * sum(role is not None for role in roles), len(row)
                if named and score >= best_score and not (best >= 0 and self._is_unit_row(row)):
                    best, best_score = index, score
                if last_text == index - 1 and not re.match(
                    r"(?i)[-+.,]?\d\S*$|#?n/?an?$|-?inf$", str(row[0])
                ):
                    last_text = index
            elif (best >= 0 and len(row) > 1 and best_score[0] > 1) or is_numeral(
                next(cell for cell in row if cell != "")
            ):
                break
        # A title that mentions time is no header if a wider row of names follows it.
        return (
            last_text
            if last_text > best and len(rows[last_text]) > best_score[1]
            else max(best, last_text if best < 0 else -1)
        )

    @staticmethod
    def _is_unit_row(row: list[Cell]) -> bool:
        return all(re.fullmatch(r"[(\[].*[)\]]|h|", str(cell)) for cell in row)

    def _spread_list(self) -> None:
        """Times side by side, on one line or by request, become one a row."""
        rows, asked = self.sheet.rows, self.options.get("time_column")
        one_line = len(rows) == 1 and len(self.names) < 2 and all(map(is_numeral, rows[0]))
        one_record = len(rows[0]) == 2 and columns.status_key(rows[0][1]) in ("0", "1")
        if asked == "all" or (one_line and not one_record and not asked):
            cells = [
                (number, cell)
                for number, row in zip(self.sheet.numbers, rows, strict=True)
                for cell in row
                if cell != ""
            ]
            self.sheet = replace(
                self.sheet,
                rows=[[cell] for _, cell in cells],
                numbers=[number for number, _ in cells],
            )
            self.names, self.width = [], 1
            self.options = self.options | {"time_column": None}

    def _name(self, column: int) -> Cell:
        return self.names[column] if column < len(self.names) else ""

    def _title(self, column: int) -> str:
        return quoted(self._name(column)) if self._name(column) else f"column {column + 1}"

    def _cells(self, column: int, most: int | None = None) -> list[Cell]:
        return [row[column] if column < len(row) else "" for row in self.sheet.rows[:most]]

    def _keys(self, column: int) -> set[str]:
        return {columns.status_key(cell) for cell in set(self._cells(column, 20_000))} - {""}

    def _asked(self, role: str) -> list[int] | None:
        """The column that an option names: by heading, or by number. `none` names none."""
        given = self.options.get(f"{role}_column")
        if given is None:
            return None
        for column, name in enumerate(self.names):
            if str(name).casefold() == str(given).strip().casefold():
                return [column]
        if str(given).isdecimal() and 1 <= int(str(given)[:9]) <= self.width:
            return [int(str(given)) - 1]
        if given == "none" and role != "time":
            return []
        raise self.sheet.error(
            None,
            unknown(
                "column",
                given,
                [*map(str, filter(None, self.names))] or map(str, range(1, self.width + 1)),
            ),
        )

    def _one(self, role: str, found: list[int]) -> int | None:
        if len(found) > 1:
            titles = " or ".join(map(self._title, found[:4]))
            hint = ", or --time-column all if every cell is a time" * (
                role == "time" and not self.names
            )
            raise self.sheet.error(
                None, f"the {role} may be {titles}; choose with --{role}-column{hint}"
            )
        return found[0] if found else None

    def _columns(self) -> tuple[int, int | None, int | None]:
        asked = {role: self._asked(role) for role in ("time", "status", "count")}
        taken = {column for found in asked.values() for column in found or ()}
        roles = {
            k: columns.role_of(self._name(k)) if self.names else None for k in range(self.width)
        }
        # An empty column counts for nothing, unless it should have held the status.
        free = [
            k
            for k in roles
            if k not in taken and (roles[k] == "status" or any(c != "" for c in self._cells(k)))
        ]
        numeric = [k for k in free if any(map(is_numeral, self._cells(k, 200)))]

        times = (
            asked["time"]
            or [k for k in numeric if roles[k] == "time"]
            or [k for k in free if roles[k] == "time"]
        )
        if not times:
            varied = (
                [k for k in numeric if not self._keys(k) <= {"0", "1"}] or numeric[:1] or free[:1]
            )
            times = [k for k in varied if roles[k] is None] or varied
        time = self._one("time", times)
        if time is None:
            raise self.sheet.error(None, "no column is left for the time")
        free = [k for k in free if k != time]

        statuses = asked["status"]
        if statuses is None:
            statuses = [k for k in free if roles[k] == "status"]
            statuses = statuses or [k for k in free if columns.holds_status_words(self._keys(k))]
            statuses = statuses or [k for k in free if columns.is_two_valued(self._keys(k))]
            if not statuses and not self.names:
                statuses = [k for k in free if k not in numeric or self._keys(k) == {"1"}][:1]
            statuses = self._without_echoes(statuses)
        status = self._one("status", statuses)

        counts = asked["count"]
        if counts is None:
            counts = [k for k in free if roles[k] == "count"]
            for k in [] if counts else [k for k in numeric if k in free and k != status]:
                if (roles[k] == "perhaps count" or not self.names) and self._is_count(k):
                    counts.append(k)
        return time, status, self._one("count", counts)

    def _without_echoes(self, found: list[int]) -> list[int]:
        """Of several columns with a status's name, those with a status's values."""
        usable = [
            k
            for k in found
            if columns.holds_status_words(keys := self._keys(k))
            or keys in ({"1"}, {"yes"})
            or columns.is_two_valued(keys)
        ]
        return usable or found

    def _is_count(self, column: int) -> bool:
        """For a column such as `n`, which may count units or merely number them."""
        cells = [str(cell).removesuffix(".0") for cell in self._cells(column)]
        if len(cells) > 2 and cells == [str(k + 1) for k in range(len(cells))]:
            return False
        if self.names and (len(set(cells)) < len(cells) or cells == ["1"]):
            return True
        raise self.sheet.error(
            None,
            f"{self._title(column)} may count units or may not; "
            f"say --count-column {column + 1} or --count-column none",
        )

    def _numbers(self, column: int, what: str) -> Floats:
        cells = self._cells(column)
        if "" in cells:
            raise self.sheet.error(cells.index(""), f"the {what} is missing")
        try:
            values = read_numerals(cells, self.options.get("decimal"), self.sheet.delimiter)
        except NumeralError as error:
            raise self.sheet.error(cells.index(error.cell), f"the {what} {error}") from None
        numbers = np.array([values[cell] for cell in cells])
        wrong = ~((numbers >= 0) & (numbers < np.inf))
        if what == "count":
            wrong |= (numbers % 1 != 0) | (numbers > _MAX_COUNT)
        for index in np.flatnonzero(wrong)[:1]:
            cause = "is negative" if numbers[index] < 0 else f"is not a usable {what}"
            raise self.sheet.error(index, f"the {what} {quoted(cells[index])} {cause}")
        return numbers

    def _failed(self, column: int) -> NDArray[np.bool_]:
        cells = self._cells(column)
        keys = {cell: columns.status_key(cell) for cell in dict.fromkeys(cells)}
        values = set(keys.values()) - {""}
        if (given := self.options.get("failed_value")) is not None:
            failures = {columns.status_key(str(given))}
            survivals = values - failures
            if len(survivals) > 1:
                raise self.sheet.error(
                    None,
                    f"--failed-value {quoted(given)} does not split {self._title(column)}, which "
                    f"holds {quoted(', '.join(sorted(values)))}, in two",
                )
        else:
            try:
                failures, survivals = columns.failure_values(self._name(column), values)
            except InputError as error:
                raise self.sheet.error(
                    None, f"{error}, or pass it over with --status-column none"
                ) from None
        for cell, key in keys.items():
            if key not in failures | survivals:
                cause = (
                    f"{quoted(cell)} is not understood; use 1/0 or F/S, or give --failed-value"
                    if key
                    else "is missing"
                )
                raise self.sheet.error(cells.index(cell), f"the status {cause}")
        shown = ", ".join(sorted(values & failures)) or "no value in it"
        self.notes.append(f"Status from {self._title(column)}: {shown} means a failure.")
        return np.array([keys[cell] in failures for cell in cells])

    def read(self) -> LifeData:
        sheet = self.sheet
        # Most often an unquoted 1,234 or 12,5 that has shifted the cells after it.
        expected = len(self.names) or self.width
        for index, row in enumerate(sheet.rows):
            if len(row) > expected and is_numeral(row[expected]) and (self.names or index >= 1000):
                raise sheet.error(index, f"{len(row)} cells, but only {expected} columns are named")
        time, status, count = self._columns()
        times = self._numbers(time, "time")
        self.notes.append(f"Times from {self._title(time)}.")
        running = np.array(
            [isinstance(cell, str) and cell.endswith("+") for cell in self._cells(time)]
        )
        if status is None:
            failed = ~running
            self.notes.append(
                "There is no status column, so every time is a failure"
                + (", but for those marked +." if running.any() else ".")
            )
        else:
            failed = self._failed(status)
            for index in np.flatnonzero(failed & running)[:1]:
                raise sheet.error(
                    index, "the time is marked + as still running, but the status says it failed"
                )
        counts = np.ones(times.size)
        if count is not None:
            counts = self._numbers(count, "count")
            self.notes.append(f"Counts of units from {self._title(count)}.")
        kept = counts > 0
        return LifeData(
            sheet.name,
            times[kept],
            failed[kept],
            counts[kept],
            np.array(sheet.numbers)[kept],
            self.notes,
        )
