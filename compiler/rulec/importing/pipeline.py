"""Reads rule text from Word, HTML, Markdown, plain text and PDF files into an outline of provisions."""

from dataclasses import dataclass
from pathlib import Path

from rulec.document.passage import Passage, block_texts
from rulec.formats.items import PLAIN, Item, Log, Paragraph, Side, excerpt, texts
from rulec.formats.read import read_items
from rulec.importing.accounting import account, outline_texts
from rulec.importing.change_marks import read_marks
from rulec.importing.outline import Provision, build_outline
from rulec.importing.rejoin import rejoin
from rulec.importing.sides import side_entries
from rulec.importing.surroundings import Front, strip_furniture
from rulec_runtime.errors import Diagnostic

__all__ = ["Imported", "Provision", "as_passage", "read_document", "set_aside_notes"]


@dataclass(frozen=True)
class Imported:
    """`old` is None unless the document marks changes."""

    new: Provision
    old: Provision | None
    front: Front
    log: Log


def read_document(path: Path, marked: bool | None = None, *, literal: bool = False) -> Imported:
    """`marked` says whether brackets and underlining are changes; by default the document decides."""
    log = Log(str(path))
    read = read_items(path, log)
    earlier = len(log.set_aside)
    items, front = strip_furniture(read, log)
    items = rejoin(items, log)
    kept = [*(text.text for text in texts(items)), *(text for _, text in log.set_aside[earlier:])]
    account((text.text for text in texts(read)), kept, log)
    items = read_marks(items, front.legend, marked, log)
    new = _outline(items, "new", log, literal)
    if not _has_changes(items):
        return Imported(new, None, front, log)
    old_log = Log(log.file)
    old = _outline(items, "old", old_log, literal)
    known = set(log.notes)
    log.notes += [note for note in old_log.notes if note not in known]
    return Imported(new, old, front, log)


def set_aside_notes(log: Log) -> list[Diagnostic]:
    """One note that lists each kind of words that were left out on purpose."""
    lines = []
    for reason in dict.fromkeys(reason for reason, _ in log.set_aside):
        left = [text for why, text in log.set_aside if why == reason]
        distinct, count = list(dict.fromkeys(left)), sum(len(text.split()) for text in left)
        more = f" and more, {count:,} words in all" if distinct[3:] else ""
        lines.append(f"\n  {reason}: {', '.join(map(excerpt, distinct[:3]))}{more}")
    message = "these words are not rule text, and were left out:" + "".join(lines)
    return [Diagnostic("left-out", message, "note")] if lines else []


def _has_changes(items: list[Item]) -> bool:
    breaks = (item.ending for item in items if isinstance(item, Paragraph))
    return any(text.marks.strip(PLAIN) for text in texts(items)) or any(mark != PLAIN for mark in breaks)


def _outline(items: list[Item], side: Side, log: Log, literal: bool) -> Provision:
    entries = side_entries(items, side, log)
    earlier = len(log.set_aside)
    root = build_outline(entries, log, literal=literal)
    kept = [*outline_texts(root), *(text for _, text in log.set_aside[earlier:])]
    account(block_texts(entry.block for entry in entries), kept, log)
    return root


def as_passage(provision: Provision, path: str = "") -> Passage:
    children = (as_passage(child, f"{path}/{child.label}".removeprefix("/")) for child in provision.children)
    blocks, closing = tuple(provision.blocks), tuple(provision.closing)
    return Passage(path, provision.label, provision.heading, blocks, tuple(children), closing)
