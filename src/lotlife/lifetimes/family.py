"""A scale family of lifetimes, with all that follows from its definition."""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb
from numpy.typing import ArrayLike

from lotlife.decimals import Floats, ball, precision
from lotlife.lifetimes.definition import Definition, spread
from lotlife.lifetimes.integration import integrated_means
from lotlife.lifetimes.inversion import interpolated_quantiles, quantile


class Family(Definition):
    def time_times_hazard(self, x: Floats, shape: Sequence[ArrayLike]) -> Floats:
        surviving = self.tails(x, shape).surviving
        with np.errstate(all="ignore"):
            found = np.array(np.exp(np.log(x) + self.log_density(x, shape)) / surviving)
            if (far := surviving < 1e-300).any():
                at, *values = (each[far] for each in spread(x, *shape))
                found[far] = self._far_hazard(at, values)
        return found

    def _far_hazard(self, x: Floats, shape: Sequence[Floats]) -> Floats:
        """Where 1 − F underflows: from the density's fall beyond x, which is nearly exponential
        in ln x, by Gauss–Laguerre. NaN where even its logarithm has too few digits.
        """

        def fall(step: Floats) -> Floats:
            columns = [each[:, None] for each in shape]
            return step + self.log_density(x[:, None] * np.exp(step), columns) - here

        here = self.log_density(x, shape)[:, None]
        rate = -fall(np.full((x.size, 1), 1e-6)) / 1e-6
        points, weights = np.polynomial.laguerre.laggauss(12)
        ratio = (np.exp(fall(points / rate) + points) * weights).sum(axis=1) / rate[:, 0]
        return np.where((abs(here[:, 0]) < 1e9) & (x < math.inf), 1 / ratio, np.nan)

    def flatness(self, x: Floats, shape: Sequence[ArrayLike]) -> Floats:
        """How many times a relative error in the smaller tail at x shows in its quantile."""
        with np.errstate(all="ignore"):
            return np.minimum(*self.tails(x, shape)) / np.exp(
                np.log(x) + self.log_density(x, shape)
            )

    def quantile(self, odds: ArrayLike, shape: Sequence[ArrayLike]) -> Floats:
        return quantile(self, odds, shape)

    def quantiles_by_row(self, odds: Floats, shapes: Floats) -> Floats:
        """Quantiles of odds[row, column] for shapes[row]: the bulk path, for many per shape."""
        with np.errstate(all="ignore"):
            if self.quantile_at is None or self.costly_quantile:
                return interpolated_quantiles(self, odds, shapes)
            return self.quantile_at(odds, *shapes.T[:, :, None])

    def means(self, shapes: Floats) -> Floats:
        """The mean of each row of shapes: inf if there is none, NaN if it is out of range."""
        if self.means_of:
            return self.means_of(shapes)
        if self.mean_of is None:
            return integrated_means(self, shapes)
        with precision(128):
            exact = [arb(self.mean_of(*map(ball, row))) for row in shapes.tolist()]
            return np.array(
                [float(m) if not m.is_finite() or 1e-300 < m < 1e300 else math.nan for m in exact]
            )
