import json
from pathlib import Path

import pytest

import lotlife

PLAN = "plan -d weibull --shape beta=2 --specified 1000 -t 500 --confidence 0.9"
KEPT = Path(__file__).parent / "saved-1"


@pytest.fixture
def saved(run, tmp_path):
    run(PLAN, "-c 2 --save", tmp_path / "plan.json")
    return tmp_path / "plan.json"


@pytest.mark.parametrize(
    "arguments",
    [
        f"{PLAN} -c 2 --model poisson",
        f"{PLAN} --lot-size 60 -c 1",
        *(f"{PLAN} --good-life 4000 --scheme {name}" for name in ("double", "repetitive", "chain")),
        *(f"{PLAN} --scheme {name} --group-size 4 -c 1" for name in ("group", "group_total")),
        f"{PLAN} --scheme dependent_state --c1 0 --c2 2 -i 2",
        "plan -d weibull --shape beta=2 --specified 1000 -t 500 --lot-size 900 --acceptable-life "
        "3e3",
        "plan --cdf 1-exp(-x^b) --shape b=1..3 --life B10 --specified 9 --n 30 --confidence 0.9 -c "
        "1",
        "plan --scipy fisk --shape c=3 --reliability 0.9 --age 5 -t 7 --confidence 0.8 -c 1",
        "plan --scipy gamma --shape a=2 --specified 9 -t 7 --confidence 0.8 -c 1",
        "plan -d gamma --shape alpha=2 --hazard-rate 0.01 --age 5 -t 7 --confidence 0.8 -c 1",
    ],
)
def test_a_saved_plan_gives_back_its_terms(arguments, run, tmp_path):
    path = tmp_path / "plan.json"
    plan = run(arguments, "--json --save", path).json
    curve = run("oc --json --plan", path).json
    assert curve["consumer_risk"] == pytest.approx(plan["consumer_risk"], rel=1e-10)
    decision = run("decide --failures 0 --json --plan", path).json
    assert decision["verdict"] == "accept"
    for key in ("scheme", "n", "test_time", "shape", "required", "assumptions"):
        assert decision[key] == plan[key]
    assert decision["confidence"] == plan.get("confidence", 0.95)


@pytest.mark.parametrize(
    "option",
    [
        *("--n 30", "-c 1", "-t 600", "--scheme double", "--lot-size 90", "--c1 0", "-d gamma"),
        *(
            "--shape beta=3",
            "--specified 900",
            "--life B10",
            "--model poisson",
            "--confidence 0.95",
        ),
        *("--reliability 0.9", "--cdf 1-exp(-x^beta)"),
    ],
)
def test_a_contradicting_option_is_refused(option, saved, run):
    flag = (
        option.split()[0]
        .replace("-t", "--test-time", option.startswith("-t"))
        .replace("-d", "--distribution")
    )
    assert run("decide --failures 0 --plan", saved, option).refuses(
        flag, "contradicts", "plan.json"
    )


def test_an_option_that_agrees_is_no_contradiction(saved, run):
    same = "--n 29 -t 5e2 -d weibull --shape beta=2..2 --life MEAN --confidence 90% --scheme single"
    assert run("decide --failures 2 --plan", saved, same).status == 0
    law = lotlife.distribution("weibull", beta=2)
    assert lotlife.decide(failures=3, plan=saved, distribution=law).verdict == "reject"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda text: text.replace('"n": 29', '"n": 19'), "edited"),
        (lambda text: text[:200], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[" * 100_000, "damaged"),
        (lambda text: '{"n": 29}', "not a saved plan"),
        (lambda text: text.replace('"format_version": 2', '"format_version": 3'), "newer"),
    ],
)
def test_a_damaged_file_is_refused(change, message, saved, run):
    saved.write_text(change(saved.read_text()))
    assert run("decide --failures 0 --plan", saved).refuses("plan.json", message)


def test_another_encoding_or_spacing_is_no_damage(saved, run):
    saved.write_text(json.dumps(json.loads(saved.read_text().replace("500.0", "500"))), "utf-16")
    assert run("decide --failures 0 --plan", saved).status == 0


def test_saving_loses_nothing(run, tmp_path):
    record = tmp_path / "lot.csv"
    record.write_text("12\n")
    assert run(PLAN, "-c 2 --save", record).refuses("not a saved plan")
    assert record.read_text() == "12\n"
    assert run(PLAN, "--save", tmp_path / "many.json").refuses("--save takes one plan")


def test_a_failure_logged_at_the_printed_time_is_within_the_test():
    oven = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "125C"}
    plan = lotlife.plan(reliability=0.95, confidence=0.9, c=0, age=1000, **oven)
    assert "test time 12.88\n" in str(plan)
    times, failed = [12.88] * 45, [1] + [0] * 44
    assert lotlife.decide(times, failed=failed, plan=plan, test_time=12.88).verdict == "reject"
    assert lotlife.decide([plan.test_time] * 45, failed=[0] * 45, plan=plan).verdict == "accept"


def test_a_sequential_plan_takes_the_units_tested_so_far():
    plan = lotlife.MultiplePlan([1, 1, 1, 1], [-1, 0, 0, 1], [1, 2, 2, 2])
    assert lotlife.decide(plan=plan, n=1, failures=0).verdict == "undecided"
    assert lotlife.decide(plan=plan, n=2, failures=0).verdict == "accept"
    assert "Give each stage's count" in lotlife.decide(plan=plan, n=2, failures=1).next


def test_a_plan_in_total_time_remembers_its_units_and_how_it_ended_must_fit():
    plan = lotlife.plan(mtbf=1000, confidence=0.9, c=2, n=10)
    assert lotlife.decide(plan=plan, failures=0, test_time=533).time_on_test == 5330
    with pytest.raises(lotlife.InputError, match="total_time is needed"):
        lotlife.decide(plan=plan, failures=1, ended_by="failure")
    with pytest.raises(lotlife.InputError, match="ran on after its last failure"):
        lotlife.decide(mtbf=1500, failure_times=[100, 200], total_time=6000, ended_by="failure")


@pytest.mark.parametrize("path", sorted(KEPT.glob("*.json")), ids=lambda path: path.stem)
def test_plans_saved_in_format_1_open_whole(path):
    """These files are never made again."""
    saved = json.loads(path.read_text())
    curve = lotlife.oc(plan=path)
    assert {name: curve[name] for name in curve.plan.values()}.items() <= (
        curve.plan.values() | saved["plan"]
    ).items()
    assert curve.scheme == saved["plan"]["scheme"]
    assert 0.01 < curve.consumer_risk <= 0.1 + 1e-12
    assert (
        lotlife.decide(
            plan=path, failures=0, **{"total_time": 1e6} if "mtbf" in saved["terms"] else {}
        ).verdict
        != "reject"
    )
