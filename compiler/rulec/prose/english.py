"""Logic as plain English, from the syntax tree.

A part that could be read as reaching further than it does is put in parentheses, so two different trees never read
the same. Where a long condition ends a sentence it is tabulated, as a drafter would set it out.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from rulec.prose.phrases import FUNCTIONS, OPERATORS, TESTS, Phrase, Piece, fill, joined, tabulated
from rulec.source import syntax
from rulec.source.syntax import Node, Operation


class Reach(IntEnum):
    """How loosely some words hold together. Each place in a sentence takes words up to some reach."""

    WORD = 0
    PHRASE = 1
    ARITHMETIC = 2
    TEST = 3
    CHAIN = 4
    LOOSE = 5


Reading = tuple[Phrase, Reach]
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/")


def spoken(name: str) -> str:
    return re.sub(r"(?<=[^_])_(?=[^_])", " ", name)


def term(name: str, target: str = "") -> Phrase:
    return (Piece("name", spoken(name), target),)


def _within(reading: Reading, most: Reach) -> Phrase:
    return reading[0] if reading[1] <= most else fill("({})", reading[0])


def _between(node: Node) -> tuple[Node, Node, Node] | None:
    match node:
        case Operation(
            operator="and",
            operands=(
                Operation(operator=">=", operands=(one, low)),
                Operation(operator="<=", operands=(same, high)),
            ),
        ) if one == same:
            return one, low, high
    return None


def _chain(node: Node, operator: str) -> Iterator[Node]:
    """The parts of `a and b and c`. A part in parentheses on the right stays whole."""
    if isinstance(node, Operation) and node.operator == operator and not _between(node):
        yield from _chain(node.operands[0], operator)
        yield node.operands[1]
    else:
        yield node


@dataclass(frozen=True)
class English:
    """`rules` take arguments, and so hide any built-in function of their name. `local` names are variables."""

    rules: frozenset[str] = frozenset()
    local: frozenset[str] = frozenset()

    def binding(self, names: Iterable[syntax.Name]) -> "English":
        return replace(self, local=self.local | {one.name for one in names})

    def value(self, node: Node, most: Reach = Reach.LOOSE) -> Phrase:
        """An expression as a noun."""
        if self.is_condition(node):
            return _within((fill("whether {}", self.condition(node)), Reach.LOOSE), most)
        return _within(self._noun(node), most)

    def condition(self, node: Node, most: Reach = Reach.LOOSE) -> Phrase:
        """An expression as a clause that is true or false."""
        return _within(self._clause(node), most)

    def closing_value(self, node: Node) -> Phrase:
        """A value that ends a sentence, where a run of `else if` can be tabulated."""
        cases = []
        rest = node
        while isinstance(rest, syntax.Conditional):
            cases.append(fill("{} if {}", self.value(rest.then, Reach.TEST), self.condition(rest.condition)))
            rest = rest.otherwise
        if len(cases) < 2:
            return self.value(node)
        last = fill("otherwise {}", self.value(rest, Reach.TEST))
        return tabulated("the first of these that applies:", [*cases, last])

    def closing_condition(self, node: Node) -> Phrase:
        """A condition that ends a sentence, where it can be tabulated."""
        for operator, lead in (("and", "all of these are true:"), ("or", "any of these is true:")):
            parts = list(_chain(node, operator))
            if len(parts) > 2 or (
                len(parts) == 2 and any(self._clause(one)[1] > Reach.TEST for one in parts)
            ):
                return tabulated(lead, map(self.closing_condition, parts))
        return self.condition(node)

    def is_condition(self, node: Node) -> bool:
        match node:
            case Operation():
                return node.operator in (*TESTS, "and", "or", "not")
            case syntax.Conditional():
                return self.is_condition(node.then) or self.is_condition(node.otherwise)
        return isinstance(node, syntax.Quantified) or self._test(node) is not None

    def _word(self, node: Node) -> Phrase:
        return self.value(node, Reach.WORD)

    def _series(self, nodes: Iterable[Node]) -> Phrase:
        return joined(map(self._word, nodes), "and")

    def _built_in(self, node: syntax.Call) -> str:
        return (
            node.callee.name
            if isinstance(node.callee, syntax.Name) and node.callee.name not in self.rules
            else ""
        )

    def _test(self, node: Node) -> tuple[str, Sequence[Phrase]] | None:
        """A key of TESTS, and the words for its operands."""
        operands: Sequence[Node]
        match node:
            case Operation(operator="in", operands=(subject, syntax.ListOf(items=items))) if items:
                return "one_of", (self.value(subject, Reach.ARITHMETIC), joined(map(self._word, items)))
            case Operation() if node.operator in TESTS:
                key, operands = node.operator, node.operands
            case Operation() if ends := _between(node):
                key, operands = "between", ends
            case syntax.Call(arguments=(day,)) if self._built_in(node) == "is_business_day":
                key, operands = "business_day", (day,)
            case _:
                return None
        return key, [self.value(operand, Reach.ARITHMETIC) for operand in operands]

    def _clause(self, node: Node) -> Reading:
        if test := self._test(node):
            return fill(TESTS[test[0]][0], *test[1]), Reach.TEST
        match node:
            case Operation(operator="not", operands=(denied,)):
                return self._denial(denied), Reach.TEST
            case Operation(operator="and" | "or"):
                parts = (self.condition(one, Reach.TEST) for one in _chain(node, node.operator))
                return joined(parts, node.operator, f" {node.operator} "), Reach.CHAIN
            case syntax.Conditional():
                branches = (self.condition(one, Reach.TEST) for one in (node.then, node.otherwise))
                words = fill(
                    "if {}, then {}, and if not, {}", self.condition(node.condition, Reach.CHAIN), *branches
                )
                return words, Reach.LOOSE
            case syntax.Quantified():
                how_many = "at least one" if node.quantifier == "some" else "every"
                such = self.binding([node.variable]).condition(node.condition, Reach.TEST)
                named = term(node.variable.name)
                return fill(
                    how_many + " {} in {} is such that {}", named, self._word(node.source), such
                ), Reach.LOOSE
        return fill("{} holds", self.value(node, Reach.PHRASE)), Reach.TEST

    def _denial(self, node: Node) -> Phrase:
        if test := self._test(node):
            return fill(TESTS[test[0]][1], *test[1])
        if self.is_condition(node):
            return fill("it is not true that ({})", self.condition(node))
        return fill("{} does not hold", self.value(node, Reach.PHRASE))

    def _noun(self, node: Node) -> Reading:
        match node:
            case syntax.Literal():
                return (_literal(node),), Reach.WORD
            case syntax.Name():
                return term(node.name, "" if node.name in self.local else node.name), Reach.WORD
            case syntax.Citation():
                return fill("the citation of {}", (Piece("citation", node.text, node.text),)), Reach.PHRASE
            case syntax.Field():
                free = isinstance(node.owner, syntax.Name) and node.owner.name not in self.local
                target = (
                    f"{node.owner.name}.{node.name.name}"
                    if free and isinstance(node.owner, syntax.Name)
                    else ""
                )
                return fill("the {} of {}", term(node.name.name, target), self._word(node.owner)), Reach.WORD
            case Operation():
                return self._operation(node)
            case syntax.Call():
                return self._call(node)
            case syntax.ListOf(items=()):
                return fill("the empty list"), Reach.WORD
        return self._compound(node), Reach.LOOSE

    def _operation(self, node: Operation) -> Reading:
        words = OPERATORS[node.operator, len(node.operands)]
        first, *rest = node.operands
        for family in (_SUMS, _PRODUCTS):
            if node.operator in family:
                # Only `a plus b minus c` and its like go without parentheses, and are read from the left.
                runs_on = isinstance(first, Operation) and first.operator in family
                left = self.value(first) if runs_on else self._word(first)
                return fill(words, left, self._word(rest[0])), Reach.ARITHMETIC
        return fill(words, *map(self._word, node.operands)), Reach.LOOSE if rest else Reach.PHRASE

    def _call(self, node: syntax.Call) -> Reading:
        name, count = self._built_in(node), len(node.arguments)
        if words := FUNCTIONS.get((name, count)):
            is_phrase = count == 1 and words.endswith("{}")
            return fill(words, *map(self._word, node.arguments)), Reach.PHRASE if is_phrase else Reach.LOOSE
        if count > 1 and (words := FUNCTIONS.get((name, None))):
            return fill(words, self._series(node.arguments)), Reach.LOOSE
        words_for = fill("{} for {}", self._word(node.callee), self._series(node.arguments))
        return words_for, Reach.PHRASE if count == 1 else Reach.LOOSE

    def _compound(self, node: Node) -> Phrase:
        match node:
            case syntax.Conditional():
                then, otherwise = (self.value(one, Reach.ARITHMETIC) for one in (node.then, node.otherwise))
                return fill(
                    "{} if {}, and otherwise {}", then, self.condition(node.condition, Reach.CHAIN), otherwise
                )
            case syntax.ListOf():
                return fill(
                    "the list of {}" if node.items[1:] else "the list of just {}", self._series(node.items)
                )
            case syntax.RecordOf():
                fields = (
                    fill("whose {} is {}", term(name.name), self._word(one)) for name, one in node.fields
                )
                return fill("a record {}", joined(fields, "and"))
            case syntax.Each():
                inner = self.binding([node.variable])
                words = fill("each {} in {}", term(node.variable.name), self._word(node.source))
                if node.value != node.variable:
                    words = fill("{}, taken for {}", inner._word(node.value), words)
                if node.condition:
                    words = fill("{} for which {}", words, inner.condition(node.condition, Reach.TEST))
                return fill("the list of {}", words)
            case syntax.Repeat():
                inner = self.binding([node.variable])
                return fill(
                    "the list of values that {} takes, starting as {} and becoming {} in each round, until {}, "
                    f"within {node.most:,} round{'s' * (node.most != 1)}",
                    term(node.variable.name),
                    self._word(node.start),
                    inner._word(node.step),
                    inner.condition(node.until, Reach.TEST),
                )
            case syntax.ProvisionsWhere():
                return fill(
                    "the list of provisions under which {} holds", term(node.rule.name, node.rule.name)
                )
            case syntax.Refusal():
                return fill("refused, with the reason {}", (Piece("text", node.reason),))
        raise TypeError(f"{type(node).__name__} is not an expression")


def _literal(node: syntax.Literal) -> Piece:
    if node.kind == "text":
        return Piece("text", str(node.value))
    if node.kind == "boolean":
        return Piece("figure", "yes" if node.value else "no")
    return Piece("figure", node.span.words)
