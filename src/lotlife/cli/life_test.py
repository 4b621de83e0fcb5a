"""`lotlife fit`, `plan`, `oc` and `decide`. Their flags come from the table of options."""

from collections.abc import Callable, Iterator
from importlib import import_module
from inspect import Parameter, Signature
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lotlife.cli.options import Json, flag_for, show
from lotlife.options.option import COMMANDS, Value
from lotlife.options.table import options_of
from lotlife.progress import showing_progress
from lotlife.store.outputs import require_ending, require_outputs, write_output
from lotlife.styling.glyphs import telling_of_boxes

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The files that commands write: which commands, the endings allowed, and the help.
_OUTPUTS = [
    ("record_sheet", ("plan",), (".xlsx",), "Write an .xlsx workbook to fill in during the test."),
    ("report", ("plan",), (".pdf", ".html"), "Write the test plan to sign, as .pdf or .html."),
    ("report", ("decide",), (".pdf", ".html"), "Write the test report to sign, as .pdf or .html."),
    ("save", ("plan",), (), "Save the plan as JSON, for oc and decide."),
    ("report", ("fit",), (".tex",), "Write the table of fits as LaTeX, to a .tex file."),
    ("plot", tuple(COMMANDS), (".svg", ".pdf", ".png"), "Draw a chart, as .svg, .pdf or .png."),
]
_DETAILS = (
    "Put the product, lot and so on from this file in the documents. It has lines such as "
    "`lot: 2026-41`, for product, part number, lot, specification, failure definition, "
    "equipment, author, date and deviations."
)
_IDENTIFIER = "{id}"  # in a file's name
_EXIT = {"accept": 0, "reject": 1, "undecided": 3}


def _parameters(command: str) -> Iterator[Parameter]:
    def parameter(name: str, kind: object, info: object, default: object = None) -> Parameter:
        annotation = Annotated[kind, info]  # type: ignore[valid-type]
        return Parameter(name, Parameter.KEYWORD_ONLY, annotation=annotation, default=default)

    yield Parameter("context", Parameter.KEYWORD_ONLY, annotation=typer.Context)
    for entry in options_of(command):
        if entry.name == "data":
            info = typer.Argument(metavar="FILE", help=f"{entry.help} Give - for standard input.")
            yield parameter("data", str | None, info, Parameter.empty if command == "fit" else None)
        elif entry.value is Value.SWITCH:
            yield parameter(entry.name, bool, flag_for(entry.name, command), False)
        elif entry.value is not Value.ARRAY:
            kind = list[str] | None if entry.repeats else str | None
            yield parameter(entry.name, kind, flag_for(entry.name, command))
    for name, commands, _, words in _OUTPUTS:
        if command in commands:
            yield parameter(name, Path | None, typer.Option(metavar="FILE", help=words))
    if command in ("plan", "decide"):
        yield parameter("details", Path | None, typer.Option(metavar="FILE", help=_DETAILS))
    yield Parameter("json", Parameter.KEYWORD_ONLY, annotation=Json, default=False)


def callback_for(command: str) -> Callable[..., None]:
    @showing_progress()
    @telling_of_boxes()
    def callback(context: typer.Context, json: bool, **typed: Any) -> None:
        from lotlife.options.keywords import Keywords
        from lotlife.options.text import from_text
        from lotlife.records.details_file import read_details

        paths = {name: path for name, *_ in _OUTPUTS if (path := typed.pop(name, None))}
        details_file = typed.pop("details", None)
        asked = Keywords(
            {name: from_text(name, x) for name, x in typed.items() if x not in (None, False)}
        )
        inputs = [*asked.input_files, *([str(details_file)] if details_file else [])]
        _require_outputs(command, paths, inputs)
        details = {"details": read_details(details_file).filled()} if details_file else {}
        answer = import_module(f"lotlife.api.{command}").answer(asked)
        warnings = context.meta["repeated"]
        if details and not paths.keys() - {"plot"}:
            warnings.append("--details was not used: no document was asked for.")
        for each in answer if isinstance(answer, list) else [answer]:
            each.warnings.extend(warnings)
        if (named := _with_identifier(paths, getattr(answer, "identifier", None))) != paths:
            _require_outputs(command, paths := named, inputs)
        if "record_sheet" in paths:
            answer.save_record_sheet(paths["record_sheet"], **details)
        if "report" in paths:
            answer.save_report(paths["report"], **details)
        if "save" in paths:
            answer.save(paths["save"], **details)
        if "plot" in paths:
            _draw(answer.plot(), paths["plot"])
        show(answer, json)
        raise typer.Exit(_EXIT[answer.verdict] if command == "decide" else 0)

    signature = Signature(list(_parameters(command)))
    vars(callback)["__signature__"] = signature
    callback.__annotations__ = {name: x.annotation for name, x in signature.parameters.items()}
    return callback


def _require_outputs(command: str, paths: dict[str, Path], inputs: list[str]) -> None:
    for name, commands, endings, _ in _OUTPUTS:
        if command in commands and name in paths:
            require_ending(paths[name], name, endings)
    require_outputs(paths, inputs)
    if "save" in paths:
        from lotlife.saved import require_room

        require_room(paths["save"])
    if "record_sheet" in paths:
        from lotlife.documents.record_workbook import require_no_entries

        require_no_entries(paths["record_sheet"])


def _with_identifier(paths: dict[str, Path], identifier: str | None) -> dict[str, Path]:
    return {
        name: path.with_name(path.name.replace(_IDENTIFIER, identifier or "no-plan"))
        for name, path in paths.items()
    }


def _draw(figure: "Figure", path: Path) -> None:
    from lotlife.styling.drawing import saved

    write_output(path, "plot", saved(figure, path.suffix[1:].lower()))
