"""Finding the printed cells, and each one's inputs, in a wide or a long table."""

import re
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from lotlife.errors import quoted
from lotlife.records.numerals import Cell, is_numeral
from lotlife.records.sheet import Sheet

QUANTITIES = ("n", "p_accept", "min_life_ratio")

_NAMES = {
    "confidence": r"p|pstar|conf|confidence(level)?|cl",
    "consumer_risk": r"β|beta|consumer'?s?risk",
    "c": r"c|ac|acceptancenumber",
    "n": r"n|m|samplesize",
    "time_ratio": r"(test)?timeratio|(t|x|time|testtime)/.*|ratio|d|a|δ|delta",
    "life_ratio": r"(life|quality|mean)ratio|.+/.+|r",
    "p_accept": r"paccept|pa|oc(values?)?|lp?|(chance|probability)ofacceptance",
    "min_life_ratio": r"min(imum)?(life)?ratio",
    "value": r"value|printed",
}
_OTHER_AXES = re.compile(r"(?i)\b(?:LTPD|AQL|RQL|LQ|defective|nonconforming)\b")
_VALUES = {"value", *QUANTITIES}
_LEVELS = {"confidence", "consumer_risk"}

Line = dict[str, Any]  # one printed cell: its inputs, still as written, and where it stands


@dataclass
class ParsedCells:
    top: int  # the index of the last row of headings
    lines: list[Line] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _meaning(cell: Cell) -> str | None:
    name = re.sub(r"\(%\)|\\(bold|math)[a-z]*|[\s_^*${}\\()%∗]", "", str(cell).casefold())
    return next((key for key, pattern in _NAMES.items() if re.fullmatch(pattern, name)), None)


def _is_ratio(heading: str) -> bool:
    return (_meaning(heading) or "").endswith("_ratio") or "ratio" in heading.casefold()


def _label(cell: Cell) -> str | None:
    """What `c = 2` says that its number is."""
    return _meaning(str(cell).rpartition("=")[0]) if "=" in str(cell) else None


def _unlabelled(cell: Cell) -> Cell:
    """0.5 from `t/μ = 0.5`, and 95 from `95 %`."""
    if isinstance(cell, float):
        return cell
    bare = cell.rpartition("=")[2].strip().removesuffix("%").strip()
    return bare if len(cell) < 30 and is_numeral(bare) else cell


def find_cells(sheet: Sheet) -> ParsedCells:
    rows = [[*map(_unlabelled, row)] for row in sheet.rows]
    for top, row in enumerate(rows[:-1]):
        meanings = set(map(_meaning, row))
        # A long table's header is as wide as its rows, unlike the upper half of a wide table's.
        flat = rows[top + 1][0] != "" and len(rows[top + 1]) <= len(row)
        if (
            flat
            and "time_ratio" in meanings
            and meanings & _VALUES
            and not any(map(is_numeral, row))
        ):
            return _long(rows, top)
        if _is_across(rows, top):
            return _Wide(sheet, rows, top).read()
    raise sheet.error(
        None,
        "found no table: it needs columns headed P* and c with ratios across the top, or "
        "columns P*, c, time_ratio and n",
    )


def _long(rows: list[list[Cell]], top: int) -> ParsedCells:
    meanings, found, inputs = [*map(_meaning, rows[top])], ParsedCells(top), dict[str, Any]()
    if "confidence" in meanings:  # then a consumer's risk is a result, and no input
        meanings = [None if name == "consumer_risk" else name for name in meanings]
    if others := [
        quoted(cell) for cell, name in zip(rows[top], meanings, strict=True) if cell and not name
    ]:
        found.notes.append(f"These columns were not checked: {', '.join(others)}.")
    for index, row in enumerate(rows[top + 1 :], top + 1):
        if not any(map(is_numeral, row)):
            continue
        cells = [
            (k, name, row[k] if k < len(row) else "") for k, name in enumerate(meanings) if name
        ]
        for _, name, cell in cells:
            if name not in _VALUES and (cell != "" or name not in inputs):
                inputs[name] = cell
        found.lines += [
            inputs | {"index": index, "column": column, "quantity": name, "printed": cell}
            for column, name, cell in cells
            if name in _VALUES
        ]
    return found


def _is_across(rows: list[list[Cell]], index: int) -> bool:
    """Whether this row holds the ratios across the top: numbers to its end, near headings."""
    row = rows[index]
    first = next((k for k, cell in enumerate(row) if is_numeral(cell)), len(row))
    if first == len(row) or not all(map(is_numeral, row[first:])):
        return False
    near = {_meaning(cell) for above in rows[max(index - 3, 0) : index + 1] for cell in above}
    return bool(near & {*_LEVELS, "c"}) or (first >= 2 and not any(row[:first]))


@dataclass(frozen=True)
class _Row:
    level: Cell | None  # its P*, if it is written here
    key: tuple[Cell, ...]  # the rest of its stub
    panel: tuple[Cell, ...]  # the values across the top
    lines: list[Line]


class _Wide:
    def __init__(self, sheet: Sheet, rows: list[list[Cell]], top: int) -> None:
        self.sheet, self.rows, self.found = sheet, rows, ParsedCells(top)
        self.across = [cell for cell in rows[top] if is_numeral(cell)]
        self.body = [k for k in range(top + 1, len(rows)) if any(map(is_numeral, rows[k]))]
        # Pasted from a PDF, a row loses its leading blanks, so the widest row sets the columns.
        widest = max((len(rows[k]) for k in self.body), default=0)
        self.side = len(rows[top]) - len(self.across) or widest - len(self.across)
        self.stub = self._stub(top)
        self.level = "consumer_risk" if "consumer_risk" in self.stub else "confidence"
        self.axis = "life_ratio" if "time_ratio" in self.stub else "time_ratio"
        spanner = rows[top - 1][self.side :] if top else []
        for name in {_label(sheet.rows[top][-1]), *map(_meaning, spanner)} & {"c", *_LEVELS}:
            self.axis = self.axis if name in self.stub else str(name)
        self._say_what_is_across(spanner, top)

    def _say_what_is_across(self, spanner: list[Cell], top: int) -> None:
        """Numbers across the top look alike whatever they are, so an assumption is stated."""
        taken = f"were taken for {self.axis.replace('_', ' ')}s"
        written = [str(cell) for cell in (*spanner, *self.sheet.rows[top][self.side :])]
        headings = [
            text.rpartition("=")[0] or text for text in written if text and not is_numeral(text)
        ]
        if not self.axis.endswith("_ratio") or any(map(_is_ratio, headings)):
            return
        above = " ".join(str(cell) for row in self.sheet.rows[: top + 1] for cell in row)
        other = headings or _OTHER_AXES.findall(above)
        if other:
            self.found.warnings.append(
                f"The numbers across the top {taken}, but the table says {quoted(other[0])}. If "
                "they are something else, this audit does not apply."
            )
        else:
            self.found.notes.append(f"The numbers across the top {taken}.")

    def _stub(self, top: int) -> list[str | None]:
        above = [row for row in self.rows[max(top - 3, 0) : top + 1][::-1] if len(row) > 1]
        names = [
            next(filter(None, (_meaning(row[k]) for row in above if k < len(row))), None)
            for k in range(self.side)
        ]
        used = [
            k
            for k in range(self.side)
            if any(
                any(self.rows[i][k : k + 1]) or self.rows[i][k : k + 1] == [0.0] for i in self.body
            )
        ]
        if len(used) == 2 and not any(names):
            names[used[0]], names[used[1]] = "confidence", "c"
        for k in used:
            if names[k] not in (*_LEVELS, "c", "n", "time_ratio"):
                raise self.sheet.error(
                    top, f"cannot tell what column {k + 1} is; head it P*, c, n or time_ratio"
                )
        return names

    def read(self) -> ParsedCells:
        table: list[_Row] = []
        inputs: dict[str, Any] = {}
        pending = None
        for index in self.body:
            row, written = self.rows[index], [cell for cell in self.sheet.rows[index] if cell != ""]
            if len(written) == 1 and _label(written[0]) in _LEVELS:  # "P* = 0.95" on its own line
                pending = _unlabelled(written[0])
                continue
            if row == self.across or all(
                cell == "" or (_meaning(cell) and not any(map(str.isdigit, str(cell)[:1])))
                for cell in row[: self.side]
            ):
                self.across = [
                    cell for cell in row if is_numeral(cell)
                ]  # repeated, or a further panel
                continue
            row = self._aligned(index)
            stub = {
                name: (k, row[k])
                for k, name in enumerate(self.stub)
                if name and k < len(row) and row[k] != ""
            }
            level, size = stub.pop(self.level, (0, pending))[1], stub.pop("n", None)
            inputs |= {name: cell for name, (_, cell) in stub.items()}
            place, pending = inputs | {"index": index}, None
            lines = [
                place
                | {self.axis: value, "column": self.side + k, "quantity": "value", "printed": cell}
                for k, (value, cell) in enumerate(zip(self.across, row[self.side :], strict=False))
            ]
            if size:
                lines.append(place | {"column": size[0], "quantity": "n", "printed": size[1]})
            table.append(_Row(level, tuple(inputs.values()), tuple(self.across), lines))
        for _, panel in groupby(table, lambda row: row.panel):
            self._add_levels(list(panel))
        return self.found

    def _aligned(self, index: int) -> list[Cell]:
        row, full = self.rows[index], self.side + len(self.across)
        if len(row) > full:
            raise self.sheet.error(
                index, f"{len(row) - self.side} values under {len(self.across)} ratios"
            )
        is_level = re.fullmatch(r"|0?[.,]\d*[1-9]\d*|[5-9]\d([.,]\d+)?", str(row[0]))
        lost_its_blank = len(row) == full - 1 and self.stub[:1] == [self.level] and not is_level
        return ["", *row] if lost_its_blank else row

    def _add_levels(self, rows: list[_Row]) -> None:
        """P* is written once, but anywhere in its block, or even beside the one before. A block
        ends where its rows begin to repeat, so with one P* for each they are matched in order.
        """
        blocks: list[list[_Row]] = []
        seen: set[tuple[Cell, ...]] = set()
        for row in rows:
            if not blocks or row.key in seen:
                blocks.append([])
                seen.clear()
            blocks[-1].append(row)
            seen.add(row.key)
        levels = [level for level, _ in groupby(row.level for row in rows if row.level is not None)]
        alike = len(blocks) > 1 and len({tuple(row.key for row in block) for block in blocks}) == 1
        if alike and len(levels) > len(blocks):
            self.found.notes.append(f"P* = {levels[len(blocks)]} has no block, and was left out.")
            levels = levels[: len(blocks)]
        if len(levels) == len(blocks):
            assigned: list[Cell | None] = [
                level for level, block in zip(levels, blocks, strict=True) for _ in block
            ]
            if any(
                row.level not in (None, level) for row, level in zip(rows, assigned, strict=True)
            ):
                self.found.notes.append(
                    "Some P* stand outside their blocks; they were matched in order."
                )
        else:
            assigned = [rows[0].level]
            for row in rows[1:]:
                assigned.append(assigned[-1] if row.level is None else row.level)
        for row, level in zip(rows, assigned, strict=True):
            if level is None and levels and row.lines:
                raise self.sheet.error(
                    row.lines[0]["index"], "the block that starts here has no P*"
                )
            self.found.lines += [
                line if level is None else line | {self.level: level} for line in row.lines
            ]
