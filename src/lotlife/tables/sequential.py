"""Tables of sequential plans. A boundary is stored as text, and printed a line to a step."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, groupby

import numpy as np

from lotlife.decimals import number_text
from lotlife.design.rate_terms import RateTerms
from lotlife.design.requirement import Mtbf
from lotlife.design.total_time import sequential_plan
from lotlife.kernels.status import C_TOO_LARGE, OK
from lotlife.plans.numbers import GROUP_SIZE
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.plans.timed.fixed import both_risks
from lotlife.plans.timed.sequential import MOST_C
from lotlife.tables.block import Block, Cells
from lotlife.tables.runs import BOTH_RELIABILITIES
from lotlife.tables.schemes import BOTH_RISKS, problem_of
from lotlife.tables.spec import Quantity, Row, TableSpec, View

_LISTS = ("sizes", "accept", "reject")
_UNIT_RESULTS = (
    "most_units",
    "average_sample_number",
    "good_average_sample_number",
    "consumer_risk",
    "p_accept",
)
_TIME_RESULTS = ("most_time", "expected_time", "good_expected_time", "consumer_risk", "p_accept")


def _text(values: Sequence[float | None]) -> str:
    return " ".join("-" if value is None else number_text(value) for value in values)


def _by_units(block: Block) -> Cells:
    problem = replace(
        problem_of(block, (), True), given={GROUP_SIZE.name: block.along("stage_size")}
    )
    assert problem.good
    numbers, status = MultiplePlan.design(problem)
    bad, good = (lot.flattened(status.shape) for lot in (problem.bad, problem.good))
    results = np.zeros((status.size, len(_UNIT_RESULTS)))
    for i in np.flatnonzero(status == OK):
        plan = MultiplePlan(*np.array([numbers[name].flat[i] for name in _LISTS], int).tolist())
        averages = plan.average(bad[i]), plan.average(good[i])
        results[i] = (
            plan.most_units,
            *averages,
            plan.chances(bad[i]).accept,
            plan.chances(good[i]).accept,
        )
    cells: Cells = {name: np.vectorize(_text, [object])(numbers[name]) for name in _LISTS}
    return (
        cells
        | dict(zip(_UNIT_RESULTS, results.T.reshape(-1, *status.shape), strict=True))
        | {"status": status}
    )


def _by_time(block: Block) -> Cells:
    ratio, alpha, confidence = np.broadcast_arrays(
        *map(block.along, ("life_ratio", "producer_risk", "confidence"))
    )
    fixed, status = both_risks(ratio, alpha, confidence)
    status[(status == OK) & (fixed["c"] > MOST_C)] = C_TOO_LARGE
    results, texts = (
        np.zeros((status.size, len(_TIME_RESULTS))),
        np.full((status.size, 2), "", object),
    )
    for i in np.flatnonzero(status == OK):
        plan, _ = sequential_plan(
            RateTerms(Mtbf(1.0), confidence.flat[i], alpha.flat[i], Mtbf(ratio.flat[i])), None
        )
        chances = plan.chances(np.array([1.0, ratio.flat[i]]))
        results[i] = plan.longest_time, *chances.time, *chances.accept
        texts[i] = [*map(_text, plan.boundary())]
    names = *_TIME_RESULTS, "accept_times", "reject_times"
    columns = (column.reshape(status.shape) for column in (*results.T, *texts.T))
    return dict(zip(names, columns, strict=True)) | {"status": status}


def _stage_lines(row: Row) -> list[Row]:
    sizes, accept, reject = ([*map(int, row[name].split())] for name in _LISTS)
    lines = []
    for (most, fatal), run in groupby(
        zip(accumulate(sizes), accept, reject, strict=True), lambda each: each[1:]
    ):
        tested = [units for units, _, _ in run]
        units = f"{tested[0]}–{tested[-1]}" if len(tested) > 1 else str(tested[0])
        lines.append(
            row | {"tested": units, "accept": most if most >= 0 else "never", "reject": fatal}
        )
    return lines


def _time_lines(row: Row) -> list[Row]:
    pairs = zip(row["accept_times"].split(), row["reject_times"].split(), strict=True)
    return [
        row
        | {
            "failures": str(count),
            "accept_times": passed.replace("-", "–"),
            "reject_times": fatal.replace("-", "–"),
        }
        for count, (passed, fatal) in enumerate(pairs)
    ]


def _unit_table(
    name: str, lots: tuple[str, str], claim: str, needs_distribution: bool
) -> TableSpec:
    each = "Units go on test {stage_size} at a time."
    summary = View(
        name,
        "Sequential plans",
        f"{each} The most units that a lot can take, and the average (ASN) for a lot just at the "
        f"requirement and for the good one. {claim}",
        (
            Quantity("most_units"),
            Quantity("average_sample_number", 1),
            Quantity("good_average_sample_number", 1),
        ),
        ("confidence", *lots),
        None,
    )
    boundaries = View(
        f"{name}_boundaries",
        "Sequential plans' boundaries",
        f"{each} After so many have been tested, accept on at most the first number of failures in "
        f"all, reject on at least the second, and otherwise go on. {claim}",
        (Quantity("accept"), Quantity("reject")),
        ("confidence", *lots, "tested"),
        None,
        unfold=_stage_lines,
    )
    axes = ("producer_risk", "stage_size", "confidence", *lots)
    return TableSpec(
        name,
        ("life", *axes) if needs_distribution else axes,
        (*_LISTS, *_UNIT_RESULTS),
        _by_units,
        (summary, boundaries),
        MultiplePlan.cost,
        needs_distribution,
        printed_lines=30,
        scheme=MultiplePlan.scheme,
    )


_IN_MTBFS = f"Times are totals over all units, in multiples of the specified MTBF. {BOTH_RISKS}"

TABLES = (
    _unit_table("sequential_two_point", ("time_ratio", "life_ratio"), BOTH_RISKS, True),
    _unit_table(
        "sequential_run_two_point", ("reliability", "good_reliability"), BOTH_RELIABILITIES, False
    ),
    TableSpec(
        "sequential_time",
        ("producer_risk", "confidence", "life_ratio"),
        ("accept_times", "reject_times", *_TIME_RESULTS),
        _by_time,
        (
            View(
                "sequential_time",
                "Sequential plans in total time",
                "The longest test, and the average for a product just at the requirement and for "
                f"the good one. {_IN_MTBFS}",
                tuple(Quantity(name, 2) for name in _TIME_RESULTS[:3]),
                ("confidence", "life_ratio"),
                None,
            ),
            View(
                "sequential_time_boundaries",
                "Boundaries in total time",
                "Reject if a failure comes by its time; accept on reaching the time for the "
                f"failures so far. The last count always rejects. {_IN_MTBFS}",
                (Quantity("reject_times"), Quantity("accept_times")),
                ("confidence", "life_ratio", "failures"),
                None,
                unfold=_time_lines,
            ),
        ),
        MultiplePlan.cost,
        needs_distribution=False,
        printed_lines=30,
        scheme=MultiplePlan.scheme,
    ),
)
