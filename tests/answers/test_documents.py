"""Documents to sign."""

import hashlib
import html
import math
import re
import shlex

import pytest
from pypdf import PdfReader, PdfWriter

import lotlife

W = "plan -d weibull --shape beta=2 --specified 1000 -t 500 --confidence 0.9"
OVEN = "--activation-energy 0.7 --use-temperature 55C --test-temperature 125C"


def words(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.mark.parametrize(
    "arguments",
    [
        f"{W} -c 2",
        f"{W} --good-life 3000 --scheme double",
        f"{W} -c 1 --scheme group --group-size 4",
        f"{W} --good-life 1600 --scheme sequential",
        f"{W} --good-life 4000 --scheme repetitive",
        "plan --reliability 0.95 --confidence 0.95 -c 0",
        "plan --reliability 0.8 --confidence 0.9 -c 0",
        f"plan --reliability 0.9 --age 1000 --confidence 0.9 -c 0 {OVEN}",
        "plan -d exponential -t 20 --lot-size 500 --acceptable-life 3000",
        "plan --mtbf 1000 --confidence 0.9 -c 1 -n 10",
        "plan --mtbf 1000 --good-mtbf 2000 --confidence 0.9 --scheme sequential",
    ],
)
def test_a_plans_sheet_and_command_work_and_its_documents_carry_it(arguments, run, tmp_path):
    pdf, page = tmp_path / "plan.pdf", tmp_path / "plan.html"
    plan = run(arguments, "--json --report", pdf).json
    identifier = re.search(r"identifier is (\w{4}-\w{4})\.", run(arguments, "--report", page).text)[
        1
    ]
    pages = [each.extract_text() for each in PdfReader(pdf).pages]
    assert all(f"Plan {identifier}" in each for each in pages)
    for wanted in ("Requirement", "Procedure", "Signature", f"lotlife {lotlife.__version__}"):
        assert wanted in pages[0]
    text = page.read_text("utf-8")
    command = shlex.split(html.unescape(re.search("<code>(.*)</code>", text)[1]))
    assert run([*command[1:], "--json"]).json == plan

    # The paper sheet, typed up as it stands.
    sheet = text.partition("Record sheet")[2]
    headings = re.findall("<th .*?>(.*?)</th>", sheet)
    rows = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr><td>.*", sheet)]
    assert len(rows) >= (plan.get("most_units") or plan["n"] or 1)
    units, time = plan["n"] or 1, plan["test_time"]
    if "accept_times" in plan:
        time = plan["accept_times"][0]
    elif "accept" in plan:
        units = plan["accept"].index(0) + 1
    typed = {"Time on test": time, "Start": 0, "Result": "survived", "Remarks": ""}
    lines = [
        [cell or str(typed.get(name, f"SN{k}")) for name, cell in zip(headings, row, strict=True)]
        for k, row in enumerate(rows[:units])
    ]
    (tmp_path / "lot.csv").write_text("\n".join(map(",".join, [headings, *lines])))
    for document in (pdf, page):
        report = tmp_path / "report.pdf"
        verdict = run("decide", tmp_path / "lot.csv", "--plan", document, "--json --report", report)
        assert (verdict.json["verdict"], verdict.json["warnings"]) == ("accept", [])
    assert all(f"Plan {identifier}" in each.extract_text() for each in PdfReader(report).pages)
    assert "ACCEPT" in words(report)


def test_a_report_holds_the_checksum_and_keeps_users_text_as_text(run, tmp_path):
    heading = '<script>#panic("x") $a$ hours'
    record = tmp_path / "lot #1 [a].csv"
    record.write_text(f"{heading};status\n120;F\n500;S\n500;S\n")
    for name in ("report.pdf", "report.html"):
        assert run("decide", record, "-n 3 -c 0 -t 500 --report", tmp_path / name).status == 1
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "<script" not in page
    for text in (words(tmp_path / "report.pdf"), html.unescape(page)):
        for wanted in (hashlib.sha256(record.read_bytes()).hexdigest(), heading, "failed at 120"):
            assert wanted in text


def test_refusals(run, tmp_path):
    assert run(W, "--report", tmp_path / "a.pdf").refuses("--report takes one plan", "-c")
    assert run(W, "-c 0 --report", tmp_path / "a.docx").refuses(".pdf or .html")
    assert not list(tmp_path.iterdir())


def test_a_sequential_plan_has_its_chart_and_a_long_boundary_is_an_annex(tmp_path):
    plan = lotlife.plan(mtbf=1000, good_mtbf=1500, confidence=0.9, scheme="sequential")
    plan.save_report(tmp_path / "plan.pdf")
    text = words(tmp_path / "plan.pdf")
    order = "Signature", "where the test stops", "Real risks", "Annex: when", "Record sheet"
    assert sorted(order, key=text.index) == list(order)


def test_an_accelerated_procedure_gives_the_chambers_conditions(run, tmp_path):
    command = f"plan --failure-rate 100FIT --confidence 0.6 -c 0 --n 231 {OVEN} --report"
    run(command, tmp_path / "plan.pdf")
    # χ²(0.6; 2) / 2 × 1e7 h, over the factor and the units.
    assert math.ceil(-math.log(0.4) * 1e7 / 77.645 / 231) == 511
    assert "231 units × 511 h at 125 °C, no failure allowed" in words(tmp_path / "plan.pdf")
    procedure = words(tmp_path / "plan.pdf").partition("Procedure")[2].partition("Signature")[0]
    assert "at 125 °C" in procedure and "231 units for 510.865 h each" in procedure


def test_an_identifier_follows_the_numbers_and_terms_alone(tmp_path):
    asked = {"reliability": 0.9, "confidence": 0.9, "c": 0}
    plan = lotlife.plan(**asked)
    plan.save(tmp_path / "plan.json", details={"lot": "A"})
    assert lotlife.decide(plan=tmp_path / "plan.json", failures=0).identifier == plan.identifier
    same_size = lotlife.plan(**asked | {"confidence": 0.901})
    assert (same_size.n, same_size.identifier != plan.identifier) == (plan.n, True)
    assert lotlife.decide(n=22, c=0, failures=0).identifier is None


def test_a_name_may_hold_the_identifier(run, tmp_path):
    identifier = lotlife.plan(reliability=0.9, confidence=0.9, c=0).identifier
    command = "plan --reliability 0.9 --confidence 0.9 -c 0 --save"
    assert run(command, tmp_path / "plan-{id}.json").status == 0
    assert [file.name for file in tmp_path.iterdir()] == [f"plan-{identifier}.json"]
    both = tmp_path / "{id}.pdf", "--report", tmp_path / f"{identifier}.pdf"
    assert run(command, *both).refuses("writes that file too")


def test_a_pdf_without_its_plan_or_with_another_is_refused(run, tmp_path):
    for c in (0, 1):
        lotlife.plan(reliability=0.9, confidence=0.9, c=c).save_report(tmp_path / f"{c}.pdf")
    other = next(iter(PdfReader(tmp_path / "1.pdf").attachments.values()))[0]
    reprint, both, edited = PdfWriter(), PdfWriter(tmp_path / "0.pdf"), PdfWriter()
    reprint.add_page(PdfReader(tmp_path / "0.pdf").pages[0])
    both.add_attachment("other.json", other)
    edited.add_attachment("plan.json", other.replace(b'"c": 1', b'"c": 2'))
    for pdf, cause in ((reprint, "no saved plan"), (both, "several plans"), (edited, "edited")):
        pdf.write(tmp_path / "x.pdf")
        assert run("decide --failures 0 --plan", tmp_path / "x.pdf").refuses("x.pdf", cause)
    (tmp_path / "x.pdf").write_bytes((tmp_path / "0.pdf").read_bytes()[:3000])
    assert run("oc --plan", tmp_path / "x.pdf").refuses("x.pdf: not a readable PDF")


def test_a_report_names_failed_units_with_their_remarks(tmp_path):
    lines = [f"{k},SN{k},500,survived," for k in range(1, 5)] + ["5,SN5,212,failed,bearing seized"]
    (tmp_path / "lot.csv").write_text("\n".join(["Unit,Serial No,Hours,Status,Comments", *lines]))
    lotlife.decide(tmp_path / "lot.csv", n=5, c=0, test_time=500).save_report(tmp_path / "a.pdf")
    assert "SN5 6 failed at 212 h bearing seized" in words(tmp_path / "a.pdf")


DETAILS = """\
# for the fans
Product: Fan #2 <b>$x$</b>
part-number = 0042
lot: "2026-41"
failure definition: Speed below 90 %,
  or noise: over 40 dB
author: Planner
equipment: \uff21\u200cB
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_details_go_from_the_plan_to_the_report_as_text(encoding, run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "plan.txt").write_text(DETAILS, encoding, newline="\r\n")
    (tmp_path / "lot.txt").write_text('{"lot": 77, "product": "Fan #3", "author": "Tester"}')
    assert run(W, "-c 0 --details plan.txt --report plan.pdf").status == 0
    for text in ("Product Fan #2 <b>$x$</b>", "number 0042", "Lot 2026-41", "Author Planner"):
        assert text in words("plan.pdf")
    run("decide --plan plan.pdf --failures 0 --details lot.txt --report report.html")
    page = (tmp_path / "report.html").read_text("utf-8")
    shown = dict(re.findall(r'"row">(.*?)</th><td class="typed">(.*?)</td>', page, re.DOTALL))
    assert shown["Product"] == "Fan #3 (The plan says: Fan #2 &lt;b&gt;$x$&lt;/b&gt;)"
    assert shown["Equipment"] == "\uff21\u200cB"
    assert shown["Failure definition"] == "Speed below 90 %,\nor noise: over 40 dB"
    assert (shown["Lot"], shown["Author"], shown["Part number"]) == ("77", "Tester", "0042")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lot: 1\nprodcut: x", "line 2: unknown detail 'prodcut'; did you mean 'product'?"),
        ("lot: 1\nLot: 2", "line 2: 'Lot' is given twice"),
        ("just words", "line 1: write each detail as in"),
        ('{"lot": [1]}', "must be text"),
        ("lot: " + "x" * 2001, "longer than 2,000"),
    ],
    ids=range(5),
)
def test_bad_details_are_refused_before_anything_is_written(text, cause, run, tmp_path):
    (tmp_path / "d.txt").write_text(text)
    outcome = run(W, "-c 0 --details", tmp_path / "d.txt", "--report", tmp_path / "a.pdf")
    assert outcome.refuses("d.txt", cause) and not (tmp_path / "a.pdf").exists()


def test_documents_keep_the_evidence(tmp_path):
    record = tmp_path / "lot.csv"
    record.write_text("stage,hours,status\n1,90,F\n1,500,S\n2,340,F\n2,410,F\n")
    lotlife.decide(record, plan=lotlife.DoublePlan(2, 2, 0, 1), test_time=500).save_report(
        tmp_path / "a.pdf"
    )
    assert "4 2 failed at 340 h 1" in words(tmp_path / "a.pdf")
    asked = {"life": "B10", "specified": 100, "test_time": 100, "confidence": 0.9, "c": 0}
    lotlife.plan("weibull", from_=record, **asked).save_report(tmp_path / "b.pdf")
    assert hashlib.sha256(record.read_bytes()).hexdigest() in words(tmp_path / "b.pdf")


@pytest.mark.parametrize(("n", "verdict"), [(59, "reject"), (93, "accept")])
def test_a_reports_advice_names_no_flag(n, verdict, tmp_path):
    decision = lotlife.decide(n=n, failures=1, reliability=0.95, confidence=0.95)
    assert decision.verdict == verdict and "--extensions" in str(decision)
    decision.save_report(tmp_path / "report.html")
    text = (tmp_path / "report.html").read_text("utf-8")
    assert "“Extensions after failures”" in text and "--extensions" not in text
