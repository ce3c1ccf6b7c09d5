"""Writes the sister's draft, and lists what needs a person."""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from rulec.book.rulebook import Book
from rulec.document.labels import citing
from rulec.drafting.files.changes import draft_head
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.porting.counterparts import Counterparts
from rulec.drafting.porting.transplant import Transplant
from rulec.drafting.porting.vocabulary import Vocabulary
from rulec.drafting.restating.changes import changes_for
from rulec.history.edits import Edit, Patch
from rulec.history.merging.conflicts import own_text
from rulec.history.merging.merge import Merged, merge
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.source.model import Content
from rulec.source.tags import JINJA
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import listed

_CODE = "needs-a-person"
_TYPED_CITATION = re.compile(
    r"\b(?:Rule|Section|Chapter|Options|Equity|[Pp]aragraph)s? [\dIVX(](?:[\w.()-]*[\w)])?"
)
_TYPED_AMOUNT = re.compile(r"\$\(?[\d,.]*\d\)?|[\d,.]*\d ?%")
# The terms are learned from so many further sections, beside those that the filing touches.
_MOST_SECTIONS_STUDIED = 40


def write_port(source: Book, name: str, space: Workspace, path: Path, number: str) -> list[Diagnostic]:
    """Puts the draft in the sister's workspace, and gives what was taken for what, and what needs a person."""
    space.refuse_duplicate(number, 0, "choose another number")
    patch = source.exhibited(name)
    timeline = space.history.timeline
    counterparts = Counterparts(patch.before, timeline.latest)
    counterparts.find(_concerned(patch))
    counterparts.find(_further_sections(patch.before))
    pairs = ((patch.before[ours], timeline.latest[theirs]) for ours, theirs in counterparts.pairs.items())
    vocabulary = Vocabulary(pairs, (source.exchange, timeline.settings.exchange))
    transplant = Transplant(patch, counterparts, vocabulary)
    merged = merge(transplant.patch(), timeline.latest, lambda _: None, closes_gaps=True)
    doubts = [
        *_left_behind(transplant),
        *_conflicts(merged, patch.filing.name),
        *_unlike_repeals(transplant),
        *_to_confirm(merged),
    ]
    changes = list(changes_for(merged, merged.edits))
    if not changes:
        message = f"none of the changes of {patch.filing.name} could be made there, or they are made already"
        raise RulecError(*doubts, Diagnostic("not-written", message))
    comment = [f"Carried over from {patch.filing.name} of {source.exchange}."]
    comment += [f"To settle: {' '.join(doubt.message.split())}" for doubt in doubts]
    head = draft_head(timeline, number, vocabulary.words(patch.filing.title), timeline.events)
    space.put_yaml(path, {**head, "changes": changes}, "\n".join(comment))
    if patch.filing.has_ended:
        doubts.append(Diagnostic("not-in-force", f"{patch.filing.name} was {patch.filing.status}", "warning"))
    return [*_as_paired(transplant), *doubts]


def _concerned(patch: Patch) -> Iterator[str]:
    """The provisions that a patch changes or cites, and those beside which it puts something."""
    before = patch.before
    for edit in patch.touched.values():
        placed = patch.after.get(edit.id)
        ids = [edit.id, *(link.target for link in (placed.links.values() if placed else ()))]
        if placed and edit.verb != "amend":
            siblings = patch.after[placed.parent].children
            index = siblings.index(edit.id)
            ids += [*siblings[max(0, index - 1) : index + 2], placed.parent]
        yield from (id for id in ids if id != ROOT and before.get(id))


def _further_sections(base: Snapshot) -> list[str]:
    holders = (
        provision
        for provision in base.walk()
        if provision.content.text and not citing.is_paragraph(provision.label)
    )
    parents = (
        provision
        for provision in base.walk()
        if any(citing.is_paragraph(base[id].label) for id in provision.children)
    )
    return list(dict.fromkeys(provision.id for provision in (*holders, *parents)))[:_MOST_SECTIONS_STUDIED]


def _as_paired(transplant: Transplant) -> Iterator[Diagnostic]:
    """Notes of what was taken for what, so that a wrong pairing is seen."""
    before, pairs = transplant.source.before, transplant.counterparts.pairs
    for id in dict.fromkeys(edit.id for edit in transplant.edits if edit.id in pairs):
        yield Diagnostic(
            "paired",
            f"{before.citation(id)} is taken to be the sister's {transplant.sister.citation(pairs[id])}",
            "note",
        )
    vocabulary = transplant.vocabulary
    words = [
        *(f'"{now}" for "{was}"' for was, now in vocabulary.terms.items()),
        *(f"`{now}` for `{was}`" for was, now in vocabulary.names.items()),
    ]
    if words:
        yield Diagnostic("paired", f"the sister is taken to write {listed(words)}", "note")


def _left_behind(transplant: Transplant) -> Iterator[Diagnostic]:
    source, counterparts = transplant.source, transplant.counterparts
    left: dict[object, Edit] = {}
    for edit in transplant.edits:
        is_only_relettered = (
            edit.verb == "move" and source.before[edit.id].parent == source.after[edit.id].parent
        )
        if not transplant.can_carry(edit) and not is_only_relettered:
            left.setdefault(edit.change, edit)
    for edit in left.values():
        home = source.after if edit.verb == "add" else source.before
        rivals = next(
            (
                counterparts.doubtful[above.id]
                for above in home.path(edit.id)
                if above.id in counterparts.doubtful
            ),
            [],
        )
        lack = "no place for it" if edit.verb == "add" else "nothing like it"
        reason = (
            f"it could be in {listed(map(transplant.sister.citation, rivals), 'or')}"
            if rivals
            else f"the sister has {lack}"
        )
        message = f"the filing {edit.verb}s {home.citation(edit.id)}, and that is not carried over: {reason}"
        yield Diagnostic(_CODE, message, "warning")


def _conflicts(merged: Merged, name: str) -> Iterator[Diagnostic]:
    names = (f"before {name}", f"after {name}", "the sister's")
    for conflict in merged.conflicts:
        lead = f"the sister differs in {conflict.subject} just where the filing changes it, and keeps its own"
        found = conflict.diagnostic(_CODE, lead, names, severity="warning")
        yield Diagnostic(found.code, found.message, "warning")


def _unlike_repeals(transplant: Transplant) -> Iterator[Diagnostic]:
    """Where the sister's provision says other than the one that the source repeals."""
    source, sister = transplant.source.before, transplant.sister
    for edit in transplant.edits:
        if edit.verb != "repeal" or not transplant.can_carry(edit):
            continue
        id = transplant.id(edit.id)
        ours, theirs = own_text(source[edit.id].content), own_text(sister[id].content)
        if transplant.vocabulary.words(ours) != theirs:
            message = (
                f"the sister differs in {sister.citation(id)}, which is repealed all the same\n"
                f"    the source's: {ours}\n    the sister's: {theirs}"
            )
            yield Diagnostic(_CODE, message, "warning")


def _to_confirm(merged: Merged) -> Iterator[Diagnostic]:
    """What is new and may be the source's own: a section's number, a figure, or a reference."""
    for edit in merged.edits:
        new = merged.after.get(edit.id)
        if new is None:
            continue
        for doubt in _doubts(merged, edit):
            yield Diagnostic(_CODE, f"{merged.after.citation(edit.id)}: {doubt}", "warning")


def _doubts(merged: Merged, edit: Edit) -> Iterator[str]:
    new, old = merged.after[edit.id], merged.before.get(edit.id)
    if (
        edit.verb != "amend"
        and merged.before.get(new.parent)
        and not citing.is_paragraph(new.label)
        and new.content.labelled
        and not new.is_note
    ):
        yield "confirm its number"
    for key, name in (part for part in edit.parts if len(part) > 1):
        if (
            key in ("parameters", "tables")
            and name in getattr(new.content, key)
            and not (old and name in getattr(old.content, key))
        ):
            yield f"`{name}` is new, and has the source's figures"
    for (part, _), link in new.links.items():
        if part in edit.parts and not merged.after.get(link.target):
            yield f"it cites the source's {link.last_citation}, which the sister lacks"
    for citation in _typed(new, _TYPED_CITATION) - _typed(old, _TYPED_CITATION):
        yield f'"{citation}" is typed into its new words, and may be the source\'s'
    was, now = _typed(old, _TYPED_AMOUNT), _typed(new, _TYPED_AMOUNT)
    if now.total() > was.total():
        yield f"its new words or cells have the source's {listed(now - was)}"
    if edit.change.operative:
        yield f"confirm the date of this change, which at the source is {edit.change.operative}"


def _typed(provision: Provision | None, pattern: re.Pattern[str]) -> Counter[str]:
    """How often each match stands in a provision's words and cells, outside their tags."""
    content = provision.content if provision else Content()
    cells = (cell for table in content.tables.values() for cell in table.cells)
    templates = filter(None, (content.heading, *content.prose, *cells))
    return Counter(
        found for template in templates for found in pattern.findall(JINJA.sub(" ", template.source))
    )
