"""Temperatures as people type them: one, or a mission profile of several."""

import re
from typing import NamedTuple

from lotlife.decimals import number_text, parse_number
from lotlife.errors import InputError, quoted
from lotlife.time_units import HOURS, split_unit
from lotlife.wording import figures, listed, percent

_TEMPERATURE = re.compile(r"([-+−]?[\d.]+)\s*(?:°|º|deg)?\s*([CFK])", re.IGNORECASE)
_MOST_PHASES = 100
_ROUNDED_SHARES = 0.005


def kelvin(text: object, name: str) -> float:
    found = _TEMPERATURE.fullmatch(str(text).strip())
    if not found or not re.fullmatch(r"\D?(\d+\.?\d*|\.\d+)", found[1]):
        raise InputError(
            f"{name} must carry its unit, as in 55C, 131F or 328.15K; not {quoted(text)}"
        )
    degrees = float(found[1].replace("−", "-"))
    value = {"K": degrees, "C": degrees + 273.15, "F": (degrees + 459.67) / 1.8}[found[2].upper()]
    if not 1 <= value <= 1e4:
        raise InputError(f"{name} must be from 1 K to 10,000 K, not {quoted(text)}")
    return round(value, 10)


def in_celsius(kelvins: float) -> str:
    return f"{figures(round(kelvins - 273.15, 8))} °C"


class Profile(NamedTuple):
    """The temperatures of use, and the share of the time that is spent at each."""

    kelvins: tuple[float, ...]
    shares: tuple[float, ...]

    @classmethod
    def of(cls, text: object, name: str) -> "Profile":
        """`55C`, `110C:20%,90C:80%` or `110C:2000h,90C:8000h`."""
        if ":" not in str(text):
            return cls((kelvin(text, name),), (1.0,))
        phases = [each.partition(":") for each in str(text).split(",")]
        if len(phases) > _MOST_PHASES or not all(share.strip() for _, _, share in phases):
            raise InputError(
                f"{name} takes up to {_MOST_PHASES} temperatures, each with its share of the time, "
                f"as in 110C:20%,90C:80%; not {quoted(text)}"
            )
        kelvins = tuple(kelvin(degrees, name) for degrees, _, _ in phases)
        try:
            return cls(kelvins, _shares([share for _, _, share in phases]))
        except InputError as error:
            raise InputError(f"{name}: {error.marked}") from None

    @property
    def text(self) -> str:
        if len(self.kelvins) == 1:
            return f"{number_text(self.kelvins[0])}K"
        return ",".join(f"{number_text(k)}K:{number_text(x)}" for k, x in zip(*self, strict=True))

    @property
    def words(self) -> str:
        if len(self.kelvins) == 1:
            return in_celsius(self.kelvins[0])
        phases = (f"{in_celsius(k)} for {percent(x)}" for k, x in zip(*self, strict=True))
        return f"use at {listed(phases)} of the time"


def _shares(texts: list[str]) -> tuple[float, ...]:
    numbers, units = zip(*map(split_unit, texts), strict=True)
    values = [*map(parse_number, numbers)]
    if min(values) < 0 or not 0 < sum(values) < 1e300 or any(units) != all(units):
        raise InputError("give every temperature a share of the time, or else every one a time")
    if all(units):
        hours = [x * unit.per(HOURS) for x, unit in zip(values, units, strict=True)]
        return tuple(float(f"{x / sum(hours):.15g}") for x in hours)
    if abs(sum(values) - 1) > _ROUNDED_SHARES:
        raise InputError(
            f"the shares add up to {percent(sum(values))}, not 100 %; write each as in 90C:80%, "
            "and give any idle time its own temperature"
        )
    return tuple(values)
