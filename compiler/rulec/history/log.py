"""Which filing changed what, and when."""

from dataclasses import dataclass

from rulec.history import citations
from rulec.history.edits import Edit
from rulec.history.parts import part_name
from rulec.history.snapshot import Snapshot
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import Dated, Filing
from rulec_runtime.errors import RulecError


@dataclass(frozen=True)
class LoggedChange:
    verb: str
    citation: str
    was: str = ""
    parts: tuple[str, ...] = ()
    operative: Dated | None = None  # Its own date, where it has one.

    def __str__(self) -> str:
        words = (
            f"moved {self.was} to {self.citation}"
            if self.verb == "move"
            else f"{self.verb}ed {self.citation}"
        )
        if self.parts:
            words += f": {', '.join(self.parts)}"
        return f"{words} (operative {self.operative})" if self.operative else words


@dataclass(frozen=True)
class Entry:
    """One filing in the log. `status` is the filing's own, or else baseline or replaced."""

    filing: Filing
    status: str
    changes: tuple[LoggedChange, ...]


def identify(timeline: Timeline, citation: str) -> str:
    """The provision that has this citation now or, failing that, in a draft or at some earlier time."""
    try:
        return citations.search(timeline.latest, citation).id
    except RulecError:
        for applied in (*timeline.proposed, *reversed(timeline.effective)):
            if found := citations.find(applied.after, citation):
                return found.id
        raise


def _concerns(applied: AppliedFiling, edit: Edit, id: str) -> bool:
    """Whether an edit is to a provision or under it, or moves something that holds it."""
    for snapshot in (applied.before, applied.after):
        has_both = snapshot.get(edit.id) and snapshot.get(id)
        if has_both and (
            snapshot.contains(id, edit.id) or (edit.verb == "move" and snapshot.contains(edit.id, id))
        ):
            return True
    return False


def _is_worth_logging(applied: AppliedFiling, edit: Edit) -> bool:
    if edit.parts or edit.verb in ("move", "repeal"):
        return True
    # A heading that a baseline only implies was not what it added.
    return edit.verb == "add" and not applied.after[edit.id].children


def _changes(applied: AppliedFiling, id: str | None) -> tuple[LoggedChange, ...]:
    edits = [edit for edit in applied.edits if _is_worth_logging(applied, edit)]
    if id is not None:
        edits = [edit for edit in edits if _concerns(applied, edit, id)]
    # What is added or repealed along with its parent goes without saying.
    whole = {(edit.verb, edit.id) for edit in edits if edit.verb in ("add", "repeal")}
    return tuple(
        _logged(applied, edit)
        for edit in edits
        if (edit.verb, _holding(applied, edit)[edit.id].parent) not in whole
    )


def _holding(applied: AppliedFiling, edit: Edit) -> Snapshot:
    """A version that has the edited provision."""
    return applied.before if edit.verb == "repeal" else applied.after


def _logged(applied: AppliedFiling, edit: Edit) -> LoggedChange:
    return LoggedChange(
        verb=edit.verb,
        citation=_holding(applied, edit).citation(edit.id),
        was=applied.before.citation(edit.id) if edit.verb == "move" else "",
        parts=tuple(map(part_name, edit.parts)) if edit.verb == "amend" else (),
        operative=edit.change.operative,
    )


def _status(timeline: Timeline, filing: Filing) -> str:
    if not filing.number:
        return "baseline"
    return "replaced" if timeline.is_replaced(filing) else filing.status


def log(timeline: Timeline, id: str | None = None) -> list[Entry]:
    """Every filing, or those that changed one provision or anything under it."""
    entries = []
    for filing in timeline.filings:
        applied = timeline.applied[filing]
        # One that cannot be merged is listed as it was drafted.
        if applied.faults:
            applied = timeline.drafted[filing]
        changes = _changes(applied, id)
        if changes or id is None:
            entries.append(Entry(applied.filing, _status(timeline, applied.filing), changes))
    return entries
