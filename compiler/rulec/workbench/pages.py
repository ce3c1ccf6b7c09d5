"""Renders the pages. Each shows the last good edition, under the faults of a broken save."""

from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route

from rulec.analysis.diff import summary as memo
from rulec.document.blocks import Paragraph
from rulec.prose.english import spoken
from rulec.workbench import changes, reading, trial, wording
from rulec.workbench.edition import Edition
from rulec.workbench.failures import Refused, as_refusal
from rulec.workbench.urls import url
from rulec.workbench.watch import State

# Gives a template's name, and the facts for it.
Page = Callable[[Edition, Request], tuple[str, dict[str, Any]]]

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
TEMPLATES.globals |= {"url": url, "memo": memo}
TEMPLATES.filters |= {"spoken": spoken, **wording.FILTERS}
TEMPLATES.tests["paragraph"] = lambda block: isinstance(block, Paragraph)


def _render(state: State, template: str, facts: dict[str, Any], proofs: int = 0) -> Response:
    book = state.edition.book if state.edition else None
    common = {
        "state": state,
        "book": book,
        "timeline": book and book.timeline,
        "today": date.today(),
        "proofs": proofs,
        "waiting": False,
    }
    page = TEMPLATES.get_template(template).render(common | facts)
    return HTMLResponse(page.encode(errors="replace"), facts.get("status", 200))


def refused_page(state: State, refused: Refused) -> Response:
    return _render(state, "refused.html", {"refused": refused.diagnostics, "status": refused.status})


def _endpoint(page: Page) -> Callable[[Request], Response]:
    def endpoint(request: Request) -> Response:
        state: State = request.app.state.watch.current()
        if state.edition is None:
            return refused_page(state, Refused(409, None))
        # Counted first, so that a proof that ends meanwhile makes the page ask again.
        proofs = state.edition.proofs.finished
        try:
            with state.edition.lock:
                return _render(state, *page(state.edition, request), proofs)
        except Exception as error:
            return refused_page(state, as_refusal(error))

    return endpoint


ROUTES = [
    Route("/", _endpoint(reading.home_page)),
    Route("/rules", _endpoint(reading.rules_page)),
    Route("/filings/{filing:path}", _endpoint(changes.filing_page)),
    Route("/compare", _endpoint(changes.compare_page)),
    Route("/try", _endpoint(trial.page)),
]
