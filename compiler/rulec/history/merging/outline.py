"""Merges what a filing adds, repeals and moves."""

from collections.abc import Collection
from dataclasses import replace

from rulec.history.edits import Edit, Patch
from rulec.history.merging import labels
from rulec.history.merging.conflicts import Conflict, Settle, Side, provisions_text
from rulec.history.parts import differing_parts
from rulec.history.snapshot import ROOT, Snapshot


class OutlineMerge:
    """Changes `merged`, which begins as a copy of `theirs`. `causes` gives the edit that touched each provision."""

    def __init__(self, patch: Patch, theirs: Snapshot, settle: Settle, closes_gaps: bool) -> None:
        self.base, self.ours, self.theirs = patch.before, patch.after, theirs
        self.edits = [edit for edit in patch.edits if edit.has_effect]
        self.settle = settle
        self.closes_gaps = closes_gaps
        self.merged = theirs.copy()
        self.conflicts: list[Conflict] = []
        self.causes: dict[str, Edit] = {edit.id: edit for edit in self.edits}
        self.placed: dict[str, Edit] = {}
        self.moved_by_both: set[str] = set()

    def run(self) -> None:
        by_verb = {
            verb: [edit for edit in self.edits if edit.verb == verb]
            for verb in ("add", "amend", "move", "repeal")
        }
        for edit in sorted([*by_verb["add"], *by_verb["move"]], key=lambda edit: self.ours.position(edit.id)):
            if edit.verb == "add":
                self.add(edit, edit.id)
            else:
                self.move(edit)
        for edit in by_verb["amend"]:
            if not self.merged.get(edit.id) and self.conflict(edit, [edit.id]) == "ours":
                self.add(edit, edit.id)
        repealed = {edit.id for edit in by_verb["repeal"]}
        for edit in by_verb["repeal"]:
            if self.base[edit.id].parent not in repealed:
                self.repeal(edit, repealed)
        lists = {self.merged[id].parent: edit for id, edit in self.placed.items() if self.merged.get(id)}
        for parent, edit in lists.items():
            if self.merged.get(parent):
                self.settle_labels(parent, edit)

    def conflict(self, edit: Edit, ids: Collection[str], parent: str | None = None) -> Side | None:
        """Records a conflict over some provisions, or over their labels under a `parent`, and says who wins."""
        winner = self.settle(ids)
        sides = (self.base, self.ours, self.theirs)
        base, ours, theirs = (provisions_text(side, ids) for side in sides)
        home = next(side for side in (self.theirs, self.ours, self.base) if side.get(edit.id))
        citation = home.citation(edit.id)
        subject = (
            citation
            if parent is None
            else f"the labels under {self.merged.citation(parent) or 'the rulebook'}"
        )
        self.conflicts.append(Conflict(edit, tuple(ids), citation, subject, (base, ours, theirs), winner))
        return winner

    def has_home(self, edit: Edit, id: str) -> bool:
        """Whether the parent that our side gives a provision is there, or is brought back for it."""
        parent = self.ours[id].parent
        if self.merged.get(parent):
            return True
        if parent in self.causes and self.causes[parent].verb == "add":
            return False
        return self.conflict(edit, [parent, id]) == "ours" and self.add(edit, parent)

    def add(self, edit: Edit, id: str) -> bool:
        if self.merged.get(id) or not self.has_home(edit, id):
            return False
        self.merged.put(replace(self.ours[id], children=()))
        self.attach(edit, id)
        return True

    def attach(self, edit: Edit, id: str) -> None:
        parent = self.merged[self.merged[id].parent]
        position = labels.merged_position(self.ours, self.merged, self.ours[id])
        self.merged.put(
            replace(parent, children=(*parent.children[:position], id, *parent.children[position:]))
        )
        self.placed[id] = edit
        self.causes.setdefault(id, edit)

    def detach(self, id: str) -> None:
        parent = self.merged[self.merged[id].parent]
        self.merged.put(replace(parent, children=tuple(child for child in parent.children if child != id)))

    def move(self, edit: Edit) -> None:
        id = edit.id
        was, ours, theirs = self.base[id], self.ours[id], self.merged.get(id)
        if theirs is None:
            # There is no need to reletter what is gone.
            if was.parent != ours.parent and self.conflict(edit, [id]) == "ours":
                self.add(edit, id)
            return
        if not self.may_move(edit):
            return
        stays = theirs.parent == ours.parent and labels.is_only_relabeled(self.base, self.ours, id)
        if not stays:
            self.detach(id)
        self.merged.put(
            replace(
                self.merged[id],
                parent=ours.parent,
                label=ours.label,
                label_ending=ours.label_ending,
                moved_by=ours.moved_by,
            )
        )
        if not stays:
            self.attach(edit, id)
        self.placed[id] = edit

    def may_move(self, edit: Edit) -> bool:
        id = edit.id
        was, ours, theirs = self.base[id], self.ours[id], self.merged[id]
        if was.parent == ours.parent == theirs.parent:
            if theirs.label != was.label:
                self.moved_by_both.add(id)
            return True
        is_taken_elsewhere = theirs.parent not in (was.parent, ours.parent)
        if is_taken_elsewhere and self.conflict(edit, [id]) != "ours":
            return False
        if not self.has_home(edit, id):
            return False
        if ours.parent != ROOT and self.merged.contains(id, ours.parent):
            self.conflict(edit, [id, ours.parent])
            return False
        return True

    def repeal(self, edit: Edit, repealed: set[str]) -> None:
        """Repeals a provision and all under it, unless the other side has changed what our drafter saw there."""
        seen = [provision.id for provision in self.base.walk(edit.id) if provision.id in repealed]
        standing = (
            [provision.id for provision in self.merged.walk(edit.id)] if self.merged.get(edit.id) else []
        )
        changed = [id for id in standing if id not in repealed or differing_parts(self.base, self.theirs, id)]
        changed += [id for id in seen if id not in standing and self.merged.get(id)]
        if changed and self.conflict(edit, changed) != "ours":
            return
        if standing:
            self.remove(edit, edit.id)

    def remove(self, edit: Edit, id: str) -> None:
        self.detach(id)
        for gone in list(self.merged.walk(id)):
            self.merged.overlay[gone.id] = None
            self.causes.setdefault(gone.id, edit)

    def settle_labels(self, parent: str, edit: Edit) -> None:
        sides = (self.ours, self.theirs)
        children = self.merged[parent].children
        contested = [
            *labels.clashing(self.merged, parent, sides),
            *(id for id in children if id in self.moved_by_both),
        ]
        if self.closes_gaps:
            self.reletter(parent, edit)
        elif contested:
            cause = next((self.placed[id] for id in contested if id in self.placed), edit)
            self.conflict(cause, dict.fromkeys(contested), parent)
            self.reletter(parent, edit)
        if twins := labels.clashing(self.merged, parent, sides):
            self.drop_twins(parent, twins, edit)

    def reletter(self, parent: str, edit: Edit) -> None:
        relettering = labels.Relettering(self.ours, self.theirs, self.placed, self.closes_gaps)
        for id, label in relettering.labels(self.merged, parent).items():
            if label != self.merged[id].label:
                self.merged.put(replace(self.merged[id], label=label))
                self.causes.setdefault(id, edit)

    def drop_twins(self, parent: str, twins: list[str], edit: Edit) -> None:
        """Where no other label can be found, as for two definitions of one term, only one side's provision stays."""
        cause = next((self.placed[id] for id in twins if id in self.placed), edit)
        winner = self.conflict(cause, twins, parent) if self.closes_gaps else self.settle(twins)
        for id in twins:
            if (id in self.placed) != (winner == "ours"):
                self.remove(cause, id)
