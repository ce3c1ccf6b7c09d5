"""The words that a provision is to have, given a document that may show only part of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rulec.book.compiled import Compiled
from rulec.document.labels import citing as labels
from rulec.document.labels.recognition import is_title
from rulec.document.passage import Block, Passage, block_texts
from rulec.drafting.placing import Pairs
from rulec.drafting.tagging import Binder
from rulec.drafting.yaml_writer import Prose
from rulec.formats.items import Log
from rulec.importing.accounting import account
from rulec.importing.pipeline import Provision as Read
from rulec.redlining.pairing import pair_texts
from rulec.redlining.passages import block_text


def official_words(read: Read, held: Passage, earlier: Read | None = None) -> Passage:
    """`held` is what the rulebook says now. `earlier` is the old side of a marked document."""
    heading, blocks = read.heading, list(read.blocks)
    if heading and held.label.endswith(heading):
        heading = ""  # As in the label "Supplementary Material to Section 5".
    if held.heading and not heading and blocks and labels.is_paragraph(held.label):
        heading, blocks = _run_in_heading(blocks, held.heading)
    elif not (heading or (earlier and earlier.heading)):
        heading = held.heading
    was = earlier or read
    if read.omitted:
        blocks, closing = (
            _added(held.blocks, was.blocks, blocks),
            _added(held.closing, was.closing, read.closing),
        )
        return replace(held, heading=heading, blocks=tuple(blocks), closing=tuple(closing))
    is_partial = read.abridged or not (was.blocks or read.blocks)
    ends_early = read.abridged or not read.children or read.children[-1].omitted
    return replace(
        held,
        heading=heading,
        blocks=_merged(held.blocks, was.blocks, blocks) if is_partial else tuple(blocks),
        closing=_merged(held.closing, was.closing, read.closing) if ends_early else tuple(read.closing),
    )


def _run_in_heading(blocks: list[Block], held: str) -> tuple[str, list[Block]]:
    first = blocks[0] if isinstance(blocks[0], str) else ""
    if first.rstrip(".:") == held.rstrip(".:"):
        return first, blocks[1:]
    if first.startswith(f"{held}. ") or (held[-1] in ".:" and first.startswith(f"{held} ")):
        return held, [first[len(held) + 1 :].strip(), *blocks[1:]]
    found = re.match(r"(.{3,120}?)(?:\.|(:)) (?=[A-Z$])", first)
    if found and is_title(found[1]):
        return found[1] + (found[2] or ""), [first[found.end() :], *blocks[1:]]
    return "", blocks


def _added(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> list[Block]:
    """For paragraphs that follow a "No Change."."""
    kept = [block for block in held if block in new or block not in shown]
    return [*kept, *(block for block in new if block not in kept)]


def _merged(held: Sequence[Block], shown: Sequence[Block], new: Sequence[Block]) -> tuple[Block, ...]:
    """The new paragraphs, among those of the rulebook that the document passed over."""
    if len(held) <= len(shown):
        return tuple(new)
    texts = [list(map(block_text, blocks)) for blocks in (held, shown, new)]
    accounted = {i for i, j in pair_texts(texts[0], texts[1]) if j is not None}
    return tuple(
        new[j] if j is not None else held[i or 0]
        for i, j in pair_texts(texts[0], texts[2])
        if j is not None or i not in accounted
    )


def follow_closings(pairs: Pairs, compiled: Compiled) -> None:
    """Where a document left it open whose paragraph follows a list, the rulebook knows."""
    for read, id in pairs.items():
        last = read.children[-1] if read.children else None
        provision = compiled.snapshot[id]
        if last and last in pairs and provision.content.closing and not (read.closing or last.children):
            own = max(1, len(compiled.rule_text.own(compiled.snapshot[pairs[last]]).blocks))
            last.blocks, read.closing = last.blocks[:own], last.blocks[own:]


def wording_keys(compiled: Compiled, id: str, words: Passage, log: Log, *, is_new: bool) -> dict[str, Any]:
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
    yield "heading", (passage.heading,) if passage.heading else ()
    yield "text", passage.blocks
    yield "closing", passage.closing


def confirm(root: Read, pairs: Pairs, compiled: Compiled, log: Log) -> None:
    """Prints the rules that were written, and finds every word of the document in its provision."""
    for read in root.walk():
        given = [read.heading, *block_texts([*read.blocks, *read.closing])]
        held = compiled.rule_text.own(compiled.snapshot[pairs[read]]) if read in pairs else Passage("", "")
        account(given, [held.label, held.heading, *block_texts([*held.blocks, *held.closing])], log)
