"""The audit of anyone's table: which of ours it is, and what differs."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from lotlife.audit.checking import compared, right_rows, with_findings, work_of
from lotlife.audit.kinds import readings_of
from lotlife.audit.layouts import find_layout
from lotlife.audit.pairs import unpaired
from lotlife.audit.pasted import Pasted, read_pasted
from lotlife.audit.plans import unprinted_numbers
from lotlife.audit.readings import Hints, Reading
from lotlife.audit.setting import Claim, LackingInputError, Setting, setting_of
from lotlife.audit.slips import MENDED, Slip, likely_slip
from lotlife.audit.titles import contradictions
from lotlife.errors import InputError, quoted
from lotlife.records.sheet import Sheet
from lotlife.wording import counted, listed

MAX_CELLS = 200_000

_MUCH = 0.15  # of a table, past which a slip is looked for
_MOST_READINGS, _MOST_WORK = 12, 2e6  # that are tried beside the likeliest


@dataclass(frozen=True)
class Findings:
    reading: Reading
    setting: Setting
    pasted: Pasted
    right: pd.DataFrame  # our row for each printed plan
    cells: pd.DataFrame
    slip: Slip | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @cached_property
    def checked(self) -> pd.DataFrame:
        """A dash is checked only in that there is no answer either."""
        cells = self.cells
        is_passed_over = cells["is_blank"] & cells["computed"].notna()
        return cells[~cells["is_repeat"] & ~is_passed_over]

    @cached_property
    def places(self) -> set[tuple[int, int]]:
        return {*zip(self.cells["row"], self.cells["column"], strict=True)}

    @property
    def differing(self) -> int:
        return int(self.checked["differs"].sum())

    @cached_property
    def shared(self) -> dict[str, Any]:
        """The inputs that the table does not lay out, and on which it depends."""
        laid_out, plans = self.reading.laid_out, self.pasted.plans
        names = [name for name in plans if name not in laid_out and name != "step"]
        return {x: plans[x].tolist()[0] for x in names if plans[x].nunique() == 1}

    @property
    def kind(self) -> str:
        """What it was read as."""
        printed, views = self.reading.quantities, self.reading.spec.views
        return next((x for x in views if x.quantities[0].column in printed), views[0]).title


@dataclass(frozen=True)
class Auditor:
    hints: Hints
    claim: Claim
    decimal: str | None

    def audit(self, sheet: Sheet) -> Findings:
        if sum(map(len, sheet.rows)) > MAX_CELLS:
            raise sheet.error(None, f"more than the limit of {MAX_CELLS:,} cells")
        found, others = self._likeliest(readings_of(unpaired(find_layout(sheet)), self.hints))
        rivals = self._rivals(found, others) if found.differing else []
        alike = [x for x in rivals if _is_as_plausible(x.reading, found.reading)]
        notes = []
        if alike and 2 * alike[0].differing <= found.differing:
            if alike[0].reading.spec is not found.reading.spec:
                notes.append(
                    f"The table could also be {found.reading.spec.name}, which it fits far worse. "
                    "If it is meant to be, say so with --table."
                )
            found = alike[0]
        cells = with_findings(found.reading.spec, found.pasted, found.right, found.cells)
        found = self._with_a_slip(replace(found, cells=cells), rivals)
        more, warnings = _remarks(found)
        return replace(found, notes=(*more, *notes), warnings=tuple(warnings))

    def _likeliest(self, readings: list[Reading]) -> tuple[Findings, list[Reading]]:
        """Of those that the title and the study favour alike, the first with all its inputs."""
        errors = []
        for k, reading in enumerate(readings):
            if reading.rank != readings[0].rank:
                break
            try:
                return self._checked(reading), readings[k + 1 :]
            except LackingInputError as error:
                errors.append(reading.layout.sheet.error(reading.layout.top, error))
        raise errors[0]

    def _checked(self, reading: Reading, most_work: float = float("inf")) -> Findings:
        sheet, study = reading.layout.sheet, self.hints.study
        try:
            setting = setting_of(reading, study, self.claim)
        except LackingInputError:
            raise
        except InputError as error:
            raise sheet.error(None, error) from None
        pasted = _without_repeats(reading, read_pasted(reading, setting, study, self.decimal))
        try:
            if work_of(reading.spec, pasted.plans) > most_work:
                raise InputError("too costly to try")
            right = right_rows(reading, pasted)
        except InputError as error:
            raise sheet.error(None, error) from None
        return Findings(reading, setting, pasted, right, compared(pasted, right))

    def _rivals(self, found: Findings, readings: list[Reading]) -> list[Findings]:
        """Those that check the same cells, the best fitting first."""
        rivals: list[Findings] = []
        is_much = found.differing > max(2, _MUCH * len(found.checked))
        for reading in readings:
            if len(rivals) == _MOST_READINGS or (
                reading.rank != found.reading.rank and not is_much
            ):
                break
            with suppress(InputError):
                rivals.append(self._checked(reading, _MOST_WORK))
        whole = [each for each in rivals if each.places >= found.places]
        return sorted(whole, key=lambda each: each.differing)

    def _with_a_slip(self, found: Findings, rivals: list[Findings]) -> Findings:
        cells, differing = found.cells.copy(), found.differing
        if differing <= max(2, _MUCH * len(found.checked)):
            return found
        is_counted = cells.index.to_series().isin(found.checked.index)
        if slip := likely_slip(
            found.reading, found.pasted, self.hints.study, is_counted, differing
        ):
            cells.loc[slip[1].index[slip[1]], "cause"] = slip[0].description
            return replace(found, cells=cells, slip=slip[0])
        other = next((x for x in rivals if x.reading.spec is not found.reading.spec), None)
        if other and other.differing <= (1 - MENDED) * differing:
            words = (
                f"The table is one of {other.reading.spec.name}, not of {found.reading.spec.name}."
            )
            return replace(found, slip=Slip("table", words, len(other.checked) - other.differing))
        return found


def _is_as_plausible(rival: Reading, likeliest: Reading) -> bool:
    """The numbers may settle what a heading means, but never bring in a scheme that nobody named:
    a wrong table of one scheme may be a right one of another.
    """
    is_allowed = rival.is_named or rival.spec.scheme == likeliest.spec.scheme
    return is_allowed and rival.rank == likeliest.rank


def _without_repeats(reading: Reading, pasted: Pasted) -> Pasted:
    """A cell that is printed twice is checked once. Two values for one cell are two tables."""
    cells = pasted.cells
    same = pasted.plans.groupby(list(pasted.plans)).ngroup().to_numpy()[cells["plan"]]
    keys = cells[["quantity", "text", "printed"]].assign(same=same)
    keys["text"] = keys["text"].where(keys["printed"].isna(), "")
    cells, keys = cells[~keys.duplicated()], keys[~keys.duplicated()]
    if (repeated := keys.duplicated(["same", "quantity"])).any():
        cell = cells[repeated].iloc[0]
        raise reading.layout.sheet.error(
            reading.layout.entries[cell["plan"]].index,
            f"the cell {quoted(cell['text'])} has the same inputs as an earlier one; audit one "
            "table at a time",
        )
    return replace(pasted, cells=cells.reset_index(drop=True))


def _unchecked(found: Findings) -> Iterator[str]:
    """Notes on what the table leaves open."""
    reading, fixed = found.reading, found.pasted.fixed
    if dashes := int((~found.cells["is_repeat"]).sum()) - len(found.checked):
        yield f"Dashes or arrows stand for an answer in {counted(dashes, 'cell')}, left unchecked."
    values = [[x.cell for x in entry.values] for entry in reading.layout.entries]
    if blanks := sum(cells.count("") for cells in values if any(x != "" for x in cells)):
        yield f"{counted(blanks, 'blank cell')} beside printed ones went unchecked."
    printed = sum(x != "" for cells in values for x in cells)
    kept = found.cells["quantity"].isin([x.column for x in reading.values.values()]).sum()
    if reading.values.keys() == {*reading.layout.headings} and printed > kept:
        yield (
            f"Checked only once: {counted(printed - kept, 'cell')} with the same inputs and value "
            "as an earlier one. If a line between them changes an input, audit each part alone."
        )
    if fixed:
        stated = listed(f"{name} = {value:.0f}" for name, value in fixed.items())
        yield f"Each plan was judged with the title's {stated}; our own plans are not held to that."
    lacking = unprinted_numbers(reading.spec, [*reading.quantities, *fixed])
    searched = unprinted_numbers(reading.spec, [])
    if lacking and len(searched) > 1 and (found.differing or lacking != searched):
        yield f"The table does not print {listed(lacking)}, so our own plans supplied that."


def _remarks(found: Findings) -> tuple[list[str], list[str]]:
    reading, law = found.reading, found.setting.law
    notes, warnings = reading.remarks()
    has_law = reading.spec.needs_distribution and "distribution" not in reading.ignored
    said = contradictions(reading.layout.text, law if has_law else None, found.shared)
    notes += _unchecked(found)
    if reading.unfolded:
        plans = found.right.groupby([name for name in found.pasted.plans if name != "step"])
        if short := int((plans["step"].max() + 1 < plans["steps"].max()).sum()):
            warnings.append(f"The last lines of {counted(short, 'plan')} are missing.")
    return [*notes, *said], [*warnings, *said]
