"""Which rows failed, by a column of statuses, failure modes, fractions or further results."""

import re
from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.errors import InputError, option, quoted
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import ABSENT, Columns
from lotlife.records.numerals import FRACTION

_LOTS_FIRST = re.compile(r"(?i)[^/]*\blots?\b[^/]*/[^/]+/[^/]+")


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
    elif (
        is_mode
        and not status_words.is_two_valued(values)
        and not status_words.holds_status_words(values)
    ):
        failures = _modes_of_failure(data, column)
        survivals = values - failures
    else:
        try:
            failures, survivals = status_words.failure_values(
                data.name(column), values, data.legends
            )
        except InputError as error:
            raise data.sheet.error(None, error) from None
    if is_mode or may_be_blank:
        survivals = survivals | {""}
    if odd := [cell for cell, key in keys.items() if key not in failures and key not in survivals]:
        cause = (
            f"{quoted(odd[0])} is not understood; use 1/0 or F/S, or give {option('failed_value')} "
            "for each value that means a failure"
        )
        if re.match(r"\d", keys[odd[0]]):
            cause = (
                f"{quoted(odd[0])} is not understood; a count of failures is a whole number, named "
                f"with {option('column', 'failures=HEADING')}. Only if these are codes, give "
                f"{option('failed_value')} for each that means a failure"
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

    left, interval = (
        {*filter(test, seen)} for test in (status_words.is_left_censored, status_words.is_interval)
    )
    if is_mode:
        left = interval = set()
    return Statuses(rows(failures), rows(left), rows(interval), meaning)


def _modes_of_failure(data: Columns, column: int) -> set[str]:
    values = data.keys(column)
    hinting = (
        x
        for x in values
        if status_words.hints_at_status({x}) and not status_words.names_a_survivor(x)
    )
    if unsure := sorted({*hinting, *values & {"0", "s", "c", "no"}}):
        shown = quoted(unsure[0])
        raise data.sheet.error(
            None,
            f"it is unclear whether {shown} under {data.title(column)} is a failure; give "
            f"{option('failed_value')} for each mode that is",
        )
    return {
        x
        for x in values
        if not status_words.names_a_survivor(x) and not status_words.names_no_mode(x)
    }


def _named(data: Columns, column: int, wanted: list[str]) -> set[str]:
    values, failures = data.keys(column), set(map(words.status_key, wanted))
    rest = values - failures
    # In a lot with no failure, the value that means one is nowhere to be seen.
    is_clean_lot = len(values) <= 1 and not (
        data.role(column) == "mode" and not status_words.hints_at_status(values)
    )
    misnamed = not failures <= values | {"none"} and not is_clean_lot
    hidden = (
        values != {"t", "f"}
        and data.role(column) != "mode"
        and any(map(status_words.names_a_failure, rest))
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


def fraction(data: Columns, column: int, of_passes: bool = False) -> tuple[Floats, Floats] | None:
    """The failures and the units tested, in a column such as 1/77 or 77/1; or 3/231/1, if its
    heading says that the lots come first.
    """
    cells = data.cells(column)
    if _LOTS_FIRST.fullmatch(str(data.name(column))):
        cells = [str(cell).partition("/")[2].strip() for cell in cells]
    if not any(FRACTION.fullmatch(str(cell)) for cell in cells[:20]):
        return None
    found = [FRACTION.fullmatch(str(cell)) for cell in cells]
    if None in found:
        return None
    first, second = np.array([each.groups() for each in found if each], float).T
    part, whole = (second, first) if first.sum() > second.sum() else (first, second)
    name = str(data.name(column)).casefold()
    if "pass" in name and (at := max(name.find("fail"), name.find("rej"))) >= 0:
        return first if at < name.find("pass") else second, first + second
    return whole - part if of_passes else part, whole


def second_result(data: Columns, column: int) -> Floats | None:
    """The failures in each row, if its values could be those of another test of the units."""
    cells, values = data.cells(column), data.keys(column)
    if (numbers := data.numbers_if_any(column)) is not None and values - {"0", "1"}:
        return np.nan_to_num(numbers) if not (numbers % 1 > 0).any() else None
    failing = {
        x
        for x in values
        if status_words.names_a_failure(x) and (len(x) > 1 or (x == "f" and len(values) < 4))
    }
    failing = failing - {"left", "interval"} or set(filter(words.tells_of_a_failure, values))
    if not failing and status_words.holds_status_words(values):
        return np.zeros(len(cells))
    sense = words.counts_failures(data.name(column))
    if not failing and sense is not None and values <= status_words.YES | status_words.NO:
        failing = status_words.YES if sense else status_words.NO
    keys = ["" if cell in ABSENT else words.status_key(cell) for cell in cells]
    if not failing and 1 < len(tally := Counter(keys)) <= 3:
        failing = tally.keys() - {max(tally, key=tally.__getitem__), ""}  # most units pass
    return np.isin(keys, list(failing)).astype(float) if failing else None
