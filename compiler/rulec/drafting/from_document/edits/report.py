"""Says what a returned document changed in a draft, or where the two conflict."""

from collections.abc import Iterator

from rulec.book.driver import History
from rulec.drafting.from_document.fitting import first_few, text_of
from rulec.formats.reading.log import ReadingLog
from rulec.history.edits import Edit
from rulec.history.merging.merge import Merged
from rulec.history.parts import part_name
from rulec.history.snapshot import Snapshot
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed

_NAMES = ("as it was sent", "in the document", "in the draft now")


def unsettled(merged: Merged, log: ReadingLog) -> Iterator[Diagnostic]:
    advice = "nothing was changed; make the two agree, or run this again with `--prefer document` or `--prefer draft`"
    for conflict in merged.unsettled:
        found = conflict.diagnostic(
            "merge-conflict", f"both the document and the draft have changed {conflict.subject}", _NAMES
        )
        yield Diagnostic(found.code, found.message, file=log.file, help=advice)


def edits_taken(merged: Merged, history: History, file: str) -> Iterator[Diagnostic]:
    """A note of each change. One to a figure or a table changes what the rules decide, and so is a warning."""
    before, after = merged.before, merged.after
    for conflict in merged.conflicts:
        kept = "the document's" if conflict.winner == "ours" else "the draft's"
        lead = f"both have changed {conflict.subject}, and {kept} was kept"
        yield Diagnostic(
            "merge-conflict", conflict.diagnostic("", lead, _NAMES).message, "warning", file=file
        )
    for edit in merged.edits:
        for key, *entry in (part for part in edit.parts if edit.verb == "amend" and len(part) > 1):
            yield Diagnostic(
                "logic-changed", _of_logic(key, entry[0], edit.id, merged, history), "warning", file=file
            )
        if edit.verb == "repeal":
            yield from (
                Diagnostic("repealed", loss, "warning", file=file) for loss in _losses(edit.id, merged)
            )
        if message := _of_words(edit, before, after):
            yield Diagnostic("edited", message, "note", file=file)


def _losses(id: str, merged: Merged) -> Iterator[str]:
    before, after = merged.before, merged.after
    if before[id].content.has_logic:
        yield f"the logic of {before.citation(id)} is taken out with its words"
    for other in before.walk():
        if after.get(other.id) and any(link.target == id for link in other.links.values()):
            yield f"{after.citation(other.id)} referred to {before.citation(id)}, which is taken out; see to its words"


def _of_logic(key: str, name: str, id: str, merged: Merged, history: History) -> str:
    citation = merged.after.citation(id)
    old, new = (getattr(side[id].content, key)[name] for side in (merged.before, merged.after))
    if key == "tables":
        was, now = ([" | ".join(row.printed) for row in table.rows] for table in (old, new))
        lines = [
            *(f"    was: {row}" for row in was if row not in now),
            *(f"    now: {row}" for row in now if row not in was),
        ]
        return "\n".join([f"the table `{name}` in {citation} has changed", *lines])
    following = [
        merged.after.citation(other) for other in _printing_otherwise(merged, history) if other != id
    ]
    also = f"; the words of {first_few(following)} follow the figures" if following else ""
    return f"the parameter `{name}` in {citation} has changed from {old.typed} to {new.typed}{also}"


def _printing_otherwise(merged: Merged, history: History) -> Iterator[str]:
    """The provisions that print other words although they have not been changed."""
    old_text, new_text = (text_of(history, side) for side in (merged.before, merged.after))
    reached = (
        id for id in history.reach(merged).provisions if merged.after.get(id) and id not in merged.touched
    )
    for id in sorted(filter(merged.before.get, reached), key=merged.after.position):
        if old_text.own(merged.before[id]).own_words() != new_text.own(merged.after[id]).own_words():
            yield id


def _of_words(edit: Edit, before: Snapshot, after: Snapshot) -> str:
    match edit.verb:
        case "add":
            return f"{after.citation(edit.id)} is added"
        case "repeal":
            return f"{before.citation(edit.id)} is taken out"
        case "move":
            return f"{before.citation(edit.id)} becomes {after.citation(edit.id)}"
    parts = [part_name(part) for part in edit.parts if len(part) == 1]
    return f"{after.citation(edit.id)} has a change in its {listed(parts)}" if parts else ""
