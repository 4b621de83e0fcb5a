"""A document to sign, as a PDF or one HTML file. Both get users' text as data, never as markup."""

import base64
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Literal

from lotlife.documents.blocks import Block, warned
from lotlife.sources import VERSION
from lotlife.store.outputs import Name, require_ending, write_output

KINDS = ("pdf", "html")

_TEMPLATE = Path(__file__).parent / "templates" / "signable.typ"


@dataclass(frozen=True)
class Picture:
    svg: str
    caption: str

    @property
    def address(self) -> str:
        return f"data:image/svg+xml;base64,{base64.b64encode(self.svg.encode()).decode()}"


@dataclass(frozen=True)
class Section:
    heading: str
    blocks: list[Block]
    pictures: list[Picture] = field(default_factory=list)
    is_form: bool = False  # its grid is for writing in


@dataclass(frozen=True)
class SignableDocument:
    title: Literal["Life test plan", "Life test report"]
    identifier: str | None  # of the plan, if it was designed or saved
    lead: str
    details: list[tuple[str, str]]  # an empty one is to be filled in by hand
    opening: list[Section]  # which the signatures follow, so that they never stand alone
    signers: list[str]
    sections: list[Section]
    command: str
    annexes: list[Section]
    saved_plan: str | None

    @property
    def plan_address(self) -> str:
        coded = base64.b64encode((self.saved_plan or "").encode()).decode()
        return f"data:application/json;base64,{coded}"

    def rendered(self, kind: str) -> bytes:
        if kind == "html":
            from lotlife.styling.pages import html_environment

            page = html_environment("documents").get_template("signable.html")
            return page.render(document=self).encode(errors="replace")
        from lotlife.documents.typesetting import missing_fonts, typeset

        document = self
        if boxes := missing_fonts(
            asdict(replace(self, saved_plan=None))
        ):  # whoever signs it must know too
            document = replace(self, opening=[*self.opening, Section("", warned([boxes]))])
        return typeset(_TEMPLATE, asdict(document) | {"version": VERSION})

    def save(self, path: Name, inputs: Sequence[Name]) -> None:
        require_ending(path, "report", tuple(f".{kind}" for kind in KINDS))
        write_output(path, "report", self.rendered(Path(path).suffix[1:].lower()), inputs)
