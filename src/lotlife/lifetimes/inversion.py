"""Quantiles without a closed form. Each depends on its own odds and shape alone, not its batch."""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb
from numpy.typing import ArrayLike

from lotlife.decimals import Floats
from lotlife.kernels.chebyshev import evaluate_panels, mark_panels
from lotlife.lifetimes.definition import Definition, spread
from lotlife.lifetimes.formula.cdf import Formula

_LOG_RANGE = 705.0

_TERMS = 14
_ANGLES = np.pi * (np.arange(_TERMS) + 0.5) / _TERMS
_NODES = (np.cos(_ANGLES) + 1) / 2
_TO_SERIES = 2 / _TERMS * np.cos(np.arange(_TERMS)[:, None] * _ANGLES)
_TO_SERIES[0] /= 2


def quantile(family: Definition, odds: ArrayLike, shape: Sequence[ArrayLike]) -> Floats:
    at, *values = spread(odds, *shape)
    with np.errstate(all="ignore"):
        return family.quantile_at(at, *values) if family.quantile_at else invert(family, at, values)


def invert(family: Definition, odds: Floats, shape: Sequence[Floats], tight: bool = True) -> Floats:
    """Solve F(x) / (1 − F(x)) = odds by secant steps in ln x, with bisection as the safeguard."""
    result = np.array(odds, np.float64).ravel()  # odds of 0 and inf are their own quantiles
    active = np.flatnonzero((result > 0) & (result < math.inf))
    # asinh tames log odds that grow like a power of x, as Weibull's do.
    target = np.arcsinh(np.log(result[active]))
    values = [np.ravel(each)[active] for each in shape]
    low, high = np.full(active.size, -_LOG_RANGE), np.full(active.size, _LOG_RANGE)
    here, last = np.zeros(active.size), np.full(active.size, np.nan)
    last_miss = last
    for attempt in range(200):
        if not active.size:
            break
        p, q = family.tails(np.exp(here), values)
        miss = np.arcsinh(np.log(p) - np.log(q)) - target
        # A formula that overflows far out in a tail has gone past the root.
        miss = np.where(np.isnan(miss), here * math.inf, miss)
        low, high = np.where(miss < 0, here, low), np.where(miss > 0, here, high)
        secant = here - miss * (here - last) / (miss - last_miss)
        inside = (secant >= low) & (secant <= high) & np.isfinite(last_miss)
        close = (abs(miss) < 1e-9) & (abs(miss * last_miss) < 1e-16) if tight else abs(miss) < 1e-3
        middle = np.sinh((np.arcsinh(low) + np.arcsinh(high)) / 2)
        solved = close & inside
        collapsed = high - low <= 1e-15 * np.maximum(abs(here), 0.2)
        done = solved | collapsed | (abs(miss) < 1e-16) | np.isnan(miss) | (attempt == 199)
        found = np.where(solved & tight, secant, np.where(np.isnan(miss), np.nan, here))
        found = np.where(abs(found) > _LOG_RANGE - 1e-6, found * math.inf, found)
        result[active[done]] = np.exp(found[done])
        # Far-off values of x are slow to evaluate, so the reach grows only step by step.
        reach = 1 + 2 * abs(here)
        trusted = inside & (secant != here) & ((attempt < 16) | (attempt % 2 == 0))
        proposal = np.clip(np.where(trusted, secant, middle), here - reach, here + reach)
        keep = ~done
        active, target, low, high = active[keep], target[keep], low[keep], high[keep]
        here, last, last_miss = proposal[keep], here[keep], miss[keep]
        values = [each[keep] for each in values]
    return result.reshape(np.shape(odds))


def interpolated_quantiles(family: Definition, odds: Floats, shapes: Floats) -> Floats:
    """Quantiles of odds[row, column] from Chebyshev series for ln x on unit panels of log odds.

    A panel's series is used only if its last terms show that it has converged.
    """
    z = np.log(odds)
    ordinary = abs(z) < _LOG_RANGE
    if not ordinary.all():
        z[~ordinary] = 0
    first = math.floor(z.min())
    used = np.zeros((len(z), math.floor(z.max()) - first + 1), bool)
    mark_panels(used, first, z)
    rows, panels = np.nonzero(used)
    at_nodes = np.exp((panels + first)[:, None] + _NODES)
    log_x = np.log(quantile(family, at_nodes, list(shapes[rows].T[:, :, None])))
    series = (log_x[:, None, :] * _TO_SERIES).sum(axis=2)  # not BLAS, whose order of sums varies
    converged = abs(series[:, -2:]).max(axis=1) < 3e-14 * np.maximum(abs(series[:, 0]), 1)
    series[~converged] = np.nan
    x = np.empty_like(z)
    evaluate_panels(z, first, np.cumsum(used).reshape(used.shape) - 1, series, x)
    np.exp(x, out=x)
    if not (converged.all() and ordinary.all()):
        rows, columns = np.nonzero(np.isnan(x) | ~ordinary)
        x[rows, columns] = quantile(family, odds[rows, columns], list(shapes[rows].T))
    return x


def exact_quantile(formula: Formula, p: arb, shape: Sequence[float], start: float) -> arb:
    """The least x with F(x) ≥ p, to some 55 digits, from a double-precision estimate."""

    def miss(x: arb) -> arb:
        below, above = formula.exact_tails(x, shape, 220, 1e-300)
        return below * (1 - p) - above * p

    last, here = arb(start * (1 + 1e-13)), arb(start)
    last_miss = miss(last).mid()
    for _ in range(6):
        here_miss = miss(here).mid()
        step = here_miss * (here - last) / (here_miss - last_miss)
        if not 1e-62 < abs(step) / here < 1e-6:
            break
        last, last_miss, here = here, here_miss, (here - step).mid()
    if miss(here - here * 1e-55) < 0 < miss(here + here * 1e-55):
        return here
    # F is flat here, as between the humps of a mixture, and the estimate may be far off.
    low = high = arb(start)
    while not miss(low) < 0 and low > 1e-300:
        low /= 2
    while miss(high) < 0 and high < 1e300:
        high *= 2
    for _ in range(200):
        middle = (low * high).sqrt().mid()
        low, high = (middle, high) if miss(middle) < 0 else (low, middle)
    return high
