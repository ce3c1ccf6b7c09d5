"""Adds provisions to a draft, and reletters those that stand in their way."""

import re
from collections.abc import Sequence

from rulec.document.labels import citing
from rulec.document.labels.recognition import is_supplement, paragraph_label
from rulec.document.labels.successors import next_label
from rulec.drafting.files.changes import ChangeData
from rulec.drafting.files.yaml_writer import Prose
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source.model import TO_BE_WRITTEN
from rulec_runtime.errors import fault


def additions(base: Snapshot, wanted: Sequence[str], repealed: list[str]) -> list[ChangeData]:
    """The moves that make room for some new citations, and then an `add` for each."""
    places = [_parent_and_label(base, citation) for citation in wanted]
    new_labels: dict[str, str] = {}  # By the id of a provision that makes room.
    added: list[ChangeData] = []
    for parent, label in sorted(places, key=lambda place: _number_of(place[1])):
        _make_room(base, parent, label, repealed, new_labels)
        added.append(
            {"add": citing.new_citation(base.citation(parent.id), label), "text": Prose(TO_BE_WRITTEN)}
        )
    return [*(_move(base, id, new_labels) for id in new_labels), *added]


def _parent_and_label(base: Snapshot, citation: str) -> tuple[Provision, str]:
    pieces = citing.pieces(citation)
    if not pieces:
        raise fault("unknown-citation", "the citation to add is empty")
    offset, label = pieces[-1]
    if supplement := _supplement_cited(base, citation):
        return supplement, citation[citation.rindex(".") :]
    parent = citations.search(base, citation[:offset]) if offset else base[ROOT]
    return parent, label


def _supplement_cited(base: Snapshot, citation: str) -> Provision | None:
    """The supplementary material that holds, or would hold, the likes of `2120.03`."""
    short = re.fullmatch(r"(.*\d)\.\d\d", citation)
    rule = citations.find(base, short[1]) if short else None
    return (
        next((child for child in base.children(rule) if is_supplement(child.label)), None) if rule else None
    )


def _number_of(label: str) -> float:
    read = paragraph_label(label)
    return read.readings[-1].number if read else 0


def _make_room(
    base: Snapshot, parent: Provision, label: str, repealed: list[str], new_labels: dict[str, str]
) -> None:
    """Gives the holder of a label the next one, in `new_labels`, and so on until a label is free."""
    holders = {
        citing.spellings(new_labels.get(child.id, child.label))[0]: child
        for child in base.children(parent)
        if child.id not in repealed
    }
    taken = label
    while holder := holders.pop(citing.spellings(taken)[0], None):
        first = base[parent.children[0]].label
        taken = _next_label(new_labels.get(holder.id, holder.label), first)
        new_labels[holder.id] = taken


def _next_label(label: str, first: str) -> str:
    following = next_label(label, first) if paragraph_label(label) else None
    if following is None:
        advice = "use --amend, or choose a free number"
        raise fault("duplicate-citation", f"there is already a {label}", help=advice)
    return following


def _move(base: Snapshot, id: str, new_labels: dict[str, str]) -> ChangeData:
    provision = base[id]
    parent = citing.join([new_labels.get(above.id, above.label) for above in base.path(provision.parent)])
    return {
        "move": base.citation(id),
        "to": citing.new_citation(parent, new_labels[id]),
        "based_on": provision.content.fingerprint,
    }
