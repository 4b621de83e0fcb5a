"""Options that several commands share, and reading their values."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lotlife.errors import InputError
from lotlife.plans import schemes


def _number(text: Any) -> float:
    from lotlife.advice import spelling

    try:
        return spelling.number(str(text))
    except InputError as error:
        raise typer.BadParameter(str(error)) from None


def number(description: str, panel: str, *names: str, metavar: str = "NUMBER") -> Any:
    """An option that also takes `95%`, and refuses NaN and infinity."""
    return typer.Option(
        *names, help=description, rich_help_panel=panel, parser=_number, metavar=metavar
    )


def count(description: str, panel: str, *names: str) -> Any:
    return typer.Option(*names, help=description, rich_help_panel=panel, metavar="N")


def word(description: str, panel: str, *names: str, metavar: str = "NAME") -> Any:
    return typer.Option(*names, help=description, rich_help_panel=panel, metavar=metavar)


LIFETIME, REQUIREMENT, PLAN, SCHEMES, READING = (
    "Lifetime",
    "Requirement",
    "Plan",
    "Other schemes",
    "Reading the file",
)

Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Plot = Annotated[Path | None, typer.Option(metavar="FILE", help="Draw it, as .svg, .pdf or .png.")]
Report = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Write it up to sign, as .pdf or .html.")
]
REPORT_ENDINGS = (".pdf", ".html")

Distribution = Annotated[
    str | None, word("A built-in one: weibull, lognormal, gamma…", LIFETIME, "--distribution", "-d")
]
Shape = Annotated[
    list[str] | None,
    word(
        "beta=1.5, or a range, beta=1.2..2.5. Repeat for each shape.",
        LIFETIME,
        metavar="NAME=VALUE",
    ),
]
Cdf = Annotated[
    str | None, word("Your own, in x and the shapes: '1 - exp(-x^b)'.", LIFETIME, metavar="FORMULA")
]
Scipy = Annotated[str | None, word("A continuous family of scipy.stats.", LIFETIME)]
Model = Annotated[
    str | None, word("Count failures as binomial (the default) or poisson.", LIFETIME)
]

Life = Annotated[
    str | None, word("What life means: mean (the default), median, scale, B10…", REQUIREMENT)
]
Specified = Annotated[
    float | None, number("The life that the lot must have.", REQUIREMENT, metavar="TIME")
]
Reliability = Annotated[
    float | None, number("Or: the share that must reach --age, or pass the test.", REQUIREMENT)
]
HazardRate = Annotated[float | None, number("Or: the highest hazard rate at --age.", REQUIREMENT)]
Age = Annotated[float | None, number("The age for either of those.", REQUIREMENT, metavar="TIME")]

Prior = Annotated[
    str | None, word("A beta law of reliability, with no distribution.", REQUIREMENT, metavar="A,B")
]
PriorRange = Annotated[
    str | None, word("Or: lowest, likeliest, highest.", REQUIREMENT, metavar="R,R,R")
]

TestTime = Annotated[
    float | None, number("How long the test runs.", PLAN, "--test-time", "-t", metavar="TIME")
]
Units = Annotated[int | None, count("Units on test.", PLAN, "--n", "-n")]
Allowed = Annotated[
    int | None, count("The most failures with which the lot passes.", PLAN, "-c", "--c")
]
ProducerRisk = Annotated[
    float | None, number("The chance of rejecting a good lot; else 0.05.", PLAN)
]

RATES = "MTBF or failure rate, in total time"
Mtbf = Annotated[
    float | None, number("The MTBF that the product must have.", RATES, metavar="TIME")
]
FailureRate = Annotated[
    str | None, word("Or its highest: an hour, or 100FIT.", RATES, metavar="RATE")
]
TotalTime = Annotated[float | None, number("Over all units.", RATES, metavar="TIME")]
AcceptTimes = Annotated[
    str | None, word("A sequential plan's, by failures; - for none.", RATES, metavar="T,T…")
]
RejectTimes = Annotated[str | None, word("The same, to reject.", RATES, metavar="T,T…")]

STRESS = "Accelerated test (times are the chamber's)"
Acceleration = Annotated[float | None, number("How many times as fast it ages a unit.", STRESS)]
ActivationEnergy = Annotated[float | None, number("Or: Arrhenius's, in eV.", STRESS)]
UseTemperature = Annotated[str | None, word("55C, 131F or 328.15K.", STRESS, metavar="DEGREES")]
TestTemperature = Annotated[
    str | None, word("The same, in the chamber.", STRESS, metavar="DEGREES")
]
Stress = Annotated[
    list[str] | None, word("use=76,test=205,exponent=4; may repeat.", STRESS, metavar="LAW")
]

Scheme = Annotated[str | None, word(f"One of: {', '.join(schemes.NAMES)}.", SCHEMES)]
C1 = Annotated[int | None, count("Accept at once on at most this many failures.", SCHEMES, "--c1")]
C2 = Annotated[int | None, count("Reject on more than this many.", SCHEMES, "--c2")]
EarlierLots = Annotated[
    int | None, count("Earlier lots that must have been clean.", SCHEMES, "-i", "--i")
]
GroupSize = Annotated[
    int | None, count("Units that one tester holds, or one stage tests.", SCHEMES)
]
N1 = Annotated[int | None, count("A double plan's first sample.", SCHEMES, "--n1")]
N2 = Annotated[int | None, count("Its second sample.", SCHEMES, "--n2")]
Groups = Annotated[int | None, count("Testers in a group plan.", SCHEMES)]
Sizes = Annotated[
    str | None, word("A multiple plan's units at each stage.", SCHEMES, metavar="N,N…")
]
Accept = Annotated[
    str | None, word("Its most failures to accept; -1 for never.", SCHEMES, metavar="K,K…")
]
Reject = Annotated[str | None, word("Its fewest to reject.", SCHEMES, metavar="K,K…")]
SavedPlan = Annotated[
    str | None, word("A plan saved by `lotlife plan --save`.", PLAN, metavar="FILE")
]
LotSize = Annotated[int | None, count("Units in the lot.", SCHEMES)]

DataFile = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help="A list of times, CSV, TSV, xlsx or Parquet; - for standard input."
    ),
]
TimeColumn = Annotated[
    str | None,
    word("By heading or number; `all` if every cell is a time.", READING, metavar="COLUMN"),
]
StatusColumn = Annotated[
    str | None, word("By heading or number, or `none`.", READING, metavar="COLUMN")
]
CountColumn = Annotated[
    str | None, word("By heading or number, or `none`.", READING, metavar="COLUMN")
]
FailedValue = Annotated[
    list[str] | None,
    word("A status or mode that means a failure; may repeat.", READING, metavar="VALUE"),
]


def column(description: str) -> Any:
    return word(description, READING, metavar="COLUMN")


LowerColumn = Annotated[str | None, column("The last inspection that a unit passed.")]
UpperColumn = Annotated[str | None, column("The inspection that found it failed.")]
StartColumn = Annotated[str | None, column("Its starting date, or clock reading.")]
EntryColumn = Annotated[str | None, column("Its age when observation began.")]
IgnoreColumn = Annotated[list[str] | None, column("One that has no bearing; may repeat.")]
By = Annotated[list[str] | None, column("Groups with one shape, but own scales; may repeat.")]
Where = Annotated[
    list[str] | None, word("Only these rows; may repeat.", READING, metavar="COLUMN=VALUE")
]
Until = Annotated[str | None, word("For units with no end date.", READING, metavar="DATE")]
DateOrder = Annotated[str | None, word("dmy, mdy or ymd.", READING, metavar="ORDER")]
DecimalMark = Annotated[
    str | None, word("The decimal mark: point or comma.", READING, metavar="MARK")
]
Delimiter = Annotated[str | None, word("comma, semicolon, tab, space or none.", READING)]
SheetName = Annotated[str | None, word("The workbook's sheet.", READING)]


def passed_on(values: dict[str, Any], *own: str) -> dict[str, Any]:
    """The options that were given, less the command's `own`, as keywords for the library."""
    from lotlife.advice import spelling

    kept = {k: v for k, v in values.items() if k not in ("json", *own) and v is not None}
    for keyword in kept.keys() & spelling.WHOLE_LISTS:
        kept[keyword] = spelling.whole_numbers(keyword, kept[keyword])
    for keyword in kept.keys() & spelling.REAL_LISTS:
        kept[keyword] = spelling.real_numbers(keyword, kept[keyword])
    return kept | {"shape": spelling.shapes(values["shape"])}


def require_writable(
    path: Path | None, option: str, endings: tuple[str, ...] = (".svg", ".pdf", ".png")
) -> None:
    if path is None:
        return
    if endings and path.suffix.lower() not in endings:
        raise InputError(f"{option} {path}: the name must end in {' or '.join(endings)}")
    if not path.parent.is_dir() or path.is_dir():
        raise InputError(
            f"{option} {path}: {'that is a folder' if path.is_dir() else 'there is no such folder'}"
        )
