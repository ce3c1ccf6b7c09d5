"""Starts a draft filing from the rules as they stand."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

from rulec.book.remarks import waiting_words
from rulec.drafting.drafts.bases import chosen_events
from rulec.drafting.drafts.new_provisions import additions
from rulec.drafting.files.changes import ChangeData, draft_head, preview
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.restating.changes import changes_for, target
from rulec.drafting.restating.values import provision_keys
from rulec.history import citations
from rulec.history.events import Event
from rulec.history.merging.merge import merge
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic, fault
from rulec_runtime.phrasing import listed

_ADVICE = """Edit the words and the logic below, then run `rulec check` and `rulec exhibit {number}`.
Whatever you leave unchanged or delete here stays as it is in the rulebook, and `rulec update {number} --prune` \
takes it out of this file. To remove an input, parameter, rule or table, give it the value `repealed`. \
Leave `drafted_against` and `based_on` alone: they record the text that this draft started from."""


@dataclass(frozen=True, kw_only=True)
class DraftPlan:
    """What a new filing is to do. `amend`, `add` and `repeal` hold citations."""

    number: str
    title: str = ""
    amend: Sequence[str] = ()
    add: Sequence[str] = ()
    repeal: Sequence[str] = ()
    after: str | None = None  # The filing that it builds on.
    at: str | None = None  # The date of the rules to draft against, if not all that is adopted.
    refile: str | None = None  # A filing that has ended, whose changes it makes again.


def write_draft(space: Workspace, path: Path, plan: DraftPlan) -> list[Diagnostic]:
    """Puts a new draft in the workspace, and gives what its drafter should know."""
    space.refuse_duplicate(plan.number, 0, "edit that file, or start an amendment with --amendment")
    timeline = space.history.timeline
    earlier = timeline.register.find(plan.after) if plan.after else None
    events = chosen_events(timeline, plan.at, earlier)
    base = timeline.replayer.version(events)
    refiled = timeline.register.find(plan.refile) if plan.refile else None
    head = draft_head(timeline, plan.number, plan.title or (refiled.title if refiled else ""), events)
    if earlier:
        head["after"] = earlier.number
    changes, notices = _made_again(timeline, refiled, base) if refiled else (_planned(plan, head, base), [])
    space.put_yaml(path, {**head, "changes": changes}, _ADVICE.format(number=plan.number))
    return [*notices, *_not_yet_operative(timeline, events, base, changes)]


def _planned(plan: DraftPlan, head: dict[str, Any], base: Snapshot) -> list[ChangeData]:
    repealed = list(dict.fromkeys(citations.search(base, citation).id for citation in plan.repeal))
    outline_changes = [*_repeals(base, repealed), *additions(base, plan.add, repealed)]
    return [*outline_changes, *_copies(base, preview(head, outline_changes, base), plan.amend)]


def _made_again(
    timeline: Timeline, filing: Filing, base: Snapshot
) -> tuple[list[ChangeData], list[Diagnostic]]:
    """The changes of a filing that has ended, as changes to the rules that it left behind."""
    if not filing.has_ended:
        advice = f"first run `rulec record {filing.number} --withdrawn DATE`"
        raise fault(
            "filing-order", f"{filing.name} is {filing.status}, so it cannot be filed again", help=advice
        )
    merged = merge(timeline.drafted[filing], base, lambda _: "ours", closes_gaps=True)
    names = ("as it was drafted against", filing.name, "as it now stands")
    notices = [
        conflict.diagnostic(
            "merge-conflict",
            f"a later filing has changed {conflict.subject}, and the draft changes it back",
            names,
            severity="warning",
        )
        for conflict in merged.conflicts
    ]
    return list(changes_for(merged, merged.edits)), notices


def _not_yet_operative(
    timeline: Timeline, events: list[Event], base: Snapshot, changes: list[ChangeData]
) -> Iterator[Diagnostic]:
    """A warning wherever a draft starts from text that is adopted and still waiting."""
    cited = (change.get(verb) for change in changes for verb in ("amend", "repeal", "move"))
    ids = [found.id for citation in cited if citation and (found := citations.find(base, citation))]
    in_force = set(timeline.events_by(date.today()))
    for event in (event for event in events if event.day and event not in in_force):
        touched = timeline.replayer.patch(event).touched
        if own := [base.citation(id) for id in dict.fromkeys(ids) if id in touched]:
            message = f"the text of {listed(own)} is not yet operative: {waiting_words(event)}"
            advice = "to draft against the rules in force instead, run this again with --at today --force"
            yield Diagnostic("not-in-force", message, "warning", help=advice)


def _repeals(base: Snapshot, repealed: list[str]) -> list[ChangeData]:
    """A repeal of each provision, unless it goes with one above it."""
    return [
        target("repeal", base, id)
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
    for id in amended:
        copy = {key: value for key, value in provision_keys(base, id, after).items() if key != "scope"}
        changes.append(target("amend", base, id) | (copy or {"text": ""}))
    return changes
