"""The errata page: printed tables with the differing cells marked."""

from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from lotlife.audit.checking import AS_SMALL, DIFFERS, MISSES, NOT_SMALLEST
from lotlife.audit.manuscript import Findings
from lotlife.audit.printed import described
from lotlife.render import words
from lotlife.render.layout import note_letter, tables
from lotlife.render.markup import html
from lotlife.render.model import DASH, Cell, Difference, Table
from lotlife.tables.spec import Row, View
from lotlife.tables.stored_plans import Definitions

_OF_THE_PLAN = {
    MISSES: "The plan misses a risk.",
    NOT_SMALLEST: "The plan meets its risks, but is not the smallest.",
    AS_SMALL: "The plan meets its risks, and our search finds none smaller.",
}


@dataclass(frozen=True)
class Section:
    table: Table
    cells: int
    differing: int
    unsafe: list[dict[str, str]]


def section(
    number: str,
    view: View,
    rows: pd.DataFrame,
    audited: pd.DataFrame,
    definitions: Definitions,
) -> Section:
    """One table: its right values in `rows`, and the audit of its printed cells."""
    laid_out = [name for name in (*view.stub, view.across) if name and name != "n"]

    def key(row: Any, quantity: str) -> tuple[Any, ...]:
        # An n in the stub is the same all along its row.
        names = [name for name in laid_out if not (quantity == "n" and name == "life_ratio")]
        return quantity, *(row[name] for name in names)

    found = {key(cell, cell["quantity"]): cell for cell in audited.to_dict("records")}

    def mark(cell: Cell, row: Row, quantity: str, notes: dict[str, str]) -> Cell:
        printed = found.get(key(row, quantity))
        if printed is None or printed["verdict"] == "match":
            return replace(cell, unchecked=printed is None)
        difference = Difference(
            words.rounded(printed["printed"], printed["decimals"]),
            printed["verdict"],
            note_letter(notes, printed["cause"]),
            words.percent_below(printed["real_confidence"]) if printed["unsafe"] else None,
        )
        return replace(cell, difference=difference)

    unsafe = [
        {
            "place": described(cell),
            "printed": f"n = {cell.printed:.0f}",
            "right": f"{cell.computed:.0f}",
            "missed": f"gives {words.percent_below(cell.real_confidence)} confidence",
        }
        for _, cell in audited[audited["unsafe"]].iterrows()
    ]
    table = replace(next(tables(view, rows, definitions, mark)), number=number)
    return Section(table, len(audited), int((audited["verdict"] != "match").sum()), unsafe)


def errata_page(title: str, preface: str, sections: list[Section], in_site: bool) -> bytes:
    return html("errata.html", title=title, preface=preface, sections=sections, in_site=in_site)


def manuscript_page(name: str, audits: list[Findings]) -> bytes:
    """The errata of the tables that a user brought, each laid out as it was printed."""
    sections = [_as_printed(str(number), each) for number, each in enumerate(audits, 1)]
    return errata_page(name, "Checked cell by cell by lotlife.", sections, in_site=False)


def _marked(cell: Any, notes: dict[str, str]) -> Cell:
    has_number = pd.notna(cell["computed"])
    text = (
        words.rounded(cell["computed"], max(cell["decimals"], 0))
        if has_number
        else cell["right_text"] or DASH
    )
    if not cell["differs"]:
        return Cell(
            text if cell["is_blank"] else cell["text"], unchecked=cell["is_blank"] and has_number
        )
    cause, real = cell["cause"], None
    if cause == DIFFERS:
        cause = _OF_THE_PLAN.get(cell["finding"], cause)
    if cell["unsafe"]:
        real = words.percent_below(cell["real_confidence"])
        if cell["keeps_consumers"]:
            real = f"good lot {words.percent_below(1 - cell['real_producer_risk'])}"
    verdict = "imprecise" if cell["finding"] in (NOT_SMALLEST, AS_SMALL) else "erratum"
    return Cell(text, difference=Difference(cell["text"], verdict, note_letter(notes, cause), real))


def _as_printed(number: str, found: Findings) -> Section:
    reading, layout, notes = found.reading, found.reading.layout, dict[str, str]()
    cells = found.cells[~found.cells["is_repeat"]]
    marked = {(x["plan"], x["quantity"]): _marked(x, notes) for x in cells.to_dict("records")}
    side = [
        key
        for key in layout.keys
        if key.place == "side" or (key.place == "line" and not key.position)
    ]
    top = [key for key in layout.keys if key not in side]
    quantities = [each.column for each in reading.values.values()]
    across = list(dict.fromkeys(tuple(entry.keys[key] for key in top) for entry in layout.entries))
    blank, rows = Cell("", False), dict[int, list[Cell]]()
    for plan, entry in enumerate(layout.entries):
        if entry.index not in rows:
            stub = [
                marked.get((plan, reading.side[key].column), blank)
                if key in reading.side
                else Cell(words.value_words(entry.keys.get(key, "")))
                for key in side
            ]
            rows[entry.index] = [*stub, *[blank] * (len(across) * len(quantities))]
        start = len(side) + across.index(tuple(entry.keys[key] for key in top)) * len(quantities)
        for k, quantity in enumerate(quantities, start):
            rows[entry.index][k] = marked.get((plan, quantity), blank)
    headings = [key.heading for key in side]
    # With nothing across the top, the last column stands for those that follow the side.
    under = [name or each.column for name, each in reading.values.items()] or [headings.pop()]
    spanner = ", ".join(key.heading or reading.inputs[key].replace("_", " ") for key in top)
    remarks = [f"Likely slip: {found.slip.description}"] if found.slip else []
    caption = " ".join(dict.fromkeys([*found.warnings, *remarks, layout.headline, *found.notes]))
    labels = [Cell(", ".join(map(words.value_words, each))) for each in across]
    table = Table(
        number, found.kind, caption, headings, spanner, labels, under, [*rows.values()], notes
    )
    unsafe = [
        {
            "place": f"Row {x['row']}, column {x['column']}",
            "printed": f"{x['quantity']} = {x['text']}",
            "right": marked[x["plan"], x["quantity"]].text,
            "missed": x["missed"],
        }
        for x in cells[cells["differs"] & cells["unsafe"]].to_dict("records")
    ]
    return Section(table, len(found.checked), found.differing, unsafe)
