"""Single sampling plans of MIL-STD-105, normal and tightened, for AQLs of 0.010 to 10 percent.

Sample sizes and AQLs both rise by about 10^(1/5) a step, so the acceptance number depends only on
the sum of the two positions: it is constant along the diagonals of the standard's tables.
"""

from bisect import bisect_right
from dataclasses import dataclass

from lotlife import arguments
from lotlife.decimals import Floats, number_text
from lotlife.errors import InputError, option, unknown
from lotlife.kernels.status import MAX_C, MAX_N
from lotlife.plans.counts import Counts, Verdicts
from lotlife.plans.numbers import C, N
from lotlife.plans.outcome import Judgement, Outcome
from lotlife.plans.plan import Plan
from lotlife.plans.problem import Designs, Problem
from lotlife.plans.schemes.single import SinglePlan

AQLS = (0.01, 0.015, 0.025, 0.04, 0.065, 0.1, 0.15, 0.25, 0.4, 0.65, 1, 1.5, 2.5, 4, 6.5, 10)
CODE_LETTERS = "ABCDEFGHJKLMNPQR"
# The last size, letter S, is reached only by an arrow of the tightened table.
_SIZES = (2, 3, 5, 8, 13, 20, 32, 50, 80, 125, 200, 315, 500, 800, 1250, 2000, 3150)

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
}
INSPECTIONS = tuple(_DIAGONALS)


MAX_LOT = 10**15
LEVELS = tuple(_LETTERS_BY_LEVEL)


@dataclass(frozen=True)
class StandardPlan(Plan):
    """Test n units and accept on at most c failures. If `whole_lot`, n reaches the lot size and
    the standard has every unit tested.
    """

    n: int
    c: int
    code_letter: str = ""
    whole_lot: bool = False

    scheme = "mil_std_105"
    label = "MIL-STD-105 plan"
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

    @property
    def _single(self) -> SinglePlan:
        return SinglePlan.batch(self.values())

    def verdicts(self, counts: Counts) -> Verdicts:
        return self._single.verdicts(counts)

    def odds_at_rejection(self, reject: Floats | float, poisson: bool = False) -> Floats:
        return self._single.odds_at_rejection(reject, poisson)

    def rule(self) -> str:
        return self._single.rule()

    def judge(self, outcome: Outcome) -> Judgement:
        return self._single.judge(outcome)

    @classmethod
    def design(cls, problem: Problem) -> Designs:
        raise InputError(
            "MIL-STD-105's plans are looked up by lot size and AQL, not found from risks"
        )


def aql_at_or_below(percent: float) -> float | None:
    """The safe side is the consumer's: an AQL no higher than what an acceptable lot gives."""
    return max((aql for aql in AQLS if aql <= percent * (1 + 1e-13)), default=None)


def plan_for_letter(code_letter: str, aql_percent: float, inspection: str) -> tuple[int, int]:
    """n and c, with the table's arrows followed."""
    zero, rising = _DIAGONALS[inspection]
    row, column = CODE_LETTERS.index(code_letter), AQLS.index(aql_percent)
    past = row + column - zero
    # Just past c = 0 the normal table points back up to it, where there is a row to point to. So
    # do both tables in their bottom left corner, where there is no row below.
    points_up = (inspection == "normal" and past == 1 and row > 0) or (
        code_letter == "R" and column < 2
    )
    if inspection == "tightened" and (row, past) == (0, 0):
        target = 3  # two units are too few for tightened inspection
    elif past <= 0 or points_up:
        target = 0
    else:
        target = min(max(past, 3), 2 + len(rising))
    return _SIZES[row + target - past], rising[target - 3] if target else 0


def preferred_aql(aql_percent: float) -> float:
    if aql_percent not in AQLS:
        choices = ", ".join(map(number_text, AQLS))
        raise InputError(
            f"{option('aql_percent')} must be one of {choices}, not {number_text(aql_percent)}"
        )
    return aql_percent


def mil_std_105(
    lot_size: int, aql_percent: float, level: str = "II", inspection: str = "normal"
) -> StandardPlan:
    """The standard's single plan for a lot size, a preferred AQL and an inspection level."""
    lot = arguments.one_whole("lot_size", lot_size, 2, MAX_LOT)
    aql = preferred_aql(arguments.single(option("aql_percent"), aql_percent))
    key = str(level).upper()
    if key not in _LETTERS_BY_LEVEL:
        raise unknown("inspection level", level, _LETTERS_BY_LEVEL, "level")
    if inspection not in INSPECTIONS:
        raise unknown("inspection", inspection, INSPECTIONS, "inspection")
    letter = _LETTERS_BY_LEVEL[key][bisect_right(_LOTS_FROM, lot) - 1]
    n, c = plan_for_letter(letter, aql, inspection)
    return StandardPlan(n, c, letter, n >= lot)
