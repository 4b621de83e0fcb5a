"""Which jobs are due, and the memory and time that each asks of a scheduler. This only reads.

A job is due if its receipt is no longer true. That is how results follow the study, the source, and
damage to a file.
"""

from typing import NamedTuple

from lotlife.pipeline.request import Job, StudyJobs
from lotlife.pipeline.workspace import JobSpec, Workspace, site_key, site_receipt
from lotlife.render.folder import ReportFolder, study_folder
from lotlife.render.summary import MAX_PRINTED_CELLS, Summary
from lotlife.store.files import checksum, read_json
from lotlife.store.publishing import own_files
from lotlife.store.results import Part, Results
from lotlife.studies.shards import BLOCK_ROWS, Shard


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


# Starting Python, and compiling the kernels on a node that has not yet.
_START_MINUTES = 5


def study_jobs(spec: JobSpec, shards: list[Shard], due: Due) -> StudyJobs:
    """Memory is the measured peak with some to spare; time, several times a slow core's."""
    rows = sum(shard.rows for shard in shards)
    solving = [
        Job(
            is_due,
            mem_mb=600 + 300 * min(shard.rows, BLOCK_ROWS) // BLOCK_ROWS,
            minutes=_START_MINUTES + int(shard.work / 1e7),
        )
        for shard, is_due in zip(shards, due.shards, strict=True)
    ]
    publishing = Job(due.publish, 600 if spec.paper else 300, _START_MINUTES + rows // 10**7)
    summary = Summary({"definition": spec.definition})
    printed = 0 if summary.too_big or not summary.study.formats else summary.printed_cells
    if printed and summary.unfolding_views:  # whose length is known only once they are solved
        printed = MAX_PRINTED_CELLS
    typeset = min(printed, 10_000) if "pdf" in summary.study.formats else 0
    rendering = Job(
        due.render, 450 + printed // 400 + typeset // 50, _START_MINUTES + printed // 4000
    )
    return StudyJobs(solving, publishing, rendering)
