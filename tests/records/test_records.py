import io
import zipfile

import numpy as np
import openpyxl
import pytest
from scipy import optimize

from lotlife import InputError
from lotlife.api.terms import reading_options
from lotlife.options.keywords import Keywords
from lotlife.records import sheet, workbook
from lotlife.records.reading import read_record

UNITS = [(450.0, True), (1150.5, False), (1150.5, False), (12000.0, True)]
CLEAN = "hours,failed\n450,1\n1150.5,0\n1150.5,0\n12000,1\n"


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "data"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        data = read_record(path, reading_options(Keywords(options)))
        return [
            (t, f)
            for t, f, k in zip(data.lower, data.failed, data.counts, strict=True)
            for _ in range(int(k))
        ]

    return read


def as_workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
    book.save(buffer)
    return buffer.getvalue()


def statuses(name, failed, running):
    return f"time,{name}\n450,{failed}\n1150.5,{running}\n1150.5,{running}\n12000,{failed}\n"


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        *(
            CLEAN.replace("\n", "\r\n").encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")
        ),
        ("Prüfstand 3 – März\n" + CLEAN).encode("cp1252"),
        CLEAN.replace("\n", "\r"),
        *(CLEAN.replace(",", mark) for mark in ("\t", " ", "|", ", ", ";")),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\nhours;failed\n450;1\n1.150,5;0\n1.150,5;0\n12.000;1",
        'hours,failed\n450,1\n"1,150.5",0\n"1,150.5",0\n"12,000",1',
        "hours;failed\n450;1\n1\u00a0150,5;0\n1 150,5;0\n12'000;1",
        "Fan life test, 2024\nLot,4711\n\n" + CLEAN.upper().replace("\n", ",,\n\n"),
        "Life test results\nhours,failed\n(h),\n450,1\n1150.5,0\n# moved to rack "
        "B\n1150.5,0\nhours,failed\n12000,1\n",
        CLEAN.partition("\n")[2],
        "Unit,Temp,Time to failure (h),State,Failure "
        "mode\n1,85,450,F,wear\n2,85,1150.5,S,\n3,85,1150.5,S\n4,85,12000,F,seal",
        "Qty,Hours,Status\n1,450,failed\n2,1150.5,Suspended\n0,7,failed\n1,12000,FAILED",
        "time,status,n\n450,1,1\n1150.5,0,2\n12000,1,1",
        "450\n1150.5+\n1150.5+\n1.2e4",
        "# fan test\n450,1\n1150.5,0\n1150.5,0\n12000,1",
        "Hours,Failures,Suspensions\n450,1,0\n1150.5,0,2\n12000,1,0",
        "Hours,Status,Number of items\n450,F,1\n1150.5,W,2\n12000,F,1",
        "Frequency (Hz),T (°C),Cycle "
        "count,Status\n9,85,450,F\n9,85,1150.5,S\n9,85,1150.5,S\n9,85,12000,F",
        statuses("No. failed", 1, 0),
        statuses("Status (1 = still running)", 0, 1),
        statuses("Status (1 if censored)", 0, 1),
        statuses("Status (failed=0)", 0, 1),
        statuses("Failed (1/0)", 1, 0),
        statuses("Notes", "failed", "no failure"),
        statuses("Judgement", "NG", "OK"),
        statuses("status", "yes", "no"),
        statuses("event", "TRUE", "FALSE"),
        statuses("Censored", 0, 1),
        statuses("censored", "no", "yes"),
        statuses("censored", "F", "T"),
        statuses("censored", "F", "S"),
        statuses("is_censored", "0.0", "1.0"),
        statuses("status (0 = failed)", 0, 1),
        statuses("what", "fail", "pass"),
        as_workbook(
            data=[["Fans"], [], [None, "Hours", "Failed"], *([None, *unit] for unit in UNITS)],
            notes=[["see"]],
        ),
    ],
)
def test_ordinary_variants_give_the_clean_result(content, read):
    assert read(content) == UNITS


@pytest.mark.parametrize(
    "content",
    [
        "33.5\n47\n1055",
        "33,5\n47\n1055",
        "33.5 47 1055",
        "33.5, 47, 1055\n",
        "33,5;47;1 055",
        "Hours to failure\n33,5\n47\n1 055",
        "33,5 47 1055",
        "id,x\n1,33.5\n2,47\n3,1055",
        "33.5 h\n47 h\n1055 h",
    ],
)
def test_bare_lists(content, read):
    assert read(content) == [(33.5, True), (47, True), (1055, True)]


@pytest.mark.parametrize(
    ("content", "option", "value", "first"),
    [
        ("1,234\n2,345\n", "decimal", "point", (1234, True)),
        ("time;status\n1.234;1\n2.345;0\n", "decimal", "comma", (1234, True)),
        ("start time,end time\n1,5\n2,7\n", "time_column", "END TIME", (5, True)),
        ("33 47 55\n56 104 176\n", "time_column", "all", (33, True)),
        ("time,cens\n5,1\n7,0\n", "failed_value", "0", (5, False)),
        ("time,status\n5,1\n7,2\n", "failed_value", "2", (5, False)),
        ("time,x\n5,0\n7,1\n", "status_column", "none", (5, True)),
        ("time,n\n5,17\n7,4\n", "count_column", "none", (5, True)),
        ("Unit Hours\n1 100\n2 200\n", "delimiter", "none", (1100, True)),
        ("Hours\n100,1\n600,0\n600,0\n700,0\n", "delimiter", "comma", (100, True)),
        ("Test duration (h),Failed (h)\n600,100\n600,200\n", "time_column", "2", (100, True)),
        ("years;status\n1,250;F\n3;S\n", "decimal", "comma", (1.25, True)),
        ("hours\tstatus\n1.125\tF\n850\tS\n", "decimal", "comma", (1125, True)),
        ("time,Failure-free\n5,1\n7,0\n", "failed_value", "0", (5, False)),
        ("time,Remarks\n5,suspended\n7,bearing\n", "status_column", "none", (5, True)),
        ("12,0\n13,0\n", "delimiter", "none", (12, True)),
        (as_workbook(a=[[1], [2]], b=[[3], [4]]), "sheet", "b", (3, True)),
    ],
)
def test_what_is_ambiguous_names_the_option_that_settles_it(content, option, value, first, read):
    with pytest.raises(InputError, match=option):
        read(content)
    assert read(content, **{option: value})[0] == first


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("t\n5\n\n-7\n", "row 4: the time '-7' is negative"),
        ("5\n7\nabout 9\n", "row 3: the time 'about 9' is not a number"),
        ("5o\n7\n9\n", "row 1"),
        ("<24\n700\n800\n", "row 1"),
        ("~100,F\n700,S\n800,S\n", "row 1"),
        ("Unit,Hours\n1,700\n2,800\nTotal,1500\n", "row 4: 'Total' is a summary"),
        ("NaN\n7\n9\n", "row 1"),
        ("time,status\nn/a,F\n7,S\n", "row 2"),
        ("time,status\n5,1\n,1\n", "row 3: the time is missing"),
        ("time,status\n5,1\n6,\n", "row 3: the status is missing"),
        ("time,status\n5,\n6,\n", "row 2: the status is missing"),
        ("time,status\n5,F\n6,maybe\n", "row 3: the status 'maybe'"),
        ("time,status\n450,1\n1,150,0\n", "row 3: 3 cells"),
        ("time,count\n5,1.5\n", "row 2: the count"),
        ("t\n1.5\n2,5\n3.5\n", "decimal mark"),
        ('time,status,note\n5,1,"open\n6,1,\n7,1,\n', "row 2: a quotation mark"),
        ("time\n", "holds no times"),
        ("", "is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04junk", "not a readable"),
        (as_workbook(a=[[5], ["=A1+1"]]), "A2 has no stored value"),
    ],
)
def test_no_row_is_dropped(content, message, read):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_failed_value_cannot_hide_plain_failures(read):
    with pytest.raises(InputError, match="does not fit"):
        read("hours,status\n600,F\n600,F\n", failed_value="failed")


def test_limits(read, monkeypatch):
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", 10**6)
    monkeypatch.setattr(sheet, "MAX_BYTES", 10**5)
    monkeypatch.setattr(sheet, "MAX_ROWS", 10)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/big.xml", bytes(2 * 10**6))
    for content in (buffer.getvalue(), "1" * 200_000, "1\n" * 11):
        with pytest.raises(InputError, match="limit"):
            read(content)


def test_a_large_file(tmp_path, run):
    times = (1000 * np.random.default_rng(0).weibull(2, 100_000) + 1e-4).round(4).clip(max=1500)
    path, failed = tmp_path / "big.csv", times < 1500
    path.write_text("hours,failed\n" + "".join(f"{t:.4f},{int(t < 1500)}\n" for t in times))
    (found,) = run("fit", path, "-d weibull --json").json
    logs = np.log(times)
    beta = optimize.brentq(
        lambda b: 1 / b + logs[failed].mean() - np.average(logs, weights=times**b), 1, 3
    )
    assert (found["units"], found["shape"]["beta"]) == (100_000, pytest.approx(beta, rel=1e-6))
