"""Turns Lark's parse tree into the syntax tree."""

import re
from collections.abc import Callable
from dataclasses import replace
from datetime import time
from decimal import Decimal
from itertools import pairwise
from typing import Any

from lark import Token, Tree

from rulec.source import syntax
from rulec.source.literals import (
    build_credit,
    build_literal,
    build_minus,
    build_scaled,
    build_tagged,
    refuse_shared_word,
    unit_words,
)
from rulec.source.positions import Span
from rulec.source.syntax import Band, Declaration, Literal, Name, Node, Operation
from rulec_runtime import limits as run_limits

_SPELLINGS = {
    "<": "less than|fewer than|below|under|before|prior to",
    "<=": "≤|at most|up to|up to and including|less than or equal to|fewer than or equal to|no more than|not more than"
    "|no greater than|not greater than|at or below|at or before|on or before|equal to or less than|no later than",
    ">": "more than|greater than|above|over|after|in excess of|exceeds|exceeding",
    ">=": "≥|at least|more than or equal to|greater than or equal to|no less than|not less than|no fewer than"
    "|at or above|at or after|on or after|equal to or greater than|equal to or more than|no earlier than",
    "==": "=",
    "!=": "≠|<>",
    "-": "−|–",
    "*": "×",
    "/": "÷",
    "multiple_of": "multiple of|a multiple of",
}
_OPERATORS = {word: operator for operator, words in _SPELLINGS.items() for word in words.split("|")}


def build(tree: Any, source: Span) -> Any:
    if not isinstance(tree, Tree):
        return tree
    span = source.part(tree.meta.start_pos, tree.meta.end_pos)
    return _BUILDERS[tree.data](span, *(build(child, source) for child in tree.children))


def _operator(token: Token) -> str:
    words = " ".join(token.lower().split())
    return _OPERATORS.get(words, words)


Test = tuple[str, tuple[Node, ...]]
Limit = tuple[str, Node]


def _is(span: Span, subject: Node, test: Test) -> Node:
    operator, operands = test
    if operator == "between":
        return _between(span, subject, *operands)
    if operator == "missing":
        return Operation(span, "not", (Operation(span, "given", (subject,)),))
    return Operation(span, operator, (subject, *operands))


def _between(span: Span, subject: Node, low: Node, high: Node) -> Node:
    refuse_shared_word(low, high)
    ends: list[Any] = [end for end in (low, high) if isinstance(end, Literal) and end.value is not None]
    if len(ends) == 2 and ends[0].kind == ends[1].kind and ends[0].value > ends[1].value:
        raise span.fault("bad-value", "nothing is between these, since the first is the greater", "swap them")
    return Operation(
        span, "and", (Operation(span, ">=", (subject, low)), Operation(span, "<=", (subject, high)))
    )


def _call(span: Span, callee: Node, *arguments: Node) -> Node:
    if not isinstance(callee, Name | syntax.Field):
        raise span.fault("syntax", "only a name can be followed by parentheses", "to multiply, write `*`")
    if callee == Name(span, "cite"):
        match arguments:
            case (Literal(kind="text", value=str(text)) as quoted,):
                return syntax.Citation(quoted.span, text)
        raise span.fault("syntax", "`cite` takes one citation in quotes", 'write it like cite("(a)")')
    _check_commas(span, arguments, alone_is_doubtful=False)
    return syntax.Call(span, callee, arguments)


def _check_commas(span: Span, items: tuple[Node, ...], alone_is_doubtful: bool) -> None:
    """Refuses a comma inside a figure where items are divided by bare commas, since it may divide too."""
    gaps = (span.scalar.text[left.span.end : right.span.start] for left, right in pairwise(items))
    crowded = any(not re.search(r",\s", gap) for gap in gaps) or (alone_is_doubtful and len(items) == 1)
    if not crowded:
        return
    for item in items:
        if figure := re.search(r"\d(,\d{3})+", re.sub(r'"[^"]*"', "", item.span.text)):
            message = f"`{item.span.words}` could hold one figure or several"
            advice = f"drop the comma in {figure[0]}, or put a space after each comma between items"
            raise item.span.fault("split-figure", message, advice)


def _list(span: Span, *items: Node) -> Node:
    _check_commas(span, items, alone_is_doubtful=all(isinstance(item, Literal) for item in items))
    return syntax.ListOf(span, items)


def _repeat(span: Span, variable: Name, start: Node, step: Node, until: Node, most: Token) -> Node:
    rounds = Decimal(most.replace(",", ""))
    if not 1 <= rounds <= run_limits.REPEATS or rounds != int(rounds):
        raise span.fault("limit", f"a repeat must end within 1 to {run_limits.REPEATS:,} rounds")
    return syntax.Repeat(span, variable, start, step, until, int(rounds))


def _declaration(span: Span, base: Declaration, *clauses: tuple[str, Any]) -> Declaration:
    def all_of(kind: str) -> tuple[Any, ...]:
        return tuple(value for clause, value in clauses if clause == kind)

    defaults = all_of("default")
    if len(defaults) > 1:
        raise defaults[1].span.fault("syntax", "there can be only one default", "delete one")
    return replace(
        _with_choices(base, all_of("choice")),
        span=span,
        flags=all_of("flag"),
        bounds=all_of("bound"),
        default=defaults[0] if defaults else None,
    )


def _with_choices(declared: Declaration, more: tuple[Name, ...]) -> Declaration:
    """Adds the choices after the first, which the grammar reads as clauses."""
    if not more:
        return declared
    if declared.item:
        return replace(declared, item=_with_choices(declared.item, more))
    if not declared.choices:
        advice = "after a type may come `optional`, `default …`, `positive`, `whole cents` or `at least …`"
        raise more[0].span.fault("syntax", f"`{more[0].name}` does not belong in this type", advice)
    return replace(declared, choices=declared.choices + more)


def _trailing_limit(_span: Span, edge: Node, words: Token, *_unit: Token) -> Limit:
    last = words.lower().split()[-1]
    return ("<=" if last in ("less", "fewer", "below", "under", "lower", "earlier") else ">=", edge)


def _span_band(span: Span, *parts: Node | Limit | Token) -> Band:
    """A band from one edge to another. An edge with no word before it is included."""
    low, high = _without_tokens(parts)
    lower = low if isinstance(low, tuple) else (">=", low)
    upper = high if isinstance(high, tuple) else ("<=", high)
    match lower[1], upper[1]:
        case Literal(value=time() as start), Literal(value=time() as end) if start > end:
            advice = "give one row for the evening, as in `8:15 p.m. or later`, and one for the morning"
            raise span.fault("bad-time", "a band cannot run past midnight", advice)
    return _limits_band(span, lower, upper)


def _limits_band(span: Span, *parts: Limit | Token) -> Band:
    limits = _without_tokens(parts)
    for (_, low), (_, high) in pairwise(limits):
        refuse_shared_word(low, high)
    return Band(span, limits)


def _output(span: Span, first: Name, second: Name | None, alias: Name | None) -> tuple[Name, Node]:
    """The name under which an output is reported, and its rule: `first`, or `first.second` in another scope."""
    rule = syntax.Field(span, first, second) if second else first
    return alias or second or first, rule


def _label(span: Span, _token: Token) -> Name:
    word = span.split("=")[0]
    return Name(word, word.text)


def _without_tokens(parts: tuple[Any, ...]) -> tuple[Any, ...]:
    return tuple(part for part in parts if part is not None and not isinstance(part, Token))


# One builder for each rule of the grammar, given the rule's span and then its parts.
_BUILDERS: dict[str, Callable[..., Any]] = {
    "definition": syntax.Definition,
    "signature": lambda span, name, *arguments: syntax.Signature(span, name, _without_tokens(arguments)),
    "argument": lambda _, name, declared: (name, declared),
    "output": _output,
    "conditional": syntax.Conditional,
    "selection": lambda span, name, source, condition: syntax.Each(span, name, source, condition, name),
    "projection": lambda span, value, name, source, condition: syntax.Each(
        span, name, source, condition, value
    ),
    "quantified": lambda span, word, *parts: syntax.Quantified(span, str(word), *parts),
    "repeat": _repeat,
    "otherwise": lambda span, *operands: Operation(span, "otherwise", operands),
    "binary": lambda span, left, operator, right: Operation(span, _operator(operator), (left, right)),
    "negated": lambda span, operand: Operation(span, "not", (operand,)),
    "is_": _is,
    "is_not": lambda span, subject, test: Operation(span, "not", (_is(span, subject, test),)),
    "equal_test": lambda _, other: ("==", (other,)),
    "binary_test": lambda _, operator, other: (_operator(operator), (other,)),
    "between_test": lambda _, *parts: ("between", _without_tokens(parts)),
    "state_test": lambda _, state: (str(state), ()),
    "range": lambda span, *operands: Operation(span, "range", _without_tokens(operands)),
    "minus": build_minus,
    "field": syntax.Field,
    "call": _call,
    "group": lambda span, inner: replace(inner, span=span) if isinstance(inner, Operation) else inner,
    "list": _list,
    "record": lambda span, *parts: syntax.RecordOf(span, tuple(zip(parts[::2], parts[1::2], strict=True))),
    "provisions_where": syntax.ProvisionsWhere,
    "refusal": lambda span, reason: syntax.Refusal(span, reason[1:-1]),
    "literal": build_literal,
    "figure": build_literal,
    "label": _label,
    "name": lambda span, token: Name(span, str(token)),
    "declaration": _declaration,
    "named_type": Declaration,
    "choice_type": lambda span, first: Declaration(span, choices=(first,)),
    "list_type": lambda span, item: Declaration(span, item=item),
    "choice_clause": lambda _, name: ("choice", name),
    "flag_clause": lambda span, _: ("flag", span.words),
    "default_clause": lambda _, value: ("default", value),
    "bound_clause": lambda _, operator, edge: ("bound", (_operator(operator), edge)),
    "any_band": Band,
    "rest_band": lambda span: Band(span, is_rest=True),
    "limits_band": _limits_band,
    "span_band": _span_band,
    "members_band": lambda span, *parts: Band(span, members=_without_tokens(parts)),
    "leading_limit": lambda _, operator, edge: (_operator(operator), edge),
    "trailing_limit": _trailing_limit,
    "measure": lambda _, amount, _unit: amount,
    "scaled": build_scaled,
    "tagged": build_tagged,
    "credit": build_credit,
    "cell": lambda _, amount, unit: (amount, unit_words(unit)),
    "credit_cell": lambda span, amount, unit: (build_credit(span, amount), unit_words(unit)),
    "words": lambda span, *_: Literal(span, "text", span.words),
}
