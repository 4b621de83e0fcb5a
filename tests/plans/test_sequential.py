"""Plans of many stages and boundaries in time, against brute force, closed forms and simulation."""

import math
from itertools import product

import numpy as np
import oracle
import pytest
from scipy import stats

import lotlife
from lotlife import InputError, MultiplePlan, SequentialTimePlan, TotalTimePlan
from lotlife.decimals import precision
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import ExactCounts
from lotlife.plans.timed.plan import TimeOutcome


def by_recursion(plan, p, model="binomial"):
    return oracle.multiple(plan.sizes, plan.accept, plan.reject, p, model)


@pytest.mark.parametrize("model", ["binomial", "poisson"])
def test_any_plan_of_many_stages(model):
    random = np.random.default_rng(8)
    for _ in range(30):
        count = random.integers(1, 8)
        accept = random.integers(-1, 4, count)  # they need not rise
        reject = np.maximum(accept + random.integers(1, 5, count), 1)
        accept[-1] = reject[-1] - 1
        repeats = random.integers(1, 4, count)
        plan = MultiplePlan(
            random.integers(1, 9, repeats.sum()), accept.repeat(repeats), reject.repeat(repeats)
        )
        for p in (0, 0.03, 0.4, 1):
            found = plan.accept_probability(p, model), plan.average_sample_number(p, model)
            assert found == pytest.approx(by_recursion(plan, p, model), rel=1e-12, abs=1e-300)
        with precision():
            exact = plan.verdicts(
                ExactCounts(FailureProbability.typed([0.4]), 0, model == "poisson")
            )
            assert (
                float(exact.accept)
                == pytest.approx(1 - float(exact.reject))
                == by_recursion(plan, 0.4, model)[0]
            )


def sequential(good, bad, **more):
    asked = {"reliability": 1 - bad, "good_reliability": 1 - good, "confidence": 0.9}
    return lotlife.plan(**asked | more, scheme="sequential")


@pytest.mark.parametrize(
    "more", [{}, {"group_size": 5}, {"group_size": 4, "most_units": 35}, {"most_units": 33}]
)
def test_a_design_keeps_both_risks_within_its_limit(more):
    answer = sequential(0.1, 0.3, **more)
    (good, good_units), (bad, bad_units) = (by_recursion(answer.plan, p) for p in (0.1, 0.3))
    assert (good >= 0.95, bad <= 0.1) == (True, True)
    assert sum(answer.sizes) <= more.get("most_units", 50)
    assert set(answer.sizes[:-1]) == {more.get("group_size", 1)}
    assert (
        answer.least_possible_average
        <= (good_units + bad_units) / 2
        < (1.1 if more else 1.02) * answer.least_possible_average
    )
    assert (good_units + bad_units) / 2 < 0.65 * 33  # the single plan's n


def test_no_plan_at_all_beats_the_bound_and_the_design_is_the_best():
    answer, least = sequential(0.1, 0.7, producer_risk=0.1, most_units=5), math.inf
    limits = [[(a, r) for a in range(-1, 2) for r in range(max(a + 1, 1), 4)]] * 4
    for *first, last in product(*limits, range(3)):
        accept, reject = zip(*first, (last, last + 1), strict=True)
        if sorted(accept) == list(accept) and sorted(reject) == list(reject):
            plan = MultiplePlan([1] * 5, accept, reject)
            good, bad = plan.accept_probability([0.1, 0.7])
            if good >= 0.9 and bad <= 0.1:
                least = min(least, plan.average_sample_number([0.1, 0.7]).mean())
    assert answer.least_possible_average <= least
    assert (answer.average_sample_number + answer.good_average_sample_number) / 2 == pytest.approx(
        least
    )


def test_a_limit_that_allows_no_plan_says_what_would_do():
    with pytest.raises(InputError, match="most_units=33 or more would do"):
        sequential(0.1, 0.3, most_units=20)
    with pytest.raises(InputError, match="group_size"):
        sequential(1e-5, 1e-4)
    with pytest.raises(InputError, match=r"most_time=.* or more would do"):
        lotlife.plan(mtbf=1, good_mtbf=2, confidence=0.9, scheme="sequential", most_time=3)


def test_units_are_judged_in_the_order_listed_and_counted_by_the_calendar(tmp_path):
    answer = sequential(0.1, 0.3, age=24)
    answer.save(tmp_path / "plan.json")
    assert answer.average_test_time == pytest.approx(24 * answer.average_sample_number)
    first = answer.accept.index(0) + 1
    for survivors, verdict in ((first - 1, "undecided"), (first, "accept")):
        decision = lotlife.decide(
            [24] * survivors, failed=[0] * survivors, plan=tmp_path / "plan.json"
        )
        assert decision.verdict == verdict
    assert decision.plot().axes[0].lines[0].get_xdata()[-1] == first
    assert lotlife.decide([5] * 4, plan=answer).verdict == "reject"
    assert "accept on at most" in str(answer)


# Plan VIII of MIL-HDBK-781's family, as GJB 899A prints it, in multiples of the specified MTBF.
EIGHTH = SequentialTimePlan([1.72, 3.1, 4.5, None], [None, None, None, 4.5])


def test_boundaries_in_time_against_closed_forms():
    a, b = np.diff([0, 1.72, 3.1])
    accept = math.exp(-1.72) + a * math.exp(-3.1) + (a * a / 2 + a * b) * math.exp(-4.5)
    assert EIGHTH.accept_probability(1) == pytest.approx(accept, rel=1e-13)
    fixed, lives = TotalTimePlan(7.5, 3), np.array([0.01, 1, 3, 1e6])
    as_boundary = SequentialTimePlan(*fixed.boundary())
    assert fixed.accept_probability(lives) == pytest.approx(
        stats.poisson.cdf(3, 7.5 / lives), rel=1e-12
    )
    assert as_boundary.accept_probability(lives) == pytest.approx(
        fixed.accept_probability(lives), rel=1e-12
    )
    assert as_boundary.expected_time(lives) == pytest.approx(fixed.expected_time(lives), rel=1e-12)


def test_a_design_in_time_beats_the_standard_plan_at_its_own_risks():
    good, bad = EIGHTH.accept_probability([2, 1])
    asked = {"mtbf": 1, "good_mtbf": 2, "confidence": 1 - bad, "producer_risk": 1 - good}
    plan = lotlife.plan(**asked, scheme="sequential", most_time=4.5).plan
    assert plan.accept_probability(2) >= good
    assert plan.accept_probability(1) <= bad
    assert plan.longest_time <= 4.5
    assert plan.expected_time([1, 2]).mean() < 0.95 * EIGHTH.expected_time([1, 2]).mean()


def run_test(plan, mtbf, random):
    """Failures come at random; the judge is asked at each, and at each time to accept."""
    times, accepts = (), plan.boundary()[0]
    while True:
        following = (times[-1] if times else 0) + random.exponential(mtbf)
        due = accepts[len(times)]
        now, times = (due, times) if due and due < following else (following, (*times, following))
        if (verdict := plan.judge(TimeOutcome(now, times, times)).verdict) != "undecided":
            return verdict, now


@pytest.mark.parametrize("asked", [{"c": 2}, {"good_mtbf": 2500, "scheme": "sequential"}])
def test_simulation_through_the_judge(asked):
    plan, random = lotlife.plan(mtbf=1000, confidence=0.9, **asked).plan, np.random.default_rng(2)
    for mtbf in (1000, 2500):
        verdicts, times = zip(*(run_test(plan, mtbf, random) for _ in range(5000)), strict=True)
        assert (
            stats.binomtest(verdicts.count("accept"), 5000, plan.accept_probability(mtbf)).pvalue
            > 1e-3
        )
        assert abs(np.mean(times) - plan.expected_time(mtbf)) < 4 * stats.sem(times)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: MultiplePlan([5, 5], [0], [2, 2]), "equally long"),
        (lambda: MultiplePlan([5, 5], [0, 1], [2, 3]), "last stage must decide"),
        (lambda: MultiplePlan([5, 5], [2, 1], [2, 2]), "at stage 1"),
        (lambda: SequentialTimePlan([1, 2], [None, 2]), "always rejects"),
        (lambda: SequentialTimePlan([-1, None], [None, 2]), "above 0"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(InputError, match=message):
        make()
