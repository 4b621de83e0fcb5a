"""The single plan: for lots from a process, and for one lot of known size."""

from dataclasses import dataclass
from typing import ClassVar

from lotlife.decimals import Floats, complement
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, NO_PLAN, OK
from lotlife.plans import single_search
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.judging import judge_one_sample
from lotlife.plans.numbers import LOT_SIZE, C, N, Number
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.risks import Risk
from lotlife.plans.searches import Sizes, rising_c, smallest_size
from lotlife.wording import at_most_fail, counted


@dataclass(frozen=True, repr=False)
class SinglePlan(Plan):
    """Test n units and accept on at most c failures.

    With a `lot_size` the count is hypergeometric: the lot holds p times that many failing units,
    to the nearest whole unit, a half rounding up.

    >>> round(SinglePlan(n=61, c=2).accept_probability(0.1), 6)
    0.049118
    """

    n: int
    c: int
    lot_size: int | None = None

    scheme = "single"
    label = "single plan"
    numbers: ClassVar[tuple[Number, ...]] = (N, C)
    given: ClassVar[tuple[Number, ...]] = (C,)
    search_bounds = f"c ≤ {MAX_C:,}"
    rank = 1
    stops_early = True
    has_usual_tables = False  # its own are older, and faster

    def __new__(cls, n: int = 0, c: int = 0, lot_size: int | None = None) -> "SinglePlan":
        # As Path gives a PosixPath: a lot size makes it another scheme.
        if lot_size is not None and cls is SinglePlan:
            return super().__new__(FiniteLotPlan)
        if n and lot_size is None and LOT_SIZE in cls.numbers:
            return SinglePlan(n, c)
        return super().__new__(cls)

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("c", 0, MAX_C)
        if self.lot_size is not None:
            self._require_whole("lot_size", self.n, LOT_SIZE.high)

    def __repr__(self) -> str:
        return f"SinglePlan({', '.join(f'{k}={v}' for k, v in self.values().items())})"

    def verdicts(self, counts: Counts) -> Verdicts:
        tails = counts.tails(self.n, self.c)
        return Verdicts(tails.at_most, tails.more_than)

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        return single_search.odds_at_acceptance(self.n, self.c, complement(reject), reject, poisson)

    def rule(self) -> str:
        return f"Test {counted(self.n, 'unit')}; accept if {at_most_fail(self.c)}."

    def judge(self, outcome: Outcome) -> Judgement:
        return judge_one_sample(self.n, self.c, outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        bad, good, poisson = problem.bad, problem.good, problem.poisson
        if good and not problem.given:
            risks = problem.producer_risk, problem.confidence
            n, c, status = single_search.two_point(good, bad, *risks, poisson)
            return Designs({"n": n.astype(float), "c": c.astype(float)}, status)
        shape = problem.shape
        allowed = problem.flat(problem.given["c"])
        n, status = single_search.smallest_n(
            bad.flattened(shape), allowed.clip(0, MAX_C), problem.flat(problem.confidence), poisson
        )
        status[(allowed > MAX_C) & (bad.flattened(shape).status == OK)] = C_TOO_LARGE
        plans = {"n": n.astype(float), "c": allowed.clip(0, MAX_C)}
        if good:
            producer = Risk(
                cls, good.flattened(shape), problem.flat(problem.producer_risk), False, poisson
            )
            status[(status == OK) & ~producer.met(plans)] = NO_PLAN
        return Designs({name: x.reshape(shape) for name, x in plans.items()}, status.reshape(shape))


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
    known_as = "finite lot|hypergeometric"
    stops_early = False
    has_count_law = False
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
