"""The serial numbers and remarks of a table's failed units, for the report."""

from collections.abc import Sequence

from lotlife.decimals import number_text
from lotlife.records import vocabulary
from lotlife.records.columns import Columns
from lotlife.records.options import ReadingOptions
from lotlife.records.record import Reading, UnitNote

MOST_NAMED = 500


def notes_in(
    table: Columns, readings: Sequence[Reading], options: ReadingOptions
) -> dict[int, UnitNote]:
    """By row in the file, for the rows that any reading takes for failures."""
    names = list(enumerate(table.names))
    serials = [table.find(column, "column") for column in options.named("id")]
    serials += [k for k, name in names if vocabulary.names_a_serial_number(name)]
    serials += [k for k, name in names if vocabulary.names_serial(name)]
    serials += [k for k, name in names if name and vocabulary.may_name_a_unit(name)]
    remarks = [k for k, name in names if table.role(k) == "mode" or vocabulary.names_remarks(name)]
    if not (serials or remarks):
        return {}
    failed = {row for x in readings for row in x.record.rows[x.record.failed][:MOST_NAMED].tolist()}
    notes = {}
    for number, row in zip(table.sheet.numbers, table.sheet.rows, strict=True):
        if number in failed:
            texts = {k: x if isinstance(x, str) else number_text(x) for k, x in enumerate(row)}
            said = "; ".join(filter(None, map(texts.get, remarks)))
            notes[number] = UnitNote(texts.get(serials[0], "") if serials else "", said)
    return notes
