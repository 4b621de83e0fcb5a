"""Small jobs, where starting up is most of the wait; and reading a piece of the atlas."""

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, cast

import yaml

import lotlife
from benchmarks.solving import Rows, timed
from lotlife.render import browsing
from lotlife.store.results import Results
from lotlife.web.server import application
from lotlife.web.site import Site

_PLAN = "plan -d weibull --shape beta=2 --specified 1000 -t 500 --confidence 0.9 -c 2"


def _seconds(folder: Path, *arguments: str, **environment: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | environment,
        check=True,
        capture_output=True,
    )
    return time.perf_counter() - start


def _in_turns(measure: str, ours: Callable[[], float], theirs: Callable[[], float]) -> Rows:
    mine, other = map(min, zip(*((ours(), theirs()) for _ in range(4)), strict=True))
    yield measure, f"{mine / other:.2f}×", f"{mine:.2f} s against {other:.2f} s"


def first_plan(folder: Path) -> Rows:
    def ours() -> float:
        shutil.rmtree(folder / "cache", ignore_errors=True)
        return _seconds(
            folder, "-m", "lotlife", *_PLAN.split(), NUMBA_CACHE_DIR=str(folder / "cache")
        )

    scipy = "from scipy import stats; stats.nbinom.ppf(0.9, 3, 0.18)"
    measure = "the first `plan`, with no compiled kernel, over one `nbinom.ppf` in a new Python"
    yield from _in_turns(measure, ours, lambda: _seconds(folder, "-c", scipy))


def _one_rule(folder: Path) -> float:
    (folder / "Snakefile").write_text('rule one:\n output: "one"\n shell: "touch {output}"\n')
    (folder / "one").unlink(missing_ok=True)
    return _seconds(folder, "-m", "snakemake", "--cores", "2")


def _new_build(folder: Path, *studies: str, compiled: bool = True) -> float:
    shutil.rmtree(folder / "results", ignore_errors=True)
    if not compiled:
        shutil.rmtree(folder / "cache", ignore_errors=True)
    command = "-m", "lotlife", "build", *studies, "--cores", "2"
    return _seconds(folder, *command, NUMBA_CACHE_DIR=str(folder / "cache"))


def small_study(folder: Path) -> Rows:
    study = {"confidence": [0.9, 0.95], "c": [0, 1], "time_ratio": [0.5, 1]}
    weibull = {"distributions": [{"name": "weibull", "shape": {"beta": 2}}]}
    (folder / "eight.yaml").write_text(yaml.safe_dump(weibull | study))
    measure = "an eight-cell study in all formats, over a one-rule Snakemake run"
    yield from _in_turns(
        measure, partial(_new_build, folder, "eight.yaml"), partial(_one_rule, folder)
    )


def default_build(folder: Path) -> Rows:
    for compiled, words in ((False, "no kernel compiled"), (True, "kernels compiled")):
        yield from _in_turns(
            f"the default build with {words}, over a one-rule Snakemake run",
            partial(_new_build, folder, compiled=compiled),
            partial(_one_rule, folder),
        )


def atlas_reads(folder: Path) -> Rows:
    import duckdb

    _seconds(folder, "-m", "lotlife", "build", "atlas")
    results = folder / "results"

    def against_duckdb(measure: str, work: Callable[[], int], **filters: object) -> Rows:
        where = " AND ".join(f"{name} = {value!r}" for name, value in filters.items())
        query = f"SELECT * FROM '{results}/data/plans/*/*.parquet' WHERE {where}"
        ours, rows = timed(work, threads=2)
        theirs, expected = timed(lambda: duckdb.sql(query).df(), threads=2)
        assert rows == len(expected) > 0
        detail = f"{ours:.3f} s against {theirs:.3f} s, for {rows:,} rows"
        yield f"{measure}, over DuckDB's query", f"{ours / theirs:.2f}×", detail

    one = {"distribution": "weibull", "shape_1": 2.0, "life": "mean"}
    asked = {"distribution": "weibull", "shape_1": "2"}
    yield from against_duckdb(
        "the rows of a page of the atlas on the site",
        lambda: len(browsing.select(Results(results), asked).rows()),
        **one,
    )
    site = application(Site(results, cast(Any, None)), 80).test_client()  # a table needs no worker
    yield from against_duckdb(
        "that page whole, laid out and with its links",
        lambda: site.get("/tables", query_string=asked).text.count("<td>"),
        **one,
    )
    for words, filters in (
        ("one table", one),
        ("one cell of every table", {"life": "B10", "confidence": 0.9, "c": 2, "time_ratio": 0.5}),
    ):
        yield from against_duckdb(
            f"`read` of {words} of the atlas",
            lambda filters=filters: len(lotlife.read("plans", results, **filters)),
            **filters,
        )
