"""States each direction twice: as a goal for the solver, and as a test of replayed outcomes."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any

from rulec.analysis.diff.directions import (
    GAINS_ANSWER,
    LOSES_ANSWER,
    STOPS_OTHERWISE,
    Direction,
    Move,
    catch_alls,
)
from rulec.analysis.proof.prover import Goal, Outcome, Prover, Witness
from rulec.analysis.proof.real_witnesses import obeys_assumptions, real_witness
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.events import KIND_OF_CODE
from rulec.targets.smt.lists import Lists
from rulec.targets.smt.terms import Term
from rulec.targets.smt.values import Items, Value, Values
from rulec_runtime.errors import Diagnostic


def is_ruled_out(prover: Prover, direction: Direction) -> bool:
    """Whether the solver proves that no input moves the outcome in this direction."""
    return prover.is_impossible(goal_of(direction))


def is_ruled_out_for_real_facts(prover: Prover, goal: Goal) -> bool:
    """Whether the solver proves that only facts that break an assumption meet a goal."""
    return bool(prover.assumed) and prover.is_impossible(
        lambda old, new: old.terms.and_(goal(old, new), obeys_assumptions(prover, old))
    )


def any_change(old: Encoding, new: Encoding) -> Term:
    """The goal that the outcome differs in any way, leaving aside outputs that only one version has."""
    directions = [GAINS_ANSWER, LOSES_ANSWER, STOPS_OTHERWISE, *catch_alls(old.program, new.program)]
    return old.terms.or_(*(_outcome_moves(direction, old, new) for direction in directions))


def find_witness(prover: Prover, direction: Direction, without: Collection[str] = ()) -> Witness | None:
    """Simple inputs that move the outcome in this direction, and leave out those named in `without`."""
    return real_witness(prover, goal_of(direction), lambda _, outcomes: shows(direction, outcomes), without)


def goal_of(direction: Direction) -> Goal:
    """The goal that the outcome moves in this direction. It takes the earlier encoding and the later."""
    return partial(_outcome_moves, direction)


def _outcome_moves(direction: Direction, old: Encoding, new: Encoding) -> Term:
    terms = old.terms
    if direction.move is Move.GAINS_ANSWER:
        return _outside_lists(old, old.fails, terms.not_(new.fails))
    if direction.move is Move.LOSES_ANSWER:
        return _outside_lists(new, new.fails, terms.not_(old.fails))
    if direction.move is Move.STOPS_OTHERWISE:
        return _outside_lists(old, old.accepts, new.accepts, _errors_differ(old, new))
    both_answer = (terms.not_(old.fails), terms.not_(new.fails))
    before, after = old.outputs[direction.output], new.outputs[direction.output]
    return _outside_lists(old, *both_answer, _output_moves(direction, old.values, before, after))


def _errors_differ(old: Encoding, new: Encoding) -> Term:
    """Both versions stop, each in its own way, and neither for want of an input."""
    terms, later = old.terms, new.errors()
    only_earlier = (
        terms.and_(stops, terms.not_(later.get(error, False))) for error, stops in old.errors().items()
    )
    lacks_input = terms.or_(old.any_of("missing"), new.any_of("missing"))
    return terms.and_(new.fails, terms.not_(lacks_input), terms.or_(*only_earlier))


def _outside_lists(encoding: Encoding, *conditions: Term) -> Term:
    """The conditions hold on valid inputs, leaving aside what happens to the stand-in item of a list."""
    terms = encoding.terms
    return terms.and_(terms.not_(encoding.inside_lists), encoding.variables.valid, *conditions)


def _output_moves(direction: Direction, values: Values, old: Value, new: Value) -> Term:
    terms = values.terms
    match direction.move:
        case Move.CHANGES:
            return terms.not_(values.equal(old, new))
        case Move.GAINS_VALUE:
            return terms.and_(old.absent, terms.not_(new.absent))
        case Move.LOSES_VALUE:
            return terms.and_(new.absent, terms.not_(old.absent))
    if old.data is None or new.data is None:
        return False
    both_given = (terms.not_(old.absent), terms.not_(new.absent))
    return terms.and_(*both_given, _given_value_moves(direction, values, old, new))


def _given_value_moves(direction: Direction, values: Values, old: Value, new: Value) -> Term:
    terms = values.terms
    match direction.move:
        case Move.RISES | Move.IS_LATER:
            return terms.compare("<", old.term, new.term)
        case Move.FALLS | Move.IS_EARLIER:
            return terms.compare(">", old.term, new.term)
        case Move.GAINS_ITEMS:
            return _has_item_not_in(values, new, old)
        case Move.LOSES_ITEMS:
            return _has_item_not_in(values, old, new)
    assert direction.is_flip
    was = values.equal(old, values.constant(direction.before))
    is_now = values.equal(new, values.constant(direction.after))
    return terms.and_(was, is_now)


def _has_item_not_in(values: Values, items: Value, others: Value) -> Term:
    terms = values.terms
    if not (isinstance(items.data, Items) and isinstance(others.data, Items)):
        # The solver cannot see the items, so any difference may be such an item.
        return terms.not_(values.equal(others, items))
    lists = Lists(values)
    is_extra = [
        terms.and_(is_there, terms.not_(lists.contains(item, others.data)))
        for is_there, item in items.data.entries
    ]
    return terms.or_(*is_extra)


def shows(direction: Direction, outcomes: Sequence[Outcome]) -> bool:
    """Whether the earlier and the later outcome differ in this direction."""
    before, after = outcomes
    if direction.move is Move.GAINS_ANSWER:
        return isinstance(before, Diagnostic) and isinstance(after, dict)
    if direction.move is Move.LOSES_ANSWER:
        return isinstance(before, dict) and isinstance(after, Diagnostic)
    if direction.move is Move.STOPS_OTHERWISE:
        return (
            isinstance(before, Diagnostic)
            and isinstance(after, Diagnostic)
            and _stopped_otherwise(before, after)
        )
    if isinstance(before, Diagnostic) or isinstance(after, Diagnostic):
        return False
    return _output_moved(direction, before[direction.output], after[direction.output])


def _stopped_otherwise(before: Diagnostic, after: Diagnostic) -> bool:
    kinds = {KIND_OF_CODE.get(error.code, error.code) for error in (before, after)}
    if kinds == {"refusal"}:
        return before.message != after.message
    return len(kinds) > 1 and "missing" not in kinds


def _output_moved(direction: Direction, old: Any, new: Any) -> bool:
    match direction.move:
        case Move.CHANGES:
            return bool(old != new)
        case Move.GAINS_VALUE:
            return old is None and new is not None
        case Move.LOSES_VALUE:
            return new is None and old is not None
    if old is None or new is None:
        return False
    return _given_value_moved(direction, old, new)


def _given_value_moved(direction: Direction, old: Any, new: Any) -> bool:
    match direction.move:
        case Move.RISES | Move.IS_LATER:
            return bool(old < new)
        case Move.FALLS | Move.IS_EARLIER:
            return bool(old > new)
        case Move.GAINS_ITEMS:
            return any(item not in old for item in new)
        case Move.LOSES_ITEMS:
            return any(item not in new for item in old)
    assert direction.is_flip
    return (old, new) == (direction.before, direction.after)
