import io
import math
import pickle

import pytest
from scipy import stats

import lotlife


def test_published_plans(run):
    plan = run("plan --mtbf 1000 --confidence 0.9 -c 2 --n 10 --json").json  # RePyability's
    assert plan["total_time"] == pytest.approx(1000 * stats.chi2.ppf(0.9, 6) / 2, rel=1e-12)
    assert (round(plan["total_time"], 1), round(plan["test_time"], 2)) == (5322.3, 532.23)
    assert plan["consumer_risk"] <= 0.1
    both = lotlife.plan(mtbf=1000, good_mtbf=2000, confidence=0.9, producer_risk=0.2, test_time=500)
    assert (both.c, round(both.total_time), both.n) == (9, 14_206, 29)
    assert both.real_producer_risk == pytest.approx(stats.poisson.sf(9, both.total_time / 2000))
    assert stats.poisson.sf(8, stats.chi2.ppf(0.9, 18) / 4) > 0.2


def test_without_c_it_is_a_plan_list():
    plans = lotlife.plan(mtbf=1000, confidence=0.9)
    assert isinstance(plans, lotlife.PlanList)
    assert all(isinstance(each, lotlife.TimePlanAnswer) for each in plans)
    assert [each.total_time for each in plans] == pytest.approx(
        500 * stats.chi2.ppf(0.9, range(2, 14, 2))
    )


def test_published_bounds(run):
    """The reliability package's, and a usual qualification of a semiconductor."""
    assert lotlife.decide(
        total_time=10_000, failures=6, confidence=0.8
    ).lower_bound == pytest.approx(1101.8816)
    asked = (
        "decide --n 164 -t 168 --failures 0 --acceleration 258 --confidence 60% --failure-rate "
        "150FIT"
    )
    assert run(asked, "--json").json["fit_upper_bound"] == pytest.approx(128.90, abs=0.005)
    assert run(asked).status == 0
    ended = lotlife.decide(total_time=10_000, failures=6, confidence=0.8, ended_by="failure")
    assert (ended.lower_bound, ended.mtbf_upper_bound) == pytest.approx(
        20_000 / stats.chi2.ppf([0.8, 0.2], 12)
    )


def test_a_failure_rate_in_an_oven():
    plan = lotlife.plan(failure_rate="100FIT", confidence=0.6, c=0, acceleration=80, test_time=1000)
    assert plan.total_time == pytest.approx(-math.log(0.4) * 1e7 / 80)
    assert plan.n == 115
    assert plan.sensitivity[0]["consumer_risk"] == pytest.approx(0.4**0.8)
    assert "at most 100 FIT" in " ".join(str(plan).split())
    assert plan == lotlife.plan(
        failure_rate=1e-7, confidence=0.6, c=0, acceleration=80, test_time=1000
    )


@pytest.mark.parametrize(
    "arguments", ["", "-c 1", "--good-mtbf 3000 --compare", "--good-mtbf 3000 --scheme sequential"]
)
def test_every_kind_prints_and_plots(arguments, run, tmp_path):
    assert (
        "MTBF is at least 1000"
        in run("plan --mtbf 1000 --confidence 0.9", arguments, "--plot", tmp_path / "a.png").text
    )
    assert (tmp_path / "a.png").exists()


@pytest.mark.parametrize(
    ("record", "status"),
    [
        ("hours,status\n2000,S\n300,F\n1600,S\n", 0),
        ("hours,status\n2000,S\n300,F\n1500,S\n", 3),
        ("hours,status\n200,S\n300,F\n100,F\n", 1),
        ("cumulative hours,status\n1900,F\n3800,S\n", 3),
        ("cumulative hours,status\n1900,F\n3900,S\n", 0),
        ("hours,status\n1900,F\n2100,S\n", 3),  # it may be one clock, read twice
    ],
)
def test_verdicts_from_a_record(record, status, run, tmp_path):
    run("plan --mtbf 1000 --confidence 0.9 -c 1 --save", tmp_path / "plan.json")  # 3889.7 in all
    (tmp_path / "lot.csv").write_text(record)
    assert run("decide", tmp_path / "lot.csv", "--plan", tmp_path / "plan.json").status == status


def test_a_saved_plan_from_totals(run, tmp_path):
    path = tmp_path / "plan.json"
    plan = run("plan --failure-rate 300FIT --confidence 0.9 -c 1 --json --save", path).json
    assert [run("decide --plan", path, f"--failures {k}").status for k in (1, 2)] == [0, 1]
    assert "more in total" in run("decide --plan", path, "--failures 0 --total-time 1e6").text
    assert run("oc --json --plan", path).json["consumer_risk"] == pytest.approx(
        plan["consumer_risk"]
    )
    assert run("decide --plan", path, "--failures 0 --failure-rate 3e-7 -c 1").status == 0
    for option in ("--failure-rate 200FIT", "-c 2", "--acceleration 2", "--scheme sequential"):
        assert run("decide --plan", path, "--failures 0", option).refuses("contradicts")


def test_a_sequential_verdict_needs_the_times_that_matter():
    plan = lotlife.SequentialTimePlan([2, 3, 4, None], [None, 0.5, 1.5, 4])
    assert lotlife.decide(plan=plan, failures=0, total_time=2).verdict == "accept"
    assert "when the failures came" in lotlife.decide(plan=plan, failures=1, total_time=3).next
    assert lotlife.decide(plan=plan, failure_times=[0.4], total_time=3).verdict == "reject"
    going = lotlife.decide(plan=plan, failure_times=[1], total_time=1.25, mtbf=1)
    assert going.next.startswith("Run for 1.75 more in total")
    assert (going.lower_bound, bool(going.no_bound)) == (None, True)
    assert str(pickle.loads(pickle.dumps(going))) == str(going)
    done = lotlife.decide(io.StringIO("cumulative time,status\n1,F\n3,S\n"), plan=plan)
    assert done.verdict == "accept"
    assert done.plot().axes[0].lines[0].get_xdata().tolist() == [0, 1, 3]


def test_the_poisson_count_points_here(run):
    assert (
        "give --mtbf"
        in run("plan -d exponential --model poisson --specified 9 -t 1 --confidence 0.9").text
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--mtbf 9 -d weibull", "failure rate is constant"),
        ("--mtbf 9 --failure-rate 5FIT", "give one"),
        ("--failure-rate lots", "100FIT"),
        ("--mtbf 9 --good-mtbf 8", "better than"),
        ("--mtbf 9 --good-mtbf 9.001", "tells those two apart"),
        ("--mtbf 9 --good-mtbf 18 -c 1", "or more would do"),
        ("--mtbf 9 --scheme sequential", "--good-mtbf"),
        ("--mtbf 9 --scheme double", "fixed, or has --scheme sequential"),
        ("--mtbf 9 --n 2 -t 4", "sets the other"),
    ],
)
def test_refusals(arguments, message, run):
    assert run("plan --confidence 0.9", arguments).refuses(message)


def test_a_test_that_ran_over_needs_its_failure_times():
    plan = lotlife.plan(mtbf=1000, confidence=0.9, c=2)
    found = lotlife.decide(plan=plan, total_time=20000, failures=3)
    assert found.verdict == "undecided" and "--failure-times" in found.next
    for third, verdict in ((5322, "reject"), (5323, "accept")):
        times = [100, 200, third]
        assert lotlife.decide(plan=plan, total_time=20000, failure_times=times).verdict == verdict
    assert lotlife.decide(plan=plan, total_time=5323, failures=3).verdict == "reject"
    assert lotlife.decide(plan=plan, total_time=5330, failures=3).verdict == "undecided"
    assert lotlife.decide(plan=plan, total_time=5400, failures=9).verdict == "reject"


def test_the_time_run_so_far_is_not_the_plan():
    asked = {"mtbf": 100_000, "confidence": 0.9, "c": 1}
    found = lotlife.decide(total_time=6000, failures=1, **asked)
    assert found.verdict == "undecided"
    assert found.total_time == pytest.approx(388_972.017, abs=0.001)  # χ²(0.9; 4) / 2
    assert lotlife.decide(n=10, test_time=600, failures=2, **asked).verdict == "reject"
    assert lotlife.decide([2e5, 2e5], failed=[0, 1], **asked).verdict == "accept"
    assert lotlife.decide([2e5, 1e5], failed=[1, 0], **asked).verdict == "undecided"
