"""The figures of plans in total time."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from lotlife.answers.plots import boundary_regions, with_path
from lotlife.design.total_time import TimeDemonstration
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.styling.drawing import STYLES, canvas_of, drawing, log_scale, mark_risks


def operating_characteristic(designs: Sequence[TimeDemonstration]) -> Figure:
    ends = [end for each in designs for end in each.mtbf_at_rejection(0.99, 0.01)]
    grid, first = np.geomspace(min(ends), max(ends), 120), designs[0]
    with drawing() as axes:
        for each, style in zip(designs, STYLES, strict=False):
            label = each.plan.in_brief() if len(designs) > 1 else None
            axes.plot(grid, each.chances(*grid).accept, label=label, **{**style, "marker": ""})
        mtbf, alpha, is_alone = first.terms.mtbf, first.terms.producer_risk, len(designs) == 1
        consumer = ([mtbf], first.chances(mtbf).accept) if mtbf and is_alone else ([], [])
        mark_risks(
            axes, consumer, (first.mtbf_at_rejection(alpha), [1 - alpha]) if is_alone else ([], [])
        )
        axes.set_xlabel("True MTBF")
        if is_alone:
            axes.set_title(
                f"A {first.plan.label}: {first.plan.in_brief()}", fontsize="medium", wrap=True
            )
        if grid[-1] > 30 * grid[0]:
            log_scale(axes, "x")
        axes.legend(loc="lower right", handlelength=3)
        return canvas_of(axes)


def boundary(plan: TimePlan, outcome: TimeOutcome | None) -> Figure:
    """Failures whose times are not known are drawn as early as they could have come."""
    accepts, rejects = plan.boundary()
    x = np.unique([0, *filter(None, (*accepts, *rejects)), plan.longest_time * 1.06])
    accept = [
        max((r for r, at in enumerate(accepts) if at and at <= time), default=-1) for time in x
    ]
    last = len(rejects) - 1
    reject = [
        min((r for r, by in enumerate(rejects) if by and by > time), default=last) for time in x
    ]
    with drawing() as axes:
        boundary_regions(axes, x, np.array(accept), np.array(reject), "Total time on test")
        if not outcome:
            return with_path(axes, [], [])
        counts = range(outcome.failures + 1)
        return with_path(axes, [0, *outcome.earliest, outcome.total_time], [*counts, counts[-1]])
