"""What "life" means: which age of a distribution a specification names."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from flint import arb

from lotlife.decimals import Floats, ball, complement, number_text, parse_number, precision, shifted
from lotlife.errors import InputError, quoted, unknown
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.integration import exact_mean
from lotlife.lifetimes.inversion import exact_quantile


@dataclass(frozen=True)
class Life:
    """`scale`, `mean`, an age by which a share `failing` has failed, or the age x at which
    x times the hazard rate first reaches `time_times_hazard`.
    """

    name: str
    failing: float | None = None
    time_times_hazard: float | None = None

    @classmethod
    def parse(cls, text: object) -> "Life":
        word = str(text).strip().lower()
        if word in ("scale", "mean", "median"):
            return cls(word, 0.5 if word == "median" else None)
        if not re.fullmatch(r"b[\d.][\d.e-]*", word):
            raise unknown("life", text, ["scale", "mean", "median", "B10"], "life")
        percent = parse_number(word[1:])
        if not 1e-200 < percent < 100:
            raise InputError(
                f"life {quoted(text)}: the percentage must be above 0 and below 100", "life"
            )
        return cls(f"B{number_text(percent)}", shifted(percent, -2))

    @property
    def meaning(self) -> str:
        if self.name == "scale":
            return "the scale parameter (in general not the mean)"
        if self.name.startswith("B"):
            return f"the {self.name} life (the age by which {self.name[1:]} % of units fail)"
        return f"the {self.name} life"

    def at_scale_one(self, family: Family, shapes: Floats) -> Floats:
        """This life for each row of shapes: inf if there is no mean, NaN if out of range."""
        if self.name == "scale":
            return np.ones(len(shapes))
        if self.name == "mean":
            return family.means(shapes)
        if self.time_times_hazard is not None:
            return _hazard_ages(family, shapes, self.time_times_hazard)
        assert self.failing
        odds = np.full(len(shapes), self.failing / complement(self.failing))
        ages = family.quantile(odds, list(shapes.T))
        if family.cdf and not family.built_in:
            for row in np.flatnonzero(family.flatness(ages, list(shapes.T)) > 20):
                ages[row] = float(
                    exact_life(family, tuple(shapes[row].tolist()), self, ages[row])[0]
                )
        return np.where((ages > 1e-300) & (ages < 1e300), ages, np.nan)


@lru_cache(maxsize=4096)
def exact_life(family: Family, shape: tuple[float, ...], life: Life, age: float) -> tuple[arb, int]:
    """`age`, the life at scale 1, made precise; and to how many digits a p from it is good."""
    assert family.formula
    with precision():
        if life.name == "scale":
            return arb(1), 50
        if life.failing:
            return exact_quantile(family.formula, ball(life.failing), shape, age), 50
        if life.name != "mean":
            return arb(age), 14
        if family.mean_of:
            return arb(family.mean_of(*map(ball, shape))), 50
        return (exact_mean(family, shape), 21) if family.formula.is_smooth else (arb(age), 13)


def _hazard_ages(family: Family, shapes: Floats, wanted: float) -> Floats:
    """The first crossing, since a later one would let some lots with too high a hazard pass."""
    columns = list(shapes.T[:, :, None])
    log_odds = np.r_[-680:-40:40.0, -40:40:0.25, 40:681:20.0]
    x = family.quantile(np.tile(np.exp(log_odds), (len(shapes), 1)), columns)
    reached = family.time_times_hazard(x, columns) >= wanted
    rows, first = np.arange(len(shapes)), reached.argmax(axis=1)
    low, high = np.maximum(x[rows, first - 1], 1e-300), x[rows, first]
    for _ in range(70):
        middle = np.sqrt(low) * np.sqrt(high)
        over = family.time_times_hazard(middle, list(shapes.T)) >= wanted
        low, high = np.where(over, low, middle), np.where(over, middle, high)
    return np.where(first > 0, low, math.nan)
