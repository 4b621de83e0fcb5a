"""Life data: each unit's time, and whether it failed then or was still running."""

from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.errors import InputError, quoted
from lotlife.records.choosing import choose_columns
from lotlife.records.columns import failure_values, names_a_failure, status_key
from lotlife.records.headings import Columns, data_columns
from lotlife.records.numerals import NumeralError, read_numerals
from lotlife.records.record import Record
from lotlife.records.sheet import FileOptions, read_sheet

_MAX_COUNT = 10**9


class DataOptions(FileOptions, total=False):
    time_column: str | None
    status_column: str | None
    count_column: str | None
    failed_value: str | None


def life_data(data: Any, failed: ArrayLike | None, options: DataOptions) -> Record:
    """From a file, or from times with, perhaps, whether each one failed."""
    if isinstance(data, str | PathLike):
        return _read(data_columns(read_sheet(data, options), options.get("time_column")), options)
    times = np.ravel(arguments.positive("each time", data, or_zero=True))
    flags = np.ravel(
        arguments.whole("failed", np.ones(times.size) if failed is None else failed, 0, 1)
    )
    if flags.size != times.size:
        raise InputError(f"there are {times.size} times but {flags.size} values of failed")
    return Record(
        "the data",
        times,
        np.where(flags == 1, times, np.inf),
        np.ones(times.size),
        np.arange(times.size) + 1,
    )


def _read(data: Columns, options: DataOptions) -> Record:
    choice = choose_columns(data, options)
    times, rows = _numbers(data, choice.time, "time", options), np.array(data.sheet.numbers)
    notes = [*data.notes, f"Times from {data.title(choice.time)}."]
    running = np.array(
        [isinstance(cell, str) and cell.endswith("+") for cell in data.cells(choice.time)]
    )
    failed, counts = ~running, np.ones(times.size)
    if choice.grouped:
        counts = np.column_stack(
            [_numbers(data, k, "count", options) for k in choice.grouped]
        ).ravel()
        failed = np.tile([True, False], times.size)
        times, rows = np.repeat(times, 2), np.repeat(rows, 2)
        notes.append(
            "Counts of failures from {}, and of survivors from {}.".format(
                *map(data.title, choice.grouped)
            )
        )
    elif choice.status is None:
        but = ", but for those marked +" if running.any() else ""
        notes.append(f"There is no status column, so every time is a failure{but}.")
    else:
        failed, meaning = _failed(data, choice.status, options.get("failed_value"))
        notes.append(f"Status from {data.title(choice.status)}: {meaning}.")
        for index in np.flatnonzero(failed & running)[:1]:
            raise data.sheet.error(
                index, "the time is marked + as still running, but the status says it failed"
            )
    if choice.count is not None:
        counts = _numbers(data, choice.count, "count", options)
        notes.append(f"Counts of units from {data.title(choice.count)}.")
    kept = counts > 0
    return Record(
        data.sheet.name,
        times[kept],
        np.where(failed, times, np.inf)[kept],
        counts[kept],
        rows[kept],
        notes,
    )


def _numbers(data: Columns, column: int, what: str, options: DataOptions) -> Floats:
    cells, sheet = data.cells(column), data.sheet
    if "" in cells:
        raise sheet.error(cells.index(""), f"the {what} is missing")
    try:
        values = read_numerals(cells, options.get("decimal"), sheet.delimiter)
    except NumeralError as error:
        raise sheet.error(cells.index(error.cell), f"the {what} {error}") from None
    numbers = np.array([values[cell] for cell in cells])
    wrong = ~((numbers >= 0) & (numbers < np.inf))
    if what == "count":
        wrong |= (numbers != np.floor(numbers)) | (numbers > _MAX_COUNT)
    for index in np.flatnonzero(wrong)[:1]:
        cause = "is negative" if numbers[index] < 0 else f"is not a usable {what}"
        raise sheet.error(index, f"the {what} {quoted(cells[index])} {cause}")
    return numbers


def _failed(data: Columns, column: int, given: str | None) -> tuple[NDArray[np.bool_], str]:
    """Whether each row failed, and in words how that was told."""
    cells = data.cells(column)
    keys = {cell: status_key(cell) for cell in dict.fromkeys(cells)}
    values = set(keys.values()) - {""}
    if given is None:
        try:
            failures, survivals = failure_values(data.name(column), values)
        except InputError as error:
            raise data.sheet.error(None, error) from None
    else:
        failures = {status_key(str(given))}
        survivals = values - failures
        misnamed = len(survivals) > 1 and not failures & values
        if misnamed or any(names_a_failure(value) and values != {"t", "f"} for value in survivals):
            held = quoted(", ".join(sorted(values)))
            raise data.sheet.error(
                None,
                f"--failed-value {quoted(given)} does not fit {data.title(column)}, which "
                f"holds {held}",
            )
    for cell, key in keys.items():
        if key not in failures | survivals:
            unknown = f"{quoted(cell)} is not understood; use 1/0 or F/S, or give --failed-value"
            raise data.sheet.error(
                cells.index(cell), f"the status {unknown if key else 'is missing'}"
            )
    seen = ", ".join(sorted(values & failures))
    meaning = f"{seen} means a failure" if seen else "it shows no failure"
    return np.array([keys[cell] in failures for cell in cells]), meaning
