"""Which of our tables a printed one may be, by its headings, its title and the study.

All is derived from the tables' specifications, so that a new scheme needs nothing here.
"""

from lotlife.audit.columns import Columns
from lotlife.audit.layouts import Layout
from lotlife.audit.meanings import meanings
from lotlife.audit.readings import Hints, Reading
from lotlife.audit.titles import named_schemes, own_views
from lotlife.errors import InputError, option, quoted
from lotlife.tables.register import TABLES
from lotlife.tables.spec import TableSpec
from lotlife.wording import listed

_PLAIN_SCHEMES = ("single", "given", "total_time", "finite_lot", None)


def readings_of(layouts: list[Layout], hints: Hints) -> list[Reading]:
    """The likeliest first."""
    first = layouts[0]
    views = own_views(first.headline)
    specs = [TABLES[hints.table]] if hints.table else list(TABLES.values())
    try:
        named = set() if views or hints.table else named_schemes(first.text)
    except InputError as error:
        raise first.sheet.error(None, error) from None
    found = [
        (reading, order)
        for order, layout in enumerate(layouts)
        for spec in specs
        if _is_of(spec, named)
        for reading in Columns(layout, spec, hints, views, bool(named or hints.table)).readings()
    ]
    if not found:
        raise first.sheet.error(first.top, _why_none(first, named, hints))

    def preference(each: tuple[Reading, int]) -> tuple[object, ...]:
        reading, order = each
        lacking = len(reading.spec.axes) - len(reading.inputs)
        is_plain = reading.spec.scheme in _PLAIN_SCHEMES[:2]
        is_named = reading.spec.name in (*hints.study.tables, "oc", "two_point")
        return reading.rank, -order, -reading.doubts, is_named, is_plain, -lacking

    return [reading for reading, _ in sorted(found, key=preference, reverse=True)]


def _is_of(spec: TableSpec, named: set[str]) -> bool:
    if named == {"single"}:
        return spec.scheme in _PLAIN_SCHEMES
    return not named or any(
        name in (spec.scheme, spec.name) or spec.name.startswith(f"{name}_") for name in named
    )


def _why_none(layout: Layout, named: set[str], hints: Hints) -> str:
    side = [key for key in layout.keys if key.place == "side"]
    if layout.headings and (odd := [key for key in side if not meanings(key.heading)]):
        column = odd[0].position + 1
        return f"cannot tell what column {column} is; head it P*, c, n, time_ratio or the like"
    headings = [each for each in (*(key.heading for key in layout.keys), *layout.headings) if each]
    kind = hints.table or " or ".join(sorted(named)) or "kind of"
    return (
        f"the headings {listed(map(quoted, headings[:12] or ['']))} fit no {kind} table that "
        "lotlife knows, so it cannot be audited; the manual's page on audits lists the kinds"
        + (f", or leave {option('quantity')} out" if hints.quantity else "")
    )
