"""Standard output and error that cannot change a command's exit status by going away."""

import errno
import io
import os
import sys
from contextlib import suppress
from typing import Any, TextIO


class _Unheard:
    """Drops what is written once the reader has gone, as after `| head`."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def _attempt(self, action: Any, *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # Or Python would meet the same error on its way out, and exit with 120.
            with suppress(OSError, ValueError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            # Windows calls a closed pipe EINVAL. A full disk, though, has lost the answer.
            gone = error.errno in (errno.EPIPE, errno.EINVAL, errno.EBADF)
            if not gone and self is sys.stdout:
                raise OSError(error.errno, error.strerror, "standard output") from None


def guard_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name) or io.StringIO()  # None, if it was closed before we began
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
        if not isinstance(stream, _Unheard):
            setattr(sys, name, _Unheard(stream))
