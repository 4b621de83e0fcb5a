"""Slow formula arithmetic that is as precise as it is asked to be, on FLINT's balls."""

import operator
from collections.abc import Callable

from flint import arb

# Past this the incomplete gamma and beta functions can take minutes.
_LARGEST_SHAPE = 1e6


def _gammainc(a: arb, z: arb) -> arb:
    if not 0 < a < _LARGEST_SHAPE or z < 0:
        return arb.nan()
    if z > a + 1:
        return 1 - z.gamma_upper(a, regularized=1)
    return z.gamma_lower(a, regularized=1)


def _betainc(a: arb, b: arb, z: arb) -> arb:
    if not (0 < a < _LARGEST_SHAPE and 0 < b < _LARGEST_SHAPE) or z < 0 or z > 1:
        return arb.nan()
    if z > 0.5:
        rest = (1 - z).nonnegative_part()
        return 1 - _betainc(b, a, rest) if rest < 0.5 else arb.nan()
    if z.contains(0):
        return arb(0).union(z.upper().beta_lower(a, b, regularized=1))
    return z.beta_lower(a, b, regularized=1)


def _power(base: arb, exponent: arb) -> arb:
    # FLINT gives no answer for a ball that straddles 0, as a vanishing tail's does.
    if base.is_finite() and base.contains(0) and exponent > 0:
        return arb(0).union(base.abs_upper() ** exponent)
    return base**exponent


def _if_greater(a: arb, b: arb, yes: arb, no: arb) -> arb:
    return yes if a > b else no if a <= b else yes.union(no)


OPERATIONS: dict[str, Callable[..., arb]] = {
    "number": lambda text: arb.pi() if text == "pi" else arb(text),
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": _power,
    "share": lambda a, b: 1 / (1 + b / a) if abs(a) > abs(b) else a / (a + b),
    "negate": operator.neg,
    "chain": lambda partial, slope: slope if slope.is_zero() else partial * slope,
    "exp": arb.exp,
    "log": arb.log,
    "sin": arb.sin,
    "atan": arb.atan,
    "lgamma": arb.lgamma,
    "erf": arb.erf,
    "gammainc": _gammainc,
    "betainc": _betainc,
    "max": arb.max,
    "if_greater": _if_greater,
}
