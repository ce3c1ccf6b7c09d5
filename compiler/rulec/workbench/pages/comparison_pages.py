"""The page of a filing, or of any two versions: the marked text beside its consequences."""

from collections.abc import Sequence
from dataclasses import dataclass
from hashlib import sha256
from typing import Any

from markupsafe import Markup

from rulec.analysis.check import exhibit_warnings
from rulec.analysis.diff.changes import ProvisionChange
from rulec.analysis.diff.findings import ChangedOutcome, DecisionChange
from rulec.book.rulebook import Book
from rulec.document.marked import Document
from rulec.formats.export import export
from rulec.formats.house_templates import HouseTemplates
from rulec.formats.writing.front_matter import ExportOptions
from rulec.history.log import log
from rulec.history.snapshot import ROOT
from rulec.prose.phrases import Phrase, Piece
from rulec.source.filing_model import ENDINGS, Filing
from rulec.workbench.live.save import CompiledSave
from rulec.workbench.pages.output_rows import OutputRow, output_rows
from rulec.workbench.pages.rendering import Page
from rulec.workbench.pages.try_page import case_url
from rulec.workbench.queries import Query, flag, marked_document, version_pair
from rulec.workbench.views.version_view import VersionView
from rulec_runtime.errors import Diagnostic, RulecError

_STYLE_DIGEST_LENGTH = 12


@dataclass(frozen=True)
class ShownChange:
    """A provision's change, with its logic before and after in English. `view` has the provision."""

    change: ProvisionChange
    id: str
    view: VersionView
    logic: list[tuple[list[Phrase], list[Phrase]]]


def house_style(save: CompiledSave) -> str:
    """The exhibit's style sheet, which may be the exchange's own, confined to the sheet that shows it."""
    style = HouseTemplates(save.book.path, size=0).read("style.css")
    return f".sheet {{\n{style}\n}}\n"


def _in_english(view: VersionView, id: str, name: str, written: str | None) -> list[Phrase]:
    """One part of a provision's logic. A part that has no sentences is given as it is written."""
    if written is None:
        return []
    return view.logic(id).get(name) or [(Piece("words", f"{name.capitalize()}: {written}"),)]


def _shown_change(change: ProvisionChange, old: VersionView, new: VersionView) -> ShownChange:
    view = old if change.change == "repealed" else new
    id = view.find(change.citation) or ROOT
    logic = [
        (_in_english(old, id, part.name, part.before), _in_english(new, id, part.name, part.after))
        for part in change.logic
    ]
    return ShownChange(change, id, view, logic)


def _witness_rows(case: ChangedOutcome) -> list[OutputRow]:
    sides = [None if isinstance(side, Diagnostic) else side for side in (case.before, case.after)]
    return [row for row in output_rows(sides) if row.changed]


def _sheet_facts(save: CompiledSave, document: Document) -> dict[str, Any]:
    """The marked text in HTML, or else the faults of a house template, which leave the rest of the page standing."""
    try:
        style_digest = sha256(house_style(save).encode()).hexdigest()[:_STYLE_DIGEST_LENGTH]
        sheet = export(document, ExportOptions("html", fragment=True, house=save.book.path))
    except RulecError as error:
        return {"sheet_faults": error.diagnostics, "style_digest": ""}
    return {"sheet_faults": (), "style_digest": style_digest, "sheet": Markup(sheet)}


def _comparison_facts(save: CompiledSave, query: Query) -> dict[str, Any]:
    """The facts that both pages show."""
    old, new = version_pair(save, query)
    comparison = save.comparison(old, new)
    old_view, new_view = save.view(old), save.view(new)
    document = marked_document(save, query)

    def witness_url(decision: str, case: ChangedOutcome) -> str:
        return case_url(decision, old.name, new.name, case.to_json()["inputs"])

    def kept_and_changed_first(decision: DecisionChange) -> tuple[bool, bool]:
        return decision.status != "kept", decision.verdict != "changed"

    return {
        **_sheet_facts(save, document),
        "document": document,
        "old": old_view,
        "new": new_view,
        "comparison": comparison,
        "provisions": [_shown_change(change, old_view, new_view) for change in comparison.result.provisions],
        "decisions": sorted(comparison.result.decisions, key=kept_and_changed_first),
        "witness_rows": _witness_rows,
        "witness_url": witness_url,
        "warnings": list(dict.fromkeys((*old.warnings, *new.warnings))),
    }


def _concerns(found: Diagnostic, filing: Filing) -> bool:
    """Whether a finding is about a filing, or points into its file."""
    if filing.number in found.parts.get("filings", ()):
        return True
    file = filing.span.scalar.file.name
    return found.file == file or any(place.startswith(f"{file}:") for place in found.related)


def _split_findings(
    findings: Sequence[Diagnostic], filing: Filing, changes: Sequence[ShownChange]
) -> tuple[list[Diagnostic], list[Diagnostic]]:
    """The findings that concern a filing or a provision that it changes, and then all the others."""
    citations = {shown.change.citation for shown in changes}
    own, others = [], []
    for found in findings:
        if found.citation in citations or _concerns(found, filing):
            own.append(found)
        else:
            others.append(found)
    return own, others


def _drafting_warnings(
    book: Book, filing: str, document: Document, findings: Sequence[Diagnostic]
) -> list[Diagnostic]:
    """The exhibit's warnings, less those that the page gives already."""
    given = {"not-in-force", *(found.code for found in findings)}
    return [warning for warning in exhibit_warnings(book, filing, document) if warning.code not in given]


def filing_page(save: CompiledSave, query: Query) -> Page:
    facts = _comparison_facts(save, query)
    timeline = save.book.timeline
    step = save.book.applied(query["filing"])
    checks = save.checks()
    own, others = _split_findings(checks.result or [], step.filing, facts["provisions"])
    drafting = _drafting_warnings(save.book, query["filing"], facts["document"], own)
    facts |= {
        "entry": next(entry for entry in log(timeline) if entry.filing is step.filing),
        "has_exhibit_4": timeline.earlier_version(step.filing) is not None,
        "is_checked": step not in timeline.set_aside,
        "full": flag(query, "full"),
        "download": query,
        "checks": checks,
        "warnings": [*facts["warnings"], *drafting, *own],
        "other_findings": sum(found.severity != "note" for found in others),
    }
    return Page("filing.html", facts, waiting=facts["comparison"].running or checks.running)


def _around_latest_filing(book: Book) -> Query:
    numbers = [filing.number for filing in book.filings if filing.status not in ENDINGS]
    if not numbers:
        return {"before": "today"}
    return {"before": f"before:{numbers[-1]}", "after": numbers[-1]}


def compare_page(save: CompiledSave, query: Query) -> Page:
    query = query or _around_latest_filing(save.book)
    facts = _comparison_facts(save, {"after": "today"} | query)
    facts["download"] = {"before": facts["old"].version.name, "after": facts["new"].version.name}
    return Page("compare.html", facts, waiting=facts["comparison"].running)
