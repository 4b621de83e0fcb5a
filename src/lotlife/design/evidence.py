"""What the failures in a sample of fixed size show, by inverting the tail that defines a plan."""

import math
from dataclasses import dataclass

from lotlife.design.demonstration import Demonstration
from lotlife.design.designing import critical_odds
from lotlife.plans.schemes.single import SinglePlan


@dataclass(frozen=True)
class Evidence:
    confidence_reached: float | None  # that the requirement is met, by the plan's count
    real_confidence: float | None  # the same with binomial failures
    bound: float | None  # on the requirement's measure, at the terms' confidence


def evidence(demonstration: Demonstration, units: int, failures: int) -> Evidence:
    terms, test = demonstration.terms, demonstration.test
    is_required = terms.requirement.value is not None
    if failures >= units and not terms.prior:
        return Evidence(0.0, 0.0, None) if is_required else Evidence(None, None, None)
    if prior := terms.prior:
        required = terms.requirement.value
        credible = prior.credibility(units, failures, required) if required else None
        return Evidence(
            credible, credible, prior.least_reliability(units, failures, terms.confidence)
        )
    # The plan that would just have accepted this sample.
    seen = SinglePlan.batch({"n": units, "c": failures})
    reached = real = None
    if is_required:
        failure = terms.specification.case(test).failure
        reached, real = (float(seen.chances(failure, x).reject[0]) for x in (terms.poisson, False))
    odds = critical_odds(seen, terms)
    bound = terms.specification.quality(odds, test, best=False) if 0 < odds < math.inf else None
    return Evidence(reached, real, bound)
