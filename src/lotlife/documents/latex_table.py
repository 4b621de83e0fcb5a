"""One table as a LaTeX document, from which it can be copied into a paper."""

from lotlife.documents.blocks import Grid
from lotlife.styling.latex import escaped


def _text(text: str) -> str:
    """pdfLaTeX stops at a letter that it has no font for, so such a letter is given by its code."""
    return "".join(x if ord(x) < 0x180 else f"{{[}}U+{ord(x):04X}{{]}}" for x in escaped(text))


def as_latex(grid: Grid, caption: str) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(map(_text, cells)) + r" \\"

    columns = "".join("l" if k in grid.left else "r" for k in range(len(grid.headings)))
    lines = [
        "% Compiles as it is. To use the table in a paper, copy it and load booktabs.",
        r"\documentclass[10pt,a4paper]{article}",
        r"\usepackage[margin=15mm,landscape]{geometry}",
        r"\usepackage[T1]{fontenc}",
        r"\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}",
        r"\usepackage{booktabs}",
        r"\begin{document}",
        r"\begin{table}",
        r"\centering\small",
        rf"\caption{{{_text(caption)}}}",
        rf"\begin{{tabular}}{{{columns}}}",
        r"\toprule",
        line(list(grid.headings)),
        r"\midrule",
        *(line(list(row)) for row in grid.rows),
        r"\bottomrule",
        r"\end{tabular}",
        r"\end{table}",
        r"\end{document}",
    ]
    return "\n".join(lines) + "\n"
