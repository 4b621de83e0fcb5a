"""Plans of many stages. A sequential plan is one, with a unit, or a rig-load, to each stage."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby
from typing import Any, ClassVar, NamedTuple

import numpy as np

from lotlife import arguments
from lotlife.decimals import Floats, complement
from lotlife.errors import InputError, option
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, MAX_N, N_TOO_LARGE, NO_PLAN, OK
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans import single_search
from lotlife.plans.boundaries import Lot, Search
from lotlife.plans.counts import Counts, FastCounts, Verdicts
from lotlife.plans.judging import Stage, judge_stages
from lotlife.plans.numbers import GROUP_SIZE, Number
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.wording import counted

MAX_STAGES = 20_000
MOST_C = 500  # of the single plan with the same risks

MOST_UNITS = Number("most_units", 1, MAX_N, "Most units")


class _Paths(NamedTuple):
    accept: Any
    reject: Any
    units: Any  # these two are averages
    stages: Any


def _tables(stages: Sequence[Stage], counts: Counts) -> dict[int, Any]:
    """By size: the three chances of −1, 0, 1… failures in one stage, as far as they can matter."""
    leads = accumulate((-1, *(stage.accept for stage in stages)), max)
    widest = max(stage.reject - lead for stage, lead in zip(stages, leads, strict=False))
    tables = {}
    for size in {stage.size for stage in stages}:
        rows = np.array(
            counts.table(size, max(widest, 1) if counts.poisson else min(size, max(widest, 1)))
        )
        none = rows[2, :1] * 0
        tables[size] = np.concatenate([np.array([none, none + 1, none]), rows], axis=1)
    return tables


def _paths(stages: Sequence[Stage], counts: Counts) -> _Paths:
    """`going[k]` is the chance of coming to a stage with `least` + k failures."""
    tables = _tables(stages, counts)
    at_most, more_than, exactly = tables[stages[0].size]
    going, least = at_most[:1] * 0 + 1, 0
    accept = reject = units = visited = going[0] * 0
    for size, most, fatal in stages:
        at_most, more_than, exactly = tables[size]
        here, failures, top = going.sum(axis=0), least + np.arange(len(going)), len(exactly) - 1
        units, visited = units + size * here, visited + here
        # Row 0 of a table is for fewer than no failures.
        accept = accept + (going * at_most[(most - failures + 1).clip(0, top)]).sum(axis=0)
        reject = reject + (going * more_than[(fatal - failures).clip(0, top)]).sum(axis=0)
        start, stop = max(most + 1, least), min(fatal, least + len(going) + top - 1)
        if start >= stop:
            break
        following = np.repeat(going[:1] * 0, stop - least, axis=0)
        for more in range(min(top, len(following))):
            moved = going[: len(following) - more]
            following[more : more + len(moved)] += moved * exactly[more + 1]
        going, least = following[start - least :], start
    return _Paths(accept, reject, units, visited)


@dataclass(frozen=True)
class MultiplePlan(Plan):
    """Test `sizes[k]` units at stage k. Then accept on at most `accept[k]` failures in all (−1:
    never), reject on `reject[k]` or more, and otherwise go on.

    >>> round(MultiplePlan([13, 13], [0, 1], [2, 2]).accept_probability(0.18), 6)
    0.092174
    """

    sizes: Sequence[int]
    accept: Sequence[int]
    reject: Sequence[int]

    scheme = "sequential"
    label = "sequential plan"
    numbers = (
        Number("sizes", 1, MAX_N, is_list=True),
        Number("accept", -1, MAX_C, is_list=True),
        Number("reject", 1, MAX_C + 1, is_list=True),
    )
    given: ClassVar[tuple[Number, ...]] = ()
    optional: ClassVar[tuple[Number, ...]] = (MOST_UNITS, GROUP_SIZE)
    search_bounds = f"at most {MAX_STAGES:,} stages, where the single plan has c ≤ {MOST_C}"
    cost = 300_000
    rank = 150
    has_usual_tables = False
    needs_good_lot = True
    divided_by = "stage"

    def __post_init__(self) -> None:
        for number in self.numbers:
            values = arguments.whole(
                option(number.name), getattr(self, number.name), number.low, number.high
            )
            if values.ndim != 1 or not 0 < values.size <= MAX_STAGES:
                raise InputError(
                    f"{option(number.name)} takes a number for each stage, up to {MAX_STAGES:,}"
                )
            object.__setattr__(self, number.name, tuple(map(int, values)))
        if not len(self.sizes) == len(self.accept) == len(self.reject):
            raise InputError(
                f"{option('sizes')}, {option('accept')} and {option('reject')} must be equally long"
            )
        if (crossed := np.greater_equal(self.accept, self.reject)).any():
            raise InputError(
                f"{option('accept')} must be below {option('reject')}, and is not at stage "
                f"{crossed.argmax() + 1}"
            )
        if self.reject[-1] != self.accept[-1] + 1:
            raise InputError(
                f"the last stage must decide: its {option('reject')} must be {self.accept[-1] + 1}"
            )

    def values(self) -> dict[str, Any]:
        return {name: list(values) for name, values in super().values().items()}

    def stages(self) -> list[Stage]:
        return [*map(Stage, self.sizes, self.accept, self.reject)]

    @property
    def first_sample(self) -> int:
        return self.sizes[0]

    @property
    def most_units(self) -> int:
        return sum(self.sizes)

    @property
    def most_samples(self) -> int:
        return len(self.sizes)

    def part_sizes(self, most: int) -> list[int]:
        return list(self.sizes[:most])

    def verdicts(self, counts: Counts) -> Verdicts:
        # Once a stage has set its limits, no lot is accepted until they change, and a rejection
        # comes to the same however late it is seen. So all but the first of such a run can be one.
        merged: list[Stage] = []
        for _, run in groupby(self.stages(), key=lambda stage: stage[1:]):
            first, *rest = run
            merged += (
                [first, first._replace(size=sum(each.size for each in rest))] if rest else [first]
            )
        paths = _paths(merged, counts)
        return Verdicts(paths.accept, paths.reject)

    def average_units(self, counts: Counts) -> Any:
        return _paths(self.stages(), counts).units

    def average_stages(self, failure: FailureProbability, poisson: bool = False) -> Floats:
        return _paths(self.stages(), FastCounts(failure, poisson)).stages

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        """Many points to a round, since one point costs nearly as much as many."""
        wanted = np.asarray(reject)[..., None]
        low, high = np.full(wanted.shape, -690.0), np.full(wanted.shape, 690.0)
        for _ in range(10):
            grid = low + (high - low) * np.linspace(0, 1, 49)
            kept = (
                self.chances(FailureProbability.from_odds(np.exp(grid)), poisson).reject <= wanted
            )
            last = (kept.sum(axis=-1, keepdims=True) - 1).clip(0, 47)
            low, high = (np.take_along_axis(grid, last + k, -1) for k in (0, 1))
        return np.where(high == 690, math.inf, np.exp(low))[..., 0]

    def in_brief(self) -> str:
        return counted(len(self.sizes), "stage")

    def rule(self) -> str:
        each = (
            "one at a time"
            if max(self.sizes) == 1
            else f"in up to {counted(len(self.sizes), 'stage')}"
        )
        return (
            f"Test up to {counted(self.most_units, 'unit')}, {each}. After each stage, accept or "
            "reject by the failures so far, as the table says; otherwise go on."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        return judge_stages(self.stages(), outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        """Besides the plans' numbers it gives `least_average`, which no plan can go below."""
        if not problem.good:
            raise InputError(
                "a sequential plan is for both risks; give a good lot, as with "
                f"{option('good_life')} or {option('good_reliability')}"
            )
        shape, flat = problem.shape, problem.flat
        good, bad = problem.good.flattened(shape), problem.bad.flattened(shape)
        alpha, confidence = flat(problem.producer_risk), flat(problem.confidence)
        n, c, status = single_search.two_point(good, bad, alpha, confidence, problem.poisson)
        group = flat(problem.given.get(GROUP_SIZE.name, 1))
        usual = group * np.ceil(1.5 * n / group)
        most = flat(problem.given[MOST_UNITS.name]) if MOST_UNITS.name in problem.given else usual
        status[(status == OK) & (c > MOST_C)] = C_TOO_LARGE
        status[(status == OK) & (most > MAX_STAGES * group)] = N_TOO_LARGE
        found = {name: np.empty(n.size, object) for name in ("sizes", "accept", "reject")}
        bound = np.zeros(n.size)
        for i in range(n.size):
            plan = None
            if status[i] == OK:
                lots = (
                    Lot(good.p[i], good.q[i], alpha[i]),
                    Lot(bad.p[i], bad.q[i], float(complement(confidence[i]))),
                )
                sizes = np.diff(np.append(np.arange(0, most[i], group[i]), most[i]))
                plan, bound[i] = _least_average(
                    Search(sizes, *lots, problem.poisson), int(n[i]), int(c[i])
                )
                status[i] = OK if plan else NO_PLAN
            for name, values in (plan or cls([1], [0], [1])).values().items():
                found[name][i] = values
        numbers = {name: x.reshape(shape) for name, x in (found | {"least_average": bound}).items()}
        return Designs(numbers, status.reshape(shape))


def _least_average(search: Search, n: int, c: int) -> tuple[MultiplePlan | None, float]:
    """The single plan (n, c), stopped as soon as its verdict is sure, is the one to beat."""
    tested = np.cumsum(search.sizes).astype(np.int64)
    if n in tested and not search.poisson:
        search.offer((c - n + tested).clip(-1, c), np.full(tested.size, c + 1))
    search.run()
    if search.best:
        return _tidied(
            search.sizes.astype(int).tolist(),
            search.best.accept.tolist(),
            search.best.reject.tolist(),
            search.poisson,
        ), search.lower_bound
    if n > tested[-1]:
        return None, search.lower_bound
    sizes = np.diff([0, *tested[tested < n], n]).tolist()  # it meets its risks exactly, ties too
    return MultiplePlan(
        sizes, [-1] * (len(sizes) - 1) + [c], [c + 1] * len(sizes)
    ), search.lower_bound


def _tidied(sizes: list[int], accept: list[int], reject: list[int], poisson: bool) -> MultiplePlan:
    """Without the stages that no lot reaches, and with limits that fall only where that matters."""
    least = most = 0  # the counts with which a lot can come to a stage
    for stage, size in enumerate(sizes):
        most = MAX_C if poisson else most + size
        accept[stage] = min(max(accept[stage], least - 1), most)
        reject[stage] = max(reject[stage], accept[stage] + 1, 1)
        least, most = accept[stage] + 1, min(most, reject[stage] - 1)
        if least > most:
            reject[stage] = accept[stage] + 1
            break
    return MultiplePlan(sizes[: stage + 1], accept[: stage + 1], reject[: stage + 1])
