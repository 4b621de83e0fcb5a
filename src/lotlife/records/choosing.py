"""Which columns hold the time, the status and the count. In doubt, the user is asked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from lotlife.errors import InputError, unknown
from lotlife.records import columns as names
from lotlife.records.headings import Columns
from lotlife.records.numerals import is_numeral


@dataclass(frozen=True)
class Choice:
    time: int
    status: int | None = None
    count: int | None = None
    grouped: tuple[int, int] | None = None  # instead: columns that count failures and survivors


def choose_columns(data: Columns, options: Mapping[str, Any]) -> Choice:
    asked = {
        role: _asked(data, role, options.get(f"{role}_column"))
        for role in ("time", "status", "count")
    }
    taken = {column for found in asked.values() for column in found or ()}
    roles = {k: names.role_of(data.name(k)) if data.names else None for k in range(data.width)}
    # An empty column counts for nothing, unless it should have held the status.
    free = {
        k: role
        for k, role in roles.items()
        if k not in taken and (role == "status" or any(cell != "" for cell in data.cells(k)))
    }
    time = _one(data, "time", asked["time"] or _times(data, free))
    if time is None:
        raise data.sheet.error(None, "no column is left for the time")
    free.pop(time, None)
    if (
        asked["status"] is None
        and (grouped := _grouped(data, free))
        and not asked["count"]
        and "count" not in free.values()
    ):
        return Choice(time, grouped=grouped)
    status = _one(
        data, "status", _statuses(data, free) if asked["status"] is None else asked["status"]
    )
    rest = {k: role for k, role in free.items() if k != status}
    return Choice(
        time,
        status,
        _one(data, "count", _counts(data, rest) if asked["count"] is None else asked["count"]),
    )


def _asked(data: Columns, role: str, given: Any) -> list[int] | None:
    """The column that an option names: by heading, or by number. `none` names none."""
    if given is None or (role, given) == ("time", "all"):
        return None
    text = str(given).strip()
    for column, name in enumerate(data.names):
        if str(name).casefold() == text.casefold():
            return [column]
    numbers = [str(k + 1) for k in range(data.width)]
    if text in numbers:
        return [int(text) - 1]
    if text == "none" and role != "time":
        return []
    raise data.sheet.error(
        None, unknown("column", given, [*map(str, filter(None, data.names))] or numbers)
    )


def _one(data: Columns, role: str, found: list[int]) -> int | None:
    if len(found) > 1:
        titles = " or ".join(map(data.title, found[:4]))
        hint = ", or --time-column all if every cell is a time" * (
            role == "time" and not data.names
        )
        raise data.sheet.error(
            None, f"the {role} may be {titles}; choose with --{role}-column{hint}"
        )
    return found[0] if found else None


def _is_numeric(data: Columns, column: int) -> bool:
    return any(map(is_numeral, data.cells(column, 200)))


def _times(data: Columns, free: dict[int, str | None]) -> list[int]:
    numeric = [k for k in free if _is_numeric(data, k)]
    named = [k for k in free if free[k] == "time"]
    varied = [k for k in numeric if not data.keys(k) <= {"0", "1"}] or numeric[:1] or [*free][:1]
    # "Failed at" may hold the times, so only labels and counts are ruled out.
    unnamed = [k for k in varied if free[k] in (None, "status")]
    return [k for k in named if k in numeric] or named or unnamed or varied


def _grouped(data: Columns, free: dict[int, str | None]) -> tuple[int, int] | None:
    senses = [
        (names.counts_failures(data.name(k)), k)
        for k, role in free.items()
        if role == "status" and _is_numeric(data, k)
    ]
    found = dict(senses)
    return (
        (found[True], found[False]) if len(senses) == 2 and found.keys() == {True, False} else None
    )


def _statuses(data: Columns, free: dict[int, str | None]) -> list[int]:
    keys = {k: data.keys(k) for k in free}
    in_words = [k for k in free if names.holds_status_words(keys[k])]
    coded = [k for k in free if names.is_two_valued(keys[k])]
    if named := [k for k in free if free[k] == "status"]:
        return [k for k in named if k in in_words + coded or keys[k] in ({"1"}, {"yes"})] or named
    if not data.names:
        return (
            in_words
            or coded
            or [k for k in free if not _is_numeric(data, k) or keys[k] == {"1"}][:1]
        )
    if not in_words + coded:
        for k in (k for k in free if names.hints_at_status(keys[k])):
            raise _question(data, k, "may say which units failed", "status", " with --failed-value")
    return in_words or [k for k in coded if free[k] != "count"]


def _counts(data: Columns, free: dict[int, str | None]) -> list[int]:
    found = [k for k in free if free[k] == "count"]
    for k in () if found else free:
        if not _is_numeric(data, k) or (data.names and free[k] != "perhaps count"):
            continue
        cells = [names.status_key(cell).removesuffix(".0") for cell in data.cells(k)]
        if len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]:
            continue  # it numbers the units
        # Counts repeat, and some are 1; serial numbers and measurements seldom do both.
        if not (data.names and (cells.count("1") > 1 or cells == ["1"])):
            raise _question(data, k, "may or may not count units", "count")
        found.append(k)
    return found


def _question(data: Columns, column: int, doubt: str, role: str, more: str = "") -> InputError:
    options = f"--{role}-column {column + 1}{more}, or --{role}-column none"
    return data.sheet.error(None, f"{data.title(column)} {doubt}; say {options}")
