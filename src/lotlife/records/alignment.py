"""Text whose columns are lined up with spaces, where a gap may be a blank cell."""

import re

from lotlife.errors import InputError
from lotlife.records.numerals import Cell, is_numeral

_CELL = re.compile(r"\S+(?: \S+)*")  # cells may hold single spaces, and are parted by more
_WORD = re.compile(r"\S+")


def aligned_rows(text: str) -> list[tuple[int, list[Cell]]] | None:
    """None unless a line of headings, parted by two spaces or more, stands over the numbers."""
    lines = text.expandtabs().split("\n")
    first = next((k for k, x in enumerate(lines) if _is_data(x)), 0)
    top = next((k for k in range(first - 1, -1, -1) if re.search(r"[^\W\d_]", lines[k])), None)
    if top is None or '"' in text:
        return None
    most = max(len(line.split()) for line in lines[first:])
    headings = list(_CELL.finditer(lines[top]))
    if len(headings) < most == len(lines[top].split()):
        headings = list(_WORD.finditer(lines[top]))
    if len(headings) < 2:
        return None
    rows: list[tuple[int, list[Cell]]] = [(k + 1, [x.strip()]) for k, x in enumerate(lines[:top])]
    rows.append((top + 1, [found[0] for found in headings]))
    for number, line in enumerate(lines[top + 1 :], top + 2):
        if line.strip(" -="):
            rows.append((number, _cells(line, headings, number)))
    return rows


def _is_data(line: str) -> bool:
    words = line.split()
    return (
        bool(words) and 3 * sum(map(is_numeral, words)) >= len(words) and not line.startswith("#")
    )


def _cells(line: str, headings: list[re.Match[str]], number: int) -> list[Cell]:
    words, spaced = list(_WORD.finditer(line)), list(_CELL.finditer(line))
    if line.startswith("#"):
        return [line]
    for found in (spaced, words):
        if len(found) == len(headings):
            return [each[0] for each in found]
    if len(spaced) > len(headings) or "  " not in line.rstrip():
        return [each[0] for each in words]
    cells: list[Cell] = [""] * len(headings)
    for each in spaced:
        under = [
            k for k, x in enumerate(headings) if x.start() < each.end() and each.start() < x.end()
        ]
        if len(under) != 1 or cells[under[0]] != "":
            raise InputError(
                f"row {number}: a cell is blank, and the others do not line up with the headings"
            )
        cells[under[0]] = each[0]
    return cells
