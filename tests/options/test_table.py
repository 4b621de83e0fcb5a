"""The table of options, and all that is held to it."""

import inspect
import io
import json

import numpy as np
import pytest
import typer.main

import lotlife
from lotlife.api.plan import PlanKeywords
from lotlife.cli.main import app
from lotlife.errors import flag
from lotlife.options.option import COMMANDS, Kind, Value
from lotlife.options.table import OPTIONS, options_of
from lotlife.plans import schemes
from lotlife.plans.register import NUMBERS, SCHEMES

RECORD = "hours,status,other,dose\n" + "".join(
    f"{time},{status},{k % 2 + 1},{time / 2}\n"
    for k, (time, status) in enumerate(
        [(310.5, "F"), (700, "S"), (455, "F"), (700, "S"), (640, "F"), (210, "F"), (700, "S")]
    )
)
OVEN = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "65C"}
WEIBULL = {"distribution": "weibull", "shape": {"beta": 2}}
LIFE = {**WEIBULL, "specified": 1000, "test_time": 500}
RUN = {"reliability": 0.8, "confidence": 0.9}
MTBF = {"mtbf": 1000, "confidence": 0.9}
WEIBULL_TIME = {**WEIBULL, "specified": 1000, "confidence": 0.9, "scheme": "total_time"}
SEQUENCE = {"accept_times": [2000, 3000, None], "reject_times": [None, 500, 3000]}
FROM = {"from_": RECORD, "distribution": "exponential", "specified": 1000, "test_time": 500}

# For each option, a value that none of the requests below implies.
EXAMPLES = {
    **{"from_": RECORD, "data": RECORD, "plan": lotlife.SinglePlan(8, 2), **OVEN, **SEQUENCE},
    **{"distribution": "rayleigh", "shape": {"beta": 3}, "cdf": "1-exp(-x^3)", "scipy": "expon"},
    **{"model": "poisson", "life": "B10", "specified": 900, "reliability": 0.85, "age": 400},
    **{"hazard_rate": 0.002, "prior": (3, 1), "prior_range": (0.7, 0.8, 0.95), "confidence": 0.8},
    **{"test_time": 400, "n": 12, "c": 2, "good_life": 5000, "good_reliability": 0.99},
    **{"good_hazard_rate": 1e-4, "producer_risk": 0.2, "failures": 2, "failure_times": [9, 20]},
    **{"ended_by": "failure", "true_life": [777], "p": [0.123], "mtbf": 800, "good_mtbf": 6000},
    **{"failure_rate": "2e6FIT", "good_failure_rate": 1e-4, "most_time": 4500, "total_time": 4000},
    **{"acceleration": 2, "stress": "use=1,test=1.2,exponent=2", "scheme": "double"},
    **{"compare": True, "n1": 5, "n2": 5, "c1": 1, "c2": 2, "i": 1, "history": [1], "groups": 3},
    **{"group_size": 4, "lot_size": 60, "most_units": 16, "sizes": [5], "accept": [0]},
    **{"reject": [1], "acceptable_life": 4000, "level": "I", "inspection": "tightened"},
    **{"failed": [1], "censored": [1], "time_column": "dose", "status_column": "none"},
    **{"count_column": 3, "lower_column": 4, "upper_column": 1, "start_column": 4, "by": 3},
    **{"entry_column": 4, "ignore_column": 2, "stage_column": 3, "tester_column": 3},
    **{"failed_value": "S", "where": "other=1", "until": "2026-01-01", "date_order": "dmy"},
    **{
        "decimal": "comma",
        "delimiter": "semicolon",
        "sheet": "a",
        "time_unit": "days",
        "in_order": True,
        "extensions": 1,
        "submissions": 3,
        "aql": 2.5,
        "goodness_of_fit": True,
        "layout": "events",
        "column": "minutes=dose",
    },
}

REQUESTS = [
    (Kind.UNIT_PLAN, {**LIFE, "confidence": 0.9, "c": 1}),
    (Kind.UNIT_PLAN, {**WEIBULL, "specified": 1000, "confidence": 0.9, "n": 9, "c": 1}),
    (Kind.UNIT_PLAN, {**RUN, "c": 1}),
    (Kind.UNIT_PLAN, {**RUN, "scheme": "dependent_state", "c2": 1, "i": 2}),
    (
        Kind.UNIT_PLAN,
        {"reliability": 0.6, "good_reliability": 0.95, "confidence": 0.9, "scheme": "sequential"},
    ),
    (
        Kind.UNIT_PLAN,
        {**WEIBULL, "hazard_rate": 0.001, "age": 500, "test_time": 500, "confidence": 0.9},
    ),
    (Kind.UNIT_PLAN, {**RUN, "compare": True}),
    (Kind.UNIT_PLAN, {"n": 20, "confidence": 0.9, "c": 1}),
    (Kind.OLD_DATA, {**FROM, "confidence": 0.9, "c": 1}),
    (Kind.STANDARD_PLAN, {**WEIBULL, "test_time": 500, "lot_size": 500, "acceptable_life": 3000}),
    (Kind.STANDARD_PLAN, {"aql": 1.5, "lot_size": 500}),
    (Kind.TIME_PLAN, {**MTBF, "c": 1}),
    (Kind.TIME_PLAN, MTBF),
    (Kind.TIME_PLAN, {**WEIBULL_TIME, "n": 9, "c": 1}),
    (Kind.TIME_PLAN, {"failure_rate": 1e-3, "confidence": 0.9, "c": 1}),
    (Kind.UNIT_CURVE, {**LIFE, "n": 9, "c": 1}),
    (Kind.UNIT_CURVE, {"n": 9, "c": 1}),
    (Kind.TIME_CURVE, {"total_time": 5000, "c": 1}),
    (Kind.TIME_CURVE, SEQUENCE),
    (Kind.UNIT_VERDICT, {**LIFE, "n": 9, "c": 1, "failures": 1}),
    (Kind.UNIT_VERDICT, {"n": 9, "c": 1, "failures": 1}),
    (Kind.UNIT_VERDICT, {"n": 9, "failures": 1}),
    (Kind.TIME_VERDICT, {"total_time": 5000, "failures": 1}),
    (Kind.TIME_VERDICT, {**WEIBULL_TIME, "n": 9, "test_time": 900, "c": 1, "failures": 1}),
    (Kind.TIME_VERDICT, {**SEQUENCE, "total_time": 1000, "failure_times": [900]}),
    (Kind.TEST_RECORD, {"data": RECORD, "n": 7, "c": 4, "test_time": 700}),
    (Kind.TEST_RECORD, {"data": RECORD, **MTBF}),
    (Kind.FIT, {"data": RECORD, "distribution": "exponential"}),
]


def command_of(kind):
    return next(name for name, kinds in COMMANDS.items() if kind in kinds)


def asked(command, keywords):
    opened = {name: io.StringIO(x) if x is RECORD else x for name, x in keywords.items()}
    return getattr(lotlife, command)(**opened)


@pytest.mark.parametrize("command", COMMANDS)
def test_signatures_flags_and_docstrings_follow_the_table(command):
    function, entries = getattr(lotlife, command), options_of(command)
    parameters = inspect.signature(function).parameters
    assert set(parameters) == {entry.name for entry in entries}
    flags = {x for each in typer.main.get_command(app).commands[command].params for x in each.opts}
    for entry in entries:
        default = parameters[entry.name].default
        if default not in (None, False, inspect.Parameter.empty):
            assert default == entry.default or (command, entry.name) == ("oc", "reliability")
        assert f"\n{entry.name}\n    {entry.help[:20]}" in function.__doc__
        assert flag(entry.name) in flags or entry.value is Value.ARRAY or entry.name == "data"


def test_the_overloads_of_plan_take_its_keywords():
    deciding = {"distribution", "c", "compare", "good_life", "good_reliability"}
    deciding |= {"mtbf", "failure_rate", "good_mtbf"}
    assert PlanKeywords.__annotations__.keys() | deciding == {x.name for x in options_of("plan")}


def test_every_scheme_and_its_numbers_are_there():
    kinds = Value.PLAN_NUMBER, Value.STAGE_NUMBERS
    assert set(NUMBERS) == {name for name, entry in OPTIONS.items() if entry.value in kinds}
    assert set(schemes.NAMES) == set(SCHEMES)


def test_every_option_and_kind_of_request_is_tried_below():
    assert set(EXAMPLES) == set(OPTIONS)
    assert {kind for kind, _ in REQUESTS} == set(Kind)


@pytest.mark.parametrize(("kind", "request_"), REQUESTS)
def test_no_option_is_ignored_in_silence(kind, request_):
    command = command_of(kind)
    plain, ignored = asked(command, request_), []
    plain_keys = plain[0] if isinstance(plain, list) else plain
    for name in (entry.name for entry in options_of(command)):
        if request_.get(name) == EXAMPLES[name] or (name == "model" and "mtbf" in plain_keys):
            continue  # the request says so already; a test in total time is Poisson
        try:
            if asked(command, request_ | {name: EXAMPLES[name]}) == plain:
                ignored.append(name)
        except lotlife.InputError:
            continue
    assert ignored == []


def test_every_option_that_affects_a_plan_survives_saving(tmp_path):
    survived, path = set(), tmp_path / "plan.json"
    for request in (each for kind, each in REQUESTS if kind in COMMANDS["plan"]):
        for entry in (x for x in options_of("plan") if x.saved and x.name not in request):
            more = OVEN if entry.name in OVEN else {entry.name: EXAMPLES[entry.name]}
            if entry.name in ("cdf", "scipy"):
                more |= {"distribution": None, "shape": None}
            if entry.name.startswith("good_"):
                more |= {"c": None}
            try:
                plan = asked("plan", request | more)
                plan.save(path)
            except lotlife.InputError:
                continue
            so_far = {"total_time": plan["most_time"]} if plan.get("mtbf") else {}
            loaded = lotlife.decide(plan=path, failures=0, **so_far)
            assert loaded.plan == plan.plan
            for key in ("assumptions", "acceleration", "measure", "real_consumer_risk", "required"):
                assert loaded.get(key) == plan.get(key), (entry.name, key)
            assert loaded.confidence == plan.get("confidence", 0.95)
            assert lotlife.oc(plan=path).producer_risk == plan.get("producer_risk", 0.05)
            terms = json.loads(path.read_text())["terms"]
            survived |= {"prior_range"} if "prior_range" in more else terms.keys()
    assert survived >= {entry.name for entry in OPTIONS.values() if entry.saved}


def test_an_option_given_twice_is_warned_of(run, site_at, tmp_path):
    twice = "--use-temperature 40C --activation-energy 0.7 --use-temperature 55C"
    plan = run("plan --mtbf 9 --confidence 0.9 -c 0 --test-temperature 125C --json", twice).json
    assert plan["warnings"] == ["--use-temperature was given more than once; only '55C' was used."]
    assert plan["acceleration"] == pytest.approx(77.645, abs=0.001)
    assert "-c was given" in run("plan --mtbf 9 --confidence 0.9 -c 0 --c 1").text
    assert "--against was given more than once" in run("drift a --against b --against c").err
    page = site_at(tmp_path).get("/plan?reliability=0.9&confidence=0.9&c=0&c=1").text
    assert "“Failures allowed” was given more than once; only &#39;0&#39; was used." in page
    repeatable = "oc --n 9 -c 0 --p 0.1 --p 0.2 --json --json"
    assert run(repeatable).json["warnings"] == []


def test_a_default_that_is_spelled_out_counts_as_given():
    plan = lotlife.plan(**RUN, c=0)
    assert lotlife.decide(plan=plan, failures=0).confidence == 0.9
    with pytest.raises(lotlife.InputError, match="contradicts"):
        lotlife.decide(plan=plan, failures=0, confidence=0.95)


def test_values_from_arrays_mean_what_plain_ones_do():
    assert lotlife.plan(**MTBF, c=np.int64(1), compare=np.False_) == lotlife.plan(**MTBF, c=1)
    plan = lotlife.MultiplePlan([5, 5], [0, 1], [2, 2])
    assert lotlife.oc(plan=plan, sizes=np.array([5, 5])) == lotlife.oc(plan=plan)
    with pytest.raises(lotlife.InputError, match="where takes COLUMN=VALUE"):
        asked("fit", {"data": RECORD, "where": np.array([True, False])})
    with pytest.raises(lotlife.InputError, match="distribution takes a name"):
        lotlife.oc(lotlife.fit([3, 4], "exponential"), n=5, c=0, test_time=1)
