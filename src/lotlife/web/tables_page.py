"""The Tables page."""

from collections.abc import Callable
from functools import cache
from typing import Any
from urllib.parse import urlencode

from flask import Blueprint, Response, request

from lotlife.errors import InputError
from lotlife.render import browsing, figures
from lotlife.store.results import Results
from lotlife.tables.plan_keywords import holds_plans, plan_keywords
from lotlife.tables.register import TABLES
from lotlife.tables.spec import SPECIFIED, Row
from lotlife.web import work
from lotlife.web.plan_form import as_inputs
from lotlife.web.site import download, page, site

pages = Blueprint("tables", __name__)

_FORMATS = {"csv": "csv", "xlsx": "xlsx", "pdf": "pdf", "tex": "latex", "md": "markdown"}


def _links(chosen: browsing.Selection) -> Callable[[Row], str] | None:
    """Each cell's address on the Plan page."""
    table, definitions = chosen.view.table, chosen.summary.definitions
    if not holds_plans(chosen.view):
        return None

    @cache
    def piece(name: str, value: Any) -> str:
        return urlencode(as_inputs({name: value}))

    @cache
    def lifetime(name: str, shape: str) -> str:
        cdf, scipy = definitions[name]["cdf"], definitions[name]["scipy"]
        if cdf or scipy:
            own = (
                {"distribution": "formula", "cdf": cdf}
                if cdf
                else {"distribution": "scipy", "scipy": scipy}
            )
            return urlencode(own | {"shape": shape})
        shapes = (f"shape_{each}".split("=") for each in shape.split())
        return urlencode({"distribution": name, **dict(shapes)})

    def link(row: Row) -> str:
        asked = plan_keywords(table, row)
        pieces = [piece(name, value) for name, value in asked.items()]
        if "specified" in asked:
            pieces.append(lifetime(row["distribution"], row["shape"]))
        return f"/plan?{'&'.join(pieces)}"

    return link


@pages.get("/tables")
def tables() -> Response:
    try:
        chosen = browsing.select(Results(site().results), request.args)
        rows = chosen.rows()
        table = chosen.table(rows, _links(chosen))
    except InputError as error:
        return page("problem.html", heading="Tables", message=str(error))
    spec = TABLES[chosen.view.table]
    return page(
        "tables.html",
        chosen=chosen,
        table=table,
        address=urlencode({each.name: each.chosen for each in chosen.choices}),
        has_figure=figures.curve_axis(chosen.view, rows) is not None,
        has_plans=holds_plans(chosen.view),
        specified=SPECIFIED if {"life", "life_ratio"} & {*spec.axes} else None,
    )


@pages.get("/table.<any(svg, csv, xlsx, pdf, tex, md):kind>")
def table_file(kind: str) -> Response:
    asked = request.args.to_dict()
    try:
        content = site().workers.run(
            work.table_file, _FORMATS.get(kind, kind), site().results, asked
        )
    except InputError as error:
        return page("problem.html", 400, heading="Tables", message=str(error))
    return (
        Response(content, mimetype="image/svg+xml")
        if kind == "svg"
        else download(f"table.{kind}", content)
    )
