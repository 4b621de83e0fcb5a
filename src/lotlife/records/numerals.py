"""Numbers as people write them: either decimal mark, and any usual thousands separator."""

import re
from collections.abc import Iterable
from functools import lru_cache

from lotlife.errors import InputError, option, quoted
from lotlife.time_units import BY_SPELLING, TimeUnit, unit_named

Cell = str | float

LONGEST_NUMBER = 10**15  # a longer whole number is a label, which a double would round

FRACTION = re.compile(r"(\d{1,9}) ?(?:/|of) ?(\d{1,9})")  # failures and units, as in 1/77

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(mark: str, group: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{group}{_SPACES}])\d{{3}}(?:\1\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    number = rf"(?:{thousands}|{lakhs}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+"
    return re.compile(rf"[+-]?(?:{number})(?:[eE][+-]?\d{{1,3}})?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}
# A spreadsheet's ways to keep a number as text, and what people add after a time.
_UNITS = "|".join(word for word in BY_SPELLING if word != "s")  # 450 S is a suspension
_WRAPPED = re.compile(rf"""(?:'|=")?\s*(.*?)\s*({_UNITS})?\s*\+?"?""", re.IGNORECASE | re.DOTALL)


class NumeralError(InputError):
    def __init__(self, cell: str, cause: str) -> None:
        super().__init__(f"{quoted(cell)} {cause}")
        self.cell = cell


def _bare(text: str) -> str:
    if text[-1:].isdigit() and text[0].isdigit():
        return text
    found = _WRAPPED.fullmatch(text.strip()) if len(text) < 100 else None
    return found[1].replace("−", "-") if found else text


def unit_after(cell: Cell) -> TimeUnit | None:
    is_plain = isinstance(cell, float) or cell[-1:].isdigit() or len(cell) >= 100
    return None if is_plain else unit_named((_WRAPPED.fullmatch(str(cell)) or [""] * 3)[2])


def _value(text: str, mark: str) -> float | None:
    bare = _bare(text)
    return float(bare.translate(_PLAIN[mark])) if _PATTERNS[mark].fullmatch(bare) else None


@lru_cache(maxsize=4096)
def is_numeral(cell: Cell) -> bool:
    return isinstance(cell, float) or any(_value(cell, mark) is not None for mark in ".,")


def decimal_places(cell: Cell, value: float) -> int:
    """How many places the cell shows."""
    mantissa, _, exponent = (
        (f"{cell:.12g}" if isinstance(cell, float) else _bare(cell)).lower().partition("e")
    )
    digits = re.search(r"[.,](\d*)$", mantissa)
    grouped = (
        digits and not exponent and abs(value) >= 1000 and len(digits[1]) == 3 and value % 1 == 0
    )
    return max(0, (len(digits[1]) if digits and not grouped else 0) - int(exponent or 0))


def read_numerals(
    cells: Iterable[Cell], decimal: str | None, delimiter: str | None
) -> dict[Cell, float]:
    """The value of each distinct cell. One decimal mark must fit them all."""
    distinct = dict.fromkeys(cells)
    found: dict[Cell, float] = {cell: cell for cell in distinct if isinstance(cell, float)}
    texts = [cell for cell in distinct if isinstance(cell, str)]
    if decimal is not None and decimal.lower() not in _MARKS:
        raise InputError(f"{option('decimal')} must be point or comma, not {quoted(decimal)}")
    readings, failures = {}, []
    for mark in _MARKS[decimal.lower()] if decimal else ".,":
        reading: dict[Cell, float] = {}
        for text in texts:
            if (value := _value(text, mark)) is None:
                failures.append((len(reading), text))
                break
            reading[text] = value
        else:
            readings[mark] = reading
    if not readings:
        if wrong := [text for text in texts if not is_numeral(text)][:1]:
            raise NumeralError(wrong[0], "is not a number")
        raise NumeralError(max(failures)[1], "does not use the same decimal mark as the rest")
    if len(readings) == 1 or readings["."] == readings[","]:
        return found | next(iter(readings.values()))
    return found | readings[_likely_mark(readings["."], readings[","], delimiter)]


def _likely_mark(point: dict[Cell, float], comma: dict[Cell, float], delimiter: str | None) -> str:
    """For cells such as 1,234 or 1.234, when no other cell shows which mark is the decimal one."""
    doubtful = [str(cell) for cell in point if point[cell] != comma[cell]]
    plain = [point[cell] for cell in point if point[cell] == comma[cell]]
    separator = "," if "," in doubtful[0] else "."
    # Beside 450, the cell 1,150 looks like thousands; and with its needless zero it can be no less.
    in_hundreds = bool(plain) and 100 <= max(plain) < 1000
    padded = any(_bare(cell).endswith("0") for cell in doubtful)
    usual_mark = "," if delimiter == ";" else "."
    if all(separator in cell for cell in doubtful):
        if separator != usual_mark and in_hundreds and padded:
            return usual_mark
        if separator == usual_mark == "." and not in_hundreds:
            return "."
    cell = doubtful[0]
    raise NumeralError(
        cell,
        f"may be {point[cell]:g} or {comma[cell]:g}; say {option('decimal', 'point')} or "
        f"{option('decimal', 'comma')}",
    )
