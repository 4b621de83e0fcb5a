"""All the tables and their layouts, by name."""

from lotlife.tables import (
    accelerated,
    compared,
    extended,
    factors,
    runs,
    schemes,
    sequential,
    single,
    staged_oc,
    standard,
    total_time,
    weibull_time,
)

_MODULES = (
    single,
    factors,
    schemes,
    runs,
    total_time,
    sequential,
    standard,
    accelerated,
    compared,
    staged_oc,
    extended,
    weibull_time,
)

TABLES = {spec.name: spec for module in _MODULES for spec in module.TABLES}

VIEWS = {view.name: view for spec in TABLES.values() for view in spec.views}
