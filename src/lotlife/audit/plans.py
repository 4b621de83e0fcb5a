"""What a printed plan really gives, whether or not it is the smallest."""

from collections.abc import Collection

import numpy as np
import pandas as pd
import scipy

from lotlife.decimals import complement
from lotlife.plans.plan import Plan
from lotlife.plans.register import SCHEMES
from lotlife.plans.risks import Risk
from lotlife.tables.spec import TableSpec
from lotlife.tables.stored_plans import (
    Definitions,
    lifetimes_of,
    lot_of,
    real_consumer_risk,
    times_in_use,
)

_WIDEST = 200  # between two acceptance numbers, past which a plan is taken for a misprint
_SHARED = ("distribution", "shape", "life", "model")


def scheme_of(spec: TableSpec) -> type[Plan] | None:
    """If each row is a plan of a few numbers, the smallest that keeps its risks."""
    scheme = SCHEMES.get(spec.scheme or "")
    if not scheme or not spec.keeps_risks or spec.length or "confidence" not in spec.axes:
        return None
    names = {number.name for number in scheme.numbers if not number.is_list}
    return scheme if names <= {*spec.axes, *spec.results} and names & {*spec.results} else None


def plan_columns(spec: TableSpec) -> list[str]:
    """The results that make up a row's plan."""
    if spec.length:
        return [name for name in ("c", spec.length[0]) if name in spec.results]
    scheme = scheme_of(spec)
    names = {*(x.name for x in scheme.numbers), "groups", "second_groups"} if scheme else set()
    return [name for name in spec.results if name in names]


def unprinted_numbers(spec: TableSpec, printed: Collection[str]) -> list[str]:
    """Of a row's plan. A sample and its count of testers each give the other."""
    sizes = [name for name in spec.results if name in ("n", "n1", "n2")]
    pairs = [{*pair} for pair in zip(sizes, ("groups", "second_groups"), strict=False)]
    known = {*printed}.union(*(pair for pair in pairs if pair & {*printed}))
    return [name for name in plan_columns(spec) if name not in known]


def derived_columns(spec: TableSpec) -> list[str]:
    """Which a paper may print beside a plan, though our table does not store them."""
    rejection = ["p_reject"] if "p_accept" in spec.results else []
    if not scheme_of(spec):
        return rejection
    both = ["real_producer_risk", "good_average_sample_number"] if spec.good_axis else []
    return ["n", "average_sample_number", "consumer_risk", "real_consumer_risk", *rejection, *both]


def evaluated(
    spec: TableSpec, right: pd.DataFrame, printed: pd.DataFrame, definitions: Definitions
) -> pd.DataFrame:
    """For the rows `right`, with the plans' numbers that are `printed` in place of their own: those
    plans' results, `size`, `confidence_given`, and which risks they keep.
    A row whose numbers are no plan is left out.
    """
    if spec.length:
        return _in_total_time(spec, right, printed)
    if not (scheme := scheme_of(spec)):
        return pd.DataFrame()
    rows = right.assign(**{name: printed[name].fillna(right[name]) for name in printed})
    sizes = [x.name for x in scheme.numbers if x.name in ("n", "n1", "n2")]
    for size, groups in zip(sizes, ("groups", "second_groups"), strict=False):
        if groups in printed and size not in printed:
            rows[size] = rows[groups] * rows["group_size"]
    is_plan = pd.Series(True, rows.index)
    for number in scheme.numbers:
        rows[number.name] = np.floor(rows[number.name].astype(float))
        is_plan &= rows[number.name].between(0, number.high)
    first = scheme.numbers[0].name  # the sample, or the groups
    is_empty, rows[first] = rows[first] == 0, rows[first].clip(lower=1)
    for name in (x.name for x in scheme.numbers if x.low == 1 and x.name != "c2"):
        is_plan &= rows[name] > 0
    if "c2" in rows:
        is_plan &= (rows["c2"] - rows["c1"]).between(0, _WIDEST)
    if "lot_size" in rows:
        is_plan &= rows["n"] <= rows["lot_size"]
    groups_of_rows = rows[is_plan].groupby([name for name in _SHARED if name in rows])
    found = [_in_units(spec, scheme, each, definitions) for _, each in groups_of_rows]
    if not found:
        return pd.DataFrame()
    plans = pd.concat(found)
    testing_nothing = plans.index[is_empty[plans.index]]
    plans.loc[testing_nothing, "confidence_given"] = 0.0
    plans.loc[testing_nothing, "keeps_consumers"] = False
    plans.loc[testing_nothing, "keeps_producers"] = True
    return plans


def _in_units(
    spec: TableSpec, scheme: type[Plan], rows: pd.DataFrame, definitions: Definitions
) -> pd.DataFrame:
    numbers = {each.name: rows[each.name].to_numpy(float) for each in scheme.numbers}
    plans, poisson = scheme.batch(numbers), "model" in rows and rows["model"].iloc[0] == "poisson"
    rows = rows[[name for name in rows if name in ("distribution", "shape", *spec.axes)]]
    bad = lot_of(rows, definitions, better=False)
    accept, reject = plans.chances(bad, poisson)
    found = pd.DataFrame(index=rows.index).assign(
        n=plans.first_sample,
        size=plans.average(bad, poisson),
        average_sample_number=plans.average(bad, poisson),
        consumer_risk=accept,
        real_consumer_risk=real_consumer_risk(plans, bad),
        confidence_given=reject,
        keeps_consumers=Risk(scheme, bad, rows["confidence"].to_numpy(float), True, poisson).met(
            numbers
        ),
        keeps_producers=True,
    )
    if spec.good_axis or "life_ratio" in rows:
        good = lot_of(rows, definitions, better=True)
        found["p_accept"], found["p_reject"] = plans.chances(good, poisson)
        if not spec.good_axis:
            return found.assign(average_sample_number=plans.average(good, poisson))
        risk = Risk(scheme, good, rows["producer_risk"].to_numpy(float), False, poisson)
        real = plans.for_process().chances(good).reject
        return found.assign(
            real_producer_risk=real,
            keeps_producers=risk.met(numbers),
            good_average_sample_number=plans.average(good, poisson),
        )
    if "producer_risk" in rows:
        odds = plans.odds_at_rejection(rows["producer_risk"].to_numpy(float), poisson)
        found["min_reliability"] = 1 / (1 + odds)
        if "life" in rows:
            lives = lifetimes_of(rows, definitions)
            found["min_life_ratio"] = lives.lives_at(
                odds.reshape(1, 1, -1), times_in_use(rows)
            ).ravel()
    return found


def _in_total_time(spec: TableSpec, right: pd.DataFrame, printed: pd.DataFrame) -> pd.DataFrame:
    assert spec.length
    name, expected_failures = spec.length
    rows = right.assign(**{each: printed[each].fillna(right[each]) for each in printed})
    rows = rows[(rows[name] > 0) & (rows["c"] >= 0)]
    expected, c = expected_failures(right.loc[rows.index], rows[name]), np.floor(rows["c"])
    accept = scipy.special.gammaincc(c + 1, expected)
    found = pd.DataFrame(index=rows.index).assign(
        size=rows[name],
        confidence_given=1 - accept,
        keeps_consumers=accept <= complement(rows["confidence"]) * (1 + 1e-12),
        keeps_producers=True,
    )
    if not spec.good_axis:
        return found
    rejected = scipy.special.gammainc(c + 1, expected / rows[spec.good_axis])
    return found.assign(
        p_accept=1 - rejected,
        p_reject=rejected,
        real_producer_risk=rejected,
        keeps_producers=rejected <= rows["producer_risk"],
    )
