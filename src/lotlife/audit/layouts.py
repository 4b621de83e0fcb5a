"""Finding a printed table's cells, and the headings and values that each one stands under.

A table has columns down its side, and may have rows of values across its top. Under each of those
stand one or several columns. A long table is all side. Nothing here knows the kind of table.
"""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Literal, NamedTuple

from lotlife.audit.headers import (
    Header,
    are_headings,
    bare,
    is_value,
    label_of,
    long_header,
    wide_header,
    written,
)
from lotlife.audit.meanings import LEVELS, meanings
from lotlife.audit.titles import families
from lotlife.records.numerals import Cell
from lotlife.records.sheet import Sheet

_SIZES = {"n", "n1", "n2", "groups", "second_groups", "most_units", "average_sample_number"}
_NOT_FOUND = (
    "found no table of a kind that lotlife knows: it needs headings such as P*, c and time_ratio, "
    "down its side or across its top"
)


class Key(NamedTuple):
    """Something that cells stand under, or beside."""

    place: Literal["side", "top", "line"]  # a line is a row of its own, such as `P* = 0.95`
    position: int
    heading: str


class Value(NamedTuple):
    column: int
    heading: str  # empty if it is the only one under each value across the top
    cell: Cell


@dataclass(frozen=True)
class Entry:
    """What one row holds under one value across the top."""

    index: int
    keys: dict[Key, Cell]  # with blanks in the side filled from above
    side: list[Cell]  # as written, for the first entry of a row; else empty
    values: list[Value]


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    top: int  # the index of the last row of headings
    title: list[str]  # its lines
    keys: list[Key]
    entries: list[Entry]
    notes: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return " ".join(self.title)[:5000]

    @property
    def headline(self) -> str:
        """The line that names the table."""
        numbered = (line for line in self.title if re.match(r"(?i)table \w", line))
        return next(numbered, self.title[0] if self.title else "")[:1000]

    @property
    def headings(self) -> list[str]:
        """Of the columns that are not in the side."""
        return [*dict.fromkeys(value.heading for entry in self.entries for value in entry.values)]


def find_layout(sheet: Sheet) -> Layout:
    for top in range(len(sheet.rows) - 1):
        if header := long_header(sheet.rows, top) or wide_header(sheet, top):
            return _Body(sheet, top, header).read()
    raise sheet.error(None, _NOT_FOUND)


def _as_a_key(line: Cell) -> tuple[Key, Cell] | None:
    """A line of its own that says what the rows under it are for."""
    if label := label_of(line):
        return Key("line", 0, label), bare(line)
    is_a_name = len(str(line)) < 80 and not re.match(r"(?i)table|note|source", str(line))
    return (Key("line", 0, "Distribution"), line) if is_a_name and families(str(line)) else None


def _unmarked(cell: Cell) -> Cell:
    """Without a footnote's mark."""
    number = cell.rstrip("*†‡ ") if isinstance(cell, str) else cell
    return number if is_value(number) else cell


class _Body:
    def __init__(self, sheet: Sheet, top: int, header: Header) -> None:
        self.sheet, self.top, self.header = sheet, top, header
        self.notes: list[str] = []
        rows, side = sheet.rows[header.end :], header.side
        self.has_lost_blanks = not any(row[0] == "" for row in rows)
        body = [row for row in rows if len(row) > 1]
        used = [k for k in range(len(side)) if any(written(row[k : k + 1]) for row in body)]
        if header.labels and len(used) == 2 and not any(map(meanings, side)):
            side = [{used[0]: "P*", used[1]: "c"}.get(k, "") for k in range(len(side))]
        self.side = [Key("side", k, side[k]) for k in used]
        self.across = [Key("top", k, label) for k, label in enumerate(header.labels)]
        self.level = next((key for key in self.side if LEVELS & {*meanings(key.heading)}), None)

    def read(self) -> Layout:
        entries: list[Entry] = []
        panels: list[list[list[Entry]]] = [[]]
        filled: dict[Key, Cell] = {}
        header, index, rows = self.header, self.header.end, self.sheet.rows
        while index < len(rows):
            cells = written(rows[index])
            if len(cells) == 1 and (line := _as_a_key(cells[0])):
                filled[line[0]] = line[1]
            elif later := self._further_panel(index, header):
                header, index = later, later.end - 1
                panels.append([])
            elif len(cells) > 1 and any(map(is_value, cells)):
                row = self._aligned(index, header)
                filled |= {key: row[key.position] for key in self.side if row[key.position] != ""}
                panels[-1].append(self._entries(index, row, header, filled))
            index += 1
        for panel in panels:
            entries += self._with_levels(panel)
        keys = [*dict.fromkeys([*self.side, *self.across, *(entries[-1].keys if entries else ())])]
        return Layout(self.sheet, self.header.end - 1, self._title(), keys, entries, self.notes)

    def _title(self) -> list[str]:
        above = self.sheet.rows[: self.top]
        while above and len(above[-1]) > 1 and (above[-1][0] == "" or are_headings(above[-1])):
            above = above[:-1]
        return [" ".join(map(str, row)) for row in above]

    def _further_panel(self, index: int, header: Header) -> Header | None:
        row = self.sheet.rows[index]
        if not header.labels:
            return None
        is_repeated = [bare(x) for x in row] == [values[0] for values, _ in header.columns]
        is_headed = all(x in ("", own) for x, own in zip(row, header.side, strict=False))
        return wide_header(self.sheet, index, header) if is_repeated or is_headed else None

    def _aligned(self, index: int, header: Header) -> list[Cell]:
        """Pasted from a PDF, a row loses its leading blanks."""
        row, side = [*map(bare, self.sheet.rows[index])], len(header.side)
        lacking = side + len(header.columns) - len(row)
        if lacking < 0:
            raise self.sheet.error(
                index, f"{len(row)} cells under {side + len(header.columns)} headings"
            )
        if self.level and self.level.position == 0 and 0 < lacking < side:
            is_level = re.fullmatch(r"|0?[.,]\d*[1-9]\d*|[5-9]\d([.,]\d+)?", str(row[0]))
            if (lacking == 1 and not is_level) or (self.has_lost_blanks and not is_level):
                return [*[""] * lacking, *row]
        return [*row, *[""] * lacking]

    def _entries(
        self, index: int, row: list[Cell], header: Header, filled: dict[Key, Cell]
    ) -> list[Entry]:
        side, found = len(header.side), list[Entry]()
        for values, run in groupby(enumerate(header.columns, side), lambda each: each[1][0]):
            keys = filled | dict(zip(self.across, values, strict=True))
            cells = [Value(k, heading, _unmarked(row[k])) for k, (_, heading) in run]
            found.append(Entry(index, keys, [] if found else row[:side], cells))
        return found or [Entry(index, dict(filled), row, [])]

    def _with_levels(self, rows: list[list[Entry]]) -> list[Entry]:
        """P* is written once, but anywhere in its block, or even beside the one before. A block
        ends where its rows begin to repeat, so with one P* for each they are matched in order.
        """
        level = self.level
        column = [row[0].side[level.position] for row in rows] if level else []
        if not level or "" not in column:
            return [entry for row in rows for entry in row]
        inputs = [
            key for key in self.side if key != level and not _SIZES & {*meanings(key.heading)}
        ]
        blocks: list[list[tuple[Cell | None, ...]]] = []
        for row in rows:
            stub = tuple(map(row[0].keys.get, inputs))
            if not blocks or stub in blocks[-1][:1000]:
                blocks.append([])
            blocks[-1].append(stub)
        levels = [each for each, _ in groupby(written(column))]
        if len(levels) > len(blocks) > 1 and all(block == blocks[0] for block in blocks):
            self.notes.append(f"P* = {levels[len(blocks)]} has no block, and was left out.")
            levels = levels[: len(blocks)]
        if len(levels) != len(blocks):
            if levels and column[0] == "":
                raise self.sheet.error(rows[0][0].index, "the block that starts here has no P*")
            return [entry for row in rows for entry in row]
        assigned = [each for each, block in zip(levels, blocks, strict=True) for _ in block]
        if any(own not in ("", each) for own, each in zip(column, assigned, strict=True)):
            self.notes.append("Some P* stand outside their blocks; they were matched in order.")
        return [
            replace(entry, keys=entry.keys | {level: each})
            for row, each in zip(rows, assigned, strict=True)
            for entry in row
        ]
