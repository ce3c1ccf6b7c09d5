"""Reads a request's parameters. One that is misspelled or repeated is refused, never passed over."""

from collections.abc import Collection

from starlette.requests import Request

from rulec.workbench.queries import Query
from rulec.workbench.request_errors import request_error
from rulec_runtime.phrasing import did_you_mean, listed


def check_known(name: str, known: Collection[str]) -> None:
    if name not in known:
        advice = did_you_mean(name, known, f"the fields are {listed(known)}" if known else "leave it out")
        raise request_error(422, name, "unknown-field", f"there is no field `{name}` here", advice)


def read_query(request: Request, known: Collection[str], prefix: str | None = None) -> Query:
    """The parameters in a request's address. Each must be `known`, or begin with `prefix`."""
    query: Query = {}
    for name, value in request.query_params.multi_items():
        if not (prefix and name.startswith(prefix)):
            check_known(name, known)
        if name in query:
            raise request_error(422, name, "bad-field", f"`{name}` is given twice")
        query[name] = value
    return query
