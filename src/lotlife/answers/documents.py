"""The test plan and the test report, made from what the answers say."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lotlife.answers.paper import Paper, Picture, Section
from lotlife.answers.report import Block, Grid, Text, aside, paragraph, point
from lotlife.records.record import Record
from lotlife.wording import counted, typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CURVE = "Operating characteristic: the chance that a lot of each true quality is accepted."
BOUNDARY = "The plan's boundary: where the test stops, and with what verdict."

_MOST_ROWS_SHOWN = 60


class Parts(NamedTuple):
    """An answer's blocks, by what they are for."""

    summary: list[Block]  # the headline and the warnings
    procedure: list[Block]  # the rule, with its table
    findings: list[Block]

    @classmethod
    def of(cls, blocks: Sequence[Block]) -> "Parts":
        summary: list[Block] = [each for each in blocks if each.kind in ("headline", "warning")]
        rest = [each for each in blocks if each.kind not in ("headline", "warning", "aside")]
        split = next((k for k, each in enumerate(rest) if each.kind == "point"), len(rest))
        return cls(summary, rest[:split], rest[split:])


def picture(figure: "Figure", caption: str, titled: bool = True) -> Picture:
    from lotlife.styling.drawing import saved

    if not titled:  # the page says it already, and has little room
        figure.axes[0].set_title("")
        figure.set_figheight(2.7)
    return Picture(saved(figure, "svg").decode(), caption)


def plan_paper(
    blocks: Sequence[Block],
    requirement: str,
    running: str | None,
    assumptions: Sequence[str],
    curve: "Figure",
    sheet: list[Block],
    command: str,
) -> Paper:
    parts = Parts.of(blocks)
    sections = [
        Section("", parts.summary),
        Section("Requirement", [paragraph(requirement)]),
        Section("Procedure", [*([paragraph(running)] if running else []), *parts.procedure]),
        Section("Real risks", parts.findings, [picture(curve, CURVE, titled=False)]),
        Section("Assumptions", [*map(point, assumptions)]),
        Section("Record sheet", sheet, is_form=True),
    ]
    blanks = ["Product", "Lot", "Unit of time"]
    return Paper("Life test plan", sections, blanks, ["Prepared by", "Approved by"], command)


def report_paper(
    blocks: Sequence[Block],
    plan: list[Block],
    record: Record | None,
    assumptions: Sequence[str],
    pictures: list[Picture],
    command: str,
) -> Paper:
    sections = [
        Section("Verdict", [each for each in blocks if each.kind != "aside"]),
        Section("Plan", plan, pictures),
        Section("Assumptions", [*map(point, assumptions)]),
        Section("Record", _record(record)),
    ]
    blanks = ["Product", "Lot", "Unit of time"]
    return Paper("Life test report", sections, blanks, ["Tested by", "Approved by"], command)


def _record(record: Record | None) -> list[Block]:
    if record is None:
        return [paragraph("There is none: the counts above were typed in.")]
    blocks: list[Block] = [
        paragraph(
            f"{record.name}: {counted(record.units, 'unit')}, "
            f"{counted(record.failures, 'failure')}. How it was read:",
            *(record.notes or ["as a list of times."]),
        ),
        aside(
            f"SHA-256: {record.sha256}" if record.sha256 else "It was no file, so has no checksum."
        ),
    ]
    ends = np.column_stack([record.lower, record.upper])
    kinds, first, kind = np.unique(ends, axis=0, return_index=True, return_inverse=True)
    counts = np.bincount(kind.ravel(), record.counts)
    rows = [
        [f"{count:.0f}", _outcome(record, *kinds[k]), str(record.rows[first[k]])]
        for k, count in enumerate(counts[:_MOST_ROWS_SHOWN])
    ]
    blocks.append(Grid(["units", "outcome", "first in row"], rows, left=(1,)))
    if len(kinds) > len(rows):
        blocks.append(
            Text("aside", f"The {len(kinds) - len(rows):,} later outcomes are not shown.")
        )
    return blocks


def _outcome(record: Record, lower: float, upper: float) -> str:
    if not record.has_times:
        return "failed" if upper < np.inf else "passed" if lower else "not known"
    if upper == np.inf:
        return f"running at {typed(lower)}"
    return (
        f"failed at {typed(upper)}"
        if lower == upper
        else f"failed between {typed(lower)} and {typed(upper)}"
    )
