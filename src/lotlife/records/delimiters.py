"""Telling what separates a text file's columns, when commas and spaces may be inside numbers."""

import re

from lotlife.errors import InputError, option, quoted
from lotlife.records.dates import is_date
from lotlife.records.numerals import FRACTION, is_numeral
from lotlife.records.vocabulary import role_of

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "none": None}

_SAMPLE = 200_000  # characters


def detect_delimiter(text: str, decimal: str | None) -> str | None:
    """None for a file of one column."""
    whole = text[:_SAMPLE].split("\n")[
        : -1 if len(text) > _SAMPLE and "\n" in text[:_SAMPLE] else None
    ]
    lines = [re.sub(r'"[^"]*"', lambda m: "0" if is_numeral(m[0][1:-1]) else "q", x) for x in whole]
    lines = [line for line in lines if re.search(r"\w", line)]
    numeric = [k for k, line in enumerate(lines) if _holds_number(line)]
    if not numeric:
        return next((each for each in "\t;|," if each in text), None)
    data = [lines[k] for k in numeric]
    above = [line for k, line in enumerate(lines[: numeric[-1]]) if not _holds_number(line)]
    header = above[-1] if above else None
    commas = {line.count(",") for line in (header or "", *data)}
    for delimiter in "\t;|":
        lines_with_it = sum(delimiter in line for line in data)
        is_in_remarks = len(commas) == 1 and commas != {0} and lines_with_it < len(data)
        if lines_with_it >= len(data) / 2 and not is_in_remarks:
            return delimiter
    # Rows that leave their last cells out may hold no delimiter at all.
    for delimiter in "\t;|,":
        names = header.split(delimiter) if header else []
        if {"time", "status"} <= {role_of(name) for name in names}:
            return delimiter
    for delimiter in ", ":
        inside = [line.strip() for line in data if delimiter in _without_unit(line)]
        if not inside:
            continue
        if sum(not is_numeral(line) for line in inside) >= len(inside) / 2:
            if delimiter == "," and all(
                is_numeral(part) for line in inside for part in line.split()
            ):
                return " "  # decimal commas, between spaces
            if len(inside) >= len(data) / 2 or _is_wrapped_list(data, delimiter):
                return delimiter
        elif _splits(delimiter, header, inside, len(data), decimal):
            return delimiter
    return None


def _without_unit(line: str) -> str:
    return re.sub(r"(?i) +(h|hrs?|hours?|\+)$", "", line.strip())


def _holds_number(line: str) -> bool:
    cells = re.split(r"[\t;|,]", line)
    words = line.split()
    few_words = sum(map(is_numeral, words)) * 3 >= len(words) > 0 and is_numeral(
        words[0] if len(words) < 3 else "0"
    )
    if any(is_date(x) or FRACTION.fullmatch(x.strip()) for x in cells) or (
        len(cells) == 1 and sum(map(is_date, words)) > 1
    ):
        return True
    return any(map(is_numeral, cells)) or (len(cells) == 1 and few_words) or is_numeral(words[0])


def _is_wrapped_list(lines: list[str], delimiter: str) -> bool:
    return all(is_numeral(cell) for line in lines for cell in line.split(delimiter) if cell.strip())


def _splits(
    delimiter: str, header: str | None, inside: list[str], rows: int, decimal: str | None
) -> bool:
    """Whether lines such as `450,1` or `1 234`, which could each be one number, are two cells."""
    if len(inside) < rows / 2 or (delimiter == "," and decimal in (",", "comma")):
        return False
    names = [name for name in (header or "").split(delimiter) if name.strip()]
    widths = {len(line.split(delimiter)) for line in inside}
    if header and (header.startswith("#") or len(header.split()) > 3) and not role_of(header):
        header, names = None, []  # a title or a comment, which says nothing of the columns
    if delimiter == "," and len(names) > 1 and not re.search(r"[(\[][^)\]]*,", header or ""):
        return len(names) >= max(widths) or not all(map(is_numeral, inside))
    last = {line.rpartition(delimiter)[2] for line in inside}
    one_name = header and (len(names) == 1 if delimiter == " " else not last <= {"0", "1"})
    if one_name or len(inside) < rows or decimal:
        return False
    if delimiter == "," and last == {"0", "1"} and rows > 3 and role_of(header or "") != "time":
        return True
    if last <= {"0", "1"} or delimiter == " " or widths != {2}:
        word = "comma" if delimiter == "," else "space"
        raise InputError(
            f"{quoted(inside[0])} may be one number or several cells; "
            f"say {option('delimiter', 'none')} or {option('delimiter', word)}"
        )
    return False
