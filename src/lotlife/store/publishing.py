"""Moving a study's finished parts into `data/`, and clearing out the ones they replace.

Parts are solved out of sight and moved in only when all are ready, so a build that dies leaves the
last complete results in place.
"""

import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any

from lotlife.store.files import checksum, lock, not_ours, remove_leftovers, temporary_beside
from lotlife.store.parts import written_as
from lotlife.store.results import Part, Results, folder_name


def own_files(results: Results, study: str, entry: dict[str, Any] | None) -> set[str]:
    """The study's files that lotlife wrote: those in the manifest, or signed in their footer."""
    listed = {part["path"] for part in entry["parts"]} if entry else set()
    found = set()
    for table in results.root.glob("data/*"):
        for file in (table / folder_name(study)).glob("part-*.parquet"):
            path = file.relative_to(results.root).as_posix()
            if path in listed or written_as(file, path):
                found.add(path)
    return found


def require_room(results: Results, paths: list[str], own: set[str]) -> None:
    for path in paths:
        if path not in own and (results.root / path).exists():
            raise not_ours(results.root / path)


def publish(results: Results, study: str, entry: dict[str, Any], staged: dict[str, Path]) -> None:
    """Make `entry` the study's record. `staged` gives the new file for each part's path."""
    with lock(results.work / "manifest.lock"):
        studies = results.manifest()["studies"]
        parts: list[Part] = entry["parts"]
        stale = own_files(results, study, studies.get(study)) - {part["path"] for part in parts}
        changed = {p["path"] for p in parts if checksum(results.root / p["path"]) != p["sha256"]}
        if missing := sorted(path for path in changed if not staged[path].exists()):
            raise OSError(f"{missing[0]} went missing during the build; build again")
        ready = {
            path: _beside(file, results.root / path)
            for path, file in staged.items()
            if path in changed
        }
        # Stale ones go first: if we are killed, rows may be missing, but none is doubled.
        remove_parts(results, stale)
        for path, file in ready.items():
            (results.root / path).parent.mkdir(parents=True, exist_ok=True)
            file.replace(results.root / path)
        for folder in {(results.root / path).parent for path in ready}:
            remove_leftovers(folder)
        results.write_manifest(studies | {study: entry}, entry["packages"])


def _beside(file: Path, destination: Path) -> Path:
    """The file, brought to its destination's file system, where one rename can publish it."""
    destination.parent.mkdir(parents=True, exist_ok=True)
    hidden = temporary_beside(destination)
    with suppress(OSError):
        hidden.hardlink_to(file)
        return hidden
    try:
        return shutil.copyfile(file, hidden)
    except OSError:
        remove_leftovers(destination.parent)
        raise


def remove_parts(results: Results, paths: set[str]) -> None:
    for path in paths:
        (results.root / path).unlink()
        with suppress(OSError):  # a folder that still holds something stays
            (results.root / path).parent.rmdir()
            (results.root / path).parents[1].rmdir()
