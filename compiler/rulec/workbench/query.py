"""Reads a request's parameters. One that is misspelt or repeated is refused, never passed over."""

from collections.abc import Collection

from starlette.requests import Request

from rulec.book.version import BookVersion
from rulec.workbench.edition import Edition
from rulec.workbench.failures import blaming, refusal
from rulec_runtime.inputs import NO, YES
from rulec_runtime.phrasing import did_you_mean, listed

Query = dict[str, str]


def check_known(name: str, known: Collection[str]) -> None:
    if name not in known:
        advice = did_you_mean(name, known, f"the fields are {listed(known)}" if known else "leave it out")
        raise refusal(422, name, "unknown-field", f"there is no field `{name}` here", advice)


def read_query(request: Request, known: Collection[str], prefix: str | None = None) -> Query:
    """Names that begin with `prefix` are accepted too."""
    query: Query = {}
    for name, value in request.query_params.multi_items():
        if not (prefix and name.startswith(prefix)):
            check_known(name, known)
        if name in query:
            raise refusal(422, name, "bad-field", f"`{name}` is given twice")
        query[name] = value
    return query


def flag(query: Query, name: str) -> bool:
    word = query.get(name, "no").lower()
    if word not in YES | NO:
        raise refusal(422, name, "bad-field", f"`{name}` must be true or false, not `{word[:60]}`")
    return word in YES


def choice(query: Query, name: str, choices: tuple[str, ...]) -> str:
    """The first choice is the default."""
    word = query.get(name, choices[0])
    if word not in choices:
        raise refusal(422, name, "bad-field", f"`{name}` must be {listed(choices, 'or')}, not `{word[:60]}`")
    return word


def version(edition: Edition, query: Query, name: str) -> BookVersion:
    """A page's picker sends `date` for a version, and the day beside it."""
    if query.get(name) != "date":
        return edition.at(query.get(name), name)
    if not query.get(f"{name}_date"):
        raise refusal(422, name, "missing-field", "no date was given", "choose a date, or a filing")
    return edition.at(query[f"{name}_date"], name)


def version_pair(edition: Edition, query: Query) -> tuple[BookVersion, BookVersion]:
    """Either side of `filing`, or else `before` and `after`."""
    advice = "give `filing`, or else both `before` and `after`"
    for name in ("before", "after"):
        if query.get("filing") and name in query:
            raise refusal(422, name, "bad-field", f"`{name}` cannot be given with `filing`", advice)
        if not query.get("filing") and not query.get(name):
            absent = name if "before" in query or "after" in query else "filing"
            raise refusal(422, absent, "missing-field", f"`{absent}` is missing", advice)
    if filing := query.get("filing"):
        with blaming("filing"):
            return edition.book.at(f"before:{filing}"), edition.book.at(filing)
    return version(edition, query, "before"), version(edition, query, "after")
