"""The test plan and the test report, made from what the answers say."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lotlife.details import LABELS, Details
from lotlife.documents.blocks import Block, Grid, Text, aside, paragraph, point, with_separators
from lotlife.documents.page_words import for_a_page
from lotlife.documents.signable import Picture, Section, SignableDocument
from lotlife.records.record import Record, UnitNote
from lotlife.records.unit_notes import MOST_NAMED
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import typed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CURVE = "Operating characteristic: the probability of accepting a lot of each true quality."
BOUNDARY = "The plan's boundary: where the test stops, and with what verdict."

_MOST_ROWS_SHOWN, _LONGEST_NOTE = 60, 2000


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


class Heading(NamedTuple):
    """What both documents say of themselves."""

    lead: str
    details: Details
    unit: TimeUnit | None
    lacks_a_unit: bool  # although it has times
    command: str
    identifier: str | None
    saved_plan: str | None


def _annexed(blocks: list[Block]) -> tuple[list[Block], list[Section]]:
    """A long table gives way to a note, and goes to the end."""
    long: list[Block] = [
        x for x in blocks if isinstance(x, Grid) and len(x.rows) > _MOST_ROWS_SHOWN
    ]
    kept = [paragraph("The table is in the annex.") if x in long else x for x in blocks]
    return kept, [Section("Annex: when to accept, and when to reject", long)] if long else []


def plan_document(
    heading: Heading,
    blocks: Sequence[Block],
    requirement: str,
    running: str | None,
    assumptions: Sequence[str],
    curve: "Figure",
    boundary: "Figure | None",
    sheet: list[Block],
    old_data: Record | None = None,
) -> SignableDocument:
    parts = Parts.of(with_separators(blocks))
    rule = [each for each in parts.procedure if not isinstance(each, Grid)]
    limits, annexes = _annexed([each for each in parts.procedure if isinstance(each, Grid)])
    numbers, *warnings = parts.summary
    assert isinstance(numbers, Text)
    chart = [picture(boundary, BOUNDARY, titled=False)] if boundary else []
    return SignableDocument(
        "Life test plan",
        heading.identifier,
        heading.lead,
        _details(heading, Details()),
        [
            Section("", warnings),
            Section("Requirement", with_separators([paragraph(requirement)])),
            Section(
                "Procedure",
                [
                    *with_separators([paragraph(running)]),
                    *rule,
                    aside(f"In brief: {numbers.text}."),
                ],
            ),
        ],
        ["Prepared by", "Approved by"],
        [
            *([Section("Decision limits", limits, chart)] if limits else []),
            Section("Real risks", parts.findings, [picture(curve, CURVE, titled=False)]),
            Section("Assumptions", [*map(point, assumptions)]),
            *([Section("Old data", _reading(old_data))] if old_data else []),
        ],
        heading.command,
        [*annexes, Section("Record sheet", sheet, is_form=True)],
        heading.saved_plan,
    )


def report_document(
    heading: Heading,
    planned: Details,
    blocks: Sequence[Block],
    plan: list[Block],
    record: Record | None,
    assumptions: Sequence[str],
    pictures: list[Picture],
) -> SignableDocument:
    plan, annexes = _annexed(with_separators(plan))
    failures = _failed_units(record, heading.unit) if record else []
    return SignableDocument(
        "Life test report",
        heading.identifier,
        heading.lead,
        _details(heading, planned),
        [Section("Verdict", for_a_page(x for x in blocks if x.kind != "aside"))],
        ["Tested by", "Approved by"],
        [
            *([Section("Failed units", failures)] if failures else []),
            Section("Plan", plan, pictures),
            Section("Assumptions", [*map(point, assumptions)]),
            Section("Record", _record(record, heading.unit)),
        ],
        heading.command,
        annexes,
        heading.saved_plan,
    )


def _details(heading: Heading, planned: Details) -> list[tuple[str, str]]:
    """A report shows where it departs from its plan. One plan may serve for many lots."""
    found, binding = [], replace(planned.for_the_report(), lot="").filled()
    for name, text in asdict(heading.details).items():
        departure = f" (The plan says: {binding[name]})" if binding.get(name, text) != text else ""
        found.append((LABELS[name], text + departure))
    found += [("Deviations in the plan", planned.deviations)] if planned.deviations else []
    return found + [("Unit of time", "")] * heading.lacks_a_unit


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NOTE else f"{text[:_LONGEST_NOTE]}… (see the record)"


def _failed_units(record: Record, unit: TimeUnit | None) -> list[Block]:
    failed = np.flatnonzero(record.failed)
    shown = failed[:MOST_NAMED]
    notes = [record.unit_notes.get(row, UnitNote("", "")) for row in record.rows[shown].tolist()]
    columns = {
        "serial number": [_shortened(each.serial) for each in notes],
        "row": [str(row) for row in record.rows[shown]],
        **{
            x.heading: [x.labels[k] for k in x.codes[shown]]
            for x in (record.stage, record.tester)
            if x
        },
        "outcome": [_outcome(record, record.lower[k], record.upper[k], unit) for k in shown],
        "count": [f"{count:.0f}" for count in record.counts[shown]],
        "remarks": [_shortened(each.remarks) for each in notes],
    }
    kept = {
        name: cells for name, cells in columns.items() if set(cells) - {"", "1"} or name == "row"
    }
    if any(columns["serial number"]):
        kept = {"serial number": columns["serial number"]} | kept
    more = failed.size - shown.size
    left = [k for k, name in enumerate(kept) if name in ("serial number", "outcome", "remarks")]
    return [
        *([Grid.of(kept, left)] if shown.size else []),
        *([aside(f"{more:,} more rows with failures are in the file.")] if more else []),
    ]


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
    if not record.units:
        return _reading(record)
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
