"""The pages of the rulebook's text: the whole, one provision, or the results of a search."""

from itertools import islice
from typing import Any

from rulec.history import citations
from rulec.history.log import identify, log
from rulec.history.snapshot import ROOT
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages.rendering import Page
from rulec.workbench.pages.search import search
from rulec.workbench.queries import Query, chosen_version
from rulec.workbench.request_errors import blaming
from rulec.workbench.views.version_view import VersionView
from rulec_runtime.errors import RulecError

# A part with more provisions than this is shown as its table of contents.
MOST_ON_A_PAGE = 400
MOST_HITS = 100


def _on_one_page(view: VersionView, id: str) -> list[str] | None:
    """The ids of a provision and all under it, or None if they are too many for a page."""
    ids = [provision.id for provision in islice(view.snapshot.walk(id), MOST_ON_A_PAGE + 1)]
    return ids if len(ids) <= MOST_ON_A_PAGE else None


def _cited_id(save: CompiledSave, view: VersionView, query: Query) -> str:
    """The provision that `cite` names. With `from`, it was cited in that version, and may have moved since."""
    cite = query.get("cite")
    if not cite:
        return ROOT
    cited_in = save.view(save.at(query["from"], "from")) if query.get("from") else view
    with blaming("cite"):
        try:
            return citations.search(cited_in.snapshot, cite).id
        except RulecError as error:
            if error.diagnostics[0].code != "unknown-citation":
                raise
            return identify(save.book.timeline, cite)


def _is_cited_as(view: VersionView, cite: str, id: str) -> bool:
    try:
        return citations.search(view.snapshot, cite).id == id
    except RulecError:
        return False


def _frame(view: VersionView, sought: str) -> dict[str, Any]:
    """The facts for the picker, the search box and the outline, with no provision on show."""
    return {
        "view": view,
        "sought": sought,
        "is_small": _on_one_page(view, ROOT) is not None,
        "anchors": {},
        "path": [],
        "current": None,
    }


def _provision_facts(view: VersionView, id: str, cite: str) -> dict[str, Any]:
    """The facts for showing a provision, which was asked for as `cite`."""
    shown = _on_one_page(view, id) or [id]
    path = [provision.id for provision in view.snapshot.path(id)]
    has_moved = id != ROOT and not _is_cited_as(view, cite, id)
    return {
        "focus": id,
        "anchors": {shown_id: view.citation(shown_id).replace(" ", "_") for shown_id in shown},
        "path": path,
        "current": next(filter(view.is_outlined, reversed(path)), None),
        "cite": view.citation(id),
        "followed_from": view.version.name,
        "other_citation": cite if has_moved else "",
    }


def rules_page(save: CompiledSave, query: Query) -> Page:
    view = save.view(chosen_version(save, query, "at"))
    sought = query.get("q", "").strip()
    facts = _frame(view, sought)
    if sought:
        return Page("search.html", facts | {"hits": search(view, sought), "most_hits": MOST_HITS})
    id = _cited_id(save, view, query)
    facts["history"] = [] if id == ROOT else log(save.book.timeline, id)
    if not view.snapshot.get(id):
        facts |= {"cite": query["cite"], "followed_from": query.get("from")}
        return Page("absent.html", facts, status=404)
    return Page("rules.html", facts | _provision_facts(view, id, query.get("cite", "")))
