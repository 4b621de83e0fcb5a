"""Fitted distributions."""

import math
from collections.abc import Sequence
from os import PathLike
from typing import TYPE_CHECKING, Self, TypedDict

from lotlife.answers.base import Answer, Answers, finite
from lotlife.answers.fit_overview import leading_fit, lives_in_words
from lotlife.documents.blocks import Block, Grid, headline, paragraph, point, warned
from lotlife.documents.contents import picture
from lotlife.documents.latex_table import as_latex
from lotlife.documents.signable import Picture
from lotlife.errors import InputError, quoted
from lotlife.fitting.fitting import Fit, GroupFit
from lotlife.fitting.goodness import MOST_DRAWS
from lotlife.fitting.sample import FEW_FAILURES
from lotlife.fitting.splits import Split
from lotlife.lifetimes.definition import GREEK
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.family import Family
from lotlife.options.text import command_line
from lotlife.records.record import Record
from lotlife.shell import shell_word
from lotlife.store.outputs import require_ending, write_output
from lotlife.wording import DOWN, UP, counted, figures, listed, percent, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class GroupItem(TypedDict):
    group: str
    units: int
    failures: int
    scale: float | None
    mean_life: float | None
    own_shape: dict[str, float] | None
    scale_lower_bound: float | None


def record_warnings(record: Record, splits: Sequence[Split]) -> list[str]:
    """What stands between this record and one distribution for it."""
    warnings = [*record.contradictions, *record.obstacles, *record.warnings]
    if record.modes:
        warnings.append(
            f"The failure modes {listed(map(quoted, record.modes[:8]))} were pooled, and each may "
            "have a shape of its own. To fit some alone, name them with --failed-value."
        )
    if splits:
        by = " ".join(f"--by {shell_word(each.heading)}" for each in splits if not each.is_graded)
        advice = f"Give {by} for a shape common to the groups, or --where to take one."
        warnings.append(
            f"Life differs clearly with {listed(quoted(each.heading) for each in splits)}, so the "
            "pooled shape is not the product's; do not plan from it. "
            + (advice if by else "Sort the units into groups of like conditions, and give --by.")
        )
    return warnings


def _small_groups(fit: Fit) -> list[str]:
    groups = len(fit.sample.fitted_groups)
    if groups < 2 or not fit.profiles or fit.sample.record.failures >= FEW_FAILURES * groups:
        return []
    return [
        "With so few failures in each group, the fit shows less scatter than there is, and its "
        "intervals and the test of one shape are too sure. `lotlife plan --from` allows for that."
    ]


class FitAnswer(Answer):
    """One item of `lotlife fit --json`.

    Attributes
    ----------
    lifetime : the fitted `Distribution`; with groups, at the first one's scale.
    shape_intervals : by profile likelihood. An end that the data do not bound is None.
    standard_errors : of each fitted shape and of the scale, from the observed information; None
        where the optimum is at a boundary.
    aic, aicc, bic : information criteria, which count all units, failed or not.
    p_value : of `ks_distance`, with `goodness_of_fit`.
    scale : None with groups, which each have their own, or with no failure.
    scale_lower_bound, mean_life_lower_bound : at `confidence`, if the shape was known (Weibayes).
    groups, same_shape_p_value : with `by`, each group's fit, and the test of one shape for all.
    columns_used, columns_left_out, notes : how the record was read.
    """

    distribution: str
    shape: dict[str, float]
    scale: float | None
    log_likelihood: float | None
    aic: float | None
    aicc: float | None
    bic: float | None
    standard_errors: dict[str, float | None]
    p_value: float | None
    shape_intervals: dict[str, list[float | None]]
    confidence: float
    ks_distance: float | None
    mean_life: float | None
    units: int
    failures: int
    at_boundary: bool
    notes: list[str]
    columns_used: list[str]
    columns_left_out: list[str]
    scale_lower_bound: float | None
    mean_life_lower_bound: float | None
    groups: list[GroupItem] | None
    same_shape_p_value: float | None

    _fit: Fit
    _splits: Sequence[Split]
    _asked: dict[str, object]  # the keywords that plan from the same data

    @classmethod
    def of(cls, fit: Fit, splits: Sequence[Split], asked: dict[str, object]) -> Self:
        record, law = fit.sample.record, Distribution(fit.family, fit.shape)
        mean = law.mean()

        def mean_at(scale: float | None) -> float | None:
            return finite(scale * mean) if scale else None

        def item(each: GroupFit) -> GroupItem:
            own = Distribution(fit.family, each.own_shape).shape if each.own_shape else None
            return GroupItem(
                group=each.group.label,
                units=each.group.units,
                failures=each.group.failures,
                scale=each.scale,
                mean_life=mean_at(each.scale),
                own_shape=own,
                scale_lower_bound=each.least_scale,
            )

        only = fit.groups[0] if len(fit.groups) == 1 else None
        answer = cls(
            distribution=law.name,
            shape=law.shape,
            scale=only.scale if only else None,
            log_likelihood=fit.log_likelihood,
            aicc=fit.aicc,
            shape_intervals=fit.profiles.intervals if fit.profiles else {},
            confidence=fit.confidence,
            ks_distance=fit.distance,
            mean_life=mean_at(only.scale) if only else None,
            units=record.units,
            failures=record.failures,
            at_boundary=bool(fit.profiles and fit.profiles.at_boundary),
            warnings=[*record_warnings(record, splits), *fit.warnings, *_small_groups(fit)],
            notes=list(record.notes),
            columns_used=list(record.columns_used),
            columns_left_out=list(record.columns_left_out),
        )
        answer.update(aic=None, bic=None, standard_errors=fit.standard_errors)
        if fit.log_likelihood is not None:
            for key, price in (("aic", 2), ("bic", math.log(record.units))):
                answer[key] = price * fit.parameters - 2 * fit.log_likelihood
        if fit.p_value is not None:
            answer["p_value"] = fit.p_value
        if only and only.least_scale:
            answer.update(
                scale_lower_bound=only.least_scale, mean_life_lower_bound=mean_at(only.least_scale)
            )
        if record.group:
            answer.update(groups=[*map(item, fit.groups)], same_shape_p_value=fit.shapes_agree)
        answer._fit, answer._splits, answer._asked = fit, splits, asked
        return answer

    @property
    def lifetime(self) -> Distribution:
        return self._fit.lifetime(self._fit.groups[0])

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

    def _estimate(self, name: str, value: float | None, digits: int) -> str:
        error = self.standard_errors.get(name)
        return figures(value, digits=digits) + (f" ({figures(error, digits=3)})" if error else "")

    def _row(self, in_a_paper: bool = False) -> dict[str, str]:
        name = self._fit.family.label if in_a_paper else self.distribution
        shapes = (
            f"{GREEK.get(key, key)} = {estimate}" if in_a_paper else f"{key}={estimate}"
            for key, value in self.shape.items()
            for estimate in [self._estimate(key, value, 4)]
        )
        return {
            "distribution": f"{name}*" if self.at_boundary else name,
            "shape": (", " if in_a_paper else " ").join(shapes),
            "scale": self._estimate("scale", self.scale, 5),
            "log-lik.": f"{self.log_likelihood:.3f}",
            **({"AIC": f"{self.aic:.2f}"} if in_a_paper else {}),
            "AICc": "-" if self.aicc is None else f"{self.aicc:.2f}",
            "BIC": f"{self.bic:.2f}",
            "KS": f"{self.ks_distance:.4f}",
        }

    def _bound(self) -> list[Block]:
        if not self.scale_lower_bound:
            return []
        law = Distribution(self._fit.family, self._fit.shape, self.scale_lower_bound)
        lives = [f"the B10 life at least {figures(law.quantile(0.1), DOWN)}"]
        if self.mean_life_lower_bound:
            lives.insert(0, f"the mean life at least {figures(self.mean_life_lower_bound, DOWN)}")
        model = f"{self.distribution} {_shape_words(self.shape)}".strip()
        scale = f"the scale is at least {figures(self.scale_lower_bound, DOWN)}"
        return [
            paragraph(
                f"If lifetimes are {model}, then with {percent(self.confidence)} confidence "
                f"{listed([scale, *lives])}."
            )
        ]

    def _by_group(self) -> list[Block]:
        group = self._fit.sample.record.group
        if not self.groups or not group:
            return []
        columns = {
            group.heading: [each["group"] for each in self.groups],
            "units": [str(each["units"]) for each in self.groups],
            "failures": [str(each["failures"]) for each in self.groups],
            "scale": [figures(each["scale"]) for each in self.groups],
            "mean life": [figures(each["mean_life"]) for each in self.groups],
        }
        if self.shape_intervals:
            columns["own shape"] = [
                _shape_words(each["own_shape"] or {}) or "-" for each in self.groups
            ]
        else:
            columns["scale at least"] = [
                figures(each["scale_lower_bound"], DOWN) for each in self.groups
            ]
        test = None
        if (p := self.same_shape_p_value) is not None:
            verdict = "agree" if p >= 1 - self.confidence else "differ"
            test = f"Their own shapes {verdict}, by a likelihood-ratio test (p = {p:.2g})."
        return [
            paragraph(
                f"The groups share one {self._fit.family.label} shape, and each has its own scale.",
                test,
            ),
            Grid.of(columns, left=(0, 5)),
        ]


def _shape_words(shape: dict[str, float]) -> str:
    return " ".join(f"{name}={figures(value, digits=4)}" for name, value in shape.items())


class Fits(Answers[FitAnswer]):
    """What `fit` gives: best first, by AICc. Give it to `plan`, to plan for them all."""

    _families: Sequence[Family] = ()  # that were tried

    @property
    def _asked(self) -> dict[str, object]:
        return self[0]._asked

    def plot(self) -> "Figure":
        """The record and the best three fits on Weibull paper, as a Matplotlib figure."""
        from lotlife.answers import plots

        return plots.probability_plot([each._fit for each in self[:3]])

    def pictures(self) -> list[Picture]:
        """For the site: the leading fit alone."""
        from lotlife.answers import plots

        if not self[0].failures:
            return []
        figure = plots.probability_plot([leading_fit([each._fit for each in self])])
        return [
            picture(
                figure, "Probability plot of the failures, with the fit and its confidence band."
            )
        ]

    def report(self) -> list[Block]:
        best = self[0]
        blocks = [
            paragraph(
                f"{counted(best.units, 'unit')}, {counted(best.failures, 'failure')}.", *best.notes
            ),
            *warned(best.warnings),
        ]
        if best.failures:
            columns = self._columns(in_a_paper=False)
            columns[f"{percent(best.confidence)} intervals"] = [
                " ".join(map(each._interval, each.shape_intervals)) for each in self
            ]
            blocks += [Grid.of(columns, left=(0, 1, len(columns) - 1)), paragraph(*self._legend())]
        leading = leading_fit([each._fit for each in self])
        if lives := lives_in_words(leading):
            blocks += [
                paragraph(f"The {leading.family.label} fit gives these lives."),
                *map(point, lives),
            ]
        if len(self) == 1:
            blocks += best._bound()
        return [*blocks, *best._by_group(), *self._way_on()]

    @property
    def _is_tested(self) -> bool:
        return any(each.p_value for each in self)

    def _columns(self, in_a_paper: bool) -> dict[str, list[str]]:
        rows = [each._row(in_a_paper) for each in self]
        columns = {heading: [row[heading] for row in rows] for heading in rows[0]}
        if self._is_tested:
            columns["p-value"] = [f"{each.p_value:.3f}" if each.p_value else "-" for each in self]
        return columns

    def save_report(self, path: str | PathLike[str]) -> None:
        """Write the table of fits as LaTeX, to a .tex file."""
        best = self[0]
        if not best.failures:
            raise InputError("nothing failed, so there is no table of fits", "report")
        caption = [
            f"Maximum-likelihood fits to {counted(best.units, 'unit')} with "
            f"{counted(best.failures, 'failure')}, best first by AICc.",
            *self._about_the_figures(),
        ]
        table = as_latex(Grid.of(self._columns(True), left=(0, 1)), " ".join(caption))
        require_ending(path, "report", (".tex",))
        write_output(path, "report", table.encode(errors="replace"), self._inputs)

    def _about_the_figures(self) -> list[str]:
        inspected = any(group.seen.intervals.weights.size for group in self[0]._fit.sample.groups)
        curve = "Turnbull" if inspected else "Kaplan-Meier"
        lines = [
            f"Standard errors are in brackets. "
            f"KS is the Kolmogorov-Smirnov distance from the {curve} curve."
        ]
        if self._is_tested:
            lines.append(
                f"Its p-value is from a parametric bootstrap of up to {MOST_DRAWS} records, "
                "censored as this one was; a small one speaks against the distribution."
            )
        if any(each.distribution == "weibull_3p" for each in self[:3]):
            lines.append("The failure-free period is threshold_ratio times the scale.")
        if any(each.at_boundary for each in self):
            lines.append("A * marks an optimum that runs to a boundary.")
        return lines

    def _legend(self) -> list[str]:
        lines = [*self._about_the_figures(), "The shapes' intervals are by profile likelihood."]
        if any(None in ends for each in self for ends in each.shape_intervals.values()):
            lines.append("A ? is an end that the data do not bound.")
        scores = [each.aicc for each in self if each.aicc is not None]
        if (close := sum(score < scores[0] + 2 for score in scores)) > 1:
            lines.append(
                f"The first {close} are within 2 of the best AICc, so the data cannot tell them "
                "apart."
            )
        return lines

    def _way_on(self) -> list[Block]:
        """Never one fitted model as if it were true: the plan must carry the uncertainty."""
        if self[0]._splits or not self[0].failures:
            return []
        return [
            paragraph(
                "To design a test that is valid for every distribution that fits these data, add "
                "your requirement to this command:"
            ),
            headline(f"  {command_line('plan', self[0]._asked)}"),
        ]
