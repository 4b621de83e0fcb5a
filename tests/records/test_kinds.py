"""The five kinds of record, and what is asked when a table may be several."""

import io
import math
import shlex

import pytest
from records.typed import MTBF, decide, file, rows
from scipy.stats import chi2

import lotlife


@pytest.mark.parametrize(
    ("text", "options", "time", "failures"),
    [
        ("system,operating hours,failures|A,5400,40", {}, 5400, 40),
        ("site,device hours,devices,failures|A,90000,30,2|B,45000,15,1", {}, 135_000, 3),
        ("truck,miles,event|A,700,fail|A,1900,fail|A,2500,end|B,400,fail|B,2500,end", {}, 5000, 3),
        ("cumulative time,status|1200,failed|6000,survived", {}, 6000, 1),
        ("cumulative hours,cumulative failures|900,1|1800,1|2700,3", {}, 2700, 3),
        ("hours,failures|900,1|1800,0|2700,2", {"layout": "running_total"}, 2700, 3),
        ("hours,failures|900,1|1800,0|2700,2", {"layout": "exposure"}, 5400, 3),
        ("Lot,Hours,Qty,Fails|A,1000,77,1|B,500,80,0", {}, 117_000, 1),
        ("Test,Hours,Lots,SS/Lot,Fails|HTOL,1000,3,77,1", {}, 231_000, 1),
        ("Lot,Hours,Qty,Passed|A,1000,77,76|B,500,80,80", {}, 117_000, 1),
        ("Lot,Hours,Qty,Out|A,1000,77,76|B,500,80,80", {"column": "survivors=Out"}, 117_000, 1),
        ("Lot,Hours,Acc/Rej,Qty,Fails|A,1000,1/2,77,1", {}, 77_000, 1),
        ("Failure No,Cumulative Hours|1,120|2,480|3,900", {}, 900, 3),
        ("Week,Hours to date,Failures to date|1,900,1|2,1800,1|3,2700,2", {}, 2700, 2),
        ("Model,Drive hours,Drive failures|A,9000,8|B,4000,1", {}, 13_000, 9),
        ("a,hours,failures|A,900,1|B,1800,2", {"layout": "events", "column": "id=a"}, 2700, 3),
        ("Lot,Hours,Qty,Fails,Remarks|A,1000,77,0,|B,500,80,1,seen; signed", {}, 117_000, 1),
        ("vehicle,miles,event|Bus 1,900,fail|bus1,3000,end|Bus 2,3000,end", {}, 6000, 1),
        ("cumulative time,status|1200,failed|6000,survived|2500,failed", {}, 6000, 2),
        ("Heures cumulées,État|300,failed|1200,failed|6000,survived", {}, 6000, 2),
        ("Lot,Hours,Qty,Fails,Operator|A,1000,77,0,F|B,500,80,0,F", {}, 117_000, 0),
        ("Build,Hours,Sample size,Failed|1,500,50,2|2,500,40,1|3,500,60,2", {}, 75_000, 5),
        (
            "Rig,Work order,Operating hours,Failures|101,45012,9000,4|205,45012,8000,3",
            {},
            17_000,
            7,
        ),
        ("Lot,Hours,SS/Rej|A,1000,77/1|B,500,80/0", {}, 117_000, 1),
        ("lot,hours,qty,fails|A,168,77,0|A,1000,77,0|B,168,50,0|B,500,50,0", {}, 102_000, 0),
        (
            "pump,hour meter,status|A,7000,ok|A,7400,failed|A,8000,ok",
            {"column": "meter_time=2"},
            1000,
            1,
        ),
        (
            "a,b,c|1000,77,2",
            {"column": {"time": "a", "tested": "b", "failures": "c"}, "layout": "lots"},
            77_000,
            2,
        ),
    ],
)
def test_time_on_test_and_failures(text, options, time, failures):
    found = decide(text, **MTBF, **options)
    assert (found.time_on_test, found.failures, found.readings) == (time, failures, None)
    assert found.lower_bound == pytest.approx(2 * time / chi2.ppf(0.9, 2 * failures + 2))


@pytest.mark.parametrize(
    ("text", "failures", "survivors"),
    [
        ("Lot,Hours,Qty,Fails|A,500,20,1|B,500,20,0", 1, 39),
        ("hours,qty,failures|500,20,1|500,20,0", 1, 39),
        ("lot,hours,pass,fail|A,500,19,1|B,500,20,0", 1, 39),
        ("lot,tested,failed|A,20,1|B,20,0", 1, 39),
        ("lot,result|A,1/20|B,0/20", 1, 39),
        ("hours,failed,survivors|168,1,39|500,0,39", 1, 39),
        ("hours,tested,failed|168,40,1|500,39,0", 1, 39),
        (f"serial,hours,status|{rows('U{},250,ok', 40)}|{rows('U{},500,ok', 40)}", 0, 40),
    ],
)
def test_units_are_counted_once(text, failures, survivors):
    found = decide(text, n=40, c=1, test_time=500)
    assert (found.verdict, found.failures, found.survivors) == ("accept", failures, survivors)
    assert decide(text, n=60, c=1, test_time=500).verdict == "undecided"


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("Lot,Hours,Qty,Fails|A,1000,77,|B,1000,77,", "undecided"),
        ("Lot,Hours,Qty,Fails|A,1000,77,0|B,1000,77,N/A", "undecided"),
        ("system,operating hours,failures|A,5400,|B,1800,", "undecided"),
        ("Lot,Hours,Qty,Fails|A,1000,77,1|B,1000,77,N/A", "undecided"),
        ("Lot,Hours,Qty,Fails|A,1000,77,1|B,1000,77,", "accept"),
        ("Lot,Hours,Pass,Fail|A,1000,77,|B,1000,77,", "accept"),
    ],
)
def test_a_count_of_failures_that_was_never_filled_in_passes_no_lot(text, verdict):
    found = decide(text, **MTBF)
    assert found.verdict == verdict
    assert ("write 0" in str(found.next)) == (verdict == "undecided")


def test_no_guess_raises_the_bound_of_an_acceptance():
    found = decide("Anlage,Hours run,Failures|101,2910,4|205,2660,3", mtbf=300, confidence=0.9)
    assert (found.verdict, found.failures) == ("accept", 7)
    assert found.lower_bound <= 2 * 5570 / chi2.ppf(0.9, 16) * (1 + 1e-12)


def test_slots_that_pass_the_tests_length_are_no_times():
    text = f"days,status,Platz|{rows('42,ok,{}', 45)}"
    assert decide(text, n=45, c=0, test_time="42d").verdict == "accept"


def test_a_repaired_unit_has_failed():
    text = f"SN,Hours,Status,Failures|A,500,running,2|{rows('U{},500,running,0', 9)}"
    found = decide(text, n=10, c=0, test_time=500)
    assert (found.verdict, found.failures, found.survivors) == ("reject", 1, 9)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Anlage;Betrieb;Ausfälle|A;1.800;4|B;2.400;2|C;3.100;7", {}, "may be 'Betrieb' or"),
        ("Anlage,Betrieb,Ausfälle|A,1800,4|B,,2|C,3100,7", {}, "may be 'Betrieb' or"),
        ("Lot,Hours,Qty,Fails|A,1000,77,0|B,1000,77,TBD", {}, "count 'TBD' is not a number"),
        ("Lot,Hours,Qty,% Fail|A,1000,200,0.5|B,1000,200,0", {}, "is a whole number"),
        ("Test,Hours,Qty,Fails|HTOL,1000,3 x 77,0", {}, "count '3 x 77' is not a number"),
        ("Test,Hours,SS/Fail|HTOL,1000,3/231/0", {}, "'3/231/0' is not understood"),
        ("Lot,168h,500h,1000h|A,0/77,0/77,1/77", {}, "row 1: the read points stand side by side"),
        ("Lot,SS,168 hrs,500 hrs|A,77,0,1|B,77,0,0", {}, "the read points stand side by side"),
        ("Hours,Left|250,20|500,19", {"column": "survivors=Left"}, "need a count beside them"),
        ("Lot,Hours,Qty,Passed|A,500,20,21", {}, "row 2: more units survived than were tested"),
    ],
)
def test_a_spoilt_column_is_refused_and_no_other_takes_its_place(text, options, message):
    with pytest.raises(lotlife.InputError, match=message):
        decide(text, **MTBF, **options)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Lot,Hours,Qty,Fails|A,500,20,0|B,500,20,1|Beide,500,40,1", "row 4 are the sums"),
        ("Lot,Hours,Qty,Fails|A,500,20,0|B,500,30,0|,1000,50,0", "row 4 are the sums"),
        ("Lot,Hours,Fail/SS|Fab 1,500,0/50|A,500,0/20|B,500,0/30", "row 2 are the sums"),
        ("System,Operating hours,Failures|A,9000,1|B,8000,2|Fleet,17000,3", "row 4 are the sums"),
        ("Prüfung,Hours,Qty,Fails|HTOL,500,20,0|THB 85/85,500,20,1", "'HTOL' and 'THB'"),
        ("Test,Hours,Qty,Fails|Damp heat,500,20,0|Storage,500,20,0", "different tests"),
        ("Lot,Hours,Qty,Fails,Read at|A,500,20,0,hot|A,500,20,0,cold", "row 3 was listed before"),
        ("Remark,Hours,Qty,Fails|,500,20,0|2 removed at 168 h,500,20,0", "did not finish"),
        (
            f"Ende,Hours,Status|320,500,ok|{rows(',500,ok', 19)}",
            "may show that the test ended early in row 2",
        ),
    ],
)
def test_rows_that_may_not_be_one_finished_sample_stop_the_verdict(text, said):
    found = decide(text, **MTBF)
    assert found.verdict == "undecided" and said in found.next
    assert "--ignore-column 1." in found.next
    assert decide(text, **MTBF, ignore_column=1).verdict == "accept"


@pytest.mark.parametrize(
    "text",
    [
        "Lot,Hours,Qty,Fails|L8,500,20,0|L9,500,20,0|L10,500,40,0",
        "Lot,Hours,Qty,Fails|North,500,20,0|South,500,20,0|East,500,40,1",
        "Test,Hours,Qty,Fails|HTOL 1,500,40,0|HTOL 2,500,40,0",
        "Lot,Board,Hours,Qty,Fails|A,1,500,40,0|A,2,500,40,0",
    ],
)
def test_rows_that_only_resemble_those_are_pooled(text):
    assert decide(text, n=80, c=1, test_time=500).verdict == "accept"


def test_a_fit_warns_of_a_row_of_totals():
    (found,) = lotlife.fit(file("System,Operating hours,Failures|A,900,1|B,800,2|Fleet,1700,3"))
    assert "row 4 are the sums" in found.warnings[0]


def test_a_lot_summary_says_that_it_was_pooled():
    found = decide("Lot,Hours,Qty,Fails|A,500,20,0|B,500,20,0", n=40, c=0, test_time=500)
    assert found.verdict == "accept" and "The 2 samples were pooled" in " ".join(found.notes)


def test_failures_of_unknown_time_must_not_decide():
    text = "lot,hours,tested,failed|A,1000,10,4"  # the total is from 6,000 to 10,000; 7,994 passes
    assert "when in their intervals" in decide(text, **MTBF).next
    assert (
        decide("lot,hours,tested,failed|A,1000,10,1", n=10, c=0, test_time=500).verdict
        == "undecided"
    )


def test_total_times_give_no_verdict_on_units_and_no_shape():
    text = "system,operating hours,failures|A,1800,4|B,1800,2"
    with pytest.raises(lotlife.InputError, match="only total times"):
        decide(text, n=2, c=1, test_time=500)
    with pytest.raises(lotlife.InputError, match="nothing of a life's shape"):
        lotlife.fit(file(text), "weibull")
    with pytest.raises(lotlife.InputError, match="nothing of a life's shape"):
        lotlife.plan(from_=file(text), specified=500, test_time=100, confidence=0.9, c=0)
    (only,) = lotlife.fit(file(text))
    assert (only.distribution, only.failures, only.scale) == ("exponential", 6, pytest.approx(600))


@pytest.mark.parametrize(
    ("text", "plan", "verdicts"),
    [
        (
            "Los,Dauer,Stück,Ausfälle|A,500,20,1|B,500,20,0",
            "--n 40 -c 1 -t 500",
            {"accept", "undecided"},
        ),
        (
            f"hours,status,Dichtheit|500,ok,undicht|{rows('500,ok,dicht', 9)}",
            "--n 10 -c 0 -t 500",
            {"accept", "reject"},
        ),
        (
            f"Nr.,hours,status,Beginn|0,500,ok,200|{rows('{},500,ok,0', 9)}",
            "--n 10 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        *(
            (f"Lot,Hours,Qty,Fails,X|A,500,20,0,{a}|B,500,20,0,{b}", "--n 40 -c 0 -t 500", verdicts)
            for a, b, verdicts in [
                (0, 2, {"accept", "reject"}),
                (0, 12, {"accept", "reject"}),
                (1, 3, {"accept", "reject"}),
                (20, 18, {"accept", "undecided"}),
            ]
        ),
        (
            "Lot,Hours,Qty,Fails allowed,Actual fails|A,500,40,1,0",
            "--n 40 -c 0 -t 500",
            {"accept", "reject"},
        ),
        ("Hours,Lots,Qty,Fails|500,3,77,0", "--n 231 -c 0 -t 500", {"accept", "undecided"}),
        (
            f"SN,Test hours,Ist,Result|A,500,320,ok|{rows('U{},500,502,ok', 9)}",
            "--n 10 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        (
            f"No. of unit,Hours,Status|{rows('{},500,ok', 10)}",
            "--n 20 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        (
            "Pump,Hours,Orders,Status|P1,1800,4,running|P2,2400,2,running|P3,3100,7,running",
            "--mtbf 1000 --confidence 0.9",
            {"accept", "reject"},
        ),
        (
            "Lot,Hours,Qty,Fails|A-168,168,77,0|A-500,500,77,0|A-1000,1000,77,0",
            "--mtbf 50000 --confidence 0.9",
            {"accept", "undecided"},
        ),
        (
            "Lot,SS,EDH,Fails|A,77,5980000,0|B,77,5980000,0",
            "--failure-rate 20FIT --confidence 0.6",
            {"accept", "undecided"},
        ),
        (
            "Asset,Hour meter,Event|A,12000,fail|A,12600,fail|A,13100,end|B,9000,fail|B,9800,end",
            "--mtbf 2000 --confidence 0.9",
            {"accept", "reject"},
        ),
        (
            "Hour meter,Event|5000,start|5900,failure|6700,failure|8000,end",
            "--mtbf 1000 --confidence 0.9",
            {"accept", "reject"},
        ),
        *(
            (
                f"{name},Hours,Event|101,900,fail|101,3000,end|205,1700,fail|205,3000,end",
                "--mtbf 1400 --confidence 0.9",
                {"accept", "reject"},
            )
            for name in ("Part ID", "Gerät")
        ),
        (
            "Part ID,Hours,Status|101,500,OK|205,1000,OK|205,500,OK|101,1000,OK",
            "--n 4 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        (
            "Build,Hours,Qty,Fails|11,1000,22,0|13,500,22,0|13,1000,22,0|11,500,22,0",
            "--n 88 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        (
            "Hours,État|200,retiré|1021,conforme|1100,conforme",
            "--mtbf 900 --confidence 0.9",
            {"accept", "reject"},
        ),
        (
            "Total hours,Failed|1330,0|780,0|2130,1|1730,0",
            "--mtbf 760 --confidence 0.9",
            {"accept", "reject"},
        ),
        (
            "Heures cumulées,Pannes|250,0|500,0|750,0|1000,0",
            "--mtbf 400 --confidence 0.9",
            {"accept", "reject"},
        ),
        (
            "Auftrag,Dauer,Status|45012,300,ok|45012,420,ok|45012,380,ok",
            "--n 3 -c 0 -t 500",
            {"accept", "undecided"},
        ),
        (
            "Stunden,Ausfälle|125,0|250,0|375,1|500,1",
            "--total-time 2000 -c 1",
            {"undecided", "reject"},
        ),
        ("a,b|1200,1|2400,2|3600,3|4800,4", "--total-time 3840 -c 3", {"accept", "undecided"}),
        ("minutes,status,count|18000,ok,10", "--n 10 -c 0 -t 25", {"accept", "undecided"}),
        ("hours,status|900,F|1800,F|2700,S", "--total-time 5000 -c 2", {"accept", "undecided"}),
        ("time,status,count|1440,ok,10", "--n 10 -c 0 -t 100h", {"accept", "undecided"}),
        ("minutes,status,count|1440,ok,10", "--n 10 -c 0 -t 600", {"accept", "undecided"}),
        ("time,status,count|30,F,1|42,S,9", "--n 10 -c 0 -t 600h", {"accept", "reject"}),
        (
            "hours,status,count|9000,F,1|20000,S,9",
            "--n 10 -c 0 -t 500h --acceleration 40",
            {"accept", "reject"},
        ),
    ],
)
def test_readings_that_disagree_are_asked_about_and_the_advice_settles_it(
    text, plan, verdicts, run, tmp_path
):
    path = tmp_path / "lot.csv"
    path.write_text(text.replace("|", "\n"), "utf-8")
    asked = run("decide", path, plan, "--json")
    assert (asked.status, asked.json["lower_bound"]) == (3, None)
    assert {each["verdict"] for each in asked.json["readings"]} >= verdicts
    advice = [
        part.split(". If ")[0].rstrip(".") for part in asked.json["next"].split(": give ")[1:]
    ]
    for flags, reading in zip(advice, asked.json["readings"], strict=True):
        assert (
            run("decide", path, plan, shlex.split(flags), "--json").json["verdict"]
            == reading["verdict"]
        )


@pytest.mark.parametrize(
    "headings", ["operator,date,slot,mass (g)", "Prüfer,Datum,Platz,Masse", "a,b,c,d"]
)
@pytest.mark.parametrize(("c", "verdict"), [(0, "reject"), (1, "accept")])
def test_columns_beside_a_plain_list_raise_no_question(headings, c, verdict):
    units = (
        f"SN{k},{'500,ok' if k != 7 else '120,failed'},{'AB' if k % 3 else 'CD'},"
        f"2026-03-{k + 1:02},{k % 8 + 1},{12 + k / 97:.2f}"
        for k in range(20)
    )
    found = decide("|".join([f"serial,hours,status,{headings}", *units]), n=20, c=c, test_time=500)
    assert found.verdict == verdict


def test_an_overrun_offers_the_failure_times_of_units_side_by_side():
    text = f"unit,hours,status|A,120,F|B,340,F|C,700,F|{rows('D{},720,S', 7)}"
    assert "--total-time 6200 --failure-times 1200,3180,6060." in decide(text, **MTBF, c=2).next
    assert decide(text.replace("700", "400"), **MTBF, c=2).verdict == "reject"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "failures"}, "ROLE=HEADING"),
        ({"column": "failurs=a"}, "did you mean 'failures'"),
        ({"column": "failures=z"}, "unknown column 'z'"),
        ({"column": ["time=a", "failures=a"]}, "cannot be both"),
        ({"layout": "lot"}, "did you mean 'lots'"),
    ],
)
def test_wrong_options_are_refused(options, message):
    with pytest.raises(lotlife.InputError, match=message):
        decide("a,b|500,2", **MTBF, **options)


@pytest.mark.parametrize(
    ("text", "n", "verdict"),
    [
        ("hours,status,X|500,ok,3|500,ok,7|100,F,9", 3, "accept"),  # X would give too many units
        ("hours,status,X|500,ok,3|500,ok,7|100,F,9", 19, "undecided"),
        ("SN,hours,status|A,100,F|A,500,ok|B,200,F|B,500,ok", 2, "reject"),
        ("Gerät,hours,status|11,250,ok|11,500,ok|13,250,ok|13,500,ok", 2, "accept"),
        ("Gerät,hours,status|A,100,F|A,300,F|A,500,ok|B,500,ok", 2, "undecided"),
    ],
)
def test_the_plans_number_of_units_rules_out_only_readings_that_hide_no_failure(text, n, verdict):
    assert decide(text, n=n, c=1, test_time=500).verdict == verdict


def test_every_column_that_sorts_the_units_is_looked_at():
    units = "|".join(f"U{k},500,ok,{'AB'[k % 2]},{'JK'[k // 4]}" for k in range(8))
    found = decide(f"SN,hours,status,Lot,Operator|{units}", n=8, c=0, test_time=500)
    assert found.verdict == "undecided" and "'Lot' sorts the units" in found.next
    lone = "hours,status,count,Lot|500,ok,1,A|500,ok,1,B|500,ok,1,C|500,ok,1,C"
    assert decide(lone, n=4, c=0, test_time=500).verdict == "accept"


def test_a_weaker_bound_by_another_reading_is_named():
    text = "hours,status|900,F|1800,F|2700,S"
    mtbf = 2 * 2700 / chi2.ppf(0.9, 6)  # as a running total
    life, rate = math.floor(100 * mtbf) / 100, f"{100 * math.ceil(1e7 / mtbf)} FIT"
    for asked, bound in [({"mtbf": 300}, life), ({"failure_rate": 0.003}, rate)]:
        found = decide(text, **asked, confidence=0.9)
        assert found.verdict == "accept" and f"is only {bound}" in found.warnings[0]


def test_lots_that_are_mixed_stop_an_acceptance_only_if_each_unit_has_one():
    units = "|".join(f"500,ok,{'AB'[k % 2] if k else ''}" for k in range(8))
    assert decide(f"hours,status,Lot|{units}", n=8, c=0, test_time=500).verdict == "accept"


@pytest.mark.parametrize("rack", ["R 1", "R1", "r-1"])
def test_rows_are_selected_by_any_spelling_of_their_label(rack):
    text = "rack,hours,status|R 1,100,ok|R1,200,ok|R2,400,ok"
    assert decide(text, **MTBF, where=f"rack={rack}").time_on_test == 300


def test_a_guess_with_more_units_and_more_failures_stays_unless_it_guesses_a_count():
    text = "Heures,Défaillances,Éprouvette|25,0,C|100,0,E|100,0,B|50,0,E|50,0,C|25,0,B|50,0,A"
    text += "|69,1,A|25,0,E|50,0,B|9,1,D|100,0,C|25,0,A"
    assert decide(text, n=5, c=3, test_time=100).readings


def test_a_guess_is_no_way_round_a_fault_in_the_plain_reading():
    with pytest.raises(lotlife.InputError, match="only total times"):
        decide("hours,failures,X|500,2,0|500,3,600", n=605, c=5, test_time=500)


def test_units_with_serial_numbers_of_their_own_are_not_the_log_of_their_rig():
    rows = (f"{24001 + k},{k % 3 + 1},{100 * (k + 1)},{'F' if k < 6 else 'S'}" for k in range(9))
    (fit,) = lotlife.fit(io.StringIO("\n".join(["S/N,Rig,Hours,Status", *rows])), "exponential")
    assert (fit.units, fit.scale) == (9, pytest.approx(4500 / 6))
