import math

import oracle
import pytest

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
    "arguments", [(1, 1.0), (100, 3), (100, 1.0, "IV"), (100, 1.0, "II", "reduced")]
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
