"""What the four public functions share: their keywords' types, and the way to their answers."""

import inspect
import textwrap
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from pathlib import Path
from typing import ParamSpec, TypeVar

from lotlife.answers.base import Worded
from lotlife.options.keywords import Keywords
from lotlife.options.table import OPTIONS, REPEATS, explained

Signature = ParamSpec("Signature")
Result = TypeVar("Result")

Time = float | str  # as text, it carries its unit: "500h"
Values = str | float | Sequence[str | float]
Columns = str | int | Sequence[str | int]
Where = str | Sequence[str] | Mapping[str, Values]
Stresses = str | Mapping[str, float] | Sequence[str | Mapping[str, float]]


def answered_by(
    answer: Callable[[Keywords], Worded],
) -> Callable[[Callable[Signature, Result]], Callable[Signature, Result]]:
    """For a function that is only a signature and a docstring. `answer` gets just the arguments
    that were passed, so a default that is spelled out still counts as given.
    """

    def decorate(function: Callable[Signature, Result]) -> Callable[Signature, Result]:
        signature = inspect.signature(function)

        @wraps(function)
        def call(*positional: Signature.args, **named: Signature.kwargs) -> Result:
            function(*positional, **named)  # for Python's own TypeError
            given = Keywords(signature.bind(*positional, **named).arguments)
            found = answer(given)
            for each in (found, *(found if isinstance(found, list) else ())):
                each._inputs = tuple(str(Path(name).absolute()) for name in given.input_files)
            return found  # type: ignore[return-value]

        entries = "\n".join(_entry(name, function.__name__) for name in signature.parameters)
        section = f"Parameters\n----------\n{entries}\n\nReturns"
        call.__doc__ = inspect.cleandoc(function.__doc__ or "").replace("Returns", section, 1)
        return call

    return decorate


def _entry(name: str, command: str) -> str:
    words = explained(OPTIONS[name], command).replace(REPEATS, "Several may be given.")
    return f"{name}\n{textwrap.indent(textwrap.fill(words, 84), '    ')}"
