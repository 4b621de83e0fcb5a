"""Which of the five kinds of record a table's rows may be."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import scipy

from lotlife.errors import InputError
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Layout, RecordKind
from lotlife.records.lives import in_sequence, is_sized, lives_of
from lotlife.records.options import CLOCKS, ReadingOptions
from lotlife.records.units import Rows
from lotlife.time_units import HOURS

_NO_COINCIDENCE = 0.05  # the chance below which an order is taken to be no accident
_LONG_FOR_ONE_UNIT, _TOO_LONG_FOR_ONE_UNIT = 5000, 20_000  # hours


class _Log(NamedTuple):
    """A column by which rows may be repeated readings of one system or lot."""

    layout: Layout
    is_likely: bool
    is_certain: bool


@dataclass(frozen=True)
class Kinds:
    data: Columns
    layout: Layout
    rows: Rows
    unused: list[int]
    options: ReadingOptions

    def layouts(self) -> Iterator[Layout]:
        """The likeliest first. A kind that was asked for need not look likely."""
        asked, logs = self.options.layout, self._logs()
        found = [log.layout for log in logs if log.is_likely]
        if asked or not any(log.is_certain for log in logs):
            kinds = [kind for kind in self._of_single_rows() if not (logs and kind == "events")]
            found += [replace(self.layout, kind=kind) for kind in kinds]
            found += [log.layout for log in logs if not log.is_likely]
        for each in found:
            is_twin = self._is_counted_too and each.kind != "units"
            if asked in (None, each.kind) and not is_twin:
                yield from self._ways_to_count(each)

    def _ways_to_count(self, layout: Layout) -> Iterator[Layout]:
        """Along a clock, failures may be counted afresh or so far, and time from 0 or not."""
        if layout.kind not in ("events", "running_total") or not self._has_counts:
            so_far = [False]
        elif self.options.named("failures", "failures_so_far"):
            so_far = [bool(self.options.named("failures_so_far"))]
        else:
            so_far = (
                [True] if words.names_a_sum(self.data.name(layout.failures or 0)) else [False, True]
            )
        yield from (replace(layout, so_far=each) for each in so_far)
        is_log = layout.kind in ("events", "running_total")
        if is_log and not self.options.named(*CLOCKS) and self._starts_late(layout):
            yield replace(layout, so_far=so_far[0], clock="meter_time")

    # What the headings and the values show.

    @cached_property
    def _is_sized(self) -> bool:
        return is_sized(self.layout, self.rows)

    @property
    def _has_counts(self) -> bool:
        return self.rows.failures is not None and bool(self.rows.failures.any())

    @property
    def _is_counted_too(self) -> bool:
        """Whether the status is also read as a count of failures, which covers the other kinds."""
        status, data = self.layout.status, self.data
        if status is None or self.rows.failures is not None or self.options.named("status"):
            return False
        is_all_zero = data.keys(status) == {"0"} and not data.role(status)
        is_plural = data.keys(status) <= {"0", "1"} and words.names_several(data.name(status))
        return not self.options.failed_value and (is_all_zero or is_plural)

    @cached_property
    def _time_heading(self) -> str:
        return "" if self.layout.time is None else str(self.data.name(self.layout.time))

    @cached_property
    def _rows_are_apart(self) -> bool:
        """Whether each has a serial number or a lot of its own."""
        data, size = self.data, self.rows.times.size
        return size > 1 and any(
            (words.names_serial(data.name(k)) or words.names_lot(data.name(k)))
            and len(data.keys(k)) == size
            and not self._repeats_the_times(k)
            for k in self.unused
        )

    def _repeats_the_times(self, column: int) -> bool:
        """As A-168 and A-500 do, which are readings of one lot."""
        labels = zip(self.data.cells(column), self.rows.times, strict=True)
        return all(f"{time:g}" in re.findall(r"\d+", str(label)) for label, time in labels)

    @cached_property
    def _is_in_order(self) -> bool:
        steps = np.diff(self.rows.times)
        return bool((steps >= 0).all() or (steps.size > 1 and (steps < 0).all()))

    @cached_property
    def _ends_once(self) -> bool:
        """Whether every row is a failure, but for one at the longest time."""
        ends = self.rows.times[~self.rows.failed]
        return self.rows.failures is None and ends.tolist() == [self.rows.times.max()]

    @cached_property
    def _may_be_one_clock(self) -> bool:
        order, _ = in_sequence(self.data, self.layout, self.rows)
        steps, failed = np.diff(self.rows.times[order]), self.rows.failed[order]
        stands_still = ((steps == 0) & ~failed[1:] & ~failed[:-1]).any()
        is_a_sum = words.names_a_sum(self._time_heading)
        is_of_all = is_a_sum or (words.names_a_total(self._time_heading) and not self._has_serials)
        rises = self._is_in_order or is_of_all or (self._ends_once and not self._has_serials)
        if self.layout.earlier is not None or self.layout.last_seen is not None:
            return False
        if not steps.size:
            return is_a_sum
        return bool(rises and steps.any() and not stands_still) and (
            is_a_sum or not self._rows_are_apart
        )

    @property
    def _is_one_clock(self) -> bool:
        return (
            self._may_be_one_clock
            and not self._rows_are_apart
            and words.names_a_sum(self._time_heading)
            and (self._is_in_order or self._ends_once)
        )

    @property
    def _dwindles(self) -> bool:
        """Whether each row starts with just the units that the row before left, and some failed."""
        rows = self.rows
        assert rows.failures is not None
        sizes = rows.counts if rows.survivors is None else rows.failures + rows.survivors
        follow = (np.diff(sizes) == -rows.failures[:-1]).all() and rows.failures[:-1].any()
        return self._may_be_one_clock and bool(follow)

    def _may_be_totals(self) -> bool:
        """Times beside a number of units are those of each only if they look like a test's."""
        times = self.rows.times
        are_equal = times.size > 1 and not np.ptp(times)
        if words.names_time_in_all(self._time_heading) is not False:
            return True
        unit = self.data.unit(self.layout.time or 0)
        if times.max() > _TOO_LONG_FOR_ONE_UNIT and (unit is None or unit == HOURS):
            return True
        if times.max() > _LONG_FOR_ONE_UNIT:
            return not are_equal or not (times % self.rows.counts.clip(1)).any()
        return not (are_equal or ((times % 10 == 0) | (times % 8 == 0)).all())

    def _is_a_lot_summary(self) -> bool:
        """Whether a 1 beside a count can only be one failure, not the status of all those units."""
        data, status, count, counts = (
            self.data,
            self.layout.status,
            self.layout.count,
            self.rows.counts,
        )
        if status is None or count is None or not data.keys(status) <= {"0", "1"}:
            return False
        name = data.name(status)
        may_count = data.role(status) is None or (
            words.counts_failures(name) and not words.names_an_event(name)
        )
        is_plain = words.names_several(name) or words.names_units_tested(data.name(count))
        are_equal = counts.size > 1 and not np.ptp(counts) and counts[0] > 4
        return bool(may_count and counts.min() > 1 and (is_plain or are_equal))

    def _starts_late(self, layout: Layout) -> bool:
        """Whether each first reading may be what a meter showed when the test began."""
        order, starts = in_sequence(self.data, layout, self.rows)
        first, last = (
            self.rows.times[order[starts]],
            np.maximum.reduceat(self.rows.times[order], starts),
        )
        if self._is_sized or not first.all():
            return False
        if self.layout.status is not None and "start" in self.data.keys(self.layout.status):
            return True
        later = np.diff([*starts, order.size]) - 1
        if layout.kind == "events" and not self.rows.failed[order[starts]].any() and later.all():
            return bool(np.ptp(first) or (first > last - first).all())
        # From 0, would all of each clock's readings have come so late?
        chance = np.prod((1 - first / last) ** later)
        end_apart = last.size == 1 or np.ptp(last)
        return bool(end_apart and (first > 2 * (last - first)).all() and chance < _NO_COINCIDENCE)

    # The kinds whose rows need no identity.

    def _of_single_rows(self) -> list[RecordKind]:
        layout, is_tallied = self.layout, self.rows.failures is not None
        if layout.time is None and is_tallied:
            return ["lots"] if self._is_sized else []
        if layout.time is None and self._is_a_lot_summary():
            return []
        if layout.time is None or layout.earlier_holds == "lower":
            if is_tallied and self._is_sized and self.rows.survivors is None:
                cause = "beside an interval, count the survivors, not the units tested"
                raise self.data.sheet.error(None, cause)
            return ["units"]
        found = self._with_counts_of_failures() if is_tallied else self._with_statuses()
        is_asked = self.options.layout is not None
        return [
            kind for kind, (can_be, looks_so) in found.items() if can_be and (looks_so or is_asked)
        ]

    def _with_statuses(self) -> dict[RecordKind, tuple[bool, bool]]:
        """For each kind, whether the rows can be read so, and whether they look so."""
        rows, in_all = self.rows, words.names_time_in_all(self._time_heading)
        is_clean, one_each = not rows.failed.any(), (rows.counts[~rows.failed] <= 1).all()
        may_be_total = bool(self._may_be_one_clock and one_each and self.layout.entry is None)
        is_total = may_be_total and (
            self._is_one_clock or (bool(in_all) and not self._rows_are_apart)
        )
        is_reread = self._is_sized and self._may_be_one_clock and not np.ptp(rows.counts)
        return {
            "units": (True, not is_total and not self._is_a_lot_summary()),
            "running_total": (True, may_be_total),
            "events": (is_clean or not self._is_sized, is_reread),
            "exposure": (is_clean or not self._is_sized, self._is_sized and in_all is not False),
        }

    def _with_counts_of_failures(self) -> dict[RecordKind, tuple[bool, bool]]:
        rows, layout, data = self.rows, self.layout, self.data
        assert rows.failures is not None
        in_all, counting = words.names_time_in_all(self._time_heading), layout.failures or 0
        if rows.survivors is not None:
            have_left = (
                words.names_leavers(data.name(layout.survivors or 0)) or not rows.survivors.all()
            )
            is_reread = self._may_be_one_clock and not have_left
            return {
                "units": (True, have_left),
                "lots": (True, not have_left and not self._dwindles),
                "events": (True, is_reread),
            }
        if self._is_sized:
            are_samples = not in_all and (rows.counts.min() > 1 or rows.failures.max() > 1)
            are_totals = self._may_be_totals() or (rows.counts == 1).all()
            return {
                "lots": (True, are_samples and not self._dwindles),
                "events": (True, are_samples and self._may_be_one_clock),
                "exposure": (True, are_totals and not self._is_one_clock),
                "running_total": (True, are_totals and self._may_be_one_clock),
            }
        # With only 0 and 1 they are a status, which is a reading of its own.
        are_counts = rows.failures.max() > 1 or words.names_several(data.name(counting))
        never_falls = (np.diff(rows.failures[np.argsort(rows.times)]) >= 0).all()
        may_be_so_far = bool(never_falls and not data.role(counting))
        is_a_status = set(data.cells(counting)) <= {"0", "1", 0, 1} and not self.options.columns
        are_lives = np.unique(rows.times).size == rows.times.size > 1 and in_all is False
        return {
            "units": (
                not is_a_status,
                rows.failures.max() > 1 and are_lives and not self._rows_are_apart,
            ),
            "events": (True, False),
            "exposure": (True, (are_counts or not data.role(counting)) and not self._is_one_clock),
            "running_total": (True, (are_counts or may_be_so_far) and self._may_be_one_clock),
        }

    # Logs, in which an identity repeats.

    def _logs(self) -> list[_Log]:
        layout, rows = self.layout, self.rows
        has_counted_statuses = rows.failures is None and rows.failed.any()
        if layout.lists or layout.earlier_holds == "lower" or layout.entry is not None:
            return []
        if self._are_lots and (layout.time is None or has_counted_statuses):
            return []
        asked = [self.data.find(name, "column") for name in self.options.named("id")]
        return [log for k in asked or self.unused if (log := self._log(k, bool(asked)))]

    @cached_property
    def _are_lots(self) -> bool:
        return self.rows.survivors is not None or bool(self.rows.counts.max() > 1)

    @property
    def _lists_repairs(self) -> bool:
        """A unit to a row, with its state now and how often it has failed."""
        is_plain = not (self._are_lots or self.layout.is_guess)
        return is_plain and self.layout.status is not None and self._has_counts

    @cached_property
    def _has_serials(self) -> bool:
        data, size = self.data, self.rows.times.size
        texts = [k for k in self.unused if not data.is_numeric(k) and not data.is_dated(k)]
        return self._rows_are_apart or any(len(data.keys(k)) == size for k in texts)

    @cached_property
    def _has_serial_numbers(self) -> bool:
        """Whether a column that is headed so has a different one in each row."""
        named = (k for k in self.unused if words.names_a_serial_number(self.data.name(k)))
        return any(len(self.data.keys(k)) == self.rows.times.size for k in named)

    def _log(self, column: int, is_asked: bool) -> _Log | None:
        data, rows, name = self.data, self.rows, self.data.name(column)
        is_lot = words.names_lot(name) and (self._are_lots or rows.failures is not None)
        is_named = is_asked or is_lot or (words.names_serial(name) and not self._are_lots)
        is_of_all = words.names_time_in_all(self._time_heading)
        is_open = not data.role(column) or (
            words.may_name_a_unit(name) and not self._rows_are_apart
        )
        if not is_named and (not is_open or data.is_dated(column) or is_of_all):
            return None
        factor = data.factor(column)
        sizes = np.bincount(factor.codes)
        layout = replace(self.layout, kind="events", identity=column)
        if sizes.max() < 2 and (is_asked or (is_named and self._lists_repairs)):
            return _Log(layout, False, False)
        if sizes.max() < 2 or "" in factor.labels or all(map(words.is_time_unit, factor.labels)):
            return None
        order = np.lexsort((rows.times, factor.codes))
        follows, failed, times = (
            np.diff(factor.codes[order]) == 0,
            rows.failed[order],
            rows.times[order],
        )
        repeats = bool((follows & (np.diff(times) == 0) & (failed[1:] == failed[:-1])).any())
        steps = np.diff(rows.times[np.argsort(factor.codes, kind="stable")])[follows]
        in_order = not repeats and bool((steps >= 0).all() or (steps <= 0).all())
        # Each system fails and is repaired, until one last reading at which it has not.
        is_last = ~np.append(follows, False)
        is_closed = not repeats and bool((failed != is_last).all())
        if not is_named:
            # In a table sorted by time, any column's rows are in order.
            is_telling = in_order and (
                not self._may_be_one_clock or not failed[is_last].all() or self._are_lots
            )
            is_listed_twice = (
                not (self._are_lots or self._has_serials) and 2 * sizes.size > factor.codes.size
            )
            share_read_points = (
                not (repeats or self._rows_are_apart)
                and np.unique(times[~is_last]).size < (~is_last).sum()
                and (self._are_lots or not failed[~is_last].any())
            )
            is_hinted = (is_telling or is_listed_twice) and _may_be_names(factor.numbers)
            is_log = (
                is_closed or share_read_points or (is_hinted and not words.names_a_position(name))
            )
            return _Log(layout, is_closed, False) if is_log and sizes.size > 1 else None
        if not is_asked and self._numbers_afresh(column):
            return None
        if repeats and not is_asked and (self._are_lots or sizes.size == 1 or is_lot):
            return None
        if self._are_lots:
            return _Log(layout, True, is_asked or self._fits(layout))
        if not is_asked and self._has_serial_numbers:  # so the rig only held one unit after another
            return _Log(layout, False, False)
        is_no_accident = (
            np.exp(-scipy.special.gammaln(sizes + 1).sum()) < _NO_COINCIDENCE
            or words.names_a_sum(self._time_heading)
            or (is_closed and sizes.size > 1 and not np.ptp(times[is_last]))
        )
        return _Log(layout, True, is_asked or (in_order and is_no_accident))

    def _numbers_afresh(self, column: int) -> bool:
        """As when each tester or lot has its own units 1, 2, 3."""
        data = self.data
        places = [
            k
            for k in range(data.width)
            if data.role(k) in ("stage", "tester") or words.names_a_place(data.name(k))
        ]
        if (
            column in places
            or not places
            or not data.is_numeric(column)
            or "1" not in data.keys(column)
        ):
            return False
        codes = np.column_stack([data.factor(k).codes for k in (column, *places)])
        return len(np.unique(codes, axis=0)) == len(codes)

    def _fits(self, layout: Layout) -> bool:
        for so_far in (False, True):
            try:
                return bool(lives_of(self.data, replace(layout, so_far=so_far), self.rows))
            except InputError:
                continue
        return False


def _may_be_names(numbers: np.ndarray | None) -> bool:
    """Numbers name things if they run on, or are of one size, as serial numbers are."""
    if numbers is None:
        return True
    is_run = (np.diff(np.sort(numbers)) == 1).all()
    return not (numbers % 1).any() and bool(is_run or 100 <= numbers.min() > numbers.max() / 2)
