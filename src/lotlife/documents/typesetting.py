"""Typst, with the fonts found once. A template gets its document as JSON, never as markup."""

import json
from functools import cache, lru_cache
from pathlib import Path

import typst

from lotlife.styling.glyphs import named, warn_of_boxes

_ONE_TEXT = b"""
#set document(date: datetime(year: 2000, month: 1, day: 1))
#set text(font: "Libertinus Serif")
#sys.inputs.text
"""


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def _as_json(document: object) -> str:
    """A byte of a file's name that is not UTF-8 becomes a question mark."""
    return json.dumps(document, ensure_ascii=False).encode(errors="replace").decode()


def typeset(template: Path, document: object) -> bytes:
    inputs = {"document": _as_json(document)}
    return typst.compile(str(template), sys_inputs=inputs, font_paths=_fonts())


def forget_layouts() -> None:
    """Typst keeps what it has laid out until ten more documents have been set."""
    for _ in range(11):
        typst.compile(b" ", font_paths=_fonts())


@lru_cache(maxsize=4096)
def _has_a_font(character: str) -> bool:
    """An archival PDF may hold no box, so Typst refuses to write one that would."""
    try:
        inputs = {"text": character}
        typst.compile(_ONE_TEXT, sys_inputs=inputs, font_paths=_fonts(), pdf_standards=["a-2b"])
    except typst.TypstError:
        return False
    return True


def missing_fonts(document: object) -> str | None:
    """Warns of any letters in it that no font has, and gives the warning's words."""
    letters = {each for each in set(_as_json(document)) if not each.isascii()}
    if not (missing := [each for each in letters if not _has_a_font(each)]):
        return None
    words = (
        f"The PDF shows boxes for {named(missing)}, since no font that is installed has them. "
        "Install a font for that script and write the PDF again, or use the HTML."
    )
    warn_of_boxes(words)
    return words
