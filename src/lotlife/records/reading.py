"""From a file, a frame or arrays to a `Record`."""

import hashlib
from collections.abc import Mapping
from dataclasses import replace
from os import PathLike
from typing import IO, Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.errors import InputError, option
from lotlife.records import frames
from lotlife.records.assembly import readings_of, without_use
from lotlife.records.columns import Columns
from lotlife.records.headings import data_columns
from lotlife.records.options import OWN_KEYWORDS, TIME_ROLES, ReadingOptions, keyword_for
from lotlife.records.record import Reading, Record
from lotlife.records.sheet import Content, content_of, is_workbook, read_sheet
from lotlife.records.sheet_form import is_record_sheet
from lotlife.records.sheet_reading import read_filled_sheet
from lotlife.records.unit_notes import notes_in
from lotlife.shell import shell_word

_MOST_SHOWN = 4


class Frame(Protocol):
    @property
    def columns(self) -> Any: ...


class CensoredData(Protocol):
    def num_censored(self) -> int: ...


Data = (
    str
    | PathLike[str]
    | IO[str]
    | IO[bytes]
    | Frame
    | Mapping[str, ArrayLike]
    | CensoredData
    | ArrayLike
)


def is_file(data: object) -> bool:
    return isinstance(data, str | PathLike) or hasattr(data, "read")


def read_readings(data: Data | Content, options: ReadingOptions) -> list[Reading]:
    """All that the data may plausibly mean, the likeliest first."""
    source: Any = data
    source = content_of(source) if is_file(source) else source
    is_table = isinstance(source, Content) or frames.is_frame(source)
    if not (is_table or hasattr(source, "num_censored")):
        record = _from_arrays(source, options.failed, options.censored)
    elif options.failed is not None or options.censored is not None:
        raise InputError(
            f"{option('censored' if options.failed is None else 'failed')} goes with a list of "
            f"times. A table holds its own status: see {option('status_column')} and "
            f"{option('failed_value')}"
        )
    elif is_table:
        return _from_table(source, options)
    else:
        record = _from_censored_data(source)
    return [Reading(without_use(record, options, options.for_tables))]


def read_record(data: Data, options: ReadingOptions, prefers_intervals: bool = False) -> Record:
    """For a fit: the likeliest reading, with a warning of any other that gives other lives. If it
    is itself a guess, the user is asked.

    A plan `prefers_intervals`: that a unit failed since the read-out before is true in any case.
    """
    first, *rest = read_readings(data, options)
    at_read_outs = (
        x
        for x in rest
        if "inspection_time" in dict(x.columns) and x.record.roles == first.record.roles
    )
    if prefers_intervals and (safer := next(at_read_outs, None)):
        first, rest = replace(safer, is_guess=first.is_guess), [x for x in rest if x is not safer]
        warning = (
            "The failures look as if they were found at read-outs, so each was taken to have come "
            "since the read-out before. If their times are exact, give --column "
            f"{shell_word(f'exact_time={first.record.time_column}')}."
        )
        first = replace(
            first, record=replace(first.record, warnings=[warning, *first.record.warnings])
        )
    others = [
        x
        for x in rest
        if x.record.has_times
        and x.record.kind != "running_total"
        and not x.record.has_same_lives(first.record)
    ]
    choices = [f"if {x.meaning}, give {_in_keywords(x)}" for x in [first, *others][:_MOST_SHOWN]]
    if others and first.is_guess:
        raise InputError(f"{first.record.name}: has several readings: {'; '.join(choices)}")
    warnings = [
        InputError(f"The record has another reading: {x}.").with_flags() for x in choices[1:]
    ]
    return replace(first.record, warnings=[*warnings, *first.record.warnings])


def _in_keywords(reading: Reading) -> str:
    given = [
        (keyword_for(role), column if role in OWN_KEYWORDS else f"{role}={column}")
        for role, column in reading.columns
    ]
    given += [("failed_value", value) for value in reading.failed_value]
    return " ".join(option(name, x) for name, x in [*given, ("layout", str(reading.layout))])


def columns_of(content: Content, options: ReadingOptions) -> Columns:
    if content.raw.startswith(b"PAR1"):
        from lotlife.records.parquet import parquet_columns  # pyarrow is slow to import

        return parquet_columns(content)
    return data_columns(read_sheet(content, options), next(iter(options.named(*TIME_ROLES)), None))


def _from_table(source: Any, options: ReadingOptions) -> list[Reading]:
    if isinstance(source, Content) and is_record_sheet(source.raw):
        if not (record := read_filled_sheet(source, options.sheet).record()).units:
            raise InputError(f"{source.name}: this record sheet has not been filled in")
        return [Reading(without_use(record, options, options.besides_the_sheet))]
    idle, sha256 = ["sheet", "delimiter"], None
    if isinstance(source, Content):
        sha256 = hashlib.sha256(source.raw).hexdigest()
        if not source.raw.startswith(b"PAR1"):
            idle = ["delimiter" if is_workbook(source) else "sheet"]
    table = columns_of(source, options) if sha256 else frames.frame_columns(source)
    readings = readings_of(table, options)
    notes = notes_in(table, readings, options)
    return [
        replace(
            x, record=replace(without_use(x.record, options, idle), sha256=sha256, unit_notes=notes)
        )
        for x in readings
    ]


def _from_arrays(data: ArrayLike, failed: ArrayLike | None, censored: ArrayLike | None) -> Record:
    if np.ma.is_masked(data):
        raise InputError(
            "the times are masked in places; leave those units out, or give their times", "data"
        )
    if getattr(getattr(data, "dtype", None), "kind", "") in tuple("mMb"):
        raise InputError(
            "the times must be plain numbers; put dates or durations in a DataFrame", "data"
        )
    times = arguments.positive("each time", data, or_zero=True)
    if times.ndim > 1:
        raise InputError(
            f"the times must be one list, not an array of shape {times.shape}; give "
            f"{option('failed')} beside them, or a DataFrame",
            "data",
        )
    if failed is not None and censored is not None:
        raise InputError(f"give {option('failed')} or {option('censored')}, not both")
    times, keyword = np.ravel(times), "failed" if censored is None else "censored"
    marks = failed if censored is None else censored
    flags = np.atleast_1d(
        arguments.whole(option(keyword), np.ones(times.size) if marks is None else marks, 0, 1)
    )
    if flags.shape != times.shape:
        raise InputError(
            f"there are {times.size} times but {flags.size} values of {option(keyword)}"
        )
    upper = np.where(flags == (1 if censored is None else 0), times, np.inf)
    return Record("the data", times, upper, np.ones(times.size), np.arange(times.size) + 1)


def _from_censored_data(data: Any) -> Record:
    """SciPy gives no public way to these values."""
    exact, left, right, between = data._uncensored, data._left, data._right, data._interval
    lower = np.concatenate([exact, np.zeros(left.size), right, between[:, 0]])
    upper = np.concatenate([exact, left, np.full(right.size, np.inf), between[:, 1]])
    arguments.positive("each time", np.append(lower, left), or_zero=True)
    return Record("the data", lower, upper, np.ones(lower.size), np.arange(lower.size) + 1)
