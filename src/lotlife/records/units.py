"""From columns in a known layout to what each row says: an interval, and any counts."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from lotlife.decimals import Floats, Ints
from lotlife.errors import option, quoted
from lotlife.records import status_words
from lotlife.records import vocabulary as words
from lotlife.records.columns import Columns
from lotlife.records.dates import day_given
from lotlife.records.layout import Layout
from lotlife.records.options import ReadingOptions
from lotlife.records.spans import days_in
from lotlife.records.statuses import Statuses, fraction, read_statuses, second_result

_MAX_COUNT = 10**9

Mask = NDArray[np.bool_]


@dataclass(frozen=True)
class Rows:
    lower: Floats
    upper: Floats
    counts: Floats
    positions: Ints  # of each one among the columns' rows
    entry: Floats | None = None
    failures: Floats | None = None  # if a column counts them; no row is then marked as running
    survivors: Floats | None = None
    notes: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()  # what had to be assumed
    start: Floats | None = None  # for each of the columns' rows, after the first to start

    @property
    def failed(self) -> Mask:
        return self.upper < np.inf if self.failures is None else self.failures > 0

    @property
    def times(self) -> Floats:
        return np.where(self.upper < np.inf, self.upper, self.lower)


class RowReader:
    def __init__(self, data: Columns, layout: Layout, options: ReadingOptions) -> None:
        self.data, self.layout, self.options = data, layout, options
        self.notes: list[str] = []
        self.cautions: list[str] = []
        self.start: Floats | None = None

    def read(self) -> Rows:
        rows = self._lists() if self.layout.lists else self._counted(self._rows())
        return replace(
            rows, notes=tuple(self.notes), cautions=tuple(self.cautions), start=self.start
        )

    def _refuse(self, wrong: Mask, cause: str) -> None:
        if wrong.any():
            raise self.data.sheet.error(int(wrong.argmax()), cause)

    def _values(self, column: int, what: str, needed: Mask | bool = True) -> Floats:
        values, cells = self.data.numbers(column, what), self.data.cells(column)
        if (absent := np.isnan(values) & needed).any():
            cell = cells[absent.argmax()]
            self._refuse(
                absent, f"the {what} {f'{quoted(cell)} is not a number' if cell else 'is missing'}"
            )
        wrong = (values < 0) | np.isinf(values)
        if what == "count":
            wrong |= (values % 1 > 0) | (values > _MAX_COUNT)
            if merged := self.data.sheet.merged.get(column):
                raise self.data.sheet.error(
                    None,
                    f"the count in the merged cells {merged} may be for each row or for all; "
                    "unmerge them",
                )
        if wrong.any():
            cause = "is negative" if values[wrong.argmax()] < 0 else f"is not a usable {what}"
            self._refuse(wrong, f"the {what} {quoted(cells[wrong.argmax()])} {cause}")
        return values

    def _marked_running(self, column: int) -> Mask:
        return np.array([isinstance(x, str) and x.endswith("+") for x in self.data.cells(column)])

    def _lists(self) -> Rows:
        parts = []
        for each in self.layout.lists:
            times = self._values(each.times, "time", needed=False)
            present = ~np.isnan(times)
            counts = (
                np.ones(times.size)
                if each.counts is None
                else self._values(each.counts, "count", present)
            )
            if (
                sum(other.counts == each.counts for other in self.layout.lists) == 1
                and each.counts is not None
            ):
                self._refuse(~present & (counts > 0), "the time is missing")
            upper = np.where(self._marked_running(each.times) | (not each.failed), np.inf, times)
            parts.append([x[present] for x in (times, upper, counts, np.arange(times.size))])
            counted = "" if each.counts is None else f", counted in {self.data.title(each.counts)}"
            kind = "failure" if each.failed else "units still running"
            self.notes.append(f"Times of {kind} from {self.data.title(each.times)}{counted}.")
        lower, upper, counts, positions = map(np.concatenate, zip(*parts, strict=True))
        return Rows(lower, upper, counts, positions)

    def _rows(self) -> Rows:
        layout, title = self.layout, self.data.title
        if layout.time is None:
            lower, upper = self._passes_and_failures()
        elif layout.last_seen is not None and layout.earlier is None:
            self.notes.append(
                f"Times of failure from {title(layout.time)}; units with none ran for "
                f"{title(layout.last_seen)}."
            )
            ends = self._values(layout.time, "time", needed=False)
            times = np.where(np.isnan(ends), self._values(layout.last_seen, "time"), ends)
            lower, upper = self._at_times(times, np.isnan(ends))
        elif layout.earlier is not None and layout.earlier_holds == "lower":
            lower, upper = self._intervals(layout.earlier, layout.time)
        elif layout.earlier is not None and layout.earlier_holds == "start":
            lower, upper = self._since_start(layout.earlier, layout.time)
        else:
            self.notes.append(f"Times from {title(layout.time)}.")
            times, running = self._values(layout.time, "time"), self._marked_running(layout.time)
            lower, upper = self._at_times(times, running)
        lower, upper = self._by_its_clock(lower, upper)
        entry = None
        if layout.entry is not None:
            entry = np.nan_to_num(self._values(layout.entry, "age at entry", needed=False))
            # One that had failed by its first inspection had still lived until it entered.
            lower = np.where((lower == 0) & (entry < upper) & (upper < np.inf), entry, lower)
            self._refuse(entry > lower, "the unit enters after its time, or fails before it enters")
            self.notes.append(
                f"Delayed entry: each unit was observed from the age in {title(layout.entry)}."
            )
        return Rows(lower, upper, np.ones(lower.size), np.arange(lower.size), entry)

    def _by_its_clock(self, lower: Floats, upper: Floats) -> tuple[Floats, Floats]:
        if self.layout.clock == "runout_time":
            self.notes.append("Units at the longest time were still running.")
            return lower, np.where(lower == lower.max(), np.inf, upper)
        if self.layout.clock == "inspection_time":
            self.notes.append("Each failure came since the inspection before.")
            schedule = np.unique(np.append(0, lower))
            before = schedule[np.searchsorted(schedule, lower).clip(1) - 1]
            return np.where(lower == upper, before, lower), upper
        return lower, upper

    def _counted(self, rows: Rows) -> Rows:
        layout, title = self.layout, self.data.title
        counting = [k for k in (layout.failures, layout.survivors) if k is not None]
        if counting and (parts := fraction(self.data, counting[0], layout.failures is None)):
            self.notes.append(f"Failures and units tested from {title(counting[0])}.")
            rows = replace(rows, failures=parts[0], counts=parts[1])
        elif layout.failures is None and layout.survivors is not None:
            rows = replace(rows, failures=self._not_surviving(layout.survivors))
        elif counting:
            counts = [np.nan_to_num(self._values(k, "count", needed=False)) for k in counting]
            if layout.status is not None:  # a row that is marked as failed has a failure
                counts[0] = np.maximum(counts[0], rows.upper < np.inf)
                rows = replace(rows, upper=rows.times)
            others = f", and of survivors from {title(counting[1])}" if counting[1:] else ""
            self.notes.append(f"Counts of failures from {title(counting[0])}{others}.")
            rows = replace(rows, failures=counts[0], survivors=counts[1] if counts[1:] else None)
        if layout.count is not None:
            self.notes.append(f"Counts of units from {title(layout.count)}.")
            rows = replace(rows, counts=self._values(layout.count, "count"))
        if layout.lots is not None:
            self.notes.append(f"Each count is that of one of the lots under {title(layout.lots)}.")
            rows = replace(rows, counts=rows.counts * self._values(layout.lots, "count"))
        for column in layout.results:
            self.notes.append(f"A unit that failed under {title(column)} failed too.")
            more = second_result(self.data, column)
            if more is None:
                raise self.data.sheet.error(None, f"{title(column)} holds no results")
            if rows.failures is not None:
                rows = replace(rows, failures=rows.failures + more)
            else:
                fresh = (more > 0) & ~rows.failed
                upper = np.where(fresh, np.maximum(rows.lower, layout.time is None), rows.upper)
                rows = replace(rows, lower=np.where(fresh, 0, rows.lower), upper=upper)
        return rows

    def _not_surviving(self, column: int) -> Floats:
        title, tested = self.data.title(column), self.layout.count
        if tested is None or self.layout.lots is not None:
            roles = (option("column", f"{role}=HEADING") for role in ("failures", "tested"))
            raise self.data.sheet.error(
                None, f"the survivors under {title} need a count beside them: {' or '.join(roles)}"
            )
        self.notes.append(f"Units that are not counted under {title} failed.")
        failures = self._values(tested, "count") - self._values(column, "count")
        self._refuse(failures < 0, "more units survived than were tested")
        return failures

    def _statuses(self, may_be_blank: bool = False) -> Statuses | None:
        layout, data, wanted = self.layout, self.data, list(self.layout.failed_value)
        if layout.status is None:
            return None
        found = read_statuses(
            data, layout.status, [] if layout.mode is not None else wanted, may_be_blank
        )
        self.notes.append(f"Status from {data.title(layout.status)}: {found.meaning}.")
        if layout.mode is None:
            return found
        picked = read_statuses(data, layout.mode, wanted, may_be_blank=True)
        self.notes.append(
            f"Under {data.title(layout.mode)}, only {picked.meaning}; other units were suspended."
        )
        self._refuse(
            (found.left | found.interval) & ~picked.failed,
            "a unit that failed by another mode has no time at which to be suspended",
        )
        return found._replace(failed=found.failed & picked.failed)

    def _passes_and_failures(self) -> tuple[Floats, Floats]:
        """With the test's length as the unit of time."""
        status = self._statuses()
        self.notes.append("There are no times, so each unit passed or failed the whole test.")
        if status is None or self.layout.status is None or self.layout.failures is not None:
            return np.ones(len(self.data.sheet.rows)), np.ones(len(self.data.sheet.rows))
        cells = self.data.cells(self.layout.status)
        passed = np.array([status_words.is_a_pass(words.status_key(cell)) for cell in cells])
        if self.layout.failed_value and len(self.data.keys(self.layout.status)) < 3:
            passed |= ~np.array([status_words.names_a_survivor(words.status_key(x)) for x in cells])
        if (~passed & ~status.failed).any():
            self.notes.append("Units that neither failed nor passed have no known outcome.")
        return np.where(passed & ~status.failed, 1.0, 0.0), np.where(status.failed, 1.0, np.inf)

    def _at_times(self, times: Floats, running: Mask) -> tuple[Floats, Floats]:
        status = self._statuses()
        if status is None:
            if self.layout.failures is None and self.layout.last_seen is None:
                but = ", but for those marked +" if running.any() else ""
                self.notes.append(f"There is no status column, so every time is a failure{but}.")
            return times, np.where(running, np.inf, times)
        self._refuse(
            status.failed & running,
            "the time is marked + as still running, but the status says it failed",
        )
        self._refuse(
            status.interval,
            "the status says interval, but there is only one time; name the ends with "
            f"{option('lower_column')} and {option('upper_column')}",
        )
        if status.left.any():
            self.notes.append("A left-censored unit failed at some time up to its own.")
        return np.where(status.left, 0, times), np.where(status.failed, times, np.inf)

    def _intervals(self, first: int, second: int) -> tuple[Floats, Floats]:
        title = self.data.title
        self.notes.append(
            f"Each unit failed after {title(first)} and by {title(second)}, or was still running."
        )
        low, high = (self._values(k, "time", needed=False) for k in (first, second))
        self._refuse(np.isnan(low) & np.isnan(high), "the time is missing")
        self._refuse(low > high, f"{title(first)} is later than {title(second)}")
        status = self._statuses()
        running = ~status.failed if status else np.isnan(high) | self._marked_running(second)
        if status:
            self._refuse(status.left & (low > 0) & (low < high), "a left-censored unit has a start")
            high = np.where(status.left & np.isnan(high), low, high)
            low = np.where(status.left, 0, low)
            self._refuse(
                status.failed & np.isnan(high), "the unit failed, but its interval has no end"
            )
        last_seen = np.where(np.isnan(low), high, low)
        if words.names_inspection(self.data.name(first)):  # Weibull++: suspended at the end time
            last_seen = np.fmax(low, high)
        elif (running & (low < high)).any():
            self.cautions.append(
                "Some units that were still running have two times. Each was taken to be last "
                f"seen at {title(first)}."
            )
        return np.where(running, last_seen, np.nan_to_num(low)), np.where(running, np.inf, high)

    def _since_start(self, first: int, second: int) -> tuple[Floats, Floats]:
        data, title, seen = self.data, self.data.title, self.layout.last_seen
        if not data.is_dated(first):
            self.notes.append(f"Times from {title(first)} to {title(second)}.")
            start = self._values(first, "start")
            times, self.start = (
                _difference(self._values(second, "time"), start),
                start - start.min(),
            )
            self._refuse(times < 0, "the unit ends before it starts")
            return self._at_times(times, self._marked_running(second))
        order, until = self.options.date_order, self.options.until
        days = days_in(data, [k for k in (first, second, seen) if k is not None], order)
        start, end, running = days[first], days[second], np.isnan(days[second])
        self._refuse(np.isnan(start), "the date of the start is missing")
        self.notes.append(f"Times are in days, from {title(first)} to {title(second)}.")
        if seen is not None:
            end = np.where(running, days[seen], end)
            self.notes.append(f"Units with no such date were running until {title(seen)}.")
        self._refuse(end < start, "the unit ends before it starts")
        if status := self._statuses(may_be_blank=True):
            self._refuse(status.failed & running, "the unit failed, but has no date for it")
            running = ~status.failed
        elif self.layout.failures is None and not words.outcome_named(data.name(second)):
            self.cautions.append(
                f"Every date under {title(second)} was taken for a failure. If some units were "
                "removed in working order, add a status column."
            )
        if until is None:
            self._refuse(
                np.isnan(end),
                "the unit has no end date; give the date up to which such units are known to have "
                f"run with {option('until')}",
            )
        else:
            last = day_given(until, order, data.cells(first)[int(start.argmax())])
            self._refuse(start > last, f"the unit starts after {option('until')}")
            running, end = running | (end > last), np.fmin(end, last)
            self.notes.append(f"Units still running on {until} were suspended then.")
        times, self.start = _difference(end, start), start - start.min()
        return times, np.where(running, np.inf, times)


def _difference(end: Floats, start: Floats) -> Floats:
    """To twelve figures of the larger, so that 700.1 − 100.1 is just 600."""
    places = 11 - int(np.floor(np.log10(max(abs(end).max(), 1))))
    return np.round(end - start, places)
