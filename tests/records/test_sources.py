"""What workbooks and frames hold that their libraries' plain readers miss."""

import datetime
import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

import lotlife

ONE = {"n": 1, "c": 0, "test_time": 500}


def workbook(change=lambda book: None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    change(book)
    file = io.BytesIO()
    book.save(file)
    file.seek(0)
    return file


def test_a_hidden_sheet_is_never_preferred_and_the_sheet_read_is_named():
    def hide(book):
        book["Old"].sheet_state = "hidden"

    old, new = [["hours", "status"], *[[500, "S"]] * 3], [["hours", "status"], [90, "F"]]
    found = lotlife.decide(workbook(hide, Lot=new, Old=old), **ONE)
    assert found.verdict == "reject"
    assert "Read the sheet 'Lot', and not the hidden 'Old'." in found.notes


def test_a_formula_is_found_under_a_namespace_prefix():
    prefixed = io.BytesIO()
    with (
        zipfile.ZipFile(workbook(a=[["hours", "status"], [500, "S"], ["=90+1", '="F"']])) as plain,
        zipfile.ZipFile(prefixed, "w") as archive,
    ):
        for name in plain.namelist():
            xml = plain.read(name)
            if "worksheets/sheet" in name:
                xml = re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")
            archive.writestr(name, xml)
    with pytest.raises(lotlife.InputError, match="formula in A3"):
        lotlife.decide(io.BytesIO(prefixed.getvalue()), **ONE)


def test_a_duration_keeps_its_plus_and_its_fractions_of_a_second():
    def formats(book):
        book["a"]["A2"].number_format, book["a"]["A3"].number_format = "mm:ss.0", '[h]:mm"+"'

    times = [["time"], [datetime.timedelta(seconds=1804.5)], [datetime.timedelta(hours=30)]]
    (fit,) = lotlife.fit(workbook(formats, a=times), "exponential")
    assert (fit.failures, fit.scale) == (1, pytest.approx(30 + 1804.5 / 3600, rel=1e-7))


def test_a_plain_until_is_in_the_dates_own_zone():
    starts = pd.to_datetime(["2026-01-01", "2026-01-01"]).tz_localize("Asia/Tokyo")
    frame = pd.DataFrame(
        {"installed": starts, "failed on": [starts[0] + pd.Timedelta(days=2), pd.NaT]}
    )
    assert lotlife.decide(frame, mtbf=1, until="2026-01-11").time_on_test == 12


@pytest.mark.parametrize("dtype", [object, "category"])
def test_durations_of_any_dtype_are_in_hours(dtype):
    frame = pd.DataFrame(
        {"time": pd.Series(pd.to_timedelta([2, 1], "D")).astype(dtype), "status": "S"}
    )
    found = lotlife.decide(frame, mtbf="1d")
    assert found.time_on_test == 3 and "Durations were read in hours." in found.notes


def test_an_index_that_is_a_column_too_and_single_precision_times():
    frame = pd.DataFrame({"serial": ["A"], "hours": pd.array([600.2], "Float32"), "status": "F"})
    found = lotlife.decide(frame.set_index("serial", drop=False), n=1, c=0, test_time=600.2)
    assert found.verdict == "reject"


@pytest.mark.parametrize(
    ("ours", "other"), [("20261220000000001", "20261220000000002"), ("1.10", "1.1")]
)
def test_labels_stay_text(ours, other):
    text = io.StringIO(f"lot,hours,status\n{ours},500,S\n{other},500,S\n")
    assert lotlife.decide(text, where=f"lot={ours}", n=2, c=0, test_time=500).missing == 1


def test_intervals_may_have_delayed_entry():
    text = "lower,upper,count,entry\n100,300,3,100\n300,,7,100\n"
    (fit,) = lotlife.fit(io.StringIO(text), "exponential")
    assert fit.lifetime.cdf(200) == pytest.approx(0.3, rel=1e-6)  # no memory of the first 100
