"""Operators on lists: exact on a list that is written out, and otherwise known only by their operands."""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction

from rulec.targets.smt.terms import ONE, ZERO, Node, Term
from rulec.targets.smt.values import MOST_PAIRED_ITEMS, NONE, Items, Opaque, Value, Values
from rulec_runtime.types import Type

LIST_OPERATORS = (
    "count",
    "sum",
    "lowest",
    "highest",
    "first",
    "last",
    "item",
    "take",
    "take_last",
    "sorted",
    "distinct",
)


def as_list(value: Value) -> Items | Opaque:
    return value.data if isinstance(value.data, Items | Opaque) else Items(())


def _assume_once(value: Value, fact: Term) -> None:
    if isinstance(value.data, Node) and not value.data.axioms:
        value.data.axioms.append(fact)


class Lists:
    def __init__(self, values: Values) -> None:
        self.values, self.terms = values, values.terms

    def better(self, left: Value, right: Value, *, lower: bool) -> Value:
        """The lower or higher of two values, either of which may be absent."""
        terms = self.terms
        if left.data is None or right.data is None:
            return right if left.data is None else left
        wins = terms.or_(left.absent, terms.compare("<" if lower else ">", right.term, left.term))
        return self.values.merge(terms.and_(terms.not_(right.absent), wins), right, left)

    def contains(self, wanted: Value, source: Items | Opaque) -> Term:
        terms = self.terms
        if isinstance(source, Items):
            return terms.or_(
                *(terms.and_(there, self.values.equal(wanted, item)) for there, item in source.entries)
            )
        found = terms.unknown("in", "Bool", source.identity, *self.values.flatten(wanted))
        return terms.and_(found, terms.compare(">", source.length, ZERO))

    def join(self, parts: list[Items | Opaque]) -> Items | Opaque:
        if len(parts) == 1:
            return parts[0]
        if all(isinstance(part, Items) for part in parts):
            return Items(tuple(entry for part in parts if isinstance(part, Items) for entry in part.entries))
        values, terms = self.values, self.terms
        first, second = values.blur(parts[0]), values.blur(self.join(parts[1:]))
        identity = terms.unknown("join", "Real", first.identity, second.identity)
        return Opaque(
            identity,
            terms.add(first.length, second.length),
            lambda: values.either(values.fresh(Type("boolean")).term, first, second),
        )

    def apply(self, operator: str, type: Type, source: Items | Opaque, position: Term = ZERO) -> Value:
        if operator == "count":
            return Value(self.values.length(source))
        if isinstance(source, Items) and (
            operator not in ("sorted", "distinct") or self._can_pair(operator, source)
        ):
            return self._exact(operator, source, position)
        return self._blurred(operator, type, self.values.blur(source), position)

    def _can_pair(self, operator: str, source: Items) -> bool:
        constant = all(isinstance(item.data, Fraction) for _, item in source.entries)
        return len(source.entries) <= MOST_PAIRED_ITEMS or (constant and operator == "distinct")

    def _exact(self, operator: str, source: Items, position: Term) -> Value:
        terms = self.terms
        match operator:
            case "sum":
                return Value(terms.total(terms.ite(there, item.term, ZERO) for there, item in source.entries))
            case "lowest" | "highest":
                return self._extreme(source, lower=operator == "lowest")
            case "distinct":
                return Value(self._distinct(source))
            case "sorted":
                return Value(self._sorted(source))
        places, length = self.values.positions(source), self.values.length(source)
        if operator in ("take", "take_last"):
            test, edge = ("<", position) if operator == "take" else (">=", terms.subtract(length, position))
            return Value(self._keeping(source, (terms.compare(test, place, edge) for place in places)))
        wanted = {"first": ONE, "last": length, "item": position}[operator]
        return self._at(source, places, terms.subtract(wanted, ONE))

    def _extreme(self, source: Items, *, lower: bool) -> Value:
        best = NONE
        for there, item in source.entries:
            best = self.better(best, replace(item, absent=self.terms.not_(there)), lower=lower)
        return best

    def _distinct(self, source: Items) -> Items:
        entries = source.entries
        repeats = [self.contains(item, Items(entries[:index])) for index, (_, item) in enumerate(entries)]
        return self._keeping(source, map(self.terms.not_, repeats))

    def _keeping(self, source: Items, conditions: Iterable[Term]) -> Items:
        pairs = zip(source.entries, conditions, strict=True)
        return Items(tuple((self.terms.and_(there, kept), item) for (there, item), kept in pairs))

    def _at(self, source: Items, places: list[Term], wanted: Term) -> Value:
        found = NONE
        for (there, item), place in zip(source.entries, places, strict=True):
            found = self.values.merge(self.terms.and_(there, self.terms.equal(place, wanted)), item, found)
        return found

    def _sorted(self, source: Items) -> Items:
        ranks = [self._rank(source, index) for index in range(len(source.entries))]
        placed = (self._at(source, ranks, Fraction(place)) for place in range(len(source.entries)))
        return Items(
            tuple(
                (self.terms.not_(item.absent), Value(item.data)) for item in placed if item.data is not None
            )
        )

    def _rank(self, source: Items, index: int) -> Term:
        """How many items sort before one. Equal items keep their order."""
        terms, (_, item) = self.terms, source.entries[index]
        counts = []
        for other, (there, rival) in enumerate(source.entries):
            if other != index:
                comes_first = terms.compare("<=" if other < index else "<", rival.term, item.term)
                counts.append(terms.ite(terms.and_(there, comes_first), ONE, ZERO))
        return terms.total(counts)

    def _blurred(self, operator: str, type: Type, source: Opaque, position: Term) -> Value:
        empty = self.terms.equal(source.length, ZERO)
        if operator in ("take", "take_last", "sorted", "distinct"):
            return Value(self._blurred_list(operator, source, position, empty))
        found = self.values.unknown(type, operator, source.identity, position)
        if operator == "sum":
            return self._blurred_sum(found, source, empty)
        if operator == "item":
            terms = self.terms
            empty = terms.or_(terms.compare("<", position, ONE), terms.compare(">", position, source.length))
        return self._blurred_item(found, source, empty)

    def _blurred_list(self, operator: str, source: Opaque, position: Term, empty: Term) -> Opaque:
        terms = self.terms
        result = self.values.opaque(terms.unknown(operator, "Real", source.identity, position), source.member)
        if operator == "sorted":
            return replace(result, length=source.length)
        if operator == "distinct":
            return replace(result, length=terms.ite(empty, ZERO, terms.at_least_one(result.length)))
        wanted = terms.ite(terms.compare("<", position, ZERO), ZERO, position)
        return replace(result, length=terms.lesser(wanted, source.length))

    def _blurred_sum(self, total: Value, source: Opaque, empty: Term) -> Value:
        terms = self.terms
        known, sample = source.member()
        if sample.data is not None:
            # A sum below zero has some item below zero.
            below = terms.compare("<", total.term, ZERO)
            _assume_once(
                total, terms.implies(below, terms.and_(known, terms.compare("<", sample.term, ZERO)))
            )
        return Value(terms.ite(empty, ZERO, total.term))

    def _blurred_item(self, found: Value, source: Opaque, missing: Term) -> Value:
        terms = self.terms
        known, sample = source.member()
        is_an_item = terms.and_(known, self.values.equal(replace(found, absent=sample.absent), sample))
        _assume_once(found, terms.or_(missing, is_an_item))
        return replace(found, absent=missing if sample.absent is False else terms.or_(missing, found.absent))
