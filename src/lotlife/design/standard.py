"""MIL-STD-105 for a life test: from an acceptable life to an AQL, and so to a plan."""

from dataclasses import dataclass, replace

from lotlife.design.demonstration import Demonstration, Terms
from lotlife.design.life_test import LifeTest
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.schemes.mil_std_105 import AQLS, StandardPlan, aql_at_or_below, mil_std_105


@dataclass(frozen=True)
class Inspection:
    lot_size: int
    level: str
    severity: str  # normal or tightened


@dataclass(frozen=True)
class StandardChoice:
    demonstration: Demonstration  # its good lot is the acceptable one
    plan: StandardPlan
    inspection: Inspection
    aql_percent: float
    p: float  # of the acceptable lot
    law: Distribution | None
    limiting_life: float  # which passes one time in ten


def standard_plan(terms: Terms, test: LifeTest, inspection: Inspection) -> StandardChoice:
    acceptable = terms.good_lot
    assert acceptable
    failure, law = acceptable.case(test)
    p = float(failure.p[0])
    aql = aql_at_or_below(100 * p)
    if aql is None:
        raise InputError(
            f"only {100 * p:.3g} % of an acceptable lot would fail by {test.time:g}, under the "
            f"standard's lowest AQL of {AQLS[0]} %; test for longer",
            "test_time",
        )
    plan = mil_std_105(inspection.lot_size, aql, inspection.level, inspection.severity)
    plan = replace(plan, n=min(plan.n, inspection.lot_size))
    odds = float(plan.odds_at_rejection(0.9, terms.poisson))
    limiting = acceptable.quality(odds, test, best=False)
    return StandardChoice(Demonstration(plan, test, terms), plan, inspection, aql, p, law, limiting)
