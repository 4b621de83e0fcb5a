"""MIL-STD-105: from an AQL, or from an acceptable life to an AQL, and so to a plan."""

from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal

from lotlife.decimals import number_text
from lotlife.design.specification import Terms
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.design.unit_test import UnitTest
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.schemes.mil_std_105 import AQLS, InspectedPlan, aql_at_or_below, inspected
from lotlife.plans.switching import Switching


@dataclass(frozen=True)
class StandardTest(UnitTest):
    """Its good lot is the acceptable one, which an AQL may stand for."""

    lot_size: int
    level: str
    inspection: str
    aql: float | None = None  # in percent
    history: tuple[int, ...] | None = None  # the failures of earlier lots

    def design(self) -> "StandardDemonstration":
        terms, test = self._at_the_aql(self.aql) if self.aql else self.terms, self.conditions
        acceptable = terms.good_lot
        assert acceptable
        lot = acceptable.case(test)
        if (aql := self.aql or aql_at_or_below(100 * lot.p)) is None:
            raise InputError(
                f"only {100 * lot.p:.3g} % of an acceptable lot would fail by {test.time:g}, under "
                f"the standard's lowest AQL of {AQLS[0]} %; test for longer",
                "test_time",
            )
        plan = inspected(self.lot_size, aql, self.level, self.inspection)
        switching = None
        if self.history is not None:
            switching = Switching.after(plan, self.history, self.inspection == "reduced")
            plan = switching.plan
        odds = float(plan.odds_at_rejection(0.9, terms.poisson))
        return StandardDemonstration(
            plan,
            test,
            terms,
            asked=self,
            p=lot.p,
            law=lot.law,
            limiting_p=1 / (1 + 1 / odds),
            limiting_life=acceptable.quality(odds, test, best=False) if lot.law else None,
            switching=switching,
        )

    def _at_the_aql(self, aql: float) -> Terms:
        specification = self.terms.specification
        quality = float(1 - Decimal(number_text(aql)) / 100)
        if specification.model:
            quality = specification.quality(aql / (100 - aql), self.conditions, best=True)
        return replace(self.terms, good=replace(self.terms.requirement, value=quality))


@dataclass(frozen=True)
class StandardDemonstration(UnitDemonstration):
    plan: InspectedPlan
    _: KW_ONLY
    asked: StandardTest
    p: float  # of the acceptable lot, under the law that gives the least
    law: Distribution | None
    limiting_p: float  # these two pass one time in ten
    limiting_life: float | None
    switching: Switching | None
