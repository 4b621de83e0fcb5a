"""Old data from laws outside the fitted families: the plan must allow for them, or warn."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import lotlife

ASKED = {"specified": 1000, "confidence": 0.9, "c": 0}
THRESHOLD = stats.weibull_min(1.5, loc=500, scale=1000)


def ideal(law, units, end=np.inf):
    """A sample with no scatter."""
    lives = law.ppf((np.arange(units) + 0.5) / units)
    return pd.DataFrame({"hours": lives.clip(max=end).round(1), "failed": lives < end})


class Tabulated:
    def __init__(self, survival):
        self.times = np.geomspace(1e-4, 2e4, 20_000)
        self.failed = 1 - survival(self.times)

    def cdf(self, time):
        return np.interp(time, self.times, self.failed)

    def ppf(self, share):
        return np.interp(share, self.failed, self.times)

    def mean(self):
        return np.trapezoid(1 - self.failed, self.times)


MIXTURE = Tabulated(lambda t: 0.12 * np.exp(-((t / 150) ** 1.5)) + 0.88 * np.exp(-((t / 1e3) ** 3)))
BATHTUB = Tabulated(lambda t: np.exp(-((t / 15_000) ** 0.6) - (t / 1000) ** 4))


def true_risk(law, plan):
    life = law.mean() if plan.life == "mean" else law.ppf(0.1)
    return (1 - law.cdf(life * plan.test_time / 1000)) ** plan.n


def figures_warned_of(plan):
    return [float(x) / 100 for line in plan.warnings for x in re.findall(r"([\d.]+) %", line)]


@pytest.mark.parametrize(
    ("law", "end", "life", "time"),
    [
        (THRESHOLD, np.inf, "B10", 700),
        (THRESHOLD, np.inf, "mean", 300),
        (MIXTURE, 1100, "mean", 400),
        (MIXTURE, np.inf, "B10", 2000),
        (BATHTUB, np.inf, "B10", 2000),
        (BATHTUB, np.inf, "mean", 500),
    ],
)
def test_a_risk_that_does_not_hold_is_warned_of_with_its_figure(law, end, life, time):
    plan = lotlife.plan(from_=ideal(law, 200, end), **ASKED, life=life, test_time=time)
    risk = true_risk(law, plan)
    assert risk <= 0.1 or max(figures_warned_of(plan)) >= 0.9 * risk
    assert plan.empirical_consumer_risk == pytest.approx(risk, abs=0.1)


@pytest.mark.parametrize("time", [400, 800, 1500])
def test_plain_weibull_data_carry_no_warning(time):
    law = stats.weibull_min(2, scale=700)
    plan = lotlife.plan(from_=ideal(law, 60), **ASKED, test_time=time)
    assert (plan.warnings, plan.extrapolation) == ([], None)
    assert plan.empirical_consumer_risk == pytest.approx(true_risk(law, plan), abs=0.01)
    assert plan.old_product_p_accept ** (1 / plan.n) == pytest.approx(law.sf(time), abs=0.005)


def test_extrapolation_is_named_on_either_side():
    old = ideal(stats.weibull_min(2, scale=1000), 60, end=600)
    late = lotlife.plan(from_=old, **ASKED, test_time=500)
    assert "end at 600 h, with 70 % of the units still running" in late.extrapolation
    assert late.extrapolation in " ".join(str(late).split())
    early = lotlife.plan(from_=old, **ASKED, life="B10", test_time=200)
    assert f"first failure was seen at {old.hours.min():.4g} h" in early.warnings[0]


def test_the_models_are_summed_up_in_words_and_listed_in_the_documents():
    plan = lotlife.plan(from_=ideal(stats.weibull_min(2), 30), **ASKED, test_time=500)
    assert f"one of the {len(plan.models)} families" in " ".join(str(plan).split())
    assert "anywhere from" not in str(plan)
    assert "Weibull, beta anywhere from" in plan.paper().rendered("html").decode()


def test_the_warnings_of_fit_are_passed_on():
    old = "hours,status,count\n410,F,1\n415,F,1\n420,S,10\n"
    (warning, *_) = lotlife.fit(io.StringIO(old), "weibull")[0].warnings
    plan = lotlife.plan(from_=io.StringIO(old), **ASKED, life="B10", test_time=2000)
    assert "Too few failures (2)" in warning
    assert warning in plan.warnings


def test_failures_found_at_read_outs_are_taken_as_intervals():
    tied = "hours,status,count\n250,F,1\n500,F,5\n500,S,24\n"
    spelled = "from,to,count\n0,250,1\n250,500,5\n500,,24\n"
    plan, as_intervals = (
        lotlife.plan(from_=io.StringIO(x), **ASKED, life="B10", test_time=2000)
        for x in (tied, spelled)
    )
    assert plan.n == as_intervals.n
    assert "--column exact_time=hours" in plan.warnings[0]


@pytest.mark.parametrize("seed", range(6))
def test_ordinary_data_get_a_plan_that_a_sane_lot_can_pass(seed):
    lives = 1000 * np.random.default_rng([seed, 20]).weibull(2, 30)
    plan = lotlife.plan(from_=lives, **ASKED, test_time=800)
    assert plan.n < 10
    assert plan.needed_to_pass < 1e6


def test_it_says_when_the_weibull_was_ruled_out():
    old = ideal(stats.lognorm(0.8, scale=1000), 300)
    asked = ASKED | {"life": "B10", "test_time": 1500}
    plan, as_weibull = lotlife.plan(from_=old, **asked), lotlife.plan("weibull", from_=old, **asked)
    assert as_weibull.n > plan.n
    assert f"the plan then asks for n={as_weibull.n} c=0" in " ".join(str(plan).split())


def test_the_figure_marks_the_life_that_the_text_gives():
    plan = lotlife.plan(from_=ideal(stats.weibull_min(2), 30), **ASKED, test_time=500)
    marks = [x for line in plan.plot().axes[0].lines for x in line.get_xydata().tolist()]
    assert pytest.approx([plan.needed_to_pass, 0.95]) in marks
