"""Numbers read back out of every format, against the Parquet; and users' text staying text."""

import csv
import io
import math
import re
import shutil
import subprocess
from html import unescape

import openpyxl
import pypdf
import pytest
import yaml

import lotlife
from lotlife.render.site import render_study
from lotlife.store.results import Results

TITLE = (
    r"=1+1 <script>alert(1)</script> & 50% a_b #1 $x$ \input{/etc/hostname} | *b* @me Жизнь 寿命"
)
NAME = r"=<b>_#$\relax|&é"
STUDY = {
    "title": TITLE,
    "distributions": [{"name": NAME, "cdf": "1 - exp(-x^λ_1)", "shape": {"λ_1": 2}}],
    "confidence": [0.75, 0.9, 0.95],
    "c": {"from": 0, "to": 24},
    "time_ratio": [1e-9, 0.3, 1],
    "life_ratio": [2, 4],
    "p": [0.0001, 0.1],
    "tables": ["plans", "oc", "two_point", "factors"],
}
NUMBER = r"\d[\d.]*(?:e[-+]\d+)?|–"


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("formats")
    (folder / "odd.yaml").write_text(yaml.safe_dump(STUDY))
    subprocess.run(["lotlife", "build", "odd.yaml"], cwd=folder, check=True, capture_output=True)
    return folder / "results"


@pytest.fixture(scope="module")
def report(results):
    return results / "report/studies/odd"


@pytest.fixture(scope="module")
def expected(results):
    """Every row of numbers that the tables must show, worked out here from the stored values."""
    plans, oc, two_point, factors = (lotlife.read(name, results) for name in STUDY["tables"])
    plans["ratio"] = [math.ceil(x * 100) / 100 if x > 0 else x for x in plans.min_life_ratio]
    rows = [
        [*key, *line[column]]
        for column in ("n", "ratio")
        for key, line in plans.groupby(["confidence", "c"])
    ]
    rows += [
        [*key, line.n.iloc[0], *line.p_accept.round(4)]
        for key, line in oc.groupby(["confidence", "c", "time_ratio"])
    ]
    rows += [
        [*key, *line[["n", "c"]].to_numpy().ravel()]
        for key, line in two_point.groupby(["confidence", "life_ratio"])
    ]
    rows += [
        [100 * row.p, round(100 * getattr(row, name), 5)]
        for name in factors.columns[-4:-1]
        for row in factors.itertuples()
    ]
    return [tuple(None if math.isnan(x) else float(f"{x:.12g}") for x in row) for row in rows]


def pdf_text(path):
    return "\n".join(
        page.extract_text(extraction_mode="layout") for page in pypdf.PdfReader(path).pages
    )


def lines_of(kind, report):
    if kind == "html":
        return [
            unescape(re.sub("<[^>]+>", " ", row))
            for row in re.findall("<tr.*?</tr>", (report / "index.html").read_text())
        ]
    if kind == "csv":
        files = sorted((report / "csv").iterdir())
        return [
            " ".join(row)
            for file in files
            for row in csv.reader(io.StringIO(file.read_text("utf-8-sig")))
        ]
    if kind == "xlsx":
        cells = [
            row for sheet in openpyxl.load_workbook(report / "tables.xlsx") for row in sheet.values
        ]
        return [
            " ".join(
                "–" if str(x).startswith("–") else "text" if isinstance(x, str) else repr(x)
                for x in row
                if x is not None
            )
            for row in cells
        ]
    if kind == "pdf":
        return pdf_text(report / "tables.pdf").splitlines()
    return (report / f"tables.{kind}").read_text().replace("--\\textsuperscript", "–").splitlines()


@pytest.mark.parametrize("kind", ["html", "md", "tex", "csv", "xlsx", "pdf"])
def test_numbers_read_back(kind, report, expected):
    found = iter(
        tuple(None if x == "–" else float(x.rstrip(".")) for x in re.findall(NUMBER, line))
        for line in lines_of(kind, report)
    )
    assert len(expected) == 387
    for row in expected:
        assert row in found  # an iterator, so the order is checked too


def test_users_text_stays_text(report):
    page, markdown = (report / "index.html").read_text(), (report / "tables.md").read_text()
    for text in (page, (report.parents[1] / "index.html").read_text(), markdown):
        assert "<script" not in text
        assert "<b>_" not in text
    assert TITLE in unescape(page)
    assert r"a\_b \#1 \$x\$ \\input{/etc/hostname} \| \*b\*" in markdown
    book = openpyxl.load_workbook(report / "tables.xlsx")
    assert book["Contents"]["A1"].value == TITLE
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    for file in (report / "csv").iterdir():
        assert not any(
            cell.startswith(tuple("=+-@"))
            for row in csv.reader(file.read_text("utf-8-sig").splitlines())
            for cell in row
        )
    squeezed = "".join(pdf_text(report / "tables.pdf").split())
    assert "".join(TITLE.split()[:-1]) in squeezed
    assert NAME in squeezed


def test_captions_and_footnotes(report):
    assert "(continued)" in pdf_text(report / "tables.pdf")
    markdown = (report / "tables.md").read_text()
    assert markdown.count("Life means the mean life.") >= 4
    assert "(a) No answer: more units would be needed than the limit allows." in markdown


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_the_latex_compiles_as_it_is(report, built, tmp_path):
    for source in [*built.glob("report/studies/*/tables.tex"), report / "tables.tex"]:
        done = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", source],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            errors="replace",
        )
        assert done.returncode == 0, done.stdout[-1500:]
    text = "".join(pdf_text(tmp_path / "tables.pdf").split())
    assert r"50%a_b#1$x$\input{/etc/hostname}|" in text.replace("-", "")  # it may hyphenate
    assert "continued" in text


def test_the_same_results_give_the_same_bytes(results, report, tmp_path):
    copy = shutil.copytree(results, tmp_path / "copy", ignore=shutil.ignore_patterns("report"))
    render_study(Results(copy), "odd")
    files = [file.relative_to(results) for file in report.rglob("*") if file.is_file()]
    assert {file.suffix for file in files} >= {".pdf", ".svg", ".xlsx"}
    assert [
        file for file in files if (copy / file).read_bytes() != (results / file).read_bytes()
    ] == []


def test_a_papers_tables_keep_its_numbers_and_layout(built):
    folder = built / "report/studies"
    rows = list(csv.reader((folder / "rao/csv/table-3.csv").read_text("utf-8-sig").splitlines()))
    assert rows[3] == ["P*", "n", "c", "Time ratio", "2", "4", "6", "8", "10", "12"]
    assert rows[4][:6] == ["0.75", "32", "2", "0.241", "0.6975", "0.9291"]  # it prints n = 22
    assert [
        len(list((folder / name / "figures").glob("*.svg")))
        for name in ("suresh", "sriramachandran")
    ] == [2, 1]


def test_the_errata_mark_just_the_differing_cells(built):
    for paper, cells in lotlife.read("audit", built).groupby("paper"):
        page = (built / "report/studies" / paper / "errata.html").read_text()
        marked = re.findall(r'<s title="printed">(.*?)</s>', page)
        assert sorted(map(float, marked)) == sorted(cells.printed[cells.verdict != "match"])
        assert page.count("<small>▲") == cells.unsafe.sum()
        assert page.count('<td class="unchecked">') == (126 - 87 if paper == "geetha" else 0)


def test_a_study_too_big_to_print_gets_a_query_that_runs(study, tmp_path, run, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("build", study(formats=["pdf"], time_ratio={"from": 0.001, "to": 6, "step": 0.001}))
    (page,) = (tmp_path / "results/report/studies/small").glob("[!.]*")
    assert "6,000 values from 0.001 to 6" in page.read_text()
    query = unescape(re.search("<code>import lotlife(.*)</code>", page.read_text(), re.DOTALL)[1])
    assert len(eval(query)) == 36_000
