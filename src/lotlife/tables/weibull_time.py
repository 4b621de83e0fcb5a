"""Tables of Weibull life tests that count every unit's time. Times are those on the rig."""

from typing import Any

import numpy as np
import scipy

from lotlife.decimals import complement, shifted
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.requirement import LifeRequirement
from lotlife.design.total_time import sequential_plan
from lotlife.kernels.status import NO_PLAN, OK, OUT_OF_RANGE
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.life import Life
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.plans.timed.fixed import times_over_mtbf
from lotlife.tables.block import Block, Cells
from lotlife.tables.boundaries import TIME_LISTS, cell_by_cell, time_lines
from lotlife.tables.schemes import BOTH_RISKS, LIFE_CLAIM
from lotlife.tables.sequential import TIME_RESULTS, within_the_search
from lotlife.tables.spec import SPECIFIED, Quantity, Row, TableSpec, View
from lotlife.wording import DOWN, UP, figures

_FAMILIES = ("weibull", "exponential")
_CLOCK = (
    "Each unit's own time t counts as t to the power of the shape, summed over all units. A time "
    "is that for which all n units would have run to give the sum, over the specified life."
)
_STEEPEST = 40  # past which the powers of times may leave the range of doubles


def _betas(block: Block) -> np.ndarray:
    betas = block.shapes[:, 0] if block.shapes.size else np.ones(1)
    return betas.reshape(-1, *[1] * len(block.axes))


def _fixed(block: Block) -> Cells:
    (c, status), n, root = block.allowed_failures(), block.along("n"), 1 / _betas(block)
    confidence, alpha = block.along("confidence"), block.along("producer_risk")
    multiple = times_over_mtbf(c, complement(confidence), confidence)
    ages = block.lifetimes().ages.reshape(*block.dimensions[:2], 1, 1, 1, 1)
    with np.errstate(all="ignore"):
        cells = {
            "time_ratio": (multiple / n) ** root / ages,
            "longest_time_ratio": (multiple / (n - c).clip(1)) ** root / ages,
            "min_life_ratio": (multiple / times_over_mtbf(c, complement(alpha), alpha)) ** root,
        }
    for values in cells.values():
        status = np.where(
            (status == OK) & ~((values > 0) & (values < np.inf)), OUT_OF_RANGE, status
        )
    return cells | {"status": np.where((status == OK) & (n <= c), NO_PLAN, status)}


def _expected_failures(row: Any, time_ratio: Any) -> Any:
    multiple = scipy.special.gammaincinv(row["c"] + 1, row["confidence"])
    return multiple * (time_ratio / row["time_ratio"]) ** row["shape_1"].fillna(1)


def _sequential(block: Block) -> Cells:
    names = "producer_risk", "confidence", "n", "life_ratio"
    beta, alpha, confidence, n, ratio = (
        np.broadcast_to(x, block.dimensions) for x in (_betas(block), *map(block.along, names))
    )

    def solve(i: int) -> Row:
        row, column, *_ = np.unravel_index(i, block.dimensions)
        life = Life.parse(block.values("life")[column])
        terms = WeibullTerms(
            requirement=LifeRequirement(SPECIFIED, life),
            confidence=confidence.flat[i],
            producer_risk=alpha.flat[i],
            good=LifeRequirement(shifted(ratio.flat[i], 3), life),
            law=Distribution(block.distribution.family, tuple(block.shapes[row].tolist())),
        )
        (plan, _), clock = sequential_plan(terms, None), terms.clock(int(n.flat[i]))
        chances = plan.chances(np.array([terms.required_mean, terms.good_mean]))
        times = clock.reading(np.array([plan.longest_time, *chances.time])) / SPECIFIED
        return dict(zip(TIME_RESULTS, (*times, *chances.accept), strict=True)) | {
            name: [x and float(figures(clock.reading(x) / SPECIFIED, rounding)) for x in totals]
            for name, totals, rounding in zip(TIME_LISTS, plan.boundary(), (UP, DOWN), strict=True)
        }

    is_usable = (beta <= _STEEPEST) & (beta >= 1 / _STEEPEST) & (abs(np.log(ratio)) * beta < 200)
    status = within_the_search(ratio ** np.where(is_usable, beta, 1), alpha, confidence)
    status[~is_usable] = OUT_OF_RANGE
    return cell_by_cell(status, (*TIME_LISTS, *TIME_RESULTS), solve)


TABLES = (
    TableSpec(
        "total_time_plans",
        ("life", "producer_risk", "confidence", "c", "n"),
        ("time_ratio", "longest_time_ratio", "min_life_ratio"),
        _fixed,
        (
            View(
                "total_time_plans",
                "Test time, counting every unit's time",
                f"Run n units, and accept on reaching this time with at most c failures. {_CLOCK} "
                f"{LIFE_CLAIM} Rounded up.",
                (Quantity("time_ratio", 4, round_up=True, keep_digits=True),),
                ("confidence", "c"),
                "n",
                ignores=("producer_risk",),
            ),
        ),
        scheme="total_time",
        length=("time_ratio", _expected_failures),
        families=_FAMILIES,
    ),
    TableSpec(
        "sequential_time_plans",
        ("life", "producer_risk", "confidence", "n", "life_ratio"),
        (*TIME_LISTS, *TIME_RESULTS),
        _sequential,
        (
            View(
                "sequential_time_plans",
                "Sequential plans, counting every unit's time",
                "Reject if a failure comes by its time; accept on reaching the time for the "
                f"failures so far. The last count always rejects. {_CLOCK} {BOTH_RISKS}",
                (Quantity("reject_times"), Quantity("accept_times")),
                ("confidence", "n", "life_ratio", "failures"),
                None,
                unfold=time_lines,
            ),
        ),
        MultiplePlan.cost,
        scheme="sequential_time",
        families=_FAMILIES,
    ),
)
