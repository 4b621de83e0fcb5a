"""Which columns of a table may hold its times, by their headings and values."""

import re

import numpy as np
from numpy.typing import NDArray

from lotlife.errors import InputError, option
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Earlier, Layout, TimeList
from lotlife.records.numerals import is_numeral
from lotlife.records.spans import find_dates, find_span, is_ordered
from lotlife.records.statuses import fraction, read_statuses

Asked = dict[str, int | None]  # the column that options name for a role; None for `none`

_MOST_CANDIDATES = 6
# Before a number, as programs head columns.
_MEANINGLESS = ("col", "column", "field", "var", "unnamed")
_EARLIER: tuple[Earlier, ...] = ("lower", "start")


def time_layouts(
    data: Columns, free: list[int], asked: Asked, wanted: list[str], date_order: str | None
) -> list[Layout]:
    """The likeliest first."""
    if not asked and (lists := _time_lists(data, free)):
        return [Layout(lists=lists)]
    time = asked.get("time", asked.get("upper"))
    holds = next((role for role in _EARLIER if role in asked), None)
    earlier = asked[holds] if holds else None
    if "upper" in asked and holds != "lower":
        raise InputError(f"{option('upper_column')} goes with {option('lower_column')}")
    named = [k for k in (earlier, time) if k is not None]
    dated = sorted({*filter(data.is_dated, free), *filter(data.is_dated, named)})
    has_number = any(data.role(k) == "time" and data.is_numeric(k) for k in free)
    if any(map(data.is_dated, named)) or (len(dated) > 1 and not named and not has_number):
        if holds not in (None, "start") or len({*dated, *named}) < 2:
            raise data.sheet.error(
                None,
                f"dates need the date of each unit's start, named with {option('start_column')}, "
                "and that of its end",
            )
        columns = sorted(named) if len(named) == 2 else sorted({*dated, *named})
        return [find_dates(data, columns, date_order, earlier, time)]
    status, failed = _first_status(data, free, asked, wanted)
    if not named and data.names:
        if span := find_span(data, free, status, failed):
            return [span]
        if (
            len(dated) == 1
            and not has_number
            and (end := _empty_end_date(data, dated[0])) is not None
        ):
            return [Layout(end, dated[0], "start")]
        if sparse := _failure_times_beside_run_times(data, free):
            return [sparse]
        outcomes = [k for k in free if k == status or _counts_outcomes(data, k)]
        if (outcomes or {"status", "failures"} & asked.keys()) and _has_no_times(
            data, set(free) - set(outcomes)
        ):
            return [Layout()]
    found = [time] if time is not None else _time_candidates(data, free, failed)
    if not found:
        raise data.sheet.error(None, "no column is left for the time")
    if len(found) > _MOST_CANDIDATES or _need_more_than_a_choice(data, found):
        raise _question(data, found)
    layouts = [Layout(k, earlier, holds, is_guess=len(found) > 1) for k in found]
    # Beside pass and fail, numbers that the passes do not share may be a measurement.
    if time is None and status is not None and failed is not None and data.role(found[0]) is None:
        is_plain = all(
            status_words.is_a_pass(x) or x in ("f", "fail", "failed") for x in data.keys(status)
        )
        if is_plain and data.names and not any(_ends_together(data, k, failed) for k in found):
            layouts.append(Layout(is_guess=True))
    return layouts


def _counts_outcomes(data: Columns, column: int) -> bool:
    is_named = (
        data.role(column) == "status" and words.counts_failures(data.name(column)) is not None
    )
    return is_named or fraction(data, column) is not None


def _stem(data: Columns, column: int) -> str:
    return re.sub(r"\W*\d+$", "", str(data.name(column)).casefold())


def _need_more_than_a_choice(data: Columns, found: list[int]) -> bool:
    """The ends of an interval, blocks side by side, or a table of nothing but times."""
    stems = [stem for k in found if (stem := _stem(data, k)) not in _MEANINGLESS and len(stem) > 1]
    is_all_times = not data.names and len(found) == data.width
    return len(found) > 1 and (
        len(set(stems)) < len(stems)
        or is_all_times
        or any(_has_spoilt_cells(data, k) for k in found)
        or _may_be_bounds(data, found)
    )


def _has_spoilt_cells(data: Columns, column: int) -> bool:
    """A reading of it would fail, and leave the verdict to a column that is not the time."""
    if (numbers := data.numbers_if_any(column)) is None:
        return 2 * sum(map(is_numeral, data.cells(column)[:100])) > len(data.cells(column)[:100])
    return bool(0 < np.isnan(numbers).mean() <= 0.5 and np.nanmin(numbers) > 0)


def _question(data: Columns, found: list[int]) -> InputError:
    titles, hint = " or ".join(map(data.title, found[:4])), ""
    alike = [k for k in found if data.names and _stem(data, k) == _stem(data, found[-1])]
    if len(alike) > 1 and data.name(alike[0]) == data.name(alike[1]):
        titles = f"column {alike[0] + 1} or {alike[1] + 1}, both headed {data.title(alike[0])}"
        hint = "; if these are blocks side by side, put one under the other"
    elif len(alike) > 1:
        each = " ".join(option("column", f"time={data.reference(k)}") for k in alike)
        hint = f"; if each holds failure times, give {each}, and {option('by')} for any groups"
    elif _may_be_bounds(data, found):
        ends = f"{option('lower_column')} and {option('upper_column')}"
        hint = f"; if they bound an inspection interval, give {ends}"
    if not data.names:
        hint += f"; if every cell is a time, {option('time_column', 'all')}"
    return data.sheet.error(
        None, f"the time may be {titles}; choose with {option('time_column')}{hint}"
    )


def _may_be_bounds(data: Columns, columns: list[int]) -> bool:
    low, high = (data.numbers_if_any(k) for k in columns[:2])
    if low is None or high is None or not is_ordered(low, high):
        return False
    return bool(np.isnan(low + high).any() or np.nanmax(low) > np.nanmin(high))


def _failure_times_beside_run_times(data: Columns, free: list[int]) -> Layout | None:
    """Each unit's time on test, and a time of failure for those that have one."""
    times = [
        k for k in range(data.width) if data.role(k) == "time" and (k in free or data.is_empty(k))
    ]
    failing = [k for k in times if words.outcome_named(data.name(k))]
    if len(times) != 2 or len(failing) != 1:
        return None
    (other,) = set(times) - set(failing)
    run, ends = data.numbers_if_any(other), data.numbers_if_any(failing[0])
    if run is None or np.isnan(run).any() or words.names_an_age(data.name(other)):
        return None
    if data.is_empty(failing[0]) or (
        ends is not None and np.isnan(ends).any() and is_ordered(ends, run)
    ):
        return Layout(failing[0], last_seen=other)
    return None


def _has_no_times(data: Columns, columns: set[int]) -> bool:
    """Whether every number beside the outcome counts units, names them or measures them."""

    def is_no_time(column: int) -> bool:
        if not data.is_numeric(column):
            return data.role(column) != "time"
        if data.role(column) is None:
            return numbers_the_rows(data, column) or data.keys(column) <= {"0", "1"}
        return data.role(column) != "time" and (
            data.role(column) != "status" or data.keys(column) <= {"0", "1"}
        )

    return all(map(is_no_time, columns))


def numbers_the_rows(data: Columns, column: int, least: int = 3) -> bool:
    numbers = data.numbers_if_any(column)
    return (
        numbers is not None
        and numbers.size >= least
        and bool((np.diff(np.sort(numbers)) == 1).all())
    )


def _empty_end_date(data: Columns, start: int) -> int | None:
    """The column for dates of failure, where nothing has failed yet."""
    empty = (k for k in range(data.width) if k != start and data.is_empty(k))
    return next((k for k in empty if words.outcome_named(data.name(k))), None)


def _first_status(
    data: Columns, free: list[int], asked: Asked, wanted: list[str]
) -> tuple[int | None, NDArray[np.bool_] | None]:
    """A first look at the status, which tells an interval from a delayed entry."""
    plain = [k for k in free if _is_plain_status(data, k)]
    status = asked.get("status", plain[0] if plain else None)
    if status is None:
        return None, None
    try:
        return status, read_statuses(data, status, wanted).failed
    except InputError:  # it will be read again; until then, any unit may be running
        return status, np.zeros(len(data.sheet.rows), bool)


def _is_plain_status(data: Columns, column: int) -> bool:
    keys = data.keys(column)
    is_named = data.role(column) == "status"
    return (
        bool(keys)
        and not fraction(data, column)
        and (
            data.holds_status_words(column)
            or (
                is_named
                and (not data.is_numeric(column) or keys <= {"0", "1"} or keys == {"1", "2"})
            )
        )
    )


def _ends_together(data: Columns, column: int, failed: NDArray[np.bool_]) -> bool:
    """Whether most survivors share the longest time, as they do when a test is stopped."""
    times = data.numbers_if_any(column)
    together = 0 if times is None else int((times[~failed] == np.nanmax(times)).sum())
    return together > 1 and 2 * together >= (~failed).sum()


def _numbers_places(data: Columns, column: int) -> bool:
    """Small whole numbers from 1, as racks and slots have."""
    numbers = data.numbers_if_any(column)
    return (
        numbers is not None
        and not (numbers % 1).any()
        and numbers.min() <= 1 < numbers.max() <= 100
    )


def _is_a_measurement(data: Columns, column: int) -> bool:
    """Fractions that differ by little, as masses do. Lives scatter widely."""
    numbers = data.numbers_if_any(column)
    if numbers is None or numbers.size < 3 or not (numbers % 1).any():
        return False
    return bool(0 < np.ptp(numbers) < 0.15 * numbers.max())


def _time_candidates(data: Columns, free: list[int], failed: NDArray[np.bool_] | None) -> list[int]:
    numeric = [k for k in free if data.is_numeric(k)]
    varied = [k for k in numeric if not data.keys(k) <= {"0", "1"}] or numeric[:1] or free[:1]
    # "Failed at" may hold the times, so only labels, measurements and counts are ruled out.
    unnamed = [
        k for k in varied if data.role(k) in (None, "status") and (data.name(k) or not data.names)
    ]
    named = [k for k in free if data.role(k) == "time"]
    named = [k for k in named if not words.names_a_beginning(data.name(k))] or named
    if found := [k for k in named if k in numeric] or named:
        is_age = len(found) == 1 and words.names_an_age(data.name(found[0]))
        return found + [
            k for k in unnamed if is_age and len(data.keys(k)) > len(data.keys(found[0]))
        ]
    found = unnamed or varied
    any_end_together = failed is not None and any(_ends_together(data, k, failed) for k in found)
    for is_likelier in (
        lambda k: words.counts_failures(data.name(k)) is None,
        lambda k: not numbers_the_rows(data, k),
        lambda k: "0" not in data.keys(k),
        lambda k: not (any_end_together and _numbers_places(data, k)),
        lambda k: not _is_a_measurement(data, k),
    ):
        found = list(filter(is_likelier, found)) or found
    return found


def _time_lists(data: Columns, free: list[int]) -> tuple[TimeList, ...]:
    """Failures beside suspensions, where no other column could be their time."""
    usable = [
        k for k in range(data.width) if (k in free and data.is_numeric(k)) or data.is_empty(k)
    ]
    speaking = {
        k: sense for k in usable if (sense := words.outcome_named(data.name(k))) is not None
    }
    lists = {k: sense for k, sense in speaking.items() if not words.names_a_number_of(data.name(k))}
    if sorted(lists.values()) != [False, True] or any(
        data.keys(k) and data.keys(k) <= {"0", "1"} for k in lists
    ):
        return ()
    others = [k for k in free if k not in speaking and data.is_numeric(k)]
    are_times = all(data.role(k) == "time" for k in lists)
    are_counts = any("0" in data.keys(k) for k in lists) or any(
        words.names_lot(data.name(k)) for k in free
    )
    if not are_times and (are_counts or any(data.role(k) in ("time", None) for k in others)):
        return ()
    counted = [k for k in others if data.role(k) in ("count", "perhaps count")]

    def counts(column: int) -> int | None:
        own = [k for k, sense in speaking.items() if k not in lists and sense == lists[column]]
        beside = [k for k in counted if k == column + 1] if len(counted) == 2 else []
        shared = counted if len(counted) == 1 else []
        return next(iter(own or beside or shared), None)

    return tuple(TimeList(k, sense, counts(k)) for k, sense in lists.items())
