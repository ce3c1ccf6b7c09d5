"""Finds a document's lines in a rulebook that already has them, since that settles what their look cannot.

A provision that prints no label, a paragraph that closes a list and a label of an odd form are all known that way.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels.recognition import DECIMAL, label_key, leading_label
from rulec.document.labels.series import is_division
from rulec.document.pairing import Match, gaps, heaviest, likeness, once, words_of
from rulec.document.passage import Passage
from rulec.document.wording import wording, words_of_block

_ALIKE = 0.55
_COMPARISONS = 100_000  # In one stretch between lines that are surely the same.
_SAME_LABEL = 0.05


class Guide(NamedTuple):
    """A version's text, and the mark that the house gives to the note of each number."""

    root: Passage = Passage("", "")
    mark_of: Callable[[int], str] = str


class Known(NamedTuple):
    """A line of the rulebook, and which part of its provision it is."""

    passage: Passage
    parent: str
    part: Literal["caption", "heading", "opening", "text", "closing"]
    words: str

    @property
    def opens(self) -> bool:
        return self.part in ("heading", "opening")


def known_lines(blocks: Mapping[int, Block], guide: Guide) -> dict[int, Known]:
    """By the number of a block, the line of the rulebook that it repeats or rewords."""
    lines = [
        line for child in guide.root.children for line in _lines(child, guide.root.id, in_paragraph=False)
    ]
    if not lines:
        return {}
    numbers = list(blocks)
    read = [
        _Line(words_of_block(block), is_paragraph=isinstance(block, Paragraph)) for block in blocks.values()
    ]
    held = [_Line(line.words) for line in lines]
    in_document, in_rulebook = (once([line.key for line in side], range(len(side))) for side in (read, held))
    sure = heaviest([(at, in_rulebook[key], 1.0) for key, at in in_document.items() if key in in_rulebook])
    matches: list[Match] = []
    for ours, theirs, match in gaps(sure, len(read), len(held)):
        scored = (
            (i, j, _score(read[i], held[j], lines[j])) for i in ours for j in _searched(theirs, len(ours))
        )
        matches += heaviest([candidate for candidate in scored if candidate[2]]) + match
    return {numbers[i]: lines[j] for i, j in matches}


def _searched(places: range, count: int) -> Sequence[int]:
    """All of some lines, or if they are very many, those at each end."""
    reach = max(_COMPARISONS // count // 2, 20)
    return places if len(places) <= 2 * reach else [*places[:reach], *places[-reach:]]


class _Line:
    def __init__(self, words: str, *, is_paragraph: bool = True) -> None:
        self.text = " ".join(words.split())
        self.key = " ".join(words_of(words))
        self.label = leading_label(self.text) if is_paragraph else None
        self.words = words_of(self.label.rest if self.label else words)


def _score(read: _Line, held: _Line, known: Known) -> float:
    """How surely two lines are one. A division is known only by its label, and a paragraph by its words."""
    if read.key == held.key:
        return 1 + _SAME_LABEL
    alike = likeness(read.words, held.words)
    if read.label and held.label:
        is_same = label_key(read.label.text) == label_key(held.label.text)
        if read.label.rank < DECIMAL:
            return _SAME_LABEL + alike if is_same and known.opens else 0
        shares_style = {own.style for own in read.label.readings} & {own.style for own in held.label.readings}
        return (
            alike + _SAME_LABEL * is_same
            if alike >= _ALIKE and (is_same or (shares_style and known.opens))
            else 0
        )
    has_odd_label = known.opens and known.passage.printed_label and not held.label
    if read.label or held.label or (has_odd_label and not read.text.startswith(known.passage.printed_label)):
        return 0
    return alike if alike >= _ALIKE else 0


def _lines(passage: Passage, parent: str, *, in_paragraph: bool) -> Iterator[Known]:
    """A provision's lines, as it prints."""
    heading, blocks = wording(passage.heading).words, passage.blocks
    is_on_its_own_line = not in_paragraph and is_division(passage)
    if passage.heading_above:
        yield Known(passage, parent, "caption", heading)
        heading = ""
    runs_in = (
        not is_on_its_own_line
        and bool(blocks)
        and (not (passage.printed_label or heading) or _is_body(blocks[0]))
    )
    opening = " ".join(filter(None, (passage.printed_label, heading, *map(words_of_block, blocks[:runs_in]))))
    if opening:
        yield Known(passage, parent, "heading" if is_on_its_own_line else "opening", opening)
    yield from (Known(passage, parent, "text", words_of_block(block)) for block in blocks[runs_in:])
    is_paragraph = not is_on_its_own_line and bool(passage.label or passage.heading)
    for child in passage.children:
        yield from _lines(child, passage.id, in_paragraph=in_paragraph or is_paragraph)
    yield from (Known(passage, parent, "closing", words_of_block(block)) for block in passage.closing)
    for note in passage.notes:
        first, *rest = map(words_of_block, note.blocks or (Paragraph.of(""),))
        for words in (f"{note.label} {note.heading.plain} {first}", *rest):
            yield Known(passage, parent, "closing", words)


def _is_body(block: Block) -> bool:
    return isinstance(block, Paragraph) and not block.is_bullet
