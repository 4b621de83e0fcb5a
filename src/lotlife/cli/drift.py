"""`lotlife drift`."""

from pathlib import Path
from typing import Annotated

import typer

from lotlife.cli.options import Json, show
from lotlife.errors import InputError
from lotlife.sources import SHIPPED

_BASELINE = Path("results", "baseline")


def drift(
    results: Annotated[Path, typer.Argument(metavar="DIR", help="The results to check.")],
    against: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The baseline. Default: results/baseline.")
    ] = None,
    study: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="Check only this study. May be repeated."),
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Replace the baseline with these results.")
    ] = False,
    json: Json = False,
) -> None:
    from lotlife.drift.answer import DriftAnswer
    from lotlife.drift.baseline import update_baseline
    from lotlife.drift.comparing import compare, stored_studies
    from lotlife.store.results import Results

    baseline = against or (_BASELINE if update or _BASELINE.is_dir() else SHIPPED / _BASELINE)
    for folder in [results] if update else [results, baseline]:
        if not folder.is_dir():
            raise InputError(f"{folder}: there is no such folder")
    now, before = Results(results), Results(baseline)
    # The usual baseline is of the shipped studies; one's own, built beside them, are no drift.
    scope = study or (None if against else sorted(stored_studies(before)) or None)
    if update:
        names = scope or sorted(stored_studies(now) | stored_studies(before))
        update_baseline(now, before, names)
        show({"updated": names} if json else f"Updated {baseline}: {', '.join(names)}.", json)
        return
    found = compare(now, before, scope)
    show(DriftAnswer.of(found, baseline), json)
    raise typer.Exit(0 if found.passed else 1)
