"""Judging a test that counts total time."""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.total_time import TimeDemonstration, implied_plan
from lotlife.errors import InputError, option
from lotlife.plans.outcome import Judgement
from lotlife.plans.timed.fixed import ASK_FOR_TIMES
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.records.record import MOST_FAILURES, Record
from lotlife.time_units import TimeUnit
from lotlife.verdict.guard import Ruling
from lotlife.wording import typed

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
        least, most = _recorded(record)
        at_best = self.on_outcome(most)
        at_worst = at_best if least == most else self.on_outcome(_begun(least, most))
        # By custom a lot counts as its units times its hours, which is near enough if few fail.
        is_customary = record.kind == "lots" and 20 * record.failures <= record.units
        found = at_best if is_customary else at_worst
        if at_worst.judgement.verdict != at_best.judgement.verdict:
            step = at_worst.judgement.next or ""
            step = (
                f"The verdict depends on when in their intervals the units failed. {step}".strip()
            )
            found = replace(
                at_worst, judgement=replace(at_worst.judgement, verdict="undecided", next=step)
            )
        return replace(_with_failure_times(record, found), record=record)

    def share_run(self, record: Record) -> float | None:
        given = self.demonstration
        if not given.plan or not record.has_times:
            return None
        if given.units and record.kind in ("units", "lots"):
            return record.usual_run() * given.units / given.plan.longest_time
        return _recorded(record)[1].total_time / given.plan.longest_time


def _begun(least: TimeOutcome, most: TimeOutcome) -> TimeOutcome:
    """If every unit may have failed at once, the test still had some length."""
    return (
        least
        if least.total_time
        else replace(least, total_time=most.total_time * 1e-9, latest=least.earliest)
    )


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


def _recorded(record: Record) -> tuple[TimeOutcome, TimeOutcome]:
    """With each failure at the start of its interval, and at the end."""
    record.require_times()
    if record.exposure:
        total, earliest, latest = record.exposure
        found = TimeOutcome(total, tuple(earliest.tolist()), tuple(latest.tolist()))
        return found, found
    if record.failures > MOST_FAILURES:
        raise InputError(f"{record.name}: more than the limit of {MOST_FAILURES:,} failures")
    entry = 0 if record.entry is None else record.entry
    least, most = record.lower - entry, np.where(record.failed, record.upper, record.lower) - entry
    return _of_runs(record, least), _of_runs(record, most)


def _of_runs(record: Record, runs: Floats) -> TimeOutcome:
    """A failure came soonest if the failed units ran first, one after another."""
    failed, total = record.failed, float(runs @ record.counts)
    lives = np.sort(np.repeat(runs[failed], record.counts[failed].astype(int)))
    latest = np.full(lives.size, total)
    if _may_have_run_together(record):
        in_turn = np.repeat(
            np.cumsum(runs * record.counts)[failed], record.counts[failed].astype(int)
        )
        latest = np.maximum(_side_by_side(record), in_turn)
    return TimeOutcome(total, tuple(np.cumsum(lives).tolist()), tuple(latest.tolist()))


def _may_have_run_together(record: Record) -> bool:
    """Whether the survivors all ran as long, as they do if none is a replacement."""
    ends, lives = record.lower[~record.failed], record.upper[record.failed]
    is_exact = record.entry is None and (record.lower[record.failed] == lives).all()
    return bool(is_exact and ends.size and not np.ptp(ends) and (lives <= ends[0]).all())


def _side_by_side(record: Record) -> Floats:
    """The total time at each failure, had all units started together."""
    lives = np.sort(
        np.repeat(record.upper[record.failed], record.counts[record.failed].astype(int))
    )
    return np.cumsum(lives) + lives * (record.units - 1 - np.arange(lives.size))


def _with_failure_times(record: Record, ruling: Ruling) -> Ruling:
    """Saves the user from working out what the next step asks for."""
    step, outcome = ruling.judgement.next or "", ruling.outcome
    can_tell = not record.exposure and _may_have_run_together(record) and record.failures <= 30
    if ASK_FOR_TIMES not in step or not can_tell or not isinstance(outcome, TimeOutcome):
        return ruling
    times = ",".join(map(typed, _side_by_side(record)))
    step += (
        " If all units started together, give in place of the record --total-time "
        f"{typed(outcome.total_time)} --failure-times {times}."
    )
    return replace(ruling, judgement=replace(ruling.judgement, next=step))
