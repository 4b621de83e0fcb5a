import mpmath as mp
import numpy as np
import oracle
import pytest

import lotlife
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.studies import shards

LEADING = "study distribution shape shape_1 shape_2 shape_3 shape_4"
EVERY = [{"name": name, "shape": dict.fromkeys(f.shape_names, 1.7)} for name, f in BUILT_IN.items()]


def frame(path, table="plans"):
    return lotlife.compile_study(path)[table].to_pandas()


@pytest.mark.parametrize(
    ("table", "columns"),
    [
        (
            "plans",
            "life model confidence c time_ratio producer_risk p n consumer_risk min_life_ratio",
        ),
        ("oc", "life model confidence c time_ratio life_ratio n p p_accept"),
        (
            "two_point",
            "life model confidence time_ratio life_ratio producer_risk n c consumer_risk p_accept",
        ),
        ("factors", "p reliability time_over_mean time_times_hazard time_over_reliable_life"),
    ],
)
def test_columns(table, columns, study):
    found = lotlife.compile_study(study(tables=[table], life_ratio=2, p=0.1))[table]
    assert found.column_names == f"{LEADING} {columns} status".split()


@pytest.mark.parametrize("entry", EVERY, ids=BUILT_IN)
def test_every_cell_against_mpmath(entry, study):
    axes = {
        "life": ["mean", "B10"],
        "model": ["binomial", "poisson"],
        "confidence": 0.9,
        "c": [0, 12],
        "time_ratio": [0.2, 1.3],
    }
    more = {
        "producer_risk": [0.05, 1e-6],
        "life_ratio": [2.5],
        "p": [1e-6, 0.6],
        "reliability": 0.99,
    }
    path = study(
        distributions=[entry], tables=["plans", "oc", "two_point", "factors"], **axes, **more
    )
    tables = {
        name: table.to_pandas().query("status == 'ok'")
        for name, table in lotlife.compile_study(path).items()
    }
    assert min(map(len, tables.values())) >= 2
    cdf = oracle.cdf(BUILT_IN[entry["name"]].cdf, **entry["shape"])
    ages = {life: oracle.life(cdf, life) for life in axes["life"]}

    def p(row, ratio=1):
        return cdf(oracle.typed(row.time_ratio) * ages[row.life] / oracle.typed(ratio))

    def accept(row, ratio=1):
        return oracle.at_most(row.n, row.c, p(row, ratio), row.model)

    for row in tables["plans"].itertuples():
        assert oracle.is_smallest(row.n, row.c, p(row), row.confidence, row.model)
        assert oracle.error(row.consumer_risk, accept(row)) < 1e-12
        worse, better = (1 - accept(row, row.min_life_ratio * (1 + x)) for x in (-1e-12, 1e-12))
        assert worse > row.producer_risk > better
    for row in tables["oc"].itertuples():
        assert oracle.error(row.p_accept, accept(row, row.life_ratio)) < 1e-12
    for row in tables["two_point"].itertuples():
        assert oracle.is_smallest(row.n, row.c, p(row), row.confidence, row.model)
        assert 1 - accept(row, row.life_ratio) <= row.producer_risk
        assert oracle.error(row.p_accept, accept(row, row.life_ratio)) < 1e-12
    for row in tables["factors"].itertuples():
        x = oracle.quantile(cdf, row.p)
        assert oracle.error(row.time_over_mean, x / ages["mean"]) < 1e-12
        assert oracle.error(row.time_times_hazard, x * mp.diff(cdf, x) / (1 - cdf(x))) < 1e-12
        assert oracle.error(row.time_over_reliable_life, x / oracle.quantile(cdf, 0.01)) < 1e-12


def test_a_test_as_long_as_the_median_is_a_tie_for_every_distribution(study):
    rows = frame(study(distributions=EVERY, life="median", confidence=0.75, c=0, time_ratio=1))
    assert set(rows.n) == {2}
    assert set(rows.consumer_risk) == {0.25}


@pytest.mark.parametrize(
    ("entry", "life", "ratio", "confidence", "n"),
    [
        ({"name": "weibull", "shape": {"beta": 2}}, "median", 0.5, 0.75, 8),
        ({"name": "exponential"}, "B10", 0.001, 0.19, 2000),
        ({"name": "gamma", "shape": {"alpha": 1}}, "median", 1e-11, 0.75, 2 * 10**11),
        ({"name": "loglogistic", "shape": {"beta": 2}}, "scale", 3, 0.999, 3),
        ({"name": "lomax", "shape": {"alpha": 2}}, "mean", 1, 0.9375, 2),
        ({"name": "typed", "cdf": "1 - (1 + x)^-2"}, "mean", 1, 0.9375, 2),
    ],
)
def test_ties_that_pass_through_a_distribution(entry, life, ratio, confidence, n, study):
    wanted = [confidence, confidence + 1e-15]
    rows = frame(study(distributions=[entry], life=life, confidence=wanted, c=0, time_ratio=ratio))
    assert rows.n.tolist() == [n, n + 1]


@pytest.mark.parametrize(
    ("entry", "ratios"),
    [
        ({"name": "inverse_rayleigh"}, (0.114, 0.12)),
        ({"name": "lognormal", "shape": {"sigma": 0.01}}, (0.9365, 0.939)),
        ({"name": "exponentiated_weibull", "shape": {"alpha": 2, "beta": 1.5}}, (3e-4, 5e-4)),
    ],
)
def test_n_is_exact_where_a_double_p_is_not_enough(entry, ratios, study):
    path = study(distributions=[entry], time_ratio=np.linspace(*ratios, 40).round(8).tolist())
    cdf = oracle.cdf(BUILT_IN[entry["name"]].cdf, **entry.get("shape", {}))
    mean, rows = oracle.mean(cdf), frame(path)
    assert rows.n.min() > 5e9
    assert set(rows.status) == {"ok"}
    for row in rows.itertuples():
        assert oracle.is_smallest(
            row.n, row.c, cdf(oracle.typed(row.time_ratio) * mean), row.confidence
        )


def test_the_sweep_agrees_with_mpmath_over_all_of_p(study):
    axes = {"life": "scale", "confidence": [0.2, 0.5, 0.95, 0.9999999999], "c": [0, 1, 9, 64, 65]}
    ratios = [float(f"{x:.4g}") for x in np.geomspace(1e-7, 80, 45)]
    for row in frame(study(distributions=["exponential"], time_ratio=ratios, **axes)).itertuples():
        p = -mp.expm1(-oracle.typed(row.time_ratio))
        assert oracle.is_smallest(row.n, row.c, p, row.confidence)
        assert oracle.error(row.consumer_risk, oracle.at_most(row.n, row.c, p)) < 2e-13


def test_cells_without_an_answer(study):
    entries = [
        {"name": "lomax", "shape": {"alpha": [1, 2]}},
        {"name": "weibull", "shape": {"beta": 0.001}},
    ]
    axes = {
        "confidence": 0.9,
        "c": [1, 10_001],
        "time_ratio": [1e-14, 1],
        "life_ratio": [1, 1.001, 5],
    }
    tables = lotlife.compile_study(
        study(distributions=entries, tables=["plans", "oc", "two_point"], **axes)
    )
    plans = tables["plans"].to_pandas()
    assert plans.status.tolist() == [
        *["no_mean"] * 4,
        "n_too_large",
        "ok",
        *["c_too_large"] * 2,
        *["out_of_range"] * 4,
    ]
    results = plans[["p", "n", "consumer_risk", "min_life_ratio"]]
    assert results.isna().eq(plans.status != "ok", axis=0).all(axis=None)
    two_point = tables["two_point"].to_pandas().query("shape_1 == 2 and time_ratio == 1")
    assert two_point.status.tolist() == ["no_plan", "c_too_large", "ok"]


@pytest.mark.parametrize("rows", [1, 7])
def test_no_bit_depends_on_how_the_grid_is_cut(rows, study, monkeypatch):
    entries = [
        {"name": name, "shape": {key: [0.5, 2] for key in BUILT_IN[name].shape_names}}
        for name in ("weibull", "gamma", "inverse_gaussian", "exponentiated_weibull")
    ]
    entries.append({"name": "typed", "cdf": "1 - exp(-x^a)", "shape": {"a": [0.5, 2]}})
    path = study(
        distributions=entries,
        c=[0, 4],
        time_ratio=[0.3, 2],
        life_ratio=[2, 3],
        p=[0.1, 0.2],
        confidence=0.9,
        tables=["plans", "oc", "two_point", "factors"],
    )
    whole = lotlife.compile_study(path)
    monkeypatch.setattr(shards, "BLOCK_ROWS", rows)
    for name, table in lotlife.compile_study(path).items():
        assert table.equals(whole[name]), name
