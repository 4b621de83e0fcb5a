"""What `lotlife audit` says of one table."""

from dataclasses import asdict
from typing import Self

from lotlife.answers.base import Answer
from lotlife.audit.manuscript import Findings
from lotlife.documents.blocks import Block, Grid, paragraph, warned
from lotlife.wording import DOWN, NEAREST, UP, counted, figures, percent

_CELL_KEYS = (
    *("row", "column", "quantity", "confidence", "c", "time_ratio", "life_ratio", "printed"),
    *("computed", "unsafe", "real_confidence", "cause"),
)
_AXES = {"row": "row", "column": "column", "confidence": "P*", "c": "c", "time_ratio": "time ratio"}


class AuditAnswer(Answer):
    quantities: list[str]
    cells: int
    differing: int
    unsafe: int
    notes: list[str]

    _found: Findings

    @classmethod
    def of(cls, found: Findings) -> Self:
        setting, cells = found.setting, found.cells
        differing = cells.loc[cells["differs"], list(_CELL_KEYS)].astype({"c": int})
        answer = cls(
            distribution=setting.entry.name,
            shape=setting.shape,
            life=setting.life,
            model=setting.model,
            producer_risk=setting.producer_risk,
            quantities=cells["quantity"].unique().tolist(),
            cells=len(cells),
            differing=len(differing),
            unsafe=int(cells["unsafe"].sum()),
            slip=asdict(found.slip) if found.slip else None,
            notes=found.notes,
            differences=differing.to_dict("records"),
            warnings=found.warnings,
        )
        answer._found = found
        return answer

    def report(self) -> list[Block]:
        setting, slip = self._found.setting, self._found.slip
        claims = [
            f"{setting.entry.name} {setting.shape}".strip(),
            f"life {setting.life}",
            setting.model,
        ]
        if "min_life_ratio" in self.quantities:
            claims.append(f"producer's risk {setting.producer_risk:g}")
        blocks = [
            paragraph(
                f"Checked {counted(self.cells, 'cell')} of {' and '.join(self.quantities)} for "
                f"{', '.join(claims)}."
            ),
            *warned(self.warnings),
            *(paragraph("Note:", note) for note in self.notes if note not in self.warnings),
        ]
        if not self.differing:
            return [
                *blocks,
                paragraph(
                    "Every cell agrees with the study, which may not be what the table means."
                    if self.warnings
                    else "Every cell is sound."
                ),
            ]
        blocks += [
            self._differences(),
            paragraph(f"{self.differing:,} of {self.cells:,} differ; {self.unsafe:,} unsafe."),
        ]
        if slip:
            matching = f"Allowing for that, {slip.matching:,} of {self.cells:,} match."
            blocks.append(paragraph("Likely slip:", slip.description, matching))
        return blocks

    def _differences(self) -> Grid:
        axes = _AXES | ({"life_ratio": "life ratio"} if "p_accept" in self.quantities else {})
        rows = [
            [
                *(figures(cell[key], digits=9) for key in (*axes, "printed")),
                figures(
                    cell["computed"],
                    UP if cell["quantity"] == "min_life_ratio" else NEAREST,
                    13 if cell["quantity"] == "n" else 5,
                ),
                f"UNSAFE: gives {percent(cell['real_confidence'], DOWN)} confidence"
                if cell["unsafe"]
                else "",
            ]
            for cell in self["differences"]
        ]
        return Grid([*axes.values(), "printed", "right", ""], rows, left=(len(axes) + 2,))
