"""A record's temperatures and stresses, held against the plan's.

A row at another level is given its own acceleration: its time becomes the time at the plan's level
that ages a unit as much. Where the plan has no law for that, there is no verdict.
"""

import re
import shlex
from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats
from lotlife.design.acceleration import Acceleration, Heat, Stress, arrhenius
from lotlife.errors import quoted
from lotlife.records import vocabulary as words
from lotlife.records.record import Factor, Reading, Record
from lotlife.wording import figures

_SCALES = {"celsius": (1.0, 273.15), "fahrenheit": (1 / 1.8, 459.67), "kelvin": (1.0, 0.0)}
_SYMBOL = re.compile(r"(?i)(?:(?<![a-z])|deg)([cfk])(?![a-z])|(celsius|fahrenheit|kelvin)")
_LEVEL = re.compile(r"([-+]?\d+(?:\.\d+)?) ?(?:[^\d\s]{0,5}|deg \w)")
_OVEN_TOLERANCE = 2  # kelvin
_STRESS_TOLERANCE = 0.02


def at_the_plans_conditions(reading: Reading, acceleration: Acceleration | None) -> list[Reading]:
    """As it stands; and with any column that looks like the plan's temperature taken for one."""
    record, heat = reading.record, acceleration.heat if acceleration else None
    columns = [(role or _role_by_heading(x), x) for role, x in record.conditions]
    columns += [(_role_by_heading(each), each) for each in record.factors]
    temperatures = [(role, x) for role, x in columns if role in (*_SCALES, "temperature")]
    for factor in (x for role, x in columns if role == "stress"):
        record = _at_its_stress(record, factor, acceleration)
    if heat and temperatures:
        return [replace(reading, record=_at_its_heat(record, temperatures, heat))]
    for _, factor in temperatures:
        record = _at_one_level(record, factor, 10 if acceleration else 20)
    hot = [x for role, x in columns if heat and not role and _may_be_heat(record, x, heat)]
    if not heat or not hot:
        return [replace(reading, record=record)]
    title, scaled = quoted(hot[0].heading), _at_its_heat(record, [("celsius", hot[0])], heat)
    return [
        reading.further(record, f"{title} has no bearing", ("ignore", hot[0].heading)),
        reading.further(scaled, f"{title} is the temperature", ("celsius", hot[0].heading)),
    ]


def _role_by_heading(factor: Factor) -> str:
    if words.names_temperature(factor.heading) or all("°" in x for x in factor.labels):
        return "temperature"
    return "stress" if words.names_stress(factor.heading) else ""


def _levels(factor: Factor) -> Floats:
    """Of each label; NaN where it is no level."""
    if factor.numbers is not None:
        return factor.numbers
    found = [_LEVEL.fullmatch(label) for label in factor.labels]
    return np.array([float(each[1]) if each else np.nan for each in found])


def _are_set_points(record: Record, factor: Factor) -> bool:
    """A measurement differs from unit to unit; a setting is shared."""
    return record.kind != "units" or 2 * len(factor.labels) <= record.units


def _stopped(record: Record, factor: Factor, cause: str) -> Record:
    name = shlex.quote(factor.heading)
    sentence = (
        f"{quoted(factor.heading)} {cause}. If it has no bearing, give --ignore-column {name}."
    )
    return replace(record, contradictions=[*record.contradictions, sentence])


def _at_one_level(record: Record, factor: Factor, spread: float) -> Record:
    levels = _levels(factor)
    if np.isnan(levels).any() or np.ptp(levels) <= spread or not _are_set_points(record, factor):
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


def _at_its_heat(record: Record, columns: list[tuple[str, Factor]], heat: Heat) -> Record:
    """Of several columns, such as ambient and junction, the one that the plan is about."""
    read = [(x, found) for role, x in columns if (found := _in_kelvin(role, x, heat)) is not None]
    matching = [each for each in read if (abs(each[1] - heat.test) <= _OVEN_TOLERANCE).any()]
    if not matching and (len(columns) > 1 or not read):
        name = shlex.quote(f"celsius={columns[0][1].heading}")
        cause = (
            f"does not show the plan's {figures(heat.test - 273.15)} °C. If it is the test's "
            f"temperature, give --column {name}, or fahrenheit or kelvin"
        )
        return _stopped(record, columns[0][1], cause)
    factor, kelvins = min(matching or read, key=lambda each: np.nanmin(each[1], initial=np.inf))
    kelvins = np.where(abs(kelvins - heat.test) <= _OVEN_TOLERANCE, heat.test, kelvins.clip(1))
    return _aged(record, factor, arrhenius(heat.activation_energy, heat.test, kelvins))


def _may_be_heat(record: Record, factor: Factor, heat: Heat) -> bool:
    """Round set points, of which one is the plan's."""
    if words.role_of(factor.heading) == "label" and not words.names_a_place(factor.heading):
        return False
    levels = _levels(factor)
    is_round = bool(((levels % 5 == 0) & (levels > 20) & (levels < 400)).all())
    return is_round and levels.size > 1 and bool((abs(levels + 273.15 - heat.test) < 0.5).any())


def _at_its_stress(record: Record, factor: Factor, acceleration: Acceleration | None) -> Record:
    levels = _levels(factor)
    if np.isnan(levels).all():
        return record

    def distance(law: Stress) -> float:
        return float(np.nanmin(abs(levels / law.test - 1)))

    laws = [
        law
        for law in (acceleration.stresses if acceleration else ())
        if min(law.use, law.test) / 1.5 <= np.nanmin(levels)
        and np.nanmax(levels) <= max(law.use, law.test) * 1.5
    ]
    if not laws:
        spread = np.nanmax(abs(levels)) * (0.05 if acceleration else 0.15)
        return _at_one_level(record, factor, spread)
    law = min(laws, key=distance)
    ratios = np.where(abs(levels / law.test - 1) <= _STRESS_TOLERANCE, 1, levels / law.test)
    if distance(law) > _STRESS_TOLERANCE and not any(x is factor for _, x in record.conditions):
        name = shlex.quote(f"stress={factor.heading}")
        cause = f"never shows the plan's {figures(law.test)}. If it is that stress, give --column "
        cause += name
        return _stopped(record, factor, cause)
    return _aged(record, factor, law.exponent * np.log(ratios))
