"""Searches that schemes share. Each finds the true optimum within its stated bounds."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lotlife.decimals import Floats, complement
from lotlife.kernels.least_average import MAX_ACCEPTANCE, least_average_loop
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, N_TOO_LARGE, NO_PLAN, OK, UNSURE
from lotlife.kernels.threads import elementwise
from lotlife.plans.counts import smallest_near
from lotlife.plans.numbers import GROUP_SIZE, Numbers
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem, status_before_search
from lotlife.plans.risks import Risk

_WORTH_COMPILING = 20  # cells


@dataclass(frozen=True)
class Sizes:
    """The range of a scheme's first number, from its others; and the status if none will do."""

    bounds: Callable[[Numbers], tuple[Any, Any]]
    exhausted: int = N_TOO_LARGE


def rising_c() -> Iterator[Numbers]:
    for c in np.split(np.arange(1001.0), [4, 8, 16, 32, *range(64, 1000, 64)]):
        yield {"c": c}


def smallest_size(
    scheme: type[Plan],
    problem: Problem,
    sizes: Sizes,
    rounds: Iterable[Numbers],
    shortcut: Callable[[Risk, Risk], Designs] | None = None,
) -> Designs:
    """The plans with the smallest first number. For both risks, the other numbers are tried in
    `rounds`, each of which needs at least the units of the one before.

    A `shortcut` does that search faster for many cells, letting near misses in. A plan of its
    that keeps both risks exactly is therefore the best; only the other cells need the rounds.
    """

    def search(given: Numbers, consumer: Risk, producer: Risk | None) -> Designs:
        if not producer:
            return _smallest(given, consumer, sizes)
        if not shortcut or GROUP_SIZE.name in given or consumer.limit.size < _WORTH_COMPILING:
            return _smallest_for_both(given, consumer, producer, sizes, rounds)
        plans, status = shortcut(consumer, producer)
        cells = np.flatnonzero(status == OK)
        found = _taken(plans, cells)
        status[cells[~(consumer[cells].met(found) & producer[cells].met(found))]] = UNSURE
        cells = np.flatnonzero(status == UNSURE)
        again, status[cells] = _smallest_for_both(
            _taken(given, cells), consumer[cells], producer[cells], sizes, rounds
        )
        for name, values in again.items():
            plans[name][cells] = values
        return Designs(plans, status)

    return _searched(scheme, problem, search)


def least_average(scheme: type[Plan], problem: Problem, repetitive: bool) -> Designs:
    """The double or repetitive plans that test the fewest units of a bad lot, on average."""
    return _searched(scheme, problem, partial(_least_average, repetitive))


def _searched(
    scheme: type[Plan], problem: Problem, search: Callable[[Numbers, Risk, Risk | None], Designs]
) -> Designs:
    """Run `search` on a flat row of the cells that are worth it."""
    shape, flat, poisson = problem.shape, problem.flat, problem.poisson
    given = {name: flat(values) for name, values in problem.given.items()}
    bad = problem.bad.flattened(shape)
    good = problem.good.flattened(shape) if problem.good else None
    status = status_before_search(bad, good)
    if "c" in given:  # a study may go past the limit
        status[given["c"] > MAX_C] = C_TOO_LARGE
    cells = np.flatnonzero(status == OK)
    consumer = Risk(scheme, bad, flat(problem.confidence), True, poisson)[cells]
    producer = (
        Risk(scheme, good, flat(problem.producer_risk), False, poisson)[cells] if good else None
    )
    found, status[cells] = search(_taken(given, cells), consumer, producer)
    plans = {each.name: np.full(status.size, float(each.low)) for each in scheme.numbers}
    for name, values in plans.items():
        values[status == OK] = found[name][status[cells] == OK]
    return Designs({name: x.reshape(shape) for name, x in plans.items()}, status.reshape(shape))


def _taken(plans: Numbers, cells: Any) -> Numbers:
    return {name: values[cells] for name, values in plans.items()}


def _smallest(
    given: Numbers, consumer: Risk, sizes: Sizes, below: Floats | float = np.inf
) -> Designs:
    """The smallest first number, under `below`, that meets the consumer's risk."""
    size = consumer.scheme.numbers[0].name
    low, limit = (x + 0 * consumer.limit for x in sizes.bounds(given))
    high = np.minimum(limit, below - 1)
    misses, meets = low - 1, np.maximum(high + 1, low)
    while (cells := np.flatnonzero(meets - misses > 1)).size:
        a, b = misses[cells], meets[cells]
        probe = np.minimum((a + b) // 2, 4 * a + 8)
        met = consumer[cells].margin({**_taken(given, cells), size: probe}) >= 0
        misses[cells], meets[cells] = np.where(met, a, probe), np.where(met, probe, b)
    sure = np.ones(low.size, bool)
    for cells, tried, test in (
        (np.flatnonzero(meets <= high), meets, Risk.surely_met),
        (np.flatnonzero(misses >= low), misses, Risk.surely_missed),
    ):
        sure[cells] &= test(consumer[cells], _taken({**given, size: tried}, cells))
    for cell in np.flatnonzero(~sure).tolist():
        exact = smallest_near(
            lambda n, cell=cell: consumer.exactly_met(cell, {**_taken(given, cell), size: n}),  # type: ignore[misc]
            *(int(x[cell]) for x in (meets, low, high)),
        )
        meets[cell] = exact or np.inf
    if consumer.scheme.fills_testers and GROUP_SIZE.name in given:
        meets = np.ceil(meets / given[GROUP_SIZE.name]) * given[GROUP_SIZE.name]
    failure = np.where(limit < low, NO_PLAN, sizes.exhausted)
    return Designs({**given, size: meets}, np.where(meets <= high, OK, failure).astype(np.uint8))


def _smallest_for_both(
    given: Numbers, consumer: Risk, producer: Risk, sizes: Sizes, rounds: Iterable[Numbers]
) -> Designs:
    """A cell is finished once a whole round cannot beat its best plan."""
    scheme, count = consumer.scheme, consumer.limit.size
    size = scheme.numbers[0].name
    best = {each.name: np.full(count, np.inf) for each in scheme.numbers}
    status = np.full(count, NO_PLAN, np.uint8)
    cells = np.arange(count)
    for number, tried in enumerate(rounds):
        width = len(next(iter(tried.values())))
        each = np.repeat(cells, width)
        candidates = {name: np.tile(values, cells.size) for name, values in tried.items()}
        plans, codes = _smallest(
            candidates | _taken(given, each), consumer[each], sizes, best[size][each]
        )
        if number == 0:
            status[(codes.reshape(-1, width) == N_TOO_LARGE).all(axis=1)] = N_TOO_LARGE
        viable = np.flatnonzero(codes == OK)
        feasible = viable[producer[each[viable]].met(_taken(plans, viable))]
        needed = np.full(each.size, np.inf)
        needed[feasible] = plans[size][feasible]
        winners = np.arange(cells.size) * width + needed.reshape(-1, width).argmin(axis=1)
        winners = winners[needed[winners] < np.inf]
        status[each[winners]] = OK
        for name in best:
            best[name][each[winners]] = plans[name][winners]
        cells = np.unique(each[viable])
        if not cells.size:
            break
    return Designs(best, status)


def _least_average(
    repetitive: bool, given: Numbers, consumer: Risk, producer: Risk | None
) -> Designs:
    """The search lets near misses in, so as not to lose ties, and its plan is then checked
    exactly. The rare one that fails is searched again, keeping near misses out.
    """
    scheme, count = consumer.scheme, consumer.limit.size
    plans = {each.name: np.zeros(count) for each in scheme.numbers}
    status = np.zeros(count, np.uint8)
    c1, c2 = (given.get(name, np.full(count, -1.0)) for name in ("c1", "c2"))
    tester = given.get(GROUP_SIZE.name, np.ones(count))
    status[np.maximum(c1, c2) > MAX_ACCEPTANCE] = C_TOO_LARGE
    cells = np.flatnonzero(status == OK)
    for leeway in (1e-11, -1e-9):
        good, bad = (producer or consumer).failure[cells], consumer.failure[cells]
        alpha = producer.limit[cells] * (1 + leeway) if producer else 1.0
        risk = complement(consumer.limit[cells])
        risk += leeway * np.minimum(risk, consumer.limit[cells]) + np.sign(leeway) * 2e-15 * risk
        risk = np.minimum(risk, 1 - 1e-15)
        inputs = good.p, good.q, bad.p, bad.q, alpha, risk, c1[cells], c2[cells], tester[cells]
        options = consumer.poisson, repetitive
        *found, status[cells] = elementwise(
            least_average_loop, inputs, [*[float] * 4, np.uint8], *options, chunk=64
        )
        if repetitive:
            del found[1]  # there is no second sample
        for name, values in zip(plans, found, strict=True):
            plans[name][cells] = values
        cells = cells[status[cells] == OK]
        kept = consumer[cells].met(_taken(plans, cells))
        if producer:
            kept &= producer[cells].met(_taken(plans, cells))
        cells = cells[~kept]
    status[cells] = NO_PLAN
    return Designs(plans, status)
