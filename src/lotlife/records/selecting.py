"""Keeping only some of a record's rows."""

import re
from dataclasses import replace

import numpy as np

from lotlife.decimals import number_text
from lotlife.errors import InputError, option, quoted, unknown
from lotlife.records.columns import Columns, label_key
from lotlife.records.record import Factor


def selected(data: Columns, where: tuple[str, ...]) -> tuple[Columns, set[int]]:
    """Values of one column are alternatives; different columns must all agree."""
    wanted: dict[int, list[str]] = {}
    for text in where:
        name, equals, value = text.rpartition("=")
        if not equals:
            raise InputError(f"{option('where')} takes COLUMN=VALUE, not {quoted(text)}")
        wanted.setdefault(data.find(name, "where"), []).append(value.strip())
    kept = np.ones(len(data.sheet.rows), bool)
    for column, values in wanted.items():
        factor = data.factor(column)
        kept &= np.isin(factor.codes, [_code(data, factor, value) for value in values])
    if not kept.any():
        raise data.sheet.error(None, f"no row meets every {option('where')}")
    if not wanted:
        return data, set()
    shown = ", ".join(f"{data.title(k)} is {' or '.join(values)}" for k, values in wanted.items())
    noted = replace(data, notes=[*data.notes, f"Only the {kept.sum():,} rows in which {shown}."])
    return noted.selected(np.flatnonzero(kept).tolist()), {
        k for k, x in wanted.items() if len(x) == 1
    }


def _code(data: Columns, factor: Factor, value: str) -> int:
    spellings = {label_key(value)}
    if factor.numbers is not None and re.fullmatch(r"-?\d+([.,]\d*)?", value):
        spellings.add(number_text(float(value.replace(",", "."))))
    for code, label in enumerate(factor.labels):
        if label_key(label) in spellings:
            return code
    raise data.sheet.error(
        None, unknown(f"value of {quoted(factor.heading)}", value, factor.labels[:30], "where")
    )
