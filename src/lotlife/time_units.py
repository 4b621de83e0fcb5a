"""Units of time, and of use: cycles and distance."""

import math
import re
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError


class TimeUnit(NamedTuple):
    name: str
    symbol: str
    measures: str
    size: int  # in seconds, cycles or millimetres

    def per(self, other: "TimeUnit") -> float:
        """How many of the other unit make one of this."""
        self._require_like(other)
        return self.size / other.size

    def converted(self, value: float, to: "TimeUnit") -> float:
        """In decimal, so that 0.1 days are just 2.4 hours."""
        self._require_like(to)
        return float(Decimal(number_text(value)) * self.size / to.size)

    def _require_like(self, other: "TimeUnit") -> None:
        if self.measures != other.measures:
            raise InputError(f"{self.name} cannot be converted to {other.name}")


_SPELLINGS = {
    TimeUnit("seconds", "s", "time", 1): "second sec secs sek sekunden secondes segundos secondi",
    TimeUnit("minutes", "min", "time", 60): "minute mins mn minuten minutos minuti",
    TimeUnit("hours", "h", "time", 3600): "hour hr hrs std stunden heures horas ore",
    TimeUnit("days", "d", "time", 86_400): "day tage jours días dias giorni",
    TimeUnit("weeks", "weeks", "time", 604_800): "week wk wks wochen semaines semanas",
    TimeUnit("months", "months", "time", 730 * 3600): "month mo monate mois meses",
    TimeUnit("kilohours", "kh", "time", 3_600_000): "khr khrs khours",
    TimeUnit("years", "y", "time", 8760 * 3600): "year yr yrs jahre ans años",
    TimeUnit("cycles", "cycles", "cycles", 1): "cycle rev revs revolutions zyklen ciclos",
    TimeUnit("kilocycles", "kilocycles", "cycles", 1000): "kcycles",
    TimeUnit("km", "km", "distance", 1_000_000): "kilometres kilometers",
    TimeUnit("miles", "miles", "distance", 1_609_344): "mile mi",
}
UNITS = {unit.name: unit for unit in _SPELLINGS}
HOURS, DAYS = UNITS["hours"], UNITS["days"]
BY_SPELLING = {
    word: unit for unit, more in _SPELLINGS.items() for word in (*unit[:2], *more.split())
}

_TYPED = re.compile(r"(.*[\d.])\s*([^\W\d_]+)")


def unit_named(word: object) -> TimeUnit | None:
    return BY_SPELLING.get(str(word).strip("()[]. ").casefold())


def split_unit(text: str) -> tuple[str, TimeUnit | None]:
    """`500h` is 500, in hours."""
    found = _TYPED.fullmatch(text.strip()[:400])
    unit = unit_named(found[2]) if found else None
    return (found[1], unit) if found and unit else (text, None)


def scaled(times: Floats, factor: Floats | float) -> Floats:
    """To 13 figures, so that rounding leaves no unit a hair short of the test time."""
    found = times * factor
    plain = (found > 1e-200) & (found < math.inf)
    power = 10.0 ** (12 - np.floor(np.log10(found[plain])))
    found[plain] = np.rint(found[plain] * power) / power
    return found


def timed(number: str, unit: TimeUnit | None) -> str:
    return f"{number} {unit.symbol}" if unit and number != "-" else number


def per(number: str, unit: TimeUnit | None) -> str:
    return f"{number} per {unit.name.removesuffix('s')}" if unit and number != "-" else number


def headed(heading: str, unit: TimeUnit | None) -> str:
    return f"{heading} ({unit.name})" if unit else heading
