"""Telling a record's layout, from its headings and its values. In doubt, the user is asked."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from lotlife.errors import InputError, option
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Earlier, Layout, Tallies, TimeList
from lotlife.records.options import ReadingOptions
from lotlife.records.spans import find_dates, find_span, is_ordered
from lotlife.records.statuses import read_statuses

_EARLIER: tuple[Earlier, ...] = ("lower", "start", "entry")
_ROLES = ("time", "upper", "status", "count", *_EARLIER)


def choose_layout(data: Columns, options: ReadingOptions, reserved: set[int]) -> Layout:
    """`reserved` columns serve some other purpose, or none."""
    asked = _asked(data, options)
    # An empty column counts for nothing, unless it should have held the status.
    free = [
        k
        for k in range(data.width)
        if k not in {*reserved, *asked.values()}
        and (data.role(k) in ("status", "mode") or not data.is_empty(k))
    ]
    if not asked.keys() & set(_ROLES) and (lists := _time_lists(data, free)):
        return Layout(lists=lists)
    wanted = list(options.failed_value)
    layout = _times(data, free, asked, wanted, options.date_order)
    free = [k for k in free if k not in layout.columns]
    is_timed = layout.time is not None
    if (
        is_timed
        and "status" not in asked
        and not wanted
        and (tallies := _tallies(data, free, asked))
    ):
        return replace(layout, tallies=tallies)
    status = (
        asked["status"]
        if "status" in asked
        else _one(data, "status", _statuses(data, free, wanted, layout))
    )
    mode = _mode_picked(data, free, status, wanted) if "status" not in asked else None
    free = [k for k in free if k not in (status, mode)]
    count = (
        asked["count"]
        if "count" in asked
        else _one(data, "count", _counts(data, free, layout.earlier_holds == "lower"))
    )
    return replace(layout, status=status, mode=mode, count=count)


def _asked(data: Columns, options: ReadingOptions) -> dict[str, int | None]:
    """The columns that options name. `none` names none."""
    asked: dict[str, int | None] = {}
    for role in _ROLES:
        given = options.columns.get(role)
        if given == "none" and role in ("status", "count") and "none" not in data.names:
            asked[role] = None
        elif given is not None and (role, given) != ("time", "all"):
            column = data.find(given, f"{role}_column")
            if column in asked.values():
                other = next(name for name in asked if asked[name] == column)
                cause = (
                    f"{option(f'{role}_column')} and {option(f'{other}_column')} name the same "
                    "column"
                )
                raise data.sheet.error(None, cause)
            asked[role] = column
    for group in (("time", "upper"), _EARLIER):
        if len(both := [option(f"{role}_column") for role in group if role in asked]) > 1:
            raise InputError(f"give {both[0]} or {both[1]}, not both")
    return asked


def _one(data: Columns, role: str, found: list[int]) -> int | None:
    if len(found) > 1:
        titles = " or ".join(map(data.title, found[:4]))
        hint = ""
        if data.name(found[0]) and data.name(found[0]) == data.name(found[1]):
            titles = f"column {found[0] + 1} or {found[1] + 1}, both headed {data.title(found[0])}"
            hint = "; if these are blocks side by side, put one under the other"
        if role == "time" and _may_be_bounds(data, found):
            hint = (
                f"; if they bound an inspection interval, give {option('lower_column')} and "
                f"{option('upper_column')}"
            )
        if role == "time" and not data.names:
            hint += f"; if every cell is a time, {option('time_column', 'all')}"
        raise data.sheet.error(
            None, f"the {role} may be {titles}; choose with {option(f'{role}_column')}{hint}"
        )
    return found[0] if found else None


def _may_be_bounds(data: Columns, columns: list[int]) -> bool:
    low, high = (data.numbers_if_any(k) for k in columns[:2])
    if low is None or high is None or not is_ordered(low, high):
        return False
    return bool(np.isnan(low + high).any() or (low == 0).any() or np.nanmax(low) > np.nanmin(high))


def _times(
    data: Columns,
    free: list[int],
    asked: dict[str, int | None],
    wanted: list[str],
    date_order: str | None,
) -> Layout:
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
        return find_dates(data, columns, date_order, earlier, time)
    if not named and data.names:
        status, failed = _first_status(data, free, asked, wanted)
        if span := find_span(data, free, status, failed):
            return span
        if (
            len(dated) == 1
            and (end := _empty_end_date(data, dated[0])) is not None
            and not has_number
        ):
            return Layout(end, dated[0], "start")
        if sparse := _failure_times_beside_run_times(data, free):
            return sparse
        if status is not None and _has_no_times(data, [k for k in free if k != status]):
            return Layout()
    if time is None:
        time = _one(data, "time", _time_candidates(data, free))
    if time is None:
        raise data.sheet.error(None, "no column is left for the time")
    return Layout(time, earlier, holds)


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


def _has_no_times(data: Columns, columns: list[int]) -> bool:
    """Whether every number beside the status counts units, or names them."""

    def is_no_time(column: int) -> bool:
        role, numbers = data.role(column), data.numbers_if_any(column)
        if not data.is_numeric(column):
            return role != "time"
        if role == "label" and numbers is not None and not (numbers % 1).any():
            name = data.name(column)
            is_running = numbers.size < 2 or np.median(np.diff(np.sort(numbers))) <= 1
            return bool(is_running or words.names_serial(name) or words.names_lot(name))
        return role in ("count", "perhaps count")

    return all(map(is_no_time, columns))


def _empty_end_date(data: Columns, start: int) -> int | None:
    """The column for dates of failure, where nothing has failed yet."""
    empty = (k for k in range(data.width) if k != start and data.is_empty(k))
    return next((k for k in empty if words.outcome_named(data.name(k))), None)


def _first_status(
    data: Columns, free: list[int], asked: dict[str, int | None], wanted: list[str]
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
    return bool(keys) and (
        words.holds_status_words(keys)
        or (is_named and (not data.is_numeric(column) or keys <= {"0", "1", "2"}))
    )


def _time_candidates(data: Columns, free: list[int]) -> list[int]:
    numeric = [k for k in free if data.is_numeric(k)]
    varied = [k for k in numeric if not data.keys(k) <= {"0", "1"}] or numeric[:1] or free[:1]
    # "Failed at" may hold the times, so only labels and counts are ruled out.
    unnamed = [
        k for k in varied if data.role(k) in (None, "status") and (data.name(k) or not data.names)
    ]
    named = [k for k in free if data.role(k) == "time"]
    found = [k for k in named if k in numeric] or named
    if len(found) == 1 and words.names_an_age(data.name(found[0])):
        found += [k for k in unnamed if len(data.keys(k)) > len(data.keys(found[0]))]
    if not found and len(unnamed) > 1:  # counts of failures and survivors are no times
        found = [k for k in unnamed if words.counts_failures(data.name(k)) is None]
    return found or unnamed or varied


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
    if not are_times and any(data.role(k) in ("time", None) for k in others):
        return ()
    counted = [k for k in others if data.role(k) in ("count", "perhaps count")]

    def counts(column: int) -> int | None:
        own = [k for k, sense in speaking.items() if k not in lists and sense == lists[column]]
        beside = [k for k in counted if k == column + 1] if len(counted) == 2 else []
        shared = counted if len(counted) == 1 else []
        return next(iter(own or beside or shared), None)

    return tuple(TimeList(k, sense, counts(k)) for k, sense in lists.items())


def _tallies(data: Columns, free: list[int], asked: dict[str, int | None]) -> Tallies | None:
    if asked.get("count") is not None or any(data.role(k) == "count" for k in free):
        return None
    senses = [
        (words.counts_failures(data.name(k)), k)
        for k in free
        if data.role(k) == "status" and (data.is_numeric(k) or data.is_empty(k))
    ]
    found = dict(senses)
    if len(senses) == 2 and found.keys() == {True, False}:
        return Tallies(found[True], found[False])
    if len(senses) == 1 and True in found and not data.keys(found[True]) <= {"0", "1"}:
        name = str(data.name(found[True]))
        if words.names_a_number_of(name) or name.casefold().endswith("s"):
            return Tallies(found[True], None)
    return None


def _statuses(data: Columns, free: list[int], wanted: list[str], layout: Layout) -> list[int]:
    keys = {k: data.keys(k) for k in free if not data.is_dated(k)}
    in_words = [k for k in keys if keys[k] and words.holds_status_words(keys[k])]
    coded = [k for k in keys if words.is_two_valued(keys[k]) and data.role(k) != "count"]
    named = [k for k in keys if data.role(k) == "status"]
    if named:
        clear = [k for k in named if k in in_words + coded or keys[k] in ({"1"}, {"yes"})]
        return clear or [k for k in in_words if k not in named] or named
    if not data.names:
        return (
            in_words or coded or [k for k in keys if not data.is_numeric(k) or keys[k] == {"1"}][:1]
        )
    modes = [k for k in keys if data.role(k) == "mode"]
    if found := [k for k in in_words if k not in modes] or in_words or coded:
        return found
    if wanted and (holding := [k for k in keys if keys[k] & set(map(words.status_key, wanted))]):
        return [k for k in holding if k in modes] or holding
    if modes and layout.earlier_holds != "start":
        return modes
    if hinting := [
        k for k in keys if words.hints_at_status(keys[k]) or keys[k] == {"left", "right"}
    ]:
        column = hinting[0] + 1
        raise data.sheet.error(
            None,
            f"{data.title(hinting[0])} may say which units failed. If so, give "
            f"{option('status_column', column)}, and {option('failed_value')} for each value that "
            f"means a failure; if every unit failed, {option('status_column', 'none')}",
        )
    return []


def _mode_picked(
    data: Columns, free: list[int], status: int | None, wanted: list[str]
) -> int | None:
    """A column beside the status, if that is where the values called failures stand."""
    keys = set(map(words.status_key, wanted))
    if not keys or status is None or keys & data.keys(status):
        return None
    holding = [k for k in free if k != status and keys <= data.keys(k)]
    return next((k for k in holding if data.role(k) == "mode" or not data.is_numeric(k)), None)


def _counts(data: Columns, free: list[int], intervals: bool) -> list[int]:
    if found := [k for k in free if data.role(k) == "count"]:
        return found
    for k in free:
        if not data.is_numeric(k) or (data.names and data.role(k) != "perhaps count"):
            continue
        cells = [words.status_key(cell).removesuffix(".0") for cell in data.cells(k)]
        if len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]:
            continue  # it numbers the units
        # Counts repeat, and some are 1; serial numbers and measurements seldom do both.
        # Rows that are intervals are nearly always counted.
        is_sure = (
            cells.count("1") > 1 or cells == ["1"] or (intervals and all(map(str.isdecimal, cells)))
        )
        if not (data.names and is_sure):
            raise data.sheet.error(
                None,
                f"{data.title(k)} may or may not count units; if it does, say "
                f"{option('count_column', k + 1)}, and if not, {option('count_column', 'none')}",
            )
        found.append(k)
    return found
