"""What a technician follows: a plan's boundary as a table."""

from itertools import accumulate, groupby

from lotlife.documents.blocks import Block, Grid
from lotlife.plans.judging import Stage
from lotlife.plans.plan import Plan
from lotlife.plans.timed.clock import Clock, WeibullClock
from lotlife.plans.timed.plan import TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.time_units import timed
from lotlife.wording import DOWN, UP, typed


def boundary_table(plan: Plan | TimePlan | None, clock: Clock) -> list[Block]:
    """Nothing for a plan whose rule says it all."""
    if isinstance(plan, SequentialTimePlan):
        return _by_failures(plan, clock)
    return _by_stage(stages) if isinstance(plan, Plan) and (stages := plan.stages()) else []


def _by_failures(plan: SequentialTimePlan, clock: Clock) -> list[Block]:
    def cell(total: float | None, rounding: str) -> str:
        if not total or not isinstance(clock, WeibullClock):
            return timed(typed(total), clock.unit)
        return f"{typed(total)} ({clock.words(total, rounding)})"

    rows = [
        [str(count), cell(fatal, DOWN), cell(passed, UP)]
        for count, (passed, fatal) in enumerate(zip(*plan.boundary(), strict=True))
    ]
    rows[-1][1] = "any time"
    return [Grid(["failures", "reject if the last came by", "accept on reaching"], rows)]


def _by_stage(stages: list[Stage]) -> list[Block]:
    """A row for each run of stages with the same limits."""
    rows, is_single = [], all(stage.size == 1 for stage in stages)
    numbered = enumerate(zip(stages, accumulate(stage.size for stage in stages), strict=True), 1)
    for (accept, reject), run in groupby(
        numbered, key=lambda each: (each[1][0].accept, each[1][0].reject)
    ):
        (first, (_, low)), *rest = run
        last, (_, high) = rest[-1] if rest else (first, (None, low))
        stage, units = (f"{a}-{b}" if a < b else str(a) for a, b in ((first, last), (low, high)))
        limits = [str(accept) if accept >= 0 else "never", str(reject)]
        rows.append([units, *limits] if is_single else [stage, units, *limits])
    headings = ["units tested", "accept on at most", "reject on at least"]
    return [Grid(headings if is_single else ["stage", *headings], rows)]
