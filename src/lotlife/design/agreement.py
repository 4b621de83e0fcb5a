"""What uncertainty about the model costs, and the test time at which it costs least."""

from dataclasses import replace

from lotlife.design.demonstration import Demonstration, Terms
from lotlife.design.designing import design, shortest_test
from lotlife.design.life_test import LifeTest
from lotlife.design.model import LifetimeModel
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.schemes.single import SinglePlan

_WIDE, _CLOSE = 1.5, 1.15  # times the units that the best fit alone needs
# Of the required life. All models agree at a percentile itself, and most nearly just past a mean.
_RATIOS = (1, 1.1, 1.25, 1.5)


def _under(terms: Terms, law: Distribution) -> Terms:
    return replace(terms, specification=replace(terms.specification, model=LifetimeModel.of(law)))


def redesigned(designed: Demonstration, terms: Terms, test: LifeTest) -> Demonstration | None:
    """The same design, under other terms or for another test."""
    try:
        return design(type(designed.plan), terms, test, designed.given)
    except InputError:
        return None


def best_fit_alone(
    designed: Demonstration, best: Distribution, unknown: str
) -> Demonstration | None:
    terms = _under(designed.terms, best)
    if unknown == "n":
        return redesigned(designed, terms, designed.test)
    try:
        return shortest_test(SinglePlan.of(designed.plan.values()), terms, designed.test)
    except InputError:
        return None


def risk_under(designed: Demonstration, law: Distribution) -> float:
    """The real consumer's risk of this plan, if lives follow that law."""
    failure = _under(designed.terms, law).specification.case(designed.test).failure
    return float(designed.plan.for_process().chances(failure).accept[0])


def units(designed: Demonstration) -> int:
    return designed.plan.most_units or designed.plan.first_sample


def agreement(
    designed: Demonstration, best: Distribution | None, alone: Demonstration | None
) -> Demonstration | None:
    """If the models disagree widely, the design at the test time where they come nearest."""
    if not best or not alone or units(designed) <= _WIDE * units(alone):
        return None
    terms, nearest, least = designed.terms, None, units(designed) / units(alone)
    for ratio in _RATIOS:
        test = designed.test.lasting(float(f"{terms.requirement.age * ratio:.12g}"))
        robust, fitted = (redesigned(designed, each, test) for each in (terms, _under(terms, best)))
        if robust and fitted and (excess := units(robust) / units(fitted)) < least:
            nearest, least = robust, excess
        if least <= _CLOSE:
            break
    return nearest
