"""Each scheme's OC table, and the tables that set distributions or schemes side by side."""

import numpy as np
import oracle
import pytest
from plans.test_schemes import formula
from scipy import stats

import lotlife
from lotlife.plans.register import SCHEMES
from lotlife.render.layout import tables
from lotlife.tables.register import TABLES, VIEWS
from lotlife.tables.schemes import TABULATED

NUMBERS = {"c": 1, "c1": 0, "c2": 2, "i": 2, "group_size": 4, "lot_size": 90, "submissions": 3}
GRID = {"distributions": "exponential", "confidence": [0.8, 0.95], "time_ratio": [0.2, 0.5]}
GRID |= {"life_ratio": [1, 3, 8], "extensions": 1, **NUMBERS}
LIFE = {"distribution": "exponential", "specified": 1}


def rows(table, **changes):
    return lotlife.compile_study(GRID | {"tables": table} | changes)[table].to_pylist()


def test_every_scheme_has_an_oc_table():
    assert {f"{name}_oc" for name in SCHEMES} - TABLES.keys() == {"single_oc"}
    assert list(lotlife.compile_study(GRID | {"tables": "single_oc"})) == ["oc"]


@pytest.mark.parametrize("kind", TABULATED, ids=lambda kind: kind.name)
def test_an_oc_table_is_that_of_the_commands_plan(kind):
    given = {name: NUMBERS[name] for name in kind.axes(both_risks=False)}
    for row in rows(f"{kind.name}_oc"):
        asked = {"confidence": row["confidence"], "test_time": row["time_ratio"]}
        numbers = lotlife.plan(**LIFE, **asked, **given, scheme=kind.scheme.scheme).plan.values()
        assert numbers.items() <= row.items()
        p = stats.expon.cdf(row["time_ratio"] / row["life_ratio"])
        assert row["p_accept"] == pytest.approx(formula(kind.scheme.scheme, p, False, **numbers)[0])
        assert all(row[size] == 4 * row[groups] for size, groups in kind.groups.items())


@pytest.mark.parametrize(
    ("table", "asked"),
    [
        ("sequential_oc", {"scheme": "sequential", "good_life": 4}),
        ("extended_oc", {"extensions": 1, "c": 1}),
    ],
)
def test_the_oc_of_plans_in_stages(table, asked):
    for row in rows(table, good_life_ratio=4, time_ratio=0.5):
        plan = lotlife.plan(**LIFE, confidence=row["confidence"], test_time=0.5, **asked)
        p = stats.expon.cdf(0.5 / row["life_ratio"])
        assert (row["p_accept"], row["average_sample_number"]) == pytest.approx(
            oracle.multiple(plan.sizes, plan.accept, plan.reject, p)
        )


def test_the_oc_of_plans_in_total_time():
    for row in rows("total_time_oc"):
        expected = stats.gamma.ppf(row["confidence"], 2) / row["life_ratio"]
        assert row["p_accept"] == pytest.approx(stats.poisson.cdf(1, expected))
    bad, good, _ = rows("sequential_time_oc", confidence=0.9, good_life_ratio=3)
    assert 0.09 < bad["p_accept"] <= 0.1 and 0.95 <= good["p_accept"] < 0.96


def test_distributions_stand_side_by_side():
    laws = ["exponential", {"name": "weibull", "shape": {"beta": [2, 3]}}]
    study = GRID | {"distributions": laws, "life": "scale", "tables": "compared_distributions"}
    (stored,) = lotlife.compile_study(study).values()
    (table,) = tables(VIEWS["compared_distributions"], stored.to_pandas(), {})
    assert [cell.text for cell in table.across] == [
        "exponential",
        "Weibull, β = 2",
        "Weibull, β = 3",
    ]
    for confidence, _, time, *sizes in ([float(cell.text) for cell in row] for row in table.rows):
        p = stats.weibull_min.cdf(time, np.arange(1, 4))
        assert sizes == (stats.nbinom.ppf(confidence, 2, p) + 2).tolist()


@pytest.mark.parametrize("table", ["compared_schemes", "compared_schemes_two_point"])
def test_schemes_stand_side_by_side(table):
    schemes = {
        "single c=2": ({"scheme": "single"}, {"c": 2}),
        "double group_size=3": ({"scheme": "double", "group_size": 3}, {"c1": 0, "c2": 1}),
        "group": ({"scheme": "group", "group_size": 5}, {"c": 1}),
    }
    for row in rows(table, scheme=list(schemes), life_ratio=5):
        always, for_one_risk = schemes[row["scheme"]]
        asked = {"confidence": row["confidence"], "test_time": row["time_ratio"], **always}
        plan = lotlife.plan(
            **LIFE, **asked, **({"good_life": 5} if "p_accept" in row else for_one_risk)
        )
        assert (row["plan"], row["n"]) == (plan.plan.in_brief(), plan.n)
        assert row["average_sample_number"] == pytest.approx(plan.average_sample_number)


@pytest.mark.parametrize("text", ["sequential", "double c=1", "chain i=x", "finite_lot", "dubble"])
def test_a_scheme_that_cannot_be_compared_is_refused(text):
    with pytest.raises(lotlife.InputError, match="scheme"):
        rows("compared_schemes", scheme=text)
