"""What the table says of an option. It imports nothing heavy, since `--help` is made from it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, Flag, auto


class Kind(Flag):
    """The kinds of request. One that reads a record is of that kind too."""

    UNIT_PLAN = auto()
    STANDARD_PLAN = auto()
    TIME_PLAN = auto()
    OLD_DATA = auto()
    UNIT_CURVE = auto()
    TIME_CURVE = auto()
    UNIT_VERDICT = auto()
    TIME_VERDICT = auto()
    TEST_RECORD = auto()
    FIT = auto()

    PLAN = UNIT_PLAN | STANDARD_PLAN | TIME_PLAN
    CURVE = UNIT_CURVE | TIME_CURVE
    VERDICT = UNIT_VERDICT | TIME_VERDICT
    IN_UNITS = UNIT_PLAN | STANDARD_PLAN | UNIT_CURVE | UNIT_VERDICT
    IN_TIME = TIME_PLAN | TIME_CURVE | TIME_VERDICT
    TEST = IN_UNITS | IN_TIME
    RECORD = OLD_DATA | TEST_RECORD | FIT


COMMANDS = {
    "plan": Kind.PLAN | Kind.OLD_DATA,
    "oc": Kind.CURVE,
    "decide": Kind.VERDICT | Kind.TEST_RECORD,
    "fit": Kind.FIT,
}


class Value(Enum):
    """What an option takes. That settles how it is typed, its range and its saved spelling."""

    POSITIVE = auto(), "NUMBER"
    TIME = auto(), "TIME"  # a number, or text that ends in a unit
    UNIT = auto(), "UNIT"
    SHARE = auto(), "NUMBER"  # between 0 and 1
    PERCENT = auto(), "PERCENT"  # 1.5 and 1.5% are the same
    RATE = auto(), "RATE"
    TEMPERATURE = auto(), "DEGREES"
    PROFILE = auto(), "DEGREES"  # or several, each with its share of the time
    STRESS = auto(), "LAW"
    SHAPES = auto(), "NAME=VALUE"
    PLAN_NUMBER = auto(), "N"  # its range is that of the scheme's `Number`
    STAGE_NUMBERS = auto(), "N,N…"
    COUNTS = auto(), "K,K…"
    NUMBERS = auto(), "X,X…"
    TIMES = auto(), "T,T…"
    CHOICE = auto(), "NAME"  # one of the option's `choices`
    WORD = auto(), "NAME"
    TEXT = auto(), "TEXT"
    COLUMN = auto(), "COLUMN"
    FILE = auto(), "FILE"
    SWITCH = auto(), ""
    ARRAY = auto(), ""  # for the library alone

    @property
    def placeholder(self) -> str:
        return self.value[1]

    @property
    def is_list(self) -> bool:
        """Whether one flag takes several values, parted by commas."""
        return "," in self.placeholder


@dataclass(frozen=True)
class Option:
    name: str  # the keyword; with dashes, the flag
    value: Value
    allowed: Kind  # the requests that use it, and so the commands that take it
    label: str  # of its field in a form
    help: str
    saved: bool = False  # as a term of a saved plan; a plan's own numbers are saved with the plan
    default: float | str | None = None
    choices: tuple[str, ...] = ()
    repeats: bool = False
    aliases: tuple[str, ...] = ()  # further flags
    notes: Mapping[str, str] = field(default_factory=dict)  # more help, for one command
    # Requests that pass over it with a warning, and why. All others refuse it.
    idle: tuple[Kind, str] = Kind(0), ""

    @property
    def is_for_reading(self) -> bool:
        return self.allowed in Kind.RECORD and self.allowed != Kind.FIT
