"""Which plans a set of keywords asks for: one, a trade-off, a comparison or the standard's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

from lotlife import arguments
from lotlife.advice.options import (
    Options,
    chosen_scheme,
    numbers_in,
    refuse,
    require_count,
    require_numbers,
    unused,
    without,
)
from lotlife.advice.shown import shown_by
from lotlife.advice.terms import GOOD_KEYWORDS, life_test_of, terms_of
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.plan_lists import Comparison, PlanList
from lotlife.answers.standard import StandardAnswer
from lotlife.design.demonstration import Terms
from lotlife.design.designing import NoPlanError, design, shortest_test
from lotlife.design.life_test import LifeTest
from lotlife.design.model import LifetimeModel
from lotlife.design.requirement import LifeRequirement
from lotlife.design.standard import Inspection, standard_plan
from lotlife.errors import InputError, option
from lotlife.plans.numbers import C1, C2, C, N, Number
from lotlife.plans.plan import Plan
from lotlife.plans.register import NUMBERS, SCHEMES, find_scheme
from lotlife.plans.schemes.mil_std_105 import MAX_LOT
from lotlife.plans.schemes.single import SinglePlan

_MOST_C_FOR_GIVEN_N = 200

Given = dict[str, int]


def answer_for(
    options: Options, model: LifetimeModel | None, good_model: LifetimeModel | None = None
) -> PlanAnswer | PlanList:
    if "acceptable_life" in options or not find_scheme(options.get("scheme", "single")).meets_risks:
        return _standard(options, model)
    if (options.get("level", "II"), options.get("inspection", "normal")) != ("II", "normal"):
        raise InputError(
            f"{option('level')} and {option('inspection')} are for MIL-STD-105; give "
            f"{option('acceptable_life')}"
        )
    terms = replace(terms_of(options, model), good_model=good_model)
    test = life_test_of(options, terms)
    if model is None and "n" in options:
        return shown_by(options, terms, test)
    if terms.requirement.value is None:
        raise InputError(
            f"give the requirement: {option('specified')}, {option('reliability')} or "
            f"{option('hazard_rate')}"
        )
    if model and ("test_time" in options) == ("n" in options):
        raise InputError(
            f"give either {option('test_time')}, to find n, or {option('n')}, to find the shortest "
            "test"
        )
    arguments.one_probability("confidence", options.get("confidence"))
    numbers = {
        name: NUMBERS[name].checked(x) for name, x in numbers_in(without(options, "n")).items()
    }
    if options.get("compare"):
        refuse(options, ["n"], f"works with the plain single plan only; give {option('test_time')}")
        return _comparison(options, terms, test, numbers)
    return _of_one_scheme(options, terms, test, numbers)


def _names(numbers: Sequence[Number]) -> list[str]:
    return [number.name for number in numbers]


def _of_one_scheme(
    options: Options, terms: Terms, test: LifeTest, numbers: Given
) -> PlanAnswer | PlanList:
    scheme = chosen_scheme(options)
    require_numbers(
        scheme, numbers, _names((*scheme.given, *scheme.optional)), _names(scheme.fixed)
    )
    require_count(scheme, terms.poisson)
    lacking = [number for number in scheme.given if number.name not in numbers]
    acceptance_numbers = numbers.keys() & {C.name, C1.name, C2.name}
    if terms.good and lacking and acceptance_numbers:
        raise InputError(
            f"give {option(lacking[0].name)} too, or leave all acceptance numbers to the search"
        )
    choices = [numbers] if terms.good else list(_choices(numbers, lacking))
    if "n" not in options:
        answers = _for_time(scheme, terms, test, choices)
    elif scheme.stops_early:
        answers = _for_units(N.checked(options["n"]), terms, test, choices)
    else:
        raise InputError(
            f"{option('n')} works with the plain single plan only; give {option('test_time')}"
        )
    return PlanList(answers) if lacking and not terms.good else answers[0]


def _choices(numbers: Given, lacking: Sequence[Number]) -> Iterator[Given]:
    if C2.name in numbers and numbers.get(C1.name, 0) >= numbers[C2.name]:
        raise InputError(f"{option('c1')} must be below {option('c2')}")
    for values in product(*(number.tried for number in lacking)):
        yield _completed(numbers, dict(zip(_names(lacking), values, strict=True)))


def _completed(numbers: Given, defaults: Given) -> Given:
    found = defaults | numbers
    if C2.name in defaults.keys() - numbers.keys():
        found[C2.name] += found[C1.name]
    return found


def _for_time(
    scheme: type[Plan], terms: Terms, test: LifeTest, choices: list[Given]
) -> list[PlanAnswer]:
    answers, refusals = [], []
    for numbers in choices:
        try:
            answers.append(PlanAnswer.of(design(scheme, terms, test, numbers)))
        except NoPlanError as error:
            refusals.append(error)
    if not answers:
        raise refusals[0]
    return answers


def _for_units(n: int, terms: Terms, test: LifeTest, choices: list[Given]) -> list[PlanAnswer]:
    searching = not choices[0]
    tried = range(_MOST_C_FOR_GIVEN_N + 1) if searching else [each["c"] for each in choices]
    if tried[0] >= n:
        raise InputError(f"{option('c')} must be below {option('n')}, or every lot is accepted")
    answers = []
    for c in tried[:n] if len(tried) > 1 else tried:
        if found := shortest_test(SinglePlan(n, c), terms, test):
            answers.append(PlanAnswer.of(found, "test_time"))
            if searching:
                break
    if not answers:
        cause = "both risks" if terms.good else "the confidence"
        raise NoPlanError(
            f"no test of {n} units, with c up to {min(tried[-1], n - 1)}, meets {cause}; test more "
            "units",
            "n",
        )
    return answers


def _comparison(options: Options, terms: Terms, test: LifeTest, numbers: Given) -> Comparison:
    limits = {
        each.name for scheme in SCHEMES.values() for each in (*scheme.fixed, *scheme.optional)
    }
    if find_scheme(options.get("scheme", "single")).scheme != "single" or (
        terms.good and numbers.keys() - limits
    ):
        raise InputError(
            f"{option('compare')} takes no {option('scheme')}, nor, with a good lot, acceptance "
            "numbers"
        )
    answers, used = Comparison(), set[str]()
    for scheme in SCHEMES.values():
        needed = scheme.fixed if terms.good else scheme.given
        if (
            not scheme.meets_risks
            or (scheme.needs_good_lot and not terms.good)
            or (terms.poisson and not scheme.has_count_law)
            or any(each.usual is None and each.name not in numbers for each in needed)
        ):
            continue
        own = {k: v for k, v in numbers.items() if k in _names((*needed, *scheme.optional))}
        usual = {each.name: each.usual for each in needed if each.usual is not None}
        used |= own.keys()
        try:
            answers.append(PlanAnswer.of(design(scheme, terms, test, _completed(own, usual))))
        except NoPlanError as error:
            answers.append(
                PlanAnswer(scheme=scheme.scheme, n=None, no_plan=error.with_flags(), warnings=[])
            )
    if all(each.no_plan for each in answers):
        raise NoPlanError(answers[0].no_plan)
    idle = unused(options, sorted(numbers.keys() - used), "none of these plans takes it")
    for each in answers:
        each.warnings.extend([*idle, *_beyond_the_lot(each, numbers.get("lot_size"))])
    return answers


def _beyond_the_lot(answer: PlanAnswer, lot_size: int | None) -> list[str]:
    if answer.no_plan or lot_size is None or (answer.most_units or answer.n) <= lot_size:
        return []
    needs = f"needs {answer.n}" if answer.n > lot_size else f"may need {answer.most_units}"
    return [f"This plan {needs} units, and the lot has only {lot_size}."]


def _standard(options: Options, model: LifetimeModel | None) -> StandardAnswer:
    fixed = "does not apply to MIL-STD-105, whose tables fix the plan"
    others = [name for name in NUMBERS if name != "lot_size"]
    refuse(options, [*others, "confidence", "good_life", "compare"], fixed)
    if find_scheme(options.get("scheme", "single")).scheme not in ("single", "mil_std_105"):
        refuse(options, ["scheme"], fixed)
    idle = ("producer_risk", *GOOD_KEYWORDS)
    terms = terms_of(without(options, *idle), model)
    if not isinstance(terms.requirement, LifeRequirement):
        raise InputError(
            f"MIL-STD-105 takes a distribution and {option('acceptable_life')}; for a reliability, "
            f"use {option('life', 'B10')} or the like"
        )
    lot_size = arguments.one_whole("lot_size", options.get("lot_size"), 2, MAX_LOT)
    acceptable = terms.requirement.at(options.get("acceptable_life"), "acceptable_life")
    inspection = Inspection(
        lot_size, options.get("level", "II"), options.get("inspection", "normal")
    )
    choice = standard_plan(
        replace(terms, good=acceptable), life_test_of(options, terms), inspection
    )
    return StandardAnswer.chosen(
        choice, unused(options, idle, "the standard's tables fix the plan")
    )
