"""One way to read a printed table: as which of ours, and with what meaning for each heading."""

import re
from dataclasses import dataclass
from typing import NamedTuple

from lotlife.audit.layouts import Key, Layout
from lotlife.audit.meanings import NOMINAL_RISK, meanings
from lotlife.errors import quoted
from lotlife.studies.study import Study
from lotlife.tables.spec import Quantity, TableSpec, View

RATIOS = ("time_ratio", "life_ratio")
_OTHER_AXES = re.compile(r"(?i)\b(?:LTPD|AQL|RQL|LQ|defective|nonconforming)\b")
SHAPE = "shape:"  # before the name of one shape


class Rank(NamedTuple):
    """How well a reading agrees with what is said of the table; greater is better."""

    is_ours: bool  # by its title, and in the study
    is_in_the_study: bool
    has_our_title: bool
    columns_checked: int


@dataclass(frozen=True)
class Reading:
    layout: Layout
    spec: TableSpec
    inputs: dict[Key, str]  # with `NOMINAL_RISK`, `law`, `shape`, or `SHAPE` and a name
    side: dict[Key, Quantity]  # the results that stand there
    values: dict[str, Quantity]  # by heading
    unchecked: list[str]  # headings
    rank: Rank
    is_named: bool  # its table or scheme, by the title, the study or the user
    doubts: int  # how many of its meanings are not their headings' likeliest

    @property
    def quantities(self) -> list[str]:
        return [*dict.fromkeys(x.column for x in (*self.side.values(), *self.values.values()))]

    @property
    def laid_out(self) -> set[str]:
        """The inputs that the table itself gives. A nominal risk gives the confidence."""
        return {"confidence" if x == NOMINAL_RISK else x for x in self.inputs.values()}

    @property
    def unfolded(self) -> View | None:
        """The layout with a line for each step of a plan, if this is one."""
        views = (each for each in self.spec.views if each.unfold)
        return next((x for x in views if x.quantities[0].column in self.quantities), None)

    @property
    def ignored(self) -> set[str]:
        """The inputs on which nothing that is printed depends."""
        found = {"distribution", "shape", *self.spec.axes}
        for name in ("p_accept" if x == "p_reject" else x for x in self.quantities):
            views = [x for x in self.spec.views if name in (q.column for q in x.quantities)]
            found &= {each for view in views for each in view.ignores}
        return found

    def remarks(self) -> tuple[list[str], list[str]]:
        """Notes and warnings. Numbers across the top look alike whatever they are."""
        notes, warnings = [*self.layout.notes], []
        if self.unchecked:
            notes.append(
                f"These columns were not checked: {', '.join(map(quoted, self.unchecked))}."
            )
        for key, name in self.inputs.items():
            if key.place == "top" and not meanings(key.heading) and not name.startswith(SHAPE):
                taken = f"The numbers across the top were taken for {name.replace('_', ' ')} values"
                other = _OTHER_AXES.findall(self.layout.text) if name in RATIOS else []
                if said := ([key.heading] if key.heading else other):
                    if "ratio" not in said[0].casefold():
                        warnings.append(
                            f"{taken}, but the table says {quoted(said[0])}. If they are something "
                            "else, this audit does not apply."
                        )
                else:
                    notes.append(f"{taken}.")
        return notes, warnings


@dataclass(frozen=True)
class Hints:
    """What the user says that the table is."""

    study: Study
    table: str | None
    quantity: str | None
