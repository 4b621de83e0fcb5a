"""The chances of each way through a plan of many stages."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import heavy_kernel, scalar

# A double loses digits and is slow below this, and no risk is so small.
NEGLIGIBLE = 1e-300


@scalar
def _trimmed(chances: NDArray[Any], first: int, stop: int, negligible: float) -> tuple[int, int]:
    while first < stop and chances[first] <= negligible:
        first += 1
    while first < stop and chances[stop - 1] <= negligible:
        stop -= 1
    return first, stop


@scalar
def follow_stages(
    stages: Ints, table: NDArray[Any], scratch: NDArray[Any], negligible: float
) -> tuple[Any, ...]:
    """The chances of acceptance and of rejection, and the average units and stages. Interpreted,
    it takes exact numbers too.

    A stage is its size, its two limits, and where its columns of the table begin and end. Those
    hold the chances of at most, more than and exactly −1, 0, 1… failures within the stage.
    """
    zero = table[0, 0]
    accept = reject = units = visited = zero
    going, following = scratch[0], scratch[1]  # by the failures so far
    going[0], least, stop = zero + 1, 0, 1
    for stage in range(len(stages)):
        size, most, fatal, first, end = stages[stage]
        at_most, more_than = table[0, first:end], table[1, first:end]
        exactly, top = table[2, first + 1 : end], end - first - 1
        here = accepted = rejected = zero
        for failures in range(least, stop):
            here = here + going[failures]
        for failures in range(least, min(stop, most + 1)):
            accepted = accepted + going[failures] * at_most[min(most - failures + 1, top)]
        for failures in range(least, stop):
            rejected = rejected + going[failures] * more_than[min(max(fatal - failures, 0), top)]
        accept, reject = accept + accepted, reject + rejected
        units, visited = units + here * int(size), visited + here
        fewest, beyond = _trimmed(exactly, 0, top, negligible)
        next_least, next_stop = max(most + 1, least + fewest), min(fatal, stop + beyond - 1)
        if next_least >= next_stop or least == stop:
            break
        following[next_least:next_stop] = zero
        for more in range(fewest, beyond):
            low, high = max(next_least, least + more), min(next_stop, stop + more)
            if low < high:
                into, before = following[low:high], going[low - more : high - more]
                chance = exactly[more]
                for k in range(high - low):
                    into[k] += before[k] * chance
        going, following = following, going
        least, stop = _trimmed(going, next_least, next_stop, negligible)
    return accept, reject, units, visited


@heavy_kernel
def follow_stages_loop(stages: Ints, tables: Floats, found: Floats) -> None:
    """The same into found[lot], for each of tables[lot]."""
    scratch = np.empty((2, stages[:, 2].max()))
    for lot in range(len(tables)):
        accept, reject, units, visited = follow_stages(stages, tables[lot], scratch, NEGLIGIBLE)
        found[lot, 0], found[lot, 1], found[lot, 2], found[lot, 3] = accept, reject, units, visited
