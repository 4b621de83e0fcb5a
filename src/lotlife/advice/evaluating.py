"""The operating characteristic of a given plan, against true life."""

import math
from collections.abc import Sequence
from typing import Unpack

import numpy as np

from lotlife import arguments
from lotlife.advice.product import (
    Answer,
    LifetimeOptions,
    Product,
    positive,
    probability,
    require_known,
)
from lotlife.advice.scheme_options import flag, require_applicable, with_scheme_assumptions
from lotlife.decimals import Floats, complement
from lotlife.errors import InputError
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.plans import risks, single
from lotlife.plans.counts import FastCounts, failing_units
from lotlife.plans.schemes import SCHEMES, SINGLE, Numbers, Scheme, find_scheme

_REJECTED = np.array([0.99, 0.95, 0.9, 0.75, 0.5, 0.25, 0.1, 0.05, 0.01])
_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(24)


def oc(
    distribution: str | None = None,
    *,
    test_time: float | None = None,
    n: int | None = None,
    c: int | None = None,
    true_life: Sequence[float] | None = None,
    p: Sequence[float] | None = None,
    reliability: float = 0.9,
    age: float | None = None,
    producer_risk: float = 0.05,
    scheme: str = "single",
    n1: int | None = None,
    n2: int | None = None,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    groups: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    **lifetime: Unpack[LifetimeOptions],
) -> Answer:
    """What `lotlife oc --json` prints, from the same options: the plan, and a list of `points`.

    The points are at each `true_life` and each `p`, or else spread along the curve.
    """
    require_known(lifetime, LifetimeOptions)
    product = Product.described(distribution, {**lifetime})
    if product.is_ranged:
        raise InputError("oc takes one value for each shape, not a range")
    numbers = {
        "n": n,
        "c": c,
        "n1": n1,
        "n2": n2,
        "c1": c1,
        "c2": c2,
        "i": i,
        "groups": groups,
        "group_size": group_size,
        "lot_size": lot_size,
    }
    given: Numbers = {name: value for name, value in numbers.items() if value is not None}
    chosen = find_scheme(scheme)
    chosen = SCHEMES["finite_lot"] if chosen is SINGLE and lot_size is not None else chosen
    require_applicable(chosen, given, product, chosen.numbers, chosen.numbers)
    chosen.plan_type(*chosen.ordered(given))  # checks each number
    if risks.verdicts(chosen, given, FailureProbability.typed(1.0), product.poisson)[1] == 0:
        raise InputError(
            f"this plan accepts every lot; lower {flag('c' if 'c' in given else 'c1')}"
        )
    time, alpha = positive("--test-time", test_time), probability("--producer-risk", producer_risk)
    hazard_age = time if age is None else positive("--age", age)
    survival = probability("--reliability", reliability)
    lifetimes = product.least(lambda each: each.ages)

    def lives_at(odds: Floats) -> Floats:
        return lifetimes.lives_at(odds.reshape(1, 1, -1), time).ravel()

    lives = np.ravel(arguments.positive("--true-life", [] if true_life is None else true_life))
    if (shares := np.ravel(arguments.probability("--p", [] if p is None else p))).size:
        lives = np.append(lives, lives_at(shares / complement(shares)))
    if not lives.size:
        odds = risks.critical_odds(chosen, given, _REJECTED, product.poisson)
        if lot_size:  # whole numbers of failing units, rather than the edges between them
            failing = failing_units(1 / (1 + 1 / odds), lot_size)
            failing = np.append(failing, failing + 1).clip(0.25, lot_size - 0.25)
            odds = failing / (lot_size - failing) if lot_size < 1000 else odds
        spread = lives_at(odds)
        usable = [float(f"{life:.4g}") for life in spread if 0 < life < math.inf]
        lives = np.unique([*usable, *filter(None, [product.level])])
    chance = lifetimes.failure_probability(time, lives)[0, 0]
    if chance.status.any() or not lives.size:
        raise InputError("these lives are beyond the range of double precision")
    family, shape, scales = product.family, list(lifetimes.shapes[0]), lives / lifetimes.ages.item()
    columns = {
        "life": lives,
        "life_ratio": lives / (product.level or math.nan),
        "p": chance.p,
        "p_accept": risks.verdicts(chosen, given, chance, product.poisson)[0],
        "hazard_rate": family.time_times_hazard(hazard_age / scales, shape) / hazard_age,
        "reliable_life": family.quantile(complement(survival) / survival, shape) * scales,
        "expected_test_time": _expected_time(chosen, given, product, lifetimes, scales, time),
        "average_sample_number": risks.average_sample_number(
            chosen, given, chance, product.poisson
        ),
    }
    points = [
        {
            name: value if math.isfinite(value) else None
            for name, value in zip(columns, row, strict=True)
        }
        for row in np.column_stack([*columns.values()]).tolist()
    ]
    at_specified = (
        risks.verdicts(chosen, given, product.chance(time)[0], product.poisson)[0]
        if product.level
        else None
    )
    answer = {
        "scheme": chosen.name,
        **{name: int(given[name]) for name in chosen.numbers},
        "test_time": time,
        "points": points,
        "hazard_age": hazard_age,
        "reliability": survival,
        "consumer_risk": None if at_specified is None else float(at_specified[0]),
        "producer_risk": alpha,
        "needed_to_pass": float(
            lives_at(risks.critical_odds(chosen, given, alpha, product.poisson))[0]
        ),
        **product.context(),
    }
    return with_scheme_assumptions(answer, chosen)


def _expected_time(
    scheme: Scheme,
    plan: Numbers,
    product: Product,
    lifetimes: Lifetimes,
    scales: Floats,
    time: float,
) -> Floats:
    """A single plan's test stops at failure c + 1, so its mean length is the integral, up to the
    test time, of the chance that at most c have failed. Panels follow that chance's own fall.
    """
    if scheme is not SINGLE:
        return np.full(scales.size, np.nan)
    n, c, family, shape = plan["n"], plan["c"], product.family, list(lifetimes.shapes[0])
    stopped = np.exp(np.r_[-36:-6:3.0, -6:6:1.0, 6:60:3.0])
    odds = single.critical_odds(n, c, 1 / (1 + stopped), stopped / (1 + stopped), product.poisson)
    # The Poisson chance need not fall far, so the distribution's own quantiles are edges too.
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
            chance = FailureProbability.from_odds(np.minimum(p / q, 1e300))
        running = FastCounts(chance, product.poisson).tails(n, c)[0]
        lengths.append(
            min(time, scale * (math.exp(edges[0]) + (running * x * half * _WEIGHTS).sum()))
        )
    return np.array(lengths)
