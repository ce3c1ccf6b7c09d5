"""Reads rule text from Word, HTML, Markdown, plain text and PDF files into an outline of provisions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from rulec.document.blocks import Block, Paragraph, plain_texts, texts
from rulec.document.passage import Passage
from rulec.document.text import Side
from rulec.formats.read import read_blocks
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.accounting import account, outline_texts
from rulec.importing.change_marks import read_marks
from rulec.importing.outline import build_outline
from rulec.importing.rejoin import rejoin
from rulec.importing.sides import side_blocks
from rulec.importing.surroundings import Front, strip_furniture
from rulec_runtime.errors import Diagnostic


@dataclass(frozen=True)
class Imported:
    """`old` is None unless the document marks changes."""

    new: Passage
    old: Passage | None
    front: Front
    log: ReadingLog

    @property
    def sides(self) -> list[Passage]:
        return [side for side in (self.old, self.new) if side]

    def with_sides(self, rewrite: Callable[[Passage], Passage]) -> "Imported":
        """The document with the same change made to the root of each side."""
        return replace(self, new=rewrite(self.new), old=rewrite(self.old) if self.old else None)


def read_document(path: Path, marked: bool | None = None, *, literal: bool = False) -> Imported:
    """`marked` says whether brackets and underlining are changes; by default the document decides."""
    log = ReadingLog(str(path))
    read = read_blocks(path, log)
    earlier = len(log.set_aside)
    blocks, front = strip_furniture(read, log)
    blocks = rejoin(blocks, log)
    kept = [*plain_texts(blocks), *(text for _, text in log.set_aside[earlier:])]
    account(plain_texts(read), kept, log)
    blocks = read_marks(blocks, front.legend, marked, log)
    new = _outline(blocks, "new", log, literal)
    if not _has_changes(blocks):
        return Imported(new, None, front, log)
    old_log = ReadingLog(log.file)
    old = _outline(blocks, "old", old_log, literal)
    known = set(log.notes)
    log.notes += [note for note in old_log.notes if note not in known]
    return Imported(new, old, front, log)


def set_aside_notes(log: ReadingLog) -> list[Diagnostic]:
    """One note that lists each kind of words that were left out on purpose."""
    lines = []
    for reason in dict.fromkeys(reason for reason, _ in log.set_aside):
        left = [text for why, text in log.set_aside if why == reason]
        distinct, count = list(dict.fromkeys(left)), sum(len(text.split()) for text in left)
        more = f" and more, {count:,} words in all" if distinct[3:] else ""
        lines.append(f"\n  {reason}: {', '.join(map(excerpt, distinct[:3]))}{more}")
    message = "these words are not rule text, and were left out:" + "".join(lines)
    return [Diagnostic("left-out", message, "note")] if lines else []


def _has_changes(blocks: list[Block]) -> bool:
    breaks = (block.ending for block in blocks if isinstance(block, Paragraph))
    return any(text.is_changed for text in texts(blocks)) or any(change != "keep" for change in breaks)


def _outline(blocks: list[Block], side: Side, log: ReadingLog, literal: bool) -> Passage:
    numbered = side_blocks(blocks, side, log)
    earlier = len(log.set_aside)
    root = build_outline(numbered, log, literal=literal)
    kept = [*outline_texts(root), *(text for _, text in log.set_aside[earlier:])]
    account(plain_texts(numbered.values()), kept, log)
    return root
