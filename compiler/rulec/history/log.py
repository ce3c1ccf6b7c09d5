"""Which filing changed what, and when."""

from dataclasses import dataclass

from rulec.history import citations
from rulec.history.apply import Edit
from rulec.history.snapshot import Part
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.model import Filing
from rulec_runtime.errors import RulecError


@dataclass(frozen=True)
class LoggedChange:
    verb: str
    citation: str
    was: str = ""
    parts: tuple[str, ...] = ()

    def __str__(self) -> str:
        if self.verb == "move":
            return f"moved {self.was} to {self.citation}"
        return f"{self.verb}ed {self.citation}" + (f": {', '.join(self.parts)}" if self.parts else "")


@dataclass(frozen=True)
class Entry:
    """`status` is the filing's own, or else baseline or replaced."""

    filing: Filing
    status: str
    changes: tuple[LoggedChange, ...]


def part_name(part: Part) -> str:
    return f"{part[0].removesuffix('s')} {part[1]}" if len(part) > 1 else part[0]


def identify(timeline: Timeline, citation: str) -> str:
    """The provision that has this citation now or, failing that, in a draft or at some earlier time."""
    try:
        return citations.search(timeline.latest, citation).id
    except RulecError:
        for step in (*timeline.proposed, *reversed(timeline.effective)):
            if found := citations.find(step.after, citation):
                return found.id
        raise


def _concerns(step: AppliedFiling, edit: Edit, id: str) -> bool:
    held = [snapshot for snapshot in (step.before, step.after) if snapshot.get(edit.id) and snapshot.get(id)]
    return any(
        one.contains(id, edit.id) or (edit.verb == "move" and one.contains(edit.id, id)) for one in held
    )


def _changes(step: AppliedFiling, id: str | None) -> tuple[LoggedChange, ...]:
    edits = [
        edit
        for edit in step.edits
        if (edit.verb != "amend" or edit.parts) and (id is None or _concerns(step, edit, id))
    ]
    # A heading that a baseline only implies was not what it added.
    edits = [edit for edit in edits if edit.verb != "add" or edit.parts or not step.after[edit.id].children]
    whole = {(edit.verb, edit.id) for edit in edits if edit.verb in ("add", "repeal")}
    changes = []
    for edit in edits:
        snapshot = step.before if edit.verb == "repeal" else step.after
        # What is added or repealed along with its parent goes without saying.
        if (edit.verb, snapshot[edit.id].parent) not in whole:
            was = step.before.citation(edit.id) if edit.verb == "move" else ""
            parts = tuple(map(part_name, edit.parts)) if edit.verb == "amend" else ()
            changes.append(LoggedChange(edit.verb, snapshot.citation(edit.id), was, parts))
    return tuple(changes)


def log(timeline: Timeline, id: str | None = None) -> list[Entry]:
    """Every filing, or those that changed one provision or anything under it."""
    entries = []
    for step in (*timeline.effective, *timeline.proposed, *timeline.lapsed):
        filing, changes = step.filing, _changes(step, id)
        status = (
            "baseline"
            if not filing.number
            else filing.status
            if timeline.selector(filing) == filing.number
            else "replaced"
        )
        if changes or id is None:
            entries.append(Entry(filing, status, changes))
    return entries
