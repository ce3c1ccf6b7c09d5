"""The words that a provision is to have, given a document that may show only part of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.blocks import Block, Paragraph
from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import is_title
from rulec.document.passage import Passage
from rulec.document.text import NO_TEXT, Text
from rulec.drafting.placing import Pairs
from rulec.drafting.tagging import Binder
from rulec.drafting.yaml_writer import Prose
from rulec.formats.reading.log import ReadingLog
from rulec.importing.accounting import account
from rulec.redlining.pairing import pair_texts


def official_words(read: Passage, held: Passage, earlier: Passage | None = None) -> Passage:
    """The words to record. `held` is what the rulebook says now, and `earlier` the old side of a marked document."""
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
    """A document may leave a heading out, or run it in with the text, where the rulebook has one."""
    # As in the label "Supplementary Material to Section 5".
    is_in_label = held.label.endswith(read.heading.plain)
    if read.heading and not is_in_label:
        return read.heading, read.blocks
    if held.heading and read.blocks and labels.is_paragraph(held.label):
        return _run_in_heading(read.blocks, held.heading.plain)
    was_deleted = earlier is not None and bool(earlier.heading)
    return NO_TEXT if was_deleted else held.heading, read.blocks


def _run_in_heading(blocks: tuple[Block, ...], held: str) -> tuple[Text, tuple[Block, ...]]:
    """Splits the heading from the start of the first paragraph. `held` is the rulebook's heading."""
    text = blocks[0].text if isinstance(blocks[0], Paragraph) else NO_TEXT
    first = text.plain
    if first.rstrip(".:") == held.rstrip(".:"):
        return text, blocks[1:]
    if first.startswith(f"{held}. ") or (held[-1] in ".:" and first.startswith(f"{held} ")):
        return text[: len(held)], (Paragraph(text[len(held) + 1 :].tidy()), *blocks[1:])
    found = re.match(r"(.{3,120}?)(?:\.|(:)) (?=[A-Z$])", first)
    if found and is_title(found[1]):
        return text[: found.end(2 if found[2] else 1)], (Paragraph(text[found.end() :]), *blocks[1:])
    return NO_TEXT, blocks


def _added(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """For paragraphs that follow a "No Change."."""
    kept = [block for block in held if block in new or block not in shown]
    return (*kept, *(block for block in new if block not in kept))


def _merged(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """The new paragraphs, among those of the rulebook that the document passed over."""
    if len(held) <= len(shown):
        return tuple(new)
    texts = [[block.plain for block in blocks] for blocks in (held, shown, new)]
    accounted = {i for i, j in pair_texts(texts[0], texts[1]) if j is not None}
    return tuple(
        new[j] if j is not None else held[i or 0]
        for i, j in pair_texts(texts[0], texts[2])
        if j is not None or i not in accounted
    )


def follow_closings(root: Passage, pairs: Pairs, compiled: Compiled) -> Passage:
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


def wording_keys(
    compiled: Compiled, id: str, words: Passage, log: ReadingLog, *, is_new: bool
) -> dict[str, Any]:
    """The keys that give a provision these words. A key that is to be emptied has the value ""."""
    provision = compiled.snapshot[id]
    held = Passage(id, provision.label) if is_new else compiled.rule_text.own(provision)
    wanted, had = (dict(_parts(passage)) for passage in (words, held))
    if wanted == had:
        return {}
    binder = Binder(compiled, provision, log.file)
    sources = {key: binder.source(blocks) for key, blocks in wanted.items()}
    log.notes += binder.notes()
    return {key: Prose(sources[key]) if sources[key] else "" for key in wanted if wanted[key] != had[key]}


def _parts(passage: Passage) -> Iterator[tuple[str, tuple[Block, ...]]]:
    yield "heading", (Paragraph(passage.heading),) if passage.heading else ()
    yield "text", passage.blocks
    yield "closing", passage.closing


def confirm(root: Passage, pairs: Pairs, compiled: Compiled, log: ReadingLog) -> None:
    """Prints the rules that were written, and finds every word of the document in its provision."""
    for read in root.walk():
        held = (
            compiled.rule_text.own(compiled.snapshot[pairs[read.id]]) if read.id in pairs else Passage("", "")
        )
        account(read.own_words(), [held.label, *held.own_words()], log)
