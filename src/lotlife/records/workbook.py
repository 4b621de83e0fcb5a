"""The cells of an .xlsx workbook, as it shows them."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from datetime import date, time, timedelta
from typing import Any

import openpyxl
from openpyxl.utils import range_boundaries

from lotlife.decimals import number_text
from lotlife.errors import InputError, option, quoted, unknown
from lotlife.records.dates import is_date
from lotlife.records.number_formats import formatted
from lotlife.records.numerals import Cell, is_numeral

MAX_UNPACKED_BYTES = 250_000_000
MAX_CELLS = 20_000_000

Rows = list[tuple[int, list[Cell]]]

_NO_VALUE = re.compile(rb"(?:</f>|<f [^>]*/>)(?:<v ?/>|<v></v>)?</c>")
_FORMULA = re.compile(rb"<f[ >]")
# Programs that cannot calculate store 0 for each formula, and leave one of these marks.
_STALE = re.compile(rb'fullCalcOnLoad="(?:1|true)"|calc(?:Completed|OnSave)="(?:0|false)"')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3}\d+:[A-Z]{1,3}\d+)"')
_HIDDEN_ROW = re.compile(rb'<row [^>]*hidden="(?:1|true)"')


@dataclass
class Page:
    rows: Rows
    notes: list[str] = field(default_factory=list)
    merged: dict[int, str] = field(default_factory=dict)  # by column: a number spread over rows


def workbook_page(raw: bytes, sheet: str | None, most_rows: int) -> Page:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, warnings.catch_warnings(action="ignore"):
            _inspect(archive)
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            chosen, page = _chosen({each.title: each for each in book.worksheets}, sheet, most_rows)
            xml = archive.read(chosen._worksheet_path)
            _require_calculated(xml, stale=bool(_STALE.search(archive.read("xl/workbook.xml"))))
    except InputError:
        raise
    except Exception as error:  # openpyxl fails on a damaged file in every way there is
        raise InputError(f"not a readable .xlsx workbook ({quoted(error)})") from None
    _fill_merged(page, [found.decode() for found in _MERGED.findall(xml)])
    if hidden := len(_HIDDEN_ROW.findall(xml)):
        page.notes.append(f"Hidden rows were read too: {hidden}.")
    return page


def _inspect(archive: zipfile.ZipFile) -> None:
    # zipfile never unpacks more than an entry declares, so the declared sizes are a bound.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
    if "content.xml" in archive.namelist():
        raise InputError("an OpenDocument file; save it as .xlsx or CSV")
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")) and b"<!ENTITY" in archive.read(name):
            raise InputError("holds XML entities, which no spreadsheet program writes")


def _require_calculated(xml: bytes, stale: bool) -> None:
    def tag(found: re.Match[bytes]) -> bytes:
        return xml[xml.rfind(b"<c ", 0, found.start()) : found.start()]

    # A formula may give empty text.
    empty = next((x for x in map(tag, _NO_VALUE.finditer(xml)) if b't="str"' not in x), None)
    cell = empty or (next(map(tag, _FORMULA.finditer(xml)), None) if stale else None)
    if cell:
        place = re.search(rb'r="(\w+)"', cell)
        raise InputError(
            f"the formula in {place[1].decode() if place else 'a cell'} "
            f"{'has no stored value' if empty else 'was never calculated'}; open the workbook in a "
            "spreadsheet program, recalculate it and save it"
        )


def _chosen(sheets: dict[str, Any], name: str | None, most_rows: int) -> tuple[Any, Page]:
    if name is not None:
        for title, sheet in sheets.items():
            if title.casefold() == str(name).casefold():
                return sheet, _page(sheet, most_rows)
        raise unknown("sheet", name, sheets, "sheet")
    read = {title: _page(sheet, most_rows) for title, sheet in sheets.items()}
    numbered = {
        title: sum(any(is_numeral(x) or is_date(x) for x in row) for _, row in page.rows[:200])
        for title, page in read.items()
    }
    # One line with a number is a cover's lot or date, unless it is laid out as the data are.
    layouts = [_layout(read[title]) for title in read if numbered[title] > 1]
    with_data = [
        title
        for title, count in numbered.items()
        if count > 1 or (count and (len(read) == 1 or _layout(read[title]) in layouts))
    ]
    if len(with_data) > 1:
        raise InputError(
            f"the sheets {', '.join(map(quoted, with_data))} all hold numbers; choose one with "
            f"{option('sheet')}"
        )
    title = with_data[0] if with_data else max(read, key=lambda each: len(read[each].rows))
    if others := [quoted(each) for each in read if each != title and numbered[each]]:
        read[title].notes.append(f"Read the sheet {quoted(title)}, and not {', '.join(others)}.")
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
            if type(cell.value) in (int, float):
                value, unit = formatted(float(cell.value), cell.number_format or "General")
                if unit:
                    units.setdefault(column, []).append((cells, unit))
            else:
                value = _other_cell(cell.value, page)
            cells.append(value)
        page.rows.append((number, cells))
    for column, marked in units.items():
        if len({unit for _, unit in marked}) > 1:  # as text, so that they are not read as one unit
            for cells, unit in marked:
                cells[column] = f"{number_text(float(cells[column]))} {unit}"
    return page


def _other_cell(value: object, page: Page) -> Cell:
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second)
    if isinstance(value, timedelta):
        page.notes[:] = ["Durations were read in hours."]
        return value.total_seconds() / 3600
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value).strip()


def _fill_merged(page: Page, ranges: list[str]) -> None:
    """A cell merged down a column holds for each of its rows, if anything else tells them apart."""
    rows = dict(page.rows)
    filled = {number for number, row in page.rows if any(cell != "" for cell in row)}
    for text in ranges:
        left, top, right, bottom = range_boundaries(text)
        column, first = left - 1, rows.get(top, [])
        if left < right or column >= len(first) or first[column] == "":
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
