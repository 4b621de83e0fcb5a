"""`decide` for a test in total time, from a record or from totals."""

from dataclasses import replace

import numpy as np

from lotlife import arguments
from lotlife.advice.given_plan import Saved
from lotlife.advice.given_time_plan import Source, stated_total, time_plan_of
from lotlife.advice.options import Options, refuse, without
from lotlife.advice.tallying import whole_numbers
from lotlife.answers.time_decision import TimeDecision
from lotlife.design.total_time import implied_plan
from lotlife.errors import InputError, option, unknown
from lotlife.plans.outcome import Judgement
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.records.options import DataOptions
from lotlife.records.record import Doubt, Record
from lotlife.records.vocabulary import names_a_running_total
from lotlife.wording import typed

_MOST_FAILURES = 10**6
_ENDINGS = ("time", "failure")
_OBSERVED = ("failures", "failure_times", "ended_by")


def decided(
    source: Source, options: Options, record: Record | None, warnings: list[str]
) -> TimeDecision:
    plan, terms = time_plan_of(source, without(options, *_OBSERVED, *DataOptions.__annotations__))
    if (ended_by := options.get("ended_by", "time")) not in _ENDINGS:
        raise unknown("ending", ended_by, _ENDINGS, "ended_by")
    if record:
        refuse(
            options, ["failures", "failure_times"], "stands in place of a record, not beside one"
        )
        if source or "c" not in options:
            refuse(
                options,
                ["total_time", "n", "test_time"],
                "does not go with a record, which gives the time itself",
            )
        outcome, doubts = (
            _recorded(record, _is_cumulative(record)),
            [*record.doubts, *_running_total(record)],
        )
    else:
        if isinstance(source, Saved) and "test_time" in options and "n" not in options:
            options = options | {"n": source.terms.get("n")}
        outcome, doubts = _stated(options, plan), []
    if ended_by == "failure" and not outcome.failures:
        raise InputError(f"{option('ended_by', 'failure')} needs at least one failure")
    if ended_by == "failure" and not (
        record or options.keys() & {"failure_times", "total_time", "test_time"}
    ):
        raise InputError(f"{option('total_time')} is needed: the time on test at the last failure")
    if ended_by == "failure" and max(outcome.latest) < outcome.total_time:
        raise InputError(
            f"{option('ended_by', 'failure')} does not fit: the test ran on after its last "
            f"failure, to {typed(outcome.total_time)}"
        )
    if not outcome.total_time:
        raise InputError("the total time on test is 0", "total_time")
    if not plan and terms.mtbf:
        plan = implied_plan(terms, outcome.total_time)
    judgement = _judged(plan, outcome, ended_by == "failure" and "c" not in options and not source)
    for doubt in doubts if judgement.verdict == "accept" else ():
        other = doubt.other_reading
        if (
            not other
            or _judged(plan, _recorded(other, _is_cumulative(other)), False).verdict != "accept"
        ):
            step = f"It passes as the record was read, but that is in doubt. {doubt.sentence}"
            judgement = replace(judgement, verdict="undecided", next=step)
    warnings = [*(doubt.sentence for doubt in doubts), *warnings]
    return TimeDecision.of(plan, terms, outcome, judgement, ended_by, record, warnings)


def _judged(plan: TimePlan | None, outcome: TimeOutcome, without_last: bool) -> Judgement:
    """A test that ended at a failure was, just before it, one of that length with one fewer."""
    if not plan:
        return Judgement(
            "undecided",
            "there is no requirement",
            next="For a verdict, give --mtbf or --failure-rate.",
        )
    if without_last:
        judged = plan.judge(
            TimeOutcome(outcome.total_time, outcome.earliest[:-1], outcome.latest[:-1])
        )
        return replace(judged, basis=f"before the last, {judged.basis}")
    return plan.judge(outcome)


def _stated(options: Options, plan: TimePlan | None) -> TimeOutcome:
    total = stated_total(options)
    if "failure_times" in options:
        times = np.sort(
            np.ravel(
                arguments.positive(option("failure_times"), options["failure_times"], or_zero=True)
            )
        )
        if "failures" in options and whole_numbers("failures", options["failures"]) != (
            times.size,
        ):
            raise InputError(f"{option('failures')} is not the number of {option('failure_times')}")
        last = float(times.max(initial=0))
        if total is not None and total < last:
            raise InputError(f"{option('failure_times')} run past the total time")
        return TimeOutcome(total or last, tuple(times.tolist()), tuple(times.tolist()))
    if "failures" not in options:
        raise InputError(f"give the record, {option('failures')} or {option('failure_times')}")
    counts = whole_numbers("failures", options["failures"])
    if len(counts) != 1 or counts[0] > _MOST_FAILURES:
        raise InputError(f"{option('failures')} takes one count here, of up to {_MOST_FAILURES:,}")
    # Without a total, a fixed test is taken to have run its whole time.
    total = total or (plan.values().get("total_time") if plan else None)
    if total is None:
        raise InputError(
            f"{option('total_time')} is needed: the time on test so far, over all units"
        )
    return TimeOutcome(total, (0.0,) * counts[0], (total,) * counts[0])


def _is_cumulative(record: Record) -> bool:
    return any(map(names_a_running_total, record.columns_used))


def _recorded(record: Record, is_cumulative: bool) -> TimeOutcome:
    """Each row is one unit's own run; or, if cumulative, the total time over all units by then."""
    record.require_times()
    if record.failures > _MOST_FAILURES:
        raise InputError(f"{record.name}: more than the limit of {_MOST_FAILURES:,} failures")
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
