"""The errata page: printed tables with the differing cells marked."""

from dataclasses import asdict, dataclass, replace
from typing import Any

import pandas as pd

from lotlife.audit.manuscript import Findings
from lotlife.audit.printed import described
from lotlife.render import words
from lotlife.render.layout import note_letter, tables
from lotlife.render.markup import html
from lotlife.render.model import Cell, Difference, Table
from lotlife.tables.register import VIEWS
from lotlife.tables.spec import Row, View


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
    definitions: words.Definitions,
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
            "printed": f"{cell.printed:.0f}",
            "right": f"{cell.computed:.0f}",
            "confidence": words.percent_below(cell.real_confidence),
        }
        for _, cell in audited[audited["unsafe"]].iterrows()
    ]
    table = replace(next(tables(view, rows, definitions, mark)), number=number)
    return Section(table, len(audited), int((audited["verdict"] != "match").sum()), unsafe)


def errata_page(title: str, preface: str, sections: list[Section], in_site: bool) -> bytes:
    return html("errata.html", title=title, preface=preface, sections=sections, in_site=in_site)


def manuscript_page(name: str, found: Findings) -> bytes:
    """The errata of one table that a user brought."""
    cells, entry = found.cells, found.setting.entry
    definitions = {entry.name: asdict(entry)}
    kinds = {"p_accept": "oc", "min_life_ratio": "min_life_ratio", "n": "n"}
    present = [quantity for quantity in kinds if quantity in cells["quantity"].to_numpy()]
    if "p_accept" in present and "n" in present:
        present.remove("n")  # it stands in the stub
    sections = []
    for number, quantity in enumerate(present, 1):
        view = VIEWS[kinds[quantity]]
        audited = cells[cells["quantity"].isin([quantity, *view.stub])]
        lines = [name for name in view.stub if name != "n"]
        rows = found.source(view.table).merge(audited[lines].drop_duplicates().astype({"c": int}))
        shown = replace(view.quantities[0], decimals=int(audited["decimals"].max()))
        sections.append(
            section(str(number), replace(view, quantities=(shown,)), rows, audited, definitions)
        )
    preface = (
        f"Likely slip: {found.slip.description}"
        if found.slip
        else "Checked cell by cell by lotlife."
    )
    preface = " ".join(
        [*found.warnings, preface, *(x for x in found.notes if x not in found.warnings)]
    )
    return errata_page(name, preface, sections, in_site=False)
