"""The plan that `oc` and `decide` are asked about: typed in, a plan object, or saved."""

import math
from collections.abc import Mapping
from os import PathLike

import numpy as np

from lotlife import saved
from lotlife.answers.plan import DesignedPlan
from lotlife.answers.time_plan import TimePlanAnswer
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.api.terms import (
    DEFINITION,
    is_sequential_in_time,
    model_of,
    names_total_time,
    rate_terms,
    require_count_law,
    require_numbers,
    standard_lot_size,
    unit_scheme,
    unit_terms,
)
from lotlife.decimals import product
from lotlife.design.life_test import as_printed
from lotlife.design.rate_terms import RateTerms, WeibullTerms
from lotlife.design.total_time import TimeDemonstration, fixed_plan
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError, option, quoted
from lotlife.lifetimes.failure import FailureProbability
from lotlife.options.keywords import Keywords
from lotlife.options.option import Kind
from lotlife.options.text import as_texts
from lotlife.options.times import has_bare_times, in_one_unit, typed_with_units
from lotlife.plans.numbers import N
from lotlife.plans.plan import Plan
from lotlife.plans.schemes.mil_std_105 import LEVELS, InspectedPlan, inspected, preferred_aql
from lotlife.plans.timed.clock import WeibullClock
from lotlife.plans.timed.fixed import TotalTimePlan
from lotlife.plans.timed.plan import TimePlan
from lotlife.plans.timed.sequential import SequentialTimePlan
from lotlife.saved import SavedPlan, terms_to_save

PlanSource = Plan | TimePlan | PlanAnswer | TimePlanAnswer | str | PathLike[str]
Recalled = Plan | TimePlan | SavedPlan | None

UNSAVED = "the plan"
# What a saved plan may leave open, for these commands to add.
_ADDABLE = ("confidence", "producer_risk", "specified", "test_time", "time_unit")
_PLAIN_TOTALS = ("total_time", "failure_times", "accept_times", "reject_times")
_TIME_NUMBERS = ("c", "accept_times", "reject_times")


def recalled(given: Keywords) -> Recalled:
    if (source := given.get("plan")) is None or isinstance(source, Plan | TimePlan | SavedPlan):
        return source
    if isinstance(source, str | PathLike):
        return saved.load(source)
    if isinstance(source, DesignedPlan) and "no_plan" not in source:
        return SavedPlan.of(UNSAVED, source.saved_form())
    kind = "one of these" if isinstance(source, list) else f"not {quoted(source)}"
    raise InputError(f"{option('plan')} takes one plan, an answer of plan, or a saved file: {kind}")


def plan_of(source: Recalled) -> Plan | TimePlan | None:
    return source.plan if isinstance(source, SavedPlan) else source


def is_in_total_time(source: Recalled, given: Keywords) -> bool:
    if source:
        return isinstance(plan_of(source), TimePlan)
    return names_total_time(given)


def admitted(source: Recalled, asked: Keywords, kind: Kind) -> tuple[Keywords, list[str]]:
    """As `Keywords.admitted`, with each time in the plan's unit."""
    given, warnings = asked.admitted(kind)
    terms = source.terms if isinstance(source, SavedPlan) else Keywords({})
    if terms.time_unit and given.time_unit not in (None, terms.time_unit):
        error = contradiction(source, "time_unit", given["time_unit"], terms["time_unit"])
        raise InputError(f"{error.marked}. It is the plan's unit, not the record's")
    given = given.changed(time_unit=given.get("time_unit") or terms.get("time_unit"))
    has_times = isinstance(plan_of(source), TimePlan) or has_bare_times(terms)
    if has_times and not given.time_unit and (names := typed_with_units(given)):
        raise InputError(
            f"{option(names[0])} has a unit, but the plan names none; say which the plan is in "
            f"with {option('time_unit')}"
        )
    return in_one_unit(given), warnings


def stated_total(given: Keywords, beta: float) -> float | None:
    """`total_time`, or what n units come to in the test time."""
    if not given.among("n", "test_time"):
        return given.get("total_time")
    if "total_time" in given:
        raise InputError(
            f"give {option('total_time')}, or {option('n')} and {option('test_time')}, not both"
        )
    n, time = N.checked(given.get("n")), given["test_time"]
    return product(n, time) if beta == 1 else WeibullClock(None, beta, n).total_of(time)


def in_units(source: Recalled, given: Keywords) -> UnitDemonstration:
    if not source and "aql" in given:
        return _in_units(_by_aql(given), given)
    plan = plan_of(source)
    if isinstance(plan, InspectedPlan):
        plan, given = _as_inspected(source, plan, given), given.without("lot_size")
    else:
        cause = f"is for a MIL-STD-105 plan by {option('aql')}, or one that was saved with its AQL"
        given.refuse(["level", "inspection", "aql"], cause)
    if not isinstance(plan, Plan):
        scheme = unit_scheme(given)
        require_numbers(scheme, given, scheme.numbers, scheme.numbers)
        return _in_units(scheme.of(given.plan_numbers), given)
    own = {"n": plan.first_sample, **plan.values()}
    with_lot = given.changed(lot_size=given.get("lot_size") or own.get("lot_size"))
    if "scheme" in given and unit_scheme(with_lot) is not type(plan):
        raise contradiction(source, "scheme", given["scheme"], plan.scheme)
    _require_same(source, given, own, list(given.plan_numbers))
    return _in_units(plan, _with_saved_terms(source, given))


def _by_aql(given: Keywords) -> InspectedPlan:
    others = given.plan_numbers.keys() - {"lot_size"}
    given.refuse(sorted(others), "does not apply to MIL-STD-105, whose tables fix the plan")
    aql, inspection = preferred_aql(given["aql"], "aql"), given["inspection"]
    return inspected(standard_lot_size(given), aql, given["level"], inspection)


def _as_inspected(source: Recalled, plan: InspectedPlan, given: Keywords) -> InspectedPlan:
    """The inspection changes from lot to lot; the lot size, level and AQL do not."""
    own = {"aql": plan.aql_percent, "lot_size": plan.lot_size}
    _require_same(source, given, own, given.among(*own))
    inspection = given.get("inspection") or plan.inspection
    asked = inspected(plan.lot_size, plan.aql_percent, given["level"], inspection)
    if "level" in given and asked.code_letter != plan.code_letter:
        raise contradiction(source, "level", given["level"], None)
    return plan.under(inspection) if "inspection" in given else plan


def _in_units(plan: Plan, given: Keywords) -> UnitDemonstration:
    terms, test = unit_terms(given, model_of(given))
    require_count_law(type(plan), terms)
    if terms.prior and not plan.stops_early:
        raise InputError(f"{option('prior')} is for the single plan, not a {plan.label}")
    if plan.chances(FailureProbability.typed(1.0), terms.poisson).reject == 0:
        lowest = next(
            name for name in ("c", "c1", "accept", *plan.values()) if name in plan.values()
        )
        raise InputError(
            f"this plan accepts every lot; {option(lowest)} must be below the sample's size"
        )
    return UnitDemonstration(plan, test, terms)


def in_total_time(source: Recalled, given: Keywords) -> TimeDemonstration:
    """Beside a plan that is given whole, a total time is left for the caller."""
    sequential = is_sequential_in_time(given)
    if isinstance(plan := plan_of(source), TimePlan):
        if "scheme" in given and sequential != isinstance(plan, SequentialTimePlan):
            raise contradiction(source, "scheme", given["scheme"], plan.scheme)
        _require_same(source, given, plan.values(), given.among(*_TIME_NUMBERS))
    assert not isinstance(plan, Plan)
    terms = rate_terms(_with_saved_terms(source, given.without("test_time")))
    if terms.beta != 1:
        given.refuse(
            _PLAIN_TOTALS,
            "does not apply to a Weibull life, for which each unit's own time counts; give the "
            f"record, or {option('n')} and {option('test_time')}",
        )
    units = source.terms.get("n") if isinstance(source, SavedPlan) else None
    if not units and isinstance(terms, WeibullTerms) and "n" in given:
        units = N.checked(given["n"])
    return TimeDemonstration(plan or _typed_in_time(given, terms, sequential), terms, units)


def _typed_in_time(given: Keywords, terms: RateTerms, sequential: bool) -> TimePlan | None:
    if sequential and terms.beta != 1:
        raise InputError(f"give the sequential plan that was saved, with {option('plan')}")
    if sequential or given.among("accept_times", "reject_times"):
        return SequentialTimePlan(*(given.as_given.get(name, ()) for name in _TIME_NUMBERS[1:]))
    if "c" not in given:
        return None
    if _is_to_be_designed(given, terms):
        return fixed_plan(terms, given["c"])
    needed = "total_time" if terms.beta == 1 else "test_time"
    return TotalTimePlan(stated_total(given, terms.beta) or given[needed], given["c"])


def _is_to_be_designed(given: Keywords, terms: RateTerms) -> bool:
    """A confidence and c fix the plan's time. A total beside them is then the time run so far,
    unless a record gives that.
    """
    has_own_time = "data" in given and given.among("total_time", "test_time")
    return bool("confidence" in given and terms.requirement.value and not has_own_time)


def unused_by(plan: TimePlan | None, source: Recalled, given: Keywords) -> list[str]:
    is_typed = not source and isinstance(plan, SequentialTimePlan)
    return given.unused(["c"], "a sequential plan has none") if is_typed else []


def contradiction(source: Recalled, keyword: str, value: object, then: object) -> InputError:
    value, then = (x if x is None else " ".join(as_texts(keyword, x)) for x in (value, then))
    was = f"has {quoted(then)}" if then is not None else "was not made with it"
    return InputError(
        f"{option(keyword)} {quoted(value)} contradicts "
        f"{source.name if isinstance(source, SavedPlan) else UNSAVED}, which {was}; leave the "
        "option out, or design a new plan"
    )


def _require_same(
    source: Recalled, given: Keywords, own: Mapping[str, object], names: list[str]
) -> None:
    for name in names:
        if own.get(name) != np.asarray(given[name], object).tolist():
            raise contradiction(source, name, given[name], own.get(name))


def _with_saved_terms(source: Recalled, given: Keywords) -> Keywords:
    """Each given term is tried alone, so that the same thing spelled another way is no conflict."""
    if not isinstance(source, SavedPlan):
        return given
    try:
        then = _as_saved(source.plan, source.terms)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        raise saved.unusable(source.name, error) from None
    if (time := source.terms.get("test_time")) and given.get("test_time") == as_printed(time):
        given = given.without("test_time")
    for name in given.terms:
        value, terms = given.as_given[name], source.terms
        if name == "distribution" and not isinstance(value, str):
            terms = terms.without(*DEFINITION)
        elif name == "prior_range":
            terms = terms.without("prior")
        try:
            now = _as_saved(source.plan, terms.changed(**{name: value}))
        except InputError:
            now = {}
        if not all(
            _agree(now.get(key), then.get(key)) for key in then.keys() | now.keys() - {*_ADDABLE}
        ):
            raise contradiction(source, name, value, then.get(name))
    return source.terms.changed(
        **{name: given[name] for name in given.among(*_ADDABLE) if name not in then}
    )


def _as_saved(plan: Plan | TimePlan, terms: Keywords) -> dict[str, object]:
    if isinstance(plan, Plan):
        return terms_to_save(terms, _in_units(plan, terms))
    return terms_to_save(terms, TimeDemonstration(plan, rate_terms(terms)))


def _agree(now: object, then: object) -> bool:
    if isinstance(now, float) and isinstance(then, float):  # a rate was saved to 15 figures
        return math.isclose(now, then, rel_tol=1e-13)
    return now == then


def as_keywords(plan: Plan | TimePlan) -> dict[str, object]:
    if not isinstance(plan, InspectedPlan):
        return {"scheme": plan.scheme, **plan.values()}
    lot, aql = plan.lot_size, plan.aql_percent
    level = next(
        x for x in LEVELS if inspected(lot, aql, x, "normal").code_letter == plan.code_letter
    )
    return {"aql": aql, "lot_size": lot, "level": level, "inspection": plan.inspection}
