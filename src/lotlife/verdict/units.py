"""Judging a test that counts units."""

import re
from dataclasses import dataclass, replace

import numpy as np

from lotlife import arguments
from lotlife.decimals import Ints
from lotlife.design.life_test import as_printed
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.design.unit_times import UnitTimes
from lotlife.errors import InputError, option, quoted
from lotlife.plans.judging import ASK_FOR_STAGES, dealt
from lotlife.plans.outcome import Outcome, Tally
from lotlife.plans.plan import Plan
from lotlife.plans.switching import Switching
from lotlife.records.record import Factor, Record
from lotlife.time_units import TimeUnit, timed
from lotlife.verdict.guard import Ruling
from lotlife.wording import counted, typed

_MOST_STAGES = 100_000
_ASK_FOR_COUNTS = (
    "The verdict depends on when the failures came. Give each stage's count, as in --failures "
    "0,1,0, or a record of the units in the order of testing."
)
_RESUME = (
    "If corrective action has been taken and agreed, judge the lot with --inspection tightened, "
    "and leave --history out."
)
_REPLACEMENTS = (
    "Units that took the places of failed ones are no part of the sample: if the record has any, "
    "remove their rows."
)


@dataclass(frozen=True)
class UnitJudge:
    demonstration: UnitDemonstration
    history: tuple[int, ...]  # the failures of earlier lots
    time_was_printed: bool  # rounded up; a failure logged at that time is within the test
    rows_are_in_order: bool
    switching: Switching | None = None

    @property
    def unit(self) -> TimeUnit | None:
        return self.demonstration.terms.requirement.unit

    def _ruling(self, outcome: Outcome) -> Ruling:
        outcome = replace(outcome, history=self.history)
        given, judgement = self.demonstration, self.demonstration.plan.judge(outcome)
        if self.switching and self.switching.is_discontinued and judgement.verdict == "accept":
            basis = "inspection has been discontinued"
            judgement = replace(judgement, verdict="undecided", basis=basis, next=_RESUME)
        if given.plan.most_samples != 1:
            return Ruling(given, outcome, judgement)
        units = (
            outcome.total.units + judgement.missing
        )  # those with no known outcome count as failed
        evidence = given.evidence(units, units - outcome.total.survivors)
        return Ruling(given, outcome, judgement, evidence=evidence, switching=self.switching)

    def on_counts(self, failures: tuple[int, ...], units_so_far: int | None) -> Ruling:
        if units_so_far is None:
            return self._ruling(_whole_samples(self.demonstration.plan, failures))
        failed = one_count(failures, units_so_far)
        # The failures go first, which is the worst.
        tallies = Tally(failed), Tally(0, units_so_far - failed)
        ruling = self._ruling(Outcome(tallies, is_in_order=not failed))
        if ruling.judgement.next != ASK_FOR_STAGES:
            return ruling
        basis, step = "nobody has said when they came", _ASK_FOR_COUNTS
        return replace(ruling, judgement=replace(ruling.judgement, basis=basis, next=step))

    def on_record(self, record: Record) -> Ruling:
        if not record.has_lives:
            raise InputError(
                f"{record.name}: holds only total times, which cannot show that each unit lasted "
                f"the test. If its rows are units or lots, say so with {option('layout')}; or "
                f"judge it by a plan for {option('mtbf')} or {option('failure_rate')}"
            )
        if record.entry is not None and record.entry.any():
            raise InputError(
                f"{record.name}: this is a record of delayed entry, which shows nothing of the "
                "units that failed before they could enter; a life test starts with new units",
                "entry_column",
            )
        time = self.demonstration.test.time if record.has_times else 1
        time = arguments.one_positive("test_time", time)
        end = as_printed(time) if self.time_was_printed else time
        outcome = _recorded_outcome(self.demonstration.plan, record, time, end)
        if self.rows_are_in_order:
            outcome = _in_turn(self.demonstration.plan, outcome)
        try:
            ruling = self._ruling(outcome)
        except InputError as error:
            raise error.within(record.name) from None
        warnings = *ruling.judgement.warnings, *_late_failures(record, end, self.unit)
        step = ruling.judgement.next
        if step and _may_hold_replacements(self.demonstration.plan, outcome.total):
            step = f"{_REPLACEMENTS} Otherwise: {step}"
        judgement = replace(ruling.judgement, warnings=warnings, next=step)
        is_short = outcome.total.unknown or judgement.missing
        if judgement.verdict == "undecided" and is_short and ruling.evidence:
            ruling = by_its_times(ruling, record)
        return replace(ruling, judgement=judgement, record=record)

    def share_run(self, record: Record) -> float | None:
        time = self.demonstration.test.time
        return record.usual_run() / time if time else None


def one_count(failures: tuple[int, ...], units: int) -> int:
    if len(failures) != 1 or failures[0] > units:
        raise InputError(f"with {option('n')}, {option('failures')} is one count, of at most n")
    return failures[0]


def by_its_times(ruling: Ruling, record: Record) -> Ruling:
    """With what the units' own times show, if there is a model. The verdict stays the plan's."""
    given = ruling.demonstration
    assert isinstance(given, UnitDemonstration)
    if not given.terms.specification.model or not record.has_times:
        return ruling
    times = UnitTimes.of(record.lower * given.test.factor, record.counts, record.failures)
    return replace(ruling, evidence=times.evidence(given.terms))


def _whole_samples(plan: Plan, failures: tuple[int, ...]) -> Outcome:
    """For samples that all ran the whole test: one count, or one for each stage or tester."""
    if not failures or (len(failures) > 1 and not plan.divided_by):
        raise InputError(f"{option('failures')} takes one count for a {plan.label}")
    divided = len(failures) > 1
    sizes = plan.part_sizes(len(failures)) if divided else [plan.first_sample]
    if len(sizes) < len(failures):
        raise InputError(
            f"{option('failures')} has {len(failures)} counts, but the plan has only "
            f"{counted(len(sizes), str(plan.divided_by))}"
        )
    for count, size in zip(failures, sizes, strict=False):
        if count > size:
            raise InputError(
                f"{option('failures')}: {count} cannot fail among {counted(size, 'unit')}"
            )
    tallies = tuple(
        Tally(count, size - count) for count, size in zip(failures, sizes, strict=False)
    )
    return Outcome(tallies, divided)


def _recorded_outcome(plan: Plan, record: Record, time: float, end: float) -> Outcome:
    """A unit counts as failed, or as a survivor, only if the record shows that for sure."""
    failed = record.upper <= end
    survived = ~failed & (record.lower >= time)
    kinds = np.column_stack([failed, survived, ~failed & ~survived]) * record.counts[:, None]
    parts = {"stage": record.stage, "tester": record.tester}.get(plan.divided_by)
    if parts:
        codes = (
            _stage_numbers(record, parts) - 1
            if plan.divided_by == "stage"
            else _testers(record, parts)
        )
        sums = np.column_stack([np.bincount(codes, column) for column in kinds.T])
    elif plan.divided_by and kinds.size:  # runs of one kind keep the order, in few tallies
        sums = np.add.reduceat(kinds, np.flatnonzero(np.diff(kinds.argmax(axis=1), prepend=-1)))
    else:
        sums = kinds.sum(axis=0, keepdims=True)
    return Outcome(tuple(Tally(*map(int, row)) for row in sums.tolist()), divided=bool(parts))


def _may_hold_replacements(plan: Plan, total: Tally) -> bool:
    extra = total.units - plan.first_sample
    return plan.most_samples == 1 and 0 < extra <= min(total.unknown, total.failures)


def _in_turn(plan: Plan, outcome: Outcome) -> Outcome:
    if outcome.divided or not plan.divided_by:
        return outcome
    sizes = plan.part_sizes(min(outcome.total.units, _MOST_STAGES))
    return Outcome(tuple(dealt(sizes, outcome.tallies)), divided=True)


def _stage_numbers(record: Record, stage: Factor) -> Ints:
    found = [
        re.fullmatch(r"(?i)(?:stage|sample)? ?([1-9]\d{0,4})", label) for label in stage.labels
    ]
    numbers = np.array([int(each[1]) if each else 0 for each in found])[stage.codes]
    if not numbers.all():
        row = numbers.argmin()
        label = quoted(stage.labels[stage.codes[row]])
        raise InputError(
            f"{record.name}, row {record.rows[row]}: the stage {label} is not one of 1, 2, 3…",
            "stage_column",
        )
    return numbers


def _testers(record: Record, tester: Factor) -> Ints:
    blank = np.array([label == "" for label in tester.labels])[tester.codes]
    if blank.any():
        raise InputError(
            f"{record.name}, row {record.rows[blank.argmax()]}: the tester is missing",
            "tester_column",
        )
    return np.unique(tester.codes, return_inverse=True)[1]


def _late_failures(record: Record, time: float, unit: TimeUnit | None) -> list[str]:
    late = record.failed & (record.upper > time) & (record.lower >= time)
    if not late.any():
        return []
    return [
        f"{counted(int(record.counts[late].sum()), 'unit')} failed after the test time, the first "
        f"by {timed(typed(record.upper[late].min()), unit)}. The plan counts each as a survivor."
    ]
