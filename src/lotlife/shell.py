"""Words of a printed command, quoted for the shells of this system."""

import re
import shlex
import sys
from collections.abc import Iterable


def shell_word(word: str) -> str:
    if sys.platform != "win32":
        return shlex.quote(word)
    if re.fullmatch(r"[\w+=:./\\-]+", word):
        return word
    # cmd.exe knows only double quotes. Backslashes are special only just before one.
    return '"' + re.sub(r'(\\+)(?="|$)', r"\1\1", word).replace('"', '""') + '"'


def shell_line(words: Iterable[str]) -> str:
    return " ".join(map(shell_word, words))
