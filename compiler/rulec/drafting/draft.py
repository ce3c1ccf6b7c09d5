"""Starts a draft filing from the rules as they stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import paragraph_label, spell
from rulec.drafting import splice
from rulec.drafting.restating import restated
from rulec.drafting.workspace import Workspace, file_of, preview
from rulec.drafting.yaml_writer import Prose
from rulec.history import citations
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source.model import TO_BE_WRITTEN
from rulec_runtime.errors import RulecError, fault
from rulec_runtime.files import decode

_ADVICE = """Edit the words and the logic below, then run `rulec check` and `rulec exhibit {number}`.
Whatever you delete from this file stays as it is in the rulebook. To remove a parameter, rule or table, \
give it the value `repealed`. Leave `based_on` alone: it records the text that this draft started from."""


@dataclass(frozen=True)
class Request:
    number: str
    title: str = ""
    amend: Sequence[str] = ()
    add: Sequence[str] = ()
    repeal: Sequence[str] = ()
    after: str | None = None


def new_citation(parent: str, label: str) -> str:
    """Unlike an ordinary citation, it gives a label such as `vi.` as it is to be printed."""
    joined = labels.join([parent, label] if parent else [label])
    return joined if joined.endswith(label) else f"{parent}, {label}".removeprefix(", ")


def refuse_twin(space: Workspace, number: str, amendment: int, advice: str) -> None:
    for filing in space.history.timeline.amendments.get(number.upper(), ()):
        if filing.amendment == amendment:
            message = f"this rulebook already has {filing.name}"
            raise fault("duplicate-filing", message, file=filing.span.scalar.file.name, help=advice)


def citations_typed(space: Workspace, words: Sequence[str]) -> list[str]:
    """Words after --amend are one citation typed without quotes, or else several."""
    try:
        citations.search(space.history.timeline.latest, " ".join(words))
    except RulecError:
        return list(words)
    return [" ".join(words)]


def write_draft(space: Workspace, path: Path, request: Request) -> None:
    refuse_twin(space, request.number, 0, "edit that file, or start an amendment with --amendment")
    timeline = space.history.timeline
    head = {"filing": request.number, "title": request.title or "Say what the filing does", "status": "draft"}
    base = timeline.latest
    if request.after:
        earlier = timeline.step(request.after)
        head["after"] = earlier.filing.number
        base = earlier.after if earlier in timeline.proposed else base
    repealed = list(dict.fromkeys(citations.search(base, each).id for each in request.repeal))
    changes = [
        {"repeal": base.citation(id), "based_on": base[id].content.fingerprint}
        for id in repealed
        if not any(other != id and base.contains(other, id) for other in repealed)
    ]
    structure = [*changes, *_additions(base, request.add, repealed)]
    after = preview(head, structure, base)
    amended = {
        provision.id: provision
        for named in (citations.search(base, each) for each in request.amend)
        for provision in base.walk(named.id)
        if after.get(provision.id) and (provision.id == named.id or provision.content.written)
    }
    amendments = [
        {
            "amend": base.citation(id),
            "based_on": provision.content.fingerprint,
            **(restated(after, provision) or {"text": ""}),
        }
        for id, provision in amended.items()
    ]
    space.put_yaml(
        path, {**head, "changes": [*structure, *amendments]}, _ADVICE.format(number=request.number)
    )


def write_amendment(space: Workspace, path: Path, number: str, amendment: int, title: str) -> None:
    """An amendment replaces its filing whole, so it starts as a copy."""
    refuse_twin(space, number, amendment, "edit that file, or give the next number")
    earlier = space.history.timeline.step(number).filing
    if earlier.status == "effective":
        raise fault(
            "filing-order", f"{earlier.name} is effective", help="a rule in force is changed by a new filing"
        )
    if amendment != earlier.amendment + 1:
        raise fault("bad-value", f"the next amendment to {earlier.number} is {earlier.amendment + 1}")
    text = decode(space.files[file_of(earlier.span)], earlier.span.scalar.file.name)
    keys = {"amendment": str(amendment), "status": "draft", "filed": None, "approved": None}
    space.put(path, splice.with_top_keys(text, keys | ({"title": title} if title else {}), "filing").encode())


def _additions(base: Snapshot, wanted: Sequence[str], repealed: list[str]) -> list[dict[str, Any]]:
    """New provisions, and the moves that make room for them."""
    relabelled: dict[str, str] = {}
    changes: list[dict[str, Any]] = []
    for parent, label in sorted((_home(base, each) for each in wanted), key=lambda home: _order(home[1])):
        holders = {
            labels.spellings(relabelled.get(child.id, child.label))[0]: child
            for child in base.children(parent)
            if child.id not in repealed
        }
        taken = label
        while holder := holders.pop(labels.spellings(taken)[0], None):
            first = base[parent.children[0]].label
            taken = relabelled[holder.id] = _following(relabelled.get(holder.id, holder.label), first)
        changes.append({"add": new_citation(base.citation(parent.id), label), "text": Prose(TO_BE_WRITTEN)})

    def cited_after(id: str) -> str:
        return labels.join([relabelled.get(each.id, each.label) for each in base.path(id)])

    moves = [
        {
            "move": base.citation(id),
            "to": new_citation(cited_after(base[id].parent), label),
            "based_on": base[id].content.fingerprint,
        }
        for id, label in relabelled.items()
    ]
    return [*moves, *changes]


def _order(label: str) -> float:
    read = paragraph_label(label)
    return read.readings[-1].number if read else 0


def _home(base: Snapshot, citation: str) -> tuple[Provision, str]:
    parts = labels.pieces(citation)
    if not parts:
        raise fault("unknown-citation", "the citation to add is empty")
    offset, label = parts[-1]
    return citations.search(base, citation[:offset]) if offset else base[ROOT], label


def _following(label: str, first: str) -> str:
    """The next label of a list. `first` tells whether "(i)" is a letter or a numeral."""
    read, opening = paragraph_label(label), paragraph_label(first)
    if read is None:
        raise _taken(label)
    styles = [reading.style for reading in opening.readings if reading.number == 1] if opening else []
    reading = next((each for each in read.readings if each.style in styles), read.readings[0])
    return spell(reading.style, int(reading.number) + 1)


def _taken(label: str) -> RulecError:
    return fault(
        "duplicate-citation", f"there is already a {label}", help="use --amend, or choose a free number"
    )
