"""What the definition of a scale family of lifetimes must give."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, unknown
from lotlife.lifetimes.formula.cdf import Formula

MAX_SHAPES = 4

# How papers print the names of shapes.
GREEK = {
    "alpha": "α",
    "beta": "β",
    "gamma": "γ",
    "delta": "δ",
    "theta": "θ",
    "lambda": "λ",
    "sigma": "σ",
    "phi": "φ",
}


class Shares(NamedTuple):
    """F and 1 − F, each to its own full precision."""

    failed: Floats
    surviving: Floats


@dataclass(frozen=True)
class Parameter:
    """A shape parameter and the values it may take, both ends included."""

    name: str
    low: float = 1e-9
    high: float = 1e9
    least_fitted: float | None = None  # unless the user gives a range

    def check(self, value: float) -> None:
        if not self.low <= value <= self.high:
            raise InputError(
                f"shape {self.name} must be from {self.low:g} to {self.high:g}, "
                f"not {number_text(value)}",
                "shape",
            )


@dataclass(frozen=True, eq=False)
class Definition:
    """Each function takes its argument and then the shapes, in order, as arrays of one size.

    Quantiles take the odds p / (1 − p), which keep both tails precise in one number.
    """

    name: str
    label: str
    cdf: str | None  # in the formula language; evaluated precisely to settle close calls
    parameters: tuple[Parameter, ...]
    tails_at: Callable[..., tuple[Floats, Floats]]  # F and 1 − F, each computed directly
    log_density_at: Callable[..., Floats]
    quantile_at: Callable[..., Floats] | None = None  # none: found by inversion
    mean_of: Callable[..., Any] | None = None  # on balls; inf if absent; none: by integration
    means_of: Callable[[Floats], Floats] | None = None  # instead: in doubles, for rows of shapes
    has_threshold: bool = False  # an age before which no unit fails
    costly_cdf: bool = False  # each value takes an integral
    costly_quantile: bool = False  # interpolate it in bulk
    accuracy: float = 4e-15  # of the smaller tail t, over 1 + |ln t| + its condition number
    built_in: bool = True
    scipy: str | None = None  # its name in scipy.stats, if it comes from there

    @property
    def source(self) -> tuple[str, str | None, str | None, tuple[str, ...]]:
        """All that it takes to find this family again: name, formula, SciPy's name, shapes."""
        return self.name, None if self.built_in else self.cdf, self.scipy, self.shape_names

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Definition) and self.source == other.source

    def __hash__(self) -> int:
        return hash(self.source)

    @cached_property
    def formula(self) -> Formula | None:
        return Formula(self.cdf, self.shape_names) if self.cdf else None

    @property
    def shape_names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    def require_shapes(self, given: Iterable[str]) -> None:
        given = list(given)
        for name in given:
            if name not in self.shape_names:
                raise unknown(f"shape of {self.name}", name, self.shape_names, "shape")
        if missing := [name for name in self.shape_names if name not in given]:
            raise InputError(
                f"{self.name} needs a value for the shape {' and '.join(missing)}", "shape"
            )

    def shape_text(self, values: Iterable[float]) -> str:
        pairs = zip(self.shape_names, values, strict=True)
        return " ".join(f"{name}={number_text(value)}" for name, value in pairs)

    def tails(self, x: ArrayLike, shape: Sequence[ArrayLike]) -> Shares:
        at, *values = spread(x, *shape)
        inside = (at > 0) & (at < math.inf)
        with np.errstate(all="ignore"):
            if inside.all():
                return Shares(*map(np.asarray, self.tails_at(at, *values)))
            p, q = self.tails_at(np.where(inside, at, 1.0), *values)
            return Shares(np.where(inside, p, np.sign(at)), np.where(inside, q, 1 - np.sign(at)))

    def log_density(self, x: ArrayLike, shape: Sequence[ArrayLike]) -> Floats:
        at, *values = spread(x, *shape)
        inside = (at > 0) & (at < math.inf)
        with np.errstate(all="ignore"):
            found = self.log_density_at(np.where(inside, at, 1.0), *values)
        return np.where(inside, found, np.nan)


def spread(*arrays: ArrayLike) -> list[Floats]:
    """Broadcast into fresh arrays: NumPy's last bit can depend on strides, and ours must not."""
    shape = np.broadcast(*arrays).shape
    fresh = [np.empty(shape) for _ in arrays]
    for each, array in zip(fresh, arrays, strict=True):
        each[...] = array
    return fresh
