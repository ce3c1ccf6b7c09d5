"""Reads rule text from Word, HTML, Markdown, plain text and PDF files into an outline of provisions."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from rulec.document.blocks import Block, Paragraph, Table, plain_texts, texts
from rulec.document.passage import Passage
from rulec.document.stars import is_stars
from rulec.document.text import Side
from rulec.formats.read import read_blocks
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.accounting import account, outline_texts
from rulec.importing.change_marks import read_marks
from rulec.importing.outline import build_outline
from rulec.importing.rejoin import rejoin
from rulec.importing.sides import side_blocks
from rulec.importing.surroundings import ExhibitFacts, strip_surroundings
from rulec_runtime.errors import Diagnostic

_MOST_SAMPLES = 3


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
    """Reads a file into an outline, or two if it marks changes.

    `marked` says whether brackets and underlining are changes; by default the document decides.
    With `literal`, stars and "No Change." stay as text.
    """
    log = ReadingLog(str(path))
    blocks, front = _rule_text(read_blocks(path, log), log)
    blocks = read_marks(blocks, front.legend, marked, log)
    if not literal:
        _refuse_abridged_tables(blocks, log)
    new = _outline(blocks, "new", log, literal)
    old = _old_outline(blocks, log, literal) if _has_changes(blocks) else None
    return Imported(new=new, old=old, front=front, log=log)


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


def _rule_text(everything: list[Block], log: ReadingLog) -> tuple[list[Block], ExhibitFacts]:
    """The blocks that are rule text, made whole across page breaks, and what the others say."""
    earlier = len(log.set_aside)
    blocks, front = strip_surroundings(everything, log)
    blocks = rejoin(blocks, log)
    account(plain_texts(everything), [*plain_texts(blocks), *_set_aside_since(earlier, log)], log)
    return blocks, front


def _refuse_abridged_tables(blocks: list[Block], log: ReadingLog) -> None:
    """A table is imported whole, so one with stars for some rows would replace the rule's with only a part."""
    for table in (block for block in blocks if isinstance(block, Table)):
        worded_rows = ([cell.plain for cell in row if cell.text] for row in table.rows)
        if any(row and all(map(is_stars, row)) for row in worded_rows):
            message = f"stars stand for some rows of the table that begins {excerpt(table.plain)}"
            advice = "import a copy that has every row; `rulec exhibit --full` writes one"
            raise log.fault("abridged-table", message, table.place, help=advice)


def _has_changes(blocks: list[Block]) -> bool:
    breaks = (block.ending for block in blocks if isinstance(block, Paragraph))
    return any(text.is_changed for text in texts(blocks)) or any(change != "keep" for change in breaks)


def _outline(blocks: list[Block], side: Side, log: ReadingLog, literal: bool) -> Passage:
    numbered = side_blocks(blocks, side, log)
    earlier = len(log.set_aside)
    root = build_outline(numbered, log, literal=literal)
    account(plain_texts(numbered.values()), [*outline_texts(root), *_set_aside_since(earlier, log)], log)
    return root


def _old_outline(blocks: list[Block], log: ReadingLog, literal: bool) -> Passage:
    """The outline of the old side. Only the doubts that the new side did not raise are logged."""
    old_log = ReadingLog(log.file)
    old = _outline(blocks, "old", old_log, literal)
    known = set(log.notes)
    log.notes += [note for note in old_log.notes if note not in known]
    return old


def _set_aside_since(start: int, log: ReadingLog) -> list[str]:
    return [left_out.words for left_out in log.set_aside[start:]]
