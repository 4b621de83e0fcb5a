"""`lotlife oc`."""

from pathlib import Path
from typing import Annotated, Any

from lotlife.cli import options as o
from lotlife.cli.output import as_json, figures, percent, say, table
from lotlife.cli.plan import procedure

_POINTS = "What to show"


def oc(
    distribution: o.Distribution = None,
    shape: Annotated[
        list[str] | None,
        o.word("beta=1.5. Repeat for each shape.", o.LIFETIME, metavar="NAME=VALUE"),
    ] = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    model: o.Model = "binomial",
    life: o.Life = None,
    specified: o.Specified = None,
    test_time: o.TestTime = None,
    n: o.Units = None,
    c: o.Allowed = None,
    producer_risk: o.ProducerRisk = 0.05,
    true_life: Annotated[
        list[float] | None, o.number("A true life; may repeat.", _POINTS, metavar="TIME")
    ] = None,
    p: Annotated[
        list[float] | None, o.number("A share failing on test; may repeat.", _POINTS, "--p")
    ] = None,
    reliability: Annotated[float, o.number("For the reliable life.", _POINTS)] = 0.9,
    age: Annotated[
        float | None, o.number("For the hazard rate; else the test time.", _POINTS, metavar="TIME")
    ] = None,
    scheme: o.Scheme = "single",
    n1: Annotated[int | None, o.count("A double plan's first sample.", o.SCHEMES, "--n1")] = None,
    n2: Annotated[int | None, o.count("Its second sample.", o.SCHEMES, "--n2")] = None,
    c1: o.C1 = None,
    c2: o.C2 = None,
    i: o.History = None,
    groups: Annotated[int | None, o.count("Testers in a group plan.", o.SCHEMES)] = None,
    group_size: o.GroupSize = None,
    lot_size: o.LotSize = None,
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
        _draw(plot, answer, given)
    if json:
        print(as_json(answer))
        return
    say(procedure(answer), f"The test time is {figures(answer['test_time'], digits=12)}.")
    columns = {
        "life": answer["measure"],
        "p": "p",
        "p_accept": "accepted",
        "hazard_rate": f"hazard at {figures(answer['hazard_age'])}",
        "reliable_life": f"life at R = {answer['reliability']:g}",
    }
    columns |= (
        {"expected_test_time": "expected time"}
        if answer["scheme"] == "single"
        else {"average_sample_number": "average units"}
    )
    table(
        list(columns.values()),
        (
            [
                percent(point[k])
                if k == "p_accept"
                else figures(point[k], digits=5 if "life" in k else 4)
                for k in columns
            ]
            for point in answer["points"]
        ),
    )
    if answer["scheme"] == "single":
        say(
            "p is the share failing on test. The expected time allows for stopping at failure",
            f"{answer['c'] + 1}.",
        )
    say("Assumed:", *answer["assumptions"])


def _draw(path: Path, answer: dict[str, Any], given: dict[str, Any]) -> None:
    import numpy as np

    from lotlife.advice import evaluating
    from lotlife.render.plots import plot_oc

    def points(lives: Any) -> list[dict[str, Any]]:
        asked: Any = given | {"true_life": lives, "p": None}
        return evaluating.oc(**asked)["points"]

    ends = [point["life"] for point in points(None) + answer["points"]]
    curve = points(np.geomspace(min(ends), max(ends), 120))
    consumer = (
        [answer["required"]] * bool(answer["required"]),
        [answer["consumer_risk"]] * bool(answer["required"]),
    )
    plot_oc(
        path,
        f"{procedure(answer)} Test time "
        f"{figures(answer['test_time'])}.\n{answer['assumptions'][0]}",
        f"True {answer['measure']}",
        (
            np.array([each["life"] for each in curve]),
            np.array([each["p_accept"] for each in curve]),
        ),
        consumer,
        ([answer["needed_to_pass"]], [1 - answer["producer_risk"]]),
    )
