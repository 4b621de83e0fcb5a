"""Reading a table as it would be pasted from a paper: wide or long, titles and all."""

import re
from dataclasses import dataclass
from itertools import chain

import numpy as np
import pandas as pd

from lotlife.audit.layouts import Line, find_cells
from lotlife.decimals import complement, shifted
from lotlife.errors import quoted
from lotlife.kernels.status import MAX_C
from lotlife.records.numerals import Cell, NumeralError, decimal_places, read_numerals
from lotlife.records.sheet import Sheet

MAX_CELLS = 200_000

_BLANKS = re.compile(r"[-–—*.…]*( \(\w\))?|n/?a", re.IGNORECASE)
_IN_TITLE = {"c": r"\bc\s*=\s*(\d+)", "confidence": r"(?i)\bp[\^* ]*=\s*(\d*[.,]?\d+)"}


@dataclass(frozen=True)
class Pasted:
    title: str  # all the text above the numbers
    cells: pd.DataFrame  # row, column, quantity, the inputs, printed, decimals
    notes: list[str]  # on how it was read
    warnings: list[str]


def read_pasted(
    sheet: Sheet, quantity: str | None, decimal: str | None, only_c: float | None
) -> Pasted:
    """`only_c` serves a table that gives c nowhere."""
    if sum(map(len, sheet.rows)) > MAX_CELLS:
        raise sheet.error(None, f"more than the limit of {MAX_CELLS:,} cells")
    found = find_cells(sheet)
    title = " ".join(str(cell) for row in sheet.rows[: found.top] for cell in row)
    lines = [line for line in found.lines if not _BLANKS.fullmatch(str(line["printed"]))]
    if not lines:
        raise sheet.error(found.top, "the table holds no values")
    given = {"confidence" if name == "consumer_risk" else name for name in lines[0]}
    for name, heading, fallback in (("c", "c", only_c), ("confidence", "P*", None)):
        if name not in given:
            stated = re.search(_IN_TITLE[name], title)
            if not stated and fallback is None:
                raise sheet.error(
                    found.top, f"no column is headed {heading}, nor does the title give it"
                )
            lines = [line | {name: stated[1] if stated else fallback} for line in lines]
    return Pasted(title, _frame(sheet, lines, quantity, decimal), found.notes, found.warnings)


def _values(columns: list[list[Cell]], decimal: str | None, sheet: Sheet) -> dict[Cell, float]:
    """By one decimal mark for the whole table or, as headings are often typed as text, by one
    for each kind of number.
    """
    try:
        return read_numerals(chain(*columns), decimal, sheet.delimiter)
    except NumeralError:
        return {
            cell: value
            for column in columns
            for cell, value in read_numerals(column, decimal, sheet.delimiter).items()
        }


def _frame(
    sheet: Sheet, lines: list[Line], quantity: str | None, decimal: str | None
) -> pd.DataFrame:
    names = "confidence", "consumer_risk", "c", "time_ratio", "life_ratio", "printed"
    try:
        value = _values(
            [[line[name] for line in lines if name in line] for name in names], decimal, sheet
        )
    except NumeralError as error:
        index = next(line["index"] for line in lines if error.cell in map(line.get, names))
        raise sheet.error(index, error) from None
    cells = pd.DataFrame(
        {name: [value[line[name]] if name in line else np.nan for line in lines] for name in names}
    )
    for level in ("confidence", "consumer_risk"):
        cells[level] = [shifted(x, -2) if x >= 1 else x for x in cells[level]]
    from_risk = [float(f"{x:.15g}") for x in complement(cells["consumer_risk"].fillna(0))]
    cells["confidence"] = cells["confidence"].fillna(pd.Series(from_risk))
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
        if (cells.loc[unnamed, "printed"] % 1 != 0).mean() > 0.5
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
        if wrong.any():
            raise sheet.error(lines[wrong.argmax()]["index"], cause)
    cells = cells.drop_duplicates(["quantity", *names])
    repeated = cells.duplicated(["quantity", *names[:-1]])
    if repeated.any():
        position = repeated.idxmax()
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
