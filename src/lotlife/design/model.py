"""What is assumed of a product's lifetimes: families, each over a range of its shapes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes, shape_ranges
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.family import Family
from lotlife.lifetimes.life import Life
from lotlife.lifetimes.validity import require_cdf

# Points along each ranged shape, by the number of such shapes: at first, and when zooming in.
_FIRST_GRID = (1, 257, 33, 11, 7)
_ZOOM_GRID = (1, 9, 7, 5, 5)
_ZOOMS = 14
# A fitted model has many candidates, and the ends of its ranges are known only roughly.
_FITTED_GRID = (1, 17, 9, 5, 4)

Score = Callable[[Lifetimes], Floats]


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

    def keywords(self) -> dict[str, object]:
        name, cdf, scipy, _ = self.family.source
        return {"distribution": name, "cdf": cdf, "scipy": scipy, "shape": self.shape}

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


@lru_cache(maxsize=128)
def _first_grid(candidate: Candidate, life: Life, counts: tuple[int, ...]) -> Lifetimes:
    return Lifetimes(candidate.family, candidate.grid(candidate.ranges, counts), [life])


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
    fitted_to: str | None = None  # the data that did not rule them out

    @classmethod
    def of(cls, law: Distribution) -> "LifetimeModel":
        return cls((Candidate(law.family, tuple((x, x) for x in law.values)),))

    def keywords(self) -> dict[str, object]:
        """As a saved plan holds it."""
        described = [each.keywords() for each in self.candidates]
        if not self.fitted_to:
            return described[0]
        return dict.fromkeys(described[0]) | {"models": described, "fitted_to": self.fitted_to}

    @property
    def is_uncertain(self) -> bool:
        return len(self.candidates) > 1 or self.candidates[0].ranged_shapes > 0

    def least(self, life: Life, measure: Score) -> Lifetimes:
        """The one family and shape at which `measure` is least."""
        found = [self._least_in(candidate, life, measure) for candidate in self.candidates]
        usable = [each for each in found if each]
        if not usable:
            raise InputError(
                f"none of the models that {self.fitted_to} allow has that {life.name} life; ask "
                f"for another, such as {option('life', 'B10')}"
            )
        return usable[0] if len(usable) == 1 else min(usable, key=lambda each: measure(each)[0])

    def _least_in(self, candidate: Candidate, life: Life, measure: Score) -> Lifetimes | None:
        """By a grid over the whole range, since it need not be at an end, and then by zooming."""
        grid = _first_grid(candidate, life, _FITTED_GRID if self.fitted_to else _FIRST_GRID)
        for _ in range(_ZOOMS + 1):
            usable = self._with_life(grid)
            if not usable or not candidate.ranged_shapes:
                return usable
            values = measure(usable)
            best = usable.only([int(np.where(np.isnan(values), np.inf, values).argmin())])
            shape, box = best.shapes[0], []
            if self.fitted_to and all(
                x in ends for x, ends in zip(shape, candidate.ranges, strict=True)
            ):
                break
            for axis, value in zip(map(np.unique, grid.shapes.T), shape, strict=True):
                at = int(np.searchsorted(axis, value))
                box.append((axis[max(at - 1, 0)], axis[min(at + 1, axis.size - 1)]))
            if self.fitted_to and all(high - low < 1e-4 * abs(high) for low, high in box):
                break
            shapes = np.vstack([shape, candidate.grid(tuple(box), _ZOOM_GRID)])
            grid = Lifetimes(candidate.family, shapes, [life])
        return best

    def _with_life(self, lifetimes: Lifetimes) -> Lifetimes | None:
        """A shape that the user gave must have the life. One that the data merely allow is passed
        over: with no finite mean, say, a lot meets any requirement on the mean.
        """
        if not self.fitted_to:
            return _require_life(lifetimes)
        rows = np.flatnonzero(abs(np.log(lifetimes.ages.ravel())) < 300).tolist()
        return lifetimes.only(rows) if rows else None

    def spanned(self, life: Life, time: float, lives: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest share failing by `time`, at each of these true lives."""
        counts = _FITTED_GRID if self.fitted_to else _FIRST_GRID
        grids = (self._with_life(_first_grid(each, life, counts)) for each in self.candidates)
        shares = np.vstack([x.failure_probability(time, lives).p[:, 0] for x in grids if x])
        return shares.min(axis=0), shares.max(axis=0)

    @property
    def summary(self) -> str:
        """The assumption, without a long list."""
        if len(self.candidates) == 1:
            return self.assumption
        return (
            f"Lifetimes follow one of the {len(self.candidates)} families of distributions that "
            f"{self.fitted_to} do not rule out."
        )

    @property
    def assumption(self) -> str:
        if self.fitted_to:
            listing = "; ".join(candidate.words for candidate in self.candidates)
            return f"Lifetimes follow a model that {self.fitted_to} do not rule out: {listing}."
        (candidate,) = self.candidates
        verb = "are" if candidate.family.built_in else "follow the distribution"
        return f"Lifetimes {verb} {candidate.words}."
