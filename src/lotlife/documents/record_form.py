"""The blank record of a test, with a row for each unit: for the workbook, and for the paper."""

from collections.abc import Sequence
from dataclasses import dataclass

from lotlife.documents.blocks import Block, Grid, paragraph
from lotlife.plans.plan import Plan
from lotlife.records import sheet_form as form
from lotlife.time_units import TimeUnit, headed

MOST_PRINTED = 1000

_OPEN_SAMPLES = 5  # of a plan that may go on for ever
_SPARE_ROWS = 10
_FOUND = "If a unit is found failed, enter the last time at which it is known to have worked."


@dataclass(frozen=True)
class RecordForm:
    columns: Sequence[str]
    results: Sequence[str]
    sizes: Sequence[int]  # of the stages or testers, or of the one sample
    how: str
    unit: TimeUnit | None
    starting: int = 0  # the units that start together, in a test in total time

    @property
    def units(self) -> int:
        return sum(self.sizes)

    @property
    def headings(self) -> list[str]:
        return [headed(x, self.unit) if x in (form.START, form.TIME) else x for x in self.columns]

    def rows(self) -> list[list[int | None]]:
        """With the numbers that are known beforehand."""
        parts = (part for part, size in enumerate(self.sizes, 1) for _ in range(size))
        known = (
            {
                form.UNIT: unit,
                form.STAGE: part,
                form.TESTER: part,
                form.START: 0 if unit <= self.starting else None,
            }
            for unit, part in enumerate(parts, 1)
        )
        return [[*map(each.get, self.columns)] for each in known]

    def on_paper(self) -> list[Block]:
        then = "Type the entries into the record sheet's workbook, or under these headings."
        if self.units <= MOST_PRINTED:
            rows = [["" if x is None else str(x) for x in row] for row in self.rows()]
            return [paragraph(self.how, then), Grid(self.headings, rows)]
        shared = (
            f"The plan has {self.units:,} units, so give a row to each one that fails or is "
            "withdrawn, and let like units that follow each other share a row. Count says how many "
            "units a row holds."
        )
        headings = [*self.headings[1:-1], "Count", form.REMARKS]
        return [paragraph(self.how, shared), Grid(headings, [[""] * len(headings)] * 36)]


def form_in_units(plan: Plan, has_time: bool, unit: TimeUnit | None) -> RecordForm:
    part = [] if plan.is_one_by_one or not plan.divided_by else [plan.divided_by.capitalize()]
    sizes = [plan.most_units or 0]
    if part:
        sizes = plan.part_sizes(plan.most_units or _OPEN_SAMPLES)
    how = [
        "Enter each unit's result, and the time for which it ran. A unit has survived if it ran "
        "for the whole test time without failing. One that was taken off earlier is withdrawn. "
        + _FOUND
        if has_time
        else "Enter each unit's result. A unit that was taken off before the end is withdrawn."
    ]
    if plan.is_one_by_one:
        how.append("Test the units in the order of their numbers.")
    if plan.most_samples != 1:
        how.append("Leave the rows empty that are not needed for a verdict.")
    if not plan.most_units:
        how.append("If more stages are needed, add their rows at the end.")
    return RecordForm(
        [
            form.UNIT,
            *part,
            form.SERIAL,
            *([form.TIME] if has_time else []),
            form.RESULT,
            form.REMARKS,
        ],
        [form.SURVIVED if has_time else form.PASSED, form.FAILED, form.WITHDRAWN, form.RUNNING],
        sizes,
        " ".join(how),
        unit,
    )


def form_in_total_time(units: int | None, most_failures: int, unit: TimeUnit | None) -> RecordForm:
    how = (
        "Enter each unit's result, and the time for which it ran. A unit that replaces another, or "
        "goes back on test after a repair, gets a new row, with its time counted from then on. The "
        "start is how long after the beginning of the test a row's unit was put on. " + _FOUND
    )
    return RecordForm(
        [form.UNIT, form.SERIAL, form.START, form.TIME, form.RESULT, form.REMARKS],
        [form.SURVIVED, form.FAILED, form.WITHDRAWN, form.RUNNING],
        [(units or 2 * _SPARE_ROWS) + most_failures + _SPARE_ROWS],
        how,
        unit,
        units or 0,
    )
