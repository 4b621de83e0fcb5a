"""All the schemes, by name. Study keys, tables, layouts and comparisons are made from this."""

from importlib import import_module

from lotlife.errors import unknown
from lotlife.plans import schemes
from lotlife.plans.plan import Plan


def _defined_in(name: str) -> list[type[Plan]]:
    module = import_module(f"{schemes.__name__}.{name}")
    classes = (each for each in vars(module).values() if isinstance(each, type))
    return [each for each in classes if issubclass(each, Plan) and "scheme" in vars(each)]


_FOUND = [scheme for name in schemes.MODULES for scheme in _defined_in(name)]

SCHEMES = {scheme.scheme: scheme for scheme in sorted(_FOUND, key=lambda scheme: scheme.rank)}

NUMBERS = {
    number.name: number
    for scheme in SCHEMES.values()
    for number in (*scheme.numbers, *scheme.given, *scheme.optional)
}


def scheme_key(name: str) -> str:
    key = str(name).lower().replace("-", "_")
    return "sequential" if key == "multiple" else key


def find_scheme(name: str) -> type[Plan]:
    if scheme_key(name) not in SCHEMES:
        raise unknown("scheme", name, SCHEMES, "scheme")
    return SCHEMES[scheme_key(name)]
