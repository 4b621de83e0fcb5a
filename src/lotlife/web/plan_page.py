"""The Plan page."""

from urllib.parse import parse_qsl, urlencode

from flask import Blueprint, redirect, request
from werkzeug import Response

from lotlife.documents.blocks import warned
from lotlife.errors import InputError, given_twice
from lotlife.options.option import Kind
from lotlife.plans.register import NUMBERS
from lotlife.web import work
from lotlife.web.data_page import FITTING
from lotlife.web.details_form import DETAIL_FIELDS, typed_details
from lotlife.web.fields import Fieldset, Form
from lotlife.web.plan_form import COMPARE, FIELDSETS, as_inputs, plan_keywords, situation_of
from lotlife.web.record_form import READING, RecordInput
from lotlife.web.site import download, page, site
from lotlife.web.situations import FINISHED_TEST, SITUATIONS

pages = Blueprint("plan", __name__)

_ACCEPTANCE_NUMBERS = {name: "" for name, number in NUMBERS.items() if number.tried}


@pages.route("/plan", methods=["GET", "POST"])
@pages.route("/plan.<any(pdf, html, json, xlsx):kind>", methods=["GET", "POST"])
def plan(kind: str = "") -> Response:
    typed = request.values.to_dict()
    typed |= dict(parse_qsl(typed.pop("change", ""), keep_blank_values=True))
    name = typed.get("situation") or situation_of(typed)
    if name not in SITUATIONS:
        return page("situations.html", situations=[*SITUATIONS.values(), FINISHED_TEST])
    from_data = name == "data"
    form = Form([*FIELDSETS[name], *([FITTING, READING] if from_data else [])], typed)
    form.takes_bare_percentages = "situation" in typed
    details = Form([Fieldset("", DETAIL_FIELDS)], typed)
    if "change" in request.args:
        inputs = {"situation": name, **form.filled(), **details.filled()}
        return redirect(f"/plan?{urlencode(inputs)}")
    record = RecordInput.read(form, Kind.FIT)
    if from_data and not record.file:
        return redirect("/data")
    repeated = [
        given_twice(f"“{form.fields[name].label}”", texts[0])
        for name, texts in request.args.lists()
        if len(texts) > 1 and name in form.fields
    ]
    shown = None
    if any(each.name in typed for group in FIELDSETS[name] for each in group.fields):
        keywords = plan_keywords(form) | record.keywords(form)
        try:
            if kind and not form.errors:
                asked = keywords, record.file, typed_details(typed)
                return download(*site().workers.run(work.plan_file, kind, *asked))
            if not form.errors:
                shown = site().workers.run(work.planned, keywords, record.file)
        except InputError as error:
            form.blame(error)
    return page(
        "plan.html",
        400 if form.errors else 200,
        name=name,
        situation=SITUATIONS[name],
        form=form,
        details=details,
        record=record,
        shown=shown,
        repeated=warned(repeated),
        changes=_changes(form, shown) if shown else {},
        what_it_shows=None if shown else _as_a_finished_test(form),
    )


def _as_a_finished_test(form: Form) -> str | None:
    """Units and a time together are no request for a plan, but the Verdict page can weigh them."""
    inputs = form.filled()
    if not inputs.keys() >= {"n", "test_time"}:
        return None
    shapes = [
        f"{x.removeprefix('shape_')}={y}" for x, y in inputs.items() if x.startswith("shape_")
    ]
    more = {"failures": inputs.pop("c", "0"), "shape": " ".join(shapes)}
    return f"/verdict?{urlencode(inputs | more)}#answer"


def _changes(form: Form, shown: work.PageAnswer) -> dict[str, str]:
    """Ways on from an answer: each button's words, and the inputs that it changes."""
    if shown.choices:
        return {name: urlencode(as_inputs(keywords)) for name, keywords in shown.choices.items()}
    inputs, changes = form.filled(), {}
    has_good = any(name.startswith("good_") for name in inputs)
    if inputs.keys() & _ACCEPTANCE_NUMBERS and not has_good:
        changes["Compare numbers of failures allowed"] = urlencode(_ACCEPTANCE_NUMBERS)
    can_compare = (
        has_good
        if "most_time" in form.fields
        else not inputs.keys() & {"n", "prior", "prior_range"}
    )
    if "scheme" in inputs and can_compare:
        changes["Compare the schemes"] = urlencode(
            {"scheme": COMPARE} | (_ACCEPTANCE_NUMBERS if has_good else {})
        )
    return changes
