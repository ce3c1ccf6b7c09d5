"""Warns where a withdrawal may not do what it seems to: where some of the filing lives on, or its refiling is lost."""

from collections.abc import Iterator
from dataclasses import replace

from rulec.analysis.lint.acknowledgements import acknowledged_in, filing_warning, stands
from rulec.history.merging.conflicts import Conflict
from rulec.history.parts import part_name, written_parts
from rulec.history.replay import Overlap
from rulec.history.timeline import AppliedFiling, Timeline
from rulec.source.filing_model import Filing
from rulec_runtime.errors import Diagnostic

_CODE = "outlives-withdrawal"


def doubts(timeline: Timeline) -> Iterator[Diagnostic]:
    """Those that neither of the two filings acknowledges."""
    for ended, overlaps in timeline.outlived.items():
        for overlap in overlaps:
            if not _is_over_one_figure(timeline, overlap):
                yield from _unless_acknowledged(_survival(ended, overlap), ended, overlap.filing)
    for ending in (step for step in timeline.effective if step.event.is_ending):
        for later, found in _lost_refilings(timeline, ending):
            yield from _unless_acknowledged(found, ending.filing, later)


def _unless_acknowledged(found: Diagnostic, *filings: Filing) -> Iterator[Diagnostic]:
    if all(stands(found, acknowledged_in(filing)) for filing in filings):
        yield found.about(filings={filing.number for filing in filings})


def _is_over_one_figure(timeline: Timeline, overlap: Overlap) -> bool:
    """A figure that a later filing gives is wholly its own, so nothing of the earlier one is in it."""
    conflict = overlap.conflict
    if conflict.part[:1] != ("parameters",):
        return False
    provision = timeline.drafted[overlap.filing].after.get(conflict.edit.id)
    parameter = provision.content.parameters.get(conflict.part[1]) if provision else None
    return parameter is not None and isinstance(parameter.typed, str)


def _survival(ended: Filing, overlap: Overlap) -> Diagnostic:
    later, conflict = overlap
    lead = f"{ended.name} is {ended.status}, but {later.name} was built on it in {conflict.subject}"
    found = _with_texts(conflict, lead, (f"with {ended.number}", later.name, f"without {ended.number}"))
    if ended.days_in_force:
        return found
    advice = (
        f"this puts in force some of a filing that never took effect; correct {later.number}, "
        f"or if it is to stand, add `prevails_over: [{ended.number}]` to it"
    )
    return replace(found, severity="error", help=advice)


def _with_texts(conflict: Conflict, lead: str, names: tuple[str, str, str]) -> Diagnostic:
    advice = "see that the rules read as they should, and amend them by a new filing if not"
    message = conflict.diagnostic(_CODE, lead, names).message
    return filing_warning(conflict.edit.change.target, _CODE, message, advice, conflict.citation)


def _lost_refilings(timeline: Timeline, ending: AppliedFiling) -> Iterator[tuple[Filing, Diagnostic]]:
    """Later filings that repeat what the withdrawn one said. To them it was no change, so it goes with that one."""
    ended = ending.filing
    for later in timeline.filings:
        seen = timeline.replayer.seen.get(later, ())
        if not any(event.filing is ended for event in seen) or ending.event in seen or later.has_ended:
            continue
        replaces_it = ended.end in (*later.stated_days, later.filed and later.filed.date)
        for edit in timeline.drafted[later].edits:
            undone = ending.touched.get(edit.id)
            if undone is None or edit.verb != "amend" or (edit.parts and not replaces_it):
                continue
            repeated = [part for part in written_parts(edit.change.content) if part not in edit.parts]
            for part in (part for part in repeated if part in undone.parts or undone.verb == "repeal"):
                citation = ending.before.citation(edit.id)
                message = (
                    f"{later.name} only repeats the {part_name(part)} that {ended.name} gave {citation}, "
                    f"so that ends with {ending.event.name}"
                )
                advice = f"to keep it, draft the filing with `rulec new --refile {ended.number}`"
                yield later, filing_warning(edit.change.target, "lost-refiling", message, advice, citation)
