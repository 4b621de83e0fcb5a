"""The site as a whole: who may reach it, its limits, and running it."""

import errno
import io
import logging
import socket
from typing import IO, Any

from flask import Flask, Request, Response, request
from werkzeug.exceptions import Forbidden, HTTPException, RequestEntityTooLarge
from werkzeug.serving import BaseWSGIServer, make_server

from lotlife.errors import InputError, option
from lotlife.web import data_page, manual_page, plan_page, tables_page, verdict_page
from lotlife.web.site import Site, page
from lotlife.web.situations import FINISHED_TEST, SITUATIONS
from lotlife.web.uploads import MOST_BYTES

LOOPBACK = "127.0.0.1"

# A form may hold a new file, the last one, pasted text and a plan.
_MOST_REQUEST_BYTES = 4 * MOST_BYTES
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline' 'self'; "
    "script-src 'self'; connect-src 'self'; img-src 'self' data:; form-action 'self'; "
    "base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}


class _InMemory(Request):
    def _get_file_stream(self, *_: Any, **__: Any) -> IO[bytes]:
        return io.BytesIO()  # Werkzeug would spool a large upload to disk


def application(site: Site, port: int) -> Flask:
    app = Flask(__name__)
    app.request_class, app.extensions["lotlife"] = _InMemory, site
    app.config.update(
        MAX_CONTENT_LENGTH=_MOST_REQUEST_BYTES, MAX_FORM_MEMORY_SIZE=_MOST_REQUEST_BYTES
    )
    hosts = {name if port == 80 else f"{name}:{port}" for name in (LOOPBACK, "localhost")}

    @app.before_request
    def only_our_own_pages() -> None:
        """Another site can aim the browser here, or have its own name resolve to loopback."""
        host = request.headers.get("Host", "").lower()
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise Forbidden(f"This site answers only its own pages, at http://{LOOPBACK}:{port}/.")

    @app.after_request
    def guarded(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(HTTPException)
    def problem(error: HTTPException) -> Response:
        message = error.description
        if isinstance(error, RequestEntityTooLarge):
            message = (
                f"That is larger than this page's limit of {MOST_BYTES // 10**6} MB. Go back, and "
                "what you typed is still there; use the command for so large a file."
            )
        return page("problem.html", error.code or 500, heading=error.name, message=message)

    @app.get("/")
    def home() -> Response:
        return page("situations.html", situations=[*SITUATIONS.values(), FINISHED_TEST])

    for module in (tables_page, plan_page, data_page, verdict_page, manual_page):
        app.register_blueprint(module.pages)
    return app


def listening(port: int) -> socket.socket:
    try:
        return socket.create_server((LOOPBACK, port))
    except OSError as error:
        cause = (
            "is in use" if error.errno == errno.EADDRINUSE else f"cannot be used ({error.strerror})"
        )
        raise InputError(f"port {port} {cause}; choose another with {option('port')}") from None


def server(listener: socket.socket, site: Site) -> BaseWSGIServer:
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # addresses hold what was typed
    port = listener.getsockname()[1]
    return make_server(LOOPBACK, port, application(site, port), threaded=True, fd=listener.fileno())
