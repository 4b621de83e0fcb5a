"""What is assumed of a product's lifetimes: families, each over a range of its shapes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes, shape_ranges
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf

# Points along each ranged shape, by the number of such shapes: at first, and when zooming in.
_FIRST_GRID = (1, 257, 33, 11, 7)
_ZOOM_GRID = (1, 9, 7, 5, 5)
_ZOOMS = 14

Measure = Callable[[Lifetimes], Floats]


@dataclass(frozen=True)
class Candidate:
    family: Family
    ranges: tuple[tuple[float, float], ...]  # of each shape; one value is a range too

    @classmethod
    def of(cls, family: Family, shape: Shapes) -> "Candidate":
        family.require_shapes(shape)
        found = cls(family, tuple(shape_ranges(family, shape).values()))
        require_cdf(family, found.grid(found.ranges, _FIRST_GRID))
        return found

    @property
    def ranged_shapes(self) -> int:
        return sum(low < high for low, high in self.ranges)

    @property
    def shape(self) -> dict[str, float | list[float]]:
        pairs = zip(self.family.shape_names, self.ranges, strict=True)
        return {name: low if low == high else [low, high] for name, (low, high) in pairs}

    @property
    def words(self) -> str:
        family = self.family
        shapes = [
            f"{name} = {number_text(low)}"
            if low == high
            else f"{name} anywhere from {number_text(low)} to {number_text(high)}"
            for name, (low, high) in zip(family.shape_names, self.ranges, strict=True)
        ]
        is_typed = family.cdf and not family.built_in
        return ", ".join([f"F(x) = {family.cdf}" if is_typed else family.label, *shapes])

    def grid(self, box: tuple[tuple[float, float], ...], counts: tuple[int, ...]) -> Floats:
        axes = []
        for low, high in box:
            spacing = np.geomspace if low > 0 else np.linspace
            points = [float(f"{x:.9g}") for x in spacing(low, high, counts[self.ranged_shapes])]
            axes.append(sorted({low, high, *np.clip(points, low, high)}))
        return np.array([*product(*axes)], float)


@lru_cache(maxsize=64)
def _first_grid(candidate: Candidate, life: Life) -> Lifetimes:
    return Lifetimes(candidate.family, candidate.grid(candidate.ranges, _FIRST_GRID), [life])


def _require_life(lifetimes: Lifetimes) -> Lifetimes:
    lacking = ~np.isfinite(lifetimes.ages.ravel())
    if not lacking.any():
        return lifetimes
    row, family, (life,) = lacking.argmax(), lifetimes.family, lifetimes.lives
    name = f"{family.name} {family.shape_text(lifetimes.shapes[row])}".strip()
    if life.time_times_hazard:
        raise InputError(f"{name} has that hazard rate at that age at no scale", "hazard_rate")
    if np.isinf(lifetimes.ages.flat[row]):
        raise InputError(
            f"{name} has no finite mean; use {option('life', 'median')} or {option('life', 'B10')}"
        )
    raise InputError(f"{name}: its {life.name} life is beyond the range of double precision")


@dataclass(frozen=True)
class LifetimeModel:
    """A plan holds for every candidate, at every shape in its ranges."""

    candidates: tuple[Candidate, ...]

    @property
    def is_uncertain(self) -> bool:
        return len(self.candidates) > 1 or self.candidates[0].ranged_shapes > 0

    def least(self, life: Life, measure: Measure) -> Lifetimes:
        """The one family and shape at which `measure` is least."""
        found = [self._least_in(candidate, life, measure) for candidate in self.candidates]
        return found[0] if len(found) == 1 else min(found, key=lambda each: measure(each)[0])

    def _least_in(self, candidate: Candidate, life: Life, measure: Measure) -> Lifetimes:
        """By a grid over the whole range, since it need not be at an end, and then by zooming."""
        lifetimes = _require_life(_first_grid(candidate, life))
        if not candidate.ranged_shapes:
            return lifetimes
        for _ in range(_ZOOMS):
            best, box = lifetimes.shapes[np.argmin(measure(lifetimes))], []
            for axis, value in zip(map(np.unique, lifetimes.shapes.T), best, strict=True):
                at = int(np.searchsorted(axis, value))
                box.append((axis[max(at - 1, 0)], axis[min(at + 1, axis.size - 1)]))
            shapes = np.vstack([best, candidate.grid(tuple(box), _ZOOM_GRID)])
            lifetimes = _require_life(Lifetimes(candidate.family, shapes, [life]))
        return Lifetimes(
            candidate.family, lifetimes.shapes[[np.argmin(measure(lifetimes))]], [life]
        )

    @property
    def assumption(self) -> str:
        (candidate,) = self.candidates
        verb = "are" if candidate.family.built_in else "follow the distribution"
        return f"Lifetimes {verb} {candidate.words}."
