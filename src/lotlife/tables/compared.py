"""Tables that set distributions, or schemes, side by side on the same axes."""

from dataclasses import replace
from functools import partial

import numpy as np

from lotlife.errors import InputError, quoted
from lotlife.plans.numbers import C1, C2
from lotlife.plans.plan import Plan
from lotlife.plans.register import find_scheme
from lotlife.tables.block import Block, Cells
from lotlife.tables.schemes import (
    BOTH_RISKS,
    LIFE_CLAIM,
    SINGLE,
    TABULATED,
    designed,
    problem_of,
    usable,
)
from lotlife.tables.spec import Quantity, TableSpec, View

_RULE = (
    "Test n units for the time ratio times the specified life, and accept on at most c failures."
)
_SIZES = (
    "n is the first sample, and ASN the average number of units tested of a lot just at the "
    "requirement. Failures are counted as binomial, and earlier lots are taken to be like this one."
)


def named_design(text: str, both_risks: bool) -> tuple[type[Plan], dict[str, int]]:
    """`double`, or `double c1=0 c2=2`. Numbers that are left out take their usual values; for both
    risks, acceptance numbers are searched for in any case.
    """
    name, *pairs = text.split() or [""]
    scheme = find_scheme(name)
    if scheme not in (each.scheme for each in (SINGLE, *TABULATED)):
        raise InputError(f"a {scheme.label} cannot be set beside others; use its own tables")
    taken, numbers = {each.name: each for each in scheme.taken_by_design()}, {}
    for key, _, value in (pair.partition("=") for pair in pairs):
        if key not in taken or not value.isdecimal() or len(value) > 15:
            raise InputError(
                f"{quoted(text)}: a {scheme.label} takes {', '.join(taken)}, each as NAME=NUMBER"
            )
        numbers[key] = taken[key].checked(int(value))
    for number in (each for each in scheme.given if each.name not in numbers):
        if number.usual is None:
            raise InputError(f"{quoted(text)} needs {number.name}=NUMBER")
        numbers[number.name] = number.usual + (numbers[C1.name] if number is C2 else 0)
    searched = [each.name for each in scheme.found(both_risks)]
    return scheme, {key: value for key, value in numbers.items() if key not in searched}


def _schemes(both_risks: bool, block: Block) -> Cells:
    problem = problem_of(block, (), both_risks)

    def solved(text: str) -> Cells:
        scheme, numbers = named_design(text, both_risks)
        designs = scheme.design(replace(problem, given=numbers))
        plans = usable(scheme, designs)
        briefs = [
            scheme.batch(dict(zip(plans.values(), map(int, row), strict=True))).in_brief()
            for row in np.broadcast(*plans.values().values())
        ]
        cells = {
            "plan": np.reshape(np.array(briefs, object), designs.status.shape),
            "n": np.asarray(plans.first_sample),
            "average_sample_number": plans.average(problem.bad),
            "consumer_risk": plans.chances(problem.bad).accept,
            "status": designs.status,
        }
        return cells | {"p_accept": plans.chances(problem.good).accept} if problem.good else cells

    return block.joined([*map(solved, block.values("scheme"))], "scheme")


def _distribution_table(both_risks: bool) -> TableSpec:
    name = "compared_distributions" + ("_two_point" if both_risks else "")
    stub = (
        ("confidence", "time_ratio", "life_ratio")
        if both_risks
        else ("confidence", "c", "time_ratio")
    )
    found = ("n", "c") if both_risks else ("n",)
    view = View(
        name,
        "Distributions compared" + (", for both risks" if both_risks else ""),
        f"{_RULE} {BOTH_RISKS if both_risks else LIFE_CLAIM}",
        tuple(map(Quantity, found)),
        stub,
        "law",
        ("distribution", "shape", *(() if both_risks else ("producer_risk",))),
    )
    return TableSpec(
        name,
        ("life", "model", "producer_risk", *stub),
        ("p", *found, "consumer_risk", "p_accept" if both_risks else "min_life_ratio"),
        partial(designed, SINGLE, both_risks),
        (view,),
        cost=20,
    )


def _scheme_table(both_risks: bool) -> TableSpec:
    name = "compared_schemes" + ("_two_point" if both_risks else "")
    stub = ("confidence", "time_ratio", *(["life_ratio"] if both_risks else []))
    numbers = (
        "Acceptance numbers are searched for."
        if both_risks
        else "Unless a heading says otherwise, c = 1, c1 = 0, c2 = c1 + 1 and i = 2."
    )
    view = View(
        name,
        "Schemes compared" + (", for both risks" if both_risks else ""),
        f"{BOTH_RISKS if both_risks else LIFE_CLAIM} {_SIZES} {numbers} Groups are of 5 units, "
        "and a lot may be submitted twice, if no heading gives those numbers.",
        (Quantity("n"), Quantity("average_sample_number", 1)),
        stub,
        "scheme",
    )
    return TableSpec(
        name,
        ("life", *(["producer_risk"] if both_risks else []), *stub, "scheme"),
        (
            "plan",
            "n",
            "average_sample_number",
            "consumer_risk",
            *(["p_accept"] if both_risks else []),
        ),
        partial(_schemes, both_risks),
        (view,),
        cost=2000,
        keeps_risks=False,
    )


TABLES = tuple(
    table(both) for table in (_distribution_table, _scheme_table) for both in (False, True)
)
