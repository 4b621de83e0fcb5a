"""Maximising functions of a few variables that are cheap to evaluate at many points at once.

SciPy's optimisers ask for one point at a time, and its gradient methods stall at a likelihood of
zero. Here many ascents go side by side, each in a lane. All their stencils, or all their line
searches, are one call, and −inf is merely a bad point.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints

# From rows of variables, and each row's lane, to terms[row, k], which add up to the function. Of K
# terms, each depends on one of the first K variables, its own, and on all the later ones.
Objective = Callable[[Floats, Ints], Floats]
Flags = NDArray[np.bool_]

_LENGTHS = np.array([3, 1, 0.6, 0.3, 0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-6])


def _terms_at(f: Objective, points: Floats, lanes: Ints) -> Floats:
    """For points[trial, lane]."""
    found = f(points.reshape(-1, points.shape[2]), np.concatenate([lanes] * len(points)))
    return found.reshape(*points.shape[:2], -1)


def _derivatives(
    f: Objective, x: Floats, lanes: Ints, terms: Floats, h: Floats
) -> tuple[Floats, Floats]:
    """By central differences, and in units of the steps `h`, which are 0 for a fixed variable. The
    terms' own variables all move at once, so that many groups take no more points than one.
    """
    count, size = terms.shape[1], x.shape[1]
    own, is_moved = np.arange(count), h.max(axis=0) > 0
    moved = [own] if is_moved[0] else []
    moved += [np.array([k]) for k in range(count, size) if is_moved[k]]
    pairs = list(combinations(range(len(moved)), 2))
    moves = np.zeros((len(moved) + len(pairs), *x.shape))
    for i, variables in enumerate(moved):
        moves[i][:, variables] = h[:, variables]
    for k, (i, j) in enumerate(pairs, len(moved)):
        moves[k] = moves[i] + moves[j]
    changes = _terms_at(f, np.concatenate([x + moves, x - moves]), lanes) - terms
    ahead, behind = changes[: len(moves)], changes[len(moves) :]
    rises, bends = (ahead - behind) / 2, ahead + behind

    def by_variable(by_term: Floats, direction: int) -> Floats:
        return by_term if moved[direction] is own else by_term.sum(axis=1, keepdims=True)

    slope, hessian = np.zeros(x.shape), np.zeros((len(x), size, size))
    for i, variables in enumerate(moved):
        slope[:, variables] = by_variable(rises[i], i)
        hessian[:, variables, variables] = by_variable(bends[i], i)
    for k, (i, j) in enumerate(pairs, len(moved)):
        cross = by_variable((bends[k] - bends[i] - bends[j]) / 2, i)
        hessian[:, moved[i], moved[j]] = hessian[:, moved[j], moved[i]] = cross
    return slope, hessian


def _newton_step(slope: Floats, hessian: Floats, moving: Flags) -> Floats:
    """Uphill, even where the function is not concave."""
    falls = np.where(moving[:, :, None] & moving[:, None, :], -hessian, 0)
    # A variable that stays gets a curvature like the others', so that it cannot swamp theirs.
    every = np.arange(slope.shape[1])
    falls[:, every, every] += 1e-8 * ~moving
    bends, axes = np.linalg.eigh(falls)
    along = (slope[:, None, :] @ axes)[:, 0] / np.maximum(abs(bends), 1e-17)
    return (axes @ along[:, :, None])[:, :, 0] * moving


@np.errstate(all="ignore")
def maximise(
    f: Objective, starts: Floats, low: Floats, high: Floats, free: Flags, last_gain: float = 0
) -> tuple[Floats, Floats]:
    """A damped Newton ascent from each row of `starts`, in its `free` variables, within bounds.

    It goes on until it gains nothing, or until a step gains just what was foreseen and less than
    `last_gain`. What is then left to gain is about the square of that.
    """
    points, steps = starts.clip(low, high), np.where(free, 1e-4, 0)
    reached = f(points, np.arange(len(points)))
    lanes = np.flatnonzero(free.any(axis=1) & np.isfinite(reached).all(axis=1))
    for _ in range(150):
        if not lanes.size:
            break
        x, terms, h = points[lanes], reached[lanes], steps[lanes]
        slope, hessian = _derivatives(f, x, lanes, terms, h)
        hessian[~np.isfinite(hessian)] = 0
        pinned = np.where(slope > 0, x >= high, x <= low)
        moving = (h > 0) & np.isfinite(slope) & ~pinned
        slope[~moving] = 0
        step = _newton_step(slope, hessian, moving)
        foreseen = (slope * step).sum(axis=1) / 2
        step *= h
        step /= np.maximum(1, abs(step).max(axis=1, keepdims=True) / 2)
        trials = (x + _LENGTHS[:, None, None] * step).clip(low, high)
        tried = _terms_at(f, trials, lanes)
        values, value = tried.sum(axis=2), terms.sum(axis=1)
        gain = values.max(axis=0) - value
        better = np.flatnonzero(gain > 0)
        best = values.argmax(axis=0)[better], better
        points[lanes[better]], reached[lanes[better]] = trials[best], tried[best]
        # Steps of a thousandth of a standard error keep both rounding and truncation small.
        fitting = h * 1e-3 / np.sqrt(abs(hessian.diagonal(0, 1, 2)) + 1e-300)
        steps[lanes] = fitting = np.where(moving, fitting.clip(1e-9, 1e-4), h)
        is_last = (gain < last_gain) & (abs(gain - foreseen) < 0.01 * gain)
        is_over = is_last | (gain <= 1e-11 + 1e-14 * abs(value))
        lanes = lanes[~is_over | (fitting < h / 10).any(axis=1)]
    return points, reached.sum(axis=1)


def covariance(f: Objective, peak: Floats, free: Flags) -> Floats | None:
    """Of the free variables, from the curvature at the peak; None if that is no smooth peak."""
    lane, h = np.zeros(1, np.int64), np.where(free, 1e-4, 0)
    terms = f(peak[None], lane)
    for _ in range(3):
        with np.errstate(invalid="ignore"):
            hessian = _derivatives(f, peak[None], lane, terms, h[None])[1][0][np.ix_(free, free)]
        if not np.isfinite(hessian).all() or (np.diag(hessian) >= 0).any():
            return None
        steps = h[free]
        h[free] = (steps * 3e-3 / np.sqrt(-np.diag(hessian))).clip(max=0.01)
    if np.linalg.eigvalsh(-hessian).min() < 1e-8 * -np.diag(hessian).max():
        return None
    return np.linalg.inv(-hessian) * np.outer(steps, steps)
