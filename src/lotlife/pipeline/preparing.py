"""Before Snakemake plans: validate everything, and write the job specs and the request.

No finished work is touched here, so a dry run costs nothing.
"""

import shutil
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from lotlife.errors import InputError, unknown
from lotlife.pipeline.configuration import papers_folder, study_paths
from lotlife.pipeline.request import Request
from lotlife.pipeline.reviewing import due_jobs, site_is_current, study_jobs
from lotlife.pipeline.workspace import JobSpec, PartToSolve, Workspace, target_name
from lotlife.render.folder import ReportFolder, study_files, study_folder
from lotlife.sources import source_digest
from lotlife.store.files import checksum, digest, lock, not_ours, read_json, require_unprotected
from lotlife.store.publishing import own_files, require_room
from lotlife.store.results import Results, package_versions, part_path
from lotlife.studies.loading import load_studies
from lotlife.studies.shards import Shard, shards
from lotlife.studies.study import Study

MAX_JOBS = 10_000

_SOLVER_SOURCE = "kernels", "lifetimes", "plans", "design", "studies", "tables", "store", "pipeline"


@dataclass(frozen=True)
class Build:
    results: Results
    workspaces: list[Workspace]
    request: Request
    lock: IO[bytes]  # one build of a folder at a time; held until this is closed


def prepare(
    paths: Sequence[Path],
    out: Path,
    config: Path,
    rows_per_job: int | None = None,
    waiting: Callable[[], None] = lambda: None,
) -> Build:
    paths = study_paths(paths, config)
    studies, papers = load_studies(paths), papers_folder(config)
    results = Results(out.resolve())
    if str(results.root).encode(errors="replace").decode() != str(results.root):
        raise InputError(
            f"{results.root}: Arrow cannot use a name that is not UTF-8; choose another"
        )
    for folder in (results.root, results.root / "data", results.root / "built", results.report):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is a file, where lotlife needs a folder")
    for path, study in zip(paths, studies, strict=True):
        _require_buildable(path, study, papers, rows_per_job)
    cuts = [shards(study, rows_per_job) for study in studies]
    specs = [_spec(*each, papers, rows_per_job) for each in zip(studies, cuts, strict=True)]
    if not results.work.exists():  # so that a refusal leaves nothing behind
        _require_room(results, specs)
    with ExitStack() as on_refusal:
        held = on_refusal.enter_context(lock(results.work / "build.lock", waiting))
        spaces, request = _requested(results, specs, cuts)
        on_refusal.pop_all()
    return Build(results, spaces, request, held)


def _requested(
    results: Results, specs: list[JobSpec], cuts: list[list[Shard]]
) -> tuple[list[Workspace], Request]:
    _require_room(results, specs)
    if results.manifest_path.exists() and not results.spare_manifest.exists():
        shutil.copyfile(results.manifest_path, results.spare_manifest)
    spaces, jobs = [Workspace(results, target_name(spec.name)) for spec in specs], {}
    for space, spec, cut in zip(spaces, specs, cuts, strict=True):
        space.assign(spec)
        jobs[space.target] = study_jobs(spec, cut, due_jobs(space))
    site_due = any(each.render.due for each in jobs.values()) or not site_is_current(results)
    request = Request(jobs, site_due)
    require_unprotected(_replaced_files(results, spaces, request))
    request.write(results.work / "request.json")
    return spaces, request


def _replaced_files(results: Results, spaces: list[Workspace], request: Request) -> Iterator[Path]:
    entries = results.manifest()["studies"]
    for space in spaces:
        jobs, name = request.studies[space.target], space.spec.name
        if jobs.publish.due:
            yield from (
                results.root / x for x in sorted(own_files(results, name, entries.get(name)))
            )
            yield space.built
        if jobs.render.due:
            yield from (results.manifest_path, *study_folder(results, name).files())
    if request.site_due:
        yield from ReportFolder(results.report).files()


def _require_buildable(path: Path, study: Study, papers: Path, rows_per_job: int | None) -> None:
    if rows_per_job and sum(map(study.cells, study.tables)) > rows_per_job * MAX_JOBS:
        raise InputError(f"{path}: {rows_per_job:,} rows a job makes more than {MAX_JOBS:,} jobs")
    known = sorted(file.stem for file in papers.glob("*.yaml"))
    if study.paper and study.paper not in known:
        raise InputError(f"{path}: paper: {unknown('paper', study.paper, known)}")


def _spec(study: Study, cut: list[Shard], papers: Path, rows_per_job: int | None) -> JobSpec:
    definition = study.to_json()
    grid = {key: definition[key] for key in ("name", "distributions", "axes", "tables")}
    solve_key = publish_key = digest(
        grid, rows_per_job, package_versions(), source_digest(*_SOLVER_SOURCE)
    )
    if study.paper:
        printed = [checksum(papers / name) for name in ("printed.csv", f"{study.paper}.yaml")]
        publish_key = digest(solve_key, study.paper, printed, source_digest("audit"))
    return JobSpec(
        study.name,
        definition,
        study.paper,
        str(papers),
        rows_per_job,
        [[PartToSolve(**vars(piece)) for piece in shard.pieces] for shard in cut],
        solve_key,
        publish_key,
        render_key=digest(publish_key, definition, source_digest("render", "styling", "documents")),
    )


def _require_room(results: Results, specs: list[JobSpec]) -> None:
    entries = results.manifest()["studies"]
    ReportFolder(results.report).require_room("index.html")
    for spec in specs:
        pieces = [(piece.table, piece.part) for shard in spec.shards for piece in shard]
        if spec.paper:
            pieces.append(("audit", 0))
        paths = [part_path(table, spec.name, part) for table, part in pieces]
        require_room(results, paths, own_files(results, spec.name, entries.get(spec.name)))
        printed = study_files(spec.definition["formats"], bool(spec.paper))
        study_folder(results, spec.name).require_room(*printed)
        space = Workspace(results, target_name(spec.name))
        listing = read_json(space.built)
        signed = isinstance(listing, dict) and listing.get("study") == spec.name
        if space.built.exists() and not (signed or space.published.exists()):
            raise not_ours(space.built)
