"""From one reading of a printed table to its cells, each with all its inputs as numbers."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from lotlife.audit.headers import Percent
from lotlife.audit.layouts import Entry, Value
from lotlife.audit.meanings import NOMINAL_RISK
from lotlife.audit.readings import SHAPE, Reading
from lotlife.audit.setting import Setting, named_distributions, require_valid, with_shapes
from lotlife.audit.titles import stated_shape
from lotlife.decimals import complement, shifted
from lotlife.errors import InputError, quoted
from lotlife.kernels.status import MAX_C
from lotlife.records.numerals import Cell, NumeralError, decimal_places, is_numeral, read_numerals
from lotlife.studies.schema import checked_axis
from lotlife.studies.study import Study
from lotlife.tables.arrow import is_text, is_whole
from lotlife.tables.block import DistributionGrid
from lotlife.tables.headings import HEADINGS
from lotlife.tables.spec import Quantity

BLANK = re.compile(r"[-–—−*.…↑↓]*|n/?a", re.IGNORECASE)
_SMALL_SHARES = (NOMINAL_RISK, "producer_risk", "p")  # which may well be below 1 %
_SHARES = (*_SMALL_SHARES, "confidence", "reliability", "good_reliability")


@dataclass(frozen=True)
class Pasted:
    """`plans` has a row for each entry: its distribution, shape and other inputs, and `step` if a
    plan takes several lines. `cells` has `plan`, which is the index of its entry there; `row`,
    `column`, `quantity`, `multiplier`, `text`, `printed` and `decimals`; and `is_repeat`, for a
    cell in the side, which belongs to every entry of its row.
    """

    plans: pd.DataFrame
    cells: pd.DataFrame
    laws: dict[str, DistributionGrid]  # by name
    fixed: dict[str, float]  # the numbers of every plan that only the title gives


def read_pasted(reading: Reading, setting: Setting, study: Study, decimal: str | None) -> Pasted:
    return _Reader(reading, setting, study, decimal).read()


class _Reader:
    def __init__(
        self, reading: Reading, setting: Setting, study: Study, decimal: str | None
    ) -> None:
        self.reading, self.setting, self.study, self.decimal = reading, setting, study, decimal
        self.sheet, self.entries = reading.layout.sheet, reading.layout.entries
        self.laws: dict[str, DistributionGrid] = {}

    def read(self) -> Pasted:
        written = self._inputs()
        found = [(k, *each) for k, entry in enumerate(self.entries) for each in self._cells(entry)]
        is_filled = [not BLANK.fullmatch(str(value.cell)) for _, value, _, _ in found]
        if not found:
            raise self.sheet.error(self.reading.layout.top, "the table holds no values")
        numeric = [x for name, x in written.items() if not is_text(name) and name != "law"]
        printed = [
            value.cell
            for (_, value, _, _), filled in zip(found, is_filled, strict=True)
            if filled and (not self.reading.unfolded or is_numeral(value.cell))
        ]
        shapes = [cell for cell in written.get("shape", ()) if is_numeral(cell)]
        self.numbers = self._numbers([*numeric, shapes, printed])
        return Pasted(self._plans(written), self._frame(found), self.laws, self.setting.fixed)

    def _inputs(self) -> dict[str, list[Cell]]:
        """As written, for each entry."""
        written = {name: [value] * len(self.entries) for name, value in self.setting.values.items()}
        for key, name in self.reading.inputs.items():
            if lacking := [entry for entry in self.entries if key not in entry.keys]:
                raise self.sheet.error(
                    lacking[0].index, f"there is no value under {quoted(key.heading)}"
                )
            written[name] = [entry.keys[key] for entry in self.entries]
        return written

    def _cells(self, entry: Entry) -> Iterator[tuple[Value, Quantity, bool]]:
        if entry.side:
            self.side = entry.side
        for key, quantity in self.reading.side.items():
            if (cell := self.side[key.position]) != "":
                yield Value(key.position, key.heading, cell), quantity, not entry.side
        for value in entry.values:
            if value.cell != "" and value.heading in self.reading.values:
                yield value, self.reading.values[value.heading], False

    def _numbers(self, columns: list[list[Cell]]) -> dict[Cell, float]:
        """By one decimal mark for the whole table or, as headings are often typed as text, by one
        for each kind of number.
        """
        has_commas = self.sheet.delimiter == ";" or any("," in str(x) for x in {*chain(*columns)})
        marks = self.decimal or (None if has_commas else "point"), self.sheet.delimiter
        try:
            try:
                return read_numerals(chain(*columns), *marks)
            except NumeralError:
                return {
                    x: value for each in columns for x, value in read_numerals(each, *marks).items()
                }
        except NumeralError as error:
            holding = (
                e
                for e in self.entries
                if error.cell in (*e.keys.values(), *(x.cell for x in e.values))
            )
            raise self.sheet.error(next((e.index for e in holding), None), error) from None

    def _axis(self, name: str, cells: Sequence[Cell]) -> list[Any]:
        values: dict[Cell, Any] = {x: str(x) if is_text(name) else self.numbers[x] for x in cells}
        headings = [key.heading for key, each in self.reading.inputs.items() if each == name]
        is_percent = name in _SMALL_SHARES and (
            re.search("%|(?i:percent)", "".join(headings)) or max(values.values()) >= 1
        )
        axis = "confidence" if name == NOMINAL_RISK else name
        for cell, value in values.items():
            if name in _SHARES and (is_percent or isinstance(cell, Percent) or value >= 1):
                value = shifted(value, -2)
            if name == NOMINAL_RISK:
                value = float(f"{complement(value):.15g}")
            try:
                if axis == "c" and value > MAX_C:
                    raise InputError(f"must be a whole number up to {MAX_C:,}")
                values[cell] = checked_axis(axis, value)
            except InputError as error:
                index = self.entries[cells.index(cell)].index if headings else None
                raise self.sheet.error(
                    index, f"{HEADINGS.get(axis, axis)}: {error.marked}"
                ) from None
        return [values[cell] for cell in cells]

    def _law(self, written: dict[str, Cell]) -> tuple[str, str]:
        """An entry's distribution and shape, from the cells that say anything of them."""
        law, text = self.setting.law, str(written.get("law", written.get("shape", "")))
        if law is None:
            if len(named := named_distributions(self.study, text)) != 1:
                raise InputError(f"{quoted(text)} names none of the study's distributions")
            keys = next(x.shape for x in self.study.distributions if x.name == named[0])
            stated = {key: found[0] for key in keys if (found := stated_shape(text, key))}
            laid_out = [key for key in keys if {"shape", SHAPE + key} & written.keys()]
            law = with_shapes(self.study, named[0], [], stated, laid_out)
            text = str(written.get("shape", ""))
        values = []
        for key, fixed in law.shape.items():
            cell = written.get(SHAPE + key, written.get("shape", "") if len(law.shape) == 1 else "")
            found = fixed or ([self.numbers[cell]] if is_numeral(cell) else stated_shape(text, key))
            if not found:
                raise InputError(f"{quoted(text)} gives no value of the shape {key}")
            values.append(found[0])
        if law.shape:
            require_valid(law, values)
        self.laws[law.name] = replace(law, shape={key: [] for key in law.shape})
        return law.name, law.family.shape_text(values) if values else ""

    def _plans(self, written: dict[str, list[Cell]]) -> pd.DataFrame:
        of_law = [name for name in written if name in ("law", "shape") or name.startswith(SHAPE)]
        laws: dict[tuple[Cell, ...], tuple[str, str]] = {}
        said = [tuple(written[name][k] for name in of_law) for k in range(len(self.entries))]
        for entry, cells in zip(self.entries, said, strict=True):
            try:
                laws[cells] = laws.get(cells) or self._law(dict(zip(of_law, cells, strict=True)))
            except InputError as error:
                raise self.sheet.error(entry.index if of_law else None, error) from None
        plans = pd.DataFrame([laws[cells] for cells in said], columns=["distribution", "shape"])
        for name in (each for each in written if each not in of_law):
            plans["confidence" if name == NOMINAL_RISK else name] = self._axis(name, written[name])
        if self.reading.unfolded:
            plans["step"] = plans.groupby(list(plans)).cumcount()
        return plans

    def _frame(self, found: list[tuple[int, Value, Quantity, bool]]) -> pd.DataFrame:
        cells = pd.DataFrame(
            (
                (
                    plan,
                    self.sheet.numbers[self.entries[plan].index],
                    value.column + 1,
                    quantity.column,
                    quantity.multiplier,
                    str(value.cell),
                    (number := self.numbers.get(value.cell, np.nan)),
                    _places(value.cell, number),
                    is_repeat,
                )
                for plan, value, quantity, is_repeat in found
            ),
            columns=[
                "plan",
                "row",
                "column",
                "quantity",
                "multiplier",
                "text",
                "printed",
                "decimals",
                "is_repeat",
            ],
        )
        if (wrong := np.isinf(cells["printed"])).any():
            raise self.sheet.error(
                self.entries[cells["plan"][wrong.argmax()]].index, "the value is too large"
            )
        return cells.assign(decimals=_shown_places(cells))


def _places(cell: Cell, value: float) -> int:
    """Fewer than none for 1.5e+07."""
    if np.isnan(value):
        return 0
    mantissa, _, exponent = str(cell).lower().partition("e")
    if isinstance(cell, str) and re.fullmatch(r"[-+]?\d{1,3}", exponent):
        return int(np.clip(len(re.sub(r"^[^.,]*.?", "", mantissa)) - int(exponent), -290, 290))
    return min(decimal_places(cell, value), 12 if abs(value) < 1e-4 else 9)


def _shown_places(cells: pd.DataFrame) -> "pd.Series[int]":
    """Spreadsheets drop trailing zeros, so a cell has as many places as others of its size."""
    is_plain = cells["printed"].notna() & ~cells["text"].str.contains("e", case=False)
    plain = cells[is_plain]
    like = plain.groupby(["quantity", np.floor(np.log10(plain["printed"].clip(lower=1)))])[
        "decimals"
    ]
    usual = plain.groupby("quantity")["decimals"].transform(lambda x: x.quantile(0.75, "higher"))
    shown = like.transform("max").where(like.transform("size") > 2, usual).clip(upper=usual)
    places = np.maximum(cells["decimals"], shown.reindex(cells.index, fill_value=-999))
    return places.where(~cells["quantity"].map(is_whole), 0).astype(int)
