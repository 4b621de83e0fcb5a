"""One study's folder of work, as the jobs of a build share it.

Snakemake deletes a job's outputs before it runs, so the parts and pages that people read are not
outputs. Each job instead ends by writing a small receipt, which says what it worked from.
"""

import re
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from lotlife.sources import source_digest
from lotlife.store.files import checksum, digest, read_json, write_json
from lotlife.store.results import FORMAT_VERSION, Part, Results, folder_name


class PartToSolve(NamedTuple):
    """The blocks `first` to `stop` − 1 of a table, which become its part number `part`."""

    table: str
    part: int
    first: int
    stop: int
    rows: int


@dataclass(frozen=True)
class JobSpec:
    """What a study's jobs are to do. Each key is a digest of all that a step depends on."""

    name: str
    definition: dict[str, Any]  # the resolved study, as the manifest holds it
    paper: str | None
    papers_folder: str
    rows_per_job: int | None
    shards: list[list[PartToSolve]]
    solve_key: str
    publish_key: str
    render_key: str


def target_name(study: str) -> str:
    """The study's name, escaped where Snakemake or a scheduler would take it for syntax."""
    return re.sub(r"[{},;&'`$]|^ | $", lambda found: f"%{ord(found[0]):02X}", folder_name(study))


def site_receipt(results: Results) -> Path:
    return results.work / "site.json"


def site_key(results: Results) -> str:
    return digest(checksum(results.manifest_path), source_digest("render", "styling"))


@dataclass(frozen=True)
class Workspace:
    results: Results
    target: str  # the study's `target_name`

    @property
    def folder(self) -> Path:
        return self.results.work / "studies" / self.target

    @property
    def built(self) -> Path:
        return self.results.root / "built" / f"{self.target}.json"

    @property
    def published(self) -> Path:
        return self.folder / "published.json"

    @property
    def rendered(self) -> Path:
        return self.folder / "rendered.json"

    @property
    def failed_audit(self) -> Path:
        return self.folder / "failed-audit"

    @cached_property
    def spec(self) -> JobSpec:
        found = read_json(self.folder / "spec.json")
        found["shards"] = [[PartToSolve(*piece) for piece in shard] for shard in found["shards"]]
        return JobSpec(**found)

    def assign(self, spec: JobSpec) -> None:
        write_json(self.folder / "spec.json", asdict(spec), indent=None)

    def shard_receipt(self, shard: int) -> Path:
        return self.folder / f"shard-{shard}.json"

    def staged(self, path: str) -> Path:
        """Where the part to be published as `path` waits. No reader takes it for data."""
        _, table, _, file = path.split("/")
        return self.folder / f"{table}-{file}.staged"

    def solved(self, shard: int) -> list[Part]:
        """The shard's parts; none, unless they were solved for this very spec."""
        receipt = read_json(self.shard_receipt(shard))
        ours = isinstance(receipt, dict) and receipt.get("key") == self.spec.solve_key
        return receipt["parts"] if ours else []

    def solved_parts(self) -> list[Part]:
        parts = (part for shard in range(len(self.spec.shards)) for part in self.solved(shard))
        return sorted(parts, key=lambda part: part["path"])

    def listing(self, parts: list[Part]) -> dict[str, object]:
        """What `built` holds: the data's checksums, and nothing that could change without them."""
        return {"format_version": FORMAT_VERSION, "study": self.spec.name, "parts": parts}
