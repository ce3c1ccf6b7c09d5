"""Which page of the workbench goes with a file."""

from urllib.parse import quote

from rulec.lsp.answers.question import Question
from rulec.workbench.views.urls import url


def workbench_page(question: Question) -> dict[str, str]:
    """The folder to serve, and the address within it. A file that has never compiled gets the home page."""
    rules, page = question.rules, "/"
    if rules and rules.filing:
        selector = rules.book.timeline.selector(rules.filing)
        page = f"/filings/{quote(selector)}" if rules.filing.number else url("/rules", at=selector)
    return {"folder": str(question.rulebook.files.root), "page": page}
