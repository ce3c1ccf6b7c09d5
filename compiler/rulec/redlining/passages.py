"""Marks two trees of rule text into the body of one document, with the conventions of an exhibit."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from rulec.document.blocks import Block, Paragraph, Table, texts
from rulec.document.labels.series import is_division, is_numbered, skips_numbers
from rulec.document.marked import Body
from rulec.document.passage import Passage, Stub
from rulec.document.stars import OMITTED
from rulec.redlining.abridged_rows import abridge_rows
from rulec.redlining.blocks import mark_blocks, same_words
from rulec.redlining.headings import heading_line, run_in
from rulec.redlining.siblings import Versions, pair_children, pair_notes
from rulec.redlining.verification import AbridgedTable, Abridgement, Marked, verify

# What is printed: the changed provisions, the whole of each changed section, or everything.
Extent = Literal["changes", "sections", "all"]
Wanted = Callable[[Passage], bool]

_NOTHING = Passage("", "")


class WordsNeeded(Exception):
    """A provision that was given only as a stub has to be printed."""


class _Nesting(NamedTuple):
    """Where a provision stands in the printed outline."""

    level: int  # How many headings are above it, from -1 at the root.
    depth: int  # Its steps of indentation.
    in_paragraph: bool  # Inside a paragraph, nothing gets a heading line.
    among_notes: bool = False

    def gives_heading_line(self, passage: Passage) -> bool:
        return self.level < 0 or (not self.in_paragraph and is_division(passage))

    def under_heading(self) -> "_Nesting":
        return _Nesting(self.level + 1, self.depth, self.in_paragraph)

    def under_paragraph(self) -> "_Nesting":
        return _Nesting(self.level, self.depth + 1, in_paragraph=True)

    def for_notes(self, depth: int) -> "_Nesting":
        return _Nesting(self.level, depth, in_paragraph=True, among_notes=True)


_TOP = _Nesting(level=-1, depth=0, in_paragraph=False)


def _none(_: Passage) -> bool:
    return False


def mark(before: Passage, after: Passage, extent: Extent = "changes", is_wanted: Wanted = _none) -> Body:
    """The marked text that turns one root into the other. It is empty if there is nothing to print.

    A provision that `is_wanted` is printed even if it has not changed. Raises RulecError if the marking is untrue.
    """
    marker = _Marker(extent, is_wanted=is_wanted)
    if extent != "all" and not marker.has_anything_to_print((before, after)):
        verify([Abridgement(OMITTED, [before], [after])], before, after)
        return ()
    marked = list(marker.provision(before, after, _TOP))
    verify(marked, before, after)
    blocks = _as_printed(marked)
    return blocks if extent == "all" else tuple(_without_repeated_stars([*blocks, OMITTED]))


def _as_printed(marked: Iterable[Marked]) -> Body:
    return tuple(item.printed if isinstance(item, Abridgement | AbridgedTable) else item for item in marked)


def clean(root: Passage, remarks: Mapping[str, Sequence[str]] | None = None) -> Body:
    """The text with no marks. `remarks` are printed under provisions, by id."""
    return _as_printed(_Marker("all", remarks).provision(root, root, _TOP))


def _without_repeated_stars(blocks: Iterable[Block]) -> Iterator[Block]:
    previous = None
    for block in blocks:
        if not (block is OMITTED and previous is OMITTED):
            yield block
        previous = block


class _Marker:
    """Prints provisions with their marks, and abridges those that its extent leaves out."""

    def __init__(
        self, extent: Extent, remarks: Mapping[str, Sequence[str]] | None = None, is_wanted: Wanted = _none
    ) -> None:
        self.is_wanted = is_wanted
        self.extent = extent
        self.remarks = remarks or {}

    def provision(self, before: Passage | None, after: Passage | None, nesting: _Nesting) -> Iterator[Marked]:
        """The blocks of a provision and all under it. A side that lacks the provision is None."""
        if isinstance(before, Stub) or isinstance(after, Stub):
            raise WordsNeeded
        old, new = before or _NOTHING, after or _NOTHING
        passage = _either((before, after))
        depth = nesting.depth
        blocks = mark_blocks(old.blocks, new.blocks, depth)
        if nesting.gives_heading_line(passage):
            yield from heading_line(old, new, nesting.level)
            inner = nesting.under_heading()
        else:
            blocks = run_in(old, new, blocks, depth, is_note=nesting.among_notes)
            is_paragraph = any(side.label or side.heading for side in (old, new))
            inner = nesting.under_paragraph() if is_paragraph else nesting
        yield from self._own(blocks, old, new)
        for remark in self.remarks.get(new.id, ()):
            yield Paragraph.of(remark, "remark", depth + 1)
        marker = _Marker("all") if self._prints_in_full(old, new, inner) else self
        yield from marker._siblings(pair_children(old.children, new.children), inner)
        yield from self._own(mark_blocks(old.closing, new.closing, depth), old, new)
        yield from marker._siblings(pair_notes(old.notes, new.notes), inner.for_notes(depth))

    def _own(self, blocks: list[Block], old: Passage, new: Passage) -> Iterator[Marked]:
        """A provision's own blocks, which are the context of any change in it. Text that cannot be cited is not."""
        is_brief = self.extent == "changes"
        is_loose = is_brief and not (old.label or new.label)
        for block in blocks:
            if (is_loose and not _is_changed(block)) or _is_typed_stars(block):
                yield Abridgement(OMITTED, [block], [block])
            elif is_brief and isinstance(block, Table) and not self.is_wanted(new):
                yield abridge_rows(block)
            else:
                yield block

    def _prints_in_full(self, old: Passage, new: Passage, nesting: _Nesting) -> bool:
        if old is _NOTHING or new is _NOTHING:
            return True
        return self.extent == "sections" and nesting.level > 0 and _is_section(new.children or old.children)

    def _siblings(self, pairs: Sequence[Versions], nesting: _Nesting) -> Iterator[Marked]:
        """Prints some siblings, and gives one line of stars or "No Change." for each run of the others."""
        gaps = _gaps(pairs) if self.extent != "all" and not nesting.among_notes else set()
        for treatment, group in groupby(range(len(pairs)), lambda at: self._treatment(pairs[at], nesting)):
            places = list(group)
            if treatment == "print":
                for at in places:
                    if at in gaps:
                        yield Abridgement(OMITTED)
                    yield from self.provision(*pairs[at], nesting)
            else:
                by_stars = treatment == "omit" or places[0] in gaps
                yield _abridged([pairs[at] for at in places], by_stars, nesting.depth)

    def has_anything_to_print(self, pair: Versions) -> bool:
        return not same_words(*pair) or (
            self.is_wanted is not _none and any(map(self.is_wanted, _either(pair).walk()))
        )

    def _treatment(self, pair: Versions, nesting: _Nesting) -> Literal["print", "no change", "omit"]:
        if self.extent == "all" or self.has_anything_to_print(pair):
            return "print"
        child = _either(pair)
        if not child.label or nesting.gives_heading_line(child):
            return "omit"
        if self.extent == "sections" and nesting.level > 0:
            return "print"
        # "No Change." needs a label to say what it speaks of, and a note's mark is too slight for that.
        return "no change" if child.shows_label and not nesting.among_notes else "omit"


def _gaps(pairs: Sequence[Versions]) -> set[int]:
    """The places before which numbers are missing, in each version that has the provision."""
    gaps = set(range(len(pairs)))
    for side in zip(*pairs, strict=True):
        previous = None
        for at, child in enumerate(side):
            if child is None:
                continue
            if not skips_numbers(previous, child.printed_label):
                gaps.discard(at)
            previous = child.printed_label
    return gaps


def _either(pair: Versions) -> Passage:
    """The new version, or failing that the old."""
    return pair[1] or pair[0] or _NOTHING


def _is_section(children: Sequence[Passage]) -> bool:
    """Whether these are a section's paragraphs and commentary, and not a chapter's numbered divisions."""
    if not children:
        return True
    return not (is_division(children[0]) and is_numbered(children[0].printed_label))


def _abridged(pairs: Sequence[Versions], by_stars: bool, depth: int) -> Abridgement:
    olds = [old for old, _ in pairs if old]
    news = [new for _, new in pairs if new]
    labels = [new.printed_label for new in news]
    return Abridgement(OMITTED if by_stars else _no_change(labels, depth), olds, news)


def _no_change(labels: list[str], depth: int) -> Paragraph:
    span = labels[0] if len(labels) == 1 else f"{labels[0]} – {labels[-1]}"
    return Paragraph.of(f"{span} No Change.", "unchanged", depth)


def _is_typed_stars(block: Block) -> bool:
    return isinstance(block, Paragraph) and not block.is_bullet and block.text == OMITTED.text


def _is_changed(block: Block) -> bool:
    return any(text.is_changed for text in texts([block]))
