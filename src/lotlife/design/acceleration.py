"""How much faster time runs in the chamber. It multiplies time, and leaves the shape."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from lotlife import arguments
from lotlife.decimals import parse_number
from lotlife.design.temperatures import Profile, in_celsius
from lotlife.errors import InputError, option, quoted
from lotlife.wording import figures, listed

BOLTZMANN = 8.617333262e-5  # eV/K
_LEAST, _MOST = 1e-12, 1e12

_LAWS = {"exponent": "exponent", "rate": "rate", "doubles_every": "doubling step"}
_LEVEL = re.compile(r"(.*?)\s*(?:[°º]?(C)|(V))?")


def arrhenius(energy: Any, use: Any, test: Any) -> Any:
    """The log of the factor, for numbers or arrays, in eV and kelvin."""
    return energy / BOLTZMANN * (1 / use - 1 / test)


def over_profile(energy: Any, use: Profile, test: Any) -> Any:
    """The same for a mission profile, whose factor is 1 / Σ (share / factor)."""
    whole = sum(use.shares)
    ageing = [
        math.log(share / whole) - arrhenius(energy, kelvins, test)
        for kelvins, share in zip(*use, strict=True)
        if share
    ]
    return -np.logaddexp.reduce(ageing)


class Heat(NamedTuple):
    """Arrhenius's law."""

    activation_energy: float  # eV
    use: Profile
    test: float  # kelvin

    @property
    def log_factor(self) -> float:
        return float(over_profile(*self))

    @property
    def words(self) -> str:
        return (
            f"Arrhenius's law with {figures(self.activation_energy)} eV, from {self.use.words} to "
            f"{in_celsius(self.test)}"
        )


class Stress(NamedTuple):
    """An inverse power law (`exponent`), or an exponential one (`rate` or `doubles_every`)."""

    use: float
    test: float
    law: str
    constant: float

    @classmethod
    def of(cls, given: str | Mapping[str, float]) -> "Stress":
        pairs = (
            given.items()
            if isinstance(given, Mapping)
            else (x.partition("=")[::2] for x in str(given).split(","))
        )
        items = [(str(key).strip().replace("-", "_"), str(value).strip()) for key, value in pairs]
        keys = sorted(key for key, _ in items)
        if not (law := next((x for x in _LAWS if keys == sorted(("use", "test", x))), None)):
            raise InputError(
                f"{option('stress')} takes use=76,test=205,exponent=4, or the same with rate or "
                f"doubles_every in place of exponent; not {quoted(given)}"
            )
        try:
            use, test, constant = _numbers([dict(items)[key] for key in ("use", "test", law)], law)
        except InputError as error:
            raise InputError(f"{option('stress')}: {error}") from None
        if law == "exponent":
            arguments.positive(f"{option('stress')}: each level", [use, test])
        elif law == "doubles_every":
            arguments.positive(f"{option('stress')}: doubles_every", constant)
        return cls(use, test, law, constant)

    def keywords(self) -> dict[str, float]:
        return {"use": self.use, "test": self.test, self.law: self.constant}

    def log_factor_between(self, mild: Any, harsh: Any) -> Any:
        """For levels that are numbers or arrays."""
        if self.law == "exponent":
            return self.constant * (np.log(harsh) - np.log(mild))
        rate = self.constant if self.law == "rate" else math.log(2) / self.constant
        return rate * (harsh - mild)

    @property
    def log_factor(self) -> float:
        return float(self.log_factor_between(self.use, self.test))

    @property
    def words(self) -> str:
        use, test, constant = map(figures, (self.use, self.test, self.constant))
        if self.law == "exponent":
            return f"({test} / {use})^{constant}"
        if self.law == "rate":
            return f"exp({constant} × ({test} − {use}))"
        return f"a doubling for every {constant} from {use} to {test}"


def _numbers(texts: list[str], law: str) -> list[float]:
    """Levels may carry C or V. A percentage is a ratio, which only a power law is blind to."""
    percentages = [text.endswith("%") for text in texts[:2]]
    if any(percentages) and not (all(percentages) and law == "exponent"):
        raise InputError("write the levels without %, in the unit that the law's constant is for")
    levels = [_LEVEL.fullmatch(text[:400]) for text in texts]
    if law == "exponent" and any(each and each[2] for each in levels):
        raise InputError("a power law takes plain numbers; for Arrhenius's law give the energy")
    return [parse_number(each[1] if each else "") for each in levels]


class Variant(NamedTuple):
    parameter: str
    value: float
    acceleration: "Acceleration"


@dataclass(frozen=True)
class Acceleration:
    """The product of its parts."""

    typed: float | None = None
    heat: Heat | None = None
    stresses: tuple[Stress, ...] = ()

    @property
    def laws(self) -> list[Heat | Stress]:
        return [each for each in (self.heat, *self.stresses) if each]

    @property
    def _log_factor(self) -> float:
        return math.log(self.typed or 1) + sum(each.log_factor for each in self.laws)

    def checked(self) -> "Acceleration":
        if not math.log(_LEAST) <= self._log_factor <= math.log(_MOST):
            raise InputError(
                f"the acceleration factor must be from {_LEAST:g} to {_MOST:g}; check the levels "
                "and their units",
                "acceleration",
            )
        return self

    @property
    def factor(self) -> float:
        if self.typed and not self.laws:
            return self.typed
        # To 15 figures, so that a factor such as 2³ is just 8, and keeps ties.
        return float(f"{math.exp(self._log_factor):.14e}")

    @property
    def may_count_twice(self) -> bool:
        """Whether the typed factor looks like that of one of the laws, or of them all."""
        logs = [each.log_factor for each in self.laws]
        typed = math.log(self.typed or 1)
        return bool(logs and typed) and any(abs(x - typed) < 0.05 for x in (*logs, sum(logs)))

    @property
    def repeats_the_heat(self) -> bool:
        """Whether a stress has just the temperatures of Arrhenius's law."""
        if not self.heat:
            return False
        celsius = np.array([self.heat.use.kelvins[0], self.heat.test]) - 273.15
        return any(np.allclose((each.use, each.test), celsius) for each in self.stresses)

    def variants(self) -> Iterator[Variant]:
        """Each constant a little lower and a little higher, since none is known exactly."""
        for side in (-1, 1):
            if self.typed:
                value = float(f"{self.typed * (1 + side / 5):.12g}")
                yield Variant("acceleration factor", value, replace(self, typed=value))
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
                value = float(f"{stress.constant * (1 + side / 10):.12g}")
                others = (
                    *self.stresses[:index],
                    stress._replace(constant=value),
                    *self.stresses[index + 1 :],
                )
                name = _LAWS[stress.law] + (f" of stress {index + 1}" if len(others) > 1 else "")
                yield Variant(name, value, replace(self, stresses=others))

    @property
    def assumption(self) -> str:
        parts = [each.words for each in self.laws]
        if parts and self.typed:
            parts.append(f"a further factor of {figures(self.typed)}")
        source = f", by {listed(parts)}" if parts else ""
        return (
            f"The test ages units {figures(self.factor)} times as fast as use does{source}, and "
            "they fail in the same way."
        )
