"""Group plans: judging each tester alone, or the failures of all testers together."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import finish, judge_one_sample, surplus
from lotlife.plans.numbers import GROUP_SIZE, C, Number, Numbers
from lotlife.plans.outcome import Judgement, Outcome, Tally, verdict_between
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.searches import Sizes, rising_c, smallest_size
from lotlife.wording import at_most_fail

GROUPS = Number("groups", 1, MAX_N, "Groups")


@dataclass(frozen=True, repr=False)
class GroupPlan(Plan):
    """Fill `groups` testers with `size` units each. Accept on at most c failures in each, or,
    with `total`, on at most c in all.
    """

    groups: int
    size: int
    c: int
    total: bool = False

    scheme = "group"
    label = "group plan"
    numbers = (GROUPS, GROUP_SIZE, C)
    given = (GROUP_SIZE, C)
    fixed = (GROUP_SIZE,)
    search_bounds = "c below the group size and ≤ 1,000"
    rank = 3
    known_as = "groups?|gasp|testers?"
    divided_by = "tester"

    def __new__(
        cls, groups: int = 0, size: int = 0, c: int = 0, total: bool = False
    ) -> "GroupPlan":
        # As Path gives a PosixPath: counting in total makes it another scheme.
        if total and cls is GroupPlan:
            return super().__new__(GroupTotalPlan)
        if groups and not total and not cls.divided_by:
            return GroupPlan(groups, size, c)
        return super().__new__(cls)

    def __post_init__(self) -> None:
        object.__setattr__(self, "size", arguments.one_whole("group_size", self.size, 1, MAX_N))
        self._require_whole("groups", 1, MAX_N // self.size)
        self._require_whole("c", 0, MAX_C)

    def __repr__(self) -> str:
        return f"GroupPlan(groups={self.groups}, size={self.size}, c={self.c}, total={self.total})"

    @property
    def first_sample(self) -> int:
        return self.groups * self.size

    def part_sizes(self, most: int) -> list[int]:
        return [self.size] * min(most, self.groups)

    def verdicts(self, counts: Counts) -> Verdicts:
        tester = counts.tails(self.size, self.c)
        return Verdicts(*counts.repeated(tester.at_most, tester.more_than, self.groups))

    def rule(self) -> str:
        return (
            f"Test {self.groups} × {self.size} units, one group to a tester; accept if "
            f"{at_most_fail(self.c)} in {'all' if self.total else 'each group'}."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        basis = f"the plan allows {self.c} in each tester"
        if not outcome.divided:
            return self._judge_pooled(outcome.total, basis)
        testers, absent = outcome.tallies, max(self.groups - len(outcome.tallies), 0)
        open_units = Tally(unknown=absent * self.size) + Tally.of(
            Tally(unknown=tally.at_worst(self.size) - tally.failures)
            for tally in testers
            if tally.at_worst(self.size) > self.c
        )
        worst = max(tally.failures for tally in testers)
        verdict = verdict_between(worst <= self.c and not open_units.units, worst <= self.c)
        warnings = [line for tally in testers for line in surplus(tally, self.size, "A tester")]
        if len(testers) > self.groups:
            warnings.append(
                f"The record has {len(testers)} testers, not {self.groups}; each must pass."
            )
        return Judgement(
            verdict,
            f"{basis}, and the worst has {worst}",
            absent * self.size + sum(tally.missing(self.size) for tally in testers),
            finish(open_units, 0) if verdict == "undecided" else None,
            tuple(dict.fromkeys(warnings)),
        )

    def _judge_pooled(self, tally: Tally, basis: str) -> Judgement:
        """Without testers, only a count that passes or fails wherever it fell is a verdict."""
        units = self.first_sample
        testers = max(self.groups, -(-tally.units // self.size))
        verdict = verdict_between(
            tally.at_worst(units) <= self.c, tally.failures <= self.c * testers
        )
        step = finish(tally, units)
        if tally.failures > self.c:
            step = (
                "Add a column headed tester to the record: the verdict depends on where each "
                "failure was."
            )
        return Judgement(
            verdict,
            basis,
            tally.missing(units),
            step if verdict == "undecided" else None,
            surplus(tally, units, "The record"),
        )

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        def bounds(plans: Numbers) -> tuple[float, Floats]:
            size = plans["group_size"]
            return 1, np.where(plans["c"] < size, MAX_N // size, 0)

        return smallest_size(cls, problem, Sizes(bounds), rising_c())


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
