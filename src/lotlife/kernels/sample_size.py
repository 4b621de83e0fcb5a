"""The smallest n that meets a consumer's risk.

A result is OK only if n meets the risk, and n − 1 misses it, by more than the rounding error
of the sums and of p itself. Anything closer is UNSURE, and settled in ball arithmetic.
"""

import math

import numpy as np

from lotlife.kernels.compile import inlined, scalar
from lotlife.kernels.critical import critical_mean, mean_estimate
from lotlife.kernels.status import MAX_N, N_TOO_LARGE, OK, UNSURE
from lotlife.kernels.tails import Trial, tails

# A bound on the relative error of a tail sum, beyond what an error in p accounts for.
SUM_ERROR = 1e-13


@inlined
def size_estimate(c: float, hazard: float, mean: float) -> float:
    """Wise's expansion solved for n, bent so that it tends to c + 1 as p tends to 1."""
    bend = (c + 2 + mean) / (12 * mean) * hazard
    root = math.sqrt(1 + 0.95 * bend * bend)
    real = c / 2 + (mean * root + c / 2 * bend * hazard) / (hazard * root)  # with one division
    return max(np.ceil(real), c + 1) if hazard < 12 else c + 1


@scalar
def halley_step(n: float, c: float, hazard: float, miss: float, slope: float) -> float:
    """The change in n that takes the log of a tail, now `miss` too high, to its target."""
    step = -miss / slope
    return step / max(0.5, 1 + 0.5 * step * (c / (n - c) - hazard - slope))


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
    n = min(size_estimate(c, hazard, mean), meets)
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
        if risk < 0.5:
            miss, slope = math.log(lower / risk), -drop / (lower + drop / 2)
        else:
            miss, slope = math.log(upper / confidence), drop / (upper - drop / 2)
        n = np.ceil(n + halley_step(n, c, hazard, miss, slope))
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


@scalar
def single_size(c: float, unit: Trial, risk: float) -> float:
    """The single plan's n as a bound for other searches: infinite if too large, and never sure."""
    mean = search_mean(c, risk, 1 - risk, unit[3])
    size, _, code = smallest_n(c, unit, 0.0, risk, 1 - risk, mean)
    return math.inf if code == N_TOO_LARGE else size
