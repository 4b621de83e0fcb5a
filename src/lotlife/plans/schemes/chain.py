"""The chain plan (ChSP-1): the dependent-state plan with c1 = 0 and c2 = 1."""

from dataclasses import dataclass

import numpy as np

from lotlife.kernels.status import MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.numbers import EARLIER_LOTS, N
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.dependent_state import DependentStatePlan
from lotlife.plans.searches import Sizes, smallest_size
from lotlife.wording import counted


@dataclass(frozen=True)
class ChainPlan(Plan):
    """ChSP-1. Test n units: accept on no failure, or on one if the last i lots had none."""

    n: int
    i: int

    scheme = "chain"
    label = "chain plan (ChSP-1)"
    numbers = (N, EARLIER_LOTS)
    given = (EARLIER_LOTS,)
    search_bounds = "i ≤ 10"
    assumes = DependentStatePlan.assumes
    rank = 7
    fills_testers = True
    known_as = "(?<!modified )chain|chsp"

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("i", 1, EARLIER_LOTS.high)

    @property
    def _general(self) -> DependentStatePlan:
        return DependentStatePlan.batch({"n": self.n, "c1": 0, "c2": 1, "i": self.i})

    def verdicts(self, counts: Counts) -> Verdicts:
        return self._general.verdicts(counts)

    def after_clean_lots(self) -> Plan:
        return self._general.after_clean_lots()

    def rule(self) -> str:
        lots = "lot" if self.i == 1 else f"{self.i} lots"
        return (
            f"Test {counted(self.n, 'unit')}: accept if none fails, or if one does and the last "
            f"{lots} had none."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        return self._general.judge(outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        return smallest_size(cls, problem, Sizes(lambda _: (1, MAX_N)), [{"i": np.arange(1.0, 11)}])
