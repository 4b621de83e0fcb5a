"""Which rows failed, by a column of statuses or of failure modes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.errors import InputError, option, quoted
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns


class Statuses(NamedTuple):
    failed: NDArray[np.bool_]
    left: NDArray[np.bool_]  # found failed at the first look
    interval: NDArray[np.bool_]
    meaning: str


def read_statuses(
    data: Columns, column: int, wanted: list[str], may_be_blank: bool = False
) -> Statuses:
    """`wanted` are the values that the user calls failures; the rest are then suspensions."""
    cells = data.cells(column)
    keys = {cell: words.status_key(cell) for cell in dict.fromkeys(cells)}
    values = data.keys(column)
    is_mode = data.role(column) == "mode"
    if wanted:
        failures = _named(data, column, wanted)
        survivals = values - failures
    elif is_mode and not words.is_two_valued(values) and not words.holds_status_words(values):
        failures = _modes_of_failure(data, column)
        survivals = values - failures
    elif words.counts_failures(data.name(column)) and _holds_counts(values):
        raise data.sheet.error(
            None,
            f"{data.title(column)} seems to count failures. If so, count beside it, under the "
            "heading suspended, the units that left the test then in working order; if it is a "
            f"status, give {option('failed_value')}",
        )
    else:
        try:
            failures, survivals = words.failure_values(data.name(column), values, data.legends)
        except InputError as error:
            raise data.sheet.error(None, error) from None
    if is_mode or may_be_blank:
        survivals = survivals | {""}
    if odd := [cell for cell, key in keys.items() if key not in failures and key not in survivals]:
        cause = (
            f"{quoted(odd[0])} is not understood; use 1/0 or F/S, or give {option('failed_value')} "
            "for each value that means a failure"
        )
        raise data.sheet.error(
            cells.index(odd[0]), f"the status {cause if keys[odd[0]] else 'is missing'}"
        )
    seen = sorted(failures.intersection(keys.values()))
    meaning = f"{', '.join(seen[:12])} means a failure" if seen else "it shows no failure"

    def rows(chosen: set[str]) -> NDArray[np.bool_]:
        marked = {cell for cell, key in keys.items() if key in chosen}
        return (
            np.array([cell in marked for cell in cells]) if marked else np.zeros(len(cells), bool)
        )

    left, interval = ({*filter(test, seen)} for test in (words.is_left_censored, words.is_interval))
    if is_mode:
        left = interval = set()
    return Statuses(rows(failures), rows(left), rows(interval), meaning)


def _holds_counts(values: set[str]) -> bool:
    return all(map(str.isdecimal, values)) and not values <= {"0", "1"} and values != {"1", "2"}


def _modes_of_failure(data: Columns, column: int) -> set[str]:
    values = data.keys(column)
    hinting = (x for x in values if words.hints_at_status({x}) and not words.names_a_survivor(x))
    if unsure := sorted({*hinting, *values & {"0", "s", "c", "no"}}):
        shown = quoted(unsure[0])
        raise data.sheet.error(
            None,
            f"it is unclear whether {shown} under {data.title(column)} is a failure; give "
            f"{option('failed_value')} for each mode that is",
        )
    return {x for x in values if not words.names_a_survivor(x) and not words.names_no_mode(x)}


def _named(data: Columns, column: int, wanted: list[str]) -> set[str]:
    values, failures = data.keys(column), set(map(words.status_key, wanted))
    rest = values - failures
    # In a lot with no failure, the value that means one is nowhere to be seen.
    is_clean_lot = len(values) <= 1 and not (
        data.role(column) == "mode" and not words.hints_at_status(values)
    )
    misnamed = not failures <= values and not is_clean_lot
    hidden = (
        values != {"t", "f"}
        and data.role(column) != "mode"
        and any(map(words.names_a_failure, rest))
    )
    if misnamed or hidden:
        shown = " ".join(map(quoted, wanted))
        held = quoted(", ".join(sorted(values)), 120)
        cause = (
            f"{option('failed_value')} {shown} does not fit {data.title(column)}, which holds "
            f"{held}"
        )
        raise data.sheet.error(None, cause)
    return failures
