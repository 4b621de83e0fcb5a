"""`oc`: the operating characteristic of a given plan."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.advice import rates
from lotlife.advice.given_plan import PlanSource, Saved, contradiction, demonstration_of, recalled
from lotlife.advice.given_time_plan import Source, is_in_total_time, stated_total, time_plan_of
from lotlife.advice.options import (
    BINOMIAL,
    PRODUCER_RISK,
    RELIABILITY,
    SINGLE,
    Options,
    Stresses,
    given,
    without,
)
from lotlife.answers.curve import CurveAnswer
from lotlife.answers.time_curve import TimeCurve
from lotlife.arguments import CountLaw
from lotlife.design.curves import at_one_law, curve
from lotlife.design.total_time import TimeDemonstration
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
    model: CountLaw = BINOMIAL,
    life: str | None = None,
    specified: float | None = None,
    true_life: ArrayLike | None = None,
    p: ArrayLike | None = None,
    reliability: float = RELIABILITY,
    age: float | None = None,
    producer_risk: float = PRODUCER_RISK,
    mtbf: float | None = None,
    failure_rate: float | str | None = None,
    total_time: float | None = None,
    accept_times: Sequence[float | None] | None = None,
    reject_times: Sequence[float | None] | None = None,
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
    sizes: Sequence[int] | None = None,
    accept: Sequence[int] | None = None,
    reject: Sequence[int] | None = None,
) -> CurveAnswer | TimeCurve:
    """Show a plan's chance of accepting a lot, against its true life: what `lotlife oc` answers.

    Parameters
    ----------
    plan : a plan such as `DoublePlan(16, 14, 0, 2)`; or an answer of `plan`, or the file that it
        was saved to, which also give the test and the distribution.
    scheme, n, c, n1, n2, c1, c2, i, groups, group_size, lot_size, sizes, accept, reject : or the
        plan, by its numbers.
    distribution, shape, cdf, scipy, model, life, specified, test_time, producer_risk : as for
        `plan`, but each shape takes one value.
    acceleration, activation_energy, use_temperature, test_temperature, stress : as for `plan`.
    total_time, accept_times, reject_times, mtbf, failure_rate : or a plan in total time, and its
        requirement. A true life is then an MTBF.
    true_life, p : the lots to show, by life or by share failing on test; else a spread of them.
    reliability, age : for each lot's reliable life and hazard rate. With no distribution, they
        are the requirement.

    Returns
    -------
    A `CurveAnswer`, which is a dict; for a plan in total time, a `TimeCurve`.

    Examples
    --------
    >>> curve = oc("exponential", n=5, c=0, test_time=60, true_life=[300])
    >>> round(curve.points[0].p_accept, 6)
    0.367879
    """
    options, source = given(locals()), recalled(plan)
    lives = arguments.positive(option("true_life"), [] if true_life is None else true_life).ravel()
    if is_in_total_time(source, options):
        return _in_total_time(source, options, lives.tolist(), p is not None)
    described = {*options, *(source.terms if isinstance(source, Saved) else ())}
    has_law = bool(described & {"distribution", "cdf", "scipy", "models"})
    whole = demonstration_of(source, without(options, "reliability", "age") if has_law else options)
    if whole.terms.specification.is_uncertain and not isinstance(source, Saved):
        raise InputError("oc takes one value for each shape, not a range", "shape")
    demonstration, hazard_age = at_one_law(whole), None
    if has_law:
        hazard_age = whole.test.time_in_use if age is None else arguments.one_positive("age", age)
    shares = arguments.probability(option("p"), [] if p is None else p)
    surviving = arguments.one_probability("reliability", reliability)
    found = curve(demonstration, lives, shares.ravel(), surviving, hazard_age)
    warnings = []
    if whole.terms.specification.is_uncertain:
        warnings.append(
            "The plan holds for several models. This is the curve of the one that sets n; under "
            "the others, better lots may pass less often."
        )
    return CurveAnswer.of(demonstration, found, surviving, hazard_age, warnings)


def _in_total_time(
    source: Source, options: Options, lives: list[float], has_shares: bool
) -> TimeCurve:
    plan, terms = time_plan_of(source, options)
    if plan is None:
        raise InputError(f"a plan in total time needs {option('c')}")
    if has_shares:
        raise InputError(
            f"{option('p')} does not apply to a plan in total time; give {option('true_life')}"
        )
    if (total := stated_total(options)) and total != plan.values().get("total_time"):
        raise contradiction("the plan", "total_time", total, plan.values().get("total_time"))
    return rates.evaluated(TimeDemonstration(plan, terms), lives, [])
