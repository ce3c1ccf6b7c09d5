"""Merges single values, and lines up three lists so that their items can be merged."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

from rulec.document.pairing import pair_texts

T = TypeVar("T")


class Tiebreak:
    """Picks a side where both change one thing, and remembers that it had to."""

    def __init__(self, keeps_ours: bool) -> None:
        self.keeps_ours = keeps_ours
        self.was_needed = False

    def between(self, ours: T, theirs: T) -> T:
        self.was_needed = True
        return ours if self.keeps_ours else theirs


class Places(NamedTuple):
    """Where one item stands in each list. None for a list that lacks it."""

    base: int | None
    ours: int | None
    theirs: int | None

    def items(self, *lists: Sequence[T]) -> list[T | None]:
        return [None if place is None else items[place] for place, items in zip(self, lists, strict=True)]


def merge_value(
    base: T | None,
    ours: T | None,
    theirs: T | None,
    tiebreak: Tiebreak,
    blend: Callable[[T, T, T], T] | None = None,
) -> T | None:
    """The side that changed. If both did, and differently, their `blend`. None stands for what is absent."""
    if ours in (base, theirs):
        return theirs
    if theirs == base:
        return ours
    if blend and base is not None and ours is not None and theirs is not None:
        return blend(base, ours, theirs)
    return tiebreak.between(ours, theirs)


def line_up(
    base: Sequence[str], ours: Sequence[str], theirs: Sequence[str], tiebreak: Tiebreak | None = None
) -> list[Places]:
    """Every item of three lists, paired by its words.

    Where both sides insert at one place, all is kept, in an order that favors neither. With a `tiebreak`, that is
    a conflict.
    """
    our_places, our_gaps = _paired(base, ours)
    their_places, their_gaps = _paired(base, theirs)
    lined = []
    for index in range(len(base) + 1):
        lined += _insertions(ours, theirs, our_gaps.get(index, []), their_gaps.get(index, []), tiebreak)
        if index < len(base):
            lined.append(Places(index, our_places.get(index), their_places.get(index)))
    return lined


def has_contested_move(lined: Sequence[Places], *lists: Sequence[str]) -> bool:
    """Whether one side moves an item that the other removes, or moves to another place."""
    base, ours, theirs = lists
    gone = {base[places.base] for places in lined if places.base is not None and places[1:] == (None, None)}
    if not gone:
        return False
    our_places, their_places = (
        [(gap, side[at]) for gap, new in _paired(base, side)[1].items() for at in new if side[at] in gone]
        for side in (ours, theirs)
    )
    return our_places != their_places


def _paired(base: Sequence[str], side: Sequence[str]) -> tuple[dict[int, int], dict[int, list[int]]]:
    """Where a side has each item of the base, and what it inserts before each."""
    places: dict[int, int] = {}
    gaps: dict[int, list[int]] = {}
    following = 0
    for old, new in pair_texts(base, side):
        if old is not None:
            following = old + 1
            if new is not None:
                places[old] = new
        elif new is not None:
            gaps.setdefault(following, []).append(new)
    return places, gaps


def _insertions(
    ours: Sequence[str],
    theirs: Sequence[str],
    our_new: list[int],
    their_new: list[int],
    tiebreak: Tiebreak | None,
) -> list[Places]:
    our_texts, their_texts = [ours[at] for at in our_new], [theirs[at] for at in their_new]
    from_ours = [Places(None, at, None) for at in our_new]
    from_theirs = [Places(None, None, at) for at in their_new]
    if set(our_texts) <= set(their_texts):
        return from_theirs
    if set(their_texts) <= set(our_texts):
        return from_ours
    if tiebreak:
        return tiebreak.between(from_ours, from_theirs)
    runs = sorted([(our_texts, from_ours), (their_texts, from_theirs)], key=lambda run: run[0])
    (first_texts, first), (second_texts, second) = runs
    return first + [
        places for text, places in zip(second_texts, second, strict=True) if text not in first_texts
    ]
