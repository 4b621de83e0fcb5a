"""The critical p for a grid, in which many cells have the same plan (n, c)."""

import math

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.kernels.compile import kernel, scalar
from lotlife.kernels.critical import critical_mean, hazard_estimate, solved_odds
from lotlife.kernels.lane_sums import MOST_C, sum_terms

_WIDTH = 128
# Larger plans than this are seldom met twice in one shape.
_MOST_REPEATED_N = 2047
# A lane sums the chance of acceptance alone, so a smaller chance of rejection would lose digits.
_LEAST_LANE_RISK = 0.005


@kernel
def number_plans(
    n: Ints, status: NDArray[np.uint8], sizes: Floats, ends: Ints, place: NDArray[np.uint32]
) -> None:
    """List the different plans of each shape in n[shape, row, c, column]. Those of c number j are
    sizes[shape, ends[shape, j] : ends[shape, j + 1]], and `place` says which of them a cell has.
    Place 0 is for the cells that have no plan.
    """
    rows, width = n.shape[1], n.shape[3]
    # The last cell with each n speaks for them all. Three plain passes beat one that must wait to
    # learn whether each plan is new.
    last, most = np.empty(_MOST_REPEATED_N + 1, np.uint32), np.uint64(_MOST_REPEATED_N)
    speaker, number = np.empty(rows * width, np.uint32), np.empty(rows * width, np.uint32)
    for shape in range(n.shape[0]):
        listed, count = sizes[shape], np.uint64(1)
        for j in range(n.shape[2]):
            ends[shape, j] = count
            for row in range(rows):
                cells, codes = n[shape, row, j], status[shape, row, j]
                for column in range(width):
                    slot = most if codes[column] else min(np.uint64(cells[column]), most)
                    last[slot] = row * width + column
            for row in range(rows):
                cells, codes = n[shape, row, j], status[shape, row, j]
                for column in range(width):
                    cell, slot = np.uint64(row * width + column), np.uint64(cells[column])
                    speaks = np.uint64(last[min(slot, most)]) if slot < most else cell
                    speaker[cell], number[cell], listed[count] = speaks, count, cells[column]
                    count += np.uint64((speaks == cell) & (codes[column] == 0))
            for row in range(rows):
                codes, places = status[shape, row, j], place[shape, row, j]
                for column in range(width):
                    cell = np.uint64(row * width + column)
                    places[column] = 0 if codes[column] else number[speaker[cell]]
        ends[shape, n.shape[2]] = count


@scalar
def _solve_in_lanes(
    c: float, accept: float, mean: float, waiting: Floats, solved: Floats, scratch: Floats
) -> None:
    """The odds for each n that is `waiting`, by Halley's method on −ln(1 − p); 0 if that fails."""
    lanes, width = np.arange(waiting.size), waiting.size
    size, hazard, odds, lower, term = scratch[0], scratch[1], scratch[2], scratch[3], scratch[4]
    for i in range(width):
        size[i], hazard[i], solved[i] = waiting[i], hazard_estimate(waiting[i], c, mean), 0.0
    for _ in range(5):
        for i in range(width):
            odds[i] = math.expm1(hazard[i])
        sum_terms(size[:width], int(c), hazard, odds, lower, term)
        for i in range(width):
            step = (lower[i] - accept) / ((size[i] - c) * term[i])
            lower[i] = step / (1 + 0.5 * step * (c / odds[i] - (size[i] - c)))
        left = 0
        for i in range(width):
            step = lower[i]
            if abs(step) < 4e-6 * min(hazard[i], 1.0):  # the error is cubed by this last step
                solved[lanes[i]] = odds[i] + (1 + odds[i]) * step * (1 + step / 2)
            elif abs(step) < hazard[i] / 2:
                size[left], hazard[left], lanes[left] = size[i], hazard[i] + step, lanes[i]
                left += 1
        width = left


@kernel
def solve_plans(
    c: Floats, accept: float, reject: float, poisson: bool, ends: Ints, memo: Floats, plans: Floats
) -> None:
    """Replace each size that `number_plans` listed with its critical odds.

    `memo[c, n]` is 0 until solved, and `memo[c, 0]` holds the critical mean. Threads may share
    it: a race only stores the same value twice.
    """
    width, flat = plans.shape[1], plans.reshape(-1)
    scratch, solved = np.empty((5, _WIDTH)), np.empty(_WIDTH)
    waiting, places = np.empty(_WIDTH), np.empty(_WIDTH, np.int64)
    for j in range(c.size):
        known, count = memo[j], 0
        in_lanes = 0 < c[j] <= MOST_C and min(accept, reject) >= _LEAST_LANE_RISK and not poisson
        shape, at = 0, ends[0, j]
        while shape < len(plans):
            while count < _WIDTH and shape < len(plans):
                if at == ends[shape, j + 1]:
                    shape += 1
                    at = ends[min(shape, len(plans) - 1), j]
                    continue
                size = plans[shape, at]
                if size < known.size and known[int(size)]:
                    plans[shape, at] = known[int(size)]
                else:
                    waiting[count], places[count] = size, shape * width + at
                    count += 1
                at += 1
            if count and not known[0]:
                known[0] = critical_mean(c[j], accept, reject)
            if in_lanes:
                _solve_in_lanes(c[j], accept, known[0], waiting[:count], solved, scratch)
            for i in range(count):
                if not (in_lanes and solved[i]):
                    solved[i] = solved_odds(waiting[i], c[j], accept, reject, poisson, known[0])
                flat[places[i]] = solved[i]
                if waiting[i] < known.size:
                    known[int(waiting[i])] = solved[i]
            count = 0
    for shape in range(len(plans)):
        plans[shape, 0] = 1.0
        for at in range(ends[shape, c.size], width):
            plans[shape, at] = plans[shape, at - 1]


@kernel
def divide_by_shared(
    lives: Floats, quantiles: Floats, place: NDArray[np.uint32], ratios: Floats
) -> None:
    """lives[shape, life, column] over the quantile that place[shape, life, row, column] names."""
    for shape in range(place.shape[0]):
        shared = quantiles[shape]
        for life in range(place.shape[1]):
            scaled = lives[shape, life]
            for row in range(place.shape[2]):
                places, out = place[shape, life, row], ratios[shape, life, row]
                for column in range(places.size):
                    out[column] = shared[places[column]]
                for column in range(places.size):
                    out[column] = scaled[column] / out[column]
