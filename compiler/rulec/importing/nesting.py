"""Works out how deep each label stands.

"(i)" may follow "(h)" or open a list, and only the labels around it tell. Every way to continue the open
lists has a cost, and a beam search keeps the cheapest whole outline.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rulec.document.labels.recognition import PARAGRAPH, Position
from rulec.formats.reading import limits
from rulec.importing.clues import HEADING, Clue, Placement
from rulec.importing.levels import OpenList, OpenLists, cost_as_text, levels

_LIST_OF_ONE = 1.2  # What it costs to end such a list. Drafters seldom write one.
_BEAM = 24  # How many outlines are kept after each label.
_HOPELESS = 14  # An outline that costs this much more than the best is dropped.
_CLOSE_CALL = 1.0  # An outline that costs less than this more than the best is a rival to it.


@dataclass(frozen=True, eq=False)
class _Path:
    """One outline of the labels so far: where the last of them goes, after the path of the others."""

    cost: float
    placement: Placement
    earlier: "_Path | None"
    rival: "_Path | None" = None  # Another way to reach the same open lists, at nearly the same cost.


_Beam = dict[OpenLists, _Path]


def nest(clues: Sequence[Clue]) -> list[Placement]:
    """The placement of each label in the likeliest outline."""
    beam: _Beam = {(): _Path(cost=0, placement=Placement(None), earlier=None)}
    for clue in clues:
        beam = _advanced(beam, clue)
    finished = [replace(path, cost=path.cost + _cost_of_closing(lists)) for lists, path in beam.items()]
    return _placements(_cheapest(finished))


def _advanced(beam: _Beam, clue: Clue) -> _Beam:
    """The cheapest paths that go one label further."""
    reached: dict[OpenLists, list[_Path]] = {}
    for lists, path in beam.items():
        for cost, lists_after, placement in _moves(lists, clue):
            reached.setdefault(lists_after, []).append(_Path(path.cost + cost, placement, earlier=path))
    ranked = [(lists, _cheapest(paths)) for lists, paths in reached.items()]
    ranked.sort(key=lambda pair: pair[1].cost)
    _, best = ranked[0]
    return {lists: path for lists, path in ranked[:_BEAM] if path.cost < best.cost + _HOPELESS}


def _cheapest(paths: list[_Path]) -> _Path:
    best, *others = sorted(paths, key=lambda path: path.cost)
    if others and others[0].cost - best.cost < _CLOSE_CALL:
        return replace(best, rival=others[0])
    return best


def _placements(path: _Path) -> list[Placement]:
    """The placements along a path. One at which a rival parted from it is a close call."""
    placements = []
    rival = None
    while path.earlier:
        rival = rival or path.rival
        parted_here = rival is not None and rival.earlier is path.earlier
        placements.append(replace(path.placement, close_call=parted_here))
        rival = rival.earlier if rival and not parted_here else None
        path = path.earlier
    return placements[::-1]


def _cost_of_closing(lists: OpenLists) -> float:
    return sum(_LIST_OF_ONE for closed in lists if closed.has_one_item and closed.last.rank == PARAGRAPH)


def _moves(lists: OpenLists, clue: Clue) -> Iterator[tuple[float, OpenLists, Placement]]:
    """Each way to take a label: its cost, the lists that are then open, and where the label goes."""
    for reading in clue.readings:
        last = _last_of_range(reading, clue) if clue.through else reading
        if last is None:
            continue
        for level in levels(lists, reading, clue):
            if level.depth >= limits.OUTLINE_DEPTH - 1:
                continue
            closed = lists[level.depth + 1 :] if level.continues_list else lists[level.depth :]
            own_list = OpenList(
                last,
                clue.indent,
                has_one_item=not (level.continues_list or clue.through),
                level=clue.level,
                known=clue.known,
                interrupted=_interrupted(lists[level.depth :]) if reading.style == HEADING else None,
            )
            placement = Placement(level.depth, reading, level.out_of_sequence)
            yield level.cost + _cost_of_closing(closed), (*lists[: level.depth], own_list), placement
    yield cost_as_text(clue), lists, Placement(None)


def _interrupted(ended: OpenLists) -> Position | None:
    if not ended:
        return None
    return ended[0].interrupted if ended[0].last.style == HEADING else ended[0].last


def _last_of_range(first: Position, clue: Clue) -> Position | None:
    """The "(c)" of "(a) – (c)", if it can be read as a later item of the same list."""
    return next((end for end in clue.through if end.style == first.style and end.number > first.number), None)
