"""An exponential that the compiler can vectorise, as it cannot a call to the C library's."""

import numpy as np

from lotlife.kernels.compile import inlined

# A bound on the relative error, for |x| up to 700. Cutting the series costs 6e-18. The remainder r
# is good to 3e-17 and its small terms to 4e-17, and the last two sums round by 3e-17 and 1.1e-16.
EXP_ERROR = 2.5e-16

_LOG2_E = 1.4426950408889634
# ln 2 in two parts. The first has 32 bits, so that its product with a whole number is exact.
_LN2_HIGH, _LN2_LOW = 0.6931471803691238, 1.9082149292705877e-10
# Adding 1.5 × 2^52 rounds a number to a whole one, and leaves that in the lowest bits.
_ROUNDER = 6755399441055744.0


@inlined
def lane_exp(x: float) -> float:
    """2^k e^r, where k is whole and |r| ≤ ln 2 / 2. It does not check its range."""
    rounded = x * _LOG2_E + _ROUNDER
    k = rounded - _ROUNDER
    r = (x - k * _LN2_HIGH) - k * _LN2_LOW
    r2 = r * r
    r4 = r2 * r2
    # Taylor's series to r^13, in pairs that do not wait for each other.
    low = (1 / 2 + r * (1 / 6)) + r2 * (1 / 24 + r * (1 / 120))
    middle = (1 / 720 + r * (1 / 5040)) + r2 * (1 / 40320 + r * (1 / 362880))
    high = (1 / 3628800 + r * (1 / 39916800)) + r2 * (1 / 479001600 + r * (1 / 6227020800))
    power_of_two = np.int64((np.float64(rounded).view(np.int64) + 1023) << 52).view(np.float64)
    return float((1 + (r + r2 * (low + r4 * (middle + r4 * high)))) * power_of_two)
