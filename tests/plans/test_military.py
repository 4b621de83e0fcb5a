import math

import numpy as np
import oracle
import pytest
from scipy import stats

import lotlife


# These plans are as the R package AQLSchemes gives them.
@pytest.mark.parametrize(
    ("arguments", "n", "c"),
    [
        ((1000, 1.0), 80, 2),
        ((1000, 0.15), 80, 0),
        ((1000, 0.25), 50, 0),  # an arrow up
        ((1000, 0.40), 125, 1),  # an arrow down
        ((10**6, 10), 125, 21),
        ((5000, 2.5, "I"), 80, 5),
        ((5000, 4.0, "S-3"), 20, 2),
        ((5, 10), 5, 1),
        ((10**6, 0.015, "III"), 800, 0),
        ((1000, 4.0, "II", "tightened"), 80, 5),
        ((1000, 6.5, "II", "tightened"), 80, 8),
        ((5, 10, "II", "tightened"), 8, 1),
        ((10**6, 0.025, "III", "tightened"), 3150, 1),
        ((10**6, 0.015, "III", "tightened"), 1250, 0),
    ],
)
def test_plans(arguments, n, c):
    plan = lotlife.mil_std_105(*arguments)
    assert (plan.n, plan.c) == (n, c)


def test_reaching_the_lot_size_is_flagged():
    assert [lotlife.mil_std_105(lot, 1.0).whole_lot for lot in (12, 13, 14)] == [True, True, False]


@pytest.mark.parametrize(
    "arguments", [(1, 1.0), (100, 3), (100, 1.0, "IV"), (100, 1.0, "II", "lax")]
)
def test_refusals(arguments):
    with pytest.raises(lotlife.InputError):
        lotlife.mil_std_105(*arguments)


def test_the_shipped_factors(checkout):
    rows = lotlife.compile_study(checkout / "config/studies/mil_std_105.yaml")[
        "mil_std_105"
    ].to_pandas()
    weibull = rows.query("distribution == 'weibull'")
    assert len(weibull) == 2 * 16 * 16
    for row in weibull.itertuples():
        assert oracle.error(0.1, oracle.at_most(row.n, row.c, row.limiting_p)) < 1e-12
        for quality, p in (("aql", row.aql_percent / 100), ("limiting", row.limiting_p)):
            x = math.sqrt(-math.log1p(-p))
            assert getattr(row, f"{quality}_time_over_mean") == pytest.approx(x / math.gamma(1.5))
            assert getattr(row, f"{quality}_time_times_hazard") == pytest.approx(2 * x * x)
            assert getattr(row, f"{quality}_time_over_reliable_life") == pytest.approx(
                x / math.sqrt(-math.log(0.9))
            )


@pytest.mark.parametrize(
    ("lot_size", "aql", "numbers"),
    [
        (1000, 1.5, (32, 1, 4)),
        (1000, 0.65, (32, 0, 2)),
        (1000, 0.4, (50, 0, 2)),  # an arrow down
        (1000, 0.25, (20, 0, 1)),  # an arrow up
        (10**6, 10, (50, 10, 13)),
        (5, 10, (2, 0, 2)),
    ],
)
def test_reduced_plans_accept_up_to_their_rejection_number(lot_size, aql, numbers, tmp_path):
    n, c, reject = numbers
    plan = lotlife.plan(aql=aql, lot_size=lot_size, inspection="reduced")
    assert (plan.n, plan.c, plan.reject) == numbers
    assert plan.p_accept == pytest.approx(stats.binom.cdf(reject - 1, n, aql / 100))
    assert stats.binom.cdf(reject - 1, n, plan.limiting_p) == pytest.approx(0.1)
    plan.save(tmp_path / "plan.json")
    last, first = (
        lotlife.decide(plan=tmp_path / "plan.json", failures=k) for k in (reject - 1, reject)
    )
    assert (last.verdict, first.verdict) == ("accept", "reject")
    assert ("back to normal" in str(last)) == (reject - 1 > c)
    assert plan.paper().rendered("pdf")[:4] == b"%PDF"


# With this lot and AQL, normal inspection allows 3 failures, tightened 2, and reduced 1 or 3.
LOT = {"aql": 1.5, "lot_size": 1000}


@pytest.mark.parametrize(
    ("history", "asked", "inspection", "words"),
    [
        ([], "normal", "normal", "after 10 more accepted lots"),
        ([4, 0, 0, 0], "normal", "normal", "A rejection now would bring tightened"),
        ([4, 0, 0, 0, 4], "normal", "tightened", "lots 1 and 5 were rejected"),
        ([4, 0, 0, 0, 0, 4], "normal", "normal", "began on it"),
        ([4, 4, 2, 2, 2, 2], "normal", "tightened", "after 1 more accepted lot in a row"),
        ([4, 4, 2, 2, 2, 2, 3], "normal", "tightened", "stops after 4 more rejected"),
        ([4, 4, 0, 0, 0, 0, 0], "normal", "normal", "lots 3 to 7 were accepted"),
        ([4, 4, 0, 0, 0, 0, 0, 4], "normal", "normal", "A rejection now"),
        ([4, 4, 3, 0, 3, 0, 3, 3, 0, 3], "normal", "tightened", "is discontinued"),
        ([3] * 10, "normal", "normal", "reduced inspection may be asked for"),
        ([4, 4] + [0] * 14, "reduced", "normal", "after 1 more accepted lot"),
        ([3] * 10 + [1], "reduced", "reduced", "lots 1 to 10 were accepted"),
        ([3] * 10 + [1, 2], "reduced", "normal", "lot 12 had more than 1 failure"),
    ],
)
def test_the_switching_rules(history, asked, inspection, words):
    plan = lotlife.plan(**LOT, history=history, inspection=asked)
    assert (plan.inspection, plan.plan) == (
        inspection,
        lotlife.mil_std_105(1000, 1.5, "II", inspection),
    )
    assert words in plan.switching and words in " ".join(str(plan).split())
    assert bool(plan.warnings) == (plan.discontinued or asked not in ("normal", inspection))
    saved = lotlife.plan(**LOT, inspection=asked)
    for found in (
        lotlife.decide(**LOT, inspection=asked, history=history, failures=0),
        lotlife.decide(plan=saved, history=history, failures=0),
    ):
        assert (found.inspection, found.n) == (inspection, plan.n)
        assert found.verdict == ("undecided" if plan.discontinued else "accept")


def test_a_verdict_follows_the_inspection_and_names_the_next():
    found = [lotlife.decide(**LOT, history=x, failures=3) for x in ([4], [4, 4])]
    assert [each.verdict for each in found] == ["accept", "reject"]
    assert lotlife.decide(**LOT, history=[4], failures=4).next_inspection == "tightened"


@pytest.mark.parametrize("p", [0.01, 0.03, 0.06])
def test_the_long_run_is_that_of_the_markov_chain(p):
    """States 0 to 4 are normal, by the lots left in which a rejection tightens; 5 to 9 are
    tightened, by the lots accepted in a row.
    """
    passing = np.repeat(stats.binom.cdf([3, 2], 80, p), 5)
    moves = np.zeros((10, 10))
    for state in range(10):
        moves[state, max(state - 1, 0) if state < 5 else (state + 1) % 10] += passing[state]
        moves[state, 5 if state else 4] += 1 - passing[state]
    (point,) = lotlife.oc(**LOT, p=[p]).points
    assert point.scheme_p_accept == pytest.approx(np.linalg.matrix_power(moves, 2**20)[0] @ passing)
    study = {"tables": "mil_std_105_oc", "code_letter": "J", "aql_percent": 1.5, "p": p}
    (row,) = lotlife.compile_study(study)["mil_std_105_oc"].to_pylist()
    assert (row["p_accept"], row["scheme_p_accept"]) == (point.p_accept, point.scheme_p_accept)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("plan --aql 2 --lot-size 100", "--aql must be one of"),
        ("plan --aql 1.5", "--lot-size"),
        ("plan --aql 1.5% --lot-size 1000 --history 0,81", "lot 2 cannot have had 81"),
        ("decide --aql 1.5 --lot-size 1000 -c 1 --failures 0", "tables fix the plan"),
        ("decide --n 9 -c 1 --inspection tightened --failures 0", "is for a MIL-STD-105 plan"),
    ],
)
def test_refusals_of_the_commands(arguments, message, run):
    assert run(arguments).refuses(message)
