"""Bringing the times of one call, which may each carry a unit, into the plan's one unit."""

import numpy as np

from lotlife.decimals import parse_number
from lotlife.errors import InputError, option, quoted
from lotlife.options.keywords import Keywords, is_in_fit
from lotlife.options.option import Value
from lotlife.time_units import HOURS, TimeUnit, split_unit
from lotlife.wording import typed

# Beside `2y`, a bare 1 is surely in years too, but a bare 500 is more likely in hours.
_LONGEST_ALIKE = 3


def in_one_unit(given: Keywords, implied: TimeUnit | None = None) -> Keywords:
    """With each time as a plain number, and with `time_unit` if anything says what that is."""
    bare, with_units = _times(given)
    rates = [each.name for each in given.entries if each.value is Value.RATE]
    in_fit = [name for name in rates if is_in_fit(given.as_given[name])]
    unit = given.time_unit or (HOURS if in_fit or (rates and with_units) else None)
    unit = unit or (implied if bare or not with_units else None)
    if not (unit := unit or _typed_unit(bare, with_units)):
        return given
    found: dict[str, object] = {"time_unit": unit.name}
    for name in (*with_units, *in_fit):
        value = given.as_given[name]
        try:
            if name in with_units:
                found[name] = _converted(value, unit)
            else:
                found[name] = given[name] / HOURS.per(unit)
        except InputError as error:
            raise InputError(f"{option(name)}: {error.marked}") from None
    return given.changed(**found)


def typed_with_units(given: Keywords) -> list[str]:
    return list(_times(given)[1])


def has_bare_times(given: Keywords) -> bool:
    return bool(_times(given)[0])


def _times(given: Keywords) -> tuple[dict[str, float], dict[str, tuple[float, TimeUnit]]]:
    """By keyword: its longest bare time, and its longest time with a unit."""
    bare: dict[str, float] = {}
    with_units: dict[str, tuple[float, TimeUnit]] = {}
    for name in (each.name for each in given.entries if each.value in (Value.TIME, Value.TIMES)):
        for each in np.ravel(np.array(given.as_given[name], object)):
            number, unit = split_unit(each) if isinstance(each, str) else (each, None)
            if unit:
                try:
                    with_units[name] = parse_number(number), unit
                except InputError as error:
                    raise InputError(f"{option(name)}: {error.marked}") from None
            elif isinstance(each, int | float):
                bare[name] = max(each, bare.get(name, 0))
    return bare, with_units


def _typed_unit(
    bare: dict[str, float], with_units: dict[str, tuple[float, TimeUnit]]
) -> TimeUnit | None:
    """That of the test's time, since the record will most likely be kept in it."""
    if not with_units:
        return None
    first = next(x for x in ("test_time", "total_time", *with_units) if x in with_units)
    unit, longest = with_units[first][1], max(value for value, _ in with_units.values())
    is_mixed = any(other != unit for _, other in with_units.values())
    for name, value in bare.items():
        is_far = unit.measures == "time" and unit != HOURS and value > _LONGEST_ALIKE * longest
        if is_mixed or is_far:
            raise InputError(
                f"{option(name)} has no unit, and {option(first)} has one; write it as in "
                f"{quoted(typed(value) + 'h')}, or give {option('time_unit')}"
            )
    return unit


def _converted(value: object, to: TimeUnit) -> object:
    if not isinstance(value, str):
        return [_converted(each, to) for each in value] if np.ndim(value) else value  # type: ignore[attr-defined, arg-type]
    number, unit = split_unit(value)
    return unit.converted(parse_number(number), to) if unit else value
