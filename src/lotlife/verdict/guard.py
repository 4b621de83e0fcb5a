"""The one guard on verdicts: no lot is accepted if a doubt about its record could change that."""

import shlex
from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np

from lotlife.design.demonstration import Demonstration, Evidence
from lotlife.errors import InputError, quoted
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.records.record import Doubt, Record
from lotlife.records.vocabulary import names_lot, names_serial


@dataclass(frozen=True)
class Ruling:
    demonstration: Demonstration
    outcome: Outcome | TimeOutcome
    judgement: Judgement
    record: Record | None = None
    evidence: Evidence | None = None  # None if the procedure allows no bound


class Judge(Protocol):
    def on_record(self, record: Record) -> Ruling:
        """As the record was read."""

    def doubts(self, record: Record, ruling: Ruling) -> list[Doubt]:
        """Those of the record that bear on this kind of test, and any of its own."""


def guarded_ruling(judge: Judge, record: Record) -> Ruling:
    ruling = judge.on_record(record)
    doubts = [*judge.doubts(record, ruling), *_mixed_units(record, ruling.demonstration.plan)]
    judgement = ruling.judgement
    judgement = replace(judgement, warnings=(*(x.sentence for x in doubts), *judgement.warnings))
    for doubt in doubts if judgement.verdict == "accept" else ():
        other = doubt.other_reading
        if not other or not _could_only_pass(judge, other):
            step = f"The lot passes as the record was read, but that is in doubt. {doubt.sentence}"
            return replace(ruling, judgement=replace(judgement, verdict="undecided", next=step))
    return replace(ruling, judgement=judgement)


def _could_only_pass(judge: Judge, record: Record) -> bool:
    try:
        return judge.on_record(record).judgement.verdict == "accept"
    except InputError:  # the test cannot have been so
        return True


def _mixed_units(record: Record, plan: Plan | TimePlan | None) -> list[Doubt]:
    """Columns that sort the units into groups, of which the plan takes no notice."""
    doubts, divided_by = [], plan.divided_by if isinstance(plan, Plan) else ""
    parts = {"stage": record.stage, "tester": record.tester}
    if plan and record.stage and divided_by != "stage" and np.ptp(record.stage.codes):
        sentence = (
            f"The record has stages, but a {plan.label} has none; all were taken as one sample."
        )
        doubts.append(Doubt(sentence, record))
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
        if divided_by and not parts[divided_by]:
            advice += f" If they are the {divided_by}s, give --{divided_by}-column {name}."
        sentence = (
            f"{quoted(factor.heading)} sorts the units into {classes} groups, which were judged "
            f"together. {advice}"
        )
        # One lot's survivors must not stand in for another's.
        doubts.append(Doubt(sentence, None if names_lot(factor.heading) else record))
    return doubts
