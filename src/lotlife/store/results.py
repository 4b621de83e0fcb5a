"""A results folder: where things are in it, and its manifest."""

import platform
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypedDict
from urllib.parse import unquote

from lotlife.errors import InputError
from lotlife.sources import VERSION
from lotlife.store.files import read_json, write_json

FORMAT_VERSION = 1

_NUMERICAL_PACKAGES = ("numpy", "scipy", "numba", "llvmlite", "python-flint", "pyarrow")


class Part(TypedDict):
    table: str
    path: str  # from the results folder
    rows: int
    sha256: str


def package_versions() -> dict[str, str]:
    """The versions of everything that a stored number depends on."""
    from importlib import metadata  # slow to import, and most jobs do not ask

    ours = {"lotlife": VERSION, "python": platform.python_version()}
    return ours | {name: metadata.version(name) for name in _NUMERICAL_PACKAGES}


def folder_name(study: str) -> str:
    """The study's name, escaped where readers would hide the folder, or take it for a Hive key
    or a pattern.
    """
    return re.sub(r'^[._]|[%=*?\[\]\\/:<>"|]', lambda found: f"%{ord(found[0]):02X}", study)


def part_path(table: str, study: str, number: int) -> str:
    return f"data/{table}/{folder_name(study)}/part-{number:05d}.parquet"


def _is_whole(studies: Any) -> bool:
    return isinstance(studies, dict) and all(
        isinstance(entry, dict) and {"definition", "packages", "parts"} <= entry.keys()
        for entry in studies.values()
    )


@dataclass(frozen=True)
class Results:
    root: Path

    @property
    def work(self) -> Path:
        """Snakemake's working folder: receipts, logs, and parts not yet published."""
        return self.root / ".lotlife"

    @property
    def manifest_path(self) -> Path:
        return self.root / "manifest.json"

    @property
    def spare_manifest(self) -> Path:
        """A copy, so that deleting the manifest loses no study."""
        return self.work / "manifest.json"

    @property
    def report(self) -> Path:
        return self.root / "report"

    def manifest(self) -> dict[str, Any]:
        if not self.manifest_path.exists():
            return self._recovered()
        found = read_json(self.manifest_path)
        version = found.get("format_version") if isinstance(found, dict) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise InputError(
                f"{self.manifest_path}: format version {version} is from a newer lotlife; upgrade"
            )
        if version != FORMAT_VERSION or not _is_whole(found.get("studies")):
            raise InputError(
                f"{self.manifest_path}: damaged, or not written by lotlife; move it away and "
                "build again, or choose another folder"
            )
        return found

    def built_studies(self) -> dict[str, Any]:
        """Their entries in the manifest, of which there must be some."""
        if not (entries := self.manifest()["studies"]):
            raise InputError(f"{self.root}: holds no results; run `lotlife build` first")
        return entries

    def _recovered(self) -> dict[str, Any]:
        spare = read_json(self.spare_manifest) or self._from_first_receipts()
        if not isinstance(spare, dict) or not _is_whole(spare.get("studies")):
            return {"format_version": FORMAT_VERSION, "packages": {}, "studies": {}}
        spare["studies"] = {
            name: entry
            for name, entry in spare["studies"].items()
            if all((self.root / part["path"]).exists() for part in entry["parts"])
        }
        return spare

    def _from_first_receipts(self) -> dict[str, Any]:
        """The first release kept no spare manifest, but its receipts say nearly as much."""
        studies = {}
        for folder in (file.parent for file in self.work.glob("tasks/*/published.json")):
            if order := read_json(folder / "order.json"):
                parts = (x for file in folder.glob("shard-*.json") for x in read_json(file) or ())
                studies[order["study"]["name"]] = {
                    "definition": order["study"],
                    "packages": order["packages"],
                    "parts": sorted(parts, key=lambda part: part["path"]),
                }
        return {"format_version": FORMAT_VERSION, "packages": {}, "studies": studies}

    def write_manifest(self, studies: dict[str, Any], packages: dict[str, str]) -> None:
        ordered = dict(sorted(studies.items()))
        content = {"format_version": FORMAT_VERSION, "packages": packages, "studies": ordered}
        write_json(self.manifest_path, content)
        if self.work.is_dir():
            write_json(self.spare_manifest, content)

    def stored(self) -> dict[tuple[str, str], list[Path]]:
        """The Parquet files of each (table, study) that a reader would see, in row order."""
        found: dict[tuple[str, str], list[Path]] = {}
        for path in sorted(self.root.glob("data/*/*/[!._]*.parquet")):
            found.setdefault((path.parents[1].name, unquote(path.parent.name)), []).append(path)
        return found
