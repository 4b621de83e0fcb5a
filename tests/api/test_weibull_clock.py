"""Plans in total time on the clock Σ t^β."""

import io
import math

import numpy as np
import pytest
from api.rig import run_on_the_rig
from scipy import optimize, stats

import lotlife

WEIBULL = {"distribution": "weibull", "shape": {"beta": 2}, "confidence": 0.9}
LIFE = {**WEIBULL, "specified": 1000}
SCALE = 1000 / math.gamma(1.5)


def half_chi2(c, confidence=0.9):
    return stats.chi2.ppf(confidence, 2 * c + 2) / 2


def words(answer):
    return " ".join(str(answer).split())


def record(*rows):
    return io.StringIO("hours,status,count\n" + "".join(f"{t},{s},{k}\n" for t, s, k in rows))


@pytest.fixture(scope="module")
def plans():
    return {
        "fixed": lotlife.plan(**LIFE, scheme="total_time", n=12, c=2),
        "sequential": lotlife.plan(**LIFE, scheme="sequential_time", n=12, good_life=2500),
        "extended": lotlife.plan(**LIFE, scheme="total_time", n=12, extensions=2),
    }


@pytest.mark.parametrize(
    ("asked", "scale"),
    [
        ({"specified": 1000}, SCALE),
        ({"specified": 300, "life": "B10"}, 300 / math.sqrt(-math.log(0.9))),
        ({"reliability": 0.95, "age": 400}, 400 / math.sqrt(-math.log(0.95))),
        ({"hazard_rate": 1e-3, "age": 500}, math.sqrt(2 * 500 / 1e-3)),
        ({"specified": 1000, "acceleration": 8}, SCALE / 8),
    ],
)
def test_the_time_on_the_rig_and_what_it_shows(asked, scale, tmp_path):
    plan = lotlife.plan(**WEIBULL, **asked, scheme="total_time", n=29, c=2)
    assert plan.test_time == pytest.approx(scale * math.sqrt(half_chi2(2) / 29), rel=1e-11)
    assert plan.longest_test_time == pytest.approx(scale * math.sqrt(half_chi2(2) / 27), rel=1e-11)
    assert plan.consumer_risk == pytest.approx(0.1) and plan.consumer_risk <= 0.1
    assert "H-108" in words(plan)
    plan.save(tmp_path / "plan.json")
    longest = plan.longest_test_time
    found = lotlife.decide(record((1e-4, "F", 2), (longest, "S", 27)), plan=tmp_path / "plan.json")
    assert (found.verdict, found.assumptions) == ("accept", plan.assumptions)
    assert (found.lower_bound or found.upper_bound) == pytest.approx(plan.required)
    curve = lotlife.oc(plan=tmp_path / "plan.json")
    assert curve.consumer_risk == pytest.approx(0.1)
    assert plan.paper().rendered("pdf")[:4] == found.paper().rendered("pdf")[:4] == b"%PDF"


def test_a_test_time_sets_the_units_and_a_good_lot_the_failures():
    plan = lotlife.plan(**LIFE, scheme="total_time", test_time=500, good_life=3000)
    assert (plan.c, plan.n) == (2, math.ceil(half_chi2(2) * (SCALE / 500) ** 2))
    assert plan.real_producer_risk == pytest.approx(stats.poisson.sf(2, half_chi2(2) / 9))
    assert stats.poisson.sf(2, half_chi2(2) / plan.min_life_ratio**2) == pytest.approx(0.05)
    (point,) = lotlife.oc(plan=plan, true_life=[2000]).points
    assert point.p_accept == pytest.approx(stats.poisson.cdf(2, half_chi2(2) / 4))


@pytest.mark.parametrize("kind", ["fixed", "sequential", "extended"])
@pytest.mark.parametrize(
    "rig", [{}, {"withdraw": 0.2}, {"replace": True}, {"replace": True, "late": 0.4}], ids=str
)
def test_simulated_tests_reproduce_the_risks(plans, kind, rig):
    """The rig's own verdicts give the risks; and decide gives those verdicts from the records."""
    plan, random = plans[kind], np.random.default_rng(7)
    for life in (1000, 2000):
        tests = [run_on_the_rig(plan, 2, SCALE * life / 1000, random, **rig) for _ in range(400)]
        stated = lotlife.oc(plan=plan, true_life=[life]).points[0].p_accept
        passed = sum(verdict == "accept" for _, verdict in tests)
        assert stats.binomtest(passed, len(tests), stated).pvalue > 1e-3
        undecided = 0
        for table, verdict in tests[:20]:
            if "late" in rig:
                table = table.assign(hours=table.start + table.hours)
                found = lotlife.decide(table, plan=plan, start_column="start", time_column="hours")
            else:
                found = lotlife.decide(table.drop(columns="start"), plan=plan)
            assert found.verdict in (verdict, "undecided"), table
            undecided += found.verdict == "undecided"
        assert undecided <= ("late" not in rig and "replace" in rig)


def test_it_says_how_much_longer_the_units_must_run(plans):
    plan = plans["fixed"]
    found = lotlife.decide(record((200, "F", 1), (100, "S", 1), (600, "S", 10)), plan=plan)
    until = math.sqrt((plan.total_time - 200**2 - 100**2) / 10)
    both = optimize.brentq(
        lambda x: 200**2 + (100 + x) ** 2 + 10 * (600 + x) ** 2 - plan.total_time, 0, 500
    )
    assert found.next == (
        f"Run the 10 units still on test for {math.ceil((until - 600) * 100) / 100} h more, to "
        f"{math.ceil(until * 100) / 100} h (or for {math.ceil(both * 100) / 100} h more, together "
        "with the 1 unit that ran less). Reject on 2 more failures."
    ).replace(" h", "")


def test_a_failure_after_the_plan_had_passed_does_not_count(plans):
    plan, end = plans["fixed"], plans["fixed"].longest_test_time
    late = record((10, "F", 2), (1.01 * end, "F", 1), (1.2 * end, "S", 9))
    early = record((10, "F", 2), (0.99 * end, "F", 1), (1.2 * end, "S", 9))
    assert [lotlife.decide(x, plan=plan).verdict for x in (late, early)] == ["accept", "reject"]


def test_counts_do_not_hide_the_time_that_a_failure_cost(plans):
    plan = plans["fixed"]
    assert lotlife.decide(plan=plan, failures=0).verdict == "accept"
    assert lotlife.decide(plan=plan, failures=1).verdict == "undecided"
    enough = plan.longest_test_time + 0.01
    assert lotlife.decide(plan=plan, failures=2, test_time=enough).verdict == "accept"
    assert lotlife.decide(plan=plan, failures=3, test_time=plan.test_time).verdict == "reject"


def test_a_used_unit_counts_from_its_age_at_entry():
    table = io.StringIO("entry,hours,status,count\n300,500,S,10\n")
    found = lotlife.decide(table, **LIFE, entry_column="entry")
    assert found.time_on_test == 10 * (500**2 - 300**2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("plan -d lognormal --shape sigma=1 --specified 9 -c 0", "only for a Weibull"),
        ("plan -d weibull --shape beta=1..2 --specified 9 -c 0", "one known shape"),
        ("plan --reliability 0.9 --age 9 -c 0", "only for a Weibull"),
        ("plan -d weibull --shape beta=2 -c 0", "give the requirement"),
        ("plan -d weibull --shape beta=2 --mtbf 9 -c 0", "failure rate is constant"),
        ("plan -d weibull --shape beta=900 --specified 1000 -c 0", "double precision"),
        ("decide -d weibull --shape beta=2 --total-time 9 --failures 0", "own time counts"),
        ("decide log.csv -d weibull --shape beta=2 --layout exposure", "each unit's own age"),
    ],
)
def test_refusals(arguments, message, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "log.csv").write_text("system,operating hours,failures\nA,900,2\nB,700,0\n")
    assert run(arguments, "--scheme total_time --confidence 0.9").refuses(message)


def test_the_tables_hold_the_commands_plans(built, study):
    for row in lotlife.read("total_time_plans", built).itertuples():
        wanted = SCALE / 1000 * math.sqrt(half_chi2(row.c) / row.n)
        assert row.time_ratio == pytest.approx(wanted, rel=1e-12)
        assert row.longest_time_ratio == pytest.approx(wanted * math.sqrt(row.n / (row.n - row.c)))
    (row,) = lotlife.read("sequential_time_plans", built, n=10, life_ratio=3).itertuples()
    plan = lotlife.plan(**LIFE, scheme="sequential_time", n=10, good_life=3000, producer_risk=0.1)
    assert 1000 * float(row.accept_times.split()[0]) == pytest.approx(plan.test_time, rel=1e-4)
    assert row.consumer_risk == pytest.approx(plan.consumer_risk)
    with pytest.raises(lotlife.InputError, match="only for weibull and exponential"):
        lotlife.compile_study(study(distributions="half_logistic", tables="total_time_plans", n=5))


@pytest.mark.parametrize(
    ("table", "verdict"),
    [
        # The clock at the second failure is 840² + 4 × 864² + 5 × 144² = 3.8e6, of 4.95e6.
        (
            "Start date,Hours,Status,Qty\n2026-01-01,840,F,1\n2026-01-01,864,F,1\n"
            "2026-01-01,1416,S,3\n2026-01-31,696,S,5\n",
            "reject",
        ),
        ("Hours,Status,Qty\n840,Failed,1\n864,Failed,1\n1416,Running,3\n696,Running,5\n", "reject"),
        ("Hours,Status,Qty\n840,Failed,1\n864,Failed,1\n1416,Running,3\n696,Removed,5\n", "accept"),
        ("Hours,Status,Qty\n840,F,1\n864,F,1\n1416,S,3\n696,S,5\n", "undecided"),
        # Seven stations with two replacements: 700² + 6 × 800² + 100² = 4.34e6.
        ("Hours,Status,Qty\n700,F,1\n700,S,1\n800,F,1\n600,S,1\n1400,S,5\n", "reject"),
        # Two late starters fail young, but only after the clock has passed 8e6.
        (
            "Started,Hours,Status,Qty\n2026-01-01,1500,S,4\n2026-03-01,20,F,1\n2026-03-01,30,F,1\n",
            "accept",
        ),
    ],
)
def test_an_overrun_is_judged_by_when_the_units_really_ran(table, verdict):
    plan = lotlife.plan(**LIFE, time_unit="hours", scheme="total_time", n=10, c=1)
    assert lotlife.decide(io.StringIO(table), plan=plan).verdict == verdict


def test_units_that_were_removed_are_not_asked_to_run_on(plans):
    rows = (300, "Failed", 1), (700, "Removed", 5), (400, "Running", 4)
    found = lotlife.decide(record(*rows), plan=plans["fixed"])
    until = math.sqrt((plans["fixed"].total_time - 300**2 - 5 * 700**2) / 4)
    assert found.next.startswith("Run the 4 units") and f"to {int(until)}." in found.next
    gone = lotlife.decide(record(*rows[:2]), plan=plans["fixed"])
    assert gone.next.startswith("Run new units")
