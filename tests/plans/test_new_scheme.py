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

SITE = """
from pathlib import Path
from types import SimpleNamespace

from lotlife.web.server import application
from lotlife.web.site import Site

here = SimpleNamespace(run=lambda function, *arguments: function(*arguments))
address = "/plan?distribution=exponential&specified=10&test_time=1&confidence=0.9&scheme=pairs"
client = application(Site(Path("results"), here), 80).test_client()
print(client.get(f"{address}&pairs=1").text)
"""


def test_a_new_module_is_designed_tabulated_printed_and_judged(checkout, tmp_path, study):
    package = shutil.copytree(checkout / "src/lotlife", tmp_path / "src/lotlife")
    shutil.copy(checkout / "Snakefile", tmp_path)
    shutil.copytree(checkout / "workflow", tmp_path / "workflow")
    (package / "plans/schemes/pairs.py").write_text(MODULE)
    table, panel = package / "options/table.py", '"Other schemes": ['
    table.write_text(table.read_text("utf-8").replace(panel, panel + ENTRY), "utf-8")

    def lotlife(words):
        return python("-m", "lotlife", *words.split())

    def python(*words):
        return subprocess.run(
            [sys.executable, *words],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(package.parent), "COLUMNS": "200"},
            capture_output=True,
            text=True,
        ).stdout

    assert re.search(r"(?s)--pairs .* The most pairs that fail.*pairs,", lotlife("plan --help"))
    asked = "plan -d exponential --specified 10 -t 1 --confidence 0.9 --scheme pairs"
    p = stats.expon.cdf(0.1)
    expected = [stats.nbinom.ppf(0.9, c + 1, p) + c + 1 for c in (0, 2)]
    assert [each["n"] for each in json.loads(lotlife(f"{asked} --json"))] == expected
    assert json.loads(lotlife(f"{asked} --pairs 1 --json"))["n"] == expected[1]
    assert lotlife("decide --scheme pairs --n 9 --pairs 1 --failures 3").startswith("REJECT")
    page = python("-c", SITE)
    assert ">Pairs allowed</label>" in page
    assert f"n = {expected[1]:.0f}, pairs = 1" in page
    both = json.loads(lotlife(f"{asked} --good-life 50 --save plan.json --json"))
    assert stats.binom.sf(2 * both["pairs"], both["n"], stats.expon.cdf(0.02)) <= 0.05
    for more, verdict in ((0, "ACCEPT"), (1, "REJECT")):
        failures = 2 * both["pairs"] + more
        assert lotlife(f"decide --plan plan.json --failures {failures}").startswith(verdict)

    axes = {"confidence": 0.9, "time_ratio": 0.1, "life_ratio": 5, "pairs": [0, 1]}
    tables = ["pairs_plans", "pairs_two_point"]
    lotlife(f"build {study(distributions='exponential', tables=tables, formats='md', **axes).name}")
    stored = pq.read_table(tmp_path / "results/data/pairs_plans")
    assert (stored["n"].to_pylist(), str(stored["pairs"].type)) == (expected, "int64")
    (row,) = pq.read_table(tmp_path / "results/data/pairs_two_point").to_pylist()
    assert (row["n"], row["consumer_risk"]) == (both["n"], pytest.approx(both["consumer_risk"]))
    printed = (tmp_path / "results/report/studies/small/tables.md").read_text()
    assert "Pairs allowed" in printed
    assert "accept if at most pairs pairs fail" in printed
