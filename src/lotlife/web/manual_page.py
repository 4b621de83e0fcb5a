"""The manual, as pages of the site. They keep their files' names, so that their links hold."""

import re

from flask import Blueprint, Response, abort
from markdown_it import MarkdownIt
from markupsafe import Markup

from lotlife.sources import SHIPPED
from lotlife.web.site import page

pages = Blueprint("manual", __name__)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


@pages.get("/manual/<path:name>")
def manual(name: str) -> Response:
    known = [SHIPPED / "README.md", *(SHIPPED / "docs").glob("*.*")]
    file = next((x for x in known if x.relative_to(SHIPPED).as_posix() == name), None) or abort(404)
    if file.suffix == ".png":
        return Response(file.read_bytes(), mimetype="image/png")
    markdown = MarkdownIt("commonmark", {"html": False}).enable("table")
    tokens = markdown.parse(re.sub(r"(?m)^<!--.*-->\n", "", file.read_text("utf-8")))
    headings = [
        (x, tokens[k + 1].content) for k, x in enumerate(tokens) if x.type == "heading_open"
    ]
    for token, words in headings:
        token.attrSet("id", _anchor(words))
    text = markdown.renderer.render(tokens, markdown.options, {})
    text = text.replace("<table>", '<div class="scroll" tabindex="0"><table>')
    text = text.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    return page("manual.html", heading=headings[0][1], text=Markup(text))
