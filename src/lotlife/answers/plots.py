"""The figures that answers draw of themselves."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from lotlife.decimals import Floats
from lotlife.design.demonstration import Demonstration
from lotlife.design.requirement import FailureRate, Measure, ReliabilityRequirement, in_fit
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError
from lotlife.fitting.bands import lives_of
from lotlife.fitting.fitting import Fit
from lotlife.plans.judging import dealt
from lotlife.plans.outcome import Outcome, Tally
from lotlife.plans.plan import Plan
from lotlife.plans.timed.clock import Clock
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.styling.drawing import STYLES, canvas_of, drawing, label_risk, log_scale, mark_risks
from lotlife.time_units import headed, per, timed
from lotlife.wording import UP, figures, percent, separated

_POINTS, _MOST_MARKS, _MOST_BANDS = 120, 1000, 3
_END = slice(-1, None)  # all that can be drawn of a path, if nobody said when the failures came


def operating_characteristic(given: Sequence[Demonstration], also: Sequence[float] = ()) -> Figure:
    """With binomial failures, since those are what a lot will show."""
    curves, plans = [each.for_curves() for each in given], [x.plan for x in given if x.plan]
    first, ends = curves[0], np.concatenate([also, *(each.spread() for each in curves)])
    is_share = isinstance(first.terms.requirement, ReliabilityRequirement)
    unit, whole = first.terms.requirement.unit, _with_several_models(given)
    needed = first.needed_to_pass if len(plans) == 1 else 0
    if whole and not whole.terms.requirement.lower_is_better:
        needed = (whole.life_ratio_to_pass or 0) * whole.terms.requirement.age
        ends = np.append(ends, [1.15 * needed] if 0 < needed < np.inf else [])
    if is_share:
        grid = np.linspace(ends.min(), 1, _POINTS, endpoint=False)
    else:
        grid = np.geomspace(ends.min(), ends.max(), _POINTS)
    measure = first.terms.requirement
    if isinstance(asked := given[0].terms.requirement, FailureRate):
        measure = asked
    across, axis = _axis(measure, is_share)
    with drawing() as axes:
        for index, (each, plan) in enumerate(zip(curves, plans, strict=True)):
            style = {**STYLES[index % len(STYLES)], "marker": "o" if index >= len(STYLES) else ""}
            name = _in_brief(plan, each) if len({x.scheme for x in plans}) == 1 else plan.scheme
            label = name if len(plans) > 1 else "The model that sets the plan" if whole else None
            axes.plot(across(grid), each.acceptance(grid), label=label, markevery=12, **style)
        title = first.assumptions[0]
        if whole and (model := whole.terms.specification.model):
            title = model.summary
            if not whole.terms.requirement.lower_is_better:
                band = whole.acceptance_range(grid)
                axes.fill_between(grid, *band, color="#d5dde5", label="All the models allowed")
        mark_risks(axes, ([], []), ([], []))
        if len(plans) == 1:
            time = isinstance(first, UnitDemonstration) and first.test.time
            plan = plans[0]
            rule = plan.rule() if isinstance(plan, Plan) else f"Plan: {_in_brief(plan, first)}."
            lasting = f" Test time {timed(figures(time), unit)}." if time else ""
            title = f"{rule}{lasting}\n{title}"
        axes.set_title(title, fontsize="medium", wrap=True)
        axes.set_xlabel(axis)
        if not is_share and grid[-1] > 30 * grid[0]:
            log_scale(axes, "x")
        is_rising = not isinstance(measure, FailureRate)
        if len(plans) == 1:
            for name, risk, quality, accept in _risk_points(first, needed):
                words = f"{name} {risk}\nat {separated(measure.shown(quality))}"
                label_risk(axes, (float(across(np.array(quality))), accept), words, is_rising)
        if axes.get_legend_handles_labels()[0]:
            is_low = is_rising and not is_share
            axes.legend(loc="lower right" if is_low else "best", handlelength=3)
        return canvas_of(axes)


def _axis(measure: Measure, is_share: bool) -> tuple[Callable[[Floats], Floats], str]:
    """Where a lot of each quality stands, and the label. A failure rate's qualities are MTBFs."""
    if not isinstance(measure, FailureRate):
        return np.asarray, headed(f"True {measure.label}", None if is_share else measure.unit)
    if fit := in_fit(1.0, measure.unit):
        return lambda mtbf: fit / mtbf, "True failure rate (FIT)"
    return np.reciprocal, f"True failure rate ({per('failures', measure.unit)})"


def _risk_points(given: Demonstration, needed: float) -> Iterator[tuple[str, str, float, float]]:
    """Each one's name and risk, and the lot's quality and chance of acceptance."""
    terms = given.terms
    if given.consumer and (required := terms.requirement.value):
        yield "Consumer's risk", percent(given.consumer.accept, UP), required, given.consumer.accept
    if given.producer and terms.good and terms.good.value:
        yield (
            "Producer's risk",
            percent(given.producer.reject, UP),
            terms.good.value,
            given.producer.accept,
        )
    elif 0 < needed < np.inf:
        risk = terms.producer_risk
        yield "Producer's risk", percent(risk), needed, 1 - risk


def _in_brief(plan: Plan | TimePlan, given: Demonstration) -> str:
    if isinstance(plan, TimePlan) and isinstance(given, TimeDemonstration):
        return plan.in_brief(given.clock)
    return plan.in_brief()


def _with_several_models(given: Sequence[Demonstration]) -> UnitDemonstration | None:
    only = given[0] if len(given) == 1 else None
    is_uncertain = isinstance(only, UnitDemonstration) and only.terms.specification.is_uncertain
    return only if isinstance(only, UnitDemonstration) and is_uncertain and only.consumer else None


def boundary(plan: Plan | TimePlan, outcome: Outcome | TimeOutcome | None, clock: Clock) -> Figure:
    with drawing() as axes:
        if isinstance(plan, Plan):
            _in_units(axes, plan, outcome if isinstance(outcome, Outcome) else Outcome(()))
        else:
            _in_time(axes, plan, outcome if isinstance(outcome, TimeOutcome) else None, clock)
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return canvas_of(axes)


def _in_units(axes: Axes, plan: Plan, outcome: Outcome) -> None:
    stages = plan.stages() or []
    sizes, accept, reject = np.array([*stages, stages[-1]]).T
    x = np.append(np.cumsum(sizes[:-1]), sizes[:-1].sum() * 1.06)
    _regions(axes, x, accept, reject, "Units tested")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if outcome.tallies:
        tallies = (
            outcome.tallies if outcome.divided else dealt(sizes[:-1].tolist(), outcome.tallies)
        )
        so_far = list(accumulate(tallies, initial=Tally()))
        known = slice(None) if outcome.divided or outcome.is_in_order else _END
        _path(axes, [x.units for x in so_far[known]], [x.failures for x in so_far[known]])


def _in_time(axes: Axes, plan: TimePlan, outcome: TimeOutcome | None, clock: Clock) -> None:
    accepts, rejects = plan.boundary()
    x = np.unique([0, *filter(None, (*accepts, *rejects)), plan.longest_time * 1.06])
    accept = [
        max((r for r, at in enumerate(accepts) if at and at <= time), default=-1) for time in x
    ]
    last = len(rejects) - 1
    reject = [
        min((r for r, by in enumerate(rejects) if by and by > time), default=last) for time in x
    ]
    _regions(axes, clock.reading(x), np.array(accept), np.array(reject), clock.axis)
    if outcome:
        counts = [*range(outcome.failures + 1), outcome.failures]
        times = clock.reading(np.array([0, *outcome.earliest, outcome.total_time])).tolist()
        known = slice(None) if np.allclose(outcome.earliest, outcome.latest, 0.01, 0) else _END
        _path(axes, times[known], counts[known])


def _regions(axes: Axes, x: Floats, accept: Floats, reject: Floats, label: str) -> None:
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


def _path(axes: Axes, x: Sequence[float], failures: Sequence[int]) -> None:
    look: dict[str, Any] = {"color": "black", "marker": "o", "markevery": [-1], "clip_on": False}
    axes.step(x, failures, where="post", label="this lot", **look)
    axes.set_xlim(0, max(x[-1], axes.get_xlim()[1]))
    axes.set_ylim(-0.5, max(failures[-1] + 0.5, axes.get_ylim()[1]))


def _paper(share: Floats) -> Floats:
    return np.log(-np.log1p(-np.clip(share, 1e-12, 1 - 1e-12)))


def _band(axes: Axes, fit: Fit, group: int, colour: str, times: Floats) -> None:
    """The bounds on the age by which each share fails, over the times that are drawn."""
    shares = -np.expm1(-np.exp(np.linspace(-14, 2.5, 150)))
    _, lower, upper = (each[group, :-1] for each in lives_of(fit, shares))
    if np.isfinite(lower + upper).all():
        label = f"{percent(fit.confidence)} confidence band" if len(fit.groups) == 1 else None
        early, late = (each.clip(times[0], times[-1]) for each in (lower, upper))
        axes.fill_betweenx(_paper(shares), early, late, color=colour, alpha=0.15, lw=0, label=label)


def probability_plot(fits: Sequence[Fit]) -> Figure:
    """On Weibull paper: the share failed by each time, and the fitted CDFs, the first with its
    confidence band. With groups, only the first fit is drawn, once for each.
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
            if len(groups) <= _MOST_BANDS:
                _band(axes, fits[0], index, lines[0][2]["color"], x)
            for law, name, style in lines:
                axes.plot(x, _paper(law.cdf(x)), label=name, **{**style, "marker": ""})
            axes.plot(steps.ends[shown], marks[-1], label=label, **{**look, "linestyle": ""})
        ticks = np.array([1e-4, 0.001, 0.01, 0.1, 0.5, 1, 2, 5, 10, 20, 50, 80, 95, 99.9])
        axes.set_yticks(_paper(ticks / 100), [f"{tick:g}" for tick in ticks])
        axes.set_ylim(min(map(min, marks)) - 0.6, max(map(max, marks)) + 0.5)
        unit = fits[0].sample.record.unit
        axes.set(xlabel=headed("Time", unit), ylabel="Percent failed (Weibull scale)")
        log_scale(axes, "x")
        grouping = fits[0].sample.record.group
        if len(groups) > 1 and grouping:
            axes.set_title(f"{fits[0].family.label}, with one shape", fontsize="medium")
            axes.legend(title=grouping.heading, loc="upper left", bbox_to_anchor=(1, 1))
        else:
            axes.legend(loc="lower right", handlelength=3)
        return canvas_of(axes)
