"""Puts a provision among siblings that have changed, and reletters a list that both sides have changed."""

from collections.abc import Container, Sequence
from itertools import pairwise

from rulec.document.labels import citing
from rulec.document.labels.numerals import natural_order
from rulec.document.labels.successors import next_label, position_in_list
from rulec.history.snapshot import Provision, Snapshot


def merged_position(ours: Snapshot, merged: Snapshot, provision: Provision) -> int:
    """Where a provision goes among its parent's children: after the sibling that it follows in `ours`."""
    siblings = merged[provision.parent].children
    present = set(siblings)
    our_siblings = ours[provision.parent].children
    earlier = our_siblings[: our_siblings.index(provision.id)]
    start = next((siblings.index(id) + 1 for id in reversed(earlier) if id in present), 0)
    known = set(our_siblings)
    end = next((at for at in range(start, len(siblings)) if siblings[at] in known), len(siblings))
    # Among what only the other side has put there, labels decide, so that the order of filings does not.
    newcomers = [merged[id].label for id in siblings[start:end]]
    if next_label(provision.label, provision.label):
        return start + citing.natural_place(provision.label, newcomers)
    return start + sum(natural_order(label) < natural_order(provision.label) for label in newcomers)


def is_only_relabeled(before: Snapshot, after: Snapshot, id: str) -> bool:
    """Whether a provision keeps its parent, and its place among the siblings that both versions have."""
    parent = before[id].parent
    if after[id].parent != parent:
        return False
    old, new = before[parent].children, after[parent].children
    shared = set(old) & set(new)
    return [at for at in old if at in shared].index(id) == [at for at in new if at in shared].index(id)


def _counted(snapshot: Snapshot, parent: str) -> list[Provision]:
    """The children that belong to a parent's list."""
    if not snapshot.get(parent):
        return []
    return [
        child for child in snapshot.children(snapshot[parent]) if child.content.labelled and not child.is_note
    ]


def _is_out_of_order(label: str, previous: str, first: str) -> bool:
    position, earlier = position_in_list(label, first), position_in_list(previous, first)
    return bool(
        position and earlier and position.style == earlier.style and position.number <= earlier.number
    )


def _disorder(children: Sequence[Provision]) -> set[str]:
    return {
        child.id
        for previous, child in pairwise(children)
        if _is_out_of_order(child.label, previous.label, children[0].label)
    }


def clashing(merged: Snapshot, parent: str, sides: Sequence[Snapshot]) -> list[str]:
    """The children that share a label, or whose labels the merge has put out of order."""
    holders: dict[str, list[str]] = {}
    for child in merged.children(merged[parent]):
        holders.setdefault(citing.spellings(child.label)[0], []).append(child.id)
    twins = [id for ids in holders.values() if len(ids) > 1 for id in ids]
    if twins or any(_disorder(_counted(side, parent)) for side in sides):
        return twins
    return sorted(_disorder(_counted(merged, parent)))


class Relettering:
    """New labels for one list. `placed` holds the children that our side adds or moves.

    A paragraph that is in the way takes the next label. A section keeps its number, unless it is one that is placed.
    With `closes_gaps`, whatever had the next label on its own side gets the next label now.
    """

    def __init__(self, ours: Snapshot, theirs: Snapshot, placed: Container[str], closes_gaps: bool) -> None:
        self.ours, self.theirs = ours, theirs
        self.placed = placed
        self.closes_gaps = closes_gaps

    def labels(self, merged: Snapshot, parent: str) -> dict[str, str]:
        children = _counted(merged, parent)
        sides = [_counted(side, parent) for side in (self.ours, self.theirs)]
        lists = [side for side in reversed(sides) if side]
        if not children or not lists:
            return {}
        first = lists[0][0].label
        follows = _followers(sides)
        fixed = {
            child.label
            for child in children
            if child.id not in self.placed and not citing.is_paragraph(child.label)
        }
        labels: dict[str, str] = {}
        previous: Provision | None = None
        for child in children:
            is_in_sequence = (
                self.closes_gaps and follows[child.id] and self._may_close_up(child, previous, labels, sides)
            )
            if previous is None:
                labels[child.id] = first if is_in_sequence and citing.is_paragraph(first) else child.label
            else:
                labels[child.id] = self._label(child, labels[previous.id], first, fixed, is_in_sequence)
            previous = child
        return labels

    def _may_close_up(
        self,
        child: Provision,
        previous: Provision | None,
        labels: dict[str, str],
        sides: list[list[Provision]],
    ) -> bool:
        """What our side does not place moves only in step with the sibling before it."""
        if child.id in self.placed:
            return True
        their_labels = {sibling.id: sibling.label for sibling in sides[1]}
        return previous is not None and labels[previous.id] != their_labels.get(previous.id)

    def _label(
        self, child: Provision, previous: str, first: str, fixed: set[str], is_in_sequence: bool
    ) -> str:
        following = next_label(previous, first)
        if following is None or citing.is_paragraph(following) != citing.is_paragraph(child.label):
            return child.label
        if citing.is_paragraph(child.label):
            return (
                following if is_in_sequence or _is_out_of_order(child.label, previous, first) else child.label
            )
        if child.id not in self.placed or not (is_in_sequence or child.label in (*fixed, previous)):
            return child.label
        while following in fixed:
            following = next_label(following, first) or child.label
        return following


def _followers(sides: list[list[Provision]]) -> dict[str, bool]:
    """For each child, whether it has the very next label, or is the first, on every side that has it."""
    follows: dict[str, bool] = {}
    for children in sides:
        for index, child in enumerate(children):
            first = children[0].label
            position = position_in_list(first, first)
            is_next = (
                next_label(children[index - 1].label, first) == child.label
                if index
                else bool(position and position.number == 1)
            )
            follows[child.id] = follows.get(child.id, True) and is_next
    return follows
