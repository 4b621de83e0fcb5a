"""Judging a record sheet by the plan that it carries. Nothing in it is open to another reading."""

from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.demonstration import Evidence
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError, quoted
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.timed.plan import TimeOutcome
from lotlife.records import sheet_form as form
from lotlife.records.filled_sheet import FilledSheet
from lotlife.records.record import Exposure, Record
from lotlife.verdict.guard import Judge, Ruling, settled_ruling

_UNFILLED = Judgement(
    "undecided",
    "the record sheet has not been filled in",
    next="Enter each unit's result in the sheet, with its time if there is a column for that.",
)


def sheet_ruling(judge: Judge, sheet: FilledSheet) -> Ruling:
    given = judge.demonstration
    if isinstance(given, UnitDemonstration):
        part = form.STAGE if given.plan.divided_by == "stage" else form.TESTER
        is_one_by_one = given.plan.is_one_by_one
        needed = [form.UNIT if is_one_by_one else part] if given.plan.divided_by else []
        _require_columns(sheet, given, [*needed, *([form.TIME] if given.test.time else [])])
        record = sheet.record(given.test.time, one_by_one=is_one_by_one)
        if not record.units:
            return Ruling(given, Outcome(()), _UNFILLED, record, Evidence())
        return settled_ruling(judge, record)
    assert isinstance(given, TimeDemonstration)
    _require_columns(sheet, given, [form.TIME])
    record = sheet.record(in_total_time=True)
    if not (record.lower.any() or record.failures):
        return Ruling(given, TimeOutcome(0, (), ()), _UNFILLED, record, Evidence())
    if record.start is not None and not isinstance(given.terms, WeibullTerms):
        record = replace(record, exposure=_exposure(record))
    return settled_ruling(judge, record)


def _require_columns(
    sheet: FilledSheet, given: UnitDemonstration | TimeDemonstration, needed: list[str]
) -> None:
    for heading in (each for each in needed if each not in sheet.headings):
        raise InputError(f"{sheet.name}: the column {quoted(heading)} is gone; put it back")
    unit = given.terms.requirement.unit
    if form.TIME in needed and sheet.unit not in (None, unit):
        raise InputError(
            f"{sheet.name}: the unit in the heading {quoted(form.TIME)} was changed; enter the "
            f"times in {unit.name if unit else 'the unit of the plan'}"
        )


def _exposure(record: Record) -> Exposure:
    """With every run's start known, so is the total time at each failure."""
    assert record.start is not None
    starts, ends = np.sort(record.start), np.sort(record.start + record.lower)
    failures = np.sort((record.start + record.lower)[record.failed])

    def time_since(events: Floats) -> Floats:
        passed = np.searchsorted(events, failures)
        return passed * failures - np.append(0, np.cumsum(events))[passed]

    total = float(record.lower.sum())
    found = (time_since(starts) - time_since(ends)).clip(0, total)
    return Exposure(total, found, found)
