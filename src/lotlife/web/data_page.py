"""The Data page."""

from dataclasses import replace

from flask import Blueprint, Response, request

from lotlife.errors import InputError
from lotlife.options.option import Kind
from lotlife.web import work
from lotlife.web.fields import Fieldset, Form, field_for
from lotlife.web.plan_form import DISTRIBUTIONS, plan_keywords
from lotlife.web.record_form import READING, RecordInput
from lotlife.web.site import page, site
from lotlife.web.situations import EXAMPLE_RECORD, SITUATIONS
from lotlife.web.uploads import pasted

pages = Blueprint("data", __name__)

FITTING = Fieldset(
    "What is known of the lifetimes",
    [
        field_for("distribution", options={"": "Try them all"} | DISTRIBUTIONS),
        field_for("shape").only(distribution=list(DISTRIBUTIONS)),
        field_for("goodness_of_fit", command="fit").only(distribution=list(DISTRIBUTIONS)),
    ],
    folded=True,
)


@pages.route("/data", methods=["GET", "POST"])
def data() -> Response:
    is_example = request.method == "GET" and "example" in request.args
    form = Form([FITTING, READING], {"record": EXAMPLE_RECORD} if is_example else request.form)
    record, preview, shown = RecordInput.read(form, Kind.FIT), None, None
    if is_example:
        record = replace(record, file=pasted(EXAMPLE_RECORD))
    keywords = plan_keywords(form) | record.keywords(form)
    if record.file:
        try:
            preview = site().workers.run(work.preview, record.file, keywords)
            if not form.errors:
                shown = site().workers.run(work.fitted, keywords, record.file)
        except InputError as error:
            record.blame(form, error)
    elif request.method == "POST":
        form.errors.setdefault("record", "choose a file, or paste the record")
    return page(
        "data.html",
        400 if form.errors else 200,
        situation=SITUATIONS["data"],
        form=form,
        record=record,
        preview=preview,
        shown=shown,
    )
