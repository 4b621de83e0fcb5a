"""What all pages share."""

from dataclasses import dataclass
from pathlib import Path

from flask import Response, current_app, request

from lotlife.documents.page_words import for_a_page
from lotlife.styling.pages import html_environment
from lotlife.web.uploads import MOST_BYTES
from lotlife.web.workers import MOST_SECONDS, Workers

_TYPES = {
    "pdf": "application/pdf",
    "html": "text/html",
    "json": "application/json",
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "tex": "application/x-tex",
    "md": "text/markdown",
}


@dataclass(frozen=True)
class Site:
    results: Path
    workers: Workers


def site() -> Site:
    return current_app.extensions["lotlife"]


def page(template: str, status: int = 200, **values: object) -> Response:
    limits = {"megabytes": MOST_BYTES // 10**6, "seconds": MOST_SECONDS}
    found = html_environment("web", "documents", "render").get_template(template)
    return Response(
        found.render(here=request.path, limits=limits, for_a_page=for_a_page, **values), status
    )


def download(name: str, content: bytes) -> Response:
    headers = {"Content-Disposition": f"attachment; filename={name}"}
    return Response(content, headers=headers, mimetype=_TYPES[name.rpartition(".")[2]])
