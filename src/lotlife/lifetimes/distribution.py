"""One distribution at one shape, for use as a library."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.errors import InputError
from lotlife.kernels.status import REASONS, STATUSES
from lotlife.lifetimes.builtin import built_in
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life


@dataclass(frozen=True, repr=False)
class Distribution:
    _family: Family
    _shape: tuple[float, ...]

    def __repr__(self) -> str:
        return f"<{self._family.name} {self._family.shape_text(self._shape)}".strip() + ">"

    def failure_probability(
        self, time_ratio: ArrayLike, life: str = "mean", life_ratio: ArrayLike = 1
    ) -> Any:
        """The chance that a unit fails within `time_ratio` times the specified `life`, when its
        true life is `life_ratio` times the specified one.
        """
        times = arguments.positive("time_ratio", time_ratio, or_zero=True)
        lives = arguments.positive("life_ratio", life_ratio)
        arguments.common_shape(time_ratio=times, life_ratio=lives)
        lifetimes = Lifetimes(self._family, np.array([self._shape]), [Life.parse(life)])
        chance = lifetimes.failure_probability(np.where(times > 0, times, lives), lives)[0, 0]
        if chance.status.any():
            raise InputError(f"{self!r}, life {life}: {REASONS[STATUSES[chance.status.max()]]}")
        return arguments.returned(np.where(times > 0, chance.p, 0.0))


def distribution(name: str, /, **shape: float) -> Distribution:
    """A built-in distribution at a shape, such as `distribution("weibull", beta=1.5)`."""
    family = built_in(name)
    family.require_shapes(shape)
    values = tuple(arguments.single(key, shape[key]) for key in family.shape_names)
    for parameter, value in zip(family.parameters, values, strict=True):
        parameter.check(value)
    return Distribution(family, values)
