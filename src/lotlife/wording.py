"""Numbers and counts in sentences. Rounding never makes a plan look better than it is."""

import math
from collections.abc import Iterable
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal

UP, DOWN, NEAREST = ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN


def figures(value: float | None, rounding: str = NEAREST, digits: int = 5) -> str:
    if value is None or not math.isfinite(value):
        return "-"
    short = Context(digits, rounding).create_decimal(Decimal(f"{value:.14g}"))
    return f"{float(short):.{max(digits, 9)}g}"


def typed(value: float | None) -> str:
    """A number that the user gave, as they gave it."""
    return figures(value, digits=12)


def separated(amount: str) -> str:
    """With commas between the thousands of a number as it is printed. A unit may follow it."""
    number, space, unit = amount.partition(" ")
    whole, point, rest = number.partition(".")
    if not whole.isdecimal() or "e" in rest:
        return amount
    return f"{int(whole):,}{point}{rest}{space}{unit}"


def _nines(share: float) -> int:
    return -math.floor(math.log10(1 - share)) - 1 if 0.99 < share < 1 else 0


def share(value: float, rounding: str = NEAREST) -> str:
    """A reliability, with enough figures to tell 0.9999978 from 1."""
    return figures(value, rounding, min(max(5, 4 + _nines(value)), 14))


def percent(value: float, rounding: str = NEAREST) -> str:
    """With enough figures to tell 99.97 % from 100 %."""
    return f"{figures(100 * value, rounding, min(3 + _nines(value), 12))} %"


def short_of_certain(confidence: float) -> str:
    """A confidence that was reached. Doubles may round it to 1, but no test gives that."""
    return percent(min(confidence, 1 - 1e-11), DOWN)


def counted(number: int | str, noun: str) -> str:
    """`1 unit`, `1,200 units`; or, for a symbol, `n units`."""
    count = number if isinstance(number, str) else f"{number:,}"
    return f"{count} {noun}" if number == 1 else f"{count} {noun}s"


def at_most_fail(number: int | str) -> str:
    if number == 0:
        return "none fails"
    return "at most 1 fails" if number == 1 else f"at most {number} fail"


def do(number: int | str) -> str:
    return "1 does" if number == 1 else f"{number} do"


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def listed(items: Iterable[str], joint: str = "and") -> str:
    *first, last = items
    return f"{', '.join(first)} {joint} {last}" if first else last
