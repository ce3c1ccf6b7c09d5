"""Builds replies in JSON."""

import json
from datetime import date
from typing import Any

from starlette.responses import Response

from rulec.workbench.request_errors import RequestError


def json_reply(value: Any, status: int = 200) -> Response:
    text = json.dumps(value, indent=2, default=date.isoformat)
    return Response(text, status, media_type="application/json")


def error_reply(error: RequestError) -> Response:
    return json_reply(error.to_json(), error.status)
