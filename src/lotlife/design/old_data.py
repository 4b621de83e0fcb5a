"""What uncertainty about the model costs a plan from old data, and where it costs least."""

from dataclasses import replace
from typing import NamedTuple

from lotlife.design.designing import shortest_test
from lotlife.design.model import LifetimeModel
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.problem import Problem
from lotlife.plans.schemes.single import SinglePlan

_WIDE, _CLOSE = 1.5, 1.15  # times the units that the best fit alone needs
# Of the required life. All models agree at a percentile itself, and most nearly just past a mean.
_RATIOS = (1, 1.1, 1.25, 1.5)


class BestFit(NamedTuple):
    law: Distribution
    alone: UnitDemonstration | None  # the same design, under this law alone
    agreeing: UnitDemonstration | None  # at the test time where the models come nearest


def beside_best_fit(designed: UnitDemonstration, law: Distribution) -> BestFit:
    alone = redesigned_under(designed, LifetimeModel.of(law))
    has_units = alone and designed.solved_for == "n"
    return BestFit(law, alone, _agreeing(designed, alone) if alone and has_units else None)


def redesigned_under(designed: UnitDemonstration, model: LifetimeModel) -> UnitDemonstration | None:
    """With its units, or else its test time, found again."""
    terms = designed.terms.under(model)
    if designed.solved_for == "n":
        return designed.redesigned(terms, designed.test)
    if designed.solved_for is None:
        return None
    try:
        test = shortest_test(SinglePlan.of(designed.plan.values()), terms, designed.test)
    except InputError:
        return None
    return replace(designed, test=test, terms=terms) if test else None


def asks_for_more(other: UnitDemonstration, designed: UnitDemonstration) -> bool:
    return other.units > designed.units or (other.test.time or 0) > 1.01 * (designed.test.time or 0)


def _agreeing(designed: UnitDemonstration, alone: UnitDemonstration) -> UnitDemonstration | None:
    """None unless the models disagree widely."""
    nearest, least = None, designed.units / alone.units
    for ratio in _RATIOS if least > _WIDE else ():
        test = designed.test.lasting(float(f"{designed.terms.requirement.age * ratio:.12g}"))
        robust, fitted = (designed.redesigned(each.terms, test) for each in (designed, alone))
        if robust and fitted and (excess := robust.units / fitted.units) < least:
            nearest, least = robust, excess
        if least <= _CLOSE:
            break
    return nearest


def risk_under(designed: UnitDemonstration, model: LifetimeModel) -> float | None:
    """The real consumer's risk of this plan, if lives follow that model."""
    consumer = replace(designed, terms=designed.terms.under(model)).consumer
    return consumer.real_accept if consumer else None


def risk_at(designed: UnitDemonstration, p: float) -> float:
    """The real chance that a lot passes, if that share of it fails on test."""
    return float(designed.plan.for_process().chances(FailureProbability.typed([p])).accept[0])


def units_at(designed: UnitDemonstration, p: float) -> int | None:
    """That the same design would need, for the consumer's risk alone."""
    if designed.solved_for != "n" or designed.terms.good or not p:
        return None
    scheme, terms = type(designed.plan), designed.terms
    problem = Problem(designed.given, FailureProbability.typed([p]), terms.confidence)
    numbers, status = scheme.design(problem)
    if status[0]:
        return None
    plan = scheme.of({name: values[0] for name, values in numbers.items()})
    return plan.most_units or plan.first_sample
