"""Filling in a record sheet, as a technician would."""

import openpyxl


def table_of(sheet):
    """Its headings, and the cells of each row below them."""
    rows = list(sheet.iter_rows())
    top = next(k for k, row in enumerate(rows) if row[0].value == "Unit")
    return [cell.value for cell in rows[top]], rows[top + 1 :]


def fill_in(path, entries, details=None):
    """An entry names its columns by how their headings begin. Serial numbers are made up."""
    book = openpyxl.load_workbook(path)
    headings, rows = table_of(book["Record"])
    for number, (entry, cells) in enumerate(zip(entries, rows, strict=False), 1):
        for name, value in ({"Serial": f"SN{number}"} | entry).items():
            for heading, cell in zip(headings, cells, strict=True):
                if heading.startswith(name):
                    cell.value = value
    for label, value, *_ in book["Record"].iter_rows():
        if label.value in (details or {}):
            value.value = details[label.value]
    book.save(path)
