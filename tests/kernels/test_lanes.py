"""The loops that work on a row of cells at once, against mpmath."""

import math

import mpmath as mp
import numba
import numpy as np
import oracle
import pytest

from lotlife.kernels.exponential import EXP_ERROR, lane_exp
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.single_search import critical_memo, critical_odds_grid, smallest_n_grid


def exponents():
    """Anywhere, near 0, and on either side of each point where the power of two changes."""
    random = np.random.default_rng(0)
    steps = (np.arange(-1009, 1009) + 0.5) * math.log(2)
    small = 10.0 ** random.uniform(-320, 0, 1000) * random.choice([-1, 1], 1000)
    beside = [np.nextafter(steps, way) for way in (-np.inf, np.inf)]
    return np.concatenate([random.uniform(-700, 700, 10_000), small, *beside, [-700, 0, 700]])


def test_the_exponential_keeps_its_error_bound():
    errors = [abs(mp.mpf(lane_exp(x)) / mp.exp(x) - 1) for x in exponents().tolist()]
    assert max(errors) <= EXP_ERROR


def test_the_exponential_gives_the_same_bits_when_vectorised():
    compiled = numba.njit(inline="always")(lane_exp)

    @numba.njit
    def row(x, found):
        for i in range(x.size):
            found[i] = compiled(x[i])

    x = exponents()
    row(x, found := np.empty(x.size))
    assert found.tolist() == [*map(lane_exp, x.tolist())]


# Each remainder of four terms to a pass, and both sides of the largest c that lanes take.
@pytest.mark.parametrize("c", [0, 1, 2, 3, 4, 5, 25, 64, 65])
def test_a_row_of_sample_sizes(c):
    p = np.geomspace(1e-7, 0.999, 37)
    confidence = np.array([0.5, 0.9, 0.999999])
    n, risk, status = smallest_n_grid(FailureProbability.typed(p), confidence, np.array([c]), False)
    assert not status.any()
    for (k, _, i), size in np.ndenumerate(n):
        assert oracle.is_smallest(size, c, p[i], confidence[k])
        assert abs(risk[k, 0, i] / oracle.at_most(size, c, p[i]) - 1) < 1e-13


@pytest.mark.parametrize("producer_risk", [1e-9, 0.005, 0.05, 0.5, 0.995])
def test_critical_odds_of_plans_that_repeat(producer_risk):
    c = np.array([0, 1, 3, 4, 25, 64, 65])
    spare = np.array([1, 2, 3, 7, 2, 1, 100, 2000, 2047, 8192, 10**6, 10**6, 10**9, 7])
    n = np.stack([c[:, None] + spare, c[:, None] + spare[::-1]])[:, None]
    status = np.zeros(n.shape, np.uint8)
    status[0, 0, :, 1] = status[1, 0, 2] = 1
    critical_memo.cache_clear()
    shared = critical_odds_grid(n, status, c, producer_risk, False)
    assert (shared.place[status > 0] == 0).all()
    for shape, row, j, column in np.argwhere(status == 0):
        odds = mp.mpf(shared.odds[shape, shared.place[shape, row, j, column]])
        below, above = (
            1 - oracle.at_most(n[shape, row, j, column], c[j], x / (1 + x))
            for x in (odds * (1 - 1e-12), odds * (1 + 1e-12))
        )
        assert below < oracle.typed(producer_risk) < above
