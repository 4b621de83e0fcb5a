import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lotlife

LIVES = 1100 * np.random.default_rng(4).weibull(2, 30)
OLD = pd.DataFrame({"hours": LIVES.clip(max=800).round(), "failed": LIVES < 800})
ASKED = {"specified": 1000, "confidence": 0.9}
LAWS = {
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
    "loglogistic": stats.fisk,
}


@pytest.fixture(scope="module")
def fits():
    return lotlife.fit(OLD)


def p_of(name, shape, time, mean=1000):
    return LAWS[name].cdf(time, shape, scale=mean / LAWS[name].mean(shape))


def test_the_plan_holds_for_every_model_in_its_set(fits):
    plan = lotlife.plan(fits, **ASKED, test_time=400, c=2)
    ranges = {each["distribution"]: [*each["shape"].values()] for each in plan.models}
    assert LAWS.keys() <= ranges.keys()
    for name in LAWS:
        shapes = np.linspace(*ranges[name][0], 50)
        assert np.nanmax(
            stats.binom.cdf(2, plan.n, p_of(name, shapes, 400))
        ) <= plan.consumer_risk * (1 + 1e-9)
    assert plan.best_fit["n"] < plan.n
    assert plan.worst_model["distribution"] in ranges
    assert plan.n == lotlife.plan(from_=OLD, **ASKED, test_time=400, c=2).n
    nearer = lotlife.plan(fits, **ASKED, test_time=plan.agreeing_test_time, c=2)
    assert nearer.n <= 1.15 * nearer.best_fit["n"]
    assert nearer.agreeing_test_time is None


def test_one_family_ends_where_its_profile_has_dropped():
    plan = lotlife.plan(lotlife.fit(OLD, "weibull"), **ASKED, test_time=400, c=0)
    (fit,), r = lotlife.fit(OLD, "weibull"), OLD.failed.sum()
    beta = plan.worst_shape["beta"]
    profile = (
        r * (np.log(beta * r / (OLD.hours**beta).sum()) - 1)
        + (beta - 1) * np.log(OLD.hours[OLD.failed]).sum()
    )
    assert 2 * (fit.log_likelihood - profile) == pytest.approx(
        stats.t.ppf(0.9, 2 * r - 2) ** 2, rel=0.05
    )
    assert plan.n == math.ceil(math.log(0.1) / math.log1p(-p_of("weibull", beta, 400)))


def test_the_mean_real_risk_is_within_the_stated_one():
    """Of 30 units with 9 failures, where the best fit alone runs risks several times too high."""
    law, risks, naive = stats.weibull_min(2), [], []
    for seed in range(15):
        lives, end = law.rvs(30, random_state=seed), law.ppf(0.3)
        old = pd.DataFrame({"hours": lives.clip(max=end), "failed": lives < end})
        plan = lotlife.plan(from_=old, **ASKED, test_time=300, c=2)
        risks.append(stats.binom.cdf(2, plan.n, p_of("weibull", 2, 300)))
        naive.append(stats.binom.cdf(2, plan.best_fit["n"], p_of("weibull", 2, 300)))
    assert np.mean(risks) < 0.1 < np.mean(naive)


def test_fit_recommends_the_route_and_a_saved_plan_keeps_its_models(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    OLD.to_csv("old.csv", index=False, sep=";")
    command = run("fit old.csv --delimiter semicolon").out.splitlines()[-1].split()
    assert command[:4] == ["lotlife", "plan", "--from", "old.csv"]
    plan = run(
        command[1:], "--specified 1000 -t 500 --confidence 0.9 -c 1 --save p.json --json"
    ).json
    decision = run("decide --plan p.json --failures 1 --json").json
    assert decision["assumptions"] == plan["assumptions"]
    assert decision["confidence_reached"] == pytest.approx(1 - plan["consumer_risk"])
    assert decision["lower_bound"] >= 1000
    assert run("oc --plan p.json --json").json["consumer_risk"] == pytest.approx(
        plan["consumer_risk"]
    )
    assert run("decide --plan p.json --failures 1 -d weibull").refuses("contradicts")


@pytest.mark.parametrize("scheme", ["single", "double", "dependent_state"])
def test_the_producers_risk_gives_way_with_a_warning(scheme):
    few = OLD.assign(hours=OLD.hours.clip(upper=500), failed=OLD.hours < 500)
    plan = lotlife.plan(from_=few, **ASKED, test_time=800, good_life=4000, scheme=scheme)
    assert plan.consumer_risk <= 0.1
    assert plan.real_producer_risk > 0.05
    assert any("under the best fit alone" in each for each in plan.warnings)


def test_data_that_bound_nothing():
    def planned(**asked):
        return lotlife.plan(
            from_=io.StringIO("hours,status,count\n900,S,10\n"), **ASKED, life="B10", c=0, **asked
        )

    with pytest.raises(lotlife.InputError, match=r"too few failures.*a test of 1000 .* 22 units"):
        planned(test_time=500)
    assert planned(test_time=1500).n == 22  # as with no distribution at all
    assert "too few failures" in planned(test_time=1500).warnings[0]


def test_stress_levels_are_not_pooled():
    lives = np.outer([1000, 100], np.random.default_rng(1).weibull(4, 15)).ravel()
    old = pd.DataFrame({"volts": np.repeat([1, 2], 15), "hours": lives})
    plan = lotlife.plan("weibull", from_=old, **ASKED, test_time=500, c=0)
    assert plan.n == lotlife.plan("weibull", from_=old, by="volts", **ASKED, test_time=500, c=0).n
    assert (1 - p_of("weibull", 4, 500)) ** plan.n <= 0.1
    assert "'volts'" in plan.warnings[0]


def test_small_groups_do_not_break_the_confidence():
    random, risks = np.random.default_rng(5), []
    p = 1 - 0.9**4  # by twice the B10 life, with the true shape of 2
    for _ in range(25):
        frame = {"lot": np.repeat(np.arange(15), 2), "hours": 1000 * random.weibull(2, 30)}
        asked = {"life": "B10", "specified": 300, "test_time": 600, "confidence": 0.9, "c": 0}
        risks.append((1 - p) ** lotlife.plan("weibull", from_=frame, by="lot", **asked).n)
    assert np.mean(risks) <= 0.1


def test_a_named_model_that_the_data_reject_is_warned_of():
    hours = 1000 * np.random.default_rng(6).weibull(3, 40)
    asked = {"specified": 1000, "test_time": 500, "confidence": 0.9, "c": 0}
    answer = lotlife.plan("exponential", from_=hours, **asked)
    beta = stats.weibull_min.fit(hours, floc=0)[0]
    risk = math.exp(-answer.n * (0.5 * math.gamma(1 + 1 / beta)) ** beta)
    (warning,) = (each for each in answer.warnings if "rule out the model named" in each)
    assert float(warning.split()[-2]) == pytest.approx(100 * risk, rel=0.01)
