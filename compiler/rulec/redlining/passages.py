"""Marks two trees of rule text into the body of one document, with the conventions of an exhibit."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Literal

from rulec.document.blocks import Block, Paragraph, Table, texts
from rulec.document.labels.series import is_division, is_numbered, skips_numbers
from rulec.document.marked import Body
from rulec.document.passage import Passage
from rulec.document.stars import STARS
from rulec.document.text import ABSENT_FROM, DELETED, INSERTED, Run, Side, Text
from rulec.redlining.pairing import heaviest, interleave, pair_texts
from rulec.redlining.paragraphs import deletions_first, mark_words
from rulec.redlining.tables import mark_table

# What is printed: the changed provisions, the whole of each changed section, or everything.
Extent = Literal["changes", "sections", "all"]
Versions = tuple[Passage | None, Passage | None]

_OMITTED = Paragraph.of(STARS, "omitted")
_NOTHING = Passage("", "")


def mark(before: Passage, after: Passage, extent: Extent = "changes") -> Body:
    """The marked text that turns one root into the other. It is empty if there is nothing to print."""
    if extent != "all" and _same_words(before, after):
        return ()
    lines = [*_Marker(extent).provision(before, after, level=-1, depth=0, run_in=False)]
    if extent == "all":
        return tuple(lines)
    lines.append(_OMITTED)
    return tuple(line for at, line in enumerate(lines) if not (at and line is _OMITTED is lines[at - 1]))


def clean(root: Passage, notes: Mapping[str, Sequence[str]] | None = None) -> Body:
    """The text with no marks. `notes` are remarks to print under provisions, by id."""
    return tuple(_Marker("all", notes).provision(root, root, level=-1, depth=0, run_in=False))


def _same_words(old: Passage | None, new: Passage | None) -> bool:
    if old is None or new is None:
        return False
    return old is new or (
        (old.label, old.heading, old.blocks, old.closing) == (new.label, new.heading, new.blocks, new.closing)
        and len(old.children) == len(new.children)
        and all(map(_same_words, old.children, new.children))
    )


class _Marker:
    def __init__(self, extent: Extent, notes: Mapping[str, Sequence[str]] | None = None) -> None:
        self.extent, self.notes = extent, notes or {}

    def provision(
        self, before: Passage | None, after: Passage | None, level: int, depth: int, run_in: bool
    ) -> Iterator[Block]:
        """`level` counts the headings above, from -1 at the root; `run_in` holds inside any paragraph."""
        old, new = before or _NOTHING, after or _NOTHING
        blocks = _mark_blocks(old.blocks, new.blocks, depth)
        inner_depth = depth
        if level < 0 or (not run_in and is_division(after or old)):
            if title := _joined([_label(old, new), mark_words(old.heading.plain, new.heading.plain)]):
                yield Paragraph(title, "heading", max(level, 0))
            level += 1
        else:
            blocks = _run_in(old, new, blocks, depth)
            if old.label or new.label or old.heading or new.heading:
                inner_depth, run_in = depth + 1, True
        labelled = bool(old.label or new.label)
        yield from self._own(blocks, labelled)
        yield from (Paragraph.of(note, "note", depth + 1) for note in self.notes.get(new.id, ()))
        yield from self._children(old, new, level, inner_depth, run_in)
        yield from self._own(_mark_blocks(old.closing, new.closing, depth), labelled)

    def _own(self, blocks: list[Block], labelled: bool) -> Iterator[Block]:
        """A provision's own text is the context of any change in it. Loose text is not."""
        for block in blocks:
            loose = not labelled and self.extent == "changes" and not _is_changed(block)
            typed_stars = isinstance(block, Paragraph) and block.text == _OMITTED.text
            yield _OMITTED if loose or typed_stars else block

    def _children(self, old: Passage, new: Passage, level: int, depth: int, run_in: bool) -> Iterator[Block]:
        pairs = list(_pair_children(old.children, new.children))
        marker = self
        in_full = self.extent == "sections" and level > 0 and _is_section(new.children or old.children)
        if in_full or old is _NOTHING or new is _NOTHING:
            marker = _Marker("all")

        def treatment(pair: Versions) -> str:
            child = _either(pair)
            if marker.extent == "all" or not _same_words(*pair):
                return "print"
            if child.label and (run_in or not is_division(child)):
                return "unchanged" if marker.extent == "changes" or not level else "print"
            return "omit"

        gaps = _gaps(pairs) if marker.extent != "all" else set()
        for how, group in groupby(range(len(pairs)), lambda at: treatment(pairs[at])):
            run = list(group)
            if how == "print":
                for at in run:
                    yield from [_OMITTED] * (at in gaps)
                    yield from marker.provision(*pairs[at], level, depth, run_in)
            elif how == "omit" or run[0] in gaps:
                yield _OMITTED
            else:
                yield _no_change([_either(pairs[at]).label for at in run], depth)


def _gaps(pairs: Sequence[Versions]) -> set[int]:
    """The places before which numbers are missing, in each version that has the provision."""
    gaps = set(range(len(pairs)))
    for side in zip(*pairs, strict=True):
        previous = None
        for at, child in enumerate(side):
            if child:
                gaps -= set() if skips_numbers(previous, child.label) else {at}
                previous = child.label
    return gaps


def _either(pair: Versions) -> Passage:
    return pair[1] or pair[0] or _NOTHING


def _is_section(children: Sequence[Passage]) -> bool:
    """A section holds paragraphs and perhaps commentary. A chapter holds numbered divisions."""
    return not any(is_division(child) and is_numbered(child.label) for child in children[:1])


def _no_change(labels: list[str], depth: int) -> Paragraph:
    span = labels[0] if len(labels) == 1 else f"{labels[0]} – {labels[-1]}"
    return Paragraph.of(f"{span} No Change.", "unchanged", depth)


def _is_changed(block: Block) -> bool:
    return any(text.is_changed for text in texts([block]))


def _pair_children(old: Sequence[Passage], new: Sequence[Passage]) -> Iterator[Versions]:
    """Pairs by identity. What has left its order or its parent is deleted there and inserted here."""
    places = {child.id: at for at, child in enumerate(new)}
    shared = [
        (i, j)
        for i, child in enumerate(old)
        if (j := places.get(child.id)) is not None and is_division(child) == is_division(new[j])
    ]
    if old is new:
        shared = [(at, at) for at in range(len(old))]
    elif any(a[1] >= b[1] for a, b in pairwise(shared)):
        # One that keeps its label stays put if it can: its text may be a stub, which cannot be printed.
        shared = heaviest([(i, j, _bulk(new[j]) + 1e9 * (old[i].label == new[j].label)) for i, j in shared])
    for was, now in interleave(shared, len(old), len(new)):
        yield (None if was is None else old[was], None if now is None else new[now])


def _bulk(passage: Passage) -> int:
    own = sum(
        len(block.text) if isinstance(block, Paragraph) else 200 for block in passage.blocks + passage.closing
    )
    return 1 + own + sum(map(_bulk, passage.children))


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
    if old.label == new.label or (" " in old.label and " " in new.label):
        return mark_words(old.label, new.label)
    return Text([Run(old.label, DELETED), Run(new.label, INSERTED)])


def _run_in(old: Passage, new: Passage, blocks: list[Block], depth: int) -> list[Block]:
    """Puts the label and the heading at the start of the first paragraph."""
    lead = [_label(old, new), mark_words(_run_in_heading(old), _run_in_heading(new))]
    if blocks and isinstance(first := blocks[0], Paragraph):
        return [replace(first, text=_joined([*lead, first.text])), *blocks[1:]]
    text = _joined(lead)
    return [Paragraph(text, depth=depth), *blocks] if text else blocks


def _run_in_heading(passage: Passage) -> str:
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
