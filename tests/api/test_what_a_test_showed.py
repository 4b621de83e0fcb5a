"""`decide` with no plan, and what units' own times show."""

import io
import math

import pytest
from scipy import stats

import lotlife

WEIBULL = {"distribution": "weibull", "shape": {"beta": 2}}


def record(*rows, time="hours"):
    return io.StringIO(f"{time},status,count\n" + "".join(f"{t},{s},{k}\n" for t, s, k in rows))


def test_a_data_sheets_fit_rate(run):
    factor = math.exp(0.65 / 8.617333262e-5 * (1 / 298.15 - 1 / 358.15))
    asked = (
        "decide --n 300 -t 2000h --failures 0 --confidence 0.6 --activation-energy 0.65 "
        "--use-temperature 25C --test-temperature 85C"
    )
    found = run(asked, "--json").json
    assert found["fit_upper_bound"] == pytest.approx(-math.log(0.4) / (600_000 * factor) * 1e9)
    assert (found["c"], found["lower_bound"]) == (None, pytest.approx(0.4 ** (1 / 300)))
    assert "If the failure rate is constant" in run(asked).text and "22.04 FIT" in run(asked).text


def test_counts_give_the_reliability_or_the_life():
    found = lotlife.decide(n=40, failures=3, confidence=0.9)
    p = stats.beta.ppf(0.9, 4, 37)
    assert (found.verdict, found.lower_bound) == ("undecided", pytest.approx(1 - p))
    assert found.mtbf_lower_bound is None
    life = lotlife.decide(n=40, failures=3, confidence=0.9, test_time=500, **WEIBULL, life="B10")
    assert life.lower_bound == pytest.approx(500 * math.sqrt(math.log(0.9) / math.log1p(-p)))
    aged = lotlife.decide(n=40, failures=3, confidence=0.9, test_time=500, **WEIBULL, age=250)
    assert aged.lower_bound == pytest.approx((1 - p) ** 0.25)


@pytest.mark.parametrize(
    ("n", "failures", "verdict"),
    [
        (59, 0, "accept"),
        (58, 0, "undecided"),
        (92, 1, "reject"),
        (93, 1, "accept"),
        (9, 9, "reject"),
    ],
)
def test_a_requirement_is_judged_by_the_bound(n, failures, verdict):
    found = lotlife.decide(n=n, failures=failures, reliability=0.95)
    assert found.verdict == verdict
    assert found.confidence_reached == pytest.approx(stats.binom.sf(failures, n, 0.05))


def test_a_record_is_read_in_its_own_unit():
    found = lotlife.decide(record((12, "F", 1), (50, "S", 19), time="days"), confidence=0.9)
    assert (found.time_unit, found.test_time) == ("days", 50)
    assert found.lower_bound == pytest.approx(stats.beta.ppf(0.1, 19, 2))
    assert found.mtbf_lower_bound == pytest.approx(962 / stats.gamma.ppf(0.9, 2))
    assert found.fit_upper_bound == pytest.approx(1e9 / 24 / found.mtbf_lower_bound)
    assert b"There is no plan" in found.paper().rendered("html")
    totals = lotlife.decide(io.StringIO("system,operating hours,failures\nA,900,2\nB,700,3\n"))
    assert totals.lower_bound == pytest.approx(1600 / stats.gamma.ppf(0.95, 6))


def test_unequal_times_with_a_known_shape():
    rows = [(300, "F", 1), (900, "S", 4), (1500, "S", 6)]
    found = lotlife.decide(record(*rows), **WEIBULL, reliability=0.9, age=500)
    hazard = -math.log(0.9) * sum(k * (t / 500) ** 2 for t, _, k in rows)
    assert (found.verdict, found.confidence_reached) == (
        "accept",
        pytest.approx(stats.gamma.cdf(hazard, 2)),
    )
    assert found.lower_bound == pytest.approx(0.9 ** (stats.gamma.ppf(0.95, 2) / hazard))


@pytest.mark.parametrize(
    ("asked", "worst"),
    [
        (WEIBULL, stats.weibull_min(2)),
        ({"distribution": "weibull", "shape": {"beta": (1.5, 2)}}, stats.weibull_min(2)),
        ({"distribution": "lognormal", "shape": {"sigma": 0.6}}, stats.lognorm(0.6)),
    ],
)
def test_an_undecided_lot_is_given_what_its_times_show(asked, worst):
    plan = {"n": 9, "c": 0, "test_time": 600, "specified": 1000, "confidence": 0.9}
    found = lotlife.decide(record((590, "S", 9)), **asked, **plan)
    assert found.verdict == "undecided"
    assert found.confidence_reached == pytest.approx(1 - worst.sf(0.59 * worst.mean()) ** 9)
    if not isinstance(asked["shape"].get("beta"), tuple):
        assert worst.sf(590 / found.lower_bound * worst.mean()) ** 9 == pytest.approx(0.1)


def test_the_site_needs_no_plan(site_at, tmp_path):
    typed = {"record": "", "n": 300, "failures": 0, "test_time": "2000h", "confidence": "60%"}
    page = site_at(tmp_path).post("/verdict", data=typed | {"acceleration": 69.29}).text
    assert "22.04 FIT" in page


def test_a_chart_draws_no_failure_that_nobody_timed():
    plan = lotlife.MultiplePlan([1] * 50, [-1] * 49 + [3], [4] * 50)
    (path,) = lotlife.decide(plan=plan, n=40, failures=1).plot().axes[0].lines
    assert path.get_xydata().tolist() == [[40, 1]]
    (path,) = lotlife.decide(total_time=900, c=2, failures=1).plot().axes[0].lines
    assert path.get_xydata().tolist() == [[900, 1]]


def test_rounding_does_not_make_an_acceptance_look_short():
    found = lotlife.decide(mtbf=51251, confidence=0.9, c=0, total_time=118009.82, failures=0)
    assert str(found).startswith("ACCEPT") and "allows 0 in 118009.79" in str(found)


def test_a_poisson_plan_claims_only_the_confidence_that_it_has():
    plan = lotlife.plan(
        reliability=0.9, confidence=0.9, scheme="group", group_size=2, c=1, model="poisson"
    )
    real = math.floor(1000 * (1 - 0.99**plan.groups)) / 10
    assert f"with only {real} % confidence" in " ".join(str(plan).split())


def test_reject_times_must_not_fall():
    with pytest.raises(lotlife.InputError, match="must not fall"):
        lotlife.SequentialTimePlan([2, 3, 4, None], [None, 1.5, 1, 4])


UNEQUAL = (50, "F", 1), (3000, "S", 9), (10, "S", 11)


def test_no_mission_time_is_guessed_from_unequal_times():
    with pytest.raises(lotlife.InputError, match="give the age"):
        lotlife.decide(record(*UNEQUAL), reliability=0.5)
    found = lotlife.decide(record(*UNEQUAL))
    assert (found.failures, found.time_on_test) == (1, 27_160)


@pytest.mark.parametrize(("specified", "verdict"), [(2000, "accept"), (9000, "reject")])
def test_any_family_is_judged_by_unequal_times(specified, verdict):
    law = stats.lognorm(1, scale=specified / math.exp(0.5))
    found = lotlife.decide(
        record(*UNEQUAL), distribution="lognormal", shape={"sigma": 1}, specified=specified
    )
    hazard = -sum(k * law.logsf(t) for t, _, k in UNEQUAL)
    assert found.confidence_reached == pytest.approx(stats.gamma.cdf(hazard, 2))
    assert found.verdict == verdict


def test_a_weaker_rate_under_another_reading_is_warned_of():
    table = "Lot,Conditions,Hours,Fail/SS\nA,125C,1000,0/77\nB,85C,1000,0/77\nC,85C,1000,0/77\n"
    oven = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "125C"}
    named = lotlife.decide(io.StringIO(table), **oven, column="celsius=Conditions")
    found = lotlife.decide(io.StringIO(table), **oven)
    assert f"only an MTBF of {int(named.lower_bound / 100)}00 h" in found.warnings[0]


def test_counts_that_would_mislead_are_refused_or_warned_of():
    for asked in ({"n": 10**6, "reliability": 0.98}, {"total_time": 1e9, "mtbf": 1000}):
        with pytest.raises(lotlife.InputError, match="up to 10,000 failures"):
            lotlife.decide(**asked, failures=12_000)
    found = lotlife.decide(n=10, failures=8, test_time=1000, mtbf=300)
    assert "replaced or repaired at once" in found.warnings[0]


def test_a_vendors_count_of_lots_units_and_failures():
    table = "Test,Duration,Lots/SS/Fail\nHTOL,1000 hrs,3/231/0\nHTOL,300 hrs,1/77/1\n"
    found = lotlife.decide(io.StringIO(table), failure_rate="1e5FIT")
    assert (found.verdict, found.failures, found.time_on_test) == ("accept", 1, 254_100)
