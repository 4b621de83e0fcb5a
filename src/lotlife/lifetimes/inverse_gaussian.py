"""The inverse Gaussian's tails. The textbook form overflows in one and cancels in the other."""

import math

import numpy as np
import scipy

from lotlife.decimals import Floats

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def tails(x: Floats, phi: Floats) -> tuple[Floats, Floats]:
    half_gap = np.sqrt(phi / 2) / np.sqrt(x)
    a, b = half_gap * (x - 1), half_gap * (x + 1)
    height = np.exp(-a * a) / 2
    second = height * scipy.special.erfcx(b)
    # Where erfcx(a) − erfcx(b) would cancel, integrate its slope from a to b instead.
    t = half_gap[..., None] * (x[..., None] + _POINTS)
    slope = 2 / math.sqrt(math.pi) - 2 * t * scipy.special.erfcx(t)
    integral = height * half_gap * (slope * _WEIGHTS).sum(axis=-1)
    cancels = (half_gap < 0.125 * np.maximum(1, a)) & (height > 0)
    return scipy.special.erfc(-a) / 2 + second, np.where(
        cancels, integral, scipy.special.erfc(a) / 2 - second
    )
