"""Rewrites a filing's own file so that it makes a given patch. Its comments and layout stay."""

from collections.abc import Sequence
from typing import Any

from rulec.drafting.files.changes import drafted_against
from rulec.drafting.files.editable import Entries, tree_of
from rulec.drafting.files.splicer import Splicer
from rulec.drafting.restating import changes
from rulec.drafting.restating.values import amended_value, as_data, part_tree, provision_keys
from rulec.history import citations
from rulec.history.amending import stated_content
from rulec.history.edits import Edit, Patch
from rulec.history.events import Event
from rulec.history.parts import written_parts
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import Timeline
from rulec.source.filing_model import VERBS, Change, Filing
from rulec.source.model import MERGED_KEYS, Part, entry_name, note_label
from rulec.source.positions import FORMAT, Report
from rulec.source.substance import substance
from rulec.source.tree import Mapping, Tree
from rulec.source.upgrading import upgraded

# The keys that come before `drafted_against` and `sealed`, in the order in which they are written.
HEAD_KEYS = (
    "format", "filing", "amendment", "title", "status", "filed", "approved", "operative", "suspended", "withdrawn",
    "disapproved", "after", "drafted_against",
)  # fmt: skip


def put_head_key(entries: Entries, key: str, value: Any) -> None:
    entries.put(key, value, HEAD_KEYS[: HEAD_KEYS.index(key)] if key in HEAD_KEYS else HEAD_KEYS)


def set_base(entries: Entries, timeline: Timeline, events: Sequence[Event]) -> None:
    written = drafted_against(timeline, events).get("drafted_against")
    held = tree_of(entries.get("drafted_against"))
    if held is None or substance(held, "") != list(written or ()):
        put_head_key(entries, "drafted_against", written)


class FileRewriter:
    """`drafted` is what the file does now, and `wanted` what it is to do.

    With `prunes`, it keeps nothing idle. With `drops_undone`, it keeps only what was idle already.
    """

    def __init__(
        self,
        splicer: Splicer,
        filing: Filing,
        drafted: Patch,
        wanted: Patch,
        *,
        prunes: bool = False,
        drops_undone: bool = False,
    ) -> None:
        self.splicer = splicer
        self.filing = filing
        self.drafted = drafted
        self.wanted = wanted
        self.before, self.after = wanted.before, wanted.after
        self.prunes = prunes
        self.unwritten = {(edit.verb, edit.id): edit for edit in wanted.edits}
        self.changed_parts = {(edit.id, part) for edit in wanted.edits for part in edit.parts}
        self.dropped_if_idle = {
            (edit.id, part) for edit in drafted.edits for part in edit.parts if drops_undone
        }

    def rewrite(self) -> None:
        entries = self.splicer.entries
        # From here on, what is typed is judged as format 2 will read it.
        entries.tree.start.file.format = FORMAT
        entries.put("format", str(FORMAT))
        for change in self.filing.changes:
            typed = self.splicer.change_at(change.target)
            own = [edit for edit in self.drafted.edits if edit.change is change]
            top = next((edit for edit in own if edit.verb == change.verb), None)
            if top is None or not self.rewrite_change(typed, change, top.id, own):
                entries["changes"].drop(typed)
        entries["changes"] += changes.changes_for(self.wanted, self.unwritten.values())

    def rewrite_change(self, typed: Entries, change: Change, id: str, own: list[Edit]) -> bool:
        """False if the change has nothing left to do."""
        if change.verb == "amend":
            return self.rewrite_amendment(typed, change, id)
        if (change.verb, id) not in self.unwritten:
            return False
        for edit in own:
            if edit.verb != "add" or self.keeps_its_place(edit.id, id):
                self.unwritten.pop((edit.verb, edit.id), None)
        if change.verb == "repeal":
            self.unwritten = {
                key: edit for key, edit in self.unwritten.items() if not self.goes_with(edit, id)
            }
        if change.verb != "add":
            self.retarget(typed, change, id)
        if change.verb != "repeal":
            self.place(typed, "add" if change.verb == "add" else "to", id)
        if change.verb == "add":
            self.rewrite_provision(typed, id)
        return True

    def keeps_its_place(self, id: str, top: str) -> bool:
        """Whether a provision that is written inside an added one is still wanted there, under the same label."""
        if id == top or not self.drafted.after.contains(top, id):
            return True
        was, now = self.drafted.after[id], self.after.get(id)
        return bool(
            now
            and (was.parent, was.label) == (now.parent, now.label)
            and self.keeps_its_place(was.parent, top)
        )

    def goes_with(self, edit: Edit, repealed: str) -> bool:
        return edit.verb == "repeal" and self.before.contains(repealed, edit.id)

    def retarget(self, typed: Entries, change: Change, id: str) -> None:
        found = citations.find(self.before, change.target.text)
        if found is None or found.id != id:
            typed.put(change.verb, self.before.citation(id))
        if change.based_on:
            typed.put("based_on", self.before[id].content.fingerprint)

    def place(self, typed: Entries, key: str, id: str) -> None:
        found = citations.find(self.after, typed[key].text)
        if found is None or found.id != id:
            typed.put(key, changes.destination(self.after, id))
        if _siblings(self.drafted.after, id) != _siblings(self.after, id):
            position = changes.position(self.wanted, id)
            for side in ("after", "before"):
                typed.put(side, position.get(side), [key])

    def rewrite_provision(self, typed: Entries, id: str) -> None:
        """Brings the keys of a provision that is given whole, and those under it, into line with what is wanted."""
        held = self.after[id].content.trees
        for part in dict.fromkeys((*self.drafted.after[id].content.trees, *held)):
            tree = part_tree(self.after, id, part, self.after)
            self.set_part(typed, part, tree, tree and as_data(tree, part[0]))
        for child in self.drafted.after.children(self.drafted.after[id]):
            siblings: Any = typed.get("notes" if child.is_note else "provisions") or {}
            key = next(
                (
                    key
                    for key in siblings
                    if child.label + child.label_ending in (" ".join(key.split()), note_label(key))
                ),
                None,
            )
            if key and not self.keeps_its_place(child.id, id):
                del siblings[key]
            elif key and not self.before.get(child.id):
                self.rewrite_child(siblings, key, child.id)
        for holder in ("provisions", "notes"):
            if holder in typed and not typed[holder]:
                del typed[holder]

    def rewrite_child(self, siblings: Entries, key: str, id: str) -> None:
        if isinstance(siblings[key], Entries):
            self.rewrite_provision(siblings[key], id)
            return
        # It is only text, written beside its label.
        typed, text = siblings[key], part_tree(self.after, id, ("text",), self.after)
        if self.after[id].content.trees.keys() - {("text",)}:
            siblings[key] = provision_keys(self.after, id)
        elif text and substance(upgraded(("text",), typed), "text") != substance(text, "text"):
            siblings[key] = as_data(text, "text")

    def rewrite_amendment(self, typed: Entries, change: Change, id: str) -> bool:
        if not (self.before.get(id) and self.after.get(id)):
            return False
        wanted = self.unwritten.pop(("amend", id), None)
        self.retarget(typed, change, id)
        # What is wanted and no change of the file names goes into the first one for this provision.
        others = (edit.change for edit in self.drafted.edits if edit.id == id and edit.verb == "amend")
        named = {part for other in others for part in _named_parts(other)}
        further = [part for part in (wanted.parts if wanted else ()) if part not in named]
        for part in (*_named_parts(change), *further):
            if (id, part) not in self.changed_parts and (
                self.prunes or (id, part) in self.dropped_if_idle or part not in self.after[id].content.trees
            ):
                self.set_part(typed, part, None, None)
                continue
            briefly = (
                self.prunes or part in further or (part[0] == "tables" and part[1] in change.table_edits)
            )
            is_whole = not briefly and part[0] not in MERGED_KEYS
            value = amended_value(self.before, self.after, id, part, briefly=briefly)
            if not self.edits_still_fit(change, id, part):
                self.set_part(
                    typed, part, part_tree(self.after, id, part, self.after) if is_whole else None, value
                )
        self.rewrite_notes(typed, change, id)
        return bool(typed.keys() - {"amend", "based_on", "operative"})

    def edits_still_fit(self, change: Change, id: str, part: Part) -> bool:
        """Whether a table's `edits`, as they are typed, make the table that is wanted."""
        if part[0] != "tables" or part[1] not in change.table_edits:
            return False
        tree = stated_content(self.before[id].content, change, Report()).trees.get(part)
        return bool(
            substance(tree, "tables") == substance(part_tree(self.after, id, part, self.after), "tables")
        )

    def rewrite_notes(self, typed: Entries, change: Change, holder: str) -> None:
        notes = typed.get("notes")
        if not isinstance(notes, Entries):
            return
        for name in list(notes):
            sides = (self.drafted.after, self.drafted.before)
            note = next(
                note for side in sides for note in side.notes(side[holder]) if note.label == note_label(name)
            )
            verbs = [verb for verb in VERBS if verb != "move" and (verb, note.id) in self.unwritten]
            for verb in verbs:
                del self.unwritten[verb, note.id]
            stays = self.after.get(note.id) and self.drafted.after.get(note.id)
            if not verbs and (self.prunes or not stays):
                del notes[name]
            elif stays:
                self.rewrite_child(notes, name, note.id)
        if not notes:
            del typed["notes"]

    def set_part(self, typed: Entries, part: Part, whole: Tree | None, value: Any) -> None:
        """Gives a part a value, unless it already says all of `whole`. None removes it."""
        key = part[0]
        if whole is not None and _is_typed(typed, part, whole):
            return
        if len(part) == 1:
            typed.put(key, None if value == {} and key in MERGED_KEYS else value)
            return
        entries = typed.get(key)
        if not isinstance(entries, dict):
            typed.put(key, value)
            return
        for name in [name for name in entries if entry_name(name) == part[1] and name not in (value or ())]:
            del entries[name]
        for name, entry in (value or {}).items():
            if isinstance(entries, Entries):
                entries.put(name, entry)
            else:
                entries[name] = entry
        if not entries:
            del typed[key]


def _named_parts(change: Change) -> list[Part]:
    return [*written_parts(change.content), *(("tables", name) for name in change.table_edits)]


def _is_typed(typed: Entries, part: Part, wanted: Tree) -> bool:
    tree = typed.tree.values.get(part[0])
    if len(part) > 1 and isinstance(tree, Mapping):
        tree = tree.without(*(name for name in tree.values if entry_name(name) != part[1]))
    if tree is None or (isinstance(tree, Mapping) and not tree.values):
        return False
    return bool(substance(upgraded(part, tree), part[0]) == substance(wanted, part[0]))


def _siblings(snapshot: Snapshot, id: str) -> list[tuple[str, str]]:
    return [(sibling.id, sibling.label) for sibling in snapshot.children(snapshot[snapshot[id].parent])]
