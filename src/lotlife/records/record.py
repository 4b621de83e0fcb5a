"""Life data: for each row, an interval in which its units fail."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.errors import InputError, option


@dataclass(frozen=True)
class Factor:
    """A column that sorts the rows into classes."""

    heading: str
    labels: list[str]  # in the order of their first rows
    codes: Ints  # each row's label
    numbers: Floats | None = None  # each label's value, if all are numbers

    def __getitem__(self, rows: Ints) -> "Factor":
        return replace(self, codes=self.codes[rows])

    def crossed(self, other: "Factor | None") -> "Factor":
        """A class for each pair of classes that occurs."""
        if other is None:
            return self
        pairs, codes = np.unique(
            np.column_stack([self.codes, other.codes]), axis=0, return_inverse=True
        )
        labels = [f"{self.labels[a]}, {other.labels[b]}" for a, b in pairs]
        return Factor(f"{self.heading}, {other.heading}", labels, codes.ravel())


@dataclass(frozen=True)
class Doubt:
    """A reason to think that the record means something else."""

    sentence: str
    other_reading: "Record | None" = None  # none: no verdict can be checked against it
    settled_by: str = ""  # the keyword that would give that reading


@dataclass(frozen=True)
class Record:
    """A unit fails after `lower` and by `upper`; at that very time if they are equal. `upper` is
    infinite for one that was still running.
    """

    name: str
    lower: Floats
    upper: Floats
    counts: Floats
    rows: Ints  # in the file
    entry: Floats | None = None  # the age at which each unit came under observation
    stage: Factor | None = None
    tester: Factor | None = None
    group: Factor | None = None  # asked for with `by`
    modes: list[str] = field(default_factory=list)  # of failure, that were all taken as one
    factors: list[Factor] = field(default_factory=list)  # left out, and perhaps of consequence
    columns_used: list[str] = field(default_factory=list)
    columns_left_out: list[str] = field(default_factory=list)
    roles: dict[int, str] = field(default_factory=dict)  # of the columns used, by position
    notes: list[str] = field(default_factory=list)  # how it was read
    doubts: list[Doubt] = field(default_factory=list)
    sha256: str | None = None  # of the file
    has_times: bool = True  # if not, the units only passed or failed a test of length 1

    @property
    def failed(self) -> NDArray[np.bool_]:
        return self.upper < np.inf

    @property
    def units(self) -> int:
        return int(self.counts.sum())

    @property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    def require_times(self) -> None:
        if not self.has_times:
            raise InputError(
                f"{self.name}: holds no times, only passes and failures; if a column does hold "
                f"them, name it with {option('time_column')}"
            )

    def thinned(self, rows: Ints) -> "Record":
        return replace(
            self,
            lower=self.lower[rows],
            upper=self.upper[rows],
            counts=self.counts[rows],
            rows=self.rows[rows],
            entry=None if self.entry is None else self.entry[rows],
            stage=self.stage and self.stage[rows],
            tester=self.tester and self.tester[rows],
            group=self.group and self.group[rows],
            factors=[factor[rows] for factor in self.factors],
        )
