"""A record on the clock Σ t^β: when each unit ran, and so what the clock read at each failure."""

from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.plans.timed.clock import Ages, OnTest
from lotlife.plans.timed.plan import TimeOutcome
from lotlife.records.record import Record

_ROUNDED = 0.002  # of the test's length: how far logged times may be from adding up
_MOST_PAIRS = 4_000_000  # of a failure and a row


class _Starts(NamedTuple):
    """Of each row, by the rig's clock."""

    earliest: Floats
    latest: Floats


def on_the_weibull_clock(
    record: Record, ends: Floats, beta: float, stations: int | None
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
    starts, counts = _starts(record, runs, stations), record.counts[failed].astype(int)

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
    is_running = finish >= finish.max() * (1 - _ROUNDED)
    may_run = ~is_running & (record.start is None)
    on_test = OnTest(*(_ages(record, rows & ~record.failed) for rows in (is_running, may_run)))
    return TimeOutcome(total, tuple(earliest.tolist()), tuple(latest.tolist()), on_test=on_test)


def require_lives(record: Record) -> None:
    if record.exposure:
        raise InputError(
            f"{record.name}: a Weibull life needs each unit's own age, which totals and repair "
            f"logs do not give. List each unit with its time and status; if the rows are units or "
            f"lots, say so with {option('layout')}"
        )


def _ages(record: Record, rows: np.ndarray) -> Ages:
    ages, which = np.unique(record.lower[rows], return_inverse=True)
    counts = np.bincount(which, record.counts[rows]).astype(int)
    return tuple(zip(ages.tolist(), counts.tolist(), strict=True))


def _starts(record: Record, runs: Floats, stations: int | None) -> _Starts:
    """Without a column of starts, units began together, but for those that replaced others. A
    replacement that ran to the end has just the time that the unit before it left.
    """
    if record.start is not None:
        return _Starts(record.start, record.start)
    length, starts = runs.max(), np.zeros(runs.size)
    extra = record.units - stations if stations else None
    if extra is not None and extra <= 0:
        return _Starts(starts, starts)
    is_open = runs < length * (1 - _ROUNDED)
    found = 0
    if is_open.sum() ** 2 <= _MOST_PAIRS:
        # The shortest survivors are the likeliest replacements.
        survivors = np.flatnonzero(is_open & ~record.failed)
        for row in survivors[np.argsort(runs[survivors])]:
            is_before = is_open & (record.counts == record.counts[row])
            is_before &= record.failed | (extra is not None)
            is_before[row] = False
            gaps = np.where(is_before, abs(length - runs[row] - runs), np.inf)
            if is_open[row] and gaps.min() <= _ROUNDED * length and found != extra:
                starts[row], found = length - runs[row], found + int(record.counts[row])
                is_open[[row, gaps.argmin()]] = False
    if extra is None or found == extra:
        return _Starts(starts, starts)
    in_turn = (runs * record.counts)[is_open].sum() - runs  # if all the others came first
    if stations and extra >= stations:  # perhaps no unit ran from the beginning to the end
        return _Starts(starts * 0, (runs * record.counts).sum() - runs)
    return _Starts(starts, np.where(is_open, np.minimum(length - runs, in_turn), starts))
