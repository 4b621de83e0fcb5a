"""The smallest n in bulk.

An estimate of n is nearly always right, and checking it takes the same few steps for every cell.
So a row of cells is checked at once, in loops that the compiler vectorises, and only the cells
whose estimate is wrong or close go on to the bracketed search.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.critical import critical_mean
from lotlife.kernels.sample_size import (
    SUM_ERROR,
    halley_step,
    search_mean,
    size_estimate,
    smallest_n,
)
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, OK
from lotlife.kernels.tails import trial

# Up to this c, summing every term beats starting from the largest.
_MOST_C = 64
_WIDTH = 256


@scalar
def _sum_terms(
    size: Floats, c: Floats, hazard: Floats, odds: Floats, lower: Floats, drop: Floats
) -> None:
    """L(n) into `lower`, and L(n − 1) − L(n) into `drop`; NaN where this way would overflow."""
    most, least = 0.0, float(_MOST_C)
    for i in range(size.size):
        lower[i] = drop[i] = 1.0
        most = max(most, c[i] if c[i] <= _MOST_C else 0.0)
        least = min(least, c[i])
    shared = int(min(least, most))
    for d in range(shared):  # the terms that every cell has, which in a grid is all of them
        inverse = 1 / (d + 1)
        for i in range(size.size):
            drop[i] *= (size[i] - d) * odds[i] * inverse
            lower[i] += drop[i]
    for d in range(shared, int(most)):
        inverse = 1 / (d + 1)
        for i in range(size.size):
            term = drop[i] * ((size[i] - d) * odds[i] * inverse)
            lower[i] += term if d < c[i] else 0.0
            drop[i] = term if d < c[i] else drop[i]
    for i in range(size.size):
        exponent = size[i] * hazard[i]
        none_fail = math.exp(-exponent) if exponent < 300 and c[i] <= _MOST_C else math.nan
        lower[i] *= none_fail
        drop[i] *= none_fail
    for i in range(size.size):
        drop[i] *= (size[i] - c[i]) * odds[i] / size[i]


@scalar
def _judged(
    size: float, c: float, odds: float, error: float, risk: float, lower: float, drop: float
) -> tuple[float, float]:
    """n and its risk, if n is surely `size` or one less; otherwise n is 0. It does not branch."""
    too_many = lower + drop < risk
    lower += drop if too_many else 0.0
    size -= 1.0 if too_many else 0.0
    drop *= (size - c) * (1 + odds) / size if too_many else 1.0
    slack = 2 * SUM_ERROR * risk + size * drop * error
    sure = (risk - lower > slack) & (lower + drop - risk > slack) & (size <= MAX_N) & (risk <= 0.5)
    return size if sure else 0.0, lower


@kernel
def smallest_n_loop(
    p: Floats,
    q: Floats,
    error: Floats,
    c: Floats,
    risk: Floats,
    confidence: Floats,
    poisson: bool,
    n: Ints,
    real_risk: Floats,
    status: NDArray[np.uint8],
) -> None:
    """Unrelated cells. Their means are only estimated, so n gets one correction before judging."""
    scratch = np.empty((7, _WIDTH))
    for start in range(0, p.size, _WIDTH):
        width = min(_WIDTH, p.size - start)
        at = slice(start, start + width)
        ps, qs, errors, cs, risks, wanted = p[at], q[at], error[at], c[at], risk[at], confidence[at]
        hazard, odds, mean = scratch[0, :width], scratch[1, :width], scratch[2, :width]
        size, lower, drop = scratch[3, :width], scratch[4, :width], scratch[5, :width]
        found, real = scratch[6, :width], real_risk[at]
        for i in range(width):
            hazard[i] = trial(ps[i], qs[i], poisson)[2]
        for i in range(width):
            mean[i] = search_mean(cs[i], risks[i], wanted[i], poisson)
        found[:] = 0
        if not poisson:
            for i in range(width):
                odds[i] = ps[i] / qs[i]
                size[i] = size_estimate(cs[i], hazard[i], mean[i])
            _sum_terms(size, cs, hazard, odds, lower, drop)
            for i in range(width):
                # Below this the estimate is as good as a step from it, which ignores rounding.
                rough = size[i] > 40 * (cs[i] + 1)
                miss = 2 * (lower[i] - risks[i]) / (lower[i] + risks[i])
                miss += miss * miss * miss / 12  # the log of their ratio, which is near 1
                slope = -drop[i] / (lower[i] + drop[i] / 2)
                step = np.ceil(halley_step(size[i], cs[i], hazard[i], miss, slope))
                found[i] = step if rough & (abs(step) < size[i] / 2) else 0.0
            moved = 0
            for i in range(width):
                moved += found[i] != 0
            if moved > width // 8:  # a few are cheaper to leave to the search
                for i in range(width):
                    size[i] += found[i]
                _sum_terms(size, cs, hazard, odds, lower, drop)
            for i in range(width):
                found[i], real[i] = _judged(
                    size[i], cs[i], odds[i], errors[i], risks[i], lower[i], drop[i]
                )
        sizes, codes = n[at], status[at]
        for i in range(width):
            sizes[i], codes[i] = found[i], OK
            if found[i] == 0:
                unit = ps[i], qs[i], hazard[i], poisson
                sizes[i], real[i], codes[i] = smallest_n(
                    cs[i], unit, errors[i], risks[i], wanted[i], mean[i]
                )


@kernel
def smallest_n_grid_loop(
    p: Floats,
    q: Floats,
    error: Floats,
    c: Floats,
    risk: Floats,
    confidence: Floats,
    poisson: bool,
    n: Ints,
    real_risk: Floats,
    status: NDArray[np.uint8],
) -> None:
    """Every p[row, column] with every confidence and c, into n[row, confidence, c, column]."""
    width = p.shape[1]
    means = np.empty((risk.size, c.size))
    for k in range(risk.size):
        for j in range(c.size):
            means[k, j] = critical_mean(min(c[j], MAX_C), risk[k], confidence[k])
    hazard, odds, size, cs = np.empty(width), np.empty(width), np.empty(width), np.empty(width)
    lower, drop, found = np.empty(width), np.empty(width), np.empty(width)
    for row in range(p.shape[0]):
        errors = error[row]
        for i in range(width):
            hazard[i] = trial(p[row, i], q[row, i], poisson)[2]
            odds[i] = p[row, i] / q[row, i]
        for k in range(risk.size):
            for j in range(c.size):
                allowed, mean, limit = c[j], means[k, j], risk[k]
                sizes, real, codes = n[row, k, j], real_risk[row, k, j], status[row, k, j]
                for i in range(width):
                    cs[i], found[i] = allowed, 0.0
                    size[i] = size_estimate(allowed, hazard[i], mean)
                if not poisson:
                    _sum_terms(size, cs, hazard, odds, lower, drop)
                    for i in range(width):
                        found[i], real[i] = _judged(
                            size[i], allowed, odds[i], errors[i], limit, lower[i], drop[i]
                        )
                for i in range(width):
                    sizes[i], codes[i] = found[i], OK if allowed <= MAX_C else C_TOO_LARGE
                    if found[i] == 0 and allowed <= MAX_C:
                        unit = p[row, i], q[row, i], hazard[i], poisson
                        sizes[i], real[i], codes[i] = smallest_n(
                            allowed, unit, errors[i], limit, confidence[k], mean
                        )
