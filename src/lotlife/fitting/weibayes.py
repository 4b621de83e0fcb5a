"""With the shape known, a lower bound on life from few failures, or none."""

import math

import numpy as np

from lotlife.design.unit_times import UnitTimes
from lotlife.fitting.sample import Group
from lotlife.lifetimes.family import Family


def least_scale(
    family: Family, shape: tuple[float, ...], group: Group, confidence: float
) -> float | None:
    """The scale at which the units' cumulative hazards add up to χ²(confidence; 2r + 2) / 2.

    For a Weibull that is the Weibayes bound, and with no failure it is exact for any family. A
    failure in an interval is counted at its start, which is the safe side.
    """
    seen = group.seen.condensed(2000)
    times = np.concatenate(
        [seen.failures.values, seen.intervals.values[0], seen.survivors.values, seen.entries.values]
    )
    weights = np.concatenate(
        [
            seen.failures.weights,
            seen.intervals.weights,
            seen.survivors.weights,
            -seen.entries.weights,
        ]
    )
    if not times.any():
        return None
    seen_times = UnitTimes(times, weights, group.failures)
    scale = float(seen_times.least_scales(family, np.array([shape]), confidence)[0])
    return scale if math.isfinite(scale) else None
