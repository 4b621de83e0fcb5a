"""Tails of the number of failures in a sample drawn from a finite lot."""

from lotlife.decimals import Floats
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.tails import mass, trial


@scalar
def _tails(n: float, c: float, failing: float, lot: float) -> tuple[float, float]:
    sound = lot - failing
    if c >= min(n, failing):
        return 1.0, 0.0
    if c < n - sound:
        return 0.0, 1.0
    # A ratio of three binomial masses, for any p; p = n / lot keeps all three near their modes.
    unit = trial(n / lot, (lot - n) / lot, n < 0)
    at_c = mass(failing, c, unit) * mass(sound, n - c, unit) / mass(lot, n, unit)
    term, k = 1.0, c
    if (c + 1) * (lot + 2) <= (n + 1) * (failing + 1):
        total = 1.0
        while term > 1e-18 * total:
            term *= k * (sound - n + k) / ((failing - k + 1) * (n - k + 1))
            total += term
            k -= 1
        return at_c * total, 1 - at_c * total
    total = 0.0
    while term > 1e-18 * total:
        term *= (failing - k) * (n - k) / ((k + 1) * (sound - n + k + 1))
        total += term
        k += 1
    return 1 - at_c * total, at_c * total


@kernel
def hypergeometric_loop(
    n: Floats, c: Floats, failing: Floats, lot: Floats, at_most: Floats, more_than: Floats
) -> None:
    for i in range(n.size):
        at_most[i], more_than[i] = _tails(n[i], c[i], failing[i], lot[i])
