import doctest
import inspect
import math
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

import lotlife

ASKED = {"shape": {"beta": 2}, "specified": 1000, "test_time": 500}
FLAGS = "-d weibull --shape beta=2 --specified 1000 -t 500"
CASES = {
    "plan --confidence 0.9 -c 2": lambda: lotlife.plan("weibull", **ASKED, confidence=0.9, c=2),
    "plan --confidence 0.9": lambda: lotlife.plan("weibull", **ASKED, confidence=0.9),
    "plan --confidence 0.9 --good-life 3000 --compare": lambda: lotlife.plan(
        "weibull", **ASKED, confidence=0.9, good_life=3000, compare=True
    ),
    "plan --lot-size 99 --acceptable-life 3000": lambda: lotlife.plan(
        "weibull", **ASKED, lot_size=99, acceptable_life=3000
    ),
    "oc --n 9 -c 1": lambda: lotlife.oc("weibull", **ASKED, plan=lotlife.SinglePlan(9, 1)),
    "decide --n 9 -c 1 --failures 1": lambda: lotlife.decide(
        distribution="weibull", **ASKED, n=9, c=1, failures=1
    ),
}


@pytest.mark.parametrize("command", CASES)
def test_an_answer_is_what_the_command_prints(command, run):
    answer = CASES[command]()
    assert f"{answer}\n" == run(command, FLAGS).out
    assert answer == run(command, FLAGS, "--json").json
    assert str(pickle.loads(pickle.dumps(answer))) == str(answer)
    assert "Assumptions:" in answer._repr_html_()
    assert answer.plot().axes[0].lines
    assert len(answer.to_frame()) == len(answer.get("points", [1]) if "n" in answer else answer)
    for each in answer if isinstance(answer, list) else [answer]:
        assert set(each) <= each._declared()
        assert all(getattr(each, key) == value for key, value in each.items())
        assert isinstance(each["warnings"], list)


def test_a_users_text_stays_text_in_a_notebook():
    own = lotlife.distribution("<b>mine</b>", scipy="fisk", c=3)
    shown = lotlife.plan(own, specified=9, test_time=5, confidence=0.9, c=0)._repr_html_()
    assert "&lt;b&gt;mine" in shown


def test_a_key_that_does_not_apply_is_none_and_a_typo_an_error():
    answer = CASES["plan --confidence 0.9 -c 2"]()
    assert (answer.plan, answer.good, answer.warnings) == (lotlife.SinglePlan(29, 2), None, [])
    with pytest.raises(AttributeError):
        _ = answer.nn


@pytest.mark.parametrize("name", ["plan", "oc", "fit", "decide"])
def test_keywords_are_spelled_out(name):
    function = getattr(lotlife, name)
    parameters = inspect.signature(function).parameters
    assert all(each.kind != each.VAR_KEYWORD for each in parameters.values())
    with pytest.raises(TypeError, match="faild"):
        function("weibull", faild=1)


@pytest.mark.parametrize("name", lotlife.__all__)
def test_examples_in_docstrings(name):
    names = {each: getattr(lotlife, each) for each in lotlife.__all__}
    examples = doctest.DocTestParser().get_doctest(names[name].__doc__, names, name, None, None)
    assert doctest.DocTestRunner().run(examples).failed == 0


def test_a_type_checker_knows_the_library(tmp_path, checkout):
    (tmp_path / "use.py").write_text(
        "import lotlife\n"
        "answer = lotlife.plan('exponential', specified=9, test_time=5, confidence=0.9, c=2)\n"
        "units: int = answer.n + lotlife.decide('lot.csv', plan=answer).failures\n"
        "lotlife.plna\n"
        "lotlife.plan('exponential', model='poison', c=2)\n"
        "answer.nn\n"
        "lotlife.oc('exponential', test_tim=5)\n"
        "text: str = lotlife.fit('old.csv')[0].scale\n"
    )
    command = [sys.executable, "-m", "mypy", tmp_path / "use.py"]
    done = subprocess.run(command, cwd=checkout, capture_output=True, text=True)
    lines = {int(number) for number in re.findall(r":(\d+): error:", done.stdout)}
    assert lines == {4, 5, 6, 7, 8}


def test_an_error_names_the_keyword_or_the_flag(run):
    with pytest.raises(lotlife.InputError, match=r"^test_time must be") as caught:
        lotlife.plan("exponential", specified=1, test_time=-1, confidence=0.9)
    assert (
        caught.value.parameter == pickle.loads(pickle.dumps(caught.value)).parameter == "test_time"
    )
    assert run("plan -d exponential --specified 1 -t -1 --confidence 0.9").refuses(
        "--test-time must"
    )


@pytest.mark.parametrize(
    "how", [{"beta": 1.5}, {"cdf": "1 - exp(-x^b)", "b": 1.5}, {"scipy": "weibull_min", "c": 1.5}]
)
def test_a_distribution(how):
    made = lotlife.distribution("weibull" if "beta" in how else "own", scale=40, **how)
    law, theirs = pickle.loads(pickle.dumps(made)), stats.weibull_min(1.5, scale=40)
    times = np.array([1, 30, 200.0])
    assert law == made
    assert law.cdf(times) == pytest.approx(theirs.cdf(times), rel=1e-12)
    assert law.quantile([0.1, 0.999]) == pytest.approx(theirs.ppf([0.1, 0.999]), rel=1e-12)
    assert law.hazard(times) == pytest.approx(1.5 / 40 * (times / 40) ** 0.5, rel=1e-11)
    assert law.mean() == pytest.approx(40 * math.gamma(5 / 3), rel=1e-11)
    assert lotlife.plan(law, specified=75, test_time=60, confidence=0.95, c=0).n == 5
    assert lotlife.fit([3, 4], law)[0].scale == pytest.approx(np.mean([3**1.5, 8]) ** (2 / 3))
    study = {
        "distributions": [law],
        "confidence": (0.95,),
        "c": range(1),
        "time_ratio": np.array([0.8]),
    }
    assert lotlife.compile_study(study)["plans"]["n"].to_pylist() == [5]


def test_a_mapping_is_checked_as_a_study_file_is():
    with pytest.raises(lotlife.InputError, match="the study, confidense: unknown key"):
        lotlife.compile_study({"distributions": "exponential", "confidense": 0.9})


def test_the_grid_sweep_gives_what_the_designer_does():
    axes = {"confidence": [0.75, 0.99], "c": [0, 3, 70], "time_ratio": [0.01, 0.7, 3]}
    law = lotlife.distribution("gamma", alpha=2.5)
    study = {"distributions": law, "model": ["binomial", "poisson"], **axes}
    for row in lotlife.compile_study(study)["plans"].to_pylist():
        asked = {key: row[key] for key in ("model", "confidence", "c")}
        answer = lotlife.plan(law, specified=1, test_time=row["time_ratio"], **asked)
        for key in ("n", "p", "consumer_risk", "min_life_ratio"):
            assert answer[key] == pytest.approx(row[key], rel=1e-11)
