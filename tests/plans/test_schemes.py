"""Each scheme against its formula in SciPy, a simulation of its procedure, and brute force."""

import dataclasses
from itertools import product

import numpy as np
import pytest
from scipy import stats

import lotlife
from lotlife import ChainPlan, DependentStatePlan, DoublePlan, GroupPlan, RepetitivePlan, SinglePlan
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.problem import Problem
from lotlife.plans.register import SCHEMES
from lotlife.tables.register import TABLES

LOTS = 200_000


def simulated(plan, p, random):
    """Each lot's verdict, and the units that it took."""

    def draw(n, *more):
        return random.binomial(n, p, (LOTS, *more))

    match plan:
        case SinglePlan(n, c, lot):
            return random.hypergeometric(round(p * lot), lot - round(p * lot), n, LOTS) <= c, n
        case GroupPlan(groups, size, c, total):
            return (np.sum if total else np.max)(draw(size, groups), axis=1) <= c, groups * size
        case DoublePlan(n1, n2, c1, c2, r1):
            first = draw(n1)
            again = (first > c1) & (first < r1)
            return (first <= c1) | again & (first + draw(n2) <= c2), n1 + n2 * again
        case RepetitivePlan(n, c1, c2):
            tries = draw(n, 40)
            last = ((tries <= c1) | (tries > c2)).argmax(axis=1)
            return tries[np.arange(LOTS), last] <= c1, n * (last + 1)
    c1, c2 = (0, 1) if isinstance(plan, ChainPlan) else (plan.c1, plan.c2)
    series = draw(plan.n)
    record = np.all([np.roll(series, back) <= c1 for back in range(1, plan.i + 1)], axis=0)
    return (series <= c1) | (series <= c2) & record, plan.n


@pytest.mark.parametrize(
    "plan",
    [
        SinglePlan(20, 2, 50),
        GroupPlan(4, 5, 1),
        GroupPlan(4, 5, 2, total=True),
        DoublePlan(13, 20, 0, 3),
        DoublePlan(13, 20, 0, 4, 3),
        RepetitivePlan(15, 0, 2),
        ChainPlan(6, 2),
        DependentStatePlan(15, 1, 3, 2),
    ],
    ids=repr,
)
def test_a_simulation_confirms_the_formula(plan):
    accepted, units = simulated(plan, 0.12, np.random.default_rng(3))
    assert plan.accept_probability(0.12) == pytest.approx(accepted.mean(), abs=0.005)
    assert plan.average_sample_number(0.12) == pytest.approx(np.mean(units), rel=0.006)
    assert plan.accept_probability([0, 1]).tolist() == [1, 0]
    with pytest.raises(dataclasses.FrozenInstanceError):
        setattr(plan, dataclasses.fields(plan)[0].name, 1)


def test_the_double_plan_in_the_sas_manual():
    plan = DoublePlan(13, 13, 0, 1)
    assert plan.accept_probability(0.18) == pytest.approx(0.0921738126, abs=1e-10)
    assert plan.average_sample_number(0.18) == pytest.approx(15.811418112, abs=1e-9)


def test_a_finite_lot_against_scipy():
    for lot, n, c, failing in product([20, 1000, 10**6], [1, 15, 20], [0, 3, 14], [0, 2, 11, 20]):
        expected = stats.hypergeom.cdf(c, lot, failing, n)
        assert SinglePlan(n, c, lot).accept_probability(failing / lot) == pytest.approx(
            expected, rel=1e-9, abs=0
        )
    assert SinglePlan(100, 14, 100).accept_probability([0.144, 0.145]).tolist() == [1, 0]


@pytest.mark.parametrize(
    "make",
    [
        lambda: SinglePlan(30, 1, 20),
        lambda: DoublePlan(5, 5, 2, 1),
        lambda: DoublePlan(5, 5, 0, 2, 4),
        lambda: ChainPlan(5, 0),
        lambda: GroupPlan(1.5, 2, 0),
    ],
)
def test_impossible_plans_are_refused(make):
    with pytest.raises(lotlife.InputError, match="whole number"):
        make()


def formula(name, p, poisson, **k):
    """The chance of acceptance and the average sample number, on SciPy."""

    def law(n):
        return stats.poisson(n * p) if poisson else stats.binom(n, p)

    if name == "finite_lot":
        return stats.hypergeom.cdf(
            k["c"], k["lot_size"], np.floor(p * k["lot_size"] + 0.5), k["n"]
        ), k["n"]
    if name.startswith("group"):
        units = k["groups"] * k["group_size"]
        each = np.where(
            k["c"] < k["group_size"], law(k["group_size"]).cdf(k["c"]) ** k["groups"], 1
        )
        return (
            each if name == "group" else np.where(k["c"] < units, law(units).cdf(k["c"]), 1)
        ), units
    if name == "modified_chain":
        none, one = law(k["n"]).pmf(0), law(k["n"]).pmf(1)
        return none ** (k["i"] + 1) + k["i"] * none ** k["i"] * one, k["n"]
    if name == "resubmitted":
        accept = 1 - law(k["n"]).sf(k["c"]) ** k["submissions"]
        return np.where(k["n"] > k["c"], accept, 1), k["n"]  # it is n that is minimised
    first, c1, c2 = law(k.get("n1", k.get("n"))), k.get("c1", 0), k.get("c2", 1)
    clean, within = first.cdf(c1), first.cdf(c2)
    if name == "double":
        later = sum(
            (d > c1) * first.pmf(d) * law(k["n2"]).cdf(c2 - d) for d in range(1, np.max(c2) + 1)
        )
        allowed = (k["n1"] > c1) & (k["n1"] + k["n2"] > c2)
        return np.where(allowed, clean + later, 1), k["n1"] + k["n2"] * (within - clean)
    if name == "repetitive":
        verdict = clean + first.sf(c2)
        return np.where(k["n"] > c2, clean / verdict, 1), k["n"] / verdict
    return np.where(k["n"] > c1, clean + (within - clean) * clean ** k["i"], 1), k["n"]


SPACES = {
    "finite_lot": {"n": range(1, 61), "c": range(20), "lot_size": [60]},
    "group": {"groups": range(1, 3000), "group_size": [6], "c": range(6)},
    "group_total": {"groups": range(1, 30), "group_size": [6], "c": range(20)},
    "double": {"n1": range(1, 45), "n2": range(1, 80), "c1": range(7), "c2": range(1, 13)},
    "repetitive": {"n": range(1, 80), "c1": range(12), "c2": range(1, 16)},
    "chain": {"n": range(1, 80), "i": range(1, 11)},
    "modified_chain": {"n": range(1, 80), "i": range(1, 11)},
    "resubmitted": {"n": range(1, 90), "c": range(15), "submissions": [3]},
    "dependent_state": {"n": range(1, 80), "c1": range(10), "c2": range(1, 11), "i": range(1, 6)},
}


@pytest.mark.parametrize("both", [False, True], ids=["consumer", "both"])
@pytest.mark.parametrize(
    ("name", "tester"),
    [(name, 1) for name in SPACES]
    + [(name, size) for name in SPACES if SCHEMES[name].fills_testers for size in (2, 7)],
)
def test_designs_are_the_optimum_that_brute_force_finds(name, tester, both):
    scheme = SCHEMES[name]
    space = {
        key: [x for x in axis if key[0] != "n" or x % tester == 0]
        for key, axis in SPACES[name].items()
    }
    every = dict(zip(space, (axis.ravel() for axis in np.meshgrid(*space.values())), strict=True))
    values = {"c": 1, "c1": 1, "c2": 3, "i": 2, "group_size": 6, "lot_size": 60, "submissions": 3}
    given = {each.name: values[each.name] for each in (scheme.fixed if both else scheme.given)}
    keep = np.all(
        [every[key] == value for key, value in given.items()]
        + [every.get("c1", 0) < every.get("c2", 1 + 0 * every[next(iter(space))])],
        axis=0,
    )
    every = {key: axis[keep] for key, axis in every.items()}
    given |= {"group_size": tester} if tester > 1 else {}
    solved = 0
    for good, bad, confidence, poisson in [
        (0.001, 0.4, 0.9, False),
        (0.011, 0.31, 0.9, False),
        (0.07, 0.29, 0.95, False),
        (0.21, 0.62, 0.8, False),
        (0.52, 0.97, 0.9, False),
        (0.04, 0.33, 0.9, True),
    ]:
        if poisson and not scheme.has_count_law:
            continue
        accept, average = formula(name, bad, poisson, **every)
        feasible = accept <= 1 - confidence
        if both:
            feasible &= formula(name, good, poisson, **every)[0] >= 0.95
        plan, status = scheme.design(
            Problem(
                given,
                FailureProbability.typed(bad),
                confidence,
                poisson,
                FailureProbability.typed(good) if both else None,
                0.05,
            )
        )
        assert (status == 0) == feasible.any()
        if feasible.any():
            solved += 1
            found = np.all([every[key] == plan[key] for key in space], axis=0)
            assert feasible[found].tolist() == [True]
            assert average[found][0] == pytest.approx(average[feasible].min(), rel=1e-11)
    assert solved


@pytest.mark.parametrize(
    ("name", "given", "confidence", "size"),
    [
        ("group", {"group_size": 2, "c": 0}, 0.9375, 2),
        ("chain", {"i": 1}, 0.625, 2),  # 1/4 + 1/2 · 1/4
        ("double", {"c1": 0, "c2": 1}, 0.5, 2),  # (2, 1): 1/4 + 1/2 · 1/2
    ],
)
def test_a_tie_meets_the_risk_and_a_hair_more_does_not(name, given, confidence, size):
    wanted = np.array([confidence, np.nextafter(confidence, 1)])
    plans, status = SCHEMES[name].design(Problem(given, FailureProbability.typed(0.5), wanted))
    tie, missed = np.transpose([*plans.values()]).tolist()
    assert not status.any()
    assert tie[0] == size
    assert missed > tie


def test_a_tiny_confidence_is_met_with_the_fewest_units():
    plan, _ = RepetitivePlan.design(
        Problem({"c1": 0, "c2": 1}, FailureProbability.typed(1e-6), 1e-9)
    )
    assert plan["n"] == 46  # about n (n − 1) p² / 2 of lots are rejected


def test_scheme_tables_hold_what_the_classes_give(checkout):
    for table, rows in lotlife.compile_study(checkout / "config/studies/schemes.yaml").items():
        if table.endswith("_oc") or table.startswith("compared"):
            continue
        scheme = SCHEMES[TABLES[table].scheme]
        for row in (row for row in rows.to_pylist() if row["status"] == "ok"):
            plan, model = scheme.of(row), row.get("model", "binomial")
            ratio = row.get("life_ratio") or row["min_life_ratio"] * (1 + 1e-12)
            bad, good = 1 - np.exp(-np.pi / 4 * (row["time_ratio"] / np.array([1, ratio])) ** 2)
            assert plan.accept_probability(bad, model) == pytest.approx(row["consumer_risk"])
            assert plan.average_sample_number(bad, model) == pytest.approx(
                row["average_sample_number"]
            )
            assert row["consumer_risk"] <= 1 - row["confidence"]
            assert plan.accept_probability(good, model) >= 0.95
            if "min_life_ratio" in row:
                assert plan.accept_probability(good * 1.0001, model) < 0.95
