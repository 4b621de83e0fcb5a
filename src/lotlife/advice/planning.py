"""`plan`: from a requirement to a plan."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Literal, Unpack, overload

from lotlife.advice import from_data, rates
from lotlife.advice.choosing import answer_for
from lotlife.advice.options import (
    BINOMIAL,
    LEVEL,
    NORMAL,
    PRODUCER_RISK,
    SINGLE,
    Options,
    PlanKeywords,
    Stresses,
    given,
    unused,
    without,
)
from lotlife.advice.terms import model_of
from lotlife.answers.commands import command_line, file_name
from lotlife.answers.fit import FitAnswer, Fits
from lotlife.answers.plan import PlanAnswer
from lotlife.answers.plan_lists import PlanList
from lotlife.answers.standard import StandardAnswer
from lotlife.answers.time_plan_lists import TimePlanList
from lotlife.answers.total_time import TimePlanAnswer
from lotlife.arguments import CountLaw
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.options import Column, DataOptions, Value
from lotlife.records.reading import Data

Lifetime = str | Distribution | Fits | FitAnswer | None
Planned = PlanAnswer | PlanList | TimePlanAnswer | TimePlanList


@overload
def plan(
    distribution: Lifetime = ...,
    *,
    compare: Literal[True],
    c: int | None = ...,
    good_life: float | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanList: ...
@overload
def plan(
    distribution: Lifetime = ...,
    *,
    c: int,
    good_life: float | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ..., *, good_life: float, **keywords: Unpack[PlanKeywords]
) -> PlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ..., *, good_reliability: float, **keywords: Unpack[PlanKeywords]
) -> PlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ...,
    *,
    compare: bool = ...,
    c: int | None = ...,
    good_life: float | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanAnswer | PlanList: ...
@overload
def plan(
    distribution: Lifetime = ..., *, mtbf: float, c: int, **keywords: Unpack[PlanKeywords]
) -> TimePlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ..., *, mtbf: float, good_mtbf: float, **keywords: Unpack[PlanKeywords]
) -> TimePlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ...,
    *,
    mtbf: float | None = ...,
    failure_rate: float | str | None = ...,
    good_mtbf: float | None = ...,
    c: int | None = ...,
    compare: bool = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanAnswer | PlanList | TimePlanAnswer | TimePlanList: ...
def plan(
    distribution: Lifetime = None,
    *,
    from_: Data | None = None,
    shape: Shapes | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    model: CountLaw = BINOMIAL,
    life: str | None = None,
    specified: float | None = None,
    reliability: float | None = None,
    hazard_rate: float | None = None,
    age: float | None = None,
    prior: Sequence[float] | None = None,
    prior_range: Sequence[float] | None = None,
    confidence: float | None = None,
    test_time: float | None = None,
    n: int | None = None,
    c: int | None = None,
    good_life: float | None = None,
    good_reliability: float | None = None,
    good_hazard_rate: float | None = None,
    producer_risk: float = PRODUCER_RISK,
    mtbf: float | None = None,
    failure_rate: float | str | None = None,
    good_mtbf: float | None = None,
    good_failure_rate: float | str | None = None,
    most_time: float | None = None,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = SINGLE,
    compare: bool = False,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    most_units: int | None = None,
    acceptable_life: float | None = None,
    level: str = LEVEL,
    inspection: str = NORMAL,
    time_column: Column | None = None,
    status_column: Column | None = None,
    count_column: Column | None = None,
    failed_value: Value | Sequence[Value] | None = None,
    lower_column: Column | None = None,
    upper_column: Column | None = None,
    start_column: Column | None = None,
    entry_column: Column | None = None,
    ignore_column: Column | Sequence[Column] | None = None,
    where: str | Sequence[str] | Mapping[str, Value | Sequence[Value]] | None = None,
    until: str | date | None = None,
    date_order: str | None = None,
    by: Column | Sequence[Column] | None = None,
    stage_column: Column | None = None,
    tester_column: Column | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> PlanAnswer | PlanList | TimePlanAnswer | TimePlanList:
    """Find how many units to test, or for how long: what `lotlife plan` answers.

    Parameters
    ----------
    distribution : a built-in one's name, a `Distribution`, or what `fit` returned: the plan then
        holds for every family and shape that those data do not rule out.
    from_ : or the old data themselves, as `fit` takes them.
    shape : each shape's value, or a (low, high) range over which the plan must hold.
    cdf, scipy : your own distribution, as a formula in x or a family of scipy.stats.
    model : count failures as "binomial" or "poisson".
    life, specified : what life means ("mean", "median", "scale", "B10"…), and the least allowed.
    reliability, hazard_rate, age : or the share that must reach an age, or the highest hazard then.
        A reliability needs no distribution if the test is as long as that age.
    prior, prior_range : for that case, a beta law of reliability as (A, B), or as (lowest,
        likeliest, highest). `confidence` is then a credibility.
    mtbf, failure_rate, good_mtbf, good_failure_rate : for a constant failure rate, such as
        "100FIT", with failed units renewed. The answer is a total time, split over `n` or
        `test_time`.
    most_time : for a sequential plan of that kind; else 1.5 times the fixed plan's.
    acceleration : how many times as fast the test ages a unit. Times are then the chamber's.
    activation_energy, use_temperature, test_temperature, stress : or what gives that factor: eV;
        temperatures such as "55C"; and any power laws, as "use=76,test=205,exponent=4".
    confidence : the chance, P*, of rejecting a lot that only just meets the requirement.
    test_time, n : give one, and the other is found. With no distribution, `n` finds the reliability
        or the confidence, whichever is left out.
    c : the most failures allowed. Left out, the answer is a list of plans to choose from.
    good_life, good_reliability, good_hazard_rate : a quality that should pass; c is then found too.
    producer_risk : the chance of rejecting that lot.
    scheme, compare : another kind of plan, such as "double"; or one of each.
    c1, c2, i, group_size, lot_size : the numbers of other schemes.
    most_units : for a sequential plan; else 1.5 times the single plan's. It tests `group_size` at a
        time.
    acceptable_life, level, inspection : for MIL-STD-105, with `lot_size`.
    time_column, status_column, count_column, failed_value, lower_column, upper_column,
    start_column, entry_column, ignore_column, where, until, date_order, decimal, delimiter,
    by, stage_column, tester_column, sheet : as for `fit`.

    Returns
    -------
    A `PlanAnswer`, which is a dict, or a `PlanList` of them; in total time, a `TimePlanAnswer`.

    Examples
    --------
    >>> answer = plan(
    ...     "weibull", shape={"beta": 2}, specified=1000, test_time=500, confidence=0.9, c=2
    ... )
    >>> answer.plan, round(answer.consumer_risk, 3)
    (SinglePlan(n=29, c=2), 0.089)
    """
    options = given(locals())
    answer = _planned(options, distribution)
    stated: dict[str, object] = dict(options)
    if isinstance(distribution, Fits | FitAnswer):
        stated = {**distribution._asked, **without(options, "distribution")}
    elif from_ is not None:
        stated["from_"] = file_name(from_, "FILE")
    answer._command = command_line("plan", stated)
    for each, keywords in zip(*_alone(answer), strict=True):
        each._command = command_line(
            "plan", {k: v for k, v in stated.items() if k != "compare"} | keywords
        )
    return answer


def _alone(answer: Planned) -> tuple[list[PlanAnswer | TimePlanAnswer], list[dict[str, object]]]:
    """The plans of a list, and the keywords that give each alone."""
    if not isinstance(answer, list):
        return [], []
    return [each for each in answer if "no_plan" not in each], list(answer.choices().values())


def _planned(options: Options, distribution: Lifetime) -> Planned:
    if options.keys() & rates.RATE_KEYWORDS:
        timed = rates.planned(options)
        for one in timed if isinstance(timed, list) else [timed]:
            one.warnings.extend(
                unused(options, list(DataOptions.__annotations__), "there is no record to read")
            )
        return timed
    if isinstance(distribution, Fits | FitAnswer) or "from_" in options:
        answer = from_data.answer(without(options, "distribution"), distribution)
        idle = []
    else:
        answer = answer_for(options, model_of(options))
        idle = unused(options, list(DataOptions.__annotations__), "there is no record to read")
    if not isinstance(answer, StandardAnswer):
        idle += unused(options, ("level", "inspection"), "this is no MIL-STD-105 plan")
    if distribution == "exponential" and options.get("model") == "poisson":
        idle.append(
            "This counts units that are not replaced, so it is no MTBF test, and is longer than "
            "one. For the total time that shows an MTBF, give --mtbf."
        )
    for each in answer if isinstance(answer, list) else [answer]:
        each.warnings.extend(idle)
    return answer
