"""The inputs of a decision as variables, and a solver's answer as inputs again."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import date, time
from decimal import Decimal
from fractions import Fraction
from math import floor
from typing import Any

from rulec.ir.nodes import Input, Program
from rulec.targets.smt.solver import Answer
from rulec.targets.smt.terms import Term, Terms
from rulec.targets.smt.values import Items, Opaque, Value, Values
from rulec_runtime.arithmetic import simplest
from rulec_runtime.times import MICROSECONDS, time_at
from rulec_runtime.types import WHOLE_KINDS, Type

UNROLLED_ITEMS = 3
UNROLLED_ROUNDS = 8
_LONGEST_SAMPLE = 500


class Variables:
    """The inputs of the programs that are compared. They are shared, an input is one value to both.

    If `unroll`, a list has at most a few items, and the inputs in `pinned` have just those values. If
    `calendar_ends`, a business day outside its years stops the evaluation.
    """

    def __init__(
        self,
        *programs: Program,
        unroll: bool = False,
        pinned: Mapping[str, Any] | None = None,
        calendar_ends: bool = False,
    ) -> None:
        self.terms = Terms()
        self.values = Values(self.terms)
        self.unroll = unroll
        self.calendar_ends = calendar_ends
        self.types: dict[str, Type] = {}
        self.given: dict[str, Value] = {}
        self._declare([member for program in programs for member in program.inputs.values()], pinned or {})
        self.valid = self.terms.and_(*(self._suits_some(name, programs) for name in self.given))

    def _declare(self, members: list[Input], pinned: Mapping[str, Any]) -> None:
        optional = {member.name for member in members if not member.required}
        for member in members:
            self.types.setdefault(member.name, member.type)
        for name, type in self.types.items():
            data = self._variable(type.or_none(False), (name,)).data
            absent = self.terms.unknown((name, "left out"), "Bool") if name in optional else False
            self.given[name] = self.values.constant(pinned[name]) if name in pinned else Value(data, absent)

    def _suits_some(self, name: str, programs: tuple[Program, ...]) -> Term:
        """An input must suit some version that uses it. The versions that ignore it still check it."""
        types = (program.input_types[name] for program in programs if name in program.input_types)
        return self.terms.or_(*(self.within(self.given[name], type) for type in types))

    def _variable(self, type: Type, key: tuple[Any, ...]) -> Value:
        value = self.values.unknown(type, key)
        if type.kind == "record":
            return Value(
                {name: self._variable(field, (*key, name)) for name, field in type.fields}, value.absent
            )
        if not isinstance(value.data, Opaque):
            return value
        if not self.unroll:
            return Value(replace(value.data, member=lambda: self._member(type.items)), value.absent)
        entries = []
        for place in range(UNROLLED_ITEMS):
            there = self.terms.compare(">", value.data.length, Fraction(place))
            entries.append((there, self._variable(type.items, (*key, place))))
        return Value(Items(tuple(entries)), value.absent)

    def _member(self, type: Type) -> tuple[Term, Value]:
        item = self.values.fresh(type)
        return self.within(item, type), item

    def accepts(self, program: Program) -> Term:
        return self.terms.and_(
            *(self.within(self.given[name], type) for name, type in program.input_types.items())
        )

    def scalars(self, value: Value, type: Type, there: Term = True) -> Iterator[tuple[Term, Term, Type]]:
        """Each figure, date or word within a value, with the condition that it is there."""
        there = self.terms.and_(there, self.terms.not_(value.absent))
        if isinstance(value.data, dict):
            for name, field in type.fields:
                yield from self.scalars(value.data[name], field, there)
        elif isinstance(value.data, Items):
            for listed, item in value.data.entries:
                yield from self.scalars(item, type.items, self.terms.and_(there, listed))
        elif isinstance(value.data, Opaque):
            yield there, value.data.length, type
        elif value.data is not None:
            yield there, value.data, type

    def within(self, value: Value, type: Type) -> Term:
        """That a value meets the limits of its type."""
        terms = self.terms
        facts = []
        for there, term, inner in self.scalars(value, type):
            holds = [self._meets(term, test, bound) for test, bound in inner.domain]
            if inner.kind == "time":
                holds.append(self.values.is_time_of_day(term))
            if inner.choices:
                holds.append(terms.or_(*(terms.equal(term, terms.code(choice)) for choice in inner.choices)))
            facts.append(terms.implies(there, terms.and_(*holds)))
        return terms.and_(*facts)

    def _meets(self, term: Term, test: str, bound: Any) -> Term:
        if test == "multiple_of":
            return self.terms.is_multiple(term, Fraction(bound))
        return self.terms.compare(test, term, self.values.constant(bound).term)

    def all_scalars(self) -> list[tuple[Term, Term, Type]]:
        return [
            found for name, value in self.given.items() for found in self.scalars(value, self.types[name])
        ]

    def watched(self) -> list[Term]:
        """The terms that `read` needs from an answer."""
        found: list[Term] = []
        pending = list(self.given.values())
        while pending:
            value = pending.pop()
            found.append(value.absent)
            if isinstance(value.data, dict):
                pending += value.data.values()
            elif isinstance(value.data, Items):
                found += (there for there, _ in value.data.entries)
                pending += (item for _, item in value.data.entries)
            elif value.data is not None:
                found.append(value.data.length if isinstance(value.data, Opaque) else value.data)
        return found

    def read(self, answer: Answer) -> dict[str, Any]:
        """The inputs in an answer. A part that the answer leaves free is `...`."""
        found = {name: self._read(answer, value, self.types[name]) for name, value in self.given.items()}
        return {name: value for name, value in found.items() if value is not None and value is not ...}

    def _read(self, answer: Answer, value: Value, type: Type) -> Any:
        data = value.data
        if answer.value(value.absent) or data is None:
            return None
        if isinstance(data, dict):
            return {name: self._read(answer, data[name], field) for name, field in type.fields}
        if isinstance(data, Items):
            return [
                self._read(answer, item, type.items) for there, item in data.entries if answer.value(there)
            ]
        if isinstance(data, Opaque):
            return [...] * min(int(answer.value(data.length) or 0), _LONGEST_SAMPLE)
        return self._decoded(answer.value(data), type)

    def _decoded(self, found: Fraction | bool | None, type: Type) -> Any:
        if found is None:
            return ...
        if isinstance(found, bool):
            return found
        if type.kind in ("choice", "text"):
            words = {code: word for word, code in self.terms.codes.items()}
            return words.get(found, f"OTHER{abs(found)}")
        if type.kind == "date":
            return date.fromordinal(min(max(int(found), 1), date.max.toordinal()))
        if type.kind == "time":
            return time_at(Fraction(floor(found * MICROSECONDS), MICROSECONDS)) or time()
        if type.kind in WHOLE_KINDS:
            return int(found)
        exact = simplest(found.limit_denominator(10**30))
        return exact if isinstance(exact, Decimal) else simplest(round(found, 8))
