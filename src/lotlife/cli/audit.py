"""`lotlife audit`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lotlife.cli import options as o
from lotlife.cli.output import as_json, counted, figures, percent, say, table
from lotlife.errors import InputError, unknown

if TYPE_CHECKING:
    from lotlife.audit.manuscript import Findings

_CLAIM = "What the table claims, if the study and the table's title leave a choice"
_CELL_KEYS = (
    "row",
    "column",
    "quantity",
    "confidence",
    "c",
    "time_ratio",
    "life_ratio",
    "printed",
    "computed",
    "unsafe",
    "real_confidence",
    "cause",
)


def audit(
    file: Annotated[
        str,
        typer.Argument(
            metavar="TABLE_FILE", help="CSV, TSV or xlsx, wide or long; - for standard input."
        ),
    ],
    study: Annotated[
        Path, typer.Option(metavar="STUDY.yaml", help="Gives the distribution, life and model.")
    ],
    html: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also write an errata page.")
    ] = None,
    distribution: Annotated[str | None, o.word("One of the study's.", _CLAIM)] = None,
    shape: Annotated[
        list[str] | None, o.word("beta=1.5. Repeat for each shape.", _CLAIM, metavar="NAME=VALUE")
    ] = None,
    life: Annotated[str | None, o.word("mean, median, scale, B10…", _CLAIM)] = None,
    model: Annotated[str | None, o.word("binomial or poisson.", _CLAIM)] = None,
    producer_risk: Annotated[float | None, o.number("For minimum ratios.", _CLAIM)] = None,
    quantity: Annotated[
        str | None, o.word("n, p_accept or min_life_ratio; else told from the cells.", o.READING)
    ] = None,
    decimal: o.DecimalMark = None,
    delimiter: o.Delimiter = None,
    sheet: o.SheetName = None,
    json: o.Json = False,
) -> None:
    """Check a printed table of n, OC values or minimum ratios. Exit 1 if any cell differs.

    lotlife audit table2.csv --study paper.yaml
    """
    given = o.passed_on(locals())
    o.require_writable(html, "--html", (".html", ".htm"))
    from lotlife import arguments
    from lotlife.audit.layouts import QUANTITIES
    from lotlife.audit.manuscript import audit_table, choose_setting
    from lotlife.audit.pasted import read_pasted
    from lotlife.pipeline.configuration import config_folder, study_path
    from lotlife.records.sheet import read_sheet
    from lotlife.studies.loading import load_study

    if quantity not in (None, *QUANTITIES):
        raise unknown("quantity", quantity, QUANTITIES)
    if any(isinstance(value, tuple) for value in given["shape"].values()):
        raise InputError("audit takes one value for each shape, not a range")
    arguments.is_poisson(model or "binomial")
    if producer_risk is not None:
        arguments.probability("--producer-risk", producer_risk)
    loaded = load_study(study_path(study, config_folder()), whole=False)
    only_c = loaded.axes["c"][0] if len(loaded.axes.get("c", ())) == 1 else None
    content = read_sheet(file, {"sheet": sheet, "delimiter": delimiter, "decimal": decimal})
    pasted = read_pasted(content, quantity, decimal, only_c)
    try:
        found = audit_table(pasted, loaded, choose_setting(loaded, pasted.title, given))
    except InputError as error:
        raise content.error(None, error) from None
    if html:
        from lotlife.render.errata import manuscript_page
        from lotlife.store.files import replacing

        with replacing(html) as temporary:
            temporary.write_bytes(manuscript_page(Path(content.name).name, found))
    answer = _answer(found)
    if json:
        print(as_json(answer))
    else:
        _report(answer)
    raise typer.Exit(1 if answer["differing"] else 0)


def _answer(found: "Findings") -> dict[str, Any]:
    setting, cells = found.setting, found.cells
    differing = cells.loc[cells["differs"], list(_CELL_KEYS)].astype({"c": int})
    return {
        "distribution": setting.entry.name,
        "shape": setting.shape,
        "life": setting.life,
        "model": setting.model,
        "producer_risk": setting.producer_risk,
        "quantities": cells["quantity"].unique().tolist(),
        "cells": len(cells),
        "differing": len(differing),
        "unsafe": int(cells["unsafe"].sum()),
        "slip": found.slip,
        "notes": found.notes,
        "differences": differing.to_dict("records"),
    }


def _report(answer: dict[str, Any]) -> None:
    name = f"{answer['distribution']} {answer['shape']}".strip()
    risk = f", producer's risk {answer['producer_risk']:g}" * (
        "min_life_ratio" in answer["quantities"]
    )
    say(
        f"Checked {counted(answer['cells'], 'cell')} of {' and '.join(answer['quantities'])} for "
        f"{name}, life {answer['life']}, {answer['model']}{risk}."
    )
    for note in answer["notes"]:
        say(note, indent="Note: ")
    if differences := answer["differences"]:
        axes = {
            "row": "row",
            "column": "column",
            "confidence": "P*",
            "c": "c",
            "time_ratio": "time ratio",
        }
        axes |= {"life_ratio": "life ratio"} if "p_accept" in answer["quantities"] else {}
        table(
            [*axes.values(), "printed", "right", ""],
            (
                [
                    *(figures(cell[key], digits=9) for key in (*axes, "printed")),
                    figures(
                        cell["computed"],
                        cell["quantity"] == "min_life_ratio",
                        13 if cell["quantity"] == "n" else 5,
                    ),
                    f"UNSAFE: gives {percent(cell['real_confidence'], -1)} confidence"
                    if cell["unsafe"]
                    else "",
                ]
                for cell in differences
            ),
            left=(len(axes) + 2,),
        )
    say(
        f"{answer['differing']:,} of {answer['cells']:,} differ; {answer['unsafe']:,} unsafe."
        if differences
        else "Every cell is sound."
    )
    if slip := answer["slip"]:
        say(
            slip["description"],
            f"Allowing for that, {slip['matching']:,} of {answer['cells']:,} match.",
            indent="Likely slip: ",
        )
