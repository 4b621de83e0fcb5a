"""A filled-in record sheet as a record. Its columns are known, so it has just one reading."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lotlife.decimals import Floats
from lotlife.details import Details
from lotlife.errors import InputError, quoted
from lotlife.records import sheet_form as form
from lotlife.records.record import Factor, Record, UnitNote, omissions
from lotlife.records.vocabulary import tells_of_a_failure
from lotlife.time_units import TimeUnit, timed
from lotlife.wording import counted, listed, typed

_LEFT = form.FAILED, form.WITHDRAWN
_MOST_NAMED = 5


class Entry(NamedTuple):
    row: int
    unit: str
    part: str  # its stage or tester
    serial: str
    start: float | None
    time: float | None
    result: str  # empty if none was entered
    remarks: str


@dataclass(frozen=True)
class FilledSheet:
    name: str
    sha256: str
    saved_plan: bytes
    identifier: str
    details: Details
    history: str
    headings: list[str]  # of those that we know
    other_headings: list[str]
    unit: TimeUnit | None
    entries: list[Entry]  # for every row, filled in or not

    def record(
        self, test_time: float | None = None, in_total_time: bool = False, one_by_one: bool = False
    ) -> Record:
        """`test_time` is that of a plan that counts units. Units tested `one_by_one` are each a
        stage.
        """
        has_times = form.TIME in self.headings
        entries = [each for each in self.entries if each.result or each.time is not None]
        lives = [self._life(each, test_time) if has_times else _outcome(each) for each in entries]
        lower, upper = np.reshape(lives, (-1, 2)).T
        is_staged = form.STAGE in self.headings or one_by_one
        parts = [each.unit if one_by_one else each.part for each in entries]
        unfinished = [x for x in self.entries if not x.result and (x.time or x.remarks)]
        doubts = [f"No result is entered in {_rows(unfinished)}."] if unfinished else []
        return Record(
            self.name,
            lower,
            upper,
            np.ones(len(entries)),
            np.array([each.row for each in entries], np.int64),
            stage=_factor(form.STAGE, parts) if is_staged and entries else None,
            tester=_factor(form.TESTER, parts)
            if form.TESTER in self.headings and entries
            else None,
            columns_used=self.headings,
            columns_left_out=self.other_headings,
            notes=[
                f"It is the record sheet of plan {self.identifier}.",
                *omissions(self.other_headings),
            ],
            # A plan in units counts such a unit as failed at worst. In total time nothing would.
            warnings=[*self._warnings(entries, test_time), *([] if in_total_time else doubts)],
            obstacles=[*(doubts if in_total_time else []), *_filled_down(entries)],
            contradictions=self._repeats(entries, in_total_time),
            unit=self.unit,
            sha256=self.sha256,
            has_times=has_times,
            start=_starts(entries),
            status=_factor(form.RESULT, [each.result.lower() for each in entries]),
            unit_notes={
                x.row: UnitNote(x.serial or (x.unit and f"unit {x.unit}"), x.remarks)
                for x in entries
            },
        )

    def _life(self, entry: Entry, test_time: float | None) -> tuple[float, float]:
        if entry.time is None and not test_time:
            raise InputError(f"{self.name}, row {entry.row}: enter this unit's time on test")
        if entry.result == form.FAILED:
            return (0, test_time or 0) if entry.time is None else (entry.time, entry.time)
        is_unknown = not entry.result or _left_late(entry, test_time)
        return 0 if is_unknown else entry.time or 0, np.inf

    def _warnings(self, entries: list[Entry], test_time: float | None) -> list[str]:
        survived = [each for each in entries if each.result == form.SURVIVED]
        time = timed(typed(test_time), self.unit)
        unknown = "so the outcome counts as not known"
        doubts = [
            (
                [x for x in entries if x.result != form.FAILED and tells_of_a_failure(x.remarks)],
                "The remarks in {} seem to tell of a failure. The result that was entered counts.",
            )
        ]
        if test_time and form.TIME in self.headings:
            doubts += [
                (
                    [x for x in survived if (x.time or 0) < test_time],
                    f"The time in {{}} is missing or short of the test time, {time}, {unknown}.",
                ),
                (
                    [x for x in entries if _left_late(x, test_time)],
                    f"The unit in {{}} ran for {time} but is marked as withdrawn, {unknown}.",
                ),
                (
                    [x for x in entries if x.result == form.FAILED and x.time is None],
                    "The failure in {} has no time, so it counts as one within the test.",
                ),
            ]
        return [words.format(_rows(rows)) for rows, words in doubts if rows]

    def _repeats(self, entries: list[Entry], in_total_time: bool) -> list[str]:
        """A unit that is repaired, or put back, may have another row in a test in total time."""
        for heading, key in ((form.SERIAL, "serial"), (form.UNIT, "unit")):
            names = Counter(getattr(each, key).casefold() for each in entries)
            twice = next((name for name, count in names.items() if name and count > 1), None)
            same = [each for each in entries if getattr(each, key).casefold() == twice]
            if same and not (in_total_time and _follow_each_other(same)):
                return [
                    f"The {heading.lower()} {quoted(getattr(same[0], key))} stands in "
                    f"{_rows(same)}. Correct that, so that no unit is counted twice."
                ]
        return []


def _starts(entries: list[Entry]) -> Floats | None:
    """None unless every row has one."""
    if not entries or any(each.start is None for each in entries):
        return None
    starts = np.array([each.start for each in entries])
    return starts - starts.min()


def _filled_down(entries: list[Entry]) -> list[str]:
    """Results below the last unit that is named may have been filled down too far."""
    left = sum(each.result in _LEFT for each in entries)
    # Some name only the units that fail; and a unit that left may have had a replacement.
    for what, marks, spare in (
        ("serial number", [bool(each.serial) for each in entries], 0),
        ("start", [each.start is not None or bool(each.serial) for each in entries], left),
    ):
        named = sum(marks)
        rest = entries[named:]
        if all(marks[:named]) and named > max(left, 1) and len(rest) > spare:
            return [
                f"There is no {what} in {_rows(rest)}, as there is above. Enter it, or clear those "
                "rows if their units were not tested."
            ]
    return []


def _follow_each_other(runs: list[Entry]) -> bool:
    """Whether one unit can have made all these runs."""
    if any(each.start is None for each in runs):
        return sum(each.result != form.FAILED for each in runs) <= 1
    spans = sorted((each.start or 0, (each.start or 0) + (each.time or 0)) for each in runs)
    return all(end <= start * (1 + 1e-9) for (_, end), (start, _) in pairwise(spans))


def _left_late(entry: Entry, test_time: float | None) -> bool:
    """Most likely a time that was filled down the column."""
    return entry.result == form.WITHDRAWN and bool(test_time and (entry.time or 0) >= test_time)


def _outcome(entry: Entry) -> tuple[float, float]:
    """As for a test of length 1."""
    return (0, 1) if entry.result == form.FAILED else (entry.result == form.SURVIVED, np.inf)


def _factor(heading: str, texts: list[str]) -> Factor:
    codes = {label: k for k, label in enumerate(dict.fromkeys(texts))}
    return Factor(heading.lower(), list(codes), np.array([codes[x] for x in texts], np.int64))


def _rows(entries: list[Entry]) -> str:
    more = [counted(len(entries) - _MOST_NAMED, "other")] if len(entries) > _MOST_NAMED else []
    rows = listed([*(str(each.row) for each in entries[:_MOST_NAMED]), *more])
    return f"row {rows}" if len(entries) == 1 else f"rows {rows}"
