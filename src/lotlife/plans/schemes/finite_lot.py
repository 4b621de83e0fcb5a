"""The single plan for one lot of known size."""

from lotlife.decimals import Floats
from lotlife.kernels.status import NO_PLAN
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.numbers import LOT_SIZE, C, N
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.searches import Sizes, rising_c, smallest_size
from lotlife.wording import at_most_fail, counted


class FiniteLotPlan(SinglePlan):
    """What `SinglePlan(n, c, lot_size)` gives."""

    lot_size: int

    scheme = "finite_lot"
    label = "single plan for a finite lot"
    numbers = (N, C, LOT_SIZE)
    given = (LOT_SIZE, C)
    fixed = (LOT_SIZE,)
    search_bounds = "c ≤ 1,000"
    assumes = (
        "that only this lot matters, not the process: a life stands for p times the lot size, to "
        "the nearest unit, failing on test"
    )
    cost = 3000
    rank = 2
    stops_early = False
    has_model = False
    has_usual_tables = True

    def verdicts(self, counts: Counts) -> Verdicts:
        return counts.lot_tails(self.n, self.c, self.lot_size)

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        return Plan.odds_at_rejection(self, reject, poisson)

    def for_process(self) -> Plan:
        return SinglePlan.batch(self.values())

    def rule(self) -> str:
        lot = "the size shown" if isinstance(self.lot_size, str) else self.lot_size
        return (
            f"Test {counted(self.n, 'unit')} from a lot of {lot}; accept if {at_most_fail(self.c)}."
        )

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        sizes = Sizes(lambda plans: (plans["c"] + 1, plans["lot_size"]), exhausted=NO_PLAN)
        return smallest_size(cls, problem, sizes, rising_c())
