"""What a plan gives under its terms, and what it really gives.

A risk is real if it is the chance under the procedure as it would be run, with binomial failures.
"""

import math
from dataclasses import dataclass

import numpy as np

from lotlife.decimals import complement, precision
from lotlife.design.demonstration import Demonstration
from lotlife.lifetimes.distribution import Distribution
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts, bits_for
from lotlife.plans.plan import Plan


@dataclass(frozen=True)
class ConsumerRisks:
    """The chances that a lot just at the requirement is accepted."""

    p: float
    law: Distribution | None  # the worst that the model allows
    modelled: float  # by the count that the plan was designed with
    real: float
    after_clean_lots: float | None
    average_units: float


@dataclass(frozen=True)
class ProducerRisks:
    """For the good lot."""

    modelled_acceptance: float
    modelled: float
    real_acceptance: float
    real: float
    average_units: float


@dataclass(frozen=True)
class Assessment:
    demonstration: Demonstration
    consumer: ConsumerRisks | None
    producer: ProducerRisks | None
    greatest_average_units: float  # over lots of every quality; inf past the doubles


def assess(demonstration: Demonstration) -> Assessment:
    terms = demonstration.terms
    return Assessment(
        demonstration,
        _consumer(demonstration) if terms.requirement.value else None,
        _producer(demonstration) if terms.good else None,
        _greatest_average(demonstration.plan),
    )


def _accepted(plan: Plan, failure: FailureProbability, poisson: bool, confidence: float) -> float:
    """So near its limit that rounding could put it on the wrong side, it is found exactly."""
    accept = float(plan.chances(failure, poisson).accept[0])
    if not 1 < accept / complement(confidence) < 1 + 1e-9:
        return accept
    with precision(bits_for(accept)):
        return float(plan.verdicts(ExactCounts(failure, 0, poisson)).accept)


def _consumer(demonstration: Demonstration) -> ConsumerRisks:
    plan, terms = demonstration.plan, demonstration.terms
    failure, law = terms.specification.case(demonstration.test)
    lenient = plan.after_clean_lots()
    return ConsumerRisks(
        float(failure.p[0]),
        law,
        _accepted(plan, failure, terms.poisson, terms.confidence),
        _accepted(plan.for_process(), failure, False, terms.confidence),
        _accepted(lenient, failure, False, terms.confidence) if lenient else None,
        float(plan.average(failure, terms.poisson)[0]),
    )


def _producer(demonstration: Demonstration) -> ProducerRisks:
    plan, terms = demonstration.plan, demonstration.terms
    assert terms.good_lot
    failure = terms.good_lot.case(demonstration.test, greatest=True).failure
    accept, reject = plan.chances(failure, terms.poisson)
    real = plan.for_process().chances(failure)
    return ProducerRisks(
        float(accept[0]),
        float(reject[0]),
        float(real.accept[0]),
        float(real.reject[0]),
        float(plan.average(failure, terms.poisson)[0]),
    )


def _greatest_average(plan: Plan) -> float:
    if plan.most_samples == 1:
        return float(plan.first_sample)
    # The average is greatest where the verdict is in most doubt.
    centre = math.log(np.clip(plan.odds_at_rejection(0.5), 1e-200, 1e200))
    steps = np.sinh(np.linspace(-5, 5, 41)) / 8
    for _ in range(4):
        averages = plan.average(FailureProbability.from_odds(np.exp(centre + steps)))
        peak = int(averages.argmax())
        steps = np.linspace(steps[max(peak - 1, 0)], steps[min(peak + 1, steps.size - 1)], 17)
    return float(averages.max())


def odds_to_pass(demonstration: Demonstration) -> float:
    """The odds of failure at which a lot is rejected with just the producer's risk."""
    terms = demonstration.terms
    return float(demonstration.plan.odds_at_rejection(terms.producer_risk, terms.poisson))
