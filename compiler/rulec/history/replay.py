"""Builds the rules that any list of events would give: those that a drafter saw, or those left by a withdrawal."""

from collections.abc import Collection, Sequence
from typing import TYPE_CHECKING, NamedTuple

from rulec.history.apply import apply
from rulec.history.bases import Bases
from rulec.history.edits import Patch, edits_between
from rulec.history.events import Event
from rulec.history.register import Register
from rulec.history.snapshot import Snapshot, Store
from rulec.source.filing_model import Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic

if TYPE_CHECKING:
    from rulec.history.merging.conflicts import Conflict, Settle, Side
    from rulec.history.merging.merge import Merged


class Overlap(NamedTuple):
    """A conflict that a filing had with the rules under it, and that was settled without a person."""

    filing: Filing
    conflict: "Conflict"


class Replayer:
    """`committed` grows as the timeline goes on: each event that is in the store, with what it did there."""

    def __init__(self, register: Register, events: Sequence[Event], store: Store) -> None:
        self.register = register
        self.events = events
        self.store = store
        self.bases = Bases(register, events)
        self.committed: dict[Event, Patch] = {}
        self.seen: dict[Filing, list[Event]] = {}
        self.faults: dict[Filing, list[Diagnostic]] = {}
        self._drafted: dict[Filing, Patch] = {}
        self._positions = {event: position for position, event in enumerate(events)}
        # For an event, the filings that were drafted against it and yet take effect before it.
        self._forerunners: dict[Event, list[Filing]] = {}
        self._in_progress: set[Filing] = set()
        self._first = {event.filing: position for position, event in reversed(list(enumerate(events)))}

    def events_under(self, filing: Filing) -> Sequence[Event]:
        """The events that come before a filing: all of them, if it never takes effect."""
        return self.events[: self._first.get(filing)]

    def drafted(self, filing: Filing) -> Patch:
        """A filing applied to the rules that it was drafted against. Its faults there are kept in `faults`."""
        if filing not in self._drafted:
            report = Report()
            self._in_progress.add(filing)
            seen = self.bases.seen_by(filing, self.events_under(filing), report)
            self.seen[filing] = [event for event in seen if event.filing not in self._in_progress]
            if circle := [event.filing.number for event in seen if event.filing in self._in_progress]:
                message = f"{filing.number} and {circle[0]} are each drafted against the other"
                report.add(filing.span, "filing-order", message, help="correct one `drafted_against`")
            for event in self.seen[filing]:
                if self._positions.get(event, 0) > self._first.get(filing, len(self.events)):
                    self._forerunners.setdefault(event, []).append(filing)
            self._drafted[filing] = apply(filing, self.version(self.seen[filing]), report)
            self._in_progress.remove(filing)
            self.faults[filing] = report.diagnostics
        return self._drafted[filing]

    def version(self, events: Sequence[Event]) -> Snapshot:
        """The rules after these events. A filing that ends among them is left out, as if it had never been."""
        return self.replayed(events)[0]

    def replayed(self, events: Sequence[Event]) -> tuple[Snapshot, list[Overlap]]:
        """The same, with the conflicts on the way. In each the later filing is kept, unless the other prevails."""
        start = self.replay_start(events)
        ended = {event.filing for event in events[start:] if event.is_ending}
        snapshot = Snapshot(self.store, start)
        done = list(events[:start])
        overlaps: list[Overlap] = []
        for event in (event for event in events[start:] if event.filing not in ended):
            patch: Patch
            if event.filing.is_merged or event in self.committed:
                patch = self.merged(event, snapshot, done, otherwise="ours")
                overlaps += (Overlap(event.filing, conflict) for conflict in patch.conflicts)
            else:
                patch = apply(event.filing, snapshot, Report())
            snapshot = self.less_what_was_taken_back(event, patch, done).after
            done.append(event)
        return snapshot, overlaps

    def replay_start(self, events: Sequence[Event]) -> int:
        """How many of the events can be taken from the store as they are."""
        pairs = zip(events, self.committed, strict=False)
        shared = next((at for at, (event, held) in enumerate(pairs) if event != held), None)
        start = min(len(events), len(self.committed)) if shared is None else shared
        position = len(events)
        while position > start:
            position -= 1
            if events[position].is_ending:
                start = min(start, self._first.get(events[position].filing, start))
        return start

    def less_what_was_taken_back(self, event: Event, patch: Patch, done: Sequence[Event]) -> Patch:
        """What an event does, less what a filing that was drafted against it has cancelled while it waited."""
        from rulec.history.merging.merge import merge

        forerunners = self._forerunners.get(event, ())
        ended = {earlier.filing for earlier in done if earlier.is_ending} if forerunners else set()
        for earlier in done if forerunners else ():
            if earlier.filing not in forerunners or earlier.filing in ended:
                continue
            meant = self.patch(earlier)
            # What has since been changed again is no longer as that filing left it, and stays as it is.
            altered = merge(meant, patch.before, lambda _: "theirs").touched
            edits = tuple(edit for edit in meant.edits if edit.id in patch.touched and edit.id not in altered)
            again = merge(Patch(meant.before, meant.after, edits), patch.after, lambda _: "theirs")
            if again.edits:
                causes = {edit.id: patch.edits[0].change for edit in again.edits} | {
                    edit.id: edit.change for edit in patch.edits
                }
                left = edits_between(patch.before, again.after, causes, causes.__getitem__)
                patch = Patch(patch.before, again.after, tuple(left))
        return patch

    def patch(self, event: Event) -> Patch:
        """What an event is meant to do."""
        if not event.filing.is_merged and event in self.committed:
            return self.committed[event]
        whole = self.drafted(event.filing)
        edits = tuple(edit for edit in whole.edits if event.is_ending or event.includes(edit.change))
        return Patch(whole.before, whole.after, edits)

    def merged(
        self,
        event: Event,
        onto: Snapshot,
        done: Sequence[Event],
        otherwise: "Side | None" = None,
        *,
        closes_gaps: bool = False,
    ) -> "Merged":
        """An event's changes, made to the rules that the events `done` gave."""
        from rulec.history.merging.merge import merge

        return merge(
            self.patch(event), onto, self._settler(event.filing, done, otherwise), closes_gaps=closes_gaps
        )

    def _settler(self, filing: Filing, done: Sequence[Event], otherwise: "Side | None") -> "Settle":
        def settle(ids: Collection[str]) -> "Side | None":
            rivals = [event.filing for event in self.rivals(filing, done, ids)]
            ended = {event.filing for event in done if event.is_ending}
            gives_way = [rival for rival in rivals if self.register.prevails(filing, rival)]
            if filing.days_in_force:
                gives_way += [
                    rival
                    for rival in rivals
                    if rival in ended or (rival.has_ended and not rival.days_in_force)
                ]
            if rivals and all(rival in gives_way for rival in rivals):
                return "ours"
            if rivals and all(self.register.prevails(rival, filing) for rival in rivals):
                return "theirs"
            return otherwise

        return settle

    def unseen(self, filing: Filing, done: Sequence[Event]) -> list[Event]:
        """The events by which some rules differ from those that a filing was drafted against, either way."""
        seen = self.seen.get(filing, self.events_under(filing))
        shared = set(seen) & set(done)
        return [event for event in (*done, *seen) if event not in shared and event.filing is not filing]

    def rivals(self, filing: Filing, done: Sequence[Event], ids: Collection[str]) -> list[Event]:
        """Those of the unseen events that touch some provisions."""
        events = (event for event in self.unseen(filing, done) if event.filing not in self._in_progress)
        return [event for event in events if not self.patch(event).touched.keys().isdisjoint(ids)]
