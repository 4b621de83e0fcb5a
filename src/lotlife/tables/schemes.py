"""Two tables for every scheme: for the consumer's risk alone, and for both risks."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.status import OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import Lifetimes
from lotlife.plans.numbers import Number
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Codes, Problem
from lotlife.plans.register import NUMBERS, SCHEMES
from lotlife.tables.block import Block, Cells
from lotlife.tables.spec import Quantity, TableSpec, View

LIFE_CLAIM = "A lot of the specified life is rejected with chance at least P*."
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


def problem_of(block: Block, given: Sequence[Number], both_risks: bool) -> Problem:
    """For a table of lives, or for one of reliabilities with no distribution."""
    if "life" in block.axes:
        lives, time = block.lifetimes(), block.times_in_use()
        bad = lives.failure_probability(time)
        good = (
            lives.failure_probability(time, block.after_life("life_ratio")) if both_risks else None
        )
    else:
        bad = block.at_reliability("reliability")
        good = block.at_reliability("good_reliability") if both_risks else None
    numbers = {each.name: block.along(each.name) for each in given}
    alpha = block.along("producer_risk") if "producer_risk" in block.axes else 1.0
    return Problem(numbers, bad, block.along("confidence"), False, good, alpha)


def designed(scheme: type[Plan], both_risks: bool, block: Block) -> Cells:
    problem = problem_of(block, scheme.fixed if both_risks else scheme.given, both_risks)

    def for_count_law(poisson: bool) -> Cells:
        numbers, status = scheme.design(replace(problem, poisson=poisson))
        # The single plan's search leaves n at 0 where there is none, which cannot be evaluated.
        plans = scheme.batch({name: x.clip(NUMBERS[name].low) for name, x in numbers.items()})
        cells: Cells = {each.name: numbers[each.name] for each in scheme.found(both_risks)} | {
            "average_sample_number": plans.average(problem.bad, poisson),
            "consumer_risk": plans.chances(problem.bad, poisson).accept,
            "status": status,
        }
        if problem.good:
            return cells | {"p_accept": plans.chances(problem.good, poisson).accept}
        odds = plans.odds_at_rejection(problem.producer_risk, poisson)
        if "life" not in block.axes:
            return cells | {"min_reliability": 1 / (1 + odds)}
        return cells | min_life_ratios(block.lifetimes(), odds, block.times_in_use(), status)

    return block.by_count_law(for_count_law) | {"p": problem.bad.p}


def scheme_view(
    name: str, scheme: type[Plan], both_risks: bool, stub: tuple[str, ...], claim: str, across: str
) -> View:
    found = scheme.found(both_risks)
    quantities = [Quantity(number.name) for number in found]
    title = scheme.label[0].upper() + scheme.label[1:]
    caption = [scheme.general_rule(), claim]
    if scheme.divided_by == "stage":
        quantities.append(Quantity("average_sample_number", 1))
        caption.append(
            "ASN is the average number of units tested of a lot just at the requirement."
        )
    elif len(found) == 1:
        words = f"the number of {found[0].heading.lower()}" if found[0].heading else found[0].name
        caption.append(f"Each cell is {words}.")
    if scheme.assumes:
        caption.append(f"It assumes {scheme.assumes}.")
    if both_risks:
        title += ", for both risks"
        caption.append(f"Searched: {scheme.search_bounds}.")
    ignores = () if both_risks else ("producer_risk",)
    return View(name, title, " ".join(caption), tuple(quantities), stub, across, ignores, scheme)


def _table(scheme: type[Plan], both_risks: bool) -> TableSpec:
    name = f"{scheme.scheme}_{'two_point' if both_risks else 'plans'}"
    given = tuple(number.name for number in (scheme.fixed if both_risks else scheme.given))
    ratio = ("life_ratio",) if both_risks else ()
    model = ("model",) if scheme.has_count_law else ()
    claim = BOTH_RISKS if both_risks else LIFE_CLAIM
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
        (
            scheme_view(
                name, scheme, both_risks, ("confidence", *given, *ratio), claim, "time_ratio"
            ),
        ),
        cost=scheme.cost if both_risks else 200,
        scheme=scheme.scheme,
    )


TABLES = tuple(
    _table(scheme, both_risks)
    for scheme in SCHEMES.values()
    if scheme.has_usual_tables
    for both_risks in (False, True)
)
