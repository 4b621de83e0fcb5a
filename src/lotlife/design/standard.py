"""MIL-STD-105 for a life test: from an acceptable life to an AQL, and so to a plan."""

from dataclasses import KW_ONLY, dataclass, replace

from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.design.unit_test import UnitTest
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.schemes.mil_std_105 import AQLS, StandardPlan, aql_at_or_below, mil_std_105


@dataclass(frozen=True)
class StandardTest(UnitTest):
    """Its good lot is the acceptable one."""

    lot_size: int
    level: str
    inspection: str

    def design(self) -> "StandardDemonstration":
        terms, test, acceptable = self.terms, self.conditions, self.terms.good_lot
        assert acceptable
        lot = acceptable.case(test)
        if (aql := aql_at_or_below(100 * lot.p)) is None:
            raise InputError(
                f"only {100 * lot.p:.3g} % of an acceptable lot would fail by {test.time:g}, under "
                f"the standard's lowest AQL of {AQLS[0]} %; test for longer",
                "test_time",
            )
        plan = mil_std_105(self.lot_size, aql, self.level, self.inspection)
        plan = replace(plan, n=min(plan.n, self.lot_size))
        odds = float(plan.odds_at_rejection(0.9, terms.poisson))
        limiting = acceptable.quality(odds, test, best=False)
        return StandardDemonstration(
            plan, test, terms, asked=self, p=lot.p, law=lot.law, aql=aql, limiting_life=limiting
        )


@dataclass(frozen=True)
class StandardDemonstration(UnitDemonstration):
    plan: StandardPlan
    _: KW_ONLY
    asked: StandardTest
    p: float  # of the acceptable lot, under the law that gives the least
    law: Distribution | None
    aql: float  # in percent
    limiting_life: float  # which passes one time in ten
