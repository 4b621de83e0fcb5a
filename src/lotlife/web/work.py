"""What the workers do: call the library, and hand back what a page shows."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, cast

from lotlife import saved as saved_plans
from lotlife.api import decide, fit, planning
from lotlife.api.terms import reading_options
from lotlife.decimals import number_text
from lotlife.details import Details
from lotlife.documents.blocks import Block
from lotlife.documents.signable import Picture
from lotlife.errors import InputError
from lotlife.options.keywords import Keywords
from lotlife.records.reading import columns_of, read_readings
from lotlife.records.sheet import Content
from lotlife.render import browsing
from lotlife.render.model import Booklet
from lotlife.store.results import Results
from lotlife.web.fields import Inputs
from lotlife.web.uploads import Upload

_ROWS_SHOWN, _COLUMNS_SHOWN = 6, 60


@dataclass(frozen=True)
class PageAnswer:
    blocks: list[Block]
    pictures: list[Picture]
    command: str
    choices: dict[str, Inputs] = field(default_factory=dict)  # of plans, or of readings
    saved: Upload | None = None
    verdict: str = ""


@dataclass(frozen=True)
class Preview:
    headings: list[str]
    rows: list[list[str]]
    more_rows: int
    roles: dict[int, str] | None  # None if the record could not be read


def _shown(answer: Any, **more: Any) -> PageAnswer:
    try:
        pictures = answer.pictures()
    except InputError:  # the answer stands, even where its curve leaves the range of the numbers
        pictures = []
    return PageAnswer(answer.report(), pictures, answer._command, **more)


def _with(keywords: Inputs, **files: Upload | None) -> Keywords:
    return Keywords(keywords | {name: file and file.opened() for name, file in files.items()})


def _plan(keywords: Inputs, record: Upload | None) -> Any:
    return planning.answer(_with(keywords, from_=record))


def planned(keywords: Inputs, record: Upload | None) -> PageAnswer:
    answer = _plan(keywords, record)
    if isinstance(answer, list):
        return _shown(answer, choices=cast(Any, answer).choices())
    return _shown(answer, saved=Upload("plan.json", _as_file(answer)))


def _as_file(answer: Any) -> bytes:
    return saved_plans.as_bytes(answer.saved_form(Details()))


def plan_file(kind: str, keywords: Inputs, record: Upload | None) -> bytes:
    answer = _plan(keywords, record)
    if isinstance(answer, list):
        raise InputError("choose one of these plans first")
    return _as_file(answer) if kind == "json" else answer.paper(Details()).rendered(kind)


def preview(record: Upload, keywords: Inputs) -> Preview | None:
    options = reading_options(Keywords(keywords))
    try:
        data = columns_of(Content(record.name, record.raw), options)
    except InputError:
        return None
    try:
        roles = read_readings(record.opened(), options)[0].record.roles
    except InputError:
        roles = None
    columns = range(min(data.width, _COLUMNS_SHOWN))
    cells = zip(*(data.cells(k)[:_ROWS_SHOWN] for k in columns), strict=True)
    rows = [[x[:40] if isinstance(x, str) else number_text(x) for x in row] for row in cells]
    return Preview([*map(data.heading, columns)], rows, len(data.sheet.rows) - len(rows), roles)


def fitted(keywords: Inputs, record: Upload) -> PageAnswer:
    return _shown(fit.answer(_with(keywords, data=record)))


def _decide(keywords: Inputs, saved: Upload | None, record: Upload | None) -> Any:
    plan = saved and saved_plans.parsed(saved.raw, saved.name)
    return decide.answer(_with(keywords | {"plan": plan}, data=record))


def decided(keywords: Inputs, saved: Upload | None, record: Upload | None) -> PageAnswer:
    answer = _decide(keywords, saved, record)
    if not answer.readings:
        return _shown(answer, verdict=answer.verdict)
    # The readings are buttons here, in place of the points that name their flags.
    shown = _shown(answer, verdict=answer.verdict)
    return replace(
        shown,
        blocks=[each for each in shown.blocks if each.kind != "point"],
        choices={x.statement: dict(x.reading.keywords()) for x in answer._ruling.alternatives},
    )


def report_file(kind: str, keywords: Inputs, saved: Upload | None, record: Upload | None) -> bytes:
    return _decide(keywords, saved, record).paper(Details()).rendered(kind)


def table_file(kind: str, folder: Path, asked: dict[str, str]) -> bytes:
    from lotlife.render import figures, printing, sheets  # slow to import

    chosen = browsing.select(Results(folder), asked)
    rows = chosen.rows()
    if kind == "svg":
        if not (figure := figures.of_view(chosen.view, rows)):
            raise InputError("this table has no figure")
        return figure.svg
    table = chosen.table(rows)
    if kind == "csv":
        return sheets.table_csv(table)
    return printing.WRITERS[kind](Booklet(chosen.summary.study.title, "", [table], []))


def warm_up() -> None:
    planned({"reliability": 0.9, "confidence": 0.9, "c": 0}, None)
