"""The record sheet as a workbook to fill in. It carries its plan, for `decide` to read."""

import io
import textwrap
import zipfile
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from lotlife.details import LABELS, Details
from lotlife.documents.blocks import Grid
from lotlife.documents.record_form import RecordForm
from lotlife.errors import InputError
from lotlife.records import sheet_form as form
from lotlife.records.sheet_form import is_record_sheet
from lotlife.store.outputs import Name, require_replaceable

MOST_ROWS = 50_000

_WIDTHS = {form.UNIT: 24, form.SERIAL: 18, form.RESULT: 13, form.REMARKS: 44}
_USUAL_WIDTH = 20
_MADE = datetime(2000, 1, 1)


@dataclass(frozen=True)
class RecordWorkbook:
    identifier: str
    saved_plan: bytes
    words: dict[str, str]  # what the technician must know of the plan, by label
    details: Details
    blank: RecordForm
    boundary: Sequence[Grid]
    takes_history: bool

    def rendered(self) -> bytes:
        if self.blank.units > MOST_ROWS:
            raise InputError(
                f"the plan has {self.blank.units:,} units, and a record sheet has rows for "
                f"{MOST_ROWS:,}; record the test as a list with a column of counts"
            )
        import xlsxwriter  # which other commands need not wait for

        buffer = io.BytesIO()
        with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
            title = f"Record sheet of plan {self.identifier}"
            book.set_properties({"title": title, "created": _MADE})
            sheet = self._page(book, "Record")
            self._table(book, sheet, self._top(book, sheet) + 1)
            for grid in self.boundary:
                _write_grid(book, self._page(book, "When to stop"), grid)
            hidden = book.add_worksheet(form.PLAN_SHEET)
            for row, text in enumerate(form.plan_cells(self.saved_plan)):
                hidden.write_string(row, 0, text)
            hidden.hide()
        return buffer.getvalue()

    def _page(self, book: Any, name: str) -> Any:
        sheet = book.add_worksheet(name)
        sheet.set_paper(9)  # A4
        sheet.fit_to_pages(1, 0)
        sheet.hide_gridlines(2)
        sheet.set_footer(f"&LRecord sheet of plan {self.identifier}&RPage &P of &N")
        return sheet

    def _top(self, book: Any, sheet: Any) -> int:
        """The plan in words, and the details to fill in. Gives the first free row."""
        widths = [_WIDTHS.get(name, _USUAL_WIDTH) for name in self.blank.columns]
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        look = {"text_wrap": True, "valign": "top", "num_format": "@"}
        label, fixed = book.add_format(look | {"bold": True}), book.add_format(look)
        open_ = book.add_format(
            look | {"border": 1, "border_color": "#b0b7bf", "bg_color": "#fffdf0"}
        )
        lines = [(form.IDENTIFIER, self.identifier, fixed)]
        lines += [(name, text, fixed) for name, text in self.words.items()]
        lines += [(name, getattr(self.details, key), open_) for key, name in LABELS.items()]
        lines += [(form.HISTORY, "", open_)] if self.takes_history else []
        sheet.write_string(
            0, 0, "Life test record sheet", book.add_format({"bold": True, "font_size": 16})
        )
        for row, (name, text, style) in enumerate(lines, 1):
            sheet.write_string(row, 0, name, label)
            sheet.merge_range(row, 1, row, len(widths) - 1, "", style)
            if text:
                sheet.write_string(row, 1, text, style)
            wrapped = sum(len(textwrap.wrap(x, sum(widths[1:]))) or 1 for x in text.split("\n"))
            sheet.set_row(row, min(15 * wrapped + 3, 400))
        return len(lines) + 1

    def _table(self, book: Any, sheet: Any, top: int) -> None:
        ruled = {"border": 1, "border_color": "#b0b7bf", "valign": "top"}
        heading = book.add_format(ruled | {"bold": True, "bg_color": "#e8eef4"})
        given = book.add_format(ruled | {"align": "left"})
        number = book.add_format(ruled | {"bg_color": "#fffdf0"})
        text = book.add_format(
            ruled | {"bg_color": "#fffdf0", "num_format": "@", "text_wrap": True}
        )
        rows, columns = self.blank.rows(), self.blank.columns
        styles = [number if x in (form.START, form.TIME) else text for x in columns]
        for column, name in enumerate(self.blank.headings):
            sheet.write_string(top, column, name, heading)
        for row, cells in enumerate(rows, top + 1):
            for column, (value, style) in enumerate(zip(cells, styles, strict=True)):
                if value is None:
                    sheet.write_blank(row, column, None, style)
                else:
                    sheet.write_number(row, column, value, given if style is text else style)
        sheet.repeat_rows(top)
        rules: dict[str, dict[str, object]] = {
            form.RESULT: {
                "validate": "list",
                "source": list(self.blank.results),
                "error_message": "Choose a result from the list.",
            }
        }
        for name in (form.START, form.TIME):
            rules[name] = {
                "validate": "decimal",
                "criteria": ">=",
                "value": 0,
                "error_message": "Enter a plain number, in the unit of the heading.",
            }
        for column, name in enumerate(columns):
            if name in rules:
                sheet.data_validation(top + 1, column, top + len(rows), column, rules[name])


def require_no_entries(path: Name) -> None:
    """A new sheet replaces only one that is as it was written, since any other may hold work."""
    require_replaceable(path, "record_sheet")
    if not Path(path).exists() or not Path(path).stat().st_size:
        return
    # A spreadsheet program gives the file a new date as it saves it.
    with suppress(OSError, KeyError, zipfile.BadZipFile), zipfile.ZipFile(path) as archive:
        is_ours = is_record_sheet(Path(path).read_bytes())
        if is_ours and f"{_MADE.isoformat()}Z</dcterms:modified>".encode() in archive.read(
            "docProps/core.xml"
        ):
            return
    raise InputError(
        f"{path}: exists, and is not an untouched record sheet; choose another name", "record_sheet"
    )


def _write_grid(book: Any, sheet: Any, grid: Grid) -> None:
    bold = book.add_format({"bold": True, "bottom": 1, "align": "right"})
    plain = book.add_format({"align": "right"})
    sheet.set_column(0, len(grid.headings) - 1, 30)
    sheet.freeze_panes(1, 0)
    sheet.repeat_rows(0)
    sheet.ignore_errors({"number_stored_as_text": "A:D"})
    for row, cells in enumerate([grid.headings, *grid.rows]):
        for column, text in enumerate(cells):
            sheet.write_string(row, column, text, plain if row else bold)
