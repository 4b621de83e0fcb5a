"""What `lotlife drift` says."""

from dataclasses import asdict
from pathlib import Path
from typing import Self

from lotlife.answers.base import Answer
from lotlife.documents.blocks import Block, headline, paragraph
from lotlife.drift.comparing import TOLERANCE, Drift
from lotlife.wording import counted

_MOST_SHOWN = 20


class DriftAnswer(Answer):
    _drift: Drift
    _baseline: Path

    @classmethod
    def of(cls, drift: Drift, baseline: Path) -> Self:
        answer = cls(passed=drift.passed, **asdict(drift), warnings=[])
        answer._drift, answer._baseline = drift, baseline
        return answer

    def report(self) -> list[Block]:
        drift, cells = self._drift, counted(self._drift.compared, "cell")
        if drift.passed:
            lines = [f"No drift: {cells} agree with {self._baseline}."]
        elif drift.compared:
            lines = [f"DRIFT against {self._baseline}: {drift.moved:,} of {cells} moved."]
        else:
            lines = [f"FAILED: no cell could be compared with {self._baseline}."]
        if drift.missing or drift.extra:
            lines.append(f"{counted(drift.missing, 'cell')} missing, {drift.extra:,} extra.")
        for change in ("moved", "missing", "extra"):
            lines += self._examples(change)
        lines += [f"  {problem}" for problem in drift.problems]
        if drift.compared:
            lines.append(
                f"Largest relative change in a real: {drift.largest_change:.2g} (tolerance "
                f"{TOLERANCE:g})."
            )
        versions = [f"{name} {was} -> {now}" for name, (was, now) in drift.packages.items()]
        blocks: list[Block] = [*map(headline, lines)]
        blocks.append(paragraph(f"Package versions that differ: {', '.join(versions) or 'none'}."))
        if drift.not_compared:
            blocks.append(paragraph(f"Not compared: {', '.join(drift.not_compared)}."))
        return blocks

    def _examples(self, change: str) -> list[str]:
        cells = [cell for cell in self._drift.cells if cell["change"] == change][:_MOST_SHOWN]
        lines = []
        for cell in cells:
            key = ", ".join(
                f"{v}" if k in ("distribution", "shape") else f"{k}={v}"
                for k, v in cell["key"].items()
                if v != ""
            )
            lines.append(f"  {change}: {cell['table']} of {cell['study']}: {key}")
            if change == "moved":
                share = cell["relative_change"]
                size = f" (relative change {share:.2g})" if share else ""
                lines.append(f"    {cell['column']}: {cell['before']} -> {cell['now']}{size}")
        if getattr(self._drift, change) > len(cells):
            lines.append(f"  … and more {change}")
        return lines
