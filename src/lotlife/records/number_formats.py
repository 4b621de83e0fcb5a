"""What a workbook's number format adds to a number: 30 may be shown as `30+`, and 1 as `failed`."""

import operator
import re
from functools import lru_cache
from typing import NamedTuple

from lotlife.decimals import number_text
from lotlife.records.vocabulary import is_time_unit

_TOKEN = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|General|[eE][+-]|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[\d.]+)\]")
_TESTS = {
    **{"<": operator.lt, "<=": operator.le, "=": operator.eq},
    **{">": operator.gt, ">=": operator.ge, "<>": operator.ne},
}


class _Section(NamedTuple):
    condition: tuple[str, float] | None
    before: str
    after: str
    shows_number: bool


class FormattedCell(NamedTuple):
    cell: str | float
    unit: str = ""  # of time, which matters only if others in its column differ


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[_Section]:
    sections = []
    condition, before, after, digits = None, "", "", False
    for token in [*_TOKEN.findall(number_format), ";"]:
        if token == ";":
            sections.append(_Section(condition, before.strip(), after.strip(), digits))
            condition, before, after, digits = None, "", "", False
        elif found := _CONDITION.fullmatch(token):
            condition = found[1], float(found[2])
        elif token in "0#?@" or token.lower() in ("general", "e+", "e-"):
            digits, after = True, ""
        elif token[0] not in "[_*" and token not in ".,%/":
            literal = token.strip('"') if token[0] == '"' else token[-1]
            before, after = (before, after + literal) if digits else (before + literal, after)
    return sections


def _applying(sections: list[_Section], value: float) -> _Section:
    if any(each.condition for each in sections):
        met = (
            s for s in sections if not s.condition or _TESTS[s.condition[0]](value, s.condition[1])
        )
        return next(met, _Section(None, "", "", True))
    index = 0 if value > 0 else 1 if value < 0 else 2
    return sections[index if index < len(sections) else 0]


def formatted(value: float, number_format: str) -> FormattedCell:
    """The number at full precision, with any mark or word that its format shows."""
    _, before, after, shows_number = _applying(_sections(number_format), value)
    if not shows_number:
        return FormattedCell(before if re.search(r"\w", before) else value)
    if not before and is_time_unit(after):
        return FormattedCell(value, after)
    if value < 0 or not (before + after).strip("$€£¥"):
        return FormattedCell(value)
    return FormattedCell(f"{before}{number_text(value)}{after}")
