"""Running Snakemake on a prepared build."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from pathlib import Path

from lotlife.pipeline.preparing import Build
from lotlife.pipeline.tasks import RENDERED, SITE
from lotlife.sources import SHIPPED

SLURM_PROFILE = SHIPPED / "workflow" / "profiles" / "slurm"


def is_current(build: Build) -> bool:
    return (build.results.work / SITE).exists()


def progress(build: Build) -> tuple[int, int, int]:
    """Rows solved, rows in all, and studies finished."""
    solved = total = 0
    for task in build.tasks:
        for shard, pieces in enumerate(task.order["shards"]):
            rows = sum(piece["rows"] for piece in pieces)
            total += rows
            solved += rows * task.shard_receipt(shard).exists()
    return solved, total, sum((task.folder / RENDERED).exists() for task in build.tasks)


def announce_wait() -> None:
    print("Another build is using this folder; waiting for it to end.", file=sys.stderr)


def snakemake_log(build: Build) -> Path:
    return build.results.work / "snakemake.log"


def job_failures(build: Build) -> list[str]:
    """What failed jobs said, each once. A job that succeeds says nothing."""
    logs = sorted((build.results.work / "logs").glob("*.log"))
    return list(
        dict.fromkeys(filter(None, (log.read_text(errors="replace").strip() for log in logs)))
    )


def run_snakemake(
    build: Build, cores: int, options: Sequence[str], tick: Callable[[], None]
) -> int:
    """Its exit status. With `options` Snakemake speaks for itself; otherwise it writes a log."""
    for log in (build.results.work / "logs").glob("*.log"):
        log.unlink()
    command = [
        *(sys.executable, "-m", "snakemake", "--snakefile", str(SHIPPED / "Snakefile")),
        *("--directory", str(build.results.work), "--cores", str(cores)),
        *("--workflow-profile", str(SHIPPED / "workflow" / "profiles" / "default")),
        *options,
    ]
    environment = os.environ | {"LOTLIFE_PREPARED": "1"}
    with nullcontext() if options else snakemake_log(build).open("w") as output:
        # Snakemake shares our lock, so that it is held for as long as either of us lives.
        process = subprocess.Popen(
            command, env=environment, stdout=output, stderr=output, pass_fds=[build.lock.fileno()]
        )
        # Being told to stop must reach Snakemake too.
        previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
        try:
            while process.poll() is None:
                tick()
                try:
                    process.wait(0.2)
                except subprocess.TimeoutExpired:
                    continue
        finally:
            signal.signal(signal.SIGTERM, previous)
            if process.poll() is None:
                process.terminate()
                process.wait()
    return process.returncode
