"""What `lotlife audit` says of the tables in one file."""

import math
from collections import Counter
from dataclasses import asdict
from typing import Any, Self

from lotlife.answers.base import Answer
from lotlife.audit.checking import AS_SMALL, NOT_SMALLEST, WRONG
from lotlife.audit.manuscript import Findings
from lotlife.documents.blocks import Block, Grid, headline, paragraph, warned
from lotlife.tables.headings import HEADINGS
from lotlife.wording import NEAREST, UP, counted, figures, listed

_ALWAYS = ("confidence", "c", "time_ratio", "life_ratio")
_OUTCOME = ("computed", "unsafe", "real_confidence", "cause", "finding", "real_producer_risk")
_SETTING = ("distribution", "shape", "life", "model", "producer_risk")
_COUNTS = ("cells", "differing", "unsafe", "not_smallest")
_REMARKS = {
    NOT_SMALLEST: "meets its risks, but is not the smallest",
    AS_SMALL: "meets its risks, and is no larger than ours",
}


def _differences(found: Findings) -> list[dict[str, Any]]:
    cells, plans, items = found.checked, found.pasted.plans, []
    laid_out = [name for name in plans if name not in found.shared and name != "step"]
    differing = cells[cells["differs"]]
    for cell, plan in zip(
        differing.to_dict("records"), plans.loc[differing["plan"]].to_dict("records"), strict=True
    ):
        inputs = {name: plan.get(name, math.nan) for name in (*_ALWAYS, *laid_out)}
        if cell["quantity"] in (each.column for each in found.reading.side.values()):
            inputs |= {
                name: math.nan
                for key, name in found.reading.inputs.items()
                if key.place == "top" and name in inputs
            }
        item = {name: cell[name] for name in ("row", "column", "quantity")} | inputs
        item["c"] = item["c"] if math.isnan(item["c"]) else int(item["c"])
        item["printed"] = cell["text"] if math.isnan(cell["printed"]) else cell["printed"]
        item |= {name: cell[name] for name in _OUTCOME}
        if math.isnan(cell["computed"]) and cell["right_text"].strip("–"):
            item["computed"] = cell["right_text"]
        items.append(item)
    return items


class TableAudit(Answer):
    table: str
    quantities: list[str]
    cells: int
    differing: int
    unsafe: int
    not_smallest: int
    notes: list[str]
    differences: list[dict[str, Any]]

    _found: Findings

    @classmethod
    def of(cls, found: Findings) -> Self:
        cells, differences = found.checked, _differences(found)
        findings = Counter(each["finding"] for each in differences)
        answer = cls(
            {name: found.shared.get(name) for name in _SETTING},
            quantities=cells["quantity"].unique().tolist(),
            cells=len(cells),
            differing=len(differences),
            unsafe=sum(each["unsafe"] for each in differences),
            slip=asdict(found.slip) if found.slip else None,
            notes=list(found.notes),
            differences=differences,
            warnings=list(found.warnings),
            table=found.reading.spec.name,
            title=found.reading.layout.headline,
            not_smallest=findings[NOT_SMALLEST] + findings[AS_SMALL],
        )
        answer._found = found
        return answer

    def _claims(self) -> list[str]:
        ignored = self._found.reading.ignored
        shared = {name: x for name, x in self._found.shared.items() if name not in ignored}
        law = f"{shared.pop('distribution', '')} {shared.pop('shape', '')}".strip()
        words = {"model": "", "producer_risk": "producer's risk ", "confidence": "P* = "}
        return [
            *([law] if law and self._found.reading.spec.needs_distribution else []),
            *(
                words.get(name, f"{name.replace('_', ' ')} ") + _shown(x)
                for name, x in shared.items()
            ),
        ]

    def report(self) -> list[Block]:
        slip, claims = self._found.slip, ", ".join(self._claims())
        kind = f"It was read as {self.table}: {self._found.kind}."
        blocks = [
            paragraph(
                f"Checked {counted(self.cells, 'cell')} of {listed(self.quantities or ['values'])}"
                f"{f' for {claims}' if claims else ''}.",
                None if self.table in ("plans", "oc") else kind,
            ),
            *warned(self.warnings),
            *(paragraph("Note:", note) for note in self.notes if note not in self.warnings),
        ]
        if not self.differing:
            doubt = "Every cell agrees with the study, which may not be what the table means."
            return [*blocks, paragraph(doubt if self.warnings else "Every cell is sound.")]
        total = f"{self.differing:,} of {self.cells:,} differ; {self.unsafe:,} unsafe"
        if self.not_smallest:
            total += f", and {self.not_smallest:,} in plans that meet their risks"
        blocks += [self._grid(), paragraph(f"{total}.")]
        if slip:
            matching = f"Allowing for that, {slip.matching:,} of {self.cells:,} match."
            blocks.append(paragraph("Likely slip:", slip.description, matching))
        return blocks

    def _grid(self) -> Grid:
        found, shared = self.differences, self._found.shared
        axes = [
            name for name in self._found.pasted.plans if name in found[0] and name not in shared
        ]
        columns = {
            _heading(name): [_shown(each[name]) for each in found]
            for name in ("row", "column", *axes)
        }
        if len(self.quantities) > 1:
            columns["of"] = [each["quantity"] for each in found]
        columns["printed"] = [_shown(each["printed"]) for each in found]
        columns["ours" if all(x["finding"] in _REMARKS for x in found) else "right"] = [
            *map(_right, found)
        ]
        cells = self._found.checked
        columns[""] = [
            f"UNSAFE: {missed}" if missed else _REMARKS.get(finding, "")
            for missed, finding in cells.loc[cells["differs"], ["missed", "finding"]].to_numpy()
        ]
        return Grid.of(columns, left=(len(columns) - 1,))


def _heading(name: str) -> str:
    return HEADINGS[name] if name == "confidence" else name.replace("_", " ")


def _shown(value: str | float) -> str:
    return value if isinstance(value, str) else figures(value, digits=13 if value % 1 == 0 else 9)


def _right(cell: dict[str, Any]) -> str:
    value = cell["computed"]
    if isinstance(value, str) or value % 1 == 0:
        return _shown(value)
    return figures(
        value,
        UP if cell["quantity"] == "min_life_ratio" else NEAREST,
        7 if cell["finding"] == WRONG and value > 100 else 5,
    )


class FileAudit(Answer):
    """Of a file with several tables: their sums, and each one's own audit under `tables`."""

    tables: list[TableAudit]
    differing: int

    @classmethod
    def of(cls, audits: list[TableAudit]) -> Self:
        return cls(
            {name: sum(each[name] for each in audits) for name in _COUNTS},
            differences=[cell for each in audits for cell in each.differences],
            notes=[*dict.fromkeys(line for each in audits for line in each.notes)],
            warnings=[*dict.fromkeys(line for each in audits for line in each.warnings)],
            tables=audits,
        )

    def report(self) -> list[Block]:
        blocks: list[Block] = []
        for each in self.tables:
            row = each._found.reading.layout.sheet.numbers[0]
            blocks += [
                headline(f"Line {row}: {each['title'] or 'a table with no title'}"),
                *each.report(),
            ]
        total = f"{self.differing:,} of {self['cells']:,} cells differ; {self['unsafe']:,} unsafe"
        return [*blocks, headline(f"In all {len(self.tables)} tables, {total}.")]
