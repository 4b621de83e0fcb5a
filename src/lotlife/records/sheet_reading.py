"""From the cells of a record sheet that `plan` wrote to its entries."""

import hashlib
import re
from typing import TYPE_CHECKING, NamedTuple

from lotlife.decimals import number_text, parse_number
from lotlife.details import LABELS, Details
from lotlife.errors import InputError, option, quoted
from lotlife.records import sheet_form as form
from lotlife.records.filled_sheet import Entry, FilledSheet
from lotlife.records.numerals import Cell
from lotlife.records.sheet import MAX_ROWS, Content
from lotlife.time_units import TimeUnit, split_unit, unit_named
from lotlife.wording import listed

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


def read_filled_sheet(content: Content, sheet: str | None = None) -> FilledSheet:
    try:
        return _read(content, sheet)
    except InputError as error:
        raise error.in_file(content.name) from None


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
