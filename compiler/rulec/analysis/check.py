"""Gathers everything that `rulec check` reports about a rulebook that compiles."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rulec.analysis.lint import drafts, drift, slips
from rulec.analysis.lint.acknowledgements import stands, unknown_acknowledgements
from rulec.analysis.lint.name_usage import NameUsage, unused_additions
from rulec.analysis.lint.references import broken_references
from rulec.analysis.trials import TrialFinder
from rulec.book.driver import History
from rulec.book.rulebook import Book
from rulec.document.marked import NO_CHANGE, Document
from rulec.history.apply import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic


def check(history: History, *, prove: bool) -> list[Diagnostic]:
    """Every error, warning and note that has not been acknowledged.

    The provisions of versions before the latest are not linted, since they can no longer be corrected.
    """
    report = Report()
    timeline = history.timeline
    for applied in history.live_steps:
        report.extend(_about_filing(applied, _lint_changes(history, applied)))
    report.extend(_unacknowledged(drafts.collisions(timeline)))
    report.extend(_lint_provisions(history, timeline.latest, timeline.latest.walk()))
    for applied in timeline.proposed:
        report.extend(_lint_result(history, applied))
    _check_names(history, report)
    if prove:
        return [*report.diagnostics, *_prove(history)]
    return report.diagnostics


def exhibit_warnings(book: Book, filing: str, document: Document) -> Iterator[Diagnostic]:
    """What a drafter should know before filing an exhibit."""
    applied = book.applied(filing)
    name = applied.filing.name
    if applied in book.timeline.lapsed:
        state = "withdrawn" if applied.filing.status == "withdrawn" else "replaced by an amendment"
        yield Diagnostic("not-in-force", f"{name} is {state}", "warning")
    if document.body == NO_CHANGE:
        yield Diagnostic("no-change", f"{name} changes no words, so nothing is marked", "warning")
    report = Report()
    report.extend(_lint_changes(book.history, applied))
    report.extend(_lint_result(book.history, applied))
    for diagnostic in report.diagnostics:
        yield replace(diagnostic, severity="warning")


def _about_filing(applied: AppliedFiling, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """Adds a filing to the numbers of those that each diagnostic is about."""
    for diagnostic in diagnostics:
        yield diagnostic.about(filings={applied.filing.number, *diagnostic.parts.get("filings", ())})


def _lint_changes(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    """Warnings about the changes that a filing makes. A baseline has none."""
    if not applied.filing.number:
        return
    before, after = history.compile(applied.before), history.compile(applied.after)
    yield from _unacknowledged(drift.in_filing(applied, before, after))
    yield from _unacknowledged(drafts.stale(history.timeline, applied))
    yield from _unacknowledged(unused_additions(history, applied))


def _unacknowledged(warnings: Iterable[tuple[Edit, Diagnostic]]) -> Iterator[Diagnostic]:
    # The reason is looked for in the change and not in the provision, so that it excuses no later filing.
    for edit, diagnostic in warnings:
        if stands(diagnostic, edit.change.content.acknowledge):
            yield diagnostic


def _lint_result(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    """Warnings about the provisions that a filing reaches, as it leaves them."""
    before, after = applied.before, applied.after
    ids = set(history.reach(applied).provisions)
    # Moving or repealing a provision can break the references that its neighbors have typed.
    vacated_parents = {before[edit.id].parent for edit in applied.edits if edit.verb in ("move", "repeal")}
    for parent in vacated_parents:
        if after.get(parent):
            ids.update(provision.id for provision in after.walk(parent))
    provisions = filter(None, map(after.get, sorted(ids)))
    return _lint_provisions(history, after, provisions, before)


def _lint_provisions(
    history: History, snapshot: Snapshot, provisions: Iterable[Provision], before: Snapshot | None = None
) -> Iterator[Diagnostic]:
    for provision in provisions:
        warnings = [
            *slips.typed_amounts(snapshot, provision),
            *slips.drafting_slips(snapshot, provision),
            *broken_references(snapshot, provision, before),
        ]
        if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
            usage = NameUsage(history, snapshot, provision)
            warnings += usage.unprinted()
            warnings += usage.idle_exceptions()
        for warning in warnings:
            if stands(warning.diagnostic, warning.provision.content.acknowledge):
                yield warning.diagnostic


def _check_names(history: History, report: Report) -> None:
    """Reports unknown names in examples and acknowledgements, which nothing else looks up."""
    finder = TrialFinder(history, report)
    for applied in history.live_steps:
        for trial in finder.trials(applied, history.compile(applied.after)):
            trial.prepare()
        report.extend(unknown_acknowledgements(applied))


def _prove(history: History) -> Iterator[Diagnostic]:
    from rulec.analysis.proof.soundness import Soundness

    soundness = Soundness()
    for applied in history.live_steps:
        compiled = history.compile(applied.after)
        scopes = history.reach(applied).scopes
        for origin, diagnostic in soundness.examine(compiled, scopes, applied.filing.name_in_sentence):
            if stands(diagnostic, applied.after[origin.provision].content.acknowledge):
                yield from _about_filing(applied, [diagnostic])
