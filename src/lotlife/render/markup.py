"""The formats written from templates: HTML, Markdown and LaTeX. Every value is escaped."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment

from lotlife.render.model import Booklet
from lotlife.styling.latex import escaped
from lotlife.styling.pages import environment, html_environment


def _markdown(value: Any) -> str:
    text = re.sub(r"[\\`*_\[\]|#$~]", r"\\\g<0>", str(value))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


@cache
def _environment(escape: Callable[[Any], str]) -> Environment:
    # LaTeX is full of braces, so its template uses other brackets.
    ends = [
        f"{kind}_{end}_string"
        for kind in ("block", "variable", "comment")
        for end in ("start", "end")
    ]
    brackets = dict(zip(ends, ("<%", "%>", "<<", ">>", "<#", "#>"), strict=True))
    return environment("render", finalize=escape, **(brackets if escape is escaped else {}))


def html(template: str, **values: Any) -> bytes:
    return html_environment("render").get_template(template).render(values).encode(errors="replace")


def markdown(document: Booklet) -> bytes:
    return _environment(_markdown).get_template("tables.md").render(document=document).encode()


def latex(document: Booklet) -> bytes:
    template = _environment(escaped).get_template("tables.tex")
    text = template.render(document=document, unusual=[])
    # pdfLaTeX has no font for most scripts. It then prints such a letter's code, and goes on.
    unusual = [
        (char, f"{ord(char):04X}", unicodedata.name(char, "unnamed"))
        for char in sorted(set(text))
        if not char.isascii()
    ]
    return (template.render(document=document, unusual=unusual) if unusual else text).encode()
