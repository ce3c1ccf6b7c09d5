"""Marks a provision's label and heading, on a line of their own or run in with its text."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rulec.document.blocks import Block, Paragraph
from rulec.document.passage import Passage
from rulec.document.text import ABSENT_FROM, DELETED, INSERTED, NO_TEXT, PLAIN, RAISED, Mark, Run, Side, Text
from rulec.document.wording import wording
from rulec.redlining.paragraphs import deletions_first, mark_text, replacement

_CLOSING_QUOTES = "\"”’')]"
_CLOSING_STOPS = (".", ":", "?", "!", ";", "—", "–", "-")


def heading_line(old: Passage, new: Passage, level: int) -> list[Paragraph]:
    """The label and the heading on a line of their own, unless there is neither."""
    title = _joined([_label(old, new, PLAIN), mark_text(old.heading, new.heading)])
    return [Paragraph(title, "heading", max(level, 0))] if title else []


def run_in(old: Passage, new: Passage, blocks: list[Block], depth: int, *, is_note: bool) -> list[Block]:
    """Puts the label and the heading at the start of the first paragraph. A note's label is raised."""
    label = _label(old, new, RAISED if is_note else PLAIN)
    lead = [label, mark_text(_run_in_heading(old), _run_in_heading(new))]
    caption = mark_text(_caption(old), _caption(new))
    above = [Paragraph(caption, depth=depth)] if caption else []
    if first := _opening_paragraph(blocks):
        return [*above, replace(first, text=_joined([*lead, first.text])), *blocks[1:]]
    text = _joined(lead)
    return [*above, Paragraph(text, depth=depth), *blocks] if text else [*above, *blocks]


def _caption(passage: Passage) -> Text:
    return passage.heading if passage.heading_above else NO_TEXT


def _opening_paragraph(blocks: Sequence[Block]) -> Paragraph | None:
    """The first block, if a label can run in with it."""
    first = blocks[0] if blocks else None
    return first if isinstance(first, Paragraph) and not first.is_bullet else None


def _label(old: Passage, new: Passage, mark: Mark) -> Text:
    """The marked label. One of a single word is replaced whole."""
    was, now = Text.of(old.printed_label, mark), Text.of(new.printed_label, mark)
    if was == now or (" " in was.plain and " " in now.plain):
        return mark_text(was, now)
    return replacement(was, now)


def _run_in_heading(passage: Passage) -> Text:
    """The heading, with a period before its last note marks if text runs on and nothing else closes it."""
    heading = NO_TEXT if passage.heading_above else passage.heading
    words = wording(heading).words.rstrip()
    is_closed = words.rstrip(_CLOSING_QUOTES).endswith(_CLOSING_STOPS)
    if not words or is_closed or not _opening_paragraph(passage.blocks):
        return heading
    last = heading.mark_at(len(words) - 1)
    period = Text.of(".", Mark(styles=last.styles - last.shift))
    return Text.join([heading[: len(words)], period, heading[len(words) :]])


def _joined(pieces: Iterable[Text]) -> Text:
    """Joins marked pieces, with one space between those that each of the two texts has."""
    runs: list[Run] = []
    for piece in pieces:
        in_old = _has_words(runs, "old") and _has_words(piece.runs, "old")
        in_new = _has_words(runs, "new") and _has_words(piece.runs, "new")
        if in_old and in_new:
            runs.append(Run(" "))
        elif in_old or in_new:
            runs.append(Run(" ", DELETED if in_old else INSERTED))
        runs += piece.runs
    return deletions_first(runs)


def _has_words(runs: Iterable[Run], side: Side) -> bool:
    return any(run.change != ABSENT_FROM[side] for run in runs)
