"""`lotlife decide`."""

from typing import Annotated, Any

import typer

from lotlife.cli import options as o
from lotlife.cli.output import as_json, counted, figures, percent, say

_EXIT = {"accept": 0, "reject": 1, "undecided": 3}


def decide(
    file: o.DataFile,
    n: o.Units = None,
    c: o.Allowed = None,
    test_time: o.TestTime = None,
    distribution: o.Distribution = None,
    shape: o.Shape = None,
    cdf: o.Cdf = None,
    scipy: o.Scipy = None,
    model: o.Model = "binomial",
    life: o.Life = None,
    specified: o.Specified = None,
    reliability: o.Reliability = None,
    hazard_rate: o.HazardRate = None,
    age: o.Age = None,
    confidence: Annotated[float, o.number("Of the bound on life.", o.REQUIREMENT)] = 0.95,
    time_column: o.TimeColumn = None,
    status_column: o.StatusColumn = None,
    count_column: o.CountColumn = None,
    failed_value: o.FailedValue = None,
    decimal: o.DecimalMark = None,
    delimiter: o.Delimiter = None,
    sheet: o.SheetName = None,
    json: o.Json = False,
) -> None:
    """Accept or reject a lot from its test record. Exit 0 accepts, 1 rejects, 3 is undecided.

    lotlife decide lot.csv --n 11 -c 2 -t 50
    """
    given = o.passed_on(locals(), "file")
    from lotlife.advice import deciding

    answer = deciding.decide(file, **given)
    if json:
        print(as_json(answer))
    else:
        _report(answer)
    raise typer.Exit(_EXIT[answer["verdict"]])


def _report(answer: dict[str, Any]) -> None:
    time, unknown = figures(answer["test_time"], digits=12), answer["withdrawn"] + answer["missing"]
    print(
        f"{answer['verdict'].upper()}: {counted(answer['failures'], 'failure')} by time {time}; "
        f"the plan allows {answer['c']}."
    )
    say(
        f"{counted(answer['survivors'], 'unit')} survived the test.",
        f"{answer['withdrawn']} left it early." * bool(answer["withdrawn"]),
        f"{answer['missing']} of the plan's {answer['n']} are not in the file."
        * bool(answer["missing"]),
        {
            "accept": "The lot passes even had those all failed." * bool(unknown),
            "reject": "",
            "undecided": "Had those all failed, the lot would be rejected. Finish their test, or "
            "list them as suspended at the test time if they did survive it.",
        }[answer["verdict"]],
        *answer["warnings"],
    )
    if "assumptions" in answer:
        upper = "upper_bound" in answer
        side, bound = (
            ("at most", answer["upper_bound"]) if upper else ("at least", answer["lower_bound"])
        )
        claim = f"the {answer['measure']} is {side}"
        if answer["confidence_reached"] is not None:
            say(
                f"The confidence reached that {claim} {figures(answer['required'], digits=12)} is "
                f"{percent(answer['confidence_reached'], -1)}.",
                indent="- ",
            )
        if bound is not None:
            say(
                f"With {percent(answer['confidence'])} confidence, {claim} "
                f"{figures(bound, 1 if upper else -1)}.",
                indent="- ",
            )
        say(
            "Assumed:",
            *answer["assumptions"],
            "Units with no known outcome failed." * bool(unknown),
        )
    say("Read:", *answer["notes"])
