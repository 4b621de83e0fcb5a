"""What is typed about a test for its documents. None of it bears on a plan or a verdict."""

import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from datetime import date

from lotlife.errors import InputError, quoted, unknown

LONGEST = 2000  # characters

_CONTROLS = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Details:
    product: str = ""
    part_number: str = ""
    lot: str = ""
    specification: str = ""
    failure_definition: str = ""
    equipment: str = ""
    author: str = ""
    date: str = ""
    deviations: str = ""

    @classmethod
    def of(cls, given: Mapping[str, object]) -> "Details":
        found = {name_of(str(key)): _text(str(key), value) for key, value in given.items()}
        return cls(**found)

    def filled(self) -> dict[str, str]:
        return {name: text for name, text in asdict(self).items() if text}

    def updated(self, newer: "Details") -> "Details":
        return replace(self, **newer.filled())

    def for_the_report(self) -> "Details":
        """A plan's details, without those that each document has for itself."""
        return replace(self, author="", date="", deviations="")


NO_DETAILS = Details()
LABELS = {each.name: each.name.replace("_", " ").capitalize() for each in fields(Details)}


def name_of(key: str) -> str:
    """`Part number`, `part-number` and `part_number` are the same."""
    if (name := re.sub(r"[\s-]+", "_", key.strip().lower())) not in LABELS:
        raise unknown("detail", key, LABELS, "details")
    return name


def _text(key: str, value: object) -> str:
    if not isinstance(value, str | int | float | date | None):
        raise InputError(f"the detail {quoted(key)} must be text", "details")
    text = _CONTROLS.sub(" ", "" if value is None else str(value).replace("\r\n", "\n")).strip()
    if len(text) > LONGEST:
        raise InputError(
            f"the detail {quoted(key)} is longer than {LONGEST:,} characters", "details"
        )
    return text
