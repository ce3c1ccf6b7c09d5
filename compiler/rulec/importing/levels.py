"""The depths at which a label could stand, each with what it costs to believe that."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from rulec.document.labels.recognition import DECIMAL, PARAGRAPH, Position
from rulec.document.labels.rule_numbers import parts
from rulec.formats.reading.continuation import SAME_INDENT
from rulec.importing.clues import DEFINITION, HEADING, LEAD_IN, Clue

# What each unlikely thing costs. A label that simply follows the one before it costs next to nothing.
_AS_TEXT = 7.0  # It is no label.
_DIVISION_AS_TEXT = 20  # On top of that, for the likes of "Section 5".
_INLINE_AS_TEXT = 0.3
_UNLABELED_AS_TEXT = {DEFINITION: 0.6, LEAD_IN: 0.0, HEADING: 2.5}
_AS_CAPTION = 0.2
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
_AS_LEAD_IN = 1  # A paragraph that defines nothing holds the list after it.
_BESIDE_LIST = 0.5  # An unlabeled provision follows the items of a list.
_AS_HEADING = 0.3
_WRONG_LEVEL = 3  # A heading stands against what the levels of headings say.
_LIKELY_WRONG_LEVEL = 1
_RESTART = 5  # A division's number is no higher than the last one's.
_UNDER_HEADING = 0.5  # A division stands under a heading that has no number, which lengthens its citation.
_AS_KNOWN = -6  # It stands where the rulebook has it.


@dataclass(frozen=True)
class OpenList:
    """A list that the next label may continue."""

    last: Position
    indent: float | None
    has_one_item: bool
    level: int = 0
    known: tuple[str, str] | None = None
    interrupted: Position | None = None  # The division that an unnumbered heading follows.


OpenLists = tuple[OpenList, ...]  # The outermost comes first.


class Level(NamedTuple):
    """A depth at which one reading of a label could stand."""

    cost: float
    depth: int
    continues_list: bool
    out_of_sequence: bool = False


def cost_as_text(clue: Clue) -> float:
    first = clue.readings[0]
    if clue.is_inline:
        return _INLINE_AS_TEXT
    if first.style in _UNLABELED_AS_TEXT:
        return _AS_CAPTION if clue.may_be_caption else _UNLABELED_AS_TEXT[first.style]
    return _AS_TEXT + _DIVISION_AS_TEXT if first.rank < PARAGRAPH else _AS_TEXT


def levels(lists: OpenLists, reading: Position, clue: Clue) -> Iterator[Level]:
    if (depth := _known_depth(lists, clue)) is not None:
        is_in_list = depth < len(lists) and lists[depth].last.style == reading.style
        is_next = reading.number - (lists[depth].last.number if is_in_list else 0) == 1
        yield Level(_AS_KNOWN - _NEW_LIST * is_next, depth, continues_list=True)
    if reading.style == HEADING:
        yield from _of_heading(lists, clue)
    elif reading.style in (DEFINITION, LEAD_IN):
        yield from _of_unlabeled(lists, reading, clue)
    elif reading.rank < PARAGRAPH:
        yield from _of_division(lists, reading)
    else:
        for depth, open_list in enumerate(() if clue.chained else lists):
            if _step(open_list.last, reading) > 0:
                yield _continuing(lists, depth, reading, clue)
        if reading.number == 1 or not clue.is_inline:
            yield _opening(lists, reading, clue)


def _known_depth(lists: OpenLists, clue: Clue) -> int | None:
    """Under its parent or beside its sibling, if the document has either open."""
    if clue.known is None:
        return None
    _, parent = clue.known
    for depth, open_list in enumerate(lists):
        if open_list.known and parent in open_list.known:
            return depth + 1 if open_list.known[0] == parent else depth
    return 0 if not lists or not parent else None


def _of_division(lists: OpenLists, reading: Position) -> Iterator[Level]:
    """A division follows one of its own kind, or else goes under all those that outrank it."""
    for depth, open_list in enumerate(lists):
        if open_list.last.style == reading.style:
            yield Level(cost=0, depth=depth, continues_list=True)
            return
    outranking = (
        at + 1
        for at, above in enumerate(lists)
        if above.last.rank < reading.rank and above.last.style != HEADING
    )
    depth = max(outranking, default=0)
    earlier = lists[depth].interrupted if depth < len(lists) else None
    restarts = earlier is not None and earlier.style == reading.style and 0 < reading.number <= earlier.number
    yield Level(_RESTART if restarts else 0, depth, continues_list=False)
    if restarts and lists[-1].last.style == HEADING:
        yield Level(_UNDER_HEADING, len(lists), continues_list=False)


def _of_heading(lists: OpenLists, clue: Clue) -> Iterator[Level]:
    """A heading that has no number stands among divisions and other such headings, and never inside a paragraph."""
    deepest = next((at for at, open_list in enumerate(lists) if open_list.last.rank >= DECIMAL), len(lists))
    for depth in range(deepest + 1):
        cost = _AS_HEADING + _EACH_LEVEL_UP * (deepest - depth)
        cost += sum(_cost_of_standing_under(above, clue) for above in lists[:depth][-1:])
        cost += sum(_cost_of_ending(closed, clue) for closed in lists[depth:deepest][:1])
        yield Level(cost, depth, continues_list=depth < deepest)


def _cost_of_standing_under(above: OpenList, clue: Clue) -> float:
    if above.level and clue.level:
        return _WRONG_LEVEL if above.level >= clue.level else 0
    if above.last.style == HEADING:
        return 0 if clue.after_heading else _LIKELY_WRONG_LEVEL
    return _LIKELY_WRONG_LEVEL if above.last.rank >= clue.next_rank else 0


def _cost_of_ending(closed: OpenList, clue: Clue) -> float:
    if closed.level and clue.level:
        return _WRONG_LEVEL if closed.level < clue.level else 0
    return 0 if closed.last.style == HEADING or closed.last.rank >= clue.next_rank else _WRONG_LEVEL


def _of_unlabeled(lists: OpenLists, reading: Position, clue: Clue) -> Iterator[Level]:
    """A definition or a lead-in follows another, or begins a run of them, under the last item or beside it."""
    own = _AS_LEAD_IN if reading.style == LEAD_IN else 0
    others = [at for at, open_list in enumerate(lists) if open_list.last.style in (DEFINITION, LEAD_IN)]
    for depth in others:
        yield Level(own + _EACH_LEVEL_UP * (len(lists) - depth), depth, continues_list=True)
    is_further_left = (
        bool(lists) and lists[-1].last.rank == PARAGRAPH and _shift(lists[-1], clue) < -SAME_INDENT
    )
    yield Level(
        own + _NEW_LIST + _STYLE_IN_USE * len(others) + _WRONG_INDENT * is_further_left, len(lists), False
    )
    for depth, open_list in enumerate(lists):
        if open_list.last.rank == PARAGRAPH and not others:
            yield Level(own + _BESIDE_LIST + _EACH_LEVEL_UP * depth, depth, continues_list=False)


def _step(last: Position, reading: Position) -> float:
    """How far a label is past the last of a list, or 0 if it is not of that list. "7.1" comes next after "6.3"."""
    if last.style == reading.style:
        return reading.number - last.number
    is_dotted = reading.style[0].isdigit() and reading.style.count(".") == last.style.count(".")
    is_later = is_dotted and reading.style.endswith(".1") and parts(reading.style) > parts(last.style) > ()
    return max(reading.number, 1) if is_later and last.style.endswith(".1") else 0


def _continuing(lists: OpenLists, depth: int, reading: Position, clue: Clue) -> Level:
    """The label as the next item of the open list at a depth."""
    step = _step(lists[depth].last, reading)
    skips = step > 1
    cost = _EACH_LEVEL_UP * (len(lists) - depth)
    if clue.after_colon:
        cost += _SIBLING_AFTER_COLON
    if skips:
        cost += (_EXCUSED_SKIP if clue.after_omission else _SKIP) + _cost_of_gap(step)
    if abs(_shift(lists[depth], clue)) > SAME_INDENT:
        cost += _WRONG_INDENT
    return Level(cost, depth, continues_list=True, out_of_sequence=skips and not clue.after_omission)


def _opening(lists: OpenLists, reading: Position, clue: Clue) -> Level:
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
    return Level(cost, len(lists), continues_list=False, out_of_sequence=is_odd and not is_excused)


def _cost_of_starting(lists: OpenLists, reading: Position, is_excused: bool) -> float:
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


def _shift(open_list: OpenList, clue: Clue) -> float:
    """How many points a label stands to the right of a list, or 0 if that is not known."""
    if open_list.indent is None or clue.indent is None:
        return 0
    return clue.indent - open_list.indent
