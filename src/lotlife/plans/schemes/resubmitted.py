"""The plan for resubmitted lots: a lot that fails the single plan may be sampled again."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import ASK_FOR_STAGES, finish, surplus
from lotlife.plans.numbers import C, N, Number
from lotlife.plans.outcome import Judgement, Outcome, Tally
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.searches import Sizes, rising_c, smallest_size
from lotlife.wording import at_most_fail, counted

SUBMISSIONS = Number("submissions", 1, 20, "Submissions", usual=2)


@dataclass(frozen=True)
class ResubmittedPlan(Plan):
    """Test n units and accept on at most c failures. Otherwise test n fresh ones, and reject once
    the lot has failed all its `submissions`, of which the first is one.
    """

    n: int
    c: int
    submissions: int

    scheme = "resubmitted"
    label = "plan for resubmitted lots"
    known_as = "re-?submi\\w+|resampling"
    numbers = (N, C, SUBMISSIONS)
    given = (SUBMISSIONS, C)
    fixed = (SUBMISSIONS,)
    search_bounds = "c ≤ 1,000"
    assumes = "that a lot is resubmitted as it is, with no sorting or rework"
    rank = 154
    divided_by = "stage"
    fills_testers = True

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("c", 0, MAX_C)
        self._require_whole("submissions", SUBMISSIONS.low, SUBMISSIONS.high)

    @property
    def most_units(self) -> int:
        return self.n * self.submissions

    @property
    def most_samples(self) -> int:
        return self.submissions

    def verdicts(self, counts: Counts) -> Verdicts:
        passes, fails, _ = counts.tails(self.n, self.c)
        return Verdicts(*counts.repeated(fails, passes, self.submissions)[::-1])

    def average_units(self, counts: Counts) -> Any:
        fails, earlier = (
            counts.tails(self.n, self.c).more_than,
            range(int(np.max(self.submissions))),
        )
        return self.n * sum(counts.only(k < self.submissions, fails**k) for k in earlier)

    def rule(self) -> str:
        most = (
            "the submissions shown"
            if isinstance(self.submissions, str)
            else counted(self.submissions, "submission")
        )
        return (
            f"Test {counted(self.n, 'unit')}; accept if {at_most_fail(self.c)}. Otherwise test "
            f"fresh units in the same way, and reject if the lot fails {most} in all."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        basis, total = f"a submission passes on at most {self.c}", outcome.total
        if not outcome.divided and total.units > self.n:
            return self._judge_pooled(total, basis)
        samples = outcome.tallies if outcome.divided else (total,)
        warnings, open_stages = list[str](), []
        if len(samples) > self.submissions:
            warnings.append(
                f"The plan allows {counted(self.submissions, 'submission')}, so the record's later "
                "stages do not count."
            )
        for stage, tally in enumerate(samples[: self.submissions], 1):
            warnings += surplus(tally, self.n, f"Stage {stage}")
            if tally.at_worst(self.n) <= self.c:
                basis = f"{basis}, and stage {stage} has {tally.failures}"
                return Judgement("accept", basis, tally.missing(self.n), None, tuple(warnings))
            if tally.failures <= self.c:
                open_stages.append((stage, tally))
        if open_stages:
            stage, tally = open_stages[0]
            step = finish(tally, self.n, f" in stage {stage}")
            return Judgement("undecided", basis, tally.missing(self.n), step, tuple(warnings))
        if len(samples) >= self.submissions:
            return Judgement("reject", f"{basis}, and none did", warnings=tuple(warnings))
        step = (
            f"Test {counted(self.n, 'fresh unit')}, as stage {len(samples) + 1} of "
            f"{self.submissions}. Accept if {at_most_fail(self.c)}."
        )
        return Judgement("undecided", basis, 0, step, tuple(warnings))

    def _judge_pooled(self, total: Tally, basis: str) -> Judgement:
        """However its failures fell, some whole sample may have to pass."""
        whole, warnings = (
            min(total.units // self.n, self.submissions),
            surplus(total, self.most_units, "The record"),
        )
        if total.failures + total.unknown < whole * (self.c + 1):
            return Judgement("accept", f"{basis}, and one must have", warnings=warnings)
        return Judgement("undecided", basis, 0, ASK_FOR_STAGES, warnings)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        return smallest_size(cls, problem, Sizes(lambda plans: (plans["c"] + 1, MAX_N)), rising_c())
