"""Keeps the workbench to the person at this computer, and each request to a modest size."""

import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from rulec.workbench.http.replies import error_reply
from rulec.workbench.request_errors import RequestError, request_error

BODY_BYTES = 2**20
ADDRESS_BYTES = 60_000
DOCUMENT_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:"

# int() refuses a very long run of digits.
_MOST_LENGTH_DIGITS = 20
_LOOPBACK = re.compile(r"(127\.0\.0\.1|localhost)(:[0-9]{1,5})?", re.IGNORECASE)
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self' data:; "
    "img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-cache",
}


def _too_large() -> RequestError:
    message = f"the body is over the limit of {BODY_BYTES:,} bytes"
    return request_error(413, "body", "limit", message, "for many cases, use `rulec run`")


async def read_body(request: Request) -> bytes:
    """Reads a body up to the limit. One that is sent in chunks does not say beforehand how long it is."""
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > BODY_BYTES:
            raise _too_large()
    return bytes(body)


def _is_from_another_site(headers: Headers, host: str, method: str) -> bool:
    """Whether another site's page made the request. Following a link from one is allowed."""
    own_origin = f"http://{host}"
    if headers.get("origin", own_origin) != own_origin:
        return True
    is_foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
    is_followed_link = headers.get("sec-fetch-dest") == "document" and method == "GET"
    return is_foreign and not is_followed_link


def _objection(scope: Scope) -> RequestError | None:
    """Why a request must be refused, if it must."""
    headers = Headers(scope=scope)
    host = ",".join(headers.getlist("host"))
    if not _LOOPBACK.fullmatch(host):
        message = "the workbench answers only as 127.0.0.1 or localhost"
        return request_error(400, "Host", "foreign-host", message)
    if _is_from_another_site(headers, host, scope["method"]):
        return request_error(403, "Origin", "foreign-origin", "the workbench does not answer other sites")
    if len(scope["path"]) + len(scope["query_string"]) > ADDRESS_BYTES:
        message = f"the address is over the limit of {ADDRESS_BYTES:,} bytes"
        advice = "send long lists to /api/evaluate, or use `rulec run`"
        return request_error(414, "query", "limit", message, advice)
    length = headers.get("content-length", "")
    if length.isdecimal() and int(length[:_MOST_LENGTH_DIGITS]) > BODY_BYTES:
        return _too_large()
    return None


class Guard:
    """Middleware that refuses foreign and oversized requests, and adds the security headers to each reply."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        objection = _objection(scope) if scope["type"] == "http" else None
        responder = error_reply(objection) if objection else self.app
        await responder(scope, receive, send_guarded)
