"""Outlines a document against a version of the rulebook, and pairs its provisions with that version's."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from rulec.book.driver import History
from rulec.document.labels import citing
from rulec.document.pairing import words_of
from rulec.document.passage import Passage
from rulec.drafting.from_document import matching
from rulec.drafting.from_document.matching import Pairing
from rulec.drafting.from_document.note_names import is_note, with_named_notes
from rulec.formats.reading.log import ReadingLog
from rulec.history.snapshot import ROOT, Snapshot
from rulec.importing.guide import Guide
from rulec.prose.rule_text import RuleText, note_mark
from rulec.source.positions import Report
from rulec_runtime.phrasing import listed

_MOST_NAMED = 6


def text_of(history: History, snapshot: Snapshot) -> RuleText:
    return history.compile(snapshot, Report()).rule_text


def guide_to(history: History, snapshot: Snapshot) -> Guide:
    style = history.timeline.settings.note_marks
    return Guide(text_of(history, snapshot).passage(ROOT), lambda number: note_mark(number, style))


def fitted(root: Passage, rule_text: RuleText, pair: Callable[[Passage], Pairing]) -> tuple[Passage, Pairing]:
    """The outline with its notes named, and its pairing. The notes can be named only once the rest is paired."""
    root = with_named_notes(root, pair(root).pairs, rule_text)
    pairing = pair(root)
    return root.rewritten(lambda read: _with_held_key(read, pairing, rule_text.snapshot)), pairing


def _with_held_key(read: Passage, pairing: Pairing, snapshot: Snapshot) -> Passage:
    """A provision that prints no label keeps the one that cites it, unless that names a heading it has lost."""
    held = snapshot[pairing.pairs[read.id]] if read.id in pairing.pairs else None
    if held is None or read.shows_label or held.content.labelled:
        return read
    is_renamed = (
        read.heading
        and held.content.heading
        and not set(words_of(held.label)) <= set(words_of(read.heading.plain))
    )
    return read if is_renamed else replace(read, label=held.label)


def fitted_by_label(root: Passage, rule_text: RuleText) -> tuple[Passage, Pairing]:
    return fitted(root, rule_text, lambda outline: Pairing(matching.by_label(outline, rule_text.snapshot)))


def fitted_by_words(
    root: Passage, rule_text: RuleText, shown: Collection[str] = ()
) -> tuple[Passage, Pairing]:
    return fitted(root, rule_text, lambda outline: matching.by_words(outline, rule_text, shown))


def as_extract(root: Passage) -> Passage:
    """rulec exports one provision under its bare headings, which then stand for more than they show."""
    is_heading = len(root.children) == 1 and not (root.blocks or root.closing)
    return replace(root, abridged=True, children=(as_extract(root.children[0]),)) if is_heading else root


def report_kept(root: Passage, pairing: Pairing, snapshot: Snapshot, log: ReadingLog) -> None:
    """Names the words that stay in the rulebook, though the document neither has them nor says that it omits any."""
    if kept := list(dict.fromkeys(_kept(root, pairing, snapshot))):
        names = first_few(list(map(snapshot.citation, kept)))
        message = f"the document has no words for {names}, so the old ones were kept"
        log.unsure("not-in-document", message)


def _kept(root: Passage, pairing: Pairing, snapshot: Snapshot) -> Iterator[str]:
    reached = {*pairing.pairs.values(), *pairing.dropped}
    for read in root.walk():
        if read.id not in pairing.pairs or read.omitted or read.abridged:
            continue
        held = snapshot[pairing.pairs[read.id]]
        is_all_shown = not any(child.omitted for child in read.children)
        if (
            held.content.text
            and not (read.blocks or read.implied or read.id in pairing.whole)
            and is_all_shown
        ):
            yield held.id
        missing = [child for child in snapshot.children(held) if child.id not in reached]
        is_most_shown = 2 * sum(not is_note(child) for child in read.children) >= len(held.children)
        yield from (
            child.id
            for child in missing
            if is_most_shown or (read.label and citing.is_paragraph(child.label))
        )


def first_few(names: list[str]) -> str:
    if len(names) <= _MOST_NAMED:
        return listed(names)
    named = names[: _MOST_NAMED - 1]
    return listed([*named, f"{len(names) - len(named)} more"])
