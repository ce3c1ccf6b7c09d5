"""Pairs the provisions of an imported document with those that the rulebook already has."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cache

from rulec.document.labels import citing
from rulec.document.labels.recognition import is_supplement, label_key, leading_label
from rulec.document.labels.rule_numbers import split_rule_label
from rulec.document.pairing import ALIKE, Match, gaps, heaviest, likeness, words_of
from rulec.document.passage import Passage
from rulec.document.wording import wording, words_of_block
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.prose.rule_text import RuleText
from rulec.source.model import note_label

# By the id of a document's passage, the id of the rulebook's provision.
Counterparts = dict[str, str]

# Where a document gives only part of a list, a paragraph must be this alike to be taken for one of another label.
_SURELY_ALIKE = 0.75
_LABEL_BONUS = 0.05
_LABEL_ALONE = 0.001
_VACANT = re.compile(
    r"(?i)[\[(]?(?:reserved|repealed|deleted|removed|rescinded|vacant)(?: and reserved)?\.?[\])]?\.?"
)


@dataclass
class Pairing:
    """`whole` are the passages that the document gives with nothing left out, and `dropped` what it does away with."""

    pairs: Counterparts
    dropped: list[str] = field(default_factory=list)
    whole: set[str] = field(default_factory=set)
    shown: Collection[str] = ()


def child_like(snapshot: Snapshot, parent: str, read: Passage) -> Provision | None:
    """The child of a provision that has a passage's label, however either is spelled."""
    if found := snapshot.child(parent, citing.spellings(read.label)[0]):
        return found
    key = _key(read.label)
    return next((child for child in snapshot.children(snapshot[parent]) if _key(child.label) == key), None)


def is_same_label(first: str, second: str) -> bool:
    return _key(first) == _key(second) or citing.spellings(first)[0] == citing.spellings(second)[0]


@cache
def _key(label: str) -> str:
    """A market may write "Rule 2120" for the rule that it heads "2120"."""
    numbered = split_rule_label(label)
    return label_key(numbered[1] if numbered and numbered[0].lower().startswith("rule") else label)


def by_label(root: Passage, snapshot: Snapshot, id: str = ROOT) -> Counterparts:
    """Pairs `root` with the provision `id`, and each passage under it with the provision of the same label."""
    pairs = {root.id: id}
    for child in root.children:
        if found := child_like(snapshot, id, child):
            pairs |= by_label(child, snapshot, found.id)
    return pairs


def unpaired_children(root: Passage, pairs: Counterparts) -> list[Passage]:
    """The passages that the rulebook lacks, though it has their parents."""
    parents = (passage for passage in root.walk() if passage.id in pairs)
    return [child for parent in parents for child in parent.children if child.id not in pairs]


def by_old_side(old: Passage, new: Passage, snapshot: Snapshot) -> Pairing:
    """Pairs the new side of a marked document by its old labels."""
    old_pairs = by_label(old, snapshot)
    pairs = {passage.id: old_pairs[passage.id] for passage in new.walk() if passage.id in old_pairs}
    gone = set(old_pairs.values()) - set(pairs.values())
    return Pairing(pairs, [id for id in old_pairs.values() if id in gone and snapshot[id].parent not in gone])


def by_words(root: Passage, rule_text: RuleText, shown: Collection[str] = ()) -> Pairing:
    """Pairs the provisions of new text that is not marked, following paragraphs that were relettered.

    A division that an earlier copy of the document has `shown` may also have been renumbered.
    """
    pairing = Pairing({}, shown=shown)
    _pair_under(root, rule_text.snapshot[ROOT], rule_text, pairing)
    return pairing


def _pair_under(read: Passage, held: Provision, rule_text: RuleText, pairing: Pairing) -> None:
    snapshot = rule_text.snapshot
    pairing.pairs[read.id] = held.id
    olds = [old for old in snapshot.children(held) if _is_in_list(old.label, old.content.labelled)]
    news = [new for new in read.children if _is_in_list(new.label, new.shows_label)]
    others = [new for new in read.children if not _is_in_list(new.label, new.shows_label)]
    found = _paired_divisions(others, held, rule_text, pairing.shown)
    is_vacant = not read.children and any(_VACANT.fullmatch(words) for words in read.own_words())
    is_whole = held.id != ROOT and (is_vacant or _is_whole(read, olds, news))
    if news:
        matches = pair_by_words([rule_text.passage(old.id) for old in olds], news, is_whole=is_whole)
        found |= {news[j].id: olds[i] for i, j in matches}
    kept = {old.id for old in found.values()}
    taken = {_key(new.label) for new in read.children if new in news or new.id in found}
    missing = [old for old in snapshot.children(held) if old.id not in kept]
    pairing.dropped += (
        old.id
        for old in missing
        if is_vacant or _key(old.label) in taken or (is_whole and (old in olds or old.is_note))
    )
    if not read.abridged:
        pairing.dropped += _divisions_passed_over(held, kept, snapshot)
    if is_whole and not read.implied:
        pairing.whole.add(read.id)
    for new in (new for new in read.children if new.id in found):
        _pair_under(new, found[new.id], rule_text, pairing)


def _paired_divisions(
    news: list[Passage], held: Provision, rule_text: RuleText, shown: Collection[str]
) -> dict[str, Provision]:
    """By label, unless a heading shows that a division has another number now."""
    snapshot = rule_text.snapshot
    olds = [
        old
        for old in snapshot.children(held)
        if not (_is_in_list(old.label, old.content.labelled) or old.is_note)
    ]
    is_most_given = len(news) > 1 and 2 * len(news) > len(olds)
    labeled = {new.id: old for new in news if (old := child_like(snapshot, held.id, new))}
    movable = {old.id: old for old in olds if is_most_given or old.id in shown}
    headings = {id: words_of(rule_text.own(old).heading.plain) for id, old in movable.items()}
    given = Counter(words_of(new.heading.plain) for new in news)
    found = {}
    for new in news:
        heading = words_of(new.heading.plain)
        alike = [id for id, own in headings.items() if own == heading]
        if heading and len(alike) == given[heading] == 1 and not _VACANT.fullmatch(new.heading.plain):
            found[new.id] = movable[alike[0]]
    moved = {old.id for old in found.values()}
    return {id: old for id, old in labeled.items() if old.id not in moved} | found


def _is_in_list(label: str, is_printed: bool) -> bool:
    """Whether a provision is known by its words, since a filing may give it another label."""
    return not is_printed or (citing.is_paragraph(label) and not split_rule_label(label))


def _is_whole(read: Passage, olds: list[Provision], news: list[Passage]) -> bool:
    """Whether a document gives all of a provision's own words, and its list from the start with nothing omitted."""
    if read.abridged or read.omitted or any(child.omitted for child in read.children):
        return False
    labeled = [new for new in news if new.shows_label]
    if not labeled:
        return bool(read.blocks or news)
    label = leading_label(labeled[0].label)
    is_first = label is not None and any(reading.number == 1 for reading in label.readings)
    return is_first or any(_key(old.label) == _key(labeled[0].label) for old in olds[:1])


def _divisions_passed_over(held: Provision, kept: set[str], snapshot: Snapshot) -> list[str]:
    """The divisions that are missing between those that a document gives, unless so many are that it is an extract."""
    divisions = [
        child.id
        for child in snapshot.children(held)
        if not (
            _is_in_list(child.label, child.content.labelled) or child.is_note or is_supplement(child.label)
        )
    ]
    given = [at for at, id in enumerate(divisions) if id in kept]
    between = [id for id in divisions[given[0] : given[-1]] if id not in kept] if given else []
    return between if 2 * len(given) > len(divisions) else []


def pair_by_words(olds: Sequence[Passage], news: Sequence[Passage], *, is_whole: bool) -> list[Match]:
    """Pairs two lists in order: by all the words in and under each, or failing that by label."""
    old_words, new_words = ([words_of(all_words(passage)) for passage in side] for side in (olds, news))
    least = ALIKE if is_whole else _SURELY_ALIKE

    def score(i: int, j: int) -> float:
        alike = likeness(old_words[i], new_words[j])
        if _key(olds[i].label) == _key(news[j].label):
            return alike + _LABEL_BONUS if alike >= ALIKE else _LABEL_ALONE
        return alike if alike >= least and olds[i].shows_label == news[j].shows_label else 0

    scored = ((i, j, score(i, j)) for j, new in enumerate(news) if not new.omitted for i in range(len(olds)))
    matches: list[Match] = []
    for old_places, new_places, match in gaps(
        heaviest([entry for entry in scored if entry[2]]), len(olds), len(news)
    ):
        matches += _unchanged([(i, olds[i]) for i in old_places], [(j, news[j]) for j in new_places]) + match
    return matches + _out_of_order(olds, news, matches)


def _unchanged(olds: list[tuple[int, Passage]], news: list[tuple[int, Passage]]) -> list[Match]:
    """Pairs what a document says is unchanged: in order if there are as many, and otherwise by label."""
    stubs = [(j, new) for j, new in news if new.omitted]
    labeled = [(i, old) for i, old in olds if old.shows_label]
    if len(stubs) == len(labeled):
        return [(i, j) for (i, _), (j, _) in zip(labeled, stubs, strict=True)]
    return [(i, j) for i, old in labeled for j, new in stubs if _key(old.label) == _key(new.label)]


def _out_of_order(olds: Sequence[Passage], news: Sequence[Passage], matches: list[Match]) -> list[Match]:
    """Pairs what is left over and has the very same words, since it has only changed places."""
    left = {all_words(old): i for i, old in enumerate(olds) if all(i != paired for paired, _ in matches)}
    unpaired = (
        j for j, new in enumerate(news) if not new.omitted and all(j != paired for _, paired in matches)
    )
    return [(left.pop(words), j) for j in unpaired if (words := all_words(news[j])).strip() and words in left]


def all_words(passage: Passage) -> str:
    own = (words_of_block(block) for block in passage.blocks + passage.closing)
    under = (child for child in passage.children if not child.label.startswith(note_label("")))
    return " ".join([wording(passage.heading).words, *own, *map(all_words, under)])
