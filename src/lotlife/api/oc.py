"""`oc`: the operating characteristic of a given plan."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from lotlife.answers.curve import CurveAnswer, TimeCurve
from lotlife.api import given_plan
from lotlife.api.entrance import Stresses, Time, answered_by
from lotlife.api.given_plan import PlanSource, Recalled
from lotlife.arguments import CountLaw
from lotlife.design.curves import at_one_law, curve
from lotlife.design.rate_terms import WeibullTerms
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.options.keywords import Keywords
from lotlife.options.option import Kind
from lotlife.saved import SavedPlan

_RELIABILITY = 0.9  # of the reliable life


def answer(asked: Keywords) -> CurveAnswer | TimeCurve:
    source = given_plan.recalled(asked)
    if given_plan.is_in_total_time(source, asked):
        return _in_total_time(source, given_plan.admitted(source, asked, Kind.TIME_CURVE)[0])
    return _in_units(source, given_plan.admitted(source, asked, Kind.UNIT_CURVE)[0])


def _in_units(source: Recalled, given: Keywords) -> CurveAnswer:
    """With a law, `reliability` and `age` are for two columns; without, the requirement."""
    described = [given, source.terms] if isinstance(source, SavedPlan) else [given]
    has_law = any(each.among("distribution", "cdf", "scipy", "models") for each in described)
    whole = given_plan.in_units(source, given.without("reliability", "age") if has_law else given)
    shown = replace(whole, terms=at_one_law(whole.terms, whole.test))
    if whole.terms.specification.is_uncertain:
        if not isinstance(source, SavedPlan):
            raise InputError("oc takes one value for each shape, not a range", "shape")
        warning = (
            "The plan holds for several models. This is the curve of the one that sets n; under "
            "the others, better lots may pass less often."
        )
        shown = replace(shown, warnings=(warning,))
    age = (given.get("age") or whole.test.time_in_use) if has_law else None
    lives, shares = (given[name] if name in given else np.empty(0) for name in ("true_life", "p"))
    reliability = given.get("reliability") or _RELIABILITY
    found = curve(shown.plan, shown.test, shown.terms, lives, shares, reliability, age)
    return CurveAnswer.of(shown, found, reliability, age)


def _in_total_time(source: Recalled, given: Keywords) -> TimeCurve:
    shown = given_plan.in_total_time(source, given)
    if shown.plan is None:
        raise InputError(f"a plan in total time needs {option('c')}")
    own = shown.plan.values().get("total_time")
    if (total := given_plan.stated_total(given, shown.terms.beta)) and total != own:
        raise given_plan.contradiction(source, "total_time", total, own)
    lives = given.get("true_life")
    if isinstance(shown.terms, WeibullTerms):
        shown = shown.for_curves()
    found = TimeCurve.of(shown, lives if lives is not None and lives.size else shown.spread())
    found.warnings.extend(given_plan.unused_by(shown.plan, source, given))
    return found


@answered_by(answer)
def oc(
    distribution: str | Distribution | None = None,
    *,
    plan: PlanSource | None = None,
    test_time: Time | None = None,
    time_unit: str | None = None,
    shape: Shapes | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    model: CountLaw = "binomial",
    life: str | None = None,
    specified: Time | None = None,
    true_life: ArrayLike | None = None,
    p: ArrayLike | None = None,
    reliability: float = 0.9,
    age: Time | None = None,
    producer_risk: float = 0.05,
    mtbf: Time | None = None,
    failure_rate: float | str | None = None,
    total_time: Time | None = None,
    accept_times: Sequence[Time | None] | None = None,
    reject_times: Sequence[Time | None] | None = None,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = "single",
    n: int | None = None,
    c: int | None = None,
    n1: int | None = None,
    n2: int | None = None,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    submissions: int | None = None,
    groups: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    aql: float | None = None,
    level: str = "II",
    inspection: str = "normal",
    sizes: Sequence[int] | None = None,
    accept: Sequence[int] | None = None,
    reject: Sequence[int] | None = None,
) -> CurveAnswer | TimeCurve:
    """Show a plan's chance of accepting a lot, against its true life: what `lotlife oc` answers.

    `plan` may be a plan such as `DoublePlan(16, 14, 0, 2)`, an answer of `plan`, or its saved file.

    Returns
    -------
    A `CurveAnswer`, which is a dict; for a plan in total time, a `TimeCurve`.

    Examples
    --------
    >>> curve = oc("exponential", n=5, c=0, test_time=60, true_life=[300])
    >>> round(curve.points[0].p_accept, 6)
    0.367879
    """
