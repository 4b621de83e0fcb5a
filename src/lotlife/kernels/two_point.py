"""The two-point plan: the smallest n, with its c, that meets both risks.

For each c only the smallest n that meets the consumer's risk can serve, and that n grows with
c, so the first c that also meets the producer's risk gives the plan. But a c can fail after a
smaller one has worked, so c cannot be bisected. What can is the best *randomised* test on as
many units (Neyman and Pearson): if that fails, every smaller plan does. Bisection on it finds a
floor for c, and a short scan upwards finds the plan.
"""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.critical import normal_estimate
from lotlife.kernels.sample_size import SUM_ERROR, search_mean, smallest_n
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, N_TOO_LARGE, OK, UNSURE
from lotlife.kernels.tails import Trial, mass, tails, trial


@scalar
def _hopeless(
    c: float, good: Trial, bad: Trial, alpha: float, risk: float, confidence: float
) -> bool:
    """Whether it is certain that no plan with this c, or a smaller one, meets both risks."""
    mean = search_mean(c, risk, confidence, bad[3])
    n, real_risk, status = smallest_n(c, bad, 0.0, risk, confidence, mean)
    if status == N_TOO_LARGE:
        return False
    # The share of lots with c + 1 failures that the unspent consumer's risk could let pass.
    share = (risk * (1 + 1e-9) - real_risk) / mass(n, c + 1, bad)
    return tails(n, c, good)[1] - share * mass(n, c + 1, good) > alpha * (1 + 1e-9)


@scalar
def _floor(good: Trial, bad: Trial, alpha: float, risk: float, confidence: float) -> float:
    """A c below which there is no plan, by galloping from a normal estimate and then bisecting."""
    spread_good = math.sqrt(good[0] * (1.0 if good[3] else good[1]))
    spread_bad = math.sqrt(bad[0] * (1.0 if bad[3] else bad[1]))
    z_good, z_bad = normal_estimate(1 - alpha, alpha), normal_estimate(confidence, risk)
    root_n = (z_good * spread_good + z_bad * spread_bad) / (bad[0] - good[0])
    estimate = root_n * (root_n * good[0] + z_good * spread_good) - 0.5
    c = min(np.floor(estimate), float(MAX_C)) if estimate > 0 else 0.0
    hopeless, hopeful, stride = -1.0, MAX_C + 1.0, 1.0
    while hopeful - hopeless > 1:
        if _hopeless(c, good, bad, alpha, risk, confidence):
            hopeless, c = c, c + stride
        else:
            hopeful, c = c, c - stride
        stride *= 2
        if not hopeless < c < hopeful:
            c = np.floor((hopeless + hopeful) / 2)
    return hopeful


@kernel
def two_point_loop(
    p_good: Floats,
    q_good: Floats,
    error_good: Floats,
    p_bad: Floats,
    q_bad: Floats,
    error_bad: Floats,
    alpha: Floats,
    risk: Floats,
    confidence: Floats,
    resume_at: Floats,
    poisson: bool,
    n: Ints,
    c: Ints,
    status: NDArray[np.uint8],
) -> None:
    """Scan c upwards, from `resume_at` if that is not 0. A close call stops the scan as UNSURE."""
    for i in range(alpha.size):
        good, bad = trial(p_good[i], q_good[i], poisson), trial(p_bad[i], q_bad[i], poisson)
        allowed = resume_at[i] or _floor(good, bad, alpha[i], risk[i], confidence[i])
        size, code = 0.0, C_TOO_LARGE
        while allowed <= MAX_C:
            mean = search_mean(allowed, risk[i], confidence[i], poisson)
            size, _, code = smallest_n(allowed, bad, error_bad[i], risk[i], confidence[i], mean)
            if code != OK:
                break
            _, reject, at_c = tails(size, allowed, good)
            steepness = at_c * good[0] * (size if poisson else (size - allowed) / good[1])
            if abs(reject - alpha[i]) <= SUM_ERROR * alpha[i] + steepness * error_good[i]:
                code = UNSURE
            if code == UNSURE or reject < alpha[i]:
                break
            allowed, code = allowed + 1, C_TOO_LARGE
        n[i], c[i], status[i] = size, allowed, code
