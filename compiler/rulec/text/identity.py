"""Works out which passages of two unrelated documents are versions of each other."""

from dataclasses import replace

from rulec.text.marking import block_text
from rulec.text.pairing import ALIKE, best_matches, likeness, words_of
from rulec.text.passage import Passage


def identify(old: Passage, new: Passage) -> tuple[Passage, Passage]:
    """The two trees with fresh ids, which are equal where the words, or failing that the labels, agree."""
    olds, news = list(old.children), list(new.children)
    texts = [[_text(child) for child in side] for side in (olds, news)]
    was, now = ([words_of(text) for text in side] for side in texts)

    def score(i: int, j: int) -> float:
        same_label = olds[i].label == news[j].label
        alike = likeness(was[i], now[j])
        if olds[i].heading and olds[i].heading == news[j].heading:
            alike = max(alike, ALIKE)
        return alike + same_label / 20 if alike >= ALIKE else same_label / 1000

    # Labels are part of the quick comparison, so that of several alike the one in place is chosen.
    old_keys, new_keys = (
        [f"{child.label} {text}" for child, text in zip(side, side_texts, strict=True)]
        for side, side_texts in zip((olds, news), texts, strict=True)
    )
    matches = best_matches(old_keys, new_keys, score)
    olds = [replace(child, id=f"old {at}") for at, child in enumerate(olds)]
    news = [replace(child, id=f"new {at}") for at, child in enumerate(news)]
    for i, j in matches:
        olds[i], news[j] = identify(olds[i], replace(news[j], id=olds[i].id))
    return replace(old, children=tuple(olds)), replace(new, children=tuple(news))


def _text(passage: Passage) -> str:
    own, closing = (map(block_text, blocks) for blocks in (passage.blocks, passage.closing))
    return " ".join([passage.heading, *own, *map(_text, passage.children), *closing])
