"""Dates as people write them. Where the day and the month could be swapped, the user is asked."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta

from lotlife.errors import InputError, option, quoted, unknown
from lotlife.records.numerals import Cell, NumeralError

ORDERS = ("dmy", "mdy", "ymd")

_MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "jan",
            "feb",
            "mar mär mrz",
            "apr",
            "may mai",
            "jun",
            "jul",
            "aug",
            "sep",
            "oct okt",
            "nov",
            "dec dez",
        ],
        1,
    )
    for name in names.split()
}
_PART = r"(\d{1,4})(?:st|nd|rd|th)?|([^\W\d_]{3,9})"
_DATE = re.compile(
    rf"(?:{_PART})(?:[-/.]|\.? )(?:{_PART})(?:[-/.]|[.,]? )(\d{{1,4}})"
    r"(?:(?:T|,? +)(\d{1,2}):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?([ap]m)?(?: ?(Z|[+-]\d\d:?\d\d))?)?",
    re.IGNORECASE,
)
_GROUPED_NUMBER = re.compile(r"\d{1,3}([. ]\d{3}){2}")


def _matched(cell: Cell) -> re.Match[str] | None:
    if not isinstance(cell, str) or not 5 < len(cell) < 45 or _GROUPED_NUMBER.fullmatch(cell):
        return None
    found = _DATE.fullmatch(cell)
    if not found:
        return None
    names = [name for name in (found[2], found[4]) if name]
    if names:
        return found if len(names) == 1 and names[0][:3].lower() in _MONTHS else None
    return None if " " in cell[: found.end(5)] or len(found[3]) > 2 else found


def is_date(cell: Cell) -> bool:
    return _matched(cell) is not None


def _moment(found: re.Match[str], order: str) -> datetime | None:
    """None if there is no such date in that order. A month's name or a full year overrules it."""
    parts = [found[1] or found[2], found[3] or found[4], found[5]]
    if found[2]:
        order = "mdy"
    elif len(parts[0]) == 4:
        order = "ymd"
    elif found[4]:
        order = "dmy"
    day, month, year = (parts[order.index(letter)] for letter in "dmy")
    if len(year) not in (2, 4):
        return None
    full_year = int(year) if len(year) == 4 else datetime.strptime(year, "%y").year
    hour = int(found[6] or 0)
    if found[9]:
        hour = hour % 12 + (12 if found[9].lower() == "pm" else 0)
    try:
        number = int(month) if month.isdecimal() else _MONTHS[month[:3].lower()]
        moment = datetime(full_year, number, int(day), hour, int(found[7] or 0), int(found[8] or 0))
        offset = datetime.strptime(found[10].upper(), "%z").utcoffset() if found[10] else None
        return moment - (offset or timedelta())
    except (ValueError, OverflowError):
        return None


def read_dates(cells: Iterable[Cell], order: str | None) -> dict[Cell, float]:
    """Each distinct cell, in days. One order of day, month and year must fit them all."""
    if order is not None and order.lower() not in ORDERS:
        raise unknown("date order", order, ORDERS, "date_order")
    matches = {}
    for cell in dict.fromkeys(cells):
        if not (found := _matched(cell)):
            raise NumeralError(str(cell), "is not a date")
        matches[cell] = found
    orders = [order.lower()] if order else ORDERS
    readings = [{cell: _moment(found, each) for cell, found in matches.items()} for each in orders]
    whole = [reading for reading in readings if all(reading.values())]
    if not whole:
        nearest = min(readings, key=lambda reading: [*reading.values()].count(None))
        wrong = next(cell for cell, moment in nearest.items() if not moment)
        raise NumeralError(str(wrong), "is not a date, in the order of the others")
    for cell in matches:
        if len(meanings := sorted({f"{reading[cell]:%Y-%m-%d}" for reading in whole})) > 1:
            choices = " or ".join(option("date_order", each) for each in ORDERS[: len(meanings)])
            raise NumeralError(str(cell), f"may be {' or '.join(meanings)}; say {choices}")
    return {cell: _days(moment) for cell, moment in whole[0].items() if moment}


def _days(moment: datetime) -> float:
    return (moment - datetime(1970, 1, 1)).total_seconds() / 86400


def day_given(given: str | date, order: str | None, like: Cell) -> float:
    """Without a time zone of its own, it is in that of the date that it is `like`."""
    text = given.isoformat() if isinstance(given, date) else str(given).strip()
    if (own := _matched(text)) and (other := _matched(like)) and other[10] and not own[10]:
        text += other[10] if own[6] else f" 00:00{other[10]}"
    try:
        return read_dates([text], order)[text]
    except NumeralError:
        raise InputError(
            f"{option('until')} must be a date such as 2024-06-30, not {quoted(given)}"
        ) from None
