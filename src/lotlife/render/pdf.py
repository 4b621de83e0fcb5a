"""A typeset PDF. Typst gets the document as JSON data, so no text of a user's is ever markup."""

import json
from pathlib import Path
from typing import Any

import typst

from lotlife.render.model import Document, Table

_TEMPLATE = Path(__file__).parent / "templates" / "tables.typ"


def _panel(table: Table) -> dict[str, Any]:
    return {
        "stub": table.stub,
        "width": table.width,
        "header": [[[cell.text, span] for cell, span in line] for line in table.header()],
        "rows": [[[cell.text, cell.note] for cell in row] for row in table.rows],
        "blocks": [*filter(table.starts_block, range(len(table.rows)))],
    }


def pdf(document: Document) -> bytes:
    data = {
        "title": document.title,
        "preface": document.preface,
        "tables": [
            {
                "heading": table.heading,
                "caption": table.caption,
                "panels": [*map(_panel, table.panels())],
                "notes": table.notes,
            }
            for table in document.tables
        ],
        "figures": [
            {"number": each.number, "caption": each.caption, "svg": each.svg.decode()}
            for each in document.figures
        ],
    }
    return typst.compile(str(_TEMPLATE), sys_inputs={"document": json.dumps(data)})
