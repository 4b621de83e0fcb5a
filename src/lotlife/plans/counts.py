"""The number of failures in a sample, in two arithmetics with one interface.

A scheme writes its chance of acceptance once, against `Counts`. `FastCounts` then gives it for
arrays in double precision, and `ExactCounts` for one close call in ball arithmetic.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Protocol

import numpy as np
from flint import arb

from lotlife.decimals import BITS, Floats, ball
from lotlife.errors import InputError
from lotlife.kernels.hypergeometric import hypergeometric_loop
from lotlife.kernels.tails import tails_loop
from lotlife.kernels.threads import elementwise
from lotlife.lifetimes.failure import FailureProbability


class Tails(NamedTuple):
    """The chances of so many failures: arrays, or balls."""

    at_most: Any
    more_than: Any
    exactly: Any


class Verdicts(NamedTuple):
    """Rejection is summed directly, not as one minus acceptance, so tiny risks stay precise."""

    accept: Any
    reject: Any


class Counts(Protocol):
    poisson: bool

    def tails(self, n: Any, c: Any) -> Tails:
        """The chances of at most c, more than c, and exactly c failures among n."""

    def table(self, n: int, most: int) -> Tails:
        """The same, with a row for each c from 0 to `most`."""

    def lot_tails(self, n: Any, c: Any, lot_size: Any) -> Verdicts:
        """The chances of at most c, and more than c, failures among n drawn from a finite lot."""

    def repeated(self, yes: Any, no: Any, times: Any) -> tuple[Any, Any]:
        """The chances that an event happens every time, and that it does not."""

    def only(self, wanted: Any, value: Any) -> Any:
        """`value` where `wanted`, else 0."""


def between(counts: Counts, n: Any, low: Any, high: Any) -> Any:
    """The chance of more than `low` failures and at most `high`, from the smaller tails."""
    lower, upper = counts.tails(n, low), counts.tails(n, high)
    rare = lower.at_most < 0.5
    return counts.only(rare, upper.at_most - lower.at_most) + counts.only(
        np.logical_not(rare), lower.more_than - upper.more_than
    )


def failing_units(p: Any, lot_size: Any) -> Any:
    """p times the lot size, to the nearest whole unit; a half rounds up."""
    return np.minimum(np.floor(p * lot_size * (1 + 1e-15) + 0.5), lot_size)


class FastCounts:
    def __init__(self, chance: FailureProbability, poisson: bool) -> None:
        self.p, self.q, self.poisson = chance.p, chance.q, poisson

    def tails(self, n: Any, c: Any) -> Tails:
        found = elementwise(tails_loop, (n, c, self.p, self.q), [float] * 3, self.poisson)
        return Tails(*found)

    def table(self, n: int, most: int) -> Tails:
        return self.tails(n, np.arange(most + 1).reshape(-1, *[1] * self.p.ndim))

    def lot_tails(self, n: Any, c: Any, lot_size: Any) -> Verdicts:
        if self.poisson:
            raise InputError(
                "a finite lot's count is hypergeometric; the Poisson model does not apply"
            )
        inputs = n, c, failing_units(self.p, lot_size), lot_size
        found = elementwise(hypergeometric_loop, inputs, [float] * 2)
        return Verdicts(*found)

    def repeated(self, yes: Floats, no: Floats, times: Any) -> tuple[Floats, Floats]:
        with np.errstate(divide="ignore", invalid="ignore"):
            exponent = times * np.where(no < 0.5, np.log1p(-no), np.log(yes))
        return np.exp(exponent), -np.expm1(exponent)

    def only(self, wanted: Any, value: Floats) -> Floats:
        return np.where(wanted, value, 0.0)


class ExactCounts:
    """Create and use it inside `precision`."""

    def __init__(self, chance: FailureProbability, index: int, poisson: bool) -> None:
        self.p, self.rounded_p, self.poisson = chance.exact(index), chance.p.flat[index], poisson

    def tails(self, n: Any, c: Any) -> Tails:
        n, c, p = int(n), int(c), self.p
        if self.poisson:
            mean = n * p
            term = total = (-mean).exp()
            for k in range(1, c + 1):
                term = term * mean / k
                total += term
        elif c >= n or not p < 1:
            return Tails(arb(int(c >= n)), arb(int(c < n)), p**n if c == n else arb(0))
        else:
            odds = p / (1 - p)
            term = total = (n * (-p).log1p()).exp()
            for k in range(1, c + 1):
                term = term * odds * (n - k + 1) / k
                total += term
        return Tails(total, 1 - total, term)

    def table(self, n: int, most: int) -> Tails:
        return Tails(*np.array([self.tails(n, c) for c in range(most + 1)]).T)

    def lot_tails(self, n: Any, c: Any, lot_size: Any) -> Verdicts:
        n, lot, failing = int(n), int(lot_size), int(failing_units(self.rounded_p, lot_size))
        ways = sum(
            (arb.bin_uiui(failing, k) * arb.bin_uiui(lot - failing, n - k))
            for k in range(min(int(c), n, failing) + 1)
        )
        share = ways / arb.bin_uiui(lot, n)
        return Verdicts(share, 1 - share)

    def repeated(self, yes: arb, no: arb, times: Any) -> tuple[arb, arb]:
        every = yes ** int(times) if yes > 0 else arb(0)
        return every, 1 - every

    def only(self, wanted: Any, value: arb) -> arb:
        return value if wanted else arb(0)


def bits_for(*risks: float) -> int:
    """Enough precision to tell a tie from a near miss, even at a risk such as 1e-200."""
    return BITS - 2 * min(0, *(math.frexp(risk)[1] for risk in risks))


def reaches(reject: arb, confidence: float) -> bool:
    """Whether a chance of rejection gives the confidence. Balls that overlap are a tie."""
    return not reject < ball(confidence)


def stays_within(reject: arb, producer_risk: float) -> bool:
    return not reject > ball(producer_risk)


def smallest_near(meets: Callable[[int], bool], guess: int, low: int, high: int) -> int | None:
    """The smallest of low..high that `meets`, galloping out from a guess and then bisecting."""
    misses, found = low - 1, high + 1
    probe, stride = min(max(guess, low), high), 1
    while found - misses > 1:
        if meets(probe):
            found, probe = probe, probe - stride
        else:
            misses, probe = probe, probe + stride
        stride *= 2
        if not misses < probe < found:
            probe = (misses + found) // 2
    return found if found <= high else None
