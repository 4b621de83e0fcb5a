"""The best stopping boundary for given prices on the two errors, by backward induction.

A state is a stage and a count of failures. Its value is the expected cost from there on, for
each unit of chance that a good lot gets there; a bad lot gets there `ratio` times as often.
"""

import math

import numpy as np

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import heavy_kernel, scalar

# counts[is the last stage, lot, kind, failures], for the failures within one stage.
GOOD, BAD = 0, 1
EXACTLY, AT_MOST, MORE_THAN = 0, 1, 2


@scalar
def _tail(counts: Floats, kind: int, failures: int) -> float:
    if failures < 0:
        return 0.0 if kind == AT_MOST else 1.0
    return counts[kind, min(failures, counts.shape[1] - 1)]


@heavy_kernel
def best_boundary(
    sizes: Floats,
    counts: Floats,
    drift: float,
    step: float,
    prices: Floats,
    most: int,
    accept: Ints,
    reject: Ints,
) -> None:
    """ln ratio is `drift` times the units so far, plus `step` times the failures. `prices` are for
    rejecting a good lot and for accepting a bad one, and the cost of a unit is 1 in the mean of
    both.
    The last stage accepts on `most` failures; no stage rejects on none.
    """
    last, tested = sizes.size - 1, sizes.sum()
    good_price, bad_price = prices[GOOD], prices[BAD]
    even = math.log(good_price / bad_price)  # the ln ratio at which either verdict costs the same
    accept[last], reject[last] = most, most + 1
    later, values = np.empty(most + 1), np.empty(most + 1)
    for stage in range(last - 1, -1, -1):
        tested -= sizes[stage + 1]
        good, bad = counts[int(stage + 1 == last), GOOD], counts[int(stage + 1 == last), BAD]
        low, high = accept[stage + 1], reject[stage + 1]
        middle = min(max(math.floor((even - drift * tested) / step), 0), most)
        # Going on is best on one run of counts, about the point of indifference.
        for side in range(-1, 2, 2):
            failures = middle if side < 0 else middle + 1
            while 0 <= failures <= most:
                ratio = math.exp(drift * tested + step * failures)
                going_on = sizes[stage + 1] * (1 + ratio) / 2
                going_on += bad_price * ratio * _tail(bad, AT_MOST, low - failures)
                going_on += good_price * _tail(good, MORE_THAN, high - failures - 1)
                for then in range(max(low + 1, failures), min(high, failures + good.shape[1])):
                    going_on += good[EXACTLY, then - failures] * later[then]
                if not going_on < (bad_price * ratio if side < 0 else good_price):
                    break
                values[failures] = going_on
                failures += side
            (accept if side < 0 else reject)[stage] = failures
        later, values = values, later


@heavy_kernel
def follow_boundary(
    sizes: Floats, counts: Floats, accept: Ints, reject: Ints, found: Floats
) -> None:
    """found[lot] is the chance of the wrong verdict for that lot, and then its average units."""
    width = reject.max() + 1
    for lot in range(2):
        before, after = np.zeros(width), np.zeros(width)
        before[0], low, high, wrong, units = 1.0, -1, 1, 0.0, 0.0
        for stage in range(sizes.size):
            own = counts[int(stage + 1 == sizes.size), lot]
            for then in range(accept[stage] + 1, reject[stage]):
                after[then] = 0.0
            for failures in range(low + 1, high):
                here = before[failures]
                units += here * sizes[stage]
                if lot == GOOD:
                    wrong += here * _tail(own, MORE_THAN, reject[stage] - failures - 1)
                else:
                    wrong += here * _tail(own, AT_MOST, accept[stage] - failures)
                for then in range(
                    max(accept[stage] + 1, failures), min(reject[stage], failures + own.shape[1])
                ):
                    after[then] += here * own[EXACTLY, then - failures]
            before, after, low, high = after, before, accept[stage], reject[stage]
        found[lot, 0], found[lot, 1] = wrong, units
