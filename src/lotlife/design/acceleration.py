"""How much faster time runs in the chamber. It multiplies time, and leaves the shape."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lotlife import arguments
from lotlife.decimals import parse_number
from lotlife.errors import InputError, option, quoted
from lotlife.wording import figures, listed

BOLTZMANN = 8.617333262e-5  # eV/K
_LEAST, _MOST = 1e-12, 1e12

_TEMPERATURE = re.compile(r"([-+−]?[\d.]+)\s*(?:°|º|deg)?\s*([CFK])", re.IGNORECASE)
_STRESS_KEYS = ("use", "test", "exponent")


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


def arrhenius(energy: Any, use: Any, test: Any) -> Any:
    """The log of the factor, for numbers or arrays, in eV and kelvin."""
    return energy / BOLTZMANN * (1 / use - 1 / test)


class Heat(NamedTuple):
    """Arrhenius's law."""

    activation_energy: float  # eV
    use: float  # kelvin
    test: float

    @property
    def log_factor(self) -> float:
        return arrhenius(*self)


class Stress(NamedTuple):
    """An inverse power law, as for voltage, humidity or the range of a thermal cycle."""

    use: float
    test: float
    exponent: float

    @classmethod
    def of(cls, given: str | Mapping[str, float]) -> "Stress":
        pairs = (
            given.items()
            if isinstance(given, Mapping)
            else (x.partition("=")[::2] for x in str(given).split(","))
        )
        items = [(str(key).strip(), value) for key, value in pairs]
        if sorted(key for key, _ in items) != sorted(_STRESS_KEYS):
            raise InputError(
                f"{option('stress')} takes use=76,test=205,exponent=4; not {quoted(given)}"
            )
        try:
            use, test, exponent = (parse_number(str(dict(items)[key])) for key in _STRESS_KEYS)
        except InputError as error:
            raise InputError(f"{option('stress')}: {error}") from None
        arguments.positive(f"{option('stress')}: each level", [use, test])
        return cls(use, test, exponent)

    @property
    def log_factor(self) -> float:
        return self.exponent * (math.log(self.test) - math.log(self.use))


class Variant(NamedTuple):
    parameter: str
    value: float
    acceleration: "Acceleration"


@dataclass(frozen=True)
class Acceleration:
    typed: float | None = None
    heat: Heat | None = None
    stresses: tuple[Stress, ...] = ()

    @property
    def _log_factor(self) -> float:
        return sum(each.log_factor for each in (self.heat, *self.stresses) if each)

    def checked(self) -> "Acceleration":
        if not math.log(_LEAST) <= math.log(self.typed or 1) + self._log_factor <= math.log(_MOST):
            raise InputError(
                f"the acceleration factor must be from {_LEAST:g} to {_MOST:g}; check the levels "
                "and their units",
                "acceleration",
            )
        return self

    @property
    def factor(self) -> float:
        # To 15 figures, so that a factor such as 2³ is just 8, and keeps ties.
        return self.typed or float(f"{math.exp(self._log_factor):.14e}")

    def variants(self) -> Iterator[Variant]:
        """Each constant a little lower and a little higher, since none is known exactly."""
        for side in (-1, 1):
            if self.typed:
                value = float(f"{self.typed * (1 + side / 5):.12g}")
                yield Variant("acceleration factor", value, Acceleration(value))
        for side in (-1, 1):
            if self.heat:
                energy = self.heat.activation_energy
                value = float(f"{energy + side * min(0.1, energy / 2):.12g}")
                yield Variant(
                    "activation energy",
                    value,
                    replace(self, heat=self.heat._replace(activation_energy=value)),
                )
        for index, stress in enumerate(self.stresses):
            for side in (-1, 1):
                value = float(f"{stress.exponent * (1 + side / 10):.12g}")
                others = (
                    *self.stresses[:index],
                    stress._replace(exponent=value),
                    *self.stresses[index + 1 :],
                )
                name = f"exponent of stress {index + 1}" if len(others) > 1 else "exponent"
                yield Variant(name, value, replace(self, stresses=others))

    @property
    def assumption(self) -> str:
        laws = [
            f"({figures(x.test)} / {figures(x.use)})^{figures(x.exponent)}" for x in self.stresses
        ]
        if heat := self.heat:
            celsius = [figures(round(x - 273.15, 8)) for x in (heat.use, heat.test)]
            laws.insert(
                0,
                f"Arrhenius's law with {figures(heat.activation_energy)} eV, from {celsius[0]} °C "
                f"to {celsius[1]} °C",
            )
        source = f", by {listed(laws)}" if laws else ""
        return (
            f"The test ages units {figures(self.factor)} times as fast as use does{source}, and "
            "they fail in the same way."
        )
