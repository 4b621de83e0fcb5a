"""A record's temperatures and stresses, against the plan's."""

import math

import pytest
from records.typed import MTBF, decide, rows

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


LOTS = "Lot,Hours,Qty,Fails,{}|A,1000,100,0,{}|B,1000,100,0,{}"
VOLTS = {**MTBF, "stress": "use=3,test=6,exponent=4"}


@pytest.mark.parametrize(
    ("heading", "first", "second", "options", "shares"),
    [
        ("Temp (C)", 126.5, 123.5, HTOL, (1, 1)),
        ("Temp (C)", 125, 122, HTOL, (1, arrhenius(122))),
        ("Ta (C),Tj (C)", "85,125", "85,105", HTOL, (1, arrhenius(105))),
        ("Tj (C),Ta (C)", "125,125", "125,105", HTOL, (1, arrhenius(105))),
        ("Ta (C),Tj (C)", "125,125", "125,105", HTOL, (1, arrhenius(105))),
        ("Temp (C),Ofen", "125,150", "125,150", HTOL, (1, 1)),
        ("AF", 77, 80, {**MTBF, "acceleration": 78}, (1, 1)),
        ("Voltage", 6.1, 5.9, VOLTS, (1, 1)),
        ("Voltage", 6, 5.8, VOLTS, (1, (5.8 / 6) ** 4)),
        (
            "Load",
            6,
            5,
            VOLTS | {"stress": ["use=4,test=7,exponent=2", VOLTS["stress"]]},
            (1, (5 / 6) ** 4),
        ),
    ],
)
def test_each_rows_share_of_the_plans_acceleration(heading, first, second, options, shares):
    found = decide(LOTS.format(heading, first, second), **options)
    assert found.verdict == "accept" or "--" not in found.next
    assert found.time_on_test == pytest.approx(100_000 * sum(shares))


@pytest.mark.parametrize(
    ("heading", "first", "second", "options", "verdict"),
    [
        ("Temp (C)", 125, 114, {"acceleration": 9}, "undecided"),
        ("Temp (C)", 125, 115, {"acceleration": 9}, "accept"),
        ("Temp (C)", 25, 46, {}, "undecided"),
        ("Temp (C)", 25, 45, {}, "accept"),
        ("Voltage", 100, 90, {"acceleration": 9}, "undecided"),
        ("Voltage", 100, 90, {}, "accept"),
        ("Voltage", 100, 80, {}, "undecided"),
        ("Voltage", 1.9, 1.9, VOLTS, "accept"),  # some other supply
        ("Voltage", 10, 10, VOLTS, "accept"),
        ("Voltage", 8, 8, VOLTS, "undecided"),
        ("Ta (C),Tj (C)", "85,105", "85,105", OVEN, "undecided"),
        ("Temp (F/C)", 125, 125, OVEN, "undecided"),
    ],
)
def test_where_levels_begin_to_contradict_the_plan(heading, first, second, options, verdict):
    assert decide(LOTS.format(heading, first, second), **MTBF | options).verdict == verdict


@pytest.mark.parametrize(
    ("heading", "level", "options", "is_asked"),
    [
        ("X", 40, OVEN, True),
        ("X", 35, OVEN, False),
        ("X", 48, OVEN, False),
        ("Wafer", 40, OVEN, False),
        ("X", 3, VOLTS, True),
        ("X", 2.5, VOLTS, False),
        ("X", "3V", VOLTS, True),
        ("X", "85C", {"stress": "use=40,test=200,exponent=4"}, False),
    ],
)
def test_which_unknown_columns_may_be_a_condition(heading, level, options, is_asked):
    text = f"SN,Hours,Status,{heading}|{rows(f'U{{}},500,ok,{level}', 20)}"
    assert bool(decide(text, **options | {"n": 20, "c": 0, "test_time": 500}).readings) == is_asked


def test_a_temperature_that_each_unit_has_to_itself_is_a_measurement():
    asked = {"n": 4, "c": 0, "test_time": 500}
    text = "hours,status,Temp (C)|500,ok,{}|500,ok,{}|500,ok,80|500,ok,80"
    assert decide(text.format(30, 55), **asked).verdict == "accept"
    assert decide(text.format(30, 30), **asked).verdict == "undecided"


def test_a_level_may_not_change_between_readings_of_a_clock():
    text = "Lot,Hours,Qty,Fails,Temp (C)|A,500,900,0,125|A,1000,900,0,150"
    found = decide(text, **HTOL)
    assert found.verdict == "undecided" and "changes between readings" in found.next
    assert found.lower_bound is None


def test_unknown_columns_may_hold_the_temperature_and_the_stress_at_once():
    asked = {**OVEN, **VOLTS, "mtbf": 1e7}
    taken = decide(LOTS.format("X", "85C/4V", "85C/4V"), **asked).readings[1]["options"]
    assert taken["column"] == ["celsius=X", "stress=X"]


def test_other_numbers_are_no_conditions_where_the_plan_has_no_use_for_them():
    asked = {"n": 200, "c": 0, "test_time": 1000}
    assert (
        decide(LOTS.format("Temp (C),X", "125,60", "125,60"), **asked, **OVEN).verdict == "accept"
    )
    assert decide(LOTS.format("X", 60, 60), **asked, acceleration=9).verdict == "accept"


@pytest.mark.parametrize("other", ["use=2,test=5.5,exponent=2", "use=4,test=7,exponent=2"])
@pytest.mark.parametrize("order", [1, -1])
def test_a_stress_column_goes_with_the_nearest_law(other, order):
    laws = [other, VOLTS["stress"]][::order]
    assert decide(LOTS.format("Load", 6, 6), **MTBF, stress=laws).verdict == "accept"


def test_a_reading_that_contradicts_the_plan_promises_no_verdict():
    found = decide(LOTS.format("NG,Temp (C)", "0,125", "2,85"), n=200, c=0, test_time=1000)
    assert [each["verdict"] for each in found.readings] == ["undecided", "undecided"]
