"""A beta prior on reliability, and the success runs that it shortens."""

from dataclasses import dataclass

import numpy as np
import scipy
from flint import arb
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.decimals import Floats, ball, complement, precision
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_N, N_TOO_LARGE, OK
from lotlife.plans.counts import smallest_near
from lotlife.plans.problem import Designs

LEAST, MOST = 1e-6, 1e9  # of either parameter


@dataclass(frozen=True)
class Prior:
    """As if `a` units had survived and `b` had failed."""

    a: float
    b: float

    @classmethod
    def of(cls, values: ArrayLike) -> "Prior":
        pair = arguments.positive(option("prior"), values)
        if pair.shape != (2,) or not LEAST <= pair.min() <= pair.max() <= MOST:
            raise InputError(
                f"{option('prior')} takes two numbers from {LEAST:g} to {MOST:g}: A and B of a "
                "beta distribution"
            )
        return cls(*pair.tolist())

    @classmethod
    def from_range(cls, values: ArrayLike) -> "Prior":
        three = arguments.probability(option("prior_range"), values, ends=True)
        if three.shape != (3,) or (np.diff(three) < 0).any() or three[0] == three[2]:
            raise InputError(
                f"{option('prior_range')} takes the lowest, likeliest and highest reliability, in "
                "that order"
            )
        low, likely, high = three.tolist()
        mean, variance = (low + 4 * likely + high) / 6, ((high - low) / 6) ** 2
        weight = mean * (1 - mean) / variance - 1
        try:
            return cls.of([mean * weight, (1 - mean) * weight])
        except InputError:
            raise InputError(f"{option('prior_range')} is too narrow to be a prior") from None

    def credibility(self, n: int, c: int, reliability: float) -> float:
        """The chance that the reliability is at least this, after c failures among n."""
        return float(scipy.special.betainc(self.b + c, self.a + n - c, complement(reliability)))

    def least_reliability(self, n: int, c: int, credibility: float) -> float:
        return float(scipy.special.betainccinv(self.a + n - c, self.b + c, credibility))


def credible_sizes(
    a: ArrayLike, b: ArrayLike, c: ArrayLike, reliability: ArrayLike, credibility: ArrayLike
) -> Designs:
    """The smallest n above c after which, with c failures, the reliability is that credible."""
    shaped = np.broadcast_arrays(
        *(np.asarray(x, float) for x in (a, b, c, reliability, credibility))
    )
    a, b, c, reliability, credibility = (x.ravel() for x in shaped)
    failing, risk = complement(reliability), complement(credibility)

    def excess(n: Floats) -> Floats:
        return scipy.special.betaincc(b + c, a + n - c, failing) / risk - 1

    misses, meets = c.copy(), np.full(c.size, MAX_N + 1.0)
    while (open_ := meets - misses > 1).any():
        probe = np.minimum((misses + meets) // 2, 8 * misses + 64)
        met = excess(np.where(open_, probe, meets)) <= 0
        misses, meets = np.where(open_ & ~met, probe, misses), np.where(open_ & met, probe, meets)
    close = (abs(excess(meets)) < 1e-11) | (
        (misses > c) & (abs(excess(np.maximum(misses, c))) < 1e-11)
    )
    for i in np.flatnonzero(close).tolist():
        cell = a[i], b[i], int(c[i]), reliability[i], credibility[i]
        meets[i] = _settled(*cell, guess=int(meets[i])) or MAX_N + 1
    status = np.where(meets <= MAX_N, OK, N_TOO_LARGE).astype(np.uint8)
    return Designs(
        {"n": meets.reshape(shaped[0].shape), "c": shaped[2]}, status.reshape(shaped[0].shape)
    )


def _settled(
    a: float, b: float, c: int, reliability: float, credibility: float, guess: int
) -> int | None:
    def meets(n: int) -> bool:
        reached: arb = (1 - ball(reliability)).beta_lower(
            ball(b) + c, ball(a) + n - c, regularized=1
        )
        if reached.rel_accuracy_bits() < 60:  # too far out for the series; doubles must do
            return n >= guess
        return not reached < ball(credibility)

    with precision():
        return smallest_near(meets, guess, c + 1, MAX_N)
