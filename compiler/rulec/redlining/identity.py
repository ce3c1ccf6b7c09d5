"""Works out which passages of two unrelated documents are versions of each other."""

from collections.abc import Callable
from dataclasses import replace

from rulec.document.pairing import ALIKE, Match, best_matches, likeness, words_of
from rulec.document.passage import Passage

# A shared label breaks a tie between passages that are alike, and pairs the rest only as a last resort.
_LABEL_BONUS = 0.05
_LABEL_ALONE = 0.001


def identify(
    old: Passage, new: Passage, is_settled: Callable[[str], bool] = lambda _: False
) -> tuple[Passage, Passage]:
    """The two trees with fresh ids, which are equal where the words, or failing that the labels, agree.

    A passage whose id `is_settled` keeps it.
    """
    olds = _with_fresh_ids(old, "old", is_settled)
    news = _with_fresh_ids(new, "new", is_settled)
    for i, j in _settled_matches(old, new, is_settled) + _unsettled_matches(old, new, is_settled):
        olds[i], news[j] = identify(olds[i], replace(news[j], id=olds[i].id), is_settled)
    return replace(old, children=tuple(olds)), replace(new, children=tuple(news))


def _with_fresh_ids(parent: Passage, side: str, is_settled: Callable[[str], bool]) -> list[Passage]:
    return [
        child if is_settled(child.id) else replace(child, id=f"{side} {at}")
        for at, child in enumerate(parent.children)
    ]


def _settled_matches(old: Passage, new: Passage, is_settled: Callable[[str], bool]) -> list[Match]:
    """The places of the children that are matched by their ids."""
    new_places = {child.id: at for at, child in enumerate(new.children)}
    return [
        (at, new_places[child.id])
        for at, child in enumerate(old.children)
        if is_settled(child.id) and child.id in new_places
    ]


def _unsettled_matches(old: Passage, new: Passage, is_settled: Callable[[str], bool]) -> list[Match]:
    """The places of the children that are matched by their words or labels."""
    old_places = [at for at, child in enumerate(old.children) if not is_settled(child.id)]
    new_places = [at for at, child in enumerate(new.children) if not is_settled(child.id)]
    matches = _alike([old.children[at] for at in old_places], [new.children[at] for at in new_places])
    return [(old_places[i], new_places[j]) for i, j in matches]


def _alike(olds: list[Passage], news: list[Passage]) -> list[Match]:
    old_texts, new_texts = list(map(_text, olds)), list(map(_text, news))
    old_words, new_words = list(map(words_of, old_texts)), list(map(words_of, new_texts))

    def score(i: int, j: int) -> float:
        alike = likeness(old_words[i], new_words[j])
        if olds[i].heading and olds[i].heading.plain == news[j].heading.plain:
            alike = max(alike, ALIKE)
        has_same_label = olds[i].label == news[j].label
        if alike < ALIKE:
            return _LABEL_ALONE if has_same_label else 0
        return alike + _LABEL_BONUS if has_same_label else alike

    # Labels are part of the quick comparison, so that of several alike the one in place is chosen.
    return best_matches(_labeled(olds, old_texts), _labeled(news, new_texts), score)


def _labeled(passages: list[Passage], texts: list[str]) -> list[str]:
    return [f"{passage.label} {text}" for passage, text in zip(passages, texts, strict=True)]


def _text(passage: Passage) -> str:
    """All the words of a passage and those under it, without labels."""
    own = [block.plain for block in passage.blocks]
    closing = [block.plain for block in passage.closing]
    return " ".join([passage.heading.plain, *own, *map(_text, passage.children), *closing])
