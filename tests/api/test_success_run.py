import math

import pytest
from scipy import stats

import lotlife


@pytest.mark.parametrize(
    ("reliability", "confidence", "n"), [(0.95, 0.95, 59), (0.999, 0.95, 2995), (0.3, 0.91, 2)]
)
def test_success_runs(reliability, confidence, n, run):
    outcome = run(f"plan --reliability {reliability} --confidence {confidence} -c 0")
    assert outcome.out.startswith(f"n = {n}, c = 0\n")
    assert "Warning" not in outcome.out


def test_both_risks_and_other_schemes():
    asked = {"reliability": 0.9, "good_reliability": 0.985, "confidence": 0.9}
    assert lotlife.plan(**asked).plan == lotlife.SinglePlan(52, 2)  # Minitab's example
    as_life = lotlife.plan("exponential", age=7, test_time=7, compare=True, **asked)
    assert [each.n for each in lotlife.plan(**asked, compare=True)] == [each.n for each in as_life]


def test_what_n_units_show():
    for each in lotlife.plan(n=40, confidence=0.9):
        assert each.reliability == pytest.approx(
            stats.beta.ppf(0.1, 40 - each.c, each.c + 1), rel=1e-12
        )
    assert lotlife.plan(n=40, reliability=0.9, c=1).confidence == pytest.approx(
        stats.binom.sf(1, 40, 0.1)
    )
    short = lotlife.plan(n=20, reliability=0.9, confidence=0.95, c=0)
    assert "87.8 %, short of the 95 %" in short.warnings[0]


def test_the_curve_and_the_verdict(tmp_path):
    plan = lotlife.plan(reliability=0.9, confidence=0.9, c=1, age=168)
    plan.save(tmp_path / "plan.json")
    for point in lotlife.oc(plan=tmp_path / "plan.json").points:
        assert point.p_accept == pytest.approx(stats.binom.cdf(1, 38, point.p))
    decision = lotlife.decide([100] + [168] * 37, failed=[1] + [0] * 37, plan=plan)
    assert decision.verdict == "accept"
    assert decision.lower_bound == pytest.approx(stats.beta.ppf(0.1, 37, 2))
    assert plan.plot().axes[0].get_xlabel() == "True reliability at age 168"


def test_a_prior_gives_a_credibility_and_shows_the_risk_that_is_run(run):
    asked = "plan --reliability 0.9 --confidence 0.8 -c 1 --prior-range 0.8,0.85,0.97"
    plan = run(asked, "--json").json
    assert plan["prior"] == pytest.approx([127.0794, 20.40153], rel=1e-6)  # ReliaWiki's
    a, b = plan["prior"]
    assert (
        stats.beta.sf(0.9, a + 101, b + 1)
        < 0.8
        <= stats.beta.sf(0.9, a + 102, b + 1)
        == pytest.approx(plan["credibility"])
    )
    assert (plan["n"], plan["n_without_prior"]) == (103, 29)
    assert "80 % credibility" in run(asked).text
    hopeful = lotlife.plan(reliability=0.9, confidence=0.9, c=0, prior=(15, 1))
    assert hopeful.n == math.ceil(math.log(0.1) / math.log(0.9)) - 15
    assert f"{math.ceil(1000 * 0.9**hopeful.n) / 10} %" in hopeful.warnings[0]
    assert lotlife.decide(failures=0, plan=hopeful).confidence_reached == pytest.approx(1 - 0.9**22)


def test_a_tie_with_a_prior():
    sizes = [
        lotlife.plan(reliability=0.3, confidence=x, c=0, prior=(1, 1)).n
        for x in (0.973, 0.9730000000000001)
    ]
    assert sizes == [2, 3]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--reliability 0.9 --confidence 0.9 --age 5 -t 4", "must last just the age"),
        ("--reliability 0.9 --confidence 0.9 --prior 1", "two numbers"),
        ("--reliability 0.9 --confidence 0.9 --prior-range 0.9,0.8,0.95", "in that order"),
        ("--reliability 0.9 --confidence 0.9 --prior 1,1 --scheme double", "for the single plan"),
        ("--n 5", "to find the confidence"),
        ("--specified 5 -t 4 --confidence 0.9", "name the lifetime"),
    ],
)
def test_refusals(arguments, message, run):
    assert run("plan", arguments).refuses(message)
