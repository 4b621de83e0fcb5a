"""With the shape known, a lower bound on life from few failures, or none."""

import math

import numpy as np
import scipy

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
    allowed = scipy.special.gammaincinv(group.failures + 1, confidence)

    def excess(log_scale: float) -> float:
        p, q = family.tails(times / math.exp(log_scale), shape)
        with np.errstate(divide="ignore", invalid="ignore"):
            hazard = -np.where(p < 0.5, np.log1p(-p), np.log(q)) @ weights
        return min(hazard, 1e6 * allowed) - allowed if np.isfinite(hazard) else 1e6 * allowed

    # From long lives downwards, since under delayed entry the sum need not rise for ever.
    steps = np.clip(math.log(times.max()) + np.sinh(np.linspace(7, -7, 57)), -700, 700)
    crossing = next((k for k, step in enumerate(steps) if excess(step) > 0), 0)
    if not crossing:
        return None
    return math.exp(scipy.optimize.brentq(excess, steps[crossing], steps[crossing - 1], xtol=1e-13))
