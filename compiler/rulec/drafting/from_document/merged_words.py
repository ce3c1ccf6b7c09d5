"""The words that a provision is to have, given a document that may show only part of them."""

import re
from collections.abc import Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels import citing
from rulec.document.labels.recognition import is_title
from rulec.document.pairing import Pair, likeness, pair_texts, words_of
from rulec.document.passage import Passage
from rulec.document.text import NO_TEXT, Text
from rulec.drafting.from_document.note_names import is_note
from rulec.drafting.from_document.table_rows import (
    filled_in,
    has_omitted_cells,
    is_abridged,
    with_unchanged_cells,
)

_RUN_IN_HEADING = re.compile(r"(?P<words>.{3,120}?)(?:\.|(?P<colon>:)) (?=[A-Z$])")


def merge_words(
    read: Passage, held: Passage, earlier: Passage | None = None, *, is_whole: bool = False
) -> Passage:
    """The words to record for one provision: those that were `read`, and any that the document passed over.

    `held` is what the rulebook says now, and `earlier` the old side of a marked document.
    """
    was = earlier or read
    read = replace(
        read,
        blocks=_with_all_rows(read.blocks, held.blocks, earlier),
        closing=_with_all_rows(read.closing, held.closing, earlier),
    )
    heading, blocks = _heading_and_blocks(read, held, earlier)
    if read.omitted:
        blocks = _added(held.blocks, was.blocks, blocks)
        closing = _added(held.closing, was.closing, read.closing)
        return replace(held, heading=heading, blocks=blocks, closing=closing)
    is_partial = read.abridged or not (was.blocks or read.blocks or is_whole)
    ends_early = read.abridged or not (is_whole or (read.children and not read.children[-1].omitted))
    return replace(
        held,
        heading=heading,
        heading_above=read.heading_above or (held.heading_above and heading is held.heading),
        blocks=_merged(held.blocks, was.blocks, blocks) if is_partial else blocks,
        closing=_merged(held.closing, was.closing, read.closing) if ends_early else read.closing,
    )


def _with_all_rows(
    read: Sequence[Block], held: Sequence[Block], earlier: Passage | None
) -> tuple[Block, ...]:
    """The blocks, with each abridged table filled in from the rulebook's, where that can be done."""

    def likest(table: Table, blocks: Sequence[Block]) -> Table | None:
        words = words_of(table.plain)
        tables = (block for block in blocks if isinstance(block, Table))
        return max(tables, key=lambda other: likeness(words, words_of(other.plain)), default=None)

    def filled(block: Block) -> Block:
        whole = likest(block, held) if isinstance(block, Table) and has_omitted_cells(block) else None
        if whole is None or not isinstance(block, Table):
            return block
        shown = likest(block, earlier.blocks + earlier.closing) if earlier else None
        # Where only the new text says "No change" in a cell, those are its new words.
        table = with_unchanged_cells(block, whole) if shown is None or has_omitted_cells(shown) else block
        return (filled_in(table, whole, shown) or table) if is_abridged(table) else table

    return tuple(map(filled, read))


def _heading_and_blocks(
    read: Passage, held: Passage, earlier: Passage | None
) -> tuple[Text, tuple[Block, ...]]:
    """A provision's heading and text. A document may leave the heading out, or run it in with the text."""
    # As in the label "Supplementary Material to Section 5".
    is_in_label = read.shows_label and held.label.endswith(f" {read.heading.plain}")
    if read.heading and not is_in_label:
        # Whether a period follows a heading that ran in with its text is a matter of setting.
        is_same = read.heading.plain == f"{held.heading.plain}." and not read.heading_above
        return held.heading if is_same else read.heading, read.blocks
    if held.heading and read.blocks and not held.heading_above and _runs_in(held, read):
        return _run_in_heading(read.blocks, held.heading.plain)
    was_deleted = earlier is not None and bool(earlier.heading)
    heading = NO_TEXT if was_deleted else held.heading
    return heading, read.blocks


def _runs_in(held: Passage, read: Passage) -> bool:
    return citing.is_paragraph(held.label) or not read.shows_label or is_note(read)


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
    old_words, new_words = ([block.plain for block in side] for side in (shown, new))
    kept = [block for block in held if block.plain in new_words or block.plain not in old_words]
    return (*kept, *(block for block in new if all(block.plain != other.plain for other in kept)))


def _merged(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """The new paragraphs, among those of the rulebook that the document passed over."""
    if len(held) <= len(shown):
        return tuple(new)
    were_shown = {i for i, j in pair_blocks(held, shown) if j is not None}
    merged = []
    for i, j in pair_blocks(held, new):
        if j is not None:
            merged.append(new[j])
        elif i is not None and i not in were_shown:
            merged.append(held[i])
    return tuple(merged)


def pair_blocks(old: Sequence[Block], new: Sequence[Block]) -> list[Pair]:
    return pair_texts([block.plain for block in old], [block.plain for block in new])
