import numpy as np
import oracle
import pytest
from scipy import stats

import lotlife
from lotlife import progress


@pytest.mark.parametrize("p", [0.03, 0.0333, 0.036])
def test_stages_that_decide_nothing_add_up_to_one_sample(p):
    plan = lotlife.MultiplePlan([100_000] * 3, [0, 1, 9999], [10_000] * 3)
    expected = float(oracle.at_most(300_000, 9999, p))
    assert plan.accept_probability(p) == pytest.approx(expected, rel=1e-11, abs=0)


def test_a_long_curtailed_plan_stops_when_the_negative_binomial_says():
    stages, c, p = 20_000, 400, np.array([0.019, 0.02, 0.03])
    plan = lotlife.MultiplePlan([1] * stages, [-1] * (stages - 1) + [c], [c + 1] * stages)
    units = stats.binom.cdf(c, np.arange(stages)[:, None], p).sum(axis=0)
    assert plan.average_sample_number(p) == pytest.approx(units, rel=1e-10)
    assert plan.accept_probability(p) == pytest.approx(
        stats.binom.cdf(c, stages, p), rel=1e-10, abs=0
    )


def test_too_many_sizes_of_wide_stages_are_refused():
    plan = lotlife.MultiplePlan(range(10**4, 10**4 + 300), [0] * 299 + [9999], [10**4] * 300)
    with pytest.raises(lotlife.InputError, match=r"300 different sizes.*at most 2,000,000"):
        plan.average_sample_number(0.01)


def test_only_the_command_shows_progress_and_only_after_a_quiet_spell(run, monkeypatch, capfd):
    command = "oc --sizes 13,13 --accept 0,1 --reject 2,2 --json"
    quick = run(command)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    slow = run(command)
    assert (quick.err, quick.json) == ("", slow.json)
    assert "lotlife: following the plan's curve: step 62 of 62\n" in slow.err
    lotlife.oc(sizes=[13, 13], accept=[0, 1], reject=[2, 2])
    assert capfd.readouterr().err == ""
