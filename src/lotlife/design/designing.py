"""The plan that meets one set of terms. The scheme's designer searches, as for tables."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from lotlife.decimals import complement
from lotlife.design.life_test import LifeTest
from lotlife.design.specification import Specification, Terms
from lotlife.errors import InputError, option
from lotlife.kernels.status import C_TOO_LARGE, N_TOO_LARGE, NO_PLAN, REASONS, STATUSES
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.plan import Plan
from lotlife.plans.prior import credible_sizes
from lotlife.plans.problem import Problem
from lotlife.plans.risks import Risk
from lotlife.plans.schemes.single import SinglePlan
from lotlife.plans.single_search import odds_at_acceptance

# Rounding must not leave a test a hair too short for its n.
_NUDGES = (0, 1e-15, 1e-14, 1e-13, 1e-12, 1e-11, 1e-10, 1e-9)


class NoPlanError(InputError):
    """The terms are sound, but this scheme cannot meet them."""


def good_failure(terms: Terms, test: LifeTest) -> FailureProbability | None:
    if not terms.good:
        return None
    model = terms.good_model or terms.specification.model
    return Specification(model, terms.good).case(test, greatest=True).failure


class Designed(NamedTuple):
    plan: Plan
    least_average: float | None  # below which no plan's average units can go


def design(scheme: type[Plan], terms: Terms, test: LifeTest, given: Mapping[str, int]) -> Designed:
    bad = terms.specification.case(test).failure
    good = good_failure(terms, test)
    problem = Problem(given, bad, terms.confidence, terms.poisson, good, terms.producer_risk)
    if prior := terms.prior:
        cell = given["c"], terms.requirement.value or 0, terms.confidence
        numbers, status = credible_sizes([prior.a], prior.b, *cell)
    else:
        numbers, status = scheme.design(problem)
    if status[0]:
        raise _no_plan(scheme, terms, test, given, status[0])
    found = {name: values[0] for name, values in numbers.items()}
    return Designed(scheme.of(found), found.get("least_average"))


def _no_plan(
    scheme: type[Plan], terms: Terms, test: LifeTest, given: Mapping[str, int], status: int
) -> NoPlanError:
    chosen = [each.name for each in scheme.given if each not in scheme.fixed and each.name in given]
    if terms.good and chosen and status == NO_PLAN:
        values = ", ".join(f"{name} = {given[name]}" for name in chosen)
        options = ", ".join(map(option, chosen))
        return NoPlanError(f"no plan with {values} meets both risks; leave {options} out")
    if scheme.needs_good_lot and (
        limited := _beyond_its_limits(scheme, terms, test, given, status)
    ):
        return limited
    if status == C_TOO_LARGE and "extensions" in given and not terms.good:
        return NoPlanError(
            f"a {scheme.label} has {scheme.search_bounds}; allow fewer failures", "c"
        )
    if status == N_TOO_LARGE:
        advice = "test for longer" if terms.specification.model else "ask for less reliability"
    elif terms.good:
        advice = "allow more risk, a better good lot or a narrower shape"
    else:
        advice = "test for longer, or allow fewer failures"
    bounds = f" (searched: {scheme.search_bounds})" if terms.good else ""
    return NoPlanError(f"no {scheme.label}: {REASONS[STATUSES[status]]}{bounds}; {advice}")


def _beyond_its_limits(
    scheme: type[Plan], terms: Terms, test: LifeTest, given: Mapping[str, int], status: int
) -> NoPlanError | None:
    """What would do, where the single plan shows that the risks can be met."""
    try:
        n = design(SinglePlan, terms, test, {}).plan.first_sample
    except NoPlanError:
        return None
    if status == NO_PLAN:
        return NoPlanError(
            f"no {scheme.label} within {given.get('most_units')} units meets both risks; "
            f"{option('most_units', n)} or more would do"
        )
    advice = (
        f"test more units at a time with {option('group_size')}"
        + (f", or lower {option('most_units')}" if "most_units" in given else "")
        if status == N_TOO_LARGE
        else f"use the single plan, of {n:,} units"
    )
    return NoPlanError(
        f"no {scheme.label} within the search's limits ({scheme.search_bounds}); {advice}"
    )


def critical_odds(plan: SinglePlan, terms: Terms) -> float:
    """The odds of failure from which on the plan gives the confidence."""
    risk = complement(terms.confidence)
    return float(odds_at_acceptance(plan.n, plan.c, risk, terms.confidence, terms.poisson))


def shortest_test(plan: SinglePlan, terms: Terms, conditions: LifeTest) -> LifeTest | None:
    """The shortest test in which the plan gives the confidence; None if there is none, or if it
    then rejects too many good lots.
    """
    odds = critical_odds(plan, terms)
    time = terms.specification.shortest_test(odds) if odds < math.inf else math.inf
    if not 0 < time < math.inf:
        return None
    for nudge in _NUDGES:
        test = conditions.lasting(time * (1 + nudge))
        bad = terms.specification.case(test).failure
        numbers, status = plan.design(Problem({"c": plan.c}, bad, terms.confidence, terms.poisson))
        if not status[0] and numbers["n"][0] <= plan.n:
            return test if passes_good_lots(plan, terms, test) else None
    return None


def passes_good_lots(plan: Plan, terms: Terms, test: LifeTest) -> bool:
    good = good_failure(terms, test)
    if not good:
        return True
    risk = Risk(type(plan), good, np.array([terms.producer_risk]), False, terms.poisson)
    return bool(risk.met({name: np.ravel(value) for name, value in plan.values().items()})[0])
