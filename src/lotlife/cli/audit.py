"""`lotlife audit`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lotlife.cli.options import Json, flag_for, show
from lotlife.errors import InputError, unknown
from lotlife.store.outputs import require_ending, require_outputs, write_output


def _claim(words: str, metavar: str = "NAME") -> Any:
    panel = "What the table claims, if the study and the table's title leave a choice"
    return typer.Option(help=words, metavar=metavar, rich_help_panel=panel)


def audit(
    file: Annotated[
        str,
        typer.Argument(
            metavar="TABLE_FILE",
            help="The table, as CSV, TSV, xlsx, Markdown or LaTeX. Give - for standard input.",
        ),
    ],
    study: Annotated[
        Path,
        typer.Option(
            metavar="STUDY.yaml",
            help="A study file with the table's distribution, life, model and kinds of table.",
        ),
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
        str | None, _claim("The producer's risk of the minimum life ratios.", "NUMBER")
    ] = None,
    table: Annotated[str | None, _claim("Which kind of table it is, such as group_plans.")] = None,
    quantity: Annotated[
        str | None,
        _claim("What cells with no heading hold, such as n, p_accept or min_life_ratio."),
    ] = None,
    decimal: Annotated[str | None, flag_for("decimal")] = None,
    delimiter: Annotated[str | None, flag_for("delimiter")] = None,
    sheet: Annotated[str | None, flag_for("sheet")] = None,
    json: Json = False,
) -> None:
    from lotlife import arguments
    from lotlife.audit.answer import FileAudit, TableAudit
    from lotlife.audit.manuscript import Auditor
    from lotlife.audit.markup import sheets_of
    from lotlife.audit.meanings import RESULTS
    from lotlife.audit.readings import Hints
    from lotlife.audit.setting import Claim
    from lotlife.options.text import from_text
    from lotlife.pipeline.configuration import config_folder, study_path
    from lotlife.records.options import ReadingOptions
    from lotlife.records.sheet import content_of
    from lotlife.studies.loading import load_study
    from lotlife.tables.register import TABLES

    typed = from_text("shape", shape or [])
    shapes = {name: value for name, value in typed.items() if not isinstance(value, tuple)}
    if quantity not in (None, *RESULTS):
        raise unknown("quantity", quantity, sorted(RESULTS))
    if shapes != typed:
        raise InputError("audit takes one value for each shape, not a range")
    arguments.is_poisson(model or "binomial")
    risk = None
    if producer_risk is not None:
        risk = arguments.one_probability("producer_risk", from_text("producer_risk", producer_risk))
    study = study_path(study, config_folder())
    if html:
        require_ending(html, "html", (".html", ".htm"))
        require_outputs({"html": html}, [file, study])
    loaded = load_study(study, whole=False)
    if table is not None and table not in TABLES:
        raise unknown("table", table, TABLES)
    options = ReadingOptions(sheet=sheet, delimiter=delimiter, decimal=decimal)
    sheets = sheets_of(content_of(file), options)
    claim = Claim(distribution, shapes, life, model, risk)
    auditor = Auditor(Hints(loaded, table, quantity), claim, decimal)
    found = [*map(auditor.audit, sheets)]
    if html:
        from lotlife.render.errata import manuscript_page

        write_output(html, "html", manuscript_page(Path(sheets[0].name).name, found))
    audits = [*map(TableAudit.of, found)]
    answer = audits[0] if len(audits) == 1 else FileAudit.of(audits)
    show(answer, json)
    raise typer.Exit(1 if answer["differing"] else 0)
