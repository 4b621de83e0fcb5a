"""Telling a sheet's titles, headings and comments from its data."""

import re
from dataclasses import replace
from itertools import pairwise

from lotlife.errors import quoted
from lotlife.records.columns import Columns
from lotlife.records.dates import is_date
from lotlife.records.numerals import FRACTION, Cell, is_numeral, unit_after
from lotlife.records.sheet import Sheet
from lotlife.records.status_words import holds_status_words
from lotlife.records.vocabulary import (
    is_time_unit,
    names_bounds,
    names_start_and_stop,
    outcome_named,
    role_of,
    status_key,
)
from lotlife.time_units import unit_named

_HEADER_WITHIN = 100
_COMMENT = re.compile(r"#+(\s+\S|[a-z])|#+$|//")
# A time gone wrong, which must be refused rather than taken for a heading.
_SPOILT_TIME = re.compile(
    r"(?i)[-+.,<>~≈≤≥ ]*\d[\d.,]*\S*( \w+| ?\(.*\))?$|#?n/?an?$|-?inf$|#\w.*[!?]$"
)
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "avg", "median", "summe"}
_SUMMARIES |= {"mttf", "mtbf", "std dev", "stdev", "standard deviation", "minimum", "maximum"}
_SUMMARIES |= {"subtotal", "grand total", "overall", "gesamt", "totale", "合计", "合計"}


def data_columns(sheet: Sheet, time_column: object) -> Columns:
    start, names = _first_data_row(sheet.rows, str(time_column).casefold())
    _refuse_read_points(sheet)
    notes = list(sheet.notes)
    if (titles := start - 1 if names else start) > 0:
        notes.append(
            f"Rows above row {sheet.numbers[min(titles, len(sheet.rows) - 1)]} were read as titles."
        )
    units = dict(sheet.units)
    if names and start < len(sheet.rows) and _holds_units(sheet.rows[start]):
        units = {k: x for k, x in enumerate(map(unit_named, sheet.rows[start])) if x} | units
        start += 1
    kept = [k for k in range(start, len(sheet.rows)) if not _is_aside(sheet.rows[k], names)]
    if not kept:
        raise sheet.error(None, "holds no times")
    if passed_over := len(sheet.rows) - start - len(kept):
        notes.append(f"Comments and repeated headings were passed over: {passed_over}.")
    asides = sheet.rows[: max(titles, 0)] + [row for row in sheet.rows[-20:] if _is_comment(row)]
    legends = tuple(", ".join(map(str, row)) for row in asides)
    rows = [sheet.rows[k] for k in kept]
    sheet = replace(sheet, rows=rows, numbers=[sheet.numbers[k] for k in kept], units=units)
    if _has_row_names(sheet, names):
        names = ["row", *names]
    if time_column == "all" or (
        not time_column and len(names) < 2 and _is_one_line_list(sheet.rows)
    ):
        return Columns(_one_cell_a_row(sheet), [], notes)
    columns = Columns(sheet, names, notes, legends=legends)
    if sheet.delimiter == "\t" and _tabs_only_align(columns):
        closed = [[cell for cell in row if cell != ""] for row in (names, *sheet.rows)]
        columns = Columns(
            replace(sheet, rows=closed[1:]), closed[0], [*notes, "Runs of tabs were read as one."]
        )
    _require_regular(columns)
    return columns


def _refuse_read_points(sheet: Sheet) -> None:
    """Headings such as `168h`, `500h` and `1000h`, over cells that are no times."""
    for index, (row, below) in enumerate(pairwise(sheet.rows[:_HEADER_WITHIN])):
        timed = [k for k, cell in enumerate(row) if unit_after(cell) and is_numeral(cell)]
        is_named = any(role_of(cell) in ("label", "count") for cell in row)
        if len(timed) > 1 and is_named and not any(map(unit_after, below)):
            raise sheet.error(
                index,
                "the read points stand side by side; give each a row of its own, under headings "
                "such as lot, hours, qty and fails, or serial, hours and status",
            )
        if any(map(_is_value, row)) and len(row) > 2:
            return


def _has_row_names(sheet: Sheet, names: list[Cell]) -> bool:
    """As R writes them, with no heading. Between commas, they could be the halves of numbers."""
    if len(names) < 2 or any(len(row) != len(names) + 1 or "" in row for row in sheet.rows):
        return False
    firsts = [row[0] for row in sheet.rows]
    is_numbered = len(firsts) > 2 and firsts == [str(k + 1) for k in range(len(firsts))]
    return is_numbered or (
        sheet.delimiter == " "
        and len({*firsts}) == len(firsts) > 2
        and not any(map(is_numeral, firsts))
    )


def _tabs_only_align(columns: Columns) -> bool:
    """Whether the cells fall under their headings only if tabs that follow a tab are passed over.

    If blank cells meant anything, the rows would not all hold one cell for each heading.
    """
    names, rows = columns.names, columns.sheet.rows
    named = [k for k, name in enumerate(names) if name != ""]
    if not named or any(len(row) - row.count("") != len(named) for row in rows):
        return False
    has_gap = named[-1] - named[0] >= len(named)
    return has_gap or (not named[0] and columns.width > len(names))


def _is_value(cell: Cell) -> bool:
    return is_numeral(cell) or is_date(cell) or bool(FRACTION.fullmatch(str(cell)))


def _is_comment(row: list[Cell]) -> bool:
    return (
        isinstance(row[0], str) and bool(_COMMENT.match(row[0])) and not any(map(is_numeral, row))
    )


def _is_aside(row: list[Cell], names: list[Cell]) -> bool:
    return row == names or _is_comment(row)


def _holds_units(row: list[Cell]) -> bool:
    """A second line of headings, or a rule under the first."""
    other = re.compile(r"[(\[]\D*[)\]]|[-=: ]*")
    return all(is_time_unit(cell) or other.fullmatch(str(cell)) for cell in row)


def _first_data_row(rows: list[list[Cell]], wanted: str) -> tuple[int, list[Cell]]:
    """Its index, and the headings above it: the row that names a time and most else, or failing
    that the last row of plain text.
    """
    named, best, last_text = -1, (0, 0), -1
    for index, row in enumerate(rows[:_HEADER_WITHIN]):
        first = next(cell for cell in row if cell != "")
        if _is_value(first) or (_SPOILT_TIME.match(str(first)) and len(row) > 1):
            break
        if any(map(_is_value, row)):  # a labelled unit, or a title such as "Lot, 4711"
            if best[0] > 1:
                break
            continue
        if _SPOILT_TIME.match(str(first)) and not _names_follow(rows, index):
            break
        if index and named < 0 and _is_a_result(row, rows[index - 1]):
            break
        roles = [*map(role_of, row)]
        score = sum(role is not None for role in roles), len(row)
        names_time = _names_times(row) or wanted in (str(cell).casefold() for cell in row)
        if names_time and score >= best and not (named >= 0 and _holds_units(row)):
            named, best = index, score
        if last_text == index - 1:
            last_text = index
    # A title that mentions time is no header if a wider row of names follows it.
    if named >= 0 and not (last_text > named and len(rows[last_text]) > best[1]):
        header = named
    elif last_text < 0 or _is_comment(rows[last_text]):
        return last_text + 1, []
    else:
        header = last_text
    below = rows[header + 1 : header + 20]
    if len(rows[header]) == 1 and len(below) > 1 and all(len(row) > 1 for row in below):
        spaced: list[Cell] = [*str(rows[header][0]).split()]
        if len(spaced) == len(below[0]) and sum(map(bool, map(role_of, spaced))) > 1:
            return header + 1, spaced
        return header + 1, []  # a title, over columns without headings
    return header + 1, rows[header]


def _is_a_result(row: list[Cell], above: list[Cell]) -> bool:
    """Such as `pass` under `result`, in a record with no numbers at all."""
    return not _names_times(row) and any(
        role_of(name) == "status" and holds_status_words({status_key(cell)})
        for name, cell in zip(above, row, strict=False)
    )


def _names_times(row: list[Cell]) -> bool:
    """A time, a pair of times, dates, or failures beside suspensions."""
    pairs = pairwise(cell for cell in row if cell != "")
    return (
        "time" in map(role_of, row)
        or any(names_bounds(*pair) or names_start_and_stop(*pair) for pair in pairs)
        or sum("date" in str(cell).casefold() for cell in row) > 1
        or (len(row) > 1 and {True, False} <= set(map(outcome_named, row)))
    )


def _names_follow(rows: list[list[Cell]], index: int) -> bool:
    return any(
        "time" in map(role_of, row) and not any(map(is_numeral, row))
        for row in rows[index + 1 : index + 6]
    )


def _is_one_line_list(rows: list[list[Cell]]) -> bool:
    one_record = len(rows[0]) == 2 and status_key(rows[0][1]) in ("0", "1")
    return len(rows) == 1 and all(map(is_numeral, rows[0])) and not one_record


def _one_cell_a_row(sheet: Sheet) -> Sheet:
    rows = zip(sheet.numbers, sheet.rows, strict=True)
    cells = [(number, cell) for number, row in rows for cell in row if cell != ""]
    return replace(
        sheet, rows=[[cell] for _, cell in cells], numbers=[number for number, _ in cells]
    )


def _require_regular(columns: Columns) -> None:
    expected = len(columns.names) or max(map(len, columns.sheet.rows[:1000]))
    for index, row in enumerate(columns.sheet.rows):
        # Most often an unquoted 1,234 or 12,5 that has shifted the cells after it.
        if len(row) > expected and is_numeral(row[expected]):
            raise columns.sheet.error(
                index, f"{len(row)} cells, but only {expected} columns are named"
            )
        if str(row[0]).casefold().rstrip(":") in _SUMMARIES:
            raise columns.sheet.error(
                index, f"{quoted(row[0])} is a summary, not a unit; remove the row"
            )
