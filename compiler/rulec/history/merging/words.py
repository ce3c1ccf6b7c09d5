"""Merges two sets of changes to one paragraph, word by word. Changes that touch are a conflict."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from rulec.document.words import units
from rulec.history.merging.sequences import Tiebreak
from rulec.source.markup import NOTE_MARK
from rulec.source.tags import JINJA

_UNBROKEN = re.compile(rf"{JINJA.pattern}|{NOTE_MARK.pattern}", re.DOTALL)


class _Words(NamedTuple):
    """A text, with where each of its words starts and ends."""

    text: str
    words: list[str]
    starts: list[int]
    ends: list[int]

    def between(self, start: int, end: int) -> str:
        """These words, with the white space on both sides of them."""
        return self.text[
            self.ends[start - 1] if start else 0 : self.starts[end] if end < len(self.words) else None
        ]


class _Hunk(NamedTuple):
    """The base's words from `start` up to `end` give way to `words`."""

    start: int
    end: int
    words: list[str]

    @property
    def growth(self) -> int:
        return len(self.words) - (self.end - self.start)


def merge_words(base: str, ours: str, theirs: str, tiebreak: Tiebreak) -> str:
    old, *sides = map(_split, (base, ours, theirs))
    hunks = [_hunks(old.words, side.words) for side in sides]
    merged = []
    done = 0  # The offset in the base up to which it is dealt with.
    for start, end in _regions(old.words, *hunks):
        was = old.between(start, end)
        our_form, their_form = (_form(side, own, start, end) for side, own in zip(sides, hunks, strict=True))
        if our_form in (was, their_form):
            form = their_form
        else:
            form = our_form if their_form == was else tiebreak.between(our_form, their_form)
        offset = old.ends[start - 1] if start else 0
        merged += [base[done:offset], form]
        done = offset + len(was)
    return "".join([*merged, base[done:]])


def _split(text: str) -> _Words:
    """A tag or a note mark is one word."""
    masked = _UNBROKEN.sub(lambda found: "\x00".ljust(len(found[0])), text)
    unbroken = {found.start(): found.end() for found in _UNBROKEN.finditer(text)}
    spans = [(unit.start(), unbroken.get(unit.start(), unit.end())) for unit in units(masked)]
    words = [text[start:end] for start, end in spans]
    return _Words(text, words, [start for start, _ in spans], [end for _, end in spans])


def _hunks(base: list[str], side: list[str]) -> list[_Hunk]:
    from rapidfuzz.distance import Indel

    hunks: list[_Hunk] = []
    for kind, start, end, side_start, side_end in Indel.opcodes(base, side).as_list():
        if kind == "equal":
            continue
        words = side[side_start:side_end]
        if hunks and hunks[-1].end == start:
            earlier = hunks.pop()
            start, words = earlier.start, earlier.words + words
        hunks.append(_Hunk(start, end, words))
    return hunks


def _form(side: _Words, hunks: list[_Hunk], start: int, end: int) -> str:
    """What a side has in place of a region of the base."""
    shift = sum(hunk.growth for hunk in hunks if hunk.end < start)
    growth = sum(hunk.growth for hunk in hunks if start <= hunk.start <= end)
    return side.between(start + shift, end + shift + growth)


def _regions(base: list[str], ours: list[_Hunk], theirs: list[_Hunk]) -> list[tuple[int, int]]:
    """The stretches of the base that either side changes, with those that touch joined."""
    stretches = [(hunk.start, hunk.end) for hunk in (*ours, *theirs)]
    regions: list[tuple[int, int]] = []
    for start, end in sorted([*stretches, *_bridges(base, ours, theirs)]):
        if regions and start <= regions[-1][1]:
            start, earlier_end = regions.pop()
            end = max(end, earlier_end)
        regions.append((start, end))
    return regions


def _bridges(base: list[str], ours: list[_Hunk], theirs: list[_Hunk]) -> Iterator[tuple[int, int]]:
    """Joins insertions and deletions that could be read as standing at one place, lest one be made twice."""
    their_reaches = [(hunk, reach) for hunk in theirs if (reach := _reach(base, hunk))]
    for hunk in ours:
        reach = _reach(base, hunk)
        for other, other_reach in their_reaches if reach else ():
            if reach and reach[0] <= other_reach[1] and other_reach[0] <= reach[1]:
                yield min(hunk.start, other.start), max(hunk.end, other.end)


def _reach(base: list[str], hunk: _Hunk) -> tuple[int, int] | None:
    """How far an insertion or a deletion can slide along words that repeat it. None for a replacement."""
    if hunk.words and hunk.start < hunk.end:
        return None
    words = hunk.words or base[hunk.start : hunk.end]
    start, end = hunk.start, hunk.end
    while start and base[start - 1] == words[(start - hunk.start - 1) % len(words)]:
        start -= 1
    while end < len(base) and base[end] == words[(end - hunk.end) % len(words)]:
        end += 1
    return start, end
