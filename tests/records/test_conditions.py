"""A record's temperatures and stresses, against the plan's."""

import math

import pytest
from records.typed import MTBF, decide

OVEN = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "125C"}
HTOL = {"failure_rate": "60FIT", "confidence": 0.6, **OVEN}


def arrhenius(celsius):
    return math.exp(0.7 / 8.617333262e-5 * (1 / 398.15 - 1 / (celsius + 273.15)))


def test_a_rooms_climate_is_no_stress():
    units = "|".join(f"500,ok,{40 + k % 6 * 2}" for k in range(20))
    assert decide(f"hours,status,Humidity|{units}", n=20, c=0, test_time=500).verdict == "accept"


@pytest.mark.parametrize(
    ("heading", "levels", "options"),
    [
        ("Temp (C)", (125, 85), {}),
        ("Tj", (124.5, 85), {}),
        ("Temperature °F", (257, 185), {}),
        ("condition", ("125 °C", "85 °C"), {}),
        ("Ofen", (398.15, 358.15), {"column": "kelvin=Ofen"}),
    ],
)
def test_each_temperature_has_its_own_acceleration(heading, levels, options):
    text = f"Lot,{heading},Hours,Qty,Fails|A,{levels[0]},1000,77,0|B,{levels[1]},1000,154,0"
    found = decide(text, **HTOL, **options)
    assert found.time_on_test == pytest.approx(77_000 + 154_000 * arrhenius(85), rel=1e-11)
    assert found.verdict == "undecided"


def test_each_stress_has_its_own_acceleration():
    text = "lot,voltage,hours,qty,fails|A,6,1000,10,0|B,4.5,1000,10,0"
    found = decide(text, **MTBF, stress="use=3,test=6,exponent=2")
    assert found.time_on_test == pytest.approx(10_000 + 10_000 * 0.75**2)


@pytest.mark.parametrize("fails", [0, 9])
@pytest.mark.parametrize(
    ("heading", "levels", "options", "said"),
    [
        ("Temp (C)", (125, 85), {"acceleration": 77}, "no law for it"),
        ("Temp", (85, 85), OVEN, "does not show the plan's 125 °C"),
        ("Temp (C)", ("", 125), OVEN, "blank in places"),
        ("AF", (8, 8), {"acceleration": 77}, "differs from the plan's factor of 77"),
        ("voltage", (5, 5), {"stress": "use=3,test=6,exponent=4"}, "never shows the plan's 6"),
    ],
)
def test_conditions_that_contradict_the_plan_stop_either_verdict(
    heading, levels, options, said, fails
):
    text = f"Lot,Hours,Qty,Fails,{heading}|A,1000,77,{fails},{levels[0]}|B,1000,154,0,{levels[1]}"
    asked = {"n": 231, "c": 0, "test_time": 1000, **options}
    found = decide(text, **asked)
    assert found.verdict == "undecided" and said in found.next
    assert decide(text, **asked, ignore_column=5).verdict == ("reject" if fails else "accept")


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Ofen", "{}", "{}"),
        ("Oven", "{}", "{}"),
        ("Condition", '"{}C, 5.5V"', '"{}C, 5.5V"'),
        ("Test", "HTOL {} °C", "HTOL {} °C"),
        ("Stress", "Ta={}°C/3.6V", "Ta={}°C/3.6V"),
    ],
)
@pytest.mark.parametrize("hot", [125, 85])
def test_a_column_that_may_hold_the_temperature_is_asked_about(heading, first, second, hot):
    text = f"{heading},Hours,Qty,Fails|{first.format(hot)},1000,77,0|{second.format(85)},1000,154,0"
    ignored, taken = (each["options"] for each in decide(text, **HTOL).readings)
    assert (ignored["column"], taken["column"]) == ([f"ignore={heading}"], [f"celsius={heading}"])
    expected = 77_000 * arrhenius(hot) + 154_000 * arrhenius(85)
    assert decide(text, **HTOL, **taken).time_on_test == pytest.approx(expected)


@pytest.mark.parametrize("level", ["3.6", "85C/3.6V"])
def test_a_column_that_may_hold_the_stress_is_asked_about(level):
    text = f"Spannung,Hours,Qty,Fails|{level},1000,154,0"
    asked = {"mtbf": 300_000, "confidence": 0.9, "stress": "use=3.3,test=5,exponent=4"}
    taken = decide(text, **asked).readings[1]["options"]
    assert decide(text, **asked, **taken).time_on_test == pytest.approx(154_000 * (3.6 / 5) ** 4)


@pytest.mark.parametrize(
    ("headings", "verdict"),
    [
        ("HTOL at 85 C|Lot,Hours,Qty,Fails", "undecided"),
        ("Lot,Hours @ 85C,Qty,Fails", "undecided"),
        ("HTOL at 125 °C, for use at 55 °C|Lot,Hours,Qty,Fails", "accept"),
        ("FIT for use at 55 °C|Lot,Hours,Qty,Fails", "accept"),
    ],
)
def test_a_temperature_in_a_title_or_heading_must_be_the_plans(headings, verdict):
    text = f"{headings}|A,1000,231,0"
    assert decide(text, **HTOL).verdict == verdict
    assert decide(text, **HTOL, column="test_time=2").verdict == "accept"
