"""The first page, and the pages of the rulebook's text."""

from itertools import islice
from typing import Any

from starlette.requests import Request

from rulec.history import citations
from rulec.history.log import identify, log
from rulec.history.snapshot import ROOT
from rulec.workbench.edition import Edition
from rulec.workbench.failures import blaming
from rulec.workbench.query import Query, read_query, version
from rulec.workbench.reader import Reader
from rulec.workbench.search import search
from rulec_runtime.errors import RulecError

# A part with more provisions than this is shown as its table of contents.
MOST_ON_A_PAGE = 400
MOST_HITS = 100


def home_page(edition: Edition, request: Request) -> tuple[str, dict[str, Any]]:
    read_query(request, ())
    checks = edition.findings()
    entries = log(edition.book.timeline)
    history = [one for one in entries if one.status in ("effective", "baseline")]
    groups = {
        "Proposed": [one for one in entries if one.status in ("draft", "pending")],
        "Effective": history,
        "Withdrawn or replaced": [one for one in entries if one.status in ("withdrawn", "replaced")],
    }
    return "home.html", {"groups": groups, "checks": checks, "waiting": checks.running}


def _on_one_page(reader: Reader, id: str) -> list[str] | None:
    ids = [one.id for one in islice(reader.snapshot.walk(id), MOST_ON_A_PAGE + 1)]
    return ids if len(ids) <= MOST_ON_A_PAGE else None


def _sought(edition: Edition, reader: Reader, query: Query) -> str:
    """The provision's id. With `from`, it was cited in that version, and is followed wherever it has moved."""
    if not (cite := query.get("cite")):
        return ROOT
    cited_in = edition.reader(edition.at(query["from"], "from")) if query.get("from") else reader
    with blaming("cite"):
        try:
            return citations.search(cited_in.snapshot, cite).id
        except RulecError as error:
            if error.diagnostics[0].code != "unknown-citation":
                raise
            return identify(edition.book.timeline, cite)


def _names(reader: Reader, cite: str, id: str) -> bool:
    try:
        return citations.search(reader.snapshot, cite).id == id
    except RulecError:
        return False


def rules_page(edition: Edition, request: Request) -> tuple[str, dict[str, Any]]:
    query = read_query(request, ("at", "at_date", "cite", "from", "q"))
    reader = edition.reader(version(edition, query, "at"))
    facts: dict[str, Any] = {
        "reader": reader,
        "q": query.get("q", "").strip(),
        "anchors": {},
        "path": [],
        "current": None,
    }
    facts["is_small"] = _on_one_page(reader, ROOT) is not None
    if facts["q"]:
        return "search.html", {**facts, "hits": search(reader, facts["q"]), "most": MOST_HITS}
    id = _sought(edition, reader, query)
    facts["history"] = log(edition.book.timeline, id) if id else []
    if not reader.snapshot.get(id):
        return "absent.html", {
            **facts,
            "cite": query["cite"],
            "followed_from": query.get("from"),
            "status": 404,
        }
    shown = _on_one_page(reader, id) or [id]
    anchors = {one: reader.citation(one).replace(" ", "_") for one in shown}
    path = [one.id for one in reader.snapshot.path(id)]
    facts["elsewhere"] = query["cite"] if id and not _names(reader, query["cite"], id) else ""
    facts |= {"cite": reader.citation(id), "followed_from": reader.version.name}
    facts["current"] = next(filter(reader.is_outlined, reversed(path)), None)
    return "rules.html", {**facts, "focus": id, "anchors": anchors, "path": path}
