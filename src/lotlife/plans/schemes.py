"""The register of sampling schemes. Study tables, reports and commands are all made from it.

To add a scheme: write its chances in chances.py, its class in types.py, and its entry here.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from lotlife.errors import unknown
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans import chances, types

# The numbers that define plans, by name: arrays of one shape, or scalars.
Numbers = dict[str, Any]

# The range of each number that a user may give.
LIMITS = {
    "c": (0, MAX_C),
    "c1": (0, MAX_C),
    "c2": (1, MAX_C),
    "i": (1, types.MAX_HISTORY),
    "group_size": (1, 10**6),
    "lot_size": (1, types.MAX_LOT),
}


@dataclass(frozen=True)
class Scheme:
    name: str
    label: str
    rule: str  # the procedure, with each number in braces
    plan_type: Callable[..., Any]  # takes `numbers` in order, as do the next three
    verdicts: Callable[..., chances.Verdicts]
    units: Callable[..., Any]  # in the first sample
    numbers: tuple[str, ...]
    given: tuple[str, ...]  # when designing for the consumer's risk alone
    fixed: tuple[str, ...] = ()  # given even when designing for both risks
    average: Callable[..., Any] | None = None  # none: every lot takes `units`
    # The range of the first number, and rounds of the others to try; none: least average.
    sizes: Callable[..., tuple[Any, Any]] | None = None
    rounds: Callable[[], Iterator[Numbers]] | None = None
    bounds: str = ""  # of the search for both risks
    samples: float = 1  # the most that one lot can need, one after another
    assumes: str = ""
    has_model: bool = True
    cost: float = 1  # of designing for both risks, in single plans

    @property
    def general_rule(self) -> str:
        """The procedure, for above a table of such plans."""
        words = {name: name.replace("_", " ") for name in self.numbers}
        return self.rule.format(**words | {"lot_size": "the size shown"})

    def ordered(self, plan: Mapping[str, Any]) -> list[Any]:
        return [plan[name] for name in self.numbers]

    def found(self, both_risks: bool) -> tuple[str, ...]:
        given = self.fixed if both_risks else self.given
        return tuple(name for name in self.numbers if name not in given)


def _rising_c() -> Iterator[Numbers]:
    for c in np.split(np.arange(1001.0), [4, 8, 16, 32, *range(64, 1000, 64)]):
        yield {"c": c}


def _dependent_state_rounds() -> Iterator[Numbers]:
    gap, i = (axis.ravel() for axis in np.mgrid[1.0:11, 1.0:6])
    for c1 in range(31):
        yield {"c1": np.full(gap.size, float(c1)), "c2": c1 + gap, "i": i}


def _first(n: Any, *_: Any) -> Any:
    return n


_STEADY = "a steady series of lots from one process, each tested in the order made"

_SCHEMES = [
    Scheme(
        "finite_lot",
        "single plan for a finite lot",
        "Test {n} units from a lot of {lot_size}; accept if at most {c} fail.",
        types.SinglePlan,
        chances.finite_lot,
        _first,
        numbers=("n", "c", "lot_size"),
        given=("lot_size", "c"),
        fixed=("lot_size",),
        sizes=lambda c, lot_size: (c + 1, lot_size),
        rounds=_rising_c,
        bounds="c ≤ 1,000",
        assumes="that only this lot matters, not the process: a life stands for p times the lot "
        "size, to the nearest unit, failing on test",
        has_model=False,
        cost=3000,
    ),
    Scheme(
        "group",
        "group plan",
        "Test {groups} × {group_size} units, one group to a tester; "
        "accept if at most {c} fail in each group.",
        types.GroupPlan,
        chances.group,
        lambda groups, size, c: groups * size,
        numbers=("groups", "group_size", "c"),
        given=("group_size", "c"),
        fixed=("group_size",),
        sizes=lambda size, c: (1, np.where(c < size, MAX_N // size, 0)),
        rounds=_rising_c,
        bounds="c below the group size and ≤ 1,000",
        cost=1000,
    ),
    Scheme(
        "group_total",
        "group plan on total failures",
        "Test {groups} × {group_size} units, one group to a tester; accept if at most {c} "
        "fail in all.",
        partial(types.GroupPlan, total=True),
        chances.group_total,
        lambda groups, size, c: groups * size,
        numbers=("groups", "group_size", "c"),
        given=("group_size", "c"),
        fixed=("group_size",),
        sizes=lambda size, c: (c // size + 1, MAX_N // size),
        rounds=_rising_c,
        bounds="c ≤ 1,000",
        cost=1000,
    ),
    Scheme(
        "double",
        "double plan",
        "Test {n1} units: accept if at most {c1} fail, reject if more than {c2} do. "
        "Otherwise test {n2} more, and accept if at most {c2} fail in all.",
        types.DoublePlan,
        chances.double,
        _first,
        numbers=("n1", "n2", "c1", "c2"),
        given=("c1", "c2"),
        average=chances.double_average,
        bounds="c1 < c2 ≤ 50, each sample ≤ 10,000,000",
        samples=2,
        cost=20_000,
    ),
    Scheme(
        "repetitive",
        "repetitive plan",
        "Test {n} units: accept if at most {c1} fail, reject if more than {c2} do. "
        "Otherwise start again with fresh units.",
        types.RepetitivePlan,
        chances.repetitive,
        _first,
        numbers=("n", "c1", "c2"),
        given=("c1", "c2"),
        average=chances.repetitive_average,
        bounds="c1 < c2 ≤ 50, n ≤ 10,000,000",
        samples=float("inf"),
        cost=3000,
    ),
    Scheme(
        "chain",
        "chain plan (ChSP-1)",
        "Test {n} units: accept if none fails, or if one does and the last {i} lots had none.",
        types.ChainPlan,
        chances.chain,
        _first,
        numbers=("n", "i"),
        given=("i",),
        sizes=lambda i: (1, MAX_N),
        rounds=lambda: iter([{"i": np.arange(1.0, 11)}]),
        bounds="i ≤ 10",
        assumes=_STEADY,
        cost=1000,
    ),
    Scheme(
        "dependent_state",
        "dependent-state plan (MDS)",
        "Test {n} units: accept if at most {c1} fail, or if at most {c2} do and each of the "
        "last {i} lots had at most {c1}.",
        types.DependentStatePlan,
        chances.dependent_state,
        _first,
        numbers=("n", "c1", "c2", "i"),
        given=("c1", "c2", "i"),
        sizes=lambda c1, c2, i: (c1 + 1, np.where(c1 < c2, MAX_N, 0)),
        rounds=_dependent_state_rounds,
        bounds="c1 ≤ 30, c1 < c2 ≤ c1 + 10, i ≤ 5",
        assumes=_STEADY,
        cost=20_000,
    ),
]

SCHEMES = {scheme.name: scheme for scheme in _SCHEMES}

# The plain single plan has faster kernels and its own tables; this entry only describes it.
SINGLE = Scheme(
    "single",
    "single plan",
    "Test {n} units; accept if at most {c} fail.",
    types.SinglePlan,
    chances.single,
    _first,
    numbers=("n", "c"),
    given=("c",),
    bounds=f"c ≤ {MAX_C:,}",
)


def scheme_key(name: str) -> str:
    return name.lower().replace("-", "_")


def find_scheme(name: str) -> Scheme:
    known = {"single": SINGLE, **SCHEMES}
    if (key := scheme_key(name)) not in known:
        raise unknown("scheme", name, [*known, "mil_std_105"])
    return known[key]
