"""The `lotlife` command. Each subcommand imports its machinery only when it runs."""

import atexit
import gc
import os
import sys
import traceback
from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from lotlife.cli import audit, build, drift, life_test, serve
from lotlife.cli.help import HELP
from lotlife.cli.options import Command, without_type
from lotlife.cli.streams import guard_streams
from lotlife.errors import InputError
from lotlife.sources import VERSION


class _Group(TyperGroup):
    def get_params(self, ctx: Any) -> list[Any]:
        return without_type(super().get_params(ctx))


app = typer.Typer(
    cls=_Group,
    help="Exact acceptance-sampling plans and tables for time-truncated life tests.",
    epilog="Each command's --help begins with examples. The exit status is 0 if all is well, 1 if "
    "a check failed or the lot is rejected, 2 for bad input or work that could not be done, and "
    "3 if there is no verdict.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _add(panel: str, name: str, callback: Callable[..., None]) -> None:
    app.command(name, cls=Command, help=HELP[name].summary, rich_help_panel=panel)(callback)


for _name in ("plan", "decide", "fit", "oc"):
    _add("One life test", _name, life_test.callback_for(_name))
_add("Sampling tables", "build", build.build)
_add("Sampling tables", "drift", drift.drift)
_add("Sampling tables", "audit", audit.audit)
_add("In a browser", "serve", serve.serve)


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"lotlife {VERSION}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    guard_streams()
    # Idle BLAS threads would spin against ours.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.pop("MPLBACKEND", None)  # a notebook's, which Matplotlib may not even find here
    gc.set_threshold(100_000)  # collecting while importing is a sixth of a short command
    atexit.register(gc.freeze)  # and there is nothing worth collecting on the way out
    try:
        try:
            # On Windows, lot[1].csv would be taken for a pattern, and open lot1.csv.
            app(prog_name="lotlife", windows_expand_args=False)
        finally:
            sys.stdout.flush()
    except InputError as error:
        print(f"lotlife: {error.with_flags()}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        print(f"lotlife: {error.filename or 'a file'}: {error.strerror or error}", file=sys.stderr)
        sys.exit(2)
    except MemoryError:
        print("lotlife: out of memory", file=sys.stderr)
        sys.exit(2)
    except Exception:  # Python would exit with 1, which means a rejected lot
        traceback.print_exc()
        print("lotlife: this is a fault of lotlife's, and no verdict", file=sys.stderr)
        sys.exit(70)
