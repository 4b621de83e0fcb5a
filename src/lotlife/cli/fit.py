"""`lotlife fit`."""

from typing import Annotated

from lotlife.cli import options as o
from lotlife.cli.output import draw, show


def fit(
    file: o.DataFile,
    distribution: Annotated[
        str | None,
        o.word("A built-in one; without it, all are ranked.", o.LIFETIME, "--distribution", "-d"),
    ] = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    shape: Annotated[
        list[str] | None,
        o.word("Fix a shape, b=2, or confine it, b=-1..1.", o.LIFETIME, metavar="NAME=VALUE"),
    ] = None,
    confidence: Annotated[float, o.number("Of the shapes' intervals.", o.LIFETIME)] = 0.95,
    time_column: o.TimeColumn = None,
    status_column: o.StatusColumn = None,
    count_column: o.CountColumn = None,
    failed_value: o.FailedValue = None,
    lower_column: o.LowerColumn = None,
    upper_column: o.UpperColumn = None,
    start_column: o.StartColumn = None,
    entry_column: o.EntryColumn = None,
    ignore_column: o.IgnoreColumn = None,
    where: o.Where = None,
    by: o.By = None,
    until: o.Until = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    delimiter: o.Delimiter = None,
    sheet: o.SheetName = None,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Fit distributions to old failure data, and find the range of their shapes.

    lotlife fit failures.csv -d weibull
    """
    given = o.passed_on(locals(), "file", "plot")
    o.require_writable(plot, "--plot")
    from lotlife.advice import fitting

    answer = fitting.fit(file, **given)
    if plot:
        draw(answer.plot(), plot)
    show(answer, json)
