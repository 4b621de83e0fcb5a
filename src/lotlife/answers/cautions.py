"""Warnings about a plan: each approximation or assumption that breaks a stated risk, with the
figure that it hides. An ordinary plan has none.
"""

import math

from lotlife.decimals import complement
from lotlife.design.demonstration import Demonstration
from lotlife.design.unit_demonstration import UnitDemonstration
from lotlife.wording import UP, figures, percent

_ROUNDING = 1 + 1e-12
_SURPRISING_AVERAGE = 2  # times that at the requirement


def hidden_risks(found: UnitDemonstration, consumer_limit: bool = True) -> list[str]:
    """Unless `consumer_limit`, no confidence was asked for: the plan's own risk is the limit."""
    plan, terms = found.plan, found.terms
    consumer, producer, warnings = found.consumer, found.producer, []
    cause = (
        "Failures are binomial, not Poisson:"
        if plan.has_count_law
        else "This plan judges the one lot, not the process that made it. For lots from a process,"
    )
    if consumer:
        limit = float(complement(terms.confidence)) if consumer_limit else consumer.accept
        if terms.prior and consumer.real_accept > limit * _ROUNDING:
            warnings.append(
                "This is a credibility, which rests on the prior, and no confidence. A lot just at "
                f"the requirement passes {percent(consumer.real_accept, UP)} of the time."
            )
        elif consumer.real_accept > max(limit, consumer.accept) * _ROUNDING:
            warnings.append(
                f"{cause} the real consumer's risk is {percent(consumer.real_accept, UP)}, not "
                f"{percent(consumer.accept, UP)}."
            )
        if (after_clean_lots := found.risk_after_clean_lots or 0) > limit * _ROUNDING:
            warnings.append(
                "The confidence holds only if the earlier lots were as bad. After clean lots, one "
                f"just at the requirement passes {percent(after_clean_lots, UP)} of the "
                "time."
            )
    if producer and terms.good_model and producer.real_reject > terms.producer_risk:
        warnings.append(
            "No plan keeps the producer's risk under every model, so this one keeps it under the "
            "best fit alone. Under the worst model the real producer's risk is "
            f"{percent(producer.real_reject, UP)}."
        )
    elif producer and producer.real_reject > max(terms.producer_risk, producer.reject) * _ROUNDING:
        warnings.append(
            f"{cause} the real producer's risk is {percent(producer.real_reject, UP)}, not "
            f"{percent(producer.reject, UP)}."
        )
    usual = consumer.average if consumer else plan.first_sample
    if not math.isfinite(found.greatest_average_units):
        warnings.append("For lots of some qualities this plan practically never reaches a verdict.")
    elif plan.most_units is None and found.greatest_average_units > _SURPRISING_AVERAGE * usual:
        warnings.append(
            "There is no limit to the retesting: a lot of middling quality takes up to "
            f"{figures(found.greatest_average_units, digits=3)} units on average."
        )
    return warnings


def about_acceleration(given: Demonstration) -> list[str]:
    if not (acceleration := given.acceleration):
        return []
    factor = figures(acceleration.factor)
    if acceleration.may_count_twice:
        return [
            f"The typed acceleration factor, {figures(acceleration.typed)}, was multiplied by the "
            f"laws' own, which gives {factor}. If it is the same factor, it has been counted twice "
            "and the confidence does not hold; leave one out."
        ]
    if acceleration.repeats_the_heat:
        return [
            "A stress has the same levels as the temperatures, and both factors were multiplied, "
            f"which gives {factor}. If it is the temperature, it has been counted twice and the "
            "confidence does not hold; leave one out."
        ]
    if acceleration.factor >= 1:
        return []
    return [
        f"The acceleration factor is {factor}, so the test is milder than use. Are the levels "
        "swapped?"
    ]
