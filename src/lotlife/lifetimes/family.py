"""A scale family of lifetimes, with all that follows from its definition."""

import math
from collections.abc import Sequence

import numpy as np
from flint import arb
from numpy.typing import ArrayLike

from lotlife.decimals import Floats, ball, precision
from lotlife.lifetimes.definition import Definition
from lotlife.lifetimes.integration import integrated_means
from lotlife.lifetimes.inversion import interpolated_quantiles, quantile


class Family(Definition):
    def time_times_hazard(self, x: Floats, shape: Sequence[ArrayLike]) -> Floats:
        with np.errstate(all="ignore"):
            return np.exp(np.log(x) + self.log_density(x, shape)) / self.tails(x, shape).surviving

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
        if self.mean_of is None:
            return integrated_means(self, shapes)
        with precision(128):
            exact = [arb(self.mean_of(*map(ball, row))) for row in shapes.tolist()]
            return np.array(
                [float(m) if not m.is_finite() or 1e-300 < m < 1e300 else math.nan for m in exact]
            )
