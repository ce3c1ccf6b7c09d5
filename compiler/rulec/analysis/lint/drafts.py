"""Finds filings that were drafted against text that has since changed, or that collide with each other."""

from collections.abc import Iterator

from rulec.history.apply import Edit
from rulec.history.snapshot import Provision
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.model import Filing
from rulec_runtime.errors import Diagnostic
from rulec_runtime.phrasing import listed


def stale(timeline: Timeline, applied: AppliedFiling) -> Iterator[tuple[Edit, Diagnostic]]:
    """The edits whose provision has changed since the filing was drafted."""
    for edit in applied.edits:
        base = applied.before.get(edit.id)
        if base is None or _is_repealed_with_parent(applied, edit, base):
            continue
        diagnostic = _changed_since_drafting(timeline, applied, edit) or _overwrites_later_filing(
            applied, edit
        )
        if diagnostic:
            yield edit, diagnostic


def _is_repealed_with_parent(applied: AppliedFiling, edit: Edit, base: Provision) -> bool:
    if edit.verb != "repeal":
        return False
    return any(other.change is edit.change and other.id == base.parent for other in applied.edits)


def _changed_since_drafting(timeline: Timeline, applied: AppliedFiling, edit: Edit) -> Diagnostic | None:
    """Judges a change that says, with `based_on`, which text its drafter saw."""
    base = applied.before[edit.id]
    based_on = edit.change.based_on
    if not based_on or based_on.text == base.content.fingerprint:
        return None
    citation = applied.before.citation(edit.id)
    message = f"{citation} has changed since {applied.filing.name} was drafted"
    latest = _last_to_change(timeline, base)
    if latest:
        message += f"; its last change is by {latest.name}"
    return based_on.diagnostic(
        "stale-draft",
        message,
        severity="warning" if applied.filing.status == "effective" else "error",
        citation=citation,
        help=f"see `rulec show`, take in the change, then set `based_on: {base.content.fingerprint}`",
        parts={"filings": {latest.number} if latest else set()},
    )


def _last_to_change(timeline: Timeline, provision: Provision) -> Filing | None:
    def position(filing: Filing) -> int:
        # A version that is not effective has the number of the effective one that it is laid over.
        number = timeline.steps[filing].after.step
        return number if filing.status == "effective" else number + 1

    return max(provision.origins.values(), key=position, default=None)


def _overwrites_later_filing(applied: AppliedFiling, edit: Edit) -> Diagnostic | None:
    """Judges a proposed change that has no `based_on`, by the filing dates."""
    filing = applied.filing
    if edit.change.based_on or filing.status == "effective":
        return None
    base = applied.before[edit.id]
    authors = [base.origins[part] for part in edit.parts if part in base.origins]
    later = {author for author in authors if _filed_after(author, filing)}
    if not later:
        return None
    names = listed(sorted(author.name for author in later))
    return edit.change.target.diagnostic(
        "stale-draft",
        f"{filing.name} would overwrite a change that {names} made after it was filed",
        severity="warning",
        citation=applied.before.citation(edit.id),
        help=f"take in the change, then add `based_on: {base.content.fingerprint}`",
        parts={"filings": {author.number for author in later}},
    )


def _filed_after(other: Filing, filing: Filing) -> bool:
    return bool(other.filed and filing.filed and other.filed.date > filing.filed.date)


def collisions(timeline: Timeline) -> Iterator[tuple[Edit, Diagnostic]]:
    """The edits that touch a provision that another proposed filing touches too."""
    touched_by: dict[str, list[Filing]] = {}
    for applied in timeline.proposed:
        allies = {applied.filing, *timeline.builds_on(applied.filing)}
        # One change can make many edits, and gets one warning for each rival.
        warned: set[tuple[Filing, int]] = set()
        for edit in applied.edits:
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
