"""Finding the headings of a printed table: down its side, across its top, and under each value."""

import re
from dataclasses import dataclass, replace

from lotlife.audit.meanings import INPUTS, LEVELS, RESULTS, meanings
from lotlife.audit.titles import families
from lotlife.records.numerals import Cell, is_numeral
from lotlife.records.sheet import Sheet
from lotlife.tables.arrow import is_text

Row = list[Cell]

_IN_WORDS = {"shape", "law", "scheme"}  # whose values across the top are no numbers
_FOOTNOTE = re.compile(r"(?<=\S) ?\([a-z]\)$")
_MOST_TIERS = 3


@dataclass(frozen=True)
class Header:
    side: list[str]
    labels: list[str]  # of each row of values across the top
    columns: list[tuple[tuple[Cell, ...], str]]  # the values that each stands under; its heading
    end: int  # the index of the row after it


class Percent(str):
    """A numeral that was printed with a percent sign."""


def bare(cell: Cell) -> Cell:
    """0.5 from `t/μ = 0.5`, 95 from `95 %`, and 37 from `37 (a)`."""
    if isinstance(cell, float) or (cell[-1:].isdigit() and "=" not in cell):
        return cell
    cell = _FOOTNOTE.sub("", cell)
    number = cell.rpartition("=")[2].strip().removesuffix("%").strip()
    if len(cell) >= 30 or cell.count("=") > 1 or not is_numeral(number):
        return cell
    return Percent(number) if "%" in cell.rpartition("=")[2] else number


def label_of(cell: Cell) -> str:
    """What `c = 2` says that its number is."""
    return str(cell).rpartition("=")[0].strip() if is_value(cell) else ""


def is_value(cell: Cell) -> bool:
    return is_numeral(bare(cell))


def written(row: Row) -> Row:
    return [cell for cell in row if cell != ""]


def are_headings(row: Row) -> bool:
    cells = written(row)
    known = sum(bool(meanings(cell)) for cell in cells)
    has_prose = any(len(str(cell).split()) > 4 and not meanings(cell) for cell in cells)
    return not any(map(is_value, cells)) and not has_prose and 2 * known >= max(len(cells), 1)


def _first_value(row: Row) -> int | None:
    """Where its numbers begin, if they run on to its end."""
    first = next((k for k, cell in enumerate(row) if is_value(cell)), None)
    return first if first is not None and all(map(is_value, written(row[first:]))) else None


def long_header(rows: list[Row], top: int) -> Header | None:
    row, below = rows[top], [each for each in rows[top + 1 : top + 4] if len(each) > 1]
    known = [found for cell in row if (found := meanings(cell))]
    if len(known) < 2 or any(map(is_value, row)) or not below:
        return None
    # Its header is as wide as its rows, unlike the upper half of a wide table's.
    is_flat = below[0][0] != "" and max(map(len, below)) <= len(row)
    if not is_flat or not any(map(is_value, below[0])) or _side_by_side(rows, top):
        return None
    has_result = any({*each} & {*RESULTS, "value"} for each in known)
    return Header([*map(str, row)], [], [], top + 1) if has_result else None


def _side_by_side(rows: list[Row], top: int) -> tuple[int, str] | None:
    """Where shapes, distributions or schemes begin across this row, and which they are."""
    row = rows[top]
    above = [(k, cell) for k, cell in enumerate(rows[top - 1]) if cell != ""] if top else []
    if len(above) == 1 and _IN_WORDS & {*meanings(above[0][1])} and 0 < above[0][0] < len(row):
        return above[0][0], str(above[0][1])
    named = [k for k, cell in enumerate(row) if len(str(cell)) < 60 and families(str(cell))]
    if len(named) > 1 and named[0] and len(named) == len(written(row[named[0] :])):
        return named[0], "Distribution"
    return None


def wide_header(sheet: Sheet, top: int, earlier: Header | None = None) -> Header | None:
    """`earlier` is that of the panel before, whose headings need not be repeated."""
    rows = sheet.rows
    in_words = _side_by_side(rows, top)
    first = in_words[0] if in_words else _first_value(rows[top])
    if first is None or (len(rows[top]) == 1 and (not earlier or label_of(rows[top][0]))):
        return None
    if not earlier and not _may_be_a_header(rows, top, first):
        return None
    across = [written(rows[top][first:]), *_further_tiers(rows, top, first)]
    end = top + len(across)
    under = [*map(str, rows[end])] if end < len(rows) and are_headings(rows[end]) else []
    end += bool(under)
    count = len(across[-1])
    headings = _repeated(under, count, first) or _as_before(earlier, count) or [""] * count
    if earlier:
        side = len(earlier.side)
    elif first and not headings[0]:
        side = first
    elif len(under) > len(headings):
        side = len(under) - len(headings)
    else:
        body = [row for row in rows[end : end + 200] if any(map(is_value, row))]
        side = max(map(len, body), default=0) - len(headings)
    if side < 0 or any(len(headings) % len(tier) for tier in across):
        raise sheet.error(top, "the headings across the top do not fit the columns under them")
    values = across if in_words else [[*map(bare, tier)] for tier in across]
    columns = [
        (tuple(tier[k * len(tier) // len(headings)] for tier in values), heading)
        for k, heading in enumerate(headings)
    ]
    if earlier:
        return replace(earlier, columns=columns, end=end)
    labels = [label_of(tier[0]) for tier in across]
    labels[0] = in_words[1] if in_words else labels[0] or _spanner(rows, top, side)
    side_headings = _side_headings(rows, top, end, side)
    # Beside the values may stand their own label, if the side is headed further down.
    beside = [x for x in map(str, rows[top][:first]) if meanings(x) and x not in side_headings]
    labels[0] = labels[0] or (beside[-1] if beside else "")
    return Header(side_headings, labels, columns, end)


def _may_be_a_header(rows: list[Row], top: int, first: int) -> bool:
    near = {x for row in rows[max(top - 3, 0) : top + 2] for cell in row for x in meanings(cell)}
    if len(written(rows[top][first:])) == 1 and not all(map(meanings, written(rows[top][:first]))):
        return False  # a title with a comma, such as `Sample sizes, c = 2`
    is_unheaded = first >= 2 and not any(rows[top][:first])
    return is_unheaded or bool(near & (INPUTS | LEVELS))


def _further_tiers(rows: list[Row], top: int, side: int) -> list[Row]:
    """The rows of values under the first, as with life ratios under each time ratio."""
    if any(is_text(name) for cell in rows[top][:side] for name in meanings(cell)):
        return []  # the words under such a heading are its values
    tiers = []
    for row in rows[top + 1 : top + _MOST_TIERS]:
        first = _first_value(row)
        if first is None or len(row) < 2 or not all(map(meanings, written(row[:first]))):
            break
        if not 0 < side <= first and not all(map(label_of, written(row[first:]))):
            break
        tiers.append(written(row[first:]))
    return tiers


def _repeated(under: list[str], count: int, side: int) -> list[str]:
    """The headings that come again under each of `count` values, such as `n c L(p)`."""
    if count == 1:
        return under[side:] if side else []
    for each in range(len(under) // count, 0, -1):
        if (last := under[-each * count :]) == under[-each:] * count and all(last):
            return last
    return []


def _as_before(earlier: Header | None, count: int) -> list[str]:
    if not earlier:
        return []
    first = earlier.columns[0][0]
    return [heading for values, heading in earlier.columns if values == first] * count


def _spanner(rows: list[Row], top: int, side: int) -> str:
    """The heading above the values across the top."""
    above = rows[top - 1] if top else []
    if len(above) == 1 and {*meanings(above[0])} & INPUTS and len(str(above[0])) < 40:
        return str(above[0])
    is_header = len(above) > 1 and (above[0] == "" or are_headings(above[: max(side, 1)]))
    return next(map(str, written(above[side:])), "") if is_header else ""


def _side_headings(rows: list[Row], top: int, end: int, side: int) -> list[str]:
    """From the lowest row of the header that has them. One that repeats its first heading, as
    `n c n c` does, has lost its blanks and does not begin in the side.
    """
    header = [
        row
        for row in reversed(rows[max(top - 3, 0) : end])
        if len(row) > 1 and not is_value(row[0]) and (row[0] == "" or row.count(row[0]) == 1)
    ]
    found = []
    for k in range(side):
        cells = [str(row[k]) for row in header if k < len(row) and row[k] != ""]
        found.append(next(filter(meanings, cells), cells[0] if cells and top < 2 else ""))
    return found
