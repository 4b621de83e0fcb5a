"""What release 1.0.0 offered, which every later one must too.

names.json and answers.json were recorded from that release and are never made again. Names, keys,
sentences and items at the end of a list may be added; nothing may go, move or change, unless it
was wrong and is `corrected` here.
"""

import copy
import dataclasses
import inspect
import json
import math
import pickle
from pathlib import Path

import pandas as pd
import pytest
import typer.main
import yaml
from scipy import stats

import lotlife
from lotlife.cli.main import app

HERE = Path(__file__).parent
NAMES = json.loads((HERE / "names.json").read_text(encoding="utf-8"))
ANSWERS = json.loads((HERE / "answers.json").read_text(encoding="utf-8"))
WEIBULL = {"distribution": "weibull", "shape": {"beta": 2}}


def corrected(then):
    """The release gave the risk for one finite lot as the real one, which is binomial."""
    if then.get("scheme") != "finite_lot" or "good" not in then:
        return then
    p = stats.weibull_min.cdf(then["test_time"], 2, scale=then["good"] / math.gamma(1.5))
    return then | {"real_producer_risk": float(stats.binom.sf(then["c"], then["n"], p))}


def assert_kept(now, then, tolerance, key=""):
    if isinstance(then, dict):
        then = corrected(then)
        assert [name for name in now if name in then] == list(then), key
        for name in then:
            assert_kept(now[name], then[name], tolerance, name)
    elif key in ("assumptions", "notes", "warnings"):
        assert [sentence for sentence in now if sentence in then] == then
    elif isinstance(then, list):
        assert len(now) >= len(then), key
        for new, old in zip(now, then, strict=False):
            assert_kept(new, old, tolerance, key)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=tolerance, abs=0), key
    else:
        assert (now, type(now)) == (then, type(then)), key


def well_defined(fit):
    """Along a flat likelihood, where the search stops depends on the processor's last bits."""
    if fit["at_boundary"] or len(fit["shape"]) > 1:
        return {key: fit[key] for key in ("distribution", "units", "failures", "notes")}
    return fit


@pytest.mark.parametrize("command", ANSWERS)
def test_each_exit_status_and_json_value(command, run, monkeypatch):
    monkeypatch.chdir(HERE / "records")
    outcome, then = run(command, "--json"), ANSWERS[command]
    assert outcome.status == then["status"], outcome.err
    if then["json"] is None:
        assert outcome.out == ""
    elif command.startswith("fit"):
        by_name = {fit["distribution"]: fit for fit in outcome.json}
        assert outcome.json[0]["distribution"] == then["json"][0]["distribution"]
        for fit in then["json"]:
            assert_kept(by_name[fit["distribution"]], well_defined(fit), 1e-5)
    else:
        assert_kept(outcome.json, then["json"], 1e-10)


@pytest.mark.parametrize("name", NAMES["library"])
def test_each_public_name_and_keyword(name):
    assert name in lotlife.__all__
    then = NAMES["library"][name]
    if name == "InputError":
        assert issubclass(lotlife.InputError, ValueError)
        return
    now = inspect.signature(getattr(lotlife, name)).parameters
    assert list(now)[: len(then["positional"])] == then["positional"]
    open_ended = any(each.kind == each.VAR_KEYWORD for each in now.values())
    for keyword, default in then["keywords"].items():
        assert keyword in now or open_ended
        assert default is None or now[keyword].default == default


@pytest.mark.parametrize("command", NAMES["flags"])
def test_each_flag(command):
    options = typer.main.get_command(app).commands[command].params
    assert set(NAMES["flags"][command]) <= {flag for option in options for flag in option.opts}


def test_each_study_key_and_column(study):
    axes = {
        **{"life": "mean", "model": "binomial", "producer_risk": 0.05, "reliability": 0.9},
        **{"life_ratio": 4, "p": 0.1, "n": 9, "test_time": 5, "c1": 0, "c2": 1, "i": 2},
        **{"group_size": 5, "lot_size": 50, "inspection": "normal", "code_letter": "J"},
        **{"aql_percent": 1, "title": "All", "paper": "rao", "tables": list(NAMES["columns"])},
    }
    path = study(**axes)
    assert yaml.safe_load(path.read_text()).keys() == set(NAMES["study_keys"])
    for name, table in lotlife.compile_study(path).items():
        columns = {field.name: str(field.type) for field in table.schema}
        assert_kept(columns, NAMES["columns"][name], 0)


def test_answers_serve_wherever_dicts_and_lists_did():
    asked = {**WEIBULL, "specified": 1000, "test_time": 500}
    one, several = (lotlife.plan(**asked, confidence=0.9, c=c) for c in (2, None))
    fits = lotlife.fit(HERE / "records/old.csv", "weibull")
    decision = lotlife.decide([500, 500], failed=[0, 0], n=2, c=0, **asked)
    for answer in (one, several, fits, decision, lotlife.oc(**asked, n=5, c=0)):
        plain = json.loads(json.dumps(answer))
        assert isinstance(answer, type(plain))
        assert answer == plain == pickle.loads(pickle.dumps(answer)) == copy.deepcopy(answer)
        assert yaml.safe_load(yaml.safe_dump(answer)) == plain
    assert pd.DataFrame(several)["n"].tolist() == [12, 21, 29, 36, 43, 50]
    one["mine"] = 1
    assert (one | {"n": 0})["mine"] == 1


def test_plans_are_frozen_values():
    finite, total = lotlife.SinglePlan(9, 1, 50), lotlife.GroupPlan(2, 5, 1, True)
    assert dataclasses.asdict(finite) == {"n": 9, "c": 1, "lot_size": 50}
    assert dataclasses.astuple(total) == (2, 5, 1, True)
    assert isinstance(finite, lotlife.SinglePlan)
    assert isinstance(total, lotlife.GroupPlan)
    assert repr(finite) == "SinglePlan(n=9, c=1, lot_size=50)"
    assert dataclasses.replace(finite, lot_size=None) == lotlife.SinglePlan(9, 1)
    assert dataclasses.replace(lotlife.GroupPlan(2, 5, 1), total=True) == total
    assert {pickle.loads(pickle.dumps(plan)) for plan in (finite, total)} == {finite, total}
    assert lotlife.DoublePlan(5, 5, 0, 2).r1 == 3
    assert dataclasses.astuple(lotlife.mil_std_105(1000, 1.5)) == (80, 3, "J", False)
    with pytest.raises(dataclasses.FrozenInstanceError):
        finite.n = 3
