"""The Verdict page."""

from collections.abc import Mapping
from functools import partial

from flask import Blueprint, Response, request

from lotlife.documents.page_words import without_flags
from lotlife.errors import InputError
from lotlife.options.option import Kind
from lotlife.web import work
from lotlife.web.details_form import DETAIL_FIELDS, as_typed, typed_details
from lotlife.web.fields import Fieldset, Form, field_for
from lotlife.web.plan_form import ACCELERATION, DISTRIBUTIONS
from lotlife.web.record_form import READING, RecordInput, reading_value
from lotlife.web.site import download, page, site
from lotlife.web.situations import FINISHED_TEST
from lotlife.web.uploads import Upload, upload

pages = Blueprint("verdict", __name__)

_field = partial(field_for, command="decide")
_COUNTS = Fieldset(
    "Or give just the counts",
    [
        _field("failures"),
        _field("n", "Units tested"),
        _field("test_time"),
        _field("total_time", "Total time so far"),
        _field("failure_times"),
    ],
    folded=True,
)
_NO_PLAN = Fieldset(
    "With no plan: what should the test show?",
    [
        _field("confidence"),
        _field("distribution", options={"": "None is assumed"} | DISTRIBUTIONS),
        *map(_field, ("shape", "life", "specified", "reliability", "age", "mtbf", "failure_rate")),
    ],
    folded=True,
)
_MORE = Fieldset(
    "More about the test", [*map(_field, ("history", "in_order", "time_unit", "ended_by"))], True
)


def _form(plan: work.PlanInUse | None, typed: Mapping[str, str]) -> Form:
    """With a plan, it has only the fields that this plan can use, and any that are filled in."""
    whole = Form([_COUNTS, _MORE, _NO_PLAN, ACCELERATION, READING], typed)
    if not plan:
        return whole
    groups = []
    for group in (_COUNTS, _MORE):
        kept = [x for x in group.fields if x.name in plan.takes or whole.is_set(x)]
        groups.append(group._replace(fields=[x.in_unit_of("plan's unit") for x in kept]))
    groups += [each for each in (_NO_PLAN, ACCELERATION) if whole.is_open(each)]
    groups += [READING] if not plan.is_in_the_record or whole.is_open(READING) else []
    return Form([each for each in groups if each.fields], typed)


@pages.route("/verdict", methods=["GET", "POST"])
@pages.route("/verdict.<any(pdf, html):kind>", methods=["POST"])
def verdict(kind: str = "") -> Response:
    try:
        return _judged(kind, request.values, upload("plan"))
    except InputError as error:
        return _judged("", request.values, None, str(error))


@pages.post("/verdict/by-plan")
def by_plan() -> Response:
    """A plan comes from the Plan page, with the details that were typed there."""
    try:
        saved, details = upload("plan"), typed_details(request.form)
        return _judged("", {}, saved and site().workers.run(work.with_details, saved, details))
    except InputError as error:
        return _judged("", {}, None, str(error))


def _judged(kind: str, typed: Mapping[str, str], saved: Upload | None, fault: str = "") -> Response:
    """The page, or a report of this `kind`. A `fault` is one of the plan's file."""
    form, plan, preview, shown = _form(None, typed), None, None, None
    record = RecordInput.read(form, Kind.TEST_RECORD)
    errors = form.errors | ({"plan": fault} if fault else {})
    try:
        if saved or record.file:
            plan = site().workers.run(work.plan_in_use, saved, record.file)
        form = _form(plan, typed)
        form.errors |= errors
        keywords = record.with_readings(form.keywords() | record.keywords(form))
        if record.file and not (plan and plan.is_in_the_record):
            preview = site().workers.run(work.preview, record.file, keywords)
        has_results = record.file or keywords.keys() & {"failures", "failure_times", "total_time"}
        if not has_results and not plan and typed:
            raise InputError("choose a record, or give the number of failures", "data")
        if has_results and kind and not form.errors:
            asked = (
                keywords,
                saved,
                record.file,
                typed_details(typed) if "detail_lot" in typed else None,
            )
            return download(*site().workers.run(work.report_file, kind, *asked))
        if has_results and not form.errors:
            shown = site().workers.run(work.decided, keywords, saved, record.file)
    except InputError as error:
        form.errors |= errors
        if error.parameter == "plan":
            form.errors["plan"] = without_flags(error.with_flags())
        else:
            record.blame(form, error)
    return page(
        "verdict.html",
        400 if form.errors else 200,
        form=form,
        record=record,
        saved=saved,
        plan=plan,
        preview=preview,
        shown=shown,
        details=Form([Fieldset("", DETAIL_FIELDS)], as_typed(shown.details) if shown else {}),
        example=FINISHED_TEST,
        reading_value=reading_value,
    )
