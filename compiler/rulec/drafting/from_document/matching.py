"""Pairs the provisions of an imported document with those that the rulebook already has."""

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels import citing
from rulec.document.labels.recognition import label_key
from rulec.document.passage import Passage
from rulec.history.snapshot import ROOT, Provision, Snapshot
from rulec.importing.accounting import outline_texts
from rulec.prose.rule_text import RuleText
from rulec.redlining.identity import identify

# By the id of a document's passage, the id of the rulebook's provision.
Counterparts = dict[str, str]


def child_like(snapshot: Snapshot, parent: str, read: Passage) -> Provision | None:
    """The child of a provision that has a passage's label, however either is spelled."""
    if found := snapshot.child(parent, citing.spellings(read.label)[0]):
        return found
    key = label_key(read.label)
    return next(
        (child for child in snapshot.children(snapshot[parent]) if label_key(child.label) == key), None
    )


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


def by_old_side(old: Passage, new: Passage, snapshot: Snapshot) -> tuple[Counterparts, list[str]]:
    """Pairs the new side of a marked document by its old labels. Also gives the provisions that it deletes."""
    old_pairs = by_label(old, snapshot)
    pairs = {passage.id: old_pairs[passage.id] for passage in new.walk() if passage.id in old_pairs}
    gone = set(old_pairs.values()) - set(pairs.values())
    return pairs, [id for id in old_pairs.values() if id in gone and snapshot[id].parent not in gone]


def by_words(root: Passage, rule_text: RuleText, id: str = ROOT) -> tuple[Counterparts, list[str]]:
    """Pairs the provisions of new text that is not marked, following paragraphs that were relettered.

    Also gives the paragraphs that are missing from the lists that the text gives whole.
    """
    snapshot = rule_text.snapshot
    found = _children_by_label(root, snapshot, id)
    olds = [old for old in snapshot.children(snapshot[id]) if citing.is_paragraph(old.label)]
    news = [new for new in root.children if citing.is_paragraph(new.label)]
    missing = []
    if _gives_the_list(olds, news):
        for new in news:
            found.pop(new.id, None)
        found |= _alike(olds, news, rule_text)
        missing = _missing(olds, news, set(found.values()), root.abridged)
    children = {child.id: child for child in root.children}
    pairs = {root.id: id}
    for child_id, known_id in found.items():
        more, gone = by_words(children[child_id], rule_text, known_id)
        pairs |= more
        missing += gone
    return pairs, missing


def _children_by_label(parent: Passage, snapshot: Snapshot, id: str) -> Counterparts:
    known = {child.id: child_like(snapshot, id, child) for child in parent.children}
    return {child_id: provision.id for child_id, provision in known.items() if provision}


def _gives_the_list(olds: list[Provision], news: list[Passage]) -> bool:
    """Whether a document starts a list from its first paragraph, and gives the words of each."""
    starts_list = bool(olds and news) and label_key(olds[0].label) == label_key(news[0].label)
    return starts_list and not any(new.omitted for new in news)


def _alike(olds: list[Provision], news: list[Passage], rule_text: RuleText) -> Counterparts:
    """Pairs the paragraphs of one list by all the words in and under each."""
    was, now = identify(
        Passage("", "", children=tuple(_flat_provision(old, rule_text) for old in olds)),
        Passage("", "", children=tuple(map(_flat_passage, news))),
    )
    old_ids = {flat.id: old.id for flat, old in zip(was.children, olds, strict=True)}
    return {
        new.id: old_ids[flat.id] for flat, new in zip(now.children, news, strict=True) if flat.id in old_ids
    }


def _missing(olds: list[Provision], news: list[Passage], paired: set[str], abridged: bool) -> list[str]:
    """The paragraphs that a document drops. Stars may stand for one, unless another has taken its label."""
    taken = {label_key(new.label) for new in news}
    return [
        old.id for old in olds if old.id not in paired and (not abridged or label_key(old.label) in taken)
    ]


def _flat_passage(passage: Passage) -> Passage:
    words = " ".join(outline_texts(passage)).removeprefix(passage.label)
    return Passage("", passage.label, blocks=(Paragraph.of(words),))


def _flat_provision(provision: Provision, rule_text: RuleText) -> Passage:
    blocks: list[Block] = []
    for passage in map(rule_text.own, rule_text.snapshot.walk(provision.id)):
        blocks += [Paragraph(passage.heading), *passage.blocks, *passage.closing]
    return Passage("", provision.label, blocks=tuple(blocks))
