"""`lotlife plan`."""

from pathlib import Path
from typing import Annotated

import typer

from lotlife.cli import options as o
from lotlife.cli.output import draw, show

_STANDARD = "MIL-STD-105 (with --lot-size)"


def plan(
    from_: Annotated[
        str | None,
        o.word(
            "Old data: hold for every model that they allow.", o.LIFETIME, "--from", metavar="FILE"
        ),
    ] = None,
    distribution: o.Distribution = None,
    shape: o.Shape = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    model: o.Model = None,
    life: o.Life = None,
    specified: o.Specified = None,
    reliability: o.Reliability = None,
    hazard_rate: o.HazardRate = None,
    age: o.Age = None,
    prior: o.Prior = None,
    prior_range: o.PriorRange = None,
    confidence: Annotated[float | None, o.number("P*: 0.95, or 95%.", o.REQUIREMENT)] = None,
    test_time: o.TestTime = None,
    n: Annotated[
        int | None, o.count("In place of --test-time: find the shortest test.", o.PLAN, "--n", "-n")
    ] = None,
    c: o.Allowed = None,
    good_life: Annotated[
        float | None,
        o.number("A life that should pass: gives the two-point plan.", o.PLAN, metavar="TIME"),
    ] = None,
    good_reliability: Annotated[
        float | None, o.number("The same, with --reliability.", o.PLAN)
    ] = None,
    good_hazard_rate: Annotated[
        float | None, o.number("The same, with --hazard-rate.", o.PLAN)
    ] = None,
    producer_risk: o.ProducerRisk = None,
    mtbf: o.Mtbf = None,
    failure_rate: o.FailureRate = None,
    good_mtbf: Annotated[
        float | None, o.number("One that should pass.", o.RATES, metavar="TIME")
    ] = None,
    good_failure_rate: Annotated[
        str | None, o.word("The same, as a rate.", o.RATES, metavar="RATE")
    ] = None,
    most_time: Annotated[
        float | None, o.number("For a sequential plan.", o.RATES, metavar="TIME")
    ] = None,
    acceleration: o.Acceleration = None,
    activation_energy: o.ActivationEnergy = None,
    use_temperature: o.UseTemperature = None,
    test_temperature: o.TestTemperature = None,
    stress: o.Stress = None,
    scheme: o.Scheme = None,
    compare: Annotated[
        bool,
        typer.Option("--compare", help="Set all schemes side by side.", rich_help_panel=o.SCHEMES),
    ] = False,
    c1: o.C1 = None,
    c2: o.C2 = None,
    i: o.EarlierLots = None,
    group_size: o.GroupSize = None,
    lot_size: o.LotSize = None,
    most_units: Annotated[int | None, o.count("For a sequential plan.", o.SCHEMES)] = None,
    acceptable_life: Annotated[
        float | None, o.number("The life that sets the AQL.", _STANDARD, metavar="TIME")
    ] = None,
    level: Annotated[
        str | None, o.word("I, II (the default), III, or S-1 to S-4.", _STANDARD)
    ] = None,
    inspection: Annotated[
        str | None, o.word("normal (the default) or tightened.", _STANDARD)
    ] = None,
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
    save: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save it, for oc and decide.")
    ] = None,
    report: o.Report = None,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Find how many units to test, or for how long. Without -c, show the trade-off.

    lotlife plan -d weibull --shape beta=1.5 --specified 75 -t 60 --confidence 0.95 -c 0
    """
    given = o.passed_on(locals(), "save", "plot", "report")
    o.require_writable(report, "--report", o.REPORT_ENDINGS)
    o.require_writable(save, "--save", endings=())
    o.require_writable(plot, "--plot")
    from lotlife.advice import planning

    answer = planning.plan(**given)
    if save:
        answer.save(save)
    if report:
        answer.save_report(report)
    if plot:
        draw(answer.plot(), plot)
    show(answer, json)
