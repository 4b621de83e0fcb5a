"""The library's sentences as a page or a report says them: with labels in place of flags."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace

from lotlife.documents.blocks import Block, Text, with_separators
from lotlife.errors import flag
from lotlife.options.option import Value
from lotlife.options.table import OPTIONS

_COMMANDS = {
    "`lotlife plan --from`": "Planning from these data",
    "use `lotlife decide`": "use the Verdict page",
}
_BY_FLAG = {flag(name): entry for name, entry in OPTIONS.items()}
# A quotation is the user's own text.
_FLAG = re.compile(r"(?<!\w)'[^']*'|(?<![\w-])(--?[a-z][a-z0-9-]*)( (?!or |and |for |to )(?=\S))?")


def without_flags(text: str, labels: Mapping[str, str] = {}) -> str:
    """`labels` are those of a page's fields, where they differ from the options' own."""

    def named(found: re.Match[str]) -> str:
        if not (entry := _BY_FLAG.get(found[1])):
            return found[0]
        if entry.value is Value.COLUMN:
            return f"the role “{entry.label}” to {'the column ' if found[2] else 'a column'}"
        return f"“{labels.get(entry.name, entry.label)}”{found[2] or ''}"

    for command, words in _COMMANDS.items():
        text = text.replace(command, words)
    return _FLAG.sub(named, text)


def for_a_page(blocks: Iterable[Block], labels: Mapping[str, str] = {}) -> list[Block]:
    return [
        replace(each, text=without_flags(each.text, labels)) if isinstance(each, Text) else each
        for each in with_separators(blocks)
    ]
