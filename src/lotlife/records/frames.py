"""Data frames and Arrow tables, as the columns that a sheet would give."""

from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from lotlife.errors import InputError, quoted
from lotlife.records import sheet
from lotlife.records.columns import Columns
from lotlife.records.numerals import LONGEST_NUMBER, Cell
from lotlife.time_units import HOURS

MAX_CELLS = 20_000_000


def is_frame(data: object) -> bool:
    return isinstance(data, Mapping) or hasattr(data, "columns")


def require_within_limits(name: str, rows: int, columns: int) -> None:
    if rows > sheet.MAX_ROWS or rows * columns > MAX_CELLS:
        raise InputError(
            f"{name}: more than the limit of {sheet.MAX_ROWS:,} rows or {MAX_CELLS:,} cells"
        )


def frame_columns(data: Any, name: str = "the data") -> Columns:
    import pandas as pd
    import pyarrow as pa

    try:
        frame = (
            pd.DataFrame(data)
            if isinstance(data, pd.DataFrame | Mapping)
            else pa.table(data).to_pandas()
        )
        if any(frame.index.names):
            is_copy = all(name in frame.columns for name in frame.index.names)
            frame = frame.reset_index(drop=is_copy)
    except (ValueError, TypeError) as error:
        raise InputError(
            f"{name}: not a table with columns of one length ({quoted(error)})"
        ) from None
    require_within_limits(name, *frame.shape)
    if frame.empty:
        raise InputError(f"{name}: is empty")
    columns, units = [], {}
    for position in range(frame.shape[1]):
        column = frame.iloc[:, position]
        values, absent = column.tolist(), column.isna().tolist()
        stored = getattr(column.dtype, "categories", column).dtype
        if getattr(stored, "numpy_dtype", stored) in (np.float32, np.float16):
            typed = column.to_numpy(getattr(stored, "numpy_dtype", stored), na_value=np.nan)
            values = typed.astype(str).astype(float).tolist()  # its shortest decimals were typed
        if durations := sum(isinstance(each, timedelta | np.timedelta64) for each in values):
            if durations < absent.count(False):
                raise InputError(f"{name}: {quoted(column.name)} mixes durations with other values")
            units[position] = HOURS
        columns.append(["" if gone else _cell(x) for x, gone in zip(values, absent, strict=True)])
    rows = [list(row) for row in zip(*columns, strict=True)]
    is_numbered = all(isinstance(each, int) for each in frame.columns)
    names: list[Cell] = [] if is_numbered else [str(each).strip() for each in frame.columns]
    kept = [k for k, row in enumerate(rows) if any(cell != "" for cell in row) or len(row) == 1]
    if not kept:
        raise InputError(f"{name}: is empty")
    found = sheet.Sheet(name, [rows[k] for k in kept], [k + 1 for k in kept], units=units)
    return Columns(found, names, ["Durations were read in hours."] if units else [])


def _cell(value: object) -> Cell:
    if isinstance(value, timedelta | np.timedelta64):
        return float(value / np.timedelta64(1, "h"))
    if isinstance(value, bool | np.bool_) or (isinstance(value, int) and value >= LONGEST_NUMBER):
        return str(value)
    if isinstance(value, Real | Decimal):
        return "inf" if value == np.inf else float(value)
    return value.isoformat() if isinstance(value, date) else str(value).strip()
