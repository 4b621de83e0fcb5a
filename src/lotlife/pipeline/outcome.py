"""What is said of a build when it has ended."""

from collections import Counter
from pathlib import Path

from lotlife.documents.blocks import Block, Grid, as_text, paragraph
from lotlife.pipeline import running
from lotlife.pipeline.preparing import Build
from lotlife.wording import counted

_MOST_LINES = 40


def success(build: Build, out: Path, seconds: float | None) -> str:
    """`seconds` is None if there was nothing to do."""
    entries, audit, rows = build.results.manifest()["studies"], Counter[str](), []
    for name in (space.spec.name for space in build.workspaces):
        tables = entries[name]["definition"]["tables"]
        total = sum(part["rows"] for part in entries[name]["parts"] if part["table"] != "audit")
        listed = ", ".join(tables) if len(", ".join(tables)) < 60 else counted(len(tables), "table")
        rows.append([name, f"{total:,}", listed])
        audit.update(entries[name].get("audit", {}))
    notes: list[Block] = []
    if audit:
        notes.append(
            paragraph(
                f"Audit of {audit.total() - audit['unsafe']:,} printed cells: {audit['match']:,} "
                f"match, {audit['imprecise']:,} imprecise, {audit['erratum']:,} errata "
                f"({audit['unsafe']:,} unsafe). Every difference is in the ledger."
            )
        )
    if unlisted := sorted({study for _, study in build.results.stored()} - entries.keys()):
        notes.append(
            paragraph(
                f"Warning: {out / 'data'} also holds {', '.join(unlisted)}, which the manifest "
                "does not list; `read` and the report leave that out until it is built again."
            )
        )
    if seconds is not None:
        notes += map(paragraph, running.job_warnings(build))
    outcome = "Up to date" if seconds is None else f"Built in {seconds:.0f} s"
    return "\n".join(
        [
            f"{outcome}: {len(rows)} {'study' if len(rows) == 1 else 'studies'}.",
            as_text([Grid(["study", "rows", "tables"], rows, left=(0, 2))]),
            *(as_text([note]) for note in notes),
            f"Data:   {out / 'data'}",
            f"Report: {out / 'report' / 'index.html'}",
        ]
    )


def failure(build: Build, snakemake_spoke: bool) -> str:
    causes, log = running.job_failures(build), running.snakemake_log(build)
    logs = build.results.work / "logs" if causes else None if snakemake_spoke else log
    if logs == log:
        ending = log.read_text(errors="replace").splitlines()[-15:]
        causes = ["\n".join(ending) or "Snakemake ended without building anything"]
    lines = []
    for cause in (cause.splitlines() for cause in causes):
        lines += [f"lotlife: {cause[0]}", *cause[1:_MOST_LINES]]
        if len(cause) > _MOST_LINES:
            lines.append(f"  … and {len(cause) - _MOST_LINES:,} more")
    where = f" See {logs}." if logs else ""
    lines.append(
        f"The build failed, so the report may be older than the data.{where} Finished work is "
        "kept: mend the cause and run the same command again."
    )
    return "\n".join(lines)
