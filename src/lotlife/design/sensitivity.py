"""How much a plan depends on the constants behind its acceleration."""

from dataclasses import replace
from typing import NamedTuple

from lotlife.design.acceleration import Variant
from lotlife.design.agreement import redesigned
from lotlife.design.demonstration import Demonstration
from lotlife.errors import InputError


class Sensitivity(NamedTuple):
    variant: Variant
    n: int | None  # that the same terms would then need
    test_time: float | None  # or else the time that the same units would
    consumer_risk: float | None  # that the plan as it stands would then run


def sensitivities(designed: Demonstration, for_units: bool) -> list[Sensitivity]:
    """`for_units` if it was n that was found. With no distribution, only the time can change."""
    test, terms = designed.test, designed.terms
    if not test.acceleration or test.time is None:
        return []
    found = []
    for variant in test.acceleration.variants():
        other = replace(test, acceleration=variant.acceleration)
        again, risk = None, None
        if terms.specification.model and terms.requirement.value:
            try:
                risk = float(
                    designed.plan.for_process()
                    .chances(terms.specification.case(other).failure)
                    .accept[0]
                )
            except InputError:
                continue
            again = redesigned(designed, terms, other) if for_units else None
        n = again.plan.most_units or again.plan.first_sample if again else None
        found.append(Sensitivity(variant, n, other.lasting(test.time_in_use).time, risk))
    return found
