"""The lots that a table's rows are about, for evaluating the plans in those rows again."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from lotlife.decimals import Floats, complement
from lotlife.lifetimes.custom import find_family
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.lifetimes.life import Life
from lotlife.plans.plan import Plan

if TYPE_CHECKING:
    import pandas as pd

Definitions = Mapping[str, Mapping[str, Any]]  # a study's distributions, by name


def shape_values(shape: str) -> list[float]:
    """From the column `shape`."""
    return [float(pair.rpartition("=")[2]) for pair in shape.split()]


def lifetimes_of(rows: "pd.DataFrame", definitions: Definitions) -> Lifetimes:
    """For rows that share a distribution, a shape and a life."""
    first = rows.iloc[0]
    defined = definitions[first["distribution"]]
    family = find_family(defined["name"], defined["cdf"], defined["scipy"], list(defined["shape"]))
    return Lifetimes(family, np.array([shape_values(first["shape"])]), [Life.parse(first["life"])])


def times_in_use(rows: "pd.DataFrame") -> Floats:
    return (rows["time_ratio"] * rows.get("acceleration", 1)).to_numpy(float)


def lot_of(rows: "pd.DataFrame", definitions: Definitions, better: bool) -> FailureProbability:
    """That just at the requirement; or the `better` one, of the rows' life ratio."""
    if "life" in rows:
        ratios = rows["life_ratio"].to_numpy(float) if better else 1.0
        return lifetimes_of(rows, definitions).failure_probability(times_in_use(rows), ratios)[0, 0]
    if "reliability" not in rows:
        return FailureProbability.typed(rows["p"].to_numpy(float))
    reliability = rows["good_reliability" if better else "reliability"].to_numpy(float)
    return FailureProbability.typed([float(f"{x:.15g}") for x in complement(reliability)])


def real_consumer_risk(plans: Plan, lot: FailureProbability) -> Floats:
    """With binomial failures, for lots from a process, and after the kindest history."""
    return (plans.after_clean_lots() or plans.for_process()).chances(lot).accept
