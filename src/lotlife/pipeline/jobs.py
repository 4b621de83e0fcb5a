"""The workflow's jobs.

Each imports only what it needs, since starting up is most of a small job's time.
"""

import shutil
import sys
import traceback
from functools import cache
from itertools import islice
from pathlib import Path

from lotlife.errors import InputError
from lotlife.pipeline.workspace import Workspace, site_key, site_receipt
from lotlife.store.files import checksum, lock, remove_leftovers, write_json
from lotlife.store.results import Results, package_versions, part_path
from lotlife.styling.glyphs import telling_of_boxes
from lotlife.wording import counted


class AuditError(Exception):
    """The printed cells and the ledger no longer agree with what was computed."""


def solve(space: Workspace, shard: int) -> None:
    from lotlife.kernels.threads import ordered_map
    from lotlife.store.parts import write_part
    from lotlife.studies.shards import blocks
    from lotlife.studies.study import Study
    from lotlife.tables.arrow import solved_batch

    spec, parts = space.spec, []
    study = Study.from_json(spec.definition)
    for piece in spec.shards[shard]:
        ours = islice(blocks(study, piece.table, spec.rows_per_job), piece.first, piece.stop)
        path = part_path(piece.table, study.name, piece.part)
        batches = ordered_map(solved_batch, ours)
        parts.append(write_part(space.staged(path), piece.table, path, batches))
    write_json(space.shard_receipt(shard), {"key": spec.solve_key, "parts": parts})


def publish(space: Workspace) -> None:
    from lotlife.store import publishing

    results, spec, parts = space.results, space.spec, space.solved_parts()
    if not all(map(space.solved, range(len(spec.shards)))):
        raise InputError(f"a shard of {spec.name} is from another build; build again")
    entry = {"definition": spec.definition, "packages": package_versions(), "parts": parts}
    staged = {part["path"]: space.staged(part["path"]) for part in parts}
    publishing.publish(results, spec.name, entry, staged)
    if spec.paper:
        _audit(space, spec.paper)
    _clear_up(space)
    write_json(space.published, spec.publish_key)
    write_json(space.built, space.listing(results.manifest()["studies"][spec.name]["parts"]))


def _clear_up(space: Workspace) -> None:
    """Remove what killed builds, and builds of the study as it once was, left behind."""
    receipts = {*map(space.shard_receipt, range(len(space.spec.shards)))}
    for file in {*space.folder.glob("*.staged"), *space.folder.glob("shard-*.json")} - receipts:
        file.unlink()
    remove_leftovers(space.folder)


def _audit(space: Workspace, key: str) -> None:
    import pyarrow as pa

    from lotlife.audit import papers
    from lotlife.audit.printed import AUDIT_SCHEMA
    from lotlife.store.parts import write_part
    from lotlife.store.reading import read_study
    from lotlife.tables.arrow import schema_of

    results, name = space.results, space.spec.name
    paper = papers.Paper.load(Path(space.spec.papers_folder), key)
    source = cache(lambda table: read_study(results, name, table, schema_of(table)))
    cells, surprises = papers.audit(paper, source)
    columns = [
        pa.array(cells[f.name].astype(object), f.type, from_pandas=True) for f in AUDIT_SCHEMA
    ]
    path = part_path("audit", name, 0)
    part = write_part(results.root / path, "audit", path, [pa.record_batch(columns, AUDIT_SCHEMA)])
    with lock(results.work / "manifest.lock"):
        manifest = results.manifest()
        entry = manifest["studies"][name]
        entry["parts"].append(part)
        entry["paper"] = {key: value for key, value in paper.record.items() if key != "differences"}
        verdicts = {key: int((cells["verdict"] == key).sum()) for key in papers.VERDICTS}
        entry["audit"] = verdicts | {"unsafe": int(cells["unsafe"].sum())}
        results.write_manifest(manifest["studies"], manifest["packages"])
    if surprises:
        space.failed_audit.touch()
        heading = f"the audit of {paper.key} failed in {counted(len(surprises), 'cell')}:"
        raise AuditError("\n  ".join([heading, *surprises]))


def render(space: Workspace) -> None:
    from lotlife.render.site import render_study

    results, spec = space.results, space.spec
    with lock(results.work / "manifest.lock"):
        manifest = results.manifest()
        # A new title or format changes no data, so the study was not published again.
        if manifest["studies"][spec.name]["definition"] != spec.definition:
            manifest["studies"][spec.name]["definition"] = spec.definition
            results.write_manifest(manifest["studies"], manifest["packages"])
    with telling_of_boxes():
        render_study(results, spec.name)
    write_json(space.rendered, [spec.render_key, checksum(space.built)])


def site(results: Results) -> None:
    from lotlife.render.site import render_site

    if not results.manifest_path.exists():
        spare = results.manifest()
        results.write_manifest(spare["studies"], spare["packages"])
    render_site(results)
    for folder in (results.root, results.root / "built", results.work):
        remove_leftovers(folder)
    shutil.rmtree(results.work / "tasks", ignore_errors=True)  # the first release's receipts
    write_json(site_receipt(results), site_key(results))


def run(out: str, job: str, output: str) -> int:
    """The exit status. The reason for a failure goes to standard error, which is the job's log."""
    results, made = Results(Path(out).resolve()), Path(output)
    try:
        if job == "solve":
            solve(Workspace(results, made.parent.name), int(made.stem.removeprefix("shard-")))
        elif job == "publish":
            publish(Workspace(results, made.stem))
        elif job == "render":
            render(Workspace(results, made.parent.name))
        else:
            site(results)
    except (AuditError, InputError, OSError) as error:
        print(error, file=sys.stderr)
        return 1
    except Exception:
        traceback.print_exc()
        return 1
    return 0
