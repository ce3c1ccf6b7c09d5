"""Works out which passages of two unrelated documents are versions of each other."""

from collections.abc import Callable
from dataclasses import replace

from rulec.document.passage import Passage
from rulec.redlining.pairing import ALIKE, best_matches, likeness, words_of


def identify(
    old: Passage, new: Passage, is_settled: Callable[[str], bool] = lambda _: False
) -> tuple[Passage, Passage]:
    """The two trees with fresh ids, which are equal where the words, or failing that the labels, agree.

    A passage whose id `is_settled` keeps it.
    """
    olds, news = list(old.children), list(new.children)
    places = {child.id: at for at, child in enumerate(news)}
    matches = [(i, places[c.id]) for i, c in enumerate(olds) if is_settled(c.id) and c.id in places]
    was, now = ([at for at, c in enumerate(side) if not is_settled(c.id)] for side in (olds, news))
    matches += [(was[i], now[j]) for i, j in _alike([olds[at] for at in was], [news[at] for at in now])]
    for name, side, loose in (("old", olds, was), ("new", news, now)):
        for at in loose:
            side[at] = replace(side[at], id=f"{name} {at}")
    for i, j in matches:
        olds[i], news[j] = identify(olds[i], replace(news[j], id=olds[i].id), is_settled)
    return replace(old, children=tuple(olds)), replace(new, children=tuple(news))


def _alike(olds: list[Passage], news: list[Passage]) -> list[tuple[int, int]]:
    texts = [[_text(child) for child in side] for side in (olds, news)]
    was, now = ([words_of(text) for text in side] for side in texts)

    def score(i: int, j: int) -> float:
        same_label = olds[i].label == news[j].label
        alike = likeness(was[i], now[j])
        if olds[i].heading and olds[i].heading.plain == news[j].heading.plain:
            alike = max(alike, ALIKE)
        return alike + same_label / 20 if alike >= ALIKE else same_label / 1000

    # Labels are part of the quick comparison, so that of several alike the one in place is chosen.
    old_keys, new_keys = (
        [f"{child.label} {text}" for child, text in zip(side, side_texts, strict=True)]
        for side, side_texts in zip((olds, news), texts, strict=True)
    )
    return best_matches(old_keys, new_keys, score)


def _text(passage: Passage) -> str:
    own, closing = ([block.plain for block in blocks] for blocks in (passage.blocks, passage.closing))
    return " ".join([passage.heading.plain, *own, *map(_text, passage.children), *closing])
