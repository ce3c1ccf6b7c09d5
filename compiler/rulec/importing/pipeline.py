"""Reads rule text from Word, HTML, Markdown, plain text and PDF files into an outline of provisions.

`read_marked` gives a document's rule text with its changes marked, and `outlined` the outline of each side.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from rulec.document.blocks import Block, Paragraph, plain_texts, texts
from rulec.document.passage import Passage
from rulec.document.text import Side
from rulec.formats.read import read_blocks
from rulec.formats.reading.log import LeftOut, ReadingLog, excerpt
from rulec.importing import notes
from rulec.importing.accounting import account, outline_texts
from rulec.importing.change_marks import read_marks
from rulec.importing.comments import comments_on
from rulec.importing.guide import Guide, known_lines
from rulec.importing.outline import build_outline
from rulec.importing.rejoin import rejoin
from rulec.importing.sides import side_blocks
from rulec.importing.surroundings import (
    ExhibitFacts,
    legend_of_whole,
    strip_surroundings,
    without_page_headers,
)
from rulec_runtime.errors import Diagnostic

_MOST_SAMPLES = 3
_NO_GUIDE = Guide()


@dataclass(frozen=True)
class MarkedText:
    """A document's rule text. If it is `literal`, that is all of it, and stars and "No Change." are only words."""

    blocks: list[Block]
    front: ExhibitFacts
    log: ReadingLog
    literal: bool = False

    @property
    def has_changes(self) -> bool:
        breaks = (block.ending for block in self.blocks if isinstance(block, Paragraph))
        return any(text.is_changed for text in texts(self.blocks)) or any(
            change != "keep" for change in breaks
        )


@dataclass(frozen=True)
class Imported:
    """A document that was read. `old` is None unless it marks changes."""

    new: Passage
    old: Passage | None
    front: ExhibitFacts
    log: ReadingLog

    @property
    def sides(self) -> list[Passage]:
        return [side for side in (self.old, self.new) if side]

    def with_sides(self, rewrite: Callable[[Passage], Passage]) -> "Imported":
        """The document with the same change made to the root of each side."""
        return replace(self, new=rewrite(self.new), old=rewrite(self.old) if self.old else None)


def read_document(path: Path, marked: bool | None = None, *, literal: bool = False) -> Imported:
    """Reads a file into an outline, or two if it marks changes."""
    return outlined(read_marked(path, marked, literal=literal))


def read_marked(path: Path, marked: bool | None = None, *, literal: bool = False) -> MarkedText:
    """`marked` says whether brackets and underlining are changes; by default the document decides."""
    log = ReadingLog(str(path))
    return marked_text(read_blocks(path, log), log, marked, literal=literal)


def marked_text(
    everything: list[Block], log: ReadingLog, marked: bool | None, *, literal: bool = False
) -> MarkedText:
    earlier = len(log.set_aside)
    if literal:
        blocks = without_page_headers(everything, log)
        front = ExhibitFacts(legend=legend_of_whole(blocks), exhibit="", filing=None, amendment=None)
    else:
        blocks, front = strip_surroundings(everything, log)
    blocks = rejoin(blocks, log)
    stray_comments = Counter(comments_on(everything)) - Counter(comments_on(blocks))
    account(_body_and_footnotes(everything), _body_and_footnotes(blocks), _set_aside_since(earlier, log), log)
    log.set_aside += (LeftOut("comment", comment) for comment in stray_comments)
    return MarkedText(read_marks(blocks, front.legend, marked, log), front, log, literal)


def _body_and_footnotes(blocks: Iterable[Block]) -> Iterator[str]:
    return plain_texts(sorted(blocks, key=lambda block: isinstance(block, Paragraph) and block.is_footnote))


def outlined(text: MarkedText, before: Guide = _NO_GUIDE, after: Guide | None = None) -> Imported:
    """The guides are the rulebook's text on each side. Only the doubts that the new side lacks are the old one's."""
    new = outline_of(text, "new", after or before, text.log)
    if not text.has_changes:
        return Imported(new=new, old=None, front=text.front, log=text.log)
    old_log = ReadingLog(text.log.file)
    old = outline_of(text, "old", before, old_log)
    known = set(text.log.notes)
    text.log.notes += [note for note in old_log.notes if note not in known]
    return Imported(new=new, old=old, front=text.front, log=text.log)


def outline_of(text: MarkedText, side: Side, guide: Guide, log: ReadingLog) -> Passage:
    body, footnotes = notes.split_footnotes(side_blocks(text.blocks, side, log))
    earlier = len(log.set_aside)
    outline = build_outline(body, known_lines(body, guide), log, literal=text.literal)
    kept = outline_texts(outline.root)
    account(plain_texts(body.values()), kept, _set_aside_since(earlier, log), log)
    root = notes.with_footnotes(outline.root, footnotes)
    return root if text.literal else notes.with_typed_notes(root, outline.note_holders, guide.mark_of)


def set_aside_notes(log: ReadingLog) -> list[Diagnostic]:
    """One note that lists each kind of words that were left out on purpose."""
    by_reason: dict[str, list[str]] = {}
    for reason, words in log.set_aside:
        by_reason.setdefault(reason, []).append(words)
    if not by_reason:
        return []
    lines = [f"  {reason}: {_samples(left_out)}" for reason, left_out in by_reason.items()]
    message = "\n".join(["these words are not rule text, and were left out:", *lines])
    return [Diagnostic("left-out", message, "note")]


def _samples(left_out: list[str]) -> str:
    distinct = list(dict.fromkeys(left_out))
    samples = ", ".join(map(excerpt, distinct[:_MOST_SAMPLES]))
    if len(distinct) <= _MOST_SAMPLES:
        return samples
    count = sum(len(words.split()) for words in left_out)
    return f"{samples} and more, {count:,} words in all"


def _set_aside_since(start: int, log: ReadingLog) -> list[str]:
    return [left_out.words for left_out in log.set_aside[start:]]
