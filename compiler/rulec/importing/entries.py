"""Reads what the first words of each block say about the outline: its labels, and where they go."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

from rulec.document.blocks import Block, Paragraph
from rulec.document.labels.recognition import (
    DECIMAL,
    PARAGRAPH,
    SUPPLEMENT,
    Label,
    Position,
    is_phrase,
    leading_label,
    paragraph_label,
    spell,
)
from rulec.formats.reading import limits
from rulec.formats.reading.continuation import ends_sentence
from rulec.importing import unlabeled
from rulec.importing.clues import DEFINITION, HEADING, LEAD_IN, Clue, Placement
from rulec.importing.guide import Known
from rulec.importing.nesting import nest
from rulec.importing.notes import opening_mark
from rulec.importing.omissions import NoChange, is_omitted_text, no_change_after

_UNKNOWN_DIVISION = 0  # The rank of a word that labels are not known to start with.
# A first subparagraph on its parent's line, as in "(a) Entry. (1) An order …".
_INLINE_LABEL = re.compile(
    r"(?:(?<=[.:?][”\"’)] )|(?<=[.:?–—] )|(?<=[–—]))(?=\((?:1|a|i|A|I)\)[ (]|(?:1|i|a|A)\. [A-Z“\"])"
)
# The same after a caption with no stop, as in "(a) Entry (1) An order …". "Tier (1) Members" is a reference.
_BARE_CAPTION = re.compile(r"(?P<caption>[^.:;()]{3,120}) (?=(?:\((?:1|a|i|A|I)\))+ [A-Z\[“\"])")
_CITES = re.compile(
    r"(?i)(?:paragraph|section|clause|rule|item|tier|note|\b(?:in|of|to|under|and|or|see|one)|[\d,])s?$"
)


@dataclass(frozen=True)
class Opening:
    """What may open a provision, from `start` in its block. With no label to print, that is only a key."""

    label: Label
    start: int = 0
    is_printed: bool = True
    is_inline: bool = False


@dataclass
class OutlineEntry:
    """A block of the document, and what its first words say about the outline."""

    number: int
    block: Block
    openings: list[Opening]  # "(f)(1)" is two.
    known: Known | None = None
    no_change: NoChange | None = None
    is_omission: bool = False  # It stands for omitted text, without saying which.
    may_be_caption: bool = False
    placements: list[Placement] = field(default_factory=list)  # One for each opening.
    next_depth: int = 0  # That of the next label after this block.

    @property
    def words(self) -> str:
        return paragraph_words(self.block)

    @property
    def label(self) -> Label | None:
        """Its first label, if it prints one."""
        return next((opening.label for opening in self.openings[:1] if opening.is_printed), None)

    @property
    def is_heading(self) -> bool:
        is_known = self.known is not None and self.known.part == "heading"
        return is_known or (isinstance(self.block, Paragraph) and self.block.role == "heading")

    @property
    def indent(self) -> float | None:
        return self.block.indent if isinstance(self.block, Paragraph) else None

    def id_of_label(self, index: int) -> str:
        """The id of the passage that one of its labels opens, which is the same on both sides of a document."""
        return f"{self.number}.{index}"


def paragraph_words(block: Block) -> str:
    """A paragraph's words. Those of a table or a bullet say nothing about the outline."""
    return block.plain if isinstance(block, Paragraph) and not block.is_bullet else ""


def read_entries(blocks: Mapping[int, Block], known: Mapping[int, Known]) -> list[OutlineEntry]:
    """An entry for each numbered block, with its labels placed."""
    entries = [_entry(number, block, known.get(number)) for number, block in blocks.items()]
    _unlabel_false_divisions(entries)
    _open_unlabeled(entries)
    placements = iter(nest(list(_clues(entries))))
    for entry in entries:
        entry.placements = [next(placements) for _ in entry.openings]
    _set_next_depths(entries)
    return entries


def _entry(number: int, block: Block, known: Known | None) -> OutlineEntry:
    words = paragraph_words(block)
    entry = OutlineEntry(number, block, [], known)
    if isinstance(block, Paragraph) and opening_mark(block):
        return entry
    entry.openings = _known_openings(words, known) if known else _leading_labels(words)
    if entry.openings and entry.openings[-1].is_printed:
        entry.no_change = no_change_after(entry.openings[-1].label)
    entry.is_omission = not entry.openings and not known and is_omitted_text(words)
    if entry.openings and not entry.no_change and not (known and len(known.words) >= len(words)):
        entry.openings += _inline_labels(words, entry.openings[-1].label)
    return entry


def _known_openings(words: str, known: Known) -> list[Opening]:
    """The rulebook says whether a line opens a provision, and where its label ends."""
    passage, labels = known.passage, _leading_labels(words)
    if not known.opens:
        return []
    if not passage.shows_label:
        style = HEADING if known.part == "heading" else DEFINITION
        return [_unprinted(passage.label, style, words)]
    printed = passage.printed_label
    if not words.startswith(printed) or words[len(printed) : len(printed) + 1] not in ("", " "):
        return labels
    rank = SUPPLEMENT - 1 if known.part == "heading" else PARAGRAPH
    readings = labels[0].label.readings if labels else (Position(printed, 1, rank),)
    own = Opening(Label(passage.label, readings, words[len(printed) :].strip(), passage.label_ending))
    return labels if len(labels) > 1 and len(known.words) < len(words) else [own]


def _unprinted(key: str, style: str, words: str) -> Opening:
    rank = SUPPLEMENT if style == HEADING else PARAGRAPH
    return Opening(Label(key, (Position(style, 1, rank),), words), is_printed=False)


def _leading_labels(words: str, start: int = 0) -> list[Opening]:
    openings: list[Opening] = []
    label = paragraph_label(words[start:]) if start else leading_label(words)
    while label and len(openings) < limits.OUTLINE_DEPTH:
        openings.append(Opening(label, start))
        start = len(words) - len(label.rest)
        label = paragraph_label(label.rest) if label.rest.startswith("(") else None
    return openings


def _inline_labels(words: str, last: Label) -> Iterator[Opening]:
    """The first item of each list that may begin on this line, unless its second item is on the line too."""
    position = len(words) - len(last.rest)
    for _ in range(limits.OUTLINE_DEPTH):
        start = _start_of_inline_label(words, position)
        chain = _leading_labels(words, start) if start else []
        if not chain or _runs_on(chain[0].label):
            return
        yield from (replace(opening, is_inline=True) for opening in chain)
        position = len(words) - len(chain[-1].label.rest)


def _start_of_inline_label(words: str, position: int) -> int | None:
    bare = _BARE_CAPTION.match(words, position)
    if bare and is_phrase(bare["caption"]) and not _CITES.search(bare["caption"]):
        return bare.end()
    found = _INLINE_LABEL.search(words, position + 1)
    return found.start() if found else None


def _runs_on(first: Label) -> bool:
    """Whether the second item of a list follows its first within the paragraph."""
    seconds = "|".join(
        re.escape(spell(reading.style, 2)) for reading in first.readings if reading.number == 1
    )
    return bool(
        re.search(rf"(?:[.;,]|[;,] (?:and|or)) (?:{seconds}) (?!of |above|below|and |or )", first.rest)
    )


def _unlabel_false_divisions(entries: list[OutlineEntry]) -> None:
    """Reads the likes of "Tier 1" and "Example 2" as text. Unlike "Options 4", they never head sections."""
    labeled = [(entry, entry.label) for entry in entries if entry.label]
    doubtful = {at: pair for at, pair in enumerate(labeled) if pair[1].rank == _UNKNOWN_DIVISION}
    division_words = {
        label.readings[0].style
        for at, (entry, label) in doubtful.items()
        if entry.known or _heads_divisions(labeled, at)
    }
    # "Tier 1 Fees" and "Tier 1 Rebates" cannot both be the one division.
    titles = {
        (label.readings[0].style, label.text, label.rest) for _, label in doubtful.values() if label.rest
    }
    uses = Counter((word, text) for word, text, rest in titles if "cont" not in rest.lower())
    division_words -= {word for (word, _), count in uses.items() if count > 1}
    for entry, label in doubtful.values():
        if label.readings[0].style not in division_words and not entry.known:
            entry.openings, entry.no_change = [], None


def _heads_divisions(labeled: list[tuple[OutlineEntry, Label]], at: int) -> bool:
    """Whether an entry has the document's first label, or is a heading over a known kind of division."""
    if at == 0:
        return True
    if at + 1 == len(labeled):
        return False
    (entry, label), (_, following) = labeled[at], labeled[at + 1]
    return (entry.is_heading or bool(label.rest)) and _UNKNOWN_DIVISION < following.rank < SUPPLEMENT


def _open_unlabeled(entries: list[OutlineEntry]) -> None:
    """Offers each heading, definition and lead-in as a provision that prints no label. The nesting may refuse it."""
    has_labels = any(entry.label for entry in entries)
    for before, entry, after in zip([None, *entries], entries, [*entries[1:], None], strict=False):
        next_label = after.label if after else None
        is_over_paragraph = next_label is not None and next_label.rank >= DECIMAL
        if entry.known:
            entry.may_be_caption = entry.known.part == "caption" and is_over_paragraph
        elif (
            not entry.openings
            and not entry.is_omission
            and not _is_awaited_heading(entry, before)
            and entry.words
        ):
            style, key = _unlabeled_kind(entry, before, after, has_labels)
            entry.may_be_caption = style == HEADING and is_over_paragraph
            if style:
                entry.openings = [_unprinted(unlabeled.key_for(key), style, entry.words)]
            if style == DEFINITION:
                entry.openings += _inline_labels(entry.words, entry.openings[0].label)


def _is_awaited_heading(entry: OutlineEntry, before: OutlineEntry | None) -> bool:
    """Whether it is the heading of a division whose label has a line to itself."""
    label = before.label if before else None
    return label is not None and label.rank < SUPPLEMENT and not label.rest and may_head_division(entry)


def may_head_division(entry: OutlineEntry) -> bool:
    is_title = unlabeled.is_set_as_heading(entry.block) or unlabeled.reads_as_heading(entry.block)
    return is_title and not entry.known and not entry.words.endswith((".", ":"))


def _unlabeled_kind(
    entry: OutlineEntry, before: OutlineEntry | None, after: OutlineEntry | None, has_labels: bool
) -> tuple[str, str]:
    """The style of provision that a paragraph may open, if any, and the words for its key."""
    block, next_label = entry.block, after.label if after else None
    assert isinstance(block, Paragraph)
    if opening_mark(block) or unlabeled.is_history(entry.words):
        return "", ""
    if unlabeled.is_set_as_heading(block):
        return HEADING, entry.words
    # Plain words must stand alone between whole sentences, and over something that they could head.
    stands_alone = (
        before is None
        or not before.words
        or bool(before.openings and before.label and before.label.rank < DECIMAL)
        or (ends_sentence(before.words) and not before.words.endswith(":"))
    )
    if stands_alone and after and unlabeled.reads_as_heading(block):
        heads_text = not has_labels and not unlabeled.reads_as_heading(after.block)
        if heads_text or (
            next_label and next_label.rank != SUPPLEMENT and (before or next_label.rank >= DECIMAL)
        ):
            return HEADING, entry.words
    if term := unlabeled.defined_term(block):
        return DEFINITION, term
    opens_list = (
        next_label is not None
        and next_label.rank == PARAGRAPH
        and any(first.number == 1 for first in next_label.readings)
    )
    return (LEAD_IN, entry.words) if opens_list else ("", "")


def _clues(entries: list[OutlineEntry]) -> Iterator[Clue]:
    after_omission = after_colon = after_heading = False
    for entry, following in pairwise([*entries, None]):
        assert entry
        next_rank = following.label.rank if following and following.label else PARAGRAPH
        shared = Clue(
            (), after_omission=after_omission, next_rank=next_rank, may_be_caption=entry.may_be_caption
        )
        for index, opening in enumerate(entry.openings):
            is_first, is_last = index == 0, index == len(entry.openings) - 1
            through = entry.no_change.through if entry.no_change and is_last else None
            yield replace(
                shared,
                readings=opening.label.readings,
                indent=entry.indent if is_first and not entry.is_heading else None,
                level=entry.block.depth if entry.is_heading and isinstance(entry.block, Paragraph) else 0,
                after_colon=after_colon and is_first,
                after_heading=after_heading,
                chained=not is_first,
                is_inline=opening.is_inline,
                through=through.readings if through else (),
                known=(entry.known.passage.id, entry.known.parent) if entry.known and is_first else None,
            )
        if entry.label or entry.is_omission:
            after_omission = entry.is_omission or bool(entry.no_change and entry.no_change.is_vague)
        after_colon = entry.words.endswith(":")
        after_heading = bool(entry.openings) and entry.openings[0].label.readings[0].style == HEADING


def _set_next_depths(entries: list[OutlineEntry]) -> None:
    depth = 0
    for entry in reversed(entries):
        entry.next_depth = depth
        if entry.placements and entry.placements[0].depth is not None:
            depth = entry.placements[0].depth
