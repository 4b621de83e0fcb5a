"""The smallest n in bulk.

An estimate of n is nearly always right, and checking it takes the same few steps for every cell.
So a row of cells is checked at once, in loops that the compiler vectorises, and only the cells
whose estimate is wrong or close go on to the bracketed search.
"""

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import inlined, kernel
from lotlife.kernels.critical import critical_mean
from lotlife.kernels.lane_sums import MOST_C, sum_terms, sum_unlike_terms
from lotlife.kernels.sample_size import (
    SUM_ERROR,
    halley_step,
    search_mean,
    size_estimate,
    smallest_n,
)
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, OK
from lotlife.kernels.tails import trial

_WIDTH = 256


@inlined
def _judged(
    size: float, c: float, odds: float, error: float, risk: float, lower: float, term: float
) -> tuple[float, float]:
    """n and its risk, if n is surely `size` or one less; otherwise n is 0. It does not branch."""
    per_unit = 1 / size
    drop = term * (size - c) * odds * per_unit  # L(n − 1) − L(n)
    too_many = lower + drop < risk
    lower += drop if too_many else 0.0
    size -= 1.0 if too_many else 0.0
    # A little under the next drop, which errs on the safe side and saves a division.
    drop *= (size - c) * (1 + odds) * per_unit if too_many else 1.0
    slack = 2 * SUM_ERROR * risk + (size + too_many) * drop * error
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
        size, lower, term = scratch[3, :width], scratch[4, :width], scratch[5, :width]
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
            sum_unlike_terms(size, cs, hazard, odds, lower, term)
            for i in range(width):
                # Below this the estimate is as good as a step from it, which ignores rounding.
                rough = size[i] > 40 * (cs[i] + 1)
                miss = 2 * (lower[i] - risks[i]) / (lower[i] + risks[i])
                miss += miss * miss * miss / 12  # the log of their ratio, which is near 1
                drop = term[i] * (size[i] - cs[i]) * odds[i] / size[i]
                slope = -drop / (lower[i] + drop / 2)
                step = np.ceil(halley_step(size[i], cs[i], hazard[i], miss, slope))
                found[i] = step if rough & (abs(step) < size[i] / 2) else 0.0
            moved = 0
            for i in range(width):
                moved += found[i] != 0
            if moved > width // 8:  # a few are cheaper to leave to the search
                for i in range(width):
                    size[i] += found[i]
                sum_unlike_terms(size, cs, hazard, odds, lower, term)
            for i in range(width):
                found[i], real[i] = _judged(
                    size[i], cs[i], odds[i], errors[i], risks[i], lower[i], term[i]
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
    hazard, odds = np.empty(width), np.empty(width)
    size, lower, term = np.empty(width), np.empty(width), np.empty(width)
    for row in range(p.shape[0]):
        errors = error[row]
        for i in range(width):
            hazard[i] = trial(p[row, i], q[row, i], poisson)[2]
            odds[i] = p[row, i] / q[row, i]
        for k in range(risk.size):
            for j in range(c.size):
                allowed, mean, limit = c[j], means[k, j], risk[k]
                sizes, real, codes = n[row, k, j], real_risk[row, k, j], status[row, k, j]
                unsure = width
                if poisson or allowed > MOST_C:
                    sizes[:] = 0
                else:
                    for i in range(width):
                        size[i] = size_estimate(allowed, hazard[i], mean)
                    sum_terms(size, int(allowed), hazard, odds, lower, term)
                    for i in range(width):
                        size[i], real[i] = _judged(
                            size[i], allowed, odds[i], errors[i], limit, lower[i], term[i]
                        )
                    for i in range(width):
                        sizes[i] = size[i]
                        unsure -= size[i] != 0
                for i in range(width):
                    codes[i] = OK if allowed <= MAX_C else C_TOO_LARGE
                for i in range(width if unsure and allowed <= MAX_C else 0):
                    if sizes[i] == 0:
                        unit = p[row, i], q[row, i], hazard[i], poisson
                        sizes[i], real[i], codes[i] = smallest_n(
                            allowed, unit, errors[i], limit, confidence[k], mean
                        )
