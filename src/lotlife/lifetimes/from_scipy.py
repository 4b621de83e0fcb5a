"""A continuous family of scipy.stats, taken only as far as it can be trusted."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import integrate, stats

from lotlife.decimals import Floats
from lotlife.errors import unknown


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

    def mean(self, *shape: Any) -> float:
        law = self._law(*map(float, shape))
        with np.errstate(all="ignore"):
            # SciPy's formulas can give a positive number where the integral diverges, so the
            # density's power is read off first: the mean needs it to fall faster than x^−2.
            x = np.array([1e10, 1e20, 1e50, 1e100, 1e200])
            powers = -np.diff(law.logpdf(x)) / np.diff(np.log(x))
            finite = powers[np.isfinite(powers)]
            if finite.size and finite[-1] < 2 + 1e-12:
                return math.inf
            if self.defines("_stats") or self.defines("_munp"):
                value = float(law.mean())
                return value if value > 0 else math.inf
            return _integrated_mean(law)


def _integrated_mean(law: Any) -> float:
    """NaN unless the integral of x f(x) converges within the doubles."""

    def height(u: float) -> float:
        return float(np.nan_to_num(np.exp(2 * u + law.logpdf(math.exp(u)))))

    inner = np.log(law.ppf([1e-6, 0.1, 0.5, 0.9, 1 - 1e-6]))
    ends = np.log(law.support()).clip(inner[0] - 40, 700)
    edges = np.unique(np.r_[inner, inner[-1] + 4.0 ** np.arange(-1, 5), ends].clip(*ends))
    parts = [
        integrate.quad(height, *panel, epsabs=0, epsrel=1e-12, full_output=True)[:2]
        for panel in pairwise(edges)
    ]
    total, error = np.sum(parts, axis=0)
    return float(total) if error + height(700) < 1e-10 * total else math.nan
