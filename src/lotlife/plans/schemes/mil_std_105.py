"""Single sampling plans of MIL-STD-105, for AQLs of 0.010 to 10 percent.

Sample sizes and AQLs both rise by about 10^(1/5) a step, so the acceptance number depends only on
the sum of the two positions: it is constant along the diagonals of the standard's tables.
"""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from lotlife import arguments
from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option, unknown
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.lifetimes.failure import FailureProbability
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.numbers import C, N
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.single import SinglePlan
from lotlife.wording import do

AQLS = (0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, 0.25, 0.4, 0.65, 1, 1.5, 2.5, 4, 6.5, 10)
CODE_LETTERS = "ABCDEFGHJKLMNPQR"
# The last size, letter S, is reached only by an arrow of the tightened table.
_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150)
_REDUCED_SIZES = (2, 2, *_SIZES)

_LOTS_FROM = (2, 9, 16, 26, 51, 91, 151, 281, 501, 1201, 3201, 10001, 35001, 150001, 500001)
_LETTERS_BY_LEVEL = {
    "S-1": "AAAABBBBCCCCDDD",
    "S-2": "AAABBBCCCDDDEEE",
    "S-3": "AABBCCDDEEFFGGH",
    "S-4": "AABCCDEEFGGHJJK",
    "I": "AABCCDEFGHJKLMN",
    "II": "ABCDEFGHJKLMNPQ",
    "III": "BCDEFGHJKLMNPQR",
}
# The diagonal on which c = 0, and c on the diagonals from three past it. Two of arrows lie between.
_DIAGONALS = {
    "normal": (14, (1, 2, 3, 5, 7, 10, 14, 21)),
    "tightened": (15, (1, 2, 3, 5, 8, 12, 18)),
    "reduced": (14, (0, 1, 1, 2, 3, 5, 7, 10)),
}
_REDUCED_REJECTIONS = (2, 3, 4, 5, 6, 8, 10, 13)
INSPECTIONS = tuple(_DIAGONALS)


MAX_LOT = 10**15
LEVELS = tuple(_LETTERS_BY_LEVEL)


class TableEntry(NamedTuple):
    n: int
    c: int
    reject: int


@dataclass(frozen=True, repr=False, eq=False)
class StandardPlan(Plan):
    """Test n units and accept on at most c failures. If `whole_lot`, n reaches the lot size and
    the standard has every unit tested.

    Under reduced inspection, `reject` may be above c + 1. A count between the two accepts the lot,
    but ends reduced inspection.
    """

    n: int
    c: int
    code_letter: str = ""
    whole_lot: bool = False

    scheme = "mil_std_105"
    label = "MIL-STD-105 plan"
    known_as = r"mil std 105\w?|z1 4|2859"
    numbers = (N, C)
    given = ()
    assumes = "a steady series of lots, under its switching rules"
    rank = 200
    stops_early = True
    has_usual_tables = False
    meets_risks = False

    def __post_init__(self) -> None:
        self._require_whole("n", 1, MAX_N)
        self._require_whole("c", 0, MAX_C)

    def __repr__(self) -> str:
        gap = f", reject={self.reject}" if self.failures_allowed > self.c else ""
        return (
            f"StandardPlan(n={self.n}, c={self.c}, code_letter={self.code_letter!r}, "
            f"whole_lot={self.whole_lot}{gap})"
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, StandardPlan) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))

    @classmethod
    def as_saved(cls, fields: Mapping[str, Any]) -> "StandardPlan":
        return (InspectedPlan if "inspection" in fields else cls)(**fields)

    @property
    def reject(self) -> int:
        return self.failures_allowed + 1

    @property
    def _single(self) -> SinglePlan:
        return SinglePlan.batch({"n": self.n, "c": self.failures_allowed})

    def verdicts(self, counts: Counts) -> Verdicts:
        return self._single.verdicts(counts)

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        return self._single.odds_at_rejection(reject, poisson)

    def rule(self) -> str:
        if self.failures_allowed == self.c:
            return self._single.rule()
        return (
            f"{self._single.rule()} If more than {do(self.c)}, the next lot goes back to normal "
            "inspection."
        )

    def judge(self, outcome: Outcome) -> Judgement:
        return self._single.judge(outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        raise InputError(
            "MIL-STD-105's plans are looked up by lot size and AQL, not found from risks"
        )


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class InspectedPlan(StandardPlan):
    """One that knows where it stands in the tables, as the switching rules need."""

    aql_percent: float
    inspection: str
    lot_size: int

    @classmethod
    def at(cls, letter: str, aql_percent: float, inspection: str, lot_size: int) -> "InspectedPlan":
        n, c, _ = plan_for_letter(letter, aql_percent, inspection)
        return cls(
            n,
            c,
            letter,
            n >= lot_size,
            aql_percent=aql_percent,
            inspection=inspection,
            lot_size=lot_size,
        )

    @property
    def failures_allowed(self) -> int:
        return plan_for_letter(self.code_letter, self.aql_percent, self.inspection).reject - 1

    def under(self, inspection: str) -> "InspectedPlan":
        """For the same lot and AQL, with no more units than the lot has."""
        if inspection not in INSPECTIONS:
            raise unknown("inspection", inspection, INSPECTIONS, "inspection")
        plan = self.at(self.code_letter, self.aql_percent, inspection, self.lot_size)
        return replace(plan, n=min(plan.n, self.lot_size))

    def long_run_acceptance(self, failure: FailureProbability, poisson: bool) -> Floats:
        """Of normal and tightened inspection together, if inspection is never discontinued: each
        one's chance, weighted by the mean number of lots in a spell of it.
        """
        normal, missed = self.under("normal").chances(failure, poisson)
        tightened = self.under("tightened").chances(failure, poisson).accept
        on_normal = (2 - normal**4) * tightened**5
        on_tightened = missed * (1 - normal**4) * sum(tightened**k for k in range(5))
        return (on_normal * normal + on_tightened * tightened) / (on_normal + on_tightened)


def aql_at_or_below(percent: float) -> float | None:
    """The safe side is the consumer's: an AQL no higher than what an acceptable lot gives."""
    return max((aql for aql in AQLS if aql <= percent * (1 + 1e-13)), default=None)


def plan_for_letter(code_letter: str, aql_percent: float, inspection: str) -> TableEntry:
    """With the table's arrows followed."""
    zero, rising = _DIAGONALS[inspection]
    row, column = CODE_LETTERS.index(code_letter), AQLS.index(aql_percent)
    past = row + column - zero
    # Just past c = 0 all but the tightened table point back up to it, where there is a row to
    # point to. So do all in their bottom left corner, where there is no row below.
    points_up = (inspection != "tightened" and past == 1 and row > 0) or (
        code_letter == "R" and column < 2
    )
    if inspection == "tightened" and (row, past) == (0, 0):
        target = 3  # two units are too few for tightened inspection
    elif past <= 0 or points_up:
        target = 0
    else:
        target = min(max(past, 3), 2 + len(rising))
    c = rising[target - 3] if target else 0
    if inspection != "reduced":
        return TableEntry(_SIZES[row + target - past], c, c + 1)
    reject = _REDUCED_REJECTIONS[target - 3] if target else 1
    return TableEntry(_REDUCED_SIZES[row + target - past], c, reject)


def lot_with_letter(code_letter: str) -> tuple[int, str]:
    """A lot size and an inspection level that lead to it."""
    level = "II" if code_letter in _LETTERS_BY_LEVEL["II"] else "III"
    index = _LETTERS_BY_LEVEL[level].index(code_letter)
    return (*_LOTS_FROM, 10**6 + 1)[index + 1] - 1, level


def preferred_aql(aql_percent: float, keyword: str = "aql_percent") -> float:
    if aql_percent not in AQLS:
        choices = ", ".join(map(number_text, AQLS))
        raise InputError(
            f"{option(keyword)} must be one of {choices}, not {number_text(aql_percent)}"
        )
    return aql_percent


def inspected(lot_size: int, aql_percent: float, level: str, inspection: str) -> InspectedPlan:
    lot = arguments.one_whole("lot_size", lot_size, 2, MAX_LOT)
    aql = preferred_aql(arguments.single(option("aql_percent"), aql_percent))
    key = str(level).upper()
    if key not in _LETTERS_BY_LEVEL:
        raise unknown("inspection level", level, _LETTERS_BY_LEVEL, "level")
    letter = _LETTERS_BY_LEVEL[key][bisect_right(_LOTS_FROM, lot) - 1]
    return InspectedPlan.at(letter, aql, "normal", lot).under(inspection)


def mil_std_105(
    lot_size: int, aql_percent: float, level: str = "II", inspection: str = "normal"
) -> StandardPlan:
    """The standard's single plan for a lot size, a preferred AQL and an inspection level."""
    found = inspected(lot_size, aql_percent, level, inspection)
    plan = InspectedPlan.at(found.code_letter, found.aql_percent, inspection, found.lot_size)
    if inspection == "reduced":
        return plan
    return StandardPlan(plan.n, plan.c, plan.code_letter, plan.whole_lot)
