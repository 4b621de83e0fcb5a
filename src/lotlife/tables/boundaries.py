"""Plans of many steps in a table. A boundary is stored as text, and printed a line to a step."""

from collections.abc import Callable, Sequence
from itertools import accumulate, groupby

import numpy as np

from lotlife.decimals import number_text
from lotlife.kernels.status import OK
from lotlife.plans.problem import Codes, Problem
from lotlife.plans.schemes.sequential import MultiplePlan
from lotlife.tables.block import Cells
from lotlife.tables.spec import Row

STAGE_LISTS = ("sizes", "accept", "reject")
TIME_LISTS = ("accept_times", "reject_times")


def as_text(values: Sequence[float | None]) -> str:
    return " ".join("-" if value is None else number_text(value) for value in values)


def cell_by_cell(status: Codes, names: Sequence[str], solve: Callable[[int], Row]) -> Cells:
    """`solve` gives the results at a flat index, for each cell that has a plan."""
    cells: Cells = {
        name: np.full(status.shape, "", object)
        if name in (*STAGE_LISTS, *TIME_LISTS)
        else np.zeros(status.shape)
        for name in names
    }
    for index in np.flatnonzero(status == OK).tolist():
        found = solve(index)
        for name, column in cells.items():
            column.flat[index] = as_text(found[name]) if column.dtype == object else found[name]
    return cells | {"status": status}


def in_stages(scheme: type[MultiplePlan], problem: Problem, names: Sequence[str]) -> Cells:
    numbers, status = scheme.design(problem)
    bad, good = (lot.flattened(status.shape) for lot in (problem.bad, problem.good or problem.bad))

    def solve(i: int) -> Row:
        plan = scheme(*np.array([numbers[name].flat[i] for name in STAGE_LISTS], int).tolist())
        return plan.values() | {
            "most_units": plan.most_units,
            "average_sample_number": plan.average(bad[i]),
            "good_average_sample_number": plan.average(good[i]),
            "consumer_risk": plan.chances(bad[i]).accept,
            "p_accept": plan.chances(good[i]).accept,
        }

    return cell_by_cell(status, (*STAGE_LISTS, *names), solve)


def stage_lines(row: Row) -> list[Row]:
    sizes, accept, reject = ([*map(int, row[name].split())] for name in STAGE_LISTS)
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


def time_lines(row: Row) -> list[Row]:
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
