"""One module for each scheme, named as the scheme is. A module placed here is a scheme.

This file imports none of them, so that `--help` can list them without waiting for NumPy.
"""

from pkgutil import iter_modules

NAMES = tuple(module.name for module in iter_modules(__path__))
