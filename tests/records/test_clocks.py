"""A record's unit of time, against the plan's."""

import pytest
from records.typed import MTBF, decide, file

import lotlife


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("minutes,status,count|14400,F,1|28800,S,9", {}),
        ("time (d),status,count|10,F,1|20,S,9", {}),
        ("time,status,count|10 d,F,1|20 d,S,9", {}),
        ("t,status,count|864000,F,1|1728000,S,9", {"column": "seconds=t"}),
        ("from,to,status,count|2026-01-01,2026-01-11,F,1|2026-01-01,2026-01-21,S,9", {}),
        ("hours,status,count|2400,F,1|4800,S,9", {"column": "use_time=hours", "acceleration": 10}),
    ],
)
def test_a_record_is_converted_to_the_plans_unit(text, options):
    assert decide(text, **MTBF, time_unit="hours", **options).time_on_test == 240 + 9 * 480
    assert decide(text, n=10, c=1, test_time="480h", **options).verdict == "accept"
    assert decide(text, n=10, c=1, test_time="481h", **options).verdict == "undecided"
    assert decide(text, n=10, c=0, test_time="240h", **options).verdict == "reject"
    assert decide(text, n=10, c=0, test_time="239h", **options).verdict == "accept"


@pytest.mark.parametrize("text", ["cycles,status|900,S", "cycles,X|900,0|800,1"])
def test_cycles_are_no_hours(text):
    with pytest.raises(lotlife.InputError, match="in cycles, and the plan's in hours"):
        decide(text, n=2, c=0, test_time="500h")


def test_a_bare_rate_is_per_hour_or_else_per_cycle():
    assert decide("days,status|10,S", failure_rate=0.01).time_on_test == 240
    assert decide("cycles,status|900,S", failure_rate=0.01).verdict == "accept"
    with pytest.raises(lotlife.InputError, match="in cycles"):
        decide("cycles,status|900,S", failure_rate="1e7FIT")


def test_a_fit_is_plotted_in_the_records_unit():
    figure = lotlife.fit(file("days|12|30|55"), "weibull").plot()
    assert figure.axes[0].get_xlabel() == "Time (days)"


def test_a_plan_from_old_data_takes_their_unit():
    asked = {"distribution": "exponential", "confidence": 0.9, "c": 0, "test_time": 10}
    plan = lotlife.plan(from_=file("days|12|30|55"), specified="1y", **asked)
    assert (plan.time_unit, plan.required) == ("days", 365)


@pytest.mark.parametrize(
    ("heading", "time", "test_time", "is_asked"),
    [
        ("Time (ms)", 1440, "1000h", True),
        ("时间(分钟)", 1200, "1000h", True),
        ("Hours (x100)", 12, "1000h", True),
        ("Cycles (10^6)", 3, 2e6, True),
        ("Cycles (10^6)", 3, 2, False),
        ("时间(小时)", 1000, "1000h", False),
        ("Time (elapsed)", 1440, "1000h", False),
    ],
)
def test_a_unit_that_is_not_understood_is_not_the_plans(heading, time, test_time, is_asked):
    text, asked = f"{heading},status,count|{time},ok,10", {"n": 10, "c": 0, "test_time": test_time}
    found = decide(text, **asked)
    assert (found.verdict == "undecided" and "not understood" in found.next) == is_asked
    assert "not understood" not in str(decide(text, **asked, column="test_time=1").next)


@pytest.mark.parametrize(
    ("heading", "time", "plan", "offered"),
    [
        # A record with no unit: many times too long, or just right in a longer unit.
        ("time", 499, {"test_time": "100h"}, None),
        ("time", 500, {"test_time": "100h"}, ["minutes=time"]),
        ("time", 180_000, {"test_time": "100h"}, ["seconds=time"]),
        ("time", 25, {"test_time": "600h"}, ["days=time"]),
        ("time", 62, {"test_time": "600h"}, ["days=time"]),
        ("time", 63, {"test_time": "600h"}, None),
        ("time", 40, {"test_time": "2000min"}, ["hours=time"]),
        ("time", 3000, {"test_time": 100}, ["minutes=time", "hours"]),
        # A plan with no unit.
        ("minutes", 700, {"test_time": 600}, None),
        ("minutes", 600, {"test_time": 600}, None),
        ("minutes", 800, {"test_time": 600}, ["hours"]),
        ("days", 25, {"test_time": 600}, ["hours"]),
        ("days", 50, {"test_time": 30}, None),
        ("hours", 500, {"test_time": 100}, ["days"]),
        ("hours", 499, {"test_time": 100}, None),
        ("hours", 8000, {"test_time": 1}, ["years"]),
        # Times that may have been multiplied already.
        (
            "equivalent hours",
            600,
            {"test_time": "500h", "acceleration": 40},
            ["use_time=equivalent hours"],
        ),
        ("hours", 950, {"test_time": "500h", "acceleration": 2}, ["use_time=hours"]),
        ("hours", 850, {"test_time": "500h", "acceleration": 2}, None),
        ("hours", 3000, {"test_time": "500h", "acceleration": 40}, ["use_time=hours"]),
        ("hours", 3000, {"test_time": "500h", "acceleration": 200}, None),
        ("hours", 3000, {"test_time": 500, "acceleration": 40}, ["use_time=hours"]),
    ],
)
def test_when_another_clock_is_offered(heading, time, plan, offered):
    found = decide(f"{heading},status,count|{time},ok,10", n=10, c=0, **plan)
    others = [each["options"] for each in (found.readings or [])[1:]]
    said = [x for each in others for x in (*each.get("column", ()), each.get("time_unit")) if x]
    assert said == (offered or [])


@pytest.mark.parametrize(
    ("heading", "time", "is_asked"),
    [("hours", 21_000, True), ("hours", 20_000, False), ("cycles", 21_000, False)],
)
def test_years_in_a_chamber_look_accelerated_without_a_plan_too(heading, time, is_asked):
    found = decide(f"{heading},status|{time},ok", mtbf=50_000, confidence=0.9, acceleration=40)
    assert (found.verdict, bool(found.readings)) == (
        ("undecided", True) if is_asked else ("accept", False)
    )


@pytest.mark.parametrize(("time", "is_asked"), [(1000, False), (6000, True)])
def test_each_units_run_is_held_against_its_share_of_a_total_time(time, is_asked):
    plan = lotlife.plan(mtbf="4000h", confidence=0.9, c=0, n=10)  # 921 h each
    assert bool(decide(f"time,status,count|{time},ok,10", plan=plan).readings) == is_asked


def test_an_unknown_unit_matters_only_if_the_requirement_has_one():
    text = "Time (ms),status|9000,ok"
    assert decide(text, **MTBF).verdict == "accept"
    assert decide(text, mtbf="1000h", confidence=0.9).verdict == "undecided"
