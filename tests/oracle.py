"""Independent answers, in mpmath and exact fractions. Nothing here shares code with lotlife."""

from fractions import Fraction
from functools import cache
from math import comb

import mpmath as mp
from scipy import stats

mp.mp.dps = 60


def typed(value):
    return value if isinstance(value, mp.mpf) else mp.mpf(repr(float(value)))


def at_most(n, c, p, model="binomial"):
    n, c, p = int(n), int(c), typed(p)
    if model == "poisson":
        return mp.gammainc(c + 1, n * p, regularized=True)
    if c >= n or p == 1:
        return mp.mpf(c >= n)
    term = total = mp.exp(n * mp.log1p(-p))
    odds = p / (1 - p)
    for k in range(c):
        term *= odds * (n - k) / (k + 1)
        total += term
    return total


def fraction_at_most(n, c, p):
    p = Fraction(str(p))
    return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(min(c, n) + 1))


def meets(n, c, p, confidence, model="binomial"):
    """A tie, to 40 digits, meets the inequality."""
    return at_most(n, c, p, model) <= (1 - typed(confidence)) + mp.mpf(10) ** -40 * min(
        confidence, 1 - confidence
    )


def is_smallest(n, c, p, confidence, model="binomial"):
    return meets(n, c, p, confidence, model) and (
        n == c + 1 or not meets(n - 1, c, p, confidence, model)
    )


def counted_n(c, p, confidence, model="binomial"):
    low, high = c, c + 1
    while not meets(high, c, p, confidence, model):
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if meets(middle, c, p, confidence, model) else (middle, high)
    return high


def root(rising):
    """The x at which a rising function of ln x crosses 0: bisection, then the secant method."""
    low, high = mp.mpf(-1), mp.mpf(1)
    while rising(mp.exp(low)) > 0:
        low *= 2
    while rising(mp.exp(high)) < 0:
        high += 1
    while high - low > 1e-6:
        middle = (low + high) / 2
        low, high = (low, middle) if rising(mp.exp(middle)) > 0 else (middle, high)
    return mp.exp(mp.findroot(lambda u: rising(mp.exp(u)), (low, high), verify=False))


_FUNCTIONS = {
    **{
        name: getattr(mp, name)
        for name in ("exp", "expm1", "log", "sqrt", "tanh", "sin", "atan", "erf", "pi")
    },
    "normcdf": mp.ncdf,
    "gammainc": lambda a, x: (
        mp.gammainc(a, 0, x, regularized=True) if x < a else 1 - mp.gammainc(a, x, regularized=True)
    ),
    "betainc": lambda a, b, x: mp.betainc(a, b, 0, x, regularized=True),
    "min": min,
    "max": max,
}


@cache
def _code(text):
    return compile(text.replace("^", "**"), "<cdf>", "eval")


def cdf(text, **shape):
    """A CDF of ours, written as text, run by Python itself."""
    names = _FUNCTIONS | {name: typed(value) for name, value in shape.items()}
    return lambda x: eval(_code(text), names, {"x": typed(x)})


def quantile(cdf, p):
    return root(lambda x: cdf(x) - typed(p))


def _threshold(cdf, above):
    """The age before which no unit fails, where the CDF has a kink; or 0."""
    low, high = above / 1000, above
    if cdf(low) > 0:
        return 0
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (low, middle) if cdf(middle) > 0 else (middle, high)
    return low


def mean(cdf):
    """For tails that fall at least like x^−1.3."""
    edges = [mp.log(quantile(cdf, p)) for p in (0.001, 0.1, 0.5, 0.9, 0.999)]
    end = edges[-1]
    while (1 - cdf(mp.exp(end))) * mp.exp(end) > mp.exp(edges[2]) * 1e-30 and end < 300:
        end += min(edges[-1] - edges[-2], 1) * (1 + 3 * (end - edges[-1]))
        edges.append(end)
    surviving = mp.workdps(60)(lambda x: 1 - cdf(x))
    with mp.workdps(28):  # only the subtraction needs all the digits
        head = mp.quad(surviving, [0, _threshold(cdf, mp.exp(edges[0])), mp.exp(edges[0])])
        return head + mp.quad(lambda u: surviving(mp.exp(u)) * mp.exp(u), edges)


def life(cdf, name):
    if name in ("scale", "mean"):
        return mean(cdf) if name == "mean" else mp.mpf(1)
    return quantile(cdf, 0.5 if name == "median" else mp.mpf(name[1:]) / 100)


def shape_of(text):
    return {name: float(value) for name, value in (pair.split("=") for pair in text.split())}


def error(found, expected):
    return float(abs(mp.mpf(float(found)) / expected - 1))


def multiple(sizes, accept, reject, p, model="binomial"):
    """A plan of many stages: its chance of acceptance and its average sample number."""
    masses = {
        size: (stats.binom(size, p) if model == "binomial" else stats.poisson(size * p)).pmf(
            range(max(reject))
        )
        for size in set(sizes)
    }
    going, accepted, units = {0: 1.0}, 0.0, 0.0
    for size, most, fatal in zip(sizes, accept, reject, strict=True):
        units, following = units + size * sum(going.values()), {}
        for before, chance in going.items():
            for total in range(before, fatal):
                if total <= most:
                    accepted += chance * masses[size][total - before]
                else:
                    following[total] = (
                        following.get(total, 0) + chance * masses[size][total - before]
                    )
        going = following
    return accepted, units
