"""Parses the rule language with the grammar in grammar.lark, and explains what it cannot parse."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from rulec.source import limits
from rulec.source.positions import Span
from rulec.source.tree_builder import build
from rulec_runtime.errors import RulecError

STRAIGHT_QUOTES = str.maketrans("“”„‘’", '"""\'\'')

_SUBJECTS = {
    "definition": ("rule", "a rule reads `value`, or `value when condition`"),
    "expression": ("expression", "look for a missing operator, bracket or word just before this"),
    "signature": (
        "name",
        "a name is letters, digits and underscores, as in `rate` or `rate(price as money)`",
    ),
    "output": ("output", "an output is the name of a rule, or `rule as other_name`"),
    "declaration": ("type", "a type reads like `money, optional` or `one of buy, sell, default buy`"),
    "band": ("band", "a band reads like `less than $25`, `$25 to less than $75` or `$75 or greater`"),
}
_EXPECTED_WORDS = {
    "_THEN": "`then`",
    "_ELSE": "`else`",
    "RPAR": "a closing `)`",
    "RSQB": "a closing `]`",
    "_UNTIL": "`until`",
    "_WITHIN": "a limit such as `within 100 rounds`",
    "_SATISFIES": "`satisfies`",
}


@cache
def _grammar() -> Lark:
    text = Path(__file__).with_name("grammar.lark").read_text(encoding="utf-8")
    return Lark(text, parser="lalr", start=list(_SUBJECTS), propagate_positions=True)


def parse(span: Span, start: str) -> Any:
    """The syntax tree for one of the grammar's start symbols. Raises RulecError."""
    try:
        tree = _grammar().parse(span.text.translate(STRAIGHT_QUOTES), start=start)
    except UnexpectedInput as error:
        raise _explain(error, span, start) from None
    if _depth(tree) > limits.EXPRESSION_DEPTH:
        message = f"this is nested more than {limits.EXPRESSION_DEPTH} deep, which is the limit"
        raise RulecError(span.diagnostic("limit", message, help="break it into several rules"))
    return build(tree, span)


def _depth(tree: Tree[Token]) -> int:
    depth, level = 0, [tree]
    while level:
        depth += 1
        level = [child for node in level for child in node.children if isinstance(child, Tree)]
    return depth


def _explain(error: UnexpectedInput, span: Span, start: str) -> RulecError:
    subject, advice = _SUBJECTS[start]
    if isinstance(error, UnexpectedToken) and error.token.type == "$END":
        wanted = [word for token, word in _EXPECTED_WORDS.items() if token in (error.accepts or ())]
        advice = f"it needs {wanted[0]}" if wanted else advice
        end = len(span.text.rstrip())
        message = f"this {subject} stops too soon" if end else f"this {subject} is empty"
        return RulecError(span.part(max(0, end - 1), end).diagnostic("syntax", message, help=advice))
    assert isinstance(error, UnexpectedToken | UnexpectedCharacters)
    position = error.pos_in_stream or 0
    word = re.match(r"\w+|.?", span.text[position:], re.DOTALL)[0]  # type: ignore[index]
    if word == "," and span.text[position + 1 : position + 2].isdigit():
        advice = "a comma in a figure is followed by three digits, as in 1,000; decimals follow a point"
    elif word in ("<", ">", "≤", "≥") and start != "band":
        advice = "join two comparisons with `and`, or write `x is between a and b`"
    elif word in ("if", "each", "some", "every") or re.search(
        r"\b(if|each|some|every) +$", span.text[:position]
    ):
        advice = "put brackets around the part that begins with `if`, `each`, `some` or `every`"
    place = span.part(position, position + len(word))
    return RulecError(
        place.diagnostic("syntax", f"`{word}` does not belong here in this {subject}", help=advice)
    )
