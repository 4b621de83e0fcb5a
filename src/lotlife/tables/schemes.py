"""Three tables for every scheme: its plans for one risk and for both, and their OC."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from lotlife.decimals import Floats
from lotlife.kernels.status import OK, OUT_OF_RANGE
from lotlife.lifetimes.failure import FailureProbability, Lifetimes
from lotlife.plans.numbers import GROUP_SIZE, Number, Numbers
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Codes, Designs, Problem
from lotlife.plans.register import SCHEMES
from lotlife.tables.block import Block, Cells
from lotlife.tables.spec import Quantity, TableSpec, View

LIFE_CLAIM = "A lot of the specified life is rejected with chance at least P*."
BOTH_RISKS = (
    "A lot of the specified life is rejected with chance at least P*, and one whose true life is "
    "the life ratio times that is rejected with chance at most {producer_risk}."
)


OC_CLAIM = "Each cell is the chance that the plan accepts a lot of that true life."
_GROUPS = ("groups", "second_groups")


@dataclass(frozen=True)
class Tabulated:
    """A scheme as it is, or with its samples in whole testers."""

    scheme: type[Plan]
    in_testers: bool = False

    @property
    def name(self) -> str:
        return f"{self.scheme.scheme}_group" if self.in_testers else self.scheme.scheme

    @property
    def title(self) -> str:
        label = self.scheme.label
        return label[0].upper() + label[1:] + (", in whole testers" if self.in_testers else "")

    def given(self, both_risks: bool) -> tuple[Number, ...]:
        own = self.scheme.fixed if both_risks else self.scheme.given
        return (GROUP_SIZE, *own) if self.in_testers else own

    def axes(self, both_risks: bool) -> tuple[str, ...]:
        return tuple(number.name for number in self.given(both_risks))

    @property
    def groups(self) -> dict[str, str]:
        """For each sample's size, the column that gives it in testers."""
        sizes = [each.name for each in self.scheme.numbers if each.name in ("n", "n1", "n2")]
        return dict(zip(sizes, _GROUPS, strict=False)) if self.in_testers else {}

    def results(self, both_risks: bool) -> tuple[str, ...]:
        return *(number.name for number in self.scheme.found(both_risks)), *self.groups.values()

    def printed(self, both_risks: bool) -> list[str]:
        return [self.groups.get(each.name, each.name) for each in self.scheme.found(both_risks)]

    def cells(self, problem: Problem, numbers: Numbers) -> Cells:
        found = {each.name: numbers[each.name] for each in self.scheme.found(bool(problem.good))}
        return found | {
            column: np.ceil(numbers[size] / problem.given[GROUP_SIZE.name])
            for size, column in self.groups.items()
        }


TABULATED = [
    Tabulated(scheme, in_testers)
    for in_testers in (False, True)
    for scheme in SCHEMES.values()
    if scheme.has_usual_tables and (scheme.fills_testers or not in_testers)
]
SINGLE = Tabulated(SCHEMES["single"])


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


def usable(scheme: type[Plan], designs: Designs) -> Plan:
    """The single plan's search leaves n at 0 where there is none, which cannot be evaluated."""
    return scheme.batch({x.name: designs.numbers[x.name].clip(x.low) for x in scheme.numbers})


def designed(kind: Tabulated, both_risks: bool, block: Block) -> Cells:
    problem = problem_of(block, kind.given(both_risks), both_risks)

    def for_count_law(poisson: bool) -> Cells:
        numbers, status = designs = kind.scheme.design(replace(problem, poisson=poisson))
        plans = usable(kind.scheme, designs)
        cells = kind.cells(problem, numbers) | {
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


def true_lots(block: Block) -> FailureProbability:
    lives, time = block.lifetimes(), block.times_in_use()
    return lives.failure_probability(time, block.after_life("life_ratio"))


def _operating_characteristic(kind: Tabulated, block: Block) -> Cells:
    problem, true = problem_of(block, kind.given(False), False), true_lots(block)

    def for_count_law(poisson: bool) -> Cells:
        designs = kind.scheme.design(replace(problem, poisson=poisson))
        plans = usable(kind.scheme, designs)
        return kind.cells(problem, designs.numbers) | {
            "p_accept": plans.chances(true, poisson).accept,
            "average_sample_number": plans.average(true, poisson),
            "status": np.maximum(designs.status, true.status),
        }

    return block.by_count_law(for_count_law) | {"p": true.p}


def _caption(kind: Tabulated, *more: str) -> str:
    scheme = kind.scheme
    whole = ["A sample is its groups times the group size."] if kind.in_testers else []
    assumed = [f"It assumes {scheme.assumes}."] if scheme.assumes else []
    return " ".join([scheme.general_rule(), *whole, *more, *assumed])


def scheme_view(
    name: str, kind: Tabulated, both_risks: bool, stub: tuple[str, ...], claim: str, across: str
) -> View:
    scheme, printed = kind.scheme, kind.printed(both_risks)
    quantities, sentences = [*map(Quantity, printed)], [claim]
    if scheme.divided_by == "stage":
        quantities.append(Quantity("average_sample_number", 1))
        sentences.append(
            "ASN is the average number of units tested of a lot just at the requirement."
        )
    elif len(printed) == 1:
        words = "the number of groups" if printed == ["groups"] else printed[0]
        sentences.append(f"Each cell is {words}.")
    title, caption = kind.title, _caption(kind, *sentences)
    if both_risks:
        title, caption = f"{title}, for both risks", f"{caption} Searched: {scheme.search_bounds}."
    ignores = () if both_risks else ("producer_risk",)
    return View(name, title, caption, tuple(quantities), stub, across, ignores, scheme)


def _model_axis(kind: Tabulated) -> tuple[str, ...]:
    return ("model",) if kind.scheme.has_count_law else ()


def _table(kind: Tabulated, both_risks: bool) -> TableSpec:
    name, given = f"{kind.name}_{'two_point' if both_risks else 'plans'}", kind.axes(both_risks)
    ratio, claim = (("life_ratio",), BOTH_RISKS) if both_risks else ((), LIFE_CLAIM)
    return TableSpec(
        name,
        ("life", *_model_axis(kind), "producer_risk", "confidence", *given, "time_ratio", *ratio),
        (
            "p",
            *kind.results(both_risks),
            "average_sample_number",
            "consumer_risk",
            "p_accept" if both_risks else "min_life_ratio",
        ),
        partial(designed, kind, both_risks),
        (scheme_view(name, kind, both_risks, ("confidence", *given, *ratio), claim, "time_ratio"),),
        cost=kind.scheme.cost if both_risks else 200,
        scheme=kind.scheme.scheme,
    )


def _oc_table(kind: Tabulated) -> TableSpec:
    name, given = f"{kind.name}_oc", kind.axes(both_risks=False)
    view = View(
        name,
        f"{kind.title}, operating characteristic",
        _caption(kind, "The plan is the smallest that gives confidence P*.", OC_CLAIM),
        (Quantity("p_accept", 4),),
        ("confidence", *given, "time_ratio", *kind.printed(both_risks=False)),
        "life_ratio",
    )
    return TableSpec(
        name,
        ("life", *_model_axis(kind), "confidence", *given, "time_ratio", "life_ratio"),
        (*kind.results(both_risks=False), "p", "p_accept", "average_sample_number"),
        partial(_operating_characteristic, kind),
        (view,),
        cost=50,
        scheme=kind.scheme.scheme,
    )


TABLES = tuple(
    spec
    for kind in TABULATED
    for spec in (_table(kind, False), _table(kind, True), _oc_table(kind))
)
