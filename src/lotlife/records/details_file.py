"""A file of details, with a line `name: text` for each.

It looks like YAML, but all that follows the colon is text. A YAML reader would take the lot 0042
for a number, and cut `Fan #2` short at the sign.
"""

import json
import re
from collections.abc import Mapping
from os import PathLike

from lotlife.details import Details, name_of
from lotlife.errors import InputError, option, quoted
from lotlife.records.sheet import content_of, in_its_encoding

MAX_BYTES = 100_000

_ENTRY = re.compile(r"([^\s:=][^:=\t]*)[:=\t](.*)")


def read_details(source: object) -> Details:
    """From a file, or from a mapping."""
    if source is None or isinstance(source, Mapping):
        return Details.of(source or {})
    if not isinstance(source, str | PathLike):
        raise InputError(f"{option('details')} takes a file or a mapping, not {quoted(source)}")
    name, raw = content_of(source)
    try:
        if len(raw) > MAX_BYTES:
            raise InputError(f"larger than the limit of {MAX_BYTES // 1000} kB for details")
        text = in_its_encoding(raw)
        return Details.of(_from_json(text) if text.lstrip().startswith("{") else _from_lines(text))
    except InputError as error:
        raise error.in_file(name, "details") from None


def _from_json(text: str) -> dict[str, object]:
    try:
        return dict(json.loads(text, parse_int=str, parse_float=str))
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}: {error.msg}") from None
    except RecursionError:
        raise InputError("each detail must be text") from None


def _from_lines(text: str) -> dict[str, str]:
    found: dict[str, list[str]] = {}
    for number, line in enumerate(text.splitlines(), 1):
        if line.strip() in ("", "---") or line.startswith("#"):
            continue
        if line[0].isspace() and found:
            found[next(reversed(found))].append(line.strip())
            continue
        try:
            if not (entry := _ENTRY.fullmatch(line.strip())):
                raise InputError(
                    "write each detail as in `lot: 2026-41`, and indent any line that continues one"
                )
            if (name := name_of(entry[1])) in found:
                raise InputError(f"{quoted(entry[1])} is given twice")
        except InputError as error:
            raise error.within(f"line {number}") from None
        found[name] = [entry[2].strip()]
    return {name: _joined(lines) for name, lines in found.items()}


def _joined(lines: list[str]) -> str:
    """Without the quotes, or the mark of a block, that one who knows YAML would write."""
    text = "\n".join(lines[1:] if lines[0] in ("", "|", "|-", ">", ">-") else lines)
    is_quoted = (
        len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" and text.count(text[0]) == 2
    )
    return text[1:-1] if is_quoted else text
