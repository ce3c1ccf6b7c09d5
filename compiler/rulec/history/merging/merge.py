"""Makes a patch's edits to another version."""

from dataclasses import dataclass, replace

from rulec.history import citations
from rulec.history.edits import Edit, Patch, edits_between
from rulec.history.merging.conflicts import Conflict, Settle, part_texts
from rulec.history.merging.outline import OutlineMerge
from rulec.history.merging.sequences import Tiebreak
from rulec.history.merging.values import merge_trees
from rulec.history.parts import is_same_part, part_name, restated, taking
from rulec.history.snapshot import Snapshot
from rulec.source.model import Part
from rulec.source.positions import Report
from rulec.source.provisions import read_parts


@dataclass(frozen=True, eq=False)
class Merged(Patch):
    """What a patch does to other rules. `conflicts` include those that were settled."""

    conflicts: tuple[Conflict, ...]

    @property
    def unsettled(self) -> list[Conflict]:
        return [conflict for conflict in self.conflicts if conflict.winner is None]


def merge(patch: Patch, theirs: Snapshot, settle: Settle, *, closes_gaps: bool = False) -> Merged:
    """With `closes_gaps`, a list that both sides have changed is relettered to run on, and that is no conflict."""
    outline = OutlineMerge(patch, theirs, settle, closes_gaps)
    outline.run()
    merged, conflicts = outline.merged, list(outline.conflicts)
    for edit in outline.edits:
        if edit.verb == "amend" and theirs.get(edit.id) and merged.get(edit.id):
            conflicts += filter(
                None, (_merge_part(patch, theirs, merged, edit, part, settle) for part in edit.parts)
            )
    causes = outline.causes
    _freeze_links(patch.after, merged, [id for id in causes if merged.get(id) and patch.after.get(id)])
    citations.freeze_references(
        theirs, merged, {id for id in causes if theirs.get(id) and not merged.get(id)}
    )
    edits = edits_between(theirs, merged, causes, lambda id: causes[id].change)
    return Merged(theirs, merged, tuple(edits), tuple(conflicts))


def _merge_part(
    patch: Patch, theirs: Snapshot, merged: Snapshot, edit: Edit, part: Part, settle: Settle
) -> Conflict | None:
    """Merges one part of a provision into `merged`, whose outline is settled."""
    id = edit.id
    forms = [(side, side[id]) for side in (patch.before, patch.after, theirs)]
    ours = patch.after[id]
    if is_same_part(part, merged, forms[0], forms[2]):
        merged.put(taking(merged[id], ours, [part]))
        return None
    sides = [restated(side, provision, part, merged) for side, provision in forms]
    was, our_form, their_form = (side.tree for side in sides)
    winner = settle([id])
    tiebreak = Tiebreak(keeps_ours=winner == "ours")
    tree = merge_trees(was, our_form, their_form, part[0], tiebreak)
    if tree is not their_form:
        faults = Report()
        content = read_parts({part: tree} if tree else {}, faults)
        known = {text: link for side in sides for text, link in side.links.items()}
        cited = (citation.text for citation in content.citations.get(part, ()))
        links = {(part, text): known[text] for text in cited if text in known}
        blend = replace(ours, content=content, links=links)
        # Each side is sound alone, but a tag or a style that one opens may be closed by neither in the blend.
        source = tiebreak.between(ours, merged[id]) if faults.failed else blend
        merged.put(taking(merged[id], ours if tree is our_form else source, [part]))
    if not tiebreak.was_needed:
        return None
    citation = theirs.citation(id)
    texts = part_texts(part, [was, our_form, their_form])
    return Conflict(edit, (id,), citation, f"the {part_name(part)} of {citation}", texts, winner, part)


def _freeze_links(ours: Snapshot, merged: Snapshot, ids: list[str]) -> None:
    """A new reference to a provision that the other side lacks reads as it did when it was drafted."""
    for id in ids:
        provision = merged[id]
        dangling = {key: link for key, link in provision.links.items() if not merged.get(link.target)}
        if dangling:
            links = {key: citations.frozen(ours, link, id) for key, link in dangling.items()}
            merged.put(replace(provision, links={**provision.links, **links}))
