"""`lotlife plan`."""

from typing import Annotated, Any

import typer

from lotlife.cli import options as o
from lotlife.cli.output import as_json, figures, percent, say, table

_STANDARD = "MIL-STD-105 (with --lot-size)"


def plan(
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
    producer_risk: o.ProducerRisk = 0.05,
    scheme: o.Scheme = "single",
    compare: Annotated[
        bool,
        typer.Option("--compare", help="Set all schemes side by side.", rich_help_panel=o.SCHEMES),
    ] = False,
    c1: o.C1 = None,
    c2: o.C2 = None,
    i: o.History = None,
    group_size: o.GroupSize = None,
    lot_size: o.LotSize = None,
    acceptable_life: Annotated[
        float | None, o.number("The life that sets the AQL.", _STANDARD, metavar="TIME")
    ] = None,
    level: Annotated[str, o.word("I, II, III, or S-1 to S-4.", _STANDARD)] = "II",
    inspection: Annotated[str, o.word("normal or tightened.", _STANDARD)] = "normal",
    json: o.Json = False,
) -> None:
    """Find how many units to test, or for how long. Without -c, show the trade-off.

    lotlife plan -d weibull --shape beta=1.5 --specified 75 -t 60 --confidence 0.95 -c 0
    """
    given = o.passed_on(locals())
    from lotlife.advice import planning

    answer = planning.plan(**given)
    if json:
        print(as_json(answer))
        return
    answers = [each for each in (answer if isinstance(answer, list) else [answer]) if each["n"]]
    if compare:
        _comparison(answer, answers[0])
    elif isinstance(answer, list):
        _trade_off(answers)
    elif answer["scheme"] == "mil_std_105":
        _standard(answer)
    else:
        _one(answer)
    if "worst_shape" in answers[0]:
        worst = ", ".join(f"{name} = {figures(x)}" for name, x in answers[0]["worst_shape"].items())
        say(f"This holds over the whole range of shapes; the worst is {worst}.")
    say("Assumed:", *dict.fromkeys(line for each in answers for line in each["assumptions"]))


def procedure(answer: dict[str, Any]) -> str:
    from lotlife.plans.schemes import find_scheme

    rule = find_scheme(answer["scheme"]).rule.format(**answer)
    for clumsy, plain in (
        ("at most 0 fail", "none fails"),
        ("at most 1 fail", "at most 1 fails"),
        ("Test 1 units", "Test 1 unit"),
        ("than 1 do", "than 1 does"),
        ("most 1 do ", "most 1 does "),
        ("last 1 lots", "last lot"),
    ):
        rule = rule.replace(clumsy, plain)
    return rule


def _lower_is_better(answer: dict[str, Any]) -> bool:
    return answer["life"] is None


def _time(answer: dict[str, Any]) -> str:
    return figures(answer["test_time"], 1, 5 if answer["solved_for"] == "test_time" else 12)


def _needed(answer: dict[str, Any]) -> str:
    return figures(answer["needed_to_pass"], -1 if _lower_is_better(answer) else 1)


def _goal(answer: dict[str, Any]) -> str:
    if answer["scheme"] == "finite_lot":
        return (
            f"with {percent(answer['confidence'])} confidence that fewer than "
            f"{answer['failing_units']} of this lot's units would fail on test, as many as "
            f"would at a {answer['measure']} of {figures(answer['required'], digits=12)}"
        )
    bound = "at most" if _lower_is_better(answer) else "at least"
    return (
        f"with {percent(answer['confidence'])} confidence that the {answer['measure']} is "
        f"{bound} {figures(answer['required'], digits=12)}"
    )


def _one(answer: dict[str, Any]) -> None:
    from lotlife.plans.schemes import find_scheme

    scheme = find_scheme(answer["scheme"])
    print(
        ", ".join(
            [*(f"{name} = {answer[name]}" for name in scheme.numbers), f"test time {_time(answer)}"]
        )
    )
    say(procedure(answer), f"Passing shows {_goal(answer)}.")
    say(f"The real consumer's risk is {percent(answer['consumer_risk'], 1)}.", indent="- ")
    if "good" in answer:
        good = f"{answer['measure']} {figures(answer['good'], digits=12)}"
        say(
            f"The real producer's risk, at {good}, is {percent(answer['real_producer_risk'], 1)}.",
            indent="- ",
        )
    say(
        f"To pass {percent(1 - answer['producer_risk'])} of the time, a lot needs a "
        f"{answer['measure']} of {_needed(answer)}.",
        indent="- ",
    )
    if scheme.average:
        say(
            f"A lot just at the requirement takes {answer['average_sample_number']:.1f} units on "
            "average.",
            indent="- ",
        )


def _trade_off(answers: list[dict[str, Any]]) -> None:
    from lotlife.plans.schemes import find_scheme

    first, scheme = answers[0], find_scheme(answers[0]["scheme"])
    names = [*scheme.given, *scheme.found(False)]
    say(
        f"Each {scheme.label} shows {_goal(first)}.",
        scheme.general_rule,
    )
    average = ["average units"] * bool(scheme.average)
    table(
        [
            *names,
            *average,
            "test time",
            "consumer's risk",
            f"{first['measure']} to pass {percent(1 - first['producer_risk'])}",
        ],
        (
            [
                *(each[name] for name in names),
                *(f"{each['average_sample_number']:.1f}" for _ in average),
                _time(each),
                percent(each["consumer_risk"], 1),
                _needed(each),
            ]
            for each in answers
        ),
    )


def _comparison(answers: list[dict[str, Any]], first: dict[str, Any]) -> None:
    from lotlife.plans.schemes import find_scheme

    def row(each: dict[str, Any]) -> list[str]:
        if not each["n"]:
            return [each["scheme"], "no plan", *["-"] * 5]
        most, longest = each["most_units"], each["longest_test_time"]
        fixed = most == each["n"]
        return [
            each["scheme"],
            " ".join(
                f"{name.removeprefix('group_')}={each[name]}"
                for name in find_scheme(each["scheme"]).numbers
            ),
            f"{each['n']}" + ("" if fixed else f"-{most}" if most else "+"),
            f"{each['average_sample_number']:.1f}",
            _time(each) + ("" if fixed else f"-{figures(longest)}" if longest else "+"),
            percent(each["consumer_risk"], 1),
            percent(each["real_producer_risk"], 1) if "good" in each else _needed(each),
        ]

    say(f"Each plan shows {_goal(first)}.")
    last = "producer" if "good" in first else f"to pass {percent(1 - first['producer_risk'])}"
    table(
        ["scheme", "plan", "units", "average", "test time", "consumer", last],
        map(row, answers),
        left=(0, 1),
    )
    say(
        "Consumer and producer are the real risks."
        if "good" in first
        else f"Consumer is the real risk; the last column is the {first['measure']} that a lot "
        "needs. Give a good lot (--good-life) to compare at equal risks.",
        "The average is in units, for a lot just at the requirement. Each further sample adds the "
        "test time again.",
    )


def _standard(answer: dict[str, Any]) -> None:
    print(
        f"n = {answer['n']}, c = {answer['c']}, test time {figures(answer['test_time'], digits=12)}"
    )
    say(
        procedure(answer | {"scheme": "single"}),
        f"This is MIL-STD-105, level {answer['level']}, {answer['inspection']} inspection, code "
        f"letter {answer['code_letter']}, AQL {answer['aql_percent']:g} %.",
        "The standard's sample reaches the lot size, so every unit is tested."
        * answer["whole_lot"],
    )
    measure = answer["measure"]
    least, worst = ("as few as ", "at least ") if "worst_shape" in answer else ("", "")
    say(
        f"At the acceptable {measure} of {figures(answer['acceptable_life'], digits=12)}, "
        f"{least}{percent(answer['p'])} of units fail; the AQL is the preferred one at or "
        "below that.",
        f"Such a lot passes {worst}{percent(answer['p_accept'], -1)} of the "
        f"time{', depending on the shape' * bool(worst)}.",
        indent="- ",
    )
    say(
        f"A lot with a {measure} of {figures(answer['limiting_life'], -1)} passes 10 % of "
        "the time.",
        indent="- ",
    )
    if answer["consumer_risk"] is not None:
        say(
            f"At the specified {figures(answer['required'])}, the consumer's risk is "
            f"{percent(answer['consumer_risk'], 1)}.",
            indent="- ",
        )
