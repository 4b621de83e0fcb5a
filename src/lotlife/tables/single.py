"""The tables of single plans: `plans`, `oc` and `two_point`.

The first two sweep the grid in one kernel: a fast path, which tests hold to `SinglePlan.design`.
"""

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.buffers import pooled
from lotlife.kernels.shared_plans import divide_by_shared
from lotlife.kernels.status import OK
from lotlife.lifetimes.failure import Lifetimes
from lotlife.plans import single_search
from lotlife.plans.counts import FastCounts
from lotlife.plans.problem import Codes
from lotlife.plans.schemes.single import SinglePlan
from lotlife.tables.block import Block, Cells
from lotlife.tables.schemes import BOTH_RISKS, SINGLE, designed, min_life_ratios
from lotlife.tables.spec import Quantity, TableSpec, View


def _flat(block: Block, axis: str) -> Floats:
    return block.along(axis).ravel()


def _min_life_ratios(
    lives: Lifetimes, shared: single_search.SharedOdds, time: Floats, status: Codes
) -> Cells:
    """`min_life_ratios`, with one quantile for all of a shape's cells that have the same plan."""
    quantiles = np.ascontiguousarray(lives.family.quantiles_by_row(shared.odds, lives.shapes))
    with np.errstate(all="ignore"):
        scaled = time * lives.ages[:, :, None]
        ordinary = scaled.min() / quantiles.max() > 0 and scaled.max() / quantiles.min() < np.inf
    place = shared.place.reshape(*lives.ages.shape, -1, time.size)
    if not (ordinary and quantiles.min() > 0):
        odds = np.take_along_axis(shared.odds, place.reshape(len(place), -1), axis=1)
        return min_life_ratios(lives, odds.reshape(status.shape), time, status)
    ratios = pooled(status.shape, float)
    divide_by_shared(scaled, quantiles, place, ratios.reshape(place.shape))
    return {"min_life_ratio": ratios, "status": status}


def plans(block: Block) -> Cells:
    lives, time, c = block.lifetimes(), _flat(block, "time_ratio"), _flat(block, "c")
    chance = lives.failure_probability(time).reshaped(*block.dimensions[:2], 1, 1, time.size)

    def solve(poisson: bool) -> Cells:
        n, risk, status = single_search.smallest_n_grid(
            chance, _flat(block, "confidence"), c, poisson
        )
        found = [
            _min_life_ratios(
                lives, single_search.critical_odds_grid(n, status, c, alpha, poisson), time, status
            )
            for alpha in block.values("producer_risk")
        ]
        return {"n": n, "consumer_risk": risk} | block.joined(found, "producer_risk")

    return block.by_count_law(solve) | {"p": chance.p[..., None, None, :]}


def oc(block: Block) -> Cells:
    lives, time = block.lifetimes(), _flat(block, "time_ratio")
    specified = lives.failure_probability(time).reshaped(*block.dimensions[:2], 1, time.size)
    true = lives.failure_probability(block.after_life("time_ratio"), block.after_life("life_ratio"))

    def solve(poisson: bool) -> Cells:
        confidence, c = _flat(block, "confidence"), _flat(block, "c")
        n, _, status = (
            x[..., None] for x in single_search.smallest_n_grid(specified, confidence, c, poisson)
        )
        allowed = np.where(status == OK, block.along("c"), 0)
        accept = FastCounts(true, poisson).tails(n, allowed).at_most
        return {"n": n, "p_accept": accept, "status": np.maximum(status, true.status)}

    return block.by_count_law(solve) | {"p": true.p}


def two_point(block: Block) -> Cells:
    return designed(SINGLE, True, block)


_PLAN = (
    "Test n units for the time shown, and accept the lot if at most c fail. That shows with "
    "confidence P* that its life is at least the specified life."
)
_MINIMUM = (
    "The least ratio of true life to specified life at which the smallest plan for these inputs "
    "rejects a lot with chance at most {producer_risk} (the producer's risk). Rounded up."
)
_RATIO = Quantity("min_life_ratio", 2, round_up=True)

_N = View(
    "n",
    "Smallest sample size n",
    _PLAN,
    (Quantity("n"),),
    ("confidence", "c"),
    "time_ratio",
    ignores=("producer_risk",),
    scheme=SinglePlan,
)
_MIN_LIFE_RATIO = View(
    "min_life_ratio",
    "Minimum life ratio",
    f"{_MINIMUM} P* is the confidence, and c the most failures allowed.",
    (_RATIO,),
    ("confidence", "c"),
    "time_ratio",
)
_OC = View(
    "oc",
    "Operating characteristic",
    "The chance that a lot is accepted, when n units are tested and at most c may fail. n is "
    "the smallest that gives confidence P*; the time ratio is test time / specified life.",
    (Quantity("p_accept", 4),),
    ("confidence", "c", "time_ratio", "n"),
    "life_ratio",
)
_TWO_POINT = View(
    "two_point",
    "Two-point plans",
    f"Test n units for the time shown, and accept the lot if at most c fail. {BOTH_RISKS}",
    (Quantity("n"), Quantity("c")),
    ("confidence", "life_ratio"),
    "time_ratio",
    scheme=SinglePlan,
)

TABLES = (
    TableSpec(
        "plans",
        ("life", "model", "producer_risk", "confidence", "c", "time_ratio"),
        ("p", "n", "consumer_risk", "min_life_ratio"),
        plans,
        (_N, _MIN_LIFE_RATIO),
    ),
    TableSpec(
        "oc",
        ("life", "model", "confidence", "c", "time_ratio", "life_ratio"),
        ("n", "p", "p_accept"),
        oc,
        (_OC,),
    ),
    TableSpec(
        "two_point",
        ("life", "model", "producer_risk", "confidence", "time_ratio", "life_ratio"),
        ("n", "c", "consumer_risk", "p_accept"),
        two_point,
        (_TWO_POINT,),
        cost=8,
    ),
)
