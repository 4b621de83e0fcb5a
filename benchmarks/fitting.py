"""Fitting every built-in family, with intervals, against SciPy's fit of the Weibull alone."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import lotlife
from benchmarks.solving import Rows, timed


def _record(lots: int, units: int) -> pd.DataFrame:
    """Weibull lives whose scale varies from lot to lot. About a sixth outlive the test."""
    random = np.random.default_rng(0)
    scales = 1000 * np.exp(0.3 * random.normal(size=lots))
    lives = scales.repeat(units) * random.weibull(2, lots * units)
    names = np.repeat([f"lot {k}" for k in range(lots)], units)
    return pd.DataFrame({"lot": names, "hours": lives.clip(max=1400), "failed": lives < 1400})


def _scipy_weibulls(record: pd.DataFrame) -> list[float]:
    lots = (lot for _, lot in record.groupby("lot"))
    censored = (stats.CensoredData.right_censored(lot["hours"], ~lot["failed"]) for lot in lots)
    return [stats.weibull_min.fit(each, floc=0)[0] for each in censored]


def all_families(_: Path) -> Rows:
    for words, record, by in (
        ("30 units", _record(1, 30), None),
        ("100 groups of 10", _record(100, 10), "lot"),
    ):
        ours, fits = timed(lambda record=record, by=by: lotlife.fit(record, by=by), repeats=2)
        theirs = timed(lambda record=record: _scipy_weibulls(record))[0]
        yield (
            f"`fit` of {len(fits)} families to {words}, over SciPy's Weibull fit to each group",
            f"{ours / theirs:.1f}×",
            f"{ours:.3g} s against {theirs:.3g} s",
        )
