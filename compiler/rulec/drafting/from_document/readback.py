"""Checks that the rule files written from a document print that document: no word lost, kept or added."""

import re
from collections.abc import Iterator

from rulec.book.driver import History
from rulec.document.blocks import texts
from rulec.document.labels import citing
from rulec.document.levels import on_one_level
from rulec.document.passage import Passage
from rulec.drafting.from_document import matching
from rulec.drafting.from_document.fitting import text_of
from rulec.drafting.from_document.merged_words import merge_words
from rulec.drafting.from_document.note_names import held_words, is_note
from rulec.drafting.from_document.sameness import are_same_blocks, comparable, is_same_heading
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.history.snapshot import Provision, Snapshot
from rulec.importing.omissions import is_omitted_text
from rulec_runtime.errors import RulecError

_TOKEN = re.compile(r"\w+(?:[.,]\d+)*|[^\w\s.:*•†‡§¶#,]")
_WORDS_QUOTED = 8


def confirm_words(
    root: Passage, whole: set[str], snapshot: Snapshot, history: History, log: ReadingLog
) -> None:
    """Prints a version, and compares each provision with the document's. Raises RulecError at the first that differs.

    Of a passage that is not `whole`, the rulebook may have more than the document shows.
    """
    pairs = matching.by_label(root, snapshot)
    rule_text = text_of(history, snapshot)
    renumbered = []
    for read in root.walk():
        if read.id not in pairs:
            raise _untrue(f"the document's {read.label} is missing", read, "", log)
        provision = snapshot[pairs[read.id]]
        held = held_words(rule_text, provision)
        difference = _in_outline(read, provision, pairs, snapshot, read.id in whole) or _in_words(
            read, held, read.id in whole, log
        )
        if difference:
            raise _untrue(difference, read, snapshot.citation(provision.id), log)
        renumbered += [(was, now) for was, now in zip(_marks(read), _marks(held), strict=False) if was != now]
    if renumbered:
        was, now = renumbered[0]
        message = f"notes are numbered afresh in each rule, so the document's note {was} is now {now}"
        log.unsure("renumbered", message, help="see that no words refer to a note by its number")


def _untrue(difference: str, read: Passage, citation: str, log: ReadingLog) -> RulecError:
    where = f" at {citation}" if citation else ""
    message = f"the rule files would not print this document{where}: {difference}"
    return log.fault(
        "words-lost", message, read.place, "nothing was written; import the rest, and type this part in"
    )


def _in_outline(
    read: Passage, provision: Provision, pairs: matching.Counterparts, snapshot: Snapshot, is_whole: bool
) -> str:
    given = [pairs[child.id] for child in read.children if child.id in pairs and not is_note(child)]
    if given != [id for id in provision.children if id in set(given)]:
        return "its provisions are in another order"
    if read.label and read.shows_label != provision.content.labelled and (read.blocks or read.heading):
        return "only one of the two prints its label"
    shown = set(pairs.values())
    kept = (
        child
        for child in snapshot.children(provision)
        if child.id not in shown and citing.is_paragraph(child.label)
    )
    return next((f"it still has {child.label}" for child in kept if is_whole), "")


def _in_words(read: Passage, held: Passage, is_whole: bool, log: ReadingLog) -> str:
    wanted = merge_words(read, held, is_whole=is_whole)
    is_same = is_same_heading(held.heading, wanted.heading, is_exact=log.is_exact) and all(
        are_same_blocks(old, new, is_exact=log.is_exact)
        for old, new in ((held.blocks, wanted.blocks), (held.closing, wanted.closing))
    )
    # The words are also counted apart from all that the importer knows of headings and tables.
    document, rulebook = list(_tokens(read)), list(_tokens(held))
    remaining = iter([*_TOKEN.findall(held.printed_label), *rulebook])
    if is_same and all(token in remaining for token in document):
        return ""
    at = next(
        (at for at, pair in enumerate(zip(document, rulebook, strict=False)) if pair[0] != pair[1]),
        min(len(document), len(rulebook)),
    )
    if document == rulebook:
        return f"the type styles, the paragraphs or the cells differ in {excerpt(' '.join(read.own_words()))}"
    ours, theirs = (
        excerpt(" ".join(side[at : at + _WORDS_QUOTED])) if side[at:] else "nothing"
        for side in (document, rulebook)
    )
    return f"it has {ours} where they would give {theirs}"


def _tokens(passage: Passage) -> Iterator[str]:
    for text in (passage.heading, *texts(passage.blocks + passage.closing)):
        if not is_omitted_text(text.plain):
            yield from _TOKEN.findall(on_one_level(comparable(text)).plain)


def _marks(passage: Passage) -> list[str]:
    own = (passage.heading, *texts(passage.blocks + passage.closing))
    return [] if passage.abridged else [run.text for text in own for run in text.runs if run.mark.note]
