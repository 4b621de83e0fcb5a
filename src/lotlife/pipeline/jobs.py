"""The workflow's jobs: `python -m lotlife.pipeline.jobs JOB [TASK [SHARD]]`, in the work folder.

Each imports only what it needs, since starting up is most of a small job's time.
"""

import gc
import sys
from functools import cache
from itertools import islice
from pathlib import Path

from lotlife.errors import InputError
from lotlife.pipeline.tasks import AUDITED, PUBLISHED, RENDERED, SITE, Task, site_key
from lotlife.store.files import lock, write_json
from lotlife.store.results import Results, part_path


class AuditError(Exception):
    """The printed cells and the ledger no longer agree with what was computed."""


def solve(task: Task, shard: int) -> None:
    from lotlife.kernels.threads import ordered_map
    from lotlife.store.parts import write_part
    from lotlife.studies.shards import blocks
    from lotlife.studies.study import Study
    from lotlife.tables.arrow import solved_batch

    study, parts = Study.from_json(task.order["study"]), []
    for piece in task.order["shards"][shard]:
        table = piece["table"]
        ours = islice(
            blocks(study, table, task.order["rows_per_job"]), piece["first"], piece["stop"]
        )
        path = part_path(table, study.name, piece["part"])
        parts.append(write_part(task.staged(path), table, path, ordered_map(solved_batch, ours)))
    write_json(task.shard_receipt(shard), parts)


def publish(task: Task) -> None:
    from lotlife.store import publishing

    order, parts = task.order, task.solved_parts()
    entry = {"definition": order["study"], "packages": order["packages"], "parts": parts}
    staged = {part["path"]: task.staged(part["path"]) for part in parts}
    publishing.publish(task.results, order["study"]["name"], entry, staged)
    write_json(task.folder / PUBLISHED, order["key"])


def audit(task: Task) -> None:
    import pyarrow as pa

    from lotlife.audit import papers
    from lotlife.audit.printed import AUDIT_SCHEMA
    from lotlife.store.parts import write_part
    from lotlife.store.reading import read_study
    from lotlife.tables.arrow import schema_of

    results, study = task.results, task.order["study"]
    name, paper = study["name"], papers.Paper.load(Path(task.order["papers"]), study["paper"])
    source = cache(lambda table: read_study(results, name, table, schema_of(table)))
    cells, surprises = papers.audit(paper, source)
    columns = [
        pa.array(cells[f.name].astype(object), f.type, from_pandas=True) for f in AUDIT_SCHEMA
    ]
    path = part_path("audit", name, 0)
    part = write_part(task.staged(path), "audit", path, [pa.record_batch(columns, AUDIT_SCHEMA)])
    with lock(results.work / "manifest.lock"):
        manifest = results.manifest()
        entry = manifest["studies"][name]
        entry["parts"] = [each for each in entry["parts"] if each["table"] != "audit"] + [part]
        entry["paper"] = {key: value for key, value in paper.record.items() if key != "differences"}
        verdicts = {key: int((cells["verdict"] == key).sum()) for key in papers.VERDICTS}
        entry["audit"] = verdicts | {"unsafe": int(cells["unsafe"].sum())}
        (results.root / path).parent.mkdir(parents=True, exist_ok=True)
        task.staged(path).replace(results.root / path)
        results.write_manifest(manifest["studies"], manifest["packages"])
    if surprises:
        count = f"{len(surprises):,} cell{'s' * (len(surprises) > 1)}"
        raise AuditError("\n  ".join([f"the audit of {paper.key} failed in {count}:", *surprises]))
    write_json(task.folder / AUDITED, task.order["audit_key"])


def render(task: Task) -> None:
    from lotlife.render.study import render_study

    render_study(task.results, task.order["study"]["name"])
    write_json(task.folder / RENDERED, task.order["render_key"])


def site(results: Results) -> None:
    from lotlife.render.site import render_site

    render_site(results)
    write_json(results.work / SITE, site_key(results))


def main(job: str, name: str = "", shard: str = "") -> None:
    gc.set_threshold(100_000)  # collecting while importing is a sixth of a small job's time
    results = Results(Path.cwd().parent)
    try:
        if job == "site":
            site(results)
        elif job == "solve":
            solve(Task(results, name), int(shard))
        else:
            {"publish": publish, "audit": audit, "render": render}[job](Task(results, name))
    except (AuditError, InputError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main(*sys.argv[1:])
    gc.freeze()  # and there is nothing worth collecting on the way out
