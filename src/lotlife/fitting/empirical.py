"""The share failed by each time with no distribution assumed: Kaplan–Meier's, or Turnbull's."""

from typing import NamedTuple

import numpy as np
import scipy

from lotlife.decimals import Floats, Ints
from lotlife.fitting.observations import Observations, Times


class Steps(NamedTuple):
    """The share failed rises from `before` to `after` somewhere from `starts` to `ends`."""

    starts: Floats
    ends: Floats
    before: Floats
    after: Floats

    @property
    def plotted(self) -> Floats:
        """At `ends`: the middle of a step at an exact time, else its top."""
        return np.where(self.starts == self.ends, (self.before + self.after) / 2, self.after)


def steps_of(seen: Observations) -> Steps:
    """For one group."""
    return _turnbull(seen.condensed(2000)) if seen.intervals.weights.size else _kaplan_meier(seen)


def _from_then_on(times: Times, at: Floats) -> Floats:
    return np.append(np.cumsum(times.weights[::-1])[::-1], 0)[np.searchsorted(times.values, at)]


def _kaplan_meier(seen: Observations) -> Steps:
    at = seen.failures.values
    at_risk = (
        _from_then_on(seen.failures, at)
        + _from_then_on(seen.survivors, at)
        - _from_then_on(seen.entries, at)
    )
    after = 1 - np.cumprod(1 - seen.failures.weights / np.maximum(at_risk, seen.failures.weights))
    return Steps(at, at, np.append(0, after[:-1]), after)


def _turnbull(seen: Observations) -> Steps:
    """All the mass lies where a start is next followed by an end."""
    exact, running = seen.failures.values, seen.survivors.values
    lower = np.concatenate([np.nextafter(exact, 0), seen.intervals.values[0], running])
    upper = np.concatenate([exact, seen.intervals.values[1], np.full(running.size, np.inf)])
    weights = np.concatenate(
        [seen.failures.weights, seen.intervals.weights, seen.survivors.weights]
    )
    lows, highs = np.unique(lower), np.unique(upper)
    ends = np.unique(highs[np.searchsorted(highs, lows, side="right")])
    starts = lows[np.searchsorted(lows, ends) - 1]
    first, stop = np.searchsorted(starts, lower), np.searchsorted(ends, upper, side="right")
    shares = _most_likely(first, stop, weights / weights.sum(), ends.size)
    kept = np.isfinite(ends) & (np.diff(shares) > 1e-9)
    starts = np.where(np.nextafter(starts, np.inf) == ends, ends, starts)
    return Steps(starts[kept], ends[kept], shares[:-1][kept], shares[1:][kept])


def _most_likely(first: Ints, stop: Ints, weights: Floats, count: int) -> Floats:
    """The CDF before, between and after the steps, by turns of EM and of the iterative convex
    minorant (Wellner and Zhan), which together converge far faster than EM alone.
    """

    def totals(values: Floats) -> tuple[Floats, Floats]:
        opening, closing = (np.bincount(x, values, count + 1).astype(float) for x in (first, stop))
        return opening, closing

    def log_likelihood(cdf: Floats) -> float:
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(weights @ np.log(cdf[stop] - cdf[first]))

    cdf = np.linspace(0, 1, count + 1)
    for _ in range(2000 if count > 1 else 0):
        previous = cdf
        opening, closing = totals(weights / (cdf[stop] - cdf[first]))
        cdf = np.append(0, np.cumsum(np.diff(cdf) * np.cumsum(opening - closing)[:-1]))
        cdf /= cdf[-1]
        chances = cdf[stop] - cdf[first]
        opening, closing = totals(weights / chances)
        bend = np.add(*totals(weights / chances**2))[1:-1]
        target = scipy.optimize.isotonic_regression(
            cdf[1:-1] + (closing - opening)[1:-1] / bend, weights=bend
        ).x
        move = np.r_[0, target.clip(0, 1), 1] - cdf
        reached = log_likelihood(cdf)
        cdf = next(
            (cdf + move / 2**k for k in range(8) if log_likelihood(cdf + move / 2**k) > reached),
            cdf,
        )
        if abs(cdf - previous).max() < 1e-10:
            break
    return cdf
