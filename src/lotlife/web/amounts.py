"""Numbers as people type them into a form: 10,000, or 95 for 95 %, with a unit from a list."""

import re
from collections.abc import Mapping

from lotlife.decimals import number_text, parse_number, shifted
from lotlife.errors import InputError
from lotlife.options.option import Value
from lotlife.time_units import UNITS, split_unit

_TIMES = {unit.symbol: unit.name for unit in (UNITS["hours"], *UNITS.values())}
_DEGREES = {"C": "°C", "F": "°F", "K": "K"}
_RATES = {"FIT": "FIT", "/h": "per hour", "%/kh": "% per 1,000 h"}
_PLACES_TO_FIT = {"/h": 9, "%/kh": 4}

# What follows the number, and its words. The first is the usual one.
UNITS_OF: Mapping[Value, Mapping[str, str]] = {
    Value.TIME: _TIMES,
    Value.RATE: _RATES,
    Value.TEMPERATURE: _DEGREES,
    Value.PROFILE: _DEGREES,
}

_PLAIN = re.compile(r"[-+]?[\d.,]+(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[, \u00a0\u202f]\d{3})+(?:\.\d+)?")
_IN_DOUBT = re.compile(r"[1-9]\d{0,2}\.\d\d0")


def parted(text: str, kind: Value) -> tuple[str, str | None]:
    """The number, and the unit from the list if one was typed after it."""
    if kind is Value.TIME:
        number, unit = split_unit(text)
        return number.strip(), unit and unit.symbol
    for suffix in UNITS_OF.get(kind, ()):
        number = text[: -len(suffix)].removesuffix("°").strip()
        if text.casefold().endswith(suffix.casefold()) and _PLAIN.fullmatch(number):
            return number, suffix
    return text, None


def as_share(text: str, is_small: bool) -> str:
    """95 is 95 %, and so is 0.95. For a risk, which is small, 1 is 1 % and 0.5 is in doubt."""
    if not re.fullmatch(r"\d*\.?\d+", text):
        return text
    if is_small and 0.5 <= float(text) < 1:
        raise InputError(f"{text} could mean {text}% or {float(text):.0%}; type it with its % sign")
    return f"{text}%" if 1 < float(text) < 100 or (is_small and float(text) == 1) else text


def _times(text: str) -> str:
    """A comma may part two times, or the thousands of one."""
    words = [word.strip(",") for word in re.split(r"[\s;]+", text)]
    if len(words) == 1 and _GROUPED.fullmatch(text):
        raise InputError(
            f"{text} could be one time or several; use spaces between times, and no comma"
        )
    return " ".join(as_option(word, "", Value.TIME) for word in words)


def as_option(number: str, unit: str, kind: Value) -> str:
    """What the option of this kind takes."""
    if kind is Value.TIMES:
        return _times(number)
    if kind in (Value.TIME, Value.RATE, Value.PLAN_NUMBER):
        if _IN_DOUBT.fullmatch(number):
            small, large = number_text(float(number)), f"{int(number.replace('.', '')):,}"
            raise InputError(f"{number} could mean {small} or {large}; type the one that you mean")
        if _GROUPED.fullmatch(number):
            number = re.sub(r"[^\d.]", "", number)
    if not _PLAIN.fullmatch(number) or "," in number:
        return number
    if kind is Value.RATE and not unit and parse_number(number) >= 1:
        raise InputError("choose the unit of this failure rate")
    if unit in _PLACES_TO_FIT:
        return f"{number_text(shifted(parse_number(number), _PLACES_TO_FIT[unit]))}FIT"
    return number + unit
