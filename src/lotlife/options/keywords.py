"""The keywords of one call, as the entrance sees them while it makes a request of them."""

import re
from collections.abc import Iterable, Mapping
from io import IOBase
from os import PathLike
from typing import Any

import numpy as np

from lotlife import arguments
from lotlife.decimals import number_text, parse_number, shifted
from lotlife.design.acceleration import Stress
from lotlife.design.temperatures import Profile, kelvin
from lotlife.errors import InputError, flag, option, quoted, unknown
from lotlife.kernels.status import MAX_N
from lotlife.options.option import Kind, Option, Value
from lotlife.options.table import OPTIONS
from lotlife.time_units import UNITS, TimeUnit, unit_named
from lotlife.wording import listed

_FIT = re.compile(r"(?i)\s*FITs?$")
_WHY_NOT = {
    Kind.IN_TIME: "does not apply to a test in total time",
    Kind.STANDARD_PLAN: "does not apply to MIL-STD-105, whose tables fix the plan",
    Kind.IN_UNITS: "contradicts the plan, which counts units, not total time",
}


class Keywords:
    """`keywords[name]` is checked against the table, and is the default if it was not given."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.as_given = {name: value for name, value in values.items() if _is_given(name, value)}

    def __contains__(self, name: str) -> bool:
        return name in self.as_given

    def __getitem__(self, name: str) -> Any:
        if name in self:  # a saved plan from old data has two terms that are no options
            return (
                _checked(OPTIONS[name], self.as_given[name])
                if name in OPTIONS
                else self.as_given[name]
            )
        if OPTIONS[name].default is None:
            raise InputError(f"{option(name)} is needed")
        return OPTIONS[name].default

    def get(self, name: str) -> Any:
        """None if it was not given."""
        return self[name] if name in self.as_given else None

    def among(self, *names: str) -> list[str]:
        return [name for name in names if name in self]

    def changed(self, **values: object) -> "Keywords":
        return Keywords(self.as_given | values)

    def without(self, *names: str) -> "Keywords":
        return self.changed(**dict.fromkeys(names))

    @property
    def entries(self) -> list[Option]:
        return [entry for name, entry in OPTIONS.items() if name in self]

    @property
    def input_files(self) -> list[str]:
        """Those that are named or open, and those behind an earlier answer that is passed on."""
        found: list[str] = []
        for source in map(self.as_given.get, ("data", "from_", "plan", "distribution")):
            if isinstance(source, dict | list):
                found += getattr(source, "_inputs", ())
        for source in map(self.as_given.get, ("data", "from_", "plan")):
            name = getattr(source, "name", None) if isinstance(source, IOBase) else source
            if isinstance(name, str | PathLike):
                found.append(str(name))
        return found

    @property
    def is_in_total_time(self) -> bool:
        return any(entry.allowed in Kind.IN_TIME for entry in self.entries)

    @property
    def time_unit(self) -> TimeUnit | None:
        return UNITS[self["time_unit"]] if "time_unit" in self else None

    @property
    def plan_numbers(self) -> dict[str, Any]:
        kinds = Value.PLAN_NUMBER, Value.STAGE_NUMBERS
        return {entry.name: self[entry.name] for entry in self.entries if entry.value in kinds}

    @property
    def terms(self) -> dict[str, object]:
        """Those that a plan saves, each in one spelling."""
        return {entry.name: self[entry.name] for entry in self.entries if entry.saved}

    def admitted(self, kind: Kind) -> tuple["Keywords", list[str]]:
        """Those that this kind of request allows, and a warning of any that it passes over."""
        others = [entry for entry in self.entries if not entry.allowed & kind]
        idle: dict[str, list[str]] = {}
        for entry in others:
            kinds, reason = entry.idle
            if not kinds & kind:
                cause = next(words for each, words in _WHY_NOT.items() if each & kind)
                raise InputError(f"{option(entry.name)} {cause}")
            idle.setdefault(reason, []).append(entry.name)
        warnings = [line for reason, names in idle.items() for line in self.unused(names, reason)]
        return self.without(*(entry.name for entry in others)), warnings

    def refuse(self, names: Iterable[str], cause: str) -> None:
        if present := self.among(*names):
            raise InputError(f"{option(present[0])} {cause}")

    def unused(self, names: Iterable[str], reason: str) -> list[str]:
        """The warning for options that have no effect, if any was given."""
        if not (flags := [*map(flag, self.among(*names))]):
            return []
        return [f"{listed(flags)} {'was' if len(flags) == 1 else 'were'} not used: {reason}."]


def _is_given(name: str, value: object) -> bool:
    is_switch = name in OPTIONS and OPTIONS[name].value is Value.SWITCH
    if is_switch or (name in ("shape", "where", "column") and isinstance(value, Mapping)):
        return bool(value)
    return value is not None


def _checked(entry: Option, value: Any) -> Any:
    name = option(entry.name)
    match entry.value:
        case Value.POSITIVE | Value.TIME | Value.SHARE:
            check = arguments.probability if entry.value is Value.SHARE else arguments.positive
            if entry.repeats:
                return check(name, value).ravel()
            return float(check(name, arguments.single(name, value)))
        case Value.PERCENT:
            number = (
                parse_number(value.strip().removesuffix("%")) if isinstance(value, str) else value
            )
            return arguments.one_positive(entry.name, number)
        case Value.RATE:
            return arguments.one_positive(entry.name, _per_hour(name, value))
        case Value.UNIT:
            if not (unit := unit_named(value)):
                raise unknown("unit of time", value, UNITS, entry.name)
            return unit.name
        case Value.COUNTS:
            return tuple(map(int, np.ravel(arguments.whole(name, value, 0, MAX_N))))
        case Value.TEMPERATURE:
            return f"{number_text(kelvin(value, name))}K"
        case Value.PROFILE:
            return Profile.of(value, name).text
        case Value.STRESS:
            laws = value if isinstance(value, list | tuple) else [value]
            return [Stress.of(law).keywords() for law in laws if law] or None
        case Value.COLUMN | Value.TEXT if entry.repeats:
            if isinstance(value, Mapping):
                return tuple(f"{key}={x}" for key, each in value.items() for x in _several(each))
            return _several(value)
        case Value.CHOICE if value not in entry.choices:
            raise unknown(entry.name.replace("_", " "), value, entry.choices, entry.name)
    return value


def _several(value: object) -> tuple[str, ...]:
    return tuple(map(str, value if isinstance(value, list | tuple | set) else [value]))


def is_in_fit(rate: object) -> bool:
    return isinstance(rate, str) and bool(_FIT.search(rate.strip()))


def _per_hour(name: str, rate: object) -> object:
    if not isinstance(rate, str):
        return rate
    number, in_fit = _FIT.subn("", rate.strip())
    try:
        return shifted(parse_number(number), -9 if in_fit else 0)
    except InputError:
        raise InputError(
            f"{name} takes failures per hour, or FIT as in 100FIT; not {quoted(rate)}"
        ) from None
