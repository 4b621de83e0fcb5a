"""What a column of life data is, by its name; and what a status means, by its values."""

import re

from lotlife.errors import InputError, quoted
from lotlife.lifedata.numerals import Cell


def _set_of(words: str) -> set[str]:
    return set(words.split())


_TIME = _set_of(
    "time times t ttf life lives lifetime lifetimes age duration runtime hour hours hr hrs h "
    "minutes mins days weeks months years seconds cycles km miles mileage zeit stunden "
    "lebensdauer temps heures tiempo horas"
)
_FAILED = _set_of("status state failed fail fails failure failures event died dead broken")
_SURVIVED = _set_of("censored suspended suspension suspensions survived running passed alive")
# Programs and authors differ on what a 1 means under these.
_UNCLEAR = _set_of("censor cens censoring result outcome flag indicator delta")
_COUNT = _set_of("count counts qty quantity freq frequency anzahl")
_COUNT_NAMES = {"number of units", "number in state", "no of units", "n units", "num units"}
_PERHAPS_COUNT = {"n", "number", "num", "units", "weight", "weights"}
_LABEL = _set_of("id unit serial no nr index item sample specimen lot batch row date mode")

_FAILURE_WORDS = _set_of("f fail failed failure dead died broken event exact")
_SURVIVAL_WORDS = {"right censored", "still running", "not failed"} | _set_of(
    "s c p suspended suspension susp censored survived survivor running pass passed ok alive "
    "working withdrawn removed"
)
_YES, _NO = {"1", "yes", "y", "true", "t"}, {"0", "no", "n", "false", "f"}


def _words(name: Cell) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", str(name))
    outside = re.sub(r"[(\[].*?[)\]]", " ", spaced[:200])
    return re.findall(r"[^\W\d_]+", outside.casefold()) or re.findall(
        r"[^\W\d_]+", spaced.casefold()
    )


def role_of(name: Cell) -> str | None:
    """`time`, `status`, `count`, `perhaps count`, `label` or nothing known."""
    words = _words(name)
    whole, known = " ".join(words), set(words)
    if whole in _COUNT_NAMES or (known & _COUNT and not known & _TIME):
        return "count"
    if whole in _PERHAPS_COUNT:
        return "perhaps count"
    if known & {"id", "date", "mode", "serial", "cause"}:
        return "label"
    if known & _TIME:
        return "time"
    if known & (_FAILED | _SURVIVED | _UNCLEAR) or whole in ("f s", "f or s"):
        return "status"
    # A unit in brackets makes a time of anything: "Fan (hours)".
    if re.search(r"[(\[](h|hrs?|hours|days|cycles)[)\]]", str(name).casefold()):
        return "time"
    return "label" if not words or known & _LABEL else None


def status_key(cell: Cell) -> str:
    text = (
        " ".join(re.split(r"[\s_-]+", str(cell).casefold().lstrip("'").rstrip(".")))
        if cell != ""
        else ""
    )
    return str(cell) if str(cell).startswith("-") else re.sub(r"^(\d)[.,]0*$", r"\1", text)


def holds_status_words(values: set[str]) -> bool:
    # Single letters could as well be sexes or grades, but not if they are just F and S.
    return bool(values) and values <= _FAILURE_WORDS | _SURVIVAL_WORDS and not values <= {"c", "p"}


def is_two_valued(values: set[str]) -> bool:
    return bool(values & _NO) and values <= _YES | _NO


def failure_values(name: Cell, values: set[str]) -> tuple[set[str], set[str]]:
    """Which of a status column's values mean a failure, and which a unit still running."""
    words, text = set(_words(name)), str(name).casefold()
    reverse = bool(words & _SURVIVED) != bool(words & {"not", "non", "no"})
    boolean = values & (_YES | _NO - {"f"})
    if not boolean and not (reverse and values == {"f"}):
        return _FAILURE_WORDS, _SURVIVAL_WORDS
    legend = re.search(r"\b([01])\s*[=:]\s*([a-z]+)", text)  # "status (1 = failed)"
    if legend and legend[2] in _FAILURE_WORDS | _SURVIVAL_WORDS:
        one_failed = (legend[1] == "1") == (legend[2] in _FAILURE_WORDS)
        return (_YES, _NO) if one_failed else (_NO, _YES)
    both = words & _SURVIVED and words & (_FAILED - {"status", "state"})
    known = words & (_FAILED | _SURVIVED) or not words
    if (
        both
        or not known
        or not boolean
        or words & {"censor", "cens", "censoring"}
        or values == {"1", "2"}
    ):
        shown = " and ".join(map(quoted, sorted(values)[:2]))
        raise InputError(
            f"the status column {quoted(name)} holds {shown}, and it is unclear which means a "
            "failure; say so with --failed-value"
        )
    words_too = (_FAILURE_WORDS - {"f"}, _SURVIVAL_WORDS)
    yes, no = (_NO, _YES) if reverse else (_YES, _NO)
    if "f" in values and not values & {"t"}:  # beside 1 and 0, F is neither failed nor false
        yes, no = yes - {"f"}, no - {"f"}
    return yes | words_too[0], no | words_too[1]
