"""Finds what may be signs of change in a document: brackets, underlining, strokes and new labels."""

import re
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from rulec.document.blocks import Block, Place, Table, texts
from rulec.document.labels.recognition import paragraph_label
from rulec.document.text import Mark, Text

_BRACKETED_TEXT = re.compile(
    r"(?i)\[(?:reserved|sic|repealed|deleted|no changes?|unchanged|intentionally (?:omitted|left blank))\.?\]"
)
_RELABELING = re.compile(r"\[(?P<old>\S{2,8})\] ?(?P<new>\S{2,8})(?= |$)")


class Stretch(NamedTuple):
    """The characters from `start` up to `end`, which is left out."""

    start: int
    end: int


class Brackets(NamedTuple):
    """The brackets that may mark deletions."""

    pairs: list[Stretch]  # The outermost ones, each with its two brackets.
    strays: list[int]  # Those with no partner.


class Signs:
    """Where the signs stand in a document.

    Brackets may span paragraphs, so all offsets are into `whole`, which has each paragraph as a line.
    """

    def __init__(self, blocks: list[Block], legend: str) -> None:
        self.legend = legend.lower()
        self._blocks = blocks
        self._paragraphs = list(texts(blocks))
        self._places = [block.place for block in blocks for _ in texts([block])]
        self.whole = Text.join(self._paragraphs, "\n")

    def words(self, stretch: Stretch) -> str:
        return self.whole.plain[stretch.start : stretch.end]

    def place_of(self, offset: int) -> Place:
        return self._places[self.whole.plain.count("\n", 0, offset)]

    @cached_property
    def has_stated_changes(self) -> bool:
        """Whether the file itself says that some words are inserted or deleted, as tracked changes do."""
        return self.whole.is_changed

    @cached_property
    def has_underlining(self) -> bool:
        """Whether anything is underlined outside the headings, which are often underlined for show."""
        body = (block for block in self._blocks if isinstance(block, Table) or block.role != "heading")
        return any(mark.is_underlined for text in texts(body) for mark in text.marks)

    @cached_property
    def underlined(self) -> list[Stretch]:
        return _stretches(self.whole, lambda mark: mark.is_underlined)

    @cached_property
    def struck(self) -> list[Stretch]:
        """What the file itself shows as deleted."""
        return _stretches(self.whole, lambda mark: mark.change == "delete")

    @cached_property
    def struck_with_brackets(self) -> list[Stretch]:
        """What is struck and also has brackets that mark it, if the legend speaks of those."""
        if "bracket" not in self.legend:
            return []
        return [struck for struck in self.struck if re.fullmatch(r"(?s)\[.*\]", self.words(struck))]

    @cached_property
    def has_replacement(self) -> bool:
        """Whether underlined words stand right beside some brackets, as in "[old] new"."""
        starts, ends = ({stretch[side] for stretch in self.underlined} for side in (0, 1))
        return any(
            starts & {pair.end, pair.end + 1}
            or (ends & {pair.start, pair.start - 1} and self._is_inside_sentence(pair))
            for pair in self.brackets.pairs
        )

    def _is_inside_sentence(self, pair: Stretch) -> bool:
        """An underlined heading may run in before brackets that are only text."""
        return (
            not self.whole.plain[max(0, pair.start - 2) : pair.start].rstrip(" ").endswith((".", ":", "\n"))
        )

    @cached_property
    def brackets(self) -> Brackets:
        """The brackets that may mark deletions. Where deletions are struck through, all others are text."""
        if self.struck_with_brackets and "struck" in self.legend:
            return Brackets(pairs=[], strays=[])
        return _paired_brackets(self.whole)

    @cached_property
    def new_labels(self) -> list[Stretch]:
        """The "(c)" of each paragraph that starts as "[(b)] (c)" does."""
        labels = []
        start = 0
        for paragraph in self._paragraphs:
            if found := _relabeling(paragraph):
                labels.append(Stretch(start + found.start("new"), start + found.end("new")))
            start += len(paragraph) + len("\n")
        return labels


def _stretches(text: Text, test: Callable[[Mark], bool]) -> list[Stretch]:
    """The stretches of characters whose marks pass a test."""
    stretches = []
    start = 0
    for passes, runs in groupby(text.runs, key=lambda run: test(run.mark)):
        end = start + sum(len(run.text) for run in runs)
        if passes:
            stretches.append(Stretch(start, end))
        start = end
    return stretches


def _paired_brackets(whole: Text) -> Brackets:
    unclosed: list[int] = []
    unopened: list[int] = []
    pairs: list[Stretch] = []
    for offset, bracket in _possible_signs(whole):
        if bracket == "[":
            unclosed.append(offset)
        elif not unclosed:
            unopened.append(offset)
        else:
            pair = Stretch(unclosed.pop(), offset + 1)
            while pairs and pairs[-1].start > pair.start:
                pairs.pop()  # It is inside this pair.
            if not _BRACKETED_TEXT.fullmatch(whole.plain, pair.start, pair.end) or _is_replaced(whole, pair):
                pairs.append(pair)
    return Brackets(pairs, strays=sorted(unopened + unclosed))


def _is_replaced(whole: Text, pair: Stretch) -> bool:
    """Whether an underlined sentence follows "[Reserved]", which it then replaces."""
    following = whole[pair.end :].tidy()
    return (
        "sic" not in whole.plain[pair.start : pair.end]
        and following.plain[:1].isalnum()
        and not following.plain[0].islower()
        and not _may_be_a_sign(following.mark_at(0))
    )


def _possible_signs(whole: Text) -> Iterator[tuple[int, str]]:
    """Each bracket that may open or close a deletion, after its offset."""
    for found in re.finditer(r"[\[\]]", whole.plain):
        if _may_be_a_sign(whole.mark_at(found.start())):
            yield found.start(), found[0]


def _may_be_a_sign(mark: Mark) -> bool:
    """Whether a bracket with this mark may enclose a deletion. An underlined bracket is new text."""
    return mark.change != "delete" and not mark.is_underlined and not mark.escaped


def _relabeling(paragraph: Text) -> re.Match[str] | None:
    """Matches an old label in brackets and a new one of the same style, at the start of a paragraph."""
    found = _RELABELING.match(paragraph.plain)
    if not found or not _may_be_a_sign(paragraph.mark_at(0)):
        return None
    return found if _label_styles(found["old"]) & _label_styles(found["new"]) else None


def _label_styles(word: str) -> set[str]:
    """The styles of list that a word could be a label in."""
    label = paragraph_label(word)
    if not label or label.rest:
        return set()
    return {reading.style for reading in label.readings}
