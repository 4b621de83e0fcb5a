"""Processes that compute for the pages, so that a long request holds up no other, and can be
stopped.
"""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from lotlife.errors import InputError
from lotlife.web import work

Result = TypeVar("Result")

MOST_SECONDS = 60
MOST_AT_ONCE = 4


def _end_with_server() -> None:
    """A server that is killed, or hung up on, cannot stop its workers."""
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the server stops its workers itself
    threading.Thread(target=_end_with_server, daemon=True).start()
    work.warm_up()
    with suppress(EOFError, OSError):  # the server has gone
        while True:
            function, arguments = connection.recv()
            if hasattr(signal, "alarm"):  # in case one long call keeps that thread waiting
                signal.alarm(2 * MOST_SECONDS)
            try:
                result = function(*arguments)
            except InputError as error:
                result = error
            if hasattr(signal, "alarm"):
                signal.alarm(0)
            connection.send(result)


class _Worker:
    def __init__(self) -> None:
        self.connection, theirs = multiprocessing.Pipe()
        self.process = multiprocessing.get_context("spawn").Process(
            target=_serve, args=(theirs,), daemon=True
        )
        self.process.start()
        theirs.close()

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


class Workers:
    def __init__(self, seconds: float = MOST_SECONDS) -> None:
        os.environ["PYTHONSAFEPATH"] = (
            "1"  # so that a worker imports nothing from the current folder
        )
        self._seconds, self._idle = seconds, [_Worker(), _Worker()]
        self._lock, self._places = threading.Lock(), threading.Semaphore(MOST_AT_ONCE)

    def run(self, function: Callable[..., Result], *arguments: Any) -> Result:
        if not self._places.acquire(timeout=10):
            raise InputError(f"{MOST_AT_ONCE} computations are running already; try again shortly")
        try:
            result = self._attempt(function, arguments)
        finally:
            self._places.release()
        if isinstance(result, InputError):
            raise result
        return result

    def _living_worker(self) -> _Worker:
        with self._lock:
            while self._idle:
                if (worker := self._idle.pop()).process.is_alive():
                    return worker
                worker.stop()
            return _Worker()

    def _attempt(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        worker = self._living_worker()
        failure = (
            f"this was stopped at the page's limit of {self._seconds:g} s; the command has none"
        )
        try:
            worker.connection.send((function, arguments))
            if worker.connection.poll(self._seconds):
                result = worker.connection.recv()
                with self._lock:
                    self._idle.append(worker)
                return result
        except (EOFError, OSError):
            failure = "the computation broke off; the terminal that runs lotlife serve says why"
        worker.stop()
        return InputError(failure)

    def stop(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().stop()
