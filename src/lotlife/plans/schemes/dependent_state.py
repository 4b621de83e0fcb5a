"""The dependent-state plan (MDS)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.dependent_state import (
    MOST_C1,
    MOST_EARLIER_LOTS,
    MOST_GAP,
    dependent_state_loop,
)
from lotlife.kernels.status import MAX_C, MAX_N, NO_PLAN, OK, UNSURE
from lotlife.kernels.threads import elementwise
from lotlife.plans.counts import Counts, Verdicts, between
from lotlife.plans.judging import judge_one_sample
from lotlife.plans.numbers import C1, C2, EARLIER_LOTS, N, Numbers
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.risks import Risk
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.searches import Sizes, smallest_size
from lotlife.wording import at_most_fail, counted, do


def _rounds() -> Iterator[Numbers]:
    gap, i = (axis.ravel() for axis in np.mgrid[1.0 : MOST_GAP + 1, 1.0 : MOST_EARLIER_LOTS + 1])
    for c1 in range(MOST_C1 + 1):
        yield {"c1": np.full(gap.size, float(c1)), "c2": c1 + gap, "i": i}


def _in_bulk(consumer: Risk, producer: Risk) -> Designs:
    good, bad = producer.failure, consumer.failure
    passing = (1 - producer.limit) * (1 - 1e-9) - 1e-15
    risk = np.minimum((1 - consumer.limit) * (1 + 1e-9) + 1e-15, 1 - 1e-15)
    inputs = good.p, good.q, bad.p, bad.q, passing, risk
    found = elementwise(dependent_state_loop, inputs, [float] * 4, consumer.poisson, chunk=256)
    status = np.where(found[0] < np.inf, OK, NO_PLAN).astype(np.uint8)
    status[bad.p < 1e-8] = UNSURE  # n may be past its limit, which the rounds know how to say
    return Designs(dict(zip(("n", "c1", "c2", "i"), found, strict=True)), status)


def each_earlier_lot(i: int | str) -> str:
    return "the last lot" if i == 1 else f"each of the last {i} lots"


@dataclass(frozen=True)
class DependentStatePlan(Plan):
    """MDS. Test n units: accept on at most c1 failures, or on at most c2 if each of the last i
    lots had at most c1.
    """

    n: int
    c1: int
    c2: int
    i: int

    scheme = "dependent_state"
    label = "dependent-state plan (MDS)"
    numbers = (N, C1, C2, EARLIER_LOTS)
    given = (C1, C2, EARLIER_LOTS)
    search_bounds = "c1 ≤ 30, c1 < c2 ≤ c1 + 10, i ≤ 5"
    assumes = "a steady series of lots from one process, each tested in the order made"
    cost = 1_000
    rank = 8
    fills_testers = True
    known_as = "(dependent|deferred) state|mds|mdssp"

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("c1", 0, MAX_C)
        self._require_whole("c2", self.c1, MAX_C)
        self._require_whole("i", 1, EARLIER_LOTS.high)

    def verdicts(self, counts: Counts) -> Verdicts:
        clean, marked, _ = counts.tails(self.n, self.c1)
        trusted, doubted = counts.repeated(clean, marked, self.i)
        depends = between(counts, self.n, self.c1, self.c2)
        outright = counts.tails(self.n, self.c2).more_than
        return Verdicts(clean + depends * trusted, outright + depends * doubted)

    def after_clean_lots(self) -> Plan:
        return SinglePlan.batch({"n": self.n, "c": self.c2})

    def rule(self) -> str:
        had = "none" if self.c1 == 0 else f"at most {self.c1}"
        return (
            f"Test {counted(self.n, 'unit')}: accept if {at_most_fail(self.c1)}, or if at most "
            f"{do(self.c2)} and {each_earlier_lot(self.i)} had {had}."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        recent = outcome.history[-self.i :]
        strict, lenient = (judge_one_sample(self.n, c, outcome) for c in (self.c1, self.c2))
        if any(failures > self.c1 for failures in recent):
            return replace(strict, basis=f"after these earlier lots {strict.basis}")
        if len(recent) == self.i:
            return replace(lenient, basis=f"after these earlier lots {lenient.basis}")
        basis = f"{strict.basis}, or {self.c2} after {counted(self.i, 'clean lot')}"
        if strict.verdict == lenient.verdict:
            return replace(strict, basis=basis)
        step = (
            f"Give the failures of {each_earlier_lot(self.i)} with --history, oldest first. If "
            f"fewer lots have been tested, only {counted(self.c1, 'failure')} can pass."
        )
        finishing = strict.next or lenient.next
        return replace(
            strict, verdict="undecided", basis=basis, next=f"{step} {finishing or ''}".strip()
        )

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        def bounds(plans: Numbers) -> tuple[Floats, Floats]:
            return plans["c1"] + 1, np.where(plans["c1"] < plans["c2"], MAX_N, 0)

        return smallest_size(cls, problem, Sizes(bounds), _rounds(), _in_bulk)
