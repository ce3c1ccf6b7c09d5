"""SMT-LIB terms, shared when equal and folded when constant.

There are two sorts. Every figure, date, choice and text is a Real: dates by their ordinal, words by a code.
"""

import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor, gcd, lcm
from typing import Any

from rulec_runtime.types import WEEKDAYS

_ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_MOST_LEAVES = 64
_CENT = Fraction(1, 100)


@dataclass(eq=False, slots=True)
class Node:
    """A term that is no constant. `axioms` are asserted wherever it is used. `leaves` counts the constants of
    a tree of `ite`s.
    """

    name: str
    sort: str
    operator: str
    operands: tuple["Term", ...]
    declaration: str = ""
    leaves: int = 0
    # If not zero, the value is always a whole multiple of this.
    grain: Fraction = Fraction(0)
    # If not zero, this is an Int that counts steps of this size.
    step: Fraction = Fraction(0)
    axioms: list["Term"] = field(default_factory=list)


Term = bool | Fraction | Node
ZERO, ONE = Fraction(0), Fraction(1)


def text(term: Term) -> str:
    """A term in SMT-LIB. A node goes by its name."""
    if isinstance(term, Node):
        return term.name
    if isinstance(term, bool):
        return "true" if term else "false"
    size = f"{abs(term.numerator)}.0"
    if term.denominator != 1:
        size = f"(/ {size} {term.denominator}.0)"
    return f"(- {size})" if term < 0 else size


def sort(term: Term) -> str:
    if isinstance(term, Node):
        return term.sort
    return "Bool" if isinstance(term, bool) else "Real"


def leaves(term: Term) -> int:
    """How many constants a term can be. Zero if it can be anything else."""
    return term.leaves if isinstance(term, Node) else 1


def _common_grain(*grains: Fraction) -> Fraction:
    return Fraction(
        gcd(*(grain.numerator for grain in grains)), lcm(*(grain.denominator for grain in grains))
    )


def _grain(operator: str, operands: tuple[Term, ...]) -> Fraction:
    parts = operands[1:] if operator == "ite" else operands
    if operator == "to_real":
        return ONE
    if operator not in ("+", "*", "ite") or any(isinstance(part, Node) and not part.grain for part in parts):
        return ZERO
    grains = [part.grain if isinstance(part, Node) else abs(Fraction(part)) for part in parts]
    if operator == "*":
        return ZERO if isinstance(parts[0], Node) else grains[0] * grains[1]
    return _common_grain(*grains)


class Terms:
    """Builds terms. All the terms of one query must come from one of these."""

    def __init__(self) -> None:
        self._nodes: dict[tuple[str, ...], Node] = {}
        self._counted: dict[tuple[Node, Fraction], Node] = {}
        self._symbols: dict[Any, str] = {}
        # Weekdays come first, so that a weekday's code is its number.
        self.codes = {name: Fraction(code) for code, name in enumerate(WEEKDAYS)}

    def code(self, word: str) -> Fraction:
        return self.codes.setdefault(word, Fraction(len(self.codes)))

    def node(self, sort: str, operator: str, *operands: Term, declaration: str = "") -> Node:
        key = (operator, *map(text, operands))
        if key not in self._nodes:
            self._nodes[key] = Node(f"t{len(self._nodes)}", sort, operator, operands, declaration)
            self._nodes[key].grain = _grain(operator, operands) if sort == "Real" else ZERO
        return self._nodes[key]

    def unknown(self, key: Any, result: str, *operands: Term) -> Node:
        """A variable or, with operands, a function of which nothing is known. `result` is Bool, Real or Int."""
        sorts = " ".join(map(sort, operands))
        symbol = self._symbols.setdefault((key, result, sorts), f"u{len(self._symbols)}")
        applied = self.node(
            result, symbol, *operands, declaration=f"(declare-fun {symbol} ({sorts}) {result})"
        )
        return self.node("Real", "to_real", applied) if result == "Int" else applied

    def not_(self, term: Term) -> Term:
        if isinstance(term, Node):
            return term.operands[0] if term.operator == "not" else self.node("Bool", "not", term)
        return not term

    def _connect(self, connective: str, deciding: bool, terms: Iterable[Term]) -> Term:
        kept: dict[Node, None] = {}
        for term in terms:
            if isinstance(term, Node):
                kept[term] = None
            elif term is deciding:
                return deciding
        return self.node("Bool", connective, *kept) if len(kept) > 1 else next(iter(kept), not deciding)

    def and_(self, *terms: Term) -> Term:
        return self._connect("and", False, terms)

    def or_(self, *terms: Term) -> Term:
        return self._connect("or", True, terms)

    def implies(self, premise: Term, conclusion: Term) -> Term:
        return self.or_(self.not_(premise), conclusion)

    def ite(self, condition: Term, then: Term, otherwise: Term) -> Term:
        if not isinstance(condition, Node) or then == otherwise:
            return then if condition else otherwise
        if sort(then) == "Bool":
            return self.or_(self.and_(condition, then), self.and_(self.not_(condition), otherwise))
        node = self.node("Real", "ite", condition, then, otherwise)
        if leaves(then) and leaves(otherwise) and leaves(then) + leaves(otherwise) <= _MOST_LEAVES:
            node.leaves = leaves(then) + leaves(otherwise)
        return node

    def split(self, term: Term, on_constant: Callable[[Fraction], Term]) -> Term:
        """Applies a function to each constant that `term` can be. This keeps a rate times a price linear."""
        if isinstance(term, Node):
            condition, then, otherwise = term.operands
            return self.ite(condition, self.split(then, on_constant), self.split(otherwise, on_constant))
        return on_constant(Fraction(term))

    def equal(self, left: Term, right: Term) -> Term:
        if left is right or not (isinstance(left, Node) or isinstance(right, Node)):
            return left == right
        return self.node("Bool", "=", left, right)

    def compare(self, ordering: str, left: Term, right: Term) -> Term:
        if isinstance(left, Node) or isinstance(right, Node):
            return self.node("Bool", ordering, left, right)
        return bool(_ORDERINGS[ordering](left, right))

    def lesser(self, left: Term, right: Term) -> Term:
        return self.ite(self.compare("<", left, right), left, right)

    def at_least_one(self, count: Term) -> Term:
        return self.ite(self.equal(count, ZERO), ONE, count)

    def add(self, left: Term, right: Term) -> Term:
        if 0 < leaves(left) * leaves(right) <= _MOST_LEAVES:
            return self.split(left, lambda first: self.split(right, lambda second: first + second))
        if right == 0:
            return left
        return right if left == 0 else self.node("Real", "+", left, right)

    def subtract(self, left: Term, right: Term) -> Term:
        return self.add(left, self.multiply(-ONE, right))

    def total(self, terms: Iterable[Term]) -> Term:
        parts = list(terms)
        unknown = [part for part in parts if isinstance(part, Node)]
        known = sum((Fraction(part) for part in parts if not isinstance(part, Node)), ZERO)
        return self.node("Real", "+", known, *unknown) if unknown else known

    def multiply(self, left: Term, right: Term) -> Term:
        if not leaves(left):
            left, right = right, left
        if not leaves(left):
            return self.node("Real", "*", left, right)

        def scaled(factor: Fraction) -> Term:
            if leaves(right):
                return self.split(right, lambda other: factor * other)
            if factor == 0:
                return ZERO
            return right if factor == 1 else self.node("Real", "*", factor, right)

        return self.split(left, scaled)

    def divide(self, dividend: Term, divisor: Term) -> Term:
        if leaves(divisor):
            return self.split(divisor, lambda known: self.multiply(1 / known if known else ZERO, dividend))
        return self.ite(self.equal(divisor, ZERO), ZERO, self.node("Real", "/", dividend, divisor))

    def _integer(self, value: int) -> Node:
        return self.node("Int", str(value) if value >= 0 else f"(- {-value})")

    def _in_units(self, term: Term, unit: Fraction) -> Node:
        """How many whole units a term holds, as an Int. z3 is far better at integers than at `to_int`."""
        if not isinstance(term, Node):
            return self._integer(floor(term / unit))
        if (term, unit) not in self._counted:
            self._counted[term, unit] = self._count_units(term, unit)
        return self._counted[term, unit]

    def _count_units(self, term: Node, unit: Fraction) -> Node:
        if not term.grain:
            return self.node("Int", "to_int", self.multiply(1 / unit, term))
        first, *rest = term.operands
        if term.operator == "to_real":
            return self.node("Int", "*", self._integer(int(1 / unit)), first)
        if term.operator == "*":
            assert isinstance(first, Fraction)
            return self._in_units(rest[0], unit / first)
        if term.operator == "ite":
            return self.node("Int", "ite", first, *(self._in_units(part, unit) for part in rest))
        return self.node("Int", "+", *(self._in_units(part, unit) for part in term.operands))

    def steps(self, value: Term, step: Fraction) -> Term:
        """How many whole steps fit in a value, rounding down. `step` is above zero."""
        if leaves(value):
            return self.split(value, lambda known: Fraction(floor(known / step)))
        assert isinstance(value, Node)
        unit = _common_grain(step, value.grain or _CENT)
        count = self._in_units(value, unit)
        if unit != step:
            count = self.node("Int", "div", count, self._integer(int(step / unit)))
        count.step = step
        return self.node("Real", "to_real", count)

    def is_multiple(self, value: Term, step: Fraction) -> Term:
        if not step:
            return self.equal(value, ZERO)
        if leaves(value):
            return self.split(value, lambda known: known % step == 0)
        assert isinstance(value, Node)
        if value.grain and value.grain % step == 0:
            return True
        return self.equal(value, self.multiply(abs(step), self.steps(value, abs(step))))

    def remainder(self, value: Term, step: int) -> Term:
        return self.subtract(value, self.multiply(Fraction(step), self.steps(value, Fraction(step))))
