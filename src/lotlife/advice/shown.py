"""With no distribution and n given: the reliability, or the confidence, that those units show."""

import math
from dataclasses import replace

from lotlife.advice.options import Options, chosen_scheme, numbers_in, require_numbers
from lotlife.answers.plan import PlanAnswer, Unknown
from lotlife.answers.plan_lists import PlanList
from lotlife.design.demonstration import Demonstration, Terms
from lotlife.design.evidence import evidence
from lotlife.design.life_test import LifeTest
from lotlife.errors import InputError, option
from lotlife.plans.numbers import C, N
from lotlife.plans.schemes.single import SinglePlan
from lotlife.wording import DOWN, percent


def shown_by(options: Options, terms: Terms, test: LifeTest) -> PlanAnswer | PlanList:
    if not chosen_scheme(options).stops_early or options.get("compare"):
        raise InputError(
            f"{option('n')} works with the plain single plan only; `lotlife oc` shows what any "
            "other gives"
        )
    require_numbers(SinglePlan, numbers_in(options), ["n", "c"], [])
    if not options.keys() & {"reliability", "confidence"}:
        raise InputError(
            f"give {option('reliability')} to find the confidence, or {option('confidence')} to "
            "find the reliability"
        )
    n = N.checked(options["n"])
    allowed = [C.checked(options["c"])] if "c" in options else [c for c in C.tried if c < n]
    if allowed[0] >= n:
        raise InputError(f"{option('c')} must be below {option('n')}, or every lot is accepted")
    answers = PlanList(_shown(SinglePlan(n, c), options, terms, test) for c in allowed)
    return answers[0] if "c" in options else answers


def _shown(plan: SinglePlan, options: Options, terms: Terms, test: LifeTest) -> PlanAnswer:
    found, warnings = evidence(Demonstration(plan, test, terms), plan.n, plan.c), []
    unknown: Unknown = "reliability" if terms.requirement.value is None else "confidence"
    value = found.bound if unknown == "reliability" else found.confidence_reached
    if not value or value < 1e-15:
        raise InputError(f"{plan.n} units with {plan.c} failing show no {unknown} at all", "n")
    value = min(value, math.nextafter(1, 0))
    if unknown == "reliability":
        requirement = replace(terms.requirement, value=value)
        terms = replace(terms, specification=terms.specification.requiring(requirement))
    else:
        if "confidence" in options and value < terms.confidence * (1 - 1e-12):
            warnings.append(
                f"That is {percent(value, DOWN)}, short of the {percent(terms.confidence)} asked "
                "for."
            )
        terms = replace(terms, confidence=value)
    return PlanAnswer.of(Demonstration(plan, test, terms), unknown, warnings)
