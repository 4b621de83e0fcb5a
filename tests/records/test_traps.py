"""Records that are easily misread. Rows are parted by |."""

import openpyxl
import pytest
from records.typed import file

import lotlife

FIVE = {"n": 5, "c": 0, "test_time": 500}


def rows(pattern, first, last):
    return "|".join(pattern.format(k) for k in range(first, last + 1))


@pytest.mark.parametrize(
    ("text", "failures", "survivors", "verdict"),
    [
        (f"unit,result|1001,fail|{rows('{},pass', 1002, 1005)}", 1, 4, "reject"),
        (f"serial,result|{rows('A{},pass', 1, 5)}", 0, 5, "accept"),
        (f"result|{rows('pass', 1, 5)}", 0, 5, "accept"),
        (f"result|withdrawn|{rows('pass', 1, 4)}", 0, 4, "undecided"),
        ("status,count|passed,600|failed,550", 550, 600, "reject"),
        ("status,count|passed,5", 0, 5, "accept"),
        (f"unit,test hours,failure time|1,500,320|{rows('{},500,', 2, 5)}", 1, 4, "reject"),
        (f"unit,test hours,failure time|{rows('{},500,', 1, 5)}", 0, 5, "accept"),
        (
            f"unit,last ok,hours,result|1,250,1000,fail|{rows('{},1000,1000,pass', 2, 5)}",
            *(0, 4, "undecided"),
        ),
        (
            f"hours,status,comment|500,S,failed at 320 h and replaced|{rows('500,S,', 1, 4)}",
            *(0, 5, "undecided"),
        ),
        (f"hours,status,comment|500,S,no failure seen|{rows('500,S,', 1, 4)}", 0, 5, "accept"),
        (
            f"# status: 0 = failed, 1 = running|hours,status|90,0|{rows('500,1', 1, 4)}",
            1,
            4,
            "reject",
        ),
        (f"hours,mode|500,intact|500,end of test|{rows('500,test stopped', 1, 3)}", 0, 5, "accept"),
        ("time,n.risk,n.event,n.censor|100,20,2,0|200,18,3,1|500,14,4,10", 9, 10, "reject"),
    ],
)
def test_verdicts(text, failures, survivors, verdict):
    found = lotlife.decide(file(text), **FIVE)
    assert (found.failures, found.survivors, found.verdict) == (failures, survivors, verdict)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("120 (cracked)|500+|500+|500+|500+|500+", "row 1"),
        ("hours,status,hours,status|500,S,120,F|500,S,500,S", "one under the other"),
        ("serial,hours|A1,100|A2,200|A3,300|MTTF,200", "a summary"),
        ("unit,result|1,pass|2,fail|3,fail", "holds no times"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(lotlife.InputError, match=cause):
        lotlife.fit(file(text), "weibull")


def test_a_second_block_left_out_stops_an_acceptance():
    text = f"hours,status,hours,status|500,S,120,F|{rows('500,S,500,S', 1, 4)}"
    assert lotlife.decide(file(text), **FIVE, time_column=1, status_column=2).verdict == "undecided"


def test_a_label_written_once_holds_for_its_block():
    blocks = {125: [250, 310, 360, 420], 105: [800, 950, 1100, 1300], 85: [2400, 2900, 3300, 3900]}
    once, always = (
        "temp,hours|"
        + "|".join(
            f"{t if full or not k else ''},{x}" for t in blocks for k, x in enumerate(blocks[t])
        )
        for full in (False, True)
    )
    for options in ({"by": "temp"}, {"where": "temp=105"}, {}):
        ours, expected = (lotlife.fit(file(x), "weibull", **options)[0] for x in (once, always))
        assert (ours.shape, ours.warnings) == (expected.shape, expected.warnings)


def test_a_second_sheet_with_one_unit_is_not_passed_over(tmp_path):
    book = openpyxl.Workbook()
    for sheet, units in (
        (book.active, [[500, "S"]] * 5),
        (book.create_sheet("Oven 2"), [[120, "F"]]),
    ):
        for row in (["hours", "status"], *units):
            sheet.append(row)
    book.save(tmp_path / "lot.xlsx")
    with pytest.raises(lotlife.InputError, match="'Oven 2' all hold numbers"):
        lotlife.decide(tmp_path / "lot.xlsx", **FIVE)
