"""Records with two times in a row: an inspection interval, dates in and out, or a delayed entry."""

from itertools import permutations

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import ABSENT, Columns
from lotlife.records.dates import read_dates
from lotlife.records.layout import Layout
from lotlife.records.numerals import NumeralError
from lotlife.time_units import DAYS, HOURS, TimeUnit

_MOST_CANDIDATES = 12


def is_ordered(first: Floats, second: Floats) -> bool:
    return not (first > second).any() and not (np.isnan(first) & np.isnan(second)).any()


def shares_inspections(first: Floats, second: Floats) -> bool:
    """Whether intervals mostly begin at 0 or where others end, as those of inspections do."""
    starts = np.unique(first[(first > 0) & (first < second)])
    return starts.size > 0 and bool(np.isin(starts, second).mean() >= 0.5)


def find_span(
    data: Columns, free: list[int], status: int | None, failed: NDArray[np.bool_] | None
) -> Layout | None:
    """`failed` is by the status column, if it can be read. Only what is sure is taken; a pair of
    columns that might be either an interval or something else is asked about.
    """
    candidates = [k for k in free if data.role(k) in ("time", "status", None) and k != status]
    numbers = {
        k: x for k in candidates[:_MOST_CANDIDATES] if (x := data.numbers_if_any(k)) is not None
    }
    numbers = {
        k: x
        for k, x in numbers.items()
        if not data.keys(k) <= {"0", "1"} or data.role(k) != "status"
    }
    says_interval = status is not None and any(map(status_words.is_interval, data.keys(status)))
    unsure = None
    pairs = list(permutations(numbers, 2))
    pairs.sort(key=lambda pair: not words.names_bounds(*map(data.name, pair)))
    for first, second in pairs:
        low, high, names = numbers[first], numbers[second], (data.name(first), data.name(second))
        if _other_time(data, free, first, second) and not says_interval:
            continue
        if first < second and words.names_bounds(*names):
            return Layout(second, first, "lower")
        if not is_ordered(low, high):
            continue
        if words.names_entry_plainly(names[0]) and not says_interval:
            return Layout(second, entry=first)
        start_stop = words.names_start_and_stop(*names)
        is_minitabs = start_stop and failed is None and "*" in data.cells(second)
        if says_interval or is_minitabs or _holds_intervals(low, high, failed, start_stop):
            return Layout(second, first, "lower")
        if start_stop:
            unsure = first, second
    if unsure:
        raise _question(data, *unsure)
    return None


def _holds_intervals(
    low: Floats, high: Floats, failed: NDArray[np.bool_] | None, start_stop: bool
) -> bool:
    """Intervals leave an end open, or close up for a unit still running. Under delayed entry, and
    on a clock, such a unit has a start before its stop.
    """
    shared = shares_inspections(low, high)
    if failed is not None and not failed.all():
        return (
            (shared or start_stop) and not (low < high)[~failed].any() and not np.isnan(high).all()
        )
    if np.isnan(high).any():
        return shared or (start_stop and bool((np.isnan(low) | (low == high)).any()))
    return start_stop and (bool(np.isnan(low).any()) or (shared and failed is None))


def _other_time(data: Columns, free: list[int], *pair: int) -> bool:
    """Whether a third column is plainly the time, and the pair then something else."""
    has_time = any(data.role(k) == "time" for k in pair)
    return not has_time and any(data.role(k) == "time" and data.is_numeric(k) for k in free)


def _question(data: Columns, first: int, second: int) -> InputError:
    return data.sheet.error(
        None,
        f"{data.title(first)} and {data.title(second)} may be a delayed entry, an inspection "
        f"interval or clock readings. If {data.title(first)} is the age at which observation "
        f"began, say {option('entry_column', first + 1)}; if the last inspection passed, "
        f"{option('lower_column', first + 1)}; if the clock at the unit's start, "
        f"{option('start_column', first + 1)}; and {option('time_column', second + 1)} with any",
    )


def find_dates(
    data: Columns, dated: list[int], order: str | None, start: int | None, end: int | None
) -> Layout:
    """The start is the column that no other precedes."""
    days = days_in(data, dated, order)
    if start is None:
        starts = [
            k
            for k in dated
            if k != end
            and not np.isnan(days[k]).any()
            and not any((days[k] > x).any() for x in days.values())
        ]
        if len(dated) == 2 and not starts:  # a row is wrong, and reading will say which
            starts = [k for k in dated if k != end][:1]
        if len(starts) != 1:
            raise _ask_dates(data, dated)
        (start,) = starts
    ends = [k for k in dated if k != start]
    if end is not None or len(ends) == 1:
        return Layout(ends[0] if end is None else end, start, "start")
    # A date of failure, beside one on which the others were removed or last seen.
    failing = [k for k in ends if words.outcome_named(data.name(k)) and np.isnan(days[k]).any()]
    if len(ends) != 2 or len(failing) != 1:
        raise _ask_dates(data, dated)
    (other,) = set(ends) - set(failing)
    if not (
        words.outcome_named(data.name(other)) is False
        or words.names_inspection(data.name(other))
        or (np.isnan(days[other]) != np.isnan(days[failing[0]])).all()
    ):
        raise _ask_dates(data, dated)
    return Layout(failing[0], start, "start", last_seen=other)


def _ask_dates(data: Columns, dated: list[int]) -> InputError:
    return data.sheet.error(
        None,
        f"of the dates {', '.join(map(data.title, dated))}, say which starts a unit's life with "
        f"{option('start_column')}, and which ends it with {option('time_column')}",
    )


def days_in(data: Columns, columns: list[int], order: str | None) -> dict[int, Floats]:
    """NaN where there is no date. The columns share one order of day and month."""
    present = (cell for k in columns for cell in data.cells(k) if cell not in ABSENT)
    try:
        days = read_dates(present, order)
    except NumeralError as error:
        row = next(
            row for k in columns for row, x in enumerate(data.cells(k)) if str(x) == error.cell
        )
        raise data.sheet.error(row, error) from None
    return {k: np.array([days.get(cell, np.nan) for cell in data.cells(k)]) for k in columns}


def starts_beside(
    data: Columns, columns: list[int], unit: TimeUnit | None, date_order: str | None
) -> Floats | None:
    """How long after the first each row's units started, if one of these columns says so beside
    their running times. Times with no unit are taken for hours.
    """
    named = [k for k in columns if words.names_a_start(data.name(k)) and data.role(k) != "measure"]
    if len(named) != 1:
        return None
    (column,) = named
    try:
        if data.is_dated(column):
            starts, own = days_in(data, named, date_order)[column], DAYS
        else:
            starts, own = data.numbers(column, "start"), data.unit(column) or unit or HOURS
        starts = (starts - starts.min()) * own.per(unit or HOURS)
    except InputError:
        return None
    return starts if np.isfinite(starts).all() else None
