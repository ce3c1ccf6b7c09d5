"""Reads what the first words of each block say about the outline: its labels, and where they go."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels.recognition import SUPPLEMENT, Label, leading_label, paragraph_label
from rulec.document.stars import is_stars
from rulec.formats.reading import limits
from rulec.importing.nesting import Clue, Placement, nest

NO_CHANGE_WORDS = re.compile(r"(?i)[(\[]?(?:no changes?|unchanged)\.?[)\]]?\.?$")
_THROUGH = re.compile(r"(?:[-–—]+|through|to|and|,) ?")
_UNKNOWN_DIVISION = 0  # The rank of a word that labels are not known to start with.


@dataclass
class OutlineEntry:
    """A block of the document, and what its first words say about the outline."""

    number: int
    block: Block
    labels: list[Label]  # "(f)(1)" is two.
    through: Label | None = None  # The "(c)" of "(a) – (c) No Change."
    says_no_change: bool = False
    is_stars: bool = False
    placements: list[Placement] = field(default_factory=list)  # One for each label.
    next_depth: int = 0  # That of the next label after this block.

    @property
    def words(self) -> str:
        return paragraph_words(self.block)

    @property
    def is_heading(self) -> bool:
        return isinstance(self.block, Paragraph) and self.block.role == "heading"

    @property
    def indent(self) -> float | None:
        return self.block.indent if isinstance(self.block, Paragraph) else None

    @property
    def is_omission(self) -> bool:
        """Whether it stands for omitted text, without saying which."""
        return self.is_stars or (self.says_no_change and not self.labels)

    def id_of_label(self, index: int) -> str:
        """The id of the passage that one of its labels opens, which is the same on both sides of a document."""
        return f"{self.number}.{index}"


def paragraph_words(block: Block) -> str:
    """A paragraph's words. Those of a table say nothing about the outline."""
    return block.plain if isinstance(block, Paragraph) else ""


def read_entries(blocks: Mapping[int, Block]) -> list[OutlineEntry]:
    """An entry for each numbered block, with its labels placed."""
    entries = [_entry(number, block) for number, block in blocks.items()]
    _unlabel_false_divisions(entries)
    placements = iter(nest(list(_clues(entries))))
    for entry in entries:
        entry.placements = [next(placements) for _ in entry.labels]
    _set_next_depths(entries)
    return entries


def _entry(number: int, block: Block) -> OutlineEntry:
    words = paragraph_words(block)
    labels = _leading_labels(words)
    through = _end_of_unchanged_range(labels[-1]) if labels else None
    rest = labels[-1].rest if labels else words
    says_no_change = bool(through or NO_CHANGE_WORDS.match(rest))
    return OutlineEntry(
        number, block, labels, through=through, says_no_change=says_no_change, is_stars=is_stars(words)
    )


def _leading_labels(words: str) -> list[Label]:
    labels: list[Label] = []
    label = leading_label(words)
    while label and len(labels) < limits.OUTLINE_DEPTH:
        labels.append(label)
        label = paragraph_label(label.rest) if label.rest.startswith("(") else None
    return labels


def _end_of_unchanged_range(first: Label) -> Label | None:
    """The last label of "(a) – (c) No Change.", given the first."""
    if dash := _THROUGH.match(first.rest):
        last = leading_label(first.rest[dash.end() :])
    elif first.rank < SUPPLEMENT:
        # The dash of "Section 1 – Section 4" was taken as the first label's punctuation.
        last = leading_label(first.rest)
    else:
        return None
    if last and last.rank == first.rank and NO_CHANGE_WORDS.match(last.rest):
        return last
    return None


def _unlabel_false_divisions(entries: list[OutlineEntry]) -> None:
    """Reads the likes of "Tier 1" and "Example 2" as text. Unlike "Options 4", they never head sections."""
    labeled = [entry for entry in entries if entry.labels]
    doubtful = {at: entry for at, entry in enumerate(labeled) if entry.labels[0].rank == _UNKNOWN_DIVISION}
    division_words = {_first_style(entry) for at, entry in doubtful.items() if _heads_divisions(labeled, at)}
    for entry in doubtful.values():
        if _first_style(entry) not in division_words:
            entry.labels = []
            entry.through = None
            entry.says_no_change = False


def _first_style(entry: OutlineEntry) -> str:
    return entry.labels[0].readings[0].style


def _heads_divisions(labeled: list[OutlineEntry], at: int) -> bool:
    """Whether an entry has the document's first label, or is a heading over a known kind of division."""
    if at == 0:
        return True
    if at + 1 == len(labeled):
        return False
    entry, following = labeled[at], labeled[at + 1]
    looks_like_heading = entry.is_heading or bool(entry.labels[0].rest)
    return looks_like_heading and _UNKNOWN_DIVISION < following.labels[0].rank < SUPPLEMENT


def _clues(entries: list[OutlineEntry]) -> Iterator[Clue]:
    after_omission = after_colon = False
    for entry in entries:
        yield from _clues_of_entry(entry, after_omission, after_colon)
        if entry.labels or entry.is_omission:
            after_omission = entry.is_omission
        after_colon = entry.words.endswith(":")


def _clues_of_entry(entry: OutlineEntry, after_omission: bool, after_colon: bool) -> Iterator[Clue]:
    for index, label in enumerate(entry.labels):
        is_first = index == 0
        is_last = index == len(entry.labels) - 1
        yield Clue(
            label.readings,
            indent=entry.indent if is_first and not entry.is_heading else None,
            after_omission=after_omission,
            after_colon=after_colon and is_first,
            chained=not is_first,
            through=entry.through.readings if entry.through and is_last else (),
        )


def _set_next_depths(entries: list[OutlineEntry]) -> None:
    depth = 0
    for entry in reversed(entries):
        entry.next_depth = depth
        if entry.placements and entry.placements[0].depth is not None:
            depth = entry.placements[0].depth
