"""`decide`: the verdict on a lot, from its test record."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import date
from functools import partial

from numpy.typing import ArrayLike

from lotlife import arguments
from lotlife.advice.deciding_time import decided
from lotlife.advice.given_plan import PlanSource, Saved, demonstration_of, recalled
from lotlife.advice.given_time_plan import Source, is_in_total_time
from lotlife.advice.options import (
    BINOMIAL,
    CONFIDENCE,
    SINGLE,
    Options,
    Stresses,
    given,
    unused,
    without,
)
from lotlife.advice.tallying import (
    Span,
    judged_record,
    outcome_so_far,
    stated_outcome,
    whole_numbers,
)
from lotlife.answers.commands import command_line, file_name
from lotlife.answers.decision import Decision
from lotlife.answers.time_decision import TimeDecision
from lotlife.arguments import CountLaw
from lotlife.design.life_test import as_printed
from lotlife.errors import InputError, option
from lotlife.lifetimes.custom import Shapes
from lotlife.lifetimes.distribution import Distribution
from lotlife.plans.numbers import N
from lotlife.plans.plan import Plan
from lotlife.records.options import Column, DataOptions, Value
from lotlife.records.reading import Data, read_record
from lotlife.records.record import Record


def decide(
    data: Data | None = None,
    *,
    plan: PlanSource | Saved | None = None,
    test_time: float | None = None,
    failed: ArrayLike | None = None,
    censored: ArrayLike | None = None,
    failures: int | Sequence[int] | None = None,
    history: Sequence[int] | None = None,
    mtbf: float | None = None,
    failure_rate: float | str | None = None,
    total_time: float | None = None,
    accept_times: Sequence[float | None] | None = None,
    reject_times: Sequence[float | None] | None = None,
    failure_times: Sequence[float] | None = None,
    ended_by: str | None = None,
    acceleration: float | None = None,
    activation_energy: float | None = None,
    use_temperature: str | None = None,
    test_temperature: str | None = None,
    stress: Stresses | None = None,
    scheme: str = SINGLE,
    n: int | None = None,
    c: int | None = None,
    n1: int | None = None,
    n2: int | None = None,
    c1: int | None = None,
    c2: int | None = None,
    i: int | None = None,
    groups: int | None = None,
    group_size: int | None = None,
    lot_size: int | None = None,
    sizes: Sequence[int] | None = None,
    accept: Sequence[int] | None = None,
    reject: Sequence[int] | None = None,
    distribution: str | Distribution | None = None,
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
    confidence: float = CONFIDENCE,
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
    stage_column: Column | None = None,
    tester_column: Column | None = None,
    decimal: str | None = None,
    delimiter: str | None = None,
    sheet: str | None = None,
) -> Decision | TimeDecision:
    """Accept or reject a lot from its test record: what `lotlife decide` answers.

    Units that were withdrawn early, or are missing, never count as survivors.

    Parameters
    ----------
    data, failed, censored : the record, as for `fit`.
    stage_column, tester_column : where it gives those, if they are not so headed.
    failures : in place of a record in which all units ran the whole test; or a list, with a
        count for each stage or tester. With a sequential `plan`, `n` gives the units tested so far.
    history : the failures of earlier lots, oldest first, for chain and dependent-state plans.
    plan : an answer of `plan`, the file that it was saved to, or a plan such as `SinglePlan(29,
        2)`.
    scheme, n, c, n1, n2, c1, c2, i, groups, group_size, lot_size, sizes, accept, reject : or the
        plan, by its numbers.
    acceleration, activation_energy, use_temperature, test_temperature, stress : as for `plan`.
    mtbf, failure_rate, total_time, accept_times, reject_times : or a test in total time. With
        `failures`, or with a plan given whole, `total_time` is the time run so far.
    failure_times, ended_by : the total time at each failure; and "time" or "failure".
    test_time : how long the test was to run.
    distribution, shape, cdf, scipy, model, life, specified, reliability, hazard_rate, age : as for
        `plan`. They serve only for the confidence reached and the bound.
    confidence, prior, prior_range : of the bound.
    time_column, status_column, count_column, failed_value, lower_column, upper_column,
    start_column, entry_column, ignore_column, where, until, date_order, decimal, delimiter,
    sheet : as for `fit`.

    Returns
    -------
    A `Decision`, which is a dict; for a test in total time, a `TimeDecision`.

    Examples
    --------
    >>> decide([70, 60, 60], failed=[1, 0, 0], n=3, c=0, test_time=60).verdict
    'accept'
    >>> decide(failures=1, scheme="double", n1=16, n2=14, c1=0, c2=2).next
    'Test 14 fresh units, as stage 2. Accept if at most 1 fails. Reject on 2 more failures.'
    """
    options, source = given(locals()), recalled(plan)
    record = None if data is None else partial(read_record, data, options, failed, censored)
    answer = _decided(source, options.copy(), record)
    if isinstance(source, Saved):
        named: dict[str, object] = {"plan": source.file}
    else:
        named = {"scheme": source.scheme, **source.values()} if source else {}
    files = [] if data is None else [file_name(data, "FILE")]
    answer._command = command_line("decide", {**named, **options}, *files)
    return answer


def _decided(
    source: Source, options: Options, read: Callable[[], Record] | None
) -> Decision | TimeDecision:
    reading, failures = list(DataOptions.__annotations__), options.get("failures")
    if is_in_total_time(source, options):
        if read is None:
            return decided(
                source, options, None, unused(options, reading, "there is no record to read")
            )
        return decided(source, options, read(), [])
    # With a sequential plan given whole, n is the number of units tested so far.
    so_far = (
        options.pop("n") if "n" in options and failures is not None and _is_staged(source) else None
    )
    demonstration = demonstration_of(source, without(options, "failures", "history", *reading))
    chosen = demonstration.plan
    if (read is None) == (failures is None):
        raise InputError(f"give either the record or {option('failures')}")
    earlier = whole_numbers("history", options.get("history", ()))
    warnings = []
    if not chosen.after_clean_lots():
        warnings += unused(options, ["history"], f"a {chosen.label} judges each lot alone")
    if read is None:
        counts = whole_numbers("failures", options["failures"])
        if so_far is None:
            outcome = replace(stated_outcome(chosen, counts), history=earlier)
        else:
            outcome = outcome_so_far(N.checked(so_far), counts)
        warnings += unused(options, reading, "there is no record to read")
        return Decision.of(demonstration, outcome, chosen.judge(outcome), None, warnings)
    record = read()
    time = arguments.one_positive("test_time", demonstration.test.time) if record.has_times else 1
    span = Span(time, as_printed(time) if isinstance(source, Saved) else time)
    outcome, judgement = judged_record(chosen, record, span, earlier)
    return Decision.of(demonstration, outcome, judgement, record, warnings)


def _is_staged(source: object) -> bool:
    if isinstance(source, Saved):
        return "sizes" in source.content["plan"]
    return isinstance(source, Plan) and bool(source.stages())
