"""What the Snakefile asks of lotlife."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from lotlife.errors import InputError, unknown
from lotlife.store.files import read_json

_builds: list[object] = []  # keeps the folder's lock until Snakemake exits


def work_folder(config: Mapping[str, Any], home: str, is_main_process: bool) -> str:
    """Where Snakemake must work. Under plain `snakemake` this also prepares the build, which
    `lotlife build` has done already, and which a cluster job must not do again.
    """
    if os.environ.get("LOTLIFE_PREPARED") or Path.cwd().name == ".lotlife":
        return str(Path.cwd())
    out = Path(str(config.get("out", "results")))
    if is_main_process:
        from lotlife.pipeline.preparing import prepare
        from lotlife.pipeline.running import announce_wait

        studies = config.get("studies", [])
        paths = [Path(str(each)) for each in (studies if isinstance(studies, list) else [studies])]
        try:
            _require_valid(config)
            build = prepare(
                paths, out, Path(home, "config"), config.get("rows_per_job"), announce_wait
            )
        except InputError as error:
            print(f"lotlife: {error}", file=sys.stderr, flush=True)
            os._exit(2)  # Snakemake would wrap an exception in a traceback and exit with 1
        _builds.append(build)
    return str(out.resolve() / ".lotlife")


def _require_valid(config: Mapping[str, Any]) -> None:
    keys = ["studies", "out", "rows_per_job"]
    for key in config.keys() - set(keys):
        raise unknown("--config key", key, keys)
    if not isinstance(config.get("out", ""), str):
        raise InputError("--config out: Snakemake read this name as a number; start it with ./")
    if not isinstance(rows := config.get("rows_per_job", 1), int) or rows < 1:
        raise InputError("--config rows_per_job must be a whole number above 0")


def requested(folder: str) -> dict[str, Any]:
    """For each task: the minutes that each of its shards may take, and whether it is audited."""
    return read_json(Path(folder, "request.json"))
