"""Two tables for every scheme: for the consumer's risk alone, and for both risks."""

from functools import partial

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.status import OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import Lifetimes
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Codes, Problem
from lotlife.plans.register import SCHEMES
from lotlife.tables.block import Block, Cells
from lotlife.tables.spec import Quantity, TableSpec, View

BOTH_RISKS = (
    "A lot of the specified life is rejected with chance at least P*, and one whose true life is "
    "the life ratio times that is rejected with chance at most {producer_risk}."
)


def min_life_ratios(lives: Lifetimes, odds: Floats, time: Floats, status: Codes) -> Cells:
    """The life ratios at these critical odds: 0 where even the worst lot passes often enough."""
    ratios = lives.lives_at(odds, time)
    if not (ratios.min() > 0 and ratios.max() < np.inf):
        fine = ((ratios > 0) & (ratios < np.inf)) | (odds == np.inf)
        status = np.where((status == OK) & ~fine, np.uint8(OUT_OF_RANGE), status)
    return {"min_life_ratio": ratios, "status": status}


def designed(scheme: type[Plan], both_risks: bool, block: Block) -> Cells:
    lives, time = block.lifetimes(), block.after_life("time_ratio")
    bad = lives.failure_probability(time)
    good = lives.failure_probability(time, block.after_life("life_ratio")) if both_risks else None
    given = {each.name: block.along(each.name) for each in (scheme.fixed if good else scheme.given)}
    confidence, alpha = block.along("confidence"), block.along("producer_risk")

    def for_model(poisson: bool) -> Cells:
        numbers, status = scheme.design(Problem(given, bad, confidence, poisson, good, alpha))
        plans = scheme.batch(numbers)
        cells: Cells = {each.name: numbers[each.name] for each in scheme.found(both_risks)} | {
            "average_sample_number": plans.average(bad, poisson),
            "consumer_risk": plans.chances(bad, poisson).accept,
            "status": status,
        }
        if good:
            return cells | {"p_accept": plans.chances(good, poisson).accept}
        return cells | min_life_ratios(lives, plans.odds_at_rejection(alpha, poisson), time, status)

    return block.by_model(for_model) | {"p": bad.p}


def _view(name: str, scheme: type[Plan], both_risks: bool, stub: tuple[str, ...]) -> View:
    found = scheme.found(both_risks)
    quantities = [Quantity(number.name) for number in found]
    title = scheme.label[0].upper() + scheme.label[1:]
    caption = [
        scheme.general_rule(),
        BOTH_RISKS
        if both_risks
        else "A lot of the specified life is rejected with chance at least P*.",
    ]
    if scheme.divided_by == "stage":
        quantities.append(Quantity("average_sample_number", 1))
        caption.append("ASN is the average number of units tested at the specified life.")
    elif len(found) == 1:
        words = f"the number of {found[0].heading.lower()}" if found[0].heading else found[0].name
        caption.append(f"Each cell is {words}.")
    if scheme.assumes:
        caption.append(f"It assumes {scheme.assumes}.")
    if both_risks:
        title += ", for both risks"
        caption.append(f"Searched: {scheme.search_bounds}.")
    ignores = () if both_risks else ("producer_risk",)
    return View(
        name, title, " ".join(caption), tuple(quantities), stub, "time_ratio", ignores, scheme
    )


def _table(scheme: type[Plan], both_risks: bool) -> TableSpec:
    name = f"{scheme.scheme}_{'two_point' if both_risks else 'plans'}"
    given = tuple(number.name for number in (scheme.fixed if both_risks else scheme.given))
    ratio = ("life_ratio",) if both_risks else ()
    model = ("model",) if scheme.has_model else ()
    return TableSpec(
        name,
        ("life", *model, "producer_risk", "confidence", *given, "time_ratio", *ratio),
        (
            "p",
            *(number.name for number in scheme.found(both_risks)),
            "average_sample_number",
            "consumer_risk",
            "p_accept" if both_risks else "min_life_ratio",
        ),
        partial(designed, scheme, both_risks),
        (_view(name, scheme, both_risks, ("confidence", *given, *ratio)),),
        cost=scheme.cost if both_risks else 200,
    )


TABLES = tuple(
    _table(scheme, both_risks)
    for scheme in SCHEMES.values()
    if scheme.has_usual_tables
    for both_risks in (False, True)
)
