"""The formats for spreadsheets: CSV, and a workbook with real numbers."""

import csv
import io
from datetime import datetime
from functools import cache
from typing import Any

import xlsxwriter

from lotlife.render.model import Cell, Document, Table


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


def workbook(document: Document) -> bytes:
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

    contents = book.add_worksheet("Contents")
    contents.set_column(0, 0, 110)
    contents.write_string(0, 0, document.title, style(bold=True, font_size=14))
    contents.write_string(1, 0, document.preface, style(text_wrap=True))
    for position, table in enumerate(document.tables):
        sheet = book.add_worksheet(f"Table {table.number}")
        contents.write_url(3 + position, 0, f"internal:'{sheet.name}'!A1", string=table.heading)
        sheet.set_column(0, table.width - 1, 11 if table.spanner else 21)
        sheet.write_string(0, 0, table.heading, style(bold=True))
        prose = {"text_wrap": True, "align": "left", "valign": "top"}
        merged(sheet, 1, 0, min(max(table.width, 8), 12), Cell(table.caption, False), **prose)
        sheet.set_row(1, 15 * (1 + len(table.caption) // 90))
        header = table.header()
        for row, line in enumerate(header, 2):
            column = len(table.stub)
            for cell, span in line:
                look = {"align": "center"} if span > 1 else {}
                merged(sheet, row, column, span, cell, bold=True, bottom=1, **look)
                column += span
        top = 2 + len(header)
        for column, name in enumerate(table.stub):
            write(sheet, top - 1, column, Cell(name, False), bold=True, bottom=1)
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                write(sheet, top + row, column, cell, top=4 if table.starts_block(row) else 0)
        for row, note in enumerate(_notes(table), top + len(table.rows) + 1):
            sheet.write_string(row, 0, note)
        sheet.freeze_panes(top, len(table.stub))
        sheet.repeat_rows(2, top - 1)
    book.close()
    return buffer.getvalue()
