"""Works out which passages of two unrelated documents are versions of each other."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from rulec.document.pairing import ALIKE, Match, best_matches, likeness, words_of
from rulec.document.passage import Passage
from rulec.document.text import Run, Text
from rulec.document.wording import wording, words_of_block

# A shared label breaks a tie between passages that are alike, and pairs the rest only as a last resort.
_LABEL_BONUS = 0.05
_LABEL_ALONE = 0.001


def identify(
    old: Passage, new: Passage, is_settled: Callable[[str], bool] = lambda _: False
) -> tuple[Passage, Passage]:
    """The two trees with fresh ids, which are equal where the words, or failing that the labels, agree.

    A passage whose id `is_settled` keeps it.
    """
    identifier = _Identifier(is_settled)
    old, new = identifier.under(old, new)
    return _with_marks_of(old, identifier.old_notes), _with_marks_of(new, identifier.new_notes)


class _Identifier:
    """Gives out ids, and remembers what became of those of notes, which their marks must follow."""

    def __init__(self, is_settled: Callable[[str], bool]) -> None:
        self.is_settled = is_settled
        self.old_notes: dict[str, str] = {}
        self.new_notes: dict[str, str] = {}

    def under(self, old: Passage, new: Passage) -> tuple[Passage, Passage]:
        """Two versions of one passage, with ids for all that is under them."""
        old_children, new_children = self._siblings(old.children, new.children)
        old_notes, new_notes = self._siblings(old.notes, new.notes)
        self.old_notes |= {was.id: now.id for was, now in zip(old.notes, old_notes, strict=True)}
        self.new_notes |= {was.id: now.id for was, now in zip(new.notes, new_notes, strict=True)}
        return (
            replace(old, children=old_children, notes=old_notes),
            replace(new, children=new_children, notes=new_notes),
        )

    def _siblings(
        self, old: Sequence[Passage], new: Sequence[Passage]
    ) -> tuple[tuple[Passage, ...], tuple[Passage, ...]]:
        olds, news = self._with_fresh_ids(old, "old"), self._with_fresh_ids(new, "new")
        for i, j in self._settled_matches(old, new) + self._unsettled_matches(old, new):
            olds[i], news[j] = self.under(olds[i], replace(news[j], id=olds[i].id))
        return tuple(olds), tuple(news)

    def _with_fresh_ids(self, passages: Sequence[Passage], side: str) -> list[Passage]:
        return [
            passage if self.is_settled(passage.id) else replace(passage, id=f"{side} {at} {passage.id}")
            for at, passage in enumerate(passages)
        ]

    def _settled_matches(self, old: Sequence[Passage], new: Sequence[Passage]) -> list[Match]:
        """The places of the passages that are matched by their ids."""
        new_places = {passage.id: at for at, passage in enumerate(new)}
        return [
            (at, new_places[passage.id])
            for at, passage in enumerate(old)
            if self.is_settled(passage.id) and passage.id in new_places
        ]

    def _unsettled_matches(self, old: Sequence[Passage], new: Sequence[Passage]) -> list[Match]:
        """The places of the passages that are matched by their words or labels."""
        old_places = [at for at, passage in enumerate(old) if not self.is_settled(passage.id)]
        new_places = [at for at, passage in enumerate(new) if not self.is_settled(passage.id)]
        matches = _alike([old[at] for at in old_places], [new[at] for at in new_places])
        return [(old_places[i], new_places[j]) for i, j in matches]


def _with_marks_of(root: Passage, ids: Mapping[str, str]) -> Passage:
    """The tree with its note marks referring to their notes' fresh ids."""

    def renamed(text: Text) -> Text:
        return Text(
            Run(words, mark._replace(note=ids.get(mark.note, mark.note))) for words, mark in text.runs
        )

    return root.rewritten(lambda passage: passage.with_texts(renamed)) if ids else root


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
    own, closing = (map(words_of_block, blocks) for blocks in (passage.blocks, passage.closing))
    children, notes = (map(_text, under) for under in (passage.children, passage.notes))
    return " ".join([wording(passage.heading).words, *own, *children, *closing, *notes])
