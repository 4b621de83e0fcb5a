"""MIL-STD-105's plans and their operating characteristics, which need no distribution."""

from itertools import product

import numpy as np

from lotlife.kernels.status import OK
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.schemes.mil_std_105 import MAX_LOT, InspectedPlan
from lotlife.tables.block import Block, Cells
from lotlife.tables.spec import Quantity, TableSpec, View

_AXES = ("inspection", "code_letter", "aql_percent")
_RULE = (
    "Test n units. Accept the lot on at most c failures, and reject it on the rejection number or "
    "more. A count between the two accepts the lot, but ends reduced inspection."
)


def _plans(block: Block) -> list[InspectedPlan]:
    return [
        InspectedPlan.at(letter, aql, inspection, MAX_LOT)
        for inspection, letter, aql in product(*map(block.values, _AXES))
    ]


def _numbers(block: Block) -> Cells:
    numbers = [(each.n, each.c, each.reject) for each in _plans(block)]
    shape = (*block.dimensions[:4], *[1] * (len(block.dimensions) - 4))
    n, c, reject = np.transpose(numbers).reshape(3, *shape)
    return {"n": n, "c": c, "rejection_number": reject, "status": np.array(OK)}


def _operating_characteristic(block: Block) -> Cells:
    lots, plans = FailureProbability.typed(block.values("p")), _plans(block)
    alone = [each.chances(lots).accept for each in plans]
    together = [each.long_run_acceptance(lots, poisson=False) for each in plans]
    return _numbers(block) | {
        "p_accept": np.reshape(alone, block.dimensions),
        "scheme_p_accept": np.reshape(together, block.dimensions),
    }


TABLES = (
    TableSpec(
        "mil_std_105_plans",
        _AXES,
        ("n", "c", "rejection_number"),
        _numbers,
        (
            View(
                "mil_std_105_plans",
                "MIL-STD-105 single plans, with rejection numbers",
                f"{_RULE} The standard's arrows have been followed.",
                (Quantity("n"), Quantity("c"), Quantity("rejection_number")),
                ("code_letter",),
                "aql_percent",
            ),
        ),
        cost=100,
        needs_distribution=False,
        scheme=InspectedPlan.scheme,
        keeps_risks=False,
    ),
    TableSpec(
        "mil_std_105_oc",
        (*_AXES, "p"),
        ("n", "c", "rejection_number", "p_accept", "scheme_p_accept"),
        _operating_characteristic,
        (
            View(
                "mil_std_105_oc",
                "MIL-STD-105, operating characteristic",
                "The chance that this plan accepts a lot in which p percent of units fail; and the "
                "share of such lots accepted in the long run, with switching between normal and "
                "tightened inspection.",
                (Quantity("p_accept", 4), Quantity("scheme_p_accept", 4)),
                ("code_letter", "aql_percent", "n", "c"),
                "p",
            ),
        ),
        cost=1000,
        needs_distribution=False,
        scheme=InspectedPlan.scheme,
        keeps_risks=False,
    ),
)
