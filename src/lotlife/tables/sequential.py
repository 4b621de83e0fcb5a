"""Tables of sequential plans."""

from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.rate_terms import RateTerms
from lotlife.design.requirement import Mtbf
from lotlife.design.total_time import sequential_plan
from lotlife.kernels.status import C_TOO_LARGE, OK
from lotlife.plans.numbers import GROUP_SIZE
from lotlife.plans.problem import Codes
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.plans.timed.fixed import both_risks
from lotlife.plans.timed.sequential import MOST_C
from lotlife.tables.block import Block, Cells
from lotlife.tables.boundaries import (
    STAGE_LISTS,
    TIME_LISTS,
    cell_by_cell,
    in_stages,
    stage_lines,
    time_lines,
)
from lotlife.tables.runs import BOTH_RELIABILITIES
from lotlife.tables.schemes import BOTH_RISKS, problem_of
from lotlife.tables.spec import Quantity, Row, TableSpec, View

_UNIT_RESULTS = (
    "most_units",
    "average_sample_number",
    "good_average_sample_number",
    "consumer_risk",
    "p_accept",
)
TIME_RESULTS = ("most_time", "expected_time", "good_expected_time", "consumer_risk", "p_accept")


def _by_units(block: Block) -> Cells:
    problem = replace(
        problem_of(block, (), True), given={GROUP_SIZE.name: block.along("stage_size")}
    )
    return in_stages(MultiplePlan, problem, _UNIT_RESULTS)


def within_the_search(ratio: Floats, alpha: Floats, confidence: Floats) -> Codes:
    """The status of each sequential plan in total time, before it is designed."""
    fixed, status = both_risks(ratio, alpha, confidence)
    status[(status == OK) & (fixed["c"] > MOST_C)] = C_TOO_LARGE
    return status


def _by_time(block: Block) -> Cells:
    ratio, alpha, confidence = np.broadcast_arrays(
        *map(block.along, ("life_ratio", "producer_risk", "confidence"))
    )

    def solve(i: int) -> Row:
        terms = RateTerms(Mtbf(1.0), confidence.flat[i], alpha.flat[i], Mtbf(ratio.flat[i]))
        plan, _ = sequential_plan(terms, None)
        chances = plan.chances(np.array([1.0, ratio.flat[i]]))
        results = plan.longest_time, *chances.time, *chances.accept
        return plan.values() | dict(zip(TIME_RESULTS, results, strict=True))

    status = within_the_search(ratio, alpha, confidence)
    return cell_by_cell(status, (*TIME_LISTS, *TIME_RESULTS), solve)


def _unit_table(
    name: str, lots: tuple[str, str], claim: str, needs_distribution: bool
) -> TableSpec:
    each = "Units go on test {stage_size} at a time."
    summary = View(
        name,
        "Sequential plans",
        f"{each} The most units that a lot can take, and the average (ASN) for a lot just at the "
        f"requirement and for the good one. {claim}",
        (
            Quantity("most_units"),
            Quantity("average_sample_number", 1),
            Quantity("good_average_sample_number", 1),
        ),
        ("confidence", *lots),
        None,
    )
    boundaries = View(
        f"{name}_boundaries",
        "Sequential plans' boundaries",
        f"{each} After so many have been tested, accept on at most the first number of failures in "
        f"all, reject on at least the second, and otherwise go on. {claim}",
        (Quantity("accept"), Quantity("reject")),
        ("confidence", *lots, "tested"),
        None,
        unfold=stage_lines,
    )
    axes = ("producer_risk", "stage_size", "confidence", *lots)
    return TableSpec(
        name,
        ("life", *axes) if needs_distribution else axes,
        (*STAGE_LISTS, *_UNIT_RESULTS),
        _by_units,
        (summary, boundaries),
        MultiplePlan.cost,
        needs_distribution,
        scheme=MultiplePlan.scheme,
    )


_IN_MTBFS = f"Times are totals over all units, in multiples of the specified MTBF. {BOTH_RISKS}"

TABLES = (
    _unit_table("sequential_two_point", ("time_ratio", "life_ratio"), BOTH_RISKS, True),
    _unit_table(
        "sequential_run_two_point", ("reliability", "good_reliability"), BOTH_RELIABILITIES, False
    ),
    TableSpec(
        "sequential_time",
        ("producer_risk", "confidence", "life_ratio"),
        (*TIME_LISTS, *TIME_RESULTS),
        _by_time,
        (
            View(
                "sequential_time",
                "Sequential plans in total time",
                "The longest test, and the average for a product just at the requirement and for "
                f"the good one. {_IN_MTBFS}",
                tuple(Quantity(name, 2) for name in TIME_RESULTS[:3]),
                ("confidence", "life_ratio"),
                None,
            ),
            View(
                "sequential_time_boundaries",
                "Boundaries in total time",
                "Reject if a failure comes by its time; accept on reaching the time for the "
                f"failures so far. The last count always rejects. {_IN_MTBFS}",
                (Quantity("reject_times"), Quantity("accept_times")),
                ("confidence", "life_ratio", "failures"),
                None,
                unfold=time_lines,
            ),
        ),
        MultiplePlan.cost,
        needs_distribution=False,
        scheme=MultiplePlan.scheme,
    ),
)
