"""Runs the examples of the README and docs/, each page in an empty folder.

`<!-- file: NAME -->` before a block writes it; `<!-- excerpt: PATH -->` says that what follows
stands in that file. `console` and `pycon` blocks are run, and `...` matches any text.
"""

import doctest
import io
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pytest

import lotlife
from lotlife.kernels.status import STATUSES
from lotlife.lifetimes.builtin import BUILT_IN
from lotlife.lifetimes.formula.parser import FUNCTIONS
from lotlife.records.options import ReadingOptions
from lotlife.records.reading import read_record
from lotlife.studies.schema import StudyFile
from lotlife.tables.register import TABLES

SCHEMES = "finite_lot", "group", "double", "repetitive", "chain", "dependent_state"
SCHEMES += "modified_chain", "resubmitted"
ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(
    r"(?:<!-- (\w+): (\S+) -->\n)?(?:```(\w+)\n(.*?)```|((?:\|[^\n]*\n)+))", re.DOTALL
)


def assert_raises_no_question(text):
    record = read_record(io.StringIO(text), ReadingOptions())
    assert record.warnings == []
    length = float(np.max(np.where(np.isfinite(record.upper), record.upper, record.lower)))
    for c in {0, max(record.failures - 1, 0), record.failures}:
        plans = []
        if record.has_lives and c < record.units:
            plans += [{"n": n, "test_time": length} for n in (record.units, 2 * record.units)]
        if record.has_times:
            total = lotlife.decide(io.StringIO(text), total_time=length * 1e4, c=0).time_on_test
            plans += [{"total_time": total * share} for share in (0.9, 1, 1.5)]
        for plan in plans:
            assert lotlife.decide(io.StringIO(text), c=c, **plan).readings is None, (text, plan, c)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_tells_the_truth(page, tmp_path, monkeypatch, run):
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(), {}
    for target in re.findall(r"\]\(([^)#]+)", text):
        assert (page.parent / target).exists(), target
    for mark, name, language, code, table in BLOCK.findall(text):
        if mark == "file":
            Path(name).write_text(code)
        elif mark == "excerpt":
            assert (code or table) in Path(name).read_text()
        elif language == "csv":
            assert_raises_no_question(code)
        elif language == "console":
            command, _, expected = code.partition("\n")
            if command.startswith("$ snakemake"):
                subprocess.run(command.split()[1:], check=True, capture_output=True)
                continue
            outcome = run(shlex.split(command)[2:])
            found = outcome.out or outcome.err
            assert doctest.OutputChecker().check_output(expected, found, doctest.ELLIPSIS), found
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            assert doctest.DocTestRunner().run(examples, clear_globs=False).failed == 0
            names = examples.globs


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("docs/distributions.md", [*BUILT_IN, *(family.cdf for family in BUILT_IN.values())]),
        ("config/studies/atlas.yaml", BUILT_IN),
        ("config/studies/sentinel.yaml", BUILT_IN),
        ("docs/studies.md", [f"`{key}`" for key in StudyFile.model_fields]),
        ("docs/results.md", [f"`{status}`" for status in STATUSES]),
        ("docs/results.md", [f"`{name}`" for name in TABLES if not name.startswith(SCHEMES)]),
        ("docs/formulas.md", FUNCTIONS.keys() - {"arccos", "arctan"}),
    ],
)
def test_lists_are_complete(file, words):
    assert [word for word in words if word not in (ROOT / file).read_text()] == []


def test_the_readmes_first_answers(run, tmp_path):
    rows = re.findall(r"\| `(--?[a-z].*-c \d.*)` \| ([^|]+) \|", (ROOT / "README.md").read_text())
    assert len(rows) == 4
    for arguments, words in rows:
        run("plan", arguments, "--report", page := tmp_path / "plan.html")
        assert f'class="lead">{words}' in page.read_text("utf-8")
