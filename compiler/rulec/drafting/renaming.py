"""Drafts a filing that changes a defined term throughout the rules."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rulec.analysis.lint import drift
from rulec.document.labels import citing
from rulec.document.labels.recognition import is_title
from rulec.drafting.files.changes import ChangeData, draft_head, preview
from rulec.drafting.files.workspace import Workspace
from rulec.drafting.restating.changes import target
from rulec.drafting.restating.rewording import printed_words, reworded
from rulec.drafting.restating.values import as_data, keys_of, part_tree
from rulec.drafting.terms import Renaming, plural
from rulec.history.snapshot import Provision, Snapshot
from rulec.history.timeline import Timeline
from rulec.source import markup
from rulec.source.substance import substance
from rulec_runtime.errors import Diagnostic, RulecError
from rulec_runtime.phrasing import listed

_ADVICE = (
    "Read each change, and what `rulec rename` said that it left alone. Then run `rulec exhibit {number}`."
)
_ONLY_A_TERM = "Only a defined term is renamed."
_QUOTED = re.compile(r"[\"“]([A-Z][^\"“”]{1,60}?)[,.]?[\"”]")
_MOST_PLACES_NAMED = 6


@dataclass(frozen=True, kw_only=True)
class RenamePlan:
    number: str
    old: str
    new: str
    new_plural: str = ""
    title: str = ""


def write_rename(space: Workspace, path: Path, plan: RenamePlan) -> list[Diagnostic]:
    """Puts the draft in the workspace, and gives a note of each mention that it leaves alone."""
    space.refuse_duplicate(plan.number, 0, "choose another number")
    timeline = space.history.timeline
    base = timeline.latest
    renaming = Renaming(plan.old, plan.new, plan.new_plural, _longer_terms(base, plan.old))
    head = draft_head(
        timeline, plan.number, plan.title or f'Rename "{plan.old}" as "{plan.new}"', timeline.events
    )
    moves = list(_moves(base, renaming))
    moved = preview(head, moves, base)
    amendments = {
        provision.id: change
        for provision in base.walk()
        if (change := _amendment(base, moved, provision, renaming))
    }
    left = list(_left_alone(base, renaming))
    if not moves and not amendments:
        raise RulecError(
            Diagnostic(
                "unknown-name",
                f'the rules do not use the term "{plan.old}"',
                help="give it with the capitals that it has",
            ),
            *left,
        )
    data = {**head, "changes": [*moves, *amendments.values()]}
    advice = _ADVICE.format(number=plan.number)
    space.put_yaml(path, data, advice)
    if _acknowledge_drift(space, plan.number, amendments):
        space.put_yaml(path, data, advice)
    return [*left, *_in_other_filings(timeline, renaming)]


def _in_other_filings(timeline: Timeline, renaming: Renaming) -> Iterator[Diagnostic]:
    """Drafts and pending filings that would bring the old term back."""

    def uses(rules: Snapshot, id: str) -> int:
        trees = (
            ((part, part_tree(rules, id, part, rules)) for part in rules[id].content.trees)
            if rules.get(id)
            else ()
        )
        return sum(
            renaming.count_in(words) for part, tree in trees if tree for words in printed_words(part, tree)
        )

    for step in timeline.proposed:
        if ids := [id for id in step.touched if uses(step.after, id) > uses(step.before, id)]:
            message = f'{step.filing.name} adds "{renaming.old}" to {listed(map(step.after.citation, ids))}'
            advice = (
                "this draft does not change it there; amend that filing, or rename again once it is effective"
            )
            yield Diagnostic("left-alone", message, "warning", help=advice)


def _longer_terms(snapshot: Snapshot, old: str) -> set[str]:
    """The other terms that hold this one, and that the rules put in quotation marks or define by their labels."""
    terms = set()
    for provision in snapshot.walk():
        content = provision.content
        terms |= {
            term
            for template in content.prose
            for term in _QUOTED.findall(markup.words_alone(template.source))
        }
        if not content.labelled:
            terms.add(provision.label)
    holds_it = re.compile(rf"\b{re.escape(old)}\b")
    return {
        term for term in terms if holds_it.search(term) and is_title(term) and term not in (old, plural(old))
    }


def _moves(base: Snapshot, renaming: Renaming) -> Iterator[ChangeData]:
    """A label that holds the term, such as the key of its definition, changes too. The provision keeps its place."""
    for provision in base.walk():
        label = renaming.applied_to(provision.label)
        if label == provision.label or provision.is_note:
            continue
        parent = citing.join([renaming.applied_to(above.label) for above in base.path(provision.parent)])
        change = {"move": base.citation(provision.id), "to": citing.new_citation(parent, label)}
        siblings = [sibling for sibling in base.children(base[provision.parent]) if not sibling.is_note]
        index = siblings.index(provision)
        staying = [
            sibling.label for sibling in siblings if renaming.applied_to(sibling.label) == sibling.label
        ]
        if index:
            change["after"] = renaming.applied_to(siblings[index - 1].label)
        elif staying:
            change["before"] = staying[0]
        yield change | target("move", base, provision.id)


def _amendment(
    base: Snapshot, moved: Snapshot, provision: Provision, renaming: Renaming
) -> ChangeData | None:
    values = []
    for part in provision.content.trees:
        tree = part_tree(base, provision.id, part, moved)
        new = tree and reworded(part, tree, renaming.applied_to, keeps_meaning=True)
        if new and substance(new, part[0]) != substance(tree, part[0]):
            values.append((part, as_data(new, part[0])))
    return target("amend", base, provision.id) | keys_of(values) if values else None


def _acknowledge_drift(space: Workspace, number: str, amendments: dict[str, dict[str, Any]]) -> bool:
    """Says, wherever `rulec check` would ask, why the words change and the logic does not."""
    history = space.history
    found = list(drift.in_filing(history, history.timeline.named(number)))
    excused = [
        edit for edit, warning in found if warning.code == "text-without-logic" and edit.id in amendments
    ]
    for edit in excused:
        amendments[edit.id]["acknowledge"] = {"text-without-logic": _ONLY_A_TERM}
    return bool(excused)


def _left_alone(base: Snapshot, renaming: Renaming) -> Iterator[Diagnostic]:
    places: dict[str, dict[str, None]] = {}
    for provision in base.walk():
        for mention in _mentions_left(base, provision, renaming):
            places.setdefault(mention, {})[base.citation(provision.id)] = None
    for mention, cited in sorted(places.items()):
        names = list(cited)
        if len(names) > _MOST_PLACES_NAMED + 1:
            names[_MOST_PLACES_NAMED:] = [f"{len(names) - _MOST_PLACES_NAMED} more"]
        yield Diagnostic("left-alone", f"{mention} is left alone in {listed(names)}", "note")


def _mentions_left(base: Snapshot, provision: Provision, renaming: Renaming) -> Iterator[str]:
    for part in provision.content.trees:
        tree = part_tree(base, provision.id, part, base)
        for words in printed_words(part, tree) if tree else ():
            yield from (f'"{mention}"' for mention in renaming.left_in(renaming.applied_to(words)))
    for name, parameter in provision.content.parameters.items():
        # The logic may compare with a parameter's words, so a person must decide.
        words = parameter.typed if isinstance(parameter.typed, str) else ", ".join(parameter.typed)
        if renaming.applied_to(words) != words:
            yield f'the parameter `{name}`, which prints "{words}",'
