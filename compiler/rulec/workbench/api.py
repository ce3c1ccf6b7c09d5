"""The JSON API. It never answers from an edition that a broken save has made stale."""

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
from rulec.formats.export import export
from rulec.formats.writing.front_matter import Options
from rulec.workbench import openapi
from rulec.workbench.documents import marked_document
from rulec.workbench.edition import Edition
from rulec.workbench.failures import Refused, as_refusal, blaming, refusal
from rulec.workbench.guard import DOCUMENT_POLICY, json_reply, read_body
from rulec.workbench.query import check_known, choice, flag, read_query, version_pair
from rulec_runtime.files import decode
from rulec_runtime.inputs import parse_json

# A handler gives None while it waits for a proof, and is then asked again.
Handler = Callable[[Edition, Request], Response | None]
_WAIT_SECONDS = 0.2
_BODY = {"inputs": (dict, "an object"), "at": (str, "text"), "explain": (bool, "true or false")}


def versions(edition: Edition, request: Request) -> Response:
    read_query(request, ())
    book, timeline = edition.book, edition.book.timeline
    filings = [{**asdict(one), "before": f"before:{one.number}", "after": one.number} for one in book.filings]
    baselines = [
        {"title": step.filing.title, "at": timeline.selector(step.filing)}
        for step in timeline.effective
        if not step.filing.number
    ]
    return json_reply(
        {"exchange": book.exchange, "title": book.title, "filings": filings, "baselines": baselines}
    )


def decisions(edition: Edition, request: Request) -> Response:
    version = edition.at(read_query(request, ("at",)).get("at"), "at")
    described = [describe_decision(version.compiled, name) for name in version.decisions]
    return json_reply({"version": version.name, "decisions": described})


def _body(data: bytes) -> dict[str, Any]:
    try:
        with blaming("body"):
            body = parse_json(decode(data, "the body"))
    except ValueError as error:
        cause = str(error) if isinstance(error, json.JSONDecodeError) else str(error).partition(":")[0]
        raise refusal(400, "body", "bad-json", f"the body cannot be read as JSON: {cause}") from None
    if not isinstance(body, dict):
        raise refusal(422, "body", "bad-field", "the body must be an object", 'write it like {"inputs": {…}}')
    for name, value in body.items():
        check_known(name, _BODY)
        if not isinstance(value, _BODY[name][0]):
            raise refusal(422, name, "bad-field", f"`{name}` must be {_BODY[name][1]}")
    return body


def evaluate(edition: Edition, request: Request) -> Response:
    read_query(request, ())
    body, decision = _body(request.state.body), request.path_params["decision"]
    version = edition.at(body.get("at"), "at")
    with blaming("decision"):
        version.compiled.program(decision)
    with blaming("inputs"):
        record = version.explain(decision, body.get("inputs") or {}).to_json()
    if not body.get("explain"):
        del record["steps"], record["notes"]
    return json_reply(record)


def diff(edition: Edition, request: Request) -> Response | None:
    query = read_query(request, ("filing", "before", "after", "quick"))
    old, new = version_pair(edition, query)
    proof = edition.comparison(old, new, prove=not flag(query, "quick"))
    if proof.faults:
        raise Refused(500, None, *proof.faults)
    warnings = list(dict.fromkeys(one.message for one in (*old.warnings, *new.warnings)))
    return None if proof.running else json_reply({**proof.result.to_json(), "warnings": warnings})


def exhibit(edition: Edition, request: Request) -> Response:
    query = read_query(request, ("filing", "before", "after", "exhibit", "format", "full", "tracked"))
    format = choice(query, "format", tuple(openapi.FORMATS))
    document = marked_document(edition, query)
    with blaming("tracked" if flag(query, "tracked") and format != "docx" else "format"):
        written = export(document, Options(format, tracked=flag(query, "tracked"), house=edition.book.path))
    front, (suffix, media_type) = document.front, openapi.FORMATS[format]
    title = (
        f"{front.file_number} Exhibit {front.exhibit}"
        if front.file_number
        else f"{front.old_name} to {front.new_name}"
    )
    manner = "attachment" if isinstance(written, bytes) else "inline"
    headers = {
        "Content-Disposition": f'{manner}; filename="{re.sub("[^A-Za-z0-9]+", "-", title)}.{suffix}"',
        "Content-Security-Policy": DOCUMENT_POLICY,
    }
    return Response(written, media_type=media_type, headers=headers)


def description(edition: Edition, request: Request) -> Response:
    read_query(request, ())
    return json_reply(openapi.describe(edition.book))


def _endpoint(handler: Handler) -> Callable[[Request], Awaitable[Response]]:
    def attempt(request: Request) -> Response | None:
        state = request.app.state.watch.current()
        if state.faults:
            raise Refused(409, None, *state.faults)
        with state.edition.lock:
            return handler(state.edition, request)

    async def endpoint(request: Request) -> Response:
        try:
            request.state.body = await read_body(request)
            while (response := await run_in_threadpool(attempt, request)) is None:
                await asyncio.sleep(_WAIT_SECONDS)
                if request.app.state.is_stopping() or await request.is_disconnected():
                    raise refusal(
                        503, None, "stopped", "the workbench stopped before the proofs were finished"
                    )
            return response
        except Exception as error:
            refused = as_refusal(error)
            return json_reply(refused.to_json(), refused.status)

    return endpoint


ROUTES = [
    Route("/openapi.json", _endpoint(description)),
    Route("/api/versions", _endpoint(versions)),
    Route("/api/decisions", _endpoint(decisions)),
    Route("/api/evaluate/{decision}", _endpoint(evaluate), methods=["POST"]),
    Route("/api/diff", _endpoint(diff)),
    Route("/api/exhibit", _endpoint(exhibit)),
]
