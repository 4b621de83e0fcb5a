"""Taking the saved plan out of a document that carries it."""

import base64
import io
import logging
import re

from lotlife.errors import InputError, quoted
from lotlife.records.sheet import MAX_ROWS
from lotlife.records.sheet_form import is_record_sheet
from lotlife.records.sheet_reading import carried_plan

_LINK = re.compile(rb'href="data:application/json;base64,([A-Za-z0-9+/]+={0,2})"')


def carried_files(raw: bytes) -> list[bytes] | None:
    """Those that may be its plan; None if it is no such document."""
    if b"%PDF-" in raw[:1024] and not raw.lstrip().startswith(b"{"):
        return _attachments(raw)
    if raw.startswith(b"PK\x03\x04"):
        from lotlife.records.workbook import workbook_pages  # openpyxl is slow to import

        return [carried_plan(workbook_pages(raw, MAX_ROWS))] if is_record_sheet(raw) else []
    if b"<!doctype html" in raw[:1024].lower():
        return [base64.b64decode(each) for each in _LINK.findall(raw) if len(each) % 4 == 0]
    return None


def _attachments(raw: bytes) -> list[bytes]:
    from pypdf import PdfReader

    logging.getLogger("pypdf").setLevel(logging.CRITICAL)  # it remarks on all that it mends
    try:
        attached = PdfReader(io.BytesIO(raw)).attachments
        return [file for name in attached if name.endswith(".json") for file in attached[name]]
    except Exception as error:  # pypdf fails on a damaged file in every way there is
        raise InputError(f"not a readable PDF ({quoted(error)})") from None
