"""`lotlife oc`."""

from typing import Annotated

from lotlife.cli import options as o
from lotlife.cli.output import draw, show

_POINTS = "What to show"


def oc(
    plan: o.SavedPlan = None,
    distribution: o.Distribution = None,
    shape: Annotated[
        list[str] | None,
        o.word("beta=1.5. Repeat for each shape.", o.LIFETIME, metavar="NAME=VALUE"),
    ] = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    model: o.Model = None,
    life: o.Life = None,
    specified: o.Specified = None,
    test_time: o.TestTime = None,
    n: o.Units = None,
    c: o.Allowed = None,
    producer_risk: o.ProducerRisk = None,
    true_life: Annotated[
        list[float] | None, o.number("A true life; may repeat.", _POINTS, metavar="TIME")
    ] = None,
    p: Annotated[
        list[float] | None, o.number("A share failing on test; may repeat.", _POINTS, "--p")
    ] = None,
    reliability: Annotated[
        float | None, o.number("For the reliable life; else 0.9.", _POINTS)
    ] = None,
    age: Annotated[
        float | None, o.number("For the hazard rate; else the test time.", _POINTS, metavar="TIME")
    ] = None,
    mtbf: o.Mtbf = None,
    failure_rate: o.FailureRate = None,
    total_time: o.TotalTime = None,
    accept_times: o.AcceptTimes = None,
    reject_times: o.RejectTimes = None,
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
    groups: o.Groups = None,
    group_size: o.GroupSize = None,
    lot_size: o.LotSize = None,
    sizes: o.Sizes = None,
    accept: o.Accept = None,
    reject: o.Reject = None,
    plot: o.Plot = None,
    json: o.Json = False,
) -> None:
    """Show a plan's chance of accepting a lot, against the lot's true life.

    lotlife oc -d weibull --shape beta=1.5 --n 5 -c 0 -t 60
    """
    given = o.passed_on(locals(), "plot")
    o.require_writable(plot, "--plot")
    from lotlife.advice import evaluating

    answer = evaluating.oc(**given)
    if plot:
        draw(answer.plot(), plot)
    show(answer, json)
