"""The smallest n that meets a consumer's risk.

A result is OK only if n meets the risk, and n − 1 misses it, by more than the rounding error
of the sums and of p itself. Anything closer is UNSURE, and settled in ball arithmetic.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.critical import critical_mean, mean_estimate
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, N_TOO_LARGE, OK, UNSURE
from lotlife.kernels.tails import Trial, tails, trial

# A bound on the relative error of a tail sum, beyond what an error in p accounts for.
SUM_ERROR = 1e-13

# Up to this c, a whole row of cells is summed at once by Horner's rule.
_SWEEP_C = 40


@scalar
def _size_estimate(c: float, hazard: float, mean: float) -> float:
    """Wise's expansion, solved for n. Nearly always exact once rounded up, for p below 0.9."""
    return mean / hazard + c / 2 + c * (c + 2 + mean) / (24 * mean) * min(hazard, 3.0)


@scalar
def _poisson_n(c: float, unit: Trial, error: float, mean: float) -> tuple[float, float, int]:
    real = mean / unit[0]
    slack = real * (error + SUM_ERROR)
    if not real - slack <= MAX_N:
        return 0.0, math.nan, N_TOO_LARGE
    n = min(max(np.ceil(real), c + 1), MAX_N)
    sure = n - real > slack and (n == c + 1 or real - (n - 1) > slack)
    return n, tails(n, c, unit)[0], OK if sure else UNSURE


@scalar
def smallest_n(
    c: float, unit: Trial, error: float, risk: float, confidence: float, mean: float
) -> tuple[float, float, int]:
    """n, its risk and a status. `error` bounds p's relative error; `mean` is `search_mean`."""
    p, q, hazard, poisson = unit
    if not p > 0:
        return 0.0, math.nan, N_TOO_LARGE
    if poisson:
        return _poisson_n(c, unit, error, mean)
    if q < 1e-30:  # even c + 1 units meet any risk that a double below 1 can ask for
        return c + 1, (c + 1) * q, OK
    misses, meets = c, float(MAX_N)
    n = min(max(np.ceil(_size_estimate(c, hazard, mean)), c + 1), meets)
    attempt = 0
    while True:
        lower, upper, at_c = tails(n, c, unit)
        excess = lower - risk if risk < 0.5 else confidence - upper
        drop = at_c * (n - c) / n * (p / q)  # L(n − 1) − L(n), and −dL / d ln p over n
        slack = SUM_ERROR * min(risk, confidence) + n * drop * error
        if excess > 0:
            if n >= MAX_N:
                return n, lower, N_TOO_LARGE if excess > slack else UNSURE
            misses, meets = n, max(meets, n + 1)
        elif excess + drop > 0 or n - 1 == misses:
            sure = -excess > slack and (n == c + 1 or excess + drop > slack + SUM_ERROR * drop)
            return n, lower, OK if sure else UNSURE
        else:
            meets = n - 1
        # Halley's step on the log of the smaller tail.
        if risk < 0.5:
            miss, slope = math.log(lower / risk), -drop / (lower + drop / 2)
        else:
            miss, slope = math.log(upper / confidence), drop / (upper - drop / 2)
        step = -miss / slope
        step /= max(0.5, 1 + 0.5 * step * (c / (n - c) - hazard - slope))
        n = np.ceil(n + step)
        attempt += 1
        if attempt < 10 and abs(n) < math.inf:
            n = min(max(n, misses + 1), meets)
        else:
            n = min(np.floor(math.sqrt(misses + 1) * math.sqrt(meets)), meets)
            n = max(n, misses + 1)


@scalar
def search_mean(c: float, risk: float, confidence: float, poisson: bool) -> float:
    """The critical Poisson mean: it decides a Poisson n, but only starts a binomial search."""
    return critical_mean(c, risk, confidence) if poisson else mean_estimate(c, risk, confidence)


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
    for i in range(p.size):
        mean = search_mean(c[i], risk[i], confidence[i], poisson)
        unit = trial(p[i], q[i], poisson)
        n[i], real_risk[i], status[i] = smallest_n(
            c[i], unit, error[i], risk[i], confidence[i], mean
        )


@kernel
def smallest_n_sweep(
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
    """Every p[row, column] with every confidence and c, into n[row, confidence, c, column].

    The estimate of n is checked for all columns at once, in loops that vectorise. Only the
    cells where it is wrong or close go on to the bracketed search.
    """
    width = p.shape[1]
    means = np.empty((risk.size, c.size))
    for k in range(risk.size):
        for j in range(c.size):
            means[k, j] = critical_mean(min(c[j], MAX_C), risk[k], confidence[k])
    hazard, odds, size = np.empty(width), np.empty(width), np.empty(width)
    term, total = np.empty(width), np.empty(width)
    for row in range(p.shape[0]):
        for i in range(width):
            hazard[i] = trial(p[row, i], q[row, i], poisson)[2]
            odds[i] = p[row, i] / q[row, i]
        for k in range(risk.size):
            for j in range(c.size):
                allowed, mean, limit = c[j], means[k, j], risk[k]
                swept = allowed <= _SWEEP_C and limit <= 0.5 and not poisson
                if swept:
                    for i in range(width):
                        estimate = np.ceil(_size_estimate(allowed, hazard[i], mean))
                        size[i] = max(estimate, allowed + 1)
                        term[i] = total[i] = 1.0
                    for d in range(int(allowed)):
                        inverse = 1 / (d + 1)
                        for i in range(width):
                            term[i] *= (size[i] - d) * odds[i] * inverse
                            total[i] += term[i]
                sizes, risks, codes = n[row, k, j], real_risk[row, k, j], status[row, k, j]
                for i in range(width):
                    if swept and size[i] <= MAX_N and size[i] * hazard[i] < 200:
                        none_fail = math.exp(-size[i] * hazard[i])
                        lower = total[i] * none_fail
                        # All times n, which saves a division.
                        drop = term[i] * none_fail * (size[i] - allowed) * odds[i]
                        slack = (2 * SUM_ERROR * limit + drop * error[row, i]) * size[i]
                        spare = (limit - lower) * size[i]
                        if slack < spare < drop - slack:
                            sizes[i], risks[i], codes[i] = size[i], lower, OK
                            continue
                    if allowed > MAX_C:
                        sizes[i], risks[i], codes[i] = 0, math.nan, C_TOO_LARGE
                        continue
                    unit = p[row, i], q[row, i], hazard[i], poisson
                    sizes[i], risks[i], codes[i] = smallest_n(
                        allowed, unit, error[row, i], limit, confidence[k], mean
                    )
