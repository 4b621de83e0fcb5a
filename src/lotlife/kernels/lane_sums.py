"""Binomial sums for a row of cells at once, in loops that the compiler vectorises.

A cell's sum does not depend on the other cells of its row, so long as they have the same c.
"""

import math

from lotlife.decimals import Floats
from lotlife.kernels.compile import scalar
from lotlife.kernels.exponential import lane_exp

# Up to this c, summing every term beats starting from the largest.
MOST_C = 64


@scalar
def sum_terms(
    size: Floats, c: int, hazard: Floats, odds: Floats, lower: Floats, term: Floats
) -> None:
    """The chances of at most c failures, and of just c; NaN where the first term is too small."""
    for i in range(size.size):
        exponent = size[i] * hazard[i]
        none_fail = lane_exp(-exponent)
        lower[i] = term[i] = none_fail if exponent < 300 else math.nan
    # Four terms for each pass over memory.
    for d in range(0, c - 3, 4):
        by1, by2, by3, by4 = 1 / (d + 1), 1 / (d + 2), 1 / (d + 3), 1 / (d + 4)
        for i in range(size.size):
            left, each = size[i] - d, odds[i]
            first = term[i] * (left * each * by1)
            second = first * ((left - 1) * each * by2)
            third = second * ((left - 2) * each * by3)
            fourth = third * ((left - 3) * each * by4)
            lower[i] += (first + second) + (third + fourth)
            term[i] = fourth
    for d in range(c - c % 4, c):
        by1 = 1 / (d + 1)
        for i in range(size.size):
            term[i] *= (size[i] - d) * odds[i] * by1
            lower[i] += term[i]


@scalar
def sum_unlike_terms(
    size: Floats, c: Floats, hazard: Floats, odds: Floats, lower: Floats, term: Floats
) -> None:
    """The same where c varies from cell to cell; NaN also where it is above `MOST_C`."""
    most, least = 0.0, float(MOST_C)
    for i in range(size.size):
        most = max(most, c[i] if c[i] <= MOST_C else 0.0)
        least = min(least, c[i])
    shared = int(min(least, most))
    sum_terms(size, shared, hazard, odds, lower, term)
    for d in range(shared, int(most)):
        inverse = 1 / (d + 1)
        for i in range(size.size):
            following = term[i] * ((size[i] - d) * odds[i] * inverse)
            lower[i] += following if d < c[i] else 0.0
            term[i] = following if d < c[i] else term[i]
    for i in range(size.size):
        lower[i] = lower[i] if c[i] <= MOST_C else math.nan
