"""From a record, or from bare counts of failures, to what a plan's judge is shown."""

import re
import shlex
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lotlife import arguments
from lotlife.decimals import Ints
from lotlife.errors import InputError, option, quoted
from lotlife.kernels.status import MAX_N
from lotlife.plans.outcome import Judgement, Outcome, Tally
from lotlife.plans.plan import Plan
from lotlife.records.record import Doubt, Factor, Record
from lotlife.records.vocabulary import names_lot, names_serial
from lotlife.wording import counted, typed


class Span(NamedTuple):
    """A test's length. A failure logged at the time that the plan printed is within the test."""

    exact: float
    printed: float


def whole_numbers(keyword: str, values: int | Sequence[int]) -> tuple[int, ...]:
    return tuple(map(int, np.ravel(arguments.whole(option(keyword), values, 0, MAX_N))))


def stated_outcome(plan: Plan, failures: tuple[int, ...]) -> Outcome:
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


def outcome_so_far(units: int, failures: tuple[int, ...]) -> Outcome:
    """Among the first units of a sequential plan. The failures go first, which is the worst."""
    if len(failures) != 1 or failures[0] > units:
        raise InputError(f"with {option('n')}, {option('failures')} is one count, of at most n")
    return Outcome((Tally(failures[0], 0), Tally(0, units - failures[0])), divided=False)


def judged_record(
    plan: Plan, record: Record, span: Span, history: tuple[int, ...]
) -> tuple[Outcome, Judgement]:
    """No lot is accepted if a doubt about the reading could change that."""
    if record.entry is not None and record.entry.any():
        raise InputError(
            f"{record.name}: this is a record of delayed entry, which shows nothing of the units "
            "that failed before they could enter; a life test starts with new units",
            "entry_column",
        )

    def judged(reading: Record) -> tuple[Outcome, Judgement]:
        outcome = replace(_recorded_outcome(plan, reading, span), history=history)
        try:
            return outcome, plan.judge(outcome)
        except InputError as error:
            raise error.within(record.name) from None

    outcome, judgement = judged(record)
    # If the rows are just the plan's units, no column can be a count.
    is_whole = (
        record.units == record.counts.size
        and not judgement.missing
        and record.units <= (plan.most_units or record.units)
    )
    doubts = [
        each for each in record.doubts if not (is_whole and each.settled_by == "count_column")
    ]
    doubts += _mixed_units(plan, record)
    warnings = (
        *(each.sentence for each in doubts),
        *judgement.warnings,
        *late_failures(record, span.printed),
    )
    judgement = replace(judgement, warnings=warnings)
    if judgement.verdict == "accept":
        for doubt in doubts:
            if not doubt.other_reading or judged(doubt.other_reading)[1].verdict != "accept":
                step = (
                    f"The lot passes as the record was read, but that is in doubt. {doubt.sentence}"
                )
                return outcome, replace(judgement, verdict="undecided", next=step)
    return outcome, judgement


def _mixed_units(plan: Plan, record: Record) -> list[Doubt]:
    """Columns that sort the units into groups, of which the plan takes no notice."""
    doubts = []
    parts = {"stage": record.stage, "tester": record.tester}
    if record.stage and plan.divided_by != "stage" and np.ptp(record.stage.codes):
        doubts.append(
            Doubt(
                f"The record has stages, but a {plan.label} has none; all were taken as one "
                "sample.",
                record,
            )
        )
    for factor in record.factors:
        classes = np.unique(factor.codes).size
        if (
            not 1 < classes <= record.units / 2
            or "" in factor.labels
            or names_serial(factor.heading)
        ):
            continue
        name = shlex.quote(factor.heading)
        advice = (
            f"To judge one, give --where {name}=VALUE; if they are one sample, --ignore-column "
            f"{name}."
        )
        if plan.divided_by and not parts[plan.divided_by]:
            advice += (
                f" If they are the {plan.divided_by}s, give --{plan.divided_by}-column {name}."
            )
        sentence = (
            f"{quoted(factor.heading)} sorts the units into {classes} groups, which were judged "
            f"together. {advice}"
        )
        # One lot's survivors must not stand in for another's.
        doubts.append(Doubt(sentence, None if names_lot(factor.heading) else record))
    return doubts


def _recorded_outcome(plan: Plan, record: Record, span: Span) -> Outcome:
    """A unit counts as failed, or as a survivor, only if the record shows that for sure."""
    failed = record.upper <= span.printed
    survived = ~failed & (record.lower >= span.exact)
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


def late_failures(record: Record, time: float) -> list[str]:
    late = record.failed & (record.upper > time) & (record.lower >= time)
    if not late.any():
        return []
    return [
        f"{counted(int(record.counts[late].sum()), 'unit')} failed after the test time, the first "
        f"by {typed(record.upper[late].min())}. The plan counts each as a survivor."
    ]
