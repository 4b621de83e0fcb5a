"""A typeset PDF. Typst gets the document as JSON data, so no text of a user's is ever markup."""

from dataclasses import replace
from io import BytesIO
from pathlib import Path
from typing import Any

from lotlife.documents.typesetting import forget_layouts, missing_fonts, typeset
from lotlife.render.model import Booklet, Table

_TEMPLATE = Path(__file__).parent / "templates" / "tables.typ"


# Typst holds a whole document in memory, at some 40 kB a cell, so a long one is set in pieces.
MOST_CELLS_AT_ONCE = 8_000

Entry = dict[str, Any]  # as the template reads it


def _panel(table: Table) -> Entry:
    return {
        "stub": table.stub,
        "width": table.width,
        "header": [
            [["\n".join(cell.lines), span] for cell, span in line] for line in table.header()
        ],
        "rows": [[[cell.text, cell.note] for cell in row] for row in table.rows],
        "blocks": [*filter(table.starts_block, range(len(table.rows)))],
    }


def _pieces(tables: list[Table]) -> list[list[Entry]]:
    """The tables' panels, in runs that are short enough to set at once."""
    pieces: list[list[Entry]] = [[]]
    room = MOST_CELLS_AT_ONCE
    for table in tables:
        words = {"heading": table.heading, "caption": table.caption, "notes": table.notes}
        begins = True
        for panel in table.panels():
            height = MOST_CELLS_AT_ONCE // panel.width
            for top in range(0, len(panel.rows), height):
                part = replace(panel, rows=panel.rows[top : top + height])
                if len(part.rows) * part.width > room:
                    pieces.append([])
                    room = MOST_CELLS_AT_ONCE
                room -= len(part.rows) * part.width
                pieces[-1].append(words | {"begins": begins, "panel": _panel(part)})
                begins = False
    return pieces


def _typeset(document: Booklet, **content: Any) -> bytes:
    data = {"title": document.title, "first_page": 1, "panels": [], "figures": []} | content
    return typeset(_TEMPLATE, data)


def pdf(document: Booklet) -> bytes:
    figures = [
        {"number": each.number, "caption": each.caption, "svg": each.svg.decode()}
        for each in document.figures
    ]
    pieces = _pieces(document.tables)
    missing_fonts([document.title, document.preface, pieces, [x["caption"] for x in figures]])
    if len(pieces) == 1:
        return _typeset(document, preface=document.preface, panels=pieces[0], figures=figures)

    from pypdf import PdfReader, PdfWriter

    book, contents = PdfWriter(), []
    for piece in pieces:
        first = len(book.pages) + 1
        last = figures if piece is pieces[-1] else []
        part = PdfReader(BytesIO(_typeset(document, first_page=first, panels=piece, figures=last)))
        for mark in part.outline:
            assert not isinstance(mark, list)
            contents.append([mark.title, first + (part.get_destination_page_number(mark) or 0)])
        book.append(part)
        forget_layouts()
    front = _typeset(document, preface=document.preface, contents=contents)
    book.merge(0, PdfReader(BytesIO(front)))
    book.add_metadata({"/Title": document.title})
    whole = BytesIO()
    book.write(whole)
    return whole.getvalue()
