"""Telling a table's readings apart: which is likeliest, and what to say and give for each."""

import numpy as np

from lotlife.errors import quoted
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import WORDS, Layout
from lotlife.records.record import Reading, Record
from lotlife.records.times import numbers_the_rows
from lotlife.wording import listed

_KINDS = {
    "units": "a unit or a set of like units",
    "lots": "a sample in which each unit ran that time",
    "exposure": "an operating time in all",
    "events": "one of several readings of a clock",
    "running_total": "a reading of the total time over all units",
}
_ALL_FAILED = "every time is a failure"
_CLOCKS = {
    "exact_time": "the times are as they stand",
    "runout_time": "units at the longest time were still running",
    "inspection_time": "failures were found at inspections",
    "meter_time": "each clock counts from its first reading",
}


def as_readings(data: Columns, found: dict[Layout, Record]) -> list[Reading]:
    """The likeliest first. Each names just what tells it from the others."""
    layouts = list(found)
    if len(layouts) == 1:
        return [Reading(found[layouts[0]])]
    if layouts[0].is_guess:
        layouts.sort(key=lambda each: _oddness(data, each, found[each]))
    shared = set.intersection(*(set(each.assigned) for each in layouts))
    open_roles = [*dict.fromkeys(x for each in layouts for x in each.assigned if x not in shared)]
    return [_told_apart(data, each, found[each], layouts, open_roles) for each in layouts]


def _oddness(data: Columns, layout: Layout, record: Record) -> float:
    """It only orders guesses. Most units outlast a test, and most columns have a purpose."""
    numbers = {k: x for k in range(data.width) if (x := data.numbers_if_any(k)) is not None}
    telling = {
        k: x for k, x in numbers.items() if not data.role(k) and not numbers_the_rows(data, k)
    }
    unexplained = [k for k, x in telling.items() if k not in layout.columns and not (x % 1).any()]
    largest = max(telling, key=lambda k: np.nanmax(telling[k]), default=layout.time)
    are_most_failed = record.has_lives and 2 * record.failures > record.units
    return (
        len(unexplained)
        + (layout.time != largest)
        + 1.5 * (are_most_failed or (record.has_lives and record.failed[record.lower.argmax()]))
        + sum(numbers_the_rows(data, k, 1) for k in layout.columns - {layout.identity}) / 2
        + (layout.status is None and layout.failures is None) / 2
        + (record.counts[record.lower == record.upper] > 4).any()
        + len(layout.results) / 2
        + 2 * (not record.has_lives and layout.failures is None)
    )


def _clock(layout: Layout) -> str:
    is_bare = layout.status is None and layout.failures is None and layout.survivors is None
    return _ALL_FAILED if is_bare and layout.clock == "exact_time" else _CLOCKS[layout.clock]


def _told_apart(
    data: Columns,
    layout: Layout,
    record: Record,
    layouts: list[Layout],
    open_roles: list[tuple[str, int]],
) -> Reading:
    own = [pair for pair in layout.assigned if pair in open_roles]
    idle = [*dict.fromkeys(k for _, k in open_roles if k not in layout.columns)]
    columns = [(role, data.reference(k)) for role, k in own]
    said = [f"{data.title(k)} holds the {WORDS.get(role, role)}" for role, k in own]
    if layout.status is None and layout.failures is None and "status" in dict(open_roles):
        columns.append(("status", "none"))
        said += [_ALL_FAILED] if layout.clock == "exact_time" and layout.time is not None else []
    columns += [("ignore", data.reference(k)) for k in idle]
    otherwise = [f"{data.title(k)} has no bearing" for k in idle]
    if layout.time is not None and len({each.clock for each in layouts}) > 1:
        columns.append((layout.clock, data.reference(layout.time)))
        (otherwise if layout.clock == "exact_time" else said).append(_clock(layout))
    values = layout.failed_value
    if layout.status is not None and any(
        x.failed_value != values for x in layouts if x.status == layout.status
    ):
        failing = np.isin(data.sheet.numbers, record.rows[record.failed])
        values = values or (words.status_key(data.cells(layout.status)[failing.argmax()]),)
        said += [f"{quoted(x)} means a failure" if x != "none" else "none failed" for x in values]
    said += otherwise if len(said) < 2 else []
    if any(x.kind != layout.kind for x in layouts) and (layout.kind != "units" or len(said) < 2):
        said.insert(0, f"each row is {_KINDS[layout.kind]}")
    meaning = listed([*dict.fromkeys(said)]) if said else Reading.meaning
    return Reading(
        record,
        meaning,
        layout.kind,
        tuple(columns),
        values,
        None,
        layout.count is not None,
        layout.is_guess,
    )
