"""Plain text for the terminal. Rounding never makes a plan look better than it is."""

import json
import math
import textwrap
from collections.abc import Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

_WIDTH = 88


def say(*sentences: str, indent: str = "") -> None:
    text = " ".join(filter(None, sentences)).replace(" %", "\0%")
    lines = textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=" " * len(indent),
        break_on_hyphens=False,
        break_long_words=False,
    )
    print("\n".join(lines).replace("\0", " "))


def as_json(answer: Any) -> str:
    def finite(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: finite(each) for key, each in value.items()}
        if isinstance(value, list):
            return [*map(finite, value)]
        return None if isinstance(value, float) and not math.isfinite(value) else value

    return json.dumps(finite(answer), indent=2)


def figures(value: float | None, direction: int = 0, digits: int = 5) -> str:
    """To a few significant figures: up, down or (direction 0) to nearest."""
    if value is None or not math.isfinite(value):
        return "-"
    mode = (ROUND_HALF_EVEN, ROUND_CEILING, ROUND_FLOOR)[direction]
    short = Context(digits, mode).create_decimal(Decimal(f"{value:.14g}"))
    return f"{float(short):.{max(digits, 9)}g}"


def percent(share: float, direction: int = 0) -> str:
    """With enough figures to tell 99.97 % from 100 %."""
    nines = -math.floor(math.log10(1 - share)) - 1 if 0.99 < share < 1 else 0
    return f"{figures(100 * share, direction, min(3 + nines, 12))} %"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def table(
    headings: Sequence[str], rows: Iterable[Sequence[object]], left: Sequence[int] = ()
) -> None:
    """Columns aligned right, but for those in `left`."""
    lines = [list(headings), *([*map(str, row)] for row in rows)]
    widths = [max(len(line[k]) for line in lines) for k in range(len(headings))]
    print()
    for line in lines:
        cells = (
            text.ljust(widths[k]) if k in left else text.rjust(widths[k])
            for k, text in enumerate(line)
        )
        print(("  " + "  ".join(cells)).rstrip())
    print()
