"""Which jobs are due: those whose receipts are no longer true. This only reads.

That is how results follow the study, the source, and damage to a file.
"""

from typing import NamedTuple

from lotlife.pipeline.workspace import Workspace, site_key, site_receipt
from lotlife.render.folder import ReportFolder, study_folder
from lotlife.store.files import checksum, read_json
from lotlife.store.publishing import own_files
from lotlife.store.results import Part, Results


class Due(NamedTuple):
    shards: list[bool]
    publish: bool
    render: bool


def due_jobs(space: Workspace) -> Due:
    results, spec = space.results, space.spec

    def in_place(part: Part) -> bool:
        return checksum(results.root / part["path"]) == part["sha256"]

    shards, published = [], True
    for parts in map(space.solved, range(len(spec.shards))):
        waiting = [part for part in parts if not in_place(part)]
        lost = any(checksum(space.staged(part["path"])) != part["sha256"] for part in waiting)
        shards.append(not parts or lost)
        published &= bool(parts) and not waiting
    entry = results.manifest()["studies"].get(spec.name, {"parts": []})
    audit = [part for part in entry["parts"] if part["table"] == "audit"]
    published = (
        published
        and read_json(space.published) == spec.publish_key
        and [part for part in entry["parts"] if part not in audit] == space.solved_parts()
        and bool(audit) == bool(spec.paper)
        and all(map(in_place, audit))
        and own_files(results, spec.name, entry) <= {part["path"] for part in entry["parts"]}
        and read_json(space.built) == space.listing(entry["parts"])
    )
    rendered = (
        published
        and entry["definition"] == spec.definition
        and read_json(space.rendered) == [spec.render_key, checksum(space.built)]
        and study_folder(results, spec.name).intact()
    )
    return Due(shards, not published, not rendered)


def site_is_current(results: Results) -> bool:
    told = read_json(site_receipt(results))
    return told == site_key(results) and ReportFolder(results.report).intact()
