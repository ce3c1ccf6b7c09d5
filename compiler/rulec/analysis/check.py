"""Everything that `rulec check` reports about a rulebook that compiles."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from rulec.analysis.examples import trials
from rulec.analysis.lint import drafts, drift
from rulec.analysis.lint.acknowledgements import ACKNOWLEDGEABLE, stands
from rulec.analysis.lint.references import references
from rulec.analysis.lint.usage import Usage
from rulec.book.driver import History
from rulec.book.rulebook import Book
from rulec.document.marked import NO_CHANGE, Document
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import AppliedFiling
from rulec.source.positions import Report, Span
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import did_you_mean, listed


def check(history: History, *, prove: bool) -> list[Diagnostic]:
    """Versions before the latest are not checked for drift, since they can no longer be corrected."""
    report, timeline = Report(), history.timeline
    for step in history.live_steps:
        report.extend(_about_changes(history, step))
    report.extend(
        found for edit, found in drafts.collisions(timeline) if stands(found, edit.change.content.acknowledge)
    )
    report.extend(_about_provisions(history, timeline.latest, timeline.latest.walk()))
    for step in timeline.proposed:
        report.extend(_about_result(history, step))
    _check_written(history, report)
    return [*report.diagnostics, *(_proofs(history) if prove else ())]


def exhibit_warnings(book: Book, filing: str, document: Document) -> Iterator[Diagnostic]:
    """What a drafter should know before filing an exhibit."""
    step = book.applied(filing)
    if step in book.timeline.lapsed:
        state = "withdrawn" if step.filing.status == "withdrawn" else "replaced by an amendment"
        yield Diagnostic("not-in-force", f"{step.filing.name} is {state}", "warning")
    if document.body == NO_CHANGE:
        yield Diagnostic("no-change", f"{step.filing.name} changes no words, so nothing is marked", "warning")
    report = Report()
    report.extend([*_about_changes(book.history, step), *_about_result(book.history, step)])
    yield from (replace(found, severity="warning") for found in report.diagnostics)


def _about_changes(history: History, step: AppliedFiling) -> Iterator[Diagnostic]:
    """These are acknowledged in the change itself, so that the reason does not excuse later filings."""
    if not step.filing.number:
        return
    found = [
        *drift.in_filing(step, history.compile(step.before), history.compile(step.after)),
        *drafts.stale(history.timeline, step),
    ]
    for edit in (edit for edit in step.edits if edit.verb == "amend"):
        old, new = step.before[edit.id].content, step.after[edit.id].content
        added = [
            (key, name)
            for key, name in edit.change.entries
            if key != "tables" and name in getattr(new, key).keys() - getattr(old, key)
        ]
        if added:
            found += [
                (edit, one) for _, one in Usage(history, step.after, step.after[edit.id]).strays(edit, added)
            ]
    yield from (one for edit, one in found if stands(one, edit.change.content.acknowledge))


def _about_result(history: History, step: AppliedFiling) -> Iterator[Diagnostic]:
    ids = set(history.reach(step).provisions)
    for parent in {step.before[edit.id].parent for edit in step.edits if edit.verb in ("move", "repeal")}:
        ids |= {one.id for one in step.after.walk(parent)} if step.after.get(parent) else set()
    return _about_provisions(history, step.after, filter(None, map(step.after.get, sorted(ids))), step.before)


def _about_provisions(
    history: History, snapshot: Snapshot, provisions: Iterable[Provision], before: Snapshot | None = None
) -> Iterator[Diagnostic]:
    for provision in provisions:
        found = [
            *drift.typed_amounts(snapshot, provision),
            *drift.slips(snapshot, provision),
            *references(snapshot, provision, before),
        ]
        if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
            usage = Usage(history, snapshot, provision)
            found += [*usage.unprinted(), *usage.idle_exceptions()]
        yield from (one for holder, one in found if stands(one, holder.content.acknowledge))


def _check_written(history: History, report: Report) -> None:
    """Names in examples and acknowledgements, which nothing else looks up."""
    pinned: set[Span] = set()
    for step in history.live_steps:
        for trial in trials(history, step, history.compile(step.after), report, pinned):
            trial.prepare()
        for edit in step.edits:
            holder = step.after[edit.id].content if edit.verb == "add" else edit.change.content
            for code, span in holder.acknowledge.items():
                if code not in ACKNOWLEDGEABLE:
                    advice = did_you_mean(
                        code, ACKNOWLEDGEABLE, f"the warnings are {listed(ACKNOWLEDGEABLE)}"
                    )
                    report.add(
                        span, "unknown-name", f"there is no warning `{code}` to acknowledge", help=advice
                    )


def _proofs(history: History) -> Iterator[Diagnostic]:
    from rulec.analysis.proof.soundness import Soundness

    soundness = Soundness()
    for step in history.live_steps:
        version = step.filing.name.replace("baseline", "the baseline")
        for origin, found in soundness.examine(
            history.compile(step.after), history.reach(step).scopes, version
        ):
            if stands(found, step.after[origin.provision].content.acknowledge):
                yield found
