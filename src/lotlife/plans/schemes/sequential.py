"""Plans of many stages. A sequential plan is one, with a unit, or a rig-load, to each stage."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any, ClassVar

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
from lotlife.plans.stage_paths import Stages
from lotlife.wording import counted

MAX_STAGES = 20_000
MOST_C = 500  # of the single plan with the same risks

MOST_UNITS = Number("most_units", 1, MAX_N, "Most units")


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

    @cached_property
    def _each_stage(self) -> Stages:
        return Stages(self.stages())

    @cached_property
    def _merged_stages(self) -> Stages:
        """Once a stage has set its limits, no lot is accepted until they change, and a rejection
        comes to the same however late it is seen. So all but the first of such a run can be one.
        """
        merged: list[Stage] = []
        for _, run in groupby(self.stages(), key=lambda stage: stage[1:]):
            first, *rest = run
            merged += (
                [first, first._replace(size=sum(each.size for each in rest))] if rest else [first]
            )
        return Stages(merged)

    def verdicts(self, counts: Counts) -> Verdicts:
        paths = self._merged_stages.paths(counts)
        return Verdicts(paths.accept, paths.reject)

    def average_units(self, counts: Counts) -> Any:
        return self._each_stage.paths(counts).units

    def average_stages(self, failure: FailureProbability, poisson: bool = False) -> Floats:
        return self._each_stage.paths(FastCounts(failure, poisson)).stages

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
