"""The signatures of `plan`."""

from collections.abc import Sequence
from datetime import date
from typing import Literal, TypedDict, Unpack, overload

from lotlife.answers.fit import FitAnswer, Fits
from lotlife.answers.plan_list import PlanList
from lotlife.answers.time_plan import TimePlanAnswer
from lotlife.answers.unit_plan import PlanAnswer
from lotlife.api.entrance import Columns, Stresses, Time, Values, Where, answered_by
from lotlife.api.planning import answer
from lotlife.arguments import CountLaw
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.records.options import Column
from lotlife.records.reading import Data

Lifetime = str | Distribution | Fits | FitAnswer | None
Planned = PlanAnswer | PlanList | TimePlanAnswer | PlanList[TimePlanAnswer]


class PlanKeywords(TypedDict, total=False):
    """For type checkers: those that do not decide what kind of answer `plan` gives."""

    from_: Data | None
    shape: Shapes | None
    cdf: str | None
    scipy: str | None
    model: CountLaw
    life: str | None
    specified: Time | None
    reliability: float | None
    hazard_rate: float | None
    age: Time | None
    prior: Sequence[float] | None
    prior_range: Sequence[float] | None
    confidence: float | None
    test_time: Time | None
    time_unit: str | None
    n: int | None
    extensions: int | None
    good_hazard_rate: float | None
    producer_risk: float
    good_failure_rate: float | str | None
    most_time: Time | None
    acceleration: float | None
    activation_energy: float | None
    use_temperature: str | None
    test_temperature: str | None
    stress: Stresses | None
    scheme: str
    c1: int | None
    c2: int | None
    i: int | None
    submissions: int | None
    group_size: int | None
    lot_size: int | None
    most_units: int | None
    acceptable_life: Time | None
    aql: float | None
    history: Sequence[int] | None
    level: str
    inspection: str
    layout: str | None
    column: Where | None
    time_column: Column | None
    status_column: Column | None
    count_column: Column | None
    failed_value: Values | None
    lower_column: Column | None
    upper_column: Column | None
    start_column: Column | None
    entry_column: Column | None
    ignore_column: Columns | None
    where: Where | None
    until: str | date | None
    date_order: str | None
    by: Columns | None
    stage_column: Column | None
    tester_column: Column | None
    decimal: str | None
    delimiter: str | None
    sheet: str | None


@overload
def plan(
    distribution: Lifetime = ...,
    *,
    compare: Literal[True],
    c: int | None = ...,
    good_life: Time | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanList: ...
@overload
def plan(
    distribution: Lifetime = ...,
    *,
    c: int,
    good_life: Time | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ..., *, good_life: Time, **keywords: Unpack[PlanKeywords]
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
    good_life: Time | None = ...,
    good_reliability: float | None = ...,
    **keywords: Unpack[PlanKeywords],
) -> PlanAnswer | PlanList: ...
@overload
def plan(
    distribution: Lifetime = ..., *, mtbf: Time, c: int, **keywords: Unpack[PlanKeywords]
) -> TimePlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ..., *, mtbf: Time, good_mtbf: Time, **keywords: Unpack[PlanKeywords]
) -> TimePlanAnswer: ...
@overload
def plan(
    distribution: Lifetime = ...,
    *,
    mtbf: Time | None = ...,
    failure_rate: float | str | None = ...,
    good_mtbf: Time | None = ...,
    c: int | None = ...,
    compare: bool = ...,
    **keywords: Unpack[PlanKeywords],
) -> Planned: ...
@answered_by(answer)
def plan(
    distribution: Lifetime = None,
    *,
    from_: Data | None = None,
    shape: Shapes | None = None,
    cdf: str | None = None,
    scipy: str | None = None,
    model: CountLaw = "binomial",
    life: str | None = None,
    specified: Time | None = None,
    reliability: float | None = None,
    hazard_rate: float | None = None,
    age: Time | None = None,
    prior: Sequence[float] | None = None,
    prior_range: Sequence[float] | None = None,
    confidence: float | None = None,
    test_time: Time | None = None,
    time_unit: str | None = None,
    n: int | None = None,
    c: int | None = None,
    extensions: int | None = None,
    good_life: Time | None = None,
    good_reliability: float | None = None,
    good_hazard_rate: float | None = None,
    producer_risk: float = 0.05,
    mtbf: Time | None = None,
    failure_rate: float | str | None = None,
    good_mtbf: Time | None = None,
    good_failure_rate: float | str | None = None,
    most_time: Time | None = None,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = "single",
    compare: bool = False,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    submissions: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    most_units: int | None = None,
    acceptable_life: Time | None = None,
    aql: float | None = None,
    history: Sequence[int] | None = None,
    level: str = "II",
    inspection: str = "normal",
    layout: str | None = None,
    column: Where | None = None,
    time_column: Column | None = None,
    status_column: Column | None = None,
    count_column: Column | None = None,
    failed_value: Values | None = None,
    lower_column: Column | None = None,
    upper_column: Column | None = None,
    start_column: Column | None = None,
    entry_column: Column | None = None,
    ignore_column: Columns | None = None,
    where: Where | None = None,
    until: str | date | None = None,
    date_order: str | None = None,
    by: Columns | None = None,
    stage_column: Column | None = None,
    tester_column: Column | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Planned:
    """Find how many units to test, or for how long: what `lotlife plan` answers.

    `distribution` may also be a `Distribution`, or what `fit` returned: the plan then holds for
    every family and shape that those data do not rule out. A range of a shape is a pair.

    Returns
    -------
    A `PlanAnswer`, which is a dict; in total time, a `TimePlanAnswer`; or a `PlanList` of either.

    Examples
    --------
    >>> answer = plan(
    ...     "weibull", shape={"beta": 2}, specified=1000, test_time=500, confidence=0.9, c=2
    ... )
    >>> answer.plan, round(answer.consumer_risk, 3)
    (SinglePlan(n=29, c=2), 0.089)
    """
