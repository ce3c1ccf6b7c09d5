"""Puts the workbench together, and serves it on the loopback address."""

import errno
import socket
from collections.abc import Callable
from contextlib import suppress

import uvicorn
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import Response

from rulec.workbench.http import json_api, page_routes, static_files
from rulec.workbench.http.guard import Guard
from rulec.workbench.http.replies import error_reply
from rulec.workbench.request_errors import request_error
from rulec.workbench.watch import Watch
from rulec_runtime.errors import fault

HOST = "127.0.0.1"


def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if error.status_code == 405:
        problem = request_error(405, "method", "bad-method", f"this address does not take {request.method}")
    else:
        problem = request_error(error.status_code, "path", "not-found", "there is nothing at this address")
    if request.url.path.startswith("/api/"):
        response = error_reply(problem)
    else:
        response = page_routes.error_page(request.app.state.watch.current(), problem)
    response.headers.update(error.headers or {})
    return response


def create(watch: Watch, is_stopping: Callable[[], bool] = lambda: False) -> Starlette:
    """The application. Once `is_stopping` holds, requests that wait for a proof give up."""
    app = Starlette(
        routes=[*page_routes.ROUTES, *json_api.ROUTES, *static_files.ROUTES],
        middleware=[Middleware(Guard)],
        exception_handlers={HTTPException: _no_route},
    )
    app.state.watch = watch
    app.state.is_stopping = is_stopping
    return app


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not open to you"
        advice = "choose another with `--port`; `--port 0` takes any that is free"
        raise fault("port", f"port {port} {cause}", help=advice) from None


def serve(watch: Watch, listener: socket.socket) -> None:
    """Answers requests until it is interrupted."""
    app = create(watch, lambda: server.should_exit)
    config = uvicorn.Config(
        app, http="h11", ws="none", lifespan="off", log_level="error", proxy_headers=False
    )
    server: uvicorn.Server = uvicorn.Server(config)
    try:
        with suppress(KeyboardInterrupt):
            server.run([listener])
    finally:
        watch.close()
