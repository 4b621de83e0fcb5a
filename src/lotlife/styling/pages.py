"""Jinja environments. Any package's HTML may extend the house page, base.html."""

from functools import cache
from typing import Any
from urllib.parse import quote

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from lotlife.sources import VERSION


def environment(*packages: str, **options: Any) -> Environment:
    """For the templates of these subpackages of lotlife."""
    found = Environment(
        loader=ChoiceLoader([PackageLoader(f"lotlife.{name}") for name in (*packages, "styling")]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        **options,
    )
    found.filters |= {"thousands": "{:,}".format, "url": quote}
    found.globals["version"] = VERSION
    return found


@cache
def html_environment(*packages: str) -> Environment:
    """Every value is escaped."""
    return environment(*packages, autoescape=True)
