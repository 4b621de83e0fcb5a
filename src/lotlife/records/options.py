"""How a record is to be read. Each field is named as its keyword is."""

import re
from dataclasses import dataclass
from datetime import date

from numpy.typing import ArrayLike

from lotlife.errors import InputError, option, quoted, unknown
from lotlife.time_units import UNITS

Column = str | int  # by heading, or by number from 1

OWN_KEYWORDS = (
    "time",
    "status",
    "count",
    "lower",
    "upper",
    "start",
    "entry",
    "stage",
    "tester",
    "ignore",
)
# These name the time column too, and say what its times are.
CLOCKS = ("exact_time", "runout_time", "inspection_time", "meter_time")
AGEING = ("test_time", "use_time")
CONDITIONS = ("temperature", "celsius", "fahrenheit", "kelvin", "stress")
TIME_ROLES = ("time", *CLOCKS, *AGEING, *UNITS)
_COUNTING = ("id", "tested", "lots", "failures", "failures_so_far", "survivors", "result")
ROLES = (*OWN_KEYWORDS, *_COUNTING, *CONDITIONS, *TIME_ROLES[1:])


_SYNONYMS = {"identity": "id", "serial": "id", "system": "id", "lot": "id", "units": "tested"}
_SYNONYMS |= {"units_tested": "tested", "second_result": "result", "start_time": "start"}


def role_and_column(text: str) -> tuple[str, Column]:
    name, equals, column = text.partition("=")
    if not equals or not column.strip():
        raise InputError(
            f"{option('column')} takes ROLE=HEADING, as in failures=Rejects; not {quoted(text)}"
        )
    role = re.sub("[- ]", "_", name.strip().lower())
    if (role := _SYNONYMS.get(role, role)) not in ROLES:
        raise unknown("role", name, ROLES, "column")
    return role, column.strip()


def keyword_for(role: str) -> str:
    return f"{role}_column" if role in OWN_KEYWORDS else "column"


@dataclass(frozen=True)
class ReadingOptions:
    columns: tuple[tuple[str, Column], ...] = ()  # each with its role
    layout: str | None = None
    by: tuple[str, ...] = ()
    failed_value: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    until: str | date | None = None
    date_order: str | None = None
    decimal: str | None = None
    delimiter: str | None = None
    sheet: str | None = None
    failed: ArrayLike | None = None  # these two go with an array of times
    censored: ArrayLike | None = None

    @property
    def for_tables(self) -> list[str]:
        """The keywords given that say how a table is read."""
        others = {k: x for k, x in vars(self).items() if k not in ("columns", "failed", "censored")}
        return [*(keyword_for(role) for role, _ in self.columns), *filter(others.get, others)]

    @property
    def besides_the_sheet(self) -> list[str]:
        """Those that a record sheet has no use for."""
        return [name for name in self.for_tables if name != "sheet"]

    def named(self, *roles: str) -> list[Column]:
        return [column for role, column in self.columns if role in roles]
