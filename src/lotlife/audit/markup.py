"""The tables in a LaTeX or Markdown file, each as the sheet that a spreadsheet would hold."""

import re
from collections.abc import Iterator

from lotlife.audit.meanings import meanings
from lotlife.errors import InputError
from lotlife.records.numerals import Cell
from lotlife.records.options import ReadingOptions
from lotlife.records.sheet import Content, Sheet, decoded, is_workbook, read_sheet
from lotlife.styling.latex import SYMBOLS

MAX_CHARACTERS = 20_000_000
_MOST_SPANNED = 1000

_TABULAR = re.compile(r"\\begin\{(tabular[*xy]?|longtable|array|tabu|supertabular)\}")
_STACK = re.compile(
    r"\\(?:shortstack|makecell|thead)\*?(?:\[\w*\])?(?=\{)"
    r"|\\begin\{(tabular)\}(?:\[\w\])?\{(?:@\{\})?[lcr](?:@\{\})?\}"  # of one column
)
_MARKDOWN_RULE = re.compile(r" {0,3}\|?(?: *:?-+:? *\|)+(?: *:?-+:?)? *")
_ROW_END = re.compile(r"\\\\\*?(?:\[[-\d. ]+\w\w\])?|\\tabularnewline")
_RULES = re.compile(
    r"\\(?:(?:top|mid|bottom)rule|addlinespace)(?:\[[^\]]*\])?|\\hline|\\end(?:first|last)?(?:head|foot)"
    r"|\\(?:cmidrule(?:\(\w*\))?|cline|label|rowcolor|cellcolor|[hv]space|[hv]?phantom)\{[^{}]*\}"
    r"|\\noalign\{(?:[^{}]|\{[^{}]*\})*\}"
)
_FOOTNOTE_MARK = re.compile(
    r"\\(?:textsuperscript|tnote|footnotemark)\{[a-z]\}|(?<=\d)\$?\^\{?(?:[a-z*]|\\dagger)\}?\$?"
)
_MACROS = {
    found[1]: char for char, text in SYMBOLS.items() if (found := re.search(r"\\(\w\w+)", text))
} | {"ast": "*", "star": "*", "varepsilon": "ε", "phi": "φ", "uparrow": "↑", "downarrow": "↓"}

NumberedRow = tuple[int, list[str]]


def sheets_of(content: Content, options: ReadingOptions) -> list[Sheet]:
    try:
        text = "" if is_workbook(content) or options.delimiter else decoded(content.raw)
    except InputError:  # which the reader of plain tables puts into words
        text = ""
    is_latex = _TABULAR.search(text) or len(re.findall(r"&[^&\n]*\\\\", text)) > 1
    is_markdown = any(
        _is_rule(line) for line in text.split("\n") if "-|" in line or "|" in line[:4]
    )
    if not is_latex and not is_markdown:
        return [read_sheet(content, options)]
    if len(text) > MAX_CHARACTERS:
        raise InputError(f"{content.name}: more than the limit of {MAX_CHARACTERS:,} characters")
    tables = _latex_tables(text) if is_latex else _markdown_tables(text)
    return [_sheet(content.name, rows) for rows in tables]


def _sheet(name: str, numbered: list[NumberedRow]) -> Sheet:
    rows: list[list[Cell]] = []
    numbers = []
    for number, row in numbered:
        while row and not row[-1]:
            row.pop()
        if row:
            rows.append([*row])
            numbers.append(number)
    if not rows:
        raise InputError(f"{name}: holds an empty table")
    return Sheet(name, rows, numbers)


def _group(text: str, start: int) -> tuple[str, int]:
    """What the braces that open at or after `start` hold, and where they end."""
    depth, first = 0, text.find("{", start)
    for found in re.compile(r"\\.|[{}]").finditer(text, max(first, 0)):
        depth += {"{": 1, "}": -1}.get(found[0], 0)
        if depth == 0 and first >= 0:
            return text[first + 1 : found.start()], found.end()
    return "", len(text)


def _plain(text: str) -> str:
    text = _FOOTNOTE_MARK.sub("", _RULES.sub(" ", text))
    text = re.sub(r"\\[dt]?frac\s*(\{(?:[^{}]|\{[^{}]*\})*\})\s*", r"\1/", text)
    text = re.sub(r"(?<!-)---?(?!-)", "–", text)

    def symbol(found: re.Match[str]) -> str:
        if found[1]:
            return _MACROS.get(found[1], "")
        return found[2] if found[2] and found[2] in "&%$#_{}" else " " if found[0] in "~\\ " else ""

    return " ".join(re.sub(r"\\([a-zA-Z]+)|\\(.)|[{}$^~_]", symbol, text).split())


def _latex_cells(row: str) -> list[str]:
    cells = []
    for cell in re.split(r"(?<!\\)&", _RULES.sub(" ", row)):
        span = 1
        while found := re.search(r"\\multi(column|row)(?:\[\w\])?\s*", cell):
            count, end = _group(cell, found.end())
            if found[1] == "column" and count.strip().isdecimal() and len(count) < 9:
                span = min(int(count), _MOST_SPANNED)
            end = end + 1 if cell[end : end + 1] == "*" else _group(cell, end)[1]
            cell = cell[: found.start()] + cell[end:]
        cells += [_plain(cell), *[""] * (span - 1)]
    return cells


def _caption(text: str) -> list[str]:
    """Its title, and the rest if the title is set in bold."""
    if not (found := re.search(r"\\caption\*?(\[[^\]]*\])?", text)):
        return []
    whole = _group(text, found.end())[0].strip()
    title, end = _group(whole, 0) if whole.startswith(r"\textbf") else (whole, len(whole))
    return [_plain(title), _plain(whole[end:])]


def _with_stacks_unbroken(text: str) -> str:
    """A line break inside a cell ends no row."""
    parts, position = [], 0
    while found := _STACK.search(text, position):
        if found[1]:
            end = text.find("\\end{tabular}", found.end())
            lines, end = text[found.end() : end], end + len("\\end{tabular}")
            if end < found.end():
                break
        else:
            lines, end = _group(text, found.end())
        parts += [text[position : found.start()], _ROW_END.sub(" ", lines)]
        position = end
    return "".join([*parts, text[position:]])


def _latex_tables(text: str) -> Iterator[list[NumberedRow]]:
    text = _with_stacks_unbroken(re.sub(r"(?<!\\)%.*", "", text))
    position, caption = 0, list[str]()
    if not _TABULAR.search(text):  # bare rows
        yield _latex_rows(text, 0, len(text))
    while found := _TABULAR.search(text, position):
        start = found.end()
        for _ in range(2 if found[1][-1] in "*xy" else 1):  # a width, and then the columns
            start = _group(text, start)[1]
        end = text.find(f"\\end{{{found[1]}}}", start) % (len(text) + 1)
        before = text[position : found.start()].rpartition("\\end{table")[2]
        after = re.split(r"\\(?:begin|end)\{(?:long)?table", text[end + 1 :], maxsplit=1)[0]
        own = _caption(text[start:end]) or _caption(before) or _caption(after)
        is_continued = own and re.fullmatch(r"(?i)\W*cont\w*\W*", own[0])
        caption = caption if is_continued else own
        line = text.count("\n", 0, start) + 1
        yield [*((line, [each]) for each in caption), *_latex_rows(text, start, end)]
        position = end


def _latex_rows(text: str, start: int, end: int) -> list[NumberedRow]:
    """Without the heads and feet that a long table repeats on later pages."""
    rows, line, body = [], text.count("\n", 0, start) + 1, text[start:end]
    ends = [*re.finditer(r"\\end(?:first|last)?(?:head|foot)", body)]
    if ends:
        repeated = body[ends[0].end() : ends[-1].end()]
        body = body[: ends[0].end()] + "\n" * repeated.count("\n") + body[ends[-1].end() :]
    for row in _ROW_END.split(body):
        content = _RULES.sub(lambda found: " " * len(found[0]), row).lstrip()
        if "\\caption" not in row:
            rows.append((line + row.count("\n") - content.count("\n"), _latex_cells(row)))
        line += row.count("\n")
    return rows


def _is_rule(line: str) -> bool:
    return len(line) < 100_000 and bool(_MARKDOWN_RULE.fullmatch(line))


def _unescaped(text: str) -> str:
    text = re.sub(r"(?<![\\\w*])(\*\*?|`)(\S(?:.{0,200}?[^\s\\])?)\1(?![\w*])", r"\2", text)
    text = _plain(text) if re.search(r"(?<!\\)\$", text) else re.sub(r"\\(\W|_)", r"\1", text)
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&").strip()


def _markdown_cells(line: str) -> list[str]:
    return [*map(_unescaped, re.split(r"(?<!\\)\|", line.strip().removeprefix("|")))]


def _markdown_tables(text: str) -> Iterator[list[NumberedRow]]:
    lines, since = text.split("\n"), 0
    for rule in (k for k, line in enumerate(lines) if k > since and "|" in line and _is_rule(line)):
        end = next((k for k in range(rule, len(lines)) if "|" not in lines[k]), len(lines))
        above = [(k + 1, lines[k]) for k in range(since, rule - 1) if lines[k].strip()]
        headed = [k for k, (_, line) in enumerate(above) if line.startswith("#")]
        above = above[headed[-1] :] if headed else above[-2:]
        title = [(k, [_unescaped(line.lstrip("# "))]) for k, line in above]
        header = _header_rows(_markdown_cells(lines[rule - 1]), title[-1][1][0] if title else "")
        body = [(k + 1, _markdown_cells(lines[k])) for k in range(rule + 1, end)]
        yield [*title, *((rule, row) for row in header), *body]
        since = end


def _header_rows(headings: list[str], caption: str) -> list[list[str]]:
    """Markdown has one row of headings. Ours says in its caption what is across the top, and
    joins each value there to what stands under it, as in `0.5: n`.
    """
    while headings and not headings[-1]:
        headings.pop()
    spanner = re.search(r"Columns: ([^:]+)\.$", caption)
    joined = [k for k, each in enumerate(headings) if ": " in each]
    values = (k for k, each in enumerate(headings) if not meanings(each) or each == "none")
    side = joined[0] if joined else next(values, len(headings))
    blanks, rows = [""] * side, []
    if spanner and side < len(headings):
        rows.append([*blanks, spanner[1]])
    if not joined:
        return [*rows, headings]
    across, under = zip(*(each.rpartition(": ")[::2] for each in headings[side:]), strict=True)
    once = [each if k == 0 or each != across[k - 1] else "" for k, each in enumerate(across)]
    return [*rows, [*blanks, *once], [*headings[:side], *under]]
