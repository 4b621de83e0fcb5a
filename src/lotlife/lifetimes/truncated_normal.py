"""The tails of the normal distribution, truncated at zero. Near zero the textbook form cancels."""

import math

import numpy as np
import scipy

from lotlife.decimals import Floats

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(8)


def tails(x: Floats, cv: Floats) -> tuple[Floats, Floats]:
    normal, start, end, width = scipy.special.ndtr, -1 / cv, (x - 1) / cv, x / cv
    z = start[..., None] + width[..., None] * (1 + _POINTS) / 2
    integral = width / 2 * (np.exp(-z * z / 2) * _WEIGHTS).sum(axis=-1) / math.sqrt(2 * math.pi)
    cancels = width * np.maximum(1, -start) < 0.5
    between, kept = np.where(cancels, integral, normal(end) - normal(start)), normal(-start)
    return between / kept, np.minimum(normal(-end) / kept, 1)
