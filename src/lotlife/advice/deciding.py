"""The verdict on a lot, from its test record."""

from os import PathLike
from typing import Any, Unpack

from numpy.typing import ArrayLike

from lotlife.advice.product import (
    Answer,
    Product,
    RequirementOptions,
    positive,
    probability,
    require_known,
    whole,
)
from lotlife.decimals import complement
from lotlife.errors import InputError
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import FastCounts
from lotlife.plans.single import critical_odds
from lotlife.records.records import DataOptions, life_data


class _Options(RequirementOptions, DataOptions, total=False):
    pass


def decide(
    data: str | PathLike[str] | ArrayLike,
    *,
    n: int,
    c: int,
    test_time: float,
    failed: ArrayLike | None = None,
    distribution: str | None = None,
    confidence: float = 0.95,
    **options: Unpack[_Options],
) -> Answer:
    """What `lotlife decide --json` prints. Its `verdict` is accept, reject or undecided.

    `data` is a file, or times with `failed` saying which were failures. Units that were withdrawn
    early, or are missing, never count as survivors.
    """
    require_known(options, _Options)
    n, c = whole("--n", n, 1, MAX_N), whole("-c", c, 0, MAX_C)
    if c >= n:
        raise InputError("-c must be below --n, or every lot is accepted")
    time, level = positive("--test-time", test_time), probability("--confidence", confidence)
    described: Any = {k: v for k, v in options.items() if k in RequirementOptions.__annotations__}
    wanted = distribution or any(value for name, value in described.items() if name != "model")
    product = Product.described(distribution, described) if wanted else None
    record = life_data(data, failed, options)
    units = int(record.counts.sum())
    failures = int(record.counts[record.failed & (record.times <= time)].sum())
    withdrawn = int(record.counts[~record.failed & (record.times < time)].sum())
    missing = max(n - units, 0)
    at_worst = failures + withdrawn + missing
    answer = {
        "verdict": "reject" if failures > c else "accept" if at_worst <= c else "undecided",
        "n": n,
        "c": c,
        "test_time": time,
        "units": units,
        "failures": failures,
        "survivors": units - failures - withdrawn,
        "withdrawn": withdrawn,
        "missing": missing,
        "notes": record.notes,
        "warnings": [],
    }
    if units > n:
        answer["warnings"] = [
            f"The record has {units} units, more than the plan's n = {n}; all its failures are "
            "counted."
        ]
    return answer | (_evidence(product, units + missing, at_worst, time, level) if product else {})


def _evidence(product: Product, units: int, failures: int, time: float, level: float) -> Answer:
    """What so many failures show, by inverting the same tail that defines a plan."""
    poisson, informative = product.poisson, failures < units
    reached = bound = None
    if product.level:
        reject = FastCounts(product.chance(time)[0], poisson).tails(units, failures)[1]
        reached = float(reject[0]) if informative else 0.0
    odds = (
        float(critical_odds(units, failures, complement(level), level, poisson))
        if informative
        else None
    )
    if odds and odds < float("inf"):
        bound = product.quality(odds, time, best=False)[1]
    key = "upper_bound" if product.measure == "hazard_rate" else "lower_bound"
    return {"confidence_reached": reached, "confidence": level, key: bound, **product.context()}
