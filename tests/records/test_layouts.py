"""One record, written as each program and each lab would, must give the same units."""

import io
from collections import Counter
from datetime import date, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import lotlife
from lotlife import InputError
from lotlife.api.terms import reading_options
from lotlife.options.keywords import Keywords
from lotlife.records.reading import read_record

INF = float("inf")


def units(data, **options):
    source = io.StringIO(data) if isinstance(data, str) else data
    record, found = read_record(source, reading_options(Keywords(options))), Counter()
    for lower, upper, count in zip(record.lower, record.upper, record.counts, strict=True):
        found[float(lower), float(upper)] += int(count)
    return found


def text(heading, rows, gap=","):
    return "\n".join(gap.join(map(str, row)) for row in [heading, *rows]) + "\n"


def aligned(heading, rows):
    return "\n".join("".join(f"{cell!s:<24}" for cell in row) for row in [heading, *rows])


def workbook(heading, rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in [heading, *rows]:
        book.active.append([None if cell == "" else cell for cell in row])
    book.save(file)
    return io.BytesIO(file.getvalue())


def frame(heading, rows):
    return pd.DataFrame(
        [[None if cell == "" else cell for cell in row] for row in rows], columns=heading
    )


def parquet(heading, rows):
    file = io.BytesIO()
    pq.write_table(pa.Table.from_pandas(frame(heading, rows)), file)
    return io.BytesIO(file.getvalue())


WRITERS = [
    text,
    lambda *table: text(*table, gap="\t"),
    aligned,
    workbook,
    frame,
    lambda *table: pa.Table.from_pandas(frame(*table)),
    parquet,
]


def beside(*lists):
    longest = max(map(len, lists))
    padded = [each + [[""] * len(each[0])] * (longest - len(each)) for each in lists]
    return [[cell for part in parts for cell in part] for parts in zip(*padded, strict=True)]


def exact_layouts(rows):
    """Rows are (time, failed, count)."""
    singly = [(time, failed) for time, failed, count in rows for _ in range(count)]
    start = date(2020, 1, 13)
    yield ["time", "event", "n_events"], [[t, int(f), k] for t, f, k in rows]
    yield ["event time", "censor code", "number of events"], [[t, "CF"[f], k] for t, f, k in rows]
    yield (
        ["Number in State", "State F or S", "Time to F or S", "Subset ID"],
        [[k, "SF"[f], t, "A"] for t, f, k in rows],
    )
    yield ["Hours", "Event", "Count"], [[t, ("Right", "Failure")[f], k] for t, f, k in rows]
    yield ["Cycles", "Failure mode"], [[t, ("Suspended", "Crack")[f]] for t, f in singly]
    yield (
        ["Hours", "Failures", "Suspensions"],
        [[t, k if f else 0, 0 if f else k] for t, f, k in rows],
    )
    yield ["Start", "End", "Freq"], [[t, t if f else "", k] for t, f, k in rows]
    yield (
        ["failures", "right censored"],
        beside(*([[t] for t, f in singly if f == kind] for kind in (1, 0))),
    )
    yield (
        ["failures", "number of failures", "right censored", "number of right censored"],
        beside(*([[t, k] for t, f, k in rows if f == kind] for kind in (1, 0))),
    )
    for spelling in ("%Y-%m-%d", "%d.%m.%Y", "%m/%d/%Y", "%d %b %Y"):
        yield (
            ["Installed", "Removed", "Status"],
            [
                [f"{start:{spelling}}", f"{start + timedelta(t):{spelling}}", "SF"[f]]
                for t, f in singly
            ],
        )


ROWS = st.lists(st.tuples(st.integers(2, 900), st.booleans(), st.integers(1, 4)), max_size=6)


@settings(max_examples=8)
@given(ROWS)
def test_exact_times_in_every_layout(more):
    rows = [(37, True, 1), (950, False, 3), *more]
    expected = Counter((t, t if f else INF) for t, f, k in rows for _ in range(k))
    for heading, cells in exact_layouts(rows):
        for writer in WRITERS:
            assert units(writer(heading, cells)) == expected, (heading, writer)


@settings(max_examples=8)
@given(st.lists(st.integers(1, 30), min_size=4, max_size=7), st.integers(5, 300))
def test_inspections_in_every_layout(counts, step):
    *failing, running = counts
    end, rows = step * len(failing), [(k * step, (k + 1) * step, n) for k, n in enumerate(failing)]
    expected = Counter({(a, b): n for a, b, n in rows} | {(end, INF): running})
    layouts = [
        (
            ["Start", "End", "Frequency"],
            [*([a or "", b, n] for a, b, n in rows), [end, "", running]],
        ),
        (["Good at", "Bad at", "Qty"], [*([a, b, n] for a, b, n in rows), [end, "", running]]),
        (
            ["Number in State", "Last Inspected", "State F or S", "State End Time"],
            [*([n, a, "F", b] for a, b, n in rows), [running, 0, "S", end]],
        ),
        (
            ["Lower", "Upper", "Event", "Count"],
            [
                *([a or b, b, "Interval" if a else "Left", n] for a, b, n in rows),
                [end, end, "Right", running],
            ],
        ),
        (
            ["From", "To", "Failed", "Survivors"],
            [[a, b, n, running * (b == end)] for a, b, n in rows],
        ),
    ]
    for heading, cells in layouts:
        for writer in WRITERS:
            assert units(writer(heading, cells)) == expected, (heading, writer)
    starred = [[cell or "*" for cell in row] for row in layouts[0][1]]
    assert units(text(layouts[0][0], starred, " ")) == expected
    spans = [(a or -INF, b) for a, b in expected.elements()]
    assert units(stats.CensoredData(interval=spans)) == expected


@pytest.mark.parametrize(
    "content",
    [
        "Hours\tEvent\t\tCount\n120\tF\t2\n310\tC\t1\n",
        "\tMiles\tMode\t\tEvent\n\t120\tA\t\tFailure\n\t120\tA\t\tFailure\n\t310\tCensored\tCensored\n",
        "Hours\tEvent\tCount\n120\t\tF\t2\n310\t\tC\t\t1\n",
    ],
)
def test_tabs_that_only_align(content):
    assert units(content) == {(120, 120): 2, (310, INF): 1}


MODES = "Cycles,Mode,Event,Volts\n10,A,F,5\n20,B,F,5.0\n30,C,F,9\n40,,S,9\n"


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        (MODES, {"failed_value": ["A", "c"]}, [(10, 10), (20, INF), (30, 30), (40, INF)]),
        (MODES, {"where": "volts=5"}, [(10, 10), (20, 20)]),
        (MODES, {"where": {"Mode": ["A", "C"], "Volts": 9}}, [(30, 30)]),
        ("Hours,Type\n10,Left\n10,Right\n5,Failed\n", {}, [(0, 10), (10, INF), (5, 5)]),
        ("on,off,status\n100.1,700.1,S\n", {"start_column": 1, "time_column": 2}, [(600, INF)]),
        (
            "in,failed on\n2024-01-01,\n2024-01-01,2024-03-01\n",
            {"until": "2024-02-01"},
            [(31, INF)] * 2,
        ),
        ("in,failed on\n01/02/2024,03/02/2024\n", {"date_order": "dmy"}, [(2, 2)]),
        ("in,failed on\n01/02/2024,03/02/2024\n", {"date_order": "mdy"}, [(60, 60)]),
        ("in,failed on\n2024-01-01 06:00,2024-01-01 6:00 PM\n", {}, [(0.5, 0.5)]),
        (
            "Sold,Failed,Last seen\n2024-01-01,2024-01-03,\n2024-01-01,,2024-01-09\n",
            {},
            [(2, 2), (8, INF)],
        ),
    ],
)
def test_options_and_rarer_layouts(content, options, expected):
    assert units(content, **options) == Counter(expected)


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("start,stop,event\n0,50,1\n20,70,0\n30,90,1\n", {}, "delayed entry"),
        (
            "Part age,Lasted,Status\n3,410,F\n3,520,F\n2,640,S\n",
            {},
            "'Lasted' holds the time.*'Part age' holds the time",
        ),
        ("in,out\n01/02/2024,03/02/2024\n", {}, "2024-01-02 or 2024-02-01; say date_order"),
        ("in,out\n2024-01-02,\n2024-01-02,2024-05-01\n", {}, "row 2: the unit has no end date"),
        ("in,out\n2024-01-02,2024-02-30\n", {}, "row 2: '2024-02-30' is not a date"),
        ("Lower,Upper\n5,9\n8,6\n", {}, "row 3: 'Lower' is later"),
        ("Hours,Event\n5,Interval\n8,Right\n", {}, "only one time"),
        ("Hours,Side\n5,left\n8,right\n", {}, "may say which units failed"),
        ("Time,Unit\n5,h\n8,days\n", {}, "different units"),
        ("Hours,Mode\n5,0\n8,1\n9,2\n", {}, "unclear whether '0'"),
        (MODES, {"failed_value": "D"}, "does not fit"),
        (MODES, {"where": "Volts=7"}, "unknown value of 'Volts'"),
        ("Hours\n5\n8\n", {"failed_value": "F"}, "no column holds"),
    ],
)
def test_what_cannot_be_told_is_asked(content, options, message):
    with pytest.raises(InputError, match=message):
        units(content, **options)


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("Hours,Status,Stück\n120,F,1\n250,F,2\n300,F,1\n600,S,28\n", "--count-column 'Stück'"),
        ("Hours,Status,Prior\n250,F,0\n500,F,250\n750,F,500\n750,S,500\n", "--lower-column Prior"),
        ("time,status\n100,0\n200,0\n" + "600,1\n" * 9, "looks reversed"),
        ("100\n200\n" + "600\n" * 9, "still running"),
        ("Hours,Status,Count\n100,F,9\n200,F,5\n300,F,3\n300,S,9\n", "found at inspections"),
        ("Cycles,Cause\n10,Seal\n20,Crack\n35,Seal\n", "were pooled"),
        ("Serial,Hours,Status\nA,100,S\nB,100,S\nA,200,F\nB,220,F\n", "--layout units"),
    ],
)
def test_a_doubtful_reading_is_warned_of(content, said):
    (fit,) = lotlife.fit(io.StringIO(content), "exponential")
    assert any(said in warning for warning in fit.warnings)


def test_every_column_is_accounted_for_and_a_plain_record_has_no_warning():
    rows = [
        [f"S{k}", k + 1, 85, 100 + 37 * k, "SF"[k % 4 > 0], "Ann", "2024-05-01"] for k in range(12)
    ]
    heading = ["Serial", "No.", "Temp", "Hours", "Status", "Operator", "Date"]
    (fit,) = lotlife.fit(frame(heading, rows), "exponential")
    assert (fit.columns_used, fit.warnings) == (["Hours", "Status"], [])
    assert fit.columns_left_out == ["Serial", "No.", "Temp", "Operator", "Date"]


@pytest.mark.parametrize(
    ("content", "asked", "verdict"),
    [
        (
            frame(["serial", "time"], [[101, 70], [102, 80], [103, 90]]),
            {"n": 6, "c": 0},
            "undecided",
        ),
        ("Lower,Upper,Count\n40,80,1\n80,,5\n", {"n": 6, "c": 0}, "undecided"),
        ("Lower,Upper,Count\n60,80,1\n80,,5\n", {"n": 6, "c": 0}, "accept"),
        ("Lower,Upper,Count\n40,60,1\n80,,5\n", {"n": 6, "c": 0}, "reject"),
        ("Hours,Status,Stück\n20,F,4\n" + "60,S,1\n" * 8, {"n": 10, "c": 2}, "undecided"),
        (
            "Hours,Status,Stück\n20,F,4\n" + "60,S,1\n" * 8,
            {"n": 10, "c": 2, "ignore_column": 3},
            "accept",
        ),
        (
            "Hours,Status,Prior\n100,F,50\n50,S,0\n" + "100,S,100\n" * 8,
            {"n": 10, "c": 1},
            "undecided",
        ),
        ("Lot,Hours,Status\n" + "A,60,S\nB,60,S\n" * 3, {"n": 6, "c": 0}, "undecided"),
        ("Hours,Status,Rack\n" + "60,S,1\n60,S,2\n" * 3, {"n": 6, "c": 0}, "accept"),
        (
            "Hours,Status,Stage\n9,F,1\n60,S,1\n60,S,2\n",
            {"plan": lotlife.DoublePlan(2, 1, 0, 1)},
            "accept",
        ),
        (
            "Hours,Status,Stage\n9,F,1\n60,S,1\n8,F,2\n",
            {"plan": lotlife.DoublePlan(2, 1, 0, 1)},
            "reject",
        ),
        ("Tester,Hours\nA,9\nA,70\nB,8\nB,70\n", {"plan": lotlife.GroupPlan(2, 2, 1)}, "accept"),
        ("Tester,Hours\nA,9\nB,70\nA,8\nB,70\n", {"plan": lotlife.GroupPlan(2, 2, 1)}, "reject"),
    ],
)
def test_no_lot_is_accepted_on_a_doubtful_reading(content, asked, verdict):
    source = io.StringIO(content) if isinstance(content, str) else content
    assert lotlife.decide(source, test_time=60, **asked).verdict == verdict


def test_arrays_are_taken_only_for_what_they_are(tmp_path):
    assert lotlife.fit([20, 50, 80], "exponential", censored=[0, 0, 1])[0].scale == pytest.approx(
        75
    )
    (tmp_path / "a.csv").write_text("5\n7\n")
    for data, keywords, message in [
        ([[1, 70], [2, 80]], {}, "one list"),
        ([1, 2], {"failed": [1, 1], "censored": [0, 0]}, "not both"),
        ([1, 2], {"censored": [300, 400]}, "censored must be"),
        ([1, 2], {"by": "volts"}, "needs a table"),
        (tmp_path / "a.csv", {"failed": [1, 0]}, "failed goes with a list"),
    ]:
        with pytest.raises(InputError, match=message):
            lotlife.fit(data, "exponential", **keywords)


def written(fill):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Hours"])
        fill(sheet, lambda pattern: book.add_format({"num_format": pattern}))
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("pattern", ['0"+"', "0\\+", "0.0+", '[>=30]0"+";0'])
def test_a_number_format_may_mark_a_survivor(pattern):
    def fill(sheet, shown):
        sheet.write(1, 0, 12.5, shown('#,##0" h"'))
        sheet.write(2, 0, 30.25, shown(pattern))

    assert units(written(fill)) == {(12.5, 12.5): 1, (30.25, INF): 1}


def test_a_status_shown_by_its_format_and_durations():
    def fill(sheet, shown):
        sheet.write(0, 1, "Status")
        for row, (days, code) in enumerate([(0.5, 0), (1.25, 1)], 1):
            sheet.write(row, 0, days, shown("[h]:mm"))
            sheet.write(row, 1, code, shown('"suspended";;"failed"'))

    assert units(written(fill)) == {(12, 12): 1, (30, INF): 1}


def test_merged_times_hold_for_each_row_that_has_a_unit():
    def fill(sheet, shown, statuses="SSF"):
        sheet.merge_range(1, 0, 3, 0, 60, shown("0"))
        sheet.write_column(0, 1, ["Status", *statuses])

    assert units(written(fill)) == {(60, INF): 2, (60, 60): 1}
    with pytest.raises(InputError, match="A2:A4 may be one unit or several"):
        units(written(lambda *given: fill(*given, statuses="S")))


def test_formulas_that_were_never_calculated_are_refused():
    def fill(sheet, _):
        sheet.write_row(0, 1, ["failed"])
        sheet.write_row(1, 0, [60, "=IF(A2>5,1,0)"])

    with pytest.raises(InputError, match="B2 was never calculated"):
        units(written(fill))


def test_a_frame_of_dates_and_booleans():
    start = pd.to_datetime(["2024-01-01"] * 2)
    dated = pd.DataFrame(
        {"a": start, "b": start + pd.to_timedelta([3, 9], "D"), "failed": np.array([True, False])}
    )
    assert units(dated) == {(3, 3): 1, (9, INF): 1}
