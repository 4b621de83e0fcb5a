"""What the workers do: call the library, and hand back what a page shows."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, cast

from lotlife import saved as saved_plans
from lotlife.answers.brief import in_one_line
from lotlife.answers.fit_overview import Overview, leading_fit, overview
from lotlife.api import decide, fit, given_plan, planning
from lotlife.api.terms import reading_options
from lotlife.decimals import number_text
from lotlife.design.demonstration import Demonstration
from lotlife.design.rate_terms import WeibullTerms
from lotlife.details import Details
from lotlife.documents.blocks import Block, aside, warned
from lotlife.documents.signable import Picture
from lotlife.errors import InputError
from lotlife.options.keywords import Keywords
from lotlife.plans.plan import Plan
from lotlife.plans.switching import counts_earlier_lots
from lotlife.records.reading import columns_of, read_readings
from lotlife.records.sheet import Content
from lotlife.records.sheet_form import is_record_sheet
from lotlife.render import browsing
from lotlife.render.model import Booklet
from lotlife.store.results import Results
from lotlife.web.fields import Inputs
from lotlife.web.uploads import Upload
from lotlife.wording import counted, percent

_ROWS_SHOWN, _COLUMNS_SHOWN = 6, 60


File = tuple[str, bytes]  # with its name

_PLAN_FILES = {"pdf": "test-plan", "html": "test-plan", "json": "plan", "xlsx": "record-sheet"}


@dataclass(frozen=True)
class PageAnswer:
    blocks: list[Block]
    pictures: list[Picture]
    command: str
    lead: str = ""  # the answer in a line
    choices: dict[str, Inputs] = field(default_factory=dict)  # of plans, or of readings
    identifier: str | None = None
    saved: Upload | None = None
    verdict: str = ""
    details: Details = field(default_factory=Details)  # that the plan or the record brought
    overview: Overview | None = None


@dataclass(frozen=True)
class PlanInUse:
    name: str
    identifier: str
    lead: str
    requirement: str | None
    takes: list[str]  # the options by which its test can be described
    is_in_the_record: bool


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
    saved = Upload(f"plan-{answer.identifier}.json", saved_plans.as_bytes(answer.saved_form()))
    lead = in_one_line(answer._demonstration)
    return _shown(answer, lead=lead, identifier=answer.identifier, saved=saved)


def with_details(saved: Upload, details: Details) -> Upload:
    content = saved_plans.with_details(saved_plans.parsed(saved.raw, saved.name).content, details)
    return Upload(saved.name, saved_plans.as_bytes(content))


def plan_file(kind: str, keywords: Inputs, record: Upload | None, details: Details) -> File:
    answer = _plan(keywords, record)
    if isinstance(answer, list):
        raise InputError("choose one of these plans first")
    name = f"{_PLAN_FILES[kind]}-{answer.identifier}.{kind}"
    if kind == "json":
        return name, saved_plans.as_bytes(answer.saved_form(details))
    if kind == "xlsx":
        return name, answer.record_workbook(details).rendered()
    return name, answer.paper(details).rendered(kind)


def plan_in_use(saved: Upload | None, record: Upload | None) -> PlanInUse | None:
    """The one that the record carries, or else the one that was given."""
    is_carried = record is not None and is_record_sheet(record.raw)
    if not (file := record if is_carried else saved):
        return None
    found, nothing = saved_plans.parsed(file.raw, file.name), Keywords({})
    plan, required = found.plan, None
    if isinstance(plan, Plan):
        given: Demonstration = given_plan.in_units(found, nothing)
        takes = ["failures", *(["n"] if plan.is_one_by_one else [])]
        takes += ["history"] if counts_earlier_lots(plan) else []
        takes += ["in_order"] if plan.divided_by and not plan.is_one_by_one else []
        takes += [] if "test_time" in found.terms else ["test_time"]
    else:
        given = given_plan.in_total_time(found, nothing)
        is_weibull = isinstance(given.terms, WeibullTerms)
        takes = ["failures", "ended_by"]
        takes += ["n", "test_time"] if is_weibull else ["total_time", "failure_times"]
    takes += [] if found.terms.time_unit else ["time_unit"]
    if (measure := given.terms.requirement).value:
        confidence = percent(given.terms.confidence)
        required = (
            f"It is to show with {confidence} confidence that {measure.claim} {measure.stated}."
        )
    lead = in_one_line(given)
    return PlanInUse(
        file.name, found.identifier, lead, required, [] if is_carried else takes, is_carried
    )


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
    fits = fit.answer(_with(keywords, data=record))
    shown, best = _shown(fits), fits[0]
    if not best.failures:
        return shown
    found = [each._fit for each in fits]
    leading_one = leading_fit(found)
    leading = next(x for x in fits if x._fit is leading_one)
    read = f"The record has {counted(best.units, 'unit')} and {counted(best.failures, 'failure')}."
    bound = best._bound() if len(fits) == 1 else []
    blocks = [*warned(leading.warnings), *bound, aside(read, *best.notes)]
    return replace(shown, blocks=blocks, overview=overview(found))


def _decide(keywords: Inputs, saved: Upload | None, record: Upload | None) -> Any:
    plan = saved and saved_plans.parsed(saved.raw, saved.name)
    return decide.answer(_with(keywords | {"plan": plan}, data=record))


def decided(keywords: Inputs, saved: Upload | None, record: Upload | None) -> PageAnswer:
    answer = _decide(keywords, saved, record)
    shown = _shown(answer, lead=answer._in_large, verdict=answer.verdict, details=answer._details)
    if not answer.readings:
        return shown
    # The readings are buttons here, in place of the points that name their flags.
    return replace(
        shown,
        blocks=[each for each in shown.blocks if each.kind != "point"],
        choices={x.statement: dict(x.reading.keywords()) for x in answer._ruling.alternatives},
    )


def report_file(
    kind: str,
    keywords: Inputs,
    saved: Upload | None,
    record: Upload | None,
    details: Details | None,
) -> File:
    """`details` take the place of those that the plan and the record bring."""
    answer = _decide(keywords, saved, record)
    name = "-".join(filter(None, ["test-report", answer.identifier]))
    return f"{name}.{kind}", answer._paper_with(details or answer._details).rendered(kind)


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
