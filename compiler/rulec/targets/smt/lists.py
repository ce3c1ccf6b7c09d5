"""Operators on lists: exact on a list that is written out, and otherwise known only by their operands."""

from dataclasses import replace
from fractions import Fraction

from rulec.targets.smt.terms import ONE, ZERO, Node, Term
from rulec.targets.smt.values import MOST_PAIRED_ITEMS, Items, Opaque, Value, Values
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
_NONE = Value(None, True)


def as_list(value: Value) -> Items | Opaque:
    return value.data if isinstance(value.data, Items | Opaque) else Items(())


class Lists:
    def __init__(self, values: Values) -> None:
        self.values, self.terms = values, values.terms

    def better(self, lower: bool, left: Value, right: Value) -> Value:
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
        if all(isinstance(part, Items) for part in parts):
            return Items(tuple(entry for part in parts if isinstance(part, Items) for entry in part.entries))
        values, terms = self.values, self.terms
        first, second = values.blur(parts[0]), values.blur(self.join(parts[1:]) if parts[2:] else parts[1])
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
        terms, values, entries = self.terms, self.values, source.entries
        if operator == "sum":
            return Value(terms.total(terms.ite(there, item.term, ZERO) for there, item in entries))
        if operator in ("lowest", "highest"):
            best = _NONE
            for there, item in entries:
                best = self.better(operator == "lowest", best, replace(item, absent=terms.not_(there)))
            return best
        if operator == "distinct":
            repeats = [self.contains(item, Items(entries[:index])) for index, (_, item) in enumerate(entries)]
            return Value(
                Items(
                    tuple(
                        (terms.and_(there, terms.not_(again)), item)
                        for (there, item), again in zip(entries, repeats, strict=True)
                    )
                )
            )
        if operator == "sorted":
            return Value(self._sorted(source))
        places, length = values.positions(source), values.length(source)
        if operator in ("take", "take_last"):
            test, edge = ("<", position) if operator == "take" else (">=", terms.subtract(length, position))
            kept = (terms.compare(test, place, edge) for place in places)
            return Value(
                Items(
                    tuple(
                        (terms.and_(there, keep), item)
                        for (there, item), keep in zip(entries, kept, strict=True)
                    )
                )
            )
        wanted = {"first": ONE, "last": length, "item": position}[operator]
        return self._at(source, places, terms.subtract(wanted, ONE))

    def _at(self, source: Items, places: list[Term], wanted: Term) -> Value:
        found = _NONE
        for (there, item), place in zip(source.entries, places, strict=True):
            found = self.values.merge(self.terms.and_(there, self.terms.equal(place, wanted)), item, found)
        return found

    def _sorted(self, source: Items) -> Items:
        terms, entries = self.terms, source.entries
        ranks = [
            terms.total(
                terms.ite(
                    terms.and_(there, terms.compare("<=" if other < index else "<", rival.term, item.term)),
                    ONE,
                    ZERO,
                )
                for other, (there, rival) in enumerate(entries)
                if other != index
            )
            for index, (_, item) in enumerate(entries)
        ]
        placed = (self._at(source, ranks, Fraction(place)) for place in range(len(entries)))
        return Items(
            tuple((terms.not_(item.absent), Value(item.data)) for item in placed if item.data is not None)
        )

    def _blurred(self, operator: str, type: Type, source: Opaque, position: Term) -> Value:
        terms, values = self.terms, self.values
        empty = terms.equal(source.length, ZERO)
        if type.kind == "list" and operator in ("take", "take_last", "sorted", "distinct"):
            result = values.opaque(terms.unknown(operator, "Real", source.identity, position), source.member)
            length = source.length
            if operator == "distinct":
                length = terms.ite(
                    empty, ZERO, terms.ite(terms.equal(result.length, ZERO), ONE, result.length)
                )
            elif operator != "sorted":
                wanted = terms.ite(terms.compare("<", position, ZERO), ZERO, position)
                length = terms.ite(terms.compare("<", wanted, length), wanted, length)
            return Value(replace(result, length=length))
        found = values.unknown(type, operator, source.identity, position)
        if operator == "item":
            empty = terms.or_(terms.compare("<", position, ONE), terms.compare(">", position, source.length))
        known, sample = source.member()
        if operator == "sum" and sample.data is not None:
            # A sum below zero has some item below zero.
            below = terms.compare("<", found.term, ZERO)
            fact = terms.implies(below, terms.and_(known, terms.compare("<", sample.term, ZERO)))
        else:
            fact = terms.or_(
                empty, terms.and_(known, values.equal(replace(found, absent=sample.absent), sample))
            )
        if isinstance(found.data, Node) and not found.data.axioms:
            found.data.axioms.append(fact)
        if operator == "sum":
            return Value(terms.ite(empty, ZERO, found.term))
        return replace(found, absent=empty if sample.absent is False else terms.or_(empty, found.absent))
