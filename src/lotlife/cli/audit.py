"""`lotlife audit`."""

from pathlib import Path
from typing import Annotated

import typer

from lotlife.cli import options as o
from lotlife.cli.output import show
from lotlife.errors import InputError, unknown

_CLAIM = "What the table claims, if the study and the table's title leave a choice"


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
    o.require_writable(html, "--html", (".html", ".htm"))
    from lotlife import arguments
    from lotlife.advice import spelling
    from lotlife.audit.answer import AuditAnswer
    from lotlife.audit.layouts import QUANTITIES
    from lotlife.audit.manuscript import Claim, audit_table, choose_setting
    from lotlife.audit.pasted import read_pasted
    from lotlife.pipeline.configuration import config_folder, study_path
    from lotlife.records.sheet import content_of, read_sheet
    from lotlife.studies.loading import load_study

    typed = spelling.shapes(shape)
    shapes = {name: value for name, value in typed.items() if not isinstance(value, tuple)}
    if quantity not in (None, *QUANTITIES):
        raise unknown("quantity", quantity, QUANTITIES)
    if shapes != typed:
        raise InputError("audit takes one value for each shape, not a range")
    arguments.is_poisson(model or "binomial")
    if producer_risk is not None:
        arguments.probability("--producer-risk", producer_risk)
    loaded = load_study(study_path(study, config_folder()), whole=False)
    only_c = loaded.axes["c"][0] if len(loaded.axes.get("c", ())) == 1 else None
    content = read_sheet(
        content_of(file), {"sheet": sheet, "delimiter": delimiter, "decimal": decimal}
    )
    pasted = read_pasted(content, quantity, decimal, only_c)
    claim = Claim(distribution, shapes, life, model, producer_risk)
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
