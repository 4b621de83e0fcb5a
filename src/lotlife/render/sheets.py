"""The formats for spreadsheets: CSV, and a workbook with real numbers."""

import csv
import io
import math
import textwrap
from datetime import datetime
from functools import cache
from typing import Any

import xlsxwriter

from lotlife.render.model import Booklet, Cell, Table

_PAGE_WIDTH = 88  # characters that an upright page holds


def _header_rows(table: Table) -> list[list[Cell]]:
    """Headings as a plain grid: a spanning one stands in its first column."""
    blank, rows = Cell("", False), []
    for line in table.header():
        rows.append([blank] * len(table.stub))
        for cell, span in line:
            rows[-1] += [cell, *[blank] * (span - 1)]
    rows[-1][: len(table.stub)] = [Cell(name, False) for name in table.stub]
    return rows


def _notes(table: Table) -> list[str]:
    return [f"({letter}) {text}" for letter, text in table.notes.items()]


def _text(cell: Cell) -> str:
    return f"{cell.text} ({cell.note})" if cell.note else cell.text


def table_csv(table: Table) -> bytes:
    """Users' text stands only inside the heading and caption, so no cell can start a formula."""
    buffer = io.StringIO()
    grid = ([*map(_text, row)] for row in _header_rows(table) + table.rows)
    # Quoted, so that a program which splits at semicolons cannot cut a new cell out of them.
    prose = csv.writer(buffer, quoting=csv.QUOTE_ALL)
    prose.writerows([[table.heading], [table.caption]])
    csv.writer(buffer).writerows(grid)
    prose.writerows([note] for note in _notes(table))
    return buffer.getvalue().encode("utf-8-sig")  # the mark makes Excel read it as UTF-8


def _fit_to_page(sheet: Any, width: int) -> None:
    """One page wide, turned if need be; on more only where the type would be too small to read."""
    sheet.set_paper(9)  # A4
    if width > 1.3 * _PAGE_WIDTH:
        sheet.set_landscape()
    sheet.fit_to_pages(math.ceil(width / (2.5 * _PAGE_WIDTH)), 0)


def workbook(document: Booklet) -> bytes:
    buffer = io.BytesIO()
    book = xlsxwriter.Workbook(buffer, {"in_memory": True})
    # A fixed date, so that the same results give the same bytes.
    book.set_properties({"title": document.title, "created": datetime(2000, 1, 1)})

    @cache
    def style(**properties: Any) -> Any:
        return book.add_format(properties)

    def write(sheet: Any, row: int, column: int, cell: Cell, **look: Any) -> None:
        if not cell.is_number:
            sheet.write_string(row, column, _text(cell), style(**{"align": "right"} | look))
            return
        mantissa, exponent, _ = cell.text.partition("e")
        places = len(mantissa.partition(".")[2])
        pattern = f"{0:.{places}f}" + ("E+00" if exponent else "")
        sheet.write_number(row, column, float(cell.text), style(num_format=pattern, **look))

    def merged(sheet: Any, row: int, column: int, span: int, cell: Cell, **look: Any) -> None:
        if span > 1:
            sheet.merge_range(row, column, row, column + span - 1, "", style(**look))
        write(sheet, row, column, cell, **look)

    def prose(sheet: Any, row: int, span: int, width: float, text: str, **look: Any) -> None:
        """Spreadsheets do not fit a merged row to its text, so its height is worked out here."""
        wrapped = {"text_wrap": True, "align": "left", "valign": "top"}
        merged(sheet, row, 0, span, Cell(text, False), **wrapped, **look)
        scale = look.get("font_size", 11) / 11
        lines = textwrap.wrap(text, int(width / scale * (0.85 if look else 0.95)))
        sheet.set_row(row, min(409, 15 * scale * len(lines) + 3))

    contents = book.add_worksheet("Contents")
    # Two columns, since LibreOffice will not shrink a page to fit only one.
    contents.set_column(0, 1, _PAGE_WIDTH / 2)
    prose(contents, 0, 2, _PAGE_WIDTH, document.title, bold=True, font_size=14)
    prose(contents, 1, 2, _PAGE_WIDTH, document.preface)
    _fit_to_page(contents, _PAGE_WIDTH)
    for position, table in enumerate(document.tables):
        sheet = book.add_worksheet(f"Table {table.number}")
        link = style(text_wrap=True, valign="top", font_color="blue", underline=1)
        contents.merge_range(3 + position, 0, 3 + position, 1, "", link)
        contents.write_url(3 + position, 0, f"internal:'{sheet.name}'!A1", link, table.heading)
        contents.set_row(3 + position, 15 * len(textwrap.wrap(table.heading, _PAGE_WIDTH - 5)))
        each = 11 if table.spanner else 21
        span = min(max(table.width, _PAGE_WIDTH // each), 12)
        sheet.set_column(0, max(table.width, span) - 1, each)
        prose(sheet, 0, span, span * each, table.heading, bold=True)
        prose(sheet, 1, span, span * each, table.caption)
        _fit_to_page(sheet, max(table.width, span) * each)
        sheet.repeat_columns(0, len(table.stub) - 1)
        header = table.header()
        for row, line in enumerate(header, 2):
            column = len(table.stub)
            for cell, columns in line:
                look = {"align": "center"} if columns > 1 else {}
                merged(sheet, row, column, columns, cell, bold=True, bottom=1, **look)
                column += columns
        top = 2 + len(header)
        for column, name in enumerate(table.stub):
            write(sheet, top - 1, column, Cell(name, False), bold=True, bottom=1)
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                write(sheet, top + row, column, cell, top=4 if table.starts_block(row) else 0)
        for row, note in enumerate(_notes(table), top + len(table.rows) + 1):
            prose(sheet, row, span, span * each, note)
        sheet.freeze_panes(top, len(table.stub))
        sheet.repeat_rows(2, top - 1)
    book.close()
    return buffer.getvalue()
