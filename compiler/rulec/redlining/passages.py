"""Marks two trees of rule text into one edit script, with the conventions of an exhibit."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import Literal

from rulec.document.labels.series import is_division, is_numbered, skips_numbers
from rulec.document.marked import STARS, Body, Line, Marked, Table
from rulec.document.passage import Block, Grid, Passage
from rulec.redlining.pairing import heaviest, interleave, pair_texts
from rulec.redlining.paragraphs import Segment, redline, tidy
from rulec.redlining.tables import mark_table

# What is printed: the changed provisions, the whole of each changed section, or everything.
Extent = Literal["changes", "sections", "all"]
Versions = tuple[Passage | None, Passage | None]

_OMITTED = Line("omitted", (Segment("keep", STARS),))
_NOTHING = Passage("", "")


def mark(before: Passage, after: Passage, extent: Extent = "changes") -> Body:
    """The script that turns one root into the other. It is empty if there is nothing to print."""
    if extent != "all" and _same_words(before, after):
        return ()
    lines = [*_Marker(extent).provision(before, after, level=-1, depth=0, run_in=False)]
    if extent == "all":
        return tuple(lines)
    lines.append(_OMITTED)
    return tuple(line for at, line in enumerate(lines) if not (at and line is _OMITTED is lines[at - 1]))


def clean(root: Passage, notes: Mapping[str, Sequence[str]] | None = None) -> Body:
    """The script of unmarked text. `notes` are remarks to print under provisions, by id."""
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
    ) -> Iterator[Line | Table]:
        """`level` counts the headings above, from -1 at the root; `run_in` holds inside any paragraph."""
        old, new = before or _NOTHING, after or _NOTHING
        blocks = _mark_blocks(old.blocks, new.blocks, depth)
        inner_depth = depth
        if level < 0 or (not run_in and is_division(after or old)):
            if title := _joined([_label(old, new), redline(old.heading, new.heading)]):
                yield Line("heading", title, max(level, 0))
            level += 1
        else:
            blocks = _run_in(old, new, blocks, depth)
            if old.label or new.label or old.heading or new.heading:
                inner_depth, run_in = depth + 1, True
        labelled = bool(old.label or new.label)
        yield from self._own(blocks, labelled)
        yield from (Line("note", (Segment("keep", note),), depth + 1) for note in self.notes.get(new.id, ()))
        yield from self._children(old, new, level, inner_depth, run_in)
        yield from self._own(_mark_blocks(old.closing, new.closing, depth), labelled)

    def _own(self, blocks: list[Line | Table], labelled: bool) -> Iterator[Line | Table]:
        """A provision's own text is the context of any change in it. Loose text is not."""
        for block in blocks:
            loose = not labelled and self.extent == "changes" and not _is_changed(block)
            typed_stars = isinstance(block, Line) and block.segments == _OMITTED.segments
            yield _OMITTED if loose or typed_stars else block

    def _children(
        self, old: Passage, new: Passage, level: int, depth: int, run_in: bool
    ) -> Iterator[Line | Table]:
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


def _no_change(labels: list[str], depth: int) -> Line:
    span = labels[0] if len(labels) == 1 else f"{labels[0]} – {labels[-1]}"
    return Line("unchanged", (Segment("keep", f"{span} No Change."),), depth)


def _is_changed(block: Line | Table) -> bool:
    if isinstance(block, Line):
        return any(segment.kind != "keep" for segment in block.segments)
    return any(segment.kind != "keep" for row in block.rows for cell in row for segment in cell.segments)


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
    own = sum(len(block) if isinstance(block, str) else 200 for block in passage.blocks + passage.closing)
    return 1 + own + sum(map(_bulk, passage.children))


def _mark_blocks(old: Sequence[Block], new: Sequence[Block], depth: int) -> list[Line | Table]:
    marked: list[Line | Table | None] = []
    for i, j in pair_texts(*([block_text(block) for block in side] for side in (old, new))):
        was, now = None if i is None else old[i], None if j is None else new[j]
        versions = (
            [(was, now)] if isinstance(was, str) == isinstance(now, str) else [(was, None), (None, now)]
        )
        marked += (_mark_block(a, b, depth) for a, b in versions)
    return [block for block in marked if block]


def _mark_block(was: Block | None, now: Block | None, depth: int) -> Line | Table | None:
    if not isinstance(was, str) and not isinstance(now, str):
        return mark_table(was, now, depth)
    assert not isinstance(was, Grid) and not isinstance(now, Grid)
    segments = tuple(redline(was or "", now or ""))
    return Line("paragraph", segments, depth) if segments else None


def block_text(block: Block) -> str:
    return block if isinstance(block, str) else " | ".join(cell.text for row in block.rows for cell in row)


def _label(old: Passage, new: Passage) -> list[Segment]:
    if " " in old.label and " " in new.label:
        return redline(old.label, new.label)
    if old.label == new.label:
        return [Segment("keep", new.label)]
    return [Segment("delete", old.label), Segment("insert", new.label)]


def _run_in(old: Passage, new: Passage, blocks: list[Line | Table], depth: int) -> list[Line | Table]:
    """Puts the label and the heading at the start of the first paragraph."""
    lead = [_label(old, new), redline(_run_in_heading(old), _run_in_heading(new))]
    if blocks and isinstance(first := blocks[0], Line):
        return [replace(first, segments=_joined([*lead, first.segments])), *blocks[1:]]
    segments = _joined(lead)
    return [Line("paragraph", segments, depth), *blocks] if segments else blocks


def _run_in_heading(passage: Passage) -> str:
    closed = passage.heading.rstrip("\"”’')]").endswith((".", ":", "?", "!", ";", "—", "–", "-"))
    runs_on = bool(passage.heading and passage.blocks) and isinstance(passage.blocks[0], str)
    return passage.heading + "." if runs_on and not closed else passage.heading


def _joined(pieces: Iterable[Sequence[Segment]]) -> Marked:
    """Joins marked pieces, with one space between those that each of the two texts has."""
    segments: list[Segment] = []
    for piece in map(tidy, pieces):
        in_old, in_new = (
            all(any(segment.kind != absent for segment in part) for part in (segments, piece))
            for absent in ("insert", "delete")
        )
        if in_old or in_new:
            segments.append(Segment("keep" if in_old and in_new else "delete" if in_old else "insert", " "))
        segments += piece
    return tuple(tidy(segments))
