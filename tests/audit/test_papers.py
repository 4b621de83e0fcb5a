from functools import cache

import mpmath as mp
import oracle
import pandas as pd
import pytest

import lotlife
from lotlife.audit.papers import Paper, audit

PAPERS = ["suresh", "rao", "sriramachandran", "geetha", "vijayaraghavan"]
CDFS = {
    "generalized_exponential": "(1 - exp(-x))^alpha",
    "marshall_olkin_exponential": "(1 - exp(-x)) / (1 - (1 - alpha) * exp(-x))",
    "generalized_rayleigh": "gammainc(k + 1, x^2)",
    "exponentiated_inverse_rayleigh": "(1 - (1 - exp(-1 / x^2))^alpha)^beta",
}


@cache
def lifetime(name, shape, life):
    cdf = oracle.cdf(CDFS[name], **oracle.shape_of(shape))
    return cdf, oracle.life(cdf, life)


def right_value(cell):
    if cell.quantity.startswith("time_"):
        cdf, mean = lifetime(cell.distribution, cell.shape, "mean")
        x = oracle.quantile(cdf, cell.p)
        if cell.quantity == "time_times_hazard":
            return 100 * x * mp.diff(cdf, x) / (1 - cdf(x))
        return 100 * x / (mean if cell.quantity == "time_over_mean" else oracle.quantile(cdf, 0.1))
    cdf, age = lifetime(cell.distribution, cell.shape, cell.life)
    x = oracle.typed(cell.time_ratio) * age
    n = oracle.counted_n(int(cell.c), cdf(x), cell.confidence, cell.model)
    if cell.quantity == "min_life_ratio":
        return oracle.root(lambda ratio: oracle.at_most(n, cell.c, cdf(x / ratio)) - 0.95)
    return n if cell.quantity == "n" else oracle.at_most(n, cell.c, cdf(x / cell.life_ratio))


def test_the_counts(built, checkout):
    cells = lotlife.read("audit", built)
    assert sorted(cells.id) == sorted(pd.read_csv(checkout / "config/papers/printed.csv").id)
    assert cells.verdict.value_counts().to_dict() == {
        "match": 3776,
        "erratum": 1442,
        "imprecise": 156,
    }
    assert cells.cause.isna().equals(cells.verdict == "match")
    assert cells.unsafe.sum() == 36 + 32 + 10


@pytest.mark.parametrize("key", PAPERS)
def test_mpmath_confirms_every_difference(key, built):
    for cell in lotlife.read(
        "audit", built, paper=key, verdict=["erratum", "imprecise"]
    ).itertuples():
        right = right_value(cell)
        assert oracle.error(cell.computed, right) < 1e-11, cell.id
        assert abs(oracle.typed(cell.printed) - right) >= mp.mpf(10) ** -cell.decimals - 1e-40, (
            cell.id
        )
        if cell.quantity == "n":
            p = lifetime(cell.distribution, cell.shape, cell.life)[0](cell.time_ratio)
            real = (
                1 - oracle.at_most(cell.printed, cell.c, p, cell.model)
                if cell.printed > cell.c
                else 0
            )
            assert cell.real_confidence == pytest.approx(float(real))
            assert cell.unsafe == (real < cell.confidence)
        if cell.verdict == "imprecise" and key == "rao":
            assert abs(1 / cell.printed - 1 / right) < 0.001 + 0.005 / cell.printed**2
        elif cell.verdict == "imprecise":
            assert oracle.error(cell.printed, right) < 1e-5


@pytest.mark.parametrize(
    ("key", "table", "where", "column", "change", "named"),
    [
        (
            "rao",
            "plans",
            "model == 'binomial' and time_ratio == 0.241 and confidence == 0.75 and c == 0",
            "n",
            1,
            "rao-1-001 (P* = 0.75, c = 0, time ratio 0.241): printed 11, computed 12: differs",
        ),
        (
            "rao",
            "plans",
            "model == 'binomial' and time_ratio == 0.482 and confidence == 0.9 and c == 5",
            "n",
            1,
            "no longer differs",
        ),
        ("rao", "oc", "c == 2", "p_accept", 1e-4, "rao-3-"),
        ("geetha", "plans", "confidence == 0.9 and c == 6", "min_life_ratio", 1e-8, "geetha-2-079"),
        (
            "suresh",
            "plans",
            "model == 'poisson' and c == 3",
            "n",
            -1,
            "no longer follows the rule plus_one",
        ),
        (
            "sriramachandran",
            "plans",
            "c == 3",
            "min_life_ratio",
            0.02,
            "no longer follows the rule swapped_shapes",
        ),
        (
            "vijayaraghavan",
            "factors",
            "p == 0.1",
            "time_over_reliable_life",
            1e-5,
            "no longer follows the rule other_formula",
        ),
    ],
)
def test_a_slightly_perturbed_result_is_named(
    key, table, where, column, change, named, built, checkout
):
    paper = Paper.load(checkout / "config/papers", key)
    source = cache(lambda name: lotlife.read(name, built, study=key))
    assert audit(paper, source)[1] == []
    source(table).loc[source(table).eval(where), column] += change
    assert any(named in line for line in audit(paper, source)[1])
