from fractions import Fraction

import mpmath as mp
import numpy as np
import oracle
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import lotlife
from lotlife.decimals import complement

MODELS = st.sampled_from(["binomial", "poisson"])
C = st.one_of(st.integers(0, 30), st.integers(0, 300))


def decimals(low, high):
    """Short decimals, spread evenly in their logarithm."""
    return st.floats(np.log10(low), np.log10(high)).map(lambda x: float(f"{10**x:.4g}"))


def probabilities(smallest):
    small = decimals(smallest, 0.5)
    return st.one_of(small, small.map(lambda x: float(f"{1 - x:.15g}")))


@given(probabilities(1e-9), C, probabilities(1e-9), MODELS)
def test_n_is_the_smallest_that_meets_the_risk(p, c, confidence, model):
    assert oracle.is_smallest(lotlife.sample_size(p, c, confidence, model), c, p, confidence, model)


@pytest.mark.parametrize("model", ["binomial", "poisson"])
def test_n_is_exact_near_the_limit(model):
    random = np.random.default_rng(0)
    c = np.append(random.integers(0, 80, 600), [1000, 3000, 10_000, 10_000])
    confidence = random.choice([0.001, 0.5, 0.9, 0.999999], c.size)
    p = (c + 8 * np.sqrt(c) + 15) / random.uniform(2e11, 1e12, c.size)
    for cell in zip(lotlife.sample_size(p, c, confidence, model), c, p, confidence, strict=True):
        assert oracle.is_smallest(*cell, model)


def test_every_short_tie_meets_the_inequality_and_a_hair_more_does_not():
    ties = [
        (p, c, 1 - oracle.fraction_at_most(n, c, p), n)
        for p in (0.1, 0.2, 0.3, 0.5, 0.7, 0.9, 0.95)
        for n in range(1, 8)
        for c in range(n)
    ]
    assert all(Fraction(str(float(confidence))) == confidence for _, _, confidence, _ in ties)
    p, c, confidence, n = np.array(ties, float).T
    assert (lotlife.sample_size(p, c, confidence) == n).all()
    assert (lotlife.sample_size(p, c, np.nextafter(confidence, 1)) == n + 1).all()


def test_ties_by_symmetry_and_in_the_farthest_tail():
    assert lotlife.sample_size(0.5, 10_000, 0.5) == 20_001
    assert lotlife.sample_size(1e-200, 0, 2e-200) == 3  # two units give 2p − p²


@given(decimals(1e-6, 0.9), C, decimals(0.5, 0.99), MODELS)
def test_n_is_monotone(p, c, confidence, model):
    n = lotlife.sample_size(p, c, confidence, model)
    assert lotlife.sample_size(p * 1.01, c, confidence, model) <= n
    assert lotlife.sample_size(p, c + 1, confidence, model) >= n
    assert lotlife.sample_size(p, c, confidence + 0.001, model) >= n


@given(decimals(1, 1e12), st.one_of(C, st.integers(0, 10_000)), st.floats(-30, 30), MODELS)
def test_tails_agree_with_mpmath_far_out(size, c, z, model):
    n = min(int(size) + c, 10**12)
    p = min((c + 1) * np.exp(z / np.sqrt(c + 4)) / n, 0.999999)
    expected = oracle.at_most(n, c, p, model)
    assume(expected > 1e-290)
    ordinary = expected > 1e-6 and c <= 300
    assert oracle.error(lotlife.accept_probability(n, c, p, model), expected) < (
        1e-13 if ordinary else 1e-11
    )


@pytest.mark.parametrize(
    ("n", "c", "p"),
    [(5000, 170, 1 / 52), (500, 0, 0.1), (60, 40, 0.999999999999), (10**12, 10**4, 1.3e-8)],
)
def test_cases_that_trip_other_libraries(n, c, p):
    assert oracle.error(lotlife.accept_probability(n, c, p), oracle.at_most(n, c, p)) < 1e-11


def test_the_ends_of_p():
    assert lotlife.accept_probability(50, [49, 50, 0], [1, 1, 0]).tolist() == [0, 1, 1]
    assert lotlife.sample_size(1, 3, 0.99) == 4
    assert lotlife.critical_p(10, 2, [0, 1]).tolist() == [1, 0]


@given(
    decimals(1, 1e11),
    st.one_of(C, st.integers(0, 3000)),
    st.one_of(probabilities(1e-14), decimals(1e-250, 0.1)),
    MODELS,
)
def test_critical_p_brackets_the_true_root(size, c, accept, model):
    n = int(size) + c
    assume(model == "binomial" or oracle.at_most(n, c, 1.0, model) < accept)
    p = mp.mpf(lotlife.critical_p(n, c, accept, model))
    below, above = (
        oracle.at_most(n, c, min(p * (1 + mp.mpf(x)), mp.mpf(1)), model) for x in (-2e-13, 2e-13)
    )
    assert below >= oracle.typed(accept) >= above


@given(st.integers(1, 10**6), C, decimals(0.01, 0.99))
def test_critical_p_round_trips(extra, c, accept):
    p = lotlife.critical_p(c + extra, c, accept)
    assert lotlife.accept_probability(c + extra, c, p) == pytest.approx(accept, rel=1e-10)


def brute_two_point(good, bad, alpha, confidence, model):
    for c in range(10_000):
        n = oracle.counted_n(c, bad, confidence, model)
        if 1 - oracle.at_most(n, c, good, model) <= oracle.typed(alpha) + mp.mpf(10) ** -40:
            return n, c


@pytest.mark.parametrize("model", ["binomial", "poisson"])
def test_two_point_plans_against_brute_force(model):
    random = np.random.default_rng(1)
    bad = np.round(np.append(random.uniform(0.3, 1, 40), 10 ** random.uniform(-9, -1, 15)), 12)
    good = np.round(bad / random.uniform(1.5, 6, bad.size), 14)
    alpha, confidence = (
        random.choice([0.01, 0.05, 0.3], bad.size),
        random.choice([0.4, 0.9, 0.95], bad.size),
    )
    found = np.transpose(lotlife.two_point_plan(good, bad, alpha, confidence, model))
    for plan, *cell in zip(found.tolist(), good, bad, alpha, confidence, strict=True):
        assert tuple(plan) == brute_two_point(*cell, model)


def test_two_point_feasibility_is_not_monotone_in_n():
    def feasible(n):
        return any(
            oracle.meets(n, c, 0.5, 0.9) and oracle.at_most(n, c, 0.2) >= 0.95 for c in range(n)
        )

    assert lotlife.two_point_plan(0.2, 0.5, 0.05, 0.9) == (21, 7)
    assert [n for n in range(1, 25) if feasible(n)] == [21, 24]


@pytest.mark.parametrize(
    ("cell", "plan"),
    [
        ((0.015, 0.1, 0.05, 0.9), (52, 2)),  # Minitab's example
        ((0.1, 0.7, 0.19, 0.91), (2, 0)),  # both risks are ties
        ((0, 0.5, 0.05, 0.75), (2, 0)),
        ((0.5, 1, 0.0625, 0.9), (4, 3)),
    ],
)
def test_two_point_examples(cell, plan):
    assert lotlife.two_point_plan(*cell) == plan


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lotlife.sample_size(1e-13, 0, 0.9), "limit of 1,000,000,000,000"),
        (lambda: lotlife.sample_size(0, 0, 0.9), "limit"),
        (lambda: lotlife.sample_size(5e-324, 5, 0.9, "poisson"), "limit"),
        (lambda: lotlife.sample_size(0.1, 0, 95), "write 0.95"),
        (lambda: lotlife.sample_size(np.nan, 0, 0.9), "p must be"),
        (lambda: lotlife.sample_size(0.1, 1.5, 0.9), "whole number"),
        (lambda: lotlife.sample_size([0.1, 0.2], [1, 2, 3], 0.9), "broadcast"),
        (lambda: lotlife.sample_size(0.1, 1, 0.9, "poison"), "did you mean 'poisson'"),
        (lambda: lotlife.accept_probability(1e8, 3e7, 0.3), "10,000"),
        (lambda: lotlife.critical_p(3, 3, 0.5), "n must be above c"),
        (lambda: lotlife.critical_p(2, 1, 0.01, "poisson"), "even p = 1"),
        (lambda: lotlife.two_point_plan(0.2, 0.1, 0.05, 0.9), "p_good must be below"),
        (lambda: lotlife.two_point_plan(0.1, 0.1001, 0.05, 0.9), "c would pass"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_broadcasting_and_plain_scalars():
    assert lotlife.sample_size([[0.1], [0.2]], [0, 1, 2], 0.9).shape == (2, 3)
    assert lotlife.sample_size([], 0, 0.9).shape == (0,)
    assert type(lotlife.sample_size(np.float32(0.7), 0, 0.91)) is int
    assert lotlife.sample_size(np.float32(0.7), 0, 0.91) == 2


@given(st.floats(0.5, 1, exclude_max=True))
def test_a_complement_is_of_the_typed_decimal(x):
    assert complement(x) == pytest.approx(float(1 - Fraction(repr(x))), rel=1e-15, abs=0)
