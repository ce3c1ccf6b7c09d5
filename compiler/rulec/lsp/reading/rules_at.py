"""The rules as one filing sees them, and the provision and scope in which a place in its file stands."""

from functools import cached_property

from rulec.book.compiled import Compiled
from rulec.book.rulebook import Book
from rulec.document.labels import citing
from rulec.history import citations
from rulec.history.edits import Patch
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.ir.scopes import Scope
from rulec.lsp.reading.entries import Entry
from rulec.lsp.reading.places import Place
from rulec.source.filing_model import VERBS, Filing
from rulec.source.model import note_label


class RulesAt:
    """The versions before and after a filing, as its drafter saw them. A file not in the book has the latest."""

    def __init__(self, book: Book, file: str) -> None:
        self.book = book
        timeline, written = book.timeline, book.history.files.get(file)
        drafted = _as_drafted(timeline, written) if written else None
        self.filing = drafted.filing if drafted else None
        self.patch: Patch = drafted or Patch(timeline.latest, timeline.latest, ())

    @cached_property
    def before(self) -> Compiled:
        return self.book.history.compile(self.patch.before)

    @cached_property
    def after(self) -> Compiled:
        return self.book.history.compile(self.patch.after)

    def caption(self, compiled: Compiled) -> str:
        """Which version an answer is from."""
        if not self.filing:
            return "In the latest rules."
        side = "Before" if compiled is self.before else "With"
        return f"{side} {self.filing.name_in_sentence}."

    def provision(self, holders: tuple[Entry, ...]) -> Provision | None:
        """The provision that a change, or one under it, is about, as it is after the filing."""
        if not holders:
            return None
        change, *inner = holders
        snapshot = self.patch.after
        if change.child("add"):
            found = citations.find(snapshot, change.words_of("add"))
        else:
            old = citations.find(self.patch.before, change.words_of(*VERBS))
            found = snapshot.get(old.id) if old else None
        for entry in inner:
            is_note = entry.parent is not None and entry.parent.key == "notes"
            label = note_label(entry.key) if is_note else entry.key
            found = citations.find_by_labels(snapshot, label, found.id) if found else None
        return found

    def origin(self, place: Place) -> str:
        """The id of a place's provision or, if that is too new to be in the book, of the nearest one above it."""
        for depth in range(len(place.holders), 0, -1):
            if found := self.provision(place.holders[:depth]):
                return found.id
        added = place.holders[0].words_of("add") if place.holders else ""
        return nearest_above(self.patch.after, added)

    def scope(self, place: Place) -> Scope | None:
        origin = self.origin(place)
        if origin == ROOT:
            return None
        scope = self.after.lowering.scope_of(origin)
        started = [name for holder in place.holders if (name := holder.words_of("scope"))]
        # A scope that is too new to be in the book has none of the names around it.
        return None if started and started[-1] != scope.name else scope


def _as_drafted(timeline: Timeline, filing: Filing) -> AppliedFiling | None:
    if filing in timeline.drafted:
        return timeline.drafted[filing]
    # The baselines of one day may have been joined into one.
    baselines = (step for step in timeline.effective if not step.filing.number)
    return next((step for step in baselines if not set(filing.changes).isdisjoint(step.filing.changes)), None)


def nearest_above(snapshot: Snapshot, citation: str) -> str:
    """The id of the lowest provision that a beginning of the citation names."""
    for offset, _ in reversed(citing.pieces(citation)):
        if offset and (found := citations.find(snapshot, citation[:offset])):
            return found.id
    return ROOT


def named_scope(compiled: Compiled, name: str) -> Scope | None:
    owners = compiled.snapshot.scope_owners(name)
    return compiled.lowering.scope_of(owners[0].id) if owners else None
