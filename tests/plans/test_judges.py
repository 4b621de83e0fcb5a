"""Judges, against the chances that their plans state, and on records with gaps."""

import numpy as np
import pytest
from scipy import stats

import lotlife
from lotlife import ChainPlan, DependentStatePlan, DoublePlan, GroupPlan, RepetitivePlan, SinglePlan
from lotlife.plans.outcome import Outcome, Tally
from lotlife.plans.register import SCHEMES
from lotlife.plans.schemes.extended import ExtendedPlan

PLANS = [
    SinglePlan(12, 2),
    SinglePlan(12, 2, lot_size=20),
    GroupPlan(3, 5, 1),
    GroupPlan(3, 5, 2, total=True),
    DoublePlan(7, 9, 0, 3),
    DoublePlan(7, 9, 0, 3, r1=3),
    RepetitivePlan(8, 0, 2),
    ChainPlan(3, 2),
    lotlife.ModifiedChainPlan(3, 2),
    lotlife.ResubmittedPlan(9, 0, 3),
    DependentStatePlan(10, 1, 3, 2),
    lotlife.mil_std_105(60, 6.5),
    lotlife.MultiplePlan([3, 4, 1, 6], [-1, 0, 1, 2], [2, 3, 3, 3]),
    ExtendedPlan.through([6, 11, 15], c=0),
]


def run_procedure(plan, p, random):
    """As a technician would: test what the judge asks for, until it gives a verdict."""

    def failures(size):
        if plan.has_count_law:
            return int(random.binomial(size, p))
        failing = round(p * plan.lot_size)
        return int(random.hypergeometric(failing, plan.lot_size - failing, size))

    history = tuple(failures(plan.first_sample) for _ in range(4))
    sizes, tallies = plan.part_sizes(500) if plan.divided_by else [plan.first_sample], []
    for size in sizes:
        count = failures(size)
        tallies.append(Tally(count, size - count))
        judged = plan.judge(Outcome(tuple(tallies), bool(plan.divided_by), history))
        if judged.verdict != "undecided":
            return judged.verdict, sum(tally.units for tally in tallies)
        assert judged.next
    raise AssertionError("a complete record got no verdict")


def test_every_scheme_is_simulated():
    assert {plan.scheme for plan in PLANS} == set(SCHEMES)


@pytest.mark.parametrize("plan", PLANS, ids=repr)
def test_simulated_records_reproduce_the_chance_of_acceptance(plan):
    random, lots, p = np.random.default_rng(3), 12_000, 0.2
    verdicts, units = zip(*(run_procedure(plan, p, random) for _ in range(lots)), strict=True)
    stated = plan.accept_probability(p)
    assert 0.1 < stated < 0.9
    assert stats.binomtest(verdicts.count("accept"), lots, stated).pvalue > 1e-3
    if plan.divided_by == "stage":
        assert abs(np.mean(units) - plan.average_sample_number(p)) < 4 * stats.sem(units)


DOUBLE = "--scheme double --n1 16 --n2 14 --c1 0 --c2 2"
GROUP = "--scheme group --groups 3 --group-size 5 -c 1"
REPETITIVE = "--scheme repetitive --n 13 --c1 0 --c2 2"
MODIFIED = "--scheme modified_chain --n 9 -i 2"
RESUBMITTED = "--scheme resubmitted --n 8 -c 1 --submissions 2"
CHAIN = "--scheme chain --n 9 -i 2"


@pytest.mark.parametrize(
    ("arguments", "status", "step"),
    [
        (f"{MODIFIED} --failures 0 --history 5,1,0", 0, None),
        (f"{MODIFIED} --failures 0 --history 1,1", 1, None),
        (f"{MODIFIED} --failures 1", 1, None),
        (f"{MODIFIED} --failures 0 --history 0", 3, "Give the failures of each of the last 2"),
        (f"{RESUBMITTED} --failures 2", 3, "Test 8 fresh units, as stage 2 of 2."),
        (f"{RESUBMITTED} --failures 2,1", 0, None),
        (f"{RESUBMITTED} --failures 2,2", 1, None),
        (f"{DOUBLE} --failures 0", 0, None),
        (f"{DOUBLE} --failures 3", 1, None),
        (f"{DOUBLE} --failures 2", 3, "Test 14 fresh units, as stage 2. Accept if none fails."),
        (f"{DOUBLE} --failures 1,1", 0, None),
        (f"{DOUBLE} --failures 1,2", 1, None),
        (f"{REPETITIVE} --failures 2,1", 3, "Test 13 fresh units, as stage 3."),
        (f"{REPETITIVE} --failures 2,1,0", 0, None),
        (f"{REPETITIVE} --failures 2,3", 1, None),
        (f"{GROUP} --failures 1,1,1", 0, None),
        (f"{GROUP} --failures 0,2,0", 1, None),
        (f"{GROUP} --failures 0,1", 3, "Finish the test of 5 units"),
        (f"{GROUP} --failures 1", 0, None),
        (f"{GROUP} --failures 3", 3, "tester"),
        (f"{GROUP} --failures 4", 1, None),
        (f"{CHAIN} --failures 0", 0, None),
        (f"{CHAIN} --failures 2", 1, None),
        (f"{CHAIN} --failures 1", 3, "--history"),
        (f"{CHAIN} --failures 1 --history 0", 3, "--history"),
        (f"{CHAIN} --failures 1 --history 1", 1, None),
        (f"{CHAIN} --failures 1 --history 1,0,0", 0, None),
        (f"{CHAIN} --failures 1 --history 0,0,1", 1, None),
    ],
)
def test_verdicts_and_next_steps(arguments, status, step, run):
    outcome = run("decide", arguments, "--json")
    assert outcome.status == status
    assert outcome.json["next"] is None if step is None else step in outcome.json["next"]


@pytest.mark.parametrize(
    ("tallies", "verdict", "step"),
    [
        ([Tally(0, 15, 1)], "undecided", "Finish the test of 1 unit"),
        ([Tally(1, 14, 1)], "undecided", "Test 14 fresh units, as stage 2. Accept if none fails."),
        ([Tally(1, 14, 1), Tally(0, 14)], "accept", None),
        ([Tally(0, 15, 1), Tally(5, 9)], "undecided", "up to stage 1"),  # it may have passed there
        ([Tally(1, 15), Tally(2, 0)], "reject", None),
        ([Tally(1, 15), Tally(0, 12)], "undecided", "Finish the test of 2 units"),
    ],
)
def test_a_verdict_stands_whatever_the_unknown_units_did(tallies, verdict, step):
    judged = DoublePlan(16, 14, 0, 2).judge(Outcome(tuple(tallies), divided=True))
    assert judged.verdict == verdict
    assert judged.next is None if step is None else step in judged.next


def test_samples_that_are_not_told_apart_are_not_guessed():
    def decided(plan, failures, units):
        times = [10] * failures + [50] * (units - failures)
        return lotlife.decide(times, failed=np.less(times, 50), plan=plan, test_time=50)

    assert decided(DoublePlan(16, 14, 0, 2), 2, 30).verdict == "accept"
    assert "stage" in decided(DoublePlan(16, 14, 0, 2), 3, 30).next
    assert "stage" in decided(RepetitivePlan(13, 0, 2), 2, 26).next


def test_a_bound_is_given_only_for_a_sample_of_fixed_size():
    asked = {"distribution": "exponential", "specified": 100, "test_time": 20, "confidence": 0.9}
    staged = lotlife.decide(failures=0, plan=DoublePlan(16, 14, 0, 2), **asked)
    assert (staged.lower_bound, staged.confidence_reached) == (None, None)
    assert staged.no_bound in " ".join(str(staged).split())
    fixed = lotlife.decide(failures=[1, 0, 1], plan=GroupPlan(3, 5, 1), **asked)
    assert fixed.lower_bound == pytest.approx(-20 / np.log(stats.beta.ppf(0.1, 13, 3)))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"{DOUBLE} --failures 1,1,1", "only 2 stages"),
        (f"{DOUBLE} --failures 17", "cannot fail among 16"),
        (f"{CHAIN} --failures 1,0", "one count"),
        (f"{CHAIN} --failures 1 --history 0,x", "--history: 'x' is not a whole number"),
        (f"{CHAIN} --failures -1", "--failures must be"),
        (CHAIN, "either the record or --failures"),
    ],
)
def test_refusals(arguments, message, run):
    assert run("decide", arguments).refuses(message)
