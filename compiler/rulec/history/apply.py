"""Applies one filing's changes to a version of the rulebook."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

from rulec.document.labels import citing
from rulec.history import citations, placement
from rulec.history.amending import amendment_faults, clash, stated_content
from rulec.history.edits import Edit, Patch
from rulec.history.linking import Linker, Written
from rulec.history.parts import with_parts, written_parts
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source import limits
from rulec.source.filing_model import Change, Filing, NewProvision
from rulec.source.model import Content, Part, note_label
from rulec.source.positions import Report, Span
from rulec_runtime.phrasing import did_you_mean

_ONE_DATE = (
    "a text, table or parameter changes on one date; to stage a table, print its cells from parameters"
)


def apply(filing: Filing, before: Snapshot, report: Report) -> Patch:
    """What a filing makes of a version, when its labels are read as that version's."""
    return _Application(filing, before, report).run()


class _Target(NamedTuple):
    """A change, and the provision that it names. An addition names none."""

    change: Change
    id: str | None


class _Home(NamedTuple):
    """Where a provision is to stand."""

    parent: str
    label: str
    ending: str = ""

    def as_in(self, file: Span) -> "_Home":
        """From format 2, the punctuation after a division's number is no part of its label."""
        return (
            _Home(self.parent, *citing.split_ending(self.label))
            if file.format > 1 and not self.ending
            else self
        )


class _Application:
    """Targets are found in the version before the filing, and new places in the version after it."""

    def __init__(self, filing: Filing, before: Snapshot, report: Report) -> None:
        self.filing = filing
        self.before = before
        self.after = before.copy()
        self.report = report
        self.edits: list[Edit] = []
        self.written: list[Written] = []

    def run(self) -> Patch:
        targets = self.find_targets()
        self.amend_and_lift(targets)
        for change, id in targets:
            if change.verb == "repeal" and id and self.after.get(id):
                self.repeal(change, id)
        self.place_all([target for target in targets if target.change.verb in ("add", "move")])
        for change, id in targets:
            if change.verb == "amend" and id and self.after.get(id):
                self.amend_notes(change, id)
        linker = Linker(self.filing, self.before, self.after, self.report)
        self.edits += filter(None, map(linker.link, self.written))
        repealed = {edit.id for edit in self.edits if edit.verb == "repeal" and self.before.get(edit.id)}
        citations.freeze_references(self.before, self.after, repealed)
        edits = (edit for edit in self.edits if edit.verb == "repeal" or self.after.get(edit.id))
        return Patch(self.before, self.after, tuple(edits))

    def find_targets(self) -> list[_Target]:
        """The changes that can be made. The others are reported."""
        targets = []
        earlier: dict[str, list[Change]] = {}
        for change in self.filing.changes:
            if change.verb == "add":
                targets.append(_Target(change, None))
                continue
            id = self.find_target(change)
            if id and not self.clashes(change, id, earlier.setdefault(id, [])):
                earlier[id].append(change)
                targets.append(_Target(change, id))
        return targets

    def find_target(self, change: Change) -> str | None:
        if provision := citations.find(self.before, change.target.text):
            return provision.id
        message = f"there is no provision `{change.target.words}` to {change.verb} before this filing"
        advice = citations.advice(self.before, change.target.text)
        if change.based_on and self.filing.is_proposed:
            advice += (
                f"; if the rules have changed since this was drafted, run `rulec update {self.filing.number}`"
            )
        self.report.add(change.target, "unknown-citation", message, help=advice)
        return None

    def clashes(self, change: Change, id: str, earlier: list[Change]) -> bool:
        rival = next((other for other in earlier if clash(other, change)), None)
        if rival:
            message = f"this filing already changes this on line {rival.target.scalar.line + 1}"
            citation = self.before.citation(id)
            advice = "merge the two changes" if change.operative == rival.operative else _ONE_DATE
            self.report.add(change.target, "clashing-changes", message, citation=citation, help=advice)
        return rival is not None

    def amend_and_lift(self, targets: list[_Target]) -> None:
        """Makes the amendments, and takes out what is to move, so that its label is free and no repeal takes it."""
        for change, id in targets:
            if id and change.verb == "amend":
                old, faults = self.before[id].content, Report()
                stated = stated_content(old, change, faults)
                self.amend(change, id, stated, written_parts(stated))
                self.report.extend(
                    [*faults.diagnostics, *amendment_faults(old, change)], self.before.citation(id)
                )
            elif id and change.verb == "move":
                placement.detach(self.after, id)

    def amend(self, change: Change, id: str, content: Content, parts: Iterable[Part]) -> None:
        provision, parts = self.after[id], tuple(parts)
        self.after.put(replace(provision, content=with_parts(provision.content, content, parts)))
        self.written.append(Written("amend", id, change, content, parts))

    def amend_notes(self, change: Change, holder: str) -> None:
        """Each note that an amendment names is added, replaced whole, or repealed."""
        held = {note.label: note for note in self.after.notes(self.after[holder])}
        for name in change.repealed_notes:
            if note := held.get(note_label(name.text)):
                self.repeal(change, note.id)
            else:
                advice = did_you_mean(note_label(name.text), held, "check the citation")
                self.report.add(
                    name, "unknown-name", f"there is no note `{name.text}` to repeal", help=advice
                )
        for new in change.provisions:
            note = held.get(new.label)
            if note is None or not self.before.get(note.id):
                self.add(new, _Home(holder, new.label), len(self.after[holder].children), change)
            elif new.provisions:
                advice = "give each provision under it an `amend` or `add` of its own"
                self.report.add(
                    new.span, "unknown-key", "a note that exists takes no `provisions`", help=advice
                )
            else:
                self.amend(change, note.id, new.content, {**note.content.trees, **new.content.trees})

    def repeal(self, change: Change, id: str) -> None:
        placement.detach(self.after, id)
        for gone in list(self.after.walk(id)):
            self.after.overlay[gone.id] = None
            self.edits.append(Edit("repeal", gone.id, change))

    def place_all(self, targets: list[_Target]) -> None:
        """Adds and moves. A parent may itself be placed further down the file, so shorter citations go first."""
        targets.sort(key=lambda target: len(citing.pieces(_destination(target.change).text)))
        for change, moving in targets:
            placed = self.place(change, moving)
            if moving and not placed:
                self.repeal(change, moving)

    def place(self, change: Change, moving: str | None) -> bool:
        written = _destination(change)
        home = self.find_home(written, change)
        if home is None:
            return False
        home = home.as_in(written)
        siblings = (self.after[id] for id in reversed(self.after[home.parent].children))
        if last := next((sibling for sibling in siblings if not sibling.is_note), None):
            is_alike = citing.follows_in_number(home.label, last.label) or citing.follows_in_number(
                last.label, home.label
            )
            ending = home.ending or (last.label_ending if is_alike else "")
            home = _Home(home.parent, citing.restyled(home.label, last.label), ending)
        position = placement.stated_position(self.after, home.parent, home.label, change, self.report)
        if moving is None:
            new = NewProvision(written, home.label, change.content, change.provisions)
            return self.add(new, home, position, change)
        old = self.after[moving]
        ending = home.ending or ("" if citing.is_paragraph(home.label) else old.label_ending)
        moved = replace(old, parent=home.parent, label=home.label, label_ending=ending, moved_by=self.filing)
        if not placement.attach(self.after, moved, position, written, self.report):
            return False
        self.edits.append(Edit("move", moving, change))
        return True

    def find_home(self, written: Span, change: Change) -> _Home | None:
        """The parent and the label that a new citation gives."""
        pieces = citing.pieces(written.text)
        if not pieces:
            self.report.add(
                written, "unknown-citation", "this citation is empty", help="give the labels in order"
            )
            return None
        offset, label = pieces[-1]
        # A key that is not printed may have any words, as "Market Maker Order" does beside "Market Maker".
        moving = citations.find(self.before, change.target.text) if change.verb == "move" else None
        is_labeled = (moving.content if moving else change.content).labelled
        if is_labeled and (home := self.home_after_space(written.text, offset)):
            return home
        if len(pieces) == 1:
            return _Home(ROOT, label)
        above = written.part(0, offset)
        # A baseline implies the headings that it lacks, even if a rule elsewhere has that number.
        find = citations.find if self.filing.number else citations.find_by_labels
        parent = find(self.after, above.text)
        if parent is None and not self.filing.number and len(pieces) <= limits.OUTLINE_DEPTH:
            parent = self.add_implied_heading(above, change)
        if parent is None:
            cited = above.text.strip(" ,")
            message = f"there is no provision `{cited}` to put `{label}` under"
            self.report.add(written, "unknown-citation", message, help=citations.advice(self.after, cited))
            return None
        return _Home(parent.id, label)

    def home_after_space(self, citation: str, start: int) -> _Home | None:
        """Without commas, a space may divide the parent from the new label: `Options 7 Section 3`."""
        for split in range(len(citation) - 1, start, -1):
            if citation[split] == " " and (parent := citations.find_by_labels(self.after, citation[:split])):
                return _Home(parent.id, citation[split:].strip())
        return None

    def add_implied_heading(self, written: Span, change: Change) -> Provision | None:
        """A baseline may begin partway down, and implies the headings above it."""
        home = self.find_home(written, change)
        if home is None:
            return None
        position = placement.natural_position(self.after, home.parent, home.label)
        added = self.add(NewProvision(written, home.label, Content()), home, position, change)
        return citations.find(self.after, written.text) if added else None

    def add(self, new: NewProvision, home: _Home, position: int, change: Change) -> bool:
        home = home.as_in(new.span)
        id = self.new_id(home)
        is_note = new.span.format > 1 and home.label.startswith(note_label(""))
        provision = Provision(
            id, home.parent, home.label, new.content, is_note=is_note, label_ending=home.ending
        )
        if not placement.attach(self.after, provision, position, new.span, self.report):
            return False
        self.written.append(Written("add", id, change, new.content, tuple(written_parts(new.content))))
        for child in new.provisions:
            self.add(child, _Home(id, child.label), len(self.after[id].children), change)
        return True

    def new_id(self, home: _Home) -> str:
        """A filing and its amendments give one id to one citation, so that Exhibit 4 can pair them."""
        file_name = self.filing.span.scalar.file.name.rpartition("/")[2]
        author = self.filing.number or f"{self.filing.name} in {file_name}"
        return f"{author}: {citing.join([self.after.citation(home.parent), home.label])}"


def _destination(change: Change) -> Span:
    return change.to or change.target
