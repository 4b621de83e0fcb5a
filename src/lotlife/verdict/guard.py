"""The one guard on verdicts: one is given only if every plausible reading of the record agrees."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

import numpy as np

from lotlife.design.demonstration import Demonstration, Evidence
from lotlife.design.requirement import Mtbf
from lotlife.errors import InputError, collected, quoted
from lotlife.plans.outcome import Judgement, Outcome, Verdict
from lotlife.plans.plan import Plan
from lotlife.plans.switching import Switching
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.records.record import Reading, Record
from lotlife.records.vocabulary import names_lot, names_serial
from lotlife.shell import shell_word
from lotlife.verdict.clocks import on_the_plans_clock
from lotlife.verdict.conditions import at_the_plans_conditions

_MOST_OFFERED = 6
_MORE_READINGS = (
    "Only the likeliest readings are listed. If none is right, say what the columns hold, as with "
    "--column time=HEADING, --column tested=HEADING and --column failures=HEADING."
)
_WOULD = {"accept": "the lot passes", "reject": "the lot fails", "undecided": "it is undecided"}


class Alternative(NamedTuple):
    reading: Reading
    verdict: Verdict

    @property
    def statement(self) -> str:
        return f"If {self.reading.meaning}, then {_WOULD[self.verdict]}"

    @property
    def sentence(self) -> str:
        return f"{self.statement}: give {self.reading.flags()}."


@dataclass(frozen=True)
class Ruling:
    demonstration: Demonstration
    outcome: Outcome | TimeOutcome
    judgement: Judgement
    record: Record | None = None
    evidence: Evidence | None = None  # None if the procedure allows no bound
    alternatives: tuple[Alternative, ...] = ()  # if the readings disagree
    had_a_plan: bool = True  # if not, any plan is that which the test's size implies
    switching: Switching | None = None  # before this lot, for MIL-STD-105


class Judge(Protocol):
    @property
    def demonstration(self) -> Demonstration: ...

    def on_record(self, record: Record) -> Ruling:
        """Raises InputError if this test cannot have had such a record."""

    def share_run(self, record: Record) -> float | None:
        """How long the record ran, as a multiple of the plan's time, if the plan has one."""


Judged = tuple[Reading, Ruling]


def guarded_ruling(judge: Judge, readings: Sequence[Reading]) -> Ruling:
    return _agreed(_judged(judge, readings))


def settled_ruling(judge: Judge, record: Record) -> Ruling:
    """For a record that is known to be on the plan's clock, and at its conditions."""
    return _agreed([(Reading(record), judge.on_record(record))])


def _agreed(judged: list[Judged]) -> Ruling:
    (reading, ruling), *_ = judged
    if len({each.judgement.verdict for _, each in judged}) > 1:
        return _asking(judged)
    if reading.is_guess and ruling.judgement.verdict == "accept":  # no guess may raise the bound
        reading, ruling = min(judged, key=lambda each: _strength(each[1]))
    record, judgement = reading.record, ruling.judgement
    mixed, stopping = _mixed_units(record, ruling.demonstration.plan)
    said = *record.contradictions[1:], *record.obstacles, *record.warnings, *mixed
    judgement = replace(judgement, warnings=(*said, *_weaker(ruling, judged), *judgement.warnings))
    if contradictions := [line for each, _ in judged for line in each.record.contradictions]:
        basis, step = "the record cannot be judged as it stands", contradictions[0]
        judgement = replace(judgement, verdict="undecided", basis=basis, next=step)
        return replace(ruling, judgement=judgement, evidence=Evidence())
    if judgement.verdict == "accept" and (doubts := [*record.obstacles, *stopping]):
        step = f"The lot passes as the record was read, but that is in doubt. {doubts[0]}"
        judgement = replace(judgement, verdict="undecided", next=step)
    return replace(ruling, judgement=judgement)


def _judged(judge: Judge, readings: Sequence[Reading]) -> list[Judged]:
    """Without the readings that this test cannot have had."""
    errors: list[InputError] = []
    found, given = [], judge.demonstration
    for reading in _fitting_the_plan(readings, given.plan):
        with collected(errors):
            found += [
                (each, judge.on_record(each.record))
                for timed in on_the_plans_clock(reading, given, judge.share_run)
                for each in at_the_plans_conditions(timed, given.acceleration)
            ]
    # A guess is no way round a fault in the plain reading.
    if not found or (errors and not readings[0].is_guess and all(x.is_guess for x, _ in found)):
        raise errors[0]
    return found


def _fitting_the_plan(readings: Sequence[Reading], plan: Plan | TimePlan | None) -> list[Reading]:
    """If one reading has just the plan's units, those with more are dropped; unless they show more
    failures, and not by a guess at a column of counts.
    """
    units = plan.most_units if isinstance(plan, Plan) else None
    whole = [x.record.failures for x in readings if x.record.has_lives and x.record.units == units]
    if not units or not whole:
        return list(readings)
    return [
        x
        for x in readings
        if x.record.units <= units
        or (x.record.failures > max(whole) and not (x.is_counted and x.is_guess))
    ]


def _asking(judged: list[Judged]) -> Ruling:
    """The likeliest reading for each verdict is always among those offered."""
    verdicts = [ruling.judgement.verdict for _, ruling in judged]
    ranked = dict.fromkeys([*map(verdicts.index, verdicts), *range(len(judged))])
    alternatives = tuple(_alternative(*judged[k]) for k in sorted([*ranked][:_MOST_OFFERED]))
    step, warnings = " ".join(each.sentence for each in alternatives), judged[0][0].record.warnings
    if len(judged) > _MOST_OFFERED:
        warnings = [*warnings, _MORE_READINGS]
    judgement = Judgement("undecided", "its readings disagree", 0, step, tuple(warnings))
    return replace(
        judged[0][1], judgement=judgement, evidence=Evidence(), alternatives=alternatives
    )


def _alternative(reading: Reading, ruling: Ruling) -> Alternative:
    verdict = "undecided" if reading.record.contradictions else ruling.judgement.verdict
    return Alternative(reading, verdict)


def _strength(ruling: Ruling) -> float:
    """Its bound, or the reciprocal if a lower bound is the better."""
    if not (bound := ruling.evidence and (ruling.evidence.least_mtbf or ruling.evidence.bound)):
        return math.inf
    return 1 / bound if ruling.demonstration.terms.requirement.lower_is_better else bound


def _weaker(ruling: Ruling, judged: list[Judged]) -> Iterator[str]:
    """The verdict stands, but the bound beside it may not."""
    reading, weakest = min(judged, key=lambda each: _strength(each[1]))
    is_weaker = 1.02 * _strength(weakest) < _strength(ruling) < math.inf
    if is_weaker and ruling.judgement.verdict != "reject":
        assert weakest.evidence
        measure, mtbf = weakest.demonstration.terms.requirement, weakest.evidence.least_mtbf
        bound = measure.shown(weakest.evidence.bound, toward_better=False)
        if mtbf or (isinstance(measure, Mtbf) and not measure.value):
            least = Mtbf(None, unit=measure.unit).shown(_strength(weakest), toward_better=False)
            bound = f"an MTBF of {least}"
        yield (
            f"If {reading.meaning}, the verdict is the same, but the bound is only {bound}; give "
            f"{reading.flags()}."
        )


def _mixed_units(record: Record, plan: Plan | TimePlan | None) -> tuple[list[str], list[str]]:
    """Warnings of columns that sort the units into groups, of which the plan takes no notice; and
    those that stop an acceptance, since one lot's survivors must not stand in for another's.
    """
    said, stopping, divided_by = [], [], plan.divided_by if isinstance(plan, Plan) else ""
    parts = {"stage": record.stage, "tester": record.tester}
    if plan and record.stage and divided_by != "stage" and np.ptp(record.stage.codes):
        said.append(
            f"The record has stages, but a {plan.label} has none; all were taken as one sample."
        )
    for factor in record.factors if record.kind == "units" else ():
        classes, name = np.unique(factor.codes).size, shell_word(factor.heading)
        is_grouping = 1 < classes <= record.units / 2 and classes < factor.codes.size
        if not is_grouping or "" in factor.labels or names_serial(factor.heading):
            continue
        advice = (
            f"To judge one, give --where {name}=VALUE; if they are one sample, --ignore-column "
            f"{name}."
        )
        if divided_by and not parts[divided_by]:
            advice += f" If they are the {divided_by}s, give --{divided_by}-column {name}."
        said.append(
            f"{quoted(factor.heading)} sorts the units into {classes} groups, which were judged "
            f"together. {advice}"
        )
        stopping += said[-1:] if names_lot(factor.heading) else []
    return said, stopping
