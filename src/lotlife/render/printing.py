"""Everything of a study that can be printed: tables, figures and errata, in each format."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import pandas as pd

from lotlife.audit.printed import AUDIT_SCHEMA
from lotlife.render import markup, sheets
from lotlife.render.errata import errata_page, section
from lotlife.render.folder import FILES
from lotlife.render.layout import SETTING, selected, tables
from lotlife.render.model import Booklet, Figure
from lotlife.render.pdf import pdf
from lotlife.render.summary import Summary
from lotlife.store.reading import read_study
from lotlife.store.results import Results
from lotlife.tables.arrow import schema_of
from lotlife.tables.register import VIEWS
from lotlife.tables.spec import View

MAX_FIGURES = 12

Stored = dict[str, pd.DataFrame]

WRITERS = {"pdf": pdf, "xlsx": sheets.workbook, "latex": markup.latex, "markdown": markup.markdown}


def printed_files(results: Results, summary: Summary) -> tuple[Booklet, dict[str, bytes]]:
    """The study's tables and figures, and each file of them that its formats ask for."""
    study = summary.study
    paper = summary.entry.get("paper") if study.paper else None
    wanted = {*study.tables, "plans", "oc"}
    stored = {table: read_study(results, study.name, table, schema_of(table)) for table in wanted}
    document = _document(summary, paper, stored)
    files = {FILES[key]: write(document) for key, write in WRITERS.items() if key in study.formats}
    if paper:
        audit = read_study(results, study.name, "audit", AUDIT_SCHEMA)
        files["errata.html"] = _errata(summary, paper, stored, audit)
    for table in document.tables if "csv" in study.formats else ():
        files[f"csv/{table.slug}.csv"] = sheets.table_csv(table)
    for figure in document.figures:
        files[f"figures/{figure.slug}.svg"] = figure.svg
        files[f"figures/{figure.slug}.pdf"] = figure.pdf
    return document, files


def _paper_layouts(
    paper: dict[str, Any], stored: Stored
) -> Iterator[tuple[str, View, pd.DataFrame]]:
    for layout in paper["tables"]:
        view = VIEWS[layout["view"]]
        view = replace(view, stub=tuple(layout.get("stub", view.stub)))
        yield str(layout["number"]), view, selected(stored[view.table], layout.get("where", {}))


def _document(summary: Summary, paper: dict[str, Any] | None, stored: Stored) -> Booklet:
    study, definitions = summary.study, summary.definitions
    if paper:
        preface = (
            f"The tables of “{paper['title']}” by {paper['authors']}, recomputed by lotlife under "
            f"the paper's own numbers. {paper['remark']}"
        )
        printed = [
            replace(table, number=number)
            for number, view, rows in _paper_layouts(paper, stored)
            for table in tables(view, rows, definitions, as_published=True)
        ]
    else:
        preface = "Acceptance-sampling tables for time-truncated life tests, computed by lotlife."
        views = [view for table in study.tables for view in VIEWS.values() if view.table == table]
        found = (table for view in views for table in tables(view, stored[view.table], definitions))
        printed = [replace(table, number=str(k)) for k, table in enumerate(found, 1)]
    wanted = paper.get("figures", []) if paper else _usual_figures(study.axes, stored)
    return Booklet(
        study.title, preface, printed, _figures(wanted, stored, summary) if wanted else []
    )


def _figures(wanted: list[dict[str, Any]], stored: Stored, summary: Summary) -> list[Figure]:
    from lotlife.render.figures import draw  # Matplotlib is slow to import

    drawn = (draw(each["kind"], each["where"], stored, summary.definitions) for each in wanted)
    return [replace(figure, number=str(k)) for k, figure in enumerate(filter(None, drawn), 1)]


def _usual_figures(axes: dict[str, list[Any]], stored: Stored) -> list[dict[str, Any]]:
    """What to draw for a study that is no paper: its first few settings, at middle values."""

    def middle(*names: str) -> dict[str, Any]:
        return {name: axes[name][len(axes[name]) // 2] for name in names}

    def wanted() -> Iterator[tuple[str, dict[str, Any]]]:
        curves = len(stored["plans"]) and len(axes["time_ratio"]) > 1
        answered = (selected(stored[table], {"status": "ok"})[SETTING] for table in ("plans", "oc"))
        settings = pd.concat(answered).drop_duplicates()
        for _, group in settings.groupby(["distribution", "life", "model"], sort=False):
            each: list[Any] = group.to_dict("records")
            if curves and len(each) > 1:
                yield (
                    "n_by_shape",
                    each[0] | {"shape": [*group["shape"]]} | middle("c", "confidence"),
                )
            for where in each:
                if curves:
                    yield "n_by_confidence", where | middle("c")
                if len(stored["oc"]):
                    yield "oc", where | middle("c", "time_ratio")

    return [{"kind": kind, "where": where} for kind, where in islice(wanted(), MAX_FIGURES)]


def _errata(summary: Summary, paper: dict[str, Any], stored: Stored, audit: pd.DataFrame) -> bytes:
    sections = [
        section(number, view, rows, audited, summary.definitions)
        for number, view, rows in _paper_layouts(paper, stored)
        if len(audited := audit[audit["table"].astype(str) == number])
    ]
    preface = (
        f"By {paper['authors']}. {paper['remark']} The printed values were transcribed by a script "
        "from a text extraction, not from page images, so a lone differing cell may be the "
        "transcription's and not the authors'."
    )
    return errata_page(paper["title"], preface, sections, in_site=True)
