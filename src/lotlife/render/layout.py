"""Laying stored rows out as printed tables."""

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from string import ascii_lowercase
from typing import Any

import pandas as pd

from lotlife.decimals import number_text, shifted
from lotlife.kernels.status import REASONS
from lotlife.render import words
from lotlife.render.model import DASH, Cell, Table
from lotlife.render.real_risks import FOOTNOTE, with_real_risks
from lotlife.tables.headings import HEADINGS, SPANNERS
from lotlife.tables.spec import Quantity, Row, View
from lotlife.tables.stored_plans import Definitions

SETTING = ["distribution", "shape", "life", "model"]

# Adds what an audit found to the cell of a row and column. It may add to the table's notes.
Marker = Callable[[Cell, Row, str, dict[str, str]], Cell]


def selected(rows: pd.DataFrame, where: Mapping[str, Any]) -> pd.DataFrame:
    for name, values in where.items():
        if name in rows:
            rows = rows[rows[name].isin(values if isinstance(values, list) else [values])]
    return rows


def with_laws(view: View, rows: pd.DataFrame) -> pd.DataFrame:
    """With each distribution and shape as one heading, if they stand side by side."""
    if view.across != "law":
        return rows
    return rows.assign(law=[*map(words.distribution_words, rows["distribution"], rows["shape"])])


def note_letter(notes: dict[str, str], text: str) -> str:
    """The letter of this footnote, which is added if it is new."""
    for letter, known in notes.items():
        if known == text:
            return letter
    letter = ascii_lowercase[len(notes)]
    notes[letter] = text
    return letter


def tables(
    view: View,
    rows: pd.DataFrame,
    definitions: Definitions,
    mark: Marker | None = None,
    as_published: bool = False,
    link: Callable[[Row], str] | None = None,
) -> Iterator[Table]:
    """Still to be numbered. A table `as_published` gets footnotes, but no column of real risks."""
    split, rows = view.splitting_inputs, with_laws(view, rows)
    for key, group in rows.groupby(split, sort=False) if split else [((), rows)]:
        values = dict(zip(split, key, strict=True))
        texts = {k: words.value_words(v) for k, v in values.items()}
        title = ": ".join(filter(None, [view.title, words.setting(texts)]))
        caption = view.caption.format(**texts)
        if "distribution" in values:
            caption += f" {words.assumptions(values, definitions)}"
        checked = (
            (view, group) if mark else with_real_risks(view, group, definitions, not as_published)
        )
        yield replace(_pivoted(*checked, mark, link), title=title, caption=caption)


def _labels(name: str, rows: pd.DataFrame) -> dict[Any, Cell]:
    values = rows[name].drop_duplicates().tolist()
    if name == "shape":
        return {value: Cell(words.shape_words(value) or "none", False) for value in values}
    if isinstance(values[0], str):
        return {value: Cell(value, False) for value in values}
    shown = [shifted(value, 2) for value in values] if name == "p" else values
    texts = words.aligned(shown, least=2 if name == "confidence" else 0)
    if name == "aql_percent":
        texts = {value: number_text(value) for value in values}
    return {value: Cell(texts[each]) for value, each in zip(values, shown, strict=True)}


def _cell(quantity: Quantity, row: Row | None, notes: dict[str, str]) -> Cell:
    if row is None:
        return Cell("", False)
    value = row[quantity.column]
    if isinstance(value, str):
        return Cell(value, bool(re.fullmatch(r"[\d.]+", value)))
    if pd.isna(value):
        return Cell(DASH, False, note_letter(notes, f"No answer: {REASONS[row['status']]}."))
    value *= quantity.multiplier
    return Cell(
        words.rounded(
            value,
            quantity.decimals,
            -1 if quantity.round_down else int(quantity.round_up),
            quantity.keep_digits,
        )
    )


def _as_rows(rows: pd.DataFrame) -> Iterator[Row]:
    """As `to_dict` does, in a quarter of the time."""
    names = list(rows.columns)
    for values in zip(*(rows[name].tolist() for name in names), strict=True):
        yield dict(zip(names, values, strict=True))


def _pivoted(
    view: View, rows: pd.DataFrame, mark: Marker | None, link: Callable[[Row], str] | None
) -> Table:
    keys = [name for name in view.stub if name in view.inputs]
    labels = {name: _labels(name, rows) for name in keys}
    across = _labels(view.across, rows) if view.across else {None: Cell("")}
    found: dict[tuple[Any, ...], dict[Any, Row]] = {}
    # Of rows that differ only in an ignored input, any with an answer will do.
    for row in _as_rows(rows):
        line = found.setdefault(tuple(row[name] for name in keys), {})
        column = row[view.across] if view.across else None
        if line.setdefault(column, row)["status"] != "ok":
            line[column] = row
    notes: dict[str, str] = {}

    def cell(quantity: Quantity, row: Row | None) -> Cell:
        plain = _cell(quantity, row, notes)
        if row and row.get(FOOTNOTE) and quantity == view.quantities[0]:
            plain = replace(plain, note=note_letter(notes, row[FOOTNOTE].strip()))
        if link and row and row["status"] == "ok" and quantity == view.quantities[0]:
            plain = Cell(plain.text, plain.is_number, plain.note, link=link(row))
        return mark(plain, row, quantity.column, notes) if mark and row else plain

    order = {name: {value: k for k, value in enumerate(labels[name])} for name in keys}
    body = []
    for key in sorted(found, key=lambda key: [order[n][v] for n, v in zip(keys, key, strict=True)]):
        if view.unfold:
            (plan,) = found[key].values()
            for each in (
                view.unfold(plan) if plan["status"] == "ok" else [plan | {view.stub[-1]: DASH}]
            ):
                last = [cell(q, each) for q in (Quantity(view.stub[-1]), *view.quantities)]
                body.append([*(labels[name][plan[name]] for name in keys), *last])
            continue
        first = min(found[key].values(), key=lambda row: row["status"] != "ok")
        stub = [labels[n][first[n]] if n in keys else cell(Quantity(n), first) for n in view.stub]
        body.append(
            stub + [cell(q, found[key].get(value)) for value in across for q in view.quantities]
        )
    return Table(
        number="",
        title="",
        caption="",
        stub=[HEADINGS.get(name, name) for name in view.stub],
        spanner=SPANNERS[view.across] if view.across else "",
        across=list(across.values()),
        quantities=[HEADINGS.get(each.column, each.column) for each in view.quantities],
        rows=body,
        notes=notes,
    )
