"""The group plan that counts the failures of all testers together."""

from collections.abc import Mapping
from typing import Any, Self

from lotlife.decimals import Floats
from lotlife.kernels.status import MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import judge_one_sample
from lotlife.plans.numbers import Numbers
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.group import GroupPlan
from lotlife.plans.searches import Sizes, rising_c, smallest_size


class GroupTotalPlan(GroupPlan):
    """What `GroupPlan(groups, size, c, total=True)` gives."""

    total = True

    scheme = "group_total"
    label = "group plan on total failures"
    search_bounds = "c ≤ 1,000"
    rank = 4
    divided_by = ""

    @classmethod
    def of(cls, numbers: Mapping[str, Any]) -> Self:
        return cls(numbers["groups"], numbers["group_size"], numbers["c"], total=True)

    def verdicts(self, counts: Counts) -> Verdicts:
        tails = counts.tails(self.first_sample, self.c)
        return Verdicts(tails.at_most, tails.more_than)

    def judge(self, outcome: Outcome) -> Judgement:
        return judge_one_sample(self.first_sample, self.c, outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        def bounds(plans: Numbers) -> tuple[Floats, Floats]:
            return plans["c"] // plans["group_size"] + 1, MAX_N // plans["group_size"]

        return smallest_size(cls, problem, Sizes(bounds), rising_c())
