"""The one error that means "your input", and how its messages suggest a fix."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches

from lotlife.shell import shell_word

# An option inside a message, between two private-use characters, which `quoted` never lets through.
_OPTION = re.compile("\ue000([a-z0-9_]+)(?:=([^\ue001]*))?\ue001")

# Where a flag is not just its keyword with dashes.
_FLAGS = {"c": "-c", "i": "-i", "from_": "--from"}


def flag(keyword: str) -> str:
    return _FLAGS.get(keyword, f"--{keyword.replace('_', '-')}")


def option(keyword: str, value: object = None) -> str:
    """Names an option in an error's message: as a keyword to programs, as a flag to a terminal."""
    return f"\ue000{keyword}{'' if value is None else f'={value}'}\ue001"


class InputError(ValueError):
    """Input that lotlife cannot use. The message names the place and the cause.

    `parameter` is the keyword at fault, or the one that would settle the matter; or None.
    """

    def __init__(self, message: object = "", parameter: str | None = None) -> None:
        self.marked = marked(message)
        named = _OPTION.search(self.marked)
        self.parameter: str | None = (
            parameter or getattr(message, "parameter", None) or (named[1] if named else None)
        )
        super().__init__(_OPTION.sub(_as_keyword, self.marked))

    def with_flags(self) -> str:
        """The message as the command prints it."""
        return _OPTION.sub(_as_flag, self.marked)

    def __reduce__(self) -> tuple[type, tuple[str, str | None]]:
        return InputError, (self.marked, self.parameter)

    def within(self, place: str) -> "InputError":
        return InputError(f"{place}: {self.marked}", self.parameter)

    def in_file(self, name: str, parameter: str | None = None) -> "InputError":
        """A comma joins the name to a row or line that the error begins with."""
        joint = ", " if self.marked.startswith(("row ", "line ")) else ": "
        return InputError(f"{name}{joint}{self.marked}", parameter or self.parameter)


@contextmanager
def collected(errors: list[InputError]) -> Iterator[None]:
    """For one of several attempts, whose error matters only if all fail."""
    try:
        yield
    except InputError as error:
        errors.append(error)


def _as_flag(found: re.Match[str]) -> str:
    return f"{flag(found[1])} {shell_word(found[2])}" if found[2] else flag(found[1])


def _as_keyword(found: re.Match[str]) -> str:
    keyword, value = found.groups()
    if value is None:
        return keyword
    return f"{keyword}={value if re.fullmatch(r'[0-9.]+', value) else repr(value)}"


def marked(cause: object) -> str:
    """A cause as text for another message, with any options in it still marked."""
    return cause.marked if isinstance(cause, InputError) else str(cause)


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, short and free of control characters, for use in a message."""
    text = str(text)
    return repr(text if len(text) <= limit else text[:limit] + "…")


def unknown(
    what: str, given: object, choices: Iterable[str], parameter: str | None = None
) -> InputError:
    """The error for a name outside `choices`, with the nearest one if any is near."""
    known = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(given)[:100].lower(), known, n=1)
    if nearest:
        hint = f"did you mean '{known[nearest[0]]}'?"
    else:
        hint = f"choose from {', '.join(known.values())}" if known else "none is expected here"
    return InputError(f"unknown {what} {quoted(given)}; {hint}", parameter)


def given_twice(name: str, used: object) -> str:
    return f"{name} was given more than once; only {quoted(used)} was used."
