"""Whether the bootstrap's p-values are uniform when the model is true."""

from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import stats

import lotlife
from benchmarks.solving import Rows

RECORDS, UNITS = 500, 30
CENSORING = ("none", "at a set time", "at a set failure", "at random", "by inspections")


def simulated_p_value(censoring: str, seed: int) -> float:
    random = np.random.default_rng([seed, CENSORING.index(censoring)])
    lives = random.weibull(2, UNITS)
    ends = {
        "at a set time": 0.9,
        "at a set failure": np.sort(lives)[UNITS // 2],
        "at random": random.uniform(0, 2, UNITS),
    }.get(censoring, np.inf)
    record = pd.DataFrame({"hours": np.minimum(lives, ends), "failed": lives <= ends})
    if censoring == "by inspections":
        last = np.floor(4 * lives).clip(max=6) / 4
        record = pd.DataFrame({"lower": last, "upper": np.where(last < 1.5, last + 0.25, np.nan)})
    return lotlife.fit(record, "weibull", goodness_of_fit=True)[0]["p_value"]


def uniformity(_: Path) -> Rows:
    for censoring in CENSORING:
        with ProcessPoolExecutor() as pool:
            found = np.array([*pool.map(partial(simulated_p_value, censoring), range(RECORDS))])
        yield (
            f"p-values at or below 0.1, of {RECORDS} true Weibull records; censoring {censoring}",
            f"{(found <= 0.1).mean():.1%}",
            f"mean {found.mean():.3f}; against the uniform law, p = "
            f"{stats.kstest(found, 'uniform').pvalue:.2f}",
        )
