"""The repetitive plan."""

from dataclasses import dataclass
from typing import Any

from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import ASK_FOR_STAGES, finish, surplus
from lotlife.plans.numbers import C1, C2, N
from lotlife.plans.outcome import Judgement, Outcome, verdict_between
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.searches import least_average
from lotlife.wording import at_most_fail, counted, do


@dataclass(frozen=True)
class RepetitivePlan(Plan):
    """Test n units: accept on at most c1 failures, reject on more than c2, else start afresh."""

    n: int
    c1: int
    c2: int

    scheme = "repetitive"
    label = "repetitive plan"
    numbers = (N, C1, C2)
    given = (C1, C2)
    search_bounds = "c1 < c2 ≤ 50, n ≤ 10,000,000"
    cost = 3000
    rank = 6
    fills_testers = True
    known_as = "repetitive|rgs|rasp"
    divided_by = "stage"

    def __post_init__(self) -> None:
        self._require_whole("c1", 0, MAX_C)
        self._require_whole("c2", self.c1, MAX_C)
        self._require_whole("n", self.c2 + 1, MAX_N)

    @property
    def most_units(self) -> None:
        return None

    @property
    def most_samples(self) -> None:
        return None

    def _one_sample(self, counts: Counts) -> Verdicts:
        return Verdicts(
            counts.tails(self.n, self.c1).at_most, counts.tails(self.n, self.c2).more_than
        )

    def verdicts(self, counts: Counts) -> Verdicts:
        accept, reject = self._one_sample(counts)
        return Verdicts(accept / (accept + reject), reject / (accept + reject))

    def average_units(self, counts: Counts) -> Any:
        accept, reject = self._one_sample(counts)
        return self.n / (accept + reject)

    def rule(self) -> str:
        return (
            f"Test {counted(self.n, 'unit')}: accept if {at_most_fail(self.c1)}, reject if more "
            f"than {do(self.c2)}. Otherwise start again with fresh units."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        basis = f"a sample passes on at most {self.c1} and fails on more than {self.c2}"
        total = outcome.total
        if not outcome.divided and total.units > self.n:
            if total.failures + total.unknown + -total.units % self.n <= self.c1:
                return Judgement("accept", basis, warnings=surplus(total, self.n, "The record"))
            return Judgement("undecided", basis, 0, ASK_FOR_STAGES)
        samples = outcome.tallies if outcome.divided else (total,)
        warnings: list[str] = []
        for stage, tally in enumerate(samples, 1):
            warnings += surplus(tally, self.n, f"Stage {stage}")
            known, most = tally.failures, tally.at_worst(self.n)
            if self.c1 < known and most <= self.c2:
                continue
            verdict = verdict_between(most <= self.c1, known <= self.c2)
            if verdict != "undecided" and stage < len(samples):
                warnings.append(
                    f"The plan gave its verdict at stage {stage}, so the later ones do not count; "
                    "check that the stages are right."
                )
            return Judgement(
                verdict,
                f"{basis}, and stage {stage} has {known}",
                tally.missing(self.n),
                finish(tally, self.n, f" in stage {stage}") if verdict == "undecided" else None,
                tuple(warnings),
            )
        step = (
            f"Test {counted(self.n, 'fresh unit')}, as stage {len(samples) + 1}. Accept if "
            f"{at_most_fail(self.c1)}, and reject if more than {do(self.c2)}."
        )
        return Judgement("undecided", basis, 0, step, tuple(warnings))

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        return least_average(cls, problem, repetitive=True)
