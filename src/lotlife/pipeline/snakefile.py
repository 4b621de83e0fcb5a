"""What the Snakefile asks of lotlife."""

import atexit
import os
import re
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any

from lotlife.errors import InputError
from lotlife.pipeline import workers
from lotlife.pipeline.request import Job, Request, StudyJobs
from lotlife.sources import SHIPPED

_KEYS = "studies", "out", "rows_per_job"

_builds: dict[Path, object] = {}  # keeps each folder's lock until Snakemake exits


@dataclass(frozen=True)
class Rules:
    """The paths and needs of one results folder's jobs. `wildcards` are Snakemake's."""

    out: str  # relative if the user's was, so that their rules can name OUT/built/STUDY.json
    request: Request
    python: str

    @classmethod
    def of(cls, config: Mapping[str, Any], workflow: Any) -> "Rules":
        """Under plain `snakemake` this also prepares the build, which `lotlife build` has done
        already, and which a cluster job must not do again.
        """
        # lotlife build runs Snakemake in OUT/.lotlife.
        prepared = Path.cwd().name == ".lotlife" and Path("request.json").exists()
        out = Path(".." if prepared else str(config.get("out", "results")))
        if workflow.is_main_process and not prepared:
            try:
                _require_valid(config)
                _require_plain_paths(config, out, workflow.modifier)
                _prepare(config, out, [Path(file).parent for file in workflow.configfiles])
            except (InputError, OSError) as error:
                print(f"lotlife: {error}", file=sys.stderr, flush=True)
                os._exit(2)  # Snakemake would wrap an exception in a traceback and exit with 1
        methods = {method.name for method in workflow.deployment_settings.deployment_method}
        if not workflow.is_main_process or "CONDA" in methods:
            os.environ.pop(workers.SEATS, None)
        elif not prepared:
            _share_workers()
        python = "python" if "CONDA" in methods else sys.executable
        return cls(out.as_posix(), Request.read(out / ".lotlife" / "request.json"), python)

    @property
    def work(self) -> str:
        return Path(self.out, ".lotlife").as_posix()

    @property
    def request_file(self) -> str:
        return f"{self.work}/request.json"

    @property
    def site_receipt(self) -> str:
        return f"{self.work}/site.json"

    @property
    def study_pattern(self) -> str:
        return "|".join(map(re.escape, self.request.studies))

    @property
    def render_receipts(self) -> list[str]:
        return [f"{self.work}/studies/{study}/rendered.json" for study in self.request.studies]

    @property
    def job_settings(self) -> str:
        return " ".join(f"{name}={value}" for name, value in workers.REUSE_MEMORY.items())

    def command(self, wildcards: Any) -> list[str]:
        return [self.python, "-P", *workers.JOB_SCRIPT, self.out]

    def study(self, wildcards: Any) -> StudyJobs:
        return self.request.studies[wildcards.study]

    def shard(self, wildcards: Any) -> Job:
        return self.study(wildcards).shards[int(wildcards.shard)]

    def shard_receipts(self, wildcards: Any) -> list[str]:
        shards = range(len(self.study(wildcards).shards))
        return [f"{self.work}/studies/{wildcards.study}/shard-{shard}.json" for shard in shards]


@cache
def _share_workers() -> None:
    """Once, however many modules there are."""
    os.environ.pop(workers.SEATS, None)  # those of a build that started this one
    if owner := workers.open_seats():
        os.environ[workers.SEATS] = str(Path(owner.name).parent)
        atexit.register(workers.close_seats, owner)


def _prepare(config: Mapping[str, Any], out: Path, config_folders: Sequence[Path]) -> None:
    from lotlife.pipeline.preparing import prepare
    from lotlife.pipeline.running import announce_wait

    if out.resolve() in _builds:
        raise InputError(f"{out}: two modules build this folder; list all its studies in one")
    studies = config.get("studies", [])
    paths = [Path(str(each)) for each in (studies if isinstance(studies, list) else [studies])]
    # A path starts in the working folder, or else beside the config file that gave it.
    paths = [
        next((home / path for home in (Path(), *config_folders) if (home / path).is_file()), path)
        for path in paths
    ]
    rows_per_job = config.get("rows_per_job")
    _builds[out.resolve()] = prepare(paths, out, SHIPPED / "config", rows_per_job, announce_wait)


def _require_plain_paths(config: Mapping[str, Any], out: Path, modifier: Any) -> None:
    """Snakemake matches paths as text. Spelt another way, ours would pass for a file that no rule
    makes, and go stale.
    """
    if getattr(modifier.path_modifier, "prefix", None):
        raise InputError("a module's prefix does not move the results; set out in its config")
    if str(config.get("out", out)) != out.as_posix():
        advice = f"rules must name the target as {(out / 'built').as_posix()}/STUDY.json"
        if not modifier.is_main_snakefile():
            raise InputError(f"write out as {out.as_posix()}, since {advice}")
        print(f"lotlife: {advice}", file=sys.stderr)


def _require_valid(config: Mapping[str, Any]) -> None:
    # Other keys belong to other people's rules; but one may be a slip for ours.
    for key in (key for key in _KEYS if key not in config):
        if slips := get_close_matches(key, list(map(str, config)), 1, cutoff=0.75):
            print(f"lotlife: ignoring the config key {slips[0]}; ours is {key}", file=sys.stderr)
    if config.get("studies") == []:
        raise InputError("the config's list of studies is empty")
    out = config.get("out", "")
    if not isinstance(out, str | os.PathLike):
        raise InputError("--config out: Snakemake read this name as a number; start it with ./")
    if re.search("[{}]", str(out)):
        raise InputError(
            f"--config out: Snakemake takes the braces in {out} for a wildcard; use lotlife build"
        )
    if not isinstance(rows := config.get("rows_per_job", 1), int) or rows < 1:
        raise InputError("--config rows_per_job must be a whole number above 0")
