"""The one error that means "your input", and how its messages suggest a fix."""

from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that lotlife cannot use. The message names the place and the cause."""


def quoted(text: object, limit: int = 60) -> str:
    """A user's text, short and free of control characters, for use in a message."""
    text = str(text)
    return repr(text if len(text) <= limit else text[:limit] + "…")


def unknown(what: str, given: object, choices: Iterable[str]) -> InputError:
    """The error for a name outside `choices`, with the nearest one if any is near."""
    known = {choice.lower(): choice for choice in choices}
    nearest = get_close_matches(str(given)[:100].lower(), known, n=1)
    if nearest:
        hint = f"did you mean '{known[nearest[0]]}'?"
    else:
        hint = f"choose from {', '.join(known.values())}" if known else "none is expected here"
    return InputError(f"unknown {what} {quoted(given)}; {hint}")
