"""`lotlife drift`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lotlife.cli import options as o
from lotlife.cli.output import as_json, counted, say
from lotlife.errors import InputError
from lotlife.sources import SHIPPED

_BASELINE = Path("results", "baseline")
_MOST_SHOWN = 20


def drift(
    results: Annotated[Path, typer.Argument(metavar="DIR", help="The results to check.")],
    against: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Earlier results; else results/baseline.")
    ] = None,
    study: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this study; may repeat.")
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Make the baseline equal to DIR.")
    ] = False,
    json: o.Json = False,
) -> None:
    """Check that no number has moved since the baseline. Exit 1 if one has.

    lotlife drift results
    """
    from dataclasses import asdict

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
        print(as_json({"updated": names}) if json else f"Updated {baseline}: {', '.join(names)}.")
        return
    found = compare(now, before, scope)
    if json:
        print(as_json({"passed": found.passed} | asdict(found)))
    else:
        _report(found, baseline)
    raise typer.Exit(0 if found.passed else 1)


def _report(found: Any, baseline: Path) -> None:
    from lotlife.drift.comparing import TOLERANCE

    if found.passed:
        print(f"No drift: {counted(found.compared, 'cell')} agree with {baseline}.")
    elif not found.compared:
        print(f"FAILED: no cell could be compared with {baseline}.")
    else:
        print(
            f"DRIFT against {baseline}: {found.moved:,} of {counted(found.compared, 'cell')} moved."
        )
    if found.missing or found.extra:
        print(f"{counted(found.missing, 'cell')} missing, {found.extra:,} extra.")
    for change in ("moved", "missing", "extra"):
        cells = [cell for cell in found.cells if cell["change"] == change][:_MOST_SHOWN]
        for cell in cells:
            key = ", ".join(
                f"{v}" if k in ("distribution", "shape") else f"{k}={v}"
                for k, v in cell["key"].items()
                if v != ""
            )
            print(f"  {change}: {cell['table']} of {cell['study']}: {key}")
            if change == "moved":
                share = (
                    f" (relative change {cell['relative_change']:.2g})"
                    if cell["relative_change"]
                    else ""
                )
                print(f"    {cell['column']}: {cell['before']} -> {cell['now']}{share}")
        if getattr(found, change) > len(cells):
            print(f"  … and more {change}")
    for problem in found.problems:
        print(f"  {problem}")
    if found.compared:
        print(
            f"Largest relative change in a real: {found.largest_change:.2g} (tolerance "
            f"{TOLERANCE:g})."
        )
    versions = [f"{name} {was} -> {now}" for name, (was, now) in found.packages.items()]
    say(f"Package versions that differ: {', '.join(versions) or 'none'}.")
    if found.not_compared:
        say(f"Not compared: {', '.join(found.not_compared)}.")
