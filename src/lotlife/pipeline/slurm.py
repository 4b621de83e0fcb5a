"""Choosing how Snakemake's SLURM plugin learns that a job has ended.

It asks sacct if that is installed, even where there is no accounting for it to read. squeue is the
fallback only, since it forgets a job MinJobAge seconds after its end. Either slip would leave the
build waiting for ever.
"""

import re
import shutil
import subprocess
import sys

from lotlife.errors import InputError
from lotlife.sources import SHIPPED

_PROFILE = SHIPPED / "workflow" / "profiles" / "slurm"
# In seconds. Below three of the profile's first waits, the plugin goes back to sacct. Its later
# waits grow to three minutes.
_LEAST_JOB_AGE, _LONGEST_WAIT = 15, 180


def _said_by(*command: str) -> str | None:
    try:
        return subprocess.check_output(command, stderr=subprocess.DEVNULL, text=True, timeout=30)
    except (OSError, subprocess.SubprocessError):
        return None


def _min_job_age() -> int | None:
    """In seconds; 0 means that jobs are never forgotten."""
    found = re.search(r"MinJobAge\s*=\s*(\d+)", _said_by("scontrol", "show", "config") or "")
    return int(found[1]) if found else None


def slurm_options() -> list[str]:
    if _said_by("sacct", "--noheader", "--allocations", "--name", "lotlife-probe") is not None:
        return ["--profile", str(_PROFILE)]
    age = _min_job_age()
    told = "unknown" if age is None else f"{age} s"
    cause = f"sacct does not work here, and the MinJobAge of `scontrol show config` is {told}"
    remedy = "Ask for accounting to be enabled, or for a MinJobAge of 300 s."
    if (age or 0) < _LEAST_JOB_AGE and (age or shutil.which("sacct")):
        raise InputError(f"--slurm: {cause}, so the build would never see its jobs end. {remedy}")
    if age and age <= _LONGEST_WAIT:
        warning = f"{cause}, so the build may miss the end of a long job, and wait for ever"
        print(f"lotlife: {warning}. {remedy}", file=sys.stderr)
    return ["--profile", str(_PROFILE), "--slurm-status-command", "squeue"]
