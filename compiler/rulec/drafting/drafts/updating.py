"""Rewrites a draft or pending filing onto the rules that now stand under it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from rulec.analysis.lint.references import broken_references
from rulec.drafting.drafts.bases import chosen_events
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.restating.changes import confirm
from rulec.drafting.restating.in_place import FileRewriter, set_base
from rulec.history.apply import apply
from rulec.history.edits import Edit, Patch
from rulec.history.merging.conflicts import Conflict, Side, part_texts, provisions_text
from rulec.history.merging.merge import Merged, merge
from rulec.history.parts import restated, taking
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.staleness import as_drafted, shifts, unmatched
from rulec.history.timeline import Timeline
from rulec.source.filing_model import Filing
from rulec.source.positions import Report
from rulec_runtime.errors import Diagnostic, RulecError, fault

_SIDES: dict[str | None, Side | None] = {"draft": "ours", "current": "theirs", None: None}
_SETTLE_IT = (
    "nothing was changed; edit the draft, or run this again with `--prefer draft` or `--prefer current`, "
    "which keeps that side only where the two touch"
)
# Beyond this many changed parts of one provision, the text that they were based on is not searched for.
_MOST_PARTS_MIXED = 10


def update_filing(
    space: Workspace, name: str, *, prefer: str | None, prune: bool, at: str | None
) -> list[Diagnostic]:
    """Puts the rewritten file in the workspace, and gives a note of each thing that it took in."""
    timeline = space.unchecked_timeline()
    filing = timeline.register.find(name)
    if not filing.is_proposed or timeline.is_replaced(filing):
        state = "replaced by an amendment" if filing.is_proposed else filing.status
        raise fault(
            "filing-order", f"{filing.name} is {state}", help="only a draft or pending filing is updated"
        )
    if filing.sealed:
        message = f"{filing.name} is sealed as it was filed, and will be merged on its day"
        advice = f"to file new text, run `rulec new {filing.number} --amendment {filing.amendment + 1}` and update that"
        raise fault("filing-order", message, help=advice)
    earlier = timeline.register.followed_by(filing)
    events = chosen_events(timeline, at, earlier)
    drafted = _as_drafted(timeline, filing, prefer)
    merged = merge(drafted, timeline.replayer.version(events), lambda _: _SIDES[prefer], closes_gaps=True)
    faults = [_conflict(filing, conflict) for conflict in merged.unsettled]
    dangling = [*_dangling_references(drafted, merged), *_stale_typed_references(timeline, merged)]
    if faults or (dangling and not prefer):
        raise RulecError(*faults, *dangling)
    splicer = space.splicer(filing.span)
    FileRewriter(splicer, filing, drafted, merged, prunes=prune).rewrite()
    set_base(splicer.entries, timeline, events)
    if earlier and earlier.has_ended:
        del splicer.entries["after"]
    space.rewrite(filing.span, splicer)
    updated = space.unchecked_timeline()
    confirm(merged, updated.drafted[updated.register.find(name)].after)
    settled = [_conflict(filing, conflict, prefer) for conflict in merged.conflicts]
    return [
        *_taken_in(drafted, merged),
        *settled,
        *(replace(found, severity="warning", help=None) for found in dangling),
    ]


def _as_drafted(timeline: Timeline, filing: Filing, prefer: str | None) -> Patch:
    """The filing, applied to the text that its drafter saw. Raises RulecError if it has faults there."""
    drafting = as_drafted(timeline, filing)
    base = drafting.patch.before if drafting else _recovered_base(timeline.drafted[filing], filing, prefer)
    report = Report()
    patch = apply(filing, base, report)
    report.raise_errors()
    return patch


def _recovered_base(stated: Patch, filing: Filing, prefer: str | None) -> Snapshot:
    """The base as it was before a file under the draft was edited, as far as the draft's own copy can tell."""
    base = stated.before.copy()
    lost = unmatched(filing, base)
    faults: list[Diagnostic] = []
    for edit in stated.edits:
        if edit.change not in lost or edit.verb != edit.change.verb or edit.verb == "move":
            continue
        if earlier := _earlier_form(stated, edit):
            base.put(earlier)
        elif prefer != "draft" and edit.has_effect and not (edit.verb == "repeal" and faults):
            faults.append(_lost_base(stated, edit))
    if faults:
        raise RulecError(*faults)
    return base


def _earlier_form(stated: Patch, edit: Edit) -> Provision | None:
    """Where the drafter and the editor changed different parts, the old text is in the draft's copy of the rest."""
    now, based_on = stated.before[edit.id], edit.change.based_on
    if edit.verb != "amend" or len(edit.parts) > _MOST_PARTS_MIXED or based_on is None:
        return None
    mixes = (parts for count in range(len(edit.parts)) for parts in combinations(edit.parts, count + 1))
    forms = (taking(now, stated.after[edit.id], parts) for parts in mixes)
    return next((form for form in forms if form.content.fingerprint == based_on.text), None)


def _lost_base(stated: Patch, edit: Edit) -> Diagnostic:
    citation = stated.before.citation(edit.id)
    lines = [
        f"{citation} has been edited in its own file, and its earlier text is gone, so the two cannot be merged"
    ]
    if edit.verb == "repeal":
        lines.append(f"    as it now stands: {provisions_text(stated.before, [edit.id])}")
    for part in edit.parts:
        now, draft = (
            restated(side, side[edit.id], part, stated.after).tree for side in (stated.before, stated.after)
        )
        _, ours, theirs = part_texts(part, [now, draft, now])
        lines += [f"    in the draft:     {ours}", f"    as it now stands: {theirs}"]
    advice = "make the draft read as it should, and then run this again with `--prefer draft`"
    return edit.change.target.diagnostic("merge-conflict", "\n".join(lines), citation=citation, help=advice)


def _conflict(filing: Filing, conflict: Conflict, prefer: str | None = None) -> Diagnostic:
    names = ("as drafted against", filing.name, "as it now stands")
    lead = f"both {filing.name} and a later change touch {conflict.subject}"
    if prefer is None:
        return conflict.diagnostic("merge-conflict", lead, names, help=_SETTLE_IT)
    kept = "the draft's" if prefer == "draft" else "the current"
    return conflict.diagnostic(
        "merge-conflict", f"{lead}, and {kept} text was kept", names, severity="warning"
    )


def _dangling_references(drafted: Patch, merged: Merged) -> Iterator[Diagnostic]:
    """References that the draft makes to what has since been repealed."""
    for edit in merged.edits:
        provision, own = merged.after.get(edit.id), drafted.after.get(edit.id)
        for (part, text), link in own.links.items() if provision and own else ():
            if part in edit.parts and drafted.after.get(link.target) and not merged.after.get(link.target):
                message = f"this cites `{text}`, which has since been repealed"
                advice = (
                    "nothing was changed; take the reference out, or keep its words with `--prefer draft`"
                )
                yield edit.change.target.diagnostic("repealed-reference", message, help=advice)


def _stale_typed_references(timeline: Timeline, merged: Merged) -> Iterator[Diagnostic]:
    """References in the draft's plain words whose targets have moved. Once it is updated, nothing would show that."""

    def stale_in(rules: Snapshot, id: str) -> dict[str, Diagnostic]:
        warnings = broken_references(timeline, rules, rules[id]) if rules.get(id) else ()
        found = (warning.diagnostic for warning in warnings)
        return {stale.message: stale for stale in found if stale.parts.get("has_moved")}

    advice = (
        "nothing was changed; write it in a `cite` tag, which will follow, or keep it with `--prefer draft`"
    )
    for id in merged.touched:
        known = stale_in(merged.before, id)
        for message, found in stale_in(merged.after, id).items():
            if message not in known:
                yield replace(found, severity="error", help=advice)


def _taken_in(drafted: Patch, merged: Merged) -> Iterator[Diagnostic]:
    said = [shift.words for shift in shifts(drafted, merged.before, is_merged=True)]
    planned = {(edit.verb, edit.id) for edit in drafted.edits}
    for edit in merged.edits:
        if edit.verb in ("add", "move"):
            now = merged.after.citation(edit.id)
            if edit.verb == "add" and drafted.before.get(edit.id):
                said.append(f"the draft now adds {now} again")
            elif (edit.verb, edit.id) not in planned:
                said.append(f"the draft now also reletters {merged.before.citation(edit.id)} as {now}")
            elif drafted.after[edit.id].label != merged.after[edit.id].label:
                said.append(f"what the draft made {drafted.after.citation(edit.id)} it now makes {now}")
    for words in dict.fromkeys(said):
        yield Diagnostic("updated", words, "note")
