"""The cells of an .xlsx workbook, as it shows them."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree.ElementTree import iterparse

import openpyxl
from openpyxl.utils import range_boundaries

from lotlife.decimals import number_text
from lotlife.errors import InputError, option, quoted, unknown
from lotlife.records.dates import is_date
from lotlife.records.number_formats import formatted
from lotlife.records.numerals import LONGEST_NUMBER, Cell, is_numeral
from lotlife.records.status_words import holds_status_words
from lotlife.records.vocabulary import status_key
from lotlife.time_units import HOURS, TimeUnit, unit_named
from lotlife.wording import counted

MAX_UNPACKED_BYTES = 250_000_000
MAX_CELLS = 20_000_000

Rows = list[tuple[int, list[Cell]]]

_DURATION = "hours, as a duration"
# Programs that cannot calculate store 0 for each formula, and leave one of these marks.
_STALE = re.compile(rb"fullCalcOnLoad=.(?:1|true)|calc(?:Completed|OnSave)=.(?:0|false)")


@dataclass
class Page:
    rows: Rows
    notes: list[str] = field(default_factory=list)
    merged: dict[int, str] = field(default_factory=dict)  # by column: a number spread over rows
    units: dict[int, TimeUnit] = field(default_factory=dict)  # by column, as its cells show


def workbook_page(raw: bytes, sheet: str | None, most_rows: int) -> Page:
    """The sheet that is named, or else the one that holds data."""
    with _opened(raw) as (sheets, finish):
        chosen, page = _chosen(sheets, sheet, most_rows)
        finish(chosen, page)
    return page


def workbook_pages(raw: bytes, most_rows: int) -> dict[str, Page]:
    """Every sheet by its title, hidden ones too."""
    with _opened(raw) as (sheets, finish):
        pages = {title: _page(sheet, most_rows) for title, sheet in sheets.items()}
        for title, page in pages.items():
            finish(sheets[title], page)
    return pages


@contextmanager
def _opened(raw: bytes) -> Iterator[tuple[dict[str, Any], Callable[[Any, Page], None]]]:
    """Its sheets, and what completes a sheet's page from its markup."""
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, warnings.catch_warnings(action="ignore"):
            _inspect(archive)
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            is_stale = bool(_STALE.search(archive.read("xl/workbook.xml")))
            yield (
                {each.title: each for each in book.worksheets},
                lambda sheet, page: _apply_markup(
                    page, archive.read(sheet._worksheet_path), is_stale
                ),
            )
    except InputError:
        raise
    except Exception as error:  # openpyxl fails on a damaged file in every way there is
        raise InputError(f"not a readable .xlsx workbook ({quoted(error)})") from None


def _inspect(archive: zipfile.ZipFile) -> None:
    # zipfile never unpacks more than an entry declares, so the declared sizes are a bound.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
    if "content.xml" in archive.namelist():
        raise InputError("an OpenDocument file; save it as .xlsx or CSV")
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")) and b"<!ENTITY" in archive.read(name):
            raise InputError("holds XML entities, which no spreadsheet program writes")


def _apply_markup(page: Page, xml: bytes, is_stale: bool) -> None:
    """What openpyxl's fast reader does not tell: formulas, merged cells and hidden rows."""
    merged, hidden = [], 0
    for _, element in iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "c" and element.find("{*}f") is not None:
            is_empty = not element.findtext("{*}v") and element.get("t") != "str"  # "" is text
            if is_empty or is_stale:
                raise InputError(
                    f"the formula in {element.get('r', 'a cell')} "
                    f"{'has no stored value' if is_empty else 'was never calculated'}; open the "
                    "workbook in a spreadsheet program, recalculate it and save it"
                )
        elif tag == "mergeCell":
            merged.append(element.attrib["ref"])
        elif tag == "row":
            hidden += element.get("hidden") in ("1", "true")
            element.clear()
    _fill_merged(page, merged)
    if hidden:
        page.notes.append(f"The sheet has {counted(hidden, 'hidden row')}; all rows were read.")


def _is_data(cell: Cell) -> bool:
    return is_numeral(cell) or is_date(cell) or holds_status_words({status_key(cell)})


def _chosen(sheets: dict[str, Any], name: str | None, most_rows: int) -> tuple[Any, Page]:
    named = [title for title in sheets if title.casefold() == str(name).casefold()]
    if name is not None and not named:
        raise unknown("sheet", name, sheets, "sheet")
    shown = [title for title, sheet in sheets.items() if sheet.sheet_state == "visible"]
    read = {title: _page(sheets[title], most_rows) for title in (shown if name is None else named)}
    filled = {
        title: sum(any(map(_is_data, row)) for _, row in page.rows[:200])
        for title, page in read.items()
    }
    # One line with a number is a cover's lot or date, unless it is laid out as the data are.
    layouts = [_layout(read[title]) for title in read if filled[title] > 1]
    with_data = [
        title
        for title, count in filled.items()
        if count > 1 or (count and (len(read) == 1 or _layout(read[title]) in layouts))
    ]
    hidden = [quoted(title) for title in sheets if title not in shown and name is None]
    if len(with_data) > 1 or (hidden and not with_data):
        cause = f"{', '.join(map(quoted, with_data))} all hold numbers or results"
        cause = cause if with_data else f"that are shown hold no data, and {hidden[0]} is hidden"
        raise InputError(f"the sheets {cause}; choose one with {option('sheet')}")
    title = with_data[0] if with_data else max(read, key=lambda each: len(read[each].rows))
    others = [quoted(each) for each in read if each != title and filled[each]]
    others += [f"the hidden {each}" for each in hidden]
    but = f", and not {', '.join(others)}" if others else ""
    read[title].notes.append(f"Read the sheet {quoted(title)}{but}.")
    return sheets[title], read[title]


def _layout(page: Page) -> list[str]:
    """Its first row's headings, or else which of its cells are numbers."""
    first = next((row for _, row in page.rows if any(row)), [])
    cells = [cell for cell in first if cell != ""]
    if any(map(is_numeral, cells)):
        return [str(is_numeral(cell)) for cell in cells]
    return [str(cell).casefold() for cell in cells]


def _page(sheet: Any, most_rows: int) -> Page:
    sheet.reset_dimensions()  # some programs declare a wrong size
    page, count = Page([]), 0
    units: dict[int, list[tuple[list[Cell], str]]] = {}
    for number, row in enumerate(sheet.iter_rows(), 1):
        count += len(row)
        if number > most_rows or count > MAX_CELLS:
            raise InputError(f"more than the limit of {most_rows:,} rows or {MAX_CELLS:,} cells")
        cells: list[Cell] = []
        for column, cell in enumerate(row):
            value, unit = _shown(cell)
            if unit is not None:
                units.setdefault(column, []).append((cells, unit))
            cells.append(value)
        page.rows.append((number, cells))
    for column, numbers in units.items():
        kinds = {unit for _, unit in numbers}
        if len(kinds - {""}) > 1 or kinds == {"", _DURATION}:
            for cells, unit in numbers:  # as text, so that they are not read as one unit
                cells[column] = f"{cells[column]} ({unit})" if unit else cells[column]
        elif shown := next(filter(None, kinds), None):
            page.units[column] = unit_named(shown) or HOURS
            page.notes[:] = ["Durations were read in hours."] if shown == _DURATION else page.notes
    return page


def _shown(cell: Any) -> tuple[Cell, str | None]:
    """With the unit that a number shows; None for anything but a number."""
    value, number_format = cell.value, cell.number_format or "General"
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        hours = value.total_seconds() / 3600
        return f"{number_text(hours)}+" if "+" in number_format else hours, _DURATION
    if type(value) is float or (type(value) is int and abs(value) < LONGEST_NUMBER):
        return formatted(float(value), number_format)
    if isinstance(value, date):
        return value.isoformat(), None
    return "" if value is None else str(value).strip(), None


def _fill_merged(page: Page, ranges: list[str]) -> None:
    """A cell merged down a column holds for each of its rows, if anything else tells them apart."""
    rows = dict(page.rows)
    filled = {number for number, row in page.rows if any(cell != "" for cell in row)}
    for text in ranges:
        left, top, _, bottom = range_boundaries(text)
        column, first = left - 1, rows.get(top, [])
        if top == bottom or column >= len(first) or first[column] == "":
            continue
        for number in range(top + 1, bottom + 1):
            if number in filled:
                rows[number] += [""] * (left - len(rows[number]))
                rows[number][column] = first[column]
            elif is_numeral(first[column]):
                raise InputError(
                    f"row {top}: the merged cells {text} may be one unit or several; unmerge them, "
                    "and give each unit a row"
                )
        if is_numeral(first[column]):
            page.merged.setdefault(column, text)
