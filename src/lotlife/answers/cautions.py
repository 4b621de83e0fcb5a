"""Warnings about a plan: each approximation or assumption that breaks a stated risk, with the
figure that it hides. An ordinary plan has none.
"""

import math

from lotlife.decimals import complement
from lotlife.design.assessing import Assessment
from lotlife.wording import UP, figures, percent

_ROUNDING = 1 + 1e-12
_SURPRISING_AVERAGE = 2  # times that at the requirement


def hidden_risks(found: Assessment, consumer_limit: bool = True) -> list[str]:
    """Unless `consumer_limit`, no confidence was asked for: the plan's own risk is the limit."""
    plan, terms = found.demonstration.plan, found.demonstration.terms
    consumer, producer, warnings = found.consumer, found.producer, []
    cause = (
        "Failures are binomial, not Poisson:"
        if plan.has_count_law
        else "This plan judges the one lot, not the process that made it. For lots from a process,"
    )
    if consumer:
        limit = float(complement(terms.confidence)) if consumer_limit else consumer.modelled
        if terms.prior and consumer.real > limit * _ROUNDING:
            warnings.append(
                "This is a credibility, which rests on the prior, and no confidence. A lot just at "
                f"the requirement passes {percent(consumer.real, UP)} of the time."
            )
        elif consumer.real > max(limit, consumer.modelled) * _ROUNDING:
            warnings.append(
                f"{cause} the real consumer's risk is {percent(consumer.real, UP)}, not "
                f"{percent(consumer.modelled, UP)}."
            )
        if consumer.after_clean_lots and consumer.after_clean_lots > limit * _ROUNDING:
            warnings.append(
                "The confidence holds only if the earlier lots were as bad. After clean lots, one "
                f"just at the requirement passes {percent(consumer.after_clean_lots, UP)} of the "
                "time."
            )
    if producer and terms.good_model and producer.real > terms.producer_risk:
        warnings.append(
            "No plan keeps the producer's risk under every model, so this one keeps it under the "
            "best fit alone. Under the worst model the real producer's risk is "
            f"{percent(producer.real, UP)}."
        )
    elif producer and producer.real > max(terms.producer_risk, producer.modelled) * _ROUNDING:
        warnings.append(
            f"{cause} the real producer's risk is {percent(producer.real, UP)}, not "
            f"{percent(producer.modelled, UP)}."
        )
    usual = consumer.average_units if consumer else plan.first_sample
    if not math.isfinite(found.greatest_average_units):
        warnings.append("For lots of some qualities this plan practically never reaches a verdict.")
    elif plan.most_units is None and found.greatest_average_units > _SURPRISING_AVERAGE * usual:
        warnings.append(
            "There is no limit to the retesting: a lot of middling quality takes up to "
            f"{figures(found.greatest_average_units, digits=3)} units on average."
        )
    return warnings


def about_acceleration(factor: float) -> list[str]:
    if factor >= 1:
        return []
    return [
        f"The acceleration factor is {figures(factor)}, so the test is milder than use. Are the "
        "levels swapped?"
    ]
