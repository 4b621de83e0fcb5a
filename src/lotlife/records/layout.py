"""Which column holds what."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# What the column before the time holds: an inspection that the unit had passed; the date or clock
# reading at which it started; or its age when observation began.
Earlier = Literal["lower", "start", "entry"]
_EARLIER_WORDS = {"lower": "start of interval", "start": "start", "entry": "age at entry"}


class TimeList(NamedTuple):
    """A column of times that are all failures, or all suspensions."""

    times: int
    failed: bool
    counts: int | None = None


class Tallies(NamedTuple):
    """Columns that count the failures, and the survivors, at each time."""

    failures: int
    survivors: int | None


@dataclass(frozen=True)
class Layout:
    time: int | None = None  # none with `lists`, or in a record of passes and failures alone
    earlier: int | None = None
    earlier_holds: Earlier | None = None
    last_seen: int | None = None  # the time or date for units that have none of failure
    status: int | None = None
    mode: int | None = None  # if failures are picked out by it
    count: int | None = None
    lists: tuple[TimeList, ...] = ()
    tallies: Tallies | None = None

    @property
    def roles(self) -> dict[int, str]:
        """What each column that is used holds, in words."""
        found = [
            (self.time, "end of interval" if self.earlier_holds == "lower" else "time"),
            (self.earlier, _EARLIER_WORDS.get(self.earlier_holds or "", "")),
            (self.last_seen, "time, if no failure"),
            (self.status, "status"),
            (self.mode, "failure mode"),
            (self.count, "count"),
            *zip(self.tallies or (), ("count of failures", "count of survivors"), strict=False),
        ]
        for each in self.lists:
            found += [(each.times, "failure times" if each.failed else "running times")]
            found += [(each.counts, "count")]
        return {column: role for column, role in found if column is not None}

    @property
    def columns(self) -> set[int]:
        return set(self.roles)
