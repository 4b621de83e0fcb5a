"""Numbers, shapes and lists as people type them, in a terminal or a form."""

from lotlife.decimals import parse_number
from lotlife.errors import InputError, option, quoted

WHOLE_LISTS = ("failures", "history", "sizes", "accept", "reject")
REAL_LISTS = ("prior", "prior_range", "accept_times", "reject_times", "failure_times")


def number(text: str) -> float:
    try:
        return parse_number(text)
    except InputError as error:  # a list in brackets is a study file's way, not a person's
        raise InputError(str(error).replace(", and a list as [1, 2]", "")) from None


def shapes(given: list[str] | None) -> dict[str, float | tuple[float, ...]]:
    """`beta=1.5` and `beta=1.2..2.5`; one option may hold several, as the shape column does."""
    found: dict[str, float | tuple[float, ...]] = {}
    for text in given or ():
        for item in text.replace(" =", "=").replace("= ", "=").split():
            name, equals, value = item.partition("=")
            if not equals or not name or name in found:
                raise InputError(
                    f"{option('shape')} {quoted(item)}: give each shape once, as NAME=VALUE or "
                    "NAME=LOW..HIGH"
                )
            try:
                ends = tuple(map(parse_number, value.split("..", 1)))
            except InputError as error:
                raise InputError(f"{option('shape')} {name}: {error}") from None
            found[name] = ends if len(ends) > 1 else ends[0]
    return found


def whole_numbers(keyword: str, text: str) -> list[int]:
    """`0,0,1`, or with spaces."""
    words = text.replace(",", " ").split()
    if not all(word.removeprefix("-").isdecimal() and len(word) < 15 for word in words):
        raise InputError(
            f"{option(keyword)} takes whole numbers, such as 0,0,1; not {quoted(text)}"
        )
    return [*map(int, words)]


def real_numbers(keyword: str, text: str) -> list[float | None]:
    """`0.8,0.85,0.97`; a dash stands for none."""
    try:
        return [
            None if word == "-" else parse_number(word) for word in text.replace(",", " ").split()
        ]
    except InputError as error:
        raise InputError(f"{option(keyword)}: {error}") from None
