"""Paragraphs in order become a tree of provisions."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from rulec.document.blocks import Block, Paragraph, Place, Table
from rulec.document.labels.recognition import (
    DECIMAL,
    PARAGRAPH,
    SUPPLEMENT,
    Label,
    is_title,
    label_key,
    leading_label,
    paragraph_label,
    spell,
)
from rulec.document.passage import Passage
from rulec.document.stars import is_stars
from rulec.document.text import Text
from rulec.formats.reading import limits
from rulec.formats.reading.log import ReadingLog, excerpt
from rulec.importing.nesting import Clue, Placement, nest

_NO_CHANGE = re.compile(r"(?i)[(\[]?(?:no changes?|unchanged)\.?[)\]]?\.?$")
_THROUGH = re.compile(r"(?:[-–—]+|through|to|and|,) ?")
_LIST_ITEM_END = re.compile(r"(?:[;,]|\band|\bor)$")


@dataclass(eq=False)
class _Growing:
    """A passage that may still gain words and children."""

    id: str
    label: str
    place: Place = field(default_factory=Place)
    indent: float | None = None
    heading: str = ""
    blocks: list[Block] = field(default_factory=list)
    children: list["_Growing"] = field(default_factory=list)
    closing: list[Block] = field(default_factory=list)
    omitted: bool = False
    abridged: bool = False

    def finished(self) -> Passage:
        return Passage(
            self.id,
            self.label,
            heading=Text.of(self.heading),
            blocks=tuple(self.blocks),
            children=tuple(child.finished() for child in self.children),
            closing=tuple(self.closing),
            omitted=self.omitted,
            abridged=self.abridged,
            place=self.place,
        )


@dataclass
class _Line:
    """A block of the document, and what its first words say about the outline."""

    number: int
    block: Block
    labels: list[Label]
    through: Label | None = None
    unchanged: bool = False
    stars: bool = False
    placements: list[Placement] = field(default_factory=list)

    @property
    def words(self) -> str:
        return _prose(self.block)

    @property
    def is_heading(self) -> bool:
        return isinstance(self.block, Paragraph) and self.block.role == "heading"

    @property
    def indent(self) -> float | None:
        return self.block.indent if isinstance(self.block, Paragraph) else None

    def id_of_label(self, index: int) -> str:
        """The id of the passage that one of its labels opens, which is the same on both sides of a document."""
        return f"{self.number}.{index}"


def _prose(block: Block) -> str:
    """A paragraph's words. Those of a table say nothing about the outline."""
    return block.plain if isinstance(block, Paragraph) else ""


def build_outline(blocks: Mapping[int, Block], log: ReadingLog, *, literal: bool = False) -> Passage:
    """The outline of numbered blocks. With `literal`, stars and "No Change." stay as text."""
    lines = [_read_line(number, block) for number, block in blocks.items()]
    _doubt_unknown_divisions(lines)
    placements = iter(nest(list(_clues(lines))))
    for line in lines:
        line.placements = [next(placements) for _ in line.labels]
    builder = _Builder(log, literal)
    next_depths = _next_depths(lines)
    for line, next_depth in zip(lines, next_depths, strict=True):
        builder.take(line, next_depth)
    return builder.open[0].finished()


def _read_line(number: int, block: Block) -> _Line:
    text = _prose(block)
    labels: list[Label] = []
    label = leading_label(text)
    while label and len(labels) < limits.OUTLINE_DEPTH:
        labels.append(label)
        label = paragraph_label(label.rest) if label.rest.startswith("(") else None
    line = _Line(number, block, labels, stars=is_stars(text))
    rest = labels[-1].rest if labels else text
    dash = _THROUGH.match(rest)
    # The dash of "Section 1 – Section 4" was taken as the first label's punctuation.
    if labels and (dash or labels[-1].rank < SUPPLEMENT):
        last = leading_label(rest[dash.end() if dash else 0 :])
        if last and last.rank == labels[-1].rank and _NO_CHANGE.match(last.rest):
            line.through, rest = last, last.rest
    line.unchanged = bool(_NO_CHANGE.match(rest))
    return line


def _doubt_unknown_divisions(lines: list[_Line]) -> None:
    """ "Options 4" heads sections, but "Tier 1" and "Example 2" stand inside them."""
    labelled = [line for line in lines if line.labels]
    words = set()
    for index, line in enumerate(labelled):
        label = line.labels[0]
        if label.rank == 0:
            following = labelled[index + 1].labels[0].rank if index + 1 < len(labelled) else PARAGRAPH
            if index == 0 or (0 < following < SUPPLEMENT and (line.is_heading or label.rest)):
                words.add(label.readings[0].style)
    for line in labelled:
        if line.labels[0].rank == 0 and line.labels[0].readings[0].style not in words:
            line.labels, line.through, line.unchanged = [], None, False


def _clues(lines: list[_Line]) -> Iterator[Clue]:
    omission = colon = False
    for line in lines:
        for index, label in enumerate(line.labels):
            through = line.through.readings if line.through and index == len(line.labels) - 1 else ()
            indent = None if index or line.is_heading else line.indent
            yield Clue(label.readings, indent, omission, colon and not index, index > 0, through)
        if line.labels or line.stars or line.unchanged:
            omission = line.stars or (line.unchanged and not line.labels)
        colon = line.words.endswith(":")


def _next_depths(lines: list[_Line]) -> list[int]:
    """For each line, the depth of the next label after it."""
    depths, depth = [], 0
    for line in reversed(lines):
        depths.append(depth)
        if line.placements and line.placements[0].depth is not None:
            depth = line.placements[0].depth
    return depths[::-1]


class _Builder:
    def __init__(self, log: ReadingLog, literal: bool) -> None:
        self.log = log
        self.literal = literal
        self.open = [_Growing("", "")]
        self.awaits_heading = False
        self.taken: set[tuple[_Growing, str]] = set()

    def take(self, line: _Line, next_depth: int) -> None:
        awaited, self.awaits_heading = self.awaits_heading, False
        if self._repeats_heading(line):
            self.log.leave_out("repeated heading", line.words)
            return
        placed = 0
        for label, placement in zip(line.labels, line.placements, strict=True):
            if not self._open(label, placement, line, placed):
                break
            placed += 1
        if placed:
            self._first_words(line, placed)
        elif (line.stars or (line.unchanged and not line.labels)) and not self.literal:
            self._omission(line, next_depth)
        elif awaited and is_title(line.words) and line.words[-1] not in ".:":
            self.open[-1].heading = line.words
        else:
            self._unlabelled(line, next_depth)

    def _open(self, label: Label, placement: Placement, line: _Line, index: int) -> bool:
        words = excerpt(line.words)
        if placement.depth is None:
            self.log.unsure("label", f"{words} fits no list here, so it was kept as text", line.block.place)
            return False
        depth = min(placement.depth, len(self.open) - 1)
        parent = self.open[depth]
        if (parent, label_key(label.text)) in self.taken:
            self.log.unsure("label", f"{words} repeats a label, so it was kept as text", line.block.place)
            return False
        if parent.closing:
            # Words cannot stand between two children, so they stay with the one before.
            holder = parent.children[-1]
            (holder.closing if holder.children else holder.blocks).extend(parent.closing)
            parent.closing = []
        provision = _Growing(line.id_of_label(index), label.text, line.block.place, line.indent)
        self._adopt(parent, provision)
        self.open[depth + 1 :] = [provision]
        where = " ".join(each.label for each in self.open[1:])
        if placement.out_of_sequence:
            self.log.unsure("label", f"{words} is out of sequence, and was read as {where}", line.block.place)
        elif placement.close_call:
            self.log.unsure(
                "label", f"{words} could stand at two levels, and was read as {where}", line.block.place
            )
        return True

    def _repeats_heading(self, line: _Line) -> bool:
        """An exhibit may print the chain of headings again before each part."""
        depth = line.placements[0].depth if len(line.labels) == 1 else None
        if depth is None or line.labels[0].rank >= DECIMAL or depth + 1 >= len(self.open):
            return False
        held, label = self.open[depth + 1], line.labels[0]
        return label_key(held.label) == label_key(label.text) and label.rest in ("", held.heading)

    def _adopt(self, parent: _Growing, child: _Growing) -> None:
        parent.children.append(child)
        self.taken.add((parent, label_key(child.label)))

    def _first_words(self, line: _Line, placed: int) -> None:
        provision, label = self.open[-1], line.labels[placed - 1]
        rest = label.rest
        if not self.literal and placed == len(line.labels) and (line.unchanged or is_stars(rest)):
            self._unchanged(line)
            return
        if label.rank < DECIMAL:
            provision.heading, rest = _split_heading(rest, line.is_heading or label.rank == SUPPLEMENT)
            self.awaits_heading = not label.rest and label.rank < SUPPLEMENT
            tail = re.search(r"(?i)(?:^|\.? )(no changes?)\.?$", provision.heading)
            if not self.literal and (tail or _NO_CHANGE.match(rest)):
                self.log.leave_out("mark of omitted text", tail[1] if tail else rest)
                provision.heading = provision.heading[: tail.start()] if tail else provision.heading
                provision.omitted, rest = True, rest if tail else ""
        elif is_title(rest) and rest[-1].isalnum() and (label.rank == DECIMAL or line.is_heading):
            provision.heading, rest = rest, ""
        if rest:
            provision.blocks.append(Paragraph.of(rest))

    def _unchanged(self, line: _Line) -> None:
        first, reading = self.open[-1], line.placements[-1].reading
        first.omitted = True
        self.log.leave_out("mark of omitted text", line.labels[-1].rest)
        if not (line.through and reading):
            return
        last = next(each for each in line.through.readings if each.style == reading.style)
        numbers = range(int(reading.number) + 1, int(last.number))[: limits.OMITTED_RUN]
        if reading.rank >= DECIMAL:
            between = [spell(reading.style, number) for number in numbers]
        else:
            word, _, counter = first.label.rpartition(" ")
            between = [f"{word} {number}" for number in numbers] if counter.isdigit() else []
        for index, label in enumerate([*between, line.through.text], len(line.labels)):
            if (self.open[-2], label_key(label)) not in self.taken:
                self.open[-1] = _Growing(
                    line.id_of_label(index), label, first.place, first.indent, omitted=True
                )
                self._adopt(self.open[-2], self.open[-1])

    def _omission(self, line: _Line, next_depth: int) -> None:
        self.log.leave_out("mark of omitted text", line.words)
        for provision in self.open[min(next_depth, len(self.open) - 1) :]:
            provision.abridged = True

    def _unlabelled(self, line: _Line, next_depth: int) -> None:
        depth = len(self.open) - 1
        # It can close only a provision that has no more children to come.
        while depth > next_depth + 1 and self._ends_list(depth, line):
            depth -= 1
        del self.open[depth + 1 :]
        holder = self.open[depth]
        # Only a provision's heading is set as one, however the document set this paragraph.
        block = replace(line.block, role="body") if isinstance(line.block, Paragraph) else line.block
        (holder.closing if holder.children else holder.blocks).append(block)

    def _ends_list(self, depth: int, line: _Line) -> bool:
        item, parent = self.open[depth], self.open[depth - 1]
        label = leading_label(item.label)
        if item.omitted and not item.blocks:
            return True
        if (label and label.rank < PARAGRAPH) or isinstance(line.block, Table):
            return False
        if line.indent is not None and item.indent is not None and item.indent != (parent.indent or 0):
            return line.indent < item.indent - 4
        if len(item.blocks) > 1 or item.children or not item.blocks or _prose(item.blocks[0]).endswith(":"):
            return False
        # Items that end in semicolons are parts of one sentence, and what follows is not theirs.
        earlier = parent.children[-2].blocks if len(parent.children) > 1 else []
        closes = bool(earlier and _LIST_ITEM_END.search(_prose(earlier[-1])))
        owner, other = (parent, item) if closes else (item, parent)
        self.log.unsure(
            "unlabelled",
            f"{excerpt(line.words)} was put in {owner.label}, but may belong to {other.label}",
            line.block.place,
        )
        return closes


def _split_heading(words: str, styled: bool) -> tuple[str, str]:
    """What follows "Section 5": a heading, a heading and then text, or only text."""
    first, _, more = words.partition(". ")
    if more and is_title(first) and not is_title(more) and not styled and len(first.split()[-1]) > 3:
        return first, more
    if not words.startswith("(") and (
        styled or is_title(words) or (len(words) < 80 and words[-1:].isalnum())
    ):
        return words, ""
    return "", words
