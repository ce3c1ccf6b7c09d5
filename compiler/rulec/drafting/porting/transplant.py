"""Restates a filing's patch in a sister's terms, so that the sister's own rules are the other side of a merge."""

from dataclasses import replace

from rulec.drafting.porting.counterparts import Counterparts
from rulec.drafting.porting.vocabulary import Vocabulary
from rulec.history import citations
from rulec.history.edits import Edit, Patch
from rulec.history.parts import restated
from rulec.history.snapshot import Provision, Snapshot
from rulec.source.positions import Report
from rulec.source.provisions import read_parts

# Keeps the id of a provision that the sister lacks from meeting one of the sister's own.
_UNPAIRED = "ported: "


class Transplant:
    """Both sides of the patch are laid over the sister's rules, under the sister's ids and the source's labels."""

    def __init__(self, patch: Patch, counterparts: Counterparts, vocabulary: Vocabulary) -> None:
        self.source = patch
        self.counterparts = counterparts
        self.vocabulary = vocabulary
        self.sister = counterparts.sister
        self.edits = [edit for edit in patch.edits if edit.has_effect]

    def id(self, source_id: str) -> str:
        return self.counterparts.pairs.get(source_id, _UNPAIRED + source_id)

    def holder(self, parent: str) -> str | None:
        is_new = not self.source.before.get(parent)
        return self.id(parent) if is_new else self.counterparts.holder_for(parent)

    def can_carry(self, edit: Edit) -> bool:
        """Whether the sister has what the edit changes, and a place for what it adds or moves."""
        if edit.verb != "add" and edit.id not in self.counterparts.pairs:
            return False
        if edit.verb not in ("add", "move"):
            return True
        placed = reversed(self.source.after.path(edit.id))
        parent = next(above.parent for above in placed if self.source.before.get(above.parent))
        return self.holder(parent) is not None

    def patch(self) -> Patch:
        carried = [edit for edit in self.edits if self.can_carry(edit)]
        edits = (
            replace(edit, id=self.id(edit.id), parts=tuple(map(self.vocabulary.part, edit.parts)))
            for edit in carried
        )
        before, after = (self._laid_over(side, carried) for side in (self.source.before, self.source.after))
        return Patch(before, after, tuple(edits))

    def _laid_over(self, side: Snapshot, edits: list[Edit]) -> Snapshot:
        laid = self.sister.copy()
        sides = (self.source.before, self.source.after)
        placed = (
            home[edit.id].parent
            for edit in edits
            if edit.verb in ("add", "move")
            for home in sides
            if home.get(edit.id)
        )
        for parent in sorted(filter(side.get, set(placed)), key=lambda parent: len(side.path(parent))):
            self._lay_list(laid, side, parent)
        for edit in edits:
            if edit.verb in ("add", "amend") and side.get(edit.id):
                laid.put(self._with_words(laid[self.id(edit.id)], side, side[edit.id]))
        return laid

    def _lay_list(self, laid: Snapshot, side: Snapshot, parent: str) -> None:
        holder = self.holder(parent)
        if holder is None or not laid.get(holder):
            return
        children = []
        for child in side.children(side[parent]):
            held = laid.get(self.id(child.id))
            is_elsewhere = held and held.parent != holder and self.source.touched.get(child.id) is None
            if not is_elsewhere:
                label = self.vocabulary.words(child.label)
                own = held or replace(child, id=self.id(child.id), children=(), links={}, label_ending="")
                laid.put(replace(own, parent=holder, label=label, moved_by=child.moved_by))
                children.append(own.id)
        laid.put(replace(laid[holder], children=tuple(children)))

    def _with_words(self, laid: Provision, side: Snapshot, provision: Provision) -> Provision:
        trees, links = {}, {}
        for part in provision.content.trees:
            tree, cited = restated(side, provision, part, side)
            assert tree
            trees[self.vocabulary.part(part)] = self.vocabulary.tree(part, tree)
            for text, link in cited.items():
                kept = citations.frozen(side, link, provision.id)
                links[self.vocabulary.part(part), text] = replace(kept, target=self.id(link.target))
        return replace(laid, content=read_parts(trees, Report()), links=links)
