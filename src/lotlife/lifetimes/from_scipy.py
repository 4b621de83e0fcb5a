"""A continuous family of scipy.stats, taken only as far as it can be trusted."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import integrate, stats

from lotlife.decimals import Floats
from lotlife.errors import unknown
from lotlife.lifetimes.definition import spread
from lotlife.lifetimes.integration import integrated

_SHAPES_AT_ONCE = 512


class SciPyLaw:
    def __init__(self, name: str) -> None:
        known = {k: v for k, v in vars(stats).items() if isinstance(v, stats.rv_continuous)}
        if name not in known:
            positive = [key for key, each in known.items() if each.a >= 0]
            raise unknown("continuous scipy.stats family", name, positive)
        self._law = known[name]
        self.shape_names = (self._law.shapes or "").replace(",", " ").split()

    def defines(self, method: str) -> bool:
        """Whether the family has its own method. SciPy's general fallbacks are slow and loose."""
        return getattr(type(self._law), method) is not getattr(stats.rv_continuous, method)

    def tails(self, x: Floats, *shape: Floats) -> tuple[Floats, Floats]:
        return np.asarray(self._law.cdf(x, *shape)), np.asarray(self._law.sf(x, *shape))

    def log_density(self, x: Floats, *shape: Floats) -> Floats:
        return self._law.logpdf(x, *shape)

    def quantile(self, odds: Floats, *shape: Floats) -> Floats:
        x, lower = np.empty_like(odds), odds < 1
        x[lower] = self._law.ppf(1 / (1 + 1 / odds[lower]), *(each[lower] for each in shape))
        x[~lower] = self._law.isf(1 / (1 + odds[~lower]), *(each[~lower] for each in shape))
        return x

    def means(self, shapes: Floats) -> Floats:
        batches = np.split(shapes, range(_SHAPES_AT_ONCE, len(shapes), _SHAPES_AT_ONCE))
        with np.errstate(all="ignore"):
            return np.concatenate([self._means(batch) for batch in batches])

    def _at(self, method: Any, x: Floats, shapes: Floats) -> Floats:
        """method(x[column]) for each row of shapes."""
        return method(*spread(np.tile(x, (len(shapes), 1)), *shapes.T[:, :, None]))

    def _means(self, shapes: Floats) -> Floats:
        # SciPy's formulas can give a positive number where the integral diverges, so the
        # density's power is read off first: the mean needs it to fall faster than x^−2.
        x = np.array([1e10, 1e20, 1e50, 1e100, 1e200])
        powers = -np.diff(self._at(self._law.logpdf, x, shapes)) / np.diff(np.log(x))
        farthest = np.full(len(shapes), math.inf)
        for power in powers.T:
            farthest = np.where(np.isfinite(power), power, farthest)
        means, rows = np.full(len(shapes), math.inf), np.flatnonzero(farthest >= 2 + 1e-12)
        if self.defines("_stats") or self.defines("_munp"):
            # One at a time, since not every family's formula takes arrays.
            stated = np.array([float(self._law.mean(*shape)) for shape in shapes[rows].tolist()])
            means[rows] = np.where(stated > 0, stated, math.inf)
        elif rows.size:
            means[rows] = self._integrated_means(shapes[rows])
        return means

    def _integrated_means(self, shapes: Floats) -> Floats:
        """NaN unless the integral of x f(x) converges within the doubles."""

        def height(x: Floats, shape: Sequence[Floats]) -> Floats:
            return np.nan_to_num(np.exp(np.log(x) + self._law.logpdf(*spread(x, *shape))))

        inner = np.log(self._at(self._law.ppf, np.array([1e-6, 0.1, 0.5, 0.9, 1 - 1e-6]), shapes))
        low, high = (
            np.log(np.reshape(end, (-1, 1))).clip(inner[:, :1] - 40, 700)
            for end in self._law.support(*shapes.T)
        )
        outer = inner[:, -1:] + 4.0 ** np.arange(-1, 5)
        edges = np.hstack([low, inner, outer, high]).clip(low, high)
        totals = integrated(height, shapes, edges, is_smooth=False)[0]
        # A density that is infinite at an end of its range needs QUADPACK's extrapolation.
        bounded = np.isfinite(self._law.support(*shapes.T)[1]) | (low[:, 0] > inner[:, 0] - 40)
        for row in np.flatnonzero(bounded | ~np.isfinite(totals)):
            totals[row] = _extrapolated(partial(height, shape=shapes[row]), edges[row])
        far = np.full((len(shapes), 1), math.exp(700))
        beyond = (far * height(far, list(shapes.T[:, :, None])))[:, 0]
        return np.where(beyond < 1e-10 * totals, totals, math.nan)


def _extrapolated(height: Callable[[Any], Floats], edges: Floats) -> float:
    def in_logs(u: float) -> float:
        return math.exp(u) * float(height(math.exp(u)))

    parts = [
        integrate.quad(in_logs, *panel, epsabs=0, epsrel=1e-12, full_output=True)[:2]
        for panel in pairwise(np.unique(edges))
    ]
    total, error = np.sum(parts, axis=0) if parts else (math.nan, math.nan)
    return float(total) if error < 1e-10 * total else math.nan
