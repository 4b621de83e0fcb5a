"""The register of tables: each one's columns, and the function that solves a block of it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import pyarrow as pa

from lotlife.lifetimes.definition import MAX_SHAPES
from lotlife.plans.schemes import SCHEMES
from lotlife.studies.grid import GRIDS, scheme_table
from lotlife.studies.shards import Block
from lotlife.tables import factors, schemes, single
from lotlife.tables.cells import Cells

SHAPE_COLUMNS = tuple(f"shape_{number + 1}" for number in range(MAX_SHAPES))

_TEXT = {"study", "distribution", "shape", "life", "model", "inspection", "code_letter", "status"}
_WHOLE = {"n", "n1", "n2", "c", "c1", "c2", "i", "groups", "group_size", "lot_size"}


def column_type(name: str) -> pa.DataType:
    return pa.string() if name in _TEXT else pa.int64() if name in _WHOLE else pa.float64()


@dataclass(frozen=True)
class Kind:
    inputs: tuple[str, ...]  # the grid's axes, in column order
    results: tuple[str, ...]
    solve: Callable[[Block], Cells]

    @cached_property
    def schema(self) -> pa.Schema:
        first = "study", "distribution", "shape", *SHAPE_COLUMNS
        names = *first, *self.inputs, *self.results, "status"
        return pa.schema([(name, column_type(name)) for name in names])


def _kind(table: str, results: tuple[str, ...], solve: Callable[[Block], Cells]) -> Kind:
    last = "producer_risk", "reliability"
    return Kind(tuple(sorted(GRIDS[table].axes, key=last.__contains__)), results, solve)


_TABLES = {
    "plans": (("p", "n", "consumer_risk", "min_life_ratio"), single.plans),
    "oc": (("n", "p", "p_accept"), single.oc),
    "two_point": (("n", "c", "consumer_risk", "p_accept"), single.two_point),
    "factors": (factors.NAMES, factors.factors),
    "plan_oc": (("p_accept", "time_over_mean", "mean_life"), factors.plan_oc),
    "mil_std_105": (factors.STANDARD_RESULTS, factors.mil_std_105),
} | {
    scheme_table(scheme, both): (
        schemes.results(scheme, both),
        partial(schemes.solve, scheme, both),
    )
    for scheme in SCHEMES.values()
    for both in (False, True)
}

KINDS = {table: _kind(table, *definition) for table, definition in _TABLES.items()}
