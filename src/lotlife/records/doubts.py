"""Looking over a record once it is read, for signs that it means something else."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from lotlife.decimals import Floats, Ints
from lotlife.errors import InputError, option, quoted
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.layout import Layout
from lotlife.records.record import Doubt, Factor, Record
from lotlife.records.spans import is_ordered, shares_inspections
from lotlife.wording import typed

Reader = Callable[[Layout], Record]

_MANY_TIES = 3


def _with_flags(sentence: str) -> str:
    return InputError(sentence).with_flags()


def about_column(data: Columns, layout: Layout, column: int, read: Reader) -> Doubt | None:
    """What a column that was left out might have changed."""
    title, role, keys = data.title(column), data.role(column), data.keys(column)
    numbers = data.numbers_if_any(column)

    def doubt(resembles: str, keyword: str, other: Layout) -> Doubt | None:
        try:
            reading = read(other)
        except InputError:
            reading = None
        sentence = (
            f"{title} was left out, but looks like {resembles}. If so, give "
            f"{option(keyword, column + 1)}; if not, {option('ignore_column', column + 1)}."
        )
        return Doubt(_with_flags(sentence), reading, keyword)

    if len(keys) > 1 and all(map(words.is_time_unit, keys)):
        raise data.sheet.error(
            None, f"{title} gives the times in different units; convert them to one"
        )
    if (
        layout.time is not None
        and data.name(column)
        and data.name(column) == data.name(layout.time)
    ):
        return Doubt(
            _with_flags(
                f"Column {column + 1} is also headed {title}, and was left out. If it holds more "
                "units, put them under the others; if not, give "
                f"{option('ignore_column', column + 1)}."
            )
        )
    if layout.time is None or data.is_dated(column):
        is_telling = (
            numbers is not None
            and (role in ("time", "count") or _looks_like_counts(numbers))
            and role != "label"
        )
        return Doubt(f"{title} was left out, but may hold times or counts.") if is_telling else None
    if numbers is None:
        if (keys and words.holds_status_words(keys)) or (
            words.hints_at_status(keys) and layout.status is None
        ):
            return doubt("a status", "status_column", replace(layout, status=column, mode=None))
        return None
    if role in ("label", "stage", "tester", "mode"):
        return None
    times = data.numbers_if_any(layout.time)
    if (
        times is not None
        and layout.earlier is None
        and is_ordered(numbers, times)
        and (shares_inspections(numbers, times) or words.names_inspection(data.name(column)))
    ):
        return doubt(
            "the start of an inspection interval",
            "lower_column",
            replace(layout, earlier=column, earlier_holds="lower"),
        )
    if words.names_entry(data.name(column)) and layout.earlier is None:
        return doubt(
            "an age at delayed entry",
            "entry_column",
            replace(layout, earlier=column, earlier_holds="entry"),
        )
    if role == "status" and keys <= {"0", "1"}:
        return doubt(
            "a status", "status_column", replace(layout, status=column, mode=None, tallies=None)
        )
    if _looks_like_counts(numbers) and role != "time":
        if layout.count is not None or layout.tallies:
            return (
                None if role is None else Doubt(f"{title} was left out, but may count units too.")
            )
        return doubt("counts of units", "count_column", replace(layout, count=column))
    if role in ("time", "status") and layout.earlier_holds != "start":
        return doubt("a second time", "time_column", replace(layout, time=column))
    return None


def about_remarks(
    data: Columns, left_out: list[int], record: Record, positions: Ints
) -> Iterator[Doubt]:
    """Such as "failed at 320 h and replaced", beside a unit that was read as a survivor."""
    for column in (k for k in left_out if data.role(k) is None and not data.is_numeric(k)):
        cells = data.cells(column)
        telling = {
            cell for cell in set(cells) if " " in str(cell) and words.tells_of_a_failure(str(cell))
        }
        if not telling:
            continue
        marked = np.array([cell in telling for cell in cells])[positions] & ~record.failed
        if marked.any():
            row = marked.argmax()
            sentence = (
                f"Row {record.rows[row]} was read as no failure, but says "
                f"{quoted(cells[positions[row]])}. If the unit failed, mend the row; if not, give "
                f"{option('ignore_column', column + 1)}."
            )
            failing = replace(record, upper=np.where(marked, record.lower, record.upper))
            yield Doubt(_with_flags(sentence), failing)


def _looks_like_counts(numbers: Floats) -> bool:
    """Whole numbers, some of them small, that neither number the rows nor mark equal groups."""
    if (
        np.isnan(numbers).any()
        or (numbers % 1).any()
        or not 0 <= numbers.min() < 10
        or numbers.max() < 2
    ):
        return False
    sizes = np.unique(numbers, return_counts=True)[1]
    numbers_rows = numbers.size > 2 and (np.diff(np.sort(numbers)) == 1).all()
    return not numbers_rows and not (sizes.min() == sizes.max() > 1)


def about_ties(
    record: Record, is_coded: bool, has_status: bool, inspected: bool
) -> Iterator[Doubt]:
    """Lives are continuous, so many failures at one instant are something else."""
    exact = record.lower == record.upper
    last = record.lower == record.lower.max()
    tied = int(record.counts[exact & last].sum())
    if (
        tied >= _MANY_TIES
        and exact[last].all()
        and 2 * tied >= record.failures
        and (is_coded or not has_status)
    ):
        at = f"{tied} units fail at just {typed(record.lower.max())}, the longest time"
        if is_coded:
            swapped = replace(record, upper=np.where(exact, np.inf, record.lower))
            yield Doubt(
                _with_flags(
                    f"The status looks reversed: {at}, and none is still running then. If so, name "
                    f"the other value with {option('failed_value')}."
                ),
                swapped,
            )
        else:
            running = replace(record, upper=np.where(last, np.inf, record.upper))
            yield Doubt(
                f"{at}. If they were still running, add a status column or mark them with +.",
                running,
            )
    elif exact.any() and (inspected or _on_a_schedule(record.upper[exact], record.counts[exact])):
        schedule = np.unique(np.append(0, record.lower))
        before = schedule[np.searchsorted(schedule, record.lower).clip(1) - 1]
        yield Doubt(
            "Failures were read as exact times, but look as if found at inspections. If so, add a "
            "column with the inspection before, and name it with --lower-column.",
            replace(record, lower=np.where(exact, before, record.lower)),
        )


def _on_a_schedule(times: Floats, counts: Floats) -> bool:
    distinct = np.unique(times)
    return 2 <= distinct.size <= 12 and counts.sum() >= 4 * distinct.size


def _is_label(factor: Factor) -> bool:
    return words.role_of(factor.heading) == "label" and "date" not in factor.heading.casefold()


def about_labels(labels: list[Factor], parts: list[Factor], counts: Floats) -> Iterator[Doubt]:
    """`labels` are the columns left out; `parts` those of stage, tester and group."""
    for factor in labels:
        classes = np.unique(factor.codes).size
        if words.names_serial(factor.heading) and (counts == 1).all() and "" not in factor.labels:
            # Numbering may start afresh in each tester, or under any other label.
            others = [*parts, *(x for x in labels if x is factor or _is_label(x))]
            distinct = np.unique(np.column_stack([x.codes for x in others]), axis=0)
            if classes > 1 and len(distinct) < factor.codes.size:
                yield Doubt(
                    _with_flags(
                        f"{quoted(factor.heading)} repeats, but each row was read as a unit of its "
                        f"own. If they are, give {option('ignore_column')} for it; if not, keep "
                        "one row for each unit."
                    )
                )
