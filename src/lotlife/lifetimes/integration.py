"""Means without a closed form: the survival function, integrated over ln x.

Panels start at quantiles, so that they follow any shape, and are halved until Gauss–Lobatto
agrees with itself. Beyond the last one the tail is a power of x, or too small to matter.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from flint import arb
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints, precision
from lotlife.lifetimes.definition import Definition
from lotlife.lifetimes.inversion import invert, quantile


def _inner_points() -> Floats:
    """The roots of P₁₆′, by Newton's method from Chebyshev's."""
    slope = np.polynomial.Legendre.basis(16).deriv()
    points = -np.cos(np.pi * (np.arange(1, 16) + 0.25) / 16.5)
    for _ in range(6):
        points -= slope(points) / slope.deriv()(points)
    return points


_NEAR_LOG_ODDS = np.array([-64, -24, -8, -2, 2, 8, 24, 80.0])
_FAR_LOG_ODDS = np.array([160, 320, 600.0])
_LOG_X_LIMIT = 680.0
# Lobatto's rule takes in the panel's ends, so that no kink or step can hide beside one.
_POINTS = np.r_[-1, _inner_points(), 1]
_WEIGHTS = 2 / (16 * 17 * np.polynomial.Legendre.basis(16)(_POINTS) ** 2)
_SHAPES_AT_ONCE = 512


def integrated_means(family: Definition, shapes: Floats) -> Floats:
    """The mean of each row of shapes: inf if it diverges, NaN if it cannot be resolved."""
    means = np.empty(len(shapes))
    for start in range(0, len(shapes), _SHAPES_AT_ONCE):
        batch = shapes[start : start + _SHAPES_AT_ONCE]
        with np.errstate(all="ignore"):
            edges, heavy = _edges(family, batch)
            body = np.exp(edges[:, 0]) + _panels(family, batch, edges)[0]
        for row in np.flatnonzero(heavy):
            with precision():
                body[row] += float(_tail(family, batch[row].tolist(), edges[row, -1], body[row]))
        means[start : start + len(batch)] = np.where(body > 1e-280, body, np.nan)
    return means


def exact_mean(family: Definition, shape: Sequence[float]) -> arb:
    """The same integral in ball arithmetic, with twice the points: good to some 25 digits."""
    assert family.formula
    shapes = np.array([shape], np.float64)
    with np.errstate(all="ignore"):
        edges, heavy = _edges(family, shapes)
        _, starts, ends = _panels(family, shapes, edges)
    half = (ends - starts)[:, None] / 2
    nodes = np.exp(starts[:, None] + half * (1 + _POINTS))
    dead, alive = (
        (tail * nodes * half * _WEIGHTS).sum(axis=1) for tail in family.tails(nodes, shape)
    )
    total = arb(edges[0, 0]).exp()
    for k, (start, end) in enumerate(
        zip(map(arb, starts.tolist()), map(arb, ends.tolist()), strict=True)
    ):
        # Where either tail adds so little, the digits of a double are enough.
        if alive[k] < 1e-13 * alive.sum():
            total += float(alive[k])
        elif dead[k] < 1e-13 * alive.sum():
            total += end.exp() - start.exp() - float(dead[k])
        else:
            for point, weight in _exact_rule():
                x = (start + (end - start) * point).exp()
                total += (
                    family.formula.exact_tails(x, shape, 90, 1e-300)[1] * x * weight * (end - start)
                )
    return total + _tail(family, shape, edges[0, -1], float(total)) if heavy[0] else total


@cache
def _exact_rule() -> list[tuple[arb, arb]]:
    count = 32
    roots = [arb.legendre_p_root(count, k, weight=True) for k in range(count)]
    return [((1 + point) / 2, weight / 2) for point, weight in roots]


def _edges(family: Definition, shapes: Floats) -> tuple[Floats, NDArray[np.bool_]]:
    """Each shape's panel edges in ln x, and whether its tail past the last one may matter."""

    def at(log_odds: Floats, rows: Floats) -> Floats:
        odds, *values = np.broadcast_arrays(np.exp(log_odds)[None, :], *rows.T[:, :, None])
        odds = np.broadcast_to(odds, (len(rows), log_odds.size))
        if family.quantile_at:
            x = quantile(family, odds, values)
        else:
            x = invert(family, odds, values, tight=False)
        return np.clip(np.log(x), -_LOG_X_LIMIT, _LOG_X_LIMIT)

    def matters(edge: Floats, log_odds: float) -> NDArray[np.bool_]:
        return (edge - log_odds > near[:, 3] - 60) | (edge == _LOG_X_LIMIT)

    near = at(_NEAR_LOG_ODDS, shapes)
    far = np.repeat(near[:, -1:], _FAR_LOG_ODDS.size, axis=1)
    long = matters(near[:, -1], _NEAR_LOG_ODDS[-1])
    if long.any():
        far[long] = at(_FAR_LOG_ODDS, shapes[long])
    edges = np.hstack([near, far])
    # So far below the bulk that the rest is negligible whatever F does there.
    edges = np.maximum(edges, edges[:, 3:4] - 64)
    return edges, long & matters(far[:, -1], _FAR_LOG_ODDS[-1])


def _panels(family: Definition, shapes: Floats, edges: Floats) -> tuple[Floats, Floats, Floats]:
    def survival(x: Floats, shape: Sequence[Floats]) -> Floats:
        return family.tails(x, shape).surviving

    return integrated(survival, shapes, edges, bool(family.formula and family.formula.is_smooth))


def integrated(
    height: Callable[[Floats, Sequence[Floats]], Floats],
    shapes: Floats,
    edges: Floats,
    is_smooth: bool,
) -> tuple[Floats, Floats, Floats]:
    """Each shape's integral of height(x, shape) dx over its `edges` in ln x, and the starts and
    ends of all the panels that gave them.
    """

    def rule(rows: Ints, start: Floats, end: Floats) -> Floats:
        half = (end - start)[:, None] / 2
        x = np.exp(start[:, None] + half * (1 + _POINTS))
        return (height(x, list(shapes[rows].T[:, :, None])) * x * half * _WEIGHTS).sum(axis=1)

    rows, column = np.nonzero(~(edges[:, 1:] <= edges[:, :-1]))
    start, end = edges[rows, column], edges[rows, column + 1]
    whole = rule(rows, start, end)
    # At a kink the two rules can agree by chance, so there the level before must agree too.
    caution = 0.0 if is_smooth else 0.1
    totals, earlier = np.zeros(len(shapes)), np.zeros(rows.size)
    starts, ends = [start[:0]], [end[:0]]
    for depth in range(40):
        if not rows.size:
            break
        size = totals + np.bincount(rows, whole, len(shapes))
        middle = (start + end) / 2
        rows, start, end = np.tile(rows, 2), np.append(start, middle), np.append(middle, end)
        halves = rule(rows, start, end)
        miss = np.tile(abs(halves.reshape(2, -1).sum(axis=0) - whole), 2)
        doubt = np.maximum(miss, caution * np.tile(earlier, 2))
        crowded = np.bincount(rows, minlength=len(shapes))[rows] > 400
        # Wide panels are always halved: both rules could miss a narrow peak at one end.
        split = ((doubt > 1e-14 * size[rows]) | (end - start > 40)) & ~crowded & (depth < 39)
        halves[crowded & (miss > 1e-11 * size[rows])] = np.nan
        totals += np.bincount(rows[~split], halves[~split], len(shapes))
        starts.append(start[~split])
        ends.append(end[~split])
        rows, start, end, whole = rows[split], start[split], end[split], halves[split]
        earlier = miss[split]
    return totals, np.concatenate(starts), np.concatenate(ends)


def _tail(family: Definition, shape: Sequence[float], edge: float, body: float) -> arb:
    """The integral past e^edge, from the power at which the survival function falls there."""
    assert family.formula
    spots = [edge + offset for offset in (0, 1, 200, 201)]
    logs = [family.formula.exact_tails(arb(u).exp(), shape, 120)[1].log() for u in spots]
    if not all(value.is_finite() for value in logs):
        return arb(0)  # it falls faster than any power
    near, far = ((logs[i] - logs[i + 1]) / (arb(spots[i + 1]) - spots[i]) - 1 for i in (0, 2))
    # A slope that still drifts is read as x^−k (ln x)^−j, which diverges for k = 1 and j ≤ 1.
    j = (near - far) / (1 / arb(edge + 0.5) - 1 / arb(edge + 200.5))
    excess = far - j / (edge + 200.5)
    if not far > 1e-25 or (abs(j) > 1e-3 and excess < 1e-6 and j < 1.001):
        return arb(math.inf)
    height = (logs[0] + edge).exp()
    if near > 0 and abs(height / near - height / far) < 1e-12 * (body + height / far):
        return height / near
    return arb.nan()
