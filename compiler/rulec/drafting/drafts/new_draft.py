"""Starts a draft filing from the rules as they stand."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from rulec.drafting.drafts.new_provisions import additions
from rulec.drafting.drafts.provision_copy import copy_provision
from rulec.drafting.files.changes import PLACEHOLDER_TITLE, ChangeData, preview
from rulec.drafting.files.workspace import Workspace
from rulec.history import citations
from rulec.history.snapshot import Provision, Snapshot

_ADVICE = """Edit the words and the logic below, then run `rulec check` and `rulec exhibit {number}`.
Whatever you delete from this file stays as it is in the rulebook. To remove a parameter, rule or table, \
give it the value `repealed`. Leave `based_on` alone: it records the text that this draft started from."""


@dataclass(frozen=True, kw_only=True)
class DraftPlan:
    """What a new filing is to do. `amend`, `add` and `repeal` hold citations."""

    number: str
    title: str = ""
    amend: Sequence[str] = ()
    add: Sequence[str] = ()
    repeal: Sequence[str] = ()
    after: str | None = None  # The filing that it builds on.


def write_draft(space: Workspace, path: Path, plan: DraftPlan) -> None:
    """Puts a new draft in the workspace."""
    space.refuse_duplicate(plan.number, 0, "edit that file, or start an amendment with --amendment")
    timeline = space.history.timeline
    head = {"filing": plan.number, "title": plan.title or PLACEHOLDER_TITLE, "status": "draft"}
    base = timeline.latest
    if plan.after:
        earlier = timeline.step(plan.after)
        head["after"] = earlier.filing.number
        if earlier in timeline.proposed:
            base = earlier.after
    repealed = list(dict.fromkeys(citations.search(base, citation).id for citation in plan.repeal))
    outline_changes = [*_repeals(base, repealed), *additions(base, plan.add, repealed)]
    copies = _copies(base, preview(head, outline_changes, base), plan.amend)
    space.put_yaml(path, {**head, "changes": [*outline_changes, *copies]}, _ADVICE.format(number=plan.number))


def _repeals(base: Snapshot, repealed: list[str]) -> list[ChangeData]:
    """A repeal of each provision, unless it goes with one above it."""
    return [
        {"repeal": base.citation(id), "based_on": base[id].content.fingerprint}
        for id in repealed
        if not any(other != id and base.contains(other, id) for other in repealed)
    ]


def _copies(base: Snapshot, after: Snapshot, cited: Sequence[str]) -> list[ChangeData]:
    """An `amend` that copies each cited provision and all under it, except what is gone from `after`."""
    amended: dict[str, Provision] = {}
    for citation in cited:
        top = citations.search(base, citation)
        for provision in base.walk(top.id):
            if after.get(provision.id) and (provision.id == top.id or provision.content.written):
                amended[provision.id] = provision
    changes = []
    for id, provision in amended.items():
        copy = copy_provision(after, provision) or {"text": ""}
        changes.append({"amend": base.citation(id), "based_on": provision.content.fingerprint, **copy})
    return changes
