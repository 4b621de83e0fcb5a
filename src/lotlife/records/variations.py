"""What else a table may mean, once its rows have been read in one layout."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Layout
from lotlife.records.options import CLOCKS, TIME_ROLES, ReadingOptions
from lotlife.records.roles import FEW_ROWS, labels_groups, may_be_survivors, with_open_headings
from lotlife.records.spans import is_ordered, shares_inspections
from lotlife.records.statuses import second_result
from lotlife.records.times import numbers_the_rows
from lotlife.records.units import Rows

_MANY_TIES = 3


def fails_in_ties(rows: Rows) -> bool:
    """Lives are continuous, so many failures at the longest time, and nothing beyond, are odd."""
    exact, last = rows.lower == rows.upper, rows.lower == rows.lower.max()
    if rows.failures is not None or not exact[last].all():
        return False
    others = np.unique(rows.lower[exact & ~last], return_inverse=True)[1]
    most_elsewhere = np.bincount(others, rows.counts[exact & ~last]).max(initial=0)
    return bool(rows.counts[last].sum() >= max(_MANY_TIES, 2 * most_elsewhere + 1))


def looks_reversed(data: Columns, layout: Layout, rows: Rows) -> bool:
    is_coded = layout.status is not None and data.keys(layout.status) <= {"0", "1"}
    is_told = (
        layout.failed_value or words.counts_failures(data.name(layout.status or 0)) is not None
    )
    return is_coded and not is_told and layout.time is not None and fails_in_ties(rows)


def variations(
    data: Columns, layout: Layout, rows: Rows, unused: list[int], options: ReadingOptions
) -> Iterator[Layout]:
    """The same layout, with one more thing that its values allow."""
    if layout.lists:
        return
    named = {data.find(name, "column") for name in options.named("id")}
    unused = [k for k in unused if k not in named]
    if results := tuple(k for k in unused if _may_be_a_result(data, k, rows)):
        yield replace(layout, results=(*layout.results, *results))
    if layout.count is not None and layout.survivors is None and rows.failures is not None:
        for column in with_open_headings(data, unused):
            if may_be_survivors(data, column, rows.counts - rows.failures):
                yield replace(layout, count=None, survivors=column)
    if layout.time is None or layout.last_seen is not None or layout.earlier_holds == "start":
        return
    for column in (k for k in unused if data.role(k) in (None, "time")):
        if (numbers := data.numbers_if_any(column)) is not None:
            yield from _earlier_times(data, layout, rows, column, numbers)
            if not options.named(*TIME_ROLES) and _may_be_times_run(numbers, rows):
                yield replace(layout, time=column)
    if options.named(*CLOCKS) or layout.earlier is not None or rows.failures is not None:
        return
    exact = rows.lower == rows.upper
    if fails_in_ties(rows) and not layout.failed_value and "none" not in options.named("status"):
        if layout.status is None:
            yield replace(layout, clock="runout_time")
        elif looks_reversed(data, layout, rows):
            failing = words.status_key(data.cells(layout.status)[int(exact.argmax())])
            yield replace(layout, failed_value=("0" if failing == "1" else "1",))
    elif exact.any() and layout.status is not None:
        times = np.unique(rows.upper[exact]).size
        is_scheduled = 2 <= times <= FEW_ROWS and rows.counts[exact].sum() >= 4 * times
        if (
            is_scheduled
            or _found_at_the_end(rows)
            or words.names_inspection(data.name(layout.time))
        ):
            yield replace(layout, clock="inspection_time")


def _found_at_the_end(rows: Rows) -> bool:
    """Several units do not fail just as the others are taken off; they are found failed then."""
    exact = rows.lower == rows.upper
    at_a_stop = exact & np.isin(rows.lower, rows.lower[~rows.failed])
    found = rows.counts[at_a_stop].sum()
    return bool(found >= 2 and 2 * found >= rows.counts[exact].sum())


def _may_be_a_result(data: Columns, column: int, rows: Rows) -> bool:
    role, keys = data.role(column), data.keys(column)
    if (
        role not in (None, "status", "mode")
        or data.is_dated(column)
        or (marks := second_result(data, column)) is None
    ):
        return False
    if rows.failures is not None and not data.is_numeric(column):
        marks = marks * ~rows.failed
    if not marks[~rows.failed if rows.failures is None else slice(None)].any():
        return False
    if any(
        words.tells_of_a_failure(x) or (status_words.names_a_failure(x) and len(x) > 1)
        for x in keys
    ):
        return not keys <= {"left", "right"}
    if role == "status":
        return (
            words.outcome_named(data.name(column)) is not False
            or keys <= status_words.YES | status_words.NO
        )
    # Unknown values may be a result only if most units share one, as they do not an operator.
    is_rare = 4 * (marks > 0).sum() <= marks.size or keys <= status_words.YES | status_words.NO | {
        "f",
        "p",
    }
    if rows.failures is not None and data.is_numeric(column):
        is_label = numbers_the_rows(data, column, 2) or labels_groups(marks)
        is_label |= marks.size > 1 and not np.ptp(marks)
        is_rare |= not is_label and 10 * marks.sum() <= rows.counts.sum()
        most = rows.counts.max() if rows.counts.max() > 1 else 100
        if role is None and not marks.all() and not is_label and marks.max() <= most:
            return True
    is_small = not data.is_numeric(column) or marks.max() <= max(rows.counts.max() / 4, 3)
    return (
        role is None and bool(is_rare and is_small) and not words.names_remarks(data.name(column))
    )


def _may_be_times_run(numbers: Floats, rows: Rows) -> bool:
    """Beside one time for all, which may be only what was planned: many are near it."""
    planned = rows.times.max()
    is_near = abs(numbers - planned) <= 0.1 * planned
    return bool(not np.ptp(rows.times) and is_near.mean() > 0.3 and (numbers != planned).any())


def _earlier_times(
    data: Columns, layout: Layout, rows: Rows, column: int, numbers: Floats
) -> Iterator[Layout]:
    name, times = data.name(column), rows.times
    if layout.entry is not None or not is_ordered(numbers, times) or not np.nanmax(numbers):
        return
    if words.names_entry(name):
        yield replace(layout, entry=column)
    if layout.earlier is not None:
        return
    if shares_inspections(numbers, times) or words.names_inspection(name):
        yield replace(layout, earlier=column, earlier_holds="lower")
    runs = (times - numbers)[~rows.failed]
    # Some started at 0 and others well after; or the runs agree where the clock readings do not.
    is_late = (
        (numbers == 0).any()
        and np.nanmax(numbers) > 0.02 * times.max()
        and not numbers_the_rows(data, column)
    )
    is_even = runs.size > 1 and np.ptp(runs) < 1e-9 * times.max() < np.ptp(times[~rows.failed])
    if is_late or is_even or words.names_start_and_stop(name, "stop") or words.names_entry(name):
        yield replace(layout, earlier=column, earlier_holds="start")
