"""Renders a page's template, inside the frame that all pages share."""

from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from rulec.analysis.diff import summary
from rulec.document.blocks import Paragraph
from rulec.history.snapshot import ROOT
from rulec.workbench.live.folder_state import FolderState
from rulec.workbench.pages import forms
from rulec.workbench.pages.filters import FILTERS
from rulec.workbench.views.urls import url

STATIC_FOLDER = Path(__file__).with_name("static")

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.globals |= {"url": url, "summary": summary, "ROOT": ROOT, "ENTRY_PREFIX": forms.PREFIX}
_TEMPLATES.filters |= FILTERS
_TEMPLATES.tests["paragraph"] = lambda block: isinstance(block, Paragraph)


@dataclass(frozen=True)
class Page:
    """A template's name, and the facts for it. A page that is `waiting` is drawn again when a job ends."""

    template: str
    facts: dict[str, Any]
    status: int = 200
    waiting: bool = False


def render(page: Page, state: FolderState, finished_jobs: int) -> str:
    """A page's HTML. `finished_jobs` is how many had ended before its facts were gathered."""
    book = state.save.book if state.save else None
    shared = {
        "state": state,
        "book": book,
        "timeline": book.timeline if book else None,
        "today": date.today(),
        "finished_jobs": finished_jobs,
        "waiting": page.waiting,
    }
    return _TEMPLATES.get_template(page.template).render(shared | page.facts)
