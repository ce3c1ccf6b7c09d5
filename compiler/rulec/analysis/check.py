"""Everything that `rulec check` reports about a rulebook that compiles."""

from collections.abc import Iterable, Iterator

from rulec.analysis import drafts, drift
from rulec.analysis.examples import trials
from rulec.driver import History
from rulec.history.apply import Edit
from rulec.history.reach import is_scope
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.positions import Report, Span
from rulec_runtime.errors import Diagnostic, did_you_mean, listed

ACKNOWLEDGEABLE = (
    "logic-without-text", "text-without-logic", "unprinted-parameter", "typed-amount", "repealed-reference",
    "missing-reference", "stale-reference", "stale-draft", "competing-filings", "unproved",
)  # fmt: skip


def check(history: History, *, prove: bool) -> list[Diagnostic]:
    report = Report()
    report.extend(
        found for edit, found in _about_filings(history) if _stands(found, edit.change.content.acknowledge)
    )
    report.extend(
        found
        for provision, found in _about_versions(history)
        if _stands(found, provision.content.acknowledge)
    )
    _check_written(history, report)
    return [*report.diagnostics, *(_proofs(history) if prove else ())]


def _stands(found: Diagnostic, acknowledged: Iterable[str]) -> bool:
    return found.severity != "warning" or found.code not in acknowledged


def _about_filings(history: History) -> Iterator[tuple[Edit, Diagnostic]]:
    """These are acknowledged in the change itself, so that the reason does not excuse later filings."""
    for step in (step for step in history.live_steps if step.filing.number):
        yield from drift.in_filing(step, history.compile(step.before), history.compile(step.after))
        yield from drafts.stale(history.timeline, step)
    yield from drafts.collisions(history.timeline)


def _about_versions(history: History) -> Iterator[drift.Finding]:
    """The rules in force, and each proposal. Earlier versions can no longer be corrected."""
    latest = history.timeline.latest
    yield from _in_version(history, latest, list(latest.walk()))
    for step in history.timeline.proposed:
        ids = set(history.reach(step).provisions)
        for parent in {step.before[edit.id].parent for edit in step.edits if edit.verb in ("move", "repeal")}:
            ids |= {one.id for one in step.after.walk(parent)} if step.after.get(parent) else set()
        yield from _in_version(
            history, step.after, list(filter(None, map(step.after.get, sorted(ids)))), step.before
        )


def _in_version(
    history: History, snapshot: Snapshot, provisions: list[Provision], before: Snapshot | None = None
) -> Iterator[drift.Finding]:
    for provision in provisions:
        yield from drift.typed_amounts(snapshot, provision)
        yield from drift.references(snapshot, provision, before)
        if is_scope(provision) and snapshot.scope_root(provision.id) is provision:
            name = provision.content.scope.name if provision.content.scope else ""
            holders = filter(None, map(snapshot.get, sorted(history.users.get(name, set()) - {provision.id})))
            users = [
                member
                for holder in holders
                for member in (snapshot.members(holder) if is_scope(holder) else [holder])
            ]
            yield from drift.unprinted(history.compile(snapshot), provision, users)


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
    from rulec.analysis.soundness import Soundness

    soundness = Soundness()
    for step in history.live_steps:
        version = step.filing.name.replace("baseline", "the baseline")
        for origin, found in soundness.examine(
            history.compile(step.after), history.reach(step).scopes, version
        ):
            if _stands(found, step.after[origin.provision].content.acknowledge):
                yield found
