"""Pairs the provisions under one parent with their earlier selves, and settles which of them have moved."""

from collections.abc import Sequence
from itertools import pairwise

from rulec.document.blocks import Paragraph
from rulec.document.labels.series import is_division
from rulec.document.pairing import Match, heaviest, interleave
from rulec.document.passage import Passage

Versions = tuple[Passage | None, Passage | None]

# What it costs to print a provision as deleted and inserted, in characters.
_BULK_OF_A_TABLE = 200
_KEEPS_ITS_LABEL = 1e9


def pair_children(old: Sequence[Passage], new: Sequence[Passage]) -> list[Versions]:
    """Pairs by identity. What has left its order or its parent is deleted there and inserted here."""
    if old is new:
        return [(child, child) for child in old]
    set_alike = [(i, j) for i, j in _same_ids(old, new) if is_division(old[i]) == is_division(new[j])]
    return _paired(set_alike, old, new)


def pair_notes(old: Sequence[Passage], new: Sequence[Passage]) -> list[Versions]:
    """Pairs by identity too. Notes are all set out in one way, whatever their labels."""
    return _paired(_same_ids(old, new), old, new)


def _paired(matches: list[Match], old: Sequence[Passage], new: Sequence[Passage]) -> list[Versions]:
    staying = _in_order(matches, old, new)
    return [
        (None if i is None else old[i], None if j is None else new[j])
        for i, j in interleave(staying, len(old), len(new))
    ]


def _same_ids(old: Sequence[Passage], new: Sequence[Passage]) -> list[Match]:
    """The places of the passages that both sides have."""
    new_places = {child.id: at for at, child in enumerate(new)}
    return [(at, new_places[child.id]) for at, child in enumerate(old) if child.id in new_places]


def _in_order(matches: list[Match], old: Sequence[Passage], new: Sequence[Passage]) -> list[Match]:
    """The matches that stay put, chosen so that the least text is printed as moved."""
    if all(earlier < later for (_, earlier), (_, later) in pairwise(matches)):
        return matches

    def weight(was: Passage, now: Passage) -> float:
        # One that keeps its label stays put if it can.
        return _bulk(now) + _KEEPS_ITS_LABEL if was.label == now.label else _bulk(now)

    return heaviest([(i, j, weight(old[i], new[j])) for i, j in matches])


def _bulk(passage: Passage) -> int:
    """Roughly how many characters it takes to print a passage and all under it."""
    blocks = passage.blocks + passage.closing
    own = sum(len(block.text) if isinstance(block, Paragraph) else _BULK_OF_A_TABLE for block in blocks)
    return 1 + own + sum(map(_bulk, passage.children + passage.notes))
