"""MIL-STD-105 for a life test: from an acceptable life to an AQL, and so to a plan."""

from typing import Any

from lotlife.advice.product import Answer, Product, positive, whole
from lotlife.errors import InputError
from lotlife.plans.counts import FastCounts
from lotlife.plans.military import AQLS, mil_std_105
from lotlife.plans.single import critical_odds


def standard_plan(
    product: Product,
    lot_size: Any,
    acceptable_life: Any,
    test_time: Any,
    level: str,
    inspection: str,
) -> Answer:
    if product.measure != "life":
        raise InputError(
            "MIL-STD-105 takes --acceptable-life; for a reliability, use --life B10 or the like"
        )
    lot, time = whole("--lot-size", lot_size, 2, 10**15), positive("--test-time", test_time)
    acceptable = product.requiring(acceptable_life, "--acceptable-life")
    least, worst = acceptable.chance(time)
    percent = 100 * float(least.p[0])
    # The safe side is the consumer's: an AQL no higher than what the acceptable life gives.
    allowed = [aql for aql in AQLS if aql <= percent * (1 + 1e-13)]
    if not allowed:
        raise InputError(
            f"only {percent:.3g} % of an acceptable lot would fail by {time:g}, under the "
            f"standard's lowest AQL of {AQLS[0]} %; test for longer"
        )
    found = mil_std_105(lot, allowed[-1], level, inspection)
    n, c, poisson = min(found.n, lot), found.c, product.poisson

    def accepted(chance: Any) -> float:
        return float(FastCounts(chance, poisson).tails(n, c)[0][0])

    limiting = float(critical_odds(n, c, 0.1, 0.9, poisson))
    answer = {
        "scheme": "mil_std_105",
        "n": n,
        "c": c,
        "test_time": time,
        "p": float(least.p[0]),
        "aql_percent": allowed[-1],
        "code_letter": found.code_letter,
        "level": level.upper(),
        "inspection": inspection,
        "lot_size": lot,
        "whole_lot": found.whole_lot,
        "acceptable_life": acceptable.level,
        "p_accept": accepted(acceptable.chance(time, greatest=True)[0]),
        "limiting_life": acceptable.quality(limiting, time, best=False)[1],
        "consumer_risk": accepted(product.chance(time)[0]) if product.level else None,
        **product.context(),
    }
    answer["assumptions"].append(
        "MIL-STD-105 assumes a steady series of lots, under its switching rules."
    )
    return answer | ({"worst_shape": product.shape_of(worst)} if product.is_ranged else {})
