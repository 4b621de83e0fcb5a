"""The test plan and the test report, made from what the answers say."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lotlife.documents.blocks import Block, Grid, aside, paragraph, point
from lotlife.documents.signable import Picture, Section, SignableDocument
from lotlife.records.record import Record
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import typed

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


def plan_document(
    blocks: Sequence[Block],
    requirement: str,
    running: str | None,
    assumptions: Sequence[str],
    curve: "Figure",
    sheet: list[Block],
    command: str,
    unit: TimeUnit | None,
    old_data: Record | None = None,
) -> SignableDocument:
    parts = Parts.of(blocks)
    long = [x for x in parts.procedure if isinstance(x, Grid) and len(x.rows) > _MOST_ROWS_SHOWN]
    procedure = [
        paragraph("The table is in the annex.") if x in long else x for x in parts.procedure
    ]
    sections = [
        Section("", parts.summary),
        Section("Requirement", [paragraph(requirement)]),
        Section("Procedure", [*([paragraph(running)] if running else []), *procedure]),
        Section("Real risks", parts.findings, [picture(curve, CURVE, titled=False)]),
        Section("Assumptions", [*map(point, assumptions)]),
        *([Section("Old data", _reading(old_data))] if old_data else []),
        Section("Record sheet", sheet, is_form=True),
    ]
    return SignableDocument(
        "Life test plan", sections, _blanks(unit), ["Prepared by", "Approved by"], command, long
    )


def report_document(
    blocks: Sequence[Block],
    plan: list[Block],
    record: Record | None,
    assumptions: Sequence[str],
    pictures: list[Picture],
    command: str,
    unit: TimeUnit | None,
) -> SignableDocument:
    sections = [
        Section("Verdict", [each for each in blocks if each.kind != "aside"]),
        Section("Plan", plan, pictures),
        Section("Assumptions", [*map(point, assumptions)]),
        Section("Record", _record(record, unit)),
    ]
    return SignableDocument(
        "Life test report", sections, _blanks(unit), ["Tested by", "Approved by"], command
    )


def _blanks(unit: TimeUnit | None) -> list[str]:
    return ["Product", "Lot"] if unit else ["Product", "Lot", "Unit of time"]


def _reading(record: Record) -> list[Block]:
    checksum = (
        f"SHA-256: {record.sha256}" if record.sha256 else "It was no file, so has no checksum."
    )
    how = record.notes or ["as a list of times."]
    return [paragraph(f"{record.name}. How it was read:", *how), aside(checksum)]


def _record(record: Record | None, unit: TimeUnit | None) -> list[Block]:
    """Like rows are counted together, in the order in which they first come."""
    if record is None:
        return [paragraph("There is none: the counts above were typed in.")]
    parts = [each for each in (record.stage, record.tester) if each]
    entries = np.column_stack([record.lower, record.upper, *(each.codes for each in parts)])
    _, firsts, kinds = np.unique(entries, axis=0, return_index=True, return_inverse=True)
    counts = np.bincount(kinds.ravel(), record.counts)
    rows = [
        [
            str(record.rows[first]),
            *(each.labels[each.codes[first]] for each in parts),
            _outcome(record, record.lower[first], record.upper[first], unit),
            f"{counts[kinds.ravel()[first]]:.0f}",
        ]
        for first in np.sort(firsts)[:_MOST_ROWS_SHOWN]
    ]
    headings = ["from row", *(each.heading for each in parts), "outcome", "count"]
    more = len(firsts) - len(rows)
    return [
        *_reading(record),
        Grid(headings, rows, left=(1 + len(parts),)),
        *([aside(f"{more:,} more outcomes are in the file.")] if more else []),
    ]


def _outcome(record: Record, lower: float, upper: float, unit: TimeUnit | None) -> str:
    if not record.has_times:
        return "failed" if upper < np.inf else "passed" if lower else "not known"
    first, last = (timed(typed(x), unit) for x in (lower, upper))
    if upper == np.inf:
        return f"no failure by {first}"
    if lower == upper:
        return f"failed at {last}"
    return f"failed between {first} and {last}"
