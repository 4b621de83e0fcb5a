"""Life data: for each row, an interval in which its units fail."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.errors import InputError, flag, option, quoted
from lotlife.records.layout import RecordKind
from lotlife.shell import shell_line
from lotlife.time_units import TimeUnit, scaled

MOST_FAILURES = 10**6  # in total time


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


def omissions(headings: list[str]) -> list[str]:
    """The note on columns that were left out, if any was."""
    titles = (x if re.fullmatch(r"column \d+", x) else quoted(x) for x in headings[:20])
    return [f"Left out: {', '.join(titles)}."] if headings else []


class UnitNote(NamedTuple):
    """What a report says of a unit besides its outcome."""

    serial: str
    remarks: str


class Exposure(NamedTuple):
    """The time on test over all units. That at each failure lies from `earliest` to `latest`."""

    total: float
    earliest: Floats
    latest: Floats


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
    warnings: list[str] = field(default_factory=list)
    obstacles: list[str] = field(default_factory=list)  # what may hide failures; no lot passes
    contradictions: list[str] = field(default_factory=list)  # there is then no verdict
    kind: RecordKind = "units"
    exposure: Exposure | None = None  # where it does not follow from the units' own lives
    unit: TimeUnit | None = None
    time_column: str | None = None  # as an option names it; None if there is no table
    has_unknown_unit: bool = False  # whether the heading gives one that is not understood
    captions: tuple[str, ...] = ()  # the titles, and the heading of the time
    in_use: bool | None = None  # whether its times were said to be accelerated already
    conditions: list[tuple[str, Factor]] = field(default_factory=list)  # that options named
    sha256: str | None = None  # of the file
    has_times: bool = True  # if not, the units only passed or failed a test of length 1
    start: Floats | None = None  # of each unit, after the first to start
    status: Factor | None = None  # as it was written
    unit_notes: Mapping[int, UnitNote] = field(default_factory=dict)  # by row in the file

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

    @property
    def has_lives(self) -> bool:
        return self.kind not in ("exposure", "running_total")

    def usual_run(self) -> float:
        """The median time of its survivors; or, if it has none, of its failures."""
        rows = self.failed if self.failed.all() else ~self.failed
        times = np.where(self.failed, self.upper, self.lower)[rows]
        order, counts = np.argsort(times), self.counts[rows]
        return float(times[order][np.searchsorted(np.cumsum(counts[order]), counts.sum() / 2)])

    def using(self, factor: Factor, note: str) -> "Record":
        """With a column that had been left out accounted for."""
        left_out = [name for name in self.columns_left_out if name != factor.heading]
        notes = [line for line in self.notes if line not in omissions(self.columns_left_out)]
        return replace(
            self,
            factors=[each for each in self.factors if each is not factor],
            columns_used=[*dict.fromkeys([*self.columns_used, factor.heading])],
            columns_left_out=left_out,
            notes=[*notes, note, *omissions(left_out)],
        )

    def contradicted(self, sentence: str) -> "Record":
        return replace(self, contradictions=[*self.contradictions, sentence])

    def has_same_lives(self, other: "Record") -> bool:
        mine, theirs = ([x.lower, x.upper, x.counts, x.entry] for x in (self, other))
        return self.has_lives == other.has_lives and all(map(np.array_equal, mine, theirs))  # type: ignore[arg-type]

    def scaled(self, factor: Floats | float) -> "Record":
        """With its times multiplied; by a factor for each row, unless rows share a clock."""
        exposure = self.exposure
        if exposure:
            weights = np.where(self.failed, self.upper, self.lower)
            mean = float(np.average(factor + 0 * weights, weights=weights + 1e-300))
            total, earliest, latest = (scaled(np.array(x, float, ndmin=1), mean) for x in exposure)
            exposure = Exposure(float(total[0]), earliest, latest)
        return replace(
            self,
            lower=scaled(self.lower, factor),
            upper=scaled(self.upper, factor),
            entry=None if self.entry is None else scaled(self.entry, factor),
            exposure=exposure,
            start=None if self.start is None or np.ndim(factor) else scaled(self.start, factor),
        )

    def thinned(self, rows: Ints) -> "Record":
        return replace(
            self,
            lower=self.lower[rows],
            upper=self.upper[rows],
            counts=self.counts[rows],
            rows=self.rows[rows],
            entry=None if self.entry is None else self.entry[rows],
            start=None if self.start is None else self.start[rows],
            status=self.status and self.status[rows],
            stage=self.stage and self.stage[rows],
            tester=self.tester and self.tester[rows],
            group=self.group and self.group[rows],
            factors=[factor[rows] for factor in self.factors],
        )


def one_sample(units: int, time: float, failures: int) -> Record:
    """Typed counts as a record: the failures came at some time within the test."""
    lower, upper, counts = np.array([[0, time], [time, np.inf], [failures, units - failures]])
    kept = np.flatnonzero(counts)
    return Record("the counts", lower[kept], upper[kept], counts[kept], kept, kind="lots")


@dataclass(frozen=True)
class Reading:
    """One of the things that a record may mean, and the options that say so."""

    record: Record
    meaning: str = "it is read as it stands"
    layout: RecordKind | None = None
    columns: tuple[tuple[str, str], ...] = ()
    failed_value: tuple[str, ...] = ()
    time_unit: str | None = None
    is_counted: bool = False  # whether a column multiplies its rows
    is_guess: bool = False

    def keywords(self) -> dict[str, str | list[str]]:
        found = {
            "layout": self.layout,
            "column": [f"{role}={column}" for role, column in self.columns],
            "failed_value": list(self.failed_value),
            "time_unit": self.time_unit,
        }
        return {name: value for name, value in found.items() if value}

    def flags(self) -> str:
        pairs = ((name, x) for name, given in self.keywords().items() for x in np.ravel(given))
        return shell_line(word for name, x in pairs for word in (flag(name), str(x)))

    def further(self, record: Record, meaning: str, *columns: tuple[str, str]) -> "Reading":
        """The same, with one more thing settled."""
        words = meaning if self.meaning == Reading.meaning else f"{self.meaning}, and {meaning}"
        return replace(self, record=record, meaning=words, columns=(*self.columns, *columns))
