"""Judging a test that counts total time."""

from dataclasses import dataclass, replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.total_time import TimeDemonstration, implied_plan
from lotlife.errors import InputError, option
from lotlife.kernels.status import MAX_C
from lotlife.plans.outcome import Judgement, no_requirement
from lotlife.plans.timed.clock import TOTAL_TIME, Clock
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.records.record import MOST_FAILURES, Record
from lotlife.verdict.guard import Ruling
from lotlife.verdict.timeline import on_the_weibull_clock, require_lives
from lotlife.wording import typed

_STARTS = "The column of starts gave the order of the failures."
_TOGETHER = (
    "The record gives no starts, so the units were taken to have started together, and any "
    "replacement when the unit before it left."
)


@dataclass(frozen=True)
class TotalTimeJudge:
    demonstration: TimeDemonstration
    ended_by_failure: bool

    def on_outcome(self, outcome: TimeOutcome) -> Ruling:
        if self.ended_by_failure:
            outcome = _ended_by_failure(outcome, self.demonstration.clock)
        if not outcome.total_time:
            raise InputError("the total time on test is 0", "total_time")
        given = self.demonstration
        if given.plan:
            judgement = given.plan.judge(outcome, given.clock)
        elif given.terms.requirement.value:
            require_few_failures(outcome.failures)
            plan = implied_plan(given.terms, outcome.total_time)
            given, judgement = replace(given, plan=plan), _by_the_bound(plan, outcome, given.clock)
        elif isinstance(given.terms, WeibullTerms):
            judgement = no_requirement("--specified, or --reliability and --age")
        else:
            judgement = no_requirement("--mtbf or --failure-rate")
        if isinstance(given.plan, SequentialTimePlan):
            return Ruling(given, outcome, judgement)
        had_a_plan = self.demonstration.plan is not None
        return Ruling(given, outcome, judgement, None, given.evidence(outcome), (), had_a_plan)

    def on_record(self, record: Record) -> Ruling:
        least, most = _recorded(record, self.demonstration)
        is_weibull = isinstance(self.demonstration.terms, WeibullTerms)
        if is_weibull and not self.demonstration.units:
            self = replace(self, demonstration=replace(self.demonstration, units=record.units))
        at_best = self.on_outcome(most)
        at_worst = at_best if least == most else self.on_outcome(_begun(least, most))
        # By custom a lot counts as its units times its hours, which is near enough if few fail.
        is_customary = record.kind == "lots" and 20 * record.failures <= record.units
        found = at_best if is_customary and not is_weibull else at_worst
        if at_worst.judgement.verdict != at_best.judgement.verdict:
            step = at_worst.judgement.next or "Give those times more closely, if they are known."
            step = f"The verdict depends on when in their intervals the units failed. {step}"
            found = replace(
                at_worst, judgement=replace(at_worst.judgement, verdict="undecided", next=step)
            )
        if is_weibull and _needs_the_order(found):
            note = _TOGETHER if record.start is None else _STARTS
            record = replace(record, notes=[*record.notes, note])
        return replace(_with_failure_times(record, found), record=record)

    def share_run(self, record: Record) -> float | None:
        given = self.demonstration
        if not given.plan or not record.has_times:
            return None
        root = 1 / given.terms.beta
        if given.units and record.kind in ("units", "lots"):
            return record.usual_run() * (given.units / given.plan.longest_time) ** root
        return (_recorded(record, given)[1].total_time / given.plan.longest_time) ** root


def require_few_failures(failures: int) -> None:
    if failures > MAX_C:
        raise InputError(
            f"with no plan, a verdict is given on up to {MAX_C:,} failures; leave the requirement "
            "out to see what the test showed",
            "failures",
        )


def _needs_the_order(ruling: Ruling) -> bool:
    plan, outcome = ruling.demonstration.plan, ruling.outcome
    assert isinstance(outcome, TimeOutcome)
    if isinstance(plan, TotalTimePlan):
        return outcome.failures > plan.c and outcome.total_time > plan.total_time
    return bool(plan and outcome.failures)


def _begun(least: TimeOutcome, most: TimeOutcome) -> TimeOutcome:
    """If every unit may have failed at once, the test still had some length."""
    return (
        least
        if least.total_time
        else replace(least, total_time=most.total_time * 1e-9, latest=least.earliest)
    )


def _by_the_bound(plan: TimePlan, outcome: TimeOutcome, clock: Clock) -> Judgement:
    """A test that ended at a failure was, just before it, one of that length with one fewer."""
    if not outcome.ended_by_failure:
        return plan.judge(outcome, clock)
    before = replace(outcome, earliest=outcome.earliest[:-1], latest=outcome.latest[:-1])
    found = plan.judge(before, clock)
    return replace(found, basis=f"before the last, {found.basis}")


def _ended_by_failure(outcome: TimeOutcome, clock: Clock) -> TimeOutcome:
    if not outcome.failures:
        raise InputError(f"{option('ended_by', 'failure')} needs at least one failure")
    if max(outcome.latest) < outcome.total_time:
        raise InputError(
            f"{option('ended_by', 'failure')} does not fit: the test ran on after its last "
            f"failure, to {clock.words(outcome.total_time, digits=12)}"
        )
    return replace(outcome, ended_by_failure=True)


def _recorded(record: Record, given: TimeDemonstration) -> tuple[TimeOutcome, TimeOutcome]:
    """With each failure at the start of its interval, and at the end."""
    record.require_times()
    if given.terms.beta != 1:
        require_lives(record)
    if record.exposure:
        total, earliest, latest = record.exposure
        found = TimeOutcome(total, tuple(earliest.tolist()), tuple(latest.tolist()))
        return found, found
    if record.failures > MOST_FAILURES:
        raise InputError(f"{record.name}: more than the limit of {MOST_FAILURES:,} failures")
    entry = 0 if record.entry is None else record.entry
    # A fixed plan needs the order of failures only if it was overrun, so it can afford to ask.
    is_wary = not isinstance(given.plan, SequentialTimePlan)
    least, most = (
        on_the_weibull_clock(record, ends, given.terms.beta, given.units, is_wary)
        if isinstance(given.terms, WeibullTerms)
        else _of_runs(record, ends - entry)
        for ends in (record.lower, np.where(record.failed, record.upper, record.lower))
    )
    return least, most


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
    if TOTAL_TIME.ask_for_times not in step or not can_tell or not isinstance(outcome, TimeOutcome):
        return ruling
    times = ",".join(map(typed, _side_by_side(record)))
    step += (
        " If all units started together, give in place of the record --total-time "
        f"{typed(outcome.total_time)} --failure-times {times}."
    )
    return replace(ruling, judgement=replace(ruling.judgement, next=step))
