"""Planned extensions, and what running on without them really shows."""

import math

import numpy as np
import oracle
import pandas as pd
import pytest
from scipy import optimize, stats

import lotlife


def risk_in_time(times):
    """Of accepting on j failures by times[j], for up to three steps, in closed form."""
    first, second, third = (*times, math.inf)[:3]
    later = first**2 / 2 + first * (second - first)
    return math.exp(-first) + first * math.exp(-second) + later * math.exp(-third)


@pytest.mark.parametrize("extensions", [1, 2])
def test_the_steps_in_time_share_one_level_and_keep_the_confidence(extensions):
    def steps(level):
        return stats.gamma.isf(level, np.arange(extensions + 1) + 1)

    wanted = steps(optimize.brentq(lambda x: risk_in_time(steps(x)) - 0.1, 0.01, 0.1))
    plan = lotlife.plan(mtbf=1000, confidence=0.9, extensions=extensions)
    assert plan.accept_times[:-1] == pytest.approx(1000 * wanted, rel=1e-5)
    assert 0.09999 < risk_in_time(np.array(plan.accept_times[:-1]) / 1000) <= 0.1
    assert extensions > 1 or [round(x / 1000, 2) for x in plan.accept_times[:2]] == [2.71, 4.4]


@pytest.mark.parametrize(
    ("reliability", "confidence", "c", "extensions"),
    [
        (0.95, 0.95, 0, 1),
        (0.9, 0.9, 1, 3),
        (0.5, 0.6, 0, 2),
        (0.999, 0.99, 2, 2),
        (0.3, 0.91, 0, 1),
    ],
)
def test_the_steps_in_units_keep_the_confidence_with_no_unit_to_spare(
    reliability, confidence, c, extensions
):
    plan = lotlife.plan(reliability=reliability, confidence=confidence, c=c, extensions=extensions)
    assert plan.accept == list(range(c, c + extensions + 1))
    assert set(plan.reject) == {c + extensions + 1}

    def risk(sizes):
        return oracle.multiple(list(sizes), plan.accept, plan.reject, 1 - reliability)[0]

    assert risk(plan.sizes) == pytest.approx(plan.consumer_risk)
    assert plan.consumer_risk <= 1 - confidence + 1e-15
    for step, size in enumerate(plan.sizes):
        totals = np.cumsum(plan.sizes) - (np.arange(extensions + 1) == step)
        assert size == 1 or risk(np.diff([0, *totals]).tolist()) > 1 - confidence


def test_a_good_lot_sets_the_failures_allowed_at_first():
    for asked in (
        {"reliability": 0.9, "good_reliability": 0.98},
        {"mtbf": 1000, "good_mtbf": 3000},
    ):
        plan = lotlife.plan(**asked, confidence=0.9, extensions=1)
        assert (plan.consumer_risk <= 0.1, plan.real_producer_risk <= 0.05) == (True, True)
        c = plan.c if "sizes" in plan else len(plan.accept_times) - 3
        with pytest.raises(lotlife.InputError, match=f"no plan with c = {c - 1} meets both"):
            lotlife.plan(**asked, confidence=0.9, extensions=1, c=c - 1)


def test_simulated_lots_with_withdrawals_reproduce_the_risk(tmp_path):
    """A withdrawn unit is finished when decide asks for that, so it changes no verdict."""
    asked = {"distribution": "weibull", "shape": {"beta": 2}, "specified": 1000, "test_time": 700}
    plan = lotlife.plan(**asked, confidence=0.7, extensions=2)
    plan.save(tmp_path / "plan.json")
    random, passed, lots = np.random.default_rng(2), 0, 120
    for _ in range(lots):
        stage = np.repeat([1, 2, 3], plan.sizes)
        lives = 1000 / math.gamma(1.5) * random.weibull(2, stage.size)
        whole = pd.DataFrame({"stage": stage, "hours": lives.clip(max=700), "failed": lives < 700})
        counts = whole.groupby("stage").failed.sum().cumsum()
        last = next(k for k in (1, 2, 3) if counts[k] < k or counts[k] > 2)
        whole = whole[whole.stage <= last]
        verdict = lotlife.decide(whole, plan=tmp_path / "plan.json").verdict
        assert verdict == ("accept" if counts[last] < last else "reject")
        whole.loc[0, ["hours", "failed"]] = whole.hours[0] / 2, False
        assert lotlife.decide(whole, plan=plan).verdict in (verdict, "undecided")
        passed += verdict == "accept"
    assert stats.binomtest(passed, lots, plan.consumer_risk).pvalue > 1e-3


def test_simulated_tests_in_total_time_reproduce_the_risk():
    plan, random = lotlife.plan(mtbf=100, confidence=0.8, extensions=2), np.random.default_rng(3)
    verdicts = []
    for times in np.cumsum(random.exponential(100, (500, 3)), axis=1):
        ends = [x for x, time in zip(plan.accept_times, times, strict=False) if x < time]
        end = ends[0] if ends else times[-1]
        found = lotlife.decide(plan=plan, total_time=end, failure_times=times[times <= end])
        assert found.verdict == ("accept" if ends else "reject")
        verdicts.append(found.verdict)
    assert stats.binomtest(verdicts.count("accept"), 500, 0.2).pvalue > 1e-3


def test_a_rejection_says_what_running_on_would_show():
    risk = 0.95**59 + 59 * 0.05 * 0.95**92
    found = lotlife.decide(n=59, c=0, reliability=0.95, failures=1)
    assert "to 93 units" in found.running_on and f"procedure {100 * risk:.3g} %" in found.running_on
    plan = lotlife.plan(mtbf=1000, confidence=0.9, c=0)
    for failures in (1, 2):
        risk = risk_in_time(stats.gamma.isf(0.1, np.arange(failures + 1) + 1))
        found = lotlife.decide(plan=plan, failures=failures)
        assert f"procedure {100 * risk:.3g} %" in " ".join(str(found).split())
        end = 1000.1 * stats.gamma.isf(0.1, failures + 1)
        unplanned = lotlife.decide(mtbf=1000, confidence=0.9, total_time=end, failures=failures)
        assert unplanned.verdict == "accept" and f"is {100 * risk:.3g} %" in unplanned.warnings[0]
    assert lotlife.decide(plan=plan, failures=0).running_on is None


def test_the_tables_hold_the_commands_plans(built):
    for row in lotlife.read("extended_run", built).itertuples():
        asked = {"confidence": 0.9, "c": row.c, "extensions": row.extensions}
        assert row.sizes.split() == [
            *map(str, lotlife.plan(reliability=row.reliability, **asked).sizes)
        ]
    (row,) = lotlife.read("extended_time", built, c=0, extensions=2).itertuples()
    times = [*map(float, row.accept_times.split()[:-1])]
    assert risk_in_time(times) == pytest.approx(row.consumer_risk)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--reliability 0.9 --extensions 11", "from 1 to 10"),
        ("--reliability 0.9 --extensions 1 --scheme double", "does not apply to a double plan"),
        ("--reliability 0.9 --extensions 1 --prior 3,1", "is for the single plan"),
        ("--reliability 0.9 --extensions 1 -c 900", "has c ≤ 200"),
        ("--mtbf 9 --good-mtbf 30 --scheme sequential --extensions 1", "is for a fixed plan"),
    ],
)
def test_refusals(arguments, message, run):
    assert run("plan --confidence 0.9", arguments).refuses(message)


def test_running_on_is_spoken_of_only_where_it_costs_confidence():
    too_few = lotlife.decide(n=10, failures=1, reliability=0.95)
    assert f"procedure {100 * (0.95**59 + 59 * 0.05 * 0.95**92):.3g} %" in too_few.running_on
    assert lotlife.decide(n=90, c=0, failures=1, reliability=0.95).running_on is None
    overrun = lotlife.decide(mtbf=10, confidence=0.9, c=0, total_time=99, failure_times=[5])
    assert (overrun.verdict, overrun.running_on) == ("reject", None)
    assert "better of the two" in overrun.warnings[0]
