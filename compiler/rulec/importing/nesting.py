"""How deep each label stands. "(i)" may follow "(h)" or open a list, and only the labels around it tell.

Every way to continue the open lists has a cost, and a beam search keeps the cheapest whole outline.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from rulec.document.labels.recognition import PARAGRAPH, Position
from rulec.formats.reading import limits

_BEAM = 12
_CLOSE_CALL = 1.0
_SAME_INDENT = 4  # Points.
_AS_TEXT = 7.0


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
    """`depth` is None for a label that is better read as text."""

    depth: int | None
    reading: Position | None = None
    out_of_sequence: bool = False
    close_call: bool = False


@dataclass(frozen=True)
class _List:
    last: Position
    indent: float | None
    single: bool


_Open = tuple[_List, ...]


@dataclass(frozen=True, eq=False)
class _Path:
    cost: float
    placement: Placement
    earlier: "_Path | None"
    rival: "_Path | None" = None  # Another way to reach the same open lists, at nearly the same cost.


def nest(clues: Sequence[Clue]) -> list[Placement]:
    beam: dict[_Open, _Path] = {(): _Path(0, Placement(None), None)}
    for clue in clues:
        reached: dict[_Open, list[_Path]] = {}
        for lists, path in beam.items():
            for cost, after, placement in _moves(lists, clue):
                reached.setdefault(after, []).append(_Path(path.cost + cost, placement, path))
        best = sorted(
            ((lists, _cheapest(paths)) for lists, paths in reached.items()), key=lambda x: x[1].cost
        )
        beam = {lists: path for lists, path in best[:_BEAM] if path.cost < best[0][1].cost + 2 * _AS_TEXT}
    return _unwind(
        _cheapest([replace(path, cost=path.cost + _closing(lists)) for lists, path in beam.items()])
    )


def _cheapest(paths: list[_Path]) -> _Path:
    best, *others = sorted(paths, key=lambda path: path.cost)
    return replace(best, rival=others[0]) if others and others[0].cost - best.cost < _CLOSE_CALL else best


def _unwind(path: _Path) -> list[Placement]:
    placements = []
    rival = None
    while path.earlier:
        rival = rival or path.rival
        parted_here = rival is not None and rival.earlier is path.earlier
        placements.append(replace(path.placement, close_call=parted_here))
        rival = rival.earlier if rival and not parted_here else None
        path = path.earlier
    return placements[::-1]


def _closing(lists: _Open) -> float:
    """Drafters seldom write a list of one item."""
    return sum(1.2 for each in lists if each.single and each.last.rank == PARAGRAPH)


def _moves(lists: _Open, clue: Clue) -> Iterator[tuple[float, _Open, Placement]]:
    for reading in clue.readings:
        ends = [end for end in clue.through if end.style == reading.style and end.number > reading.number]
        if clue.through and not ends:
            continue
        for cost, depth, sibling, odd in _positions(lists, reading, clue):
            if depth < limits.OUTLINE_DEPTH:
                opened = _List(ends[0] if ends else reading, clue.indent, not sibling and not ends)
                cost += _closing(lists[depth + sibling :])
                yield cost, (*lists[:depth], opened), Placement(depth, reading, odd)
    yield _AS_TEXT + (20 if clue.readings[0].rank < PARAGRAPH else 0), lists, Placement(None)


def _positions(lists: _Open, reading: Position, clue: Clue) -> Iterator[tuple[float, int, bool, bool]]:
    """The cost, the depth, whether it continues a list, and whether it breaks the sequence."""
    if reading.rank < PARAGRAPH:
        same = [depth for depth, each in enumerate(lists) if each.last.style == reading.style]
        yield 0, same[0] if same else sum(each.last.rank < reading.rank for each in lists), bool(same), False
        return
    for depth, each in enumerate(lists):
        step = reading.number - each.last.number
        if each.last.style == reading.style and step > 0 and not clue.chained:
            skips = step > 1
            cost = (0.5 if clue.after_omission else 3) + min(step, 30) / 20 if skips else 0
            cost += 0.01 * (len(lists) - depth) + (1.5 if clue.after_colon else 0)
            cost += 2.5 if abs(_shift(each, clue)) > _SAME_INDENT else 0
            yield cost, depth, True, skips and not clue.after_omission
    late = reading.number > 1
    excused = clue.after_omission or not lists
    cost = (1 if excused else 4) + min(reading.number, 30) / 20 if late else 0.1
    if any(each.last.style == reading.style for each in lists):
        cost += 3 if late else 1.5
    if lists and lists[-1].last.style == reading.style and not clue.chained:
        # "(a)" straight under "(b)" is more often a second list or a slip than a level of its own.
        cost += 0 if _shift(lists[-1], clue) > _SAME_INDENT else 1.5
        late = late or _shift(lists[-1], clue) <= _SAME_INDENT
    if lists and lists[-1].last.rank == PARAGRAPH and _shift(lists[-1], clue) < -_SAME_INDENT:
        cost += 2.5
    yield cost, len(lists), False, late and not excused


def _shift(each: _List, clue: Clue) -> float:
    return 0 if each.indent is None or clue.indent is None else clue.indent - each.indent
