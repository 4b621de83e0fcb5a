"""Double and repetitive plans with the least average sample number, by branch and bound.

Acceptance falls as either sample grows. So a whole interval of sample sizes can be dropped when
even its most favourable corner misses the producer's risk, or cannot beat the best plan so far.
What is not dropped is halved, down to single sizes: the result is the true optimum.
Sizes are multiples of `tester`; bounds that hold for all sizes hold for those too.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats
from lotlife.kernels.compile import heavy_kernel, scalar
from lotlife.kernels.sample_size import single_size
from lotlife.kernels.status import N_TOO_LARGE, NO_PLAN, OK
from lotlife.kernels.tails import Trial, mass, tails, trial

MAX_SAMPLE = 10**7
MAX_ACCEPTANCE = 50

# A plan must beat the best by this share, so that rounding never picks between equal averages.
_BETTER = 1 - 1e-12

# Average sample number, n1, n2 (0 for a repetitive plan), c1, c2.
Best = tuple[float, float, float, float, float]


@scalar
def _double_tail(n1: float, n2: float, c1: float, c2: float, unit: Trial, reject: bool) -> float:
    """The chance that a double plan rejects, or accepts, summed from its small end."""
    p, q, _, poisson = unit
    odds, shrink = (p, 0.0) if poisson else (p / q, 1.0)
    total = tails(n1, c2, unit)[1] if reject else tails(n1, c1, unit)[0]
    # d failures in the first sample leave room for k = c2 − d in the second.
    k, step = (c2 - c1 - 1, -1.0) if reject else (0.0, 1.0)
    lower, upper, second = tails(n2, k, unit)
    tail, first = upper if reject else lower, mass(n1, c2 - k, unit)
    for _ in range(int(c2 - c1)):
        total += first * tail
        d = c2 - k
        if reject:
            tail += second
            first *= (n1 - shrink * d) * odds / (d + 1)
            second *= k / ((n2 - shrink * (k - 1)) * odds)
        else:
            first *= d / ((n1 - shrink * (d - 1)) * odds)
            second *= (n2 - shrink * k) * odds / (k + 1)
        k += step
        # A recurrence cannot climb out of a zero: past the sample's size, or an underflow.
        if not 1e-280 < first <= 1:
            first = mass(n1, c2 - k, unit)
        if not 1e-280 < second <= 1 and k >= 0:
            second = mass(n2, k, unit)
        if not reject:
            tail += second
    return total


@scalar
def _second_size(
    n1: float, c1: float, c2: float, bad: Trial, risk: float, least: float, most: float
) -> float:
    """The smallest n2 from `least` to `most` that meets the risk; `most` if no smaller one does."""
    misses, meets, stride = max(least, c2 + 1 - n1) - 1, most, 1.0
    while meets - misses > 1:
        n2 = min(misses + stride, np.floor((misses + meets) / 2))
        if _double_tail(n1, n2, c1, c2, bad, n2 < 0) <= risk:
            meets = n2
        else:
            misses, stride = n2, 3 * stride
    return meets


@scalar
def _best_double(
    c1: float,
    c2: float,
    low: float,
    single: float,
    tester: float,
    good: Trial,
    bad: Trial,
    alpha: float,
    risk: float,
    best: Best,
    stack: Floats,
) -> Best:
    """Improve on `best` with n1 from `low` to `single`, the single plan's n with c2.

    The plan accepts on at most c1 failures in n1, or c2 in n1 + n2. So a smaller n1 needs at least
    as great a total. Stack rows: n1's bounds, and a least total.
    """
    stack[0, 0] = np.ceil(low / tester) * tester
    stack[0, 1] = min(np.ceil(single / tester), np.floor(MAX_SAMPLE / tester)) * tester
    stack[0, 2] = min(single, 3.0 * MAX_SAMPLE) - 1
    depth = 1
    while depth:
        depth -= 1
        a, total = stack[depth, 0], stack[depth, 2]
        b = min(stack[depth, 1], np.floor(best[0] / tester) * tester)
        if a > b:
            continue
        # The chance of a second sample has one peak in n1, so it is least at an end.
        again = tails(a, c2, bad)[0] - tails(a, c1, bad)[0]
        if a < b:
            again = min(again, tails(b, c2, bad)[0] - tails(b, c1, bad)[0])
        if a + max(total - a, 1.0) * again >= best[0] * _BETTER:
            continue
        # A second sample past this cannot beat the best, so one trial there may drop the interval.
        most = np.ceil((best[0] - a) / again) + 1 - (b - a) if again > 1e-6 else math.inf
        most = max(most, total - b, 2.0)
        if most <= MAX_SAMPLE and _double_tail(b, most, c1, c2, bad, most < 0) > risk:
            continue
        n2 = _second_size(b, c1, c2, bad, risk, max(total - b, 1.0), min(most, MAX_SAMPLE + 1.0))
        total = b + n2 if n2 > 1 else total  # one unit may be more than is needed
        n2 = np.ceil(n2 / tester) * tester
        fewest = n2 if a == b else max(total - a, 1.0)
        average = a + fewest * again
        if n2 > MAX_SAMPLE or average >= best[0] * _BETTER:
            continue
        if alpha < 1 and _double_tail(a, fewest, c1, c2, good, n2 > 0) > alpha:
            continue
        if a == b:
            best = average, a, n2, c1, c2
            continue
        middle = np.floor((a + b) / 2 / tester) * tester
        stack[depth, 0], stack[depth, 1], stack[depth, 2] = middle + tester, b, total
        stack[depth + 1, 0], stack[depth + 1, 1], stack[depth + 1, 2] = a, middle, total
        depth += 2
    return best


@scalar
def _best_repetitive(
    c1: float, c2: float, tester: float, good: Trial, bad: Trial, alpha: float, risk: float,
    best: Best, stack: Floats,
) -> Best:  # fmt: skip
    stack[0, 0] = np.ceil((c2 + 1) / tester) * tester
    stack[0, 1] = np.floor(MAX_SAMPLE / tester) * tester
    depth = 1
    while depth:
        depth -= 1
        a, b = stack[depth, 0], min(stack[depth, 1], np.floor(best[0] / tester) * tester)
        if a > b:
            continue
        accept, reject = tails(b, c1, bad)[0], tails(b, c2, bad)[1]
        if not accept / (accept + reject) <= risk:
            continue
        # The chance of a verdict has one trough in n, so it is greatest at an end.
        average = a / max(accept + reject, tails(a, c1, bad)[0] + tails(a, c2, bad)[1])
        if average >= best[0] * _BETTER:
            continue
        if alpha < 1:
            accept, reject = tails(a, c1, good)[0], tails(a, c2, good)[1]
            if not reject / (accept + reject) <= alpha:
                continue
        if a == b:
            best = average, a, 0.0, c1, c2
            continue
        middle = np.floor((a + b) / 2 / tester) * tester
        stack[depth, 0], stack[depth, 1] = middle + tester, b
        stack[depth + 1, 0], stack[depth + 1, 1] = a, middle
        depth += 2
    return best


@scalar
def _best_of_all(
    given: tuple[float, float], tester: float, good: Trial, bad: Trial, alpha: float, risk: float,
    repetitive: bool, single: Floats, stack: Floats,
) -> Best:  # fmt: skip
    """Over every c1 and c2. `single` is room for the single plan's n with each c."""
    best = math.inf, 0.0, 0.0, 0.0, 0.0
    for upper in range(single.size):
        c2 = float(upper)
        single[upper] = size = single_size(c2, bad, risk)
        if not repetitive and size < math.inf:
            # Of all tests that end by failure c2 + 1, the single plan tells the lots apart best
            # (Neyman and Pearson).
            if size > c2 + 1 and tails(size - 1, c2, good)[1] > alpha * 1.000001:
                continue
            # A first sample under the best leaves this share of bad lots to go on to `size`.
            if best[0] < size and size * (tails(np.floor(best[0]), c2, bad)[0] - risk) > best[0]:
                break
        for lower in range(upper):
            c1, low = float(lower), single[lower]
            # Either plan accepts at least as often as the single plan with c1 does.
            if 0 <= given[0] != c1 or 0 <= given[1] != c2 or low > min(best[0], MAX_SAMPLE):
                continue
            if repetitive:
                best = _best_repetitive(c1, c2, tester, good, bad, alpha, risk, best, stack)
            else:
                best = _best_double(c1, c2, low, size, tester, good, bad, alpha, risk, best, stack)
    return best


@heavy_kernel
def least_average_loop(
    p_good: Floats,
    q_good: Floats,
    p_bad: Floats,
    q_bad: Floats,
    alpha: Floats,
    risk: Floats,
    given_c1: Floats,
    given_c2: Floats,
    tester: Floats,
    poisson: bool,
    repetitive: bool,
    n1: Floats,
    n2: Floats,
    c1: Floats,
    c2: Floats,
    status: NDArray[np.uint8],
) -> None:
    """An `alpha` of 1 asks for the consumer's risk alone; a given c of −1 is searched for."""
    stack, single = np.empty((64, 3)), np.empty(MAX_ACCEPTANCE + 1)
    for i in range(risk.size):
        good, bad = trial(p_good[i], q_good[i], poisson), trial(p_bad[i], q_bad[i], poisson)
        given = given_c1[i], given_c2[i]
        best = _best_of_all(
            given, tester[i], good, bad, alpha[i], risk[i], repetitive, single, stack
        )
        _, n1[i], n2[i], c1[i], c2[i] = best
        too_large = (
            single_size(min(max(given_c1[i], 0.0), MAX_ACCEPTANCE), bad, risk[i]) > MAX_SAMPLE
        )
        status[i] = OK if best[0] < math.inf else N_TOO_LARGE if too_large else NO_PLAN
