"""Evaluating piecewise Chebyshev series."""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import kernel


@kernel
def mark_panels(used: NDArray[np.bool_], first: int, z: Floats) -> None:
    """Set used[row, floor(z) − first] for each z[row, column]."""
    for row in range(z.shape[0]):
        for column in range(z.shape[1]):
            used[row, math.floor(z[row, column]) - first] = True


@kernel
def evaluate_panels(z: Floats, first: int, series_of: Ints, series: Floats, out: Floats) -> None:
    """Clenshaw's recurrence for each z[row, column], on the unit panel that holds it."""
    for row in range(z.shape[0]):
        for column in range(z.shape[1]):
            panel = math.floor(z[row, column])
            index = series_of[row, panel - first]
            t = 2 * (z[row, column] - panel) - 1
            near = far = 0.0
            for degree in range(series.shape[1] - 1, 0, -1):
                near, far = 2 * t * near + (series[index, degree] - far), near
            out[row, column] = t * near - far + series[index, 0]
