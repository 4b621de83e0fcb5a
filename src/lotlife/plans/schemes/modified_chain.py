"""The modified chain plan (MChSP-1), in which earlier lots can only count against a lot."""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.kernels.status import MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import judge_one_sample
from lotlife.plans.numbers import EARLIER_LOTS, N
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.dependent_state import DependentStatePlan, each_earlier_lot
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.searches import Sizes, smallest_size
from lotlife.wording import counted


@dataclass(frozen=True)
class ModifiedChainPlan(Plan):
    """MChSP-1. Test n units: accept on no failure, if the last i lots had at most one in all."""

    n: int
    i: int

    scheme = "modified_chain"
    label = "modified chain plan (MChSP-1)"
    known_as = "modified chain|mchsp"
    numbers = (N, EARLIER_LOTS)
    given = (EARLIER_LOTS,)
    search_bounds = "i ≤ 10"
    assumes = DependentStatePlan.assumes
    rank = 152
    fills_testers = True

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("i", 1, EARLIER_LOTS.high)

    def verdicts(self, counts: Counts) -> Verdicts:
        now, earlier = counts.tails(self.n, 0), counts.tails(self.n * self.i, 1)
        return Verdicts(
            now.at_most * earlier.at_most, now.more_than + now.at_most * earlier.more_than
        )

    def after_clean_lots(self) -> Plan:
        return SinglePlan.batch({"n": self.n, "c": 0})

    def rule(self) -> str:
        lots = "lot" if self.i == 1 else f"{self.i} lots"
        return (
            f"Test {counted(self.n, 'unit')}: accept if none fails and the last {lots} had at "
            "most one failure in all."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        recent, own = outcome.history[-self.i :], judge_one_sample(self.n, 0, outcome)
        if sum(recent) > 1:
            basis = f"the earlier lots had {sum(recent)} failures, and the plan allows them 1"
            return replace(own, verdict="reject", basis=basis, next=None)
        if len(recent) == self.i or own.verdict == "reject":
            return own
        step = (
            f"Give the failures of {each_earlier_lot(self.i)} with --history, oldest first. If "
            "fewer lots have been tested, this plan cannot accept a lot yet."
        )
        basis = f"{own.basis}, and 1 in the earlier lots"
        return replace(
            own, verdict="undecided", basis=basis, next=f"{step} {own.next or ''}".strip()
        )

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        return smallest_size(cls, problem, Sizes(lambda _: (1, MAX_N)), [{"i": np.arange(1.0, 11)}])
