"""Tables of plans with planned extensions, in units and in total time."""

import numpy as np

from lotlife.kernels.status import C_TOO_LARGE, OK
from lotlife.plans.schemes.extended import MOST_C, ExtendedPlan
from lotlife.plans.timed.extended import with_extensions
from lotlife.tables.block import Block, Cells
from lotlife.tables.boundaries import (
    STAGE_LISTS,
    TIME_LISTS,
    cell_by_cell,
    in_stages,
    stage_lines,
    time_lines,
)
from lotlife.tables.runs import RELIABILITY_CLAIM
from lotlife.tables.schemes import LIFE_CLAIM, problem_of
from lotlife.tables.spec import Quantity, Row, TableSpec, View

_GIVEN = ("confidence", "extensions", "c")
_UNIT_RESULTS = ("most_units", "average_sample_number", "consumer_risk")
_TIME_RESULTS = ("most_time", "expected_time", "consumer_risk")
_COST = 100_000


def _by_units(block: Block) -> Cells:
    return in_stages(ExtendedPlan, problem_of(block, ExtendedPlan.given, False), _UNIT_RESULTS)


def _by_time(block: Block) -> Cells:
    confidence, extensions, c = np.broadcast_arrays(*map(block.along, _GIVEN))

    def solve(i: int) -> Row:
        plan = with_extensions(1, int(c.flat[i]), int(extensions.flat[i]), confidence.flat[i])
        results = plan.longest_time, plan.expected_time(1), plan.accept_probability(1)
        return plan.values() | dict(zip(_TIME_RESULTS, results, strict=True))

    status = np.where(c > MOST_C, C_TOO_LARGE, OK).astype(np.uint8)
    return cell_by_cell(status, (*TIME_LISTS, *_TIME_RESULTS), solve)


def _unit_table(name: str, lot: str, claim: str) -> TableSpec:
    view = View(
        name,
        "Plans with extensions",
        "After so many units have been tested, accept on at most the first number of failures in "
        "all, reject on at least the second, and otherwise extend the test with fresh units. "
        f"{claim}",
        (Quantity("accept"), Quantity("reject")),
        (*_GIVEN, lot, "tested"),
        None,
        unfold=stage_lines,
    )
    has_lives = lot == "time_ratio"
    return TableSpec(
        name,
        (*(["life"] if has_lives else []), *_GIVEN, lot),
        (*STAGE_LISTS, *_UNIT_RESULTS),
        _by_units,
        (view,),
        _COST,
        needs_distribution=has_lives,
        scheme=ExtendedPlan.scheme,
    )


TABLES = (
    _unit_table("extended_plans", "time_ratio", LIFE_CLAIM),
    _unit_table("extended_run", "reliability", RELIABILITY_CLAIM),
    TableSpec(
        "extended_time",
        _GIVEN,
        (*TIME_LISTS, *_TIME_RESULTS),
        _by_time,
        (
            View(
                "extended_time",
                "Total time, with extensions",
                "Accept on reaching the time for the failures so far; the last count rejects. "
                "Times are totals over all units, in multiples of the specified MTBF. The whole "
                "procedure shows that MTBF with confidence P*.",
                (Quantity("accept_times"),),
                (*_GIVEN, "failures"),
                None,
                unfold=time_lines,
            ),
        ),
        _COST,
        needs_distribution=False,
    ),
)
