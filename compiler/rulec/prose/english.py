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
from rulec_runtime.phrasing import counted, yes_or_no


class Looseness(IntEnum):
    """How loosely some words hold together. Each place in a sentence takes words up to some looseness."""

    WORD = 0
    PHRASE = 1
    ARITHMETIC = 2
    TEST = 3
    CHAIN = 4
    LOOSE = 5


Spoken = tuple[Phrase, Looseness]
_SUMS, _PRODUCTS = ("+", "-"), ("*", "/")


def spoken(name: str) -> str:
    return re.sub(r"(?<=[^_])_(?=[^_])", " ", name)


def term(name: str, target: str = "") -> Phrase:
    return (Piece("name", spoken(name), target),)


def _within(said: Spoken, most: Looseness) -> Phrase:
    """Some words, in parentheses if they are too loose for their place."""
    words, looseness = said
    return words if looseness <= most else fill("({})", words)


def _between(node: Node) -> tuple[Node, Node, Node] | None:
    match node:
        case Operation(
            operator="and",
            operands=(
                Operation(operator=">=", operands=(subject, low)),
                Operation(operator="<=", operands=(same, high)),
            ),
        ) if subject == same:
            return subject, low, high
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
    """Reads expressions aloud.

    `rules` take arguments, and so hide any built-in function of their name. `local` names are variables.
    """

    rules: frozenset[str] = frozenset()
    local: frozenset[str] = frozenset()

    def with_variables(self, names: Iterable[syntax.Name]) -> "English":
        return replace(self, local=self.local | {name.name for name in names})

    def value(self, node: Node, most: Looseness = Looseness.LOOSE) -> Phrase:
        """An expression as a noun."""
        if self.is_condition(node):
            return _within((fill("whether {}", self.condition(node)), Looseness.LOOSE), most)
        return _within(self._noun(node), most)

    def condition(self, node: Node, most: Looseness = Looseness.LOOSE) -> Phrase:
        """An expression as a clause that is true or false."""
        return _within(self._clause(node), most)

    def closing_value(self, node: Node) -> Phrase:
        """A value that ends a sentence, where a run of `else if` can be tabulated."""
        cases = []
        rest = node
        while isinstance(rest, syntax.Conditional):
            cases.append(
                fill("{} if {}", self.value(rest.then, Looseness.TEST), self.condition(rest.condition))
            )
            rest = rest.otherwise
        if len(cases) < 2:
            return self.value(node)
        last = fill("otherwise {}", self.value(rest, Looseness.TEST))
        return tabulated("the first of these that applies:", [*cases, last])

    def closing_condition(self, node: Node) -> Phrase:
        """A condition that ends a sentence, where it can be tabulated."""
        for operator, lead in (("and", "all of these are true:"), ("or", "any of these is true:")):
            parts = list(_chain(node, operator))
            if len(parts) > 2 or (len(parts) == 2 and any(map(self._is_compound, parts))):
                return tabulated(lead, map(self.closing_condition, parts))
        return self.condition(node)

    def _is_compound(self, node: Node) -> bool:
        _, looseness = self._clause(node)
        return looseness > Looseness.TEST

    def is_condition(self, node: Node) -> bool:
        match node:
            case Operation():
                return node.operator in (*TESTS, "and", "or", "not")
            case syntax.Conditional():
                return self.is_condition(node.then) or self.is_condition(node.otherwise)
        return isinstance(node, syntax.Quantified) or self._test(node) is not None

    def _word(self, node: Node) -> Phrase:
        return self.value(node, Looseness.WORD)

    def _series(self, nodes: Iterable[Node]) -> Phrase:
        return joined(map(self._word, nodes), "and")

    def _built_in(self, node: syntax.Call) -> str:
        """The name of the built-in function that is called, if it is one."""
        if isinstance(node.callee, syntax.Name) and node.callee.name not in self.rules:
            return node.callee.name
        return ""

    def _test(self, node: Node) -> tuple[str, Sequence[Phrase]] | None:
        """A key of TESTS, and the words for its operands."""
        operands: Sequence[Node]
        match node:
            case Operation(operator="in", operands=(subject, syntax.ListOf(items=items))) if items:
                return "one_of", (self.value(subject, Looseness.ARITHMETIC), joined(map(self._word, items)))
            case Operation() if node.operator in TESTS:
                key, operands = node.operator, node.operands
            case Operation() if ends := _between(node):
                key, operands = "between", ends
            case syntax.Call(arguments=(day,)) if self._built_in(node) == "is_business_day":
                key, operands = "business_day", (day,)
            case _:
                return None
        return key, [self.value(operand, Looseness.ARITHMETIC) for operand in operands]

    def _clause(self, node: Node) -> Spoken:
        if test := self._test(node):
            key, operands = test
            return fill(TESTS[key].asserted, *operands), Looseness.TEST
        match node:
            case Operation(operator="not", operands=(denied,)):
                return self._denial(denied), Looseness.TEST
            case Operation(operator="and" | "or"):
                parts = (self.condition(part, Looseness.TEST) for part in _chain(node, node.operator))
                return joined(parts, node.operator, f" {node.operator} "), Looseness.CHAIN
            case syntax.Conditional():
                condition = self.condition(node.condition, Looseness.CHAIN)
                branches = (self.condition(branch, Looseness.TEST) for branch in (node.then, node.otherwise))
                return fill("if {}, then {}, and if not, {}", condition, *branches), Looseness.LOOSE
            case syntax.Quantified():
                return self._quantified(node), Looseness.LOOSE
        return fill("{} holds", self.value(node, Looseness.PHRASE)), Looseness.TEST

    def _quantified(self, node: syntax.Quantified) -> Phrase:
        how_many = "at least one" if node.quantifier == "some" else "every"
        such = self.with_variables([node.variable]).condition(node.condition, Looseness.TEST)
        return fill(
            how_many + " {} in {} is such that {}", term(node.variable.name), self._word(node.source), such
        )

    def _denial(self, node: Node) -> Phrase:
        if test := self._test(node):
            key, operands = test
            return fill(TESTS[key].denied, *operands)
        if self.is_condition(node):
            return fill("it is not true that ({})", self.condition(node))
        return fill("{} does not hold", self.value(node, Looseness.PHRASE))

    def _noun(self, node: Node) -> Spoken:
        match node:
            case syntax.Literal():
                return (_literal(node),), Looseness.WORD
            case syntax.Name():
                return term(node.name, "" if node.name in self.local else node.name), Looseness.WORD
            case syntax.Citation():
                return fill(
                    "the citation of {}", (Piece("citation", node.text, node.text),)
                ), Looseness.PHRASE
            case syntax.Field():
                return self._field(node), Looseness.WORD
            case Operation():
                return self._operation(node)
            case syntax.Call():
                return self._call(node)
            case syntax.ListOf(items=()):
                return fill("the empty list"), Looseness.WORD
        return self._compound(node), Looseness.LOOSE

    def _operation(self, node: Operation) -> Spoken:
        words = OPERATORS[node.operator, len(node.operands)]
        first, *rest = node.operands
        for family in (_SUMS, _PRODUCTS):
            if node.operator in family:
                # Only `a plus b minus c` and its like go without parentheses, and are read from the left.
                runs_on = isinstance(first, Operation) and first.operator in family
                left = self.value(first) if runs_on else self._word(first)
                return fill(words, left, self._word(rest[0])), Looseness.ARITHMETIC
        return fill(words, *map(self._word, node.operands)), Looseness.LOOSE if rest else Looseness.PHRASE

    def _call(self, node: syntax.Call) -> Spoken:
        name, count = self._built_in(node), len(node.arguments)
        if words := FUNCTIONS.get((name, count)):
            is_phrase = count == 1 and words.endswith("{}")
            return fill(
                words, *map(self._word, node.arguments)
            ), Looseness.PHRASE if is_phrase else Looseness.LOOSE
        if count > 1 and (words := FUNCTIONS.get((name, None))):
            return fill(words, self._series(node.arguments)), Looseness.LOOSE
        words_for = fill("{} for {}", self._word(node.callee), self._series(node.arguments))
        return words_for, Looseness.PHRASE if count == 1 else Looseness.LOOSE

    def _field(self, node: syntax.Field) -> Phrase:
        # Unless its owner is a variable, this may be a name in another scope, which a page can link to.
        target = ""
        if isinstance(node.owner, syntax.Name) and node.owner.name not in self.local:
            target = f"{node.owner.name}.{node.name.name}"
        return fill("the {} of {}", term(node.name.name, target), self._word(node.owner))

    def _compound(self, node: Node) -> Phrase:
        match node:
            case syntax.Conditional():
                then = self.value(node.then, Looseness.ARITHMETIC)
                otherwise = self.value(node.otherwise, Looseness.ARITHMETIC)
                return fill(
                    "{} if {}, and otherwise {}",
                    then,
                    self.condition(node.condition, Looseness.CHAIN),
                    otherwise,
                )
            case syntax.ListOf():
                words = "the list of {}" if len(node.items) > 1 else "the list of just {}"
                return fill(words, self._series(node.items))
            case syntax.RecordOf():
                fields = (
                    fill("whose {} is {}", term(name.name), self._word(value)) for name, value in node.fields
                )
                return fill("a record {}", joined(fields, "and"))
            case syntax.Each():
                return self._each(node)
            case syntax.Repeat():
                return self._repeat(node)
            case syntax.ProvisionsWhere():
                return fill(
                    "the list of provisions under which {} holds", term(node.rule.name, node.rule.name)
                )
            case syntax.Refusal():
                return fill("refused, with the reason {}", (Piece("text", node.reason),))
        raise TypeError(f"{type(node).__name__} is not an expression")

    def _each(self, node: syntax.Each) -> Phrase:
        inner = self.with_variables([node.variable])
        words = fill("each {} in {}", term(node.variable.name), self._word(node.source))
        if node.value != node.variable:
            words = fill("{}, taken for {}", inner.value(node.value, Looseness.WORD), words)
        if node.condition:
            words = fill("{} for which {}", words, inner.condition(node.condition, Looseness.TEST))
        return fill("the list of {}", words)

    def _repeat(self, node: syntax.Repeat) -> Phrase:
        inner = self.with_variables([node.variable])
        return fill(
            "the list of values that {} takes, starting as {} and becoming {} in each round, until {}, "
            f"within {counted(node.most, 'round')}",
            term(node.variable.name),
            self._word(node.start),
            inner.value(node.step, Looseness.WORD),
            inner.condition(node.until, Looseness.TEST),
        )


def _literal(node: syntax.Literal) -> Piece:
    if node.kind == "text":
        return Piece("text", str(node.value))
    if node.kind == "boolean":
        return Piece("figure", yes_or_no(node.value))
    return Piece("figure", node.span.words)
