"""A plan has one unit of time."""

import json
import math
from pathlib import Path

import pytest
from scipy.stats import chi2

import lotlife

WEIBULL = {"distribution": "weibull", "shape": {"beta": 2}, "confidence": 0.9, "c": 0}
SAVED = Path(__file__).parents[1] / "answers"


@pytest.mark.parametrize(
    ("times", "unit", "specified", "test_time"),
    [
        ({"specified": "2y", "test_time": "500h"}, "hours", 17520, 500),
        ({"specified": "2 years", "test_time": "73d"}, "days", 730, 73),
        ({"specified": "0.1d", "test_time": "90min", "time_unit": "h"}, "hours", 2.4, 1.5),
        ({"specified": 87600, "test_time": "500h"}, "hours", 87600, 500),
        ({"specified": "2y", "test_time": 1}, "years", 2, 1),
        ({"specified": "2y", "test_time": 500, "time_unit": "hours"}, "hours", 17520, 500),
        ({"specified": "1000 miles", "test_time": "800km"}, "km", 1609.344, 800),
        ({"specified": 1000, "test_time": 500}, None, 1000, 500),
    ],
)
def test_typed_times_come_to_one_unit(times, unit, specified, test_time):
    plan = lotlife.plan(**WEIBULL, **times)
    assert (plan.time_unit, plan.required, plan.test_time) == (unit, specified, test_time)
    assert plan.n == math.ceil(math.log(10) / (math.pi / 4 * (test_time / specified) ** 2))


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ("--specified 2y -t 500", "--test-time has no unit"),
        ("--specified 2y -t 30d --good-life 9", "--good-life has no unit"),
        ("--specified 9cycles -t 5h", "--specified: cycles cannot be converted to hours"),
        ("--specified 9 -t 5 --time-unit huors", "did you mean 'hours'"),
        ("--specified 9 -t 5m", "--test-time: '5m' is not a finite number"),
        ("--specified 9 -t -5h", "--test-time"),
    ],
)
def test_times_whose_unit_is_in_doubt_are_refused(times, message, run):
    assert run("plan -d exponential --confidence 0.9 -c 0", times).refuses(message)


@pytest.mark.parametrize(("unit", "hours"), [(None, 1), ("days", 24), ("min", 1 / 60)])
def test_a_fit_is_per_hour_in_any_unit(unit, hours):
    plan = lotlife.plan(failure_rate="100FIT", time_unit=unit, confidence=0.6, c=1)
    assert plan.total_time * hours == pytest.approx(chi2.ppf(0.6, 4) / 2 * 1e7, rel=1e-11)
    assert "at most 100 FIT" in str(plan)
    shown = lotlife.decide(plan=plan, failures=1, total_time="3e7h")
    assert shown.fit_upper_bound == pytest.approx(chi2.ppf(0.6, 4) / 2 / 3e7 * 1e9, rel=1e-11)


def test_a_rate_per_cycle_is_no_fit():
    plan = lotlife.plan(failure_rate=2e-6, time_unit="cycles", confidence=0.9, c=0)
    shown = lotlife.decide(plan=plan, failures=0)
    assert "2e-06 per cycle" in str(plan) and "FIT" not in str(plan) + str(shown)
    assert shown.fit_upper_bound is None


def test_the_unit_is_saved_and_printed(run, tmp_path):
    path = tmp_path / "plan.json"
    said = run("plan --mtbf 50d --confidence 0.9 -c 0 --n 5 --save", path).text
    assert "total time 115.13 d" in said and "23.0259 d each" in said and "least 50 d" in said
    assert json.loads(path.read_text())["terms"]["time_unit"] == "days"
    verdict = run("decide --failures 0 --total-time 2400h --plan", path).text
    assert "in a total time of 100 d" in verdict and "Run for 15.13 d more" in verdict
    assert "365 d" in run("oc --true-life 1y --plan", path).text
    assert run("decide --failures 0 --time-unit h --plan", path).refuses("contradicts", "days")


def test_a_plan_of_format_1_is_told_its_unit(run):
    typed = "decide --failures 0 --total-time 1y --plan", SAVED / "saved-1/total_time.json"
    assert run(*typed).refuses("the plan names none", "--time-unit")
    assert run(*typed, "--time-unit hours --json").json["time_on_test"] == 8760


@pytest.mark.parametrize(
    ("name", "unit", "key", "value"),
    [
        ("in_days", "days", "required", 730),
        ("fit_in_days", "days", "mtbf", 1e9 / 500 / 24),
        ("no_unit", None, "required", 0.9),
    ],
)
def test_plans_saved_in_format_2_open_whole(name, unit, key, value):
    """These files are never made again."""
    found = lotlife.decide(plan=SAVED / f"saved-2/{name}.json", failures=0)
    assert (found.verdict, found.time_unit) == ("accept", unit)
    assert found[key] == pytest.approx(value, rel=1e-13)
