"""The options for reading a record."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypedDict

Column = str | int  # by heading, or by number from 1
Value = str | float


class FileOptions(TypedDict, total=False):
    sheet: str | None
    delimiter: str | None
    decimal: str | None


class DataOptions(FileOptions, total=False):
    time_column: Column | None
    status_column: Column | None
    count_column: Column | None
    failed_value: Value | Sequence[Value] | None
    lower_column: Column | None
    upper_column: Column | None
    start_column: Column | None
    entry_column: Column | None
    stage_column: Column | None
    tester_column: Column | None
    ignore_column: Column | Sequence[Column] | None
    by: Column | Sequence[Column] | None
    where: str | Sequence[str] | Mapping[str, Value | Sequence[Value]] | None
    until: str | date | None
    date_order: str | None


def several(value: object) -> list[str]:
    """An option that may be repeated, as text."""
    if value is None:
        return []
    return [*map(str, value)] if isinstance(value, list | tuple | set) else [str(value)]
