"""The command that gives the same answer as a set of keywords."""

import shlex
from collections.abc import Mapping
from os import PathLike

from lotlife.decimals import number_text
from lotlife.errors import flag
from lotlife.lifetimes.distribution import Distribution

# Lists that one flag takes whole; any other list repeats its flag.
JOINED = frozenset(
    [
        "failures",
        "history",
        "sizes",
        "accept",
        "reject",
        "accept_times",
        "reject_times",
        "failure_times",
        "prior",
        "prior_range",
    ]
)


def _text(value: object) -> str:
    if value is None:
        return "-"
    return number_text(value) if isinstance(value, float) else str(value)


def flag_values(keyword: str, value: object) -> list[str]:
    if isinstance(value, Mapping):
        if keyword == "stress":
            return [",".join(f"{name}={_text(x)}" for name, x in value.items())]
        if keyword == "shape":
            return [f"{name}={'..'.join(flag_values('', x))}" for name, x in value.items()]
        return [f"{name}={text}" for name, x in value.items() for text in flag_values("", x)]
    if not isinstance(value, list | tuple):
        return [_text(value)]
    texts = [text for each in value for text in flag_values(keyword, each)]
    return [",".join(texts)] if keyword in JOINED else texts


def file_name(source: object, otherwise: str) -> str:
    """What stands for data in a command: their path, or a placeholder."""
    if isinstance(source, str | PathLike):
        return str(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return name if isinstance(name, str) else otherwise


def command_line(command: str, options: Mapping[str, object], *arguments: str) -> str:
    words = ["lotlife", command, *(f"./{x}" if x[:1] == "-" and x != "-" else x for x in arguments)]
    for keyword, value in options.items():
        if isinstance(value, Distribution):
            name, cdf, scipy, _ = value.family.source
            own = {"distribution": name, "cdf": cdf, "scipy": scipy, "shape": value.shape}
            words += shlex.split(command_line("", {k: v for k, v in own.items() if v}))[2:]
        elif value is True:
            words.append(flag(keyword))
        else:
            words += [
                word for text in flag_values(keyword, value) for word in (flag(keyword), text)
            ]
    return shlex.join(words)
