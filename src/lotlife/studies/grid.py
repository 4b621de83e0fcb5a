"""The axes of each table, in row order: the last one varies fastest."""

from dataclasses import dataclass

from lotlife.plans.schemes import SCHEMES, Scheme

MAX_CELLS = 10**10


@dataclass(frozen=True)
class Grid:
    axes: tuple[str, ...]  # after distribution and shape
    cost: float = 1  # of one cell, solved and written, in cells of `plans`


def scheme_table(scheme: Scheme, both_risks: bool) -> str:
    return f"{scheme.name}_{'two_point' if both_risks else 'plans'}"


GRIDS = {
    "plans": Grid(("life", "model", "producer_risk", "confidence", "c", "time_ratio")),
    "oc": Grid(("life", "model", "confidence", "c", "time_ratio", "life_ratio")),
    "two_point": Grid(
        ("life", "model", "producer_risk", "confidence", "time_ratio", "life_ratio"), 8
    ),
    "factors": Grid(("reliability", "p"), 2),
    "plan_oc": Grid(("model", "n", "c", "test_time", "p"), 2),
    "mil_std_105": Grid(("reliability", "inspection", "code_letter", "aql_percent"), 10),
}
for _scheme in SCHEMES.values():
    _first = ("life", *["model"] * _scheme.has_model, "producer_risk", "confidence")
    GRIDS[scheme_table(_scheme, False)] = Grid((*_first, *_scheme.given, "time_ratio"), 200)
    GRIDS[scheme_table(_scheme, True)] = Grid(
        (*_first, *_scheme.fixed, "time_ratio", "life_ratio"), _scheme.cost
    )
