"""Takes provisions out of a version's outline, and puts them in."""

from dataclasses import replace

from rulec.document.labels import citing
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot
from rulec.source import limits
from rulec.source.filing_model import Change
from rulec.source.positions import Report, Span
from rulec_runtime.phrasing import did_you_mean

# The parent of a provision that has left its old place and has not yet reached its new one.
_IN_TRANSIT = "?"


def detach(snapshot: Snapshot, id: str) -> None:
    provision = snapshot[id]
    if provision.parent != _IN_TRANSIT:
        parent = snapshot[provision.parent]
        snapshot.put(replace(parent, children=tuple(child for child in parent.children if child != id)))
        snapshot.overlay[id] = replace(provision, parent=_IN_TRANSIT)


def attach(snapshot: Snapshot, provision: Provision, position: int, written: Span, report: Report) -> bool:
    """Puts a provision among its parent's children, or reports at `written` why it cannot go there."""
    parent = snapshot[provision.parent]
    if taken := snapshot.child(parent.id, citing.spellings(provision.label)[0]):
        citation = snapshot.citation(taken.id)
        advice = "use `amend` to change it, or `move` it to make room"
        report.add(
            written, "duplicate-citation", f"{citation} already exists", citation=citation, help=advice
        )
        return False
    if len(snapshot.path(parent.id)) >= limits.OUTLINE_DEPTH:
        message = f"provisions are nested more than {limits.OUTLINE_DEPTH} deep, which is the limit"
        report.add(written, "limit", message)
        return False
    snapshot.put(provision)
    snapshot.put(
        replace(parent, children=(*parent.children[:position], provision.id, *parent.children[position:]))
    )
    return True


def stated_position(snapshot: Snapshot, parent: str, label: str, change: Change, report: Report) -> int:
    """Where a change puts a provision among its siblings: `after` or `before` one, or else by its label."""
    beside = change.after or change.before
    if beside is None:
        return natural_position(snapshot, parent, label)
    siblings = snapshot[parent].children
    sibling = citations.find_by_labels(snapshot, beside.text, parent) or citations.find(snapshot, beside.text)
    if sibling and sibling.parent == parent:
        index = siblings.index(sibling.id)
        return index + 1 if change.after else index
    advice = did_you_mean(
        beside.text, (snapshot[id].label for id in siblings), "use its label after the filing"
    )
    report.add(beside, "unknown-citation", f"`{label}` has no sibling `{beside.words}`", help=advice)
    return natural_position(snapshot, parent, label)


def natural_position(snapshot: Snapshot, parent: str, label: str) -> int:
    siblings = snapshot[parent].children
    # Sections are mostly added in order, and there may be thousands.
    if siblings and citing.follows_in_number(label, snapshot[siblings[-1]].label):
        return len(siblings)
    return citing.natural_place(label, [snapshot[id].label for id in siblings])
