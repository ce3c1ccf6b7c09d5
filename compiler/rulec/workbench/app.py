"""Puts the workbench together, and serves it on the loopback address."""

import errno
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from font_source_serif_pro import font_files_ttf
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import FileResponse, Response
from starlette.routing import Route

from rulec.workbench import api, pages
from rulec.workbench.changes import house_style
from rulec.workbench.failures import refusal
from rulec.workbench.guard import Guard, json_reply
from rulec.workbench.watch import State, Watch
from rulec_runtime.errors import RulecError, fault

HOST = "127.0.0.1"

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml", ".ttf": "font/ttf"}
# Only these files are served. No part of a request is ever used as a path.
_FILES = {
    **{
        path.name: path
        for path in Path(__file__).with_name("static").iterdir()
        if path.suffix in _MEDIA_TYPES
    },
    **{
        f"serif{cut.lower()}.ttf": Path(font_files_ttf[f"SourceSerifPro{cut}"])
        for cut in ("", "It", "Semibold", "SemiboldIt")
    },
}


def _file(request: Request) -> Response:
    if not (path := _FILES.get(request.path_params["name"])):
        raise HTTPException(404)
    kept = {"Cache-Control": "max-age=86400"} if path.suffix == ".ttf" else None
    return FileResponse(path, media_type=_MEDIA_TYPES[path.suffix], headers=kept)


def _sheet_style(request: Request) -> Response:
    edition, style = request.app.state.watch.current().edition, ""
    # The page reports a style sheet that cannot be read.
    with suppress(RulecError):
        style = house_style(edition) if edition else ""
    return Response(style, media_type="text/css")


def _state(request: Request) -> Response:
    """What an open page asks, to learn whether it is out of date."""
    state: State = request.app.state.watch.current()
    return json_reply(
        {"revision": state.token, "proofs": state.edition.proofs.finished if state.edition else 0}
    )


def _no_route(request: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    if error.status_code == 405:
        refused = refusal(405, "method", "bad-method", f"this address does not take {request.method}")
    else:
        refused = refusal(error.status_code, "path", "not-found", "there is nothing at this address")
    if request.url.path.startswith("/api/"):
        response = json_reply(refused.to_json(), refused.status)
    else:
        response = pages.refused_page(request.app.state.watch.current(), refused)
    response.headers.update(error.headers or {})
    return response


def create(watch: Watch, is_stopping: Callable[[], bool] = lambda: False) -> Starlette:
    own = [Route("/static/sheet.css", _sheet_style), Route("/static/{name}", _file), Route("/state", _state)]
    app = Starlette(
        routes=[*pages.ROUTES, *api.ROUTES, *own],
        middleware=[Middleware(Guard)],
        exception_handlers={HTTPException: _no_route},
    )
    app.state.watch, app.state.is_stopping = watch, is_stopping
    return app


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OSError as error:
        cause = "is in use" if error.errno == errno.EADDRINUSE else "is not open to you"
        advice = "choose another with `--port`; `--port 0` takes any that is free"
        raise fault("port", f"port {port} {cause}", help=advice) from None


def serve(watch: Watch, listener: socket.socket) -> None:
    """Returns when it is interrupted."""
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
