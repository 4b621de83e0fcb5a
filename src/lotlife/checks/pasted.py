"""Reading a table as it would be pasted from a paper: wide or long, titles and all."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from lotlife.decimals import shifted
from lotlife.errors import quoted
from lotlife.kernels.status import MAX_C
from lotlife.lifedata.numerals import Cell, NumeralError, decimal_places, is_numeral, read_numerals
from lotlife.lifedata.sheet import Sheet

MAX_CELLS = 200_000
QUANTITIES = ("n", "p_accept", "min_life_ratio")

_NAMES = {
    "confidence": r"p|pstar|conf|confidence(level)?|cl",
    "c": r"c|ac|acceptancenumber",
    "n": r"n|m|samplesize",
    "time_ratio": r"(test)?timeratio|(t|x|time|testtime)/.*|ratio|d|a|δ|delta",
    "life_ratio": r"(life|quality|mean)ratio|.+/.+|r",
    "p_accept": r"paccept|pa|oc|lp?|(chance|probability)ofacceptance",
    "min_life_ratio": r"min(imum)?(life)?ratio",
    "value": r"value|printed",
}
_BLANKS = re.compile(r"[-–—*.…]*( \(\w\))?|n/?a", re.IGNORECASE)

Line = dict[str, Any]  # one printed cell: its inputs, still as written, and where it stands


@dataclass(frozen=True)
class Pasted:
    title: str  # all the text above the numbers
    cells: pd.DataFrame  # row, column, quantity, the inputs, printed, decimals


def _meaning(cell: Cell) -> str | None:
    name = re.sub(r"\(%\)|\\[a-z]*symbol|[\s_^*${}\\()%∗]", "", str(cell).casefold())
    return next((key for key, pattern in _NAMES.items() if re.fullmatch(pattern, name)), None)


def _unlabelled(cell: Cell) -> Cell:
    """0.5 from `t/μ = 0.5`, and 95 from `95 %`."""
    if isinstance(cell, float):
        return cell
    bare = cell.rpartition("=")[2].strip().removesuffix("%").strip()
    return bare if len(cell) < 30 and is_numeral(bare) else cell


def read_pasted(
    sheet: Sheet, quantity: str | None, decimal: str | None, only_c: float | None
) -> Pasted:
    """`only_c` serves a table that gives c nowhere."""
    if sum(map(len, sheet.rows)) > MAX_CELLS:
        raise sheet.error(None, f"more than the limit of {MAX_CELLS:,} cells")
    rows = [[*map(_unlabelled, row)] for row in sheet.rows]
    for top, row in enumerate(rows):
        meanings = [*map(_meaning, row)]
        if (
            {"confidence", "time_ratio"} <= set(meanings)
            and set(meanings) & {"value", *QUANTITIES}
            and _is_long(rows, top)
        ):
            lines = _long(rows, top, meanings)
            break
        if _is_across(sheet.rows[top], rows, top):
            lines = _wide(sheet, rows, top)
            break
    else:
        raise sheet.error(
            None,
            "found no table: it needs columns headed P* and c with ratios across the top, or "
            "columns P*, c, time_ratio and n",
        )
    title = " ".join(str(cell) for row in sheet.rows[:top] for cell in row)
    lines = [line for line in lines if not _BLANKS.fullmatch(str(line["printed"]))]
    if not lines:
        raise sheet.error(top, "the table holds no values")
    if "c" not in lines[0]:
        stated = re.search(r"\bc\s*=\s*(\d+)", title)
        if not stated and only_c is None:
            raise sheet.error(
                top, "the table has no column c, and neither its title nor the study fixes c"
            )
        lines = [line | {"c": stated[1] if stated else only_c} for line in lines]
    return Pasted(title, _frame(sheet, lines, quantity, decimal))


def _is_long(rows: list[list[Cell]], top: int) -> bool:
    """A header as wide as the rows under it, and not the upper half of a wide table's."""
    below = rows[top + 1 : top + 2]
    return (
        bool(below)
        and below[0][0] != ""
        and len(below[0]) <= len(rows[top])
        and not any(map(is_numeral, rows[top]))
    )


def _long(rows: list[list[Cell]], top: int, meanings: list[str | None]) -> list[Line]:
    lines, inputs = [], dict[str, Any]()
    for index, row in enumerate(rows[top + 1 :], top + 1):
        if not any(map(is_numeral, row)):
            continue
        cells = [
            (k, name, row[k] if k < len(row) else "") for k, name in enumerate(meanings) if name
        ]
        inputs |= {
            name: cell
            for _, name, cell in cells
            if name not in ("value", *QUANTITIES) and (cell != "" or name not in inputs)
        }
        for column, name, cell in cells:
            if name in ("value", *QUANTITIES):
                lines.append(
                    inputs | {"index": index, "column": column, "quantity": name, "printed": cell}
                )
    return lines


def _is_across(written: list[Cell], rows: list[list[Cell]], index: int) -> bool:
    """Whether this row holds the ratios across the top: numbers to its end, near headings."""
    row = rows[index]
    first = next((k for k, cell in enumerate(row) if is_numeral(cell)), len(row))
    if first == len(row) or not all(map(is_numeral, row[first:])):
        return False
    headed = any(
        _meaning(cell) == "confidence"
        for above in rows[max(index - 3, 0) : index + 1]
        for cell in above
    )
    return headed or (first >= 2 and not any(written[:first]))


def _stub(sheet: Sheet, rows: list[list[Cell]], top: int, side: int) -> list[str | None]:
    above = rows[max(top - 3, 0) : top + 1][::-1]
    names = [
        next(filter(None, (_meaning(row[k]) for row in above if k < len(row))), None)
        for k in range(side)
    ]
    used = [k for k in range(side) if any(k < len(row) and row[k] != "" for row in rows[top + 1 :])]
    if len(used) == 2 and not any(names):
        names[used[0]], names[used[1]] = "confidence", "c"
    for k in used:
        if names[k] not in ("confidence", "c", "n", "time_ratio"):
            raise sheet.error(
                top, f"cannot tell what column {k + 1} is; head it P*, c, n or time_ratio"
            )
    return names


def _wide(sheet: Sheet, rows: list[list[Cell]], top: int) -> list[Line]:
    across = [cell for cell in rows[top] if is_numeral(cell)]
    body = [(k, row) for k, row in enumerate(rows[top + 1 :], top + 1) if any(map(is_numeral, row))]
    # Pasted from a PDF, a row loses its leading blanks, so the widest row sets the columns.
    side = len(rows[top]) - len(across) or max((len(row) for _, row in body), default=0) - len(
        across
    )
    stub = _stub(
        sheet, [row if len(row) > 1 else [] for row in rows] if len(across) > 1 else rows, top, side
    )
    blocks: list[tuple[list[Cell], dict[tuple[Cell, ...], list[Line]]]] = []  # P*, and rows by stub
    inputs: dict[str, Any] = {}
    for index, row in body:
        if not any(map(is_numeral, row[:side])) or row == across:
            across = [cell for cell in row if is_numeral(cell)]  # repeated, or a further panel
            blocks.append(([], {}))
            continue
        values = [cell for cell in row if cell != ""]
        if len(values) == 1 and "=" in str(sheet.rows[index]):  # a line "P* = 0.95" of its own
            blocks.append((values, {}))
            continue
        if (
            len(row) == side + len(across) - 1
            and stub[0] == "confidence"
            and row[0] != ""
            and not _is_confidence(row[0])
        ):
            row = ["", *row]
        if len(row) > side + len(across):
            raise sheet.error(index, f"{len(row) - side} values under {len(across)} ratios")
        written = {
            name: (k, row[k])
            for k, name in enumerate(stub)
            if name and k < len(row) and row[k] != ""
        }
        label = written.pop("confidence", (0, None))[1]
        size = written.pop("n", None)
        inputs |= {name: cell for name, (_, cell) in written.items()}
        key = tuple(inputs.values())
        # P* may stand anywhere in its block, so a block ends when its rows begin to repeat.
        if (
            not blocks
            or key in blocks[-1][1]
            or (label is not None and blocks[-1][0] not in ([], [label]))
        ):
            blocks.append(([], {}))
        if label is not None:
            blocks[-1][0][:] = [label]
        axis = "life_ratio" if "time_ratio" in stub else "time_ratio"
        place = inputs | {"index": index}
        lines = [
            place | {axis: ratio, "column": side + k, "quantity": "value", "printed": cell}
            for k, (ratio, cell) in enumerate(zip(across, row[side:], strict=False))
        ]
        if size:
            lines.append(place | {"column": size[0], "quantity": "n", "printed": size[1]})
        blocks[-1][1][key] = lines
    found, label = [], None
    for position, (labels, block) in enumerate(blocks):
        lines = [line for each in block.values() for line in each]
        continued = position and not blocks[position - 1][1].keys() & block.keys()
        label = labels[0] if labels else label if continued else None
        if lines and label is None:
            raise sheet.error(lines[0]["index"], "the block that starts here has no P*")
        found += [line | {"confidence": label} for line in lines]
    return found


def _is_confidence(cell: Cell) -> bool:
    text = str(cell).replace(",", ".")
    return bool(re.fullmatch(r"0?\.\d*[1-9]\d*|[5-9]\d(\.\d+)?", text))


def _frame(
    sheet: Sheet, lines: list[Line], quantity: str | None, decimal: str | None
) -> pd.DataFrame:
    names = "confidence", "c", "time_ratio", "life_ratio", "printed"
    try:
        written = (line[name] for line in lines for name in names if name in line)
        value = read_numerals(written, decimal, sheet.delimiter)
    except NumeralError as error:
        index = next(line["index"] for line in lines if error.cell in map(line.get, names))
        raise sheet.error(index, error) from None
    cells = pd.DataFrame(
        {name: [value[line[name]] if name in line else np.nan for line in lines] for name in names}
    )
    cells["confidence"] = [shifted(x, -2) if x > 1 else x for x in cells["confidence"]]
    cells["row"] = [sheet.numbers[line["index"]] for line in lines]
    cells["column"] = [line["column"] + 1 for line in lines]
    cells["quantity"] = [line["quantity"] for line in lines]
    cells["decimals"] = [
        min(decimal_places(line["printed"], value[line["printed"]]), 9) for line in lines
    ]
    unnamed = cells["quantity"] == "value"
    guess = (
        "p_accept"
        if cells["life_ratio"].notna().any()
        else "min_life_ratio"
        if (cells.loc[unnamed, "printed"] % 1).any()
        else "n"
    )
    cells.loc[unnamed, "quantity"] = quantity or guess
    cells.loc[cells["quantity"] != "p_accept", "life_ratio"] = np.nan
    for wrong, cause in (
        (~cells["confidence"].between(1e-300, 1, "neither"), "P* must be between 0 and 1"),
        (
            ~cells["c"].between(0, MAX_C) | (cells["c"] % 1 != 0),
            f"c must be a whole number up to {MAX_C:,}",
        ),
        (~cells["time_ratio"].between(0, np.inf, "neither"), "the time ratio must be above 0"),
        (
            (cells["quantity"] == "p_accept") & ~cells["life_ratio"].between(0, np.inf, "neither"),
            "an OC value needs a life ratio above 0",
        ),
        (~np.isfinite(cells["printed"]), "the value is too large"),
    ):
        for position in np.flatnonzero(wrong)[:1]:
            raise sheet.error(lines[position]["index"], cause)
    cells = cells.drop_duplicates(["quantity", *names])
    for position in cells.index[cells.duplicated(["quantity", *names[:-1]])][:1]:
        cause = (
            f"the cell {quoted(lines[position]['printed'])} has the same inputs as an "
            "earlier one; audit one table at a time"
        )
        raise sheet.error(lines[position]["index"], cause)
    # Spreadsheets drop trailing zeros, so a cell has as many places as others of its size.
    size = np.floor(np.log10(cells["printed"].clip(lower=1)))
    like = cells.groupby(["quantity", size])["decimals"]
    usual = cells.groupby("quantity")["decimals"].transform(
        lambda places: places.quantile(0.75, "higher")
    )
    shown = like.transform("max").where(like.transform("size") > 2, usual).clip(upper=usual)
    cells["decimals"] = np.maximum(cells["decimals"], shown).where(cells["quantity"] != "n", 0)
    return cells.reset_index(drop=True)
