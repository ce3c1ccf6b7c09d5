"""Values of the rule language, made of terms."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time
from fractions import Fraction
from itertools import count
from typing import Any

from rulec.targets.smt.terms import ONE, ZERO, Node, Term, Terms
from rulec_runtime.times import seconds_of
from rulec_runtime.types import SECONDS_IN_DAY, WHOLE_KINDS, Type

# Putting a list in order, or comparing two, takes a term for each pair of items.
MOST_PAIRED_ITEMS = 24
_SORTS = {**dict.fromkeys((*WHOLE_KINDS, "date", "text", "choice"), "Int"), "boolean": "Bool"}


class Beyond(Exception):
    """This cannot be unrolled at a reasonable size."""


@dataclass(frozen=True, eq=False)
class Value:
    """`data` is a term, a record's fields, a list, or None where there is never a value."""

    data: "Term | dict[str, Value] | Items | Opaque | None"
    absent: Term = False

    @property
    def term(self) -> Term:
        assert isinstance(self.data, bool | Fraction | Node)
        return self.data

    @property
    def stops(self) -> bool:
        """Whether the evaluation never gets this far."""
        return self.data is None and self.absent is False

    def field(self, name: str) -> "Value":
        return self.data[name] if isinstance(self.data, dict) else NEVER


NEVER = Value(None)
NONE = Value(None, True)


@dataclass(frozen=True, eq=False)
class Items:
    """A list written out: each item, under the condition that it is there."""

    entries: tuple[tuple[Term, Value], ...]


@dataclass(frozen=True, eq=False)
class Opaque:
    """A list of any length. Lists of equal `identity` are equal.

    `member` makes a new value that stands for any one item, and gives what is known of it.
    """

    identity: Term
    length: Term
    member: Callable[[], tuple[Term, Value]]


class Values:
    def __init__(self, terms: Terms) -> None:
        self.terms = terms
        self._serial = count()

    def constant(self, value: Any) -> Value:
        if value is None:
            return NONE
        if isinstance(value, bool):
            return Value(value)
        if isinstance(value, date):
            return Value(Fraction(value.toordinal()))
        if isinstance(value, time):
            return Value(seconds_of(value))
        return Value(self.terms.code(value) if isinstance(value, str) else Fraction(value))

    def is_time_of_day(self, seconds: Term) -> Term:
        terms = self.terms
        return terms.and_(
            terms.compare(">=", seconds, ZERO), terms.compare("<", seconds, Fraction(SECONDS_IN_DAY))
        )

    def fresh(self, type: Type) -> Value:
        return self.unknown(type, ("fresh", next(self._serial)))

    def unknown(self, type: Type, key: Any, *operands: Term) -> Value:
        """A value of which only the type is known, the same for the same key and operands."""
        terms = self.terms
        absent = terms.unknown((key, "absent"), "Bool", *operands) if type.optional else False
        if type.kind == "record":
            return Value(
                {name: self.unknown(field, (key, name), *operands) for name, field in type.fields}, absent
            )
        if type.kind == "list":
            identity = terms.unknown(key, "Real", *operands)
            return Value(self.opaque(identity, lambda: (True, self.fresh(type.items))), absent)
        if type.kind == "nothing":
            return NONE
        return Value(terms.unknown(key, _SORTS.get(type.kind, "Real"), *operands), absent)

    def opaque(self, identity: Term, member: Callable[[], tuple[Term, Value]]) -> Opaque:
        length = self.terms.unknown("length", "Int", identity)
        length.axioms[:] = [self.terms.compare(">=", length, ZERO)]
        return Opaque(identity, length, member)

    def length(self, values: Items | Opaque) -> Term:
        if isinstance(values, Opaque):
            return values.length
        return self.terms.total(self.terms.ite(there, ONE, ZERO) for there, _ in values.entries)

    def blur(self, values: Items | Opaque) -> Opaque:
        """The same list, known only by its identity, its length and any one item."""
        if isinstance(values, Opaque):
            return values
        terms = self.terms
        identity: Term = terms.unknown("empty", "Real")
        for there, item in values.entries:
            identity = terms.ite(
                there, terms.unknown("append", "Real", identity, *self.flatten(item)), identity
            )

        def member() -> tuple[Term, Value]:
            known: Term = False
            chosen = NEVER
            for there, item in values.entries:
                picked = self.fresh(Type("boolean")).term
                known, chosen = terms.ite(picked, there, known), self.merge(picked, item, chosen)
            return known, chosen

        return Opaque(identity, self.length(values), member)

    def flatten(self, value: Value) -> list[Term]:
        """Terms that together fix the value."""
        data = value.data
        if isinstance(data, dict):
            return [value.absent, *(term for name in sorted(data) for term in self.flatten(data[name]))]
        if isinstance(data, Items | Opaque):
            return [value.absent, self.blur(data).identity]
        return [value.absent] if data is None else [value.absent, data]

    def merge(self, condition: Term, then: Value, otherwise: Value) -> Value:
        """One value where `condition` holds, and another where it does not."""
        if not isinstance(condition, Node):
            return then if condition else otherwise
        absent = self.terms.ite(condition, then.absent, otherwise.absent)
        match then.data, otherwise.data:
            case (None, data) | (data, None):
                return Value(data, absent)
            case dict() as left, dict() as right:
                return Value({name: self.merge(condition, left[name], right[name]) for name in left}, absent)
            case (Items() | Opaque()) as left_list, (Items() | Opaque()) as right_list:
                return Value(self._merge_lists(condition, left_list, right_list), absent)
        return Value(self.terms.ite(condition, then.term, otherwise.term), absent)

    def _merge_lists(
        self, condition: Term, then: Items | Opaque, otherwise: Items | Opaque
    ) -> Items | Opaque:
        terms = self.terms
        if isinstance(then, Items) and isinstance(otherwise, Items):
            sides = ((condition, then), (terms.not_(condition), otherwise))
            return Items(
                tuple(
                    (terms.and_(side, there), item) for side, items in sides for there, item in items.entries
                )
            )
        first, second = self.blur(then), self.blur(otherwise)
        return Opaque(
            identity=terms.ite(condition, first.identity, second.identity),
            length=terms.ite(condition, first.length, second.length),
            member=lambda: self.either(condition, first, second),
        )

    def first_that_holds(self, conditions: list[Term], values: list[Value]) -> Value:
        """The value whose condition is the first to hold, or else the last."""
        result = values[-1]
        for condition, value in reversed(list(zip(conditions[:-1], values, strict=False))):
            result = self.merge(condition, value, result)
        return result

    def either(self, condition: Term, first: Opaque, second: Opaque) -> tuple[Term, Value]:
        """Any one item of the first list if `condition` holds, and otherwise of the second."""
        known_first, of_first = first.member()
        known_second, of_second = second.member()
        return self.terms.ite(condition, known_first, known_second), self.merge(
            condition, of_first, of_second
        )

    def positions(self, values: Items) -> list[Term]:
        """For each entry, how many items come before it."""
        before: list[Term] = [ZERO]
        for there, _ in values.entries:
            before.append(self.terms.add(before[-1], self.terms.ite(there, ONE, ZERO)))
        return before[:-1]

    def equal(self, left: Value, right: Value) -> Term:
        terms, first, second = self.terms, left.data, right.data
        same: Term
        if first is None or second is None:
            same = False
        elif isinstance(first, dict) and isinstance(second, dict):
            same = terms.and_(*(self.equal(first[name], second[name]) for name in first))
        elif isinstance(first, Items | Opaque) and isinstance(second, Items | Opaque):
            same = self._equal_lists(first, second)
        else:
            same = terms.equal(left.term, right.term)
        return terms.ite(terms.or_(left.absent, right.absent), terms.and_(left.absent, right.absent), same)

    def _equal_lists(self, left: Items | Opaque, right: Items | Opaque) -> Term:
        terms = self.terms
        if (
            isinstance(left, Opaque)
            or isinstance(right, Opaque)
            or len(left.entries) * len(right.entries) > MOST_PAIRED_ITEMS**2
        ):
            return terms.equal(self.blur(left).identity, self.blur(right).identity)
        pairs = (
            terms.implies(terms.and_(here, there, terms.equal(place, other_place)), self.equal(item, other))
            for (here, item), place in zip(left.entries, self.positions(left), strict=True)
            for (there, other), other_place in zip(right.entries, self.positions(right), strict=True)
        )
        return terms.and_(terms.equal(self.length(left), self.length(right)), *pairs)
