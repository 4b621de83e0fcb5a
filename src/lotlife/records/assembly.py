"""From columns to a `Record` in which every column is accounted for."""

from collections.abc import Iterable
from dataclasses import replace
from functools import reduce

import numpy as np

from lotlife.decimals import Ints
from lotlife.errors import InputError, flag, option
from lotlife.records import doubts
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.detection import choose_layout
from lotlife.records.layout import Layout
from lotlife.records.options import ReadingOptions
from lotlife.records.record import Doubt, Factor, Record
from lotlife.records.selecting import selected
from lotlife.records.units import UnitReader

_MOST_LOOKED_AT = 60  # of the columns left out


def _part_column(
    data: Columns, options: ReadingOptions, role: str, ignored: set[int]
) -> int | None:
    keyword = f"{role}_column"
    if (given := options.columns.get(role)) is not None:
        return data.find(given, keyword)
    found = [
        k
        for k in range(data.width)
        if data.role(k) == role and k not in ignored and not data.is_empty(k)
    ]
    return found[0] if len(found) == 1 else None


def record_of(whole: Columns, options: ReadingOptions) -> Record:
    data, filtered = selected(replace(whole, decimal=options.decimal), options.where)
    ignored = {data.find(name, "ignore_column") for name in options.ignore_column}
    by = [data.find(name, "by") for name in options.by]
    stage, tester = (_part_column(data, options, role, ignored) for role in ("stage", "tester"))
    parts = {k for k in (stage, tester, *by) if k is not None}
    labelling = {
        k
        for k in filtered
        if data.role(k) not in ("time", "status", "mode", "count")
        and not words.holds_status_words(data.keys(k))
    }
    layout = choose_layout(
        data, options, ignored | labelling | {k for k in parts if data.role(k) != "mode"}
    )
    if options.failed_value and layout.status is None:
        raise data.sheet.error(
            None,
            f"no column holds the {option('failed_value')}; name one with "
            f"{option('status_column')}",
        )

    def read(layout: Layout) -> tuple[Record, Ints]:
        reader = UnitReader(data, layout, options)
        lower, upper, counts, index, entry = reader.read()
        rows = np.array(data.sheet.numbers)[index]
        record = Record(
            data.sheet.name,
            lower,
            upper,
            counts,
            rows,
            entry,
            stage=None if stage is None else data.factor(stage)[index],
            tester=None if tester is None else data.factor(tester)[index],
            group=reduce(Factor.crossed, map(data.factor, by))[index] if by else None,
            notes=[*data.notes, *reader.notes],
            has_times=layout.time is not None or bool(layout.lists),
        )
        return replace(record, doubts=[Doubt(each, record) for each in reader.cautions]), index

    record, index = read(layout)
    used = layout.columns | parts | filtered
    left_out = [k for k in range(data.width) if k not in used and not data.is_empty(k)]
    unexplained = [k for k in left_out if k not in ignored][:_MOST_LOOKED_AT]
    found = {
        k: doubts.about_column(data, layout, k, lambda other: read(other)[0]) for k in unexplained
    }
    found = {k: x for k, x in found.items() if x and not _is_settled(x, options)}
    factors = [
        data.factor(k)[index]
        for k in unexplained
        if data.role(k) not in ("mode", "time", "status") and not data.is_dated(k)
    ]
    part_factors = [x for x in (record.stage, record.tester, record.group) if x]
    is_coded = (
        layout.status is not None
        and data.keys(layout.status) <= {"0", "1"}
        and not options.failed_value
    )
    has_status = (
        layout.status is not None
        or bool(layout.lists or layout.tallies or layout.earlier_holds)
        or options.columns.get("status") is not None
        or not record.failed.all()
    )
    inspected = (
        layout.time is not None
        and layout.earlier is None
        and words.names_inspection(data.name(layout.time))
    )
    titles = ", ".join(map(data.title, left_out[:20]))
    record = replace(
        record,
        modes=_pooled_modes(data, layout, unexplained, index[record.failed], options),
        factors=factors,
        roles=dict.fromkeys(filtered, "selects rows")
        | dict.fromkeys(by, "group")
        | {k: role for k, role in ((stage, "stage"), (tester, "tester")) if k is not None}
        | layout.roles,
        columns_used=[data.heading(k) for k in sorted(used)],
        columns_left_out=[*map(data.heading, left_out)],
        notes=[
            *record.notes,
            *(
                f"{role} from {data.title(k)}."
                for k, role in ((stage, "Stages"), (tester, "Testers"))
                if k is not None
            ),
            *(
                f"A blank under {data.title(k)} was read as the label above it."
                for k in sorted(parts | filtered)
                if whole.labels_blocks(k)
            ),
            *([f"Left out: {titles}."] if left_out else []),
        ],
        doubts=[
            *record.doubts,
            *filter(None, found.values()),
            *(
                doubts.about_remarks(data, unexplained, record, index)
                if not options.failed_value
                else ()
            ),
            *doubts.about_ties(record, is_coded, has_status, inspected),
            *doubts.about_labels(factors, part_factors, record.counts),
        ],
    )
    is_dated = layout.earlier is not None and data.is_dated(layout.earlier)
    return record if is_dated else without_use(record, options, ("until", "date_order"))


def _is_settled(doubt: Doubt, options: ReadingOptions) -> bool:
    """By the option that the doubt would have asked for."""
    return doubt.settled_by in options.for_tables


def _pooled_modes(
    data: Columns, layout: Layout, left_out: list[int], failed_rows: Ints, options: ReadingOptions
) -> list[str]:
    """The modes among the failures, if there are several and the user chose none."""
    if options.failed_value:
        return []
    for column in (
        k for k in (layout.status, *left_out) if k is not None and data.role(k) == "mode"
    ):
        factor = data.factor(column)
        modes = [factor.labels[code] for code in np.unique(factor.codes[failed_rows])]
        if len(modes := [mode for mode in modes if mode]) > 1:
            return modes
    return []


def without_use(record: Record, options: ReadingOptions, keywords: Iterable[str]) -> Record:
    """Options that this kind of data has no use for. The meaning of some cannot be passed over."""
    given = [name for name in keywords if name in options.for_tables]
    if grave := [
        name
        for name in given
        if name not in ("sheet", "delimiter", "decimal", "until", "date_order")
    ]:
        raise InputError(f"{option(grave[0])} needs a table with columns, not a list of times")
    unused = [
        Doubt(f"{flag(name)} was not used: these data have no use for it.", record)
        for name in given
    ]
    return replace(record, doubts=[*record.doubts, *unused])
