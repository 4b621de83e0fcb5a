"""Telling the user of letters that will show as boxes."""

import sys
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

WARNING = "Warning: "
_MOST_NAMED = 8


class MissingFontWarning(UserWarning): ...


def named(characters: Iterable[str]) -> str:
    """By their codes, since the letters themselves may not show where this is read."""
    codes = [f"U+{ord(each):04X}" for each in sorted(set(characters))]
    more = len(codes) - _MOST_NAMED
    return ", ".join(codes[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def warn_of_boxes(message: str) -> None:
    warnings.warn(message, MissingFontWarning, stacklevel=3)


@contextmanager
def telling_of_boxes() -> Iterator[None]:
    """For the command and its jobs: each such warning once, as a line on standard error."""
    told, usual = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if category is not MissingFontWarning:
            usual(message, category, *place)
        elif str(message) not in told:
            told.add(str(message))
            print(f"{WARNING}{message}", file=sys.stderr)

    with warnings.catch_warnings():
        warnings.simplefilter("always", MissingFontWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield
