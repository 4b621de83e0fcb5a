"""What is assumed of the product (its distribution and shapes) and what is required of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product
from typing import Any, TypedDict

import numpy as np

from lotlife import arguments
from lotlife.decimals import Floats, number_text, shifted
from lotlife.errors import InputError
from lotlife.kernels.status import REASONS, STATUSES
from lotlife.lifetimes.custom import named_family, shape_ranges
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf

Answer = dict[str, Any]

# Points along each ranged shape, by the number of such shapes; and rounds of zooming in.
_FIRST_GRID = (1, 257, 33, 11, 7)
_ZOOMS = 14


class LifetimeOptions(TypedDict, total=False):
    shape: Mapping[str, Any] | None
    cdf: str | None
    scipy: str | None
    life: str | None
    specified: float | None
    model: str


class RequirementOptions(LifetimeOptions, total=False):
    reliability: float | None
    hazard_rate: float | None
    age: float | None


def positive(option: str, value: Any) -> float:
    if value is None:
        raise InputError(f"{option} is needed")
    return float(arguments.positive(option, arguments.single(option, value)))


def probability(option: str, value: Any) -> float:
    if value is None:
        raise InputError(f"{option} is needed")
    return float(arguments.probability(option, arguments.single(option, value)))


def whole(option: str, value: Any, low: int, high: int) -> int:
    if value is None:
        raise InputError(f"{option} is needed")
    return int(arguments.whole(option, arguments.single(option, value), low, high))


def require_known(options: Mapping[str, Any], *kinds: Any) -> None:
    for name in options.keys() - {key for kind in kinds for key in kind.__annotations__}:
        raise TypeError(f"unexpected keyword argument {name!r}")


@dataclass(frozen=True)
class Product:
    """Every requirement is a `life` that must reach `age`. A reliability R at an age is the
    B(100 (1 − R)) life; a hazard rate h is the age x at which x times the hazard reaches h × age.
    """

    family: Family
    ranges: dict[str, tuple[float, float]]
    poisson: bool
    measure: str  # "life", "reliability" or "hazard_rate"
    level: float | None  # the required value of that measure, if there is one
    life: Life
    age: float

    @classmethod
    def described(cls, distribution: str | None, options: RequirementOptions) -> "Product":
        shape = options.get("shape") or {}
        family = named_family(distribution, options.get("cdf"), options.get("scipy"), list(shape))
        family.require_shapes(shape)
        poisson = arguments.is_poisson(options.get("model", "binomial"))
        life = Life.parse(options.get("life") or "mean")
        found = cls(family, shape_ranges(family, shape), poisson, "life", None, life, 1.0)
        require_cdf(family, found._grid(np.reshape([*found.ranges.values()], (-1, 2)), _FIRST_GRID))
        levels = {
            "life": options.get("specified"),
            "reliability": options.get("reliability"),
            "hazard_rate": options.get("hazard_rate"),
        }
        given = [measure for measure, level in levels.items() if level is not None]
        if len(given) > 1:
            raise InputError("give one requirement: --specified, --reliability or --hazard-rate")
        if given in ([], ["life"]):
            if options.get("age") is not None:
                raise InputError("--age goes with --reliability or --hazard-rate")
            return found.requiring(levels["life"], "--specified") if given else found
        option = f"--{given[0].replace('_', '-')}"
        if options.get("life"):
            raise InputError(f"--life goes with --specified, not with {option}")
        at_age = replace(found, measure=given[0], age=positive("--age", options.get("age")))
        return at_age.requiring(levels[given[0]], option)

    def requiring(self, level: Any, option: str) -> "Product":
        """The same product, at another value of its measure."""
        if self.measure == "life":
            level = positive(option, level)
            return replace(self, level=level, age=level)
        if self.measure == "hazard_rate":
            level = positive(option, level)
            return replace(
                self, level=level, life=Life("hazard", time_times_hazard=level * self.age)
            )
        level = probability(option, level)
        failing = float(1 - Decimal(number_text(level)))
        return replace(
            self, level=level, life=Life(f"B{number_text(shifted(failing, 2))}", failing)
        )

    @property
    def is_ranged(self) -> bool:
        return any(low < high for low, high in self.ranges.values())

    def shape_of(self, lifetimes: Lifetimes) -> dict[str, float]:
        return dict(zip(self.family.shape_names, lifetimes.shapes[0].tolist(), strict=True))

    def _grid(self, box: Floats, counts: tuple[int, ...]) -> Floats:
        count = counts[sum(low < high for low, high in self.ranges.values())]
        axes = []
        for low, high in box.tolist():
            points = (np.geomspace if low > 0 else np.linspace)(low, high, count)
            axes.append(
                sorted({low, high, *np.clip([float(f"{x:.9g}") for x in points], low, high)})
            )
        return np.array([*product(*axes)], float)

    def _lifetimes(self, shapes: Floats) -> Lifetimes:
        lifetimes = Lifetimes(self.family, shapes, [self.life])
        for row in np.flatnonzero(~np.isfinite(lifetimes.ages))[:1]:
            name = f"{self.family.name} {self.family.shape_text(shapes[row])}".strip()
            if self.measure == "hazard_rate":
                raise InputError(f"{name} has that hazard rate at that age at no scale")
            if np.isinf(lifetimes.ages.flat[row]):
                raise InputError(f"{name} has no finite mean; use --life median or --life B10")
            raise InputError(
                f"{name}: its {self.life.name} life is beyond the range of double precision"
            )
        return lifetimes

    def least(self, measure: Callable[[Lifetimes], Floats]) -> Lifetimes:
        """The one shape at which `measure` is least: by a grid over the whole range, since it
        need not be at an end, and then by zooming in on the best point.
        """
        shapes = self._grid(np.reshape([*self.ranges.values()], (-1, 2)), _FIRST_GRID)
        for _ in range(_ZOOMS * self.is_ranged):
            best = shapes[np.argmin(measure(self._lifetimes(shapes)))]
            box = []
            for axis, value in zip(map(np.unique, shapes.T), best, strict=True):
                at = int(np.searchsorted(axis, value))
                box.append((axis[max(at - 1, 0)], axis[min(at + 1, axis.size - 1)]))
            shapes = np.vstack([best, self._grid(np.array(box), (1, 9, 7, 5, 5))])
        if self.is_ranged:
            shapes = shapes[[np.argmin(measure(self._lifetimes(shapes)))]]
        return self._lifetimes(shapes)

    def chance(self, time: float, greatest: bool = False) -> tuple[FailureProbability, Lifetimes]:
        """The least (or greatest) p over the range for a lot just at the requirement, and where."""

        def log_odds(lifetimes: Lifetimes) -> Floats:
            chance = lifetimes.failure_probability(time, self.age)
            if chance.status.any():
                raise InputError(
                    f"for a test of {time:g}: {REASONS[STATUSES[chance.status.max()]]}"
                )
            with np.errstate(divide="ignore"):
                return (np.log(chance.p) - np.log(chance.q)).ravel() * (-1 if greatest else 1)

        worst = self.least(log_odds)
        log_odds(worst)
        return worst.failure_probability(time, self.age).reshaped(1), worst

    def quality(self, odds: float, time: float, best: bool) -> tuple[float, float]:
        """Of lots that fail by `time` with these odds, the best (or worst) over the range:
        its life ratio, and its value of the measure.
        """

        def ratios(lifetimes: Lifetimes) -> Floats:
            return lifetimes.lives_at(
                np.full((len(lifetimes.shapes), 1), odds), time / self.age
            ).ravel()

        def values(lifetimes: Lifetimes) -> Floats:
            if self.measure == "life":
                return ratios(lifetimes) * self.age
            with np.errstate(divide="ignore"):
                x, shapes = lifetimes.ages.ravel() / ratios(lifetimes), list(lifetimes.shapes.T)
            if self.measure == "reliability":
                return self.family.tails(x, shapes)[1]
            return self.family.time_times_hazard(x, shapes) / self.age

        sign = -1 if best else 1
        toward = -sign if self.measure == "hazard_rate" else sign
        ratio = ratios(self.least(lambda each: sign * ratios(each)))[0]
        return float(ratio), float(values(self.least(lambda each: toward * values(each)))[0])

    def shortest_test(self, odds: float) -> float:
        """The time by which a lot at the requirement has these odds of failing, at every shape."""
        return 1 / self.quality(odds, 1.0, best=False)[0]

    @property
    def measure_words(self) -> str:
        if self.measure == "life":
            return "scale" if self.life.name == "scale" else f"{self.life.name} life"
        return f"{self.measure.replace('_', ' ')} at age {number_text(self.age)}"

    def context(self) -> Answer:
        """What every answer says of its inputs and assumptions."""
        shapes = [
            f"{name} = {number_text(low)}"
            if low == high
            else f"{name} anywhere from {number_text(low)} to {number_text(high)}"
            for name, (low, high) in self.ranges.items()
        ]
        label = (
            f"F(x) = {self.family.cdf}"
            if self.family.cdf and not self.family.built_in
            else self.family.label
        )
        model = "Poisson" if self.poisson else "binomial"
        assumptions = [f"Lifetimes follow the distribution {', '.join([label, *shapes])}."]
        if self.family.built_in:
            assumptions = [f"Lifetimes are {', '.join([label, *shapes])}."]
        if self.measure == "life":
            assumptions.append(f"Life means {self.life.meaning}.")
        return {
            "distribution": self.family.name,
            "shape": {
                name: low if low == high else [low, high]
                for name, (low, high) in self.ranges.items()
            },
            "life": None if self.measure == "hazard_rate" else self.life.name,
            "model": model.lower(),
            "measure": self.measure_words,
            "required": self.level,
            "assumptions": [
                *assumptions,
                f"Units are drawn at random and fail independently ({model} count).",
            ],
        }
