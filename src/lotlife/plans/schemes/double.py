"""The double plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import Counts, Verdicts, between
from lotlife.plans.judging import Stage, judge_stages
from lotlife.plans.numbers import C1, C2, Number
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.searches import least_average
from lotlife.wording import at_most_fail, counted, do


@dataclass(frozen=True)
class DoublePlan(Plan):
    """Test n1 units: accept on at most c1 failures, reject on r1 (by default c2 + 1) or more.
    Otherwise test n2 more, and accept on at most c2 in all.
    """

    n1: int
    n2: int
    c1: int
    c2: int
    r1: int | None = None

    scheme = "double"
    label = "double plan"
    numbers = (Number("n1", 1, MAX_N), Number("n2", 1, MAX_N), C1, C2)
    given = (C1, C2)
    search_bounds = "c1 < c2 ≤ 50, each sample ≤ 10,000,000"
    cost = 2_000
    rank = 5
    fills_testers = True
    known_as = "double(?! (exp|lindley|lomax|rayleigh|weibull))|dasp|two stage"
    divided_by = "stage"

    def __post_init__(self) -> None:
        self._require_whole("n1", 1, MAX_N)
        self._require_whole("n2", 1, MAX_N)
        self._require_whole("c1", 0, MAX_C)
        self._require_whole("c2", self.c1, MAX_C)
        if self.r1 is None:
            object.__setattr__(self, "r1", self.c2 + 1)
        self._require_whole("r1", self.c1 + 1, self.c2 + 1)

    @property
    def _most_to_go_on(self) -> int:
        return self.c2 if self.r1 is None else self.r1 - 1

    @property
    def first_sample(self) -> int:
        return self.n1

    @property
    def most_units(self) -> int:
        return self.n1 + self.n2

    @property
    def most_samples(self) -> int:
        return 2

    def part_sizes(self, most: int) -> list[int]:
        return [self.n1, self.n2][:most]

    def verdicts(self, counts: Counts) -> Verdicts:
        most = self._most_to_go_on
        accept, reject = (
            counts.tails(self.n1, self.c1).at_most,
            counts.tails(self.n1, most).more_than,
        )
        for step in range(1, int(np.max(most - self.c1, initial=0)) + 1):
            failures = self.c1 + step
            going_on = counts.only(failures <= most, counts.tails(self.n1, failures).exactly)
            second = counts.tails(self.n2, np.maximum(self.c2 - failures, 0))
            accept, reject = (
                accept + going_on * second.at_most,
                reject + going_on * second.more_than,
            )
        return Verdicts(accept, reject)

    def average_units(self, counts: Counts) -> Any:
        return self.n1 + self.n2 * between(counts, self.n1, self.c1, self._most_to_go_on)

    def rule(self) -> str:
        return (
            f"Test {counted(self.n1, 'unit')}: accept if {at_most_fail(self.c1)}, reject if more "
            f"than {do(self._most_to_go_on)}. Otherwise test {self.n2} more, and accept if "
            f"{at_most_fail(self.c2)} in all."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        first = Stage(self.n1, self.c1, self._most_to_go_on + 1)
        return judge_stages([first, Stage(self.n2, self.c2, self.c2 + 1)], outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        return least_average(cls, problem, repetitive=False)
