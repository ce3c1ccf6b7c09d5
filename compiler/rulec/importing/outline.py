"""Builds a tree of provisions from a document's paragraphs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from rulec.document.blocks import NOWHERE, Block, Paragraph, Place, Table
from rulec.document.labels.recognition import (
    DECIMAL,
    PARAGRAPH,
    SUPPLEMENT,
    Label,
    Position,
    is_title,
    label_key,
    leading_label,
    spell,
)
from rulec.document.passage import Passage
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading import limits
from rulec.formats.reading.continuation import SAME_INDENT
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.entries import NO_CHANGE_WORDS, OutlineEntry, paragraph_words, read_entries

_LIST_ITEM_END = re.compile(r"(?:[;,]|\band|\bor)$")
_NO_CHANGE_AFTER_HEADING = re.compile(r"(?i)(?:^|\.? )(no changes?)\.?$")
_OMISSION = "mark of omitted text"
_LONGEST_ABBREVIATION = 3  # Letters. The full stop of "Inc." ends no heading.
_HEADING_LENGTH = 80  # Characters. Longer words are a heading only if they are set or capitalized as one.


def build_outline(blocks: Mapping[int, Block], log: ReadingLog, *, literal: bool = False) -> Passage:
    """The outline of numbered blocks. With `literal`, stars and "No Change." stay as text."""
    builder = _OutlineBuilder(log, literal)
    for entry in read_entries(blocks):
        builder.take(entry)
    return builder.root.finished()


@dataclass(eq=False)
class _OpenPassage:
    """A passage that may still gain words and children."""

    id: str
    label: str
    place: Place = NOWHERE
    indent: float | None = None
    label_ending: str = ""
    heading: str = ""
    blocks: list[Block] = field(default_factory=list)
    children: list["_OpenPassage"] = field(default_factory=list)
    closing: list[Block] = field(default_factory=list)
    omitted: bool = False
    abridged: bool = False

    def add(self, block: Block) -> None:
        """Adds words of its own, which come after any children that it has so far."""
        (self.closing if self.children else self.blocks).append(block)

    def finished(self) -> Passage:
        return Passage(
            self.id,
            self.label,
            label_ending=self.label_ending,
            heading=Text.of(self.heading),
            blocks=tuple(self.blocks),
            children=tuple(child.finished() for child in self.children),
            closing=tuple(self.closing),
            omitted=self.omitted,
            abridged=self.abridged,
            place=self.place,
        )


class _OutlineBuilder:
    """Takes a document's entries in order, and puts the words of each in a provision."""

    def __init__(self, log: ReadingLog, literal: bool) -> None:
        self.log = log
        self.literal = literal
        self.root = _OpenPassage(id="", label="")
        self.open = [self.root]  # From the root down to the latest provision.
        self.awaits_heading = False  # The last entry was a division's label and nothing more.
        self.used_labels: set[tuple[_OpenPassage, str]] = set()  # Each with its parent.

    def take(self, entry: OutlineEntry) -> None:
        may_be_heading = self.awaits_heading
        self.awaits_heading = False
        if self._repeats_heading(entry):
            self.log.leave_out("repeated heading", entry.words)
        elif opened := self._open_provisions(entry):
            self._take_first_words(entry, opened)
        elif entry.is_omission and not self.literal:
            self._take_omission(entry)
        elif may_be_heading and is_title(entry.words) and not entry.words.endswith((".", ":")):
            self.open[-1].heading = entry.words
        else:
            self._take_unlabeled(entry)

    def _repeats_heading(self, entry: OutlineEntry) -> bool:
        """Whether it heads a division that is open already. An exhibit may repeat those before each part."""
        if len(entry.labels) != 1:
            return False
        label, depth = entry.labels[0], entry.placements[0].depth
        if depth is None or label.rank >= DECIMAL or depth + 1 >= len(self.open):
            return False
        division = self.open[depth + 1]
        return label_key(division.label) == label_key(label.text) and label.rest in ("", division.heading)

    def _open_provisions(self, entry: OutlineEntry) -> int:
        """Opens a provision for each label, until one has to stay as text. Gives how many it opened."""
        for index, (label, placement) in enumerate(zip(entry.labels, entry.placements, strict=True)):
            if placement.depth is None:
                self._doubt_label(entry, "fits no list here, so it was kept as text")
                return index
            depth = min(placement.depth, len(self.open) - 1)
            if self._has_child(self.open[depth], label.text):
                self._doubt_label(entry, "repeats a label, so it was kept as text")
                return index
            provision = _OpenPassage(entry.id_of_label(index), label.text, entry.block.place, entry.indent)
            self._open_under(depth, provision)
            if placement.out_of_sequence:
                self._doubt_label(entry, f"is out of sequence, and was read as {self._open_labels()}")
            elif placement.close_call:
                self._doubt_label(entry, f"could stand at two levels, and was read as {self._open_labels()}")
        return len(entry.labels)

    def _doubt_label(self, entry: OutlineEntry, doubt: str) -> None:
        self.log.unsure("label", f"{excerpt(entry.words)} {doubt}", entry.block.place)

    def _open_labels(self) -> str:
        return " ".join(provision.label for provision in self.open[1:])

    def _has_child(self, parent: _OpenPassage, label: str) -> bool:
        return (parent, label_key(label)) in self.used_labels

    def _open_under(self, depth: int, provision: _OpenPassage) -> None:
        """Adds a child to the open passage at a depth, and closes those that were open under it."""
        parent = self.open[depth]
        # Words cannot stand between two children, so they stay with the one before.
        for block in parent.closing:
            parent.children[-1].add(block)
        parent.closing = []
        parent.children.append(provision)
        self.used_labels.add((parent, label_key(provision.label)))
        self.open[depth + 1 :] = [provision]

    def _take_first_words(self, entry: OutlineEntry, opened: int) -> None:
        """Gives the provision that was just opened the words after its label."""
        provision = self.open[-1]
        label = entry.labels[opened - 1]
        is_unchanged = opened == len(entry.labels) and (entry.says_no_change or is_stars(label.rest))
        if is_unchanged and not self.literal:
            self._take_unchanged(entry)
            return
        provision.label_ending = label.ending
        provision.heading, text = _heading_and_text(label, entry.is_heading)
        if label.rank < DECIMAL:
            self.awaits_heading = not label.rest and label.rank < SUPPLEMENT
            if not self.literal:
                text = self._take_no_change_after_heading(provision, text)
        if text:
            provision.blocks.append(Paragraph.of(text))

    def _take_no_change_after_heading(self, division: _OpenPassage, text: str) -> str:
        """Reads the end of "Section 5. Fees. No Change." Gives what is left of the text after the heading."""
        if found := _NO_CHANGE_AFTER_HEADING.search(division.heading):
            self.log.leave_out(_OMISSION, found[1])
            division.heading = division.heading[: found.start()]
            division.omitted = True
        elif NO_CHANGE_WORDS.match(text):
            self.log.leave_out(_OMISSION, text)
            division.omitted = True
            return ""
        return text

    def _take_unchanged(self, entry: OutlineEntry) -> None:
        """Takes "(a) No Change.", or "(a) – (c) No Change.", which opens the rest of its range too."""
        first = self.open[-1]
        first.omitted = True
        self.log.leave_out(_OMISSION, entry.labels[-1].rest)
        reading = entry.placements[-1].reading
        if not entry.through or not reading:
            return
        depth = len(self.open) - 2  # That of their parent.
        labels = [*_labels_between(first.label, reading, entry.through), entry.through.text]
        for index, label in enumerate(labels, start=len(entry.labels)):
            if not self._has_child(self.open[depth], label):
                sibling = _OpenPassage(
                    entry.id_of_label(index), label, first.place, first.indent, omitted=True
                )
                self._open_under(depth, sibling)

    def _take_omission(self, entry: OutlineEntry) -> None:
        """Marks as abridged each open provision that the omitted text may belong to."""
        self.log.leave_out(_OMISSION, entry.words)
        outermost = min(entry.next_depth, len(self.open) - 1)
        for provision in self.open[outermost:]:
            provision.abridged = True

    def _take_unlabeled(self, entry: OutlineEntry) -> None:
        depth = len(self.open) - 1
        # It can close only a provision that has no more children to come.
        while depth > entry.next_depth + 1 and self._ends_list(depth, entry):
            depth -= 1
        del self.open[depth + 1 :]
        # Only a provision's heading is set as one, however the document set this paragraph.
        block = replace(entry.block, role="body") if isinstance(entry.block, Paragraph) else entry.block
        self.open[depth].add(block)

    def _ends_list(self, depth: int, entry: OutlineEntry) -> bool:
        """Whether an unlabeled block comes after the list whose last item is open at a depth."""
        item, parent = self.open[depth], self.open[depth - 1]
        if item.omitted and not item.blocks:
            return True
        if _is_above_paragraphs(item.label) or isinstance(entry.block, Table):
            return False
        if entry.indent is not None and item.indent is not None and item.indent != (parent.indent or 0):
            return entry.indent < item.indent - SAME_INDENT
        return _is_simple_item(item) and self._guess_end_of_list(item, parent, entry)

    def _guess_end_of_list(self, item: _OpenPassage, parent: _OpenPassage, entry: OutlineEntry) -> bool:
        """Goes by punctuation alone, and says so.

        Items that end in semicolons are parts of one sentence, and what follows is not theirs.
        """
        item_before = parent.children[-2].blocks if len(parent.children) > 1 else []
        ends = bool(item_before and _LIST_ITEM_END.search(paragraph_words(item_before[-1])))
        owner, other = (parent, item) if ends else (item, parent)
        message = f"{excerpt(entry.words)} was put in {owner.label}, but may belong to {other.label}"
        self.log.unsure("unlabelled", message, entry.block.place)
        return ends


def _is_above_paragraphs(label: str) -> bool:
    found = leading_label(label)
    return found is not None and found.rank < PARAGRAPH


def _is_simple_item(item: _OpenPassage) -> bool:
    """Whether an item is a single block that promises nothing more."""
    return len(item.blocks) == 1 and not item.children and not paragraph_words(item.blocks[0]).endswith(":")


def _labels_between(first: str, reading: Position, last: Label) -> list[str]:
    """The labels inside a range, where they can be told. `reading` is how the first label was counted."""
    end = next(position for position in last.readings if position.style == reading.style)
    numbers = range(int(reading.number) + 1, int(end.number))[: limits.OMITTED_RUN]
    if reading.rank >= DECIMAL:
        return [spell(reading.style, number) for number in numbers]
    word, _, counter = first.rpartition(" ")
    return [f"{word} {number}" for number in numbers] if counter.isdigit() else []


def _heading_and_text(label: Label, is_set_as_heading: bool) -> tuple[str, str]:
    """Divides the words after a label. Either part may be empty."""
    words = label.rest
    if label.rank < DECIMAL:
        return _division_heading_and_text(words, is_set_as_heading or label.rank == SUPPLEMENT)
    may_have_heading = label.rank == DECIMAL or is_set_as_heading
    if may_have_heading and is_title(words) and words[-1].isalnum():
        return words, ""
    return "", words


def _division_heading_and_text(words: str, is_set_as_heading: bool) -> tuple[str, str]:
    """Divides what follows "Section 5": a heading, a heading and then text, or only text."""
    first, _, more = words.partition(". ")
    if more and not is_set_as_heading and _is_run_in_heading(first, more):
        return first, more
    if words.startswith("("):
        return "", words
    is_short_phrase = len(words) < _HEADING_LENGTH and words[-1:].isalnum()
    if is_set_as_heading or is_title(words) or is_short_phrase:
        return words, ""
    return "", words


def _is_run_in_heading(first: str, more: str) -> bool:
    """Whether the words before a full stop are a heading to those after it."""
    return is_title(first) and not is_title(more) and len(first.split()[-1]) > _LONGEST_ABBREVIATION
