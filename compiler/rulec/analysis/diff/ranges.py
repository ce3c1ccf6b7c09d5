"""Divides the values of each input into a few ranges, at the figures that the rules name."""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Any

from rulec.ir import nodes
from rulec.ir.nodes import Constant, Input, Program
from rulec.targets.smt.inputs import Variables
from rulec.targets.smt.solver import Answer
from rulec.targets.smt.terms import Term
from rulec.targets.smt.values import Value
from rulec_runtime.arithmetic import simplest
from rulec_runtime.types import NUMERIC_KINDS, WHOLE_KINDS, Type

# The place of an input that is left out, beside those of its values.
LEFT_OUT = -1
_PLAIN = ("integer", "number")
# Among so few figures, one divided by another is tried too: a cap by a rate is where the cap begins to bind.
_MOST_TO_DIVIDE = 12


@dataclass(frozen=True, kw_only=True)
class Limit:
    """What is true of one input. It is one of some `values`, or within `bounds`, or it `may_be_left_out`."""

    name: str
    type: Type
    values: tuple[Any, ...] = ()
    # Whether it is any text but those `values`.
    is_other: bool = False
    # Each a comparison such as `<=`, and a value. There are none if any value will do.
    bounds: tuple[tuple[str, Any], ...] | None = None
    may_be_left_out: bool = False

    @property
    def is_negative(self) -> bool:
        """Whether it holds only figures below zero."""
        is_figure = self.type.kind in NUMERIC_KINDS and not self.may_be_left_out
        return is_figure and ("<", 0) in (self.bounds or ())


class Axis:
    """One input's values, as numbered places. A choice has one for each word.

    A figure has one for each of the `marks` (the odd places), and one for each stretch around them (the even).
    """

    def __init__(
        self, name: str, type: Type, value: Value, marks: Sequence[Any], variables: Variables
    ) -> None:
        self.name = name
        self.is_ordered = type.kind not in ("boolean", "choice", "text")
        self._type = type
        self._value = value
        self._marks = marks
        self._terms = variables.terms
        self._constant = variables.values.constant
        self._mark_terms: list[Any] = [variables.values.constant(mark).term for mark in marks]
        # A text has a last place for all words that the rules do not name.
        self.size = 2 * len(marks) + 1 if self.is_ordered else len(marks) + (type.kind == "text")
        self.places = frozenset(range(0 if value.absent is False else LEFT_OUT, self.size))

    @property
    def watched(self) -> list[Term]:
        return [self._value.absent, self._value.term]

    def places_in(self, answer: Answer) -> frozenset[int]:
        """Where an answer of the solver puts the input: anywhere, if it does not matter."""
        is_absent, found = (answer.value(term) for term in self.watched)
        if is_absent:
            return frozenset([LEFT_OUT])
        if found is None:
            return self.places if is_absent is None else self.places - {LEFT_OUT}
        return self._place_of(found)

    def places_of(self, value: Any) -> frozenset[int]:
        """Where a value of the input stands. One that is left out for its default is given no place."""
        if value is None:
            return self.places & {LEFT_OUT}
        return self._place_of(self._constant(value).term)

    def _place_of(self, found: Any) -> frozenset[int]:
        if found in self._mark_terms:
            position = self._mark_terms.index(found)
            return frozenset([2 * position + 1 if self.is_ordered else position])
        return frozenset([2 * bisect_left(self._mark_terms, found) if self.is_ordered else self.size - 1])

    def whole_number_in(self, answer: Answer) -> int | None:
        is_absent, found = (answer.value(term) for term in self.watched)
        return int(found) if self._type.kind in WHOLE_KINDS and found is not None and not is_absent else None

    def is_between(self, low: int, high: int) -> Term:
        terms, term = self._terms, self._value.term
        return terms.and_(terms.compare(">=", term, Fraction(low)), terms.compare("<=", term, Fraction(high)))

    def holds(self, places: frozenset[int]) -> Term:
        """That the input is in one of some places. Those of a figure are side by side."""
        if places == self.places:
            return True
        terms, given = self._terms, places - {LEFT_OUT}
        if self.is_ordered:
            tests = (
                terms.compare(test, self._value.term, self._mark_terms[at]) for test, at in self._ends(given)
            )
            is_there = bool(given) and terms.and_(*tests)
        else:
            is_there = terms.or_(*map(self._is_at, sorted(given)))
        return terms.ite(self._value.absent, LEFT_OUT in places, is_there)

    def limit(self, places: frozenset[int]) -> Limit | None:
        """None if it says no more than the input's type does."""
        given = places - {LEFT_OUT}
        limit = Limit(name=self.name, type=self._type, may_be_left_out=LEFT_OUT in places)
        ends = [(test, self._marks[at]) for test, at in self._ends(given)] if self.is_ordered else []
        bounds = tuple(end for end in ends if end not in self._type.domain)
        if not given:
            return limit
        if len(given) == self.size or (self.is_ordered and not bounds):
            return replace(limit, bounds=()) if LEFT_OUT in self.places - places else None
        if not self.is_ordered:
            is_other = len(self._marks) in given
            named = (mark for position, mark in enumerate(self._marks) if (position in given) != is_other)
            return replace(limit, values=tuple(named), is_other=is_other)
        if len(given) == 1 and min(given) % 2:
            return replace(limit, values=(self._marks[min(given) // 2],))
        return replace(limit, bounds=bounds)

    def _is_at(self, position: int) -> Term:
        if position < len(self._marks):
            return self._terms.equal(self._value.term, self._mark_terms[position])
        return self._terms.not_(self._terms.or_(*map(self._is_at, range(position))))

    def _ends(self, given: Collection[int]) -> Iterator[tuple[str, int]]:
        """The comparisons that bound some places, each with the position of its mark."""
        if given and (low := min(given)) > 0:
            yield ">=" if low % 2 else ">", (low - 1) // 2
        if given and (high := max(given)) < self.size - 1:
            yield "<=" if high % 2 else "<", high // 2


def axes_of(
    programs: Sequence[Program], variables: Variables, further: Mapping[str, Sequence[int]]
) -> list[Axis]:
    """An axis for each input that is a single value, with any `further` marks."""
    declared: dict[str, list[Input]] = {}
    for program in programs:
        for given in program.inputs.values():
            declared.setdefault(given.name, []).append(given)
    constants = [expr for program in programs for expr in program.expressions() if isinstance(expr, Constant)]
    return [
        Axis(
            name,
            forms[-1].type,
            _as_used(forms, variables),
            _marks(forms, constants, further.get(name, ())),
            variables,
        )
        for name, forms in declared.items()
        if forms[-1].type.kind not in ("list", "record")
    ]


def _as_used(forms: Sequence[Input], variables: Variables) -> Value:
    """An input's value. Where every version gives it one fixed default, it is never left out."""
    given, default = variables.given[forms[0].name], forms[0].default
    if isinstance(default, nodes.Constant) and all(form.default == default for form in forms):
        return variables.values.merge(
            given.absent, variables.values.constant(default.value), Value(given.data)
        )
    return given


def _marks(forms: Sequence[Input], constants: Sequence[Constant], further: Sequence[int]) -> list[Any]:
    kind = forms[-1].type.kind
    if kind == "boolean":
        return [False, True]
    if kind == "choice":
        return list(dict.fromkeys(choice for form in forms for choice in form.type.choices))

    def named(*kinds: str) -> set[Any]:
        return {found.value for found in constants if found.type.kind in kinds and found.value is not None}

    marks = named(*_PLAIN) if kind in _PLAIN else named(kind)
    marks.update(edge for form in forms for test, edge in form.type.domain if test != "multiple_of")
    if kind in NUMERIC_KINDS:
        marks.add(0)
    if kind in (*_PLAIN, "money"):
        marks.update(_quotients(named("money"), named("percent") if kind == "money" else named("money")))
    if kind in WHOLE_KINDS:
        return sorted({floor(mark) for mark in (*marks, *further)})
    return sorted(mark for mark in marks if not isinstance(mark, Fraction))


def _quotients(dividends: Collection[Any], divisors: Collection[Any]) -> Iterable[Decimal | Fraction | int]:
    if max(len(dividends), len(divisors)) > _MOST_TO_DIVIDE:
        return ()
    pairs = ((Fraction(dividend), Fraction(divisor)) for dividend in dividends for divisor in divisors)
    return (simplest(dividend / divisor) for dividend, divisor in pairs if dividend > divisor > 0)
