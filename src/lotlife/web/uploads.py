"""Files from the browser. None is kept: each travels back in the page, for the next request."""

import base64
import hashlib
import io
import re
from dataclasses import dataclass

from flask import request

from lotlife.errors import InputError

MOST_BYTES = 5_000_000


class _Named(io.BytesIO):
    name: str


@dataclass(frozen=True)
class Upload:
    name: str
    raw: bytes
    is_pasted: bool = False

    def opened(self) -> io.BytesIO:
        file = _Named(self.raw)
        file.name = self.name
        return file

    @property
    def carried(self) -> str:
        return base64.b64encode(self.raw).decode()

    @property
    def mark(self) -> str:
        return hashlib.sha256(self.raw).hexdigest()[:16]


def _plain(name: str | None) -> str:
    """A label only: it is never opened."""
    last = re.split(r"[/\\]", name or "")[-1]
    return "".join(filter(str.isprintable, last))[:100] or "file"


def pasted(text: str) -> Upload:
    return Upload("pasted.txt", text.replace("\r\n", "\n").encode(), is_pasted=True)


def upload(field: str) -> Upload | None:
    """A file just chosen; else the one carried, if it is still ticked; else what is pasted."""
    chosen, text = request.files.get(f"{field}_file"), request.form.get(field, "")
    if chosen and chosen.filename:
        found = Upload(_plain(chosen.filename), chosen.read(MOST_BYTES + 1))
    elif carried := request.form.get(f"{field}_carried"):
        try:
            found = Upload(_plain(request.form.get(f"{field}_name")), base64.b64decode(carried))
        except ValueError:
            raise InputError("the file was damaged on its way; choose it again") from None
    elif text.strip():
        found = pasted(text)
    else:
        return None
    if len(found.raw) > MOST_BYTES:
        raise InputError(
            f"{found.name}: larger than this page's limit of {MOST_BYTES // 10**6} MB; use the "
            "command for it"
        )
    return found
