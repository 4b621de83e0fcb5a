"""The Verdict page."""

from functools import partial

from flask import Blueprint, Response, request

from lotlife.errors import InputError
from lotlife.options.option import Kind
from lotlife.web import work
from lotlife.web.fields import Fieldset, Form, field_for
from lotlife.web.plan_form import ACCELERATION, DISTRIBUTIONS
from lotlife.web.record_form import READING, RecordInput, reading_value
from lotlife.web.site import download, page, site
from lotlife.web.uploads import upload

pages = Blueprint("verdict", __name__)

_field = partial(field_for, command="decide")
_COUNTS = Fieldset(
    "Or just the counts",
    [
        _field("failures"),
        _field("n", "Units tested"),
        _field("total_time", "Total time so far"),
        _field("failure_times"),
    ],
    folded=True,
)
_NO_PLAN = Fieldset(
    "With no plan: what did the test show?",
    [
        _field("confidence"),
        _field("distribution", options={"": "None is assumed"} | DISTRIBUTIONS),
        *map(_field, ("shape", "life", "specified", "reliability", "age", "mtbf", "failure_rate")),
    ],
    folded=True,
)
_MORE = Fieldset(
    "More about the test",
    [*map(_field, ("history", "in_order", "test_time", "time_unit", "ended_by"))],
    folded=True,
)


@pages.route("/verdict", methods=["GET", "POST"])
@pages.route("/verdict.<any(pdf, html):kind>", methods=["POST"])
def verdict(kind: str = "") -> Response:
    form = Form([_COUNTS, _MORE, _NO_PLAN, ACCELERATION, READING], request.form)
    record, saved, preview, shown = RecordInput.read(form, Kind.TEST_RECORD), None, None, None
    keywords = record.with_readings(form.keywords() | record.keywords(form))
    try:
        saved = upload("plan")
        if "record" in request.form or record.file:  # else a plan has only just been brought here
            if record.file:
                preview = site().workers.run(work.preview, record.file, keywords)
            if not saved and not record.file and "failures" not in form.filled():
                raise InputError("choose a saved plan, a record or counts of failures", "plan")
            if kind and not form.errors:
                content = site().workers.run(work.report_file, kind, keywords, saved, record.file)
                return download(f"test-report.{kind}", content)
            if not form.errors:
                shown = site().workers.run(work.decided, keywords, saved, record.file)
    except InputError as error:
        if error.parameter == "plan":
            form.errors["plan"] = error.with_flags()
        else:
            record.blame(form, error)
    return page(
        "verdict.html",
        400 if form.errors else 200,
        form=form,
        record=record,
        saved=saved,
        preview=preview,
        shown=shown,
        reading_value=reading_value,
    )
