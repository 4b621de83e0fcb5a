"""Maximising a function of a few variables that is cheap to evaluate at many points at once.

SciPy's optimisers ask for one point at a time, and its gradient methods stall at a likelihood of
zero. Here a whole stencil, or a whole line search, is one call, and −inf is merely a bad point.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats

Objective = Callable[[Floats], Floats]  # rows of variables -> values

_LENGTHS = np.array([3, 1, 0.6, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-6])


def _derivatives(f: Objective, x: Floats, value: float, steps: Floats) -> tuple[Floats, Floats]:
    """By central differences, along the rows of `steps` and in their units."""
    size = len(steps)
    pairs = list(combinations(range(size), 2))
    moves = np.vstack([steps, *(steps[i] + steps[j] for i, j in pairs)])
    ahead, behind = f(np.vstack([x + moves, x - moves])).reshape(2, -1) - value
    bends = ahead + behind
    hessian = np.diag(bends[:size])
    for k, (i, j) in enumerate(pairs):
        hessian[i, j] = hessian[j, i] = (bends[size + k] - bends[i] - bends[j]) / 2
    return (ahead - behind)[:size] / 2, hessian


def maximise(
    f: Objective, start: Floats, low: Floats, high: Floats, free: NDArray[np.bool_]
) -> tuple[Floats, float]:
    """A damped Newton ascent in the `free` variables, within bounds."""
    x, h = start.clip(low, high), np.full(start.size, 1e-4)
    value = float(f(x[None])[0])
    for _ in range(150):
        moving = np.flatnonzero(free)
        with np.errstate(invalid="ignore"):
            slope, hessian = _derivatives(f, x, value, np.diag(h)[moving])
        usable = np.isfinite(slope)
        pinned = np.where(slope > 0, x[moving] >= high[moving], x[moving] <= low[moving])
        keep = usable & ~pinned
        if not keep.any():
            break
        moving, slope = moving[keep], slope[keep]
        hessian = np.nan_to_num(hessian[np.ix_(keep, keep)], posinf=0, neginf=0)
        bends, axes = np.linalg.eigh(-hessian)
        step = np.zeros(x.size)
        step[moving] = axes @ (axes.T @ slope / np.maximum(abs(bends), 1e-17)) * h[moving]
        step /= max(1, abs(step).max() / 2)
        trials = (x + _LENGTHS[:, None] * step).clip(low, high)
        values = f(trials)
        # Steps of a thousandth of a standard error keep both rounding and truncation small.
        fitting = (h[moving] * 1e-3 / np.sqrt(abs(np.diag(hessian)) + 1e-300)).clip(1e-9, 1e-4)
        settled = (fitting > h[moving] / 10).all()
        h[moving] = fitting
        gain = values.max() - value
        if gain > 0:
            x, value = trials[values.argmax()], float(values.max())
        if not gain > 1e-11 + 1e-14 * abs(value) and settled:
            break
    return x, value
