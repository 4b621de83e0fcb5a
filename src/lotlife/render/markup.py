"""The formats written from templates: HTML, Markdown and LaTeX. Every value is escaped."""

import re
import unicodedata
from collections.abc import Callable
from functools import cache
from typing import Any

from jinja2 import Environment

from lotlife.render.model import Booklet
from lotlife.styling.pages import environment, html_environment

_LATEX_SYMBOLS = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}"},
    **{"`": r"\textasciigrave{}", "[": "{[}", "]": "{]}", "*": "{*}", "–": "--"},
    **{"≤": r"$\leq$", "≥": r"$\geq$", "×": r"$\times$", "−": "$-$"},
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
_LATEX_SYMBOLS |= {
    chr(0x3B1 + k): f"$\\{name}$" for k, name in enumerate(_GREEK.split()) if name != "-"
}


def _latex(value: Any) -> str:
    text = re.sub(r"([-',])(?=\1)", "\\1\0", str(value))  # no ligatures such as -- and ''
    return "".join("{}" if char == "\0" else _LATEX_SYMBOLS.get(char, char) for char in text)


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
    return environment("render", finalize=escape, **(brackets if escape is _latex else {}))


def html(template: str, **values: Any) -> bytes:
    return html_environment("render").get_template(template).render(values).encode()


def markdown(document: Booklet) -> bytes:
    return _environment(_markdown).get_template("tables.md").render(document=document).encode()


def latex(document: Booklet) -> bytes:
    template = _environment(_latex).get_template("tables.tex")
    text = template.render(document=document, unusual=[])
    # pdfLaTeX has no font for most scripts. It then prints such a letter's code, and goes on.
    unusual = [
        (char, f"{ord(char):04X}", unicodedata.name(char, "unnamed"))
        for char in sorted(set(text))
        if not char.isascii()
    ]
    return (template.render(document=document, unusual=unusual) if unusual else text).encode()
