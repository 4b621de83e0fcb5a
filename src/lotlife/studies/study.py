"""A study as resolved: every axis expanded and valid. It travels to jobs as plain JSON."""

import math
from dataclasses import asdict, dataclass, replace
from typing import Any

from lotlife.tables.block import NO_DISTRIBUTION, DistributionGrid
from lotlife.tables.register import TABLES


@dataclass(frozen=True)
class Study:
    name: str
    title: str
    paper: str | None
    distributions: list[DistributionGrid]
    axes: dict[str, list[Any]]
    tables: list[str]
    formats: list[str]

    def distributions_of(self, table: str) -> list[DistributionGrid]:
        return self.distributions if TABLES[table].needs_distribution else [NO_DISTRIBUTION]

    def cells(self, table: str) -> int:
        shapes = sum(entry.size for entry in self.distributions_of(table))
        return shapes * math.prod(len(self.axes[axis]) for axis in TABLES[table].axes)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Study":
        return replace(
            cls(**data), distributions=[DistributionGrid(**each) for each in data["distributions"]]
        )
