"""The changes that a filing must list to turn one version into another."""

from collections.abc import Iterable, Iterator
from typing import Any

from rulec.document.labels import citing
from rulec.drafting.files.changes import ChangeData
from rulec.drafting.restating.values import amended_value, keys_of, part_tree, provision_keys
from rulec.history import citations
from rulec.history.edits import Edit, Patch
from rulec.history.snapshot import ROOT, Snapshot
from rulec.source.filing_model import Verb
from rulec.source.model import note_label
from rulec.source.substance import substance
from rulec_runtime.errors import fault


def target(verb: str, before: Snapshot, id: str) -> ChangeData:
    """The start of a change to a provision that exists. It records the text that it was drafted against."""
    return {verb: before.citation(id), "based_on": before[id].content.fingerprint}


def destination(after: Snapshot, id: str) -> str:
    return citing.new_citation(after.citation(after[id].parent), after[id].label + after[id].label_ending)


def position(patch: Patch, id: str) -> dict[str, str]:
    """The `after` or `before` of a provision that is added or moved, if its label alone would not place it."""
    after = patch.after
    provision = after[id]
    siblings = [sibling for sibling in after.children(after[provision.parent]) if not sibling.is_note]
    if provision.is_note:
        return {}
    index = siblings.index(provision)
    others = [sibling.label for sibling in siblings if sibling is not provision]
    if citing.natural_place(provision.label, others) == index:
        return {}
    if index:
        return {"after": siblings[index - 1].label}
    placed = {edit.id for edit in patch.edits if edit.verb in ("add", "move")}
    return next(({"before": sibling.label} for sibling in siblings if sibling.id not in placed), {})


def changes_for(patch: Patch, edits: Iterable[Edit]) -> Iterator[ChangeData]:
    """A change for each of some edits, in the order of the rules. Each keeps any date of its own."""
    before, after = patch.before, patch.after
    edits = sorted(edits, key=lambda edit: (before if edit.verb == "repeal" else after).position(edit.id))
    by_date: dict[str, set[tuple[Verb, str]]] = {}
    for edit in edits:
        by_date.setdefault(str(edit.change.operative), set()).add((edit.verb, edit.id))
    for edit in edits:
        operative = edit.change.operative
        if change := _change_for(patch, edit, by_date[str(operative)]):
            yield change | {"operative": str(operative)} if operative else change


def _change_for(patch: Patch, edit: Edit, whole: set[tuple[Verb, str]]) -> ChangeData | None:
    """What comes or goes with its parent needs none."""
    before, after, id = patch.before, patch.after, edit.id
    if edit.verb == "amend":
        values = ((part, amended_value(before, after, id, part, briefly=True)) for part in edit.parts)
        return target("amend", before, id) | keys_of(values)
    if edit.verb == "move":
        place = {"move": before.citation(id), "to": destination(after, id), **position(patch, id)}
        return place | target("move", before, id)
    if edit.verb == "repeal":
        return None if ("repeal", before[id].parent) in whole else target("repeal", before, id)
    if _is_nested(patch, after[id].parent, whole):
        return None
    return {"add": destination(after, id), **position(patch, id), **_added_keys(patch, id, whole)}


def _is_nested(patch: Patch, id: str, whole: set[tuple[Verb, str]]) -> bool:
    """Whether a provision is added with all that is under it, which can then be written inside it."""
    return id != ROOT and all(("add", inner.id) in whole for inner in patch.after.walk(id))


def _added_keys(patch: Patch, id: str, whole: set[tuple[Verb, str]]) -> dict[str, Any]:
    after = patch.after
    keys = provision_keys(after, id)
    for child in after.children(after[id]) if _is_nested(patch, id, whole) else ():
        key, label = (
            ("notes", child.label.removeprefix(note_label("")))
            if child.is_note
            else ("provisions", child.label + child.label_ending)
        )
        keys.setdefault(key, {})[label] = _added_keys(patch, child.id, whole)
    return keys


def confirm(meant: Patch, written: Snapshot) -> None:
    """Raises RulecError unless a file that was just written gives the rules that it was meant to."""
    homes = ((meant.before if edit.verb == "repeal" else meant.after, edit.id) for edit in meant.edits)
    for id in dict.fromkeys(
        id for home, own in homes for id in (own, home[own].parent) if meant.after.get(id)
    ):
        citation = meant.after.citation(id)
        found = citations.find(written, citation) if id != ROOT else written[ROOT]
        if found is None or _said(meant.after, id) != _said(written, found.id):
            message = (
                f"rulec could not write this so that {citation or 'the rulebook'} comes out as it should"
            )
            raise fault(
                "words-lost", message, help="nothing was written; make this change by hand, and report it"
            )


def _said(snapshot: Snapshot, id: str) -> Any:
    children = snapshot.children(snapshot[id])
    labels = [citing.spellings(child.label)[0] for child in children if not child.is_note]
    parts = {
        part: substance(part_tree(snapshot, id, part, snapshot), part[0])
        for part in snapshot[id].content.trees
    }
    return (
        labels,
        {child.label for child in children if child.is_note},
        {part: said for part, said in parts.items() if said},
    )
