"""The tables that turn a fraction failing into life: `factors`, `plan_oc` and `mil_std_105`."""

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, complement, shifted
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, NO_MEAN, OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import FailureProbability
from lotlife.lifetimes.family import Family
from lotlife.plans.counts import FastCounts
from lotlife.plans.schemes.mil_std_105 import plan_for_letter
from lotlife.plans.single_search import odds_at_acceptance
from lotlife.tables.block import Block, Cells
from lotlife.tables.spec import Quantity, TableSpec, View

_NAMES = ("time_over_mean", "time_times_hazard", "time_over_reliable_life")
_STANDARD_RESULTS = (
    "n",
    "c",
    *(f"aql_{name}" for name in _NAMES),
    "limiting_p",
    *(f"limiting_{name}" for name in _NAMES),
)


def _factors(block: Block, odds: Floats, reliability: Floats | None) -> Cells:
    family, shapes = block.distribution.family, block.shapes
    by_shape = (-1,) + (1,) * (odds.ndim - 1)
    columns = [column.reshape(by_shape) for column in shapes.T]
    mean, x = family.means(shapes).reshape(by_shape), family.quantile(odds, columns)
    with np.errstate(all="ignore"):
        cells, fine = {"time_over_mean": x / mean}, _is_resolved(family, x, columns)
        if reliability is not None:
            reliable_life = family.quantile(complement(reliability) / reliability, columns)
            cells["time_times_hazard"] = hazard = family.time_times_hazard(x, columns)
            cells["time_over_reliable_life"] = x / reliable_life
            # Beside the end of a support, x's last bit alone can move the hazard a long way.
            steady = abs(family.time_times_hazard(x * (1 + 1e-13), columns) / hazard - 1) < 1e-8
            fine = fine & steady & _is_resolved(family, reliable_life, columns)
    for values in cells.values():
        fine = fine & (values > 1e-300) & (values < np.inf)
    return cells | {"status": np.where(fine, OK, np.where(np.isinf(mean), NO_MEAN, OUT_OF_RANGE))}


def _is_resolved(family: Family, x: Floats, shape: list[Floats]) -> NDArray[np.bool_]:
    """Whether a quantile is pinned down, as it is not between the humps of a mixture."""
    return (x > 1e-300) & (family.built_in or family.flatness(x, shape) < 1e4)


def factors(block: Block) -> Cells:
    p = block.along("p")
    return _factors(block, p / complement(p), block.along("reliability"))


def plan_oc(block: Block) -> Cells:
    p, n, c = block.along("p"), block.along("n"), block.along("c")
    cells = _factors(block, p / complement(p), None)
    with np.errstate(all="ignore"):
        cells["mean_life"] = block.along("test_time") / cells["time_over_mean"]
    overflows = (cells["status"] == OK) & np.isinf(cells["mean_life"])
    status = np.where(overflows, OUT_OF_RANGE, cells["status"])
    cells["status"] = np.where(c > MAX_C, C_TOO_LARGE, status)

    def solve(poisson: bool) -> Cells:
        return {
            "p_accept": FastCounts(FailureProbability.typed(p), poisson).tails(
                n, np.minimum(c, MAX_C)
            )[0]
        }

    return cells | block.by_count_law(solve)


def mil_std_105(block: Block) -> Cells:
    """The factors at the AQL, and at the limiting quality, which is accepted one time in ten."""
    plans = [
        plan_for_letter(letter, aql, inspection)
        for inspection in block.values("inspection")
        for letter in block.values("code_letter")
        for aql in block.values("aql_percent")
    ]
    n, c, reject = np.transpose(plans).reshape(3, 1, 1, *block.dimensions[2:])
    aql = np.array([shifted(percent, -2) for percent in block.values("aql_percent")]).reshape(
        1, 1, 1, 1, -1
    )
    limiting = odds_at_acceptance(n, reject - 1, 0.1, 0.9, False)
    cells = {"n": n, "c": c, "limiting_p": limiting / (1 + limiting), "status": np.array(OK)}
    for quality, odds in (("aql", aql / complement(aql)), ("limiting", limiting)):
        found = _factors(block, odds, block.along("reliability"))
        cells["status"] = np.maximum(cells["status"], found.pop("status"))
        cells |= {f"{quality}_{name}": values for name, values in found.items()}
    return cells


_FACTORS = {
    "time_over_mean": ("Mean life factors", "100 t / (mean life)"),
    "time_times_hazard": ("Hazard rate factors", "100 t × (hazard rate at t)"),
    "time_over_reliable_life": (
        "Reliable life factors",
        "100 t / (reliable life, the age that a share {reliability} of units reach)",
    ),
}

_PLAN_OC = View(
    "plan_oc",
    "Operating characteristic of a given plan",
    "Test n = {n} units for t = {test_time}, and accept the lot if at most c = {c} fail. For "
    "each percentage p failing by t: the chance of acceptance, and the lot's mean life in "
    "the units of t.",
    (
        Quantity("p_accept", 6),
        Quantity("time_over_mean", 2, 100, keep_digits=True),
        Quantity("mean_life", 2, keep_digits=True),
    ),
    ("p",),
    None,
)
_STANDARD_PLANS = View(
    "mil_std_105",
    "MIL-STD-105 single plans",
    "Test n units, and accept the lot if at most c fail; {inspection} inspection, with the "
    "standard's arrows followed.",
    (Quantity("n"), Quantity("c")),
    ("code_letter",),
    "aql_percent",
    ignores=("distribution", "shape", "reliability"),
)


def _unused(meaning: str) -> tuple[str, ...]:
    return () if "{reliability}" in meaning else ("reliability",)


def _factor_view(name: str, title: str, meaning: str) -> View:
    caption = f"{meaning}, where t is the time by which p percent of units fail."
    quantity = Quantity(name, 5, 100, keep_digits=True)
    return View(name, title, caption, (quantity,), ("p",), "shape", _unused(meaning))


def _standard_views(name: str, title: str, meaning: str) -> tuple[View, View]:
    at_aql = View(
        f"aql_{name}",
        f"{title} at the AQL",
        f"{meaning}, where t is the test time, for a lot in which the AQL fails by t. It is the "
        "same for every code letter and inspection.",
        (Quantity(f"aql_{name}", 4, 100, keep_digits=True),),
        ("aql_percent",),
        "shape",
        (*_unused(meaning), "inspection", "code_letter"),
    )
    limiting = View(
        f"limiting_{name}",
        f"{title} at the limiting quality",
        f"{meaning}, where t is the test time, for a lot that MIL-STD-105's single plan under "
        "{inspection} inspection accepts one time in ten.",
        (Quantity(f"limiting_{name}", 3, 100, keep_digits=True),),
        ("code_letter",),
        "aql_percent",
        _unused(meaning),
    )
    return at_aql, limiting


TABLES = (
    TableSpec(
        "factors",
        ("reliability", "p"),
        _NAMES,
        factors,
        tuple(_factor_view(name, *words) for name, words in _FACTORS.items()),
        cost=2,
        scheme=None,
    ),
    TableSpec(
        "plan_oc",
        ("model", "n", "c", "test_time", "p"),
        ("p_accept", "time_over_mean", "mean_life"),
        plan_oc,
        (_PLAN_OC,),
        cost=2,
        scheme="given",
    ),
    TableSpec(
        "mil_std_105",
        ("reliability", "inspection", "code_letter", "aql_percent"),
        _STANDARD_RESULTS,
        mil_std_105,
        (
            _STANDARD_PLANS,
            *(v for name, words in _FACTORS.items() for v in _standard_views(name, *words)),
        ),
        cost=10,
        scheme="given",
    ),
)
