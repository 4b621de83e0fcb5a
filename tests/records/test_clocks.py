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


def test_cycles_are_no_hours():
    with pytest.raises(lotlife.InputError, match="in cycles, and the plan's in hours"):
        decide("cycles,status|900,S", n=1, c=0, test_time="500h")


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
