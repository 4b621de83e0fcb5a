"""The cells of an .xlsx workbook."""

import io
import re
import warnings
import zipfile
from typing import Any

import openpyxl

from lotlife.errors import InputError, quoted, unknown
from lotlife.records.numerals import Cell, is_numeral

MAX_UNPACKED_BYTES = 250_000_000
MAX_CELLS = 20_000_000

Rows = list[tuple[int, list[Cell]]]

_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")


def workbook_rows(raw: bytes, sheet: str | None, most_rows: int) -> Rows:
    try:
        _inspect(raw)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
            return _chosen({each.title: each for each in book.worksheets}, sheet, most_rows)
    except InputError:
        raise
    except Exception as error:  # openpyxl fails on a damaged file in every way there is
        raise InputError(f"not a readable .xlsx workbook ({quoted(error)})") from None


def _inspect(raw: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        # zipfile never unpacks more than an entry declares, so the declared sizes are a bound.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"unpacks to more than the limit of {MAX_UNPACKED_BYTES // 10**6} MB")
        for name in archive.namelist():
            content = archive.read(name) if name.endswith((".xml", ".rels")) else b""
            if b"<!ENTITY" in content:
                raise InputError("holds XML entities, which no spreadsheet program writes")
            for found in _UNCALCULATED.finditer(content):
                tag = content[content.rfind(b"<c ", 0, found.start()) : found.start()]
                if b't="str"' not in tag:  # a formula may give empty text
                    place = re.search(rb'r="(\w+)"', tag)
                    raise InputError(
                        f"the formula in {place[1].decode() if place else 'a cell'} has no stored "
                        "value; open the workbook in a spreadsheet program and save it"
                    )


def _chosen(sheets: dict[str, Any], name: str | None, most_rows: int) -> Rows:
    if name is not None:
        for title, sheet in sheets.items():
            if title.casefold() == name.casefold():
                return _rows(sheet, most_rows)
        raise unknown("sheet", name, sheets)
    read = {title: _rows(sheet, most_rows) for title, sheet in sheets.items()}
    with_data = [
        title
        for title, rows in read.items()
        if sum(any(map(is_numeral, row)) for _, row in rows[:200]) > (len(read) > 1)
    ]
    if len(with_data) > 1:
        raise InputError(
            f"the sheets {', '.join(map(quoted, with_data))} all hold numbers; choose one "
            "with --sheet"
        )
    return read[with_data[0]] if with_data else max(read.values(), key=len)


def _rows(sheet: Any, most_rows: int) -> Rows:
    sheet.reset_dimensions()  # some programs declare a wrong size
    rows, cells = [], 0
    for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
        cells += len(row)
        if number > most_rows or cells > MAX_CELLS:
            raise InputError(f"more than the limit of {most_rows:,} rows or {MAX_CELLS:,} cells")
        if row:
            rows.append((number, [*map(_cell, row)]))
    return rows


def _cell(value: Any) -> Cell:
    if type(value) in (int, float):
        return float(value)
    return "" if value is None else str(value).strip()
