"""From the rows of each kind of record to units' lives, and to the total time on test."""

from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats, Ints
from lotlife.records.columns import Columns
from lotlife.records.layout import Layout
from lotlife.records.record import MOST_FAILURES, Exposure
from lotlife.records.units import Mask, Rows
from lotlife.wording import counted


def is_sized(layout: Layout, rows: Rows) -> bool:
    """Whether the table says how many units a row is of."""
    return layout.survivors is not None or layout.count is not None or bool((rows.counts > 1).any())


def lives_of(data: Columns, layout: Layout, rows: Rows) -> tuple[Rows, Exposure | None]:
    """Rows that are each of like units; and the total time, if that does not follow from them."""
    if layout.kind == "units":
        return rows if rows.failures is None else _tallied(data, rows, rows.failures), None
    failures = rows.failed * rows.counts if rows.failures is None else rows.failures
    sizes = rows.counts if rows.survivors is None else failures + rows.survivors
    if layout.kind == "lots":
        _refuse(data, failures > sizes, "more units failed than were tested")
        note = "Each row is a sample, whose failures came at some time within its own."
        note += f" The {sizes.size} samples were pooled." if sizes.size > 1 else ""
        return _noted(_parted(rows, rows.lower * 0, failures, sizes - failures), note), None
    if failures.sum() > MOST_FAILURES:
        raise data.sheet.error(None, f"more than the limit of {MOST_FAILURES:,} failures")
    if layout.kind == "exposure":
        return _exposed(rows, failures)
    log = _Log(data, layout, rows, failures)
    return (
        (log.of_lots(sizes), None)
        if layout.kind == "events" and sizes.max() > 1
        else log.of_systems()
    )


def _tallied(data: Columns, rows: Rows, failures: Floats) -> Rows:
    _refuse(
        data, (failures > 0) & np.isinf(rows.upper), "units failed, but their interval has no end"
    )
    if rows.survivors is not None:
        return _parted(rows, rows.lower, failures, rows.survivors)
    caution = (
        "No column counts the units that did not fail, so the record has none. If there were any, "
        "add a column of suspensions."
    )
    return replace(rows, counts=failures, cautions=(*rows.cautions, caution))


def _exposed(rows: Rows, failures: Floats) -> tuple[Rows, Exposure]:
    total, count = float(rows.times.sum()), int(failures.sum())
    lower, upper = np.where(failures, 0, rows.times), np.where(failures, rows.times, np.inf)
    found = replace(rows, lower=lower, upper=upper, counts=failures.clip(1))
    note = "Each row is an operating time in all, with the failures in it."
    return _noted(found, note), Exposure(total, np.zeros(count), np.full(count, total))


def _refuse(data: Columns, wrong: Mask, cause: str, order: Ints | None = None) -> None:
    if wrong.any():
        row = wrong.argmax() if order is None else order[wrong.argmax()]
        raise data.sheet.error(int(row), cause)


def _noted(rows: Rows, note: str) -> Rows:
    return replace(rows, notes=(*rows.notes, note))


def _parted(rows: Rows, since: Floats, failures: Floats, survivors: Floats) -> Rows:
    """Each row as two: its failures, and its survivors."""
    return replace(
        rows,
        lower=np.column_stack([since, rows.times]).ravel(),
        upper=np.column_stack([rows.upper, np.full(since.size, np.inf)]).ravel(),
        counts=np.column_stack([failures, survivors]).ravel(),
        positions=np.repeat(rows.positions, 2),
        entry=None if rows.entry is None else np.repeat(rows.entry, 2),
    )


def in_sequence(data: Columns, layout: Layout, rows: Rows) -> tuple[Ints, Ints]:
    """The rows of each clock in turn, by time; and where each clock's rows begin."""
    codes = rows.positions * 0 if layout.identity is None else data.factor(layout.identity).codes
    order = np.lexsort((~rows.failed, rows.times, codes))
    return order, np.flatnonzero(np.diff(codes[order], prepend=-1))


class _Log:
    """Readings of one clock or several, in sequence, each with the failures since the last."""

    def __init__(self, data: Columns, layout: Layout, rows: Rows, failures: Floats) -> None:
        self.data, self.layout, self.rows = data, layout, rows
        self.order, self.starts = in_sequence(data, layout, rows)
        self.ends = np.append(self.starts[1:], self.order.size) - 1
        self.clock = np.repeat(np.arange(self.starts.size), self.ends - self.starts + 1)
        self.times, self.failures = rows.times[self.order], failures[self.order]
        if layout.clock == "meter_time":
            self.times = self.times - self.times[self.starts][self.clock]
        if layout.so_far:
            self.failures = self.failures - self._before(self.failures)
            _refuse(data, self.failures < 0, "the count of failures so far falls", self.order)

    def _before(self, values: Floats) -> Floats:
        found = np.roll(values, 1)
        found[self.starts] = 0
        return found

    def of_lots(self, sizes: Floats) -> Rows:
        """A size that never changes is the lot's at the start; any other, what was left of it."""
        times, failures, starts, sizes = self.times, self.failures, self.starts, sizes[self.order]
        _refuse(
            self.data, times == self._before(times), "the lot is read twice at one time", self.order
        )
        in_all = np.cumsum(failures)
        so_far = in_all - (in_all - failures)[starts][self.clock]
        is_steady = np.minimum.reduceat(sizes, starts) == np.maximum.reduceat(sizes, starts)
        left = sizes - np.where(is_steady[self.clock], so_far, failures)
        if self.rows.survivors is not None:
            left = self.rows.survivors[self.order]
        going_on = np.roll(left + failures, -1)
        going_on[self.ends] = 0
        cause = "the lot has fewer units left than its next reading needs"
        _refuse(self.data, left < going_on, cause, self.order)
        note = "Each row is a reading of a lot that stayed on test."
        note += f" The {starts.size} lots were pooled." if starts.size > 1 else ""
        read = replace(self.rows, lower=times, upper=times, positions=self.order)
        return _noted(_parted(read, self._before(times), failures, left - going_on), note)

    def of_systems(self) -> tuple[Rows, Exposure]:
        """A system's life ends at its first failure, and its time on test at its last reading."""
        times, failures, ends, since = (
            self.times,
            self.failures,
            self.ends,
            self._before(self.times),
        )
        is_total = self.layout.kind == "running_total"
        if (
            self.rows.failures is None
        ):  # a failure is logged when it comes, or found at a read point
            follows_a_failure = self._before(failures) > 0
            is_found = ~follows_a_failure & np.isin(times, times[failures == 0]) & (since > 0)
            if not is_total:  # a row that is entered twice is one event
                failures = np.where((times == since) & follows_a_failure, 0, failures)
            since = times if is_total else np.where(is_found, since, times)
        total, each = float(times[ends].sum()), failures.astype(int)
        earliest, latest = np.sort(np.repeat(since, each)), np.sort(np.repeat(times, each))
        if ends.size > 1:  # if all end together they ran side by side; otherwise, who knows
            latest = np.full(latest.size, total) if np.ptp(times[ends]) else latest * ends.size
        failing = np.where(failures > 0, np.arange(times.size), ends[self.clock])
        first = np.minimum.reduceat(failing, self.starts)
        lives = Rows(
            np.where(failures[first], since[first], times[first]),
            np.where(failures[first], times[first], np.inf),
            np.ones(first.size),
            self.order[first],
            notes=self.rows.notes,
            cautions=self.rows.cautions,
        )
        note = "Each row is a reading of the total time over all units."
        if not is_total:
            note = (
                f"Rows are readings of the own clocks of {counted(ends.size, 'system')}. Every "
                "failure counts in total time; a life ends at the first."
            )
        return _noted(lives, note), Exposure(total, earliest, latest)
