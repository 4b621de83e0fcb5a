"""Operating characteristics of the plans in stages, and of those in total time."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import scipy

from lotlife.decimals import complement
from lotlife.design.rate_terms import RateTerms
from lotlife.design.requirement import Mtbf
from lotlife.design.total_time import sequential_plan
from lotlife.kernels.status import OK
from lotlife.plans.numbers import GROUP_SIZE
from lotlife.plans.problem import Problem
from lotlife.plans.schemes.extended import ExtendedPlan
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.plans.timed.fixed import times_over_mtbf
from lotlife.tables.block import Block, Cells
from lotlife.tables.boundaries import STAGE_LISTS
from lotlife.tables.schemes import OC_CLAIM, problem_of, true_lots
from lotlife.tables.sequential import within_the_search
from lotlife.tables.spec import Quantity, TableSpec, View

_GOOD = (
    "The plan rejects a lot of the specified life with chance at least P*, and one whose life is "
    "the good life ratio times that with chance at most {producer_risk}."
)


def _in_stages(scheme: type[MultiplePlan], problem: Problem, block: Block) -> Cells:
    """Each plan is designed once, for all the life ratios, which are the last axis."""
    numbers, status = scheme.design(problem)
    true = true_lots(block)
    lots = true.flattened(block.dimensions).reshaped(status.size, -1)
    most, (accept, average) = np.zeros(status.size), np.zeros((2, *lots.p.shape))
    for i in np.flatnonzero(status == OK):
        plan = scheme(*np.array([numbers[name].flat[i] for name in STAGE_LISTS], int).tolist())
        most[i], accept[i], average[i] = (
            plan.most_units,
            plan.chances(lots[i]).accept,
            plan.average(lots[i]),
        )
    return {
        "most_units": most.reshape(status.shape),
        "p": true.p,
        "p_accept": accept.reshape(block.dimensions),
        "average_sample_number": average.reshape(block.dimensions),
        "status": np.maximum(status, true.status),
    }


def _sequential(block: Block) -> Cells:
    lives, time = block.lifetimes(), block.times_in_use()
    problem = replace(
        problem_of(block, (), False),
        given={GROUP_SIZE.name: block.along("stage_size")},
        good=lives.failure_probability(time, block.after_life("good_life_ratio")),
    )
    return _in_stages(MultiplePlan, problem, block)


def _extended(block: Block) -> Cells:
    return _in_stages(ExtendedPlan, problem_of(block, ExtendedPlan.given, False), block)


def _total_time(block: Block) -> Cells:
    (c, status), confidence = block.allowed_failures(), block.along("confidence")
    multiple = times_over_mtbf(c, complement(confidence), confidence)
    with np.errstate(over="ignore"):
        accept = scipy.special.gammaincc(c + 1, multiple / block.along("life_ratio"))
    return {"time_ratio": multiple, "p_accept": accept, "status": status}


def _sequential_time(block: Block) -> Cells:
    ratio, alpha, confidence = np.broadcast_arrays(
        *map(block.along, ("good_life_ratio", "producer_risk", "confidence"))
    )
    status, true = within_the_search(ratio, alpha, confidence), block.along("life_ratio").ravel()
    accept, time = np.zeros((2, status.size, true.size))
    for i in np.flatnonzero(status == OK):
        terms = RateTerms(Mtbf(1.0), confidence.flat[i], alpha.flat[i], Mtbf(ratio.flat[i]))
        accept[i], _, time[i] = sequential_plan(terms, None)[0].chances(true)
    return {
        "p_accept": accept.reshape(block.dimensions),
        "expected_time": time.reshape(block.dimensions),
        "status": status,
    }


def _table(
    name: str,
    title: str,
    claim: str,
    settings: tuple[str, ...],
    stub: tuple[str, ...],
    results: tuple[str, ...],
    solve: Callable[[Block], Cells],
    scheme: str,
) -> TableSpec:
    title, quantities = f"{title}, operating characteristic", (Quantity("p_accept", 4),)
    view = View(name, title, f"{claim} {OC_CLAIM}", quantities, stub, "life_ratio")
    return TableSpec(
        name,
        (*settings, *(each for each in stub if each not in results), "life_ratio"),
        results,
        solve,
        (view,),
        cost=1 if scheme == "single" else MultiplePlan.cost / 5,
        needs_distribution="life" in settings,
        scheme=scheme,
        keeps_risks=False,
    )


_OF_UNITS = ("most_units", "p", "p_accept", "average_sample_number")

TABLES = (
    _table(
        "sequential_oc",
        "Sequential plans",
        f"Units go on test {{stage_size}} at a time. {_GOOD}",
        ("life", "producer_risk", "stage_size"),
        ("confidence", "good_life_ratio", "time_ratio", "most_units"),
        _OF_UNITS,
        _sequential,
        MultiplePlan.scheme,
    ),
    _table(
        "extended_oc",
        "Plans with extensions",
        "The whole procedure gives confidence P*.",
        ("life",),
        ("confidence", "extensions", "c", "time_ratio", "most_units"),
        _OF_UNITS,
        _extended,
        ExtendedPlan.scheme,
    ),
    _table(
        "total_time_oc",
        "Total time",
        "The test is just long enough to show the specified MTBF with confidence P*.",
        (),
        ("confidence", "c"),
        ("time_ratio", "p_accept"),
        _total_time,
        "single",
    ),
    _table(
        "sequential_time_oc",
        "Sequential plans in total time",
        _GOOD,
        ("producer_risk",),
        ("confidence", "good_life_ratio"),
        ("p_accept", "expected_time"),
        _sequential_time,
        MultiplePlan.scheme,
    ),
)
