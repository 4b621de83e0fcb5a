"""The blank sheet on which a test is recorded, in a layout that `decide` reads."""

from itertools import islice

from lotlife.answers.report import Block, Grid, paragraph
from lotlife.plans.plan import Plan

MOST_ROWS = 30
_OPEN_ROWS = 16
_MORE = "Go on with copies of this sheet if need be."
_THEN = "Type the rows used as one list under these headings, and give it to lotlife decide."


def unit_sheet(plan: Plan, has_time: bool) -> list[Block]:
    """A row for each unit if they fit on the page; otherwise one for each run of like units."""
    is_one_by_one = {stage.size for stage in plan.stages() or ()} == {1}
    part = [] if is_one_by_one or not plan.divided_by else [plan.divided_by]
    outcome = ["time", "status"] if has_time else ["result"]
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
            [str(unit), *(str(number) for _ in part), *("" for _ in outcome), ""]
            for unit, number in enumerate(islice(parts, MOST_ROWS), 1)
        ]
        return [paragraph(how, order, _THEN), Grid(["unit", *part, *outcome, "remarks"], rows)]
    headings = [*part, *outcome, "count", "remarks"]
    shared = "Units with the same entries may share a row; count says how many it holds."
    return [
        paragraph(how, shared, order, _MORE, _THEN),
        Grid(headings, [[""] * len(headings)] * _OPEN_ROWS),
    ]


def total_time_sheet() -> list[Block]:
    how = (
        "At each failure write the total time over all units so far, and failed. In the last row "
        "write the total time at the end, and survived."
    )
    return [
        paragraph(how, _MORE, _THEN),
        Grid(["cumulative time", "status", "remarks"], [["", "", ""]] * _OPEN_ROWS),
    ]
