"""What uncertainty about the model costs a plan from old data, and where it costs least."""

from dataclasses import replace
from typing import NamedTuple

from lotlife.design.designing import shortest_test
from lotlife.design.model import LifetimeModel
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.errors import InputError
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.schemes.single import SinglePlan

_WIDE, _CLOSE = 1.5, 1.15  # times the units that the best fit alone needs
# Of the required life. All models agree at a percentile itself, and most nearly just past a mean.
_RATIOS = (1, 1.1, 1.25, 1.5)


class BestFit(NamedTuple):
    law: Distribution
    alone: UnitDemonstration | None  # the same design, under this law alone
    agreeing: UnitDemonstration | None  # at the test time where the models come nearest


def beside_best_fit(designed: UnitDemonstration, law: Distribution) -> BestFit:
    terms = designed.terms.under(LifetimeModel.of(law))
    if designed.solved_for == "n":
        alone = designed.redesigned(terms, designed.test)
        return BestFit(law, alone, alone and _agreeing(designed, alone))
    if designed.solved_for is None:
        return BestFit(law, None, None)
    try:
        test = shortest_test(SinglePlan.of(designed.plan.values()), terms, designed.test)
    except InputError:
        test = None
    return BestFit(law, replace(designed, test=test, terms=terms) if test else None, None)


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


def risk_under(designed: UnitDemonstration, law: Distribution) -> float | None:
    """The real consumer's risk of this plan, if lives follow that law."""
    consumer = replace(designed, terms=designed.terms.under(LifetimeModel.of(law))).consumer
    return consumer.real_accept if consumer else None
