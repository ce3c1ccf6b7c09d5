"""Gathers everything that `rulec check` reports about a rulebook that compiles."""

from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import replace
from datetime import date

from rulec.analysis.lint import drafts, drift, filing_life, garbled_text, memo_words, slips, withdrawals
from rulec.analysis.lint.acknowledgements import (
    ProvisionWarning,
    acknowledged_in,
    stands,
    unknown_acknowledgements,
)
from rulec.analysis.lint.name_usage import NameUsage, unused_additions
from rulec.analysis.lint.references import broken_references, with_typed_references
from rulec.analysis.trials import TrialFinder
from rulec.book import remarks
from rulec.book.driver import History, verify
from rulec.book.rulebook import Book
from rulec.book.seals import broken_seal
from rulec.document.marked import Document
from rulec.history import dating
from rulec.history.dropped_names import with_causes
from rulec.history.edits import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.staleness import staleness
from rulec.history.timeline import AppliedFiling
from rulec.ir import futile
from rulec.source.filing_model import Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic


def check(
    book: Book, *, prove: bool, progress: Callable[[str], None] = lambda doing: None
) -> list[Diagnostic]:
    """Every error, warning and note that has not been acknowledged.

    The provisions of versions before the latest are not linted, since they can no longer be corrected.
    """
    history, timeline = book.history, book.timeline
    if history.late_faults.failed:
        return history.late_faults.diagnostics
    report = Report()
    for applied in timeline.proposed:
        report.extend(_about_filing(applied, history.faults_of(applied)))
    for filing in timeline.filings:
        report.extend(_about_filing(timeline.applied[filing], _lint_filing(book, filing)))
    report.extend(withdrawals.doubts(timeline))
    report.extend(_unacknowledged(drafts.collisions(timeline)))
    report.extend(_standing(filing_life.expiring(timeline, date.today())))
    report.extend(_lint_provisions(history, timeline.latest, timeline.latest.walk()))
    for applied in history.sound_proposals:
        report.extend(_lint_result(history, applied))
    _check_names(history, history.live_steps, report)
    for applied in history.live_steps:
        report.extend(unknown_acknowledgements(timeline.drafted[applied.filing]))
    if prove:
        # The solver finds again some of the comparisons that their types show to be futile.
        reported = {
            (found.code, found.file, found.line) for found in report.diagnostics if found.code == futile.CODE
        }
        proved = (
            found
            for found in _prove(history, progress)
            if (found.code, found.file, found.line) not in reported
        )
        return [*report.diagnostics, *proved]
    return report.diagnostics


def exhibit_warnings(book: Book, name: str, document: Document) -> Iterator[Diagnostic]:
    """What a drafter should know before filing an exhibit."""
    applied = book.exhibited(name)
    filing, timeline = applied.filing, book.timeline
    if filing.has_ended or timeline.is_replaced(filing):
        state = filing.status if filing.has_ended else "replaced by an amendment"
        yield Diagnostic("not-in-force", f"{filing.name} is {state}", "warning")
    if all(run.change == "keep" for run in document.runs()):
        yield Diagnostic("no-change", f"{filing.name} changes no words, so nothing is marked", "warning")
    # In format 2 the exhibit says this itself.
    if (
        filing.is_proposed
        and not filing.is_merged
        and (caution := remarks.inoperative_base(timeline, applied))
    ):
        yield Diagnostic("not-in-force", caution, "warning")
    history = book.history_with(applied)
    report = Report()
    report.extend([*book.history.late_faults.diagnostics, *history.late_faults.diagnostics])
    if not report.failed:
        report.extend(filter(None, [broken_seal(book, filing)]))
        report.extend(history.faults_of(timeline.applied[filing]))
        report.extend(_lint_changes(history, applied))
        report.extend(_lint_result(history, applied, only_own=True))
        report.extend(_standing(garbled_text.in_exhibit(applied.after, document)))
    for diagnostic in report.diagnostics:
        if diagnostic.severity != "note":
            yield replace(diagnostic, severity="warning")


def check_alone(
    history: History, applied: AppliedFiling, superseded: Container[str], *, with_examples: bool
) -> list[Diagnostic]:
    """What can be told of a filing from the rules under it. Later ones have changed the `superseded` provisions."""
    report, after = Report(), applied.after
    verify(history, applied, report)
    report.extend(history.late_faults.diagnostics)
    if report.failed:
        return with_causes([applied], report.diagnostics)
    if applied.filing.number:
        changes = _drift_and_unused_names(history, applied)
        report.extend(found for found in changes if stands(found, applied.filing.acknowledge))
    current = (after.get(id) for id in sorted(history.reach(applied).provisions) if id not in superseded)
    report.extend(_lint_provisions(history, after, filter(None, current), whole_scopes=False))
    if with_examples:
        _check_names(history, [applied], report)
    return report.diagnostics


def _about_filing(applied: AppliedFiling, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
    """Adds a filing to the numbers of those that each diagnostic is about."""
    for diagnostic in diagnostics:
        yield diagnostic.about(filings={applied.filing.number, *diagnostic.parts.get("filings", ())})


def _lint_filing(book: Book, filing: Filing) -> Iterator[Diagnostic]:
    """Findings about a filing's seal, its dates and, unless it is set aside, its changes."""
    timeline = book.timeline
    yield from filter(None, [broken_seal(book, filing)])
    if not filing.number or timeline.is_replaced(filing):
        return
    doubts = filing_life.doubtful_dates(timeline, filing, date.today())
    yield from (found for found in doubts if stands(found, acknowledged_in(filing)))
    if filing.is_proposed or filing.days_in_force:
        yield from _lint_changes(book.history, timeline.drafted[filing])
        yield from purpose_findings(book.history, timeline.applied[filing])


def purpose_findings(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    if not history.faults_of(applied):
        findings = memo_words.in_purpose(history, dating.dated(applied, date.today()))
        yield from (found for found in findings if stands(found, applied.filing.acknowledge))


def _lint_changes(history: History, applied: AppliedFiling) -> Iterator[Diagnostic]:
    """Warnings about the changes that a filing makes."""
    filing, timeline = applied.filing, history.timeline
    found = [
        *_drift_and_unused_names(history, applied),
        *garbled_text.in_front_matter(filing, timeline.settings),
    ]
    if timeline.applied[filing] not in timeline.set_aside and not timeline.applied[filing].faults:
        for change, stale in staleness(timeline, filing, date.today()):
            # A `move` has no `acknowledge` of its own.
            if stands(
                stale, acknowledged_in(filing) if change.verb == "move" else change.content.acknowledge
            ):
                found.append(stale)
    yield from (diagnostic for diagnostic in found if stands(diagnostic, filing.acknowledge))


def _drift_and_unused_names(history: History, applied: AppliedFiling) -> list[Diagnostic]:
    return list(_unacknowledged([*drift.in_filing(history, applied), *unused_additions(history, applied)]))


def _standing(warnings: Iterable[ProvisionWarning]) -> Iterator[Diagnostic]:
    for warning in warnings:
        if stands(warning.diagnostic, warning.provision.content.acknowledge):
            yield warning.diagnostic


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
    yield from _lint_provisions(
        history, after, filter(None, map(after.get, sorted(reached))), whole_scopes=False
    )
    earlier = (
        list(_lint_provisions(history, before, filter(None, map(before.get, sorted(distant)))))
        if only_own
        else []
    )
    for found in _lint_provisions(history, after, filter(None, map(after.get, sorted(distant)))):
        if found not in earlier:
            yield found


def _lint_provisions(
    history: History, snapshot: Snapshot, provisions: Iterable[Provision], *, whole_scopes: bool = True
) -> Iterator[Diagnostic]:
    provisions = list(provisions)
    ids = None if whole_scopes else {provision.id for provision in provisions}
    for provision in provisions:
        warnings = [
            *slips.typed_amounts(snapshot, provision),
            *slips.drafting_slips(snapshot, provision),
            *slips.lost_in_tags(snapshot, provision),
            *slips.doubtful_examples(history, snapshot, provision),
            *slips.folded_bullets(snapshot, provision),
            *slips.unmarked_note(snapshot, provision),
            *slips.unlike_units(snapshot, provision),
            *garbled_text.in_provision(snapshot, provision),
            *broken_references(history.timeline, snapshot, provision),
        ]
        if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
            usage = NameUsage(history, snapshot, provision, ids)
            warnings += usage.unprinted()
            warnings += usage.idle_exceptions()
            warnings += usage.futile_comparisons()
        yield from _standing(warnings)


def _check_names(history: History, steps: Iterable[AppliedFiling], report: Report) -> None:
    """Reports unknown names in examples and descriptions, which nothing else looks up."""
    finder = TrialFinder(history, report)
    for applied in steps:
        for trial in finder.trials(applied, applied.name_in_sentence, history.compile(applied.after)):
            trial.prepare()
        report.extend(memo_words.unknown_descriptions(history, applied))


def _prove(history: History, progress: Callable[[str], None]) -> Iterator[Diagnostic]:
    from rulec.analysis.proof.entry_points import scopes_to_prove
    from rulec.analysis.proof.soundness import Soundness

    soundness = Soundness()
    versions = list(history.dated_versions(date.today()))
    for number, (version, name, applied) in enumerate(versions, 1):
        progress(f"Proving version {number} of {len(versions)}")
        compiled = history.compile(version.after)
        for origin, diagnostic in soundness.examine(compiled, scopes_to_prove(history, version), name):
            if stands(diagnostic, version.after[origin.provision].content.acknowledge):
                yield from _about_filing(applied, [diagnostic])
