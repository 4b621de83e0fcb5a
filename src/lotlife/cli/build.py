"""`lotlife build`."""

import os
import sys
import time
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lotlife.answers.report import Grid, as_text, paragraph
from lotlife.errors import InputError
from lotlife.wording import counted

if TYPE_CHECKING:
    from lotlife.pipeline.preparing import Build

_MOST_LINES = 40


def build(
    studies: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="STUDY.yaml",
            help="Study files, or names of shipped ones such as atlas. Without any, those in "
            "config.yaml.",
        ),
    ] = None,
    out: Annotated[
        Path, typer.Option("--out", "-o", metavar="DIR", help="The results folder.")
    ] = Path("results"),
    cores: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Cores to use; all, if not given.")
    ] = None,
    rows_per_job: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="Shard by rows, not by work. The data are the same."),
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit the jobs to SLURM.")] = False,
) -> None:
    """Build studies into Parquet tables and a report. Only what has changed is rebuilt.

    lotlife build bearings.yaml --out results [-- SNAKEMAKE_OPTIONS]
    """
    from importlib.util import find_spec

    from lotlife.pipeline import running
    from lotlife.pipeline.configuration import config_folder
    from lotlife.pipeline.preparing import prepare

    started, words = time.monotonic(), studies or []
    passed = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    paths = [Path(word) for word in words[: len(words) - len(passed)]]
    if slurm and not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(
            "--slurm needs the SLURM executor plugin: install lotlife with its [slurm] extra"
        )
    options = ["--profile", str(running.SLURM_PROFILE)] * slurm + passed
    prepared = prepare(paths, out, config_folder(), rows_per_job, running.announce_wait)
    current = running.is_current(prepared)
    idle = current and not options
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    status = 0 if idle else _run(prepared, cores or usable or 1, options)
    if status:
        _explain_failure(prepared, status, spoken=bool(options))
    if running.is_current(prepared) and not (current and passed):  # --dag and the like own stdout
        _summarise(
            prepared, out, "Up to date" if idle else f"Built in {time.monotonic() - started:.0f} s"
        )


def _run(prepared: "Build", cores: int, options: list[str]) -> int:
    from rich.console import Console
    from rich.progress import Progress

    from lotlife.pipeline import running

    console = Console(stderr=True)
    live, shown = console.is_terminal and not options, [(0, 0, 0)]
    with Progress(console=console, transient=True, disable=not live) as bars:
        rows, reports = (
            bars.add_task("Solving"),
            bars.add_task("Reporting", total=len(prepared.tasks)),
        )

        def tick() -> None:
            solved, total, finished = now = running.progress(prepared)
            bars.update(rows, completed=solved, total=total, description=f"Solving {total:,} rows")
            bars.update(reports, completed=finished)
            if not live and not options and now != shown[-1]:
                print(
                    f"solved {solved:,} of {total:,} rows; studies reported: {finished} of "
                    f"{len(prepared.tasks)}",
                    file=sys.stderr,
                )
                shown.append(now)

        return running.run_snakemake(prepared, cores, options, tick)


def _explain_failure(prepared: "Build", status: int, spoken: bool) -> None:
    from lotlife.pipeline import running

    failures = running.job_failures(prepared)
    if not failures and not spoken:
        failures = [
            "\n".join(
                running.snakemake_log(prepared).read_text(errors="replace").splitlines()[-15:]
            )
        ]
    for failure in failures:
        lines = failure.splitlines()
        more = [f"  … and {len(lines) - _MOST_LINES:,} more"] * (len(lines) > _MOST_LINES)
        print("lotlife:", "\n".join(lines[:_MOST_LINES] + more), file=sys.stderr)
    print(
        "The build failed, so the report may be older than the data. The logs are in "
        f"{prepared.results.work / 'logs'}. Finished work is kept: mend the cause and run the "
        "same command again.",
        file=sys.stderr,
    )
    raise typer.Exit(
        2 if status == 2 else 1
    )  # Snakemake's status for options that it does not know


def _summarise(prepared: "Build", out: Path, outcome: str) -> None:
    entries, audit, rows = prepared.results.manifest()["studies"], Counter[str](), []
    for name in (task.order["study"]["name"] for task in prepared.tasks):
        tables = entries[name]["definition"]["tables"]
        total = sum(part["rows"] for part in entries[name]["parts"] if part["table"] != "audit")
        rows.append(
            [
                name,
                f"{total:,}",
                ", ".join(tables) if len(tables) < 6 else counted(len(tables), "table"),
            ]
        )
        audit.update(entries[name].get("audit", {}))
    print(f"{outcome}: {len(rows)} {'study' if len(rows) == 1 else 'studies'}.")
    print(as_text([Grid(["study", "rows", "tables"], rows, left=(0, 2))]))
    if audit:
        summary = paragraph(
            f"Audit of {audit.total() - audit['unsafe']:,} printed cells: "
            f"{audit['match']:,} match, "
            f"{audit['imprecise']:,} imprecise, {audit['erratum']:,} errata ({audit['unsafe']:,} "
            "unsafe). "
            "Every difference is in the ledger."
        )
        print(as_text([summary]))
    print(f"Data:   {out / 'data'}\nReport: {out / 'report' / 'index.html'}")
