"""What an answer says, in blocks, from which its text, its HTML and its documents are made."""

import re
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from lotlife.time_units import UNITS

_WIDTH = 88
_SYMBOLS = "|".join(["FIT", *(unit.symbol for unit in UNITS.values())])
# A quotation is the user's own text.
_AMOUNT = re.compile(rf"(?<!\w)'[^']*'|(?<![\w.,+-])([1-9]\d{{3,}})(?=(?:\.\d+)? (?:{_SYMBOLS})\b)")
_PREFIXES = {"point": "- ", "warning": "Warning: "}


@dataclass(frozen=True)
class Text:
    kind: Literal["headline", "paragraph", "point", "warning", "aside"]
    text: str


@dataclass(frozen=True)
class Grid:
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]
    left: Sequence[int] = ()  # the columns that are not aligned right
    kind: Literal["grid"] = "grid"

    @classmethod
    def of(cls, columns: Mapping[str, Sequence[str]], left: Sequence[int] = ()) -> "Grid":
        return cls(list(columns), list(zip(*columns.values(), strict=True)), left)


Block = Text | Grid


def _joined(sentences: Iterable[str | None]) -> str:
    return " ".join(filter(None, sentences))


def headline(text: str) -> Text:
    return Text("headline", text)


def paragraph(*sentences: str | None) -> Text:
    return Text("paragraph", _joined(sentences))


def point(*sentences: str | None) -> Text:
    return Text("point", _joined(sentences))


def aside(*sentences: str | None) -> Text:
    return Text("aside", _joined(sentences))


def warned(warnings: Iterable[str]) -> list[Block]:
    return [Text("warning", each) for each in warnings]


def with_separators(blocks: Iterable[Block]) -> list[Block]:
    """For pages and documents: with commas between the thousands of each time and rate."""

    def text(words: str) -> str:
        return _AMOUNT.sub(lambda found: f"{int(found[1]):,}" if found[1] else found[0], words)

    return [
        replace(each, text=text(each.text))
        if isinstance(each, Text)
        else replace(each, rows=[[*map(text, row)] for row in each.rows])
        for each in blocks
    ]


def as_text(blocks: Iterable[Block]) -> str:
    return "\n".join(
        _aligned(each) if isinstance(each, Grid) else _wrapped(each) for each in blocks
    )


def as_html(blocks: Iterable[Block]) -> str:
    from lotlife.styling.pages import html_environment

    return html_environment("documents").get_template("blocks.html").render(blocks=blocks)


def _wrapped(block: Text) -> str:
    if block.kind == "headline":
        return block.text
    prefix = _PREFIXES.get(block.kind, "")
    lines = textwrap.wrap(
        block.text.replace(" %", "\0%"),  # a percentage is never broken
        _WIDTH,
        initial_indent=prefix,
        subsequent_indent=" " * len(prefix),
        break_on_hyphens=False,
        break_long_words=False,
    )
    return "\n".join(lines).replace("\0", " ")


def _aligned(grid: Grid) -> str:
    lines = [grid.headings, *grid.rows]
    widths = [max(len(line[k]) for line in lines) for k in range(len(grid.headings))]
    texts = [""]
    for line in lines:
        cells = (
            text.ljust(widths[k]) if k in grid.left else text.rjust(widths[k])
            for k, text in enumerate(line)
        )
        texts.append(("  " + "  ".join(cells)).rstrip())
    return "\n".join([*texts, ""])
