"""How a record is to be read. Each field is named as its keyword is."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from numpy.typing import ArrayLike

Column = str | int  # by heading, or by number from 1


@dataclass(frozen=True)
class ReadingOptions:
    columns: Mapping[str, Column] = field(default_factory=dict)  # by role, as in `time_column`
    ignore_column: tuple[str, ...] = ()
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
        return [*(f"{role}_column" for role in self.columns), *filter(others.get, others)]
