"""What a status means, by its values."""

import re
from collections.abc import Iterable

from lotlife.errors import InputError, option, quoted
from lotlife.records.numerals import Cell
from lotlife.records.vocabulary import counts_failures, role_of, set_of, status_key, words_in

_FAILURE_WORDS = set_of(
    "f fail failed failure dead died broken event exact ng uncensored repair breakdown"
)
_LEFT_WORDS = {"left", "left censored", "leftcensored", "l censored", "lc", "l"}
_INTERVAL_WORDS = {"interval", "interval censored", "intervalcensored", "i censored", "ic", "i"}
_NO_MODE = {"", "none", "n/a", "na", "-", "–", "—"}
_SURVIVAL_WORDS = {
    "right censored",
    "r censored",
    "still running",
    "not failed",
    "no failure",
    "run out",
    "right cens",
    "no fail",
    "in service",
    "still working",
    "intact",
    "end of test",
    "test end",
    "test ended",
    "test stopped",
} | set_of(
    "s c p w suspended suspension susp censored survived survivor running pass passed ok alive "
    "working withdrawn removed runout right rightcensored r rc unfailed uf nf start end"
)
YES, NO = set_of("1 yes y true t"), set_of("0 no n false f")


def is_a_pass(value: str) -> bool:
    """Unlike `suspended` or `running`, these say that the unit came through the whole test."""
    return value in YES | NO | set_of("p pass passed ok survived survivor intact nf unfailed")


def holds_status_words(values: set[str]) -> bool:
    # Single letters could as well be grades or racks, and left and right could be sides; but not
    # if F or S is among them.
    known = _FAILURE_WORDS | _SURVIVAL_WORDS | _LEFT_WORDS | _INTERVAL_WORDS
    return values <= known and not values <= {"c", "p", "w", "l", "r", "i", "left", "right"}


def is_left_censored(value: str) -> bool:
    return value in _LEFT_WORDS


def is_interval(value: str) -> bool:
    return value in _INTERVAL_WORDS


def names_a_survivor(value: str) -> bool:
    return value in _SURVIVAL_WORDS and len(value) > 1 and value != "right"


def names_no_mode(value: str) -> bool:
    return value in _NO_MODE


def hints_at_status(values: set[str]) -> bool:
    """Whether some of these free-text values seem to say that a unit had not failed."""
    hints = {*filter(names_a_survivor, _SURVIVAL_WORDS), "nein", "non"} - {
        "rc",
        "uf",
        "nf",
        "start",
    }
    return any(value in hints or hints.intersection(words_in(value)) for value in values)


def is_two_valued(values: set[str]) -> bool:
    return bool(values & NO) and values <= YES | NO


def names_a_failure(value: str) -> bool:
    return value in _FAILURE_WORDS | _LEFT_WORDS | _INTERVAL_WORDS


def _one_means_failure(name: str) -> bool | None:
    """By the heading: its legend, as in `Status (1 = failed)`, or else its words."""
    text = re.sub(r"\([01]/[01]\)|\(y(es)?/no?\)", "", name.casefold())
    legend = re.search(r"\b(?P<code>[01])\s*(=|:|if\b)\s*(?P<word>[a-z][a-z -]*[a-z])", text)
    legend = legend or re.search(r"(?P<word>[a-z][a-z -]*[a-z])\s*[=:]\s*(?P<code>[01])\b", text)
    if legend:
        word = status_key(legend["word"])
        known = word in _FAILURE_WORDS | _SURVIVAL_WORDS
        return (legend["code"] == "1") == (word in _FAILURE_WORDS) if known else None
    if re.search(r"\b[01]\b", text):
        return None
    rest = [
        word
        for word in words_in(name if text == name.casefold() else text)
        if word not in ("status", "state", "right", "flag", "indicator")
    ]
    if not rest:
        return True if not text or re.search("status|state", text) else None
    return counts_failures(text if re.match(r"no\b", text) else " ".join(rest))


def failure_values(
    name: Cell, values: set[str], legends: Iterable[str] = ()
) -> tuple[set[str], set[str]]:
    """Which of a status column's values mean a failure, and which a unit still running."""
    explaining = (
        text
        for text in legends
        if name
        and str(name).casefold() in text.casefold()
        and re.search(r"\b[01]\s*=|=\s*[01]\b", text)
    )
    legend = next(explaining, None) if values <= {"0", "1"} else None
    sense = _one_means_failure(legend or str(name))
    boolean = values & (YES | NO - {"f"})
    if not boolean and not (sense is False and values == {"f"}):
        return _FAILURE_WORDS | _LEFT_WORDS | _INTERVAL_WORDS, _SURVIVAL_WORDS
    if sense is None or not boolean or values == {"1", "2"}:
        shown = " and ".join(map(quoted, sorted(values)[:2]))
        is_named = role_of(name) == "status"
        otherwise = "" if is_named else f"; if it is no status, {option('status_column', 'none')}"
        raise InputError(
            f"the status column {quoted(name)} holds {shown}, and it is unclear which means a "
            f"failure; say which does with {option('failed_value')}{otherwise}"
        )
    failures, survivals = (YES, NO) if sense else (NO, YES)
    # F is false beside T; beside 1 and 0 it could be either.
    unclear = set() if "t" in values else {"f"}
    return (failures | _FAILURE_WORDS - {"f"}) - unclear, (survivals | _SURVIVAL_WORDS) - unclear
