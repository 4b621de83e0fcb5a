"""A box in a table's grid, which is solved at once."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, number_text, product
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, OK
from lotlife.lifetimes.custom import find_family
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life

# Result columns and `status`, each broadcasting over the block's dimensions.
Cells = dict[str, NDArray[Any]]


@dataclass(frozen=True)
class DistributionGrid:
    """One distribution, at every combination of its shapes' values."""

    name: str
    shape: dict[str, list[float]]  # in the family's order
    cdf: str | None = None
    scipy: str | None = None

    @property
    def family(self) -> Family:
        return find_family(self.name, self.cdf, self.scipy, list(self.shape))

    @property
    def size(self) -> int:
        return math.prod(map(len, self.shape.values()))

    @property
    def shape_cost(self) -> float:
        """Of one shape's mean and quantiles, in cells of `plans`."""
        if self.scipy:
            return 200_000 if self.family.costly_cdf else 20_000
        return 5_000 if self.cdf else 100

    @property
    def cell_cost(self) -> float:
        """What its CDF adds to each cell, in cells of `plans`."""
        return 2_000 if self.scipy and self.family.costly_cdf else 0

    def shape_texts(self, shapes: Floats) -> list[str]:
        return [*map(self.family.shape_text, shapes.tolist())] if self.shape else [""]

    def shapes(self, span: slice = slice(None)) -> Floats:
        """These combinations, one a row; the last shape varies fastest."""
        rest = np.arange(*span.indices(self.size))
        rows = np.empty((rest.size, len(self.shape)))
        for column, values in reversed(list(enumerate(self.shape.values()))):
            rest, index = np.divmod(rest, len(values))
            rows[:, column] = [values[i] for i in index.tolist()]
        return rows


# What stands in the first columns of a table that needs no distribution.
NO_DISTRIBUTION = DistributionGrid("none", {})


@dataclass(frozen=True)
class Block:
    """Consecutive rows of a table that also form a box in its grid."""

    study: str
    table: str
    distribution: DistributionGrid
    axes: Mapping[str, list[Any]]  # whole, and in the table's order
    spans: tuple[slice, ...]  # of the shapes, and then of each axis

    @property
    def dimensions(self) -> tuple[int, ...]:
        return tuple(span.stop - span.start for span in self.spans)

    @property
    def rows(self) -> int:
        return math.prod(self.dimensions)

    @property
    def shapes(self) -> Floats:
        return self.distribution.shapes(self.spans[0])

    def position(self, axis: str) -> int:
        return 1 + list(self.axes).index(axis)

    def values(self, axis: str) -> list[Any]:
        return self.axes[axis][self.spans[self.position(axis)]]

    def along(self, axis: str) -> Floats:
        """An axis's numbers, shaped to broadcast over the block."""
        shape = [1] * len(self.spans)
        shape[self.position(axis)] = -1
        return np.array(self.values(axis), float).reshape(shape)

    def allowed_failures(self) -> tuple[Floats, NDArray[Any]]:
        """c within its limit, and the status that says where it was not."""
        c = self.along("c")
        return np.minimum(c, MAX_C), np.where(c > MAX_C, C_TOO_LARGE, OK)

    def at_reliability(self, axis: str) -> FailureProbability:
        failing = [float(1 - Decimal(number_text(value))) for value in self.values(axis)]
        return FailureProbability.typed(np.reshape(failing, self.along(axis).shape))

    def after_life(self, axis: str) -> Floats:
        """The same, to follow the shape and life dimensions, which `Lifetimes` adds itself."""
        return self.along(axis)[0, 0]

    def times_in_use(self) -> Floats:
        """The time ratios, times any acceleration; multiplied as decimals, so that ties stay."""
        times = self.after_life("time_ratio")
        if "acceleration" not in self.axes:
            return times
        return np.vectorize(product)(times, self.after_life("acceleration"))

    def lifetimes(self) -> Lifetimes:
        lives = [*map(Life.parse, self.values("life"))]
        return Lifetimes(self.distribution.family, self.shapes, lives)

    def by_count_law(self, solve: Callable[[bool], Cells]) -> Cells:
        """Solve for each model. `solve(poisson)` leaves the model's dimension at length 1."""
        if "model" not in self.axes:
            return solve(False)
        return self.joined([solve(model == "poisson") for model in self.values("model")], "model")

    def joined(self, found: list[Cells], axis: str) -> Cells:
        """The cells for each value of an axis, put together."""
        if len(found) == 1:
            return found[0]
        position = self.position(axis)
        return {name: np.concatenate([each[name] for each in found], position) for name in found[0]}
