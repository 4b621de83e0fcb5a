"""The report's pages: each study's folder, and the index that leads to them."""

from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from lotlife.decimals import number_text, shifted
from lotlife.errors import InputError
from lotlife.lifetimes.life import Life
from lotlife.render import words
from lotlife.render.folder import ReportFolder, study_folder
from lotlife.render.markup import html
from lotlife.render.model import Booklet
from lotlife.render.summary import Summary
from lotlife.store.results import Results


def render_study(results: Results, name: str) -> None:
    summary = Summary(results.manifest()["studies"][name], results.root)
    document, files = Booklet(summary.study.title, "", [], []), dict[str, bytes]()
    formats = [] if summary.too_big else summary.study.formats
    if formats:
        from lotlife.render.printing import printed_files  # a summary page needs none of it

        document, files = printed_files(results, summary)
    page = html("study.html", document=document, summary=summary, formats=formats, files=files)
    study_folder(results, name).replace_with(files | {"index.html": page})


def render_site(results: Results) -> None:
    manifest = results.manifest()
    studies: list[dict[str, Any]] = []
    for name, entry in manifest["studies"].items():
        folder = study_folder(results, name).path
        if (folder / "index.html").exists():
            files = {file.name for file in folder.iterdir()}
            audit = entry.get("audit", {}) if "errata.html" in files else {}
            summary = Summary(entry, results.root)
            card = {"summary": summary, "folder": folder.name, "files": files, "audit": audit}
            studies.append(card | {"has_tables": _has_tables(summary)})
    studies.sort(key=lambda each: not each["audit"])
    example = next(filter(None, (_example(results, each["summary"]) for each in studies)), None)
    page = html("index.html", studies=studies, manifest=manifest, example=example)
    ReportFolder(results.report).replace_with({"index.html": page})


def _has_tables(summary: Summary) -> bool:
    try:
        return bool(summary.study.formats) and not summary.too_big
    except InputError:
        return True  # a study outside this build, with a damaged part


def _example(results: Results, summary: Summary) -> dict[str, Any] | None:
    """A stored plan, near the most usual inputs, to read aloud."""
    paths = [part["path"] for part in summary.entry["parts"] if part["table"] == "plans"]
    if not paths:
        return None
    try:
        rows = next(pq.ParquetFile(results.root / paths[0]).iter_batches(5000)).to_pylist()
    except (OSError, pa.ArrowException):
        return None  # a study outside this build; its own next build will mend it
    answered = [row for row in rows if row["status"] == "ok"]
    if not answered:
        return None
    row = min(
        answered,
        key=lambda r: (abs(r["c"] - 2), abs(r["confidence"] - 0.9), abs(r["time_ratio"] - 0.6)),
    )
    ratio = words.rounded(row["min_life_ratio"], 2, direction=1)
    return row | {
        "distribution": words.distribution_words(row["distribution"], row["shape"]),
        "life": Life.parse(row["life"]).meaning,
        "time_ratio": number_text(row["time_ratio"]),
        "hours": number_text(shifted(row["time_ratio"], 3)),
        "percent": number_text(shifted(row["confidence"], 2)),
        "producer_percent": number_text(shifted(row["producer_risk"], 2)),
        "ratio": ratio,
        "good_hours": number_text(shifted(float(ratio), 3)),
    }
