"""The operating characteristic of a plan, against a lot's true life."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lotlife.decimals import Floats, complement
from lotlife.design.life_test import LifeTest
from lotlife.design.model import LifetimeModel
from lotlife.design.requirement import HazardRequirement, LifeRequirement
from lotlife.design.specification import Specification, Terms
from lotlife.errors import InputError, option
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.lifetimes.life import Life
from lotlife.plans.counts import failing_units
from lotlife.plans.plan import Plan
from lotlife.plans.single_search import odds_at_acceptance

REJECTED = np.array([0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01])
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)
_NONE = np.empty(0)


@dataclass(frozen=True)
class Curve:
    """Columns of one length; NaN where there is no value."""

    life: Floats
    life_ratio: Floats
    p: Floats
    p_accept: Floats
    hazard_rate: Floats
    reliable_life: Floats
    expected_test_time: Floats
    average_sample_number: Floats
    real_p_accept: Floats


def at_one_law(terms: Terms, test: LifeTest) -> Terms:
    """A curve needs one law and a life to plot against: the law that sets n, and the life that
    the requirement comes to.
    """
    specification, requirement = terms.specification, terms.requirement
    if specification.model is None:
        return terms
    model, life, value = (
        specification.model,
        requirement.life,
        requirement.value and requirement.age,
    )
    if value and (
        model.is_uncertain or model.fitted_to or isinstance(requirement, HazardRequirement)
    ):
        law = specification.case(test).law
        assert law
        model = LifetimeModel.of(law)
        if isinstance(requirement, HazardRequirement):
            life, value = Life.parse("median"), law.quantile(0.5)
    elif model.is_uncertain:
        raise InputError("oc takes one value for each shape, not a range", "shape")
    specification = Specification(model, LifeRequirement(value, life, unit=requirement.unit))
    return replace(terms, specification=specification, good=None)


def _spread_odds(plan: Plan, poisson: bool) -> Floats:
    odds = plan.odds_at_rejection(REJECTED, poisson)
    lot_size = plan.values().get("lot_size", math.inf)
    if lot_size < 1000:  # whole numbers of failing units, rather than the edges between them
        failing = failing_units(1 / (1 + 1 / odds), lot_size)
        failing = np.append(failing, failing + 1).clip(0.25, lot_size - 0.25)
        return failing / (lot_size - failing)
    return odds


def rounded_spread(values: Floats, required: float | None) -> Floats:
    usable = [float(f"{value:.4g}") for value in values if 0 < value < math.inf]
    return np.unique([*usable, required] if required else usable)


def curve(
    plan: Plan,
    test: LifeTest,
    terms: Terms,
    lives: Floats = _NONE,
    shares: Floats = _NONE,
    reliability: float = 0.9,
    hazard_age: float | None = None,
) -> Curve:
    """At these true lives and shares failing on test, or else spread along the curve. The
    terms must be `at_one_law`.
    """
    model, required = terms.specification.model, terms.requirement.value
    if model is None:
        if lives.size:
            raise InputError(f"{option('true_life')} needs a distribution; give {option('p')}")
        if not shares.size:
            spread = 1 / (1 + 1 / _spread_odds(plan, terms.poisson))
            shares = rounded_spread(spread, required and float(complement(required)))[::-1]
        return _counted(plan, terms.poisson, FailureProbability.typed(shares))
    time = test.time_in_use
    lifetimes = model.least(terms.requirement.life, lambda each: each.ages)

    def lives_at(odds: Floats) -> Floats:
        return lifetimes.lives_at(odds.reshape(1, 1, -1), time).ravel()

    if shares.size:
        lives = np.append(lives, lives_at(shares / complement(shares)))
    if not lives.size:
        lives = rounded_spread(lives_at(_spread_odds(plan, terms.poisson)), required)
    failure = lifetimes.failure_probability(time, lives)[0, 0]
    if failure.status.any() or not lives.size:
        raise InputError("these lives are beyond the range of double precision", "true_life")
    family, shape, scales = (
        lifetimes.family,
        list(lifetimes.shapes[0]),
        lives / lifetimes.ages.item(),
    )
    age = hazard_age or time
    found = replace(
        _counted(plan, terms.poisson, failure),
        life=lives,
        life_ratio=lives / (required or math.nan),
        hazard_rate=family.time_times_hazard(age / scales, shape) / age,
        reliable_life=family.quantile(complement(reliability) / reliability, shape) * scales,
    )
    if not plan.stops_early:
        return found
    return replace(
        found,
        expected_test_time=_expected_time(plan, time, lifetimes, scales) / test.factor,
    )


def _counted(plan: Plan, poisson: bool, failure: FailureProbability) -> Curve:
    """The columns that need no distribution."""
    blank = failure.p * np.nan
    return Curve(
        life=blank,
        life_ratio=blank,
        p=failure.p,
        p_accept=plan.chances(failure, poisson).accept,
        hazard_rate=blank,
        reliable_life=blank,
        expected_test_time=blank,
        average_sample_number=plan.average(failure, poisson),
        real_p_accept=plan.for_process().chances(failure).accept,
    )


def _expected_time(plan: Plan, time: float, lifetimes: Lifetimes, scales: Floats) -> Floats:
    """The test stops at failure c + 1, so its mean length is the integral, up to the test time,
    of the chance that at most c have failed. Panels follow that chance's own fall.
    """
    n, c, family, shape = (
        plan.first_sample,
        plan.failures_allowed,
        lifetimes.family,
        list(lifetimes.shapes[0]),
    )
    if c >= n:
        return np.full(scales.size, time)
    stopped = np.exp(np.r_[-36:-6:3.0, -6:6:1.0, 6:60:3.0])
    odds = odds_at_acceptance(n, c, 1 / (1 + stopped), stopped / (1 + stopped), False)
    knots = family.quantile(np.append(odds, stopped), shape)
    lengths = []
    for scale in scales:
        end = math.log(time / scale)
        with np.errstate(divide="ignore"):
            inner = np.log(knots).clip(-700, end)
        edges = np.union1d(inner, np.linspace(max(inner.min(), end - 60), end, 31))
        half = np.diff(edges)[:, None] / 2
        x = np.exp(edges[:-1, None] + half * (1 + _POINTS))
        p, q = family.tails(x, shape)
        with np.errstate(divide="ignore", over="ignore"):
            running = plan.chances(FailureProbability.from_odds(np.minimum(p / q, 1e300))).accept
        lengths.append(scale * (math.exp(edges[0]) + (running * x * half * _WEIGHTS).sum()))
    return np.minimum(lengths, time)
