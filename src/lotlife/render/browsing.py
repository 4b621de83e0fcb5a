"""One printed table's worth of a stored table, however large that is."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa

from lotlife.decimals import parse_number
from lotlife.errors import InputError
from lotlife.render import layout, words
from lotlife.render.model import Table
from lotlife.render.summary import Summary
from lotlife.render.words import value_words
from lotlife.store.results import Results
from lotlife.store.scanning import scan
from lotlife.tables.arrow import schema_of
from lotlife.tables.block import DistributionGrid
from lotlife.tables.headings import HEADINGS, SPANNERS
from lotlife.tables.register import TABLES, VIEWS
from lotlife.tables.spec import Row, View

MOST_CELLS = 8_000
_MOST_ACROSS = 100
_MOST_LISTED = 300  # of an axis's values; past this one is typed, and the nearest is taken


class Choice(NamedTuple):
    name: str
    label: str
    options: dict[str, str]  # each one's words, by its key; none if a number is to be typed
    chosen: str


def _label(axis: str) -> str:
    return SPANNERS.get(axis) or HEADINGS.get(axis) or axis.replace("_", " ").capitalize()


@dataclass(frozen=True)
class Selection:
    """A choice that is absent, or no longer applies, falls back on the first."""

    results: Results
    summary: Summary
    view: View
    choices: list[Choice]
    filters: dict[str, list[Any]]

    def rows(self) -> pd.DataFrame:
        schema, parts = schema_of(self.view.table), self.summary.entry["parts"]
        files = [self.results.root / x["path"] for x in parts if x["table"] == self.view.table]
        try:
            return scan(files, schema, schema.names, self.filters).to_pandas()
        except (OSError, pa.ArrowInvalid):
            raise InputError("a part of this table is missing or damaged; build again") from None

    def table(self, rows: pd.DataFrame, link: Callable[[Row], str] | None = None) -> Table:
        found = layout.tables(self.view, rows, self.summary.definitions, link=link)
        if not (table := next(found, None)):
            raise InputError("these rows are missing from the stored table; build again")
        return replace(table, number="1")


class _Chooser:
    def __init__(self, asked: Mapping[str, str]) -> None:
        self.asked, self.choices = asked, list[Choice]()

    def one_of(self, name: str, label: str, options: dict[str, str]) -> str:
        chosen = self.asked.get(name, "")
        chosen = chosen if chosen in options else next(iter(options))
        self.choices.append(Choice(name, label, options, chosen))
        return chosen

    def value(self, name: str, label: str, values: list[Any]) -> Any:
        if len(values) <= _MOST_LISTED:
            known = {value_words(value): value for value in values}
            return known[self.one_of(name, label, {text: text for text in known})]
        try:
            typed = parse_number(self.asked.get(name, ""))
        except InputError:
            typed = values[0]
        nearest = min(values, key=lambda value: abs(value - typed))
        self.choices.append(Choice(name, f"{label} (the nearest)", {}, value_words(nearest)))
        return nearest

    def stretch(self, name: str, values: list[Any], most: int) -> list[Any]:
        """All of a laid-out axis, a stretch of `most` values, or one value."""
        runs = {f"from {k + 1}": values[k : k + most] for k in range(0, len(values), most)}
        options = {
            key: f"{value_words(run[0])} to {value_words(run[-1])}" for key, run in runs.items()
        }
        if len(runs) == 1:
            runs, options = {"all": values}, {"all": "all"}
        if 1 < len(values) <= _MOST_LISTED:
            runs |= {value_words(value): [value] for value in values}
            options |= {value_words(value): value_words(value) for value in values}
        return runs[self.one_of(name, _label(name), options)]


def select(results: Results, asked: Mapping[str, str]) -> Selection:
    entries = results.built_studies()
    chooser = _Chooser(asked)
    titles = {name: each["definition"]["title"] for name, each in entries.items()}
    entry = entries[chooser.one_of("study", "Study", titles)]
    summary = Summary(entry, results.root)
    study = summary.study
    views = {name: view.title for name, view in VIEWS.items() if view.table in study.tables}
    view, filters = VIEWS[chooser.one_of("view", "Table", views)], dict[str, list[Any]]()
    laid_out = {}
    if view.across == "law":
        if sum(each.size for each in study.distributions) > _MOST_ACROSS:
            raise InputError(f"a page sets at most {_MOST_ACROSS} distributions side by side")
    elif TABLES[view.table].needs_distribution:
        names = {x.name: words.distribution_words(x.name) for x in study.distributions}
        name = chooser.one_of("distribution", "Distribution", names)
        grids = [each for each in study.distributions if each.name == name]
        filters["distribution"] = [name]
        if view.across == "shape":
            laid_out["shape"] = [text for x in grids for text in x.shape_texts(x.shapes())]
        else:
            filters |= _shape(chooser, grids)
    for axis in TABLES[view.table].axes:
        if axis in (*view.stub, view.across):
            laid_out[axis] = study.axes[axis]
        elif axis in view.ignores:
            filters[axis] = study.axes[axis][:1]
        else:
            filters[axis] = [chooser.value(axis, _label(axis), study.axes[axis])]
    each = max(summary.cells_of_each_plan(view), default=1) if view.unfold else 1
    for axis, most in _room(view, laid_out, each).items():
        if len(shown := chooser.stretch(axis, laid_out[axis], most)) < len(laid_out[axis]):
            filters[axis] = shown
    return Selection(results, summary, view, chooser.choices, filters)


def _shape(chooser: _Chooser, grids: list[DistributionGrid]) -> dict[str, list[Any]]:
    """A distribution may be listed several times, so each shape's choice narrows the next's."""
    filters = {}
    for number, name in enumerate(grids[0].shape, 1):
        values = list(dict.fromkeys(value for grid in grids for value in grid.shape[name]))
        value = chooser.value(f"shape_{number}", f"Shape {name}", values)
        grids = [grid for grid in grids if value in grid.shape[name]]
        filters[f"shape_{number}"] = [value]
    return filters


def _room(view: View, axes: dict[str, list[Any]], cells_of_a_plan: int) -> dict[str, int]:
    """How many values of each axis one page shows."""
    room = {name: len(values) for name, values in axes.items()}
    if view.across in room:
        room[view.across] = min(room[view.across], _MOST_ACROSS)
    while math.prod(room.values()) > max(MOST_CELLS // cells_of_a_plan, 1):
        longest = max(room, key=lambda name: room[name])
        room[longest] = math.ceil(room[longest] / 2)
    return room
