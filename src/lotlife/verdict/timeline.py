"""A record on the clock Σ t^β: when each unit ran, and so what the clock read at each failure."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.plans.timed.clock import Ages, OnTest
from lotlife.plans.timed.plan import TimeOutcome
from lotlife.records.record import Record
from lotlife.records.units import Mask
from lotlife.records.vocabulary import says_running, says_withdrawn

_ROUNDED = 0.002  # of the test's length: how far logged times may be from adding up
_MOST_PAIRS = 4_000_000  # of a failure and a row


class _Starts(NamedTuple):
    """Of each row, by the rig's clock."""

    earliest: Floats
    latest: Floats


def on_the_weibull_clock(
    record: Record, ends: Floats, beta: float, stations: int | None, is_wary: bool
) -> TimeOutcome:
    """`ends` are the ages at which the rows' units failed or were last seen; `stations` is how many
    units the plan runs at once.
    """
    entry = ends * 0 if record.entry is None else record.entry
    with np.errstate(over="ignore", invalid="ignore"):
        gained = ends**beta - entry**beta
        total = float(gained @ record.counts)
    if not total < 1e290:
        raise InputError(f"{record.name}: t^beta is beyond the range of double precision", "shape")
    runs, failed = ends - entry, np.flatnonzero(record.failed)
    starts, counts = _starts(record, runs, stations, is_wary), record.counts[failed].astype(int)

    def at_failures(own: Floats, others: Floats) -> Floats:
        run = ((own + runs)[failed, None] - others).clip(0, runs)
        run[np.arange(failed.size), failed] = runs[failed]
        return np.sort(np.repeat(((entry + run) ** beta - entry**beta) @ record.counts, counts))

    if failed.size * runs.size <= _MOST_PAIRS:
        earliest, latest = at_failures(*starts), at_failures(*starts[::-1])
    else:
        earliest = np.cumsum(np.sort(np.repeat(gained[failed], counts)))
        latest = np.full(earliest.size, total)
    # A sum in another order must not put the last failure a hair from the end of the test.
    earliest, latest = (np.where(x > total * (1 - 1e-13), total, x) for x in (earliest, latest))
    finish = starts.earliest + runs
    is_running = (finish >= finish.max() * (1 - _ROUNDED)) | _marked(record, says_running)
    is_there = ~record.failed & ~_marked(record, says_withdrawn)
    may_run = ~is_running & (record.start is None)
    on_test = OnTest(*(_ages(record, rows & is_there) for rows in (is_running, may_run)))
    return TimeOutcome(total, tuple(earliest.tolist()), tuple(latest.tolist()), on_test=on_test)


def require_lives(record: Record) -> None:
    if record.exposure:
        raise InputError(
            f"{record.name}: a Weibull life needs each unit's own age, which totals and repair "
            f"logs do not give. List each unit with its time and status; if the rows are units or "
            f"lots, say so with {option('layout')}"
        )


def _ages(record: Record, rows: Mask) -> Ages:
    ages, which = np.unique(record.lower[rows], return_inverse=True)
    counts = np.bincount(which, record.counts[rows]).astype(int)
    return tuple(zip(ages.tolist(), counts.tolist(), strict=True))


def _marked(record: Record, says: Callable[[str], bool]) -> Mask:
    """The survivors whose status says so."""
    if not record.status:
        return np.zeros(record.lower.size, bool)
    return np.array([*map(says, record.status.labels)])[record.status.codes] & ~record.failed


def _starts(record: Record, runs: Floats, stations: int | None, is_wary: bool) -> _Starts:
    """Without a column of starts, units began together, but for replacements and those that are
    said to be running still. If `is_wary`, any other short survivor may have started late too.
    """
    if record.start is not None:
        return _Starts(record.start, record.start)
    length, extra = runs.max(), record.units - (stations or record.units)
    if stations and extra >= stations:  # perhaps no unit ran from the beginning to the end
        return _Starts(runs * 0, (runs * record.counts).sum() - runs)
    is_short = runs < length * (1 - _ROUNDED)
    replacing, replaced = _replacements(record, runs, is_short, extra)
    is_late = replacing | (is_short & _marked(record, says_running))
    starts = np.where(is_late, length - runs, 0)
    is_open = is_short & ~is_late & ~replaced
    if extra > record.counts[replacing].sum():  # a replacement is among the rest
        in_turn = (runs * record.counts)[is_open].sum() - runs  # if all the others came first
        return _Starts(starts, np.where(is_open, np.minimum(length - runs, in_turn), starts))
    is_open &= is_wary & ~record.failed & ~_marked(record, says_withdrawn)
    return _Starts(starts, np.where(is_open, length - runs, starts))


def _replacements(record: Record, runs: Floats, is_short: Mask, extra: int) -> tuple[Mask, Mask]:
    """A replacement that ran to the end has just the time that the unit before it left. Gives
    those rows, and the rows before them. `extra` units are more than the plan's.
    """
    length, replacing, replaced = runs.max(), is_short & False, is_short & False
    is_withdrawn = _marked(record, says_withdrawn)
    survivors = np.flatnonzero(is_short & ~record.failed & ~is_withdrawn)
    if survivors.size * runs.size > _MOST_PAIRS:
        return replacing, replaced
    # A withdrawal that happens to fit is less likely than a failure, unless units are left over.
    for may_be_before in (record.failed, is_withdrawn | (extra > 0)):
        for row in survivors[np.argsort(runs[survivors])]:
            is_free = is_short & ~replacing & ~replaced
            is_before = is_free & may_be_before & (record.counts == record.counts[row])
            is_before[row] = False
            gaps = np.where(is_before, abs(length - runs[row] - runs), np.inf)
            is_due = extra <= 0 or record.counts[replacing].sum() < extra
            if is_free[row] and is_due and gaps.min() <= _ROUNDED * length:
                replacing[row] = replaced[gaps.argmin()] = True
    return replacing, replaced
