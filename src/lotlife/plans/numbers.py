"""The whole numbers that define plans."""

from dataclasses import dataclass

from lotlife import arguments
from lotlife.decimals import Floats
from lotlife.kernels.status import MAX_C, MAX_N

# Many plans of one scheme: an array for each number, by name.
Numbers = dict[str, Floats]


@dataclass(frozen=True)
class Number:
    name: str  # as a keyword, a study key, a column and a JSON key
    low: int  # the range in which a user may give it
    high: int
    heading: str = ""  # in a printed table, if not the name
    tried: tuple[int, ...] = ()  # shown as a trade-off when it is left out
    usual: int | None = None  # taken when schemes are compared
    is_list: bool = False  # with a value for each stage

    def checked(self, value: object) -> int:
        return arguments.one_whole(self.name, value, self.low, self.high)


N = Number("n", 1, MAX_N)
C = Number("c", 0, MAX_C, tried=(0, 1, 2, 3, 4, 5), usual=1)
C1 = Number("c1", 0, MAX_C, tried=(0, 1), usual=0)
C2 = Number("c2", 1, MAX_C, tried=(1, 2, 3), usual=1)  # tried and usual count from c1
EARLIER_LOTS = Number("i", 1, 1000, tried=(1, 2, 3), usual=2)
GROUP_SIZE = Number("group_size", 1, 10**6, "Group size", usual=5)
LOT_SIZE = Number("lot_size", 1, 10**9, "Lot size")
EXTENSIONS = Number("extensions", 1, 10, "Extensions")
