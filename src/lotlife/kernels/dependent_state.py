"""The smallest dependent-state plan that meets both risks.

Acceptance falls as n or i grows, and rises with c2. So for each i, the n that meets the consumer's
risk only grows with c2, and each search starts where the last one ended.
"""

import math

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.compile import heavy_kernel, scalar
from lotlife.kernels.sample_size import single_size
from lotlife.kernels.tails import Trial, tails, trial

MOST_C1, MOST_GAP, MOST_EARLIER_LOTS = 30, 10, 5


@scalar
def _accepts(n: float, c1: float, c2: float, lots: int, unit: Trial) -> float:
    clean = tails(n, c1, unit)[0]
    return clean + (tails(n, c2, unit)[0] - clean) * clean**lots


@scalar
def _smallest(
    least: float, too_many: float, c1: float, c2: float, lots: int, bad: Trial, risk: float
) -> float:
    """The first n from `least` that meets the risk; `too_many` if no smaller one does."""
    misses, meets, stride = least - 1, too_many, 1.0
    while meets - misses > 1:
        n = min(misses + stride, np.floor((misses + meets) / 2))
        if _accepts(n, c1, c2, lots, bad) <= risk:
            meets = n
        else:
            misses, stride = n, 4 * stride
    return meets


@heavy_kernel
def dependent_state_loop(
    p_good: Floats,
    q_good: Floats,
    p_bad: Floats,
    q_bad: Floats,
    passing: Floats,
    risk: Floats,
    poisson: bool,
    n: Floats,
    c1: Floats,
    c2: Floats,
    earlier_lots: Floats,
) -> None:
    """Good lots must pass with chance `passing`. Of equal plans it takes the least c1, c2 and i.

    n is infinite where there is none.
    """
    for cell in range(risk.size):
        good = trial(p_good[cell], q_good[cell], poisson)
        bad = trial(p_bad[cell], q_bad[cell], poisson)
        best = math.inf, 0.0, 0.0, 0.0
        for lower in range(MOST_C1 + 1):
            a = float(lower)
            least = max(single_size(a, bad, risk[cell]) - 1, a + 1)
            if not least < best[0]:
                break
            for lots in range(MOST_EARLIER_LOTS, 0, -1):
                size = least
                for gap in range(1, MOST_GAP + 1):
                    if _accepts(size, a, a + MOST_GAP, lots, good) < passing[cell]:
                        break
                    too_many = min(best[0] + 1, 2.0**52)
                    size = _smallest(size, too_many, a, a + gap, lots, bad, risk[cell])
                    if size >= too_many:
                        break
                    if _accepts(size, a, a + gap, lots, good) >= passing[cell]:
                        plan = size, a, a + gap, float(lots)
                        best = plan if plan < best else best
                        break
        n[cell], c1[cell], c2[cell], earlier_lots[cell] = best
