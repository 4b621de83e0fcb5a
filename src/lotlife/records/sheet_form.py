"""The form of the record sheet that `plan` writes: what its writer and its reader must agree on.

Sheets are stored by users, so all of this is for ever.
"""

import base64
import io
import zipfile
import zlib

from lotlife.errors import InputError

PLAN_SHEET = "lotlife plan"  # hidden
MARK = "lotlife record sheet, version 1"

IDENTIFIER, HISTORY = "Plan identifier", "Failures in earlier lots"
UNIT, STAGE, TESTER, SERIAL = "Unit", "Stage", "Tester", "Serial number"
START, TIME, RESULT, REMARKS = "Start", "Time on test", "Result", "Remarks"
PASSED, SURVIVED, FAILED, WITHDRAWN, RUNNING = (
    "Passed",
    "Survived",
    "Failed",
    "Withdrawn",
    "Running",
)

_IN_A_CELL = 4000  # characters
_MOST_BYTES = 10**7


def is_record_sheet(raw: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(raw)) as archive, archive.open("xl/workbook.xml") as book:
            return f'name="{PLAN_SHEET}"'.encode() in book.read(_MOST_BYTES)
    except Exception:  # whatever is wrong with it, the reader of workbooks will say
        return False


def plan_cells(saved: bytes) -> list[str]:
    """Coded, so that no spreadsheet program finds anything in it to correct."""
    coded = base64.b64encode(zlib.compress(saved)).decode()
    return [MARK, *(f"_{coded[k : k + _IN_A_CELL]}" for k in range(0, len(coded), _IN_A_CELL))]


def plan_from_cells(cells: list[str]) -> bytes:
    if cells[:1] != [MARK] and cells and cells[0].startswith(MARK[:-1]):
        raise InputError("this record sheet is from a newer lotlife; upgrade")
    try:
        coded = base64.b64decode("".join(cell[1:] for cell in cells[1:]), validate=True)
        if saved := zlib.decompressobj().decompress(coded, _MOST_BYTES):
            return saved
    except (ValueError, zlib.error):
        pass
    raise InputError(
        "the plan that this record sheet carries is damaged; copy the entries into a new sheet"
    )
