"""The old data's own curve as a distribution, to hold the fitted models against."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lotlife.decimals import Floats
from lotlife.fitting.empirical import Steps
from lotlife.fitting.sample import Group
from lotlife.lifetimes.distribution import Distribution

_TAIL_SHAPES = np.geomspace(0.5, 20, 149)
_LEAST_IN_TAIL = 10  # failures


@dataclass(frozen=True)
class OwnCurve:
    """It joins the plotted points by straight lines on Weibull paper. Before the first failure it
    is 0, and past the last observation it follows a Weibull fitted to the later failures alone.
    """

    steps: Steps
    end: float  # of the observations
    failures: int

    @classmethod
    def of(cls, group: Group) -> "OwnCurve | None":
        """None if no unit was seen from new, so that the curve's start is not known."""
        if group.seen.entries.weights.sum() == group.units:
            return None
        end = np.append(group.seen.survivors.values, group.steps.ends).max()
        return cls(group.steps, float(end), group.failures)

    @property
    def first_failure(self) -> float:
        return float(self.steps.ends[0])

    @property
    def share_failed(self) -> float:
        """By the end."""
        return float(self.steps.after[-1])

    @property
    def units(self) -> float:
        """As many as would show these failures if none left before the end."""
        return self.failures / self.share_failed

    @cached_property
    def _tail_shape(self) -> float:
        steps, failed = self.steps, self.share_failed
        later = steps.after > failed * min(0.5, 1 - _LEAST_IN_TAIL / self.failures)
        since = steps.ends[~later].max(initial=0) / self.end
        times = ((steps.starts + steps.ends) / 2)[later] / self.end
        shares, shapes = (steps.after - steps.before)[later], _TAIL_SHAPES[:, None]
        exposure = (times**shapes - since**shapes) @ shares
        exposure += (1 - failed) * (1 - since**_TAIL_SHAPES)
        profile = shares.sum() * np.log(_TAIL_SHAPES / exposure)
        return float(_TAIL_SHAPES[(profile + _TAIL_SHAPES * (np.log(times) @ shares)).argmax()])

    @cached_property
    def _points(self) -> tuple[Floats, Floats]:
        """Log times and log cumulative hazards, out to where none is left."""
        times = self.steps.ends
        hazards = -np.log1p(-self.steps.plotted.clip(max=1 - 0.25 / self.units))
        if self.end > times[-1] and self.share_failed < 1:
            times = np.append(times, self.end)
            hazards = np.append(hazards, -np.log1p(-self.share_failed))
        shape = self._tail_shape
        middle = np.searchsorted(hazards, hazards[-1] / 2) - 1
        since, before = (times[middle] / times[-1], hazards[middle]) if middle >= 0 else (0, 0)
        rate = (hazards[-1] - before) / (1 - since**shape)
        more = np.geomspace(0.01 * hazards[-1], 40, 200)
        times = np.append(times, times[-1] * (1 + more / rate) ** (1 / shape))
        return np.log(times), np.log(np.append(hazards, hazards[-1] + more))

    def cdf(self, time: Floats | float) -> Floats:
        return -np.expm1(-np.exp(np.interp(np.log(time), *self._points, left=-np.inf)))

    def quantile(self, share: float) -> float | None:
        """None if it comes before the first failure."""
        times, hazards = self._points
        wanted = np.log(-np.log1p(-share))
        return float(np.exp(np.interp(wanted, hazards, times))) if wanted >= hazards[0] else None

    def mean(self) -> float:
        knots = self._points[0]
        times = np.exp(np.union1d(knots, np.linspace(knots[0], knots[-1], 400)))
        surviving = 1 - self.cdf(times * (1 + 1e-12))
        return float(times[0] + np.diff(times) @ (surviving[1:] + surviving[:-1]) / 2)

    def misfit(self, law: Distribution) -> float:
        """Anderson and Darling's distance from the law, among the units that fail by the end."""
        steps, failed = self.steps, self.share_failed
        fitted = law.cdf(steps.ends) / (law.cdf(self.end) if failed < 1 else 1)
        middle = (steps.before + steps.after) / 2 / failed
        gaps = (fitted - steps.plotted / failed) ** 2 / (middle * (1 - middle))
        return float(self.failures * gaps @ (steps.after - steps.before) / failed)
