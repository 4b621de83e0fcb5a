"""Judging a test that counts total time."""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.design.total_time import TimeDemonstration, implied_plan
from lotlife.errors import InputError, option
from lotlife.plans.outcome import Judgement
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.records.record import Doubt, Record
from lotlife.records.vocabulary import names_a_running_total
from lotlife.time_units import TimeUnit
from lotlife.verdict.guard import Ruling
from lotlife.wording import typed

MOST_FAILURES = 10**6

_NO_REQUIREMENT = Judgement(
    "undecided", "there is no requirement", next="For a verdict, give --mtbf or --failure-rate."
)


@dataclass(frozen=True)
class TotalTimeJudge:
    demonstration: TimeDemonstration
    ended_by_failure: bool

    def on_outcome(self, outcome: TimeOutcome) -> Ruling:
        if self.ended_by_failure:
            outcome = _ended_by_failure(outcome)
        if not outcome.total_time:
            raise InputError("the total time on test is 0", "total_time")
        given, judgement = self.demonstration, _NO_REQUIREMENT
        if given.plan:
            judgement = given.plan.judge(outcome, given.terms.unit)
        elif given.terms.mtbf:
            plan = implied_plan(given.terms, outcome.total_time)
            given, judgement = (
                replace(given, plan=plan),
                _by_the_bound(plan, outcome, given.terms.unit),
            )
        if isinstance(given.plan, SequentialTimePlan):
            return Ruling(given, outcome, judgement)
        return Ruling(given, outcome, judgement, evidence=given.evidence(outcome))

    def on_record(self, record: Record) -> Ruling:
        return replace(self.on_outcome(_recorded(record, _is_cumulative(record))), record=record)

    def doubts(self, record: Record, ruling: Ruling) -> list[Doubt]:
        return [*record.doubts, *_running_total(record)]


def _by_the_bound(plan: TimePlan, outcome: TimeOutcome, unit: TimeUnit | None) -> Judgement:
    """A test that ended at a failure was, just before it, one of that length with one fewer."""
    if not outcome.ended_by_failure:
        return plan.judge(outcome, unit)
    found = plan.judge(
        TimeOutcome(outcome.total_time, outcome.earliest[:-1], outcome.latest[:-1]), unit
    )
    return replace(found, basis=f"before the last, {found.basis}")


def _ended_by_failure(outcome: TimeOutcome) -> TimeOutcome:
    if not outcome.failures:
        raise InputError(f"{option('ended_by', 'failure')} needs at least one failure")
    if max(outcome.latest) < outcome.total_time:
        raise InputError(
            f"{option('ended_by', 'failure')} does not fit: the test ran on after its last "
            f"failure, to {typed(outcome.total_time)}"
        )
    return replace(outcome, ended_by_failure=True)


def _is_cumulative(record: Record) -> bool:
    return any(map(names_a_running_total, record.columns_used))


def _recorded(record: Record, is_cumulative: bool) -> TimeOutcome:
    """Each row is one unit's own run; or, if cumulative, the total time over all units by then."""
    record.require_times()
    if record.failures > MOST_FAILURES:
        raise InputError(f"{record.name}: more than the limit of {MOST_FAILURES:,} failures")
    entry = np.zeros(record.counts.size) if record.entry is None else record.entry
    counts = record.counts[record.failed].astype(int)
    # A failure found at an inspection counts from its interval's start, which is the safe side.
    runs = np.sort(np.repeat((record.lower - entry)[record.failed], counts))
    if is_cumulative:
        latest = np.sort(np.repeat(record.upper[record.failed], counts))
        return TimeOutcome(float(record.lower.max()), tuple(runs.tolist()), tuple(latest.tolist()))
    total = float((record.lower - entry) @ record.counts)
    return TimeOutcome(total, tuple(np.cumsum(runs).tolist()), (total,) * runs.size)


def _running_total(record: Record) -> list[Doubt]:
    """Added up, the readings of one clock would make the test look far longer than it was."""
    rises = (
        record.counts.size > 1 and (np.diff(record.lower) >= 0).all() and (record.counts == 1).all()
    )
    if _is_cumulative(record) or not rises or not record.failed[:-1].all():
        return []
    sentence = (
        "The times rise from row to row, as one clock's would, but were added up as each unit's "
        "own. If they are a running total, head them cumulative time; if not, give --total-time "
        "and --failures."
    )
    return [Doubt(sentence, replace(record, columns_used=["cumulative time"]))]
