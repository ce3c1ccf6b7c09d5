"""The directions in which a decision's outcome can move between two versions."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import Any

from rulec.analysis.proof.prover import Inputs, Outcome
from rulec.ir import units
from rulec.ir.nodes import Program
from rulec.targets.smt.encoder import Encoding
from rulec.targets.smt.lists import Lists
from rulec.targets.smt.terms import Term
from rulec.targets.smt.values import Items, Value, Values
from rulec_runtime.errors import Diagnostic
from rulec_runtime.types import NUMERIC_KINDS, Type

_MOST_CHOICES = 6
OnTerms = Callable[[Values, Value, Value], Term]


def _outside_lists(old: Encoding, *conditions: Term) -> Term:
    return old.terms.and_(old.terms.not_(old.inside_lists), old.variables.valid, *conditions)


@dataclass(frozen=True)
class Direction:
    """One way for an output to move, stated for the solver and again for replayed values."""

    output: str
    words: str
    on_terms: OnTerms
    on_values: Callable[[Any, Any], bool]
    # A yes or no, or a choice, is what a memo leads with. It gets a witness for each cause that is found.
    is_verdict: bool = False

    def goal(self, old: Encoding, new: Encoding) -> Term:
        before, after = old.outputs[self.output], new.outputs[self.output]
        return _outside_lists(
            old,
            old.terms.not_(old.fails),
            old.terms.not_(new.fails),
            self.on_terms(old.values, before, after),
        )

    def test(self, _: Inputs, outcomes: Sequence[Outcome]) -> bool:
        before, after = outcomes
        return (
            isinstance(before, dict)
            and isinstance(after, dict)
            and self.on_values(before[self.output], after[self.output])
        )

    def __str__(self) -> str:
        return f"`{self.output}` {self.words}"


@dataclass(frozen=True)
class Stoppage:
    """One version gives an answer and the other stops. `stops` is 0 for the earlier version and 1 for the later."""

    stops: int
    is_verdict = False

    def goal(self, *encodings: Encoding) -> Term:
        stopping, answering = encodings[self.stops], encodings[1 - self.stops]
        return _outside_lists(stopping, stopping.fails, stopping.terms.not_(answering.fails))

    def test(self, _: Inputs, outcomes: Sequence[Outcome]) -> bool:
        return isinstance(outcomes[self.stops], Diagnostic) and isinstance(outcomes[1 - self.stops], dict)

    def __str__(self) -> str:
        return "there is no longer an answer" if self.stops else "there is now an answer"


def _both_given(test: OnTerms) -> OnTerms:
    def on_terms(values: Values, old: Value, new: Value) -> Term:
        terms = values.terms
        has_data = old.data is not None and new.data is not None
        return has_data and terms.and_(terms.not_(old.absent), terms.not_(new.absent), test(values, old, new))

    return on_terms


def _differs(values: Values, old: Value, new: Value) -> Term:
    return values.terms.not_(values.equal(old, new))


def _gains(values: Values, old: Value, new: Value) -> Term:
    if not (isinstance(old.data, Items) and isinstance(new.data, Items)):
        return _differs(values, old, new)
    terms, lists = values.terms, Lists(values)
    return terms.or_(
        *(terms.and_(there, terms.not_(lists.contains(item, old.data))) for there, item in new.data.entries)
    )


def _of_output(name: str, type: Type) -> Iterator[Direction]:
    def direction(
        words: str, on_terms: OnTerms, on_values: Callable[[Any, Any], bool], is_verdict: bool = False
    ) -> Direction:
        return Direction(
            name,
            words,
            _both_given(on_terms),
            lambda old, new: None not in (old, new) and on_values(old, new),
            is_verdict,
        )

    def flip(first: Any, second: Any, words: str) -> Direction:
        def on_terms(values: Values, old: Value, new: Value) -> Term:
            return values.terms.and_(
                values.equal(old, values.constant(first)), values.equal(new, values.constant(second))
            )

        return direction(words, on_terms, lambda old, new: (old, new) == (first, second), is_verdict=True)

    if type.kind == "boolean":
        yield from (flip(False, True, "goes from no to yes"), flip(True, False, "goes from yes to no"))
    elif 0 < len(type.choices) <= _MOST_CHOICES:
        yield from (flip(old, new, f"goes from {old} to {new}") for old, new in permutations(type.choices, 2))
    elif type.kind in (*NUMERIC_KINDS, "date"):
        up, down = ("is later", "is earlier") if type.kind == "date" else ("rises", "falls")
        yield direction(
            up,
            lambda values, old, new: values.terms.compare("<", old.term, new.term),
            lambda old, new: old < new,
        )
        yield direction(
            down,
            lambda values, old, new: values.terms.compare(">", old.term, new.term),
            lambda old, new: old > new,
        )
    elif type.kind == "list":
        yield direction("gains items", _gains, lambda old, new: any(item not in old for item in new))
        yield direction(
            "loses items",
            lambda values, old, new: _gains(values, new, old),
            lambda old, new: any(item not in new for item in old),
        )
    if type.optional:
        yield Direction(
            name,
            "gains a value",
            lambda values, old, new: values.terms.and_(old.absent, values.terms.not_(new.absent)),
            lambda old, new: old is None and new is not None,
        )
        yield Direction(
            name,
            "loses its value",
            lambda values, old, new: values.terms.and_(new.absent, values.terms.not_(old.absent)),
            lambda old, new: new is None and old is not None,
        )


def shared_outputs(old: Program, new: Program) -> dict[str, Type]:
    """The outputs that both versions have, in a type that holds the values of both."""
    both = {
        name: units.common(old.outputs[name].type, expr.type)
        for name, expr in new.outputs.items()
        if name in old.outputs
    }
    return {name: type for name, type in both.items() if type}


def directions(old: Program, new: Program) -> list[Direction]:
    found = (
        direction for name, type in shared_outputs(old, new).items() for direction in _of_output(name, type)
    )
    return sorted(found, key=lambda direction: not direction.is_verdict)


def any_change(name: str) -> Direction:
    """Covers what no named direction does, such as a change of text or of a list's order."""
    return Direction(name, "changes", _differs, lambda old, new: bool(old != new))
