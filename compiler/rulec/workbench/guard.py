"""Keeps the workbench to the person at this computer, and each request to a modest size."""

import json
import re
from datetime import date
from typing import Any

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rulec.workbench.failures import Refused, refusal

BODY_BYTES = 2**20
ADDRESS_BYTES = 60_000
DOCUMENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"

_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self' data:; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def json_reply(value: Any, status: int = 200) -> Response:
    return Response(
        json.dumps(value, indent=2, default=date.isoformat), status, media_type="application/json"
    )


def _too_large() -> Refused:
    message = f"the body is over the limit of {BODY_BYTES:,} bytes"
    return refusal(413, "body", "limit", message, "for many cases, use `rulec run`")


async def read_body(request: Request) -> bytes:
    """A body that is sent in chunks does not say how long it is."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > BODY_BYTES:
            raise _too_large()
    return bytes(body)


def _objection(scope: Scope) -> Refused | None:
    headers = Headers(scope=scope)
    host = ",".join(headers.getlist("host"))
    if not _LOOPBACK.fullmatch(host):
        return refusal(400, "Host", "foreign-host", "the workbench answers only as 127.0.0.1 or localhost")
    is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
    is_followed_link = headers.get("sec-fetch-dest") == "document" and scope["method"] == "GET"
    if headers.get("origin", f"http://{host}") != f"http://{host}" or (is_foreign and not is_followed_link):
        return refusal(403, "Origin", "foreign-origin", "the workbench does not answer other sites")
    if len(scope["path"]) + len(scope["query_string"]) > ADDRESS_BYTES:
        message = f"the address is over the limit of {ADDRESS_BYTES:,} bytes"
        return refusal(414, "query", "limit", message, "send long lists to /api/evaluate, or use `rulec run`")
    length = headers.get("content-length", "")
    return _too_large() if length.isdecimal() and int(length[:20]) > BODY_BYTES else None


class Guard:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refused = _objection(scope) if scope["type"] == "http" else None
        await (json_reply(refused.to_json(), refused.status) if refused else self.app)(
            scope, receive, send_guarded
        )
