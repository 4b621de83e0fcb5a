"""Replacing a baseline with current results."""

import shutil
from collections.abc import Sequence

from lotlife.errors import InputError
from lotlife.store.files import checksum, replacing, require_unprotected
from lotlife.store.publishing import own_files, remove_parts, require_room
from lotlife.store.results import Results


def update_baseline(source: Results, baseline: Results, studies: Sequence[str]) -> None:
    """Make these studies in the baseline what they are in `source`. All is checked first."""
    if source.root.resolve() == baseline.root.resolve():
        raise InputError(f"{source.root}: this is the baseline itself")
    manifest, entries = source.manifest(), baseline.manifest()["studies"]
    if not studies:
        raise InputError(f"{source.root}: holds no results; run `lotlife build` first")
    own = {study: own_files(baseline, study, entries.get(study)) for study in studies}
    for study in studies:
        if study not in manifest["studies"]:
            raise InputError(
                f"{source.root}: the study {study} is not built here; build it, or name the "
                "studies to update with --study"
            )
        for part in manifest["studies"][study]["parts"]:
            if checksum(source.root / part["path"]) != part["sha256"]:
                raise InputError(
                    f"{source.root / part['path']}: changed since it was built; build again"
                )
            require_room(baseline, [part["path"]], own[study])
    replaced = (baseline.root / path for study in studies for path in sorted(own[study]))
    require_unprotected([baseline.manifest_path, *replaced])
    for study in studies:
        entries[study] = manifest["studies"][study]
        paths = {part["path"] for part in entries[study]["parts"]}
        for path in paths:
            with replacing(baseline.root / path) as temporary:
                shutil.copyfile(source.root / path, temporary)
        remove_parts(baseline, own[study] - paths)
        baseline.write_manifest(entries, manifest["packages"])
