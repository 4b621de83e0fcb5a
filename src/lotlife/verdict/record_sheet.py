"""Judging a record sheet by the plan that it carries. Nothing in it is open to another reading."""

from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.demonstration import Evidence
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.total_time import TimeDemonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError, quoted
from lotlife.plans.outcome import Judgement, Outcome, Verdict
from lotlife.plans.timed.clock import ROUNDING
from lotlife.plans.timed.fixed import TotalTimePlan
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
_SOME_LATE = "not all were within the test"
_FOUND_LATE = (
    "The lot would pass only because failures after the end of the test do not count, but a time "
    "may be when a failure was found. If such a unit is known to have worked until the end, enter "
    "it as Survived with the last time that it worked, and put the failure in the remarks. If "
    "not, keep Failed and enter the last time that it worked."
)
_ASK_FOR_STARTS = (
    "The verdict depends on when the failures came. Enter in the column Start when the unit of "
    "each row was put on test."
)


def sheet_ruling(judge: Judge, sheet: FilledSheet) -> Ruling:
    given = judge.demonstration
    if isinstance(given, UnitDemonstration):
        return _in_units(judge, given, sheet)
    assert isinstance(given, TimeDemonstration)
    return _in_total_time(judge, given, sheet)


def _with_verdict(ruling: Ruling, verdict: Verdict, basis: str, step: str | None) -> Ruling:
    judgement = replace(ruling.judgement, verdict=verdict, basis=basis, next=step, warnings=())
    return replace(ruling, judgement=judgement)


def _in_units(judge: Judge, given: UnitDemonstration, sheet: FilledSheet) -> Ruling:
    plan, time = given.plan, given.test.time
    part = form.UNIT if plan.is_one_by_one else plan.divided_by.capitalize()
    _require_columns(sheet, given, [*filter(None, [part, form.TIME if time else ""])])
    record = sheet.record(time, one_by_one=plan.is_one_by_one)
    if not record.units:
        return Ruling(given, Outcome(()), _UNFILLED, record, Evidence())
    ruling = settled_ruling(judge, record)
    if not time or ruling.judgement.verdict != "accept":
        return ruling
    within = np.where(record.failed, np.minimum(record.upper, time), np.inf)
    counting_all = settled_ruling(
        judge, replace(record, lower=np.minimum(record.lower, within), upper=within)
    )
    if counting_all.judgement.verdict == "accept":
        return ruling
    undecided = _with_verdict(counting_all, "undecided", _SOME_LATE, _FOUND_LATE)
    return replace(undecided, record=record, evidence=Evidence())


def _in_total_time(judge: Judge, given: TimeDemonstration, sheet: FilledSheet) -> Ruling:
    _require_columns(sheet, given, [form.TIME])
    record = sheet.record(in_total_time=True)
    if not (record.lower.any() or record.failures):
        return Ruling(given, TimeOutcome(0, (), ()), _UNFILLED, record, Evidence())
    if record.start is not None and not isinstance(given.terms, WeibullTerms):
        record = replace(record, exposure=_exposure(record))
    ruling, plan = settled_ruling(judge, record), given.plan
    assert plan and isinstance(ruling.outcome, TimeOutcome)
    if given.clock.ask_for_times in (ruling.judgement.next or ""):
        return _with_verdict(ruling, "undecided", ruling.judgement.basis, _ASK_FOR_STARTS)
    needed = (*plan.boundary()[0], *[None] * (record.failures + 1))[record.failures]
    passes_with_all = needed is not None and ruling.outcome.total_time >= needed * ROUNDING
    if ruling.judgement.verdict != "accept" or passes_with_all:
        return ruling
    # The documents give the time in round figures, and a failure by then is within the test.
    ends = (record.lower + (0 if record.start is None else record.start))[record.failed]
    if isinstance(plan, TotalTimePlan) and (ends <= (given.round_time_each or 0)).sum() > plan.c:
        return _with_verdict(ruling, "reject", f"the plan allows {plan.c}", None)
    return _with_verdict(ruling, "undecided", _SOME_LATE, _FOUND_LATE)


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
