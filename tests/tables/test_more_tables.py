"""The tables with no distribution, in total time, sequential and accelerated."""

import numpy as np
import oracle
import pytest
from scipy import stats

import lotlife
from lotlife.render.layout import tables
from lotlife.tables.register import TABLES


def rows(checkout, study, table):
    found = lotlife.compile_study(checkout / f"config/studies/{study}.yaml")[table].to_pandas()
    assert (found.status == "ok").any()
    return found[found.status == "ok"]


def smallest(confidence, c, p):
    return (stats.nbinom.ppf(confidence - 1e-13, c + 1, p) + c + 1).tolist()  # a tie meets it


def test_success_runs(checkout):
    run = rows(checkout, "success_run", "success_run")
    assert run.n.tolist() == smallest(run.confidence, run.c, 1 - run.reliability)
    assert stats.binom.sf(run.c, run.n, 1 - run.min_reliability) == pytest.approx(0.05)
    ltpd = rows(checkout, "ltpd", "ltpd")
    assert ltpd.n.tolist() == smallest(0.9, ltpd.c, ltpd.p)
    shown = rows(checkout, "success_run", "reliability_shown")
    assert stats.binom.sf(shown.c, shown.n, 1 - shown.reliability) == pytest.approx(
        shown.confidence
    )
    given = rows(checkout, "success_run", "confidence_shown")
    assert stats.binom.sf(given.c, given.n, 1 - given.reliability) == pytest.approx(
        given.confidence
    )
    prior = rows(checkout, "success_run", "credible_run")
    credible = [
        stats.beta.sf(prior.reliability, 19 + n - prior.c, 1 + prior.c) >= prior.confidence
        for n in (prior.n, prior.n - 1)
    ]
    assert credible[0].all()
    assert not (credible[1] & (prior.n > prior.c + 1)).any()


def test_total_time(checkout):
    fixed = rows(checkout, "mtbf", "total_time")
    half = stats.chi2.ppf(fixed.confidence, 2 * fixed.c + 2) / 2
    assert fixed.total_time.to_numpy() == pytest.approx(half / fixed.acceleration, rel=1e-12)
    assert stats.poisson.sf(fixed.c, half / fixed.min_life_ratio) == pytest.approx(0.1)
    rates = rows(checkout, "mtbf", "failure_rate")
    hours = (
        stats.chi2.ppf(rates.confidence, 2 * rates.c + 2) / 2 * 1e9 / rates.fit / rates.acceleration
    )
    assert rates.n.tolist() == np.ceil(hours / 1000).tolist()
    for row in rows(checkout, "mtbf", "total_time_two_point").itertuples():
        risks = [
            stats.poisson.sf(c, stats.chi2.ppf(row.confidence, 2 * c + 2) / 2 / row.life_ratio)
            for c in range(row.c + 1)
        ]
        assert risks[-1] <= 0.1 < min(risks[:-1], default=1)


def test_accelerated(checkout):
    plans = rows(checkout, "accelerated", "accelerated_plans")
    p = 1 - 0.9 ** ((plans.time_ratio * plans.acceleration) ** 2)
    assert plans.n.tolist() == smallest(plans.confidence, plans.c, p)
    factors = rows(checkout, "accelerated", "acceleration_factors")
    use, test = (
        factors[f"{x}_temperature"].str[:-1].astype(float) + 273.15 for x in ("use", "test")
    )
    assert factors.acceleration.to_numpy() == pytest.approx(
        np.exp(factors.activation_energy * 11604.518121745585 * (1 / use - 1 / test))
    )


def test_stored_boundaries_keep_their_risks_and_are_the_commands(built):
    for row in lotlife.read("sequential_run_two_point", built).itertuples():
        lists = [[*map(int, text.split())] for text in (row.sizes, row.accept, row.reject)]
        assert oracle.multiple(*lists, 1 - row.reliability) == pytest.approx(
            (row.consumer_risk, row.average_sample_number)
        )
        assert (row.consumer_risk <= 0.1, row.p_accept >= 0.9) == (True, True)
        asked = {
            "reliability": row.reliability,
            "good_reliability": 0.98,
            "group_size": row.stage_size,
        }
        assert lotlife.plan(
            **asked, confidence=0.9, producer_risk=0.1, scheme="sequential"
        ).plan == lotlife.MultiplePlan(*lists)
    for row in lotlife.read("sequential_time", built).itertuples():
        answer = lotlife.plan(
            mtbf=1, good_mtbf=row.life_ratio, confidence=0.9, producer_risk=0.1, scheme="sequential"
        )
        assert [
            None if x == "-" else float(x) for x in row.accept_times.split()
        ] == answer.accept_times


def test_every_table_without_a_distribution_solves_and_prints_even_where_it_has_no_answer():
    names = [name for name, spec in TABLES.items() if not spec.needs_distribution]
    study = {
        **{
            "confidence": 0.9,
            "reliability": [0.7, 0.995],
            "good_reliability": 0.99,
            "p": 0.1,
            "n": [1, 9],
        },
        **{"c": [1, 20_000], "c1": 0, "c2": 2, "i": 2, "group_size": 4, "lot_size": 80, "fit": 5},
        **{
            "prior_a": 2,
            "prior_b": 0.5,
            "life_ratio": [0.5, 4],
            "test_time": 9,
            "activation_energy": 0.7,
        },
        **{
            "use_temperature": "40C",
            "test_temperature": "400K",
            "extensions": 2,
            "submissions": 2,
            "tables": names,
        },
    }
    for name, table in lotlife.compile_study(study).items():
        assert "ok" in table["status"].to_pylist(), name
        assert set(table["distribution"].to_pylist()) == {"none"}
        for view in TABLES[name].views:
            for printed in tables(view, table.to_pandas(), {}):
                assert {len(row) for row in printed.rows} == {printed.width}
                assert "{" not in printed.caption
