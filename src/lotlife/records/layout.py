"""Which column holds what."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

# What the column before the time holds: an inspection that the unit had passed; the date or clock
# reading at which it started; or its age when observation began.
Earlier = Literal["lower", "start", "entry"]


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
    def columns(self) -> set[int]:
        single = self.time, self.earlier, self.last_seen, self.status, self.mode, self.count
        listed = (k for each in self.lists for k in (each.times, each.counts))
        return {k for k in (*single, *listed, *(self.tallies or ())) if k is not None}
