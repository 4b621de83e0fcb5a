"""One study's folder of work, as the jobs of a build share it.

Snakemake deletes a job's outputs before it runs, so the files that people read are not outputs.
Each job instead ends by writing a small receipt here, and `prepare` withdraws any receipt that is
no longer true. That is how results follow the study, the source, and damage to a file.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lotlife.sources import source_digest
from lotlife.store.files import checksum, digest, read_json
from lotlife.store.results import Part, Results

PUBLISHED, AUDITED, RENDERED = "published.json", "audited.json", "rendered.json"
SITE = "site.json"


def site_key(results: Results) -> str:
    return digest(checksum(results.manifest_path), source_digest("render", "styling"))


@dataclass(frozen=True)
class Task:
    results: Results
    name: str  # safe as a wildcard and in a shell, whatever the study is called

    @property
    def folder(self) -> Path:
        return self.results.work / "tasks" / self.name

    @cached_property
    def order(self) -> dict[str, Any]:
        """The resolved study, its shards, and the keys that its receipts must carry."""
        return read_json(self.folder / "order.json")

    def shard_receipt(self, shard: int) -> Path:
        return self.folder / f"shard-{shard}.json"

    def staged(self, path: str) -> Path:
        """Where the part to be published as `path` waits. No reader takes it for data."""
        _, table, _, file = path.split("/")
        return self.folder / f"{table}-{file}.staged"

    def solved_parts(self) -> list[Part]:
        receipts = (read_json(self.shard_receipt(k)) for k in range(len(self.order["shards"])))
        return sorted((part for each in receipts for part in each), key=lambda part: part["path"])
