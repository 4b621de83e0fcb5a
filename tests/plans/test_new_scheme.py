"""A scheme is one module, and its new number one option: put into a copy of the package, they
work everywhere.
"""

import json
import os
import re
import shutil
import subprocess
import sys

import pyarrow.parquet as pq
import pytest
from scipy import stats

MODULE = """
from dataclasses import dataclass

import numpy as np

from lotlife.kernels.status import MAX_N
from lotlife.plans.counts import Verdicts
from lotlife.plans.judging import judge_one_sample
from lotlife.plans.numbers import N, Number
from lotlife.plans.plan import Plan
from lotlife.plans.searches import Sizes, smallest_size

PAIRS = Number("pairs", 0, 50, "Pairs allowed", tried=(0, 1), usual=1)


@dataclass(frozen=True)
class PairsPlan(Plan):
    n: int
    pairs: int

    scheme = "pairs"
    label = "plan in pairs"
    numbers = (N, PAIRS)
    given = (PAIRS,)

    def verdicts(self, counts):
        return Verdicts(*counts.tails(self.n, 2 * self.pairs)[:2])

    def rule(self):
        return f"Test {self.n} units; accept if at most {self.pairs} pairs fail."

    def judge(self, outcome):
        return judge_one_sample(self.n, 2 * self.pairs, outcome)

    @classmethod
    def design(cls, problem):
        sizes = Sizes(lambda plans: (2 * plans["pairs"] + 1, MAX_N))
        return smallest_size(cls, problem, sizes, [{"pairs": np.arange(51.0)}])

    @classmethod
    def of(cls, numbers):
        return cls(int(numbers["n"]), int(numbers["pairs"]))
"""

ENTRY = """
        Option("pairs", Value.PLAN_NUMBER, _BY_RISKS, "Pairs allowed", "The most pairs that fail."),
"""

# In one process: each command's output, and then the page at an address.
DRIVER = """
import contextlib, io, json, pathlib, sys, types

from lotlife.cli.main import app
from lotlife.web.server import application
from lotlife.web.site import Site

*commands, address = sys.argv[1:]
said = []
for command in commands:
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
        app(command.split())
    said.append(out.getvalue())
here = types.SimpleNamespace(run=lambda function, *arguments: function(*arguments))
page = application(Site(pathlib.Path("results"), here), 80).test_client().get(address)
print(json.dumps([*said, page.text]))
"""


def test_a_new_module_is_designed_tabulated_audited_and_judged(checkout, tmp_path, study):
    package = shutil.copytree(checkout / "src/lotlife", tmp_path / "src/lotlife")
    shutil.copy(checkout / "Snakefile", tmp_path)
    shutil.copytree(checkout / "workflow", tmp_path / "workflow")
    (package / "plans/schemes/pairs.py").write_text(MODULE)
    table, panel = package / "options/table.py", '"Other schemes": ['
    table.write_text(table.read_text("utf-8").replace(panel, panel + ENTRY), "utf-8")

    asked = "plan -d exponential --specified 10 -t 1 --confidence 0.9 --scheme pairs"
    axes = {"confidence": 0.9, "time_ratio": 0.1, "life_ratio": 5, "pairs": [0, 1]}
    tables = ["pairs_plans", "pairs_two_point"]
    steps = [
        "plan --help-all",
        f"{asked} --json",
        f"{asked} --good-life 50 --json",
        f"{asked} --pairs 1 --save plan.json",
        "decide --plan plan.json --failures 2",
        "decide --scheme pairs --n 9 --pairs 1 --failures 3",
        f"build {study(distributions='exponential', tables=tables, formats='md', **axes).name}",
        "audit results/report/studies/small/tables.md --study small.yaml --json",
        "/plan?distribution=exponential&specified=10&test_time=1&confidence=.9&scheme=pairs&pairs=1",
    ]
    environment = os.environ | {"PYTHONPATH": str(package.parent), "COLUMNS": "200"}
    output = subprocess.check_output(
        [sys.executable, "-c", DRIVER, *steps], cwd=tmp_path, env=environment
    )
    helped, trade_off, both, one, passing, failing, _, audited, page = json.loads(output)

    assert re.search(r"(?s)--pairs .* The most pairs that fail.*pairs,", helped)
    expected = [stats.nbinom.ppf(0.9, c + 1, stats.expon.cdf(0.1)) + c + 1 for c in (0, 2)]
    assert [each["n"] for each in json.loads(trade_off)] == expected
    both = json.loads(both)
    assert stats.binom.sf(2 * both["pairs"], both["n"], stats.expon.cdf(0.02)) <= 0.05
    assert all(f"n = {expected[1]:.0f}, pairs = 1" in text for text in (one, page))
    assert (passing[:6], failing[:6]) == ("ACCEPT", "REJECT")
    assert ">Pairs allowed</label>" in page
    stored = pq.read_table(tmp_path / "results/data/pairs_plans")
    assert (stored["n"].to_pylist(), str(stored["pairs"].type)) == (expected, "int64")
    (row,) = pq.read_table(tmp_path / "results/data/pairs_two_point").to_pylist()
    assert (row["n"], row["consumer_risk"]) == (both["n"], pytest.approx(both["consumer_risk"]))
    printed = (tmp_path / "results/report/studies/small/tables.md").read_text()
    assert "Pairs allowed" in printed
    audits = [(x["table"], x["cells"] > 0, x["differing"]) for x in json.loads(audited)["tables"]]
    assert audits == [(name, True, 0) for name in tables]
    assert "accept if at most pairs pairs fail" in printed
