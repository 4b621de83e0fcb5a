"""A module placed here is a scheme, and is named as the scheme is.

This file imports none of them, so that `--help` can list them without waiting for NumPy.
"""

from pkgutil import iter_modules

MODULES = tuple(module.name for module in iter_modules(__path__))

# `SinglePlan` and `GroupPlan` each give a second scheme, which shares their module.
NAMES = tuple(sorted([*MODULES, "finite_lot", "group_total"]))
