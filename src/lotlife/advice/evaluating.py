"""`oc`: the operating characteristic of a given plan."""

from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.advice.given_plan import PlanSource, Saved, demonstration_of, recalled
from lotlife.advice.options import (
    BINOMIAL,
    PRODUCER_RISK,
    RELIABILITY,
    SINGLE,
    Stresses,
    given,
    without,
)
from lotlife.answers.curve import CurveAnswer
from lotlife.arguments import Model
from lotlife.design.curves import at_one_law, curve
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution


def oc(
    distribution: str | Distribution | None = None,
    *,
    plan: PlanSource | None = None,
    test_time: float | None = None,
    shape: Shapes | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    model: Model = BINOMIAL,
    life: str | None = None,
    specified: float | None = None,
    true_life: ArrayLike | None = None,
    p: ArrayLike | None = None,
    reliability: float = RELIABILITY,
    age: float | None = None,
    producer_risk: float = PRODUCER_RISK,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = SINGLE,
    n: int | None = None,
    c: int | None = None,
    n1: int | None = None,
    n2: int | None = None,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    groups: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
) -> CurveAnswer:
    """Show a plan's chance of accepting a lot, against its true life: what `lotlife oc` answers.

    Parameters
    ----------
    plan : a plan such as `DoublePlan(16, 14, 0, 2)`; or an answer of `plan`, or the file that it
        was saved to, which also give the test and the distribution.
    scheme, n, c, n1, n2, c1, c2, i, groups, group_size, lot_size : or the plan, by its numbers.
    distribution, shape, cdf, scipy, model, life, specified, test_time, producer_risk : as for
        `plan`, but each shape takes one value.
    acceleration, activation_energy, use_temperature, test_temperature, stress : as for `plan`.
    true_life, p : the lots to show, by life or by share failing on test; else a spread of them.
    reliability, age : for each lot's reliable life and hazard rate. With no distribution, they
        are the requirement.

    Examples
    --------
    >>> curve = oc("exponential", n=5, c=0, test_time=60, true_life=[300])
    >>> round(curve.points[0].p_accept, 6)
    0.367879
    """
    options, source = given(locals()), recalled(plan)
    described = {*options, *(source.terms if isinstance(source, Saved) else ())}
    has_law = bool(described & {"distribution", "cdf", "scipy", "models"})
    whole = demonstration_of(source, without(options, "reliability", "age") if has_law else options)
    if whole.terms.specification.is_uncertain and not isinstance(source, Saved):
        raise InputError("oc takes one value for each shape, not a range", "shape")
    demonstration, hazard_age = at_one_law(whole), None
    if has_law:
        hazard_age = whole.test.time_in_use if age is None else arguments.one_positive("age", age)
    lives = arguments.positive(option("true_life"), [] if true_life is None else true_life)
    shares = arguments.probability(option("p"), [] if p is None else p)
    surviving = arguments.one_probability("reliability", reliability)
    found = curve(demonstration, lives.ravel(), shares.ravel(), surviving, hazard_age)
    warnings = []
    if whole.terms.specification.is_uncertain:
        warnings.append(
            "The plan holds for several models. This is the curve of the one that sets n; under "
            "the others, better lots may pass less often."
        )
    return CurveAnswer.of(demonstration, found, surviving, hazard_age, warnings)
