"""What `plan` is asked for, and its answer."""

from dataclasses import replace

from lotlife.answers.fit import FitAnswer, Fits
from lotlife.answers.plan import DesignedPlan
from lotlife.answers.plan_list import PlanList
from lotlife.answers.standard import StandardAnswer
from lotlife.answers.time_plan import TimePlanAnswer
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.api.old_data import OldData, old_record
from lotlife.api.terms import (
    TIME_SCHEMES,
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
from lotlife.design.demonstration import Choice, Demonstration, NoPlan
from lotlife.design.life_test import LifeTest
from lotlife.design.rate_terms import WeibullTerms
from lotlife.design.requirement import LifeRequirement, Requirement
from lotlife.design.specification import Terms
from lotlife.design.standard import StandardDemonstration, StandardTest
from lotlife.design.total_time import TimeDemonstration, TotalTimeTest
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.design.unit_test import EachScheme, OneScheme, UnitsAtHand, UnitTest
from lotlife.errors import InputError, option
from lotlife.options.keywords import Keywords
from lotlife.options.option import Kind
from lotlife.options.table import OPTIONS
from lotlife.options.text import command_line
from lotlife.options.times import in_one_unit
from lotlife.plans.numbers import C, N
from lotlife.plans.register import NUMBERS, SCHEMES, find_scheme, scheme_key
from lotlife.plans.schemes.mil_std_105 import preferred_aql
from lotlife.plans.schemes.single import SinglePlan
from lotlife.saved import terms_to_save
from lotlife.time_units import HOURS
from lotlife.wording import typed

_SINGLE_ONLY = f"{option('n')} works with the plain single plan only"


def answer(asked: Keywords) -> DesignedPlan | PlanList[DesignedPlan]:
    fitted = asked.get("distribution")
    is_fitted, kind = isinstance(fitted, Fits | FitAnswer), _kind(asked)
    given, warnings = asked.admitted(kind | Kind.OLD_DATA if "from_" in asked else kind)
    record = None if kind is Kind.TIME_PLAN else old_record(given)
    implied = record.unit if record else HOURS if "failure_rate" in given else None
    given, old_data = in_one_unit(given, implied), None
    if kind is Kind.TIME_PLAN:
        found: Demonstration | Choice = _total_time_test(given, warnings).design()
    elif record:
        test = _unit_test(kind, given, True, warnings)
        old_data = OldData.parse(given, record, test)
        found, warnings = old_data.design(test), [*old_data.warnings, *warnings]
    else:
        found = _unit_test(kind, given, False, warnings).design()
    stated = fitted._asked | asked.without("distribution").as_given if is_fitted else asked.as_given

    def worded(each: Demonstration | NoPlan) -> DesignedPlan:
        if isinstance(each, NoPlan):
            return PlanAnswer(scheme=each.scheme, n=None, no_plan=each.reason, warnings=[*warnings])
        plan = _answer_for(each)
        if old_data and isinstance(plan, PlanAnswer):
            old_data.explain(plan)
        plan.warnings.extend(warnings)
        plan._saved_terms = terms_to_save(given, each)
        alone = plan._choice(found.compares_schemes) if isinstance(found, Choice) else {}
        plan._command = command_line("plan", stated | {"compare": None} | alone)
        return plan

    if not isinstance(found, Choice):
        return worded(found)
    plans = PlanList(map(worded, found.plans))
    plans._compares_schemes, plans._command = found.compares_schemes, command_line("plan", stated)
    return plans


def _answer_for(found: Demonstration) -> DesignedPlan:
    if isinstance(found, StandardDemonstration):
        return StandardAnswer.looked_up(found)
    if isinstance(found, UnitDemonstration):
        return PlanAnswer.of(found)
    assert isinstance(found, TimeDemonstration)
    return TimePlanAnswer.of(found)


def _kind(asked: Keywords) -> Kind:
    if names_total_time(asked):
        return Kind.TIME_PLAN
    if asked.among("acceptable_life", "aql") or not find_scheme(asked["scheme"]).meets_risks:
        return Kind.STANDARD_PLAN
    if any(asked[name] != OPTIONS[name].default for name in ("level", "inspection")):
        raise InputError(
            f"{option('level')} and {option('inspection')} are for MIL-STD-105; give "
            f"{option('aql')} or {option('acceptable_life')}"
        )
    return Kind.UNIT_PLAN


def _numbers(given: Keywords) -> dict[str, int]:
    return {name: NUMBERS[name].checked(value) for name, value in given.plan_numbers.items()}


def _require_confidence(given: Keywords) -> None:
    if "confidence" not in given:
        raise InputError(f"{option('confidence')} is needed")


def _require_requirement(requirement: Requirement) -> None:
    if requirement.value is None:
        raise InputError(
            f"give the requirement: {option('specified')}, {option('reliability')} or "
            f"{option('hazard_rate')}"
        )


def _require_weibull_test(given: Keywords, terms: WeibullTerms) -> None:
    _require_requirement(terms.requirement)
    if scheme_key(given["scheme"]) not in TIME_SCHEMES:
        given.refuse(["most_time"], f"is for {option('scheme', 'sequential_time')}")
    if "n" not in given:
        given.refuse(["most_time"], f"is the time for each unit here, so it needs {option('n')}")


def _total_time_test(given: Keywords, warnings: list[str]) -> TotalTimeTest:
    terms, sequential, compare = rate_terms(given), is_sequential_in_time(given), "compare" in given
    if isinstance(terms, WeibullTerms):
        _require_weibull_test(given, terms)
    elif terms.requirement.value is None:
        raise InputError(f"give the requirement: {option('mtbf')} or {option('failure_rate')}")
    if given.time_unit == HOURS and (rate := given.get("failure_rate") or 0) >= 1:
        warnings.append(
            f"The failure rate is {typed(rate)} failures per hour. If you meant FIT, write "
            f"{typed(rate)}FIT."
        )
    if "n" in given and "test_time" in given:
        raise InputError(
            f"give {option('n')} or {option('test_time')}, since the plan sets the other; to see "
            f"what a test of that size shows, use `lotlife decide` with {option('failures')}"
        )
    _require_confidence(given)
    if sequential or compare:
        given.refuse(["c"], "does not apply to a sequential plan, or to a comparison with one")
    else:
        warnings += given.unused(["most_time"], "it is for a sequential plan")
    if sequential and compare:
        warnings += given.unused(["scheme"], "both schemes are compared")
    if sequential or compare:
        given.refuse(["extensions"], "is for a fixed plan; a sequential one goes on by itself")
    c, n, extensions = map(_numbers(given).get, ("c", "n", "extensions"))
    most, each = given.get("most_time"), given.get("test_time")
    return TotalTimeTest(terms, c, sequential, compare, most, n, each, extensions)


def _unit_test(kind: Kind, given: Keywords, from_data: bool, warnings: list[str]) -> UnitTest:
    terms, conditions = unit_terms(given, None if from_data else model_of(given), from_data)
    has_model = from_data or terms.specification.model is not None
    if not from_data and given.get("distribution") == "exponential" and terms.poisson:
        warnings.append(
            "This counts units that are not replaced, so it is no MTBF test, and is longer than "
            "one. For the total time that shows an MTBF, give --mtbf."
        )
    if kind is Kind.STANDARD_PLAN:
        return _standard(given, terms, conditions)
    if "n" in given and not has_model:
        return _units_at_hand(given, terms, conditions)
    _require_requirement(terms.requirement)
    if has_model and len(given.among("test_time", "n")) != 1:
        raise InputError(
            f"give either {option('test_time')}, to find n, or {option('n')}, to find the shortest "
            "test"
        )
    _require_confidence(given)
    numbers, scheme = _numbers(given), unit_scheme(given)
    if (units := numbers.pop("n", None)) and ("compare" in given or not scheme.stops_early):
        raise InputError(f"{_SINGLE_ONLY}; give {option('test_time')}")
    if "compare" in given:
        return _each_scheme(given, EachScheme(terms, conditions, numbers), warnings)
    require_numbers(scheme, given.without("n"), scheme.taken_by_design(), scheme.fixed)
    require_count_law(scheme, terms)
    if "extensions" in numbers and not terms.good:
        numbers.setdefault("c", 0)
    return OneScheme(terms, conditions, scheme, numbers, units)


def _each_scheme(given: Keywords, test: EachScheme, warnings: list[str]) -> EachScheme:
    limits = {each.name for x in SCHEMES.values() for each in (*x.fixed, *x.optional)}
    has_acceptance_numbers = bool(test.numbers.keys() - limits)
    if find_scheme(given["scheme"]) is not SinglePlan or (
        test.terms.good and has_acceptance_numbers
    ):
        raise InputError(
            f"{option('compare')} takes no {option('scheme')}, nor, with a good lot, acceptance "
            "numbers"
        )
    idle = test.numbers.keys() - {name for numbers in test.schemes().values() for name in numbers}
    warnings += given.unused(sorted(idle), "none of these plans takes it")
    return test


def _units_at_hand(given: Keywords, terms: Terms, conditions: LifeTest) -> UnitsAtHand:
    if not unit_scheme(given).stops_early or "compare" in given:
        raise InputError(
            f"{_SINGLE_ONLY}; for any other scheme, give {option('test_time')} instead"
        )
    require_numbers(SinglePlan, given, (N, C), ())
    if not given.among("reliability", "confidence"):
        raise InputError(
            f"give {option('reliability')} to find the confidence, or {option('confidence')} to "
            "find the reliability"
        )
    numbers = _numbers(given)
    return UnitsAtHand(terms, conditions, numbers["n"], numbers.get("c"), "confidence" in given)


def _standard(given: Keywords, terms: Terms, conditions: LifeTest) -> StandardTest:
    lot_size, history = standard_lot_size(given), given.get("history")
    chosen = given["level"], given["inspection"]
    if "aql" in given:
        given.refuse(["acceptable_life"], f"sets the AQL, so it does not go with {option('aql')}")
        aql = preferred_aql(given["aql"], "aql")
        return StandardTest(terms, conditions, lot_size, *chosen, aql, history)
    if not isinstance(terms.requirement, LifeRequirement):
        raise InputError(
            f"MIL-STD-105 takes {option('aql')}, or a distribution and "
            f"{option('acceptable_life')}; for a reliability, use {option('life', 'B10')} or the "
            "like"
        )
    terms = replace(terms, good=replace(terms.requirement, value=given["acceptable_life"]))
    return StandardTest(terms, conditions, lot_size, *chosen, None, history)
