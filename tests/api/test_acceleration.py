import io
import math

import pytest
from scipy import stats

import lotlife

W = {"distribution": "weibull", "shape": {"beta": 2}, "specified": 50_000, "confidence": 0.9}
HEAT = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "125C"}
OVEN = "--activation-energy 0.7 --test-temperature 125C"


def arrhenius(energy, use=328.15):
    return math.exp(energy / 8.617333262e-5 * (1 / use - 1 / 398.15))


def test_factors(run):
    asked = "plan --reliability 0.9 --confidence 0.9 -c 0 -t 10 --json"
    for use, test in (("60C", "100C"), ("140F", "373.15K"), ("60°c", "212F")):
        found = run(
            asked, f"--activation-energy 1.2 --use-temperature {use} --test-temperature {test}"
        )
        assert found.json["acceleration"] == pytest.approx(
            88.29575, rel=1e-7
        )  # the reliability package's
    stresses = ["use=50,test=85,exponent=3", {"use": 76, "test": 205, "exponent": 4}]
    peck = lotlife.plan(**W, test_time=1, c=0, stress=stresses, **HEAT)
    assert peck.acceleration == pytest.approx(arrhenius(0.7) * 1.7**3 * (205 / 76) ** 4, rel=1e-12)


def test_the_chambers_clock_is_used_throughout(tmp_path):
    fast, slow = (
        lotlife.plan(**W, c=1, **x)
        for x in ({"test_time": 800, "acceleration": 12.5}, {"test_time": 10_000})
    )
    assert (fast.n, fast.p, fast.needed_to_pass, fast.equivalent_time) == (
        slow.n,
        slow.p,
        slow.needed_to_pass,
        10_000,
    )
    times = [lotlife.plan(**W, c=1, n=9, acceleration=x).test_time for x in (12.5, 1)]
    assert times[0] == pytest.approx(times[1] / 12.5)
    curves = [lotlife.oc(plan=each, true_life=[50_000]).points[0] for each in (fast, slow)]
    assert curves[0].expected_test_time == pytest.approx(curves[1].expected_test_time / 12.5)
    fast.save(tmp_path / "plan.json")
    decision = lotlife.decide([800] * fast.n, failed=[0] * fast.n, plan=tmp_path / "plan.json")
    assert (decision.verdict, decision.lower_bound) == (
        "accept",
        lotlife.decide(failures=0, plan=slow).lower_bound,
    )
    assert "800 in the chamber stands for 10000 in use" in str(decision)


def test_saved_conditions_may_be_spelled_another_way_but_not_changed():
    plan = lotlife.plan(**W, test_time=300, c=0, **HEAT)
    assert (
        lotlife.decide(failures=0, plan=plan, use_temperature="131F").acceleration
        == plan.acceleration
    )
    with pytest.raises(lotlife.InputError, match="contradicts"):
        lotlife.decide(failures=0, plan=plan, test_temperature="150C")


def test_a_typed_factor_keeps_a_tie():
    assert 0.7 * 3 < 2.1
    asked = {"reliability": 0.3, "age": 2.1, "confidence": 0.91, "c": 0}
    assert lotlife.plan("exponential", **asked, test_time=0.7, acceleration=3).n == 2
    assert lotlife.plan(**asked, acceleration=3).test_time == pytest.approx(0.7)


def test_how_much_n_depends_on_the_energy():
    plan = lotlife.plan(**W, test_time=300, c=1, **HEAT)
    assert [each["value"] for each in plan.sensitivity] == [0.6, 0.8]
    for each in plan.sensitivity:
        p = -math.expm1(-math.pi / 4 * (300 * arrhenius(each["value"]) / 50_000) ** 2)
        assert each["n"] == stats.nbinom.ppf(0.9, 2, p) + 2
        assert each["consumer_risk"] == pytest.approx(stats.binom.cdf(1, plan.n, p))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (
            "--activation-energy 0.7 --use-temperature 55 --test-temperature 125C",
            "--use-temperature must carry its unit",
        ),
        ("--activation-energy 0.7 --use-temperature 55C", "--test-temperature is needed"),
        ("--activation-energy 0.7 --use-temperature=-300C --test-temperature 9K", "from 1 K"),
        (
            "--activation-energy 70 --use-temperature 55C --test-temperature 125C",
            "check the levels",
        ),
        ("--stress use=50%,test=85%,rate=0.05", "without %"),
        ("--stress use=50,test=85%,exponent=3", "without %"),
        ("--stress use=55C,test=85C,exponent=3", "plain numbers"),
        ("--stress use=1,test=2,rate=1,exponent=1", "--stress takes"),
        ("--stress use=1,test=2,doubles_every=0", "above 0"),
        (f"{OVEN} --use-temperature 110C:20%,90C:70%", "add up to 90 %"),
        (f"{OVEN} --use-temperature 110C:20%,90C", "each with its share"),
        (f"{OVEN} --use-temperature 110C:20%,90C:800h", "or else every one a time"),
        (f"{OVEN} --use-temperature 110C:120%,90C:-20%", "or else every one a time"),
        ("--stress use=1,test=2", "--stress takes"),
        ("--stress use=0,test=2,exponent=1", "above 0"),
    ],
)
def test_refusals(arguments, message, run):
    assert run("plan -d exponential --specified 9 -t 1 --confidence 0.9", arguments).refuses(
        message
    )


def test_a_test_milder_than_use_is_warned_of():
    assert (
        "swapped"
        in lotlife.plan(**W, test_time=9e4, c=0, stress="use=2,test=1,exponent=1").warnings[0]
    )


MISSION = 1 / (0.2 / arrhenius(0.7, 383.15) + 0.8 / arrhenius(0.7, 363.15))


@pytest.mark.parametrize(
    ("asked", "factor"),
    [
        ({"stress": "use=3.3,test=3.6,rate=4"}, math.exp(1.2)),
        ({"stress": "use=3.3V,test=3.6V,rate=4", **HEAT}, math.exp(1.2) * arrhenius(0.7)),
        ({"stress": "use=55C,test=105C,doubles_every=10C"}, 32),
        ({"stress": {"use": -10, "test": 20, "doubles_every": 10}}, 8),
        ({"stress": "use=1,test=2,exponent=3", "acceleration": 2.5}, 20),
        ({**HEAT, "use_temperature": "110C:20%,90C:80%"}, MISSION),
        ({**HEAT, "use_temperature": "110C: 1000h, 90C: 4000h, -40C: 0h"}, MISSION),
    ],
)
def test_laws_as_data_sheets_give_them(asked, factor, tmp_path):
    plan = lotlife.plan(**W, test_time=300, c=0, **asked)
    assert plan.acceleration == pytest.approx(factor, rel=1e-12)
    assert plan.p == pytest.approx(-math.expm1(-math.pi / 4 * (300 * factor / 50_000) ** 2))
    assert plan.warnings == []
    plan.save(tmp_path / "plan.json")
    decision = lotlife.decide(plan=tmp_path / "plan.json", failures=0, **asked)
    assert (decision.acceleration, decision.assumptions) == (plan.acceleration, plan.assumptions)


def test_a_typed_factor_is_varied_beside_the_laws_and_never_counted_twice_in_silence():
    plan = lotlife.plan(**W, test_time=30, c=0, acceleration=2, **HEAT)
    assert plan.sensitivity[0]["acceleration"] == pytest.approx(1.6 * arrhenius(0.7))
    twice = lotlife.plan(**W, test_time=3, c=0, acceleration=78, **HEAT)
    assert "counted twice" in twice.warnings[0]
    twice = lotlife.plan(**W, test_time=3, c=0, stress="use=55,test=125,doubles_every=10", **HEAT)
    assert "counted twice" in twice.warnings[0]


def test_a_study_tabulates_a_mission_profile(study):
    keys = {**HEAT, "use_temperature": ["55C", "110C:20%,90C:80%"], "distributions": None}
    (table,) = lotlife.compile_study(study(tables="acceleration_factors", **keys)).values()
    assert table["acceleration"].to_pylist() == pytest.approx([arrhenius(0.7), MISSION], rel=1e-12)


@pytest.mark.parametrize(
    ("law", "record", "total"),
    [
        ("use=55,test=105,doubles_every=10", "Temp (C),hours,status\n105,80,S\n95,40,S\n", 100),
        ("use=3.3,test=3.6,rate=4", "Voltage,hours,status\n3.6,80,S\n3.55,40,S\n", 112.749),
        ("use=55,test=105,doubles_every=10", "Temp (C),hours,status\n85,80,S\n85,40,S\n", None),
        ("use=55,test=105,doubles_every=10", "hours at 85 °C,status\n80,S\n40,S\n", None),
    ],
)
def test_a_record_is_held_against_an_exponential_law(law, record, total):
    decision = lotlife.decide(io.StringIO(record), mtbf=100, confidence=0.9, stress=law)
    assert decision.verdict == ("accept" if total else "undecided")
    assert total is None or decision.time_on_test == pytest.approx(total, abs=0.001)
