"""The routes of the JSON API. They never answer from an earlier save while the files are broken."""

import asyncio
import json
import re
from collections.abc import Awaitable, Callable
from dataclasses import asdict
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from rulec.book.signatures import describe_decision
from rulec.document.marked import Front
from rulec.formats.export import export
from rulec.formats.writing.front_matter import ExportOptions
from rulec.memo.building import build_memo
from rulec.workbench.http import openapi
from rulec.workbench.http.guard import DOCUMENT_POLICY, read_body
from rulec.workbench.http.parameters import check_known, read_query
from rulec.workbench.http.replies import error_reply, json_reply
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.queries import choice, flag, marked_document, version_pair
from rulec.workbench.request_errors import RequestError, as_request_error, blaming, request_error
from rulec_runtime.files import decode
from rulec_runtime.inputs import parse_json

# A handler gives None while it waits for a proof, and is then asked again.
Handler = Callable[[CompiledSave, Request], Response | None]
_WAIT_SECONDS = 0.2
# Each field's type, and how a message names it.
_BODY_FIELDS = {"inputs": (dict, "an object"), "at": (str, "text"), "explain": (bool, "true or false")}


def versions(save: CompiledSave, request: Request) -> Response:
    read_query(request, ())
    book = save.book
    timeline = book.timeline
    filings = [
        {**asdict(filing), "before": f"before:{filing.number}", "after": filing.number}
        for filing in book.filings
    ]
    baselines = [
        {"title": step.filing.title, "at": timeline.selector(step.filing)}
        for step in timeline.effective
        if not step.filing.number
    ]
    return json_reply(
        {"exchange": book.exchange, "title": book.title, "filings": filings, "baselines": baselines}
    )


def decisions(save: CompiledSave, request: Request) -> Response:
    version = save.at(read_query(request, ("at",)).get("at"), "at")
    described = [describe_decision(version.compiled, name) for name in version.decisions]
    return json_reply({"version": version.name, "decisions": described})


def _parse_body(data: bytes) -> Any:
    try:
        with blaming("body"):
            return parse_json(decode(data, "the body"))
    except ValueError as error:
        # Python's other complaints end in advice for programmers, after a colon.
        cause = str(error) if isinstance(error, json.JSONDecodeError) else str(error).partition(":")[0]
        raise request_error(400, "body", "bad-json", f"the body cannot be read as JSON: {cause}") from None


def _checked_body(body: Any) -> dict[str, Any]:
    if not isinstance(body, dict):
        advice = 'write it like {"inputs": {…}}'
        raise request_error(422, "body", "bad-field", "the body must be an object", advice)
    for name, value in body.items():
        check_known(name, _BODY_FIELDS)
        expected, wanted = _BODY_FIELDS[name]
        if not isinstance(value, expected):
            raise request_error(422, name, "bad-field", f"`{name}` must be {wanted}")
    return body


def evaluate(save: CompiledSave, request: Request) -> Response:
    read_query(request, ())
    body = _checked_body(_parse_body(request.state.body))
    decision = request.path_params["decision"]
    version = save.at(body.get("at"), "at")
    with blaming("decision"):
        version.compiled.program(decision)
    with blaming("inputs"):
        record = version.decide(decision, body.get("inputs") or {}, explain=True).to_json()
    if not body.get("explain"):
        del record["steps"], record["notes"]
    return json_reply(record)


def diff(save: CompiledSave, request: Request) -> Response | None:
    query = read_query(request, ("filing", "before", "after", "quick"))
    old, new = version_pair(save, query)
    comparison = save.comparison(old, new, prove=not flag(query, "quick"))
    if comparison.faults:
        raise RequestError(500, None, *comparison.faults)
    if comparison.running:
        return None
    warnings = dict.fromkeys(warning.message for warning in (*old.warnings, *new.warnings))
    return json_reply({**comparison.result.to_json(), "warnings": list(warnings)})


def _download_name(front: Front) -> str:
    """A name for a document's file, without its suffix."""
    if front.kind == "memo":
        title = f"{front.file_number} Memo"
    elif front.file_number:
        title = f"{front.file_number} Exhibit {front.exhibit}"
    else:
        title = f"{front.old_name} to {front.new_name}"
    return re.sub("[^A-Za-z0-9]+", "-", title)


def exhibit(save: CompiledSave, request: Request) -> Response:
    query = read_query(request, ("filing", "before", "after", "exhibit", "format", "full", "tracked"))
    format = choice(query, "format", tuple(openapi.FORMATS))
    document = marked_document(save, query)
    tracked = flag(query, "tracked")
    with blaming("tracked" if tracked and format != "docx" else "format"):
        written = export(document, ExportOptions(format, tracked=tracked, house=save.book.path))
    return _download(document.front, format, written)


def memo(save: CompiledSave, request: Request) -> Response | None:
    query = read_query(request, ("filing", "format"))
    format = choice(query, "format", tuple(openapi.FORMATS))
    if not query.get("filing"):
        raise request_error(422, "filing", "bad-field", "a memo needs `filing`")
    comparison = save.comparison(*version_pair(save, query))
    if comparison.faults:
        raise RequestError(500, None, *comparison.faults)
    if comparison.running:
        return None
    with blaming("filing"):
        document = build_memo(save.book, query["filing"], comparison.result).document
    with blaming("format"):
        return _download(
            document.front, format, export(document, ExportOptions(format, house=save.book.path))
        )


def _download(front: Front, format: str, written: str | bytes) -> Response:
    suffix, media_type = openapi.FORMATS[format]
    disposition = "attachment" if isinstance(written, bytes) else "inline"
    headers = {
        "Content-Disposition": f'{disposition}; filename="{_download_name(front)}.{suffix}"',
        "Content-Security-Policy": DOCUMENT_POLICY,
    }
    return Response(written, media_type=media_type, headers=headers)


def description(save: CompiledSave, request: Request) -> Response:
    read_query(request, ())
    return json_reply(openapi.describe(save.book))


def _endpoint(handler: Handler) -> Callable[[Request], Awaitable[Response]]:
    def attempt(request: Request) -> Response | None:
        state = request.app.state.watch.current()
        if state.faults:
            raise RequestError(409, None, *state.faults)
        with state.save.lock:
            return handler(state.save, request)

    async def endpoint(request: Request) -> Response:
        try:
            request.state.body = await read_body(request)
            while (response := await run_in_threadpool(attempt, request)) is None:
                await asyncio.sleep(_WAIT_SECONDS)
                if request.app.state.is_stopping() or await request.is_disconnected():
                    message = "the workbench stopped before the proofs were finished"
                    raise request_error(503, None, "stopped", message)
            return response
        except Exception as error:
            return error_reply(as_request_error(error))

    return endpoint


ROUTES = [
    Route("/openapi.json", _endpoint(description)),
    Route("/api/versions", _endpoint(versions)),
    Route("/api/decisions", _endpoint(decisions)),
    Route("/api/evaluate/{decision}", _endpoint(evaluate), methods=["POST"]),
    Route("/api/diff", _endpoint(diff)),
    Route("/api/exhibit", _endpoint(exhibit)),
    Route("/api/memo", _endpoint(memo)),
]
