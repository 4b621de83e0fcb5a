"""Maximising a function of a few variables that is cheap to evaluate at many points at once.

SciPy's optimisers ask for one point at a time, and its gradient methods stall at a likelihood of
zero. Here a whole stencil, or a whole line search, is one call, and −inf is merely a bad point.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats

# From rows of variables to terms[row, k], which add up to the function. Of K terms, each depends
# on one of the first K variables, its own, and on all the later ones.
Objective = Callable[[Floats], Floats]

_LENGTHS = np.array([3, 1, 0.6, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-6])


def _derivatives(
    f: Objective, x: Floats, terms: Floats, h: Floats, free: NDArray[np.bool_]
) -> tuple[Floats, Floats]:
    """In the free variables, by central differences and in units of the steps `h`. The terms' own
    variables all move at once, so that many groups take no more points than one.
    """
    count = terms.size
    own = np.arange(count)
    # Each direction's step, and the variable that it moves for each term.
    moved = [own] if free[0] else []
    moved += [np.full(count, k) for k in range(count, x.size) if free[k]]
    steps = np.zeros((len(moved), x.size))
    for step, variables in zip(steps, moved, strict=True):
        step[variables] = h[variables]
    size, pairs = len(moved), list(combinations(range(len(moved)), 2))
    moves = np.vstack([steps, *(steps[i] + steps[j] for i, j in pairs)])
    ahead, behind = f(np.vstack([x + moves, x - moves])).reshape(2, -1, count) - terms
    bends = ahead + behind
    slope, hessian = np.zeros(x.size), np.zeros((x.size, x.size))
    for i, variables in enumerate(moved):
        np.add.at(slope, variables, (ahead[i] - behind[i]) / 2)
        np.add.at(hessian, (variables, variables), bends[i])
    for k, (i, j) in enumerate(pairs):
        cross = (bends[size + k] - bends[i] - bends[j]) / 2
        np.add.at(hessian, (moved[i], moved[j]), cross)
        np.add.at(hessian, (moved[j], moved[i]), cross)
    return slope[free], hessian[np.ix_(free, free)]


def maximise(
    f: Objective, start: Floats, low: Floats, high: Floats, free: NDArray[np.bool_]
) -> tuple[Floats, float]:
    """A damped Newton ascent in the `free` variables, within bounds."""
    x, h = start.clip(low, high), np.full(start.size, 1e-4)
    terms = f(x[None])[0]
    value = float(terms.sum())
    for _ in range(150 if free.any() else 0):
        moving = np.flatnonzero(free)
        with np.errstate(invalid="ignore"):
            slope, hessian = _derivatives(f, x, terms, h, free)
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
        tried = f(trials)
        values = tried.sum(axis=1)
        # Steps of a thousandth of a standard error keep both rounding and truncation small.
        fitting = (h[moving] * 1e-3 / np.sqrt(abs(np.diag(hessian)) + 1e-300)).clip(1e-9, 1e-4)
        settled = (fitting > h[moving] / 10).all()
        h[moving] = fitting
        gain = values.max() - value
        if gain > 0:
            x, terms, value = trials[values.argmax()], tried[values.argmax()], float(values.max())
        if not gain > 1e-11 + 1e-14 * abs(value) and settled:
            break
    return x, value


def covariance(f: Objective, peak: Floats, free: NDArray[np.bool_]) -> Floats | None:
    """Of the free variables, from the curvature at the peak; None if that is no smooth peak."""
    terms, h = f(peak[None])[0], np.full(peak.size, 1e-4)
    for _ in range(3):
        with np.errstate(invalid="ignore"):
            _, hessian = _derivatives(f, peak, terms, h, free)
        if not np.isfinite(hessian).all() or (np.diag(hessian) >= 0).any():
            return None
        steps = h[free]
        h[free] = (steps * 3e-3 / np.sqrt(-np.diag(hessian))).clip(max=0.01)
    if np.linalg.eigvalsh(-hessian).min() < 1e-8 * -np.diag(hessian).max():
        return None
    return np.linalg.inv(-hessian) * np.outer(steps, steps)
