"""States the cases whose outcome changes, as ranges of the inputs, and proves the statement.

A group of cases is grown from one of them, an input at a time, for as long as the solver proves that all its cases
move alike. Groups are added until it proves that no case is left.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from rulec.analysis.diff.direction_goals import any_change, goal_of
from rulec.analysis.diff.directions import Direction, Move
from rulec.analysis.diff.ranges import LEFT_OUT, Axis, Limit, axes_of
from rulec.analysis.proof.prover import Inputs, Prover
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.solver import Answer, solve
from rulec.targets.smt.terms import Term

# More than these would be no help to a reader.
_MOST_GROUPS = 12
_MOST_NEW_MARKS = 4
# How far a whole number is followed, in search of the point at which cases stop moving alike.
_FURTHEST = 10**9
_MOST_WIDENINGS = 20
# With more inputs than this the solver is slow, and what it could say would be too long to read.
_MOST_INPUTS = 20
_WORK = 3_000_000

# The places that each axis may have.
_Box = dict[Axis, frozenset[int]]


@dataclass(frozen=True)
class Group:
    """Wherever all the `limits` hold and there is an answer, the outcome moves in each of the `directions`.

    Its `parts` are groups within it that move in further ways. They give only the limits that are narrower.
    """

    limits: tuple[Limit, ...]
    directions: tuple[Direction, ...]
    parts: tuple["Group", ...] = ()


@dataclass(frozen=True)
class Affected:
    """What is proved of the cases that change: that they are just those of the `groups`, or lie `within` limits."""

    groups: tuple[Group, ...] = ()
    within: tuple[Limit, ...] = ()
    # Whether the groups may hold cases that neither version answers.
    holds_unanswered: bool = False

    @property
    def is_whole(self) -> bool:
        return bool(self.groups)


def affected(prover: Prover, directions: Sequence[Direction], known: Iterable[Inputs]) -> Affected:
    """`directions` are those in which some case may move, and `known` are some cases that do."""
    if prover.encodings is None or len(prover.types) > _MOST_INPUTS:
        return Affected()
    old, new = prover.encodings
    marks: dict[str, list[int]] = {}
    for _ in range(_MOST_NEW_MARKS):
        space = _Space(old, new, marks)
        if whole := _whole(space, directions):
            return whole
        if not space.new_mark:
            break
        name, mark = space.new_mark
        marks.setdefault(name, []).append(mark)
    return Affected(within=_limits(space.enclosure(known)))


def _whole(space: "_Space", directions: Sequence[Direction]) -> Affected | None:
    boxes: dict[tuple[frozenset[int], ...], list[Direction]] = {}
    covered: list[_Box] = []
    for direction in dict.fromkeys(map(_provable, directions)):
        for box in space.cover(direction, covered):
            boxes.setdefault(tuple(box.values()), []).append(direction)
            covered += [] if box in covered else [box]
    if not 0 < len(covered) <= _MOST_GROUPS or space.case_outside(space.changes, covered).status != "unsat":
        return None
    in_order = sorted(covered, key=lambda box: [sorted(places) for places in box.values()])
    groups = tuple(_grouped(in_order, lambda box: tuple(boxes[tuple(box.values())])))
    return Affected(groups=groups, holds_unanswered=space.may_be_unanswered(covered))


def _grouped(
    boxes: Sequence[_Box], directions_in: Callable[[_Box], tuple[Direction, ...]]
) -> Iterator[Group]:
    for box in boxes:
        if any(other != box and _contains(other, box) for other in boxes):
            continue
        parts = []
        for inner in (other for other in boxes if other != box and _contains(box, other)):
            narrower = {axis: places for axis, places in inner.items() if places != box[axis]}
            further = tuple(
                direction for direction in directions_in(inner) if direction not in directions_in(box)
            )
            parts += [Group(_limits(narrower), further)] if further else []
        yield Group(_limits(box), directions_in(box), tuple(parts))


def _provable(direction: Direction) -> Direction:
    """The solver can prove that a list changes, but not always how."""
    if direction.move in (Move.GAINS_ITEMS, Move.LOSES_ITEMS):
        return Direction(Move.CHANGES, direction.output)
    return direction


def _limits(box: _Box) -> tuple[Limit, ...]:
    return tuple(filter(None, (axis.limit(places) for axis, places in box.items())))


class _Space:
    """All inputs of two versions of a decision."""

    def __init__(self, old: Encoding, new: Encoding, marks: Mapping[str, Sequence[int]]) -> None:
        """`marks` are points at which to divide some inputs, beyond those that the rules name."""
        self._encodings = (old, new)
        self._terms = terms = old.terms
        self._axes = axes_of((old.program, new.program), old.variables, marks)
        # A further such point, once one has been found wanting.
        self.new_mark: tuple[str, int] | None = None
        self.changes = any_change(old, new)
        self._stays_unanswered = stays_unanswered = terms.and_(old.fails, new.fails, terms.not_(self.changes))
        self._counts = terms.and_(
            old.variables.valid, terms.not_(old.inside_lists), terms.not_(stays_unanswered)
        )

    def case_outside(self, goal: Term, boxes: Sequence[_Box]) -> Answer:
        outside = (self._terms.not_(self._is_in(box)) for box in boxes)
        watch = [term for axis in self._axes for term in axis.watched]
        return solve(goal, *outside, watch=watch, work_limit=_WORK)

    def cover(self, direction: Direction, known: Sequence[_Box]) -> list[_Box]:
        """Boxes that hold just the cases that move in a direction, if a few do. `known` ones are tried first."""
        goal = goal_of(direction)(*self._encodings)
        is_pure = partial(self._all_meet, goal)
        boxes = list(filter(is_pure, known))
        while (answer := self.case_outside(goal, boxes)).status == "sat":
            box = {axis: axis.places_in(answer) for axis in self._axes}
            if len(boxes) > _MOST_GROUPS:
                return []
            if not is_pure(box):
                self.new_mark = self.new_mark or self._turning_point(goal, box, answer)
                return []
            grown = self._grown(box, is_pure)
            boxes = [*(other for other in boxes if not _contains(grown, other)), grown]
        return boxes if answer.status == "unsat" else []

    def enclosure(self, known: Iterable[Inputs]) -> _Box:
        """A box that holds every case that changes. It is empty, and so holds all, if none is proved to."""
        box: _Box = dict.fromkeys(self._axes, frozenset())
        for inputs in known:
            box = {axis: _widened(axis, box[axis], axis.places_of(inputs.get(axis.name))) for axis in box}
        for _ in range(_MOST_WIDENINGS):
            answer = self.case_outside(self.changes, [box])
            if answer.status != "sat":
                return self._telling(box) if answer.status == "unsat" else {}
            box = {axis: _widened(axis, box[axis], axis.places_in(answer)) for axis in self._axes}
            if not _limits(box):
                break
        return {}

    def may_be_unanswered(self, boxes: Sequence[_Box]) -> bool:
        old, _ = self._encodings
        is_real = (old.variables.valid, self._terms.not_(old.inside_lists))
        within = self._terms.or_(*map(self._is_in, boxes))
        return solve(*is_real, self._stays_unanswered, within, work_limit=_WORK).status != "unsat"

    def _turning_point(self, goal: Term, box: _Box, case: Answer) -> tuple[str, int] | None:
        """The last value of some whole number at which a box's cases move as this one does, such as a break-even."""
        for axis in self._axes:
            start = axis.whole_number_in(case)
            if start is None or not self._all_meet(goal, box, axis.is_between(start, start)):
                continue
            for sign in (1, -1):
                steps = range(start, start + sign * _FURTHEST, sign)
                pure = _longest_start(steps, partial(self._all_meet_along, goal, box, axis))
                if len(pure) < len(steps):
                    return axis.name, pure[-1]
        return None

    def _all_meet_along(self, goal: Term, box: _Box, axis: Axis, values: Sequence[int]) -> bool:
        return self._all_meet(goal, box, axis.is_between(*sorted((values[0], values[-1]))))

    def _telling(self, box: _Box) -> _Box:
        """Only those limits that leave out some case that has an answer."""
        limited = {axis: places for axis, places in box.items() if places != axis.places}
        return {
            axis: places for axis, places in limited.items() if not self._all_meet(axis.holds(places), {})
        }

    def _is_in(self, box: _Box) -> Term:
        return self._terms.and_(*(axis.holds(places) for axis, places in box.items()))

    def _all_meet(self, goal: Term, box: _Box, condition: Term = True) -> bool:
        fails = self._terms.not_(goal)
        return solve(self._counts, self._is_in(box), condition, fails, work_limit=_WORK).status == "unsat"

    def _grown(self, box: _Box, is_pure: Callable[[_Box], bool]) -> _Box:
        """Frees what inputs it can, and then widens the rest."""
        for axis in self._axes:
            if box[axis] != axis.places and is_pure(freed := {**box, axis: axis.places}):
                box = freed
        for axis in self._axes:
            if box[axis] != axis.places:
                box = {**box, axis: _widest(axis, box, is_pure)}
        return box


def _widest(axis: Axis, box: _Box, is_pure: Callable[[_Box], bool]) -> frozenset[int]:
    places = box[axis]

    def allows(more: Sequence[int]) -> bool:
        return is_pure({**box, axis: frozenset(more)})

    if not axis.is_ordered:
        return places.union(place for place in axis.places - places if allows([place]))
    if places != {LEFT_OUT}:
        given = places - {LEFT_OUT}
        for outward in (range(min(given) - 1, -1, -1), range(max(given) + 1, axis.size)):
            places = places.union(_longest_start(outward, allows))
    return places | {LEFT_OUT} if LEFT_OUT in axis.places and allows([LEFT_OUT]) else places


def _longest_start(places: range, allows: Callable[[Sequence[int]], bool]) -> range:
    return places[: bisect_left(range(len(places)), True, key=lambda last: not allows(places[: last + 1]))]


def _widened(axis: Axis, places: frozenset[int], more: frozenset[int]) -> frozenset[int]:
    both = places | more
    given = both - {LEFT_OUT}
    return both.union(range(min(given), max(given))) if axis.is_ordered and given else both


def _contains(outer: _Box, inner: _Box) -> bool:
    return all(inner[axis] <= places for axis, places in outer.items())
