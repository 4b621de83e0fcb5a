"""Verdicts at their edges, where one wrong comparison or factor turns a reject into an accept."""

import io
import math

import pytest
from scipy import stats

import lotlife
from lotlife import InputError, SequentialTimePlan, TotalTimePlan

MTBF = {"mtbf": 1000, "confidence": 0.9}


def record(text):
    return io.StringIO(text.replace("|", "\n"))


def needed(c, confidence=0.9):
    """In MTBFs."""
    return stats.chi2.ppf(confidence, 2 * c + 2) / 2


def test_each_counted_failure_counts():
    found = lotlife.decide(
        record("hours,status,count|100,F,3|1000,S,5"), plan=TotalTimePlan(5300, 2)
    )
    assert (found.verdict, found.failures, found.time_on_test) == ("reject", 3, 5300)


def test_the_age_at_entry_is_no_time_on_test():
    aged = "entry,hours,status|1300,1500,S|1300,1500,S|900,1000,F"
    found = lotlife.decide(record(aged), plan=TotalTimePlan(2000, 1))
    assert (found.verdict, found.time_on_test) == ("undecided", 500)
    assert lotlife.decide(record(aged), plan=TotalTimePlan(400, 0)).verdict != "accept"


@pytest.mark.parametrize("factor", [1, 8])
@pytest.mark.parametrize("c", [0, 1, 4])
def test_the_implied_plan_is_the_most_lenient_that_keeps_the_confidence(c, factor):
    def decided(failures, share):
        time = share * 1000 * needed(c) / factor
        return lotlife.decide(**MTBF, total_time=time, failures=failures, acceleration=factor)

    assert (decided(c, 1.0001).verdict, decided(c, 1.0001).c) == ("accept", c)
    assert decided(c + 1, 1.0001).verdict == "reject"
    assert decided(c, 0.9999).verdict == ("reject" if c else "undecided")
    assert decided(c, 1).confidence_reached == pytest.approx(0.9)
    assert decided(c, 1).lower_bound == pytest.approx(1000)


def test_acceleration_shortens_the_test_and_leaves_every_mtbf():
    plan = lotlife.plan(**MTBF, c=2, acceleration=8)
    assert plan.total_time == pytest.approx(1000 * needed(2) / 8)
    assert plan.equivalent_time == pytest.approx(1000 * needed(2))
    assert plan.needed_to_pass == pytest.approx(1000 * needed(2) / needed(2, 0.05))
    assert [each["total_time"] for each in plan.sensitivity] == pytest.approx(
        [1000 * needed(2) / factor for factor in (6.4, 9.6)]
    )
    both = {**MTBF, "good_mtbf": 4000, "scheme": "sequential", "most_time": 1500}
    fast = lotlife.plan(**both, acceleration=8)
    chances = fast.plan.accept_probability([1000 / 8, 4000 / 8])
    assert chances == pytest.approx([fast.consumer_risk, fast.p_accept])
    assert 0.09 < chances[0] <= 0.1
    assert 0.95 <= chances[1] < 0.96


@pytest.mark.parametrize(("time", "verdict"), [(5000, "reject"), (5000.001, "accept")])
def test_a_failure_just_at_the_total_time_counts(time, verdict):
    found = lotlife.decide(plan=TotalTimePlan(5000, 0), failure_times=[time], total_time=6000)
    assert found.verdict == verdict


@pytest.mark.parametrize(
    ("time", "verdict"), [(594, "undecided"), (599.999, "undecided"), (600, "accept")]
)
def test_a_unit_withdrawn_just_before_the_end_is_no_survivor(time, verdict):
    found = lotlife.decide([time, 600], failed=[0, 0], n=2, c=0, test_time=600)
    assert (found.verdict, found.withdrawn) == (verdict, int(time < 600))


def test_a_saved_plan_keeps_its_stresses(tmp_path):
    stresses = ["use=1,test=2,exponent=3", "use=50,test=85,exponent=1"]
    asked = {"specified": 1000, "test_time": 20, "confidence": 0.9, "c": 0, "stress": stresses}
    plan = lotlife.plan("exponential", **asked)
    plan.save(tmp_path / "plan.json")
    risk = lotlife.oc(plan=tmp_path / "plan.json").consumer_risk
    assert risk == pytest.approx(math.exp(-plan.n * 20 * 8 * 1.7 / 1000))


def test_one_lots_hours_do_not_stand_in_for_anothers():
    mixed = "lot,hours,status|A,2000,S|B,50,S|A,2000,S|B,50,S"
    assert lotlife.decide(record(mixed), **MTBF).verdict == "undecided"
    assert lotlife.decide(record(mixed), **MTBF, where="lot=A").verdict == "accept"
    assert lotlife.decide(record(mixed), **MTBF, ignore_column="lot").verdict == "accept"


def test_a_test_that_ended_at_a_failure():
    def decided(time, **more):
        return lotlife.decide(**MTBF, failure_times=[5, time], ended_by="failure", **more)

    assert [decided(x * 1000 * needed(1)).verdict for x in (1.001, 0.999)] == ["accept", "reject"]
    # A plan's own rule counts every failure.
    assert (
        decided(3890, plan=SequentialTimePlan([9e3, 3890, None], [None, None, 3890])).verdict
        == "reject"
    )
    with pytest.raises(InputError, match="needs at least one failure"):
        lotlife.decide(total_time=5, failures=0, ended_by="failure")
