"""Gathers everything that `rulec check` reports about a rulebook that compiles."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rulec.analysis.lint import drafts, drift, slips
from rulec.analysis.lint.acknowledgements import stands, unknown_acknowledgements
from rulec.analysis.lint.name_usage import NameUsage, unused_additions
from rulec.analysis.lint.references import broken_references, with_typed_references
from rulec.analysis.trials import TrialFinder
from rulec.book.driver import History
from rulec.book.rulebook import Book
from rulec.document.marked import Document
from rulec.history.apply import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.ir import futile
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic


def check(history: History, *, prove: bool) -> list[Diagnostic]:
    """Every error, warning and note that has not been acknowledged.

    The provisions of versions before the latest are not linted, since they can no longer be corrected.
    """
    if history.late_faults.failed:
        return history.late_faults.diagnostics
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
        # The solver finds again some of the comparisons that their types show to be futile.
        reported = {
            (found.code, found.file, found.line) for found in report.diagnostics if found.code == futile.CODE
        }
        proved = (found for found in _prove(history) if (found.code, found.file, found.line) not in reported)
        return [*report.diagnostics, *proved]
    return report.diagnostics


def exhibit_warnings(book: Book, filing: str, document: Document) -> Iterator[Diagnostic]:
    """What a drafter should know before filing an exhibit."""
    applied = book.applied(filing)
    name = applied.filing.name
    if applied in book.timeline.lapsed:
        state = "withdrawn" if applied.filing.status == "withdrawn" else "replaced by an amendment"
        yield Diagnostic("not-in-force", f"{name} is {state}", "warning")
    if all(run.change == "keep" for run in document.runs()):
        yield Diagnostic("no-change", f"{name} changes no words, so nothing is marked", "warning")
    history = book.history_with(applied)
    report = Report()
    report.extend([*book.history.late_faults.diagnostics, *history.late_faults.diagnostics])
    if not report.failed:
        report.extend(_lint_changes(history, applied))
        report.extend(_lint_result(history, applied, only_own=True))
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
    yield from _unacknowledged(drift.in_filing(history, applied))
    yield from _unacknowledged(drafts.stale(history.timeline, applied))
    yield from _unacknowledged(unused_additions(history, applied))


def _unacknowledged(warnings: Iterable[tuple[Edit, Diagnostic]]) -> Iterator[Diagnostic]:
    # The reason is looked for in the change and not in the provision, so that it excuses no later filing.
    for edit, diagnostic in warnings:
        if stands(diagnostic, edit.change.content.acknowledge):
            yield diagnostic


def _lint_result(history: History, applied: AppliedFiling, *, only_own: bool = False) -> Iterator[Diagnostic]:
    """Warnings about all that a filing can affect, as it leaves them. With `only_own`, less old ones far from it."""
    before, after = applied.before, applied.after
    reached = history.reach(applied).provisions
    # A scope's figures may be printed or used only from outside it.
    distant = {root.id for root in history.scopes_used_by(applied)}
    if any(edit.verb != "amend" for edit in applied.edits):
        distant.update(with_typed_references(after))
    distant -= reached
    yield from _lint_provisions(history, after, filter(None, map(after.get, sorted(reached))), before)
    earlier = (
        list(_lint_provisions(history, before, filter(None, map(before.get, sorted(distant)))))
        if only_own
        else []
    )
    for found in _lint_provisions(history, after, filter(None, map(after.get, sorted(distant))), before):
        if found not in earlier:
            yield found


def _lint_provisions(
    history: History, snapshot: Snapshot, provisions: Iterable[Provision], before: Snapshot | None = None
) -> Iterator[Diagnostic]:
    for provision in provisions:
        warnings = [
            *slips.typed_amounts(snapshot, provision),
            *slips.drafting_slips(snapshot, provision),
            *slips.lost_in_tags(snapshot, provision),
            *slips.doubtful_examples(history, snapshot, provision),
            *broken_references(snapshot, provision, before),
        ]
        if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
            usage = NameUsage(history, snapshot, provision)
            warnings += usage.unprinted()
            warnings += usage.idle_exceptions()
            warnings += usage.futile_comparisons()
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
    from rulec.analysis.proof.entry_points import scopes_to_prove
    from rulec.analysis.proof.soundness import Soundness

    soundness = Soundness()
    for applied in history.live_steps:
        compiled = history.compile(applied.after)
        scopes = scopes_to_prove(history, applied)
        for origin, diagnostic in soundness.examine(compiled, scopes, applied.filing.name_in_sentence):
            if stands(diagnostic, applied.after[origin.provision].content.acknowledge):
                yield from _about_filing(applied, [diagnostic])
