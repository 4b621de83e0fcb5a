"""Showing what the library answers."""

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def show(answer: object, json: bool) -> None:
    from lotlife.answers.base import as_json

    print(as_json(answer) if json else answer)


def draw(figure: "Figure", path: Path) -> None:
    from lotlife.store.files import replacing
    from lotlife.styling.drawing import saved

    with replacing(path) as temporary:
        temporary.write_bytes(saved(figure, path.suffix[1:].lower()))
