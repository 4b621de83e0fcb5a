"""Text as LaTeX must have it."""

import re
from typing import Any

SYMBOLS = {
    **{char: f"\\{char}" for char in "&%$#_{}"},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': r"\textquotedbl{}"},
    **{"`": r"\textasciigrave{}", "[": "{[}", "]": "{]}", "*": "{*}", "–": "--"},
    **{"≤": r"$\leq$", "≥": r"$\geq$", "×": r"$\times$", "−": "$-$"},
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi - pi rho "
    "varsigma sigma tau upsilon varphi chi psi omega"
)
SYMBOLS |= {chr(0x3B1 + k): f"$\\{name}$" for k, name in enumerate(_GREEK.split()) if name != "-"}


def escaped(value: Any) -> str:
    text = re.sub(r"([-',])(?=\1)", "\\1\0", str(value))  # no ligatures such as -- and ''
    return "".join("{}" if char == "\0" else SYMBOLS.get(char, char) for char in text)
