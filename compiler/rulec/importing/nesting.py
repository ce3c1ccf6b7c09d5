"""Works out how deep each label stands.

"(i)" may follow "(h)" or open a list, and only the labels around it tell. Every way to continue the open
lists has a cost, and a beam search keeps the cheapest whole outline.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rulec.document.labels.recognition import PARAGRAPH, Position
from rulec.formats.reading import limits
from rulec.formats.reading.continuation import SAME_INDENT

# What each unlikely thing costs. A label that simply follows the one before it costs next to nothing.
_AS_TEXT = 7.0  # It is no label.
_DIVISION_AS_TEXT = 20  # On top of that, for the likes of "Section 5".
_SKIP = 3  # It skips numbers in its list.
_EXCUSED_SKIP = 0.5  # The same, where text was omitted.
_SIBLING_AFTER_COLON = 1.5  # It continues a list, though a colon promised a new one.
_WRONG_INDENT = 2.5
_EACH_LEVEL_UP = 0.01  # Breaks a tie in favor of the inner list.
_NEW_LIST = 0.1
_LATE_START = 4  # It opens a list, but is not the first of its kind.
_EXCUSED_LATE_START = 1  # The same, where text was omitted or at the very beginning.
_STYLE_IN_USE = 1.5  # It opens a list in the style of one that is still open.
_LATE_STYLE_IN_USE = 3
_UNDER_ITS_LIKE = 1.5  # "(a)" straight under "(b)" is more often a second list or a slip than a level.
_LIST_OF_ONE = 1.2  # Drafters seldom write one.

_BEAM = 12  # How many outlines are kept after each label.
_HOPELESS = 2 * _AS_TEXT  # An outline that costs this much more than the best is dropped.
_CLOSE_CALL = 1.0  # An outline that costs less than this more than the best is a rival to it.


@dataclass(frozen=True)
class Clue:
    """A label, with what stands around it."""

    readings: tuple[Position, ...]
    indent: float | None = None
    after_omission: bool = False
    after_colon: bool = False
    chained: bool = False  # The "(1)" of "(f)(1)".
    through: tuple[Position, ...] = ()  # The "(c)" of "(a) – (c)".


@dataclass(frozen=True)
class Placement:
    """Where a label goes in the outline. `depth` is None for one that is better read as text."""

    depth: int | None
    reading: Position | None = None
    out_of_sequence: bool = False
    close_call: bool = False


@dataclass(frozen=True)
class _OpenList:
    """A list that the next label may continue."""

    last: Position
    indent: float | None
    has_one_item: bool


_OpenLists = tuple[_OpenList, ...]  # The outermost comes first.


class _Level(NamedTuple):
    """A depth at which one reading of a label could stand."""

    cost: float
    depth: int
    continues_list: bool
    out_of_sequence: bool = False


@dataclass(frozen=True, eq=False)
class _Path:
    """One outline of the labels so far: where the last of them goes, after the path of the others."""

    cost: float
    placement: Placement
    earlier: "_Path | None"
    rival: "_Path | None" = None  # Another way to reach the same open lists, at nearly the same cost.


_Beam = dict[_OpenLists, _Path]


def nest(clues: Sequence[Clue]) -> list[Placement]:
    """The placement of each label in the likeliest outline."""
    beam: _Beam = {(): _Path(cost=0, placement=Placement(None), earlier=None)}
    for clue in clues:
        beam = _advanced(beam, clue)
    finished = [replace(path, cost=path.cost + _cost_of_closing(lists)) for lists, path in beam.items()]
    return _placements(_cheapest(finished))


def _advanced(beam: _Beam, clue: Clue) -> _Beam:
    """The cheapest paths that go one label further."""
    reached: dict[_OpenLists, list[_Path]] = {}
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


def _cost_of_closing(lists: _OpenLists) -> float:
    return sum(_LIST_OF_ONE for closed in lists if closed.has_one_item and closed.last.rank == PARAGRAPH)


def _moves(lists: _OpenLists, clue: Clue) -> Iterator[tuple[float, _OpenLists, Placement]]:
    """Each way to take a label: its cost, the lists that are then open, and where the label goes."""
    for reading in clue.readings:
        last = _last_of_range(reading, clue) if clue.through else reading
        if last is None:
            continue
        for level in _levels(lists, reading, clue):
            if level.depth >= limits.OUTLINE_DEPTH:
                continue
            closed = lists[level.depth + 1 :] if level.continues_list else lists[level.depth :]
            own_list = _OpenList(last, clue.indent, has_one_item=not (level.continues_list or clue.through))
            placement = Placement(level.depth, reading, level.out_of_sequence)
            yield level.cost + _cost_of_closing(closed), (*lists[: level.depth], own_list), placement
    is_division = clue.readings[0].rank < PARAGRAPH
    yield (_AS_TEXT + _DIVISION_AS_TEXT if is_division else _AS_TEXT), lists, Placement(None)


def _last_of_range(first: Position, clue: Clue) -> Position | None:
    """The "(c)" of "(a) – (c)", if it can be read as a later item of the same list."""
    return next((end for end in clue.through if end.style == first.style and end.number > first.number), None)


def _levels(lists: _OpenLists, reading: Position, clue: Clue) -> Iterator[_Level]:
    if reading.rank < PARAGRAPH:
        yield _level_of_division(lists, reading)
        return
    if not clue.chained:
        for depth, open_list in enumerate(lists):
            if open_list.last.style == reading.style and reading.number > open_list.last.number:
                yield _continuing(lists, depth, reading, clue)
    yield _opening(lists, reading, clue)


def _level_of_division(lists: _OpenLists, reading: Position) -> _Level:
    """A division follows one of its own kind, or else goes under all those that outrank it."""
    for depth, open_list in enumerate(lists):
        if open_list.last.style == reading.style:
            return _Level(cost=0, depth=depth, continues_list=True)
    outranking = [open_list for open_list in lists if open_list.last.rank < reading.rank]
    return _Level(cost=0, depth=len(outranking), continues_list=False)


def _continuing(lists: _OpenLists, depth: int, reading: Position, clue: Clue) -> _Level:
    """The label as the next item of the open list at a depth."""
    step = reading.number - lists[depth].last.number
    skips = step > 1
    cost = _EACH_LEVEL_UP * (len(lists) - depth)
    if clue.after_colon:
        cost += _SIBLING_AFTER_COLON
    if skips:
        cost += (_EXCUSED_SKIP if clue.after_omission else _SKIP) + _cost_of_gap(step)
    if abs(_shift(lists[depth], clue)) > SAME_INDENT:
        cost += _WRONG_INDENT
    return _Level(cost, depth, continues_list=True, out_of_sequence=skips and not clue.after_omission)


def _opening(lists: _OpenLists, reading: Position, clue: Clue) -> _Level:
    """The label as the first item of a new list, under the last item so far."""
    is_excused = clue.after_omission or not lists
    is_odd = reading.number > 1
    cost = _cost_of_starting(lists, reading, is_excused)
    if lists:
        parent = lists[-1]
        shift = _shift(parent, clue)
        if parent.last.style == reading.style and not clue.chained and shift <= SAME_INDENT:
            cost += _UNDER_ITS_LIKE
            is_odd = True
        if parent.last.rank == PARAGRAPH and shift < -SAME_INDENT:
            cost += _WRONG_INDENT
    return _Level(cost, len(lists), continues_list=False, out_of_sequence=is_odd and not is_excused)


def _cost_of_starting(lists: _OpenLists, reading: Position, is_excused: bool) -> float:
    """What it costs to start a list at this number and in this style."""
    is_late = reading.number > 1
    cost = _NEW_LIST
    if is_late:
        cost = (_EXCUSED_LATE_START if is_excused else _LATE_START) + _cost_of_gap(reading.number)
    if any(open_list.last.style == reading.style for open_list in lists):
        cost += _LATE_STYLE_IN_USE if is_late else _STYLE_IN_USE
    return cost


def _cost_of_gap(size: float) -> float:
    """The more numbers are missing, the more it costs, up to a point."""
    return min(size, 30) / 20


def _shift(open_list: _OpenList, clue: Clue) -> float:
    """How many points a label stands to the right of a list, or 0 if that is not known."""
    if open_list.indent is None or clue.indent is None:
        return 0
    return clue.indent - open_list.indent
