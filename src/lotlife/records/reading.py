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
from lotlife.records.assembly import record_of, without_use
from lotlife.records.columns import Columns
from lotlife.records.headings import data_columns
from lotlife.records.options import ReadingOptions
from lotlife.records.record import Record
from lotlife.records.sheet import Content, content_of, is_workbook, read_sheet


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


def read_record(data: Data, options: ReadingOptions) -> Record:
    source: Any = data
    failed, censored = options.failed, options.censored
    is_file = isinstance(source, str | PathLike) or hasattr(source, "read")
    if not (is_file or frames.is_frame(source) or hasattr(source, "num_censored")):
        return without_use(_from_arrays(source, failed, censored), options, options.for_tables)
    if failed is not None or censored is not None:
        keyword = "censored" if failed is None else "failed"
        raise InputError(
            f"{option(keyword)} goes with a list of times. A table holds its own status: see "
            f"{option('status_column')} and {option('failed_value')}"
        )
    if hasattr(source, "num_censored"):
        return without_use(_from_censored_data(source), options, options.for_tables)
    if not is_file:
        return without_use(
            record_of(frames.frame_columns(source), options), options, ("sheet", "delimiter")
        )
    return _from_file(content_of(source), options)


def columns_of(content: Content, options: ReadingOptions) -> Columns:
    if content.raw.startswith(b"PAR1"):
        return frames.parquet_columns(content)
    return data_columns(read_sheet(content, options), options.columns.get("time"))


def _from_file(content: Content, options: ReadingOptions) -> Record:
    if content.raw.startswith(b"PAR1"):
        idle = ["sheet", "delimiter"]
    else:
        idle = ["delimiter" if is_workbook(content) else "sheet"]
    record = without_use(record_of(columns_of(content, options), options), options, idle)
    return replace(record, sha256=hashlib.sha256(content.raw).hexdigest())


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
