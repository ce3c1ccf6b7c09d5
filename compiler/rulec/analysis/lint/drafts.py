"""Finds proposed filings that collide with each other."""

from collections.abc import Iterator

from rulec.history.edits import Edit
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic


def collisions(timeline: Timeline) -> Iterator[tuple[Edit, Diagnostic]]:
    """The edits that touch a provision that another proposed filing touches too."""
    touched_by: dict[str, list[Filing]] = {}
    for applied in timeline.proposed:
        allies = {applied.filing, *timeline.builds_on(applied.filing)}
        # One change can make many edits, and gets one warning for each rival.
        warned: set[tuple[Filing, int]] = set()
        for edit in applied.edits:
            if applied.filing.is_merged and not edit.has_effect:
                continue
            places = _places(applied, edit)
            rivals = [other for place in places for other in touched_by.get(place, ()) if other not in allies]
            for rival in rivals:
                if (rival, id(edit.change)) not in warned:
                    warned.add((rival, id(edit.change)))
                    yield edit, _collision(applied, edit, rival)
            for place in places:
                touched_by.setdefault(place, []).append(applied.filing)


def _places(applied: AppliedFiling, edit: Edit) -> list[str]:
    """What an edit touches: its provision's id, and any citation at which it puts the provision."""
    places = {edit.id}
    if edit.verb in ("add", "move"):
        places.add(applied.after.citation(edit.id))
    return sorted(places)


def _collision(applied: AppliedFiling, edit: Edit, rival: Filing) -> Diagnostic:
    snapshot = applied.before if applied.before.get(edit.id) else applied.after
    citation = snapshot.citation(edit.id)
    return edit.change.target.diagnostic(
        "competing-filings",
        f"{applied.filing.name} and {rival.name} both change {citation}, and neither is effective yet",
        severity="warning",
        citation=citation,
        related=(str(rival.span),),
        help=f"each ignores the other; to build on it, add `after: {rival.number}`",
        parts={"filings": {applied.filing.number, rival.number}},
    )
