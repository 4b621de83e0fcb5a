"""`decide`: the verdict on a lot, from its test record."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.answers.standard import switching_warnings
from lotlife.answers.time_decision import TimeDecision
from lotlife.answers.unit_decision import Decision
from lotlife.api import given_plan, given_sheet
from lotlife.api.entrance import Columns, Stresses, Time, Values, Where, answered_by
from lotlife.api.given_plan import PlanSource, Recalled
from lotlife.api.terms import model_of, reading_options, unit_terms, weibull_law
from lotlife.arguments import CountLaw
from lotlife.design.life_test import as_printed
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.total_time import TimeDemonstration
from lotlife.details import Details
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.options.keywords import Keywords
from lotlife.options.option import Kind
from lotlife.options.text import command_line
from lotlife.options.times import has_bare_times
from lotlife.plans.numbers import N
from lotlife.plans.outcome import Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.schemes.mil_std_105 import InspectedPlan, StandardPlan
from lotlife.plans.switching import Switching
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import TimeOutcome, TimePlan
from lotlife.records.options import Column
from lotlife.records.reading import Data, is_file, read_readings
from lotlife.records.record import MOST_FAILURES, Record, one_sample
from lotlife.records.sheet import content_of
from lotlife.saved import SavedPlan
from lotlife.verdict.guard import Judge, Ruling, guarded_ruling
from lotlife.verdict.no_plan import NoPlanJudge
from lotlife.verdict.record_sheet import sheet_ruling
from lotlife.verdict.total_time import TotalTimeJudge
from lotlife.verdict.units import UnitJudge, one_count

_OF_A_PLAN = ("scheme", "aql", "level", "inspection")

Judging = Callable[[Judge], Ruling]  # on the record, which is read only when it is needed


def answer(asked: Keywords) -> Decision | TimeDecision:
    source, typed = given_plan.recalled(asked), asked
    data = content_of(asked["data"]) if is_file(asked.get("data")) else asked.get("data")
    if sheet := given_sheet.filled_sheet(data, asked):
        source, asked = given_sheet.plan_of(sheet, source), given_sheet.with_history(sheet, asked)
    is_unplanned = not source and not asked.among(*_OF_A_PLAN, *asked.plan_numbers.keys() - {"n"})
    is_in_time = given_plan.is_in_total_time(source, asked) or (
        is_unplanned and _counts_each_units_time(asked)
    )
    kind = Kind.TIME_VERDICT if is_in_time else Kind.UNIT_VERDICT
    given, warnings = given_plan.admitted(
        source, asked, kind | Kind.TEST_RECORD if "data" in asked else kind
    )
    readings = cache(lambda: read_readings(data, reading_options(given)))
    if sheet:
        unused = reading_options(given).besides_the_sheet
        warnings += given.unused([*unused, "in_order"], "a record sheet has just one reading")
        given = given.without("in_order")

    def judged(judge: Judge) -> Ruling:
        if sheet:
            given_sheet.require_own_plan(sheet, source, judge.demonstration.plan)
        return sheet_ruling(judge, sheet) if sheet else guarded_ruling(judge, readings())

    if is_unplanned and "data" in given:
        given = _in_the_records_unit(given, readings()[0].record)
    if is_in_time:
        ruling = _in_total_time(source, given, judged, warnings)
    elif is_unplanned:
        ruling = _with_no_plan(given, judged, warnings)
    else:
        ruling = _in_units(source, given, judged, warnings)
    is_in_units = isinstance(ruling.outcome, Outcome)
    found = (Decision if is_in_units else TimeDecision).of(ruling, warnings)
    named: dict[str, object] = {}
    if isinstance(source, SavedPlan):
        found._saved, found._entered = source, sheet.details if sheet else Details()
        if not sheet:
            named = {"plan": "PLAN.json" if source.name == given_plan.UNSAVED else source.name}
    elif source:
        named = given_plan.as_keywords(source)
    found._command = command_line("decide", named | typed.without("plan").as_given)
    return found


def _counts_each_units_time(asked: Keywords) -> bool:
    """With a known Weibull shape, a record needs no test time."""
    return "data" in asked and not asked.among("test_time", "model") and bool(weibull_law(asked))


def _in_the_records_unit(given: Keywords, record: Record) -> Keywords:
    """If nothing that was typed is a time, and so none can be in another unit."""
    is_free = not given.among("time_unit", "failure_rate") and not has_bare_times(given)
    return given.changed(time_unit=record.unit.name) if is_free and record.unit else given


def _require_one_source(given: Keywords) -> None:
    if len(given.among("data", "failures")) != 1:
        raise InputError(f"give either the record or {option('failures')}")


def _with_no_plan(given: Keywords, judged: Judging, warnings: list[str]) -> Ruling:
    _require_one_source(given)
    terms, test = unit_terms(given, model_of(given))
    warnings += given.unused(["history", "in_order"], "there is no plan")
    units = N.checked(given["n"]) if "n" in given or "failures" in given else None
    judge = NoPlanJudge(terms, test, units)
    if units and "failures" in given:
        return judge.on_counts(units, one_count(given["failures"], units))
    return judged(judge)


def _in_units(source: Recalled, given: Keywords, judged: Judging, warnings: list[str]) -> Ruling:
    plan, so_far = given_plan.plan_of(source), None
    if isinstance(plan, Plan) and plan.stages() and "n" in given and "failures" in given:
        so_far, given = N.checked(given["n"]), given.without("n")
    test = given_plan.in_units(source, given)
    history, is_saved = given.get("history") or (), isinstance(source, SavedPlan)
    switching = None
    if isinstance(test.plan, InspectedPlan) and "history" in given:
        switching = Switching.after(test.plan, history, test.plan.inspection == "reduced")
        warnings += switching_warnings(switching, test.plan.inspection)
        test = replace(test, plan=switching.plan)
    judge = UnitJudge(test, history, is_saved, "in_order" in given, switching)
    _require_one_source(given)
    if isinstance(test.plan, StandardPlan) and not switching:
        warnings[:0] = given.unused(["history"], "the switching rules need the plan's AQL")
    elif not test.plan.after_clean_lots() and not switching:
        warnings[:0] = given.unused(["history"], f"a {test.plan.label} judges each lot alone")
    if "failures" in given or not test.plan.divided_by:
        warnings += given.unused(["in_order"], "it is for the record of a test in stages")
    if "failures" in given:
        return judge.on_counts(given["failures"], so_far)
    return judged(judge)


def _in_total_time(
    source: Recalled, given: Keywords, judged: Judging, warnings: list[str]
) -> Ruling:
    test = given_plan.in_total_time(source, given)
    judge = TotalTimeJudge(test, given["ended_by"] == "failure")
    warnings += given_plan.unused_by(test.plan, source, given)
    if "data" in given:
        given.refuse(["failures", "failure_times"], "stands in place of a record, not beside one")
        if source or not isinstance(test.plan, TotalTimePlan):
            cause = "does not go with a record, which gives the time itself"
            given.refuse(["total_time", "test_time"], cause)
            if source or not isinstance(test.terms, WeibullTerms):
                given.refuse(["n"], cause)
        return judged(judge)
    if given.among("test_time", "n") == ["test_time"]:
        given = given.changed(n=test.units)
    if isinstance(test.terms, WeibullTerms) and not given.among("total_time", "failure_times"):
        return replace(judge.on_record(_as_one_sample(given, test)), record=None)
    outcome = _stated(given, None if judge.ended_by_failure else test.plan)
    if "test_time" in given and 20 * outcome.failures > given["n"]:
        warnings.append(
            "The total is n times the test time, which holds only if each unit that failed was "
            "replaced or repaired at once. If not, give the record."
        )
    return judge.on_outcome(outcome)


def _as_one_sample(given: Keywords, test: TimeDemonstration) -> Record:
    """Without a time, a fixed plan's units are taken to have run for that which it states."""
    if "failures" not in given:
        raise InputError(f"give the record, or {option('failures')}")
    n, time = N.checked(given.get("n") or test.units), given.get("test_time")
    if not time and isinstance(test.plan, TotalTimePlan) and test.time_with_no_failure:
        time = as_printed(test.time_with_no_failure)
    return one_sample(n, time or given["test_time"], one_count(given["failures"], n))


def _stated(given: Keywords, plan: TimePlan | None) -> TimeOutcome:
    """Without a total, a fixed plan is taken to have run its whole time."""
    total, counts = given_plan.stated_total(given, beta=1), given.get("failures")
    if "failure_times" in given:
        times = arguments.positive(option("failure_times"), given["failure_times"], or_zero=True)
        in_order, last = tuple(np.sort(times, axis=None).tolist()), float(times.max(initial=0))
        if counts not in (None, (times.size,)):
            raise InputError(f"{option('failures')} is not the number of {option('failure_times')}")
        if total is not None and total < last:
            raise InputError(f"{option('failure_times')} run past the total time")
        return TimeOutcome(total or last, in_order, in_order)
    if counts is None:
        raise InputError(f"give the record, {option('failures')} or {option('failure_times')}")
    if len(counts) != 1 or counts[0] > MOST_FAILURES:
        raise InputError(f"{option('failures')} takes one count here, of up to {MOST_FAILURES:,}")
    if (total := total or (plan.values().get("total_time") if plan else None)) is None:
        raise InputError(
            f"{option('total_time')} is needed: the time on test so far, over all units"
        )
    return TimeOutcome(total, (0.0,) * counts[0], (total,) * counts[0])


@answered_by(answer)
def decide(
    data: Data | None = None,
    *,
    plan: PlanSource | None = None,
    test_time: Time | None = None,
    time_unit: str | None = None,
    failed: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    failures: int | Sequence[int] | None = None,
    history: Sequence[int] | None = None,
    in_order: bool = False,
    mtbf: Time | None = None,
    failure_rate: float | str | None = None,
    total_time: Time | None = None,
    accept_times: Sequence[Time | None] | None = None,
    reject_times: Sequence[Time | None] | None = None,
    failure_times: Sequence[Time] | None = None,
    ended_by: str | None = None,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = "single",
    n: int | None = None,
    c: int | None = None,
    n1: int | None = None,
    n2: int | None = None,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    submissions: int | None = None,
    groups: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    aql: float | None = None,
    level: str = "II",
    inspection: str = "normal",
    sizes: Sequence[int] | None = None,
    accept: Sequence[int] | None = None,
    reject: Sequence[int] | None = None,
    distribution: str | Distribution | None = None,
    shape: Shapes | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    model: CountLaw = "binomial",
    life: str | None = None,
    specified: Time | None = None,
    reliability: float | None = None,
    hazard_rate: float | None = None,
    age: Time | None = None,
    prior: Sequence[float] | None = None,
    prior_range: Sequence[float] | None = None,
    confidence: float = 0.95,
    layout: str | None = None,
    column: Where | None = None,
    time_column: Column | None = None,
    status_column: Column | None = None,
    count_column: Column | None = None,
    failed_value: Values | None = None,
    lower_column: Column | None = None,
    upper_column: Column | None = None,
    start_column: Column | None = None,
    entry_column: Column | None = None,
    ignore_column: Columns | None = None,
    where: Where | None = None,
    until: str | date | None = None,
    date_order: str | None = None,
    stage_column: Column | None = None,
    tester_column: Column | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Decision | TimeDecision:
    """Accept or reject a lot from its test record: what `lotlife decide` answers.

    Units that were withdrawn early, or are missing, never count as survivors. `data` is what `fit`
    takes, and `plan` what `oc` does; a record sheet from `plan` carries its own.
    The distribution and the requirement serve only for the
    confidence reached and the bound. With no plan, the answer says what the test showed.

    Returns
    -------
    A `Decision`, which is a dict; for a test in total time, a `TimeDecision`.

    Examples
    --------
    >>> decide([70, 60, 60], failed=[1, 0, 0], n=3, c=0, test_time=60).verdict
    'accept'
    >>> decide(failures=1, scheme="double", n1=16, n2=14, c1=0, c2=2).next
    'Test 14 fresh units, as stage 2. Accept if at most 1 fails. Reject on 2 more failures.'
    """
