"""What Snakemake is told of a build: its jobs, what each needs, and which are due."""

import uuid
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from lotlife.store.files import read_json, write_json


class Job(NamedTuple):
    due: bool
    mem_mb: int
    minutes: int


class StudyJobs(NamedTuple):
    shards: list[Job]
    publish: Job
    render: Job


@dataclass(frozen=True)
class Request:
    studies: dict[str, StudyJobs]  # by target name
    site_due: bool  # as it is whenever any job is

    def write(self, path: Path) -> None:
        # Snakemake overlooks a newer input that has the checksum it knows, so none is repeated.
        write_json(path, {"id": uuid.uuid4().hex, **vars(self)}, indent=None)

    @classmethod
    def read(cls, path: Path) -> "Request":
        found = read_json(path)
        studies = {
            name: StudyJobs([Job(*shard) for shard in shards], Job(*publish), Job(*render))
            for name, (shards, publish, render) in found["studies"].items()
        }
        return cls(studies, found["site_due"])
