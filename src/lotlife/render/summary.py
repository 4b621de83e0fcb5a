"""A study in brief, from its manifest entry: what the site says of it besides its tables."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from lotlife.render import words
from lotlife.studies.study import Study
from lotlife.tables.register import VIEWS
from lotlife.tables.spec import View
from lotlife.tables.stored_plans import Definitions

# Past either of these a study gets a summary page instead of tables.
MAX_PRINTED_CELLS = 60_000
MAX_PRINTED_TABLES = 300


@dataclass(frozen=True)
class Summary:
    entry: dict[str, Any]
    root: Path | None = None  # of the results; None before the study is solved

    @cached_property
    def study(self) -> Study:
        return Study.from_json(self.entry["definition"])

    @property
    def definitions(self) -> Definitions:
        return {each["name"]: each for each in self.entry["definition"]["distributions"]}

    @property
    def rows(self) -> dict[str, int]:
        return {table: self.study.cells(table) for table in self.study.tables}

    @property
    def unfolding_views(self) -> list[View]:
        return [view for view in VIEWS.values() if view.unfold and view.table in self.study.tables]

    def cells_of_each_plan(self, view: View) -> list[int]:
        from lotlife.render.lengths import cells_of_each_plan  # which reads Parquet

        assert self.root
        return cells_of_each_plan(self.root, self.entry["parts"], view)

    @property
    def printed_cells(self) -> int:
        """Until the study is solved, a plan of many steps counts as one."""
        cells = sum(self.rows.values())
        if not self.root or cells > MAX_PRINTED_CELLS:
            return cells
        return cells + sum(sum(self.cells_of_each_plan(view)) for view in self.unfolding_views)

    @cached_property
    def too_big(self) -> bool:
        study, count = self.study, 0
        sizes = {name: len(values) for name, values in study.axes.items()}
        for view in VIEWS.values():
            if view.table in study.tables:
                split, each = view.splitting_inputs, 1
                if "shape" in split:
                    each = sum(entry.size for entry in study.distributions)
                elif "distribution" in split:
                    each = len(self.definitions)
                for name in split:
                    each *= sizes.get(name, 1)
                count += each
        return self.printed_cells > MAX_PRINTED_CELLS or count > MAX_PRINTED_TABLES

    @property
    def axes(self) -> list[tuple[str, str]]:
        lines = []
        for entry in self.study.distributions:
            shapes = [f"{name}: {words.axis_words(values)}" for name, values in entry.shape.items()]
            source = [f"F(x) = {entry.cdf}"] if entry.cdf else []
            if entry.scipy:
                source = [f"scipy.stats.{entry.scipy}"]
            lines.append((entry.name, "; ".join(source + shapes) or "no shape"))
        return lines + [
            (name, words.axis_words(values)) for name, values in self.study.axes.items()
        ]

    @property
    def query(self) -> str:
        """Python that reads a small piece of the study."""
        study = self.study
        first = study.distributions_of(study.tables[0])[0]
        filters = {"study": study.name, "distribution": first.name}
        filters |= {f"shape_{k}": values[0] for k, values in enumerate(first.shape.values(), 1)}  # type: ignore[misc]
        arguments = "".join(f"    {name}={value!r},\n" for name, value in filters.items())
        return (
            f"import lotlife\n\nlotlife.read(\n    {study.tables[0]!r},\n    "
            f"results='results',\n{arguments})"
        )
