"""One axis of a grid: numbers and decimal ranges, counted before they are ever expanded."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal, localcontext
from functools import cached_property
from typing import Any

import numpy as np

from lotlife.decimals import Floats, number_text, parse_number
from lotlife.errors import InputError, unknown

MAX_VALUES = 1_000_000


@dataclass(frozen=True)
class _Run:
    start: Decimal
    step: Decimal = Decimal(1)
    count: int = 1

    def at(self, index: int) -> float:
        return float(self.start + index * self.step if index else self.start)


@dataclass(frozen=True)
class Axis:
    runs: tuple[_Run, ...]

    @classmethod
    def parse(cls, given: Any, check: Callable[[Floats], object]) -> "Axis":
        """`check` raises for a value that the axis may not hold."""
        items = given if isinstance(given, list) else [given]
        if not items or given is None:
            raise InputError("is empty; give a number, a list, or {from, to, step}")
        runs = tuple(_range(x) if isinstance(x, dict) else _Run(_decimal(x)) for x in items)
        # A run's ends and one step show its range and whether it stays whole.
        check(np.array([r.at(i) for r in runs for i in (0, min(1, r.count - 1), r.count - 1)]))
        return cls(runs)

    @property
    def size(self) -> int:
        return sum(run.count for run in self.runs)

    @cached_property
    def values(self) -> Floats:
        if self.size > MAX_VALUES:
            raise InputError(f"has {self.size:,} values; the limit for an axis is {MAX_VALUES:,}")
        values = np.array([run.at(i) for run in self.runs for i in range(run.count)])
        distinct, counts = np.unique(values, return_counts=True)
        if distinct.size < values.size:
            raise InputError(f"holds {number_text(distinct[counts.argmax()])} more than once")
        return values


def _decimal(given: Any) -> Decimal:
    if not isinstance(given, str | int | float):
        raise InputError("expected a number, a list of numbers, or {from, to, step}")
    return Decimal(number_text(parse_number(str(given))))


def _range(given: dict[str, Any]) -> _Run:
    for key in given:
        if key not in ("from", "to", "step"):
            raise unknown("key", key, ["from", "to", "step"])
    if given.get("from") is None or given.get("to") is None:
        raise InputError("a range needs both from and to")
    start, end, step = (_decimal(given.get(key, 1)) for key in ("from", "to", "step"))
    if step <= 0:
        raise InputError(f"the range's step must be above 0, not {step}")
    if end < start:
        raise InputError(f"the range is reversed, so empty: from {start} is above to {end}")
    with localcontext(prec=700):  # exact for any two doubles
        count, rest = divmod(end - start, step)
    if rest and "step" not in given:
        raise InputError(f"the range from {start} to {end} needs a step")
    return _Run(start, step, int(count) + 1)
