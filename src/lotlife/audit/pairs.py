"""Cells that hold several numbers, such as `5(6)` or `(12, 3)`, and what those may be."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from lotlife.audit.layouts import Entry, Key, Layout, Value
from lotlife.audit.meanings import meanings
from lotlife.records.numerals import Cell, is_numeral

_PART = r"[^\s(),;/]+"
# What papers put beside a plan's first number.
_SECONDS = ("c", "L(p)", "ASN", "n", "n2", "i", "min ratio")


def _numbers(cell: Cell) -> list[str]:
    """None unless there are several."""
    text = str(cell)
    if isinstance(cell, float) or len(text) > 100 or (is_numeral(text) and "(" not in text):
        return []
    parts = re.split(
        r"\s*(?:[(;/]|,\s)\s*" if "(" in text[1:] else r"\s*[,;/]\s*", text.strip("() ")
    )
    return parts if len(parts) > 1 and all(map(is_numeral, parts)) else []


def _names(text: str, count: int) -> list[str]:
    """The headings in `n(c)` or `(g, c)`, wherever in this text."""
    text = re.sub(r"\b(L|Pa)\((p\d?)\)", r"\1\2", text)
    patterns = rf"({_PART}) ?\(({_PART})\)", r" ?[,;/] ?".join([f"({_PART})"] * count)
    found = (
        names for pattern in patterns for names in re.findall(f"(?=(?<![^\\s(]){pattern})", text)
    )
    return next(([*x] for x in found if len(x) == count and all(map(meanings, x))), [])


def unpaired(layout: Layout) -> list[Layout]:
    """The ways to read it with one number to a cell, the likeliest first."""
    entries = layout.entries
    if any(_numbers(cell) for entry in entries if not entry.values for cell in entry.side):
        layout = _with_pairs_out_of_the_side(layout)
    paired = [
        (x.heading, len(n)) for e in layout.entries for x in e.values if (n := _numbers(x.cell))
    ]
    if not paired:
        return [layout]
    heading, count = paired[0]
    if names := _names(heading, count) or _names(layout.text, count):
        return [_as_columns(layout, heading, names)]
    if count == 2 and (stated := _stated_inputs(f"{heading} {layout.text}")):
        return [_as_inputs(layout, heading, *stated)]
    if count > 2:
        raise layout.sheet.error(
            layout.top,
            f"cells hold {count} numbers; say what they are in a heading, as in (n, c, i)",
        )
    return [*_guesses(layout, heading)]


def _guesses(layout: Layout, heading: str) -> Iterator[Layout]:
    yield _as_inputs(layout, heading, "model", ("binomial", "poisson"))
    for second in _SECONDS:
        yield _as_columns(layout, heading, [heading, second])
    yield _as_columns(layout, heading, ["c", heading])
    yield _as_inputs(layout, heading, "model", ("poisson", "binomial"))


def _stated_inputs(title: str) -> tuple[str, tuple[Cell, Cell]] | None:
    """From `α = 2 (3)`, `α = 2 (α = 3)` or `Poisson in parentheses`."""
    if found := re.search(rf"({_PART}) ?= ?([\d.]+) ?\((?:\1 ?= ?)?([\d.]+)\)", title):
        return found[1], (found[2], found[3])
    pattern = r"\({0}|{0}[^.(]{{0,40}}(?:parenthes|bracket)|(?:parenthes|bracket)[^.]{{0,40}}{0}"
    for first, second in (("binomial", "poisson"), ("poisson", "binomial")):
        is_second = re.search(pattern.format(second), title.lower())
        if is_second and not re.search(
            rf"{second}[^.]*{first}[^.]*(?:parenthes|bracket)", title.lower()
        ):
            return "model", (first, second)
    return None


def _with_pairs_out_of_the_side(layout: Layout) -> Layout:
    """In a long table."""
    paired = [
        k
        for k in layout.keys
        if k.place == "side" and any(_numbers(e.side[k.position]) for e in layout.entries)
    ]
    entries = [
        replace(
            entry, values=[Value(k.position, k.heading, entry.side[k.position]) for k in paired]
        )
        for entry in layout.entries
    ]
    return replace(layout, keys=[k for k in layout.keys if k not in paired], entries=entries)


def _as_columns(layout: Layout, heading: str, names: Sequence[str]) -> Layout:
    def split(value: Value) -> list[Value]:
        if value.heading != heading:
            return [value]
        parts: list[Cell] = [*_numbers(value.cell)] or [value.cell]
        if len(parts) > len(names):
            return [value._replace(heading=names[0])]
        return [Value(value.column, *pair) for pair in zip(names, parts, strict=False)]

    entries = [
        replace(e, values=[x for value in e.values for x in split(value)]) for e in layout.entries
    ]
    note = f"Paired cells were read as {', then '.join(name or 'the size' for name in names)}."
    return replace(layout, entries=entries, notes=[*layout.notes, note])


def _as_inputs(layout: Layout, heading: str, name: str, values: tuple[Cell, Cell]) -> Layout:
    key = Key("line", 1, name)

    def half(entry: Entry, second: bool) -> Entry:
        cells = [
            value._replace(cell=parts[second], heading=heading.partition("(")[0].strip())
            if len(parts := _numbers(value.cell)) == 2
            else value
            for value in entry.values
            if not second or len(_numbers(value.cell)) == 2
        ]
        return Entry(
            entry.index, entry.keys | {key: values[second]}, [] if second else entry.side, cells
        )

    entries = [half(entry, second) for entry in layout.entries for second in (False, True)]
    note = f"Paired cells were read as for {name} {values[0]}, and then for {values[1]}."
    return replace(layout, keys=[*layout.keys, key], entries=entries, notes=[*layout.notes, note])
