"""Tables of tests in total time, for a constant failure rate."""

import numpy as np
import scipy

from lotlife.decimals import Floats, complement
from lotlife.kernels.status import MAX_N, N_TOO_LARGE, OK, OUT_OF_RANGE
from lotlife.plans.timed.fixed import both_risks, times_over_mtbf
from lotlife.tables.block import Block, Cells
from lotlife.tables.schemes import BOTH_RISKS
from lotlife.tables.spec import Quantity, TableSpec, View

_RULE = (
    "Run for this total time over all units, replacing or repairing any that fail, and accept on "
    "at most c failures."
)
_CHAMBER = "Times are the chamber's, at an acceleration factor of {acceleration}."


def _multiples(block: Block) -> tuple[Floats, Floats]:
    """Of the MTBF. One quantile serves every MTBF and acceleration."""
    (c, status), confidence = block.allowed_failures(), block.along("confidence")
    return times_over_mtbf(c, complement(confidence), confidence), status


def _checked(times: Floats, status: Floats) -> Floats:
    if times.min() > 1e-290 and times.max() < 1e290:
        return status
    return np.where((status == OK) & ~((times > 1e-290) & (times < 1e290)), OUT_OF_RANGE, status)


def _total_time(block: Block) -> Cells:
    (multiples, status), alpha = _multiples(block), block.along("producer_risk")
    with np.errstate(over="ignore"):
        times = multiples * (block.along("mtbf") / block.along("acceleration"))
    passing = times_over_mtbf(block.allowed_failures()[0], complement(alpha), alpha)
    return {
        "total_time": times,
        "min_life_ratio": multiples / passing,
        "status": _checked(times, status),
    }


def _failure_rate(block: Block) -> Cells:
    multiples, status = _multiples(block)
    with np.errstate(over="ignore"):
        times = multiples * (1e9 / block.along("fit") / block.along("acceleration"))
        n = np.ceil(times / block.along("test_time"))
    status = np.where((status == OK) & (n > MAX_N), N_TOO_LARGE, _checked(times, status))
    return {"total_time": times, "n": n.clip(1, MAX_N), "status": status}


def _two_point(block: Block) -> Cells:
    ratio = block.along("life_ratio")
    numbers, status = both_risks(ratio, block.along("producer_risk"), block.along("confidence"))
    accepted = scipy.special.gammaincc(numbers["c"] + 1, numbers["time_ratio"] / ratio)
    return numbers | {"p_accept": accepted, "status": status}


TABLES = (
    TableSpec(
        "total_time",
        ("producer_risk", "acceleration", "mtbf", "confidence", "c"),
        ("total_time", "min_life_ratio"),
        _total_time,
        (
            View(
                "total_time",
                "Total time to show an MTBF",
                f"{_RULE} That shows with confidence P* that the MTBF is at least {{mtbf}}, if the "
                f"failure rate is constant. {_CHAMBER} Rounded up.",
                (Quantity("total_time", 3, round_up=True, keep_digits=True),),
                ("c",),
                "confidence",
                ignores=("producer_risk",),
            ),
        ),
        length=("total_time", lambda row, time: time * row["acceleration"] / row["mtbf"]),
        needs_distribution=False,
    ),
    TableSpec(
        "failure_rate",
        ("acceleration", "test_time", "confidence", "c", "fit"),
        ("total_time", "n"),
        _failure_rate,
        (
            View(
                "failure_rate",
                "Units to show a failure rate",
                "Run this many units for {test_time} hours each, replacing any that fail, and "
                "accept on at most c failures. That shows with confidence P* that a constant "
                "failure rate is at most that shown; a FIT is one failure in 1e9 hours. "
                f"{_CHAMBER}",
                (Quantity("n"),),
                ("confidence", "c"),
                "fit",
            ),
        ),
        length=("n", lambda row, n: n * row["test_time"] * row["acceleration"] * row["fit"] / 1e9),
        needs_distribution=False,
    ),
    TableSpec(
        "total_time_two_point",
        ("producer_risk", "confidence", "life_ratio"),
        ("c", "time_ratio", "p_accept"),
        _two_point,
        (
            View(
                "total_time_two_point",
                "Total time, for both risks",
                f"{_RULE} The time ratio is that time over the specified MTBF, rounded up. "
                f"{BOTH_RISKS}",
                (Quantity("time_ratio", 3, round_up=True), Quantity("c")),
                ("life_ratio",),
                "confidence",
            ),
        ),
        length=("time_ratio", lambda _, ratio: ratio),
        cost=20,
        needs_distribution=False,
    ),
)
