"""The roles that a table's columns may have.

A heading rules a role out only if it is unmistakable. Any other column is tried in each role that
its values allow.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.errors import InputError, option
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Layout, TimeList
from lotlife.records.options import CLOCKS, TIME_ROLES, ReadingOptions, keyword_for
from lotlife.records.statuses import fraction
from lotlife.records.times import Asked, numbers_the_rows, time_layouts

_SAME_AS = {"tested": "count", "failures_so_far": "failures"}
_SINGLE = {
    "time",
    "upper",
    "lower",
    "start",
    "entry",
    "status",
    "count",
    "failures",
    "survivors",
    "lots",
    "id",
}
FEW_ROWS = 12  # as in a summary


def asked_columns(data: Columns, options: ReadingOptions) -> Asked:
    asked: Asked = {}
    for given, name in options.columns:
        role, keyword = _SAME_AS.get(given, given), keyword_for(given)
        if name == "none" and role in ("status", "count") and "none" not in data.names:
            asked[role] = None
        elif role in _SINGLE and (role, name) != ("time", "all"):
            column = data.find(name, keyword)
            if other := next((x for x in asked if asked[x] == column and x != role), None):
                raise data.sheet.error(
                    None,
                    InputError(
                        f"{data.title(column)} cannot be both the {other} and the {role}", keyword
                    ),
                )
            if asked.setdefault(role, column) != column and role != "time":
                raise InputError(f"only one column can be the {role}", keyword)
    for pair in (("time", "upper"), ("lower", "start"), ("start", "entry")):
        if asked.keys() >= set(pair):
            raise InputError(f"give {' or '.join(option(keyword_for(x)) for x in pair)}, not both")
    return asked


def assignments(data: Columns, options: ReadingOptions, reserved: set[int]) -> Iterator[Layout]:
    """The likeliest first. `reserved` columns serve some other purpose, or none."""
    asked = asked_columns(data, options)
    if len(stacked := {data.find(x, "column") for x in options.named("time") if x != "all"}) > 1:
        yield Layout(lists=tuple(TimeList(column, True) for column in sorted(stacked)))
        return
    results = tuple(data.find(name, "column") for name in options.named("result"))
    # An empty column counts for nothing, unless it should have held the outcome.
    free = [
        k
        for k in range(data.width)
        if k not in {*reserved, *asked.values(), *results}
        and (data.role(k) in ("status", "mode") or not data.is_empty(k))
    ]
    clock = next((role for role, _ in options.columns if role in CLOCKS), CLOCKS[0])
    for timed in _timed_as_named(data, free, asked, options):
        if timed.lists:
            yield timed
            continue
        headed = (k for k in _rest(free, timed) if words.names_entry_plainly(data.name(k)))
        entry = next(headed, None) if timed.earlier_holds == "lower" else timed.entry
        entry = asked.get("entry", entry)
        timed = replace(
            timed, entry=entry, clock=clock, results=results, failed_value=options.failed_value
        )
        for layout in _outcomes(data, timed, _rest(free, timed), asked):
            for sized in _sizes(data, layout, _rest(free, layout), asked):
                yield from _of_several_lots(data, sized, _rest(free, sized), asked)


def _timed_as_named(
    data: Columns, free: list[int], asked: Asked, options: ReadingOptions
) -> list[Layout]:
    """A column whose times are described is the time, unless it is one of several already."""
    how = list(options.failed_value), options.date_order
    if not (measured := {data.find(name, "column") for name in options.named(*TIME_ROLES[1:])}):
        return time_layouts(data, free, asked, *how)
    with suppress(InputError):
        if found := [x for x in time_layouts(data, free, asked, *how) if measured <= x.columns]:
            return found
    if len(measured) > 1 or "time" in asked:
        raise InputError("only one column can be the time", "column")
    return time_layouts(data, _without(free, measured), asked | {"time": min(measured)}, *how)


def _without(columns: list[int], taken: set[int]) -> list[int]:
    return [k for k in columns if k not in taken]


def _rest(free: list[int], layout: Layout) -> list[int]:
    return _without(free, layout.columns)


def _whole(data: Columns, column: int) -> Floats | None:
    """A blank is 0."""
    numbers = data.numbers_if_any(column)
    if numbers is None or (numbers % 1 > 0).any() or (numbers < 0).any():
        return np.zeros(len(data.sheet.rows)) if data.is_empty(column) else None
    return np.nan_to_num(numbers)


def with_open_headings(data: Columns, columns: list[int]) -> list[int]:
    return [k for k in columns if data.role(k) is None and not data.is_dated(k)]


def labels_groups(numbers: Floats) -> bool:
    """Such as racks 1, 2 and 3, each with as many units as the next."""
    values, sizes = np.unique(numbers, return_counts=True)
    are_even = values.size > 1 and sizes.max() > 1 and np.ptp(sizes) <= 1
    return bool(are_even and numbers.size > 5 and (np.diff(values) == 1).all())


def _counting(data: Columns, free: list[int], sense: bool) -> list[int]:
    """Columns headed as failures; or, if not `sense`, as survivors."""
    named = [k for k in free if data.role(k) == "status" and _may_be_counts(data, k)]
    return [k for k in named if words.counts_failures(data.name(k)) is sense]


def _may_be_counts(data: Columns, column: int) -> bool:
    """A spoilt cell among counts is to be refused as such."""
    is_plural = data.is_numeric(column) and words.names_several(data.name(column))
    return is_plural or _whole(data, column) is not None


def _of_some_failures(data: Columns, free: list[int]) -> list[int]:
    """Such as `Visual fails` or `Failures allowed`, which may or may not be those that count."""
    named = [k for k in free if data.role(k) == "status" and _whole(data, k) is not None]
    return [k for k in named if words.names_a_kind_of_failures(data.name(k))]


def _sample_sizes(data: Columns, free: list[int], asked: Asked) -> Floats | None:
    column = asked.get("count", next((k for k in free if data.role(k) == "count"), None))
    return None if column is None else _whole(data, column)


def _outcomes(data: Columns, timed: Layout, free: list[int], asked: Asked) -> Iterator[Layout]:
    """How failures are told: by a status, by a count, or not at all."""
    wanted, status = list(timed.failed_value), asked.get("status")
    if "failures" in asked or "survivors" in asked:
        failures = asked.get("failures", next(iter(_counting(data, free, True)), None))
        yield replace(timed, status=status, failures=failures, survivors=asked.get("survivors"))
        return
    fractions = [k for k in free if data.role(k) in (None, "status") and fraction(data, k)]
    counted = [] if wanted or status is not None else _counting(data, free, True)
    worded = [k for k in free if data.holds_status_words(k)]
    is_open, sizes = status is None and not wanted, _sample_sizes(data, free, asked)
    if counted and sizes is not None:  # a fraction of other units is a criterion or a date
        fractions = [
            k for k in fractions if np.array_equal((fraction(data, k) or [0, 0])[1], sizes)
        ]
    passes = [k for k in _counting(data, free, False) if not data.keys(k) <= {"0", "1"}]
    if fractions and is_open and not (worded and data.role(fractions[0]) is None):
        yield from _by_fraction(data, timed, fractions)
    elif counted:
        yield from _by_count(data, timed, counted[0], free, worded, "status" not in asked)
    elif is_open and (some := _of_some_failures(data, free)):
        guess = replace(timed, is_guess=timed.is_guess or len(some) > 1)
        for column in some:
            yield from _by_count(data, guess, column, free, worded, False)
    elif is_open and passes and sizes is not None and not words.names_leavers(data.name(passes[0])):
        yield replace(timed, survivors=passes[0])
    else:
        yield from _by_status(data, timed, free, asked)
        for column in with_open_headings(data, free) if is_open and not worded else ():
            if may_be_survivors(data, column, sizes):
                yield replace(timed, survivors=column, is_guess=True)
        for column in (k for k in fractions if not wanted):
            yield replace(timed, failures=column, is_guess=True)


def may_be_survivors(data: Columns, column: int, most: Floats | None) -> bool:
    """All of each sample, or nearly all."""
    left = _whole(data, column)
    if left is None or most is None or most.min() < 2:
        return False
    return bool(((0.8 * most <= left) & (left <= most)).all())


def _by_fraction(data: Columns, timed: Layout, columns: list[int]) -> Iterator[Layout]:
    if len(columns) > 1:
        raise data.sheet.error(
            None, "several columns hold failures and units; give each read point a row of its own"
        )
    parts, sense = fraction(data, columns[0]), words.outcome_named(data.name(columns[0]))
    assert parts
    is_open = sense is None and 2 * parts[0].sum() > parts[1].sum()
    if sense is False or is_open:
        yield replace(timed, survivors=columns[0], is_guess=is_open or timed.is_guess)
    if sense is not False:
        yield replace(timed, failures=columns[0])


def _by_count(
    data: Columns,
    timed: Layout,
    column: int,
    free: list[int],
    worded: list[int],
    may_be_status: bool,
) -> Iterator[Layout]:
    """A column headed as failures. If it holds only 0 and 1, it may be a status."""
    keys, name = data.keys(column), data.name(column)
    survivors, is_plural = next(iter(_counting(data, free, False)), None), words.names_several(name)
    are_samples = any(words.names_units_tested(data.name(k)) for k in free)
    is_coded = keys <= {"0", "1"} or (keys == {"1", "2"} and not (is_plural or are_samples))
    if may_be_status and survivors is None and is_coded:
        if not (is_plural and "" in data.cells(column)):
            yield replace(timed, status=column)
        if words.names_an_event(name):
            return
    is_plain = worded and (data.role(worded[0]) or max(map(len, data.keys(worded[0]))) > 2)
    status = worded[0] if is_plain and may_be_status else None
    yield replace(timed, status=status, failures=column, survivors=survivors)
    if survivors is None and not any(data.role(k) == "count" for k in free):
        yield from _with_survivors(data, replace(timed, failures=column), free)


def _with_survivors(data: Columns, layout: Layout, free: list[int]) -> Iterator[Layout]:
    """Survivors are none where a row has only failures, or make each sample up to one size."""
    failures = _whole(data, layout.failures or 0)
    for column in with_open_headings(data, _rest(free, layout)):
        if (left := _whole(data, column)) is not None and failures is not None and left.max() > 1:
            is_even = failures.any() and (
                left.size == 1 or (np.ptp(left) and not np.ptp(left + failures))
            )
            if (is_even or not left.all()) and (left + failures).all():
                yield replace(layout, survivors=column, is_guess=True)


def _by_status(data: Columns, timed: Layout, free: list[int], asked: Asked) -> Iterator[Layout]:
    wanted = list(timed.failed_value)
    found = [asked["status"]] if "status" in asked else [*_statuses(data, free, wanted, timed)]
    for status in filter(lambda k: k is not None, found):
        mode = _mode_picked(data, free, status, wanted) if "status" not in asked else None
        yield replace(timed, status=status, mode=mode)
        if status is not None and data.names and status_words.holds_status_words(data.keys(status)):
            break  # any other is a second result
    status, unknown = (
        next(iter(found), None),
        with_open_headings(data, [k for k in free if k not in found]),
    )
    if status is None and timed.time is not None:
        flags = [k for k in unknown if "status" not in asked and _may_be_a_status(data, k)]
        coded = [k for k in flags if data.keys(k) <= status_words.YES | status_words.NO]
        times = data.numbers_if_any(timed.time)
        end_together = times is not None and (times == times.max()).sum() > 1
        for column in [*coded, None, *(k for k in flags if k not in coded)]:
            if column is None:
                yield replace(
                    timed, is_guess=timed.is_guess or bool(coded or (flags and end_together))
                )
                continue
            values = sorted(data.keys(column), reverse=True)
            values += ["none"] * (len(values) == 1 or not data.is_numeric(column))
            for failing in [timed.failed_value] if wanted else zip(values):
                yield replace(timed, status=column, failed_value=failing, is_guess=True)
    is_repaired = _may_be_repaired(data, timed, status)
    least = 6 if _has_regular_times(data, timed) else 4  # rows, for 1, 2, 3… to be no count
    for column in unknown if not wanted else ():
        if (numbers := _whole(data, column)) is None or numbers.max() > 10_000:
            continue
        is_label = numbers_the_rows(data, column, least) or labels_groups(numbers)
        if status is None and not (
            numbers_the_rows(data, column, 6) or (is_label and numbers.all())
        ):
            yield (counted := replace(timed, failures=column, is_guess=True))
            yield from _with_survivors(data, counted, free)
        elif 0 < numbers.max() <= 100 and not is_label and (is_repaired or not numbers.all()):
            yield replace(timed, status=status, failures=column, is_guess=True)


def _has_regular_times(data: Columns, timed: Layout) -> bool:
    """As read points have, and lives have not."""
    times = None if timed.time is None else data.numbers_if_any(timed.time)
    steps = np.diff([] if times is None else times)
    return bool(steps.size and steps[0] and np.allclose(steps, steps[0]))


def _may_be_repaired(data: Columns, timed: Layout, status: int | None) -> bool:
    """A few systems, all of which are running now, each after a time of its own."""
    if status is None or timed.time is None or len(data.sheet.rows) > FEW_ROWS:
        return False
    is_apart = len(data.keys(timed.time)) == len(data.sheet.rows) > 1
    return is_apart and all(map(status_words.names_a_survivor, data.keys(status)))


def _may_be_a_status(data: Columns, column: int) -> bool:
    keys, rows = data.keys(column), len(data.sheet.rows)
    if data.is_numeric(column):
        return keys <= {"0", "1"} or (keys == {"1", "2"} and rows > 2)
    return (
        0 < len(keys) <= 3
        and (len(keys) < rows or rows < 3)
        and "" not in data.cells(column)
        and not all(map(words.is_time_unit, keys))
    )


def _statuses(data: Columns, free: list[int], wanted: list[str], layout: Layout) -> list[int]:
    keys = {k: data.keys(k) for k in free if not data.is_dated(k)}
    in_words = [k for k in keys if data.holds_status_words(k)]
    coded = [
        k
        for k in keys
        if status_words.is_two_valued(keys[k]) and data.role(k) in (None, "status", "mode")
    ]
    named = [k for k in keys if data.role(k) == "status"]
    if named:
        clear = [k for k in named if k in in_words + coded or keys[k] in ({"1"}, {"yes"})]
        return clear or [k for k in in_words if k not in named] or named
    if not data.names:
        return (
            in_words
            or (coded if len(keys) == 1 else [])
            or [k for k in keys if len(keys) == 1 and (not data.is_numeric(k) or keys[k] == {"1"})]
        )
    modes = [k for k in keys if data.role(k) == "mode"]
    if found := [k for k in in_words if k not in modes] or in_words:
        return found
    if wanted and (holding := [k for k in keys if keys[k] & set(map(words.status_key, wanted))]):
        return [k for k in holding if k in modes] or holding
    if modes and layout.earlier_holds != "start":
        return modes
    if hinting := [
        k for k in keys if status_words.hints_at_status(keys[k]) or keys[k] == {"left", "right"}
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


def _sizes(data: Columns, layout: Layout, free: list[int], asked: Asked) -> Iterator[Layout]:
    """Which column, if any, says how many units a row stands for."""
    counting = layout.failures if layout.failures is not None else layout.survivors
    named = [k for k in free if data.role(k) == "count" and _holds_digits(data, k)]
    if "count" in asked:
        yield replace(layout, count=asked["count"])
        return
    has_both = layout.failures is not None and layout.survivors is not None
    if counting is not None and (has_both or fraction(data, counting)):
        yield layout
        return
    are_serials = len(named) == 1 and numbers_the_rows(data, named[0], 5)
    is_guess = layout.is_guess or len(named) > 1 or are_serials
    yield from (replace(layout, count=k, is_guess=is_guess) for k in named)
    if are_serials:
        yield replace(layout, is_guess=True)
    if named:
        return
    possible = [
        k
        for k in free
        if data.role(k) in (None, "perhaps count") and _may_count_units(data, k, layout, counting)
    ]
    hinted = [k for k in possible if data.role(k) or not data.names or counting is not None]
    for column in hinted:
        # Counts repeat, and some are 1. Rows that are intervals are nearly always counted.
        ones = int((data.numbers(column, "count") == 1).sum())
        if data.role(column) and (
            ones > 1 or layout.earlier_holds == "lower" or counting is not None
        ):
            yield replace(layout, count=column)
            return
        yield replace(layout, count=column, is_guess=True)
    yield replace(layout, is_guess=layout.is_guess or bool(hinted))
    yield from (replace(layout, count=k, is_guess=True) for k in possible if k not in hinted)


def _holds_digits(data: Columns, column: int) -> bool:
    """A count such as `3 x 77` is to be refused, not left out."""
    return data.is_numeric(column) or all(x[0].isdigit() for x in data.keys(column))


def _of_several_lots(
    data: Columns, layout: Layout, free: list[int], asked: Asked
) -> Iterator[Layout]:
    """Beside a number of lots, the number tested may be that of each lot or of all."""
    named = (k for k in free if words.names_lots(data.name(k)) and _whole(data, k) is not None)
    lots = asked.get("lots", next(named, None))
    if layout.count is None or lots is None or data.keys(lots) == {"1"}:
        yield layout
        return
    if "lots" not in asked and not words.names_per_lot(data.name(layout.count)):
        yield layout
    yield replace(layout, lots=lots)


def _may_count_units(data: Columns, column: int, layout: Layout, failures: int | None) -> bool:
    numbers = data.numbers_if_any(column)
    if numbers is None or _whole(data, column) is None or not 2 <= numbers.max() <= 10**7:
        return False
    if data.role(column) and layout.earlier_holds == "lower":
        return True
    if numbers_the_rows(data, column, 2 if numbers[0] == 1 and not data.role(column) else 3):
        return False
    if failures is not None:
        failed = _whole(data, failures)
        return failed is not None and bool(numbers.min() > 1 and (numbers >= failed).all())
    if data.role(column):
        return True
    is_serial = numbers.size > 5 and np.unique(numbers).size == numbers.size and numbers.min() > 1
    is_usual = numbers.size <= FEW_ROWS or 2 * (numbers == 1).sum() >= numbers.size
    return bool(is_usual and not is_serial and not labels_groups(numbers))
