"""Names the directions in which a decision's outcome can move between two versions."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import permutations

from rulec.ir import units
from rulec.ir.nodes import Program
from rulec_runtime.phrasing import as_typed
from rulec_runtime.types import NUMERIC_KINDS, Type

# An output with more choices than this has too many pairs of them to ask about each.
_MOST_CHOICES = 6


class Move(Enum):
    """A kind of move, with its words."""

    FLIPS = "goes from {before} to {after}"
    RISES = "rises"
    FALLS = "falls"
    IS_LATER = "is later"
    IS_EARLIER = "is earlier"
    GAINS_ITEMS = "gains items"
    LOSES_ITEMS = "loses items"
    GAINS_VALUE = "gains a value"
    LOSES_VALUE = "loses its value"
    # Any change at all. It covers what no other move does, such as a change of text or of a list's order.
    CHANGES = "changes"
    # These two are moves of the whole decision: one version gives an answer, and the other stops.
    GAINS_ANSWER = "there is now an answer"
    LOSES_ANSWER = "there is no longer an answer"
    # Both versions stop, but with different kinds of error, or different reasons for refusing.
    STOPS_OTHERWISE = "it stops for another reason"


@dataclass(frozen=True)
class Direction:
    """One way for an outcome to move. `output` is empty for a move of the whole decision.

    `before` and `after` are the two values of a flip: each a choice, or a yes or no.
    """

    move: Move
    output: str = ""
    before: bool | str | None = None
    after: bool | str | None = None

    @property
    def is_flip(self) -> bool:
        return self.move is Move.FLIPS

    @property
    def is_catch_all(self) -> bool:
        return self.move is Move.CHANGES

    def in_words(self, quote: str = "") -> str:
        """The direction as a clause, with `quote` on each side of the output's name."""
        words = self.move.value.format(before=as_typed(self.before), after=as_typed(self.after))
        return f"{quote}{self.output}{quote} {words}" if self.output else words

    def __str__(self) -> str:
        return self.in_words(quote="`")


GAINS_ANSWER = Direction(Move.GAINS_ANSWER)
LOSES_ANSWER = Direction(Move.LOSES_ANSWER)
STOPS_OTHERWISE = Direction(Move.STOPS_OTHERWISE)


def shared_outputs(old: Program, new: Program) -> dict[str, Type]:
    """The outputs that both versions have, in a type that holds the values of both."""
    shared = {}
    for name, expr in new.outputs.items():
        if name in old.outputs and (type := units.common(old.outputs[name].type, expr.type)):
            shared[name] = type
    return shared


def have_same_outputs(old: Program, new: Program) -> bool:
    """Whether every output of each version can be compared with one of the other."""
    shared = shared_outputs(old, new).keys()
    return old.outputs.keys() == shared and new.outputs.keys() == shared


def catch_alls(old: Program, new: Program) -> list[Direction]:
    """For each shared output, the direction that any change of it shows."""
    return [Direction(Move.CHANGES, output) for output in shared_outputs(old, new)]


def specific_directions(old: Program, new: Program) -> list[Direction]:
    """The ways in which the shared outputs can move. Flips come first, since a memo leads with them."""
    directions = [
        direction
        for output, type in shared_outputs(old, new).items()
        for direction in _of_output(output, type)
    ]
    return sorted(directions, key=lambda direction: not direction.is_flip)


def _of_output(output: str, type: Type) -> Iterator[Direction]:
    for before, after in permutations(_flip_values(type), 2):
        yield Direction(Move.FLIPS, output, before, after)
    for move in _moves(type):
        yield Direction(move, output)


def _flip_values(type: Type) -> tuple[bool | str, ...]:
    if type.kind == "boolean":
        return (False, True)
    return type.choices if len(type.choices) <= _MOST_CHOICES else ()


def _moves(type: Type) -> list[Move]:
    """The moves, other than flips, that a value of the type can make."""
    moves = []
    if type.kind in ("date", "time"):
        moves += [Move.IS_LATER, Move.IS_EARLIER]
    elif type.kind in NUMERIC_KINDS:
        moves += [Move.RISES, Move.FALLS]
    elif type.kind == "list":
        moves += [Move.GAINS_ITEMS, Move.LOSES_ITEMS]
    if type.optional:
        moves += [Move.GAINS_VALUE, Move.LOSES_VALUE]
    return moves
