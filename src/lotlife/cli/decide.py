"""`lotlife decide`."""

from typing import Annotated

import typer

from lotlife.cli import options as o
from lotlife.cli.output import draw, show

_EXIT = {"accept": 0, "reject": 1, "undecided": 3}


def decide(
    file: Annotated[
        str | None,
        typer.Argument(metavar="FILE", help="The test record; - for standard input."),
    ] = None,
    plan: o.SavedPlan = None,
    failures: Annotated[
        str | None,
        o.word(
            "In place of a record, if all ran the whole test: 2; by stage or tester, 1,0.",
            o.PLAN,
            metavar="K",
        ),
    ] = None,
    n: o.Units = None,
    c: o.Allowed = None,
    test_time: o.TestTime = None,
    mtbf: o.Mtbf = None,
    failure_rate: o.FailureRate = None,
    total_time: o.TotalTime = None,
    accept_times: o.AcceptTimes = None,
    reject_times: o.RejectTimes = None,
    failure_times: Annotated[
        str | None, o.word("The total time at each failure.", o.RATES, metavar="T,T…")
    ] = None,
    ended_by: Annotated[str | None, o.word("time (the default) or failure.", o.RATES)] = None,
    acceleration: o.Acceleration = None,
    activation_energy: o.ActivationEnergy = None,
    use_temperature: o.UseTemperature = None,
    test_temperature: o.TestTemperature = None,
    stress: o.Stress = None,
    scheme: o.Scheme = None,
    n1: o.N1 = None,
    n2: o.N2 = None,
    c1: o.C1 = None,
    c2: o.C2 = None,
    i: o.EarlierLots = None,
    history: Annotated[
        str | None,
        o.word("Earlier lots' failures, oldest first: 0,0,1.", o.SCHEMES, metavar="K,K…"),
    ] = None,
    groups: o.Groups = None,
    group_size: o.GroupSize = None,
    lot_size: o.LotSize = None,
    sizes: o.Sizes = None,
    accept: o.Accept = None,
    reject: o.Reject = None,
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
    confidence: Annotated[float | None, o.number("Of the bound; else 0.95.", o.REQUIREMENT)] = None,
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
    stage_column: Annotated[str | None, o.column("1, 2…, if not headed stage.")] = None,
    tester_column: Annotated[str | None, o.column("If not headed tester.")] = None,
    until: o.Until = None,
    date_order: o.DateOrder = None,
    decimal: o.DecimalMark = None,
    delimiter: o.Delimiter = None,
    sheet: o.SheetName = None,
    report: o.Report = None,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Accept or reject a lot from its test record. Exit 0 accepts, 1 rejects, 3 is undecided.

    lotlife decide lot.csv --plan plan.json
    """
    given = o.passed_on(locals(), "file", "plot", "report")
    o.require_writable(report, "--report", o.REPORT_ENDINGS)
    o.require_writable(plot, "--plot")
    from lotlife.advice import deciding

    answer = deciding.decide(file, **given)
    if report:
        answer.save_report(report)
    if plot:
        draw(answer.plot(), plot)
    show(answer, json)
    raise typer.Exit(_EXIT[answer.verdict])
