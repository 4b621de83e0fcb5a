"""The Verdict page."""

from flask import Blueprint, Response, request

from lotlife.errors import InputError
from lotlife.web import work
from lotlife.web.fields import Field, Fieldset, Form, listed, whole
from lotlife.web.record_form import FOR_VERDICTS, READING, RecordInput
from lotlife.web.site import download, page, site
from lotlife.web.uploads import upload

pages = Blueprint("verdict", __name__)

_COUNTS = Fieldset(
    "Or just the counts",
    [
        Field(
            "failures", "Failures", listed("failures"), "If all ran the whole test; by stage, 1,0"
        ),
        Field("n", "Units tested so far", whole, "For a sequential plan"),
        Field("total_time", "Total time so far", hint="For an MTBF plan"),
        Field("failure_times", "Total time at each failure", listed("failure_times"), "120,2300"),
    ],
    folded=True,
)
_MORE = Fieldset(
    "More about the test",
    [
        Field("history", "Failures of earlier lots", listed("history"), "Oldest first: 0,0,1"),
        Field("test_time", "Test time", hint="If the plan names none"),
        Field(
            "ended_by", "An MTBF test ended by", str, options={"": "time", "failure": "a failure"}
        ),
    ],
    folded=True,
)


@pages.route("/verdict", methods=["GET", "POST"])
@pages.route("/verdict.<any(pdf, html):kind>", methods=["POST"])
def verdict(kind: str = "") -> Response:
    form = Form([_COUNTS, _MORE, READING], request.form)
    record, saved, preview, shown = RecordInput.read(form, FOR_VERDICTS), None, None, None
    keywords = form.keywords() | record.keywords(form)
    try:
        saved = upload("plan")
        if "record" in request.form or record.file:  # else a plan has only just been brought here
            if record.file:
                preview = site().workers.run(work.preview, record.file, keywords)
            if not saved:
                raise InputError("choose a saved plan; the Plan page gives one", "plan")
            if kind and not form.errors:
                content = site().workers.run(work.report_file, kind, keywords, saved, record.file)
                return download(f"test-report.{kind}", content)
            if not form.errors:
                shown = site().workers.run(work.decided, keywords, saved, record.file)
    except InputError as error:
        if error.parameter == "plan" or not saved:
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
    )
