"""`lotlife audit`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lotlife.cli.options import Json, flag_for, require_writable, show
from lotlife.errors import InputError, unknown


def _claim(words: str, metavar: str = "NAME") -> Any:
    panel = "What the table claims, if the study and the table's title leave a choice"
    return typer.Option(help=words, metavar=metavar, rich_help_panel=panel)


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
    distribution: Annotated[str | None, _claim("One of the study's distributions.")] = None,
    shape: Annotated[
        list[str] | None, _claim("A shape, as beta=1.5. May be repeated.", "NAME=VALUE")
    ] = None,
    life: Annotated[str | None, _claim("Which life is meant: mean, median, scale, B10…")] = None,
    model: Annotated[str | None, _claim("The count of failures: binomial or poisson.")] = None,
    producer_risk: Annotated[
        str | None, _claim("The risk behind minimum ratios.", "NUMBER")
    ] = None,
    quantity: Annotated[
        str | None, _claim("What the cells hold: n, p_accept or min_life_ratio.")
    ] = None,
    decimal: Annotated[str | None, flag_for("decimal")] = None,
    delimiter: Annotated[str | None, flag_for("delimiter")] = None,
    sheet: Annotated[str | None, flag_for("sheet")] = None,
    json: Json = False,
) -> None:
    """Check a printed table of n, OC values or minimum ratios. Exit 1 if any cell differs.

    lotlife audit table2.csv --study paper.yaml
    """
    require_writable(html, "--html", (".html", ".htm"))
    from lotlife import arguments
    from lotlife.audit.answer import AuditAnswer
    from lotlife.audit.layouts import QUANTITIES
    from lotlife.audit.manuscript import Claim, audit_table, choose_setting
    from lotlife.audit.pasted import read_pasted
    from lotlife.options.text import from_text
    from lotlife.pipeline.configuration import config_folder, study_path
    from lotlife.records.options import ReadingOptions
    from lotlife.records.sheet import content_of, read_sheet
    from lotlife.studies.loading import load_study

    typed = from_text("shape", shape or [])
    shapes = {name: value for name, value in typed.items() if not isinstance(value, tuple)}
    if quantity not in (None, *QUANTITIES):
        raise unknown("quantity", quantity, QUANTITIES)
    if shapes != typed:
        raise InputError("audit takes one value for each shape, not a range")
    arguments.is_poisson(model or "binomial")
    risk = None
    if producer_risk is not None:
        risk = arguments.one_probability("producer_risk", from_text("producer_risk", producer_risk))
    loaded = load_study(study_path(study, config_folder()), whole=False)
    only_c = loaded.axes["c"][0] if len(loaded.axes.get("c", ())) == 1 else None
    content = read_sheet(
        content_of(file), ReadingOptions(sheet=sheet, delimiter=delimiter, decimal=decimal)
    )
    pasted = read_pasted(content, quantity, decimal, only_c)
    claim = Claim(distribution, shapes, life, model, risk)
    try:
        found = audit_table(pasted, loaded, choose_setting(loaded, pasted.title, claim))
    except InputError as error:
        raise content.error(None, error) from None
    if html:
        from lotlife.render.errata import manuscript_page
        from lotlife.store.files import replacing

        with replacing(html) as temporary:
            temporary.write_bytes(manuscript_page(Path(content.name).name, found))
    answer = AuditAnswer.of(found)
    show(answer, json)
    raise typer.Exit(1 if answer.differing else 0)
