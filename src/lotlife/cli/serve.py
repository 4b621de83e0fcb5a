"""`lotlife serve`."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from lotlife.errors import InputError


def serve(
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS", help="The results folder whose tables it shows.")
    ] = Path("results"),
    port: Annotated[
        int,
        typer.Option(
            min=0, max=65535, metavar="N", help="The port; 0 takes any free one. Default: 8105."
        ),
    ] = 8105,
) -> None:
    import webbrowser

    from lotlife.store.results import Results
    from lotlife.web.server import LOOPBACK, listening, server
    from lotlife.web.site import Site
    from lotlife.web.workers import Workers

    with listening(port) as listener:
        try:
            Results(results).built_studies()
        except InputError as error:
            print(f"lotlife: {error}. The other pages work without.", file=sys.stderr)
        workers = Workers()
        running = server(listener, Site(results, workers))
        address = f"http://{LOOPBACK}:{running.port}/"
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            print(f"lotlife is at {address} until you press Ctrl+C.", flush=True)
            has_screen = (
                sys.platform != "linux" or {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys()
            )
            if sys.stdout.isatty() and has_screen:
                webbrowser.open(address)
            running.serve_forever()
        workers.stop()
