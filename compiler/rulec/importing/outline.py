"""Builds a tree of provisions from a document's paragraphs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import chain, count
from typing import Any, NamedTuple

from rulec.document.blocks import Block, Paragraph, Table
from rulec.document.labels.recognition import (
    DECIMAL,
    PARAGRAPH,
    SUPPLEMENT,
    Label,
    Position,
    is_title,
    label_key,
    spell,
)
from rulec.document.passage import Passage
from rulec.document.stars import is_stars
from rulec.document.text import NO_TEXT, Text
from rulec.formats.reading import limits
from rulec.formats.reading.continuation import SAME_INDENT
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.clues import HEADING, Placement
from rulec.importing.entries import Opening, OutlineEntry, may_head_division, paragraph_words, read_entries
from rulec.importing.guide import Known
from rulec.importing.headings import heading_and_text
from rulec.importing.notes import opening_mark
from rulec.importing.unlabeled import as_heading, is_history

_LIST_ITEM_END = re.compile(r"(?:[;,]|\band|\bor)$")
_OMISSION = "mark of omitted text"


class Outline(NamedTuple):
    root: Passage
    note_holders: set[str]  # The passages that have notes in the rulebook.


def build_outline(
    blocks: Mapping[int, Block], known: Mapping[int, Known], log: ReadingLog, *, literal: bool = False
) -> Outline:
    """The outline of numbered blocks. With `literal`, stars and "No Change." stay as text."""
    builder = _OutlineBuilder(log, literal)
    entries = read_entries(blocks, known)
    for entry, following in zip(entries, [*entries[1:], None], strict=False):
        builder.take(entry, following)
    return Outline(builder.root.finished(), builder.note_holders)


@dataclass(eq=False)
class _OpenPassage:
    """A passage that may still gain words and children. `own` has its label, and `known` its id in the rulebook."""

    own: Passage
    rank: int = -1
    indent: float | None = None
    known: str | None = None
    blocks: list[Block] = field(default_factory=list)
    children: list["_OpenPassage"] = field(default_factory=list)
    closing: list[Block] = field(default_factory=list)
    labels: set[str] = field(default_factory=set)  # The keys of its children's.

    def add(self, block: Block) -> None:
        """Adds words of its own, which come after any children that it has so far."""
        (self.closing if self.children or self.closing else self.blocks).append(block)

    def finished(self) -> Passage:
        children = tuple(child.finished() for child in self.children)
        return replace(self.own, blocks=tuple(self.blocks), children=children, closing=tuple(self.closing))


class _OutlineBuilder:
    """Takes a document's entries in order, and puts the words of each in a provision."""

    def __init__(self, log: ReadingLog, literal: bool) -> None:
        self.log = log
        self.literal = literal
        self.root = _OpenPassage(Passage("", ""))
        self.open = [self.root]  # From the root down to the latest provision.
        self.awaits_heading = False  # The last entry was a division's label and nothing more.
        self.caption: OutlineEntry | None = None  # It stands above the next label.
        self.note_holders: set[str] = set()

    def take(self, entry: OutlineEntry, following: OutlineEntry | None) -> None:
        may_be_heading, self.awaits_heading = self.awaits_heading, False
        if self._repeats_heading(entry) and not self.literal:
            self.log.leave_out("repeated heading", entry.words)
        elif entry.openings and self._open(entry, 0):
            self._take_labeled(entry, following)
        elif entry.may_be_caption and not self.caption:
            self.caption = entry
        elif entry.is_omission and not self.literal:
            self._take_omission(entry)
        elif may_be_heading and may_head_division(entry):
            self._set(heading=as_heading(_text_of(entry)))
        else:
            self._take_unlabeled(entry)

    def _set(self, **own: Any) -> None:
        self.open[-1].own = replace(self.open[-1].own, **own)

    def _repeats_heading(self, entry: OutlineEntry) -> bool:
        """Whether it heads a division that is open already. An exhibit may repeat those before each part."""
        label = entry.label
        if label is None or len(entry.openings) != 1:
            return False
        depth = entry.placements[0].depth
        if depth is None or label.rank >= DECIMAL or depth + 1 >= len(self.open):
            return False
        division = self.open[depth + 1].own
        rest = re.sub(r"(?i)[ —–-]*\(?cont(?:inued|'d|\.)\)?$", "", label.rest)
        return label_key(division.label) == label_key(label.text) and rest in ("", division.heading.plain)

    def _open(self, entry: OutlineEntry, index: int) -> bool:
        """Opens a provision for one of an entry's labels, unless that has to stay as text."""
        opening, placement = entry.openings[index], entry.placements[index]
        is_sure = opening.is_printed and not opening.is_inline
        if placement.depth is None:
            if is_sure:
                self._doubt_label(entry, "fits no list here, so it was kept as text")
            return False
        parent = self.open[min(placement.depth, len(self.open) - 1)]
        label = opening.label.text if opening.is_printed else _free_key(opening.label.text, parent.labels)
        if label_key(label) in parent.labels:
            self._doubt_label(entry, "repeats a label, so it was kept as text")
            return False
        own = Passage(
            entry.id_of_label(index), label, shows_label=opening.is_printed, place=entry.block.place
        )
        known = entry.known if index == 0 else None
        self._open_under(
            parent, _OpenPassage(own, opening.label.rank, entry.indent, known and known.passage.id)
        )
        if known and known.passage.notes:
            self.note_holders.add(own.id)
        if is_sure:
            self._doubt_place(entry, placement)
        return True

    def _doubt_place(self, entry: OutlineEntry, placement: Placement) -> None:
        path = " ".join(provision.own.label for provision in self.open[1:])
        if placement.out_of_sequence:
            self._doubt_label(entry, f"is out of sequence, and was read as {path}")
        elif placement.close_call:
            self._doubt_label(entry, f"could stand at two levels, and was read as {path}")

    def _doubt_label(self, entry: OutlineEntry, doubt: str) -> None:
        self.log.unsure("label", f"{excerpt(entry.words)} {doubt}", entry.block.place)

    def _open_under(self, parent: _OpenPassage, provision: _OpenPassage) -> None:
        """Adds a child to an open passage, and closes those that were open under it."""
        # Words cannot stand between two children, so they stay with the one before.
        for block in parent.closing:
            (parent.children[-1].add if parent.children else parent.blocks.append)(block)
        parent.closing = []
        parent.children.append(provision)
        parent.labels.add(label_key(provision.own.label))
        self.open[self.open.index(parent) + 1 :] = [provision]

    def _take_labeled(self, entry: OutlineEntry, following: OutlineEntry | None) -> None:
        """Gives each provision that an entry opens the words between its label and the next."""
        if isinstance(entry.block, Table) or entry.block.is_bullet:
            self.open[-1].add(entry.block)  # It is all that a provision with no label begins with.
            return
        caption, self.caption = self.caption, None
        if caption:
            self._set(heading=as_heading(_text_of(caption)), heading_above=True)
        current = entry.openings[0]
        for index, opening in enumerate(entry.openings[1:], start=1):
            holder = self.open[-1]
            if self._open(entry, index):
                self._give_words(holder, entry, current, opening.start, has_more=True)
                current = opening
            elif not opening.is_inline:
                break
        if entry.no_change and current is entry.openings[-1] and not self.literal:
            self._take_unchanged(entry)
        else:
            has_more = following is not None and not (following.label and following.label.rank < SUPPLEMENT)
            self._give_words(self.open[-1], entry, current, len(entry.words), has_more=has_more)

    def _give_words(
        self, provision: _OpenPassage, entry: OutlineEntry, opening: Opening, end: int, *, has_more: bool
    ) -> None:
        assert isinstance(entry.block, Paragraph)
        label = opening.label
        start = entry.words.rindex(label.rest) if label.rest else end
        words = entry.block.text[start : min(end, start + len(label.rest))].tidy()
        if label.readings[0].style == HEADING:
            heading, text = words, NO_TEXT
        elif not opening.is_printed or provision.own.heading_above:
            heading, text = NO_TEXT, words
        else:
            heading, text = heading_and_text(
                label.rank, words, is_set_as_heading=entry.is_heading, has_more=has_more
            )
        provision.own = replace(
            provision.own, label_ending=label.ending, heading=as_heading(heading) or provision.own.heading
        )
        self.awaits_heading = opening.is_printed and not label.rest and label.rank < SUPPLEMENT
        self.log.leave_out("ornament", label.lead)
        if text:
            # Where the whole line is bold as a heading is, that is no emphasis.
            own = text.restyled(drop=["bold"]) if entry.is_heading and text.is_all("bold") else text
            provision.blocks.append(replace(entry.block, text=own, role="body", depth=0))

    def _take_unchanged(self, entry: OutlineEntry) -> None:
        """Takes "(a) No Change.", or "(a) – (c) No Change.", which opens the rest of its range too."""
        assert entry.no_change
        first, parent, label = self.open[-1], self.open[-2], entry.openings[-1].label
        heading = entry.no_change.heading if label.rank < DECIMAL else ""
        self._set(
            omitted=True,
            label_ending=label.ending if heading else "",
            heading=Text.of(heading) or first.own.heading,
        )
        self.log.leave_out(_OMISSION, label.rest.removeprefix(heading))
        reading, through = entry.placements[-1].reading, entry.no_change.through
        if entry.no_change.is_doubtful:
            self._doubt_label(entry, "ends inside another list, so see that what follows it is in its place")
        if through and reading:
            self._open_range(entry, first, parent, reading, through)
        if entry.no_change.is_vague:
            self._mark_abridged(0)

    def _open_range(
        self,
        entry: OutlineEntry,
        first: _OpenPassage,
        parent: _OpenPassage,
        reading: Position,
        through: Label,
    ) -> None:
        labels = [*_labels_between(first.own.label, reading, through), through.text]
        for index, implied in enumerate(labels, start=len(entry.openings)):
            if label_key(implied) not in parent.labels:
                own = Passage(
                    entry.id_of_label(index), implied, omitted=True, implied=True, place=first.own.place
                )
                self._open_under(parent, _OpenPassage(own, first.rank, first.indent))

    def _take_omission(self, entry: OutlineEntry) -> None:
        """Marks as abridged each open provision that the omitted text may belong to."""
        self.log.leave_out(_OMISSION, entry.words)
        last = self.open[-1]
        if (
            len(last.blocks) == 1
            and not last.children
            and not is_stars(entry.words)
            and _is_caption(last.blocks[0])
        ):
            # "(c) Waiver." and "No change." on two lines.
            self.log.leave_out(_OMISSION, last.blocks.pop().plain)
            self._set(omitted=True)
            return
        self._mark_abridged(min(entry.next_depth, len(self.open) - 1))

    def _mark_abridged(self, outermost: int) -> None:
        for provision in self.open[outermost:]:
            provision.own = replace(provision.own, abridged=True)

    def _take_unlabeled(self, entry: OutlineEntry) -> None:
        if self.caption:  # Its label turned out to be text.
            caption, self.caption = self.caption, None
            self._take_unlabeled(caption)
        depth = self._depth_of_owner(entry)
        del self.open[depth + 1 :]
        block = entry.block
        # Only a provision's heading is set as one, however the document set this paragraph.
        if isinstance(block, Paragraph) and block.role == "heading":
            block = replace(block, role="body", depth=0)
        owner = self.open[depth]
        is_known_closing = (
            entry.known and entry.known.part == "closing" and entry.known.passage.id == owner.known
        )
        (owner.closing.append if is_known_closing else owner.add)(block)

    def _depth_of_owner(self, entry: OutlineEntry) -> int:
        """Which open provision some unlabeled words belong to. They can close only one with no children to come."""
        depth, outermost = len(self.open) - 1, entry.next_depth + 1
        known = [
            at for at, held in enumerate(self.open) if entry.known and held.known == entry.known.passage.id
        ]
        if known and known[0] >= min(outermost, depth):
            return known[0]
        if is_history(entry.words):
            rule = max((at for at, held in enumerate(self.open) if held.rank < SUPPLEMENT), default=depth)
            return min(depth, max(rule, outermost))
        if isinstance(entry.block, Paragraph) and (entry.block.is_bullet or opening_mark(entry.block)):
            holders = (
                at
                for at, held in enumerate(self.open)
                if held.own.id in self.note_holders and at >= outermost
            )
            return depth if entry.block.is_bullet else max(holders, default=depth)
        while depth > outermost and self._ends_list(depth, entry):
            depth -= 1
        return depth

    def _ends_list(self, depth: int, entry: OutlineEntry) -> bool:
        """Whether an unlabeled block comes after the list whose last item is open at a depth."""
        item, parent = self.open[depth], self.open[depth - 1]
        if item.own.omitted and not item.blocks:
            return True
        if item.rank < PARAGRAPH or isinstance(entry.block, Table):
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
        message = f"{excerpt(entry.words)} was put in {owner.own.label}, but may belong to {other.own.label}"
        self.log.unsure("unlabelled", message, entry.block.place)
        return ends


def _is_caption(block: Block) -> bool:
    words = paragraph_words(block)
    return is_title(words) and not re.search(r"\d|(?i:reserved)", words)


def _text_of(entry: OutlineEntry) -> Text:
    return entry.block.text if isinstance(entry.block, Paragraph) else NO_TEXT


def _free_key(key: str, taken: set[str]) -> str:
    numbered = (f"{stem} {number}" for number in count(2) for stem in (key, "Text"))
    return next(free for free in chain([key], numbered) if label_key(free) not in taken)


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
    return [f"{word} {number}" for number in numbers] if word and counter.isdigit() else []
