"""Designing a scheme's plans in bulk: the true optimum within the scheme's stated bounds."""

from typing import Any

import numpy as np

from lotlife.decimals import Floats, complement
from lotlife.kernels.least_average import MAX_ACCEPTANCE, least_average_loop
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, N_TOO_LARGE, NO_PLAN, OK
from lotlife.kernels.threads import elementwise
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.risks import Risk
from lotlife.plans.schemes import Numbers, Scheme
from lotlife.plans.search import smallest_near
from lotlife.plans.single import Codes, status_before_search


def design(
    scheme: Scheme,
    given: Numbers,
    bad: FailureProbability,
    confidence: Any,
    poisson: bool,
    good: FailureProbability | None = None,
    producer_risk: Any = 1.0,
) -> tuple[Numbers, Codes]:
    """Plans and statuses for cells that broadcast. Without `good`, for the consumer's risk alone.

    A cell without a plan holds a harmless one, so that whole arrays can be evaluated.
    """
    axes = bad.p, (good or bad).p, confidence, producer_risk, *given.values()
    shape = np.broadcast_shapes(*map(np.shape, axes))

    def flat(values: Any) -> Floats:
        return np.broadcast_to(values, shape).astype(float).ravel()

    given = {name: flat(values) for name, values in given.items()}
    consumer = Risk(scheme, bad.flattened(shape), flat(confidence), True, poisson)
    producer = (
        Risk(scheme, good.flattened(shape), flat(producer_risk), False, poisson) if good else None
    )
    status = status_before_search(consumer.chance, producer.chance if producer else None)
    if "c" in given:
        status[given["c"] > MAX_C] = C_TOO_LARGE
    cells = np.flatnonzero(status == OK)
    task = _taken(given, cells), consumer[cells]
    if scheme.sizes is None:
        found, status[cells] = _least_average(*task, producer[cells] if producer else None)
    elif producer:
        found, status[cells] = _smallest_for_both(*task, producer[cells])
    else:
        found, status[cells] = _smallest(*task)
    plans = {name: np.full(status.size, float(name != "c1")) for name in scheme.numbers}
    for name, values in found.items():
        plans[name][status == OK] = values[status[cells] == OK]
    return {name: x.reshape(shape) for name, x in plans.items()}, status.reshape(shape)


def _taken(plans: Numbers, cells: Any) -> Numbers:
    return {name: values[cells] for name, values in plans.items()}


def _smallest(given: Numbers, consumer: Risk, below: Any = np.inf) -> tuple[Numbers, Codes]:
    """The smallest first number, under `below`, that meets the consumer's risk."""
    scheme = consumer.scheme
    assert scheme.sizes
    size = scheme.numbers[0]
    low, limit = (x + 0 * consumer.level for x in scheme.sizes(*map(given.get, scheme.numbers[1:])))
    high = np.minimum(limit, below - 1)
    misses, meets = low - 1, np.maximum(high + 1, low)
    while (cells := np.flatnonzero(meets - misses > 1)).size:
        a, b = misses[cells], meets[cells]
        probe = np.minimum((a + b) // 2, 4 * a + 8)
        met = consumer[cells].spare({**_taken(given, cells), size: probe}) >= 0
        misses[cells], meets[cells] = np.where(met, a, probe), np.where(met, probe, b)
    sure = np.ones(low.size, bool)
    for cells, sizes, test in (
        (np.flatnonzero(meets <= high), meets, Risk.surely_met),
        (np.flatnonzero(misses >= low), misses, Risk.surely_missed),
    ):
        sure[cells] &= test(consumer[cells], _taken({**given, size: sizes}, cells))
    for cell in np.flatnonzero(~sure).tolist():
        exact = smallest_near(
            lambda n, cell=cell: consumer.exactly_met(cell, {**_taken(given, cell), size: n}),  # type: ignore[misc]
            *(int(x[cell]) for x in (meets, low, high)),
        )
        meets[cell] = exact or np.inf
    failure = np.where((limit < low) | ("lot_size" in given), NO_PLAN, N_TOO_LARGE)
    return {**given, size: meets}, np.where(meets <= high, OK, failure).astype(np.uint8)


def _smallest_for_both(given: Numbers, consumer: Risk, producer: Risk) -> tuple[Numbers, Codes]:
    """Try the scheme's rounds of acceptance numbers. Each round needs at least the units of the
    one before, so a cell is finished once a whole round cannot beat its best plan.
    """
    scheme, count = consumer.scheme, consumer.level.size
    assert scheme.rounds
    size = scheme.numbers[0]
    best = {name: np.full(count, np.inf) for name in scheme.numbers}
    status = np.full(count, NO_PLAN, np.uint8)
    cells = np.arange(count)
    for number, tried in enumerate(scheme.rounds()):
        width = len(next(iter(tried.values())))
        each = np.repeat(cells, width)
        candidates = {name: np.tile(values, cells.size) for name, values in tried.items()}
        plans, codes = _smallest(candidates | _taken(given, each), consumer[each], best[size][each])
        if number == 0:
            status[(codes.reshape(-1, width) == N_TOO_LARGE).all(axis=1)] = N_TOO_LARGE
        viable = np.flatnonzero(codes == OK)
        feasible = viable[producer[each[viable]].met(_taken(plans, viable))]
        sizes = np.full(each.size, np.inf)
        sizes[feasible] = plans[size][feasible]
        winners = np.arange(cells.size) * width + sizes.reshape(-1, width).argmin(axis=1)
        winners = winners[sizes[winners] < np.inf]
        status[each[winners]] = OK
        for name in best:
            best[name][each[winners]] = plans[name][winners]
        cells = np.unique(each[viable])
        if not cells.size:
            break
    return best, status


def _least_average(given: Numbers, consumer: Risk, producer: Risk | None) -> tuple[Numbers, Codes]:
    """The search lets near misses in, so as not to lose ties, and its plan is then checked
    exactly. The rare one that fails is searched again, keeping near misses out.
    """
    scheme, count = consumer.scheme, consumer.level.size
    plans = {name: np.zeros(count) for name in scheme.numbers}
    status = np.zeros(count, np.uint8)
    c1, c2 = (given.get(name, np.full(count, -1.0)) for name in ("c1", "c2"))
    status[np.maximum(c1, c2) > MAX_ACCEPTANCE] = C_TOO_LARGE
    cells = np.flatnonzero(status == OK)
    for leeway in (1e-11, -1e-9):
        good, bad = (producer or consumer).chance[cells], consumer.chance[cells]
        alpha = producer.level[cells] * (1 + leeway) if producer else 1.0
        risk = complement(consumer.level[cells])
        risk += leeway * np.minimum(risk, consumer.level[cells]) + np.sign(leeway) * 2e-15 * risk
        risk = np.minimum(risk, 1 - 1e-15)
        inputs = good.p, good.q, bad.p, bad.q, alpha, risk, c1[cells], c2[cells]
        options = consumer.poisson, "n2" not in plans
        *found, status[cells] = elementwise(
            least_average_loop, inputs, [*[float] * 4, np.uint8], *options, chunk=64
        )
        for name, values in zip((scheme.numbers[0], "n2", "c1", "c2"), found, strict=True):
            if name in plans:
                plans[name][cells] = values
        cells = cells[status[cells] == OK]
        kept = consumer[cells].met(_taken(plans, cells))
        if producer:
            kept &= producer[cells].met(_taken(plans, cells))
        cells = cells[~kept]
    status[cells] = NO_PLAN
    return plans, status
