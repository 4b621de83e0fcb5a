"""Every built-in distribution, found by itself, against its CDF's text run in mpmath."""

from itertools import product

import mpmath as mp
import numpy as np
import oracle
import pytest
from scipy import stats

import lotlife
from lotlife.decimals import precision
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.failure import Lifetimes
from lotlife.lifetimes.life import Life

CASES = [
    pytest.param(family, shape, id=f"{name} {shape}")
    for name, family in BUILT_IN.items()
    for shape in product([0.05, 1.0, 2.5, 40.0], repeat=len(family.parameters))
]
ODDS = np.array([1e-100, 1e-12, 1e-3, 0.7, 50, 1e9, 1e60])


def reference(family, shape):
    return oracle.cdf(family.cdf, **dict(zip(family.shape_names, shape, strict=True)))


def points(family, shape):
    x = family.quantile(ODDS, shape)
    inside = (x > 1e-200) & (x < 1e200)
    if family.has_threshold:  # just past it, the last bit of x is all of F
        inside &= x > 1.02 * shape[-1]
    assert inside.any()
    return ODDS[inside], x[inside]


@pytest.mark.parametrize(("family", "shape"), CASES)
def test_tails_quantiles_and_density(family, shape):
    cdf = reference(family, shape)
    for odds, x in zip(*points(family, shape), strict=True):
        # An inner tail can be far smaller than the outer one, and the text cancels it against 1.
        with mp.workdps(
            60
            + int(
                abs(np.log10(odds))
                * (22 if 0.05 in shape and "gammainc" not in family.cdf else 1.1)
            )
        ):
            p, step = cdf(x), mp.mpf(10) ** -20
            rise = cdf(oracle.typed(x) * (1 + step)) - p
            ours = family.tails(x, shape)
            assert oracle.error(ours[0], p) < 1e-11
            assert oracle.error(ours[1], 1 - p) < 1e-11
            assert abs(family.log_density(x, shape) - mp.log(rise / step / x)) < 1e-10
            # The miss in log odds, over its slope, is the quantile's relative error.
            assert abs(mp.log(p / (1 - p) / odds) * p * (1 - p) * step / rise) < 1e-12


@pytest.mark.parametrize(("family", "shape"), CASES)
def test_the_bulk_quantile_is_the_direct_one(family, shape):
    odds = np.exp(np.linspace(-28, 12, 200))
    direct, bulk = (
        family.quantile(odds, shape),
        family.quantiles_by_row(odds[None], np.array([shape]))[0],
    )
    np.testing.assert_allclose(bulk, direct, rtol=2e-12, atol=1e-290)


@pytest.mark.parametrize("family", BUILT_IN.values(), ids=BUILT_IN)
@pytest.mark.parametrize("life", ["scale", "mean", "median", "B10", "B0.1"])
def test_p_is_within_its_error_bound_and_its_exact_form_is_exact(family, life):
    shape = (2.3, 1.7)[: len(family.parameters)]
    cdf, ratios = reference(family, shape), np.array([1e-5, 0.03, 0.2, 1, 2.5, 9])
    age = oracle.life(cdf, life)
    chance = Lifetimes(family, np.array([shape]), [Life.parse(life)]).failure_probability(ratios)[
        0, 0
    ]
    for k, ratio in enumerate(ratios):
        if (p := cdf(oracle.typed(ratio) * age)) > 1e-20:
            assert oracle.error(chance.p[k], p) < min(chance.error[k] / 2, 1e-12)
            with precision():
                assert abs(mp.mpf(chance.exact(k).mid().str(50, radius=False)) / p - 1) < 1e-22


@pytest.mark.parametrize(
    ("name", "shape", "theirs"),
    [
        ("weibull", {"beta": 1.7}, stats.weibull_min(1.7)),
        ("gamma", {"alpha": 1.7}, stats.gamma(1.7)),
        ("lognormal", {"sigma": 1.7}, stats.lognorm(1.7)),
        ("loglogistic", {"beta": 1.7}, stats.fisk(1.7)),
        ("half_logistic", {}, stats.halflogistic()),
        ("inverse_rayleigh", {}, stats.invweibull(2)),
        ("lomax", {"alpha": 1.7}, stats.lomax(1.7)),
        ("birnbaum_saunders", {"alpha": 1.7}, stats.fatiguelife(1.7)),
        ("inverse_gaussian", {"phi": 4}, stats.invgauss(0.25, scale=4)),
        ("burr_xii", {"alpha": 2, "beta": 3}, stats.burr12(3, 2)),
        ("exponentiated_weibull", {"alpha": 2, "beta": 3}, stats.exponweib(2, 3)),
        ("exponentiated_loglogistic", {"alpha": 2, "beta": 3}, stats.burr(3, 2)),
        ("generalized_gamma", {"alpha": 2, "beta": 3}, stats.gengamma(2, 3)),
        ("weibull_3p", {"beta": 2, "threshold_ratio": 0.2}, stats.weibull_min(2, 100, 500)),
        ("normal", {"cv": 0.5}, stats.truncnorm(-2, np.inf, 1000, 500)),
    ],
)
def test_the_parameters_are_the_usual_ones(name, shape, theirs):
    ours = lotlife.distribution(name, **shape).failure_probability([0.3, 2], life="mean")
    np.testing.assert_allclose(ours, theirs.cdf(np.array([0.3, 2]) * theirs.mean()), rtol=1e-8)


def mean_of(name, *shape):
    return BUILT_IN[name].means(np.array([shape], float))[0]


def test_awkward_means():
    assert mean_of("marshall_olkin_exponential", 1) == 1
    assert mean_of("marshall_olkin_exponential", 1.000000001) == pytest.approx(1 + 5e-10, rel=1e-15)
    assert mean_of("lomax", 1.000000001) == pytest.approx(1e9, rel=1e-15)
    assert mean_of("exponentiated_inverse_rayleigh", 1, 4) == pytest.approx(
        2 * np.sqrt(np.pi), rel=1e-14
    )
    assert mean_of("exponentiated_weibull", 1, 0.05) == pytest.approx(
        float(mp.factorial(20)), rel=1e-13
    )
    for shape in (
        ("lomax", 1),
        ("loglogistic", 1),
        ("burr_xii", 0.1, 10),
        ("exponentiated_inverse_rayleigh", 0.5, 2),
        ("exponentiated_inverse_rayleigh", 0.01, 1),
    ):
        assert mean_of(*shape) == np.inf


@pytest.mark.parametrize("alpha", [0.500001, 0.51, 0.6])
def test_a_barely_finite_integrated_mean(alpha):
    a = oracle.typed(alpha)  # the tail x^(−2α) is taken out, and integrated by hand
    rest = mp.quad(lambda x: (-mp.expm1(-1 / x**2)) ** a - x ** (-2 * a), [1, 10, 1000, mp.inf])
    expected = mp.quad(lambda x: (-mp.expm1(-1 / x**2)) ** a, [0, 0.3, 1]) + rest + 1 / (2 * a - 1)
    assert oracle.error(mean_of("exponentiated_inverse_rayleigh", alpha, 1), expected) < 1e-12


@pytest.mark.parametrize(
    ("name", "value"), [("gamma", 5e4), ("inverse_gaussian", 1e-6), ("inverse_gaussian", 1e5)]
)
def test_extreme_shapes(name, value):
    family = BUILT_IN[name]
    for x in family.quantile(np.array([1e-12, 1e-5, 1, 1e5, 1e12]), [value]):
        p = reference(family, [value])(x)
        ours = family.tails(x, [value])
        assert max(oracle.error(ours[0], p), oracle.error(ours[1], 1 - p)) < 1e-11


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lotlife.distribution("weibul", beta=1), "did you mean 'weibull'"),
        (lambda: lotlife.distribution("weibull"), "needs a value for the shape beta"),
        (lambda: lotlife.distribution("weibull", beta=0), "beta must be"),
        (lambda: lotlife.distribution("lomax", alpha=1).failure_probability(1), "no finite mean"),
        (lambda: lotlife.distribution("exponential").failure_probability(1, "B100"), "below 100"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(lotlife.InputError, match=message):
        call()
