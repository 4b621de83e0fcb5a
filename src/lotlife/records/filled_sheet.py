"""Reading a record sheet that `plan` wrote. Its columns are known, so it has just one reading."""

import hashlib
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lotlife.decimals import Floats, number_text, parse_number
from lotlife.details import LABELS, Details
from lotlife.errors import InputError, option, quoted
from lotlife.records import sheet_form as form
from lotlife.records.numerals import Cell
from lotlife.records.record import Factor, Record, UnitNote, omissions
from lotlife.records.sheet import MAX_ROWS, Content
from lotlife.records.vocabulary import tells_of_a_failure
from lotlife.time_units import TimeUnit, split_unit, timed, unit_named
from lotlife.wording import counted, listed, typed

if TYPE_CHECKING:
    from lotlife.records.workbook import Page

_HEADINGS = (
    *(form.UNIT, form.STAGE, form.TESTER, form.SERIAL),
    *(form.START, form.TIME, form.RESULT, form.REMARKS),
)
_RESULTS = {
    **dict.fromkeys(("passed", "pass", "survived"), form.SURVIVED),
    **dict.fromkeys(("failed", "fail"), form.FAILED),
    "withdrawn": form.WITHDRAWN,
    "running": form.RUNNING,
    "": "",
}
_LEFT = form.FAILED, form.WITHDRAWN
_MOST_NAMED = 5


class Entry(NamedTuple):
    row: int
    unit: str
    part: str  # its stage or tester
    serial: str
    start: float | None
    time: float | None
    result: str  # empty if none was entered
    remarks: str


@dataclass(frozen=True)
class FilledSheet:
    name: str
    sha256: str
    saved_plan: bytes
    identifier: str
    details: Details
    history: str
    headings: list[str]  # of those that we know
    other_headings: list[str]
    unit: TimeUnit | None
    entries: list[Entry]  # for every row, filled in or not

    def record(
        self, test_time: float | None = None, in_total_time: bool = False, one_by_one: bool = False
    ) -> Record:
        """`test_time` is that of a plan that counts units. Units tested `one_by_one` are each a
        stage.
        """
        has_times = form.TIME in self.headings
        entries = [each for each in self.entries if each.result or each.time is not None]
        lives = [self._life(each, test_time) if has_times else _outcome(each) for each in entries]
        lower, upper = np.reshape(lives, (-1, 2)).T
        is_staged = form.STAGE in self.headings or one_by_one
        parts = [each.unit if one_by_one else each.part for each in entries]
        unfinished = [x for x in self.entries if not x.result and (x.time or x.remarks)]
        doubts = [f"No result is entered in {_rows(unfinished)}."] if unfinished else []
        return Record(
            self.name,
            lower,
            upper,
            np.ones(len(entries)),
            np.array([each.row for each in entries], np.int64),
            stage=_factor(form.STAGE, parts) if is_staged and entries else None,
            tester=_factor(form.TESTER, parts)
            if form.TESTER in self.headings and entries
            else None,
            columns_used=self.headings,
            columns_left_out=self.other_headings,
            notes=[
                f"It is the record sheet of plan {self.identifier}.",
                *omissions(self.other_headings),
            ],
            # A plan in units counts such a unit as failed at worst. In total time nothing would.
            warnings=[*self._warnings(entries, test_time), *([] if in_total_time else doubts)],
            obstacles=[*(doubts if in_total_time else []), *_filled_down(entries)],
            contradictions=self._repeats(entries, in_total_time),
            unit=self.unit,
            sha256=self.sha256,
            has_times=has_times,
            start=_starts(entries),
            status=_factor(form.RESULT, [each.result.lower() for each in entries]),
            unit_notes={
                x.row: UnitNote(x.serial or (x.unit and f"unit {x.unit}"), x.remarks)
                for x in entries
            },
        )

    def _life(self, entry: Entry, test_time: float | None) -> tuple[float, float]:
        if entry.time is None and not test_time:
            raise InputError(f"{self.name}, row {entry.row}: enter this unit's time on test")
        if entry.result == form.FAILED:
            return (0, test_time or 0) if entry.time is None else (entry.time, entry.time)
        is_unknown = not entry.result or _left_late(entry, test_time)
        return 0 if is_unknown else entry.time or 0, np.inf

    def _warnings(self, entries: list[Entry], test_time: float | None) -> list[str]:
        survived = [each for each in entries if each.result == form.SURVIVED]
        time = timed(typed(test_time), self.unit)
        unknown = "so the outcome counts as not known"
        doubts = [
            (
                [x for x in entries if x.result != form.FAILED and tells_of_a_failure(x.remarks)],
                "The remarks in {} seem to tell of a failure. The result that was entered counts.",
            )
        ]
        if test_time and form.TIME in self.headings:
            doubts += [
                (
                    [x for x in survived if (x.time or 0) < test_time],
                    f"The time in {{}} is missing or short of the test time, {time}, {unknown}.",
                ),
                (
                    [x for x in entries if _left_late(x, test_time)],
                    f"The unit in {{}} ran for {time} but is marked as withdrawn, {unknown}.",
                ),
                (
                    [x for x in entries if x.result == form.FAILED and x.time is None],
                    "The failure in {} has no time, so it counts as one within the test.",
                ),
            ]
        return [words.format(_rows(rows)) for rows, words in doubts if rows]

    def _repeats(self, entries: list[Entry], in_total_time: bool) -> list[str]:
        """A unit that is repaired, or put back, may have another row in a test in total time."""
        for heading, key in ((form.SERIAL, "serial"), (form.UNIT, "unit")):
            names = Counter(getattr(each, key).casefold() for each in entries)
            twice = next((name for name, count in names.items() if name and count > 1), None)
            same = [each for each in entries if getattr(each, key).casefold() == twice]
            if same and not (in_total_time and _follow_each_other(same)):
                return [
                    f"The {heading.lower()} {quoted(getattr(same[0], key))} stands in "
                    f"{_rows(same)}. Correct that, so that no unit is counted twice."
                ]
        return []


def _starts(entries: list[Entry]) -> Floats | None:
    """None unless every row has one."""
    if not entries or any(each.start is None for each in entries):
        return None
    starts = np.array([each.start for each in entries])
    return starts - starts.min()


def _filled_down(entries: list[Entry]) -> list[str]:
    """Results below the last unit that is named may have been filled down too far."""
    left = sum(each.result in _LEFT for each in entries)
    # Some name only the units that fail; and a unit that left may have had a replacement.
    for what, marks, spare in (
        ("serial number", [bool(each.serial) for each in entries], 0),
        ("start", [each.start is not None or bool(each.serial) for each in entries], left),
    ):
        named = sum(marks)
        rest = entries[named:]
        if all(marks[:named]) and named > max(left, 1) and len(rest) > spare:
            return [
                f"There is no {what} in {_rows(rest)}, as there is above. Enter it, or clear those "
                "rows if their units were not tested."
            ]
    return []


def _follow_each_other(runs: list[Entry]) -> bool:
    """Whether one unit can have made all these runs."""
    if any(each.start is None for each in runs):
        return sum(each.result != form.FAILED for each in runs) <= 1
    spans = sorted((each.start or 0, (each.start or 0) + (each.time or 0)) for each in runs)
    return all(end <= start * (1 + 1e-9) for (_, end), (start, _) in pairwise(spans))


def _left_late(entry: Entry, test_time: float | None) -> bool:
    """Most likely a time that was filled down the column."""
    return entry.result == form.WITHDRAWN and bool(test_time and (entry.time or 0) >= test_time)


def _outcome(entry: Entry) -> tuple[float, float]:
    """As for a test of length 1."""
    return (0, 1) if entry.result == form.FAILED else (entry.result == form.SURVIVED, np.inf)


def _factor(heading: str, texts: list[str]) -> Factor:
    codes = {label: k for k, label in enumerate(dict.fromkeys(texts))}
    return Factor(heading.lower(), list(codes), np.array([codes[x] for x in texts], np.int64))


def _rows(entries: list[Entry]) -> str:
    more = [counted(len(entries) - _MOST_NAMED, "other")] if len(entries) > _MOST_NAMED else []
    rows = listed([*(str(each.row) for each in entries[:_MOST_NAMED]), *more])
    return f"row {rows}" if len(entries) == 1 else f"rows {rows}"


def read_filled_sheet(content: Content, sheet: str | None = None) -> FilledSheet:
    try:
        return _read(content, sheet)
    except InputError as error:
        joint = ", " if error.marked.startswith("row ") else ": "
        raise InputError(f"{content.name}{joint}{error.marked}", error.parameter) from None


def carried_plan(pages: dict[str, "Page"]) -> bytes:
    rows = pages[form.PLAN_SHEET].rows if form.PLAN_SHEET in pages else []
    return form.plan_from_cells([_text(row[0]) for _, row in rows if row and row[0]])


def _read(content: Content, sheet: str | None) -> FilledSheet:
    from lotlife.records.workbook import workbook_pages  # openpyxl is slow to import

    pages = workbook_pages(content.raw, MAX_ROWS)
    saved = carried_plan(pages)
    tops = {title: top for title, page in pages.items() if (top := _heading_row(page)) is not None}
    chosen = [title for title in tops if sheet is None or title.casefold() == sheet.casefold()]
    if len(chosen) > 1:
        raise InputError(
            f"the sheets {listed(map(quoted, chosen))} are all record sheets; choose one with "
            f"{option('sheet')}"
        )
    if not chosen:
        raise InputError(
            f"no sheet{f' called {quoted(sheet)}' if sheet else ''} has the headings "
            f"{quoted(form.SERIAL)} and {quoted(form.RESULT)}; put them back as they were"
        )
    page, top = pages[chosen[0]], tops[chosen[0]]
    filled = ([*filter(None, map(_text, row))] for _, row in page.rows[:top])
    above = {texts[0]: texts[1] for texts in filled if len(texts) > 1}
    columns, unit, others = _columns(page.rows[top][1])
    reader = _Cells(columns, unit, page.units)
    return FilledSheet(
        content.name,
        hashlib.sha256(content.raw).hexdigest(),
        saved,
        above.get(form.IDENTIFIER, ""),
        Details.of({name: above.get(label) for name, label in LABELS.items()}),
        above.get(form.HISTORY, ""),
        list(columns),
        others,
        unit,
        [reader.entry(number, row) for number, row in page.rows[top + 1 :] if any(row)],
    )


def _heading_row(page: "Page") -> int | None:
    rows = (k for k, (_, row) in enumerate(page.rows[:200]) if {form.SERIAL, form.RESULT} <= {*row})
    return next(rows, None)


def _columns(row: list[Cell]) -> tuple[dict[str, int], TimeUnit | None, list[str]]:
    """Those that we know, the unit of their times, and the headings of any that were added."""
    columns: dict[str, int] = {}
    units, others = set(), []
    for column, text in enumerate(map(_text, row)):
        heading, _, unit = text.removesuffix(")").partition(" (")
        if heading in columns:
            raise InputError(f"two columns are headed {quoted(heading)}; keep one")
        if heading in _HEADINGS:
            columns[heading] = column
            if heading in (form.START, form.TIME):
                units.add(unit_named(unit) if unit else None)
                if unit and not unit_named(unit):
                    raise InputError(f"the heading {quoted(text)} has no unit that is known")
        elif text:
            others.append(text)
    if len(units) > 1:
        raise InputError(f"the columns {form.START} and {form.TIME} must be in one unit")
    return columns, next(iter(units), None), others


def _text(cell: Cell) -> str:
    if not isinstance(cell, str):
        return number_text(cell)
    return re.sub(r"^(\d{4}-\d\d-\d\d)T00:00:00$", r"\1", cell)


class _Cells(NamedTuple):
    columns: dict[str, int]
    unit: TimeUnit | None
    shown_units: dict[int, TimeUnit]  # by the cells' number format

    def entry(self, number: int, row: list[Cell]) -> Entry:
        texts = {name: _text(row[k]) if k < len(row) else "" for name, k in self.columns.items()}
        try:
            if (result := _RESULTS.get(texts[form.RESULT].casefold())) is None:
                raise InputError(
                    f"the result {quoted(texts[form.RESULT])} is not one of those in the list"
                )
            return Entry(
                number,
                texts.get(form.UNIT, ""),
                texts.get(form.STAGE) or texts.get(form.TESTER, ""),
                texts[form.SERIAL],
                self._time(form.START, texts),
                self._time(form.TIME, texts),
                result,
                texts.get(form.REMARKS, ""),
            )
        except InputError as error:
            raise error.within(f"row {number}") from None

    def _time(self, heading: str, texts: dict[str, str]) -> float | None:
        if not (text := texts.get(heading)):
            return None
        number, own = split_unit(text)
        own = own or self.shown_units.get(self.columns[heading])
        try:
            value = -1 if "%" in number else parse_number(number)
        except InputError:
            value = -1
        if not 0 <= value < 1e100 or (own and not self.unit):
            unit = f" of {self.unit.name}" if self.unit else ""
            raise InputError(f"the {heading.lower()} {quoted(text)} must be a plain number{unit}")
        return own.converted(value, self.unit) if own and self.unit else value
