"""One distribution at one shape, for use as a library."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.decimals import complement, number_text
from lotlife.errors import InputError, option
from lotlife.kernels.status import REASONS, STATUSES
from lotlife.lifetimes.custom import named_family
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf


@dataclass(frozen=True, repr=False)
class Distribution:
    """A lifetime distribution, as `lotlife.distribution` gives it. Its methods broadcast.

    Plans depend on its shape alone, since the requirement sets the scale.
    """

    family: Family
    values: tuple[float, ...]  # of the family's shapes
    scale: float = 1.0

    def __repr__(self) -> str:
        scale = "" if self.scale == 1 else f"scale={number_text(self.scale)}"
        words = self.name, self.family.shape_text(self.values), scale
        return f"<{' '.join(filter(None, words))}>"

    @property
    def name(self) -> str:
        return self.family.name

    @property
    def shape(self) -> dict[str, float]:
        return dict(zip(self.family.shape_names, self.values, strict=True))

    def cdf(self, time: ArrayLike) -> Any:
        """The share of units that have failed by `time`."""
        x = arguments.positive(option("time"), time, or_zero=True) / self.scale
        return arguments.returned(self.family.tails(x, self.values).failed)

    def quantile(self, p: ArrayLike) -> Any:
        """The time by which the share `p` has failed."""
        p = arguments.probability(option("p"), p)
        return arguments.returned(self.family.quantile(p / complement(p), self.values) * self.scale)

    def mean(self) -> float:
        """The mean life; infinite if there is none."""
        return float(self.family.means(np.array([self.values]))[0]) * self.scale

    def hazard(self, time: ArrayLike) -> Any:
        """The failure rate at `time` of the units that have reached it."""
        time = arguments.positive(option("time"), time)
        return arguments.returned(
            self.family.time_times_hazard(time / self.scale, self.values) / time
        )

    def failure_probability(
        self, time_ratio: ArrayLike, life: str = "mean", life_ratio: ArrayLike = 1
    ) -> Any:
        """The chance that a unit fails within `time_ratio` times the specified `life`, when its
        true life is `life_ratio` times the specified one.
        """
        times = arguments.positive(option("time_ratio"), time_ratio, or_zero=True)
        lives = arguments.positive(option("life_ratio"), life_ratio)
        arguments.common_shape(time_ratio=times, life_ratio=lives)
        lifetimes = Lifetimes(self.family, np.array([self.values]), [Life.parse(life)])
        failure = lifetimes.failure_probability(np.where(times > 0, times, lives), lives)[0, 0]
        if failure.status.any():
            raise InputError(f"{self!r}, life {life}: {REASONS[STATUSES[failure.status.max()]]}")
        return arguments.returned(np.where(times > 0, failure.p, 0.0))


def distribution(
    name: str | None = None,
    /,
    *,
    scale: float = 1.0,
    cdf: str | None = None,
    scipy: str | None = None,
    **shape: float,
) -> Distribution:
    """A distribution at one shape.

    Parameters
    ----------
    name : a built-in one, such as "weibull"; or any name for your own.
    scale : what time is divided by.
    cdf, scipy : your own, as a formula in x and the shapes, or as a family of scipy.stats.
    **shape : a value for each shape.

    Examples
    --------
    >>> bearing = distribution("weibull", beta=2, scale=1000)
    >>> round(bearing.cdf(500), 4), round(bearing.mean(), 1)
    (0.2212, 886.2)
    """
    family = named_family(name, cdf, scipy, list(shape))
    family.require_shapes(shape)
    values = tuple(arguments.single(option(key), shape[key]) for key in family.shape_names)
    for parameter, value in zip(family.parameters, values, strict=True):
        parameter.check(value)
    require_cdf(family, np.array([values]))
    return Distribution(family, values, arguments.one_positive("scale", scale))
