"""Fitted distributions."""

import shlex
from typing import TYPE_CHECKING, Self

from lotlife.answers.base import Answer, Answers, finite
from lotlife.answers.report import Block, Grid, headline, paragraph, warned
from lotlife.fitting.fitting import Fit
from lotlife.lifetimes.distribution import Distribution
from lotlife.wording import DOWN, UP, counted, figures, percent, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class FitAnswer(Answer):
    """One item of `lotlife fit --json`. `lifetime` is the fitted `Distribution`."""

    distribution: str
    shape: dict[str, float]
    scale: float
    log_likelihood: float
    aicc: float | None
    shape_intervals: dict[str, list[float | None]]
    confidence: float
    ks_distance: float
    mean_life: float | None
    units: int
    failures: int
    at_boundary: bool
    notes: list[str]

    _fit: Fit

    @classmethod
    def of(cls, fit: Fit) -> Self:
        law, data = fit.lifetime, fit.sample.data
        answer = cls(
            distribution=law.name,
            shape=law.shape,
            scale=law.scale,
            log_likelihood=fit.log_likelihood,
            aicc=fit.aicc,
            shape_intervals=fit.intervals,
            confidence=fit.confidence,
            ks_distance=fit.distance,
            mean_life=finite(law.mean()),
            units=int(data.counts.sum()),
            failures=int(data.counts[data.failed].sum()),
            at_boundary=fit.at_boundary,
            warnings=[*data.warnings, *fit.warnings],
            notes=list(data.notes),
        )
        answer._fit = fit
        return answer

    @property
    def lifetime(self) -> Distribution:
        return self._fit.lifetime

    def plot(self) -> "Figure":
        """A probability plot, as a Matplotlib figure."""
        return Fits([self]).plot()

    def report(self) -> list[Block]:
        return Fits([self]).report()

    def _interval(self, name: str) -> str:
        if name not in self.shape_intervals:
            return f"{name}={typed(self.shape[name])}"
        ends = zip(self.shape_intervals[name], (DOWN, UP), strict=True)
        return f"{name}=" + "..".join(
            "?" if end is None else figures(end, way, 3) for end, way in ends
        )

    def _row(self) -> list[str]:
        return [
            f"{self.distribution}*" if self.at_boundary else self.distribution,
            " ".join(f"{name}={figures(value, digits=4)}" for name, value in self.shape.items()),
            figures(self.scale),
            f"{self.log_likelihood:.3f}",
            "-" if self.aicc is None else f"{self.aicc:.2f}",
            f"{self.ks_distance:.4f}",
            " ".join(map(self._interval, self.shape_intervals)),
        ]


class Fits(Answers[FitAnswer]):
    """What `fit` gives: best first, by AICc."""

    def plot(self) -> "Figure":
        """The record and the best three fits on Weibull paper, as a Matplotlib figure."""
        from lotlife.answers import plots

        return plots.probability_plot([each._fit for each in self[:3]])

    def report(self) -> list[Block]:
        best = self[0]
        headings = [
            "distribution",
            "shape",
            "scale",
            "log-lik.",
            "AICc",
            "KS",
            f"{percent(best.confidence)} intervals",
        ]
        return [
            paragraph(
                f"{counted(best.units, 'unit')}, {counted(best.failures, 'failure')}.", *best.notes
            ),
            *warned(best.warnings),
            Grid(headings, [each._row() for each in self], left=(0, 1, 6)),
            paragraph(*self._legend()),
            *self._way_on(),
        ]

    def _legend(self) -> list[str]:
        lines = [
            "Intervals are by profile likelihood. KS is the largest gap from the Kaplan-Meier "
            "curve; it has no p-value, since the same data chose the fit."
        ]
        if any(None in ends for each in self for ends in each.shape_intervals.values()):
            lines.append("A ? is an end that the data do not bound.")
        if any(each.at_boundary for each in self):
            lines.append("A * marks an optimum that runs to a boundary.")
        scores = [each.aicc for each in self if each.aicc is not None]
        if (close := sum(score < scores[0] + 2 for score in scores)) > 1:
            lines.append(
                f"The first {close} are within 2 of the best AICc, so the data cannot tell them "
                "apart."
            )
        return lines

    def _way_on(self) -> list[Block]:
        best = self[0]
        name, cdf, scipy, _ = best.lifetime.family.source
        family = (
            f"--cdf {shlex.quote(cdf)}"
            if cdf
            else f"--scipy {scipy}"
            if scipy
            else f"--distribution {name}"
        )
        if any(None in ends for ends in best.shape_intervals.values()):
            return []
        ranges = [f"--shape {best._interval(name)}" for name in best.shape]
        return [headline(" ".join(["For lotlife plan:", family, *ranges]))]
