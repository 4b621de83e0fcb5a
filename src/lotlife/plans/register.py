"""All the schemes, by name. Study keys, tables, layouts and comparisons are made from this."""

from importlib import import_module

from lotlife.errors import unknown
from lotlife.plans import schemes
from lotlife.plans.plan import Plan


def _defined_in(name: str) -> type[Plan]:
    module = import_module(f"{schemes.__name__}.{name}")
    return next(
        each
        for each in vars(module).values()
        if isinstance(each, type) and issubclass(each, Plan) and vars(each).get("scheme") == name
    )


SCHEMES = {
    scheme.scheme: scheme
    for scheme in sorted(map(_defined_in, schemes.NAMES), key=lambda s: s.rank)
}

NUMBERS = {
    number.name: number
    for scheme in SCHEMES.values()
    for number in (*scheme.numbers, *scheme.optional)
}


def scheme_key(name: str) -> str:
    key = str(name).lower().replace("-", "_")
    return "sequential" if key == "multiple" else key


def find_scheme(name: str) -> type[Plan]:
    if scheme_key(name) not in SCHEMES:
        raise unknown("scheme", name, SCHEMES, "scheme")
    return SCHEMES[scheme_key(name)]
