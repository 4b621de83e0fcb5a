"""One way to read a table: what a row is, and which column holds what."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

RecordKind = Literal["units", "lots", "exposure", "events", "running_total"]

# What the column before the time holds: an inspection that the unit had passed, or the date or
# clock reading at which it started.
Earlier = Literal["lower", "start"]


class TimeList(NamedTuple):
    """A column of times that are all failures, or all suspensions."""

    times: int
    failed: bool
    counts: int | None = None


@dataclass(frozen=True)
class Layout:
    time: int | None = None  # none with `lists`, or in a record of passes and failures alone
    earlier: int | None = None
    earlier_holds: Earlier | None = None
    last_seen: int | None = None  # the time or date for units that have none of failure
    entry: int | None = None  # the age at which observation began
    lists: tuple[TimeList, ...] = ()
    kind: RecordKind = "units"
    clock: str = "exact_time"  # one of `CLOCKS`
    status: int | None = None
    failed_value: tuple[str, ...] = ()
    mode: int | None = None  # if failures are picked out by it
    count: int | None = None  # units alike, or units tested
    lots: int | None = None  # how many there were of that size
    failures: int | None = None
    so_far: bool = False  # whether each row's failures include those before it
    survivors: int | None = None
    identity: int | None = None
    results: tuple[int, ...] = ()  # further tests, in any of which a unit may have failed
    is_guess: bool = field(default=False, compare=False)  # neither headings nor options gave it

    @property
    def assigned(self) -> list[tuple[str, int]]:
        """The roles and columns, as `--column` names them."""
        found = [
            ("upper" if self.earlier_holds == "lower" else "time", self.time),
            (self.earlier_holds or "", self.earlier),
            ("entry", self.entry),
            ("status", self.status),
            ("count" if self.kind == "units" else "tested", self.count),
            ("failures_so_far" if self.so_far else "failures", self.failures),
            ("lots", self.lots),
            ("survivors", self.survivors),
            ("id", self.identity),
            *(("result", column) for column in self.results),
            *(("time", each.times) for each in self.lists),
        ]
        return [(role, column) for role, column in found if column is not None]

    @property
    def roles(self) -> dict[int, str]:
        """What each column that is used holds, in words."""
        found: list[tuple[int | None, str]] = [(k, WORDS.get(x, x)) for x, k in self.assigned]
        found += [(self.last_seen, "time, if no failure"), (self.mode, "failure mode")]
        for each in self.lists:
            found += [(each.times, "failure times" if each.failed else "running times")]
            found += [(each.counts, "count")]
        return {column: role for column, role in found if column is not None}

    @property
    def columns(self) -> set[int]:
        return set(self.roles)


WORDS = {
    "lower": "start of interval",
    "upper": "end of interval",
    "start": "start time",
    "entry": "age at entry",
    "tested": "number tested",
    "lots": "number of lots, each of that size",
    "failures": "count of failures",
    "failures_so_far": "count of failures so far",
    "survivors": "count of survivors",
    "id": "name of each system or lot",
    "result": "second result",
}
