"""Running Snakemake on a prepared build."""

import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import NamedTuple

from lotlife.pipeline.preparing import Build
from lotlife.pipeline.workspace import site_key, site_receipt
from lotlife.sources import SHIPPED, SNAKEFILE
from lotlife.store.files import checksum, read_json
from lotlife.styling.glyphs import WARNING

# Collecting garbage while importing, and on the way out, is a third of a small Snakemake run. And
# its scheduler leaves a timer running, for which Python would wait up to a second.
_SNAKEMAKE = """
import atexit, gc, threading
gc.set_threshold(100_000)
atexit.register(gc.freeze)
from snakemake.cli import main
try:
    main()
finally:
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer):
            thread.cancel()
"""


class Progress(NamedTuple):
    solved_rows: int
    rows: int
    reported_studies: int


def _is_done(build: Build, due: bool, receipt: Path) -> bool:
    asked = (build.results.work / "request.json").stat().st_mtime_ns
    try:
        return not due or receipt.stat().st_mtime_ns > asked
    except FileNotFoundError:
        return False


def is_finished(build: Build) -> bool:
    receipt = site_receipt(build.results)
    done = _is_done(build, build.request.site_due, receipt)
    return done and read_json(receipt) == site_key(build.results)


def progress(build: Build) -> Progress:
    solved = total = reported = 0
    for space in build.workspaces:
        jobs = build.request.studies[space.target]
        for shard, pieces in enumerate(space.spec.shards):
            rows = sum(piece.rows for piece in pieces)
            total += rows
            if _is_done(build, jobs.shards[shard].due, space.shard_receipt(shard)):
                solved += rows
        reported += _is_done(build, jobs.render.due, space.rendered)
    return Progress(solved, total, reported)


def announce_wait() -> None:
    print("Another build is using this folder; waiting for it to end.", file=sys.stderr)


def snakemake_log(build: Build) -> Path:
    return build.results.work / "snakemake.log"


def _logs(build: Build) -> list[list[str]]:
    logs = sorted((build.results.work / "logs").glob("*.log"))
    return [log.read_text(errors="replace").splitlines() for log in logs]


def job_warnings(build: Build) -> list[str]:
    return list(dict.fromkeys(x for log in _logs(build) for x in log if x.startswith(WARNING)))


def job_failures(build: Build) -> list[str]:
    """What failed jobs said, each once. A job that succeeds says nothing but warnings."""
    said = ("\n".join(x for x in log if not x.startswith(WARNING)).strip() for log in _logs(build))
    return list(dict.fromkeys(filter(None, said)))


def failed_an_audit(build: Build) -> bool:
    return any(space.failed_audit.exists() for space in build.workspaces)


def _can_write(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _environment(build: Build) -> dict[str, str]:
    # A profile that names a cluster is for the user's other workflows, unless they pass it.
    environment = {name: text for name, text in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    if not _can_write(cache / "snakemake"):
        spare = str(build.results.work / "cache")
        environment = {"MPLCONFIGDIR": spare} | environment | {"XDG_CACHE_HOME": spare}
    return environment


@contextmanager
def _with_workers(build: Build, warm: bool) -> Iterator[dict[str, str]]:
    """Snakemake's environment. A `warm` worker does its importing while Snakemake starts."""
    from lotlife.pipeline import workers  # which Windows cannot import

    environment, owner = _environment(build), workers.open_seats()
    if not owner:
        yield environment | {workers.SEATS: ""}
        return
    seats = Path(owner.name).parent
    try:
        if warm:
            with suppress(OSError):
                workers.start_worker(seats, 0, environment, *_needed_modules(build))
        yield environment | {workers.SEATS: str(seats)}
    finally:
        workers.close_seats(owner)


def _needed_modules(build: Build) -> list[str]:
    due = [
        space.spec for space in build.workspaces if build.request.studies[space.target].render.due
    ]
    prints = any(spec.definition["formats"] for spec in due)
    solving = ["lotlife.tables.arrow", "lotlife.store.parts"]
    return [*solving, "lotlife.render.printing", "lotlife.render.figures"] if prints else solving


@contextmanager
def _keeping_times(build: Build) -> Iterator[None]:
    """Snakemake touches what a job makes. Where the same data came out, undo that, so that no
    rule downstream runs for nothing.
    """
    before = [
        (space, checksum(space.built), space.built.stat().st_mtime_ns)
        for space in build.workspaces
        if space.built.exists() and build.request.studies[space.target].publish.due
    ]
    yield
    for space, sha256, time in before:
        if checksum(space.built) == sha256:
            for file in (space.built, *space.folder.glob("shard-*.json")):
                with suppress(OSError):
                    os.utime(file, ns=(time, time))


def run_snakemake(
    build: Build, cores: int, options: Sequence[str], tick: Callable[[], None]
) -> int:
    """Its exit status. With `options` Snakemake speaks for itself; otherwise it writes a log."""
    for log in (build.results.work / "logs").glob("*.log"):
        log.unlink()
    for space in build.workspaces:
        space.failed_audit.unlink(missing_ok=True)
    command = [
        # -P keeps a file such as random.py in the current folder from being imported.
        *(sys.executable, "-P", "-c", _SNAKEMAKE, "--snakefile", SNAKEFILE),
        *("--directory", str(build.results.work), "--cores", str(cores)),
        *("--workflow-profile", str(SHIPPED / "profiles" / "default")),
        *options,
    ]
    with (
        _keeping_times(build),
        _with_workers(build, warm=not options) as environment,
        nullcontext() if options else snakemake_log(build).open("w") as output,
    ):
        # Snakemake shares our lock, so that it is held for as long as either of us lives.
        process = subprocess.Popen(
            command,
            env=environment,
            stdout=output,
            stderr=output,
            pass_fds=[build.lock.fileno()],
        )
        # Being told to stop must reach Snakemake too.
        previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
        try:
            while process.poll() is None:
                tick()
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.2)
        finally:
            signal.signal(signal.SIGTERM, previous)
            if process.poll() is None:
                process.terminate()
                process.wait()
    return process.returncode
