"""Comparing printed cells with computed tables: the core of both kinds of audit."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import FastCounts
from lotlife.tables.arrow import column_type, is_whole
from lotlife.tables.register import TABLES

# A computed table by name.
Source = Callable[[str], pd.DataFrame]

INPUTS = (
    *("distribution", "shape", "life", "model", "confidence", "c", "time_ratio", "life_ratio"),
    *("producer_risk", "n", "p", "reliability", "test_time"),
)

AUDIT_SCHEMA = pa.schema(
    [
        ("id", pa.string()),
        ("paper", pa.string()),
        ("table", pa.int64()),
        ("quantity", pa.string()),
        *((name, column_type(name)) for name in INPUTS),
        ("multiplier", pa.int64()),
        ("decimals", pa.int64()),
        ("printed", pa.float64()),
        ("computed", pa.float64()),
        ("verdict", pa.string()),
        ("cause", pa.string()),
        ("unsafe", pa.bool_()),
        ("real_confidence", pa.float64()),
    ]
)


def _source_tables(cells: pd.DataFrame) -> NDArray[np.str_]:
    quantity = cells["quantity"]
    return np.select(
        [
            quantity.isin(["n", "min_life_ratio"]),
            (quantity == "p_accept") & cells["confidence"].notna(),
            quantity.isin(["p_accept", "mean_life"]),
        ],
        ["plans", "oc", "plan_oc"],
        "factors",
    )


def looked_up(cells: pd.DataFrame, source: Source, column: str | None = None) -> Floats:
    """Each cell's quantity in its printed unit, or another `column` of its row; NaN if none."""
    found = pd.Series(np.nan, cells.index)
    for (table, quantity), group in cells.groupby([_source_tables(cells), "quantity"]):
        keys = ["distribution", "shape", *TABLES[table].inputs]
        rows = source(table).set_index(keys)[column or quantity]
        values = rows.reindex(pd.MultiIndex.from_frame(group[keys])).to_numpy(float)
        found[group.index] = values if column else values * group["multiplier"]
    return found.to_numpy()


def matches(cells: pd.DataFrame, values: Floats) -> NDArray[np.bool_]:
    """An integer must be equal; a real number less than one unit of its last place away.

    That allows rounding up, down or to nearest, all of which authors use.
    """
    scale = 10.0 ** cells["decimals"].to_numpy(float)
    printed = cells["printed"].to_numpy(float)
    gap = np.rint(printed * scale) - values * scale
    # A chance that rounds to 0 or 1 in a double is still strictly between them.
    inside = cells["quantity"].str.endswith("p_accept").to_numpy(bool) & (
        (values == 0) | (values == 1)
    )
    near = (abs(gap) < 1) | (inside & (gap == 1 - 2 * values))
    return np.where(cells["quantity"].map(is_whole).to_numpy(bool), printed == values, near)


def compared(cells: pd.DataFrame, source: Source) -> pd.DataFrame:
    """The cells, with `computed`, `differs`, `unsafe` and, for an n, `real_confidence`."""
    computed = looked_up(cells, source)
    is_n = (cells["quantity"] == "n").to_numpy()
    printed = cells["printed"].to_numpy(float)
    # The confidence that the printed n really gives. At most c units can never be rejected.
    real = np.full(len(cells), np.nan)
    for model, group in cells[is_n & np.isfinite(computed)].groupby("model"):
        n, c = group["printed"].to_numpy(float), group["c"].to_numpy(float)
        counts = FastCounts(
            FailureProbability.typed(looked_up(group, source, "p")), model == "poisson"
        )
        reject = counts.tails(np.floor(n).clip(0, MAX_N), c.clip(0, MAX_C)).more_than
        real[cells.index.get_indexer(group.index)] = np.where(n > c, reject, 0)
    return cells.assign(
        computed=computed,
        differs=~matches(cells, computed),
        unsafe=is_n & (printed < computed),
        real_confidence=real,
    )


def described(cell: pd.Series) -> str:
    """Where a cell stands in its table, as `P* = 0.9, c = 2, time ratio 0.5`."""
    words = {
        "confidence": "P* =",
        "c": "c =",
        "time_ratio": "time ratio",
        "life_ratio": "life ratio",
        "p": "p =",
    }
    return ", ".join(
        f"{word} {cell[key]:.12g}" for key, word in words.items() if pd.notna(cell[key])
    )
