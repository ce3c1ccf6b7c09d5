"""Citations as a market writes them, from a rule's own number down: `Rule 2120(b)`, `2120.01`."""

import re
from collections.abc import Iterator

from rulec.document.labels import citing
from rulec.document.labels.recognition import is_supplement
from rulec.document.labels.rule_numbers import RULE_WORD, is_whole_citation, split_rule_label
from rulec.history.snapshot import ROOT, Link, Provision, ShortForm, Snapshot, number_key

_WORD = re.compile(f"{RULE_WORD}?")


def find(snapshot: Snapshot, citation: str) -> Link | None:
    """The one provision that such a citation names, whatever stands above its rule."""
    citation = " ".join(citation.split())
    word = found[0] if (found := _WORD.match(citation)) else ""
    for number, rest in citing.beginnings(citing.normal(citation[len(word) :].replace("–", "-"))):
        rules = list(_rules_numbered(snapshot, word, number))
        if len(rules) == 1 and (link := _link_under(snapshot, rules[0], word, rest)):
            return link
    return None


def _rules_numbered(snapshot: Snapshot, word: str, number: str) -> Iterator[Provision]:
    candidates = snapshot.store.by_rule_number.get(number, ()) if is_whole_citation(word, number) else ()
    for rule in filter(None, map(snapshot.get, candidates)):
        own_word, own_number = split_rule_label(rule.label) or ("", "")
        is_same_word = not (word and own_word) or citing.normal(word) == citing.normal(own_word)
        if is_same_word and number_key(own_number) == number and _is_in_place(snapshot, rule):
            yield rule


def _is_in_place(snapshot: Snapshot, provision: Provision | None) -> bool:
    """False while a filing has lifted it, or one above it, in order to move it."""
    while provision and provision.id != ROOT:
        provision = snapshot.get(provision.parent)
    return provision is not None


def _link_under(snapshot: Snapshot, rule: Provision, word: str, rest: str) -> Link | None:
    if found := snapshot.descend(rule.id, rest) if rest else rule:
        return Link(found.id, 0, short_form=ShortForm(word, skips_supplement=False))
    supplements = (child for child in snapshot.children(rule) if is_supplement(child.label))
    for supplement in supplements if rest.startswith(".") else ():
        if found := snapshot.descend(supplement.id, rest):
            return Link(found.id, 0, short_form=ShortForm(word, skips_supplement=True))
    return None


def written(snapshot: Snapshot, id: str, form: ShortForm) -> str | None:
    """A provision's citation in a short form, unless it stands under no rule's number."""
    labels = [above.label for above in snapshot.path(id)]
    for at in reversed(range(len(labels))):
        if numbered := split_rule_label(labels[at]):
            head, rest = form.word + numbered[1], labels[at + 1 :]
            if rest and form.skips_supplement and is_supplement(rest[0]):
                rest = rest[1:]
            return (
                head + citing.join(rest) if rest and rest[0].startswith(".") else citing.join([head, *rest])
            )
    return None
