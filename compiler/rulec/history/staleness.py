"""What has changed or moved under a filing since it was drafted."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from rulec.document.labels import citing
from rulec.history import citations
from rulec.history.apply import apply
from rulec.history.edits import Edit, Patch
from rulec.history.events import Event
from rulec.history.parts import differing_parts, part_name
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import Timeline, update_advice
from rulec.source.filing_model import Change, Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, Severity
from rulec_runtime.phrasing import listed

_CONFIRM = "see that it still does what was meant, and then give a reason under `acknowledge: {{{code}: …}}`"


@dataclass(frozen=True)
class Drafting:
    """A filing applied to the rules that its drafter saw, and the events that gave those rules."""

    patch: Patch
    seen: Sequence[Event]


@dataclass(frozen=True)
class Shift:
    """One way in which the rules under an edit are not those that its drafter saw. `ids` are those concerned."""

    edit: Edit
    ids: tuple[str, ...]
    words: str
    is_of_content: bool = False


def unmatched(filing: Filing, base: Snapshot) -> list[Change]:
    """The changes whose `based_on` is not the fingerprint of what their citation names in a version."""

    def matches(change: Change) -> bool:
        found = citations.find(base, change.target.text)
        return change.based_on is None or bool(found and found.content.fingerprint == change.based_on.text)

    return [change for change in filing.changes if not matches(change)]


def as_drafted(timeline: Timeline, filing: Filing) -> Drafting | None:
    """None if the text that the filing was based on is no longer in any version, since a file has been edited."""
    replayer = timeline.replayer
    stated = replayer.drafted(filing)
    if not unmatched(filing, stated.before):
        return Drafting(stated, replayer.seen[filing])
    applied = timeline.applied[filing]
    if not unmatched(filing, applied.before):
        return Drafting(apply(filing, applied.before, Report()), timeline.events_under(filing))
    for step in range(applied.before.step, 0, -1):
        base = Snapshot(timeline.store, step)
        if not unmatched(filing, base):
            return Drafting(apply(filing, base, Report()), timeline.events[:step])
    return None


def shifts(drafted: Patch, now: Snapshot, *, is_merged: bool) -> Iterator[Shift]:
    """In a filing that is not merged, what is copied unchanged counts too, since it would undo what came between."""
    for edit in drafted.edits:
        if edit.has_effect or not is_merged:
            yield from _of_new_place(drafted, now, edit)
            if edit.verb != "add":
                yield from _of_target(drafted.before, now, edit)
            yield from _of_references(drafted, now, edit)


def _displaced(base: Snapshot, now: Snapshot, id: str) -> str:
    """Says how a provision has gone or moved, or nothing if it has not."""
    if not now.get(id):
        return "is no longer in the rules"
    return f"is now {now.citation(id)}" if now.citation(id) != base.citation(id) else ""


def _of_target(base: Snapshot, now: Snapshot, edit: Edit) -> Iterator[Shift]:
    id, citation = edit.id, base.citation(edit.id)
    if displaced := _displaced(base, now, id):
        yield Shift(edit, _with_parents(base, id), f"{citation} {displaced}")
    if not now.get(id) or edit.verb == "move":
        return
    if parts := differing_parts(base, now, id):
        yield Shift(
            edit, (id,), f"{citation} has a change in its {listed(map(part_name, parts))}", is_of_content=True
        )
    newcomers = [child for child in now[id].children if child not in base[id].children]
    if newcomers and edit.verb == "repeal":
        yield Shift(edit, tuple(newcomers), f"{citation} now holds {listed(map(now.citation, newcomers))}")


def _of_new_place(drafted: Patch, now: Snapshot, edit: Edit) -> Iterator[Shift]:
    base = drafted.before
    placed = drafted.after[edit.id] if edit.verb in ("add", "move") else None
    if placed is None or not base.get(placed.parent):
        return
    parent = placed.parent
    if displaced := _displaced(base, now, parent):
        yield Shift(edit, _with_parents(base, parent), f"{base.citation(parent)} {displaced}")
    elif citing.is_paragraph(placed.label):
        old, new = (
            {(child.id, child.label) for child in side.children(side[parent]) if not child.is_note}
            for side in (base, now)
        )
        if old != new:
            labels = ", ".join(child.label for child in now.children(now[parent]) if not child.is_note)
            yield Shift(
                edit,
                tuple(id for id, _ in sorted(old ^ new)),
                f"{base.citation(parent)} now has {labels or 'no paragraphs'}",
            )


def _of_references(drafted: Patch, now: Snapshot, edit: Edit) -> Iterator[Shift]:
    provision, base = drafted.after.get(edit.id), drafted.before
    for (part, _), link in provision.links.items() if provision else ():
        is_written = part in edit.parts or (
            part in edit.change.content.trees and edit.change.target.format == 1
        )
        if is_written and base.get(link.target) and (displaced := _displaced(base, now, link.target)):
            yield Shift(
                edit,
                _with_parents(base, link.target),
                f"{base.citation(link.target)}, which it cites, {displaced}",
            )


def _with_parents(snapshot: Snapshot, id: str) -> tuple[str, ...]:
    return tuple(above.id for above in snapshot.path(id))


def staleness(timeline: Timeline, filing: Filing, today: date) -> list[tuple[Change, Diagnostic]]:
    """A finding for each change under which the rules have shifted, whether or not it is acknowledged."""
    now = timeline.applied[filing].before
    drafting = as_drafted(timeline, filing)
    if drafting is None:
        stated = timeline.drafted[filing].before
        return [(change, _lost_base(filing, change)) for change in unmatched(filing, stated)]
    if drafting.patch.before is now:
        return []
    by_change: dict[Change, list[Shift]] = {}
    for shift in shifts(drafting.patch, now, is_merged=filing.is_merged):
        by_change.setdefault(shift.edit.change, []).append(shift)
    finder = _Findings(timeline, filing, drafting, today)
    return [(change, found) for change, own in by_change.items() if (found := finder.about(change, own))]


def _lost_base(filing: Filing, change: Change) -> Diagnostic:
    assert change.based_on
    return change.based_on.diagnostic(
        "stale-draft",
        f"{change.target.words} has been edited in its own file since {filing.name} was drafted",
        severity="error" if filing.is_proposed else "warning",
        citation=change.target.words,
        help=f"run `rulec update {filing.number}`"
        if filing.is_proposed
        else _CONFIRM.format(code="stale-draft"),
    )


class _Findings:
    def __init__(self, timeline: Timeline, filing: Filing, drafting: Drafting, today: date) -> None:
        self.timeline = timeline
        self.filing = filing
        self.today = today
        under_it = timeline.events_under(filing)
        shared = set(drafting.seen) & set(under_it)
        self.unseen = [event for event in (*under_it, *drafting.seen) if event not in shared]
        # Whether it is applied to other rules than those that its fingerprints show it to have been drafted against.
        self.is_misapplied = bool(unmatched(filing, timeline.drafted[filing].before))

    def about(self, change: Change, shifts: list[Shift]) -> Diagnostic | None:
        filing = self.filing
        ids = {id for shift in shifts for id in shift.ids}
        causes = [
            event for event in self.unseen if not ids.isdisjoint(self.timeline.replayer.patch(event).touched)
        ]
        is_merged_in_force = filing.is_merged and not filing.is_proposed and not self.is_misapplied
        if not causes or (is_merged_in_force and not any(shift.is_of_content for shift in shifts)):
            return None
        names = listed(dict.fromkeys(event.name for event in causes))
        what = "; ".join(dict.fromkeys(shift.words for shift in shifts))
        if is_merged_in_force:
            code, message, advice = "merged", f"{filing.name} is merged with {names}: {what}", None
        elif filing.is_proposed:
            code, message = "stale-draft", f"{names} came after {filing.name} was drafted: {what}"
            advice = update_advice(filing)
        else:
            code = "stale-draft" if self.is_misapplied else "overtaken"
            message = (
                f"{filing.name} was overtaken by {names}, and is applied by its labels all the same: {what}"
            )
            advice = "write `format: 2` on its first line to have the two merged; or " + _CONFIRM.format(
                code=code
            )
        return change.target.diagnostic(
            code,
            message,
            severity="note" if is_merged_in_force else self.severity(causes),
            citation=change.target.words,
            help=advice,
            related=tuple(dict.fromkeys(self.places(causes, ids))),
            parts={"filings": {event.filing.number for event in causes}},
        )

    def severity(self, causes: list[Event]) -> Severity:
        """One that is before the SEC stands as it was filed. So does a draft, until the other is in force."""
        if not self.filing.is_proposed:
            return "warning"
        in_force = any(event.day and event.day <= self.today for event in causes)
        is_open = self.filing.status == "draft" and self.filing.is_merged
        return "error" if self.is_misapplied or (is_open and in_force) else "warning"

    def places(self, causes: list[Event], ids: set[str]) -> Iterator[str]:
        for event in causes:
            touched = self.timeline.replayer.patch(event).touched
            yield from (str(edit.change.target) for id, edit in touched.items() if id in ids)
