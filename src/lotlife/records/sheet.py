"""A file as people save it (text in any usual encoding, or a workbook) as rows of cells."""

import codecs
import csv
import io
import re
import sys
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import IO, NamedTuple

from lotlife.errors import InputError, option, quoted
from lotlife.records.alignment import aligned_rows
from lotlife.records.delimiters import DELIMITERS, detect_delimiter
from lotlife.records.numerals import Cell
from lotlife.records.options import ReadingOptions
from lotlife.time_units import TimeUnit

MAX_BYTES = 100_000_000
MAX_ROWS = 2_000_000

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_FULL_WIDTH = re.compile("[\uff01-\uff5e]")
_INVISIBLE = re.compile("[\ufeff\u200b-\u200f\u202a-\u202e\u2060\x1a]")


@dataclass(frozen=True)
class Sheet:
    """The rows that hold anything, without their trailing blanks, and their numbers in the file."""

    name: str
    rows: list[list[Cell]]
    numbers: list[int]
    delimiter: str | None = None
    notes: list[str] = field(default_factory=list)
    merged: dict[int, str] = field(default_factory=dict)  # by column: a number spread over rows
    units: dict[int, TimeUnit] = field(default_factory=dict)  # by column, if not by its heading

    def error(self, index: int | None, cause: object) -> InputError:
        row = "" if index is None else f", row {self.numbers[index]}"
        return InputError(cause).within(f"{self.name}{row}")


class Content(NamedTuple):
    name: str
    raw: bytes


def content_of(source: str | PathLike[str] | IO[str] | IO[bytes]) -> Content:
    """`-` is standard input."""
    is_path = isinstance(source, str | PathLike)
    name = str(source if is_path else getattr(source, "name", "the file"))
    try:
        if not isinstance(source, str | PathLike):
            read = source.read(MAX_BYTES + 1)
        elif name == "-":
            name, read = (
                "standard input",
                sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b"",
            )
        else:
            with Path(source).open("rb") as file:
                read = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            f"{name}: cannot be read: {getattr(error, 'strerror', None) or error}"
        ) from None
    if len(read) > MAX_BYTES:
        raise InputError(f"{name}: larger than the limit of {MAX_BYTES // 10**6} MB")
    return Content(name, read.encode(errors="replace") if isinstance(read, str) else read)


def read_sheet(content: Content, options: ReadingOptions) -> Sheet:
    name, raw = content
    delimiter, notes, merged, units = None, [], {}, {}
    try:
        if raw.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "an old or password-protected Excel file; save it as plain .xlsx or CSV"
            )
        if is_workbook(content):
            from lotlife.records.workbook import workbook_page  # openpyxl is slow to import

            page = workbook_page(raw, options.sheet, MAX_ROWS)
            numbered, notes, merged, units = page.rows, page.notes, page.merged, page.units
        else:
            delimiter, numbered = _text_rows(decoded(raw), options)
    except InputError as error:
        raise error.in_file(name) from None
    rows, numbers = [], []
    for number, row in numbered:
        while row and row[-1] == "":
            row.pop()
        if row:
            rows.append(row)
            numbers.append(number)
    if not rows:
        raise InputError(f"{name}: is empty")
    return Sheet(name, rows, numbers, delimiter, notes, merged, units)


def is_workbook(content: Content) -> bool:
    return content.raw.startswith(b"PK\x03\x04")


def in_its_encoding(raw: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if raw.startswith(mark)), "utf-8")
    start = raw[:2000]
    if encoding == "utf-8" and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        # Digits, separators and the no-break space are the same in every Windows code page.
        return raw.decode("cp1252" if encoding.startswith("utf-8") else encoding, errors="replace")


def decoded(raw: bytes) -> str:
    text = _INVISIBLE.sub("", in_its_encoding(raw)).rstrip("\0")
    text = _FULL_WIDTH.sub(lambda found: chr(ord(found[0]) - 0xFEE0), text)
    text = re.sub(r"(?m)^```\w*", "", text)  # pasted with its Markdown fence
    if re.search("[\0-\x08]", text):
        raise InputError("not a text file or an .xlsx workbook")
    return re.sub("\r\r\n|\r\n?|[\x85\u2028]", "\n", text)


def _text_rows(
    text: str, options: ReadingOptions
) -> tuple[str | None, list[tuple[int, list[Cell]]]]:
    if text.count("\n") > MAX_ROWS:
        raise InputError(f"more than the limit of {MAX_ROWS:,} rows")
    delimiter: str | None
    if declared := re.match(r'"?sep=(.)"?[;,\t]*\n', text, re.IGNORECASE):  # Excel's hint
        text = "\n" + text[declared.end() :]
    if given := options.delimiter:
        delimiter = DELIMITERS.get(given.lower(), given)
        if delimiter is not None and (len(delimiter) != 1 or delimiter in '"\n\r'):
            choices = ", ".join(DELIMITERS)
            raise InputError(
                f"{option('delimiter')} must be one character or {choices}, not {quoted(given)}"
            )
    else:
        delimiter = declared[1] if declared else detect_delimiter(text, options.decimal)
    if delimiter is None:
        lines = text.split("\n")
        return None, [(k, [line.strip().strip('"').strip()]) for k, line in enumerate(lines, 1)]
    if delimiter == " ":
        if re.search("  |\t", text) and (aligned := aligned_rows(text)):
            return delimiter, aligned
        text = re.sub(r"(?m)^[ \t]+|[ \t]+$", "", text).replace("\t", " ")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[tuple[int, list[Cell]]] = []
    start = 1
    try:
        for row in reader:
            # An unclosed quote would swallow the rows after it.
            if reader.line_num > start and re.search(
                rf"\n[\d.]+{re.escape(delimiter)}", "".join(row)
            ):
                raise csv.Error("a quotation mark is not closed")
            rows.append((start, [cell.strip() for cell in row]))
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"row {start}: {error}") from None
    return delimiter, rows
