"""`lotlife build`."""

import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lotlife.errors import InputError

if TYPE_CHECKING:
    from lotlife.pipeline.preparing import Build


def build(
    context: typer.Context,
    studies: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="STUDY.yaml",
            help="Study files, or names of shipped ones such as atlas. Without any, those in "
            "config.yaml.",
        ),
    ] = None,
    out: Annotated[
        Path,
        typer.Option("--out", "-o", metavar="DIR", help="The results folder. Default: results."),
    ] = Path("results"),
    cores: Annotated[
        int | None,
        typer.Option(min=1, metavar="N", help="The number of cores to use. Default: all."),
    ] = None,
    rows_per_job: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Give each job this many rows. The data are the same."
        ),
    ] = None,
    slurm: Annotated[bool, typer.Option("--slurm", help="Submit the jobs to SLURM.")] = False,
) -> None:
    from importlib.util import find_spec

    from lotlife.kernels.threads import usable_cores
    from lotlife.pipeline import outcome, running
    from lotlife.pipeline.configuration import config_folder
    from lotlife.pipeline.preparing import prepare
    from lotlife.pipeline.slurm import slurm_options

    started, words = time.monotonic(), studies or []
    passed = sys.argv[sys.argv.index("--") + 1 :] if "--" in sys.argv else []
    paths = [Path(word) for word in words[: len(words) - len(passed)]]
    if slurm and not find_spec("snakemake_executor_plugin_slurm"):
        raise InputError(
            "--slurm needs the SLURM executor plugin: install lotlife with its [slurm] extra"
        )
    options = [*slurm_options(), *passed] if slurm else passed
    prepared = prepare(paths, out, config_folder(), rows_per_job, running.announce_wait)
    context.call_on_close(prepared.lock.close)
    due = prepared.request.site_due
    if not due and not options:
        print(outcome.success(prepared, out, None))
        return
    status = _run(prepared, cores or usable_cores(), options)
    finished = running.is_finished(prepared)
    if status or not (finished or passed):  # with --dry-run and the like, it need not finish
        print(outcome.failure(prepared, snakemake_spoke=bool(options)), file=sys.stderr)
        raise typer.Exit(1 if running.failed_an_audit(prepared) else 2)
    if finished and (due or not passed):  # --dag and the like own standard output
        print(outcome.success(prepared, out, time.monotonic() - started))


def _run(prepared: "Build", cores: int, options: list[str]) -> int:
    from rich.console import Console
    from rich.progress import Progress

    from lotlife.pipeline import running

    console = Console(stderr=True)
    live, shown = console.is_terminal and not options, [(0, 0, 0)]
    with Progress(console=console, transient=True, disable=not live) as bars:
        rows, reports = (
            bars.add_task("Solving"),
            bars.add_task("Reporting", total=len(prepared.workspaces)),
        )

        def tick() -> None:
            solved, total, finished = now = running.progress(prepared)
            bars.update(rows, completed=solved, total=total, description=f"Solving {total:,} rows")
            bars.update(reports, completed=finished)
            if not live and not options and now != shown[-1]:
                print(
                    f"solved {solved:,} of {total:,} rows; studies reported: {finished} of "
                    f"{len(prepared.workspaces)}",
                    file=sys.stderr,
                )
                shown.append(now)

        return running.run_snakemake(prepared, cores, options, tick)
