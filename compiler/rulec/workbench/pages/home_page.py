"""The first page: the filings, and what the checks found."""

from rulec.history.log import log
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages.rendering import Page
from rulec.workbench.queries import Query

_STATUSES_BY_HEADING = {
    "Proposed": ("draft", "pending"),
    "Effective": ("effective", "baseline"),
    "Withdrawn or replaced": ("withdrawn", "replaced"),
}


def home_page(save: CompiledSave, query: Query) -> Page:
    checks = save.checks()
    entries = log(save.book.timeline)
    groups = {
        heading: [entry for entry in entries if entry.status in statuses]
        for heading, statuses in _STATUSES_BY_HEADING.items()
    }
    return Page("home.html", {"groups": groups, "checks": checks}, waiting=checks.running)
