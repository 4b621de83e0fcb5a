"""The tables of single plans: `plans`, `oc` and `two_point`."""

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.status import OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import Lifetimes
from lotlife.plans import single
from lotlife.plans.counts import FastCounts
from lotlife.studies.shards import Block
from lotlife.tables.cells import Cells, after_life, by_model, lifetimes


def _flat(block: Block, axis: str) -> Floats:
    return block.along(axis).ravel()


def min_life_ratios(lives: Lifetimes, odds: Floats, time: Floats, status: single.Codes) -> Cells:
    """The life ratios at these critical odds: 0 where even the worst lot passes often enough."""
    ratios = lives.lives_at(odds, time)
    if not (ratios.min() > 0 and ratios.max() < np.inf):
        fine = ((ratios > 0) & (ratios < np.inf)) | (odds == np.inf)
        status = np.where((status == OK) & ~fine, np.uint8(OUT_OF_RANGE), status)
    return {"min_life_ratio": ratios, "status": status}


def plans(block: Block) -> Cells:
    lives, time, c = lifetimes(block), _flat(block, "time_ratio"), _flat(block, "c")
    chance = lives.failure_probability(time).reshaped(*block.dimensions[:2], 1, 1, time.size)

    def solve(poisson: bool) -> Cells:
        n, risk, status = single.smallest_n_grid(chance, _flat(block, "confidence"), c, poisson)
        odds = [
            single.critical_odds_grid(n, status, c, alpha, poisson)
            for alpha in block.values("producer_risk")
        ]
        joined = np.concatenate(odds, block.position("producer_risk")) if odds[1:] else odds[0]
        return {"n": n, "consumer_risk": risk} | min_life_ratios(lives, joined, time, status)

    return by_model(block, solve) | {"p": chance.p[..., None, None, :]}


def oc(block: Block) -> Cells:
    lives, time = lifetimes(block), _flat(block, "time_ratio")
    specified = lives.failure_probability(time).reshaped(*block.dimensions[:2], 1, time.size)
    true = lives.failure_probability(
        after_life(block, "time_ratio"), after_life(block, "life_ratio")
    )

    def solve(poisson: bool) -> Cells:
        confidence, c = _flat(block, "confidence"), _flat(block, "c")
        n, _, status = (
            x[..., None] for x in single.smallest_n_grid(specified, confidence, c, poisson)
        )
        allowed = np.where(status == OK, block.along("c"), 0)
        accept = FastCounts(true, poisson).tails(n, allowed)[0]
        return {"n": n, "p_accept": accept, "status": np.maximum(status, true.status)}

    return by_model(block, solve) | {"p": true.p}


def two_point(block: Block) -> Cells:
    lives, time = lifetimes(block), after_life(block, "time_ratio")
    bad, good = (
        lives.failure_probability(time),
        lives.failure_probability(time, after_life(block, "life_ratio")),
    )

    def solve(poisson: bool) -> Cells:
        risks = block.along("producer_risk"), block.along("confidence")
        n, c, status = single.two_point(good, bad, *risks, poisson)
        return {
            "n": n,
            "c": c,
            "consumer_risk": FastCounts(bad, poisson).tails(n, c)[0],
            "p_accept": FastCounts(good, poisson).tails(n, c)[0],
            "status": status,
        }

    return by_model(block, solve)
