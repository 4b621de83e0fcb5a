"""The figures that answers draw of themselves."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lotlife.decimals import Floats
from lotlife.design.assessing import assess
from lotlife.design.curves import at_one_law, curve
from lotlife.design.demonstration import Demonstration
from lotlife.errors import InputError
from lotlife.fitting.fitting import Fit
from lotlife.plans.judging import Stage
from lotlife.plans.outcome import Tally
from lotlife.styling.drawing import STYLES, canvas_of, drawing, log_scale, mark_risks
from lotlife.wording import figures

_POINTS, _MOST_MARKS = 120, 1000


def _qualities(demonstrations: Sequence[Demonstration], lives: Sequence[float]) -> Floats:
    """True lives, or else shares failing, that span all the curves."""
    curves = [curve(each) for each in demonstrations]
    if demonstrations[0].terms.specification.model is None:
        return np.linspace(0, max(each.p.max() for each in curves), _POINTS + 1)[1:]
    ends = np.concatenate([lives, *(each.life for each in curves)])
    return np.geomspace(ends.min(), ends.max(), _POINTS)


def operating_characteristic(
    demonstrations: Sequence[Demonstration], lives: Sequence[float] = ()
) -> Figure:
    """With binomial failures, since those are what a lot will show."""
    plans = [*map(at_one_law, demonstrations)]
    first, grid = plans[0], _qualities(plans, lives)
    terms, has_law = first.terms, first.terms.specification.model is not None
    with drawing() as axes:
        for index, each in enumerate(plans):
            found = curve(each, lives=grid) if has_law else curve(each, shares=grid)
            style = {**STYLES[index % len(STYLES)], "marker": "o" if index >= len(STYLES) else ""}
            name = (
                each.plan.in_brief()
                if type(each.plan) is type(plans[-1].plan) is type(first.plan)
                else each.plan.scheme
            )
            label = name if len(plans) > 1 else None
            axes.plot(
                grid if has_law else 1 - grid,
                found.real_p_accept,
                label=label,
                markevery=12,
                **style,
            )
        if len(plans) == 1:
            mark_risks(axes, *_risk_points(first))
            time = f" Test time {figures(first.test.time)}." if first.test.time else ""
            axes.set_title(
                f"{first.plan.rule()}{time}\n{first.assumptions[0]}", fontsize="medium", wrap=True
            )
        else:
            mark_risks(axes, ([], []), ([], []))
            axes.set_title(first.assumptions[0], fontsize="medium", wrap=True)
        axes.set_xlabel(f"True {terms.requirement.words}")
        if has_law and grid[-1] > 30 * grid[0]:
            log_scale(axes, "x")
        axes.legend(loc="lower right" if has_law else "upper left", handlelength=3)
        return canvas_of(axes)


Points = tuple[list[float], list[float]]


def _risk_points(demonstration: Demonstration) -> tuple[Points, Points]:
    terms, consumer = demonstration.terms, assess(demonstration).consumer
    odds = float(demonstration.plan.for_process().odds_at_rejection(terms.producer_risk))
    needed = terms.specification.quality(odds, demonstration.test, best=True)
    required = terms.requirement.value
    at_required: Points = ([required], [consumer.real]) if consumer and required else ([], [])
    return at_required, ([needed], [1 - terms.producer_risk])


def boundary_regions(axes: Axes, x: Floats, accept: Floats, reject: Floats, label: str) -> None:
    """The limits hold from each x to the next."""
    top = reject.max() + 1
    for low, high, name, colour, hatch in (
        (-0.5, accept + 0.5, "accept", "#cde9dc", "/"),
        (reject - 0.5, top, "reject", "#f8d9c8", "\\"),
    ):
        axes.fill_between(
            x,
            low,
            high,
            step="post",
            label=name,
            facecolor=colour,
            edgecolor="#8a939c",
            hatch=hatch,
            linewidth=0.8,
        )
    axes.set(xlabel=label, ylabel="Failures so far", xlim=(0, x[-1]), ylim=(-0.5, top))
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def with_path(axes: Axes, x: Sequence[float], failures: Sequence[int]) -> Figure:
    if len(x) > 1:
        axes.step(
            x,
            failures,
            where="post",
            color="black",
            marker="o",
            markevery=[-1],
            label="this lot",
            clip_on=False,
        )
        axes.set(
            xlim=(0, max(x[-1], axes.get_xlim()[1])),
            ylim=(-0.5, max(failures[-1] + 0.5, axes.get_ylim()[1])),
        )
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return canvas_of(axes)


def unit_boundary(stages: Sequence[Stage], tallies: Sequence[Tally]) -> Figure:
    sizes, accept, reject = np.array(stages).T
    tested = np.cumsum(sizes)
    with drawing() as axes:
        x = np.append(tested, tested[-1] * 1.06)
        boundary_regions(
            axes, x, np.append(accept, accept[-1]), np.append(reject, reject[-1]), "Units tested"
        )
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        units, failures = (
            list(accumulate(x, initial=0))
            for x in ([t.units for t in tallies], [t.failures for t in tallies])
        )
        return with_path(axes, units, failures)


def _paper(share: Floats) -> Floats:
    return np.log(-np.log1p(-np.clip(share, 1e-12, 1 - 1e-12)))


def probability_plot(fits: Sequence[Fit]) -> Figure:
    """On Weibull paper: the share failed by each time, and the fitted CDFs. With groups, only the
    first fit is drawn, once for each.
    """
    groups = [each for each in fits[0].groups if each.scale]
    if not groups:
        raise InputError("nothing failed, so there is nothing to plot", "plot")
    marks = []
    with drawing() as axes:
        for index, each in enumerate(groups):
            steps = each.group.steps
            shown = np.unique(np.geomspace(1, steps.ends.size, _MOST_MARKS).round().astype(int) - 1)
            shown = np.arange(steps.ends.size) if steps.ends.size <= _MOST_MARKS else shown
            shown = shown[steps.plotted[shown] < 1] if shown.size > 1 else shown
            marks.append(_paper(steps.plotted[shown]))
            x = np.geomspace(steps.ends[0] / 1.3, steps.ends[-1] * 1.3, 200)
            if len(groups) == 1:
                look, label = STYLES[0], "failures"
                lines = [
                    (fit.lifetime(fit.groups[0]), fit.family.label, style)
                    for fit, style in zip(fits, STYLES[1:], strict=False)
                ]
            else:
                look, label = STYLES[index % len(STYLES)], each.group.label
                lines = [(fits[0].lifetime(each), "", look)]
            for law, name, style in lines:
                axes.plot(x, _paper(law.cdf(x)), label=name, **{**style, "marker": ""})
            axes.plot(steps.ends[shown], marks[-1], label=label, **{**look, "linestyle": ""})
        ticks = np.array([1e-4, 0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 80, 95, 99.9])
        axes.set_yticks(_paper(ticks / 100), [f"{tick:g}" for tick in ticks])
        axes.set_ylim(min(map(min, marks)) - 0.6, max(map(max, marks)) + 0.5)
        axes.set(xlabel="Time", ylabel="Percent failed (Weibull scale)")
        log_scale(axes, "x")
        grouping = fits[0].sample.record.group
        if len(groups) > 1 and grouping:
            axes.set_title(f"{fits[0].family.label}, with one shape", fontsize="medium")
            axes.legend(title=grouping.heading, loc="upper left", bbox_to_anchor=(1, 1))
        else:
            axes.legend(loc="lower right", handlelength=3)
        return canvas_of(axes)
