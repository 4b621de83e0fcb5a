"""A record's times on the plan's clock: in its unit, and not yet multiplied by any acceleration."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from lotlife.design.demonstration import Demonstration
from lotlife.design.requirement import FailureRate
from lotlife.errors import InputError, option, quoted
from lotlife.records.record import Reading, Record
from lotlife.records.vocabulary import has_a_multiplier, names_time_in_use
from lotlife.shell import shell_word
from lotlife.time_units import HOURS, UNITS, TimeUnit

_MANY_TIMES = 5  # as long as the plan asks
_HARDLY_BEGUN = 0.05
_LONGEST_IN_A_CHAMBER = 20_000  # hours

# Those that a log, or a plan, is likely to be in without saying so.
_USUAL = [UNITS[name] for name in ("seconds", "minutes", "hours", "days", "weeks", "kilohours")]
_USUAL += [UNITS["cycles"], UNITS["kilocycles"]]

ShareRun = Callable[[Record], float | None]


def on_the_plans_clock(
    reading: Reading, given: Demonstration, share_run: ShareRun
) -> list[Reading]:
    """As it stands, and in each other way that the length of its times suggests."""
    record, unit = reading.record, given.terms.requirement.unit
    is_timed = record.unit is None or record.unit.measures == "time"
    if isinstance(given.terms.requirement, FailureRate) and is_timed:  # a bare rate is per hour
        unit = unit or HOURS
    factor = given.acceleration.factor if given.acceleration else 1
    if not record.time_column:
        return [reading]
    plain, column = _converted(record, unit), record.time_column
    if record.in_use is not None:
        return [replace(reading, record=_in_the_chamber(plain, factor) if record.in_use else plain)]
    share, others = share_run(plain), []
    if record.has_unknown_unit and _may_differ(unit, share):
        return [replace(reading, record=_in_no_known_unit(plain, column))]
    is_aged = factor != 1 and _looks_accelerated(plain, factor, share)
    if is_aged:
        meaning = "its times are already multiplied by the acceleration factor"
        others.append(
            reading.further(_in_the_chamber(plain, factor), meaning, ("use_time", column))
        )
    if record.unit is None:
        for other in _units_of_the_record(unit or HOURS, share):
            changed = _converted(replace(record, unit=other), unit or HOURS)
            found = reading.further(changed, f"its times are in {other.name}", (other.name, column))
            others.append(found if unit else _with_the_plan_in(found, HOURS))
    elif unit is None and not (is_aged and record.unit == HOURS):
        for other in _units_of_the_plan(record.unit, share):
            others.append(
                _with_the_plan_in(replace(reading, record=_converted(record, other)), other)
            )
    if not others:
        return [replace(reading, record=plain)]
    in_unit = (
        f"in {known.name}, and so are the plan's"
        if (known := unit or record.unit)
        else "in the plan's unit"
    )
    meaning = f"its times are {'those in the chamber, ' if is_aged else ''}{in_unit}"
    return [reading.further(plain, meaning, ("test_time", column)), *others]


def _may_differ(unit: TimeUnit | None, share: float | None) -> bool:
    """A plan that names no unit is taken to be in the record's, unless its length is far off."""
    if share is None:
        return unit is not None
    return not (1 <= share <= 1.05 if unit else _HARDLY_BEGUN <= share < _MANY_TIMES)


def _in_no_known_unit(record: Record, column: str) -> Record:
    naming = "" if has_a_multiplier(column) else ", or name theirs with --column UNIT=HEADING"
    sentence = (
        f"The heading {quoted(column)} gives a unit that is not understood. Convert the times to "
        f"the plan's unit{naming}. If they are in it already, give --column "
        f"{shell_word(f'test_time={column}')}."
    )
    return record.contradicted(sentence)


def _with_the_plan_in(reading: Reading, unit: TimeUnit) -> Reading:
    return replace(
        reading.further(reading.record, f"the plan is in {unit.name}"), time_unit=unit.name
    )


def _converted(record: Record, unit: TimeUnit | None) -> Record:
    if not record.unit or record.unit == (unit or HOURS):
        return record
    if not unit:
        note = f"The plan names no unit, so its times were taken to be in {record.unit.name} too."
        return replace(record, notes=[*record.notes, note])
    if record.unit.measures != unit.measures:
        raise InputError(
            f"{record.name}: its times are in {record.unit.name}, and the plan's in {unit.name}; "
            f"name a column in {unit.name} with {option('time_column')}, or design the plan with "
            f"{option('time_unit', record.unit.name)}"
        )
    note = f"Times were converted from {record.unit.name} to {unit.name}."
    return replace(record.scaled(record.unit.per(unit)), unit=unit, notes=[*record.notes, note])


def _in_the_chamber(record: Record, factor: float) -> Record:
    note = "Times were those in use, and were divided by the acceleration factor."
    return replace(record.scaled(1 / factor), notes=[*record.notes, note])


def _like(unit: TimeUnit) -> list[TimeUnit]:
    return [each for each in _USUAL if each.measures == unit.measures and each != unit]


def _nearest(shares: dict[TimeUnit, float]) -> Iterator[TimeUnit]:
    """The unit that brings a record of many times the plan's length nearest to it."""
    possible = [x for x, share in shares.items() if share >= _HARDLY_BEGUN]
    yield from sorted(possible, key=lambda each: abs(math.log(shares[each])))[:1]


def _units_of_the_record(plans: TimeUnit, share: float | None) -> Iterator[TimeUnit]:
    if not share:
        return
    shares = {each: share * each.per(plans) for each in _like(plans)}
    if share >= _MANY_TIMES:
        yield from _nearest({x: shares[x] for x in shares if x.size < plans.size})
    else:
        yield from (x for x in shares if x.size > plans.size and 1 <= shares[x] <= 2.5)


def _units_of_the_plan(records: TimeUnit, share: float | None) -> Iterator[TimeUnit]:
    """Most plans are in hours. Few are in anything shorter."""
    if records.measures == "time" and records != HOURS and not (share and 1 <= share <= 1.25):
        in_hours = (share or 0) * records.per(HOURS)
        if records.size < HOURS.size or (share and abs(math.log(in_hours)) < abs(math.log(share))):
            yield HOURS
            records, share = HOURS, in_hours
    if share and share >= _MANY_TIMES:
        longer = [x for x in (*_like(records), UNITS["years"]) if x.measures == records.measures]
        yield from _nearest({x: share * records.per(x) for x in longer if x.size > records.size})


def _looks_accelerated(record: Record, factor: float, share: float | None) -> bool:
    if names_time_in_use(record.time_column or ""):
        return True
    if share is None:
        in_hours = record.unit in (None, HOURS) and record.has_lives
        return in_hours and record.lower.max() > _LONGEST_IN_A_CHAMBER
    return factor > 1.3 and share >= max(min(_MANY_TIMES, 0.9 * factor), _HARDLY_BEGUN * factor)
