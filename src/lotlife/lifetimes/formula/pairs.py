"""Fast formula arithmetic that survives cancellation, and knows when it has not.

A value is the unevaluated sum of two doubles, so 1 − 1e-200 is held as (1, −1e-200), and
`1 - exp(-x)` keeps every digit of a tiny x. Beside it runs a bound on its error. Where that bound
is too wide, or not a number, the caller turns to ball arithmetic.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import scipy

_EPS = 2.0**-52
_UNDERFLOW = 1e-305
_PI = "3.14159265358979323846264338327950288"
_ZERO = np.float64(0)


class Pair(NamedTuple):
    high: Any
    low: Any = _ZERO
    error: Any = _ZERO


def _two_sum(a: Any, b: Any) -> tuple[Any, Any]:
    total = a + b
    part = total - a
    return total, (a - (total - part)) + (b - part)


def _two_product(a: Any, b: Any) -> tuple[Any, Any]:
    """Dekker's exact product."""
    a_big, b_big = a * 134217729.0, b * 134217729.0
    a1, b1 = a_big - (a_big - a), b_big - (b_big - b)
    a2, b2, product = a - a1, b - b1, a * b
    return product, ((a1 * b1 - product) + a1 * b2 + a2 * b1) + a2 * b2


def _pair(high: Any, low: Any, error: Any) -> Pair:
    total, rest = _two_sum(high, low)
    kept = np.isfinite(rest)
    if kept.all():
        return Pair(total, rest, error)
    error = np.where(kept, error, error + _EPS * abs(high))
    return Pair(np.where(kept, total, high), np.where(kept, rest, 0), error)


@lru_cache(maxsize=1024)
def _number(text: str) -> Pair:
    text = _PI if text == "pi" else text
    high = np.float64(text)
    low = np.float64(Decimal(text) - Decimal(high))
    return Pair(high, low, _EPS * abs(low))


def _negate(a: Pair) -> Pair:
    return Pair(-a.high, -a.low, a.error)


def _add(a: Pair, b: Pair) -> Pair:
    high, low = _two_sum(a.high, b.high)
    lows = a.low + b.low
    rounding = _EPS * (abs(lows) + np.minimum(abs(low), abs(lows) / _EPS))
    return _pair(high, low + lows, a.error + b.error + np.where(np.isfinite(high), rounding, 0))


def _multiply(a: Pair, b: Pair) -> Pair:
    high, low = _two_product(a.high, b.high)
    left, right = a.high * b.low, a.low * b.high
    carried = a.error * (abs(b.high) + b.error) + b.error * abs(a.high)
    rounding = 2 * _EPS * (abs(left) + abs(right)) + abs(a.low * b.low) + _UNDERFLOW
    return _pair(high, low + (left + right), carried + rounding)


def _divide(a: Pair, b: Pair) -> Pair:
    first = a.high / b.high
    product, product_low = _two_product(first, b.high)
    rest, cross = (a.high - product) - product_low, first * b.low
    rounding = 2 * _EPS * (abs(rest) + abs(a.low) + abs(cross))
    rounding = np.where(np.isfinite(rounding), rounding, 0)  # `_pair` accounts for this case
    error = (a.error + abs(first) * b.error + rounding) / np.maximum(abs(b.high) - b.error, 0)
    error = np.where(np.isinf(b.high), abs(a.high) * 1e-300, error) + _UNDERFLOW
    return _pair(first, (rest + a.low - cross) / b.high, error)


def _share(a: Pair, b: Pair) -> Pair:
    one = _number("1")
    return _divide(one, _add(one, _divide(b, a)))


def _exp(a: Pair) -> Pair:
    near_one = abs(a.high) < 0.5
    whole = np.exp(a.high)
    part = np.where(near_one, np.expm1(a.high), whole) + whole * a.low
    error = whole * np.expm1(a.error) + 2 * _EPS * abs(part)
    vanishes = (a.high == -np.inf) | (a.high + a.error < -750)
    error = np.where(vanishes, 0, error) + _UNDERFLOW
    return _pair(np.where(near_one, 1.0, part), np.where(near_one, part, 0.0), error)


def _log(a: Pair) -> Pair:
    # After an overflow or underflow the logarithm is unknown, not infinite.
    value = np.log(a.high) + a.low / a.high
    value = np.where(np.isfinite(value), value, np.nan)
    return Pair(value, _ZERO, a.error / np.maximum(a.high - a.error, 0) + 2 * _EPS * abs(value))


def _power(a: Pair, b: Pair) -> Pair:
    result = _exp(_multiply(b, _log(a)))
    zero = (a.high == 0) & (b.high > 0)
    if not zero.any():
        return result
    error = np.where(zero, a.error**b.high, result.error)
    return Pair(np.where(zero, 0, result.high), np.where(zero, 0, result.low), error)


def _blur(a: Pair) -> Any:
    """How far the high part alone may be from the value."""
    return a.error + abs(a.low)


def _cdf(p: Any, q: Any, error: Any) -> Pair:
    """A SciPy distribution function from whichever tail is smaller."""
    small = np.minimum(p, q)
    error = error + 8 * _EPS * small * (1 - np.log(small + _UNDERFLOW)) + _UNDERFLOW
    return _pair(np.where(p < q, 0.0, 1.0), np.where(p < q, p, -q), error)


def _erf(a: Pair) -> Pair:
    size, sign = abs(a.high), np.sign(a.high)
    slope = 1.13 * np.exp(-(np.maximum(size - _blur(a), 0) ** 2))
    result = _cdf(scipy.special.erf(size), scipy.special.erfc(size), slope * _blur(a))
    return Pair(sign * result.high, sign * result.low, result.error)


def _gammainc(a: Pair, z: Pair) -> Pair:
    p, q = scipy.special.gammainc(a.high, z.high), scipy.special.gammaincc(a.high, z.high)
    steepness = np.exp(scipy.special.xlogy(a.high, z.high) - z.high - scipy.special.gammaln(a.high))
    drift = _blur(z) / z.high + _blur(a) / a.high * (1 + abs(np.log(z.high / a.high))) + 2 * _EPS
    trusted = (a.high <= 5e4) & (drift < 1e-6)
    return _cdf(p, q, np.where(trusted, steepness * drift, np.inf))


def _betainc(a: Pair, b: Pair, z: Pair) -> Pair:
    rest = (1 - z.high) - z.low
    p, q = (
        scipy.special.betainc(a.high, b.high, z.high),
        scipy.special.betainc(b.high, a.high, rest),
    )
    small = np.minimum(z.high, rest)
    log_kernel = scipy.special.xlogy(a.high, z.high) + scipy.special.xlogy(b.high, rest)
    steepness = np.exp(log_kernel - scipy.special.betaln(a.high, b.high)) / (1 - small)
    shapes = (_blur(a) / a.high + _blur(b) / b.high) * (1 - np.log(small))
    drift = z.error / small + shapes + 2 * _EPS
    # Whichever of z and 1 − z is near 1 has lost digits, so take its side from the other.
    p = np.where(z.high > 0.5, scipy.special.betaincc(b.high, a.high, rest), p)
    q = np.where(z.high > 0.5, q, scipy.special.betaincc(a.high, b.high, z.high))
    return _cdf(p, q, np.where(drift < 1e-6, steepness * drift, np.inf))


def _smooth(function: Callable[[Any], Any], slope: Callable[[Any], Any]) -> Callable[[Pair], Pair]:
    def apply(a: Pair) -> Pair:
        value = function(a.high)
        return Pair(value, _ZERO, abs(slope(a.high)) * _blur(a) + 2 * _EPS * abs(value))

    return apply


def _if_greater(a: Pair, b: Pair, yes: Pair, no: Pair) -> Pair:
    gap = _add(a, _negate(b))
    high, low, error = (np.where(gap.high > 0, *both) for both in zip(yes, no, strict=True))
    return Pair(high, low, np.where(abs(gap.high) >= gap.error, error, np.inf))


def _chain(partial: Pair, slope: Pair) -> Pair:
    """A product that is 0 wherever the slope is exactly 0, even if the partial is undefined."""
    if np.ndim(slope.high) == 0 and slope == (1, 0, 0):
        return partial
    flat = (slope.high == 0) & (slope.error == 0)
    return Pair(*(np.where(flat, 0, part) for part in _multiply(partial, slope)))


OPERATIONS: dict[str, Callable[..., Pair]] = {
    "number": _number,
    "+": _add,
    "-": lambda a, b: _add(a, _negate(b)),
    "*": _multiply,
    "/": _divide,
    "^": _power,
    "share": _share,
    "negate": _negate,
    "chain": _chain,
    "exp": _exp,
    "log": _log,
    "sin": _smooth(np.sin, lambda a: 1.0),
    "atan": _smooth(np.arctan, lambda a: 1 / (1 + a * a)),
    "lgamma": _smooth(
        lambda a: np.where(a > 0, scipy.special.gammaln(a), np.nan),
        lambda a: scipy.special.digamma(a),
    ),
    "erf": _erf,
    "gammainc": _gammainc,
    "betainc": _betainc,
    "max": lambda a, b: _if_greater(a, b, a, b),
    "if_greater": _if_greater,
}
