"""Options as people type them, in a terminal or a form; and back, as a command."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

from lotlife.decimals import number_text, parse_number
from lotlife.errors import InputError, flag, option, quoted
from lotlife.lifetimes.distribution import Distribution
from lotlife.options.option import Value
from lotlife.options.table import OPTIONS
from lotlife.shell import shell_line
from lotlife.time_units import split_unit

_LISTS = ", and a list as [1, 2]"


def from_text(name: str, typed: str | list[str]) -> Any:
    """The keyword's value. An option that may be repeated takes a list of texts."""
    entry, texts = OPTIONS[name], typed if isinstance(typed, list) else [typed]
    try:
        if entry.value is Value.SHAPES:
            return _shapes(texts)
        values = [_parsed(entry.value, text) for text in texts]
    except InputError as error:  # a list in brackets is a study file's way, not a person's
        raise InputError(
            f"{option(name)}: {error.marked.replace(_LISTS, ', and thousands without a comma')}"
        ) from None
    return values if entry.repeats else values[0]


def _parsed(value: Value, text: str) -> object:
    match value:
        case Value.POSITIVE | Value.SHARE:
            return parse_number(text)
        case Value.PERCENT:
            return parse_number(text.strip().removesuffix("%"))
        case Value.TIME:
            return _time(text)
        case Value.SWITCH:
            return True
        case Value.PLAN_NUMBER:
            return _whole(text)
        case Value.COUNTS | Value.STAGE_NUMBERS:
            return [*map(_whole, text.replace(",", " ").split())]
        case Value.NUMBERS | Value.TIMES:
            words = text.replace(",", " ").split()
            read = _time if value is Value.TIMES else parse_number
            return [None if word == "-" else read(word) for word in words]
    return text


def _time(text: str) -> float | str:
    """It stays text if it carries a unit."""
    number, unit = split_unit(text)
    value = parse_number(number)
    return text.strip() if unit else value


def _whole(text: str) -> int:
    try:
        return int(text)
    except ValueError:
        raise InputError(f"{quoted(text)} is not a whole number") from None


def _shapes(texts: Sequence[str]) -> dict[str, float | tuple[float, ...]]:
    """`beta=1.5` and `beta=1.2..2.5`; one text may hold several, as the shape column does."""
    found: dict[str, float | tuple[float, ...]] = {}
    for text in texts:
        for item in text.replace(" =", "=").replace("= ", "=").split():
            name, equals, value = item.partition("=")
            if not equals or not name or name in found:
                raise InputError(
                    f"{quoted(item)}: give each shape once, as NAME=VALUE or NAME=LOW..HIGH"
                )
            ends = tuple(map(parse_number, value.split("..", 1)))
            found[name] = ends if len(ends) > 1 else ends[0]
    return found


def _text(value: object) -> str:
    if value is None:
        return "-"
    return number_text(value) if isinstance(value, float) else str(value)


def _texts(value: object) -> list[str]:
    return [*map(_text, value)] if isinstance(value, list | tuple) else [_text(value)]


def as_texts(name: str, value: object) -> list[str]:
    """What follows the flag, each time that it is given."""
    kind = OPTIONS[name].value
    if kind.is_list:
        return [",".join(_texts(value))]
    if isinstance(value, list | tuple):
        return [text for each in value for text in as_texts(name, each)]
    if not isinstance(value, Mapping):
        return [_text(value)]
    if kind is Value.SHAPES:
        return [f"{key}={'..'.join(_texts(x))}" for key, x in value.items()]
    pairs = [f"{key}={text}" for key, x in value.items() for text in _texts(x)]
    return [",".join(pairs)] if kind is Value.STRESS else pairs


def file_name(source: object, otherwise: str = "FILE") -> str:
    """What stands for data in a command: their path, or a placeholder."""
    if isinstance(source, str | PathLike):
        return str(source)
    name = getattr(source, "name", None) if hasattr(source, "read") else None
    return name if isinstance(name, str) else otherwise


def command_line(command: str, keywords: Mapping[str, object]) -> str:
    """The command that gives the same answer as these keywords."""
    return shell_line(["lotlife", command, *_words(keywords)])


def _words(keywords: Mapping[str, object]) -> list[str]:
    words: list[str] = []
    for name, entry in OPTIONS.items():
        if (value := keywords.get(name)) is None or entry.value is Value.ARRAY:
            continue
        if isinstance(value, Distribution):
            own = dict(zip(("distribution", "cdf", "scipy"), value.family.source, strict=False))
            words += _words(own | {"shape": value.shape})
        elif entry.value is Value.SWITCH:
            words.append(flag(name))
        elif name == "data":
            file = file_name(value)
            words.insert(0, f"./{file}" if file[:1] == "-" and file != "-" else file)
        else:
            texts = [file_name(value)] if entry.value is Value.FILE else as_texts(name, value)
            words += [word for text in texts for word in (flag(name), text)]
    return words
