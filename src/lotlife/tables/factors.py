"""The tables that turn a fraction failing into life: `factors`, `plan_oc` and `mil_std_105`."""

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, complement, shifted
from lotlife.kernels.status import C_TOO_LARGE, MAX_C, NO_MEAN, OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import FailureProbability
from lotlife.lifetimes.family import Family
from lotlife.plans.counts import FastCounts
from lotlife.plans.military import plan_for_letter
from lotlife.plans.single import critical_odds
from lotlife.studies.shards import Block
from lotlife.tables.cells import Cells, by_model

NAMES = ("time_over_mean", "time_times_hazard", "time_over_reliable_life")
STANDARD_RESULTS = (
    "n",
    "c",
    *(f"aql_{name}" for name in NAMES),
    "limiting_p",
    *(f"limiting_{name}" for name in NAMES),
)


def _factors(block: Block, odds: Floats, reliability: Floats | None) -> Cells:
    family, shapes = block.entry.family, block.shapes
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

    return cells | by_model(block, solve)


def mil_std_105(block: Block) -> Cells:
    """The factors at the AQL, and at the limiting quality, which is accepted one time in ten."""
    plans = [
        plan_for_letter(letter, aql, inspection)
        for inspection in block.values("inspection")
        for letter in block.values("code_letter")
        for aql in block.values("aql_percent")
    ]
    n, c = np.transpose(plans).reshape(2, 1, 1, *block.dimensions[2:])
    aql = np.array([shifted(percent, -2) for percent in block.values("aql_percent")]).reshape(
        1, 1, 1, 1, -1
    )
    limiting = critical_odds(n, c, 0.1, 0.9, False)
    cells = {"n": n, "c": c, "limiting_p": limiting / (1 + limiting), "status": np.array(OK)}
    for quality, odds in (("aql", aql / complement(aql)), ("limiting", limiting)):
        found = _factors(block, odds, block.along("reliability"))
        cells["status"] = np.maximum(cells["status"], found.pop("status"))
        cells |= {f"{quality}_{name}": values for name, values in found.items()}
    return cells
