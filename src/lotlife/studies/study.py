"""A study as resolved: every axis expanded and valid. It travels to jobs as plain JSON."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from lotlife.decimals import Floats
from lotlife.lifetimes.custom import find_family
from lotlife.lifetimes.family import Family
from lotlife.studies.grid import GRIDS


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

    def shapes(self, span: slice = slice(None)) -> Floats:
        """These combinations, one a row; the last shape varies fastest."""
        rest = np.arange(*span.indices(self.size))
        rows = np.empty((rest.size, len(self.shape)))
        for column, values in reversed(list(enumerate(self.shape.values()))):
            rest, index = np.divmod(rest, len(values))
            rows[:, column] = [values[i] for i in index.tolist()]
        return rows


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    paper: str | None
    distributions: list[DistributionGrid]
    axes: dict[str, list[Any]]
    tables: list[str]
    formats: list[str]

    def cells(self, table: str) -> int:
        shapes = sum(entry.size for entry in self.distributions)
        return shapes * math.prod(len(self.axes[axis]) for axis in GRIDS[table].axes)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Study":
        return replace(
            cls(**data), distributions=[DistributionGrid(**each) for each in data["distributions"]]
        )
