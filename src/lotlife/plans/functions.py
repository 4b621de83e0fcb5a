"""The four library functions on single plans. They broadcast as NumPy does."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lotlife import arguments
from lotlife.arguments import CountLaw
from lotlife.decimals import complement, number_text
from lotlife.errors import InputError, option
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, N_TOO_LARGE, NO_PLAN
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans import single_search
from lotlife.plans.counts import FastCounts

_CAUSES = {
    N_TOO_LARGE: f"n would pass the limit of {MAX_N:,}",
    C_TOO_LARGE: f"c would pass the limit of {MAX_C:,}",
    NO_PLAN: "p_good must be below p_bad",
}


def _refuse(wrong: NDArray[Any], cause: str, **given: NDArray[Any]) -> None:
    if wrong.any():
        first = int(np.argmax(wrong != 0))
        values = {name: np.broadcast_to(x, wrong.shape).flat[first] for name, x in given.items()}
        cell = ", ".join(f"{name}={number_text(value)}" for name, value in values.items())
        raise InputError(f"for {cell}: {cause or _CAUSES[wrong.flat[first]]}")


def accept_probability(
    n: ArrayLike, c: ArrayLike, p: ArrayLike, model: CountLaw = "binomial"
) -> Any:
    """The chance of at most c failures among n units that each fail with chance p."""
    n, c = arguments.whole(option("n"), n, 0, MAX_N), arguments.whole(option("c"), c, 0, MAX_C)
    p = arguments.probability(option("p"), p, ends=True)
    arguments.common_shape(n=n, c=c, p=p)
    counts = FastCounts(FailureProbability.typed(p), arguments.is_poisson(model))
    return arguments.returned(counts.tails(n, c).at_most)


def sample_size(
    p: ArrayLike, c: ArrayLike, confidence: ArrayLike, model: CountLaw = "binomial"
) -> Any:
    """The smallest n above c whose chance of acceptance at p is at most 1 − confidence."""
    p, c = (
        arguments.probability(option("p"), p, ends=True),
        arguments.whole(option("c"), c, 0, MAX_C),
    )
    confidence = arguments.probability(option("confidence"), confidence)
    arguments.common_shape(p=p, c=c, confidence=confidence)
    n, status = single_search.smallest_n(
        FailureProbability.typed(p), c, confidence, arguments.is_poisson(model)
    )
    _refuse(status, "", p=p, c=c, confidence=confidence)
    return arguments.returned(n)


def critical_p(
    n: ArrayLike, c: ArrayLike, p_accept: ArrayLike, model: CountLaw = "binomial"
) -> Any:
    """The p at which the plan (n, c) accepts with chance `p_accept`."""
    n, c = arguments.whole(option("n"), n, 1, MAX_N), arguments.whole(option("c"), c, 0, MAX_C)
    p_accept = arguments.probability(option("p_accept"), p_accept, ends=True)
    shape = arguments.common_shape(n=n, c=c, p_accept=p_accept)
    poisson = arguments.is_poisson(model)
    _refuse((n <= c) & (not poisson), "n must be above c, or every lot is accepted", n=n, c=c)
    inside = np.where((p_accept > 0) & (p_accept < 1), p_accept, 0.5)
    odds = single_search.odds_at_acceptance(n, c, inside, complement(inside), poisson)
    odds = np.where(p_accept == 1, 0.0, np.where(p_accept == 0, np.inf, odds))
    if poisson:
        at_one = FastCounts(FailureProbability.typed(np.ones(shape)), poisson).tails(n, c).at_most
        cause = "under the Poisson model even p = 1 is accepted more often than that"
        _refuse(p_accept < at_one * (1 - 1e-12), cause, n=n, c=c, p_accept=p_accept)
    odds = np.minimum(odds, 1e300)
    return arguments.returned(odds / (1 + odds))


def two_point_plan(
    p_good: ArrayLike,
    p_bad: ArrayLike,
    producer_risk: ArrayLike,
    confidence: ArrayLike,
    model: CountLaw = "binomial",
) -> tuple[Any, Any]:
    """The smallest n, with its c, that rejects at `p_good` with at most the producer's risk and
    rejects at `p_bad` with at least the confidence.
    """
    p_good = arguments.probability(option("p_good"), p_good, ends=True)
    p_bad = arguments.probability(option("p_bad"), p_bad, ends=True)
    alpha = arguments.probability(option("producer_risk"), producer_risk)
    wanted = arguments.probability(option("confidence"), confidence)
    arguments.common_shape(p_good=p_good, p_bad=p_bad, producer_risk=alpha, confidence=wanted)
    _refuse(p_good >= p_bad, _CAUSES[NO_PLAN], p_good=p_good, p_bad=p_bad)
    good, bad = FailureProbability.typed(p_good), FailureProbability.typed(p_bad)
    n, c, status = single_search.two_point(good, bad, alpha, wanted, arguments.is_poisson(model))
    _refuse(status, "", p_good=p_good, p_bad=p_bad, producer_risk=alpha, confidence=wanted)
    return arguments.returned(n), arguments.returned(c)
