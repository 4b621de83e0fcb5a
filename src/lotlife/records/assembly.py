"""From a table to every plausible reading of it, in each of which all columns are accounted for."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from lotlife.decimals import Ints
from lotlife.errors import InputError, collected, flag, option
from lotlife.records import status_words
from lotlife.records.alternatives import as_readings
from lotlife.records.columns import Columns
from lotlife.records.kinds import Kinds
from lotlife.records.layout import Layout
from lotlife.records.lives import lives_of
from lotlife.records.obstacles import Obstacles
from lotlife.records.options import AGEING, CONDITIONS, ReadingOptions, keyword_for
from lotlife.records.record import Factor, Reading, Record, omissions
from lotlife.records.roles import assignments
from lotlife.records.selecting import selected
from lotlife.records.spans import starts_beside
from lotlife.records.units import RowReader, Rows
from lotlife.records.variations import fails_in_ties, looks_reversed, variations
from lotlife.time_units import DAYS, UNITS
from lotlife.wording import listed

_MOST_LOOKED_AT = 60  # of the columns left out
_MOST_LAYOUTS = 200
_REVERSED = (
    "The status looks reversed: the units at the longest time all failed at once. Say which value "
    "means a failure with --failed-value."
)


@dataclass(frozen=True)
class _Table:
    data: Columns
    options: ReadingOptions
    purposes: dict[int, str]  # of the columns that options and headings set aside
    parts: dict[str, int]  # stage and tester
    by: list[int]
    ignored: set[int]
    notes: list[str]

    @classmethod
    def of(cls, whole: Columns, options: ReadingOptions) -> "_Table":
        data, filtered = selected(replace(whole, decimal=options.decimal), options.where)
        ignored = {data.find(name, "ignore_column") for name in options.named("ignore")}
        usable = [k for k in range(data.width) if k not in ignored and not data.is_empty(k)]
        by, parts = [data.find(name, "by") for name in options.by], {}
        for role in ("stage", "tester"):
            named = [data.find(name, keyword_for(role)) for name in options.named(role)]
            if len(found := named or [k for k in usable if data.role(k) == role]) == 1:
                parts[role] = found[0]
        purposes = dict.fromkeys(filtered, "selects rows") | dict.fromkeys(by, "group")
        purposes |= {k: role for role, k in parts.items()}
        purposes |= {
            data.find(x, "column"): role for role, x in options.columns if role in CONDITIONS
        }
        notes = [f"{role.capitalize()}s from {data.title(k)}." for role, k in parts.items()]
        notes += [
            f"A blank under {data.title(k)} was read as the label above it."
            for k in sorted(purposes)
            if whole.labels_blocks(k)
        ]
        return cls(data, options, purposes, parts, by, ignored, notes)

    def _serves_twice(self, column: int) -> bool:
        role = self.data.role(column)
        if self.purposes[column] != "selects rows":
            return role == "mode"
        return role in ("time", "status", "mode", "count") or status_words.holds_status_words(
            self.data.keys(column)
        )

    def unused(self, layout: Layout) -> list[int]:
        """With the labels that select or group rows, which may still name a system."""
        data, taken = self.data, layout.columns | self.ignored
        taken |= {k for k in self.purposes if data.role(k) != "label"}
        found = [k for k in range(data.width) if k not in taken and not data.is_empty(k)]
        return found[:_MOST_LOOKED_AT]

    def records(self) -> dict[Layout, Record]:
        found: dict[Layout, Record] = {}
        errors: list[InputError] = []
        for layout, rows in self._plausible_rows():
            kinds = Kinds(self.data, layout, rows, self.unused(layout), self.options)
            with collected(errors):
                for each in kinds.layouts():
                    with collected(errors):
                        found[each] = self._record(each, rows)
        if found:
            return found
        raise errors[0] if errors else self._unfit()

    def _unfit(self) -> InputError:
        asked = self.options.layout
        cause = (
            f"does not fit {option('layout', asked)}"
            if asked
            else "holds no times, and no count of the units tested"
        )
        roles = (option("column", f"{role}=HEADING") for role in ("tested", "failures"))
        return self.data.sheet.error(None, f"{cause}; name its columns, as with {listed(roles)}")

    def _plausible_rows(self) -> Iterator[tuple[Layout, Rows]]:
        data, options, read, errors = self.data, self.options, {}, []
        reserved = self.ignored | {k for k in self.purposes if not self._serves_twice(k)}
        for number, layout in enumerate(assignments(data, options, reserved)):
            if number == _MOST_LAYOUTS:
                raise data.sheet.error(
                    None,
                    f"too many columns could be times or counts; name them with {option('column')}",
                )
            try:
                read[layout] = RowReader(data, layout, options).read()
            except InputError as error:
                if not number and not layout.is_guess:
                    raise
                errors.append(error)
        if not read:
            raise errors[0]
        natural = {x: rows for x, rows in read.items() if not _has_a_natural_rival(x, read)}
        for layout, rows in (natural or read).items():
            yield layout, rows
            for varied in variations(data, layout, rows, self.unused(layout), options):
                with suppress(InputError):
                    yield varied, RowReader(data, varied, options).read()

    def _record(self, layout: Layout, rows: Rows) -> Record:
        data, options = self.data, self.options
        if options.failed_value and layout.status is None:
            cause = f"no column holds the {option('failed_value')}; name one with "
            raise data.sheet.error(None, cause + option("status_column"))
        units, exposure = lives_of(data, layout, rows)
        if not (kept := units.counts > 0).any():
            raise data.sheet.error(None, "holds no units: every count is 0")
        index, roles = units.positions[kept], self.purposes | layout.roles
        left_out = [k for k in range(data.width) if k not in roles and not data.is_empty(k)]
        unexplained = [k for k in self.unused(layout) if k in left_out]
        stage, tester = (
            data.factor(self.parts[x])[index] if x in self.parts else None
            for x in ("stage", "tester")
        )
        time = layout.lists[0].times if layout.lists else layout.time
        is_dated = layout.earlier is not None and data.is_dated(layout.earlier)
        named = [UNITS[role] for role, _ in options.columns if role in UNITS]
        ageing = [role == "use_time" for role, _ in options.columns if role in AGEING]
        unit = (
            None if time is None else DAYS if is_dated else named[-1] if named else data.unit(time)
        )
        start = rows.start
        if start is None:
            start = starts_beside(data, unexplained, unit, options.date_order)
        omitted, doubts = [*map(data.heading, left_out)], Obstacles(data, layout, rows, unexplained)
        record = Record(
            data.sheet.name,
            units.lower[kept],
            units.upper[kept],
            units.counts[kept],
            np.array(data.sheet.numbers)[index],
            None if units.entry is None else units.entry[kept],
            stage,
            tester,
            group=reduce(Factor.crossed, map(data.factor, self.by))[index] if self.by else None,
            modes=self._pooled_modes(layout, unexplained, index[units.upper[kept] < np.inf]),
            factors=[
                data.factor(k)[index]
                for k in unexplained
                if data.role(k) not in ("mode", "time", "status") and not data.is_dated(k)
            ],
            columns_used=[data.heading(k) for k in sorted(roles)],
            columns_left_out=omitted,
            roles=roles,
            notes=[*data.notes, *units.notes, *self.notes, *omissions(omitted)],
            warnings=[
                *units.cautions,
                *([_REVERSED] if looks_reversed(data, layout, rows) else []),
            ],
            obstacles=[*doubts.hidden_failures(bool(options.named("time")))],
            contradictions=[*doubts.not_one_sample()],
            has_times=time is not None,
            start=None if start is None else start[index],
            status=None if layout.status is None else data.factor(layout.status)[index],
            kind=layout.kind,
            exposure=exposure,
            unit=unit,
            time_column=None if time is None else data.reference(time),
            has_unknown_unit=not named and time is not None and data.has_unknown_unit(time),
            captions=(*data.legends, "" if time is None else data.heading(time)),
            in_use=ageing[-1] if ageing else None,
            conditions=[
                (role if role in CONDITIONS else "", data.factor(k)[index])
                for k, role in self.purposes.items()
                if role in CONDITIONS or (role == "selects rows" and data.role(k) == "measure")
            ],
        )
        return record if is_dated else without_use(record, options, ("until", "date_order"))

    def _pooled_modes(self, layout: Layout, left_out: list[int], failed_rows: Ints) -> list[str]:
        """The modes among the failures, if there are several and the user chose none."""
        for column in () if layout.failed_value else (layout.status, *left_out):
            if column is not None and self.data.role(column) == "mode":
                factor = self.data.factor(column)
                modes = [
                    x for code in np.unique(factor.codes[failed_rows]) if (x := factor.labels[code])
                ]
                if len(modes) > 1:
                    return modes
        return []


def _has_a_natural_rival(layout: Layout, read: dict[Layout, Rows]) -> bool:
    """Whether this guess has many fail at the longest time, while another has all survive it."""
    if not layout.is_guess or (rows := read[layout]).failures is not None:
        return False
    last = rows.times == rows.times.max()
    is_split = 2 <= rows.failed[last].sum() < last.sum() < 4 * rows.failed[last].sum()
    if not (is_split or fails_in_ties(rows)):
        return False
    if layout.status is not None and last.all() and layout.failed_value != ("0",):
        return False  # with one time for all, nothing shows which units were stopped
    return any(
        other.time == layout.time and (found.failures is not None or not found.failed[last].any())
        for other, found in read.items()
    )


def readings_of(whole: Columns, options: ReadingOptions) -> list[Reading]:
    table = _Table.of(whole, options)
    return as_readings(table.data, table.records())


def without_use(record: Record, options: ReadingOptions, keywords: Iterable[str]) -> Record:
    """Options that this kind of data has no use for. The meaning of some cannot be passed over."""
    given = [name for name in keywords if name in options.for_tables]
    if grave := [
        name
        for name in given
        if name not in ("sheet", "delimiter", "decimal", "until", "date_order")
    ]:
        raise InputError(f"{option(grave[0])} needs a table with columns, not a list of times")
    unused = [f"{flag(name)} was not used: these data have no use for it." for name in given]
    return replace(record, warnings=[*record.warnings, *unused])
