"""The words that a provision is to have, given a document that may show only part of them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Paragraph
from rulec.document.labels import citing
from rulec.document.labels.recognition import is_title
from rulec.document.pairing import Pair, pair_texts
from rulec.document.passage import Passage
from rulec.document.text import NO_TEXT, Text
from rulec.drafting.from_document.matching import Counterparts

_RUN_IN_HEADING = re.compile(r"(?P<words>.{3,120}?)(?:\.|(?P<colon>:)) (?=[A-Z$])")


def merge_words(read: Passage, held: Passage, earlier: Passage | None = None) -> Passage:
    """The words to record for one provision: those that were `read`, and any that the document passed over.

    `held` is what the rulebook says now, and `earlier` the old side of a marked document.
    """
    heading, blocks = _heading_and_blocks(read, held, earlier)
    was = earlier or read
    if read.omitted:
        blocks = _added(held.blocks, was.blocks, blocks)
        closing = _added(held.closing, was.closing, read.closing)
        return replace(held, heading=heading, blocks=blocks, closing=closing)
    is_partial = read.abridged or not (was.blocks or read.blocks)
    ends_early = read.abridged or not read.children or read.children[-1].omitted
    return replace(
        held,
        heading=heading,
        blocks=_merged(held.blocks, was.blocks, blocks) if is_partial else blocks,
        closing=_merged(held.closing, was.closing, read.closing) if ends_early else read.closing,
    )


def _heading_and_blocks(
    read: Passage, held: Passage, earlier: Passage | None
) -> tuple[Text, tuple[Block, ...]]:
    """A provision's heading and text. A document may leave the heading out, or run it in with the text."""
    # As in the label "Supplementary Material to Section 5".
    is_in_label = held.label.endswith(read.heading.plain)
    if read.heading and not is_in_label:
        return read.heading, read.blocks
    if held.heading and read.blocks and citing.is_paragraph(held.label):
        return _run_in_heading(read.blocks, held.heading.plain)
    was_deleted = earlier is not None and bool(earlier.heading)
    heading = NO_TEXT if was_deleted else held.heading
    return heading, read.blocks


def _run_in_heading(blocks: tuple[Block, ...], held: str) -> tuple[Text, tuple[Block, ...]]:
    """Splits the heading from the start of the first paragraph. `held` is the rulebook's heading."""
    text = blocks[0].text if isinstance(blocks[0], Paragraph) else NO_TEXT
    first = text.plain
    if first.rstrip(".:") == held.rstrip(".:"):
        return text, blocks[1:]
    if first.startswith(f"{held}. ") or (held[-1] in ".:" and first.startswith(f"{held} ")):
        return text[: len(held)], (Paragraph(text[len(held) + 1 :].tidy()), *blocks[1:])
    found = _RUN_IN_HEADING.match(first)
    if found and is_title(found["words"]):
        heading_end = found.end("colon" if found["colon"] else "words")
        return text[:heading_end], (Paragraph(text[found.end() :]), *blocks[1:])
    return NO_TEXT, blocks


def _added(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """The rulebook's paragraphs, changed only by those that the document gives after a "No Change."."""
    kept = [block for block in held if block in new or block not in shown]
    return (*kept, *(block for block in new if block not in kept))


def _merged(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """The new paragraphs, among those of the rulebook that the document passed over."""
    if len(held) <= len(shown):
        return tuple(new)
    were_shown = {i for i, j in _pair_blocks(held, shown) if j is not None}
    merged = []
    for i, j in _pair_blocks(held, new):
        if j is not None:
            merged.append(new[j])
        elif i is not None and i not in were_shown:
            merged.append(held[i])
    return tuple(merged)


def _pair_blocks(old: Sequence[Block], new: Sequence[Block]) -> list[Pair]:
    return pair_texts([block.plain for block in old], [block.plain for block in new])


def follow_closings(root: Passage, pairs: Counterparts, compiled: Compiled) -> Passage:
    """Moves paragraphs after a list to its parent, where the document left it open and the rulebook knows."""

    def settled(read: Passage) -> Passage:
        if read.id not in pairs or read.closing or not read.children:
            return read
        last = read.children[-1]
        if last.id not in pairs or last.children or not compiled.snapshot[pairs[read.id]].content.closing:
            return read
        own = max(1, len(compiled.rule_text.own(compiled.snapshot[pairs[last.id]]).blocks))
        children = (*read.children[:-1], replace(last, blocks=last.blocks[:own]))
        return replace(read, children=children, closing=last.blocks[own:])

    return root.rewritten(settled)
