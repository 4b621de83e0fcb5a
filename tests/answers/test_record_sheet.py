"""The workbook that `plan` writes, filled in and judged."""

import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest
from pypdf import PdfReader
from sheets import fill_in, table_of

import lotlife

RUN = {"reliability": 0.7, "confidence": 0.9}
LIFE = {"distribution": "weibull", "shape": {"beta": 2}, "specified": 1000, "confidence": 0.9}
TIMED = {**LIFE, "test_time": "500h"}
MTBF = {"mtbf": "1000h", "confidence": 0.9}
PLANS = {
    "run": {**RUN, "c": 1},
    "single": {**TIMED, "c": 1},
    "double": {**TIMED, "good_life": 3000, "scheme": "double"},
    "group": {**TIMED, "c": 1, "scheme": "group", "group_size": 4},
    "repetitive": {**TIMED, "good_life": 4000, "scheme": "repetitive"},
    "resubmitted": {**RUN, "c": 0, "scheme": "resubmitted", "submissions": 2},
    "sequential": {**RUN, "good_reliability": 0.95, "scheme": "sequential"},
    "in_loads": {**RUN, "good_reliability": 0.95, "scheme": "sequential", "group_size": 4},
    "extended": {**RUN, "extensions": 1},
    "chain": {**RUN, "scheme": "chain", "i": 2},
    "standard": {"aql": 1.5, "lot_size": 200},
    "mtbf": {**MTBF, "c": 1, "n": 5},
    "mtbf_alone": {**MTBF, "c": 1},
    "mtbf_sequential": {**MTBF, "good_mtbf": 3000, "scheme": "sequential", "n": 4},
    "weibull_time": {**LIFE, "c": 1, "scheme": "total_time", "n": 6},
}


@pytest.fixture
def sheet(tmp_path):
    return tmp_path / "sheet.xlsx"


def written(sheet, name, **details):
    plan = lotlife.plan(**PLANS[name])
    plan.save_record_sheet(sheet, details)
    return plan


def survivors(plan, count):
    time = plan.test_time
    if "most_time" in plan:
        time = math.ceil(plan.longest_test_time or plan.most_time / count)
    return [{"Time": time, "Result": "Survived"} if time else {"Result": "Passed"}] * count


@pytest.mark.parametrize("name", PLANS)
def test_a_blank_sheet_is_undecided_and_a_full_one_decides(name, sheet, run):
    plan = written(sheet, name)
    headings, rows = table_of(openpyxl.load_workbook(sheet)["Record"])
    assert {"Serial number", "Result", "Remarks"} <= set(headings)
    assert len(rows) >= (plan.get("most_units") or plan.n or 1)
    blank = run("decide", sheet, "--report", sheet.with_suffix(".pdf"))
    assert (blank.status, "has not been filled in" in blank.text) == (3, True)

    units = plan.n or 3
    if "accept" in plan:
        units = sum(plan.sizes[: plan.accept.index(0) + 1])
    fill_in(sheet, survivors(plan, units))
    passed = lotlife.decide(sheet)
    assert (passed.verdict, passed.warnings, passed.plan) == ("accept", [], plan.plan)
    fill_in(sheet, [{"Time": 1, "Result": "Failed"}] * len(rows))
    assert lotlife.decide(sheet).verdict == "reject"


@pytest.mark.parametrize(
    ("row", "verdict", "said"),
    [
        ({"Time": None, "Result": None}, "undecided", "lacks 1"),
        ({"Result": None}, "undecided", "No result is entered in row"),
        ({"Time": None}, "undecided", "missing or short of the test time, 500 h"),
        ({"Time": 499}, "undecided", "missing or short"),
        ({"Time": 20.9}, "undecided", "missing or short"),  # which in days would be enough
        ({"Result": "Withdrawn"}, "undecided", "marked as withdrawn"),
        ({"Time": 100, "Result": "Running"}, "undecided", "Finish the test of 1 unit"),
        ({"Time": None, "Result": "failed"}, "reject", "has no time"),
        ({"Serial number": "sn1"}, "undecided", "'SN1' stands in rows"),
        ({"Time": "21 d"}, "accept", "ACCEPT"),
        ({"Remarks": "fan broke"}, "accept", "seem to tell of a failure"),
    ],
)
def test_a_unit_survives_only_if_its_row_says_so(row, verdict, said, sheet):
    plan = written(sheet, "single")
    rows = [{"Time": 212, "Result": "Failed"}, *survivors(plan, plan.n - 1)]
    fill_in(sheet, [*rows[:-1], rows[-1] | row])
    decision = lotlife.decide(sheet)
    assert (decision.verdict, decision.readings) == (verdict, None)
    assert said in " ".join(str(decision).split())


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ({"Result": "OK?"}, "'OK?' is not one of those in the list"),
        ({"Time": "1,000"}, "must be a plain number of hours"),
        ({"Time": -5}, "must be a plain number"),
        ({"Time": "=500"}, "has no stored value"),
    ],
)
def test_what_cannot_be_read_is_refused_by_its_place(row, cause, sheet, run):
    fill_in(sheet, [survivors(written(sheet, "single"), 1)[0] | row])
    assert run("decide", sheet).refuses("sheet.xlsx", cause, "18")


OVEN = {"activation_energy": 0.7, "use_temperature": "55C", "test_temperature": "125C"}
HTOL = {"failure_rate": "100FIT", "confidence": 0.6, "c": 0, "n": 231, **OVEN}


@pytest.mark.parametrize(
    ("asked", "time", "failures", "verdict"),
    [
        (HTOL, 511, 1, "reject"),  # the time in the plan's first line, which is rounded up
        (HTOL, 511, 231, "reject"),
        (HTOL, 1000, 3, "undecided"),
        (PLANS["mtbf"], 778, 2, "reject"),
        (PLANS["mtbf_sequential"], 1000, 4, "undecided"),
        (PLANS["weibull_time"], 2000, 2, "undecided"),
        (PLANS["single"], 504, 2, "undecided"),
        (PLANS["single"], 504, 1, "accept"),
    ],
)
def test_no_lot_passes_because_its_failures_were_found_late(asked, time, failures, verdict, sheet):
    plan = lotlife.plan(**asked)
    plan.save_record_sheet(sheet)
    results = ["Failed"] * failures + ["Survived"] * (plan.n - failures)
    fill_in(sheet, [{"Time": time, "Result": each} for each in results])
    assert lotlife.decide(sheet).verdict == verdict


@pytest.mark.parametrize(("name", "named"), [("mtbf", 5), ("mtbf", 0), ("sequential", 3)])
def test_results_that_were_filled_down_too_far_pass_no_lot(name, named, sheet):
    written(sheet, name)
    row = {"Time": 300, "Result": "Survived"}
    fill_in(sheet, [row] * named + [row | {"Serial": None}] * 50)
    assert "clear those rows" in lotlife.decide(sheet).next


def test_a_history_cannot_loosen_the_plan_that_was_signed(sheet, run):
    lotlife.plan(aql=1.5, lot_size=1000, history=[4, 5]).save_record_sheet(sheet)
    rows = [{"Result": "Failed"}] * 3 + [{"Result": "Passed"}] * 77
    fill_in(sheet, rows, {"Failures in earlier lots": "4 5"})
    assert lotlife.decide(sheet).verdict == "reject"
    fill_in(sheet, [], {"Failures in earlier lots": "0"})
    assert run("decide", sheet).refuses("call for another inspection")


def test_rows_may_be_sorted_and_columns_added(sheet):
    plan = written(sheet, "sequential")
    fill_in(sheet, survivors(plan, plan.accept.index(0) + 1))
    book = openpyxl.load_workbook(sheet)
    _, rows = table_of(book["Record"])
    for cells, values in zip(rows, [[x.value for x in row] for row in rows[::-1]], strict=True):
        for cell, value in zip(cells, values, strict=True):
            cell.value = value
    book["Record"].merged_cells.ranges.clear()
    book["Record"].insert_cols(1)
    book.save(sheet)
    assert lotlife.decide(sheet).verdict == "accept"


def test_a_gap_in_a_sequential_test_may_hide_a_failure(sheet):
    plan = written(sheet, "sequential")
    needed = plan.accept.index(0) + 1
    fill_in(sheet, [{}, *survivors(plan, needed)])
    assert lotlife.decide(sheet).verdict == "undecided"


def test_a_run_with_no_result_stops_an_acceptance_in_total_time(sheet):
    plan = written(sheet, "mtbf")
    fill_in(sheet, [*survivors(plan, 5), {"Start": 0, "Time": 30}])
    assert "No result is entered" in lotlife.decide(sheet).next


def test_starts_give_the_total_time_at_each_failure(sheet):
    plan = written(sheet, "mtbf_sequential")
    runs = [(0, 100, "Failed"), (0, 700, "Running"), (0, 400, "Failed"), (0, 700, "Running")]
    runs.append((150, 550, "Running"))
    fill_in(sheet, [{"Start": x, "Time": time, "Result": result} for x, time, result in runs])
    # Four units had run at 100 h; at 400 h, three since the start and the fifth since 150 h.
    typed = lotlife.decide(plan=plan, total_time=2450, failure_times=[400, 100 + 3 * 400 + 250])
    found = lotlife.decide(sheet)
    assert (found.verdict, found.next, found.time_on_test) == (typed.verdict, typed.next, 2450)
    assert found._ruling.outcome.earliest == found._ruling.outcome.latest == (400, 1550)


@pytest.mark.parametrize(
    ("history", "verdict"), [("", "undecided"), ("0 0", "accept"), ("1, 0", "reject")]
)
def test_earlier_lots_are_entered_on_the_sheet(history, verdict, sheet):
    plan = written(sheet, "chain")
    rows = [{"Result": "Failed"}, *survivors(plan, plan.n - 1)]
    fill_in(sheet, rows, {"Failures in earlier lots": history})
    assert lotlife.decide(sheet).verdict == verdict


def test_a_sheet_is_judged_by_its_own_plan_alone(sheet, run, tmp_path):
    plan = written(sheet, "single")
    fill_in(sheet, survivors(plan, plan.n))
    assert lotlife.decide(sheet, plan=plan).verdict == "accept"
    assert lotlife.oc(plan=sheet).plan == plan.plan
    lotlife.plan(**TIMED, c=2).save(tmp_path / "other.json")
    assert run("decide", sheet, "--plan", tmp_path / "other.json").refuses(plan.identifier)
    assert run("decide", sheet, "-c 3").refuses("contradicts")
    assert run("decide", sheet, "--where Result=Survived").refuses("all its units count")
    book = openpyxl.load_workbook(sheet)
    book.copy_worksheet(book["Record"])
    book.save(tmp_path / "two.xlsx")
    assert run("decide", tmp_path / "two.xlsx").refuses("choose one with --sheet")
    fill_in(sheet, [], {"Plan identifier": "0000-0000"})
    assert run("decide", sheet).refuses("the workbook carries plan")


def test_entries_are_never_written_over(sheet, run):
    command = "plan --reliability 0.7 --confidence 0.9 -c 0 --record-sheet"
    assert [run(command, sheet).status for _ in range(2)] == [0, 0]
    fill_in(sheet, [], {"Deviations": "The oven was 2 K too warm."})
    assert run(command, sheet).refuses("is not an untouched record sheet")
    huge = "plan --reliability 0.999999 --confidence 0.9 -c 0 --record-sheet"
    assert run(huge, sheet.with_name("b.xlsx")).refuses("rows for 50,000")


def test_a_filled_sheet_can_be_fitted(sheet):
    written(sheet, "single")
    fill_in(sheet, [{"Time": 100, "Result": "Failed"}, {"Time": 500, "Result": "Survived"}])
    assert lotlife.fit(sheet, "exponential")[0].scale == pytest.approx(600)


def test_sheets_of_the_first_version_still_open():
    decision = lotlife.decide(Path(__file__).parent / "sheet-1/double.xlsx")
    assert (decision.verdict, decision.failures, decision.plan) == (
        "accept", 1, lotlife.DoublePlan(16, 14, 0, 2),
    )  # fmt: skip


def test_it_survives_libreoffice_and_the_report_says_all(sheet, tmp_path):
    installed_by_ci = os.environ.get("CI") and sys.platform == "linux"
    if not (office := shutil.which("soffice")) and not installed_by_ci:
        pytest.skip("LibreOffice is not installed")
    plan = written(sheet, "single", product="=1+1", lot="0042", author="Planner")
    failed = {
        "Serial number": "SN5a",
        "Time": 212.5,
        "Result": "Failed",
        "Remarks": "bearing seized",
    }
    fill_in(sheet, [failed, *survivors(plan, plan.n - 1)], {"Author": "Tester"})
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "saved", sheet]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    saved = tmp_path / "saved" / sheet.name
    lists = openpyxl.load_workbook(saved)["Record"].data_validations.dataValidation
    assert any("Survived,Failed" in each.formula1 for each in lists)
    lotlife.decide(saved).save_report(tmp_path / "report.pdf")
    text = " ".join(PdfReader(tmp_path / "report.pdf").pages[0].extract_text().split())
    for wanted in ("ACCEPT", plan.identifier, "Product =1+1", "Lot 0042", "Author Tester"):
        assert wanted in text
    assert "SN5a 18 failed at 212.5 h bearing seized" in text
