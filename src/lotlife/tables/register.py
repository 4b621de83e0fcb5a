"""All the tables and their layouts, by name."""

from lotlife.tables import factors, schemes, single

TABLES = {spec.name: spec for module in (single, factors, schemes) for spec in module.TABLES}

VIEWS = {view.name: view for spec in TABLES.values() for view in spec.views}
