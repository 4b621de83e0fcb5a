"""Verdicts at their edges, where one wrong comparison or factor turns a reject into an accept."""

import math
from itertools import combinations_with_replacement, product

import pytest
from records.typed import MTBF
from records.typed import file as record
from scipy import stats

import lotlife
from lotlife import InputError, SequentialTimePlan, TotalTimePlan
from lotlife.plans.timed.plan import TimeOutcome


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


def walked(accepts, rejects, times, total):
    """The verdict of a clock that ticks by halves, written without the judge."""
    for now in (tick / 2 for tick in range(2 * total + 1)):
        for count in range(sum(t < now for t in times) + 1, sum(t <= now for t in times) + 1):
            if count == len(accepts) - 1 or now <= (rejects[count] or -1):
                return "reject"
            if now > (accepts[count] or math.inf):
                return "accept"
        if now >= (accepts[sum(t <= now for t in times)] or math.inf):
            return "accept"
    return "undecided"


@pytest.mark.parametrize(
    "plan",
    [
        TotalTimePlan(3, 1),
        SequentialTimePlan([2, 3, 4, None], [None, 1, 2, 4]),
        SequentialTimePlan([None, 3, None], [None, None, 3]),
    ],
)
def test_every_short_history_in_total_time(plan):
    for total, failures in product(range(1, 6), range(5)):
        histories = list(combinations_with_replacement(range(total + 1), failures))
        truths = [walked(*plan.boundary(), times, total) for times in histories]
        assert [plan.judge(TimeOutcome(total, x, x)).verdict for x in histories] == truths
        unknown = lotlife.decide(plan=plan, total_time=total, failures=failures)
        if len(set(truths)) == 1 or isinstance(plan, SequentialTimePlan):
            assert unknown.verdict == (truths[0] if len(set(truths)) == 1 else "undecided")
        else:
            assert unknown.verdict != "accept"


STEPS = SequentialTimePlan([2.0000001, 3, 4, None], [None, 0.5, 1.5, 4])


@pytest.mark.parametrize(
    ("plan", "times", "total", "said"),
    [
        (STEPS, [], 0.25, "accepts at 2.0000001. Next: Run for 1.7501 more"),
        (
            STEPS,
            [],
            0.25,
            "nothing fails. Reject if the next failure comes by a total time of 0.5.",
        ),
        (STEPS, [1], 1.5, "Run for 1.5 more in total, and accept if nothing fails. - No"),
        (STEPS, [1], 1.25, "comes by a total time of 1.5."),
        (
            STEPS,
            [2, 1],
            2.5,
            "Run for 1.5 more in total, and accept if nothing fails. Reject on the",
        ),
        (STEPS, [0], 1, "REJECT: 1 failure in a total time of 1; one came too early."),
        (STEPS, [1, 2, 3], 3, "the plan cannot accept so many."),
        (STEPS, [2.5], 2.6, "ACCEPT: 1 failure in a total time of 2.6; it passed earlier. Warning"),
        (STEPS, [1], 3, "with so many, the plan accepts at 3. - No"),
        (
            TotalTimePlan(5.000000001, 1),
            [6, 7, 1],
            8,
            "allows 1 in 5.00001. Warning: 2 failures came",
        ),
        (
            TotalTimePlan(5, 1),
            [1],
            5,
            "ACCEPT: 1 failure in a total time of 5; the plan allows 1 in 5. -",
        ),
        (
            TotalTimePlan(5, 1),
            [5, 5],
            6,
            "REJECT: 2 failures in a total time of 6; the plan allows 1 in 5. -",
        ),
        (
            TotalTimePlan(5, 2),
            [0.5],
            None,
            "allows 2 in 5. Next: Run for 4.5 more in total. Reject on 2 more",
        ),
    ],
)
def test_the_figures_that_a_verdict_in_total_time_gives(plan, times, total, said):
    found = lotlife.decide(plan=plan, failure_times=times, total_time=total)
    assert said in " ".join(str(found).split())


def test_the_figures_in_a_plans_rule():
    assert "of 5.00001 over" in TotalTimePlan(5.000000001, 0).rule()
    assert [TotalTimePlan(5, c).rule().partition("accept on ")[2] for c in (0, 2)] == [
        "no failure.",
        "at most 2 failures.",
    ]
    longer = SequentialTimePlan([2, 4.000000001, None], [None, None, 4.000000001])
    assert longer.in_brief() == "total time 4.00001 at most, 2 failures at most"


def test_a_test_too_short_for_any_plan_is_held_to_the_one_with_no_failure():
    found = lotlife.decide(**MTBF, total_time=300, failures=0)
    assert (found.c, found.total_time) == (0, pytest.approx(1000 * needed(0)))
    assert (found.verdict, found.mtbf_upper_bound) == ("undecided", None)
    assert "is 25.9 %" in str(found)  # 1 − exp(−0.3)


def test_a_test_that_ended_at_its_third_failure():
    found = lotlife.decide(**MTBF, failure_times=[5, 9, 4000], ended_by="failure")
    assert (found.verdict, found.c) == ("reject", 1)
    assert found.confidence_reached == pytest.approx(stats.gamma.cdf(4, 3))
    assert found.warnings == []


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        (
            {"data": "hours|5", "plan": STEPS, "total_time": 9},
            "total_time does not go with a record",
        ),
        (
            {"data": "hours|5", "plan": TotalTimePlan(5, 1), "total_time": 9},
            "does not go with a record",
        ),
        ({"data": "hours|5", "mtbf": 9, "n": 2}, "n does not go with a record"),
        ({"data": "hours|5", "mtbf": 9, "failures": 1}, "failures stands in place of a record"),
        ({"total_time": 9, "failures": [1, 2]}, "one count"),
        ({"total_time": 9, "failures": 10**6 + 1}, "one count"),
        ({"total_time": 9, "n": 3, "failures": 0}, "not both"),
        ({"total_time": 9, "test_time": 3, "failures": 0}, "not both"),
        ({"total_time": 9, "failure_times": [10]}, "run past"),
        ({"total_time": 9, "failures": 0, "accept_times": [2, None]}, "reject_times takes"),
        ({"total_time": 9, "failures": 0, "reject_times": [None, 2]}, "accept_times takes"),
        ({"total_time": 9, "failures": 0, "scheme": "sequential"}, "accept_times takes"),
        (
            {"plan": TotalTimePlan(5, 1), "failures": 0, "c": 2},
            "c '2' contradicts the plan, which has '1'",
        ),
        ({"plan": lotlife.SinglePlan(5, 1), "failures": 0, "i": 2}, "which was not made with it"),
        (
            {
                "data": "stage,hours|1,5|two,6",
                "plan": lotlife.DoublePlan(1, 1, 0, 1),
                "test_time": 5,
            },
            "row 3: the stage 'two'",
        ),
    ],
)
def test_refusals(asked, message):
    with pytest.raises(InputError, match=message):
        lotlife.decide(**asked | ({"data": record(asked["data"])} if "data" in asked else {}))


def test_totals_beside_a_saved_plan():
    plan = lotlife.plan(**MTBF, c=0, n=10)
    assert lotlife.decide(plan=plan, failures=0, test_time=100, n=4).time_on_test == 400
    assert lotlife.decide(plan=plan, failure_times=[7], total_time=7).time_on_test == 7


def test_stages_go_by_their_numbers_and_testers_by_their_names():
    backwards = "stage,hours,status|2,9,F|2,60,S|1,60,S|1,60,S"
    found = lotlife.decide(record(backwards), plan=lotlife.DoublePlan(2, 2, 0, 1), test_time=60)
    assert "verdict at stage 1" in found.warnings[0]
    single = lotlife.decide(record(backwards), n=4, c=1, test_time=60)
    assert (single.verdict, "has stages" in single.warnings[0]) == ("accept", True)
    named = "tester,hours|left,9|left,70|right,8|right,70"
    assert (
        lotlife.decide(record(named), plan=lotlife.GroupPlan(2, 2, 1), test_time=60).verdict
        == "accept"
    )


def test_units_with_no_known_outcome_are_counted_in_the_next_step():
    found = lotlife.decide([10, 60], failed=[0, 0], n=5, c=0, test_time=60)
    assert "of 4 units" in found.next
    plan = lotlife.MultiplePlan([2, 2], [-1, 0], [1, 1])
    assert (
        lotlife.decide([10, 60, 60, 60], failed=[0] * 4, plan=plan, test_time=60).verdict
        == "undecided"
    )
    assert (
        lotlife.decide([9] + [60] * 5, failed=[1] + [0] * 5, plan=plan, test_time=60).verdict
        == "reject"
    )


def test_only_a_saved_plans_time_was_printed_rounded_up():
    found = lotlife.decide([12.34568], n=1, c=0, test_time=12.3456789012)
    assert (found.verdict, "failed after the test time" in found.warnings[0]) == ("accept", True)
    assert lotlife.decide([60], n=1, c=0, test_time=60).warnings == []


def test_a_small_activation_energy_is_varied_by_half():
    oven = {"activation_energy": 0.1, "use_temperature": "55C", "test_temperature": "125C"}
    assert [each["value"] for each in lotlife.plan(**MTBF, c=0, **oven).sensitivity] == [0.05, 0.15]


def test_the_next_step_of_a_plan_in_stages():
    plan = lotlife.MultiplePlan([2, 2, 3, 5], [-1, -1, 1, 2], [3, 3, 3, 3])
    assert lotlife.decide(plan=plan, failures=1).next == (
        "Test 2 fresh units, as stage 2. Reject on 2 more failures. With no further failure, the "
        "lot passes after 5 more units."
    )
    going = lotlife.decide([9, 10], failed=[1, 0], plan=plan, test_time=60)
    assert going.next == "Test 2 fresh units, as stage 2. Reject on 2 more failures."
    fatal = lotlife.MultiplePlan([2, 2], [-1, 1], [2, 2])
    stuck = lotlife.decide([9, 10], failed=[1, 0], plan=fatal, test_time=60)
    assert stuck.next.startswith("Finish the test of 1 unit up to stage 1")


def test_the_chances_of_a_boundary_whose_accept_times_fall():
    """It accepts with no failure by 3, or one by 3 and no second by 1; the second rejects."""
    plan = SequentialTimePlan([3, 1, None], [None, 0.5, 3])
    accept = math.exp(-3) + 0.5 * math.exp(-1) + math.exp(-1) - math.exp(-3)
    assert plan.accept_probability(1) == pytest.approx(accept)
    curve = lotlife.oc(plan=plan, mtbf=1.2345678)
    assert 1.2345678 in [each.mtbf for each in curve.points]


@pytest.mark.parametrize(
    ("plan", "failed", "verdict"),
    [
        (lotlife.DoublePlan(4, 4, 0, 1), [0, 0, 0, 0, 1, 1, 0, 0], "accept"),
        (lotlife.DoublePlan(4, 4, 0, 1), [0, 0, 0, 1, 1, 0, 0, 0], "reject"),
        (lotlife.RepetitivePlan(3, 0, 1), [0, 1, 0, 0, 0, 0], "accept"),
        (lotlife.RepetitivePlan(3, 0, 1), [0, 1, 0, 1, 1, 0], "reject"),
        (lotlife.GroupPlan(2, 3, 1), [0, 0, 1, 1, 0, 0], "accept"),
        (lotlife.GroupPlan(2, 3, 1), [0, 1, 1, 0, 0, 0], "reject"),
    ],
)
def test_rows_in_order_fill_the_stages_in_turn(plan, failed, verdict):
    asked = {"data": [9] * len(failed), "failed": failed, "plan": plan, "test_time": 9}
    assert lotlife.decide(**asked).verdict == "undecided"
    assert lotlife.decide(**asked, in_order=True).verdict == verdict


def test_units_that_are_missing_count_as_failed_in_the_bound():
    found = lotlife.decide(record("hours,status,count|500,ok,15"), n=20, c=0, test_time=500)
    assert found.lower_bound == pytest.approx(stats.beta.ppf(0.05, 15, 6))


def test_counts_so_far():
    assert lotlife.decide(n=5, c=0, failures=5).verdict == "reject"
    plan = lotlife.plan(reliability=0.8, good_reliability=0.95, confidence=0.9, scheme="sequential")
    found = lotlife.decide(plan=plan, n=7, failures=1)
    assert (found.verdict, found.survivors) == ("undecided", 6)
    assert lotlife.decide(plan=plan, n=4, failures=4).verdict == "reject"
    for failures in (3, [0, 1]):
        with pytest.raises(InputError, match="one count, of at most n"):
            lotlife.decide(plan=plan, n=2, failures=failures)


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ("500,ok,10", "accept"),
        ("100,F,1|500,ok,14", "undecided"),
        ("100,S,3|500,ok,27", "undecided"),
        ("100,S,1|500,ok,29", "accept"),
        ("100,F,3|500,ok,12", "undecided"),
        ("100,F,3|100,S,5|500,ok,5", "undecided"),
    ],
)
def test_a_record_that_names_no_stages(rows, verdict):
    asked = {"scheme": "multiple", "sizes": [10, 20], "accept": [0, 2], "reject": [3, 3]}
    found = lotlife.decide(record(f"hours,status,count|{rows}"), test_time=500, **asked)
    assert found.verdict == verdict


@pytest.mark.parametrize(("known", "c"), [(0, 0), (0, 1), (1, 1), (1, 2)])
@pytest.mark.parametrize("share", [0.97, 0.99, 0.9995, 0.9999])
def test_an_overrun_rejects_only_if_it_can_hardly_have_held_the_failures(known, c, share):
    end = 500 + 500 / share  # two failures came after 500; the plan ends at 1000
    outcome = TimeOutcome(end, (400,) * known + (500, 500), (400,) * known + (end, end))
    is_negligible = stats.binom.cdf(c - known, 2, share) < 0.001
    verdict = TotalTimePlan(1000, c).judge(outcome).verdict
    assert verdict == ("reject" if is_negligible else "undecided")


@pytest.mark.parametrize(
    ("tested", "failures", "hours"),
    [(20, 1, 20_000), (19, 1, 18_000), (40, 3, 37_000), (2, 2, None)],
)
def test_a_lots_failed_units_count_their_time_only_if_they_are_few(tested, failures, hours):
    text = record(f"Lot,Hours,Qty,Fails|A,1000,{tested},{failures}")
    found = lotlife.decide(text, **MTBF, layout="lots")
    if hours:
        assert found.lower_bound == pytest.approx(hours / needed(failures))
    else:
        assert found.verdict == "reject" and found.lower_bound < 1e-3


def test_failures_in_intervals_count_none_of_the_interval():
    found = lotlife.decide(record("lower,upper,count|100,1000,1|1000,,30"), **MTBF)
    assert found.time_on_test == 30_100


def test_a_verdict_that_turns_on_the_end_of_an_interval_is_undecided():
    found = lotlife.decide(record("lower,upper,count|100,1000,1|1000,,3"), **MTBF)
    assert 3100 < 1000 * needed(1) < 4000 and found.verdict == "undecided"


def test_an_interval_counts_from_the_age_at_entry():
    text = "entry age,lower,upper,count|5000,5100,5200,1|5000,6000,,2"
    assert lotlife.decide(record(text), **MTBF).verdict == "reject"


@pytest.mark.parametrize(
    ("rows", "verdict"),
    [
        ("100,F,1|1000,S,9", "reject"),  # it came by 1,000, side by side or in turn
        ("1000,S,9|100,F,1", "undecided"),  # in turn, it came last
        ("100,F,1|900,S,1|1000,S,8", "undecided"),  # one may be a replacement
        ("1100,F,1|100,S,80", "undecided"),
    ],
)
def test_when_a_listed_failure_may_have_come(rows, verdict):
    found = lotlife.decide(record(f"hours,status,count|{rows}"), total_time=8000, c=0)
    assert found.verdict == verdict


@pytest.mark.parametrize("asked", [{"mtbf": 1000}, {"failure_rate": 0.001}])
def test_a_time_beside_a_record_is_the_plans_and_otherwise_the_time_so_far(asked):
    asked = {**asked, "confidence": 0.9, "c": 0}
    text = "hours,status,count|100,ok,10"
    assert lotlife.decide(record(text), n=10, test_time=100, **asked).total_time == 1000
    found = lotlife.decide(total_time=1000, failures=0, **asked)
    assert found.verdict == "undecided" and found.total_time == pytest.approx(1000 * needed(0))


def test_a_test_too_short_for_any_plan_is_held_to_that_with_no_failure():
    found = lotlife.decide(total_time=100, failures=0, **MTBF)
    assert (found.c, found.total_time) == (0, pytest.approx(1000 * needed(0)))


@pytest.mark.parametrize("mtbf", [1e-3, 1000, 1234.5678])
@pytest.mark.parametrize("c", range(4))
def test_a_planned_total_time_is_never_short_and_passes_as_run(mtbf, c):
    plan = lotlife.plan(mtbf=mtbf, confidence=0.9, c=c)
    assert plan.total_time >= mtbf * needed(c)
    assert lotlife.decide(total_time=plan.total_time, failures=c, mtbf=mtbf, confidence=0.9).c == c


def test_only_units_tested_singly_are_taken_in_the_order_listed():
    text, asked = "hours,status|500,ok|100,F|100,F", {"scheme": "multiple", "test_time": 500}
    singly = {"sizes": [1, 1, 1], "accept": [-1, 0, 2], "reject": [1, 3, 3]}
    in_pairs = {"sizes": [2, 2], "accept": [0, 2], "reject": [2, 3]}
    assert lotlife.decide(record(text), **asked, **singly).verdict == "accept"
    assert lotlife.decide(record(f"{text}|500,ok"), **asked, **in_pairs).verdict == "undecided"


def test_a_column_of_stages_overrules_the_order_of_the_rows():
    text = "hours,status,count,stage|100,F,1,1|500,ok,4,1|500,ok,10,2"
    asked = {"scheme": "multiple", "sizes": [10, 5], "accept": [0, 1], "reject": [2, 2]}
    assert (
        lotlife.decide(record(text), test_time=500, in_order=True, **asked).verdict == "undecided"
    )


def test_units_that_entered_late_did_not_run_side_by_side():
    text = "entry age,hours,status,count|0,100,F,1|10,1000,S,9"
    found = lotlife.decide(record(text), total_time=8000, c=0, entry_column=1)
    assert found.verdict == "undecided"


def test_a_saved_plans_terms_may_be_said_again(tmp_path):
    asked = {"reliability": 0.9, "confidence": 0.9, "c": 0}
    for more, again in [
        ({"lot_size": 100}, {"scheme": "single"}),
        ({"prior_range": (0.85, 0.95, 0.99)}, {"prior_range": (0.85, 0.95, 0.99)}),
    ]:
        lotlife.plan(**asked, **more).save(tmp_path / "plan.json")
        assert lotlife.decide(plan=tmp_path / "plan.json", failures=0, **again).verdict == "accept"


def test_a_time_with_a_unit_needs_a_plan_with_one():
    plan = lotlife.plan(c=0, **MTBF)
    with pytest.raises(InputError, match="the plan names none"):
        lotlife.decide(plan=plan, total_time="3000min", failures=0)


def test_a_poisson_plan_may_allow_as_many_failures_as_it_has_units():
    assert lotlife.decide(n=2, c=2, failures=1, model="poisson").verdict == "accept"
    with pytest.raises(InputError, match="accepts every lot"):
        lotlife.decide(n=2, c=2, failures=1)
