"""Before Snakemake plans: validate all, write each study's order, withdraw stale receipts."""

import re
import shutil
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO, Any

from lotlife.errors import InputError, unknown
from lotlife.pipeline.configuration import papers_folder, study_paths
from lotlife.pipeline.tasks import AUDITED, PUBLISHED, RENDERED, SITE, Task, site_key
from lotlife.render.folder import ReportFolder, study_files, study_folder
from lotlife.sources import source_digest
from lotlife.store.files import checksum, digest, lock, read_json, remove_leftovers, write_json
from lotlife.store.publishing import own_files, require_room
from lotlife.store.results import Part, Results, package_versions, part_path
from lotlife.studies.loading import load_studies
from lotlife.studies.shards import shards
from lotlife.studies.study import Study
from lotlife.tables.register import TABLES

MAX_JOBS = 10_000

_SOLVER_SOURCE = ("kernels", "lifetimes", "plans", "studies", "tables", "store", "pipeline")


@dataclass(frozen=True)
class Build:
    results: Results
    tasks: list[Task]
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
    for folder in (results.root, results.root / "data", results.report):
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder}: is a file, where lotlife needs a folder")
    orders = [_order(*each, papers, rows_per_job) for each in zip(paths, studies, strict=True)]
    if not results.work.exists():  # so that a refusal leaves nothing behind
        _require_room(results, orders)
    held = lock(results.work / "build.lock", waiting)
    _require_room(results, orders)
    remove_leftovers(results.root)
    entries = results.manifest()["studies"]
    tasks = [_task(results, order) for order in orders]
    current = [_review(task, entries.get(task.order["study"]["name"])) for task in tasks]
    site = read_json(results.work / SITE) == site_key(results)
    if not (all(current) and site and ReportFolder(results.report).intact()):
        (results.work / SITE).unlink(missing_ok=True)
    request = {
        task.name: {"shards": task.order["minutes"], "paper": bool(task.order["study"]["paper"])}
        for task in tasks
    }
    write_json(results.work / "request.json", request)
    return Build(results, tasks, held)


def _order(path: Path, study: Study, papers: Path, rows_per_job: int | None) -> dict[str, Any]:
    if rows_per_job and sum(map(study.cells, study.tables)) > rows_per_job * MAX_JOBS:
        raise InputError(f"{path}: {rows_per_job:,} rows a job makes more than {MAX_JOBS:,} jobs")
    audited = None
    if study.paper:
        known = sorted(file.stem for file in papers.glob("*.yaml"))
        if study.paper not in known:
            raise InputError(f"{path}: paper: {unknown('paper', study.paper, known)}")
        audited = [checksum(papers / name) for name in ("printed.csv", f"{study.paper}.yaml")]
    definition, packages, cuts = study.to_json(), package_versions(), shards(study, rows_per_job)
    grid = {key: definition[key] for key in ("name", "distributions", "axes", "tables")}
    key = digest(grid, rows_per_job, packages, source_digest(*_SOLVER_SOURCE))
    audit_key = digest(key, study.paper, audited, source_digest("audit"))
    work = (sum(piece.rows * TABLES[piece.table].cost for piece in shard) for shard in cuts)
    return {
        "study": definition,
        "packages": packages,
        "papers": str(papers),
        "rows_per_job": rows_per_job,
        "shards": [[asdict(piece) for piece in shard] for shard in cuts],
        "minutes": [10 + int(each / 1e7) for each in work],  # for a scheduler: ample
        "key": key,
        "audit_key": audit_key,
        "render_key": digest(audit_key, definition, source_digest("render", "styling")),
    }


def _require_room(results: Results, orders: list[dict[str, Any]]) -> None:
    entries = results.manifest()["studies"]
    ReportFolder(results.report).require_room("index.html")
    for order in orders:
        name = order["study"]["name"]
        pieces = [(piece["table"], piece["part"]) for shard in order["shards"] for piece in shard]
        pieces += [("audit", 0)] * bool(order["study"]["paper"])
        paths = [part_path(table, name, part) for table, part in pieces]
        require_room(results, paths, own_files(results, name, entries.get(name)))
        printed = study_files(order["study"]["formats"], bool(order["study"]["paper"]))
        study_folder(results, name).require_room(*printed)


def _task(results: Results, order: dict[str, Any]) -> Task:
    name = order["study"]["name"]
    stem = f"{re.sub(r'[^a-z0-9_]', '', name.lower())[:24]}_{digest(name)[:8]}"
    task = Task(results, f"{stem}_{order['key']}")
    for outdated in set(task.folder.parent.glob(f"{stem}_*")) - {task.folder}:
        shutil.rmtree(outdated, ignore_errors=True)
    remove_leftovers(task.folder)
    write_json(task.folder / "order.json", order, indent=None)
    return task


def _review(task: Task, entry: dict[str, Any] | None) -> bool:
    """Withdraw the first receipt that is no longer true, and all after it. True if none was."""
    results, order = task.results, task.order
    name = order["study"]["name"]

    def in_place(part: Part) -> bool:
        return checksum(results.root / part["path"]) == part["sha256"]

    published = True
    for shard in range(len(order["shards"])):
        parts = read_json(task.shard_receipt(shard))
        waiting = [part for part in parts or () if not in_place(part)]
        published &= bool(parts) and not waiting
        if not parts or any(checksum(task.staged(p["path"])) != p["sha256"] for p in waiting):
            task.shard_receipt(shard).unlink(missing_ok=True)
    entry = entry or {"parts": []}
    audit_parts = [part for part in entry["parts"] if part["table"] == "audit"]
    published = (
        published
        and entry.get("definition") == order["study"]
        and [part for part in entry["parts"] if part not in audit_parts] == task.solved_parts()
        and own_files(results, name, entry) <= {part["path"] for part in entry["parts"]}
    )
    steps = [(PUBLISHED, order["key"], published)]
    if order["study"]["paper"]:
        steps.append((AUDITED, order["audit_key"], audit_parts and in_place(audit_parts[0])))
    steps.append((RENDERED, order["render_key"], study_folder(results, name).intact()))
    current = True
    for receipt, key, intact in steps:
        current = bool(current and intact and read_json(task.folder / receipt) == key)
        if not current:
            (task.folder / receipt).unlink(missing_ok=True)
    return current
