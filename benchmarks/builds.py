"""Whole builds of the atlas's distributions, against the time merely to write their tables."""

import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq
import yaml

from benchmarks.solving import Rows
from lotlife.sources import SHIPPED
from lotlife.store.parts import open_writer
from lotlife.studies.loading import load_study
from lotlife.studies.shards import blocks, shards
from lotlife.tables.arrow import solved_batch

CORES = 2

# Run in a fresh, small process, since a child's peak memory starts from its parent's. Nobody waits
# for a build's workers, so they count only if this process adopts them, which takes Linux.
_MEASURED = """
import contextlib, ctypes, os, resource, subprocess, sys
if sys.platform == "linux":
    ctypes.CDLL(None).prctl(36, 1, 0, 0, 0)  # PR_SET_CHILD_SUBREAPER
subprocess.run(sys.argv[1:], check=True, capture_output=True)
with contextlib.suppress(ChildProcessError):
    while True:
        os.wait()
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _atlas(folder: Path, ratios: int) -> Path:
    """The atlas with this many time ratios over its range; each gives about 435,000 plans."""
    study = yaml.safe_load((SHIPPED / "config" / "studies" / "atlas.yaml").read_text())
    study["time_ratio"] = [round(0.1 + 2.9 * k / (ratios - 1), 4) for k in range(ratios)]
    path = folder / f"atlas{ratios}.yaml"
    path.write_text(yaml.safe_dump(study))
    return path


def _build(path: Path, out: Path) -> tuple[float, float, int, int]:
    """Seconds, the largest process's peak MiB, rows and bytes."""
    command = [sys.executable, "-m", "lotlife", "build", path, "--out", out, "--cores", str(CORES)]
    os.sync()
    start = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", _MEASURED, *command])
    seconds = time.perf_counter() - start
    files = list(out.glob("data/plans/*/*.parquet"))
    rows = sum(pq.read_metadata(file).num_rows for file in files)
    size = sum(file.stat().st_size for file in files)
    shutil.rmtree(out)
    return seconds, int(peak) / (2**20 if sys.platform == "darwin" else 2**10), rows, size


def _write_only(path: Path, out: Path, coded: bool) -> float:
    """The same rows, ready in memory, into the same files with the same options, two files at a
    time. Text is plain, as `compile_study` gives it, or `coded` as dictionaries, which is faster.
    """
    study, seconds = load_study(path), 0.0
    pieces = [piece for shard in shards(study) for piece in shard.pieces]
    out.mkdir()

    def write(number: int, batches: list[Any]) -> None:
        with open_writer(out / f"{number}.parquet", batches[0].schema) as writer:
            for batch in batches:
                writer.write_batch(batch)

    for first in range(0, len(pieces), CORES):
        ready = [
            [
                solved_batch(block, coded)
                for block in islice(blocks(study, "plans"), piece.first, piece.stop)
            ]
            for piece in pieces[first : first + CORES]
        ]
        os.sync()
        start = time.perf_counter()
        with ThreadPoolExecutor(CORES) as pool:
            list(pool.map(write, range(first, first + CORES), ready))
        seconds += time.perf_counter() - start
        del ready
    shutil.rmtree(out)
    return seconds


def builds(folder: Path) -> Rows:
    _build(_atlas(folder, 2), folder / "out")  # compiles the kernels
    tenth, path, out = _atlas(folder, 23), _atlas(folder, 230), folder / "out"
    # The best of three for each, taken in turns, since a shared machine's speed drifts.
    rounds = [
        (
            _build(tenth, out),
            _build(path, out),
            _write_only(path, out, False),
            _write_only(path, out, True),
        )
        for _ in range(3)
    ]
    small, (seconds, peak, rows, size), plain, coded = map(min, zip(*rounds, strict=True))
    for writing, tables in (
        (plain, "those tables"),
        (coded, "them with text already dictionary-coded"),
    ):
        yield (
            f"whole build of {rows / 1e6:.0f} million plans, over pyarrow's time to write {tables}",
            f"{seconds / writing:.2f}×",
            f"{seconds:.1f} s against {writing:.1f} s",
        )
    yield (
        f"time from {small[2] / 1e6:.0f} to {rows / 1e6:.0f} million plans",
        f"{seconds / small[0]:.1f}×",
        f"{seconds:.1f} s against {small[0]:.1f} s",
    )
    yield (
        "peak memory of any job",
        f"{peak:.0f} MiB",
        f"{small[1]:.0f} MiB at a tenth",
    )
    yield "file size", f"{size / rows:.1f} bytes a plan", f"{size / 1e9:.2f} GB"
