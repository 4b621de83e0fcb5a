"""What lotlife says must be true, or a warning must give the true figure."""

import math
import re

import numpy as np
import oracle
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

import lotlife
from lotlife.plans.schemes.single import SinglePlan

W = "-d weibull --shape beta=2 --specified 1000"
P = f"plan {W} -t 500 --confidence 0.9"


def percentages(sentences):
    return [float(x) / 100 for x in re.findall(r"([\d.e-]+) %", " ".join(sentences))]


def gives(sentences, true):
    """To the three figures that are printed, however they are rounded."""
    return any(x == pytest.approx(true, rel=0.011) for x in percentages(sentences))


@pytest.mark.parametrize(
    ("arguments", "true"),
    [
        (f"{P} --good-life 2000 --scheme group --group-size 5 --model poisson", 0.466),
        (f"{P} --good-life 2000 --scheme dependent_state", 0.584),
        (f"{P} --scheme chain -i 2", 0.34),
        (f"plan {W} -t 250 --confidence 0.9 --lot-size 30 --compare --good-life 2000", 0.266),
        (f"plan {W} -t 200 --confidence 0.95 --lot-size 20 --good-life 1300", 0.298),
        (f"decide --failures 0 --n 5 -c 0 -t 60 {W} --confidence 0.95", 0.014),
    ],
)
def test_a_warning_at_the_top_gives_the_hidden_figure(arguments, true, run):
    found = run(arguments, "--json").json
    warnings = [
        x for each in (found if isinstance(found, list) else [found]) for x in each["warnings"]
    ]
    assert gives(warnings, true)
    assert "Warning:" in " ".join(run(arguments).out.splitlines()[:3])


def test_the_standard_past_its_highest_aql(run):
    (warning,) = run(f"plan {W} -t 500 --lot-size 1000 --acceptable-life 600 --json").json[
        "warnings"
    ]
    p = -math.expm1(-math.pi / 4 * (5 / 6) ** 2)
    assert gives([warning], p)
    assert gives([warning], stats.binom.cdf(14, 80, p))


def test_plans_that_need_more_units_than_the_lot_has(run):
    compared = run(
        f"plan {W} -t 250 --confidence 0.9 --lot-size 30 --compare --good-life 2000 --json"
    )
    for plan in (each for each in compared.json if each["n"]):
        assert any("the lot has only 30" in x for x in plan["warnings"]) == (
            (plan["most_units"] or plan["n"]) > 30
        )


def test_the_greatest_average(run):
    plan = run(P, "--scheme repetitive --c1 0 --c2 6 --json").json
    p, n = np.linspace(0.01, 0.3, 30_001), plan["n"]
    greatest = (n / (stats.binom.cdf(0, n, p) + stats.binom.sf(6, n, p))).max()
    assert plan["greatest_average_sample_number"] == pytest.approx(greatest, rel=1e-6)
    assert "674 units" in plan["warnings"][0]


def test_failures_just_after_the_test_are_mentioned():
    decision = lotlife.decide([601] * 9, n=9, c=0, test_time=600)
    assert decision.verdict == "accept"
    assert "9 units failed after the test time, the first by 601" in decision.warnings[0]


def test_a_hazard_bound_covers_every_scale_not_rejected():
    asked = {"distribution": "birnbaum_saunders", "shape": {"alpha": 8}, "test_time": 100}
    found = lotlife.decide(failures=0, n=20, c=0, hazard_rate=4e-5, age=3000, **asked)
    least = optimize.brentq(lambda s: stats.fatiguelife.sf(100, 8, scale=s) ** 20 - 0.05, 1, 1e9)
    law = stats.fatiguelife(8, scale=least * np.geomspace(1, 1e4, 100_001))
    assert found.upper_bound == pytest.approx((law.pdf(3000) / law.sf(3000)).max(), rel=1e-7)
    assert found.upper_bound == pytest.approx(5.136e-5, rel=1e-3)


def test_each_row_has_its_own_worst_shape(run):
    asked = "plan -d weibull --shape beta=1.13..3.18 --specified 1000 --n 10 --confidence 0.9"
    worst = [each["worst_shape"]["beta"] for each in run(asked, "--json").json]
    assert len(set(worst)) > 2
    assert [float(x) for x in re.findall(r"beta = ([\d.]+)\n", run(asked).out)] == pytest.approx(
        worst, rel=1e-4
    )


def test_a_reliability_near_one_keeps_its_figures(run):
    asked = "plan -d exponential --reliability 0.9999 --age 100 -t 100 --confidence 0.9 -c 0"
    assert "of 0.99999777" in run(asked).text


def test_a_poisson_curve_shows_what_really_happens():
    asked = {"shape": {"beta": 2}, "n": 3, "c": 0, "test_time": 2000, "true_life": [10]}
    curve = lotlife.oc("weibull", model="poisson", **asked)
    (point,) = curve.points
    assert point.real_p_accept == 0
    assert "with binomial failures it is 0 %" in curve.warnings[0]
    assert point.expected_test_time == pytest.approx(10 / math.sqrt(3))
    assert point.hazard_rate == pytest.approx(2 * 2000 * math.pi / 4 / 100, rel=1e-9)


def test_a_wrong_design_would_show(monkeypatch):
    right = SinglePlan.design

    def one_short(problem):
        numbers, status = right(problem)
        return {**numbers, "n": numbers["n"] - 1}, status

    monkeypatch.setattr(SinglePlan, "design", one_short)
    plan = lotlife.plan("exponential", specified=10, test_time=1, confidence=0.9, c=0)
    assert plan.consumer_risk == pytest.approx(math.exp(-2.3))


def test_a_tie_is_not_over_its_risk():
    assert (
        lotlife.plan(
            "exponential", reliability=0.3, age=1, test_time=1, confidence=0.91, c=0
        ).consumer_risk
        <= 0.09
    )


STANDARD = f"plan {W} -t 500 --lot-size 1000 --acceptable-life 3000"


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [
        (f"{STANDARD} --producer-risk 0.05", "--producer-risk"),
        (f"{STANDARD} --good-reliability 0.99", "--good-reliability"),
        (f"{STANDARD} --good-hazard-rate 0.001", "--good-hazard-rate"),
        (f"{P} --compare --model poisson --lot-size 500", "--lot-size"),
        (f"{P} -c 0 --level II", "--level"),
        ("decide --n 5 -c 0 --failures 0 --history 0", "--history"),
        ("decide --n 5 -c 0 --failures 0 --sheet a", "--sheet"),
    ],
)
def test_no_option_is_ignored_in_silence(arguments, flag, run):
    outcome = run(arguments)
    assert outcome.status == 0
    assert f"Warning: {flag} was not used" in outcome.text


def test_odd_requests(run):
    assert run("decide --n 5 -c 0 --failures 0 --model nonsense").refuses("unknown model")
    endless = run("oc -d exponential -t 300 --scheme repetitive --n 5000 --c1 0 --c2 4999")
    assert "practically never reaches a verdict" in endless.text
    assert run("oc -d exponential -t 3 --scheme mil_std_105 --n 80 -c 3").status == 0
    assert "<bool>" not in run("plan --help").out + run("--help").out


def really_accepts(plan, p):
    """From the printed numbers alone: steadily, and after the kindest history."""
    n, binomial = plan["n"], stats.binom(plan["n"], p)
    match plan["scheme"]:
        case "group":
            steady = stats.binom.cdf(plan["c"], plan["group_size"], p) ** plan["groups"]
        case "double":
            first = np.arange(plan["c1"] + 1, plan["c2"] + 1)
            second = stats.binom.cdf(plan["c2"] - first, plan["n2"], p)
            steady = binomial.cdf(plan["c1"]) + binomial.pmf(first) @ second
        case "repetitive":
            steady = binomial.cdf(plan["c1"]) / (binomial.cdf(plan["c1"]) + binomial.sf(plan["c2"]))
        case "chain" | "dependent_state":
            clean, most = binomial.cdf([plan.get("c1", 0), plan.get("c2", 1)])
            return clean + (most - clean) * clean ** plan["i"], most
        case "modified_chain":
            none, one = binomial.pmf([0, 1])
            return none ** (plan["i"] + 1) + plan["i"] * none ** plan["i"] * one, none
        case "resubmitted":
            steady = -np.expm1(plan["submissions"] * binomial.logsf(plan["c"]))
        case "sequential":
            steady = oracle.multiple(plan["sizes"], plan["accept"], plan["reject"], p)[0]
        case _:
            steady = stats.binom.cdf(plan["c"], n, p)
    return steady, steady


LAWS = {
    "weibull": ("beta", stats.weibull_min),
    "gamma": ("alpha", stats.gamma),
    "loglogistic": ("beta", stats.fisk),
}


@settings(max_examples=30)
@given(
    family=st.sampled_from(sorted(LAWS)),
    shape=st.sampled_from([1.5, 2, 3]),
    measure=st.sampled_from(["mean", "B10", "reliability", "hazard_rate"]),
    time=st.sampled_from([60, 90, 150]),
    confidence=st.sampled_from([0.75, 0.9, 0.99]),
    model=st.sampled_from(["binomial", "poisson"]),
    better=st.sampled_from([None, 3, 6]),
)
def test_every_stated_confidence_holds_or_is_warned_of(
    family, shape, measure, time, confidence, model, better
):
    name, standard = LAWS[family]

    def scale(factor):
        """Of a lot `factor` times as good as required."""
        if measure == "hazard_rate":

            def excess(s):
                return (
                    standard.pdf(100, shape, scale=s) / standard.sf(100, shape, scale=s)
                    - 0.004 / factor
                )

            return optimize.brentq(excess, 30, 1e5, xtol=1e-12)
        if measure == "reliability":
            return 100 / standard.ppf(0.2 / factor, shape)
        return (
            100 * factor / (standard.mean(shape) if measure == "mean" else standard.ppf(0.1, shape))
        )

    asked = {
        "reliability": {
            "reliability": 0.8,
            "age": 100,
            "good_reliability": better and 1 - 0.2 / better,
        },
        "hazard_rate": {
            "hazard_rate": 0.004,
            "age": 100,
            "good_hazard_rate": better and 0.004 / better,
        },
    }.get(measure, {"life": measure, "specified": 100, "good_life": better and 100 * better})
    terms = {"test_time": time, "confidence": confidence, "model": model, "lot_size": 150}
    plans = lotlife.plan(family, shape={name: shape}, **asked, **terms, compare=True)
    for plan in (each for each in plans if each.n):
        steady, kindest = really_accepts(plan, standard.cdf(time, shape, scale=scale(1)))
        assert plan.real_consumer_risk == pytest.approx(steady, rel=1e-8)
        for risk in (steady, kindest):
            assert risk <= 1 - confidence + 1e-12 or gives(plan.warnings, risk)
        if better:
            rejected = 1 - really_accepts(plan, standard.cdf(time, shape, scale=scale(better)))[0]
            assert plan.real_producer_risk == pytest.approx(rejected, rel=1e-7, abs=1e-14)
            assert rejected <= 0.05 + 1e-12 or gives(plan.warnings, rejected)
