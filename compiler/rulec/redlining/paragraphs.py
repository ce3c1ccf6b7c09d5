"""Marks one text against another the way a drafter would."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby, takewhile
from typing import Literal

Kind = Literal["keep", "delete", "insert"]


@dataclass(frozen=True)
class Segment:
    """A run of text that stays, goes or comes."""

    kind: Kind
    text: str


def redline(before: str, after: str) -> list[Segment]:
    """Kept and deleted segments spell `before` exactly, and kept and inserted ones spell `after`."""
    if before == after or not before or not after:
        return tidy(_replace(before, after))
    return tidy(_segments(before, after))


def tidy(segments: Iterable[Segment]) -> list[Segment]:
    """Joins neighbours of one kind, drops empty segments, and puts each deletion before its insertion."""
    result: list[Segment] = []
    filled = (segment for segment in segments if segment.text)
    for kept, group in groupby(filled, key=lambda segment: segment.kind == "keep"):
        run = list(group)
        kinds: tuple[Kind, ...] = ("keep",) if kept else ("delete", "insert")
        for kind in kinds:
            if text := "".join(segment.text for segment in run if segment.kind == kind):
                result.append(Segment(kind, text))
    return result


def _segments(before: str, after: str) -> Iterator[Segment]:
    from rulec.redlining.edits import Edit, drafted_edits
    from rulec.redlining.words import units

    old, new = units(before), units(after)
    edits = drafted_edits([unit[0] for unit in old], [unit[0] for unit in new])
    old_at = new_at = old_index = new_index = 0
    for edit in (*edits, Edit(len(old), len(old), len(new), len(new))):
        for was, now in zip(old[old_index : edit.old_start], new[new_index : edit.new_start], strict=True):
            yield from _replace(before[old_at : was.start()], after[new_at : now.start()])
            yield Segment("keep", was[0])
            old_at, new_at = was.end(), now.end()
        old_index, new_index = edit.old_end, edit.new_end
    yield from _replace(before[old_at:], after[new_at:])


def _replace(old: str, new: str) -> list[Segment]:
    """One deletion and one insertion, less the white space that they share at either end."""
    if old == new:
        return [Segment("keep", old)]
    lead = _shared_space(old, new)
    old, new = old[len(lead) :], new[len(lead) :]
    trail = _shared_space(reversed(old), reversed(new))[::-1]
    return [
        Segment("keep", lead),
        Segment("delete", old.removesuffix(trail)),
        Segment("insert", new.removesuffix(trail)),
        Segment("keep", trail),
    ]


def _shared_space(old: Iterable[str], new: Iterable[str]) -> str:
    pairs = takewhile(lambda pair: pair[0] == pair[1] and pair[0].isspace(), zip(old, new, strict=False))
    return "".join(space for space, _ in pairs)
