import math
import subprocess

import numpy as np
import pytest
from scipy import integrate, special, stats

import lotlife

WEIBULL = {"distribution": "weibull", "shape": {"beta": 1.5}}
NEED = "-d weibull --shape beta=1.5 --specified 75 --confidence 0.95"


def weibull(mean, beta=1.5):
    return stats.weibull_min(beta, scale=mean / math.gamma(1 + 1 / beta))


def test_simulated_life_tests_have_the_stated_risks_and_length():
    plan = lotlife.plan(**WEIBULL, specified=75, test_time=60, confidence=0.9, good_life=200)
    n, c, lots = plan["n"], plan["c"], 200_000
    stated = {75: plan["consumer_risk"], 200: plan["p_accept"], plan["needed_to_pass"]: 0.95}
    points = lotlife.oc(**WEIBULL, n=n, c=c, test_time=60, true_life=list(stated))["points"]
    for (life, accept), point in zip(stated.items(), points, strict=True):
        fatal = np.sort(weibull(life).rvs((lots, n), random_state=7))[:, c]
        assert (fatal > 60).mean() == pytest.approx(accept, abs=0.002)
        assert np.minimum(fatal, 60).mean() == pytest.approx(point["expected_test_time"], rel=0.002)


@pytest.mark.parametrize(
    ("n", "c", "model"), [(5, 0, "binomial"), (20_000, 30, "binomial"), (4, 2, "poisson")]
)
def test_the_expected_length_is_the_integral(n, c, model):
    (point,) = lotlife.oc(**WEIBULL, n=n, c=c, test_time=60, true_life=[40], model=model)["points"]
    p = weibull(40).cdf

    def running(t):  # whatever the plan's count, units fail one by one
        return stats.binom.cdf(c, n, p(t))

    assert point["expected_test_time"] == pytest.approx(
        integrate.quad(running, 0, 60, points=[0.3, 0.6, 1, 2])[0], rel=1e-8
    )


def test_the_shortest_test_is_just_long_enough():
    for plan in lotlife.plan(**WEIBULL, specified=75, n=10, confidence=0.95):
        time, c = plan["test_time"], plan["c"]
        assert time == pytest.approx(
            weibull(75).ppf(special.betaincinv(c + 1, 10 - c, 0.95)), rel=1e-12
        )
        again = [
            lotlife.plan(**WEIBULL, specified=75, test_time=t, c=c, confidence=0.95)["n"]
            for t in (time, time * (1 - 1e-9))
        ]
        assert again == [10, 11]


def test_a_hazard_rate_and_a_reliability():
    # A Weibull's cumulative hazard at t is (h · age / β) (t / age)^β.
    hazard = lotlife.plan(**WEIBULL, hazard_rate=0.001, age=100, test_time=200, c=1, confidence=0.9)
    assert hazard["p"] == pytest.approx(-math.expm1(-0.1 / 1.5 * 2**1.5), rel=1e-12)
    passing = -math.log1p(-special.betaincinv(2, hazard["n"] - 1, 0.05))
    assert hazard["needed_to_pass"] == pytest.approx(passing * 1.5 / 100 / 2**1.5)
    reliable = lotlife.plan(**WEIBULL, reliability=0.9, age=100, test_time=50, c=0, confidence=0.95)
    assert reliable["n"] == math.ceil(math.log(0.05) / math.log(0.9) / 0.5**1.5)
    assert (
        lotlife.plan(**WEIBULL, reliability=0.9, age=7, test_time=7, c=0, confidence=0.19)["n"] == 2
    )


def test_the_worst_shape_need_not_be_at_an_end():
    betas = np.linspace(0.5, 6, 5001)
    p = -np.expm1(-((1.1 * special.gamma(1 + 1 / betas)) ** betas))
    assert 0 < p.argmin() < 5000
    plan = lotlife.plan(
        "weibull", shape={"beta": (0.5, 6)}, specified=100, test_time=110, c=200, confidence=0.9
    )
    assert plan["worst_shape"]["beta"] == pytest.approx(betas[p.argmin()], abs=2e-3)
    needed = stats.nbinom.ppf(0.9, 201, p) + 201
    assert plan["n"] == needed.max() > max(needed[0], needed[-1])


def test_both_risks_and_a_given_n_hold_at_every_shape():
    asked = {"shape": {"beta": (1.2, 2.5)}, "specified": 100, "confidence": 0.9}
    both = lotlife.plan("weibull", **asked, test_time=60, good_life=500)
    timed = lotlife.plan("weibull", **asked, n=12, c=1)
    for beta in np.linspace(1.2, 2.5, 14):
        assert stats.binom.cdf(both["c"], both["n"], weibull(100, beta).cdf(60)) <= 0.1
        assert stats.binom.sf(both["c"], both["n"], weibull(500, beta).cdf(60)) <= 0.05
        assert stats.binom.cdf(1, 12, weibull(100, beta).cdf(timed["test_time"])) <= 0.1 + 1e-13


def test_the_comparison(run):
    plans = {
        each["scheme"]: each
        for each in run("plan", NEED, "-t 30 --good-life 900 --compare --json").json
    }
    assert len(plans) == 10
    assert all(
        each["consumer_risk"] <= 0.05 and each["real_producer_risk"] <= 0.05
        for each in plans.values()
    )
    assert plans["double"]["longest_test_time"] == 60
    assert "steady series of lots" in run("plan", NEED, "-t 30 --compare").text


@pytest.mark.parametrize(
    "scheme",
    [
        "double",
        "repetitive",
        "chain",
        "dependent_state",
        "group --group-size 4",
        "group_total --group-size 4",
        "single --lot-size 90",
    ],
)
def test_oc_agrees_with_plan_for_every_scheme(scheme, run):
    plan = run("plan", NEED, f"-t 30 --good-life 900 --scheme {scheme} --json").json
    names = {
        "double": "n1 n2 c1 c2",
        "repetitive": "n c1 c2",
        "chain": "n i",
        "dependent_state": "n c1 c2 i",
        "finite_lot": "n c",
    }.get(plan["scheme"], "groups c")
    numbers = " ".join(f"--{name} {plan[name]}" for name in names.split())
    asked = f"oc -d weibull --shape beta=1.5 -t 30 --scheme {scheme} {numbers}"
    points = run(asked, "--true-life 75 --true-life 900 --json").json["points"]
    assert [point["p_accept"] for point in points] == pytest.approx(
        [plan["consumer_risk"], plan["p_accept"]]
    )
    assert "accepted" in run(asked).out
    assert "test time" in run("plan", NEED, f"-t 30 --scheme {scheme}").out


def test_mil_std_105_takes_the_aql_at_or_below():
    plan = lotlife.plan(**WEIBULL, lot_size=1000, acceptable_life=5000, test_time=300)
    assert 0.01 < weibull(5000).cdf(300) < 0.015
    assert (plan["aql_percent"], plan["n"], plan["c"]) == (1.0, 80, 2)
    assert stats.binom.cdf(2, 80, weibull(plan["limiting_life"]).cdf(300)) == pytest.approx(0.1)
    assert (
        lotlife.plan(**WEIBULL, life="B1.5", lot_size=9, acceptable_life=30, test_time=30)[
            "aql_percent"
        ]
        == 1.5
    )


@pytest.mark.parametrize(
    ("rows", "verdict", "status"),
    [
        ("10,F 50,S 50,S 60,F", "accept", 0),
        ("10,F 50,F 50,S 50,S", "reject", 1),  # a failure at exactly t counts
        ("10,F 49,S 50,S 50,S", "undecided", 3),
        ("49,S 50,S 50,S 50,S", "accept", 0),
        ("10,F 50,S 50,S", "undecided", 3),  # a unit is missing
        ("10,F 20,F", "reject", 1),
        ("50,S 50,S 50,S 50,S 10,F 20,F", "reject", 1),
    ],
)
def test_verdicts(rows, verdict, status, tmp_path, run):
    (tmp_path / "lot.csv").write_text("\n".join(["time,status", *rows.split()]))
    asked = "decide", tmp_path / "lot.csv", "--n 4 -c 1 -t 50"
    assert run(*asked, "--json").json["verdict"] == verdict
    outcome = run(*asked)
    assert outcome.status == status
    assert ("more than the plan's n" in outcome.text) == (len(rows.split()) > 4)


def test_the_evidence_counts_unknown_units_as_failed():
    found = lotlife.decide(
        [10, 30, *[50] * 8],
        failed=[1, *[0] * 9],
        n=11,
        c=3,
        test_time=50,
        **WEIBULL,
        specified=60,
        confidence=0.9,
    )
    assert found["confidence_reached"] == pytest.approx(stats.binom.sf(3, 11, weibull(60).cdf(50)))
    assert stats.binom.sf(3, 11, weibull(found["lower_bound"]).cdf(50)) == pytest.approx(0.9)


def test_standard_input():
    done = subprocess.run(
        ["lotlife", "decide", "-", "--n", "2", "-c", "0", "-t", "5"],
        input=b"3\n9\n",
        capture_output=True,
    )
    assert (done.returncode, done.stdout[:6]) == (1, b"REJECT")


def test_a_formula_serves_every_command(run, tmp_path):
    (tmp_path / "lot").write_text("30 70 90 120")
    for command in ("plan --confidence 0.9", "oc --n 4", f"decide {tmp_path / 'lot'} --n 4"):
        typed, built_in = (
            run(command, how, "--shape beta=2 --specified 80 -t 50 -c 1 --json").json
            for how in ("--cdf 1-exp(-x^beta)", "-d weibull")
        )
        key = "lower_bound" if "decide" in command else "needed_to_pass"
        assert typed[key] == pytest.approx(built_in[key], rel=1e-11)


def test_plots(run, tmp_path):
    (tmp_path / "lot").write_text("30 70 90 120 150")
    run("oc -d exponential --n 9 -c 1 -t 5 --specified 10 --plot", tmp_path / "oc.svg")
    run("fit", tmp_path / "lot", "-d weibull --plot", tmp_path / "fit.png")
    assert "Consumer's risk" in (tmp_path / "oc.svg").read_text()
    assert (tmp_path / "fit.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"plan {NEED}", "either --test-time"),
        (f"plan {NEED} -t 60 --confidence 95", "write 0.95 or 95%"),
        (f"plan {NEED} -t -1", "--test-time must be"),
        (f"plan {NEED} -t 1e-9 -c 0", "test for longer"),
        (f"plan {NEED} -t 60 --good-life 70", "--good-life must be above"),
        (f"plan {NEED} -t 60 --good-life 80 -c 0", "leave -c out"),
        (f"plan {NEED} --n 3 -c 3", "below --n"),
        (f"plan {NEED} -t 60 --shape beta=2", "each shape once"),
        (f"plan {NEED} -t 60 --scheme group", "needs --group-size"),
        (f"plan {NEED} -t 60 --scheme chain -c 1", "does not apply"),
        (f"plan {NEED} -t 60 --inspection tightened", "give --aql or --acceptable-life"),
        (f"plan {NEED} -t 60 --compare --good-life 200 -c 5", "--compare takes no"),
        (f"plan {NEED} -t 60 --reliability 0.9", "one requirement"),
        (
            "plan -d lomax --shape alpha=0.5..3 --specified 1 -t 1 --confidence 0.9",
            "no finite mean",
        ),
        ("plan -d weibull --shape beta=3..1 --specified 1 -t 1 --confidence 0.9", "low to high"),
        (
            "plan -d loglogistic --shape beta=2 --hazard-rate 1 --age 5 -t 1 --confidence 0.9",
            "at no scale",
        ),
        ("plan --cdf exp(-x) --specified 1 -t 1 --confidence 0.9", "not rising"),
        ("oc -d exponential --n 5 -c 5 -t 1", "accepts every lot"),
        ("oc -d exponential --n 5 -c 0 -t 1 --plot oc.doc", "must end in"),
        ("decide missing.csv --n 5 -c 0 -t 1", "missing.csv: cannot be read"),
    ],
)
def test_refusals(arguments, message, run):
    assert run(arguments).refuses(message)
