"""Documents to sign."""

import hashlib
import html
import re
import shlex

import pytest
from pypdf import PdfReader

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
def test_a_plan_fits_two_pages_and_its_sheet_and_command_work(arguments, run, tmp_path):
    saved, pdf, page = (tmp_path / f"plan.{kind}" for kind in ("json", "pdf", "html"))
    plan = run(arguments, "--json --save", saved, "--report", pdf).json
    assert len(PdfReader(pdf).pages) <= 2
    for wanted in ("Requirement", "Real risks", "Signature", f"lotlife {lotlife.__version__}"):
        assert wanted in words(pdf)
    run(arguments, "--report", page)
    text = page.read_text("utf-8")
    command = shlex.split(html.unescape(re.search("<code>(.*)</code>", text)[1]))
    assert run([*command[1:], "--json"]).json == plan

    sheet = text.partition("Record sheet")[2]
    headings = re.findall("<th .*?>(.*?)</th>", sheet)
    rows = [re.findall("<td>(.*?)</td>", row) for row in re.findall("<tr><td>.*", sheet)]
    if "mtbf" in plan:
        typed = {"cumulative time": plan.get("total_time") or plan["accept_times"][0]}
    else:
        units = plan["n"]
        if "accept" in plan:
            units = plan["accept"].index(0) + 1
        testers = plan.get("groups", 1)
        typed = {"time": plan["test_time"], "result": "pass", "count": units // testers, "stage": 1}
        if "count" not in headings:
            rows = rows[:units]
    if "unit" not in headings:
        rows = [
            [str(k + 1) if name == "tester" else "" for name in headings]
            for k in range(plan.get("groups", 1))
        ]
    typed |= {"status": "survived", "remarks": ""}
    lines = [
        [cell or str(typed[name]) for name, cell in zip(headings, row, strict=True)] for row in rows
    ]
    (tmp_path / "lot.csv").write_text("\n".join(map(",".join, [headings, *lines])))
    verdict = run("decide", tmp_path / "lot.csv", "--plan", saved, "--json --report", pdf).json
    assert (verdict["verdict"], verdict["warnings"]) == ("accept", [])
    assert "ACCEPT" in words(pdf)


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


def test_a_long_boundary_is_an_annex_after_the_two_signed_pages(tmp_path):
    plan = lotlife.plan(mtbf=1000, good_mtbf=1500, confidence=0.9, scheme="sequential")
    plan.save_report(tmp_path / "plan.pdf")
    _, second, third = (page.extract_text() for page in PdfReader(tmp_path / "plan.pdf").pages)
    assert ("Record sheet" in second, "Signature" in second, "Annex" in third) == (True,) * 3


def test_documents_keep_the_evidence(tmp_path):
    record = tmp_path / "lot.csv"
    record.write_text("stage,hours,status\n1,90,F\n1,500,S\n2,340,F\n2,410,F\n")
    lotlife.decide(record, plan=lotlife.DoublePlan(2, 2, 0, 1), test_time=500).save_report(
        tmp_path / "a.pdf"
    )
    assert "4 2 failed at 340 1" in words(tmp_path / "a.pdf")
    asked = {"life": "B10", "specified": 100, "test_time": 100, "confidence": 0.9, "c": 0}
    lotlife.plan("weibull", from_=record, **asked).save_report(tmp_path / "b.pdf")
    assert hashlib.sha256(record.read_bytes()).hexdigest() in words(tmp_path / "b.pdf")
