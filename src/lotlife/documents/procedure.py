"""What a technician follows: a plan's boundary, and a blank sheet that `decide` can read."""

from itertools import accumulate, groupby, islice

from lotlife.documents.blocks import Block, Grid, paragraph
from lotlife.plans.judging import Stage
from lotlife.plans.plan import Plan
from lotlife.plans.timed.clock import Clock, WeibullClock
from lotlife.plans.timed.plan import TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.time_units import TimeUnit, headed, timed
from lotlife.wording import DOWN, UP, typed

MOST_ROWS = 30
_OPEN_ROWS = 16
_MORE = "Go on with copies of this sheet if need be."
_THEN = "Type the rows used as one list under these headings, and give it to lotlife decide."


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


def unit_sheet(plan: Plan, has_time: bool, unit: TimeUnit | None) -> list[Block]:
    """A row for each unit if they fit on the page; otherwise one for each run of like units."""
    is_one_by_one = {stage.size for stage in plan.stages() or ()} == {1}
    part = [] if is_one_by_one or not plan.divided_by else [plan.divided_by]
    outcome = [headed("time", unit), "status"] if has_time else ["result"]
    how = (
        "For status write failed, with the time of failure; or survived or withdrawn, with the "
        "time that the unit ran."
        if has_time
        else "For result write pass, fail or withdrawn."
    )
    order = "Keep the order in which units were tested." if is_one_by_one else None
    if plan.most_units and plan.most_units <= MOST_ROWS:
        sizes = plan.part_sizes(MOST_ROWS) if part else [plan.most_units]
        parts = (number for number, size in enumerate(sizes, 1) for _ in range(size))
        rows = [
            [str(row), *(str(number) for _ in part), *("" for _ in outcome), ""]
            for row, number in enumerate(islice(parts, MOST_ROWS), 1)
        ]
        return [paragraph(how, order, _THEN), Grid(["unit", *part, *outcome, "remarks"], rows)]
    headings = [*part, *outcome, "count", "remarks"]
    shared = "Units with the same entries may share a row; count says how many it holds."
    return [
        paragraph(how, shared, order, _MORE, _THEN),
        Grid(headings, [[""] * len(headings)] * _OPEN_ROWS),
    ]


def own_times_sheet(unit: TimeUnit | None) -> list[Block]:
    how = (
        "For status write failed, with the unit's own time at failure; or survived or withdrawn, "
        "with the time that it ran. A replacement has a row of its own. Units with the same "
        "entries may share a row; count says how many it holds."
    )
    headings = [headed("time", unit), "status", "count", "remarks"]
    return [paragraph(how, _MORE, _THEN), Grid(headings, [[""] * len(headings)] * _OPEN_ROWS)]


def total_time_sheet(unit: TimeUnit | None) -> list[Block]:
    how = (
        "At each failure write the total time over all units so far, and failed. In the last row "
        "write the total time at the end, and survived."
    )
    return [
        paragraph(how, _MORE, _THEN),
        Grid([headed("cumulative time", unit), "status", "remarks"], [["", "", ""]] * _OPEN_ROWS),
    ]
