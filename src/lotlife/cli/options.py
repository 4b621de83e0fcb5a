"""What the commands share: flags made from the table of options, and showing an answer."""

import sys
from itertools import takewhile
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from lotlife.cli.help import help_text
from lotlife.errors import flag, given_twice
from lotlife.options.option import COMMANDS
from lotlife.options.table import OPTIONS, PANELS, explained

Json = Annotated[bool, typer.Option("--json", help="Print the answer as JSON.")]


def flag_for(name: str, command: str = "") -> Any:
    entry = OPTIONS[name]
    return typer.Option(
        flag(name),
        *entry.aliases,
        help=explained(entry, command),
        metavar=entry.value.placeholder,
        rich_help_panel=next(key for key, held in PANELS.items() if entry in held),
    )


def without_type(parameters: list[Any]) -> list[Any]:
    """Typer would show each switch as taking a <bool>."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = " "
    return parameters


class Command(TyperCommand):
    """It warns of a single-valued option that is given twice: in the answer about a life test, and
    otherwise on standard error.
    """

    def get_params(self, ctx: Any) -> list[Any]:
        return without_type(super().get_params(ctx))

    def get_help(self, ctx: Any) -> str:
        return help_text(str(self.name), self.get_params(ctx), in_full=False)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        if "--help-all" in takewhile("--".__ne__, args):
            print(help_text(str(self.name), self.get_params(ctx), in_full=True))
            raise typer.Exit
        values, _, order = self.make_parser(ctx).parse_args(list(args))
        ctx.meta["repeated"] = [
            given_twice(each.opts[0], values[each.name])
            for each in dict.fromkeys(order)
            if order.count(each) > 1 and not (each.multiple or getattr(each, "is_flag", False))
        ]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        if ctx.command.name not in COMMANDS:
            for warning in ctx.meta["repeated"]:
                print(f"lotlife: {warning}", file=sys.stderr)
        try:
            return super().invoke(ctx)
        except EOFError as error:  # Typer would say "Aborted." and exit with 1
            raise RuntimeError("a file ended too soon") from error


def show(answer: object, json: bool) -> None:
    from lotlife.answers.base import as_json

    print(as_json(answer) if json else answer)
