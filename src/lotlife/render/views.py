"""The layouts: for each stored table, what goes down the side, across the top, and in the cells."""

from dataclasses import dataclass

from lotlife.plans.schemes import SCHEMES, Scheme
from lotlife.studies.grid import GRIDS, scheme_table


@dataclass(frozen=True)
class Quantity:
    column: str
    decimals: int = 0
    multiplier: int = 1
    round_up: bool = False
    keep_digits: bool = False


@dataclass(frozen=True)
class View:
    """There is one printed table for each combination of the inputs that it does not lay out."""

    table: str
    title: str
    caption: str  # may name those inputs in braces
    quantities: tuple[Quantity, ...]
    stub: tuple[str, ...]
    across: str | None
    ignores: tuple[str, ...] = ()  # inputs on which the quantities do not depend

    @property
    def splitting_inputs(self) -> list[str]:
        inputs = "distribution", "shape", *GRIDS[self.table].axes
        return [name for name in inputs if name not in (*self.stub, self.across, *self.ignores)]


_PLAN = (
    "Test n units for the time shown, and accept the lot if at most c fail. That shows with "
    "confidence P* that its life is at least the specified life."
)
_RISKS = (
    "A lot of the specified life is rejected with chance at least P*, and one whose true life is "
    "the life ratio times that is rejected with chance at most {producer_risk}."
)
_MINIMUM = (
    "The least ratio of true life to specified life at which the smallest plan for these inputs "
    "rejects a lot with chance at most {producer_risk} (the producer's risk). Rounded up."
)
_RATIO = Quantity("min_life_ratio", 2, round_up=True)
_FACTORS = {
    "time_over_mean": ("Mean life factors", "100 t / (mean life)"),
    "time_times_hazard": ("Hazard rate factors", "100 t × (hazard rate at t)"),
    "time_over_reliable_life": (
        "Reliable life factors",
        "100 t / (reliable life, the age that a share {reliability} of units reach)",
    ),
}

VIEWS = {
    "n": View(
        "plans",
        "Smallest sample size n",
        _PLAN,
        (Quantity("n"),),
        ("confidence", "c"),
        "time_ratio",
        ignores=("producer_risk",),
    ),
    "min_life_ratio": View(
        "plans",
        "Minimum life ratio",
        f"{_MINIMUM} P* is the confidence, and c the most failures allowed.",
        (_RATIO,),
        ("confidence", "c"),
        "time_ratio",
    ),
    "oc": View(
        "oc",
        "Operating characteristic",
        "The chance that a lot is accepted, when n units are tested and at most c may fail. n is "
        "the smallest that gives confidence P*; the time ratio is test time / specified life.",
        (Quantity("p_accept", 4),),
        ("confidence", "c", "time_ratio", "n"),
        "life_ratio",
    ),
    "two_point": View(
        "two_point",
        "Two-point plans",
        f"Test n units for the time shown, and accept the lot if at most c fail. {_RISKS}",
        (Quantity("n"), Quantity("c")),
        ("confidence", "life_ratio"),
        "time_ratio",
    ),
    "plan_oc": View(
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
    ),
    "mil_std_105": View(
        "mil_std_105",
        "MIL-STD-105 single plans",
        "Test n units, and accept the lot if at most c fail; {inspection} inspection, with the "
        "standard's arrows followed.",
        (Quantity("n"), Quantity("c")),
        ("code_letter",),
        "aql_percent",
        ignores=("distribution", "shape", "reliability"),
    ),
}

for _name, (_title, _meaning) in _FACTORS.items():
    _ignores = () if "reliability" in _meaning else ("reliability",)
    VIEWS[_name] = View(
        "factors",
        _title,
        f"{_meaning}, where t is the time by which p percent of units fail.",
        (Quantity(_name, 5, 100, keep_digits=True),),
        ("p",),
        "shape",
        _ignores,
    )
    VIEWS[f"aql_{_name}"] = View(
        "mil_std_105",
        f"{_title} at the AQL",
        f"{_meaning}, where t is the test time, for a lot in which the AQL fails by t. It is the "
        "same for every code letter and inspection.",
        (Quantity(f"aql_{_name}", 4, 100, keep_digits=True),),
        ("aql_percent",),
        "shape",
        (*_ignores, "inspection", "code_letter"),
    )
    VIEWS[f"limiting_{_name}"] = View(
        "mil_std_105",
        f"{_title} at the limiting quality",
        f"{_meaning}, where t is the test time, for a lot that MIL-STD-105's single plan under "
        "{inspection} inspection accepts one time in ten.",
        (Quantity(f"limiting_{_name}", 3, 100, keep_digits=True),),
        ("code_letter",),
        "aql_percent",
        _ignores,
    )


def _scheme_view(scheme: Scheme, both_risks: bool) -> View:
    quantities = [*map(Quantity, scheme.found(both_risks))]
    caption = scheme.general_rule
    caption += (
        f" {_RISKS}"
        if both_risks
        else " A lot of the specified life is rejected with chance at least P*."
    )
    if len(quantities) == 1 and not scheme.average:
        caption += (
            f" Each cell is {quantities[0].column.replace('groups', 'the number of groups')}."
        )
    if scheme.average:
        quantities.append(Quantity("average_sample_number", 1))
        caption += " ASN is the average number of units tested at the specified life."
    if scheme.assumes:
        caption += f" It assumes {scheme.assumes}."
    if both_risks:
        caption += f" Searched: {scheme.bounds}."
    return View(
        scheme_table(scheme, both_risks),
        f"{scheme.label[0].upper()}{scheme.label[1:]}{', for both risks' * both_risks}",
        caption,
        tuple(quantities),
        ("confidence", *((*scheme.fixed, "life_ratio") if both_risks else scheme.given)),
        "time_ratio",
        () if both_risks else ("producer_risk",),
    )


for _scheme in SCHEMES.values():
    for _both in (False, True):
        VIEWS[scheme_table(_scheme, _both)] = _scheme_view(_scheme, _both)
