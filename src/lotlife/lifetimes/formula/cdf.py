"""A parsed CDF: evaluated fast in bulk, and precisely one point at a time."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from flint import arb

from lotlife.decimals import Floats, ball, precision
from lotlife.errors import InputError, unknown
from lotlife.lifetimes.formula import balls, pairs
from lotlife.lifetimes.formula.derivative import differentiate
from lotlife.lifetimes.formula.parser import Parser
from lotlife.lifetimes.formula.program import Program

# A bulk value t is kept if its relative error is under this times 1 + |ln t|.
ACCURACY = 3e-14

_NEGLIGIBLE = 1e-290
_CHUNK = 8192  # keeps the many temporaries in cache


class Formula:
    """`shape_names` fixes the order of the shapes; without it they stand as they first appear."""

    def __init__(self, text: str, shape_names: Sequence[str] | None = None) -> None:
        self._program = program = Program()
        if "x" in (shape_names or ()):
            raise InputError("x is the time over the scale, and cannot be a shape")
        parser = Parser(program, text, {name: program.name(name) for name in shape_names or ()})
        self._cdf = parser.parse()
        self.shape_names = tuple(parser.free if shape_names is None else shape_names)
        if shape_names is not None and parser.free:
            problem = unknown("name", parser.free[0], ["x", *shape_names])
            raise InputError(f"{problem} (the variable is x; every other name needs a shape value)")
        used = {program.steps[position].text for position in program.schedule(self._cdf)}
        for name in ("x", *self.shape_names):
            if name not in used:
                raise InputError(f"the formula does not use {name}")
        self.is_smooth = all(step.operation != "max" for step in program.steps)
        self._density = differentiate(program, self._cdf)

    def tails(self, x: Floats, *shape: Floats) -> tuple[Floats, Floats]:
        high, low, error = self._bulk(self._cdf, x, shape)
        p, q = high + low, (1 - high) - low
        for i in _doubtful(np.minimum(abs(p), abs(q)), error, ACCURACY):
            point = arb(float(x.flat[i]))
            value, rest = self.exact_tails(
                point, [each.flat[i] for each in shape], 53, _NEGLIGIBLE / 1e16
            )
            p[i], q[i] = _double(value), _double(rest)
        return p.reshape(x.shape), q.reshape(x.shape)

    def density(self, x: Floats, *shape: Floats) -> Floats:
        density, _, error = self._bulk(self._density, x, shape)
        for i in _doubtful(abs(density), error, 1e-12):
            point, values = arb(float(x.flat[i])), [each.flat[i] for each in shape]
            found = self._refined(
                self._density, point, values, lambda v: [v], 53, _NEGLIGIBLE / 1e16
            )
            density[i] = _double(found[0])
        return density.reshape(x.shape)

    def exact_tails(
        self, x: arb, shape: Sequence[float], bits: int, negligible: float = 0.0
    ) -> tuple[arb, arb]:
        """F and 1 − F at the midpoint of x, each to `bits` bits if any precision gives them."""
        p, q = self._refined(self._cdf, x, shape, lambda v: [v, 1 - v], bits, negligible)
        return p, q

    def _bulk(self, result: int, x: Floats, shape: Sequence[Floats]) -> list[Floats]:
        columns = dict(zip(("x", *self.shape_names), map(np.ravel, (x, *shape)), strict=True))
        parts = np.empty((3, x.size))
        for start in range(0, x.size, _CHUNK):
            span = slice(start, start + _CHUNK)
            names = {name: pairs.Pair(column[span]) for name, column in columns.items()}
            found = self._program.run(result, pairs.OPERATIONS, names)
            parts[0, span], parts[1, span], parts[2, span] = found
        return list(parts)

    def _refined(
        self,
        result: int,
        x: arb,
        shape: Sequence[float],
        wanted: Callable[[arb], list[arb]],
        bits: int,
        negligible: float,
    ) -> list[arb]:
        working = bits + 75
        while True:
            with precision(working):
                names = dict(zip(self.shape_names, map(ball, shape), strict=True), x=x.mid())
                values = wanted(self._program.run(result, balls.OPERATIONS, names))
                if all(v.rel_accuracy_bits() >= bits or v.rad() < negligible for v in values):
                    return values
            if working > (30_000 if values[0].is_finite() else 2000):
                return values
            working *= 3


def _doubtful(size: Floats, error: Floats, accuracy: float) -> list[int]:
    allowed = accuracy * size * (1 + abs(np.log(size + _NEGLIGIBLE))) + _NEGLIGIBLE
    return np.flatnonzero(~((error <= allowed) & np.isfinite(size))).tolist()


def _double(value: arb) -> float:
    if value.rel_accuracy_bits() >= 40:
        return float(value)
    return 0.0 if value.abs_upper() < _NEGLIGIBLE else math.nan
