"""Binomial and Poisson masses and tails.

The mass is a plain product for few failures, and otherwise C. Loader's saddle-point form, which
cannot overflow. The smaller tail is summed outwards from that mass, so it keeps its relative
precision however small.
"""

import math

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.compile import kernel, scalar

# One unit on test: p, 1 − p, −ln(1 − p), and whether the count is Poisson rather than binomial.
Trial = tuple[float, float, float, bool]

_FEW = 32
_INVERSE_FACTORIALS = np.array([1 / math.factorial(k) for k in range(_FEW + 1)])


def _stirling_table() -> Floats:
    """ln k! less Stirling's formula, by a downward recurrence in which nothing cancels."""
    top = 200
    errors = [0.0] * top + [1 / (12 * top) - 1 / (360 * top**3) + 1 / (1260 * top**5)]
    for k in range(top - 1, 0, -1):
        errors[k] = errors[k + 1] + math.fsum((2 * k + 1) ** -j / (j + 1) for j in range(2, 40, 2))
    return np.array(errors)


_STIRLING = _stirling_table()


@scalar
def trial(p: float, q: float, poisson: bool) -> Trial:
    return p, q, -math.log1p(-p) if p < 0.5 else -math.log(q), poisson


@scalar
def _stirling_error(k: float) -> float:
    if k < _STIRLING.size:
        return _STIRLING[int(k)]
    r = 1 / k
    return r * (1 / 12 - r * r * (1 / 360 - r * r / 1260))


@scalar
def _deviance(count: float, mean: float, gap: float) -> float:
    """count ln(count / mean) + gap. The gap, mean − count, is passed in as it would cancel here."""
    v = -gap / (count + mean)
    if abs(v) > 0.3:
        return count * math.log(count / mean) + gap
    total, power = -gap * v, 2 * count * v
    for odd in range(3, 41, 2):
        power *= v * v
        before, total = total, total + power / odd
        if total == before:
            break
    return total


@scalar
def mass(n: float, k: float, unit: Trial) -> float:
    """The chance of exactly k failures among n."""
    p, q, hazard, poisson = unit
    if p == 0 or n == 0:
        return 1.0 if k == 0 else 0.0
    if not poisson and k >= n:
        return math.exp(n * (math.log(p) if p < 0.5 else math.log1p(-q))) if k == n else 0.0
    exponent = n * (p if poisson else hazard)
    if k == 0:
        return math.exp(-exponent)
    if k <= _FEW and exponent < 600:
        odds, shrink = (p, 0.0) if poisson else (p / q, 1.0)
        product = 1.0
        for j in range(int(k)):
            product *= (n - shrink * j) * odds
        return product * _INVERSE_FACTORIALS[int(k)] * math.exp(-exponent)
    gap = n * p - k if poisson or p < 0.5 else (n - k) - n * q
    log_mass = -_stirling_error(k) - _deviance(k, n * p, gap)
    if poisson:
        return math.exp(log_mass) / math.sqrt(2 * math.pi * k)
    log_mass += _stirling_error(n) - _stirling_error(n - k) - _deviance(n - k, n * q, -gap)
    return math.exp(log_mass) * math.sqrt(n / (2 * math.pi * k * (n - k)))


@scalar
def tails(n: float, c: float, unit: Trial) -> tuple[float, float, float]:
    """The chances of at most c, of more than c, and of exactly c failures among n."""
    p, q, _, poisson = unit
    at_c = mass(n, c, unit)
    if p == 0 or (c >= n and not poisson):
        return 1.0, 0.0, at_c
    odds, shrink = (p, 0.0) if poisson else (p / q, 1.0)
    term, k = 1.0, c
    if c + 1 <= (n + shrink) * p or (q == 0 and not poisson):
        total = 1.0
        while k > 0 and term > 1e-18 * total:
            term *= k / ((n - shrink * (k - 1)) * odds)
            total += term
            k -= 1
        return at_c * total, 1 - at_c * total, at_c
    total = 0.0
    while term > 1e-18 * total:
        term *= (n - shrink * k) * odds / (k + 1)
        total += term
        k += 1
    return 1 - at_c * total, at_c * total, at_c


@kernel
def tails_loop(
    n: Floats,
    c: Floats,
    p: Floats,
    q: Floats,
    poisson: bool,
    at_most: Floats,
    more_than: Floats,
    exactly: Floats,
) -> None:
    for i in range(n.size):
        at_most[i], more_than[i], exactly[i] = tails(n[i], c[i], trial(p[i], q[i], poisson))
