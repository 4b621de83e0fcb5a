"""A record's temperatures and stresses, held against the plan's.

A row at another level is given its own acceleration: its time becomes the time at the plan's level
that ages a unit as much. Where the plan has no law for that, there is no verdict.
"""

import re
from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.acceleration import Acceleration, Heat, Stress, arrhenius
from lotlife.errors import quoted
from lotlife.records import vocabulary as words
from lotlife.records.record import Factor, Reading, Record
from lotlife.shell import shell_word
from lotlife.wording import figures, listed

_SCALES = {"celsius": (1.0, 273.15), "fahrenheit": (1 / 1.8, 459.67), "kelvin": (1.0, 0.0)}
_SYMBOL = re.compile(r"(?i)(?:(?<![a-z])|deg)([cfk])(?![a-z])|(celsius|fahrenheit|kelvin)")
_LEVEL = re.compile(r"([-+]?\d+(?:\.\d+)?) ?(?:[^\d\s]{0,5}|deg \w)")
_CELSIUS = re.compile(r"(?<![\w.])(-?\d{2,3}(?:\.\d+)?) ?(?:(?:[°º]|deg\.?)? ?C\b|℃)")
_VOLTS = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?) ?k?V\b")
_CALLED = {"celsius": "temperature", "stress": "stress"}
_FACTOR_TOLERANCE = 0.05
_OVEN_TOLERANCE = 2  # kelvin
_STRESS_TOLERANCE = 0.02
_AGEING_TOLERANCE = 0.15  # in the log of the factor

Condition = tuple[str, Factor]  # a column, with its role if it has one


def at_the_plans_conditions(reading: Reading, acceleration: Acceleration | None) -> list[Reading]:
    """As it stands; and with any column that looks like one of the plan's conditions taken so."""
    record = reading.record
    columns = [(role or _role_by_heading(x), x) for role, x in record.conditions]
    columns += [(_role_by_heading(each), each) for each in record.factors]
    plain = _as_named(record, columns, acceleration)
    if not acceleration:
        return [replace(reading, record=plain)]
    if not (guesses := _guesses(columns, acceleration)):
        return [replace(reading, record=_against_statements(plain, columns, acceleration))]
    names = [*dict.fromkeys(x.heading for _, x in guesses)]
    idle = listed([f"{quoted(name)} has no bearing" for name in names])
    found = [reading.further(plain, idle, *(("ignore", name) for name in names))]
    meaning = listed([f"{quoted(x.heading)} holds the {_CALLED[role]}" for role, x in guesses])
    named = replace(record, conditions=[*record.conditions, *guesses])
    taken = _as_named(named, [*columns, *guesses], acceleration)
    return [*found, reading.further(taken, meaning, *((role, x.heading) for role, x in guesses))]


def _as_named(
    record: Record, columns: list[Condition], acceleration: Acceleration | None
) -> Record:
    heat = acceleration.heat if acceleration else None
    temperatures = [(role, x) for role, x in columns if role in (*_SCALES, "temperature")]
    for factor in (x for role, x in columns if role == "stress"):
        record = _at_its_stress(record, factor, acceleration)
    if heat and temperatures:
        return _at_its_heat(record, temperatures, heat)
    for _, factor in temperatures:
        if laws := _exponential_in_heat(acceleration):
            record = _by_a_law(record, factor, _levels(factor), laws)
        else:
            record = _at_one_level(record, factor, 10 if acceleration else 20)
    return record


def _exponential_in_heat(acceleration: Acceleration | None) -> list[Stress]:
    """The laws that may be of temperature, such as a doubling for every 10 °C."""
    laws = acceleration.stresses if acceleration and not acceleration.heat else ()
    return [law for law in laws if law.law != "exponent" and 30 <= law.test <= 300]


def _guesses(columns: list[Condition], acceleration: Acceleration) -> list[Condition]:
    """For each of the plan's laws that no column is named for, the first whose values suit it."""
    roles, found = {role for role, _ in columns}, []
    open_columns = [x for role, x in columns if not role and _may_be_a_condition(x)]
    if acceleration.heat and not roles & {*_SCALES, "temperature"}:
        found += [("celsius", x) for x in open_columns if _may_be_heat(x)][:1]
    if "stress" not in roles:
        laws = acceleration.stresses
        found += [("stress", x) for x in open_columns if any(_suits(x, law) for law in laws)][:1]
    return found


def _against_statements(
    record: Record, columns: list[Condition], acceleration: Acceleration
) -> Record:
    """Where no column gives the conditions, a title, a heading or a stated factor may."""
    if any(role for role, _ in columns):
        return record
    for _, factor in columns:
        stated = _levels(factor) if words.names_acceleration(factor.heading) else np.empty(0)
        if (abs(stated / acceleration.factor - 1) > _FACTOR_TOLERANCE).any():
            cause = f"differs from the plan's factor of {figures(acceleration.factor)}"
            return _stopped(record, factor, cause)
    levels = [([law.use], law.test) for law in _exponential_in_heat(acceleration)]
    if heat := acceleration.heat:
        levels = [([x - 273.15 for x in heat.use.kelvins], heat.test - 273.15)]
    if not levels or record.in_use is not None or not record.time_column:
        return record
    (uses, test), *_ = levels
    said = [float(x) for text in record.captions for x in _CELSIUS.findall(text)]
    others = [x for x in said if min(abs(x - use) for use in uses) > _OVEN_TOLERANCE]
    if not others or any(abs(x - test) <= _OVEN_TOLERANCE for x in said):
        return record
    sentence = (
        f"The record speaks of {figures(others[0])} °C, but the plan is for a test at "
        f"{figures(test)} °C. Design the plan for the real temperature; or, if the "
        f"test ran at the plan's, give --column {shell_word(f'test_time={record.time_column}')}."
    )
    return record.contradicted(sentence)


def _role_by_heading(factor: Factor) -> str:
    are_degrees = all("°" in x and _LEVEL.fullmatch(x) for x in factor.labels)
    if words.names_temperature(factor.heading) or are_degrees:
        return "temperature"
    return "stress" if words.names_stress(factor.heading) and not _speaks_of_heat(factor) else ""


def _speaks_of_heat(factor: Factor) -> bool:
    return factor.numbers is None and any(map(_CELSIUS.search, factor.labels[:50]))


def _levels(factor: Factor, within: re.Pattern[str] = _CELSIUS) -> Floats:
    """Of each label, which may state it `within` other text; NaN where it is no level."""
    if factor.numbers is not None:
        return factor.numbers
    found = [within.search(label) or _LEVEL.fullmatch(label) for label in factor.labels]
    return np.array([float(each[1]) if each else np.nan for each in found])


def _are_set_points(record: Record, factor: Factor) -> bool:
    """A measurement differs from unit to unit; a setting is shared."""
    return record.kind != "units" or 2 * len(factor.labels) <= record.units


def _stopped(record: Record, factor: Factor, cause: str) -> Record:
    name = shell_word(factor.heading)
    sentence = (
        f"{quoted(factor.heading)} {cause}. If it has no bearing, give --ignore-column {name}."
    )
    return record.contradicted(sentence)


def _at_one_level(record: Record, factor: Factor, spread: float) -> Record:
    levels = _levels(factor)
    widest_step = np.diff(np.sort(levels)).max(initial=0)  # a room's climate drifts in small ones
    if np.isnan(levels).any() or widest_step <= spread or not _are_set_points(record, factor):
        return record
    cause = (
        f"runs from {figures(levels.min())} to {figures(levels.max())}, but the plan has no law "
        "for it. Design the plan with one, or judge the rows at the plan's level with --where"
    )
    return _stopped(record, factor, cause)


def _aged(record: Record, factor: Factor, log_factors: Floats) -> Record:
    """`log_factors` are for each label, against the plan's own level."""
    if not log_factors.any():
        return record
    if not (abs(log_factors) < 50).all():
        return _stopped(record, factor, "is blank in places, or holds what is no usable level")
    if record.kind in ("events", "running_total") and np.ptp(log_factors):
        cause = "changes between readings of a clock. Give the time at each level a row of its own"
        return _stopped(record, factor, cause)
    note = (
        f"Rows whose {quoted(factor.heading)} is not the plan's have their own acceleration, so "
        "their times were converted to the plan's conditions."
    )
    return record.scaled(np.exp(log_factors)[factor.codes]).using(factor, note)


def _in_kelvin(role: str, factor: Factor, heat: Heat) -> Floats | None:
    """None if neither an option, the heading, the cells nor the plan tells the scale."""
    found = {name: (_levels(factor) + zero) * degree for name, (degree, zero) in _SCALES.items()}
    said = _SYMBOL.findall(" ".join([factor.heading, *factor.labels[:50]]))
    initials = {"".join(each)[0].lower() for each in said}
    if role in found or len(initials) == 1:
        return found.get(role, next((x for name, x in found.items() if name[0] in initials), None))
    matching = (x for x in found.values() if (abs(x - heat.test) <= _OVEN_TOLERANCE).any())
    return None if initials else next(matching, None)


def _at_its_heat(record: Record, columns: list[Condition], heat: Heat) -> Record:
    """Of several columns, such as ambient and junction, the one that the plan is about."""
    read = [(x, found) for role, x in columns if (found := _in_kelvin(role, x, heat)) is not None]
    matching = [each for each in read if (abs(each[1] - heat.test) <= _OVEN_TOLERANCE).any()]
    if not matching and (len(columns) > 1 or not read):
        name = shell_word(f"celsius={columns[0][1].heading}")
        cause = (
            f"does not show the plan's {figures(heat.test - 273.15)} °C. If it is the test's "
            f"temperature, give --column {name}, or fahrenheit or kelvin"
        )
        return _stopped(record, columns[0][1], cause)
    factor, kelvins = min(matching or read, key=lambda each: np.nanmin(each[1], initial=np.inf))
    kelvins = np.where(abs(kelvins - heat.test) <= _OVEN_TOLERANCE, heat.test, kelvins.clip(1))
    return _aged(record, factor, arrhenius(heat.activation_energy, heat.test, kelvins))


def _may_be_a_condition(factor: Factor) -> bool:
    role, name = words.role_of(factor.heading), factor.heading
    is_place = words.names_a_place(name) and not words.names_lot(name)
    return role is None or is_place or words.names_a_test(name)


def _may_be_heat(factor: Factor) -> bool:
    """Temperatures in words, or the round numbers to which ovens are set."""
    if _speaks_of_heat(factor):
        return True
    levels = _levels(factor)
    return bool(((levels % 5 == 0) & (levels > 20) & (levels <= 300)).all() and levels.max() >= 40)


def _suits(factor: Factor, law: Stress) -> bool:
    """A few levels, from that of use to a little beyond the test's."""
    levels, (low, high) = _levels(factor, _VOLTS), sorted((law.use, law.test))
    is_only_heat = _speaks_of_heat(factor) and not any(map(_VOLTS.search, factor.labels))
    is_within = bool(((low <= levels) & (levels <= 1.2 * high)).all())
    return levels.size <= 4 and is_within and not is_only_heat


def _at_its_stress(record: Record, factor: Factor, acceleration: Acceleration | None) -> Record:
    levels = _levels(factor, _VOLTS)
    if np.isnan(levels).all():
        return record
    laws = [
        law
        for law in (acceleration.stresses if acceleration else ())
        if min(law.use, law.test) / 1.5 <= np.nanmin(levels)
        and np.nanmax(levels) <= max(law.use, law.test) * 1.5
    ]
    if not laws:
        spread = np.nanmax(abs(levels)) * (0.05 if acceleration else 0.15)
        return _at_one_level(record, factor, spread)
    return _by_a_law(record, factor, levels, laws)


def _by_a_law(record: Record, factor: Factor, levels: Floats, laws: list[Stress]) -> Record:
    """The one whose test level the column comes nearest."""
    if np.isnan(levels).all():
        return record
    law = min(laws, key=lambda each: np.nanmin(abs(levels - each.test)) / (abs(each.test) or 1))
    is_near = abs(levels - law.test) <= _STRESS_TOLERANCE * abs(law.test)
    is_named = any(role == "stress" and x is factor for role, x in record.conditions)
    if not is_near.any() and not is_named:
        name = shell_word(f"stress={factor.heading}")
        cause = f"never shows the plan's {figures(law.test)}. If it is that stress, give --column "
        cause += name
        return _stopped(record, factor, cause)
    logs = law.log_factor_between(law.test, levels)
    # A steep exponential law makes much of a small step in the level.
    is_near &= (abs(logs) <= _AGEING_TOLERANCE) | (law.law == "exponent")
    return _aged(record, factor, np.where(is_near, 0, logs))
