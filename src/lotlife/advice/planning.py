"""From a requirement to a plan."""

import math
from collections.abc import Iterator
from itertools import product as combinations
from typing import Any, Unpack

from lotlife.advice.product import (
    Product,
    RequirementOptions,
    positive,
    probability,
    require_known,
    whole,
)
from lotlife.advice.question import Question
from lotlife.advice.scheme_options import flag, require_applicable
from lotlife.advice.standard import standard_plan
from lotlife.errors import InputError
from lotlife.kernels.status import MAX_N
from lotlife.plans.schemes import LIMITS, SCHEMES, SINGLE, Numbers, find_scheme, scheme_key

# Shown as a trade-off for each number left out.
_TRIED = {"c": range(6), "c1": range(2), "c2": range(1, 4), "i": range(1, 4)}


def plan(
    distribution: str | None = None,
    *,
    test_time: float | None = None,
    confidence: float | None = None,
    c: int | None = None,
    n: int | None = None,
    good_life: float | None = None,
    good_reliability: float | None = None,
    good_hazard_rate: float | None = None,
    producer_risk: float = 0.05,
    scheme: str = "single",
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    compare: bool = False,
    acceptable_life: float | None = None,
    level: str = "II",
    inspection: str = "normal",
    **requirement: Unpack[RequirementOptions],
) -> Any:
    """What `lotlife plan --json` prints, from the same options: a dict for one plan, or a list
    of them for a trade-off (acceptance numbers left out) or a comparison.
    """
    require_known(requirement, RequirementOptions)
    bad = Product.described(distribution, requirement)
    numbers = {"c": c, "c1": c1, "c2": c2, "i": i, "group_size": group_size, "lot_size": lot_size}
    given = {k: whole(flag(k), v, *LIMITS[k]) for k, v in numbers.items() if v is not None}
    goods = {"life": good_life, "reliability": good_reliability, "hazard_rate": good_hazard_rate}
    if acceptable_life is not None or scheme_key(scheme) == "mil_std_105":
        extra = {
            **numbers,
            "lot_size": None,
            "n": n,
            "confidence": confidence,
            "good_life": good_life,
            "compare": compare or None,
            "scheme": None if scheme_key(scheme) in ("single", "mil_std_105") else scheme,
        }
        for name in (name for name, value in extra.items() if value is not None):
            raise InputError(
                f"{flag(name)} does not apply to MIL-STD-105, whose tables fix the plan"
            )
        return standard_plan(bad, lot_size, acceptable_life, test_time, level, inspection)
    if (level, inspection) != ("II", "normal"):
        raise InputError("--level and --inspection are for MIL-STD-105; give --acceptable-life")
    if bad.level is None:
        raise InputError(
            "give the requirement: --specified, or --reliability or --hazard-rate with --age"
        )
    if (test_time is None) == (n is None):
        raise InputError("give either --test-time, to find n, or --n, to find the shortest test")
    risk_levels = (
        probability("--confidence", confidence),
        probability("--producer-risk", producer_risk),
    )
    question = Question(bad, _good_product(bad, goods), *risk_levels)
    chosen = find_scheme(scheme)
    if chosen is SINGLE and "lot_size" in given and not compare:
        chosen = SCHEMES["finite_lot"]
    if n is not None and (compare or chosen is not SINGLE):
        raise InputError("--n works with the plain single plan only; give --test-time")
    if compare:
        if chosen is not SINGLE or (question.good and given.keys() - {"group_size", "lot_size"}):
            raise InputError(
                "--compare takes no --scheme, nor, with a good lot, acceptance numbers"
            )
        return question.compared(positive("--test-time", test_time), given)
    require_applicable(chosen, given, bad, chosen.given, chosen.fixed)
    missing = [name for name in chosen.given if name not in given]
    if question.good and missing and set(given) - {*chosen.fixed, "i"}:
        raise InputError(
            f"give {flag(missing[0])} too, or leave all acceptance numbers to the search"
        )
    choices = [given] if question.good else list(_choices(given, missing))
    if n is not None:
        answers = question.for_units(whole("--n", n, 1, MAX_N), choices)
    else:
        answers = question.for_time(chosen, positive("--test-time", test_time), choices)
    return answers if missing and not question.good else answers[0]


def _good_product(bad: Product, goods: dict[str, float | None]) -> Product | None:
    option = flag(f"good_{bad.measure}")
    if any(value is not None for measure, value in goods.items() if measure != bad.measure):
        raise InputError(f"with this requirement, describe the good lot with {option}")
    if goods[bad.measure] is None:
        return None
    good, lower_is_better = bad.requiring(goods[bad.measure], option), bad.measure == "hazard_rate"
    assert good.level and bad.level
    if good.level == bad.level or (good.level < bad.level) != lower_is_better:
        raise InputError(
            f"{option} must be {'below' if lower_is_better else 'above'} the requirement, "
            f"{bad.level:g}"
        )
    return good


def _choices(given: Numbers, missing: list[str]) -> Iterator[Numbers]:
    if given.get("c1", 0) >= given.get("c2", math.inf):
        raise InputError("--c1 must be below --c2")
    for values in combinations(*(_TRIED[name] for name in missing)):
        numbers = given | dict(zip(missing, values, strict=True))
        if "c2" in missing:
            numbers["c2"] += numbers["c1"]
        yield numbers
