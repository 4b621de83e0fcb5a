"""What is required of a lot: a life, a reliability, a hazard rate, an MTBF or a failure rate.

The first three come down to a `life` that must reach an `age`. A reliability R at an age is the
B(100 (1 − R)) life; a hazard rate h is the age x at which x times the hazard reaches h × age.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from decimal import Decimal
from typing import ClassVar

import numpy as np

from lotlife.decimals import Floats, number_text, shifted
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.life import Life
from lotlife.time_units import HOURS, TimeUnit, per, timed
from lotlife.wording import DOWN, NEAREST, UP, figures, share, typed

FIT = 1e-9  # failures an hour


def in_fit(mtbf: float | None, unit: TimeUnit | None) -> float | None:
    """None for cycles and distances. An unknown unit is taken for hours."""
    if not mtbf or (unit and unit.measures != "time"):
        return None
    return 1 / (mtbf * (unit or HOURS).per(HOURS)) / FIT


def _rounding(toward_better: bool | None, lower_is_better: bool) -> str:
    if toward_better is None:
        return NEAREST
    return DOWN if toward_better == lower_is_better else UP


@dataclass(frozen=True)
class Measure(ABC):
    value: float | None  # None: the measure is chosen, but nothing is required of it
    unit: TimeUnit | None = field(default=None, kw_only=True)  # of every time in the plan

    lower_is_better: ClassVar[bool] = False

    @property
    @abstractmethod
    def words(self) -> str:
        """The measure, as in "the … is at least"."""

    @property
    def label(self) -> str:
        """The same, with the unit of any age in it."""
        return self.words

    @property
    def claim(self) -> str:
        return f"the {self.label} is {'at most' if self.lower_is_better else 'at least'}"

    @property
    def stated(self) -> str:
        return self.with_unit(typed(self.value))

    def shown(self, value: float | None, toward_better: bool | None = None) -> str:
        return self.with_unit(figures(value, _rounding(toward_better, self.lower_is_better)))

    def with_unit(self, value: str) -> str:
        return timed(value, self.unit)


@dataclass(frozen=True)
class Mtbf(Measure):
    @property
    def words(self) -> str:
        return "MTBF"


@dataclass(frozen=True)
class FailureRate(Measure):
    """Its values are MTBFs, which it shows as rates."""

    @property
    def words(self) -> str:
        return "failure rate"

    @property
    def claim(self) -> str:
        return "the failure rate is at most"

    @property
    def stated(self) -> str:
        return self._rate(self.value, NEAREST, 10)

    def shown(self, value: float | None, toward_better: bool | None = None) -> str:
        return self._rate(value, _rounding(toward_better, True), 5)

    def _rate(self, mtbf: float | None, rounding: str, digits: int) -> str:
        if (fit := in_fit(mtbf, self.unit)) or not mtbf:
            return f"{figures(fit, rounding, digits)} FIT"
        return per(figures(1 / mtbf, rounding, digits), self.unit)


@dataclass(frozen=True)
class Requirement(Measure):
    """Of a test that counts units."""

    keyword: ClassVar[str]
    good_keyword: ClassVar[str]

    @property
    @abstractmethod
    def life(self) -> Life: ...

    @property
    @abstractmethod
    def age(self) -> float: ...

    @abstractmethod
    def measured(self, lifetimes: Lifetimes, ratios: Floats, best: bool) -> Floats:
        """At each shape, the measure of a lot whose `life` is `ratios` times `age`. If that does
        not settle it: the worst of all longer-lived lots, or the `best` of all shorter-lived.
        """

    @abstractmethod
    def keywords(self) -> dict[str, str | float | None]:
        """What asks for this requirement."""

    def is_better(self, other: "Requirement") -> bool:
        assert self.value and other.value
        return self.value < other.value if self.lower_is_better else self.value > other.value


@dataclass(frozen=True)
class LifeRequirement(Requirement):
    meaning: Life

    keyword = "specified"
    good_keyword = "good_life"

    @property
    def life(self) -> Life:
        return self.meaning

    @property
    def age(self) -> float:
        return self.value or 1.0

    @property
    def words(self) -> str:
        return "scale" if self.meaning.name == "scale" else f"{self.meaning.name} life"

    def measured(self, lifetimes: Lifetimes, ratios: Floats, best: bool) -> Floats:
        return ratios * self.age

    def keywords(self) -> dict[str, str | float | None]:
        return {"life": self.meaning.name, "specified": self.value}


@dataclass(frozen=True)
class ReliabilityRequirement(Requirement):
    at_age: float | None  # None: at the test's own length

    keyword = "reliability"
    good_keyword = "good_reliability"

    @property
    def failing(self) -> float:
        """With nothing required, any percentile serves to scale a lot by."""
        return float(1 - Decimal(number_text(self.value or 0.9)))

    @property
    def life(self) -> Life:
        return Life(f"B{number_text(shifted(self.failing, 2))}", self.failing)

    @property
    def age(self) -> float:
        assert self.at_age
        return self.at_age

    @property
    def words(self) -> str:
        return f"reliability at age {number_text(self.at_age)}" if self.at_age else "reliability"

    @property
    def label(self) -> str:
        return timed(self.words, self.unit) if self.at_age else self.words

    def with_unit(self, value: str) -> str:
        return value

    def measured(self, lifetimes: Lifetimes, ratios: Floats, best: bool) -> Floats:
        with np.errstate(divide="ignore"):
            x = lifetimes.ages.ravel() / ratios
        return lifetimes.family.tails(x, list(lifetimes.shapes.T)).surviving

    def keywords(self) -> dict[str, str | float | None]:
        return {"reliability": self.value, "age": self.at_age}

    def shown(self, value: float | None, toward_better: bool | None = None) -> str:
        return "-" if value is None else share(value, _rounding(toward_better, False))


@dataclass(frozen=True)
class HazardRequirement(Requirement):
    at_age: float

    keyword = "hazard_rate"
    good_keyword = "good_hazard_rate"
    lower_is_better = True

    @property
    def life(self) -> Life:
        assert self.value
        return Life("hazard", time_times_hazard=self.value * self.at_age)

    @property
    def age(self) -> float:
        return self.at_age

    @property
    def words(self) -> str:
        return f"hazard rate at age {number_text(self.at_age)}"

    @property
    def label(self) -> str:
        return timed(self.words, self.unit)

    def with_unit(self, value: str) -> str:
        return per(value, self.unit)

    def measured(self, lifetimes: Lifetimes, ratios: Floats, best: bool) -> Floats:
        # The hazard at an age need not fall as the scale grows, so every scale beyond is tried:
        # on a grid in ln x, and then about its most extreme point.
        with np.errstate(divide="ignore"):
            x = (lifetimes.ages.ravel() / ratios)[:, None]
        sign, shapes = 1 if best else -1, list(lifetimes.shapes.T[:, :, None])
        steps, width = np.tile(np.arange(0, 30, 0.25), (len(x), 1)), 0.25
        rows = np.arange(len(x))
        for _ in range(7):
            found = lifetimes.family.time_times_hazard(x * np.exp(sign * steps), shapes)
            extreme = np.where(np.isnan(found), np.inf, sign * found).argmin(axis=1)
            steps = (steps[rows, extreme, None] + width * np.linspace(-1, 1, 17)).clip(0)
            width /= 8
        return found[rows, extreme] / self.at_age

    def keywords(self) -> dict[str, str | float | None]:
        return {"hazard_rate": self.value, "age": self.at_age}
