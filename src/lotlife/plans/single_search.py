"""Designing single plans in bulk: the kernels, with their close calls settled exactly."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints, complement, precision
from lotlife.kernels.buffers import pooled
from lotlife.kernels.critical import critical_odds_loop
from lotlife.kernels.lanes import smallest_n_grid_loop, smallest_n_loop
from lotlife.kernels.shared_plans import number_plans, solve_plans
from lotlife.kernels.status import MAX_N, N_TOO_LARGE, OK, UNSURE
from lotlife.kernels.threads import elementwise
from lotlife.kernels.two_point import two_point_loop
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts, bits_for, reaches, smallest_near, stays_within
from lotlife.plans.problem import Codes, status_before_search

_MEMO_ENTRIES = 2**21


def _settled(
    chance: FailureProbability, index: int, c: int, confidence: float, poisson: bool, guess: int
) -> tuple[int, float, int]:
    with precision(bits_for(confidence)):
        counts = ExactCounts(chance, index, poisson)
        risks = {}

        def meets(n: int) -> bool:
            risks[n], reject, _ = counts.tails(n, c)
            return reaches(reject, confidence)

        n = smallest_near(meets, guess, c + 1, MAX_N)
        return (0, np.nan, N_TOO_LARGE) if n is None else (n, float(risks[n]), OK)


def smallest_n(
    chance: FailureProbability, c: Any, confidence: Any, poisson: bool
) -> tuple[Ints, Codes]:
    """n and a status, for unrelated cells that broadcast."""
    inputs = chance.p, chance.q, chance.error, c, complement(confidence), confidence
    n, _, status = elementwise(smallest_n_loop, inputs, (np.int64, float, np.uint8), poisson)
    if (unsure := np.flatnonzero(status == UNSURE)).size:
        cells = chance.flattened(n.shape)
        allowed, wanted = np.broadcast_to(c, n.shape), np.broadcast_to(confidence, n.shape)
        for i in unsure.tolist():
            n.flat[i], _, status.flat[i] = _settled(
                cells, i, int(allowed.flat[i]), wanted.flat[i], poisson, int(n.flat[i])
            )
    return n, np.where(chance.status, chance.status, status)


def smallest_n_grid(
    chance: FailureProbability, confidence: Floats, c: Floats, poisson: bool
) -> tuple[Ints, Floats, Codes]:
    """n, its real risk and a status for p[..., column], as [..., confidence, c, column]."""
    rows = chance.reshaped(-1, chance.p.shape[-1])
    shape = len(rows.p), confidence.size, c.size, rows.p.shape[1]
    n, risk, status = pooled(shape, np.int64), pooled(shape, float), pooled(shape, np.uint8)
    axes = np.array(c, float), complement(confidence), np.array(confidence, float)
    smallest_n_grid_loop(rows.p, rows.q, rows.error, *axes, poisson, n, risk, status)
    for i in np.flatnonzero(status == UNSURE):
        cell = row, k, j, column = np.unravel_index(i, shape)
        n[cell], risk[cell], status[cell] = _settled(
            rows, int(row * shape[3] + column), int(c[j]), confidence[k], poisson, int(n[cell])
        )
    if rows.status.any():
        known = rows.status[:, None, None, :]
        status = np.where(known, known, status)
    whole = chance.p.shape[:-1] + shape[1:]
    return n.reshape(whole), risk.reshape(whole), status.reshape(whole)


def odds_at_acceptance(n: Any, c: Any, accept: Any, reject: Any, poisson: bool) -> Floats:
    """The odds p / (1 − p) at which plans accept with chance `accept` = 1 − `reject`."""
    return elementwise(critical_odds_loop, (n, c, accept, reject), [float], poisson)[0]


@lru_cache(maxsize=8)
def critical_memo(c: tuple[float, ...], producer_risk: float, poisson: bool) -> Floats:
    """Solved plans, shared between blocks. Its pages cost nothing until they are written."""
    return np.zeros((len(c), min(2**13, max(_MEMO_ENTRIES // len(c), 1))))


class SharedOdds(NamedTuple):
    """Cells of one shape that have the same plan share its odds, and so their quantile."""

    odds: Floats  # [shape, plan]
    place: NDArray[np.uint32]  # each cell's plan


def critical_odds_grid(
    n: Ints, status: Codes, c: Floats, producer_risk: float, poisson: bool
) -> SharedOdds:
    """The odds at which plans n[shape, ..., c, column] reject with chance `producer_risk`."""
    shape = len(n), -1, *n.shape[-2:]
    sizes, ends = pooled((len(n), n[0].size + 2), float), np.empty((len(n), c.size + 1), np.int64)
    place = pooled(n.shape, np.uint32)
    number_plans(n.reshape(shape), status.reshape(shape), sizes, ends, place.reshape(shape))
    plans = sizes[:, : ends.max()].copy()
    memo = critical_memo(tuple(c.tolist()), producer_risk, poisson)
    risks = float(complement(producer_risk)), producer_risk
    solve_plans(np.array(c, float), *risks, poisson, ends, memo, plans)
    return SharedOdds(plans, place)


def two_point(
    good: FailureProbability,
    bad: FailureProbability,
    producer_risk: Any,
    confidence: Any,
    poisson: bool,
) -> tuple[Ints, Ints, Codes]:
    """n, c and a status, for cells that broadcast."""
    shape = np.broadcast_shapes(*map(np.shape, (good.p, bad.p, producer_risk, confidence)))
    good, bad = good.flattened(shape), bad.flattened(shape)
    alpha, wanted = (np.broadcast_to(x, shape).ravel() for x in (producer_risk, confidence))
    columns = good.p, good.q, good.error, bad.p, bad.q, bad.error, alpha, complement(wanted), wanted
    n, c = np.zeros(alpha.size, np.int64), np.zeros(alpha.size, np.int64)
    status = status_before_search(bad, good)
    cells = np.flatnonzero(status == OK)
    while cells.size:
        inputs = [column[cells] for column in (*columns, c)]
        outputs = np.int64, np.int64, np.uint8
        n[cells], c[cells], status[cells] = elementwise(
            two_point_loop, inputs, outputs, poisson, chunk=2048
        )
        for i in np.flatnonzero(status == UNSURE).tolist():
            n[i], _, status[i] = _settled(bad, i, int(c[i]), wanted[i], poisson, int(n[i]))
            with precision(bits_for(alpha[i])):
                reject = ExactCounts(good, i, poisson).tails(n[i], c[i]).more_than
                if status[i] == OK and not stays_within(reject, alpha[i]):
                    c[i], status[i] = c[i] + 1, UNSURE
        cells = np.flatnonzero(status == UNSURE)
    return n.reshape(shape), c.reshape(shape), status.reshape(shape)
