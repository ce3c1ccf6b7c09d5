"""Marks two trees of rule text into the body of one document, with the conventions of an exhibit."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Literal, NamedTuple

from rulec.document.blocks import Block, Paragraph, Table, texts
from rulec.document.labels.series import is_division, is_numbered, skips_numbers
from rulec.document.marked import Body
from rulec.document.pairing import pair_texts
from rulec.document.passage import Passage, Stub
from rulec.document.stars import STARS
from rulec.document.text import ABSENT_FROM, DELETED, INSERTED, Run, Side, Text
from rulec.redlining.paragraphs import deletions_first, mark_words
from rulec.redlining.siblings import Versions, pair_children
from rulec.redlining.tables import mark_table
from rulec.redlining.verification import Abridgement, verify

# What is printed: the changed provisions, the whole of each changed section, or everything.
Extent = Literal["changes", "sections", "all"]
Marked = Block | Abridgement
Wanted = Callable[[Passage], bool]

_OMITTED = Paragraph.of(STARS, "omitted")
_NOTHING = Passage("", "")


class WordsNeeded(Exception):
    """A provision that was given only as a stub has to be printed."""


class _Nesting(NamedTuple):
    """Where a provision stands in the printed outline."""

    level: int  # How many headings are above it, from -1 at the root.
    depth: int  # Its steps of indentation.
    in_paragraph: bool  # Inside a paragraph, nothing gets a heading line.

    def gives_heading_line(self, passage: Passage) -> bool:
        return self.level < 0 or (not self.in_paragraph and is_division(passage))

    def under_heading(self) -> "_Nesting":
        return _Nesting(self.level + 1, self.depth, self.in_paragraph)

    def under_paragraph(self) -> "_Nesting":
        return _Nesting(self.level, self.depth + 1, in_paragraph=True)


_TOP = _Nesting(level=-1, depth=0, in_paragraph=False)


def _none(_: Passage) -> bool:
    return False


def mark(before: Passage, after: Passage, extent: Extent = "changes", is_wanted: Wanted = _none) -> Body:
    """The marked text that turns one root into the other. It is empty if there is nothing to print.

    A provision that `is_wanted` is printed even if it has not changed. Raises RulecError if the marking is untrue.
    """
    marker = _Marker(extent, is_wanted=is_wanted)
    if extent != "all" and not marker.has_anything_to_print((before, after)):
        verify([Abridgement(_OMITTED, [before], [after])], before, after)
        return ()
    marked = list(marker.provision(before, after, _TOP))
    verify(marked, before, after)
    blocks = _as_printed(marked)
    return blocks if extent == "all" else tuple(_without_repeated_stars([*blocks, _OMITTED]))


def _as_printed(marked: Iterable[Marked]) -> Body:
    return tuple(item.line if isinstance(item, Abridgement) else item for item in marked)


def clean(root: Passage, notes: Mapping[str, Sequence[str]] | None = None) -> Body:
    """The text with no marks. `notes` are remarks to print under provisions, by id."""
    return _as_printed(_Marker("all", notes).provision(root, root, _TOP))


def _without_repeated_stars(blocks: Iterable[Block]) -> Iterator[Block]:
    previous = None
    for block in blocks:
        if not (block is _OMITTED and previous is _OMITTED):
            yield block
        previous = block


def _same_words(old: Passage | None, new: Passage | None) -> bool:
    if old is None or new is None:
        return False
    if old is new:
        return True
    return (
        (old.label, old.heading, old.blocks, old.closing) == (new.label, new.heading, new.blocks, new.closing)
        and len(old.children) == len(new.children)
        and all(map(_same_words, old.children, new.children))
    )


class _Marker:
    """Prints provisions with their marks, and abridges those that its extent leaves out."""

    def __init__(
        self, extent: Extent, notes: Mapping[str, Sequence[str]] | None = None, is_wanted: Wanted = _none
    ) -> None:
        self.is_wanted = is_wanted
        self.extent = extent
        self.notes = notes or {}

    def provision(self, before: Passage | None, after: Passage | None, nesting: _Nesting) -> Iterator[Marked]:
        """The blocks of a provision and all under it. A side that lacks the provision is None."""
        if isinstance(before, Stub) or isinstance(after, Stub):
            raise WordsNeeded
        old, new = before or _NOTHING, after or _NOTHING
        depth = nesting.depth
        is_labeled = bool(old.label or new.label)
        blocks = _mark_blocks(old.blocks, new.blocks, depth)
        if nesting.gives_heading_line(_either((before, after))):
            yield from _heading_line(old, new, nesting.level)
            inner = nesting.under_heading()
        else:
            blocks = _run_in(old, new, blocks, depth)
            is_paragraph = is_labeled or old.heading or new.heading
            inner = nesting.under_paragraph() if is_paragraph else nesting
        yield from self._own(blocks, is_labeled)
        for note in self.notes.get(new.id, ()):
            yield Paragraph.of(note, "note", depth + 1)
        yield from self._children(old, new, inner)
        yield from self._own(_mark_blocks(old.closing, new.closing, depth), is_labeled)

    def _own(self, blocks: list[Block], is_labeled: bool) -> Iterator[Marked]:
        """A provision's own blocks, which are the context of any change in it. Unlabeled text is not."""
        for block in blocks:
            loose = not is_labeled and self.extent == "changes" and not _is_changed(block)
            typed_stars = isinstance(block, Paragraph) and block.text == _OMITTED.text
            yield Abridgement(_OMITTED, [block], [block]) if loose or typed_stars else block

    def _children(self, old: Passage, new: Passage, nesting: _Nesting) -> Iterator[Marked]:
        marker = _Marker("all") if self._prints_in_full(old, new, nesting) else self
        return marker._siblings(pair_children(old.children, new.children), nesting)

    def _prints_in_full(self, old: Passage, new: Passage, nesting: _Nesting) -> bool:
        if old is _NOTHING or new is _NOTHING:
            return True
        return self.extent == "sections" and nesting.level > 0 and _is_section(new.children or old.children)

    def _siblings(self, pairs: Sequence[Versions], nesting: _Nesting) -> Iterator[Marked]:
        """Prints some siblings, and gives one line of stars or "No Change." for each run of the others."""
        gaps = _gaps(pairs) if self.extent != "all" else set()
        for treatment, group in groupby(range(len(pairs)), lambda at: self._treatment(pairs[at], nesting)):
            places = list(group)
            if treatment == "print":
                for at in places:
                    if at in gaps:
                        yield Abridgement(_OMITTED)
                    yield from self.provision(*pairs[at], nesting)
            else:
                by_stars = treatment == "omit" or places[0] in gaps
                yield _abridged([pairs[at] for at in places], by_stars, nesting.depth)

    def has_anything_to_print(self, pair: Versions) -> bool:
        return not _same_words(*pair) or (
            self.is_wanted is not _none and any(map(self.is_wanted, _either(pair).walk()))
        )

    def _treatment(self, pair: Versions, nesting: _Nesting) -> Literal["print", "no change", "omit"]:
        if self.extent == "all" or self.has_anything_to_print(pair):
            return "print"
        child = _either(pair)
        is_paragraph = child.label and (nesting.in_paragraph or not is_division(child))
        if not is_paragraph:
            return "omit"
        return "no change" if self.extent == "changes" or nesting.level == 0 else "print"


def _gaps(pairs: Sequence[Versions]) -> set[int]:
    """The places before which numbers are missing, in each version that has the provision."""
    gaps = set(range(len(pairs)))
    for side in zip(*pairs, strict=True):
        previous = None
        for at, child in enumerate(side):
            if child is None:
                continue
            if not skips_numbers(previous, child.label):
                gaps.discard(at)
            previous = child.label
    return gaps


def _either(pair: Versions) -> Passage:
    """The new version, or failing that the old."""
    return pair[1] or pair[0] or _NOTHING


def _is_section(children: Sequence[Passage]) -> bool:
    """Whether these are a section's paragraphs and commentary, and not a chapter's numbered divisions."""
    if not children:
        return True
    return not (is_division(children[0]) and is_numbered(children[0].label))


def _abridged(pairs: Sequence[Versions], by_stars: bool, depth: int) -> Abridgement:
    olds = [old for old, _ in pairs if old]
    news = [new for _, new in pairs if new]
    return Abridgement(_OMITTED if by_stars else _no_change([new.label for new in news], depth), olds, news)


def _no_change(labels: list[str], depth: int) -> Paragraph:
    span = labels[0] if len(labels) == 1 else f"{labels[0]} – {labels[-1]}"
    return Paragraph.of(f"{span} No Change.", "unchanged", depth)


def _is_changed(block: Block) -> bool:
    return any(text.is_changed for text in texts([block]))


def _mark_blocks(old: Sequence[Block], new: Sequence[Block], depth: int) -> list[Block]:
    marked: list[Block | None] = []
    for i, j in pair_texts([block.plain for block in old], [block.plain for block in new]):
        was = None if i is None else old[i]
        now = None if j is None else new[j]
        marked += _mark_pair(was, now, depth)
    return [block for block in marked if block]


def _mark_pair(was: Block | None, now: Block | None, depth: int) -> list[Block | None]:
    """One marked block, or a deleted and an inserted one where a table and a paragraph change places."""
    if not isinstance(was, Paragraph) and not isinstance(now, Paragraph):
        return [mark_table(was, now, depth)]
    if not isinstance(was, Table) and not isinstance(now, Table):
        text = mark_words(was.plain if was else "", now.plain if now else "")
        return [Paragraph(text, depth=depth)] if text else []
    return [*_mark_pair(was, None, depth), *_mark_pair(None, now, depth)]


def _label(old: Passage, new: Passage) -> Text:
    """The marked label. One of a single word is replaced whole."""
    if old.label == new.label or (" " in old.label and " " in new.label):
        return mark_words(old.label, new.label)
    return Text([Run(old.label, DELETED), Run(new.label, INSERTED)])


def _heading_line(old: Passage, new: Passage, level: int) -> list[Paragraph]:
    """The label and the heading on a line of their own, unless there is neither."""
    title = _joined([_label(old, new), mark_words(old.heading.plain, new.heading.plain)])
    return [Paragraph(title, "heading", max(level, 0))] if title else []


def _run_in(old: Passage, new: Passage, blocks: list[Block], depth: int) -> list[Block]:
    """Puts the label and the heading at the start of the first paragraph."""
    lead = [_label(old, new), mark_words(_run_in_heading(old), _run_in_heading(new))]
    if blocks and isinstance(blocks[0], Paragraph):
        first = blocks[0]
        return [replace(first, text=_joined([*lead, first.text])), *blocks[1:]]
    text = _joined(lead)
    return [Paragraph(text, depth=depth), *blocks] if text else blocks


def _run_in_heading(passage: Passage) -> str:
    """The heading, with a period if text runs on after it and nothing else closes it."""
    heading = passage.heading.plain
    closed = heading.rstrip("\"”’')]").endswith((".", ":", "?", "!", ";", "—", "–", "-"))
    runs_on = bool(heading and passage.blocks) and isinstance(passage.blocks[0], Paragraph)
    return heading + "." if runs_on and not closed else heading


def _joined(pieces: Iterable[Text]) -> Text:
    """Joins marked pieces, with one space between those that each of the two texts has."""
    runs: list[Run] = []
    for piece in pieces:
        in_old = _has_words(runs, "old") and _has_words(piece.runs, "old")
        in_new = _has_words(runs, "new") and _has_words(piece.runs, "new")
        if in_old and in_new:
            runs.append(Run(" "))
        elif in_old or in_new:
            runs.append(Run(" ", DELETED if in_old else INSERTED))
        runs += piece.runs
    return deletions_first(runs)


def _has_words(runs: Iterable[Run], side: Side) -> bool:
    return any(run.change != ABSENT_FROM[side] for run in runs)
