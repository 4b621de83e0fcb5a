"""Every way to match a printed table's headings with the columns of one of our tables."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import islice, product

from lotlife.audit.layouts import Key, Layout
from lotlife.audit.meanings import INPUTS, NOMINAL_RISK, meanings, multiplier
from lotlife.audit.plans import derived_columns, plan_columns
from lotlife.audit.readings import RATIOS, SHAPE, Hints, Rank, Reading
from lotlife.lifetimes.definition import GREEK
from lotlife.plans.register import NUMBERS
from lotlife.records.numerals import is_numeral
from lotlife.tables.arrow import is_whole
from lotlife.tables.spec import Quantity, TableSpec, View

_ALONE = ("min_life_ratio", "min_reliability")  # which papers print in tables of their own
_A_CHANCE = re.compile(r"0?[.,]\d+|[01]([.,]0*)?|.*[eE]-.*")
_A_RISK = re.compile(r"0?[.,][0-4]\d*")
_A_ROUND_RISK = re.compile(r"0?[.,](\d\d?5?|001)0*")
_OF_REJECTION = re.compile(
    r"(?i)(table \w+\W*)?(the )?(values of (the )?)?producer\W?s?\W? risks?\b"
)
_MOST_ASSIGNMENTS = 200
_DOUBTS_OF_A_RESULT_AS_INPUT = 2  # what a column holds outweighs its heading's likeliest meaning


class Columns:
    def __init__(
        self, layout: Layout, spec: TableSpec, hints: Hints, views: list[View], is_named: bool
    ) -> None:
        self.layout, self.spec, self.hints = layout, spec, hints
        self.titled = [view for view in views if view.table == spec.name]
        # `plans` alone is the default, and so says nothing.
        self.is_in_the_study = spec.name in hints.study.tables and hints.study.tables != ["plans"]
        self.is_named = is_named or self.is_in_the_study or bool(self.titled)
        steps = [view.stub[-1] for view in spec.views if view.unfold]
        self.results = {*spec.results, *derived_columns(spec), *steps} - {*spec.axes}
        # A plan can stand in the side only if it stays the same along its row.
        self.across_one_plan = {x.across for x in spec.views if {*x.stub} & {*spec.results}}
        self.headings = layout.headings
        self.has_confidence = any("confidence" in meanings(key.heading) for key in layout.keys)

    def readings(self) -> Iterator[Reading]:
        if self.spec.needs_distribution and not self.hints.study.distributions:
            return
        options = [*map(self._options, self.layout.keys), *map(self._under, self.headings)]
        for chosen in islice(product(*options), _MOST_ASSIGNMENTS):
            doubts = sum(each.index(name) for each, name in zip(options, chosen, strict=True))
            for order, unnamed in enumerate(self._unnamed() if "value" in chosen else [None]):
                if reading := self._reading(chosen, unnamed, doubts + order):
                    yield reading

    def _shapes(self, heading: str) -> list[str]:
        names = {name for entry in self.hints.study.distributions for name in entry.shape}
        own = [SHAPE + name for name in sorted(names) if heading in (name, GREEK.get(name))]
        general = [name for name in meanings(heading) if name in ("shape", "law")]
        return own or general if self.spec.needs_distribution else []

    def _is_a_result(self, key: Key, name: str) -> bool:
        return key.place == "side" and (name in self.results or name == "value")

    def _options(self, key: Key) -> Sequence[str | None]:
        """None stands for a column that is not checked."""
        known, axes, shapes = meanings(key.heading), self.spec.axes, self._shapes(key.heading)
        found = [name for name in known if name in axes or self._is_a_result(key, name)]
        if NOMINAL_RISK in known and "confidence" in axes and not self.has_confidence:
            # β may be a risk or a shape, but their values are seldom alike.
            cells = [str(entry.keys.get(key, "")) for entry in self.layout.entries[:500]]
            if all(map(_A_RISK.fullmatch, cells)):
                return [NOMINAL_RISK, *found]
            return [*shapes, NOMINAL_RISK, *found]
        is_its_name = any(name.startswith(SHAPE) for name in shapes)
        if found or shapes:
            return [*shapes, *found] if is_its_name else [*found, *shapes]
        if key.place == "top" and not known:
            across = [view.across for view in self.spec.views if view.across and self.is_named]
            return [name for name in dict.fromkeys([*RATIOS, *across]) if name in axes]
        # In a wide table, an unknown column in the side would be an input that we lack.
        is_no_input = not INPUTS & {*known} or {*known} <= {"p", "n"}
        return (
            [None] if key.place == "side" and is_no_input and (known or not self.headings) else []
        )

    def _under(self, heading: str) -> Sequence[str | None]:
        known = meanings(heading)
        if not heading or known == ("value",):
            return ["value"]
        if found := [name for name in known if name in self.results]:
            return found
        return [] if {*known} & (INPUTS | NUMBERS.keys()) else [None]

    def _unnamed(self) -> list[Quantity]:
        """What a column of values with no heading may hold."""
        if name := self.hints.quantity:
            found = [x for view in self.spec.views for x in view.quantities if x.column == name]
            return found[:1] or [Quantity(name)] if name in self.results else []
        found = [view.quantities[0] for view in self.titled or self.spec.views if not view.unfold]
        if not self.titled:
            found += [Quantity(name) for name in _ALONE if name in self.spec.results]
        if "p_reject" in self.results and _OF_REJECTION.match(self.layout.headline):
            found = [Quantity("p_reject")]
        cells = [x.cell for e in self.layout.entries[:500] for x in e.values if not x.heading]
        numbers = [str(cell) for cell in cells if is_numeral(cell)]
        are_whole = 2 * sum(map(_has_a_fraction, numbers)) <= len(numbers)
        # Among other integers, a 1 is a count too, though it would pass for almost any chance.
        are_counts = all(map(str.isdecimal, numbers)) and not {*numbers} <= {"0", "1"}
        chances = sum(map(bool, map(_A_CHANCE.fullmatch, numbers)))
        are_chances = 2 * chances >= len(numbers) and not are_counts
        possible = {
            each.column: each
            for each in found
            if (are_whole or not is_whole(each.column))
            and (are_chances or not each.column.endswith(("p_accept", "p_reject")))
        }
        return sorted(possible.values(), key=lambda each: is_whole(each.column) != are_whole)

    def _reading(
        self, chosen: tuple[str | None, ...], unnamed: Quantity | None, doubts: int
    ) -> Reading | None:
        spec, keys = self.spec, self.layout.keys
        names = [unnamed.column if unnamed and name == "value" else name for name in chosen]
        if len({*names} - {None}) < len(names) - names.count(None):
            return None

        def quantity(heading: str, name: str) -> Quantity:
            if unnamed and name == unnamed.column:
                return unnamed
            return Quantity(name, multiplier=multiplier(heading))

        by_key = [(key, name) for key, name in zip(keys, names, strict=False) if name]
        by_heading = zip(self.headings, names[len(keys) :], strict=True)
        side = {k: quantity(k.heading, name) for k, name in by_key if self._is_a_result(k, name)}
        values = {heading: quantity(heading, name) for heading, name in by_heading if name}
        printed = {each.column for each in (*side.values(), *values.values())}
        telling = {x.column for view in spec.views for x in view.quantities} | {*_ALONE}
        telling |= {"p_reject"} if "p_accept" in telling else set()
        if not printed & telling and not (printed & {"n", "n1"} and "groups" in telling):
            return None
        headings = [*(key.heading for key in keys), *self.headings]
        unchecked = [heading for heading, name in zip(headings, names, strict=True) if not name]
        titled = any(view.quantities[0].column in printed for view in self.titled)
        is_listed = spec.name in self.hints.study.tables
        rank = Rank(titled and is_listed, self.is_in_the_study, titled, -len(unchecked))
        inputs = {key: name for key, name in by_key if key not in side}
        if {each.column for each in side.values()} & {*plan_columns(spec)} and any(
            key.place == "top" and name not in self.across_one_plan for key, name in inputs.items()
        ):
            return None
        doubts += _DOUBTS_OF_A_RESULT_AS_INPUT * sum(
            (name in NUMBERS and self._looks_designed(key, inputs, side))
            or (name == "producer_risk" and self._looks_computed(key))
            for key, name in inputs.items()
        )
        return Reading(
            self.layout, spec, inputs, side, values, unchecked, rank, self.is_named, doubts
        )

    def _looks_designed(self, key: Key, inputs: Collection[Key], results: Collection[Key]) -> bool:
        """A long table's c may be given, or chosen for both risks. It looks chosen if it follows a
        result, or changes only when another input does.
        """
        if self.headings or key.place != "side":
            return False
        rows = [entry.keys for entry in self.layout.entries[:2000]]
        others = {tuple(row.get(each) for each in inputs if each != key) for row in rows}
        follows = len(others) == len(rows) and len({row.get(key) for row in rows}) > 1
        return follows or any(each.position < key.position for each in results)

    def _looks_computed(self, key: Key) -> bool:
        """A risk that is asked for is a round figure, unlike the one that a plan really runs."""
        cells = (str(entry.keys.get(key, "")) for entry in self.layout.entries[:2000])
        return any(_A_CHANCE.fullmatch(x) and not _A_ROUND_RISK.fullmatch(x) for x in cells)


def _has_a_fraction(numeral: str) -> bool:
    is_grouped = re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", numeral)
    return not is_grouped and bool(re.search(r"[.,]\d*[1-9]\d*$", numeral))
