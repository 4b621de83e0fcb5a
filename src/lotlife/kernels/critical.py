"""The critical p: the chance of failure at which a plan accepts with a given probability.

It is solved for, and returned as, the odds p / (1 − p), which keep both p and 1 − p precise.
"""

import math

from lotlife.decimals import Floats
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.tails import tails


@scalar
def normal_estimate(below: float, above: float) -> float:
    """The normal quantile with these two tails, to 5e-4 (Abramowitz and Stegun, 26.2.23)."""
    t = math.sqrt(-2 * math.log(min(below, above)))
    z = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (
        1 + t * (1.432788 + t * (0.189269 + t * 0.001308))
    )
    return z if above < below else -z


@scalar
def mean_estimate(c: float, accept: float, reject: float) -> float:
    """Roughly the Poisson mean at which at most c failures has chance `accept`.

    That is a gamma quantile: by Cornish and Fisher's series, or the leading term in far tails.
    """
    if c == 0:
        return -math.log(accept) if accept < 0.5 else -math.log1p(-reject)
    a = c + 1
    root, z = math.sqrt(a), normal_estimate(reject, accept)
    if z < -1.5 * root:
        log_factorial = (a + 0.5) * math.log(a) - a + 0.9189385 + 1 / (12 * a)  # Stirling's
        first = math.exp((math.log(reject) + log_factorial) / a)
        return first * (1 + first / (a + 1))
    if z > 4 * root:
        return z * z / 2 + c * (1 + math.log(z * z / a))
    s = z * z
    last = z * (s * (9 * s + 256) - 433) / (38880 * root) - (s * (3 * s + 7) - 16) / 810
    return a + z * root + (s - 1) / 3 + z * (s - 7) / (36 * root) + last / a


@scalar
def _refined(n: float, c: float, accept: float, reject: float, poisson: bool, x: float) -> float:
    """Halley's method on the log of the smaller tail against ln x, inside a shrinking bracket.

    x is the odds, or the Poisson mean.
    """
    low, high = 1e-308, 1e308
    x = min(max(x, low), high)
    for attempt in range(200):
        p, q = (x, 0.0) if poisson else (x / (1 + x), 1 / (1 + x))
        lower, upper, at_c = tails(n, c, (p, q, math.log1p(x), poisson))
        density = at_c * p * (1.0 if poisson else n - c)
        if accept < reject:
            miss, slope = math.log(lower / accept), -density / lower
        else:
            miss, slope = math.log(upper / reject), density / upper
        if (miss > 0) == (accept < reject):
            low = x
        else:
            high = x
        bend = (c + 1 - p if poisson else (c + 1) * q - (n - c) * p) - slope
        step = -miss / slope
        step /= max(0.5, 1 + 0.5 * step * bend)
        proposal = x * math.exp(step)
        if abs(miss) < 4e-6:  # the error is cubed by the step just taken
            return proposal
        x = proposal if low < proposal < high and attempt < 20 else math.sqrt(low) * math.sqrt(high)
    return x


@scalar
def critical_mean(c: float, accept: float, reject: float) -> float:
    """The Poisson mean at which at most c failures has chance `accept` = 1 − `reject`."""
    estimate = mean_estimate(c, accept, reject)
    return estimate if c == 0 else _refined(1.0, c, accept, reject, c >= 0, estimate)


@scalar
def hazard_estimate(n: float, c: float, mean: float) -> float:
    """M. E. Wise's expansion of the critical −ln(1 − p) about the Poisson limit."""
    centre = n - c / 2
    return mean / centre * (1 + c * (c + 2 + mean) / (24 * centre * centre))


@scalar
def solved_odds(
    n: float, c: float, accept: float, reject: float, poisson: bool, mean: float
) -> float:
    """The odds of the critical p, given `critical_mean`. Infinite if even p = 1 is accepted."""
    if poisson:
        return mean / (n - mean) if mean < n else math.inf
    odds = math.expm1(hazard_estimate(n, c, mean))
    return odds if c == 0 else _refined(n, c, accept, reject, poisson, odds)


@kernel
def critical_mean_loop(c: Floats, accept: Floats, reject: Floats, mean: Floats) -> None:
    for i in range(c.size):
        mean[i] = critical_mean(c[i], accept[i], reject[i])


@kernel
def critical_odds_loop(
    n: Floats, c: Floats, accept: Floats, reject: Floats, poisson: bool, odds: Floats
) -> None:
    for i in range(n.size):
        mean = critical_mean(c[i], accept[i], reject[i])
        odds[i] = solved_odds(n[i], c[i], accept[i], reject[i], poisson, mean)
